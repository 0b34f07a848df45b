"""Streams the rows into a package that openpyxl saved without them."""

import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import IO

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS

from sheetgen.xlsx import rows
from sheetgen.xlsx.rows import SheetCells, Strings

_EPOCH = (2000, 1, 1, 0, 0, 0)  # no clock reaches the file, so the same study gives the same bytes
_FONT_ORDER = ("b", "i", "u", "sz", "color", "name", "family", "scheme")
_STRINGS = "xl/sharedStrings.xml"
_STRINGS_ENTRIES = {
    "[Content_Types].xml": f'<Override PartName="/{_STRINGS}" ContentType="{SHARED_STRINGS}"/>',
    "xl/_rels/workbook.xml.rels": (
        f'<Relationship Id="rIdStrings" Type="{REL_NS}/sharedStrings" Target="sharedStrings.xml"/>'
    ),
}


def skeleton(sheets: Sequence[str], names: Mapping[str, str]) -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    for sheet in sheets:
        book.create_sheet(sheet)
    for name, target in names.items():
        book.defined_names[name] = DefinedName(name, attr_text=target)
    book.properties.created = book.properties.modified = datetime(*_EPOCH)
    return book


def write(
    package: zipfile.ZipFile, book: Workbook, sheets: Sequence[SheetCells], level: int
) -> None:
    def part(name: str) -> IO[bytes]:
        info = zipfile.ZipInfo(name, _EPOCH)
        info.compress_type = zipfile.ZIP_DEFLATED
        info._compresslevel = level  # type: ignore[attr-defined]  # public only from 3.13
        return package.open(info, "w")

    empty = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(empty, "w")).save()
    by_part = {f"xl/worksheets/sheet{i}.xml": sheet for i, sheet in enumerate(sheets, 1)}
    strings: Strings = {}
    with zipfile.ZipFile(empty) as parts:
        for name in (name for name in parts.namelist() if name != _STRINGS):
            content = parts.read(name)
            with part(name) as file:
                if name in by_part:
                    _write_sheet(file, content.decode(), by_part[name], strings)
                elif name.startswith("xl/media/"):
                    file.write(content)
                else:
                    file.write(_mended(name, content.decode()).encode())
    with part(_STRINGS) as file:
        file.write(rows.shared_strings(strings).encode())


def _mended(name: str, xml: str) -> str:
    if name == "xl/styles.xml":
        return _fonts_in_schema_order(xml)
    if name in _STRINGS_ENTRIES and "sharedStrings" not in xml:
        head, end, tail = xml.rpartition("</")
        return head + _STRINGS_ENTRIES[name] + end + tail
    return xml


def _fonts_in_schema_order(styles: str) -> str:
    def reorder(font: re.Match[str]) -> str:
        children = re.findall(r"(<(\w+)[^>]*/>)", font[1])
        children.sort(key=lambda child: _FONT_ORDER.index(child[1]))
        return f"<font>{''.join(text for text, _ in children)}</font>"

    return re.sub(r"<font>(.*?)</font>", reorder, styles)


def _write_sheet(part: IO[bytes], xml: str, sheet: SheetCells, strings: Strings) -> None:
    head, tail = re.split(r"<sheetData\s*/>|<sheetData>.*</sheetData>", xml, flags=re.DOTALL)
    head = re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="{sheet.used.ref}"', head)
    part.write(head.encode())
    rows.write(part, sheet, strings)
    part.write(tail.encode())
