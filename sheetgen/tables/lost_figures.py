"""Judges of an unread column that holds a figure which the method could use."""

import math
import re
from collections import Counter
from itertools import pairwise

from sheetgen.study.model import Key
from sheetgen.tables import dimensions, words
from sheetgen.tables.column import Column, some

_LARGEST_COUNT = 30  # under a header that does not say that it is a count
_WHOLES = (1, 100, 365, 366, 8_736, 8_760, 8_784)  # what shares of a year add up to
_USUAL_INTERVALS = {0.25, 0.5, 1, 2, 3, 4, 5, 6, 12, 18, 24, 36, 48, 60, 72, 13, 26, 52, 104}
_USUAL_INTERVALS |= {7, 14, 28, 30, 90, 91, 180, 182, 365, 730, 168, 720, 2_190, 4_380, 8_760}
_USUAL_INTERVALS |= {10, 120, 1_095, 1_460, 1_825, 17_520, 26_280, 35_040, 43_800}
_FIRST_YEAR = 1_900
_VAGUE = re.compile("mean|time|between|of|to|per|rate|failures?|probability")


def upkeep(column: Column) -> str:
    if "capacity" in column.table.keys and column.headed("maintenance"):
        cost = column.headed("money") or column.dimension == "cost"
        if not cost and any(0 < number < _FIRST_YEAR for number in column.numbers):
            return "may give planned outages, and none were taken from it. Allow for them"
    return ""


def count(column: Column) -> str:
    table, numbers = column.table, column.numbers
    name = "items" if "items" in table.keys else "count"
    counted = column.lacks(name) or (name not in table.keys and "rate" in table.row.additive)
    if (
        not counted
        or column.dimension
        or set(numbers) <= {1}
        or any(n % 1 or n < 0 for n in numbers)
    ):
        return ""
    serial = len(numbers) == column.rows > 2 and numbers == list(range(1, column.rows + 1))
    numbered = words.plain(column.header) in ("no", "nr", "number")
    if column.headed("count") or (numbered and column.is_category):
        likely = not column.headed("money", "harmless")
    else:
        likely = 1 < max(numbers) <= _LARGEST_COUNT and not serial
        likely &= not (column.is_harmless or column.headed("labels"))
    mend = column.use(name) if column.lacks(name) else "Give each one a row of its own"
    return f"may be a count, but each row was taken as one. {mend}" * likely


def load(column: Column) -> str:
    if column.lacks("supply") and column.headed("supply") and any(column.numbers):
        weather = re.search("speed|m/s|direction|irradia", column.header, re.IGNORECASE)
        if not (column.is_harmless or weather):
            return f"may be supply, and was not taken off the demand. {column.use('supply')}"
    if column.lacks("fraction") and len(column.cells) == column.rows > 1 and column.figures:
        total = math.fsum(column.figures.get(cell, (0,))[0] for cell in column.cells)
        if any(math.isclose(total, whole, rel_tol=1e-3) for whole in _WHOLES):
            return (
                f"adds up to {total:,.6g}, but the rows were given equal weight. Give each its"
                " share of the time in a column headed 'fraction'"
            ) * (not column.is_harmless and len(column.kinds) > 1)
    if "capacity" in column.table.keys and (found := column.holding("variable")):
        return (
            f"holds {some(found)}, which were taken to give their full capacity whenever they are"
            f" up. {column.pick()}"
        )
    return ""


def gaps(column: Column) -> str:
    """A count of days or seconds, in a series that has no dates."""
    numbers = column.numbers
    if (
        column.table.is_series
        and not column.table.spent
        and "date" not in column.table.columns
        and len(numbers) == column.rows > 2
    ):
        steps = Counter(b - a for a, b in pairwise(numbers))
        least = min(steps)
        if (
            least >= 1
            and 2 * steps[least] >= steps.total()
            and len(steps) > 1
            and not any(s % least for s in steps)
        ):
            return "counts up with gaps, so rows may be missing. Add them"
    return ""


def stray_units(column: Column) -> str:
    """Units that no column took, or a second capacity."""
    table = column.table
    bare = [i for i in table.figures if not table.unit(i)]
    units = [cell for cell in column.labels if len(cell) > 1 or cell == "%"]
    if bare and units and all(dimensions.of_unit(unit) in ("share", "rate") for unit in units):
        return (
            f"holds units, {some(units)}, which were not applied. Put each in its figure's header"
        )
    chosen = "capacity" not in table.columns.keys() - table.spec.columns.keys()
    if not chosen and column.dimension == "capacity" and column.headed("rating"):
        return (
            f'may be the capacity to use. Choose with columns = {{ capacity = "{column.header}" }}'
            * (not column.headed("other_figure"))
        )
    return ""


def voting(column: Column) -> str:
    found = [cell for cell in column.labels if re.fullmatch(r"\d ?oo ?[2-9]", cell.casefold())]
    if found and "voting" not in column.table.columns:
        return f"holds {some(found)}, but each row was taken as one device. Allow for the voting"
    return ""


def optional(column: Column) -> str:
    """A time, a rate or a share that the method could use, under a header that it does not know."""
    table = column.table
    if column.headed("remarks", "money") or table.is_timeline or table.is_log:
        return ""
    alternatives = {name for way in (*table.row.one_of, *table.row.enough) for name in way}
    wanted = [
        key
        for key in table.keys.values()
        if (key.is_quantity or key.share)
        and column.lacks(key.name)
        and key.name not in alternatives
    ]
    likely = sorted(wanted, key=lambda key: -_likeness(column, key))
    if not (likely and _likeness(column, likely[0])):
        return ""
    return f"may give the {likely[0].name}, which was left empty. {column.use(likely[0].name)}"


def _likeness(column: Column, key: Key) -> int:
    if key.name == "derated_probability" and column.headed("derating"):
        return any(column.numbers)
    said = words.spaced(" ".join([key.name, *key.also])).split()
    own = {word for word in said if not _VAGUE.fullmatch(word)}
    other = column.headed("other_figure") and not column.headed("period")
    if other and key.name not in ("mttr", "life", "entry"):
        return 0
    spans = key.name.endswith("interval")
    worded = spans and bool(column.holding("interval"))
    unit = column.table.unit(column.place)
    same = column.dimension == dimensions.of_key(key) or dimensions.is_frequency(unit, key)
    if not (worded or any(column.numbers)) or (column.dimension and not same):
        return 0
    score = len(own.intersection(words.spaced(column.header).split()))
    score += key.name == "entry" and column.headed("entry")
    if key.name in ("current_interval", "test_interval"):
        usual = set(column.numbers) <= _USUAL_INTERVALS and max(column.numbers, default=0) >= 6
        score += column.headed("interval") or worded or (usual and not column.is_harmless)
    elif spans:  # only its own words tell a rarer interval from any other time
        return score * (not column.headed("interval") or score > 1 or "demand" in own)
    return score + (same and not column.is_harmless)


def vague(column: Column) -> str:
    for name, vague in column.table.row.maybe.items():
        known = name in column.table.columns or name in ("date", "planned")  # told by their cells
        counter = column.numbers == list(range(1, column.rows + 1)) and column.table.is_timeline
        if words.plain(column.header) in vague.split() and not (known or counter):
            return f"was not used. If it gives the {name}, bring it in under that name"
    return ""
