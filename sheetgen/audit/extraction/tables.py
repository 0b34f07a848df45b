"""Finds the rows of an input table as a client sees them: from its header down."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from sheetgen.audit.workbook import Range, Workbook
from sheetgen.errors import InputError
from sheetgen.sheet.address import Area, Value
from sheetgen.sheet.block import Role
from sheetgen.study import numbers
from sheetgen.study.model import is_blank

UNDO = "Undo the edit, or type the figures into a fresh copy."
_OVERFLOW = "If a table above ran over it, undo that, insert rows in that table, and paste there."
_TOTAL = re.compile(r"\W*(?:grand |sub-? ?)?(?:total|sum|average|mean)s?\W*", re.IGNORECASE)
_SUMMARY = re.compile(r"\b(?:SUM|SUBTOTAL|AGGREGATE|AVERAGE|MEDIAN|MIN|MAX|COUNT)\w*\([^!()]*:")


@dataclass
class Table:
    sheet: str
    header: int  # its row
    closing: int  # the first row that the workbook's formulas do not read
    watched: int  # the last row in which the workbook looks for an overflow
    columns: dict[str, int]  # by defined name
    entries: list[int]  # the columns that put a row in use: a spare row has its units and its ID

    def cell(self, row: int, name: str) -> Area:
        return Area(self.sheet, row, self.columns[name])

    def span(self, first: int, last: int) -> Area:
        left, right = min(self.columns.values()), max(self.columns.values())
        return Area(self.sheet, first, left, last - first + 1, right - left + 1)


def locate(book: Workbook, name: str, columns: Mapping[str, Range]) -> Table:
    """Every column must stand under its own header, and all the headers in one row."""
    heads, ends = {}, []
    for column, one in columns.items():
        frame = _beside(book, one, Role.FRAME)
        anchor = frame or one
        heads[column] = _header(book, one, anchor.area)
        ends += [] if anchor.lost else [anchor.area.last_row + (not frame)]
    first = next(iter(heads.values()))
    if odd := [at for at in heads.values() if (at.sheet, at.row) != (first.sheet, first.row)]:
        raise InputError(
            f"{book.path}, {first} and {odd[0]}: the headers of {name} are not in one row, so its"
            f" rows cannot be told. {UNDO}"
        )
    closing = max(ends, default=first.row + 1)
    margin = _beside(book, next(iter(columns.values())), Role.MARGIN)
    below = margin and not margin.lost and margin.area.sheet == first.sheet
    places = {column: at.column for column, at in heads.items()}
    fixed = {f"{name}_id", *(f"{column}_unit" for column in columns)}
    entries = [place for column, place in places.items() if column not in fixed]
    watched = margin.area.last_row if margin and below else closing
    return Table(first.sheet, first.row, closing, watched, places, entries)


def _beside(book: Workbook, one: Range, role: Role) -> Range | None:
    """A column's frame or margin, both of which were built over the cell under it."""
    under = Area(one.built.sheet, one.built.last_row + 1, one.built.column)
    return next((r for r in book.ranges if r.role is role and r.built.overlaps(under)), None)


def _header(book: Workbook, one: Range, area: Area) -> Area:
    label = one.entry.label
    if area.sheet not in book.package.sheet_names:
        raise InputError(f"{book.path}: the sheet {area.sheet} is gone. Get a copy that has it.")
    values = book.package.sheet(area.sheet).values
    # The header of another table, higher up, may have the same words.
    top = max(
        (
            other.area.last_row
            for other in book.ranges
            if other.role is Role.INPUT
            and not other.lost
            and (other.built.sheet, other.area.sheet) == (one.built.sheet, area.sheet)
            and other.built.last_row < one.built.row
        ),
        default=0,
    )
    start = area.row - (book.format_version == 1)
    for row in range(start, top, -1):
        if str(values.get((row, area.column))).split() == label.split():
            return Area(area.sheet, row, area.column)
    found = values.get((start, area.column))
    raise InputError(
        f"{book.path}, {Area(area.sheet, max(start, 1), area.column)}: should be the header"
        f" '{label}', and {'is empty' if is_blank(found) else f'holds {found!r:.60}'}. Put the"
        f" header back over its figures. {_OVERFLOW}"
    )


def rows_in_use(book: Workbook, table: Table, taken: Collection[int]) -> list[int]:
    """The rows with an entry: those of the table, and those that run on under it.

    `taken` holds the rows of the sheet at which other inputs start.
    """
    cells = book.package.sheet(table.sheet)

    def entries(row: int) -> dict[int, Value]:
        found = {column: cells.values.get((row, column)) for column in table.entries}
        unsaved = [c for c, v in found.items() if v is None and (row, c) in cells.formulas]
        return {c: v for c, v in found.items() if c in unsaved or not is_blank(v)}

    def is_entry(row: int) -> bool:
        """One cell of words is a note, or the next table's heading."""
        found = list(entries(row).values())
        words = len(found) == 1 and isinstance(found[0], str) and not numbers.is_number(found[0])
        return bool(found) and not words

    last = max((row for row, _ in (*cells.values, *cells.formulas)), default=0)
    end = min((row for row in taken if row > table.header), default=last + 1)
    inside = [row for row in range(table.header + 1, min(table.closing, end)) if entries(row)]
    under = [row for row in range(table.closing, end) if is_entry(row)]
    if not under or under[0] > table.watched:
        return inside
    if apart := [row for i, row in enumerate(under) if row != under[0] + i]:
        raise InputError(
            f"{book.path}, {table.span(apart[0], apart[-1])}: may belong to the table above, but"
            " a gap parts them. Close the gap, or clear these cells."
        )
    for row in under:
        formulas = (cells.formulas.get((row, column)) for column in table.entries)
        if any(_TOTAL.fullmatch(str(value)) for value in entries(row).values()) or any(
            _SUMMARY.search(formula.formula.upper()) for formula in formulas if formula
        ):
            raise InputError(
                f"{book.path}, {table.span(row, row)}: is under the table, and may be its total."
                " Clear it, or move it into a row of the table."
            )
    return inside + under
