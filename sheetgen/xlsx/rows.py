"""A sheet's rows as XML.

openpyxl cannot store a value with a formula, and is several times slower cell by cell.
"""

import html
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from types import NoneType
from typing import IO

from pydantic_core import to_json

from sheetgen.sheet.address import Area, ErrorValue, Value, letters
from sheetgen.sheet.resolve import LONG
from sheetgen.xlsx.pattern import Pattern

NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
CHUNK_CELLS = 16_000  # spelled out at a time, so that a sheet's XML is never in memory whole
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

Strings = dict[str, int]  # each text in the workbook, and its number


@dataclass(slots=True)
class Strip:
    """Cells down one column. With a formula, the values are the stored ones."""

    row: int
    column: int
    values: Sequence[Value]
    formula: Pattern | None = None
    style: int = 0
    shared: bool = False  # the formula is stored once, in the first cell


@dataclass
class SheetCells:
    strips: list[Strip] = field(default_factory=list)
    heights: dict[int, float] = field(default_factory=dict)

    @property
    def used(self) -> Area:
        """From A1 to the last row and column that hold anything."""
        last_row = max((strip.row + len(strip.values) - 1 for strip in self.strips), default=1)
        return Area("", 1, 1, last_row, max((strip.column for strip in self.strips), default=1))


def write(part: IO[bytes], sheet: SheetCells, strings: Strings) -> None:
    """Writes the element sheetData, and adds the sheet's texts to `strings`."""
    part.write(b"<sheetData>")
    for chunk in _chunks(sheet, strings):
        part.write(chunk.encode())
    part.write(b"</sheetData>")


def shared_strings(strings: Strings) -> str:
    items = "".join(f'<si><t xml:space="preserve">{_escaped(text)}</t></si>' for text in strings)
    return f'<sst xmlns="{NAMESPACE}">{items}</sst>'


def _shared(strip: Strip) -> Iterator[Strip]:
    """The strip in parts, with the formula stored once for each long run of numbers.

    Excel misreads a shared formula that names a sheet. LibreOffice loads one that holds anything
    but a number as awaiting calculation, and then passes no later change on to its readers.
    """
    values = strip.values
    if not strip.formula or len(values) < LONG or any(r.sheet for r in strip.formula.references):
        yield strip
        return
    start = plain = 0
    for kind, run in groupby(map(type, values)):
        end = start + len(list(run))
        if end - start >= LONG and kind in (float, int, NoneType):
            yield replace(strip, values=values[plain:start], row=strip.row + plain)
            yield replace(strip, values=values[start:end], row=strip.row + start, shared=True)
            plain = end
        start = end
    yield replace(strip, values=values[plain:], row=strip.row + plain)


def _chunks(sheet: SheetCells, strings: Strings) -> Iterator[str]:
    touching = defaultdict(list)
    step = max(LONG, CHUNK_CELLS // sheet.used.columns)
    shared = 0
    for strip in (part for whole in sheet.strips for part in _shared(whole) if part.values):
        last = strip.row + len(strip.values) - 1
        for chunk in range(strip.row // step, last // step + 1):
            touching[chunk].append((shared, strip))
        shared += strip.shared
    heights = {str(row): f' ht="{size}" customHeight="1"' for row, size in sheet.heights.items()}
    for chunk in sorted(touching):
        top = chunk * step
        size = min(step, max(s.row + len(s.values) for _, s in touching[chunk]) - top)
        row_numbers = list(map(str, range(top, top + size)))  # spelled once, for all the columns
        columns: dict[int, list[str]] = {}
        for group, strip in touching[chunk]:
            rows = range(max(top, strip.row), min(top + size, strip.row + len(strip.values)))
            place = slice(rows.start - top, rows.stop - top)
            if strip.column not in columns:
                columns[strip.column] = [""] * size
            columns[strip.column][place] = _cells(strip, rows, row_numbers[place], group, strings)
        lines = map("".join, zip(*(columns[column] for column in sorted(columns)), strict=True))
        yield "".join(
            [
                f'<row r="{row}"{heights.get(row, "")}>{line}</row>'
                for row, line in zip(row_numbers, lines, strict=True)
                if line
            ]
        )


def _cells(
    strip: Strip, rows: range, row_numbers: list[str], group: int, strings: Strings
) -> list[str]:
    values = strip.values[rows.start - strip.row : rows.stop - strip.row]
    start = f'<c r="{letters(strip.column)}'
    style = f'" s="{strip.style}"' if strip.style else '"'
    if strip.formula and not strip.shared:
        formulas = strip.formula.down(rows, strip.column)
        return [
            f"{start}{row}{style}{_rest(value, f'<f>{_as_xml(text[1:])}</f>', strings)}"
            for row, value, text in zip(row_numbers, values, formulas, strict=True)
        ]
    formula = f'<f t="shared" si="{group}"/>' if strip.formula else ""
    cells: list[str] = []
    for kind, run in groupby(values, type):
        alike = list(run)
        their_rows = row_numbers[len(cells) : len(cells) + len(alike)]
        # Most of the time goes here, so _rest is not called for each of a run of numbers or blanks.
        if kind in (float, int):
            middle = f"{style}>{formula}<v>"
            digits = zip(their_rows, _spelled(alike), strict=True)
            cells += [f"{start}{row}{middle}{text}</v></c>" for row, text in digits]
        elif kind is NoneType:
            empty = style + _rest(None, formula, strings)
            cells += [f"{start}{row}{empty}" for row in their_rows]
        else:
            pairs = zip(their_rows, alike, strict=True)
            cells += [f"{start}{row}{style}{_rest(one, formula, strings)}" for row, one in pairs]
    if strip.formula and rows.start == strip.row:
        filled = Area("", strip.row, strip.column, len(strip.values)).ref
        text = _as_xml(strip.formula.at(strip.row, strip.column)[1:])
        master = f'<f t="shared" ref="{filled}" si="{group}">{text}</f>'
        cells[0] = f"{start}{strip.row}{style}{_rest(values[0], master, strings)}"
    return cells


def _spelled(numbers: list[Value]) -> list[str]:
    """Each number as text that reads back exactly. `repr` takes nearly four times as long."""
    return to_json(numbers).decode()[1:-1].split(",")


def _rest(value: Value, formula: str, strings: Strings) -> str:
    """A cell's XML from its type onwards."""
    if value is None or (value == "" and not formula):
        return f">{formula}</c>" if formula else "/>"
    if isinstance(value, bool):
        return f' t="b">{formula}<v>{value:d}</v></c>'
    if isinstance(value, ErrorValue):
        return f' t="e">{formula}<v>{_as_xml(value)}</v></c>'
    if not isinstance(value, str):
        return f">{formula}<v>{float(value)!r}</v></c>"
    if formula:
        # Unless it is told to keep them, a reader drops the spaces at the ends.
        space = ' xml:space="preserve"' if value != value.strip() else ""
        return f' t="str">{formula}<v{space}>{_escaped(value)}</v></c>'
    return f' t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'


def _as_xml(text: str) -> str:
    """Escapes &, < and >. xml.sax.saxutils would too, but it imports the network libraries."""
    return html.escape(text, quote=False)


def _escaped(text: str) -> str:
    return _as_xml(_NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
