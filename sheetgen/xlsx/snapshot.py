"""The part of the record that is not for reading: words, formats, charts and inputs as built.

It is packed into cells on About, because a cell is the one thing that every program saves as it
found it. It holds only what the workbook showed when it was built.
"""

import base64
import json
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from defusedxml.ElementTree import fromstring
from openpyxl import Workbook
from openpyxl.styles.stylesheet import write_stylesheet
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.xml.functions import tostring

from sheetgen import limits
from sheetgen.sheet import equations, record
from sheetgen.sheet.address import Area, Value
from sheetgen.sheet.block import Block, Role, Style
from sheetgen.sheet.layout import Layout
from sheetgen.sheet.sheet import Sheet
from sheetgen.xlsx.rows import SheetCells, Strip
from sheetgen.xlsx.shapes import Plot, plot
from sheetgen.xlsx.style_reader import CellStyles
from sheetgen.xlsx.theme import GREY, Look, Styles

LISTED_ROWS = 1_000  # a longer input table is kept as fingerprints
STRETCHES = 16  # such a table is cut into this many parts, each with its own fingerprint
_CELL_LENGTH = 8_000
_PACKED = ';;;"(packed)"'
_LABELS = (Style.LABEL, Style.ROW_LABEL, Style.HEADER, Style.TOTAL)


class Words(NamedTuple):
    """A cell of text that is in no recorded range."""

    row: int
    column: int
    kind: Literal["label", "unit", "prose"]
    text: str
    unit: str = ""  # that a label states


@dataclass
class Snapshot:
    """Ranges are known by their addresses as built."""

    seal: str
    words: dict[str, list[Words]] = field(default_factory=dict)  # by sheet
    charts: dict[str, list[Plot]] = field(default_factory=dict)
    logo: bool = False
    alerts: list[str] = field(default_factory=list)  # the conditional number formats
    codes: dict[str, list[str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    meanings: dict[str, int] = field(default_factory=dict)  # a checksum of meaning and source
    inputs: dict[str, list[Value]] = field(default_factory=dict)  # less the spare rows
    long_inputs: dict[str, tuple[int, list[str]]] = field(default_factory=dict)  # rows, stretches


def add(layout: Layout, book: Workbook, sheets: Sequence[SheetCells], styles: Styles) -> None:
    """Takes the snapshot of the formatted sheets, and puts it at the foot of the last one."""
    data = json.dumps(vars(_take(layout, book, sheets)), separators=(",", ":"))
    text = base64.b64encode(zlib.compress(data.encode(), 9)).decode()
    cells = [text[i : i + _CELL_LENGTH] for i in range(0, len(text), _CELL_LENGTH)]
    area = Area(layout.sheets[-1].name, layout.sheets[-1].last_row + 1, 1, len(cells))
    style = styles.number(Look(GREY, italic=True), "left", False, _PACKED)
    sheets[-1].strips.append(Strip(area.row, area.column, cells, style=style))
    name = record.SNAPSHOT_NAME
    book.defined_names[name] = DefinedName(name, attr_text=area.absolute)


def unpack(cells: Sequence[Value], seal: str) -> Snapshot | None:
    """None if it is damaged, or is another workbook's."""
    try:
        packed, stream = base64.b64decode("".join(map(str, cells))), zlib.decompressobj()
        found = Snapshot(**json.loads(stream.decompress(packed, 64 * limits.MEGABYTE)))
        found.words = {sheet: [Words(*one) for one in own] for sheet, own in found.words.items()}
        found.charts = {sheet: [Plot(*one) for one in own] for sheet, own in found.charts.items()}
    except (ValueError, TypeError, AttributeError, zlib.error):
        return None
    return found if stream.eof and found.seal == seal else None


def checksum(*texts: str) -> int:
    return zlib.crc32(record.gist("".join(texts)).encode(errors="replace")) & 0xFFFF


def stretches(rows: int) -> list[slice]:
    size = -(-rows // STRETCHES)
    return [slice(start, min(start + size, rows)) for start in range(0, rows, size)]


def _take(layout: Layout, book: Workbook, sheets: Sequence[SheetCells]) -> Snapshot:
    seal = next(b for b in layout.sheets[-1].blocks if b.name == record.SEAL_NAME).values[0]
    taken = Snapshot(str(seal), logo=bool(layout.cover.logo))
    written = CellStyles(fromstring(tostring(write_stylesheet(book))))
    strips = defaultdict(list)
    for sheet, rows in zip(layout.sheets, sheets, strict=True):
        page: Any = book[sheet.name]
        taken.words[sheet.name] = sorted(_words(sheet, layout))
        taken.charts[sheet.name] = [
            plot(fromstring(tostring(chart._write()))) for chart in page._charts
        ]
        rules = (rule for group in page.conditional_formatting for rule in group.rules)
        taken.alerts += sorted({r.dxf.numFmt.formatCode for r in rules if r.dxf and r.dxf.numFmt})
        for strip in rows.strips:
            strips[sheet.name, strip.column].append(strip)
    for block, area, _, _ in equations.ranges(layout):
        taken.meanings[key := str(area)] = checksum(block.meaning, block.source)
        if block.unit:
            taken.units[key] = block.unit
        if block.role not in (Role.FRAME, Role.MARGIN):
            own = (s for s in strips[area.sheet, area.column] if area.row <= s.row <= area.last_row)
            taken.codes[key] = sorted({written[strip.style].code for strip in own})
    _take_inputs(taken, [block for block in layout.purposes if block.role is Role.INPUT])
    return taken


def _take_inputs(taken: Snapshot, blocks: Sequence[Block]) -> None:
    tables = defaultdict(list)
    for block in blocks:
        tables[block.area.sheet, block.area.row].append(block)
    for columns in tables.values():
        rows = min(len(block.values) for block in columns)  # spare rows have units
        for block in columns:
            values = block.values[:rows]
            if rows <= LISTED_ROWS:
                taken.inputs[str(block.area)] = [
                    float(f"{v:.15g}") if isinstance(v, float) else v for v in values
                ]
            else:
                prints = [record.describe(values[part]) for part in stretches(rows)]
                taken.long_inputs[str(block.area)] = rows, prints


def _words(sheet: Sheet, layout: Layout) -> Iterator[Words]:
    units = {block.heading: block.unit for block in sheet.blocks}
    beside = {(b.area.row, 3): b.unit for b in sheet.blocks if not (b.down or b.across)}
    for text in (text for text in sheet.texts if text.text):
        at = text.area.row, text.area.column
        if text.style in _LABELS:
            yield Words(*at, "label", text.text, units.get(text.text, ""))
        else:
            yield Words(*at, "unit" if beside.get(at) == text.text else "prose", text.text)
    listing = layout.names[record.RECORD_NAME]
    for block in sheet.blocks:
        purpose = layout.purposes.get(block)
        if record.is_prose(block.label, purpose) if purpose else not block.area.overlaps(listing):
            for at, value in zip(block.area.positions(), block.values, strict=False):
                if value and isinstance(value, str):
                    yield Words(*at, "prose", value)
