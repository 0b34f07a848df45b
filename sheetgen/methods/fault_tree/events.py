"""Step 1: the probability of each basic event, common cause and house event."""

from typing import NamedTuple

from sheetgen.methods.fault_tree.inputs import Inputs
from sheetgen.methods.fault_tree.rules import SAME_PROBABILITY
from sheetgen.methods.form import Entries, Form
from sheetgen.methods.poisson.events import rate_column
from sheetgen.sheet.block import Block, Details, Show
from sheetgen.sheet.checks import Stage
from sheetgen.sheet.parts import TANH_NOTE, one_minus_exp, repeat, unless_empty
from sheetgen.sheet.sheet import Sheet
from sheetgen.sheet.table import Table

SWITCH_OFF = "To switch an event off, clear its figures and give it a Probability of 0."


class Leaves(NamedTuple):
    """What the gates rest on, a row for each."""

    name: Block
    p: Block
    q: Block
    maintained: str  # a formula that counts the events that are repaired or tested; or nothing


def probabilities(form: Form, study: Inputs, mission: Block) -> Leaves:
    entries = form.table("events", always=["probability"], keyed=not study.editable)
    sheet = form.book.sheet("Event chances", "Basic events", "The probability of each.")
    table = sheet.table(entries.rows)
    name = repeat(table, entries["name"])
    table.index("No." if study.editable else "ID")
    alone = not (study.common_causes or study.house_events)
    p, q = _chances(form, table, entries, mission, "event_probability" * alone)
    if not study.editable:
        form.book.checks.none(
            "Every event has its figure",
            f"{entries.rows}-COUNT({p:all})",
            f"Each row of Events feeds the tree, so none may be empty. {SWITCH_OFF}",
        )
    upkeep = [entries[column] for column in ("mttr", "test_interval") if column in entries]
    if upkeep:
        given = "+".join(f'({block:all}<>"")' for block in (entries["probability"], *upkeep))
        form.book.checks.none(
            "Events are repaired or tested in one way",
            f"SUMPRODUCT(({given}>1)*1)",
            "In Events, give an MTTR or a Test interval but not both, and neither with a"
            " Probability.",
            Stage.ROWS,
        )
    if study.probability_hours:
        hours = form.setting("probability_hours")
        form.book.checks.equal(
            "The mission time is that of the probabilities",
            f"{mission}*{form.hours_in_time_unit}",
            f"{hours}",
            f"Some probabilities were worked out for a mission of {study.probability_hours:,.10g}"
            " hours. Put Mission time back, or have the workbook built again from its model.",
        )
    events = Leaves(name, p, q, "+".join(f"COUNT({block:all})" for block in upkeep))
    return events if alone else _with_causes_and_switches(form, study, sheet, events)


def _chances(
    form: Form, table: Table, entries: Entries, mission: Block, name: str
) -> tuple[Block, Block]:
    given = entries["probability"]
    ways = [(given, f"{given}", f"1-{given}")]  # a cell that shows which applies, then p and q
    if rate := rate_column(form, table, entries):
        ways += _maintained(form, table, entries, rate)
        ways.append((rate, one_minus_exp(f"{rate}*{mission}"), f"EXP(-{rate}*{mission})"))
    p = q = '""'
    for cell, occurs, does_not in reversed(ways):
        p, q = f'IF({cell}="",{p},{occurs})', f'IF({cell}="",{q},{does_not})'
    meaning, details = "As typed.", Details(name=name, show=Show.PROBABILITY)
    if rate:
        meaning = f"Unless it has a typed probability or an unavailability. {TANH_NOTE}"
        details |= Details(source="Guymon, equation 2", reads=ways[-1][1])
    return (
        table.column("P(occurs)", p, meaning, **details),
        table.column("P(does not)", q, "With all its digits.", show=Show.PROBABILITY, routine=True),
    )


def _maintained(
    form: Form, table: Table, entries: Entries, rate: Block
) -> list[tuple[Block, str, str]]:
    ways = []
    if "mttr" in entries:
        mttr = form.convert(table, entries, "mttr")
        down = table.column(
            "Downtime ratio",
            f'IF(COUNT({rate},{mttr})<2,"",{rate}*{mttr}/{form.hours_in_time_unit})',
            "Time under repair for each unit of time in service.",
            reads=f"{rate}*{mttr}",
        )
        steady = table.column(
            "Steady unavailability",
            unless_empty(down, f"{down}/(1+{down})"),
            "The share of time under repair.",
            show=Show.PROBABILITY,
        )
        ways.append((steady, f"{steady}", f"1/(1+{down})"))
    if "test_interval" in entries:
        interval = form.convert(table, entries, "test_interval")
        x = table.column(
            "Failures per test",
            f'IF(COUNT({rate},{interval})<2,"",{rate}*{interval})',
            "Expected in one test interval.",
        )
        found = one_minus_exp(f"{x}")
        mean = table.column(
            "Mean unavailability",
            f'IF({x}="","",IF({x}<0.001,{x}/2-{x}^2/6+{x}^3/24,1-{found}/{x}))',
            "Over the test interval. The series keeps a small value's digits.",
            reads=f"1-{found}/{x}",
            show=Show.PROBABILITY,
        )
        ways.append((mean, f"{mean}", f"IF({x}<1,1-{mean},{found}/{x})"))
    return ways


def _with_causes_and_switches(form: Form, study: Inputs, sheet: Sheet, events: Leaves) -> Leaves:
    """One table of the events, the common causes and the house events, in that order."""
    table, count = Table(len(study.logic.leaves)), len(study.events)
    row = table.constants(
        "ID",
        [int(code[1:]) for code in list(study.logic.codes.values())[: table.rows]],
        "Among the events, the common causes or the house events.",
        show=Show.FLAG,
    )

    def own(block: Block) -> str:
        return f"INDEX({block:all},{row})"

    # Each kind has its number of rows, and its formulas for the name, p and q.
    kinds = [(count, own(events.name), own(events.p), own(events.q))]
    if study.common_causes:
        name, beta, p, q = _causes(form, study, sheet, events)
        group = {m: i for i, cause in enumerate(study.common_causes, 1) for m in cause.members}
        causes = [group.get(leaf, 0) for leaf in study.logic.leaves]
        cause = table.constants("In common cause", causes, "Its ID, or 0.")
        share = table.column(
            "Common share",
            f"IF({cause}=0,0,INDEX({beta:all},{cause}))",
            "The beta of its common cause.",
            show=Show.PLAIN,
            routine=True,
        )
        whole = own(events.p)
        kinds[0] = count, kinds[0][1], f"(1-{share})*{whole}", f"{own(events.q)}+{share}*{whole}"
        kinds.append((name.rows, own(name), own(p), own(q)))
    if study.house_events:
        houses = form.table("house_events", keyed=True)
        on = f"({own(houses['state'])}=TRUE)*1"
        kinds.append((houses.rows, own(houses["name"]), on, f"1-{on}"))

    def column(place: int, label: str, meaning: str, details: Details) -> Block:
        first = [str(kind[place]) for kind in kinds for _ in range(kind[0])]
        return table.column(label, "", meaning, **details | Details(first=first, reads=first[0]))

    sheet.heading("Independent events: what the gates rest on")
    sheet.parts.append(table)
    meaning = "An event less its common share; then each common cause; then house events, 1 or 0."
    chance = Details(show=Show.PROBABILITY)
    return Leaves(
        column(1, "Event", "Its name.", Details(show=Show.TEXT, routine=True)),
        column(2, "P(basic event)", meaning, chance | Details(name="event_probability")),
        column(3, "P(no basic event)", "The complement.", chance | Details(routine=True)),
        events.maintained,
    )


def _causes(form: Form, study: Inputs, sheet: Sheet, events: Leaves) -> list[Block]:
    """Each common cause's name, beta, p and q."""
    entries = form.table("common_causes", keyed=True, never=["members"])
    causes, codes = study.common_causes, study.logic.codes
    table = sheet.table(len(causes), "Common causes, by the beta-factor model")
    name, beta = repeat(table, entries["name"]), repeat(table, entries["beta"])
    listed = [", ".join(codes[member] for member in cause.members) for cause in causes]
    table.constants("Members", listed, "E3 is the event with ID 3.", name="cause_members")
    firsts = [int(codes[cause.members[0]][1:]) for cause in causes]
    first = table.constants("First member", firsts, "All have the same probability.")
    whole, spared = (f"INDEX({block:all},{first})" for block in (events.p, events.q))
    p = table.column(
        "P(common cause)", f"{beta}*{whole}", "It fails every member.", show=Show.PROBABILITY
    )
    q = table.column(
        "P(no common cause)",
        f"{spared}+(1-{beta})*{whole}",
        "The complement.",
        show=Show.PROBABILITY,
        routine=True,
    )

    pairs = [
        (n, int(codes[m][1:])) for n, c in zip(firsts, causes, strict=True) for m in c.members[1:]
    ]
    table = form.book.lookups.table(len(pairs), "The members of each common cause")
    one, other = (
        f"INDEX({events.p:all},{table.constants(label, rows, 'Its ID.')})"
        for label, rows in zip(("First member", "Member"), zip(*pairs, strict=True), strict=True)
    )
    differs = table.column(
        "Differs",
        f"(ABS({one}-{other})>{SAME_PROBABILITY:.6f}*{one})*1",
        "1 if the two have different probabilities.",
        show=Show.PLAIN,
    )
    form.book.checks.none(
        "The members of a common cause are alike",
        f"SUM({differs:all})",
        "The members of a common cause must have one probability: Event chances lists them. Give"
        " them the same figures.",
    )
    return [name, beta, p, q]
