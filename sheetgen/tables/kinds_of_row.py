"""Judges of an unread column that shows that the rows are not all of one kind."""

import re
from itertools import pairwise
from typing import Any

from sheetgen.tables import words
from sheetgen.tables.column import Column, some

_ORDER_OR_TIME = re.compile(r"\d{3}|\d:\d")  # PO-1234, or 3:15 PM
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
_TAG = re.compile(r"(?:\d+-)?[A-Z]{1,4}[-_ ]?\d{1,6}[A-Z]?")


def void(column: Column) -> str:
    """Rows that did not happen, or things that are not there."""
    table, found = column.table, column.holding("void") + column.holding("doubtful")
    if table.is_history:
        found += [cell for cell in column.labels if words.has("cells.cancelled", cell)]
    if "capacity" in table.keys:
        found += [cell for cell in column.kinds if str(cell).casefold() == "planned"]
    return _alike(column, found)


def retired(column: Column) -> str:
    """Dates or years in which units close. One that has closed is no part of the fleet."""
    dated = "capacity" in column.table.keys and column.headed("retired")
    if not dated or column.headed("money") or not any(map(_YEAR.search, map(str, column.kinds))):
        return ""
    return "shows when units retire, but all were counted. Leave out any that are gone"


def status(column: Column) -> str:
    """A status that varies, in words that no list knows."""
    found = []
    # Under any header, a word such as Active shows what the other cells are. OK may be a state.
    telling = not column.is_harmless and any(
        cell != "OK" and words.means("cells.sound", cell) for cell in column.labels
    )
    if (column.headed("status") or telling) and not column.headed("remarks", "money"):
        odd = [cell for cell in column.kinds if not words.means("cells.sound", cell)]
        # A State is more often Texas than retired.
        regional = words.plain(column.header) == "state" and set(column.kinds) - {*odd} <= {"OK"}
        if len(column.kinds) > 1 and not (regional or column.dimension):
            found = odd
    if column.is_mixed_answers and not (column.is_harmless or column.table.is_timeline):
        found = column.kinds
    if column.lacks("failed"):  # such as Running, among the modes of failure
        own = column.table.keys["failed"].yes_no.own
        found = found or [cell for cell in column.labels if len(cell) > 1 and own(cell) is False]
    return _alike(column, found)


def _alike(column: Column, found: list[Any]) -> str:
    mend = column.use("failed") + " and `yes`" if column.lacks("failed") else column.pick()
    listed = some(list(dict.fromkeys(found)))
    return f"holds {listed}, but all rows were counted alike. {mend}" if found else ""


def planned(column: Column) -> str:
    if not column.table.is_history or "planned" in column.table.columns:
        return ""
    found = [
        cell
        for cell in column.holding("planned")
        if not (words.has("cells.unplanned", cell) or _ORDER_OR_TIME.search(cell))
    ]
    if not found:
        return ""
    mend = column.use("planned") + f' and yes = ["{found[0]}"]' * column.lacks("planned")
    return f"holds {some(found)}, but every row was counted as a failure. {mend}"


def partial(column: Column) -> str:
    if not column.table.is_history or "lost" in column.table.columns:
        return ""
    said = "but every outage was counted as a whole one."
    if found := column.holding("partial"):
        return f"holds {some(found)}, {said} Give the share lost in a column headed 'lost'"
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


def assets(column: Column) -> str:
    table = column.table
    if not (table.is_history or table.is_timeline) or "unit" in table.columns or column.dimension:
        return ""
    named = column.headed("asset") and not column.headed("remarks", "money")
    if table.is_history:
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
    return f"holds {some(column.kinds)}, but all rows were taken as the record of one. {mend}"


def unknown(column: Column) -> str:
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
        return f"holds {some(column.kinds)}, but every row was counted as a failure. {mend}"
    codes = len(column.kinds) > 1 and all(re.fullmatch(r"\D{1,20}", str(c)) for c in column.kinds)
    untold = {"unit", "planned"} - column.table.columns.keys()
    if column.table.is_history and untold and (column.is_category or codes):
        if all(words.has("cells.unplanned", cell) for cell in column.kinds):
            return ""
        return (
            f"holds {some(column.kinds)}, but all rows were counted alike. If those are machines"
            f" or kinds of outage, name it in `columns` as unit or planned. Or p{column.pick()[1:]}"
        )
    return ""
