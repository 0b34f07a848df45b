"""What a number format adds to a number: a percent sign, a unit, or a scale of thousands."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from sheetgen.tables.grid import Percentage, Shown

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|General|[eE][+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+\.?\d*)\]")
_TESTS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
# 1,500 shown as 1.5k is still 1,500.
_ABBREVIATION = re.compile(r"k|m|mm|mn|mio|b|bn|tsd|thousands?|millions?", re.IGNORECASE)


class _Section(NamedTuple):
    condition: tuple[str, float] | None
    has_digits: bool
    percent: bool
    thousands: int
    words: str


def _section(tokens: list[str]) -> _Section:
    condition, code, words = None, "", ""
    for token in tokens:
        if found := _CONDITION.fullmatch(token):
            condition = found[1], float(found[2])
        elif token[0] in '"\\':
            words += token[1:].removesuffix('"')
        elif token.startswith("[$"):  # a currency or any other unit, before its locale
            words += token[2:-1].partition("-")[0]
        elif token.casefold() in ("general", "e+", "e-", *"0#?.,%/@"):
            code += "0" if token[0] in "Gg#?@" else token
        elif token[0] not in "[_*":
            words += token
    commas = re.search(r"0\.?(,+)(?!,*0)", code)
    words = re.sub(r"[$€£¥]|USD|EUR|GBP", "", words).strip("()[]:+-–~≈ \xa0")
    return _Section(condition, "0" in code, "%" in code, len(commas[1]) if commas else 0, words)


@lru_cache(maxsize=512)
def _sections(code: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [_section(tokens) for tokens in parts[:3]]


def _applying(sections: list[_Section], value: float) -> _Section:
    if any(section.condition for section in sections):
        for section in sections:
            if not section.condition or _TESTS[section.condition[0]](value, section.condition[1]):
                return section
    # A zero or a loss may be shown otherwise, but it is in the unit of the rest.
    return sections[0]


def as_shown(value: float, code: str) -> float:
    section = _applying(_sections(code), value) if code not in ("General", "") else None
    if not (section and section.has_digits):
        return value
    if section.percent:
        return Percentage(value)
    if section.thousands and _ABBREVIATION.fullmatch(section.words):
        return value
    if not (section.words or section.thousands):
        return value
    shown = Shown(value / 1_000**section.thousands)
    shown.unit, shown.scaled = section.words, bool(section.thousands)
    return shown
