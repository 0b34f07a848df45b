"""Judges the columns that were not read, by what they hold. One that could change the answer is
named in a caution, with the way to use it. Each judge returns those words, or nothing."""

import math
import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from sheetgen.study.model import Key
from sheetgen.tables import cells, dimensions, periods, stamps, words
from sheetgen.tables.cells import Habits
from sheetgen.tables.column import Column
from sheetgen.tables.grid import Line
from sheetgen.tables.table import Table

_LARGEST_COUNT = 30  # under a header that does not say that it is a count
_WHOLES = (1, 100, 365, 366, 8_736, 8_760, 8_784)  # what shares of a year add up to
_USUAL_INTERVALS = {0.25, 0.5, 1, 2, 3, 4, 5, 6, 12, 18, 24, 36, 48, 60, 72, 13, 26, 52, 104}
_USUAL_INTERVALS |= {7, 14, 28, 30, 90, 91, 180, 182, 365, 730, 168, 720, 2_190, 4_380, 8_760}
_USUAL_INTERVALS |= {10, 120, 1_095, 1_460, 1_825, 17_520, 26_280, 35_040, 43_800}
_TAG = re.compile(r"(?:\d+-)?[A-Z]{1,4}[-_ ]?\d{1,6}[A-Z]?")
_VAGUE = {
    "mean",
    "time",
    "between",
    "of",
    "to",
    "per",
    "rate",
    "failure",
    "failures",
    "probability",
}


def _some(found: list[Any]) -> str:
    return ", ".join(f"'{str(cell)[:30]}'" for cell in found[:3]) + ", ..." * (len(found) > 3)


def _is_history(table: Table) -> bool:
    return table.is_log or "ttr" in table.keys


def _status(column: Column) -> str:
    table, found = column.table, column.holding("void") + column.holding("doubtful")
    if _is_history(table):
        found += [cell for cell in column.labels if words.has("cells.cancelled", cell)]
    if "capacity" in table.keys:
        found += [cell for cell in column.kinds if str(cell).casefold() == "planned"]
    if not found and column.headed("status") and not column.headed("remarks", "money"):
        odd = [cell for cell in column.kinds if not words.means("cells.sound", cell)]
        # A State is more often Texas than retired.
        regional = words.plain(column.header) == "state" and set(column.kinds) - {*odd} <= {"OK"}
        if len(column.kinds) > 1 and not (regional or column.dimension):
            found = odd
    if not found and column.is_mixed_answers and not (column.is_harmless or table.is_timeline):
        found = column.kinds
    if not found:
        return ""
    asking = [name for name, key in table.keys.items() if key.kind is bool and column.lacks(name)]
    mend = column.pick()
    if asking and not _is_history(table):
        mend = column.use(asking[0])
    return f"holds {_some(list(dict.fromkeys(found)))}, but all rows were counted alike. {mend}"


def _planned(column: Column) -> str:
    table = column.table
    if _is_history(table) and "planned" not in table.columns:
        found = [c for c in column.holding("planned") if not words.has("cells.unplanned", c)]
        if found := [
            cell for cell in found if not re.search(r"\d:\d|\d{3}", cell)
        ]:  # no order or time
            mend = column.use("planned") + f' and yes = ["{found[0]}"]' * column.lacks("planned")
            return f"holds {_some(found)}, but every row was counted as a failure. {mend}"
    upkeep = column.headed("maintenance") and not (
        column.headed("money") or column.dimension == "cost"
    )
    if upkeep and "capacity" in table.keys and any(0 < n < 1_900 for n in column.numbers):
        return "may give planned outages, and none were taken from it. Allow for them"
    return ""


def _partial(column: Column) -> str:
    if not _is_history(column.table) or "lost" in column.table.columns:
        return ""
    said = "but every outage was counted as a whole one."
    if found := column.holding("partial"):
        return f"holds {_some(found)}, {said} Give the share lost in a column headed 'lost'"
    numbers, dimension = column.numbers, column.dimension
    if not numbers or column.is_harmless or dimension in ("time", "rate"):
        return ""
    whole = 1 if max(numbers) <= 1 else 100
    if set(numbers) == {whole} and dimension != "capacity":
        return ""
    if 0 <= min(numbers) <= max(numbers) <= whole and (
        dimension == "share" or (not dimension and (whole == 1 or whole in numbers))
    ):
        return f"holds shares, {said} If it is the share lost: {column.use('lost')}"
    # Figures that could be percentages, and are not a count of the rows or a few codes.
    loose = 5 < max(numbers) <= 100 and not (dimension or column.headed("labels", "asset"))
    loose &= len(numbers) > 1 and any(b - a != 1 for a, b in pairwise(numbers))
    if dimension == "capacity" or column.headed("partial") or loose:
        return f"may show partial outages, {said} Give the share lost in a column headed 'lost'"
    return ""


def _assets(column: Column) -> str:
    table = column.table
    if not (_is_history(table) or table.is_timeline) or "unit" in table.columns or column.dimension:
        return ""
    named = column.headed("asset") and not column.headed("remarks", "money")
    if _is_history(table):
        tags = all(_TAG.fullmatch(str(c)) or words.has("header.asset", c) for c in column.kinds)
        tags &= column.is_category and not column.headed("records", "causes", "remarks", "money")
        several = len(column.kinds) > 1 and (named or tags)
    else:
        several = named and column.is_category and 2 * len(column.kinds) <= column.rows
    if not several:
        return ""
    mend = column.pick()
    if column.lacks("unit"):
        mend = f"{column.use('unit')} and a table `units`. Or p{mend[1:]}"
    return f"holds {_some(column.kinds)}, but all rows were taken as the record of one. {mend}"


def _kinds(column: Column) -> str:
    """Labels that no list knows: a site's own words for its machines, or for how a life ended."""
    opaque = column.headed("causes") and all(
        re.fullmatch("[A-Z]{1,4}", str(c)) for c in column.kinds
    )
    if (column.is_harmless and not opaque) or all(
        words.means("cells.sound", cell) for cell in column.kinds
    ):
        return ""
    if column.lacks("failed") and 1 < len(column.kinds) <= 4 and column.is_category:
        mend = f"{column.use('failed')} and `yes`"
        return f"holds {_some(column.kinds)}, but every row was counted as a failure. {mend}"
    codes = len(column.kinds) > 1 and all(re.fullmatch(r"\D{1,20}", str(c)) for c in column.kinds)
    unknown = {"unit", "planned"} - column.table.columns.keys()
    if _is_history(column.table) and unknown and (column.is_category or codes):
        if all(words.has("cells.unplanned", cell) for cell in column.kinds):
            return ""
        return (
            f"holds {_some(column.kinds)}, but all rows were counted alike. If those are machines"
            f" or kinds of outage, name it in `columns` as unit or planned. Or p{column.pick()[1:]}"
        )
    return ""


def _count(column: Column) -> str:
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


def _load(column: Column) -> str:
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
            f"holds {_some(found)}, which were taken to give their full capacity whenever they are"
            f" up. {column.pick()}"
        )
    return ""


def _gaps(column: Column) -> str:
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


def _units(column: Column) -> str:
    """Units that no column took, or a second capacity."""
    table = column.table
    bare = [i for i in table.figures if not table.unit(i)]
    units = [cell for cell in column.labels if len(cell) > 1 or cell == "%"]
    if bare and units and all(dimensions.of_unit(unit) in ("share", "rate") for unit in units):
        return (
            f"holds units, {_some(units)}, which were not applied. Put each in its figure's header"
        )
    chosen = "capacity" not in table.columns.keys() - table.spec.columns.keys()
    if not chosen and column.dimension == "capacity" and column.headed("rating"):
        return (
            f'may be the capacity to use. Choose with columns = {{ capacity = "{column.header}" }}'
            * (not column.headed("other_figure"))
        )
    return ""


def _voting(column: Column) -> str:
    found = [cell for cell in column.labels if re.fullmatch(r"\d ?oo ?[2-9]", cell.casefold())]
    if found and "voting" not in column.table.columns:
        return f"holds {_some(found)}, but each row was taken as one device. Allow for the voting"
    return ""


def _optional(column: Column) -> str:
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
    own = set(words.spaced(" ".join([key.name, *key.also])).split()) - _VAGUE
    if key.name not in ("mttr", "life", "entry") and column.headed("other_figure") > column.headed(
        "period"
    ):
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


def _vague(column: Column) -> str:
    for name, vague in column.table.row.maybe.items():
        known = name in column.table.columns or name in ("date", "planned")  # told by their cells
        counter = column.numbers == list(range(1, column.rows + 1)) and column.table.is_timeline
        if words.plain(column.header) in vague.split() and not (known or counter):
            return f"was not used. If it gives the {name}, bring it in under that name"
    return ""


_JUDGES: tuple[Callable[[Column], str], ...] = (
    _status,
    _planned,
    _partial,
    _assets,
    _voting,
    _kinds,
    _vague,
    _count,
    _load,
    _optional,
    _units,
    _gaps,
)


def judge(table: Table, lines: list[Line], habits: Habits) -> None:
    for header in table.spec.ignore:
        if not table.match.named(header):
            table.place(header, "ignore")
    passed = set(stamps.dated(table, lines))
    for i in passed if "current_interval" in table.keys.keys() - table.columns.keys() else ():
        if words.has("header.due", header := table.header[i]):
            table.caution(
                f"'{header}' shows when tests are due, but no current_interval was read. Add a"
                f' column for it, or give ignore = ["{header}"].'
            )
    run = periods.among(table.header[i] for i in table.unread)
    judges = {i: _JUDGES for i in table.unread if i not in passed and table.header[i] not in run}
    # The kinds of outage that `where` keeps may still differ.
    picked = {
        table.place(header, "where") for header, kept in table.spec.where.items() if len(kept) > 1
    }
    judges |= dict.fromkeys(picked - table.used - table.match.ignored, (_planned, _partial))
    for place in sorted(judges):
        filled = [line[place] for _, line in lines if line[place] not in cells.NOTHING]
        column = Column(table, place, filled, len(lines), habits)
        if filled and (said := next(filter(None, (one(column) for one in judges[place])), "")):
            name = f"'{column.header}'" if column.header else f"column {place + 1}"
            other = f'give ignore = ["{column.header}"]' if column.header else "remove it"
            table.caution(f"{name} {said}, or {other}.")
