"""All that only presents a fault tree's results: the Summary, the charts and About."""

from dataclasses import replace

from sheetgen.methods.fault_tree.cut_sets import CutSets
from sheetgen.methods.fault_tree.importance import Importance
from sheetgen.methods.fault_tree.inputs import FEW_TRIALS, STRAY_TRIALS, Inputs
from sheetgen.methods.fault_tree.simulation import Simulation
from sheetgen.methods.fault_tree.top import Top
from sheetgen.methods.fault_tree.wiring import Wiring
from sheetgen.methods.form import Form
from sheetgen.methods.poisson.events import SOURCE
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.book import Book, Formula, sentence, when
from sheetgen.sheet.chart import Chart, Kind, Series
from sheetgen.sheet.layout import About
from sheetgen.sheet.parts import Ranking

RANKED, GATES_RANKED, CUT_SETS_SHOWN, CHECKPOINTS = 12, 8, 5, 40
_ABOUT = About(
    description=(
        "A fault tree combines the probabilities of basic events through logic gates. Every gate's"
        " probability here is exact, with no rare-event approximation."
    ),
    source=f"{SOURCE}, sections 2 and 3.",
    assumptions=(
        "Basic events are independent, apart from any common causes that are listed.",
        "An event with a rate, but no MTTR or test interval, is not repaired during the mission.",
        "The top's rate is the constant one that would give its probability in this mission time.",
        (
            "An event with an MTTR or a test interval has its mean unavailability. Where redundant"
            " items are tested at the same time, the product of their means is too low: by a"
            " quarter for two, and a half for three."
        ),
    ),
    departures=(
        "Its OR formula is written a + (1-a)*b, which keeps the digits of small probabilities.",
        "Its notes give MTBF = 1/P. Its code, rightly, uses the logarithm, as is done here.",
    ),
)


def about(study: Inputs) -> About:
    shared = "The paper's AND and OR formulas are wrong when an event feeds several gates. " + (
        "So they are applied in each state of those events, and the results are weighted."
        if study.editable
        else "Such gates, and voting gates, take their probability from a binary decision diagram."
    )
    sets = (
        "The cut sets are the leading ones for the inputs as built. Their probabilities are live."
    )
    return replace(
        _ABOUT,
        assumptions=(*_ABOUT.assumptions, *[sets] * bool(study.cut_sets)),
        departures=(shared, *_ABOUT.departures),
    )


def of_fixed(
    form: Form,
    study: Inputs,
    name: str,
    top: Top,
    importance: Importance,
    sets: CutSets | None,
    simulation: Simulation | None,
) -> None:
    book, title = form.book, "The events that matter most"
    rows = min(RANKED, importance.table.rows)
    by = importance.table.column(
        "Rounded importance",
        f"ROUND({importance.share},9)",
        "For the ranking. Programs differ in the last digits of a difference.",
        show=Show.PERCENT,
    )
    ranking = Ranking(importance.table, importance.number, by, book.display, rows, title)
    names, shares = ranking.pick(importance.name), ranking.pick(importance.share)
    leader = book.phrase(
        "The event that matters most",
        when(
            f"{shares:first}>0",
            " The event that matters most is '",
            Formula(f"{names:first}"),
            "': preventing it would remove ",
            book.worded("Importance (%)", f"100*{shares:first}"),
            "% of that.",
        ),
    )
    ties = f"SUMPRODUCT(({by:all}=MAX({by:all}))*({by:all}>0))"
    tied = book.phrase("A tie for it", when(f"{ties}>1", " At least one other matters as much."))
    _answer(form, name, top, leader, tied)
    axis = "Share of the top event's probability removed by preventing it"
    span = (0 if study.logic.coherent else None, None)
    book.chart(Chart(title, Kind.BARS, names, [Series(shares)], axis, y_range=span), main=True)
    if simulation:
        _simulation(book, simulation, top.p)
    if sets:
        _cut_sets(book, sets)
    if left_out := len(study.diagram.left_out):
        words = (
            f"The tree is so large that some lower gates show n/a, {left_out:,} in all. The top"
            " event is exact, and counts them in full."
        )
        book.checks.warn("Some gates have no figure", "TRUE", sentence(words))


def of_editable(form: Form, name: str, top: Top, wiring: Wiring, p: Block) -> None:
    book, title = form.book, "The likeliest gates"
    _answer(form, name, top)
    rows = min(GATES_RANKED, wiring.table.rows)
    ranking = Ranking(wiring.table, wiring.number, p, book.display, rows, title)
    names, chances = ranking.pick(wiring.name), ranking.pick(p, label="Probability")
    chart = Chart(title, Kind.BARS, names, [Series(chances)], "Probability", y_range=(0, None))
    book.chart(chart, main=True)


def _answer(form: Form, name: str, top: Top, *more: Block) -> None:
    book, mission, unit = form.book, top.mission, form.study.time_unit
    chance = book.share("Probability", f"{top.p}")
    within = book.phrase(
        "Within the mission",
        "The probability of '",
        Formula(name),
        "' within ",
        book.worded("Mission time", f"{mission}"),
        when(f"{mission}=1", f" {unit}", otherwise=f" {form.times}"),
        " is ",
    )
    if top.unavailable:
        start = (
            "The unavailability, or chance that '",
            Formula(name),
            "' holds at a given moment, is ",
        )
        book.answer(when(top.unavailable, *start, otherwise=within), chance, ".", *more)
    else:
        book.answer(within, chance, ".", *more)
    book.headline(top.p, "Probability of the top event")
    book.headline(top.rate, "Equivalent constant rate")
    book.headline(top.mtbf, "Equivalent MTBF")
    book.headline(mission)


def _cut_sets(book: Book, sets: CutSets) -> None:
    rows = min(CUT_SETS_SHOWN, sets.p.rows)
    table = book.summary.table(rows, "Leading combinations of events that cause it")
    for block, label in ((sets.events, "Minimal cut set"), (sets.p, "Probability")):
        formula = f'IF({sets.switched},"",{block})' if sets.switched else f"{block}"
        table.column(label, formula, block.meaning, **block.copied())
    words = "The edits have changed the order of the cut sets, and others may now lead."
    again = "Have the workbook built again for a new list."
    book.checks.warn(
        "The cut sets are out of order", sets.out_of_order, sentence(f"{words} {again}")
    )
    if sets.switched:
        words = "A house event has been switched, so the cut sets no longer hold."
        book.checks.warn("The cut sets do not hold", sets.switched, sentence(f"{words} {again}"))


def _simulation(book: Book, simulation: Simulation, exact: Block) -> None:
    trials, so_far, share, error = simulation
    book.headline(share, "Monte Carlo estimate, as a cross-check")
    book.headline(error)
    few = f"{trials}*MIN({exact},1-{exact})<10"
    far = f"ABS({share}-{exact})>4*SQRT({exact}*(1-{exact})/{trials})"
    book.checks.warn("Too few trials", few, sentence(FEW_TRIALS))
    book.checks.warn(
        "The simulation is far from the exact figure",
        f"AND(NOT({few}),{far})",
        sentence(STRAY_TRIALS),
    )

    title = "Convergence of the Monte Carlo estimate"
    table = book.display.table(min(CHECKPOINTS, so_far.rows), title)
    point = table.index("Point")
    done = table.column(
        "Trials", f"INT({trials}*{point}/{point:last})", "Evenly spaced.", show=Show.PLAIN
    )
    estimate = table.column(
        "Simulated",
        f"INDEX({so_far:all},{done})/{done}",
        "From the trials so far.",
        show=Show.PROBABILITY,
    )
    line = table.column("Exact", f"{exact}", "From the gates.", show=Show.PROBABILITY)
    band = [
        table.column(
            f"Two standard errors {side}",
            f"MAX(0,{line}{sign}2*SQRT({line}*MAX(0,1-{line})/{done}))",
            "Two standard errors from the exact figure.",
            show=Show.PROBABILITY,
        )
        for side, sign in (("below", "-"), ("above", "+"))
    ]
    series = [Series(estimate), Series(line), *(Series(edge, dashed=True) for edge in band)]
    book.chart(Chart(title, Kind.LINES, done, series, "Probability of the top event"))
