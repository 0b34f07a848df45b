"""The Poisson workbook."""

from typing import NamedTuple

from sheetgen.methods.form import Form
from sheetgen.methods.poisson.events import SOURCE, rate_column
from sheetgen.methods.poisson.inputs import Inputs
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.book import NOT_GIVEN, Book, sentence, when
from sheetgen.sheet.chart import Chart, Kind, Series
from sheetgen.sheet.layout import About
from sheetgen.sheet.parts import (
    TANH_NOTE,
    Ranking,
    evenly,
    headroom,
    one_minus_exp,
    picked_row,
    repeat,
    unless_empty,
)
from sheetgen.sheet.sheet import Sheet

ABOUT = About(
    description=(
        "Events that come at a steady rate follow the Poisson distribution. From a rate "
        "and a time at risk, this workbook gives the chance of none, of any, and of a given number."
    ),
    source=f"{SOURCE}, section 1.",
    assumptions=(
        "The rate is constant, and events are independent of each other.",
        "Identical items fail independently, so their rates add.",
    ),
    departures=(
        "The paper's 1-EXP(-x) is written in a form that keeps the digits of a small probability.",
        "The paper gives no rate for its storage tank exercise. The example's rate is made up.",
    ),
)
EQUATION_1, EQUATION_2 = "Guymon, equation 1", "Guymon, equation 2"
COUNTS_CHARTED = 21


class Event(NamedTuple):
    """Columns, or the cells of the event that is charted."""

    name: Block
    exposure: Block
    number: Block
    mean: Block
    any: Block
    exactly: Block
    at_least: Block


def _exactly(count: Block, mean: Block) -> str:
    return f"IF({mean}=0,({count}=0)*1,EXP({count}*LN({mean})-{mean}-GAMMALN({count}+1)))"


def build(study: Inputs) -> Book:
    form = Form(study, "Event probabilities", ABOUT)
    book = form.book
    events = form.table(
        "events", headroom(len(study.events), 3), always=("rate", "mtbf", "count", "items")
    )
    work = book.sheet("Working", "Working", "Rates and times in one unit.").table(events.rows)
    name = repeat(work, events["name"])
    index = work.index()
    rate = rate_column(form, work, events)
    exposure = form.convert(work, events, "exposure")
    count, items = (
        work.column(
            typed.label,
            unless_empty(exposure, f'IF({typed}="",1,{typed})'),
            "As typed, or 1.",
            show=Show.PLAIN,
        )
        for typed in (events["count"], events["items"])
    )

    sheet = book.sheet(
        "Probabilities",
        "Probabilities",
        "A rate times a time is an expected number, and is not a probability.",
    )
    sheet.print_whole, table = True, sheet.table(events.rows)
    repeat(table, name)

    def result(
        label: str,
        key: str,
        formula: str,
        meaning: str,
        source: str = "",
        show: Show = Show.PROBABILITY,
    ) -> Block:
        return table.column(
            label, unless_empty(exposure, formula), meaning, name=key, source=source, show=show
        )

    mean = result(
        "Expected events",
        "expected_events",
        f"{items}*{rate}*{exposure}",
        "Items times rate times exposure.",
        EQUATION_2,
    )
    some = result(
        "P(at least one)",
        "p_at_least_one",
        one_minus_exp(f"{mean}"),
        f"The chance of any event. {TANH_NOTE}",
        EQUATION_2,
    )
    repeat(table, count)
    exactly = result(
        "P(exactly the count)",
        "p_exactly",
        _exactly(count, mean),
        "The Poisson term, by logarithms so that nothing overflows.",
        EQUATION_1,
    )
    at_least = result(
        "P(at least the count)",
        "p_at_least",
        f"IF({count}=0,1,IF({mean}=0,0,GAMMADIST({mean},{count},1,TRUE)))",
        "The upper tail, as the chance that the last of these events comes in time. Nothing is"
        " subtracted from one.",
    )
    none = result(
        "Reliability", "reliability", f"EXP(-{mean})", "The chance of no event.", EQUATION_1
    )
    between = result(
        "MTBF",
        "mean_time_between",
        f"IF({items}*{rate}=0,{NOT_GIVEN},1/({items}*{rate}))",
        "Mean time between events, among all the items.",
        show=Show.NUMBER,
    )
    between.unit = form.times
    error = result(
        "Error of rate × time",
        "approximation_error",
        f"IF({mean}=0,0,MAX(0,{mean}/{some}-1))",
        "How much too high the expected number is, if it is taken for the probability.",
        show=Show.PERCENT,
    )
    error.decimals = 1
    book.checks.equal(
        "Any event and no event sum to one",
        f"SUM({some:all})+SUM({none:all})",
        f"COUNT({exposure:all})",
    )
    slip = work.column(
        "Tails do not fit",
        unless_empty(
            exposure,
            f"IF({mean}=0,0,(ABS({exactly}+GAMMADIST({mean},{count}+1,1,TRUE)-{at_least})>1E-7*{at_least}+1E-290)*1)",
        ),
        "1 unless exactly the count, and more than it, add up to at least the count.",
        show=Show.PLAIN,
    )
    book.checks.holds("The term and the tails agree", f"SUM({slip:all})")

    results = book.sheet("Results", "The event that is charted", "Pick another on Inputs.")
    choice = form.choice(
        "charted_event",
        "Event to chart",
        "Pick one from the list. The Summary speaks of it.",
        events["name"],
    )
    row = picked_row(book, results, work, choice, events["name"], exposure)
    one = Event(
        *(
            _pick(results, block, row)
            for block in (name, exposure, count, mean, some, exactly, at_least)
        )
    )
    likeliest = Ranking(
        work, index, at_least, book.lookups, min(8, len(study.events)), "Likeliest events"
    )
    top = book.summary.table(likeliest.table.rows, "The likeliest events")
    for block in (name, mean, count, at_least, some):
        likeliest.pick(block, top)
    _answer(
        book,
        one,
        results.scalar(
            "Events where rate × time is over 10% too high",
            f'COUNTIF({error:all},">"&0.1)',
            "For these the expected number is no stand-in for the probability.",
            show=Show.PLAIN,
        ),
    )
    _charts(form, one)
    return book


def _pick(sheet: Sheet, block: Block, row: Block) -> Block:

    return sheet.scalar(
        block.label, f"INDEX({block:all},{row})", block.meaning, unit=block.unit, show=block.show
    )


def _answer(book: Book, one: Event, misleading: Block) -> None:
    book.answer(
        when(f'{one.name}<>""', one.name, ": "),
        "the chance of at least ",
        one.number,
        when(f"{one.number}=1", " event", otherwise=" events"),
        " in the exposure is ",
        book.worded("Probability", f"{one.at_least}"),
        ", with ",
        book.worded("Expected events", f"{one.mean}"),
        " expected.",
    )
    book.checks.warn(
        "Rate × time is not a probability",
        f"{misleading}>0",
        sentence(
            "For ",
            misleading,
            " of the events, rate × time is over 10% above the probability. Do not use one for the"
            " other.",
        ),
    )


def _charts(form: Form, one: Event) -> None:
    book = form.book
    sheet = book.sheet(
        "Curves", "Curves for the event that is charted", "The points of the charts."
    )
    table = sheet.table(41, "Probability against time")
    share = evenly(table, "Share of the exposure", "0", "2")
    time = table.column(
        "Time", f"{share}*{one.exposure}", "Up to twice the exposure.", unit=form.times
    )
    mean = table.column(
        "Expected events", f"{share}*{one.mean}", "Rate times time.", source=EQUATION_2
    )
    some = table.column(
        "P(at least one)",
        one_minus_exp(f"{mean}"),
        TANH_NOTE,
        source=EQUATION_2,
        show=Show.PROBABILITY,
    )
    naive = table.column(
        "Rate × time, up to 1",
        f"MIN(1,{mean})",
        "The expected number, taken for a probability.",
        show=Show.PROBABILITY,
    )
    book.chart(
        Chart(
            "Probability of at least one event, against time",
            Kind.LINES,
            time,
            [Series(some, one.name), Series(naive, dashed=True)],
            "Probability",
            y_range=(0, None),
        ),
        main=True,
    )

    table = sheet.table(COUNTS_CHARTED, "Distribution of counts")
    point = table.index("Point", start=0)
    half = COUNTS_CHARTED // 2
    stride = table.column(
        "Stride",
        f"MAX(1,ROUNDUP(4*SQRT({one.mean})/{half},0))",
        "Spreads the points over four standard deviations each way.",
        show=Show.PLAIN,
    )
    count = table.column(
        "Number of events",
        f"MAX(0,INT({one.mean}+1E-9)-{half}*{stride})+{point}*{stride}",
        "Counts round the mean.",
        show=Show.PLAIN,
    )
    term = table.column(
        "Probability",
        _exactly(count, one.mean),
        "The chance of exactly this many.",
        source=EQUATION_1,
        show=Show.PROBABILITY,
    )
    book.chart(
        Chart(
            "Distribution of counts, for the event picked on Inputs",
            Kind.COLUMNS,
            count,
            [Series(term)],
            "Probability of exactly this many",
        )
    )
