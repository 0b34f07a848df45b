"""Demand against capacity: as the paper's Table 2, or by lookup in cumulative columns."""

from typing import NamedTuple

from sheetgen.methods.copt.inputs import SIGMA_WEIGHTS
from sheetgen.methods.copt.outage_table import Distribution, decimals
from sheetgen.methods.form import Entries
from sheetgen.sheet.block import THIS, Block, Show
from sheetgen.sheet.book import Book
from sheetgen.sheet.parts import running_sum
from sheetgen.sheet.table import Table

TABLE_2 = "Smith, Table 2"


class Load(NamedTuple):
    """Demand as it is met: a column, or a grid with a column for each step of uncertainty."""

    table: Table
    level: Block
    fraction: Block | None  # None where every row is one period
    weights: Block | None
    rows_used: Block


class Risk(NamedTuple):
    """Formulas for the two results."""

    lolp: str
    shortfall: str


def load(book: Book, demand: Entries, scale: Block, sigma: Block | None, rows_used: Block) -> Load:
    table = book.sheet("Load", "Demand to be met", "Each row of Demand, after scaling.").table(
        demand.rows
    )
    table.index()
    typed, digits = demand["level"], decimals(book)
    fraction = demand.columns.get("fraction")
    if sigma is None:
        level = table.column(
            "Demand",
            f"ROUND(N({typed})*{scale},{digits})",
            "The level times the scale. A spare row is 0, which is always met.",
            unit=typed.unit,
            show=Show.PLAIN,
        )
        return Load(table, level, fraction, None, rows_used)
    level = table.grid(
        "Demand",
        len(SIGMA_WEIGHTS),
        "",
        "The level times the scale, at seven steps of its uncertainty.",
        unit=typed.unit,
        show=Show.PLAIN,
    )
    steps = table.row("Sigmas", level, range(-3, 4), "Standard deviations from the forecast.")
    weights = table.row("Weight", level, SIGMA_WEIGHTS, "The normal distribution in seven steps.")
    level.define(f"ROUND(N({typed})*{scale}*(1+{steps}*{sigma}),{digits})")
    return Load(table, level, fraction, weights, rows_used)


def table_2(book: Book, states: Distribution, load: Load, given: int) -> Risk:
    """`given` rows of demand stand where the paper has them, and the spare ones to their right."""
    sheet = book.sheet("Table 2")
    table, unit = sheet.table(states.table.rows), states.capacity.unit
    capacity = table.column(
        "System Capacity at Operating State",
        f"{states.capacity}",
        "From Table 1.",
        unit=unit,
        show=Show.PLAIN,
    )
    probability = table.column(
        "System Probability at Operating State",
        f"{states.probability}",
        "From Table 1.",
        show=Show.PROBABILITY,
        decimals=5,
    )
    loss = table.column(
        "Loss of Load Probability at Operating State",
        "",
        "The state's probability times the time that it falls short.",
        source=TABLE_2,
        show=Show.PROBABILITY,
        decimals=6,
    )
    time_short = table.column(
        "Time Fraction Capacity < Demand",
        "",
        "The share of time in which demand is above this capacity.",
        source=TABLE_2,
        show=Show.PLAIN,
    )
    risk = table.column(
        "System Risk at Operating State",
        "",
        "The state's shortfall times its probability.",
        source=TABLE_2,
        unit=unit,
        decimals=6,
    )
    shortfall = table.column(
        "Total System Shortfall at Operating State",
        "",
        "The shortfall averaged over the demand levels.",
        source=TABLE_2,
        unit=unit,
        show=Show.PLAIN,
    )

    times, sizes, steps = [], [], load.level.columns
    for prefix, before, rows in (("", 0, given), ("Spare ", given, load.table.rows - given)):
        short = table.grid(
            f"{prefix}Capacity Shortfall at Demand Level",
            rows * steps,
            "",
            "Demand less capacity, where demand is not met.",
            source=TABLE_2,
            show=Show.PLAIN,
        )
        unmet = table.grid(
            f"{prefix}Time Fraction Capacity < Demand",
            rows * steps,
            "",
            "The level's share of time, where it is not met.",
            source=TABLE_2,
            show=Show.PLAIN,
        )
        level, fraction = _levels_across(
            table,
            short if prefix else probability,
            load,
            range(before + 1, before + rows + 1),
            prefix,
        )
        short.define(f"IF({capacity}>={level},0,({level}-{capacity}))")
        unmet.define(f"IF({capacity}>={level},0,{fraction})")
        times.append(f"SUM({unmet:row})")
        sizes.append(f"SUMPRODUCT({short:row},{fraction:all})")
    loss.define(f"{probability}*{time_short}")
    time_short.define("+".join(times))
    risk.define(f"{shortfall}*{probability}")
    shortfall.define("+".join(sizes))
    lolp = table.total(
        "System loss of load probability", loss, "Summed over the states.", source=TABLE_2
    )
    total = table.total(
        "System risk", risk, "The expected shortfall, which the paper calls LOLE.", source=TABLE_2
    )
    return Risk(f"{lolp}", f"{total}")


def _levels_across(
    table: Table, over: Block, load: Load, rows: range, prefix: str
) -> tuple[Block, Block]:
    """The paper's rows 1 and 2: each demand level, and its share of the time."""
    steps = range(1, load.level.columns + 1)
    level, fraction = (
        table.row(
            label.split()[-1] if prefix else label,
            over,
            "",
            meaning,
            len(rows) * len(steps),
            show=Show.PLAIN,
        )
        for label, meaning in (
            ("Demand Level", "From Load, as a row."),
            ("Time Fraction", "The share of time at this level."),
        )
    )
    row = table.row(
        "Row of Load",
        level,
        [row for row in rows for _ in steps],
        "Which demand each column stands for.",
    )
    level.define(f"INDEX({load.level:all},{row},1)")
    fraction.define(
        f"N(INDEX({load.fraction:all},{row}))" if load.fraction else f"1/{load.rows_used}"
    )
    if load.weights:
        step = table.row("Step", level, [*steps] * len(rows), "Which step of uncertainty.")
        level.define(f"INDEX({load.level:all},{row},{step})")
        fraction.define(f"{fraction.formula}*INDEX({load.weights:all},1,{step})")
    return level, fraction


def look_up(book: Book, grid: Distribution, step: Block, load: Load) -> Risk:
    unit = grid.capacity.unit
    at_most = running_sum(
        grid.table,
        "Probability at or below",
        grid.probability,
        "Summed from the bottom, so that small tails keep their digits.",
    )
    expected = grid.table.column(
        "Expected shortfall at this demand",
        f"{THIS:above}+{step}*{at_most:above}",
        "One more step of demand adds a step of shortfall to every state below it.",
        first=["0"],
        unit=unit,
    )
    table, level, width = load.table, load.level, load.level.columns
    nearest = f"ROUND({level}/{step},0)"
    point = table.grid(
        "Grid row just below",
        width,
        f"MAX(1,MIN({grid.table.rows},{nearest}+(ROUND({nearest}*{step},{decimals(book)})<{level})))",
        "The row of the highest capacity that is strictly below the demand.",
        show=Show.PLAIN,
    )
    loss = table.grid(
        "Loss of load probability",
        width,
        f"IF({level}>0,INDEX({at_most:all},{point}),0)",
        "The probability that capacity is strictly below this demand.",
        show=Show.PROBABILITY,
    )
    short = table.grid(
        "Expected shortfall",
        width,
        f"INDEX({expected:all},{point})+({level}-INDEX({grid.capacity:all},{point}))*{loss}",
        "The shortfall at that grid row, plus the rest of the way up to the demand.",
        unit=unit,
        show=Show.PROBABILITY,
    )
    if load.weights:
        loss, short = (
            table.column(
                f"Weighted {block.label.lower()}",
                f"SUMPRODUCT({block:row},{load.weights:all})",
                "Averaged over the seven steps of uncertainty.",
                unit=block.unit,
                show=block.show,
            )
            for block in (loss, short)
        )
    if load.fraction:
        return Risk(*(f"SUMPRODUCT({block:all},{load.fraction:all})" for block in (loss, short)))
    return Risk(*(f"SUM({block:all})/{load.rows_used}" for block in (loss, short)))
