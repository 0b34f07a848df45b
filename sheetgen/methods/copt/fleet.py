"""The Fleet sheet: each row of units as probabilities, and then one row for each single unit."""

from sheetgen.methods.copt.inputs import Inputs
from sheetgen.methods.copt.outage_table import Fleet
from sheetgen.methods.form import Entries, Form
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.checks import REBUILD
from sheetgen.sheet.parts import repeat, running_sum


def single_units(form: Form, study: Inputs, units: Entries, spare: int) -> Fleet:
    book = form.book
    sheet = book.sheet(
        "Fleet",
        "The units, one by one",
        "Each row of Units as probabilities, and then repeated by its count.",
    )
    rows = sheet.table(units.rows, "By row")
    name, capacity = repeat(rows, units["name"]), units["capacity"]
    if "count" in units:
        formula = f'IF({capacity}="",0,IF({units["count"]}="",1,INT({units["count"]})))'
        count = rows.column(
            "Count", formula, "Units in this row: 1 if no count is given.", show=Show.PLAIN
        )
    else:
        count = rows.column(
            "Count", f'IF({capacity}="",0,1)', "1 for a row in use.", show=Show.PLAIN
        )
    so_far = running_sum(rows, "Units so far", count, "Counts the units down to this row.")

    # Each probability comes straight from what was typed, so that a small one keeps its digits.
    up, down, ways = "0", "1", []
    if "mttf" in units:
        mttf, mttr = form.convert(rows, units, "mttf"), form.convert(rows, units, "mttr")
        ways.append((mttf, f"{mttf}/({mttf}+{mttr})", f"{mttr}/({mttf}+{mttr})"))
    if rate := units.columns.get("forced_outage_rate"):
        ways.append((rate, f"1-{rate}", f"{rate}"))
    if share := units.columns.get("availability"):
        ways.append((share, f"{share}", f"1-{share}"))
    for typed, if_up, if_down in ways:
        up, down = f'IF({typed}="",{up},{if_up})', f'IF({typed}="",{down},{if_down})'
    available = rows.column(
        "Availability", up, "The probability of not being in forced outage.", show=Show.PROBABILITY
    )
    out = rows.column(
        "Probability down", down, "The probability of forced outage.", show=Show.PROBABILITY
    )

    single = sheet.table(len(study.slot_states) + spare, "By single unit")
    label = single.column("Unit", "", "Its name.", show=Show.TEXT)
    number = single.index()
    row = single.column(
        "Row",
        f'IF({number}>{so_far:last},"",COUNTIF({so_far:all},"<"&{number})+1)',
        "The row of Units that this unit comes from.",
        show=Show.PLAIN,
    )
    label.define(f'IF({row}="","(spare)",INDEX({name:all},{row}))')
    book.checks.none(
        "The units fit the layout",
        f"({so_far:last}>{single.rows})*1",
        f"There is room for {single.rows} single units. Lower a count, or {REBUILD}.",
    )

    def of_unit(block: Block, unused: int = 0) -> Block:
        formula = f'IF({row}="",{unused},N(INDEX({block:all},{row})))'
        return single.column(block.label, formula, block.meaning, unit=block.unit, show=block.show)

    as_printed = study.layout == "states" and len(ways) == 1 and "availability" in units
    fleet = Fleet(single, of_unit(capacity), of_unit(available))
    if "derated_capacity" in units or not as_printed:
        fleet.down = of_unit(out, unused=1)
    states = (
        single.constants(
            "States listed", study.slot_states, "2, or 3 with a derated state.", name="slot_states"
        )
        if study.layout == "states"
        else None
    )
    if "derated_capacity" in units:
        part, partly = of_unit(units["derated_capacity"]), of_unit(units["derated_probability"])
        fleet.derating = part, partly
        book.checks.none(
            "Derating is within the unit",
            f"SUMPRODUCT(({part:all}>{fleet.capacity:all})+({partly:all}>{fleet.up:all}+1E-12))",
            "In Units, a derated capacity cannot exceed the capacity, nor its probability the"
            " availability.",
        )
        fleet.up = single.column(
            "Probability up",
            f"MAX(0,{fleet.up}-{partly})",
            "The probability of full output.",
            show=Show.PROBABILITY,
        )
        if states:
            book.checks.none(
                "Derated states are listed",
                f"SUMPRODUCT(({partly:all}>0)*({states:all}<3))",
                "Table 1 has no derated state for one of these units. Clear its derating, or"
                f" {REBUILD}.",
            )
    return fleet
