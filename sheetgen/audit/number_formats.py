"""Whether a number format shows a value as it is.

The grammar is that of ECMA-376, part 1, 18.8.31.
"""

import operator
import re
from bisect import bisect_left
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache

from sheetgen.audit import units
from sheetgen.sheet.address import Value

_TOKEN = re.compile(
    r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|E[+-]|AM/PM|A/P|.', re.IGNORECASE | re.DOTALL
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d*\.?\d+(?:E[-+]?\d+)?)\]", re.IGNORECASE)
_COMPARE = {
    "<": operator.lt, "<=": operator.le, "=": operator.eq,
    ">": operator.gt, ">=": operator.ge, "<>": operator.ne,
}  # fmt: skip
_INKS = {
    "black": "000000", "white": "FFFFFF", "red": "FF0000", "green": "00FF00",
    "blue": "0000FF", "yellow": "FFFF00", "magenta": "FF00FF", "cyan": "00FFFF",
}  # fmt: skip
_INKS |= {f"color{number}": ink for number, ink in enumerate(list(_INKS.values()), 1)}
_SCALED = {"thousand": 1, "million": 2, "billion": 3}


@dataclass(frozen=True)
class Section:
    """One of the parts between semicolons."""

    digits: str  # the placeholders, in lower case
    words: str  # all that is shown whatever the value
    condition: tuple[str, float] | None
    ink: str

    @property
    def is_date(self) -> bool:
        return self.digits != "general" and bool(re.search("[ymdhs]", self.digits))

    def rounded(self, value: float) -> float:
        if self.is_date or re.search("general|e[+-]|/", self.digits):
            return value
        places = len(re.findall("[0#?]", self.digits.partition(".")[2]))
        return round(value, places + 2 * self.digits.count("%") - 3 * self.thousands)

    @property
    def thousands(self) -> int:
        """Each comma that no digit follows divides by a thousand."""
        return sum(map(len, re.findall(r",+(?![,0#?])", self.digits)))


@cache
def sections(code: str) -> tuple[Section, ...]:
    found = []
    digits, words, condition, ink = "", "", None, ""
    for token in [*_TOKEN.findall(code), ";"]:
        if token == ";":
            found.append(Section(digits, words.strip(), condition, ink))
            digits, words, condition, ink = "", "", None, ""
        elif test := _CONDITION.fullmatch(token):
            condition = test[1], float(test[2])
        elif token.startswith("[$"):  # a currency, a language, or both
            words += token[2:-1].partition("-")[0]
        elif re.fullmatch(r"general|e[+-]|[0#?.,%@ymdhs/]|\[(h+|m+|s+)\]", token.lower()):
            digits += token.lower()
        elif token.startswith("["):
            ink = _INKS.get(token[1:-1].lower().replace(" ", ""), ink)
        elif token[0] != "_":
            words += token.strip('"') if token[0] == '"' else token[-1]
    return tuple(found)


def section_for(code: str, value: Value) -> Section:
    parts = sections(code)
    for_text = parts[3:] or [part for part in parts[-1:] if "@" in part.digits]
    if isinstance(value, str):
        return for_text[0] if for_text else sections("@")[0]
    parts = parts[: len(parts) - len(for_text)] or sections("General")
    usual = [(">=" if len(parts) == 2 else ">", 0.0), ("<", 0.0)]
    for part, otherwise in zip(parts[:-1], usual, strict=False):
        sign, bound = part.condition or otherwise
        if _COMPARE[sign](value or 0, bound):
            return part
    return parts[-1]


def telling(code: str, values: Collection[Value]) -> list[Value]:
    """Of many values, a few that show all that the format does: those at the ends of its parts."""
    numbers = sorted(value for value in values if isinstance(value, int | float))
    bounds = [0, *(part.condition[1] for part in sections(code) if part.condition)]
    places = {0, len(numbers) - 1} | {
        bisect_left(numbers, b) + k for b in bounds for k in (-1, 0, 1)
    }
    texts = [value for value in values if isinstance(value, str)]
    return [*(numbers[i] for i in places if 0 <= i < len(numbers)), *texts[:1]]


def is_date(code: str) -> bool:
    return sections(code)[0].is_date


def fault(code: str, value: Value, unit: str = "") -> str:
    """What the format does to the value, if a reader would be misled."""
    part = section_for(code, value)
    if isinstance(value, str) or (isinstance(value, bool) and len(sections(code)) > 3):
        if "@" not in part.digits and part.digits != "general":
            return f'shows "{part.words}" in its place' if part.words else "hides it"
        return f'adds "{part.words}"' if units.spelled(part.words) else ""
    assert value is not None
    if part.is_date:
        return ""
    if not re.search("[0#?]|general", part.digits):
        return _in_its_place(code, part.words, value)
    scale = sum(_SCALED.get(word, 0) for word in units.spelled(part.words))
    if part.thousands != scale or part.digits.count("%") > 1 or part.words == ".":
        return "scales it"
    added = set(units.spelled(part.words)) - units.SCALES - set(units.spelled(unit))
    if "/" in part.digits:  # a fraction may have a fixed denominator
        added = {word for word in added if not word.isdigit()}
    if added or re.search(r"\d", part.words * ("/" not in part.digits)):
        return f'adds "{part.words}"'
    signed = bool(re.search(r"[-−(]", part.words))
    if value > 0 and signed:
        return "shows it as negative"
    unsigned = (
        part is not sections(code)[0] and not part.condition and not sections(code)[0].condition
    )
    return "drops its sign" if value < 0 and unsigned and not (signed or part.ink) else ""


def _in_its_place(code: str, words: str, value: float) -> str:
    if not words:
        return "hides it"
    bound = re.fullmatch(r"<(\d*\.?\d+)(%?)", words)
    # LibreOffice keeps TRUE and FALSE as numbers, in a format that spells them in its language.
    flags = [part.words for part in sections(code)]
    truth = len(flags) == 3 and flags[0] == flags[1] != flags[2] and flags[0].upper() != "FALSE"
    honest = (
        (value == 0 and not words.strip("-–0 $€£"))
        or (bound and value * (100 if bound[2] else 1) < float(bound[1]))
        or (truth and words.isalpha() and value in (0, 1))
        or words.upper() == "BOOLEAN"
    )
    return "" if honest else f'shows "{words}" in its place'
