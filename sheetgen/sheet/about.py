"""The sheets that guide a reader: Contents and About."""

from collections.abc import Sequence

from sheetgen.sheet import record
from sheetgen.sheet.address import Area
from sheetgen.sheet.block import Show, Style
from sheetgen.sheet.layout import About, Layout
from sheetgen.sheet.sheet import Sheet
from sheetgen.version import FORMAT_VERSION, __version__

# The defined name of the stored key room.units is sheetgen_key_room__units.
KEY_PREFIX, KEY_DOT = "sheetgen_key_", "__"
_SHORT = 20  # characters that fit in one column
NOTES, READING = "Notes on this study", "How the inputs were read"
HOW_TO_USE = (
    "Type only in the boxed cells. Every result follows at once, with no macros.",
    "Use the empty boxed rows for new entries, and clear cells to remove one. Rows may be sorted,"
    " and inserted or deleted while the table has room.",
    "Read the check line on the Summary after every edit. If it fails, it says what to do.",
    "Method gives the calculation in order, and Equations every distinct formula. To audit an"
    " edited copy, run: sheetgen verify FILE",
)


def write_contents(sheet: Sheet, sheets: Sequence[Sheet]) -> None:
    listed = [one for one in sheets if one is not sheet]
    table = sheet.table(len(listed))
    links = [str(Area(one.name, 1, 1)) for one in listed]
    names = [one.name for one in listed]
    table.declare("Sheet", "", values=names, show=Show.TEXT, style=Style.LINK, links=links)
    table.declare(
        "Tab", "", values=[one.tab.value for one in listed], show=Show.FLAG, style=Style.TAB
    )
    table.declare("What it holds", "", values=[one.about for one in listed], show=Show.TEXT)
    sheet.place()


def write_about(sheet: Sheet, layout: Layout, about: About, seal: str) -> None:
    cover = layout.cover
    for heading, paragraphs in (
        (NOTES, cover.notes.splitlines()),
        ("Method", [about.description]),
        ("Assumptions", about.assumptions),
        ("Source", [about.source]),
        ("Where this differs from the source", about.departures),
        (READING, [*cover.cautions, *cover.preparation]),
        ("How to use it", HOW_TO_USE),
    ):
        if paragraphs:
            sheet.heading(heading)
        for paragraph in filter(None, paragraphs):
            sheet.write(paragraph)
    sheet.heading("Key to the styles")
    sheet.entry("Input", "Boxed, blue on cream. Yours to change.", Style.KEY_INPUT)
    sheet.entry("Formula", "Plain black. Do not type over it.")
    sheet.entry(
        "Constant", "Grey italic: an index, a seeded draw or a setting.", Style.KEY_CONSTANT
    )
    sheet.heading("Version")
    sheet.constant("Written by", f"sheetgen {__version__}", "", show=Show.FLAG)
    facts = [
        sheet.constant("Method", cover.method, "", name=record.METHOD_NAME, show=Show.FLAG),
        sheet.constant("Format", FORMAT_VERSION, "", name=record.FORMAT_NAME, show=Show.FLAG),
        sheet.constant("Seal of Equations", seal, "", name=record.SEAL_NAME, show=Show.FLAG),
    ]
    if cover.keys:
        sheet.heading("Kept for building this workbook again")
    for key, value in cover.keys.items():
        name = KEY_PREFIX + key.replace(".", KEY_DOT)
        style = Style.PROSE if len(str(value)) > _SHORT else Style.BODY
        facts.append(sheet.constant(key, value, "", name=name, show=Show.TEXT, style=style))
    sheet.note(
        "Below are the words, charts and inputs as they were built, for sheetgen verify to compare."
        " Inputs that you type over can still be read from there."
    )
    sheet.place()
    layout.names |= {block.name: block.area for block in facts}
