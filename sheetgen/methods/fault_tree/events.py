"""Step 1: each basic event's probability, and how often it occurs."""

from typing import NamedTuple

from sheetgen.author import Block, Book, Details, Sheet, Show, Table, unless_empty
from sheetgen.author.sheets import TANH_NOTE, Entries, one_minus_exp, repeat
from sheetgen.methods.fault_tree import kinds
from sheetgen.methods.fault_tree.inputs import Inputs
from sheetgen.methods.fault_tree.kinds import Kinds
from sheetgen.methods.fault_tree.logic import EventKind
from sheetgen.methods.shared.event_rate import rate_column

SWITCH_OFF = "To switch an event off, clear its figures and give it a Probability of 0."


class Leaves(NamedTuple):
    """What the gates rest on, a row for each."""

    name: Block
    p: Block
    q: Block
    frequency: Block | None  # only where an event can be repaired, tested or an initiator


class Events(NamedTuple):
    """A row for each row of the table Events, before any common share is taken out."""

    entries: Entries
    leaves: Leaves
    kinds: Kinds
    interval: Block | None
    demands: Block | None  # an initiator's rate, and 0 for any other event
    hours: Block | None  # in the study's unit of time


class _Way(NamedTuple):
    """One way to find an event's probability. All three are formulas."""

    applies: str
    p: str
    q: str


def probabilities(book: Book, study: Inputs, sheet: Sheet, mission: Block) -> Events:
    always = ["probability", "rate", "initiator"] if study.takes_initiators else ["probability"]
    named = ["name"] if study.editable else []  # there the gates know an event by its name
    entries = book.table("events", always=always, keyed=not study.editable, required=named)
    table = sheet.table(entries.rows)
    name = repeat(table, entries["name"])
    table.index("No." if study.editable else "ID")
    rate = rate_column(book, table, entries)
    hours = None
    if study.has_frequencies:
        book.lookups.heading("Repair times and down times are in hours")
        hours = book.lookups.scalar(
            f"Hours in one {study.time_unit}",
            book.hours_in_time_unit,
            "From the table of the units of time, on Lookups.",
            show=Show.PLAIN,
        )
    event_kinds = kinds.of_events(book, study, table, entries, rate)

    typed, interval, demands = entries["probability"], None, None
    ways = [_Way(f'{typed}<>""', f"{typed}", f"1-{typed}")]
    if rate and "initiator" in entries:
        ways.append(_Way(f"{entries['initiator']}=TRUE", "0", "1"))
        demands = table.column(
            "Demand rate",
            f"IF({entries['initiator']}=TRUE,N({rate}),0)",
            "The rate of an initiator.",
            unit=book.per_time,
            routine=True,
            show=Show.PLAIN,
        )
    if rate and hours and "mttr" in entries:
        ways.append(_repaired(table, rate, book.convert(table, entries, "mttr"), hours))
    if rate and "test_interval" in entries:
        interval = book.convert(table, entries, "test_interval")
        ways.append(_tested(table, rate, interval))
    if rate:
        ways.append(
            _Way(f'{rate}<>""', one_minus_exp(f"{rate}*{mission}"), f"EXP(-{rate}*{mission})")
        )
    p, q = _chances(study, table, ways)
    frequency = None
    if rate and study.has_frequencies:
        frequency = table.column(
            "Frequency",
            unless_empty(p, f'IF({event_kinds.kind}="{EventKind.RATE_ONLY}",0,N({rate})*{q})'),
            "An item can fail only while it works. P(no event) is 1 - P(event).",
            unit=book.per_time,
            show=Show.PROBABILITY,
        )
    _guard(book, study, entries, p, mission)
    return Events(entries, Leaves(name, p, q, frequency), event_kinds, interval, demands, hours)


def _chances(study: Inputs, table: Table, ways: list[_Way]) -> tuple[Block, Block]:
    """Each event takes the first of the ways that applies to it."""
    p = q = '""'
    for way in reversed(ways):
        p, q = f"IF({way.applies},{way.p},{p})", f"IF({way.applies},{way.q},{q})"
    meaning, details = "As typed.", Details(show=Show.PROBABILITY)
    if len(ways) > 1:
        meaning = f"The last form is the chance of at least one event in the mission. {TANH_NOTE}"
        details["source"] = "Guymon, equation 2"
    if not (study.common_causes or study.house_events):
        details["name"] = "event_probability"
    return (
        table.column("P(event)", p, meaning, **details),
        table.column("P(no event)", q, "With all its digits.", show=Show.PROBABILITY, routine=True),
    )


def _repaired(table: Table, rate: Block, mttr: Block, hours: Block) -> _Way:
    down = table.column(
        "Downtime ratio",
        f'IF(COUNT({rate},{mttr})<2,"",{rate}*{mttr}/{hours})',
        "Time under repair for each unit of time in service.",
    )
    steady = table.column(
        "Steady unavailability",
        unless_empty(down, f"{down}/(1+{down})"),
        "The share of time under repair.",
        show=Show.PROBABILITY,
    )
    return _Way(f'{steady}<>""', f"{steady}", f"1/(1+{down})")


def _tested(table: Table, rate: Block, interval: Block) -> _Way:
    x = table.column(
        "Failures per test",
        f'IF(COUNT({rate},{interval})<2,"",{rate}*{interval})',
        "Expected in one test interval.",
    )
    found = one_minus_exp(f"{x}")
    mean = table.column(
        "Mean unavailability",
        f'IF({x}="","",IF({x}<0.001,{x}/2-{x}^2/6+{x}^3/24,1-{found}/{x}))',
        "Over the test interval. Below 0.001 the cell uses a series, which keeps the digits.",
        reads=f"1-{found}/{x}",
        show=Show.PROBABILITY,
    )
    return _Way(f'{mean}<>""', f"{mean}", f"IF({x}<1,1-{mean},{found}/{x})")


def _guard(book: Book, study: Inputs, entries: Entries, p: Block, mission: Block) -> None:
    checks = book.checks
    if not study.editable:
        checks.none(
            "Every event has its figure",
            f"{entries.rows}-COUNT({p:all})",
            f"Each row of Events feeds the tree, so none may be empty. {SWITCH_OFF}",
        )
    columns = [
        entries[name] for name in ("probability", "mttr", "test_interval") if name in entries
    ]
    given = "+".join(f'({column:all}<>"")' for column in columns)
    if len(columns) > 1:
        entries.rows_check(
            "Events are repaired or tested in one way",
            f"({given}>1)*1",
            "Give an MTTR or a Test interval but not both, and neither with a Probability.",
        )
    if "initiator" in entries:
        entries.rows_check(
            "An initiator has only a rate or MTBF",
            f"({entries['initiator']:all}=TRUE)*({given}-1>=0)",
            "An initiator takes a Rate or an MTBF, and no other figure.",
        )
    if study.probability_hours:
        checks.equal(
            "The mission time is that of the probabilities",
            f"{mission}*{book.hours_in_time_unit}",
            f"{book.setting('probability_hours')}",
            f"Some probabilities were worked out for a mission of {study.probability_hours:,.10g}"
            " hours. Put Mission time back, or have the workbook built again from its model.",
        )
