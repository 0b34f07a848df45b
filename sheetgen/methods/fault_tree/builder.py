"""The fault-tree workbook."""

from sheetgen.methods.fault_tree import exact, gates, simulation
from sheetgen.methods.fault_tree.inputs import Inputs
from sheetgen.methods.form import Entries, Form
from sheetgen.methods.poisson.events import SOURCE, rate_column
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.book import NOT_GIVEN, Book, Formula, sentence, when
from sheetgen.sheet.chart import Chart, Kind, Series
from sheetgen.sheet.layout import About
from sheetgen.sheet.parts import (
    ATANH_NOTE,
    TANH_NOTE,
    Ranking,
    minus_log_complement,
    one_minus_exp,
    repeat,
)

ABOUT = About(
    description=(
        "A fault tree combines the probabilities of basic events through AND, OR and k-out-of-n"
        " gates. Every gate's probability here is exact, with no rare-event approximation."
    ),
    source=f"{SOURCE}, sections 2 and 3.",
    assumptions=(
        "Basic events are independent. Give a common cause an event of its own.",
        "An event with a rate is not repaired during the mission.",
        "The top's rate is the constant one that would give its probability in this mission time.",
        "The cut sets are the leading ones for the inputs as built. Their probabilities are live.",
    ),
    departures=(
        (
            "The paper's AND and OR formulas are wrong when an event feeds several gates. Such"
            " gates, and voting gates, take their probability from a binary decision diagram."
        ),
        "Its OR formula is written a + (1-a)*b, which keeps the digits of small probabilities.",
        (
            "The paper's notes give MTBF = 1/P. Its code, rightly, uses the logarithm, as is done"
            " here."
        ),
    ),
)
NAMES_IN_A_CUT_SET = 30


def build(study: Inputs) -> Book:
    form = Form(study, "Fault tree", ABOUT)
    book, diagram = form.book, study.diagram
    results = book.sheet("Results", "Results", "The named results.", last=True)
    mission = form.quantity("mission_time", results)
    mission.show = Show.PLAIN
    name, p, q = _events(form, form.table("events", keyed=True), mission)
    rows = exact.nodes(book, diagram, p, q)
    gate_name, logic, gate_p = gates.probabilities(book, study, diagram, p, rows.fails)
    gates.outline(book, study, (name, p), (gate_name, logic, gate_p))

    root = diagram.roots[study.gates[-1].name]
    top = results.scalar(
        "Probability of the top event",
        f"{gate_p:last}",
        "Within the mission time.",
        name="top_probability",
        show=Show.PROBABILITY,
    )
    works = results.scalar(
        "Probability of no top event",
        f"{rows.works:at{root}}",
        "From the diagram, not by subtraction.",
        show=Show.PROBABILITY,
    )
    rate = results.scalar(
        "Equivalent rate",
        f"IF({top}<0.5,{minus_log_complement(f'{top}')}/{mission},IF({works}>1E-300,-LN({works})/{mission},{NOT_GIVEN}))",
        f"-LN(1-P) over the mission time. {ATANH_NOTE}",
        name="top_rate",
        unit=form.per_time,
        source="Guymon, section 3",
    )
    mtbf = results.scalar(
        "Equivalent MTBF",
        f"IF(N({rate})>1E-300,1/{rate},{NOT_GIVEN})",
        "One over that rate.",
        name="top_mtbf",
        unit=form.times,
    )
    book.checks.equal("The top event and its absence sum to one", f"{top}+{works}", "1")
    if study.gates[-1].name in diagram.by_formula:
        book.checks.equal(
            "The gate formulas agree with the diagram", f"{top}", f"{rows.fails:at{root}}"
        )
    for block in (top, rate, mtbf, mission):
        book.headline(block)

    leader, share = _importance(book, name, p, top, exact.slopes(book, diagram, rows, root))
    _cut_sets(book, study, name, p, top)
    if study.trials:
        simulation.write(form, study, results, p, top)
    book.answer(
        "The probability of '",
        Formula(f"{gate_name:last}"),
        "' within ",
        book.worded("Mission time", f"{mission}"),
        when(f"{mission}=1", f" {study.time_unit}", otherwise=f" {form.times}"),
        " is ",
        book.worded("Probability", f"{top}"),
        ".",
        when(
            f"{top}>0",
            " The event that matters most is '",
            Formula(f"{leader:first}"),
            "': preventing it would remove ",
            book.worded("Importance (%)", f"100*{share:first}"),
            "% of that.",
        ),
    )
    return book


def _events(form: Form, events: Entries, mission: Block) -> tuple[Block, Block, Block]:
    table = form.book.sheet(
        "Event chances", "Basic events", "The probability of each within the mission time."
    ).table(events.rows)
    name = repeat(table, events["name"])
    table.index()
    given, rate = events.columns.get("probability"), rate_column(form, table, events)
    p, q = (f"{given}*1", f"1-{given}") if given else ("", "")
    if rate:
        by_rate = one_minus_exp(f"{rate}*{mission}"), f"EXP(-{rate}*{mission})"
        p, q = (
            f'IF({rate}="",{typed},{formula})' if given else formula
            for typed, formula in zip((p, q), by_rate, strict=True)
        )
    occurs = table.column(
        "P(occurs)",
        p,
        f"As typed, or from its rate. {TANH_NOTE}",
        name="event_probability",
        source="Guymon, equation 2",
        show=Show.PROBABILITY,
    )
    counts = "+".join(
        f"COUNT({events[way]:all})" for way in ("rate", "mtbf", "probability") if way in events
    )
    form.book.checks.none(
        "Every event has its figure",
        f"ABS({events.rows}-({counts}))",
        "Each row of Events feeds the tree, so none may be empty. Give it 0 to switch it off.",
    )
    return name, occurs, table.column("P(does not)", q, "The complement.", show=Show.PROBABILITY)


def _importance(
    book: Book, name: Block, p: Block, top: Block, slopes: tuple[Block, Block]
) -> tuple[Block, Block]:
    sheet = book.sheet("Importance", "Importance of each event", "")
    table = sheet.table(name.rows)
    repeat(table, name)
    index = table.index()
    slope = table.column(
        "Birnbaum importance",
        f"SUMIF({slopes[0]:all},{index},{slopes[1]:all})",
        "The top's probability if the event occurs, less that if it does not.",
        name="birnbaum_importance",
        show=Show.PROBABILITY,
    )
    share = table.column(
        "Importance",
        f"IF({top}>0,{slope}*{p}/{top},0)",
        "The share of the top's probability that preventing this event would remove"
        " (Fussell-Vesely).",
        name="importance",
        show=Show.PERCENT,
    )
    ranking = Ranking(
        table, index, share, book.lookups, min(12, name.rows), "The events that matter most"
    )
    names, shares = ranking.pick(name), ranking.pick(share)
    book.chart(
        Chart(
            "The events that matter most",
            Kind.BARS,
            names,
            [Series(shares)],
            "Share of the top probability removed by preventing it",
            y_range=(0, None),
        ),
        main=True,
    )
    return names, shares


def _cut_sets(book: Book, study: Inputs, name: Block, p: Block, top: Block) -> None:
    sets = study.cut_sets
    note = (
        "The smallest combinations of events that cause the top event: the likeliest for the inputs"
        " as built."
    )
    table = book.sheet("Cut sets", "Leading minimal cut sets", note).table(len(sets))
    table.index("Rank")
    labels = [f"cut set {rank}" for rank in range(1, len(sets) + 1)]
    names = [
        '&", "&'.join(f"{name:at{i}}" for i in events[:NAMES_IN_A_CUT_SET])
        + '&", ..."' * (len(events) > NAMES_IN_A_CUT_SET)
        for events in sets
    ]
    table.column("Events", "", "All of these occur.", first=names, labels=labels, show=Show.TEXT)
    listed = [" ".join(f"E{i + 1}" for i in events) for events in sets]
    table.constants("By number", listed, "Rows of Events.", name="cut_set_events")
    chance = table.column(
        "Probability",
        "",
        "The product of the events' probabilities.",
        first=["*".join(f"{p:at{i}}" for i in events) for events in sets],
        labels=labels,
        name="cut_set_probability",
        show=Show.PROBABILITY,
    )
    table.column(
        "Share of the top",
        f"IF({top}>0,{chance}/{top},0)",
        "Cut sets overlap, so these may sum to over 100%.",
        show=Show.PERCENT,
    )
    rises = table.column(
        "Out of order",
        f"({chance}>{chance:above}*(1+1E-6))*1",
        "1 once an edit has changed the ranking.",
        first=["0"],
        show=Show.PLAIN,
    )
    book.checks.holds(
        "No cut set is likelier than the top event", f"(MAX({chance:all})>{top}*(1+1E-9))*1"
    )
    book.checks.warn(
        "The cut sets are out of order",
        f"SUM({rises:all})>0",
        sentence(
            "The edits have changed the order of the cut sets, and others may now lead. Build again"
            " for a new list."
        ),
    )
