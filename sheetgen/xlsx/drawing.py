"""Gives a drawing its merged cells, borders and sizes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet

from sheetgen.sheet.address import Area, Value
from sheetgen.sheet.block import Block
from sheetgen.sheet.drawing import Band, Box, Drawing
from sheetgen.sheet.resolve import Piece
from sheetgen.xlsx import formats
from sheetgen.xlsx.fit import Fit
from sheetgen.xlsx.pattern import Pattern
from sheetgen.xlsx.rows import Strip
from sheetgen.xlsx.theme import Styles, Theme

_POINTS = {
    Band.DROP: 8,
    Band.NAME: 30,
    Band.FIGURE: 15,
    Band.STEM: 6,
    Band.SYMBOL: 18,
    Band.FORK: 8,
}
_FRAMES = {Band.NAME: {"top"}, Band.FIGURE: {"bottom"}, Band.SYMBOL: {"top", "bottom"}}
Edges = dict[tuple[int, int], set[str]]


def strips(
    drawing: Drawing,
    page: Worksheet,
    fit: Fit,
    pieces: Mapping[Block, list[Piece]],
    values: Mapping[Block, Sequence[Value]],
    styles: Styles,
    theme: Theme,
) -> Iterator[Strip]:
    edges, boxes = _edges(drawing.top), list(drawing.top.walk())
    figures = [values[box.figure][0] for box in boxes if isinstance(box.figure, Block)]
    for box in boxes:
        for band, points in _POINTS.items():
            fit.heights.setdefault(box.row + band, points)
        for band, content, area in box.cells(page.title):
            look, code, formula = theme.drawn(band, isinstance(content, Block)), "General", None
            value = values[content][0] if isinstance(content, Block) else content
            if isinstance(content, Block):
                code = formats.choose(
                    content.show, None, figures if band is Band.FIGURE else []
                ).code
                for piece in pieces[content]:
                    formula = Pattern(piece.formula, area.row, area.column)
            page.merged_cells.ranges.add(CellRange(area.ref))
            if band is Band.NAME:
                fit.make_room(area, str(value), look)
            for row, column in area.positions():
                edged = replace(look, edges=frozenset(edges.pop((row, column), ())))
                style = styles.number(edged, "center", band is Band.NAME, code)
                yield Strip(row, column, [value], formula, style)
                value = formula = None
    for (row, column), sides in edges.items():
        line = replace(theme.drawn(Band.STEM, False), edges=frozenset(sides))
        yield Strip(row, column, [None], style=styles.number(line, "center", False))


def _edges(top: Box) -> Edges:
    edges: Edges = defaultdict(set)

    def add(area: Area, sides: set[str]) -> None:
        for position in area.positions():
            edges[position] |= sides

    for box in top.walk():
        for band, content, area in box.cells(""):
            if band is not Band.SYMBOL or isinstance(content, Block):
                add(area, _FRAMES[band] | {"left", "right"})
        lines = []
        if box.symbol:
            lines.append(Band.STEM)
        if box is not top:
            lines.append(Band.DROP)
        if box.branches:
            lines.append(Band.FORK)
        for band in lines:
            add(Area("", box.row + band, box.middle), {"left"})
        if len(box.branches) > 1:
            left, right = box.branches[0].middle, box.branches[-1].middle
            add(Area("", box.row + Band.FORK, left, 1, right - left), {"bottom"})
    return edges
