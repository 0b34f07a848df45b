"""Column widths and row heights at which nothing is cut off."""

import math
import textwrap
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence

from sheetgen.sheet.address import Area, Value
from sheetgen.sheet.block import Block, Role, Show, Style
from sheetgen.sheet.checks import FAULT_NAME
from sheetgen.sheet.sheet import PROSE_STYLES, Sheet, Tab
from sheetgen.xlsx import formats
from sheetgen.xlsx.theme import SIZE, Look

PAGE_WIDTH = 100  # characters: prose and charts are this wide
WIDEST_TEXT = 56
NARROWEST = 8
DRAWING_COLUMN = 2.6
LINE_POINTS, GAP_POINTS = 15, 5
DEFINITION_LINES, WIDEST_DEFINITION = 4.5, 32  # over a column of inputs
FAULT_LINES = 2
UNIT_WIDTH = 16  # of a unit that the client names, which may be a product of two
# Lines kept free for words that appear only after an edit. On a form, all the words are new.
_LEAST_LINES = {Style.ANSWER: 3, Style.STATUS: 3, Style.WARNING: 3, Style.PROSE: 2}
_LEAST_LINES_ON_A_FORM = {Style.ANSWER: 4, Style.STATUS: 4, Style.WARNING: 4, Style.PROSE: 2}


def is_prose(block: Block) -> bool:
    return block.style in (*PROSE_STYLES, Style.PROSE)


def length(text: str) -> float:
    """About how many digit widths a text takes."""
    if text.isascii():
        return len(text) + 0.25 * sum(map(str.isupper, text))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1.1 for c in text)


class Fit:
    def __init__(
        self, sheet: Sheet, values: Mapping[Block, Sequence[Value]], blank: bool = False
    ) -> None:
        self.least_lines = _LEAST_LINES_ON_A_FORM if blank else _LEAST_LINES
        self.widths: dict[int, float] = defaultdict(lambda: NARROWEST)
        self.heights: dict[int, float] = {}
        self.headroom: dict[int, float] = {}  # points kept free above a row's text
        self.formats = {block: formats.of_block(block, values[block]) for block in sheet.filled}
        if sheet.drawings:
            self.edge = max(drawing.columns for drawing in sheet.drawings)
            self.widths.update(dict.fromkeys(range(1, self.edge + 1), DRAWING_COLUMN))
            return
        needs = {b: _needed(b, values[b], f) for b, f in self.formats.items() if not is_prose(b)}
        # On an audit's sheets, a lone column of sentences may take most of the page.
        lone = sheet.tab is Tab.AUDIT and sum(need > WIDEST_TEXT for need in needs.values()) == 1
        for block, need in needs.items():
            self._widen(block.area, min(need, PAGE_WIDTH - 12 if lone else WIDEST_TEXT))
        for text in sheet.texts:
            if text.style is Style.HEADER:
                longest = max(map(length, text.text.split()), default=0)
                self._widen(
                    text.area, (max(longest, length(text.text) / 2.4) + 4) / text.area.columns
                )
            elif text.style is Style.DEFINITION:
                longest = max(map(length, text.text.split()), default=0)
                width = max(longest + 2, length(text.text) / DEFINITION_LINES + 4)
                self._share_out(text.area, min(width, WIDEST_DEFINITION))
            elif text.style in (Style.NEEDED, Style.OPTIONAL, Style.EXAMPLE):
                self._share_out(text.area, min(length(text.text) + 3, WIDEST_DEFINITION))
            elif text.style is Style.GAP:
                self.heights[text.area.row] = GAP_POINTS
            elif not text.wide and (text.area.column == 1 or text.style is not Style.ROW_LABEL):
                self._widen(text.area, min(length(text.text) + 3, WIDEST_TEXT))
        for block in (block for block in sheet.blocks if block.name == FAULT_NAME):
            self._make_room_for_faults(block)
        self.edge = self._right_edge(sheet)

    def _make_room_for_faults(self, faults: Block) -> None:
        """Their words appear only when a check fails, and a row does not grow to fit them then."""
        for row, formula in enumerate(faults.first, faults.area.row):
            if formula != '""':
                self.heights[row] = FAULT_LINES * LINE_POINTS + 4

    def _widen(self, area: Area, width: float) -> None:
        for column in range(area.column, area.last_column + 1):
            self.widths[column] = max(self.widths[column], math.ceil(width))

    def _share_out(self, area: Area, width: float) -> None:
        """Widens some columns until together they are as wide as this."""
        lacking = width - self.span(area.column, area.last_column)
        if lacking > 0:
            self.widths[area.column] += math.ceil(lacking)

    def _right_edge(self, sheet: Sheet) -> int:
        """The column where prose and charts end. One is added if the tables are too narrow."""
        last = max(self.widths, default=0)
        starts = [text.area.column for text in sheet.texts if text.wide]
        start = max(starts, default=1)
        wanted = max(PAGE_WIDTH, self.span(1, start - 1) + (44 if sheet.described else 22))
        if last >= start and wanted <= self.span(1, last) <= 1.5 * wanted:
            return last
        for column in range(start, last + 1):
            if self.span(1, column) >= wanted:
                return column
        edge = max(last + 1, start)
        self.widths[edge] = max(2, wanted - self.span(1, edge - 1))
        return edge

    def span(self, first: int, last: int) -> float:
        return sum(self.widths[column] for column in range(first, last + 1))

    def to_edge(self, area: Area) -> Area:
        return Area(area.sheet, area.row, area.column, 1, max(1, self.edge - area.column + 1))

    def make_room(self, area: Area, text: str, look: Look, least: int = 1) -> None:
        """Raises a row until the text fits when wrapped."""
        room = (self.span(area.column, area.last_column) - 2) * SIZE / look.size
        room *= (1.04 if look.bold else 1.1) * len(text) / max(1, length(text))
        lines = sum(_wrapped_lines(line, max(1, int(room))) for line in text.split("\n"))
        lines = max(lines, least)
        if lines > 1 or look.size > SIZE:
            points = lines * LINE_POINTS * look.size / SIZE + 4 + self.headroom.get(area.row, 0)
            points = min(409, round(points))
            self.heights[area.row] = max(self.heights.get(area.row, 0), points)


def _wrapped_lines(text: str, room: int) -> int:
    if len(text.expandtabs()) <= room:  # as most do, and wrapping is slow
        return 1
    return len(textwrap.wrap(text, room)) or 1


def _needed(block: Block, values: Sequence[Value], chosen: list[formats.Format]) -> float:
    choices = block.among.values if block.among else ()
    least = max([block.width, *(length(str(choice)) for choice in choices)])
    if block.show is Show.TEXT:
        longest = max((length(str(value or "")) for value in values[:30_000]), default=0)
        if block.style in (Style.LABEL, Style.NOTE):  # words that show only after an edit
            longest = max(longest, *map(length, block.formula.split('"')[1::2]))
        if block.style is Style.NOTE and not block.down:  # a unit beside a figure
            least = max(least, UNIT_WIDTH)
        if block.role is Role.INPUT:
            least = max(least, 14)
        if not (block.down or block.role is Role.INPUT or block.style is Style.LABEL):
            longest = min(longest, 24)  # a single text wraps, and leaves its column to the figures
        return max(longest, least) + 3
    # A formula's value may grow after an edit.
    return max(least, *(one.width for one in chosen)) + 3
