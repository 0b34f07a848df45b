"""Writes the finished workbook, with the values that an engine computed from its bare copy."""

import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import IO

from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from sheetgen.sheet.address import Area, Value
from sheetgen.sheet.block import Block, Role, Show, Style
from sheetgen.sheet.layout import Layout
from sheetgen.sheet.resolve import Piece
from sheetgen.sheet.sheet import Sheet, Tab
from sheetgen.xlsx import charts, digits, drawing, logo, output, page, snapshot, stream
from sheetgen.xlsx.fit import Fit, is_prose, length
from sheetgen.xlsx.rows import SheetCells, Strip
from sheetgen.xlsx.strips import pieces_by_block, strips_of
from sheetgen.xlsx.theme import BLACK, TABS, Look, Styles, Theme, text_on

Values = Mapping[Block, Sequence[Value]]
# A larger workbook is compressed less, to save time. A protected one will be sent, so it is not.
_QUICK_FROM_CELLS = 100_000


def write(layout: Layout, values: Values, file: IO[bytes], example: Values | None = None) -> None:
    """A blank form takes its number formats, widths and axes from the values of its `example`."""
    names = {name: area.absolute for name, area in layout.names.items()}
    book, cover = stream.skeleton([sheet.name for sheet in layout.sheets], names), layout.cover
    book.properties.title = cover.title
    book.properties.creator = cover.author or cover.firm or "sheetgen"
    styles, pieces, theme = Styles(book), pieces_by_block(layout), Theme(cover.colour)
    sheets, typical = [], _typical(values, example or values)
    for sheet in layout.sheets:
        dresser = _Dresser(sheet, book[sheet.name], values, typical, styles, theme, cover.blank)
        if sheet.one_page:
            page.watch_staleness(dresser.page, sheet, layout.staleness)
        if sheet.one_page and cover.logo:
            logo.add(dresser.page, cover.logo, dresser.fit)
        if cover.blank and sheet.tab is not Tab.INPUT and any(b.formulas for b in sheet.blocks):
            page.wait_calmly(dresser.page, sheet, dresser.fit)
        if cover.protect is True or (cover.protect and sheet.tab is not Tab.INPUT):
            page.protect(dresser.page, sheet)
        sheets.append(dresser.dress(pieces))
    snapshot.add(layout, book, sheets, styles)
    with zipfile.ZipFile(file, "w") as package:
        cells = sum(piece.area.size for piece in layout.pieces)
        stream.write(
            package,
            book,
            sheets,
            level=6 if layout.cover.protect or cells < _QUICK_FROM_CELLS else 2,
        )
        output.stamp(package)


def _typical(values: Values, example: Values) -> Values:
    """An input that is empty shows a figure as it is typed, whatever the example's looked like."""
    typed = (b for b in values if b.role is Role.INPUT and b.show is Show.PLAIN)
    return {**example, **{block: values[block] for block in typed}}


def _alignment(block: Block) -> str:
    if block.show is Show.FLAG and block.style is Style.FIGURE:  # in line with the figures above it
        return "right"
    return {Show.TEXT: "left", Show.FLAG: "center"}.get(block.show, "right")


def _header_alignment(block: Block) -> str:
    """The middle of a wide grid is off the screen."""
    return "left" if block.columns > 8 else "center" if block.columns > 1 else _alignment(block)


class _Dresser:
    """Gives one sheet its styles, sizes, guards and charts."""

    def __init__(
        self,
        sheet: Sheet,
        page: Worksheet,
        values: Values,
        typical: Values,
        styles: Styles,
        theme: Theme,
        blank: bool,
    ) -> None:
        self.sheet, self.page, self.values, self.styles = sheet, page, values, styles
        self.typical, self.fit, self.theme = typical, Fit(sheet, typical, blank), theme

    def dress(self, pieces: dict[Block, list[Piece]]) -> SheetCells:
        strips = list(self._texts())
        digits.keep_readable(self.page, self.fit, ruled=self.sheet.one_page)
        for one in self.sheet.drawings:
            dress = self.values, self.styles, self.theme
            strips += drawing.strips(one, self.page, self.fit, pieces, *dress)
        for block in [] if self.sheet.drawings else self.sheet.filled:
            page.guard(self.page, block)
            strips += self._block(block, pieces[block])
        for top, chart in self.sheet.charts:
            place = top, self.fit.edge
            self.page.add_chart(charts.draw(chart, self.values, self.typical, *place, self.theme))
        page.set_up(self.page, self.sheet, self.fit)
        return SheetCells(strips, self.fit.heights)

    def _merge(self, area: Area) -> None:
        if area.size > 1:
            self.page.merged_cells.ranges.add(CellRange(area.ref))

    def _link(self, cell: Area, target: str) -> None:
        self.page[cell.ref].hyperlink = Hyperlink(cell.ref, location=target)

    def _texts(self) -> Iterator[Strip]:
        under = {
            (table.header_row, block.area.column): _header_alignment(block)
            for table in self.sheet.tables
            for block in table.columns
        }
        for text in self.sheet.texts:
            area, look = (
                self.fit.to_edge(text.area) if text.wide else text.area,
                self.theme.look(text.style),
            )
            # A row's label may run on into the empty cells on its left.
            runs_left = text.style is Style.ROW_LABEL
            align = "right" if runs_left else under.get((area.row, area.column), "left")
            self._merge(area)
            if text.link:
                self._link(text.area, text.link)
            if not runs_left:
                self.fit.make_room(area, text.text, look)
            style = self.styles.number(look, align, wrap=not runs_left)
            yield Strip(area.row, area.column, [text.text], style=style)

    def _block(self, block: Block, pieces: list[Piece]) -> Iterator[Strip]:
        values, look = self.values[block], self.theme.look(block.style, block.role)
        wrap = block.show is Show.TEXT
        if wrap and block.role is Role.CONSTANT and not block.links:
            look = replace(look, italic=False, colour=BLACK)  # labels, to be read with ease
        if self.sheet.one_page and look.ruled:  # whose rows may be empty
            look = replace(look, ruled=False)
            page.rule_if_filled(self.page, block.area, self.fit.edge)
        if wrap:
            self._make_room(block, look)
        for i, target in enumerate(block.links):
            self._link(block.area.cell(i), target)
        chosen = self.fit.formats[block]
        code = chosen[0].code
        if wrap and block.role is Role.INPUT:
            code = "@"  # so that a name such as =1+1 or 1-2 stays text when it is retyped
        for strip in strips_of(block, values, pieces):
            if not (block.labels or block.style is Style.TAB):
                strip.style = self.styles.number(look, _alignment(block), wrap, code)
                yield strip
                continue
            for row, value in enumerate(strip.values, strip.row):  # each a different thing
                if block.style is Style.TAB:
                    fill = TABS[Tab(str(value))]
                    look = Look(text_on(fill), fill)
                else:
                    area = block.area
                    code = chosen[(strip.column - area.column) * area.rows + row - area.row].code
                style = self.styles.number(look, _alignment(block), wrap, code)
                yield Strip(row, strip.column, [value], strip.formula, style)

    def _make_room(self, block: Block, look: Look) -> None:
        room = self.fit.widths[block.area.column] - 3
        for i, value in enumerate(self.typical[block]):
            if is_prose(block):
                area = self.fit.to_edge(block.area.cell(i))
                self._merge(area)
                least = self.fit.least_lines.get(block.style, 1)
                self.fit.make_room(area, str(value or ""), look, least)
            elif isinstance(value, str) and (length(value) > room or "\n" in value):
                self.fit.make_room(block.area.cell(i), value, look)
