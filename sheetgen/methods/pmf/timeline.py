"""The live time line: orders of the data laid end to end, and each interval's value."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from sheetgen.methods.copt.outage_table import decimals
from sheetgen.methods.form import Entries, Form
from sheetgen.methods.pmf.cycles import FIGURE_2, Cycles, OrderGrid
from sheetgen.methods.pmf.inputs import Inputs
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.book import Book, sentence
from sheetgen.sheet.checks import REBUILD
from sheetgen.sheet.parts import repeat, running_sum, unless_empty
from sheetgen.sheet.sheet import Sheet
from sheetgen.sheet.table import Table


class UnitTotals(NamedTuple):
    table: Table
    capacity: Block
    up: Block
    down: Block


@dataclass
class Timeline:
    table: Table
    time: Block  # the interval's number, which is also the time at its end
    value: Block
    cumulative: Block
    intervals: Block
    first_order: str  # a formula for the intervals in the data as they happened
    scale: str  # a formula for the output of one interval at 100%
    source: Block
    label: tuple[str, str] = ("", "")  # Table 3's column A: its first row, and the others
    units: UnitTotals | None = None


def _table(book: Book, rows: int) -> tuple[Table, Block]:
    note = "Each row is one interval. The rows after the last interval are spare."
    table = book.sheet("Time line", "Time line", note).table(rows)
    return table, table.index("Interval")


def of_series(form: Form, study: Inputs, results: Sheet) -> Timeline:
    book, plan = form.book, study.plan
    series = form.table("series", plan.spare, {"value": study.capacity_unit})
    typed, full = series["value"], form.scalar("full_scale", study.capacity_unit, required=True)
    book.checks.none(
        "Full scale is above 0",
        f'(IF({full}="max",MAX({typed:all}),{full})<=0)*1',
        "On Inputs, Full scale must be above 0.",
    )
    scale = results.scalar(
        "Full scale used",
        f'IF({full}="max",MAX({typed:all}),{full})',
        "The value that counts as 100%.",
        show=Show.PLAIN,
    )
    count = results.scalar(
        "Values in the series", f"COUNT({typed:all})", "Rows of Series in use.", show=Show.PLAIN
    )
    source = results.scalar(
        "Mean of the data",
        f"AVERAGE({typed:all})/{scale}",
        "The series' own mean, as a share of full scale.",
    )
    book.checks.warn(
        "Values above full scale",
        f"MAX({typed:all})>{scale}",
        sentence("Some values are above full scale, so some shares are over 100%."),
    )
    _check_dates(form, study, series)

    orders = plan.orders[0]
    grid = (
        OrderGrid(book, book.sheet("Orders", "Orders of the series", ""), orders, 1)
        if study.permutations != "none"
        else None
    )
    intervals = results.scalar(
        "Intervals in the time line",
        f"{count}*{grid.count}" if grid else f"{count}",
        "Its length.",
        show=Show.PLAIN,
    )
    table, time = _table(book, plan.rows)
    if grid:
        order = table.column(
            "Order",
            f"INT(({time}-1)/{count})+1",
            "Which order this interval is in.",
            show=Show.PLAIN,
        )
        row = table.column(
            "Row of Series",
            grid.at(grid.rows, order, f"{time}-({order}-1)*{count}"),
            "Which value stands here.",
            show=Show.PLAIN,
        )
        formula = f"INDEX({typed:all},{row})/{scale}"
        book.checks.none(
            "Series is full",
            f"{series.rows}-{count}",
            "Every row of Series is in the orders, so none may be empty. Fill it in, or"
            f" {REBUILD}.",
        )
    else:
        formula = unless_empty(typed, f"{typed}/{scale}")
        book.checks.none(
            "Series has no gaps",
            f'SUMPRODUCT(({typed:all}="")*({time:all}<={count}))',
            "Series has an empty row among its values. Fill it in, or move the later values up.",
        )
    value = table.column(
        "Share of full scale",
        formula,
        "The interval's value over full scale.",
        source="Smith, section 2",
    )
    cumulative = running_sum(table, "Running sum", value, "Windows are differences of this column.")
    book.checks.equal(
        "The time line has the mean of the data", f"AVERAGE({value:all})", f"{source}"
    )
    return Timeline(table, time, value, cumulative, intervals, f"{count}", f"{scale}", source)


def _check_dates(form: Form, study: Inputs, series: Entries) -> None:
    if "date" not in series:
        return
    book, dates = form.book, series["date"]
    day = book.constant("hours_per_day", "Hours in a day", 24, "Dates are counted in days.")
    length = book.constant(
        "hours_per_interval",
        "Hours in an interval",
        study.clock.hours(),
        "For the spacing of the dates.",
    )
    table = book.sheet("Dates", "Spacing of the dates", "Row for row from Series.").table(
        series.rows
    )
    table.index()
    step = f"ROUND((N({dates})-N({dates:above}))*{day}/{length},0)"
    odd = table.column(
        "Out of step",
        unless_empty(series["value"], f"({step}<>1)*1"),
        "1 unless the date is one interval after the last.",
        first=["0"],
        show=Show.PLAIN,
    )
    # The gaps that the study had are named in its cautions.
    known = sum(
        round((b - a) * 24 / study.clock.hours()) != 1
        for a, b in pairwise(map(float, filter(None, dates.values)))
    )
    book.checks.warn(
        "The dates are out of step",
        f"SUM({odd:all})>{known}",
        sentence(
            f"Some dates are not one {study.time_unit} apart; see Dates. The values are used in row"
            " order, with no gaps."
        ),
    )


def of_events(form: Form, study: Inputs, results: Sheet) -> Timeline:
    book, plan, unit = form.book, study.plan, form.times
    units = form.table("units", units={"capacity": study.capacity_unit}) if study.units else None
    events = form.table("events", plan.spare)
    work = book.sheet("Cycles", "Cycles", "Each event is a cycle: up, and then down.").table(
        events.rows
    )
    work.index()
    tbf, ttr = (form.convert(work, events, name) for name in ("tbf", "ttr"))
    up, down = (
        work.column(
            label, f"N({block})", "A spare row is a cycle of no length.", unit=unit, show=Show.PLAIN
        )
        for label, block in (("Up", tbf), ("Down", ttr))
    )
    names = [one.name for one in study.units or []] or [""]
    sheet = book.sheet(
        "Orders",
        "Orders of the events",
        "Where each cycle starts within its order, and the uptime and downtime by its end.",
    )
    lines = [
        Cycles(book, sheet, orders, i, name, up, down)
        for i, (orders, name) in enumerate(zip(plan.orders, names, strict=True), 1)
    ]
    for line in lines:
        line.summarise(results)
    lengths = ",".join(f"{line.grid.count}*{line.length}" for line in lines)
    intervals = results.scalar(
        "Intervals in the time line",
        f"INT(ROUND(MIN({lengths}),8))",
        "A last partial interval is dropped.",
        show=Show.PLAIN,
    )
    book.checks.none(
        "The time line fits its sheet",
        f"({intervals}>{plan.rows})+({intervals}<1)",
        f"The time line must have 1 to {plan.rows:,} intervals. Correct the times in Events, or"
        f" {REBUILD}.",
    )

    table, time = _table(book, plan.rows)
    uptimes = [line.look_up(table, time) for line in lines]
    first_order = f"INT(ROUND(MIN({','.join(f'{line.length}' for line in lines)}),8))"
    totals = _unit_totals(form, study, units, events, work, (up, down)) if units else None
    if totals:
        total = results.scalar(
            "Total capacity",
            f"SUM({totals.capacity:all})",
            "All units at full output.",
            unit=study.capacity_unit,
            show=Show.PLAIN,
        )
        scale = f"{total}"
        weighted = "+".join(f"{totals.capacity:at{i}}*{uptime}" for i, uptime in enumerate(uptimes))
        cumulative = table.column(
            "System uptime so far",
            f"({weighted})/{scale}",
            "The units' uptimes, weighted by capacity.",
            source="Smith, Figure 4",
            unit=unit,
        )
        mean = f"SUMPRODUCT({totals.capacity:all},{totals.up:all})/{scale}"
    else:
        cumulative, mean = uptimes[0], f"SUM({up:all})/(SUM({up:all})+SUM({down:all}))"
        scale = (
            "1"
            if study.full_scale is None
            else f"{form.scalar('full_scale', study.capacity_unit, required=True)}"
        )
    source = results.scalar(
        "Availability of the data", mean, "Uptime over all time, in the events as given."
    )
    digits = decimals(book)
    value = table.column(
        "Availability",
        f'IF({time}>{intervals},"",ROUND({cumulative}-{cumulative:above},{digits}))',
        "The interval's share of uptime: a difference of cumulative uptime.",
        first=[f"ROUND({cumulative},{digits})"],
        source=FIGURE_2,
    )
    book.checks.holds(
        "Every interval is between 0 and 1", f"(MIN({value:all})<-1E-8)+(MAX({value:all})>1+1E-8)"
    )
    timeline = Timeline(
        table, time, value, cumulative, intervals, first_order, scale, source, units=totals
    )
    if not totals:
        line = lines[0]
        book.checks.holds(
            "The time line holds all the uptime, but for a last partial interval",
            f"(ABS(SUM({value:all})-{line.grid.count}*SUM({up:all}))>{line.grid.count}*{line.length}-{intervals}+1E-9*{intervals}+1E-8)*1",
        )
        event = line.grid.at(line.grid.rows, f"{line.order:above}", f"{line.position:above}")
        timeline.label = (
            f'"1/"&{line.grid.at(line.grid.rows, 1, 1)}',
            f'{line.order:above}&"/"&{event}',
        )
    return timeline


def _unit_totals(
    form: Form,
    study: Inputs,
    units: Entries,
    events: Entries,
    work: Table,
    times: tuple[Block, Block],
) -> UnitTotals:
    table = form.book.sheet(
        "Fleet", "The units", "Each unit's availability, from its own events."
    ).table(units.rows)
    name, capacity = repeat(table, units["name"]), repeat(table, units["capacity"])
    uptime, downtime = (
        table.column(
            label,
            f"SUMPRODUCT(({events['unit']:all}={name})*{block:all})",
            "Summed over the unit's events.",
            unit=block.unit,
        )
        for label, block in zip(("Uptime", "Downtime"), times, strict=True)
    )
    shares = [
        table.column(
            label,
            f"{block}/({uptime}+{downtime})",
            "Its share of all the unit's time.",
            show=Show.PROBABILITY,
        )
        for label, block in (("Availability", uptime), ("Probability down", downtime))
    ]
    order = [one.name for one in study.units or []]
    built = work.constants(
        "Row of Units, as built",
        [order.index(e.unit or "") + 1 for e in study.events or []],
        "Whose orders this event is in.",
    )
    moved = work.column(
        "Moved",
        f'(INDEX({name:all},{built})<>{events["unit"]}&"")*1',
        "1 if the event now names another unit.",
        show=Show.PLAIN,
    )
    faults = f"SUM({moved:all})+{events.rows}-COUNT({events['tbf']:all})"
    form.book.checks.none(
        "Each event is still with its unit",
        f"{faults}+{units.rows}-COUNT({units['capacity']:all})",
        "The orders fix which events belong to which unit. Put the names in Units and Events back,"
        f" or {REBUILD}.",
    )
    return UnitTotals(table, capacity, *shares)
