"""Cuts a layout's blocks into strips, which are cells down one column with one formula."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from sheetgen.sheet.address import Area, Value
from sheetgen.sheet.block import Block, Role
from sheetgen.sheet.layout import Layout
from sheetgen.sheet.resolve import Piece
from sheetgen.xlsx.pattern import Pattern
from sheetgen.xlsx.rows import Strip


def given_values(block: Block) -> Sequence[Value]:
    """An input's or constant's cells, with its spare rows."""
    spare = block.area.size - len(block.values)
    return [*block.values, *[None] * spare] if spare else block.values


def pieces_by_block(layout: Layout) -> dict[Block, list[Piece]]:
    found = defaultdict(list)
    for piece in layout.pieces:
        found[piece.block].append(piece)
    return found


def strips_of(block: Block, values: Sequence[Value], pieces: list[Piece]) -> Iterator[Strip]:
    parts: list[tuple[Area, Pattern | None]] = [
        (piece.area, Pattern(piece.formula, piece.area.row, piece.area.column)) for piece in pieces
    ]
    if block.role is not Role.FORMULA or not (block.formula or block.first):
        parts = [(block.area, None)]
    for area, pattern in parts:
        for column in range(area.column, area.last_column + 1):
            start = (column - block.area.column) * block.rows + area.row - block.area.row
            cells = (
                values
                if area == block.area and not block.across
                else values[start : start + area.rows]
            )
            yield Strip(area.row, column, cells, pattern)
