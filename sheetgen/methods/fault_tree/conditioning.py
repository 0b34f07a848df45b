"""The editable layout, step 3: every gate in each state of the shared events.

Once those are known to have occurred or not, the inputs of every gate are independent.
"""

from sheetgen.methods.fault_tree.events import Leaves
from sheetgen.methods.fault_tree.gates import SECTION_2
from sheetgen.methods.fault_tree.rules import EDITABLE_INPUTS, SHARED_EVENTS
from sheetgen.methods.fault_tree.wiring import Wiring
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.book import Book
from sheetgen.sheet.table import Table

STATES = 2**SHARED_EVENTS


def probabilities(book: Book, leaves: Leaves, wiring: Wiring) -> Block:
    occurs, weight = _states(book, leaves, wiring.shared)
    events, gates = leaves.p.rows, wiring.table.rows
    note = f"A row for each gate in each of the {STATES} states, from the last gate up to the top."
    sheet = book.sheet("Gates by state", "The gates in each state", note)
    table = sheet.table(gates * STATES, example=(gates - 1) * STATES)
    rows = [(gate, state) for gate in range(gates, 0, -1) for state in range(1, STATES + 1)]
    gate = table.constants("Gate", [gate for gate, _ in rows], "Its row of Wiring.", show=Show.FLAG)
    state = table.constants("State", [n for _, n in rows], "Its row of States.", show=Show.FLAG)
    item = table.grid("Item", EDITABLE_INPUTS, "", "As on Wiring.", show=Show.PLAIN, routine=True)
    item.define(f"INDEX({wiring.items:all},{gate},{table.numbers('Input', item)})")
    p = table.grid(
        "P(input)",
        EDITABLE_INPUTS,
        "",
        "Of an event, or of a lower gate in the same state. An empty input never fails.",
        show=Show.PROBABILITY,
        routine=True,
    )
    fails = _at_least(table, p, f"INDEX({wiring.needed:all},{gate})")
    of_event = f"IF(AND({item}>0,{item}<={events}),INDEX({occurs:all},{item},{state}),0)"
    lower = f"AND({item}>{events}+{gate},{item}<={events + gates})"
    of_gate = f"INDEX({fails:before},({events + gates}-{item})*{STATES}+{state})"
    p.define(f"IF({lower},{of_gate},{of_event})", first=[of_event])
    part = table.column(
        "Weighted",
        f"{fails}*INDEX({weight:all},{state})",
        "That the state holds and the gate fails.",
        show=Show.PROBABILITY,
    )
    return wiring.table.column(
        "P(gate)",
        f'IF({wiring.name}="","",SUMIF({gate:all},{wiring.number},{part:all}))',
        "Summed over the states. Exact, with no rare-event approximation.",
        name="gate_probability",
        show=Show.PROBABILITY,
    )


def _states(book: Book, leaves: Leaves, shared: Block) -> tuple[Block, Block]:
    """Each event's probability in each state, and each state's own."""
    note = "Each way in which the events that feed several gates can occur or not."
    sheet = book.sheet("States", "States of the shared events", note)
    table = sheet.table(STATES)
    table.index("State")
    bits = table.constant_grid(
        "Occurs",
        [[state >> event & 1 for state in range(STATES)] for event in range(SHARED_EVENTS)],
        "1 if that shared event occurs in this state.",
    )
    number = table.numbers("Shared event", bits)
    factor = table.grid(
        "Factor", SHARED_EVENTS, "", "A shared event's part in the state.", show=Show.PROBABILITY
    )
    row = f"MATCH({number},{shared:all},0)"
    p, q = (
        table.row(
            block.label,
            factor,
            f"IF({number}>MAX({shared:all}),{spare},N(INDEX({block:all},{row})))",
            "Of the shared event. One that is not needed never occurs.",
            **block.copied(),
        )
        for block, spare in ((leaves.p, 0), (leaves.q, 1))
    )
    factor.define(f"IF({bits}=1,{p},{q})")
    weight = table.column(
        "P(state)", f"PRODUCT({factor:row})", "The events are independent.", show=Show.PROBABILITY
    )
    book.checks.equal("The states' probabilities sum to one", f"SUM({weight:all})", "1")

    table = book.sheet("Events by state", "The events in each state", "A column for each.").table(
        leaves.p.rows
    )
    event = table.index("Event")
    which = table.column("Shared event", f"INDEX({shared:all},{event})", "", **shared.copied())
    chance = table.column(leaves.p.label, f"N({leaves.p})", "As it is.", **leaves.p.copied())
    occurs = table.grid(
        "P(event) in the state",
        STATES,
        "",
        "A shared event has occurred or not. Any other keeps its probability.",
        show=Show.PROBABILITY,
    )
    state = table.numbers("State", occurs)
    known = f"AND({which}>0,{which}<={SHARED_EVENTS})"
    occurs.define(f"IF({known},INDEX({bits:all},{state},{which}),{chance})")
    return occurs, weight


def _at_least(table: Table, p: Block, needed: str) -> Block:
    """Counts the failures among the first three inputs and the last three, and joins the two."""
    a, b, c, d, e, f = (f"{p:column_at{i}}" for i in range(EDITABLE_INPUTS))

    def columns(words: str, meaning: str, formulas: dict[int, str]) -> list[Block]:
        return [
            table.column(words.format(n), formula, meaning, show=Show.PROBABILITY, source=SECTION_2)
            for n, formula in formulas.items()
        ]

    exactly = columns(
        "{} of first three",
        "That exactly this many of inputs 1 to 3 fail.",
        {
            0: f"(1-{a})*(1-{b})*(1-{c})",
            1: f"{a}*(1-{b})*(1-{c})+(1-{a})*{b}*(1-{c})+(1-{a})*(1-{b})*{c}",
            2: f"{a}*{b}*(1-{c})+{a}*(1-{b})*{c}+(1-{a})*{b}*{c}",
            3: f"{a}*{b}*{c}",
        },
    )
    rest = columns(
        "{}+ of last three",
        "That at least this many of inputs 4 to 6 fail.",
        {
            1: f"{d}+(1-{d})*({e}+(1-{e})*{f})",
            2: f"{d}*({e}+(1-{e})*{f})+(1-{d})*{e}*{f}",
            3: f"{d}*{e}*{f}",
        },
    )
    ways = [
        "+".join(
            f"{first}*{rest[k - n - 1]}" if n < k else f"{first}"
            for n, first in enumerate(exactly)
            if k - n <= len(rest)
        )
        for k in range(1, EDITABLE_INPUTS + 1)
    ]
    return table.column(
        "P(gate) in the state",
        f"IF({needed}<1,0,CHOOSE(MIN({EDITABLE_INPUTS},{needed}),{','.join(ways)}))",
        "That enough inputs fail. Method shows an OR, which needs one; other counts are alike.",
        reads=ways[0],
        show=Show.PROBABILITY,
    )
