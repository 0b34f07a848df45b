"""The distribution of a system's capacity: as the paper's Table 1, or by convolution."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from sheetgen.methods.copt.inputs import DECIMALS
from sheetgen.sheet.block import THIS, Block, Show
from sheetgen.sheet.book import Book
from sheetgen.sheet.checks import REBUILD
from sheetgen.sheet.table import Table

TABLE_1 = "Smith, Table 1"


@dataclass
class Fleet:
    """Columns with one row for each single unit."""

    table: Table
    capacity: Block
    up: Block  # the probability of full output
    down: Block | None = None  # None where it is simply 1 - up, as in the paper
    derating: tuple[Block, Block] | None = None  # output and probability


class Distribution(NamedTuple):
    table: Table
    capacity: Block
    probability: Block


def decimals(book: Book, value: int = DECIMALS) -> Block:
    """The workbook's one constant for rounding. Its first use sets its value."""
    meaning = "Figures are compared after rounding to this many, so that 0.7 + 0.1 meets 0.8."
    return book.constant("rounding_decimals", "Decimals for comparing", value, meaning)


def _across(table: Table, over: Block, number: Block, label: str, column: Block) -> Block:
    """A column of the fleet as a row over a grid."""
    formula = f"INDEX({column:all},{number})"
    return table.row(label, over, formula, column.meaning, show=Show.PLAIN)


def list_states(book: Book, name: str, fleet: Fleet, slot_states: Sequence[int]) -> Distribution:
    ways = [("UP", "DERATED", "DOWN") if states == 3 else ("UP", "DOWN") for states in slot_states]
    listed = sorted(product(*ways), key=lambda state: (state.count("DOWN"), state.count("DERATED")))
    units = len(slot_states)
    table = book.sheet(name).table(len(listed))
    table.index("System Operating State")
    state = table.constant_grid(
        "Unit Operating State",
        list(zip(*listed, strict=True)),
        "Every combination of unit states.",
        show=Show.FLAG,
    )
    number = table.numbers("Unit Number", state)
    up = _across(
        table,
        state,
        number,
        "Unit Probability Up" if fleet.derating else "Unit Availability",
        fleet.up,
    )
    size = _across(table, state, number, "Unit Capacity", fleet.capacity)
    down = (
        f"{_across(table, state, number, 'Unit Probability Down', fleet.down)}"
        if fleet.down
        else f"1-{up}"
    )
    chance, output = f"{up}", f"{size}"
    if fleet.derating:
        part = _across(table, state, number, "Unit Derated Capacity", fleet.derating[0])
        partly = _across(table, state, number, "Unit Probability Derated", fleet.derating[1])
        chance, output = f'IF({state}="UP",{up},{partly})', f'IF({state}="UP",{size},{part})'

    chances = table.grid(
        "Unit Probability at Operating State",
        units,
        f'IF({state}="DOWN",{down},{chance})',
        "The probability that the unit is in its listed state.",
        source=TABLE_1,
        show=Show.PLAIN,
    )
    probability = table.column(
        "System Probability at Operating State",
        f"PRODUCT({chances:row})",
        "Units fail independently, so their probabilities multiply.",
        source=TABLE_1,
        show=Show.PROBABILITY,
        decimals=5,
    )
    outputs = table.grid(
        "Unit Capacity at Operating State",
        units,
        f'IF({state}="DOWN",0,{output})',
        "What the unit gives in its listed state.",
        source=TABLE_1,
        show=Show.PLAIN,
    )
    capacity = table.column(
        "System Capacity at Operating State",
        f"ROUND(SUM({outputs:row}),{decimals(book)})",
        "The sum of the units' outputs, rounded so that ties with demand are exact.",
        source=TABLE_1,
        unit=fleet.capacity.unit,
        show=Show.PLAIN,
    )
    total = table.total("Sum of state probabilities", probability, "All states together.")
    book.checks.equal("State probabilities sum to one", f"{total}", "1")
    _binomial_check(book, table, state)
    return Distribution(table, capacity, probability)


def _binomial_check(book: Book, states: Table, state: Block) -> None:
    """The paper's check needs equal units, so it runs the listed states on a trial availability."""
    units = state.columns
    trial = book.constant(
        "trial_availability",
        "Trial availability",
        0.9,
        "Given to every unit in the binomial check.",
    )
    down = states.column(
        "Units Down",
        f'COUNTIF({state:row},"DOWN")',
        "Counts the units that are down.",
        show=Show.PLAIN,
    )
    equal = states.column(
        "Probability with Equal Units",
        f'IF(COUNTIF({state:row},"UP")+{down}={units},{trial}^({units}-{down})*(1-{trial})^{down},0)',
        "The state's probability if every unit were either up, at the trial availability, or down.",
        show=Show.PROBABILITY,
    )
    note = (
        "With equal units the listed states must give the binomial distribution. A state that is"
        " missing or repeated shows here."
    )
    table = book.sheet("Binomial", "Binomial check", note).table(units + 1)
    k = table.index("Units down", start=0)
    listed = table.column(
        "From the listed states",
        f"SUMIF({down:all},{k},{equal:all})",
        "The states with this many units down.",
        show=Show.PROBABILITY,
    )
    binomial = table.column(
        "Binomial distribution",
        f"BINOMDIST({k},{units},1-{trial},FALSE)",
        "The same from the closed form.",
        source="Smith, section 1",
        show=Show.PROBABILITY,
    )
    differs = table.column(
        "Differs",
        f"(ABS({listed}/{binomial}-1)>1E-9)*1",
        "1 where the two differ by more than rounding.",
        show=Show.PLAIN,
    )
    book.checks.holds("Binomial check", f"SUM({differs:all})")


def grid_rows(steps: float, reserve: float = 0) -> int:
    """Rows for a system of this many steps, with room to grow: more of it where that is cheap."""
    return math.ceil(steps + reserve + max(steps / 10, min(steps, 50))) + 1


def convolve(book: Book, fleet: Fleet, step: Block, rows: int) -> Distribution:
    assert fleet.down
    note = "Each column adds one unit to the distribution on its left."
    table = book.sheet("Convolution", "Capacity by convolution", note).table(rows)
    k = table.index("Steps", start=0)
    capacity = table.column(
        "Capacity",
        f"ROUND({k}*{step},{decimals(book)})",
        "The grid of system capacities.",
        unit=fleet.capacity.unit,
        show=Show.PLAIN,
    )
    grid = table.grid(
        "Probability of exactly this capacity, with the units so far",
        fleet.capacity.rows,
        "",
        "The unit is down and the others give this capacity, or it runs and they give the rest.",
        source="Billinton and Allan's recursion",
        show=Show.PROBABILITY,
    )
    number = table.numbers("Unit number", grid)
    down = _across(table, grid, number, "Probability down", fleet.down)
    added, alone, sizes = f"{down}*{THIS:left}", f"({k}=0)*{down}", []
    for label, output, chance in [("up", fleet.capacity, fleet.up)] + (
        [("derated", *fleet.derating)] if fleet.derating else []
    ):
        p = _across(table, grid, number, f"Probability {label}", chance)
        exact = f"ROUND(INDEX({output:all},{number})/{step},{DECIMALS})"
        steps = table.row(
            f"Steps {label}",
            grid,
            f"INT({exact})",
            "The unit's output in grid steps.",
            show=Show.PLAIN,
        )
        off = table.row(
            f"Off the grid {label}",
            grid,
            f"({exact}<>{steps})*1",
            "1 if the step does not divide the output.",
            show=Show.PLAIN,
        )
        added += f"+IF({k}<{steps},0,{p}*INDEX({THIS:left_column},{k}-{steps}+1))"
        alone += f"+({k}={steps})*{p}"
        sizes.append((steps, off))
    grid.define(added, leftmost=alone)
    probability = table.column(
        "Probability",
        f"{grid:rightmost}",
        "The probability of exactly this capacity, with all units.",
        show=Show.PROBABILITY,
    )
    book.checks.none(
        "Every capacity is on the grid",
        "+".join(f"SUM({off:all})" for _, off in sizes),
        "A capacity is not a multiple of the capacity step. Round it, change the step, or"
        f" {REBUILD}.",
    )
    book.checks.none(
        "The grid reaches the total capacity",
        f"(SUM({sizes[0][0]:all})>{k:last})*1",
        f"The total capacity is beyond the grid of {rows - 1:,} steps. Use a larger step, or"
        f" {REBUILD}.",
    )
    book.checks.equal("Probabilities sum to one", f"SUM({probability:all})", "1")
    return Distribution(table, capacity, probability)
