"""Number formats that suit the size of the values, and stay honest after an edit."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from sheetgen.sheet.address import Value
from sheetgen.sheet.block import Block, Show

SCIENTIFIC = "0.00E+00"
_MOST_DECIMALS = 7


class Format(NamedTuple):
    code: str
    width: int  # characters that the widest value takes


def choose(show: Show, decimals: int | None, values: Sequence[Value]) -> Format:
    """One format that shows every value of a column in the same way."""
    numbers = _extremes(values)
    words = max(
        (len(str(v)) for v in values[:: len(values) // 997 + 1] if isinstance(v, str | bool)),
        default=0,
    )
    code, width = _special(show, decimals, numbers) or _figures(show, decimals, numbers)
    return Format(code, max(width, words))


def of_block(block: Block, values: Sequence[Value]) -> list[Format]:
    """One format, or one for each cell where each row is a different quantity."""
    if not block.labels:
        return [choose(block.show, block.decimals, values)]
    shows = cycle(block.shows or [block.show])
    return [
        choose(Show.FLAG if isinstance(value, bool) else show, block.decimals, [value])
        for value, show in zip(values, shows, strict=False)
    ]


def _extremes(values: Sequence[Value]) -> list[float]:
    """The numbers; of a long column only a sample, with its least and greatest."""
    if len(values) <= 2_000:
        return [value for value in values if isinstance(value, int | float)]
    numbers = [value for value in values if type(value) is float] or _extremes(values[:2_000])
    if not numbers:
        return []
    array = np.array(numbers, dtype=float)
    sizes = np.abs(array[array != 0])
    ends = [sizes.min() if sizes.size else 0, array.min(), array.max()]
    return numbers[:: len(numbers) // 997 + 1] + list(map(float, ends))


def _special(show: Show, decimals: int | None, numbers: list[float]) -> Format | None:
    if show in (Show.NUMBER, Show.PROBABILITY):  # no case below, so spare the slow measuring
        return None
    typed = max((len(f"{number:.14g}") for number in numbers), default=0)
    tiny = any(0 < abs(number) < 1e-4 for number in numbers)
    match show:
        case Show.FLAG if numbers and all(isinstance(number, bool) for number in numbers):
            return Format('"TRUE";"TRUE";"FALSE"', 5)  # or LibreOffice shows an IF's answer as 1
        case Show.TEXT | Show.FLAG:
            return Format("General", typed)
        case Show.ANY_SIZE:
            width = len(f"{max(numbers, default=0):,.0f}")
            middle = "[>=0.1]0.00" if decimals is None else f"[>=0.01]0.0{'#' * (decimals - 1)}"
            return Format(f"[>=100]#,##0;{middle};{SCIENTIFIC}", max(11, width))
        case Show.SMALL:
            places = 5 if decimals is None else decimals
            return Format(_scientific(places), places + 6)
        case Show.DATE if all(number == int(number) for number in numbers):
            return Format("yyyy-mm-dd", 10)
        case Show.DATE:
            return Format("yyyy-mm-dd hh:mm", 16)
        case Show.PERCENT:
            return _percent(2 if decimals is None else decimals, numbers)
        case Show.AMOUNT if typed <= 8 and not tiny:
            return Format("[>=1000]#,##0;[<0]-General;General", typed + 2)
        case Show.PLAIN if typed <= 10 and tiny:  # with every digit that was typed
            digits = max(len(f"{abs(n):.9e}".partition("e")[0].rstrip("0")) - 2 for n in numbers)
            return Format(_scientific(max(2, digits)), max(2, digits) + 7)
        case Show.PLAIN if typed <= 10:
            return Format("General", typed)
    return None


def _percent(decimals: int, numbers: list[float]) -> Format:
    least, usual = 10.0 ** -(decimals + 2), fixed(decimals) + "%"
    width = max(8, len(f"{max(numbers, default=1):,.{decimals}%}"))
    if min(numbers, default=0) < 0:
        return Format(usual, width)
    if 0 < max(numbers, default=0) < least / 2:
        return Format(_scientific(2, "0%"), 9)
    if len(numbers) == 1:  # which has no column to keep in one notation
        return Format(_guarded(usual, least / 2, SCIENTIFIC, "0%"), width)
    return Format(_guarded(usual, least / 2, f'"<{least:.{decimals}%}"', "0%"), width)


def _figures(show: Show, decimals: int | None, numbers: list[float]) -> Format:
    """Fixed decimals, or exponents throughout where those would leave a value too few digits."""
    sizes = [abs(number) for number in numbers if number]
    digits = int(math.log10(max([1.0, *sizes]))) + 1
    power = math.floor(math.log10(min(sizes, default=0.1)))  # of the smallest
    if digits > 12 or 1 - power > max(_MOST_DECIMALS, decimals or 0):
        return Format(_scientific(3), 11)
    if decimals is None:
        usual = max(5, 2 - power) if show is Show.PROBABILITY else min(3 - power, 7 - digits)
        decimals = max(0, min(usual, _MOST_DECIMALS))
    decimals, signed = max(decimals, 1 - power), any(number < 0 for number in numbers)
    width = max(10, digits + digits // 3 + decimals + 1 + signed)
    if signed:  # a format has room for two conditions, and the sign needs one
        return Format(fixed(decimals), width)
    return Format(_guarded(fixed(decimals), min(1, 10.0 ** (1 - decimals)), SCIENTIFIC), width)


def _scientific(decimals: int, zero: str = "0") -> str:
    code = f"0.{'0' * decimals}E+00"
    return f"{code};-{code};{zero}"


def fixed(decimals: int) -> str:
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def _guarded(usual: str, tiny: float, exponent: str, zero: str = "0") -> str:
    """Falls back on an exponent, so that a value that an edit makes small never shows as 0.00."""
    return f"[=0]{zero};[<{f'{tiny:.12f}'.rstrip('0').rstrip('.')}]{exponent};{usual}"
