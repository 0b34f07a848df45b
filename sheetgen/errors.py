"""The errors that reach a user as a message, never as a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches
from unicodedata import normalize

MOST_PROBLEMS_SHOWN = 20


class SheetgenError(Exception):
    """Base of every error that sheetgen raises on purpose."""


class InputError(SheetgenError, ValueError):
    """Bad input or usage. Each problem names its place and its mend."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        hidden = len(self.problems) - MOST_PROBLEMS_SHOWN
        more = [f"... and {hidden:,} more"] if hidden > 0 else []
        return "\n".join(self.problems[:MOST_PROBLEMS_SHOWN] + more)


class MismatchError(SheetgenError):
    """A new workbook failed a check or differs from the reference, so it was not written."""


class EngineError(SheetgenError):
    """A recalculation engine is missing, or could not process a workbook."""


def nearest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the closest known word, or lists them when none is close."""
    choices = {choice.casefold(): choice for choice in known if choice}
    for twin in choices.values():
        if twin != word and normalize("NFKC", twin) == normalize("NFKC", word):
            return f"'{twin}' looks the same, but has another kind of space or letter. Copy it."
    if close := get_close_matches(word.casefold(), choices, n=1):
        return f"Did you mean '{choices[close[0]]}'?"
    shown = list(choices.values())
    return f"Choose from: {', '.join(shown[:40])}{', ...' if len(shown) > 40 else '.'}"
