"""The cells of a table's columns, to values. What is ambiguous is settled by the whole table."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any

from sheetgen.study import dates, numbers
from sheetgen.study.model import Key, YesNo
from sheetgen.study.quantities import Time
from sheetgen.tables.files import Percentage, Uncalculated
from sheetgen.tables.headers import MEASURES, is_unit

_CURRENCY = re.compile(r"[$€£¥]|\b(?:USD|EUR|GBP)\b")
_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")
_SIMPLE = re.compile(r"\d{1,15}(?:\.\d{1,20})?", re.ASCII)


@dataclass
class Habits:
    """How a table writes numbers and dates. None is not known, and then is never guessed."""

    mark: numbers.Mark | None = None
    order: dates.Order | None = None


def proven_marks(cells: Iterable[Any]) -> dict[numbers.Mark, str]:
    """For each decimal mark, the first cell that can be read only with it."""
    found: dict[numbers.Mark, str] = {}
    for cell in cells:
        # Once a mark is proven, only a cell with the other one can add anything.
        if isinstance(cell, str) and any(m in cell for m in ".," if m not in found):
            mark = numbers.evidence(_CURRENCY.sub("", cell))
            if mark is not None and mark != "either":
                found.setdefault(mark, cell)
    return found


def native(value: Any) -> Any:
    """A value from pandas or numpy as plain Python, with None for any kind of missing."""
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if type(value).__name__ == "datetime64":  # in nanoseconds it would become a whole number
        value = value.astype("datetime64[us]")
    for method in ("to_pydatetime", "to_pytimedelta", "tolist"):
        value = getattr(value, method)() if hasattr(value, method) else value
    return float(value) if isinstance(value, Decimal) else None if value != value else value


def number(cell: Any, mark: numbers.Mark | None) -> tuple[float, str]:
    """A cell's number and the text after it."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell, ""
    if mark == "." and isinstance(cell, str) and _SIMPLE.fullmatch(cell):
        return float(cell), ""
    text = _CURRENCY.sub("", str(cell))
    if mark is None and numbers.evidence(text) == "either":
        raise ValueError(
            "could have a decimal mark or a thousands separator, and the table uses both marks. "
            "Write all its numbers one way."
        )
    if isinstance(cell, str) and (found := numbers.split(text, mark or ".")):
        return found
    if isinstance(cell, str) and (found := numbers.split(text, "." if mark == "," else ",")):
        if mark is None:
            return found
        raise ValueError(f"does not use the table's decimal mark, '{mark}'. Write all one way.")
    raise ValueError("is not a number. Type the value.")


def value(cell: Any, key: Key, unit: str, habits: Habits) -> Any:
    """One filled cell as the study would give it. `unit` is its column's."""
    if isinstance(cell, Uncalculated):
        raise ValueError("is a formula with no stored value. Open the file in Excel and save it.")
    if key.kind is datetime:
        return dates.parse(cell, habits.order)
    if key.kind is bool:
        return (
            YesNo("planned, scheduled", "unplanned, unscheduled, forced").parse(cell)
            if key.name == "planned"
            else key.yes_no.parse(cell)
        )
    if not key.is_numeric:
        return cell if isinstance(cell, str | int | float | list) else str(cell)
    if key.is_quantity:
        return _quantity(cell, key, unit, habits)
    amount, rest = number(cell, habits.mark)
    if key.share and (rest == "%" or (not rest and is_unit(unit, key))):
        return float(amount) if isinstance(cell, Percentage) else numbers.percent(amount)
    if rest == "%" and key.name == "value":
        return numbers.percent(amount)
    if rest and not (rest == unit and MEASURES.fullmatch(rest)):
        raise ValueError(f"has '{rest}' after its number. Leave the number alone in the cell.")
    return amount


def _quantity(cell: Any, key: Key, unit: str, habits: Habits) -> Any:
    if issubclass(key.kind, Time):
        if isinstance(cell, time):
            cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
        if isinstance(cell, timedelta):
            return cell / timedelta(hours=1), "hour"
        if isinstance(cell, str) and (found := _DURATION.fullmatch(cell)):
            if (
                not found[3]
                and unit
                and unit.casefold() not in ("h:mm", "hh:mm")
                and not unit.casefold().startswith("h")
            ):
                raise ValueError(f"looks like hours and minutes, but its column is in {unit}.")
            return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3_600, "hour"
        if isinstance(cell, str) and cell.isalpha():
            return cell  # such as "monthly"
    amount, rest = number(cell, habits.mark)
    return amount, rest or unit


def common_measure(cells: Sequence[Any], mark: numbers.Mark | None) -> str:
    """The unit, such as MW, that the first filled cell of a column carries."""
    first = next((cell for cell in cells if cell != ""), "")
    found = numbers.split(first, mark or ".") if isinstance(first, str) else None
    return found[1] if found and MEASURES.fullmatch(found[1]) else ""
