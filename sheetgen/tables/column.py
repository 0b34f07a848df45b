"""What can be told of a column that was not read, from its header and its cells."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sheetgen.study import yes_no
from sheetgen.tables import cells, dimensions, words
from sheetgen.tables.cells import Habits
from sheetgen.tables.grid import Percentage
from sheetgen.tables.table import Table

_MOST_KINDS = 5_000  # of a column's different cells that are looked at
_LABEL_WORDS = 4  # a longer cell is prose


@dataclass
class Column:
    table: Table
    place: int
    cells: list[Any]  # those that are filled
    rows: int
    habits: Habits

    @cached_property
    def header(self) -> str:
        return str(self.table.header[self.place])

    @cached_property
    def kinds(self) -> list[Any]:
        return list(dict.fromkeys(self.cells))[:_MOST_KINDS]

    @cached_property
    def labels(self) -> list[str]:
        """The kinds that are not plain numbers."""
        return [c for c in self.kinds if isinstance(c, str) and not cells.SIMPLE.fullmatch(c)]

    @cached_property
    def figures(self) -> dict[Any, tuple[float, str]]:
        """Each cell's number and the text after it, if most cells are numbers."""
        found = {}
        for cell in self.kinds:
            if isinstance(cell, str) and cell.isdecimal():  # the common case, quickly
                found[cell] = float(cell), ""
                continue
            with suppress(ValueError):
                number, rest = cells.number(cell, self.habits.mark)
                if not rest or dimensions.of_unit(rest) or rest in ("m", "M", "W"):
                    found[cell] = number, "%" if isinstance(cell, Percentage) else rest
        return found if 2 * len(found) >= len(self.kinds) else {}

    @cached_property
    def numbers(self) -> list[float]:
        return [number for number, _ in self.figures.values()]

    @cached_property
    def dimension(self) -> dimensions.Dimension | None:
        units = [rest for _, rest in self.figures.values() if rest]
        units = ["month" if unit in "mMW" else unit for unit in units[:1]]
        return dimensions.of_unit(next(iter(units), self.table.unit(self.place)))

    @cached_property
    def is_harmless(self) -> bool:
        """By its header. What it holds may yet say otherwise."""
        return self.dimension == "cost" or self.headed("remarks", "money", "harmless")

    @property
    def is_mixed_answers(self) -> bool:
        answers = {yes_no.plainly(cell) for cell in self.kinds[:20]}
        ticked = answers == {True} and len(self.cells) < self.rows and not self.figures
        return (answers == {True, False} or ticked) and not self.dimension

    @property
    def is_category(self) -> bool:
        """A few labels or small whole numbers, some of which come again."""
        whole = all(number % 1 == 0 for number in self.numbers) and not self.dimension
        return 1 < len(self.kinds) < len(self.cells) and (whole or not self.figures)

    def headed(self, *kinds: str) -> bool:
        names = (self.header, words.english(self.header))
        return any(words.has(f"header.{kind}", name) for kind in kinds for name in names)

    def holding(self, kind: str) -> list[str]:
        """The cells with a word of a list. In prose, only its opening word counts."""
        pattern, prose = words.pattern(f"cells.{kind}"), self.headed("remarks")
        found = []
        for cell in self.labels:
            said = words.spaced(cell)
            if (pattern.match if prose or len(said.split()) > _LABEL_WORDS else pattern.search)(
                said
            ):
                found.append(cell)
        return found

    def lacks(self, name: str) -> bool:
        """Whether the rows could have this column, and do not."""
        return name in self.table.keys.keys() - self.table.columns.keys()

    def use(self, name: str) -> str:
        if not self.lacks(name):
            return self.pick()
        if not self.header:
            return f"Head it '{name}'"
        return f'Use it with columns = {{ {name} = "{self.header}" }}'

    def pick(self) -> str:
        return f'Pick rows with where = {{ "{self.header}" = [...] }}'


def some(found: list[Any]) -> str:
    """A few cells, for a message."""
    return ", ".join(f"'{str(cell)[:30]}'" for cell in found[:3]) + ", ..." * (len(found) > 3)
