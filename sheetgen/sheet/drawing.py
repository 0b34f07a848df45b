"""A tree drawn from the top down in cells: boxes with live words, and the lines between them.

The sheet is a grid of narrow columns, so that a line can be a cell's border.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from sheetgen.sheet.address import Area
from sheetgen.sheet.block import Block

BOX, PITCH = 6, 7  # columns: of a box, and from one box to the next


class Band(IntEnum):
    """The rows of one level of the tree."""

    DROP = 0  # from the line above, down to the box
    NAME = 1
    FIGURE = 2
    STEM = 3
    SYMBOL = 4
    FORK = 5  # down to the line that joins the branches


@dataclass(eq=False)
class Box:
    name: Block | str
    figure: Block | str
    symbol: Block | str  # hangs under the box, and is framed if it is a block
    branches: Sequence["Box"] = ()
    row: int = field(default=0, init=False)  # of its level's first band
    middle: int = field(default=0, init=False)  # the column to the right of its centre line

    def walk(self) -> Iterator["Box"]:
        yield self
        for branch in self.branches:
            yield from branch.walk()

    @property
    def ends(self) -> list["Box"]:
        return [box for box in self.walk() if not box.branches]

    @property
    def last_row(self) -> int:
        return max(box.row for box in self.ends) + Band.SYMBOL

    def cells(self, sheet: str) -> Iterator[tuple[Band, Block | str, Area]]:
        for band, content, width in (
            (Band.NAME, self.name, BOX),
            (Band.FIGURE, self.figure, BOX),
            (Band.SYMBOL, self.symbol, BOX - 2),
        ):
            yield band, content, Area(sheet, self.row + band, self.middle - width // 2, 1, width)


@dataclass(eq=False)
class Drawing:
    top: Box
    columns: int  # that the sheet is ruled into; the tree stands in the middle of them

    @property
    def blocks(self) -> list[Block]:
        parts = (part for box in self.top.walk() for part in (box.name, box.figure, box.symbol))
        return [part for part in parts if isinstance(part, Block)]

    def place(self, sheet: str, row: int) -> int:
        """Gives each box its cells, and returns the last row."""
        ends = self.top.ends
        margin = (self.columns - PITCH * len(ends) + 1) // 2

        def put(box: Box, row: int) -> None:
            for branch in box.branches:
                put(branch, row + len(Band))
            box.row = row
            if box.branches:
                box.middle = (box.branches[0].middle + box.branches[-1].middle) // 2
            else:
                box.middle = 1 + margin + PITCH * ends.index(box) + BOX // 2
            for _, content, area in box.cells(sheet):
                if isinstance(content, Block):
                    content.place(area.cell(0))

        put(self.top, row)
        return self.top.last_row
