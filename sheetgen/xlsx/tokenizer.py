"""openpyxl's formula tokenizer, loaded without the rest of openpyxl.

A build reads its formulas before the engine starts, and imports openpyxl only while the engine
works. An ordinary import of the tokenizer would run the whole package first, which adds a
twentieth to the build. The tokenizer's own file imports nothing but `re`.
"""

from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

__all__ = ["Token", "Tokenizer", "TokenizerError"]


def _load() -> ModuleType:
    package = find_spec("openpyxl")
    if package and package.origin:
        folder = Path(package.origin).parent / "formula"
        spec = PathFinder.find_spec("tokenizer", [str(folder)])
        if spec and spec.loader:
            module = module_from_spec(spec)
            spec.loader.exec_module(module)
            return module
    from openpyxl.formula import tokenizer  # in a frozen program, the package has no folder

    return tokenizer


if TYPE_CHECKING:
    from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
else:
    _module = _load()
    Token, Tokenizer, TokenizerError = _module.Token, _module.Tokenizer, _module.TokenizerError
