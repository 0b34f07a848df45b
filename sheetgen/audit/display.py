"""What a reader sees round the figures: their labels, and whether they are shown at all."""

from collections.abc import Iterator

from sheetgen.audit.findings import Finding, shown
from sheetgen.audit.workbook import Range, Workbook
from sheetgen.sheet import record
from sheetgen.sheet.address import Area
from sheetgen.sheet.block import Role


def inspect(book: Workbook) -> Iterator[Finding | str]:
    """A label may be reworded, which is a note. One that belongs to another figure is a finding."""
    present = [
        one for one in book.ranges if one.intact and one.role not in (Role.MARGIN, Role.FRAME)
    ]
    labels = {(one.area.sheet, label) for one in present for label in (one.title, one.entry.label)}
    for one in present:
        if not (cell := _label_cell(book, one)) or book.covering(cell):
            continue
        text = book.package.values(cell)[0]
        if isinstance(text, str) and _says(text, one):
            continue
        moved = (one.area.row, one.area.column) != (one.built.row, one.built.column)
        if (cell.sheet, text) in labels or (
            moved and one.entry.shape == record.SINGLE and text is None
        ):
            yield Finding.at(
                "label", cell, f"The label of {one.area}", shown(one.title), shown(text)
            )
        elif text is not None:
            yield f"{cell} now reads {shown(text)}. It was built as {shown(one.title)}."

    for sheet in dict.fromkeys(one.area.sheet for one in present):
        if sheet in book.package.hidden:
            yield (
                f"The sheet '{sheet}' is hidden. It is the one that was checked, whatever another"
                " may show."
            )
        elif rows := book.package.sheet(sheet).hidden_rows:
            yield (
                f"Rows are hidden on '{sheet}', from row {rows[0]}. They were checked, and still"
                " count."
            )
    if book.package.rounds_as_shown:
        yield Finding(
            "setting",
            "The workbook",
            "",
            "Precision as displayed",
            "off",
            "on, which rounds every step in Excel",
        )


def _says(text: str, one: Range) -> bool:
    """A row that has a label of its own is listed as "header: row (unit)"."""
    header = one.entry.label.partition(": ")[0]
    return text in (one.title, one.entry.label, header) or text.startswith(f"{header} (")


def _label_cell(book: Workbook, one: Range) -> Area | None:
    area = one.area
    if one.entry.shape == record.SINGLE:
        return (
            Area(area.sheet, area.row, area.column - 1)
            if one.built.column == 2 and area.column > 1
            else None
        )
    above = Area(area.sheet, area.row - 1, area.column)
    return (
        above if one.entry.shape == "column" and area.row > 1 and not book.covering(above) else None
    )
