"""formualizer: fast enough for a million rows. It computes the stored values."""

from collections.abc import Sequence
from importlib import metadata
from itertools import chain
from typing import Any

import formualizer

from sheetgen import limits
from sheetgen.errors import EngineError
from sheetgen.sheet.address import Area, ErrorValue, Value

_ERRORS = {"Div": "#DIV/0!", "Na": "#N/A", "Name": "#NAME?"}
_LIMITS = dict.fromkeys(
    ("max_input_bytes", "max_expanded_bytes", "max_part_bytes"), 2 * limits.BOOK_EXPANDED_BYTES
)


def version() -> str:
    return metadata.version("formualizer")


def recalculate(package: bytes, areas: Sequence[Area]) -> list[list[Value]]:
    try:
        book = formualizer.load_workbook_bytes(package, load_limits=_LIMITS)
        book.evaluate_all()
        return [_values(book, area) for area in areas]
    except Exception as error:  # its errors share no base class
        raise EngineError(f"formualizer could not recalculate the workbook: {error}") from error


def _values(book: formualizer.Workbook, area: Area) -> list[Value]:
    sheet = book.sheet(area.sheet)
    values: list[Value] = []
    for column in range(area.column, area.last_column + 1):
        cells = formualizer.RangeAddress(area.sheet, area.row, column, area.last_row, column)
        values += chain.from_iterable(sheet.get_values(cells))
    if dict in set(map(type, values)):
        return [_error(value) if isinstance(value, dict) else value for value in values]
    return values


def _error(value: dict[str, Any]) -> ErrorValue:
    kind = str(value.get("kind", "Value"))
    return ErrorValue(_ERRORS.get(kind, f"#{kind.upper()}!"))
