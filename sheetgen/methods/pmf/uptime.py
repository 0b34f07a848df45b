"""Figure 2: orders of cycles laid end to end, and each interval's share of uptime."""

from sheetgen.author import THIS, Block, Book, Sheet, Show, Table
from sheetgen.author.sheets import REBUILD
from sheetgen.methods.pmf import examples, timeline
from sheetgen.methods.pmf.cycles import Cycles, Totals
from sheetgen.methods.pmf.inputs import Inputs
from sheetgen.methods.pmf.order_grid import FIGURE_2, OrderGrid
from sheetgen.methods.pmf.timeline import Timeline
from sheetgen.methods.shared.capacity.outage_table import decimals

# An interval that ends just as a cycle does is in the next cycle in every program. Written
# with an exponent, the figure would cost formualizer a third more in each of its cells.
NUDGE = "0.000000001"


def write(book: Book, study: Inputs, work: Sheet, cycles: Cycles) -> Timeline:
    rows = study.ordering.rows
    intervals = work.scalar(
        "Intervals",
        f"INT(ROUND({cycles.covered},8))",
        "In the time line. A last partial one is dropped.",
        show=Show.PLAIN,
    )
    history = work.scalar(
        "Intervals of history",
        f"INT(ROUND({cycles.history},8))",
        "The whole intervals in the data as they happened.",
        show=Show.PLAIN,
        routine=True,
    )
    book.checks.none(
        "The time line has an interval",
        f"({intervals}<1)*1",
        f"The events cover less than one {study.time_unit}. Check the units of their times.",
    )
    book.checks.none(
        "The time line fits its sheet",
        f"({intervals}>{rows})*1",
        f"The orders of these events take more than the {rows:,} {book.times} that the time line"
        f" has. Check the times in Events and their units, or {REBUILD}.",
    )
    note = "For each cycle of each order: the uptime by its end, the downtime before it, its start."
    sheet = book.sheet("Orders", "Orders of the events", note)
    example = examples.choose(study)
    table, time = timeline.sheet(book, rows, example.interval)
    cumulative = None
    for number, totals in enumerate(cycles.lines, 1):
        grid = OrderGrid(sheet, study, number, totals.events, example.cycle)
        cumulative, order, cycle = _look_up(table, time, grid, cycles, totals, cumulative)
    assert cumulative
    digits = decimals(book)
    value = table.column(
        "Availability",
        f'IF({time}>{intervals},"",ROUND({cumulative}-{cumulative:above},{digits}))',
        "The interval's share of uptime.",
        first=[f"ROUND({cumulative},{digits})"],
        name="timeline",
        source=FIGURE_2,
        show=Show.PERCENT,
    )
    book.checks.holds(
        "Every interval is between 0 and 1", f"(MIN({value:all})<-1E-8)+(MAX({value:all})>1+1E-8)"
    )
    if not cycles.fleet:
        book.checks.holds(
            "The time line holds all the uptime, but for a last partial interval",
            f"(ABS(SUM({value:all})-{totals.orders}*{totals.uptime})"
            f">{cycles.covered}-{intervals}+1E-9*{intervals}+1E-8)*1",
        )
    return Timeline(
        table=table,
        time=time,
        value=value,
        cumulative=cumulative,
        intervals=intervals,
        history=history,
        scale=cycles.scale,
        source=cycles.source,
        duration=cycles.history,
        carry_over=cycles.carry_over,
        trend=cycles.trend,
        cycle="" if cycles.fleet else cycle,
        order=None if cycles.fleet else order,
        fleet=cycles.fleet,
    )


def _look_up(
    table: Table, time: Block, grid: OrderGrid, cycles: Cycles, totals: Totals, others: Block | None
) -> tuple[Block, Block, str]:
    """The uptime so far, with that of other units; the order; a formula that names the cycle."""
    prefix, unit = grid.prefix, cycles.up.unit
    skip = f"{totals.earlier}+" if totals.earlier else ""
    up = grid.if_used(lambda cycle: f"INDEX({cycles.up:all},{skip}{cycle})")
    up_by_end = grid.along(
        "Uptime by cycle end",
        f"{THIS:{grid.before}}+{up}",
        up,
        "The TBF of the cycles so far in this order, from 0. Place says which event stands here.",
        reads=f"{THIS:above}+INDEX({cycles.up},{grid.places})",
        unit=unit,
        source=FIGURE_2,
    )
    down_before = grid.sum_before(
        "Downtime before cycle",
        lambda cycle: f"INDEX({cycles.down:all},{skip}{cycle})",
        "The TTR of the earlier cycles, in this order. It is 0 for the first.",
        reads=f"{THIS:above}+INDEX({cycles.down},{grid.places:above})",
        unit=unit,
        source=FIGURE_2,
    )
    start = grid.along(
        "Cycle start",
        f"ROUND({up_by_end:{grid.before}}+{down_before},11)",
        "0",
        "The end of the cycle before it.",
        unit=unit,
        source=FIGURE_2,
    )

    order = table.column(
        f"{prefix}Order",
        f"MIN({totals.orders},INT(({time}+{NUDGE})/{totals.length})+1)",
        "The order in force at the end of the interval.",
        reads=f"MIN({totals.orders},INT({time}/{totals.length})+1)",
        show=Show.PLAIN,
        routine=grid.routine,
    )
    into = table.column(
        f"{prefix}Time into order",
        f"MAX(0,{time}-({order}-1)*{totals.length})",
        "From the start of that order.",
        unit=unit,
        show=Show.PLAIN,
        routine=grid.routine,
    )
    position = table.column(
        f"{prefix}Position",
        grid.last_up_to(start, order, f"{into}+{NUDGE}"),
        "The last cycle of that order to have started.",
        reads=f"MATCH({into},INDEX({start},{order}),1)",
        show=Show.PLAIN,
        routine=grid.routine,
    )
    less, most = (grid.at(block, order, position) for block in (down_before, up_by_end))
    formula = f"({order}-1)*{totals.uptime}+MIN({into}-{less},{most})"
    meaning = (
        "The uptime of the earlier orders, and then of this one: the time less the downtime so far"
        " while running, and the cycle's whole uptime while down."
    )
    if totals.share:
        formula = f"{totals.share}*({formula})"
        if others:
            formula = f"{others}+{formula}"
        meaning += " Each unit adds its own, weighted by capacity, to that of the units before it."
    label = f"Uptime so far, to {prefix[:-2].lower()}" if totals.share else "Uptime so far"
    uptime = table.column(label, formula, meaning, routine=grid.routine, unit=unit, source=FIGURE_2)
    event = grid.entry(grid.at(grid.places, f"{order:above}", f"{position:above}"))
    return uptime, order, f'{order:above}&"/"&({event})'
