"""A format 1 workbook stores no keys, so they are worked out from what it shows."""

import json
import math
import re
from itertools import takewhile
from typing import Any

from sheetgen.audit.workbook import Workbook
from sheetgen.sheet.block import Role
from sheetgen.study import stored

# Each of these is the unit in the label of one of these names.
_UNIT_OF = {
    "capacity_unit": ("units_capacity", "series_value", "full_scale"),
    "currency": ("shortfall_cost", "value_per_unit", "devices_test_cost", "preventive_cost"),
    "period_name": ("lole",),
}
_UNIT = re.compile(r" \(((?:[^()]|\([^()]*\))*)\)$")
_CONFIDENTIAL = "The series is confidential"
_A_REMARK = re.compile(r"\w+: [\d,]+ rows of |[\d,]+ (outages from|events and)|" + _CONFIDENTIAL)

_USUAL_ROWS, _HEADROOM = 65_000, 1.1  # of a pmf time line, which had two rows more
_MANY_EVENTS = 12  # with their spare rows: too many for all their orders to have fitted


def keys(book: Workbook, reading: list[str]) -> dict[str, Any]:
    """As a later format stores them. `reading` is what About says of how the inputs were read."""
    found: dict[str, Any] = {
        stored.CHOSEN: _chosen(book),
        stored.CAUTIONS: _cautions(book, reading),
    }
    for key, names in _UNIT_OF.items():
        labels = [book.named[name][0].entry.label for name in names if name in book.named]
        if units := [unit[1] for label in labels if (unit := _UNIT.search(label))]:
            found[key] = units[0]
    if any(words.startswith(_CONFIDENTIAL) for words in reading):
        found["confidential"] = True
    return found


def _cautions(book: Workbook, reading: list[str]) -> list[str]:
    """They come before the remarks, and the last warning repeats up to three of them."""
    formulas = (one.entry.content for one in book.ranges if one.role is Role.FORMULA)
    said = "".join(formulas).replace('"&"', "").replace('""', '"')
    more = "About has more." in said
    return list(takewhile(lambda w: w[:60] in said or (more and not _A_REMARK.match(w)), reading))


def _chosen(book: Workbook) -> dict[str, Any]:
    """The orders of a plant's events, if they are those that a study got by default."""
    if "events_tbf" not in book.named or "units_name" in book.named:
        return {}
    (orders,) = json.loads(book.named["permutations"][0].entry.content)
    rows = max(one.built.rows for one in book.ranges if one.built.sheet == "Time line")
    intervals = math.floor((rows - 2) / _HEADROOM + 1e-9)
    if isinstance(orders, str):
        usual = orders == "all" and intervals <= _USUAL_ROWS
    else:
        fewest = intervals >= _USUAL_ROWS >= (intervals + 1) * (orders - 1) / orders
        usual = fewest and book.named["events_tbf"][0].built.rows >= _MANY_EVENTS
    return {"permutations": orders} if usual else {}
