"""The Plan sheet: which units are absent in each stretch of the demand."""

from typing import NamedTuple

from sheetgen.author import THIS, Block, Book, Sheet, Show, Table
from sheetgen.author.sheets import REBUILD
from sheetgen.author.studies import dates
from sheetgen.methods.copt.branching import Branching
from sheetgen.methods.copt.fleet import SingleUnits
from sheetgen.methods.copt.inputs import Inputs
from sheetgen.methods.copt.load import Load
from sheetgen.methods.shared.capacity.convolution import Branches


class Stretches(NamedTuple):
    """Runs of demand rows in which the same units are absent."""

    branches: Branches
    ends: list[int]  # each stretch's column of the convolution
    table: Table
    capacity_out: Block
    mean_out: Block
    stretch: Block  # this and the next two are columns of Load
    row: Block
    planned: Block


def stretches(
    book: Book, study: Inputs, plan: Branching, units: SingleUnits, load: Load
) -> Stretches:
    note = "Each stretch of the demand has its own table, without the units that are absent."
    sheet, size = book.sheet("Plan", "Planned outages", note), units.fleet.capacity
    used = f'({load.typed["level"]}<>"")'
    row = load.table.column(
        "Row in use",
        f"{THIS:above}+{used}",
        "Counts the rows of Demand that are not empty.",
        first=[f"{used}*1"],
        show=Show.PLAIN,
        routine=True,
    )
    _guard(book, study, sheet, load, row)
    branches = _planned_units(book, sheet, plan, units)

    table = sheet.table(len(plan.starts), "Stretches", example=1)
    table.index("Stretch")
    start = table.constants("From row", plan.starts, "Its first row of Demand.")
    numbers = range(1, len(plan.units) + 1)
    absent = table.constant_grid(
        "Absent",
        [[int(unit in out) for out in plan.absent] for unit in numbers],
        "1 where the unit is in planned outage.",
    )
    slot = f"INDEX({branches.slot:all},{table.numbers('Planned unit', absent)})"

    def total(label: str, block: Block) -> Block:
        each = table.row(
            block.label, absent, f"INDEX({block:all},{slot})", block.meaning, **block.copied()
        )
        return table.column(
            label,
            f"SUMPRODUCT({absent:row},{each:all})",
            "Summed over the absent units.",
            unit=block.unit,
            show=block.show,
        )

    out, mean = total("Capacity absent", size), total("Mean output absent", units.mean_output)
    stretch = load.table.column(
        "Stretch",
        f"MATCH(MAX(1,{row}),{start:all},1)",
        "The stretch of the plan that the row is in.",
        show=Show.PLAIN,
    )
    planned = load.table.column(
        "Capacity in planned outage",
        f"INDEX({out:all},{stretch})",
        "That of the row's stretch, on Plan.",
        **out.copied(),
    )
    book.fixed(start)
    return Stretches(branches, plan.ends, table, out, mean, stretch, row, planned)


def _planned_units(book: Book, sheet: Sheet, plan: Branching, units: SingleUnits) -> Branches:
    """Found by name, so that the rows of Units may be moved."""
    table = sheet.table(len(plan.units), "Units in the plan")
    table.index("Planned unit")
    name = table.constants("Name", [name for name, _ in plan.units], "Its name in Units.")
    copy = table.constants("Copy", [n for _, n in plan.units], "Which of that row's count.")
    named = f"({units.name:all}={name})"
    slot = table.column(
        "Unit number",
        f"SUMPRODUCT({named}*({units.so_far:all}-{units.copies:all}))+{copy}",
        "Where it stands among the single units of Fleet.",
        show=Show.PLAIN,
        routine=True,
    )
    lost = table.column(
        "Not found",
        f"1-(SUMPRODUCT({named}*1)=1)*(SUMPRODUCT({named}*{units.copies:all})>={copy})",
        "1 unless just one row has the name, with a large enough count.",
        show=Show.PLAIN,
    )
    book.checks.none(
        "Each planned unit is in Units",
        f"SUM({lost:all})",
        "Each unit in Maintenance needs just one row of that name in Units, with a count that"
        f" covers its outages. Put that back, or change Maintenance too and {REBUILD}.",
    )
    single = units.fleet.table
    other = f"1-COUNTIF({slot:all},{single.counter})"
    outside = single.column(
        "Outside the plan, so far",
        f"{THIS:above}+{other}",
        "Counts the units that have no planned outage.",
        first=[other],
        show=Show.PLAIN,
        routine=True,
    )
    return Branches(plan.sources, plan.added, plan.whole, slot, outside)


def _guard(book: Book, study: Inputs, sheet: Sheet, load: Load, row: Block) -> None:
    """The plan's rows may be sorted, but not changed."""
    checks, typed = book.checks, book.table("maintenance", may_be_empty=True)
    book.inputs.guide.append(
        "Maintenance is fixed in this workbook. To try another plan, type it in and"
        f" {REBUILD}. Every other input is live."
    )
    table = sheet.table(len(study.spans), "The plan as built")
    names, firsts, lasts = zip(*study.spans, strict=True)
    now = typed["unit"], typed["first"], typed["last"]
    built = [
        table.constants(block.label, values, block.meaning)
        for block, values in zip(now, (names, firsts, lasts), strict=True)
    ]

    def matches(columns: tuple[Block, ...] | list[Block]) -> str:
        pairs = zip(columns, built, strict=True)
        tests = "*".join(f'({column:all}&""={own}&"")' for column, own in pairs)
        return f"SUMPRODUCT({tests})"

    changed = table.column(
        "Changed",
        f"({matches(now)}<>{matches(built)})*1",
        "1 if Maintenance no longer has this row.",
        show=Show.PLAIN,
    )
    checks.none(
        "The plan is as built",
        f'SUM({changed:all})+(SUMPRODUCT(({now[0]:all}<>"")*1)>{table.rows})',
        f"Maintenance is fixed in this workbook. Undo the change, or {REBUILD}.",
    )
    checks.none(
        "The plan is within the demand",
        f"(MAX({built[2]:all})>{load.rows_used})*1",
        "Demand ends before the last row of a planned outage. Put its rows back, or change"
        f" Maintenance too and {REBUILD}.",
    )
    if not (date := load.typed.columns.get("date")):
        return
    book.inputs.guide.append("The sheet Plan gives the dates of each planned outage.")
    faults = []
    for label, end, rows in (("From", built[1], firsts), ("To", built[2], lasts)):
        moments = [study.demand[number - 1].date for number in rows]
        serials = [dates.serial(moment) if moment else 0 for moment in moments]
        then = table.constants(label, serials, "That row's date.", show=Show.DATE)
        faults.append(f"(ROUND(N(INDEX({date:all},MATCH({end},{row:all},0)))-{then},4)<>0)*1")
    moved = table.column(
        "Moved", "+".join(faults), "Counts its ends that now have other dates.", show=Show.PLAIN
    )
    checks.none(
        "Each outage has its dates",
        f"SUM({moved:all})",
        "Rows of Demand were moved, so a planned outage falls on other dates. Undo that, or correct"
        f" First and Last in Maintenance and {REBUILD}.",
    )
