"""The distribution of a system's capacity, by adding one unit at a time on a grid."""

from collections.abc import Sequence
from typing import NamedTuple

from sheetgen.author import THIS, Block, Book, Show, Table
from sheetgen.author.sheets import REBUILD
from sheetgen.methods.shared.capacity.outage_table import Distribution, Fleet, across, decimals
from sheetgen.methods.shared.capacity.steps import DECIMALS

RECURSION = "Billinton and Allan's recursion"
_MANY_CELLS = 50_000  # of a grid, which is then worth making in two halves
_ADDING = (
    "Of exactly this capacity: the unit is down and the others give it, or the unit runs and they"
    " give the rest. Previous means before this unit was added."
)


class Branches(NamedTuple):
    """How a convolution branches, to give a table for each stretch of a maintenance plan."""

    sources: Sequence[int]  # for each column, the one that it copies, or 0
    added: Sequence[int]  # for each column, the planned unit that it adds, or 0
    whole: int  # the column that holds every unit
    slot: Block  # where each planned unit stands in the fleet
    outside: Block  # a running count of the others


class Half(NamedTuple):
    """Half of the units, by their places in the order of size."""

    places: range
    rank: Block  # each unit's place
    is_first: bool


class Recursion:
    """A grid that adds one unit a column. A row stands for a number of steps."""

    def __init__(
        self,
        table: Table,
        fleet: Fleet,
        branches: Branches | None,
        label: str,
        meaning: str,
        half: Half | None = None,
    ) -> None:
        width = len(branches.sources) if branches else fleet.table.rows
        self._table, self._source = table, None
        self._in_use = None if branches else fleet.in_use
        self._example = branches.whole - 1 if branches else fleet.table.example
        self._routine = bool(half and half.is_first)  # Method shows the second half's steps
        if half:
            width, self._example = len(half.places), -1
        self.grid = grid = table.grid(
            label,
            width,
            "",
            meaning,
            source=RECURSION,
            show=Show.PROBABILITY,
            example_column=self._example,
            routine=self._routine,
            name="SmallerUnits" if self._routine else "",
        )
        self._whole = branches.whole if branches else width
        if half:
            place = table.row("Place by size", grid, half.places, "Counts from the smallest unit.")
            found = f"MATCH({place},{half.rank:all},0)"
            self.number = self.row(
                "Unit number", found, "The row on Fleet of the unit that is added.", routine=True
            )
            return
        self.number = table.numbers("Column" if branches else "Unit number", grid)
        if not branches:
            return
        self._source = table.row(
            "Branch from column",
            grid,
            branches.sources,
            "Above 0, the column adds no unit: it copies that one, to start a branch.",
        )
        planned = table.row(
            "Planned unit", grid, branches.added, "Which unit of the plan is added, if any."
        )
        other = f'MIN({fleet.table.rows},COUNTIF({branches.outside:all},"<"&{self.number})+1)'
        self.number = table.row(
            "Unit number",
            grid,
            f"IF({planned}>0,INDEX({branches.slot:all},{planned}),{other})",
            "The row on Fleet of the unit that is added. The units outside the plan come first, and"
            " are shared by every branch.",
            show=Show.PLAIN,
            routine=True,
        )

    def of_unit(self, label: str, column: Block) -> Block:
        return across(self._table, self.grid, self.number, label, column)

    def row(self, label: str, formula: str, meaning: str, routine: bool = False) -> Block:
        return self._table.row(
            label,
            self.grid,
            formula,
            meaning,
            show=Show.PLAIN,
            routine=routine or self._routine,
            example_column=self._example,
        )

    def define(self, steps: Block, added: str, alone: str) -> None:
        if source := self._source:
            added = f"IF({source}>0,INDEX({THIS:left_columns},{steps}+1,{source}),{added})"
        if self._in_use:
            added = f"IF({self.number}>{self._in_use},0,{added})"
        self.grid.define(added, leftmost=alone)

    def with_all_units(self, row: str) -> str:
        return f"INDEX({self.grid:all},{row},{self._in_use or self._whole})"


def convolve(book: Book, fleet: Fleet, step: Block, rows: int) -> Distribution:
    return convolution(book, fleet, step, rows)[0]


def convolution(
    book: Book,
    fleet: Fleet,
    step: Block,
    rows: int,
    branches: Branches | None = None,
    example: int = 0,
) -> tuple[Distribution, Block]:
    """The distribution with all units, and the grid that leads to it."""
    units, half, start = fleet.table.rows, None, None
    faults: list[str] = []
    if units > 3 and rows * units > _MANY_CELLS and not (branches or fleet.in_use):
        rank = _rank_by_size(fleet)
        start, faults = _smaller_half(book, fleet, step, rows, rank)
        half = Half(range(units // 2 + 1, units + 1), rank, is_first=False)
    note = "Each column adds one unit to the distribution on its left."
    if half:
        note += " The first starts from the last column of Smaller units."
    table = book.sheet("Convolution", "Capacity by convolution", note).table(rows, example=example)
    k = table.index("Steps", start=0)
    capacity = table.column(
        "System capacity",
        f"ROUND({k}*{step},{decimals(book)})",
        "The grid of system capacities.",
        unit=fleet.capacity.unit,
        show=Show.PLAIN,
    )
    recursion = Recursion(
        table, fleet, branches, "Probability with the units so far", _ADDING, half
    )
    faults += _add_units(recursion, fleet, k, step, start)
    probability = table.column(
        "Probability with all units",
        recursion.with_all_units(f"{k}+1")
        if branches or fleet.in_use
        else f"{recursion.grid:rightmost}",
        "The probability of exactly this capacity, from the column that adds the last unit.",
        show=Show.PROBABILITY,
    )
    book.checks.none(
        "Every capacity is on the grid",
        "+".join(faults),
        "A capacity is not a multiple of the capacity step. Round it, change the step, or"
        f" {REBUILD}.",
    )
    book.checks.none(
        "The grid reaches the total capacity",
        f"(ROUND(SUM({fleet.capacity:all})/{step},0)>{k:last})*1",
        f"The total capacity is beyond the grid of {rows - 1:,} steps. Use a larger step, or"
        f" {REBUILD}.",
    )
    book.checks.equal("Probabilities sum to one", f"SUM({probability:all})", "1")
    return Distribution(table, capacity, probability), recursion.grid


def _rank_by_size(fleet: Fleet) -> Block:
    size, number = fleet.capacity, fleet.table.counter
    return fleet.table.column(
        "Place by size",
        f"SUMPRODUCT(({size:all}<{size})+({size:all}={size})*({number:all}<={number}))",
        "1 for the smallest unit. Equal units keep their order.",
        show=Show.PLAIN,
        routine=True,
    )


def _smaller_half(
    book: Book, fleet: Fleet, step: Block, rows: int, rank: Block
) -> tuple[Block, list[str]]:
    """Its grid and its faults. Whatever is typed in, it has at most half of the capacity."""
    note = (
        "The convolution starts with the smaller half of the units. They have at most half of the"
        " capacity, so half of the rows are enough."
    )
    table = book.sheet("Smaller units", "Convolution of the smaller units", note).table(
        rows // 2 + 1
    )
    k = table.index("Steps", start=0)
    half = Half(range(1, fleet.table.rows // 2 + 1), rank, is_first=True)
    meaning = "Of exactly this capacity, from the smaller half of the units, added in the same way."
    recursion = Recursion(table, fleet, None, "Probability with the smaller units", meaning, half)
    return recursion.grid, _add_units(recursion, fleet, k, step, None)


def _add_units(
    recursion: Recursion, fleet: Fleet, k: Block, step: Block, start: Block | None
) -> list[str]:
    """Fills the grid, from the last column of `start` or from no units.

    Returns formulas that count the outputs which are off the grid.
    """

    def before(steps: str) -> str:
        assert start
        cell = f"INDEX({start:all},{steps}+1,{start.columns})"
        return f"IF(AND({steps}>=0,{steps}<{start.rows}),{cell},0)"

    assert fleet.down
    down = recursion.of_unit("Probability down", fleet.down)
    added, faults = f"{down}*{THIS:left}", []
    leftmost = f"{before(f'{k}')}*{down}" if start else f"({k}=0)*{down}"
    for state, output, chance in fleet.outputs:
        p = recursion.of_unit(chance.label, chance)
        exact = f"ROUND(INDEX({output:all},{recursion.number})/{step},{DECIMALS})"
        steps = recursion.row(
            f"Steps when {state}", f"INT({exact})", "The unit's output in grid steps."
        )
        off = recursion.row(
            f"Off the grid {state}",
            f"({exact}<>{steps})*1",
            "1 if the step does not divide the output.",
        )
        added += f"+IF({k}<{steps},0,{p}*INDEX({THIS:left_column},{k}-{steps}+1))"
        leftmost += f"+{before(f'{k}-{steps}')}*{p}" if start else f"+({k}={steps})*{p}"
        faults.append(f"SUM({off:all})")
    recursion.define(k, added, leftmost)
    return faults
