"""Turns the declared formulas of placed blocks into A1 text, once for each range."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby

from sheetgen.sheet.address import Area, letters, sheet_prefix
from sheetgen.sheet.block import CLOSE, OPEN, Block

# Each view picks rows and columns of the block that it is applied to.
VIEWS = {
    "": ("this", "this"),
    "all": ("all", "all"),
    "above": ("previous", "this"),
    "left": ("this", "previous"),
    "first": ("first", "this"),
    "last": ("last", "this"),
    "row": ("this", "all"),
    "column": ("all", "this"),
    "left_column": ("all", "previous"),
    "rightmost": ("this", "last"),
    "before": ("before", "this"),  # from the first row to the one above
    "at": ("at", "this"),  # at3: the row with that index, from 0
    "column_at": ("this", "at"),
    "head": ("head", "this"),  # head3: the first three rows
    "back": ("back", "this"),  # back3: three rows that end with this one
    "ahead": ("ahead", "this"),  # ahead3: three rows that start with the next one
}
LONG = 64  # rows, from which a column stores its formula once
_PLACEHOLDER = re.compile(f"{OPEN}(\\d+):([a-z_]*)(\\d*){CLOSE}")

_End = tuple[int, bool]  # an offset into a block, and whether it moves as the formula is filled


@dataclass(frozen=True)
class Piece:
    """A range that is filled with one formula, given as it stands in the first cell."""

    block: Block
    area: Area
    formula: str
    label: str


def pieces(block: Block, blocks: Mapping[int, Block]) -> Iterator[Piece]:
    def piece(template: str, row: int, rows: int, column: int, columns: int, label: str) -> Piece:
        if not template:
            raise ValueError(f"'{block.label}' has no formula")
        here = block.area
        area = Area(here.sheet, here.row + row, here.column + column, rows, columns)

        def address(found: re.Match[str]) -> str:
            target = blocks[int(found[1])] if found[1] != "0" else block
            return _address(block, area, target, found[2], int(found[3] or 0))

        return Piece(block, area, "=" + _PLACEHOLDER.sub(address, template), label)

    for template, run in groupby(enumerate(block.first[: block.rows]), lambda item: item[1]):
        i, *others = (i for i, _ in run)
        label = f"{block.label}: {block.labels[i]}" if block.labels and not others else block.label
        yield piece(template, i, 1 + len(others), 0, block.columns, label)
    top = max(len(block.first), block.skip)
    rows, left = block.rows - top, int(bool(block.leftmost))
    if rows > 0 and left:
        yield piece(block.leftmost, top, rows, 0, 1, block.label)
    if rows > 0 and block.columns > left:
        yield piece(block.formula, top, rows, left, block.columns - left, block.label)


def _ends(pick: str, here: int, length: int, count: int) -> tuple[_End, _End]:
    match pick:
        case "all":
            return (0, False), (length - 1, False)
        case "head":
            return (0, False), (count - 1, False)
        case "before":
            return (0, False), (here - 1, True)
        case "back":
            return (here - count + 1, True), (here, True)
        case "ahead":
            return (here + 1, True), (here + count, True)
        case "first" | "last" | "at":
            fixed = {"first": 0, "last": length - 1, "at": count}[pick], False
            return fixed, fixed
    moving = here + {"this": 0, "previous": -1}[pick], True
    return moving, moving


def _address(owner: Block, filled: Area, target: Block, view: str, count: int) -> str:
    if target.name and (view == "all" or not (target.down or target.across)):
        return target.name
    down, across = VIEWS[view]
    rows = _ends(down if target.down else "first", filled.row - owner.area.row, target.rows, count)
    here = filled.column - owner.area.column
    columns = _ends(across if target.across else "first", here, target.columns, count)
    if (
        0 <= rows[0][0] < target.skip
    ):  # an audit can follow only cells that the Equations sheet lists
        raise ValueError(f"'{owner.label}' reads the empty start of '{target.label}'")
    for ends, fills, extent, length in (
        (rows, owner.down, filled.rows, target.rows),
        (columns, owner.across, filled.columns, target.columns),
    ):
        for offset, moves in ends:
            if (moves and not fills) or offset < 0 or offset + moves * (extent - 1) >= length:
                raise ValueError(f"'{owner.label}' reaches outside '{target.label}' ({view})")

    # A column is locked only where that matters, which is how the papers write theirs.
    free_column = not owner.across and (rows[0][1] or rows[1][1])
    corners = [
        ("" if column_moves or free_column else "$")
        + letters(target.area.column + column)
        + ("" if row_moves else "$")
        + str(target.area.row + row)
        for (row, row_moves), (column, column_moves) in zip(rows, columns, strict=True)
    ]
    prefix = "" if target.area.sheet == filled.sheet else sheet_prefix(target.area.sheet)
    single = corners[0] == corners[1] and "all" not in (down, across)
    return prefix + (corners[0] if single else ":".join(corners))
