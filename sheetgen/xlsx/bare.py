"""A workbook of cells and names alone, for an engine to calculate.

It is written without openpyxl, which a build imports while the engine is at work.
"""

import html
import io
import zipfile
from collections.abc import Mapping

from sheetgen.sheet.layout import Layout
from sheetgen.sheet.sheet import Tab
from sheetgen.xlsx import rows
from sheetgen.xlsx.rows import NAMESPACE, SheetCells, Strings, Strip
from sheetgen.xlsx.strips import given_values, pieces_by_block, strips_of

_COMPRESSED_FROM_CELLS = 1_000_000  # where the memory saved is worth the time
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def of_layout(layout: Layout) -> bytes:
    pieces, sheets = pieces_by_block(layout), {}
    for sheet in layout.sheets:
        if blocks := [b for b in sheet.filled if b in layout.purposes]:
            strips = [s for b in blocks for s in strips_of(b, given_values(b), pieces[b])]
            if sheet.tab is Tab.INPUT:  # whose headers and labels are read by the checks
                strips += [Strip(t.area.row, t.area.column, [t.text]) for t in sheet.texts]
            sheets[sheet.name] = SheetCells(strips)
    names = {name: b.area.absolute for b, own in layout.block_names.items() for name in own}
    return of_cells(sheets, names)


def of_cells(sheets: Mapping[str, SheetCells], names: Mapping[str, str]) -> bytes:
    cells = sum(len(strip.values) for sheet in sheets.values() for strip in sheet.strips)
    compression = zipfile.ZIP_STORED if cells < _COMPRESSED_FROM_CELLS else zipfile.ZIP_DEFLATED
    file = io.BytesIO()
    strings: Strings = {}
    # By each part's path from xl/. The sheets come first, so that sheet n is the relationship rIdn.
    part_types = {}
    with zipfile.ZipFile(file, "w", compression, compresslevel=1) as package:
        for number, sheet in enumerate(sheets.values(), 1):
            path = f"worksheets/sheet{number}.xml"
            part_types[path] = "worksheet"
            with package.open(f"xl/{path}", "w") as part:
                part.write(f'<worksheet xmlns="{NAMESPACE}">'.encode())
                part.write(f'<dimension ref="{sheet.used.ref}"/>'.encode())
                rows.write(part, sheet, strings)
                part.write(b"</worksheet>")
        part_types["sharedStrings.xml"] = "sharedStrings"
        package.writestr("xl/sharedStrings.xml", rows.shared_strings(strings))
        package.writestr("xl/workbook.xml", _workbook(list(sheets), names))
        package.writestr("xl/_rels/workbook.xml.rels", _relationships(part_types))
        package.writestr("_rels/.rels", _relationships({"xl/workbook.xml": "officeDocument"}))
        package.writestr("[Content_Types].xml", _content_types(part_types))
    return file.getvalue()


def _workbook(sheets: list[str], names: Mapping[str, str]) -> str:
    listed = "".join(
        f'<sheet name="{html.escape(sheet)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, sheet in enumerate(sheets, 1)
    )
    defined = "".join(
        f'<definedName name="{html.escape(name)}">{html.escape(target, quote=False)}</definedName>'
        for name, target in names.items()
    )
    return (
        f'<workbook xmlns="{NAMESPACE}" xmlns:r="{_RELATIONS}"><sheets>{listed}</sheets>'
        f'<definedNames>{defined}</definedNames><calcPr fullCalcOnLoad="1"/></workbook>'
    )


def _relationships(part_types: Mapping[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{part_type}" Target="{path}"/>'
        for number, (path, part_type) in enumerate(part_types.items(), 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{links}</Relationships>'


def _content_types(part_types: Mapping[str, str]) -> str:
    parts = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_CONTENT}.{part_type}+xml"/>'
        for path, part_type in {**part_types, "workbook.xml": "sheet.main"}.items()
    )
    return (
        f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels"'
        f' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{parts}</Types>'
    )
