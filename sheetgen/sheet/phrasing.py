"""A declared formula in labels, as Method shows it.

What only serves the spreadsheet is left out: tests for spare rows, rounding to settle ties, and
the forms that keep a small value's digits.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from sheetgen.sheet.block import CLOSE, NOT_GIVEN, OPEN, PLACEHOLDER, Block

_TOKEN = re.compile(
    rf'{OPEN}[^{CLOSE}]*{CLOSE}|"(?:[^"]|"")*"|[A-Z][A-Z\d]*\(|\d[\d.]*(?:E[-+]\d+)?|[A-Z]+|<>|<=|>=|\S'
)
_PLAINER = {
    # A spreadsheet reads -a^b as (-a)^b, so a power keeps its brackets.
    r"2\*TANH\(([^,]+?\^[^,]+?)/2\)/\(1\+TANH\(\1/2\)\)": r"(1-EXP(-(\1)))",
    r"2\*TANH\((.+?)/2\)/\(1\+TANH\(\1/2\)\)": r"(1-EXP(-\1))",
    r"2\*ATANH\((.+?)/\(2-\1\)\)": r"(-LN(1-\1))",
    r"\*1(?![\d.E])|\*\(1[-+]1E-\d+\)|[-+]1E-\d+": "",
    r'&""': "",
}
_SIGNS = {"*": "×", "-": "−", "<=": "≤", ">=": "≥", "<>": "≠"}
_OPERATORS = {"+", "-", "*", "/", "=", "<", ">", "<=", ">=", "<>", "&"}
_VIEWS = {
    "above": "previous {}",
    "left": "previous {}",
    "left_column": "previous {}",
    "left_columns": "earlier {}",
    "before": "earlier {}",
    "first": "first {}",
    "last": "last {}",
    "rightmost": "last {}",
    "at": "{}[{}]",
    "column_at": "{}[{}]",
}
_TOTALS = {"SUM": "sum", "AVERAGE": "mean", "COUNT": "count", "PRODUCT": "product"}
_NOTHING = ('""', NOT_GIVEN)


@dataclass(frozen=True)
class _Words:
    text: str
    bare: bool = True  # needs no brackets beside an operator
    joined_by: str = ""  # "and", "or" or "if", where such a word holds the whole text together

    @property
    def enclosed(self) -> str:
        return self.text if self.bare else f"({self.text})"

    def apart_from(self, *joining_words: str) -> str:
        """In brackets if one of these words joins it, for it would run on into its neighbours."""
        return f"({self.text})" if self.joined_by in joining_words else self.text


def in_labels(formula: str, owner: Block, blocks: Mapping[int, Block]) -> str:
    for spelling, plainer in _PLAINER.items():
        formula = re.sub(spelling, plainer, formula)

    def label(found: re.Match[str]) -> str:
        block = blocks.get(int(found[1]), owner)
        return _VIEWS.get(found[2], "{}").format(block.label, int(found[3] or 0) + 1)

    tokens = (
        PLACEHOLDER.sub(lambda found: CLOSE + label(found), t) for t in _TOKEN.findall(formula)
    )
    return _arguments(tokens)[0].text


def _arguments(tokens: Iterator[str]) -> list[_Words]:
    """Reads up to the bracket that closes a call."""
    arguments: list[list[_Words | str]] = [[]]
    for token in tokens:
        if token == ")":
            break
        if token == ",":
            arguments.append([])
        elif token.startswith((CLOSE, '"')):
            arguments[-1].append(_Words(token.removeprefix(CLOSE)))
        elif token.endswith("("):
            arguments[-1].append(_call(token[:-1], _arguments(tokens)))
        else:
            arguments[-1].append(token if token in (*_OPERATORS, "^") else _Words(token))
    return [_expression(parts) for parts in arguments]


def _expression(parts: list[_Words | str]) -> _Words:
    if len(parts) == 1 and isinstance(parts[0], _Words):
        return parts[0]
    text = ""
    for previous, part in zip(["", *parts], parts, strict=False):
        if isinstance(part, _Words):
            text += part.enclosed
        else:
            tight = part == "^" or isinstance(previous, str)
            text += _SIGNS.get(part, part) if tight else f" {_SIGNS.get(part, part)} "
    return _Words(text.replace(' = ""', " is empty").replace(' ≠ ""', " is given"), False)


def _call(name: str, given: list[_Words]) -> _Words:
    first, last = given[0], given[-1]
    match name, len(given):
        case "" | "N" | "IFERROR", _:
            return first
        case "ROUND", _ if not re.fullmatch(r"−?[0-5]", last.text):
            return first
        case "IF", 3 if given[1].text in _NOTHING:
            return last
        case "IF", 3 if last.text in _NOTHING:
            return given[1]
        case "IF", 3:
            value, condition = given[1].apart_from("if"), first.apart_from("if")
            return _Words(f"{value} if {condition}, else {last.text}", False, "if")
        case "AND" | "OR", many if many > 1:
            word, other = ("and", "or") if name == "AND" else ("or", "and")
            terms = f" {word} ".join(one.apart_from(other, "if") for one in given)
            return _Words(terms, False, word)
        case "INDEX", _:
            return _Words(f"{first.enclosed}[{_listed(given[1:])}]")
        case "MATCH", _:
            return _Words(f"place of {first.enclosed} in {given[1].enclosed}", False)
        case "SUMPRODUCT", many:
            terms = first.text if many == 1 else " × ".join(one.enclosed for one in given)
            return _Words(f"sum of ({terms})")
        case _, 1 if name in _TOTALS:
            return _Words(f"{_TOTALS[name]} of {first.enclosed}", False)
    return _Words(f"{name}({_listed(given)})")


def _listed(arguments: list[_Words]) -> str:
    """A choice has a comma of its own, so among other arguments it needs brackets."""
    if len(arguments) == 1:
        return arguments[0].text
    return ", ".join(one.apart_from("if") for one in arguments)
