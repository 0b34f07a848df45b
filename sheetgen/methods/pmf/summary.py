"""All that only presents: the Summary, the warnings' words, and About."""

from sheetgen.methods.form import Form
from sheetgen.methods.pmf import advice, charts
from sheetgen.methods.pmf.horizon import Horizon
from sheetgen.methods.pmf.inputs import Inputs
from sheetgen.methods.pmf.risk import Risk
from sheetgen.methods.pmf.timeline import Timeline
from sheetgen.methods.pmf.units import Copt
from sheetgen.methods.pmf.windows import Goal, Windows
from sheetgen.sheet.block import Show
from sheetgen.sheet.book import Book, Formula, sentence, when
from sheetgen.sheet.layout import About
from sheetgen.sheet.parts import repeat

ABOUT = About(
    description=(
        "History is cut into equal intervals and laid out as a time line, in many orders where its"
        " events are independent. The averages over every window of a given length form the"
        " distribution of what will be achieved in a period of that length."
    ),
    source=(
        "Jan B. Smith, Probabilistic Availability Risk Assessments without Simulation, "
        "section 2, Table 3 and Figures 2 to 9."
    ),
    assumptions=(
        "The future is like the history. Nothing worse than the worst event in it can occur.",
        "Reordering needs independent events and a stable process. Otherwise use no orders.",
        "A standard error is sampling error only. Few failures leave more uncertainty than that.",
    ),
    departures=(
        (
            "Cycles need not be whole intervals: each interval's value is a difference of"
            " cumulative uptime. For whole cycles this equals the paper."
        ),
        (
            "The paper's '20%' is read off a figure. For its example the value is 23/126 with the "
            "loop and 17/117 without."
        ),
        "Its cells D8, D9 and D13 are garbled in print, and are 0.3333, 0.6667 and 1.",
    ),
)


def write(
    form: Form,
    study: Inputs,
    line: Timeline,
    windows: Windows,
    goal: Goal,
    risk: Risk,
    copt: Copt | None,
    horizon: Horizon | None,
) -> None:
    book = form.book
    _guide(form, study)
    _answer(form, study, windows, goal, risk)
    _table(form, study, risk)
    _warnings(book, study, line, windows, horizon)
    mean = "Average share of full scale" if study.series else "Average availability"
    book.headline(windows.mean, mean)
    book.headline(line.history, "Length of the history", unit=form.times)
    if copt:
        book.headline(copt.miss, "Chance of a miss at any moment")

    span = charts.distribution(form, windows, goal)
    charts.each_window(form, windows, span)
    if study.plan.sampled:
        charts.convergence(book, line, windows, goal, span)
    if copt:
        charts.beside_copt(book, line, copt)
    if horizon:
        charts.ahead(book, horizon)


def _guide(form: Form, study: Inputs) -> None:
    if study.source not in study.room:
        return
    if study.series:
        words = (
            f"Give Series one value for each {study.time_unit}, oldest first, with no empty rows"
            " between. Set Full scale to the value that counts as 100%."
        )
    else:
        words = (
            "Give Events one row for each failure, oldest first, and leave planned stops out. Put"
            " the running time since the last failure in a last row, with a TTR of 0."
        )
    form.book.inputs.guide.append(words)


def _answer(form: Form, study: Inputs, windows: Windows, goal: Goal, risk: Risk) -> None:
    book = form.book
    window, p, miss, cost = (
        f"INDEX({block:all},{windows.focus})"
        for block in (risk.length, risk.chance, risk.expected, risk.loss)
    )
    book.answer(
        "Over ",
        Formula(window),
        when(f"{window}=1", f" {study.time_unit}", otherwise=f" {form.times}"),
        ", the chance of missing the goal of ",
        when(f"{goal.sign}=1", "at least ", otherwise="at most "),
        Formula(f"ROUND(100*{goal.level},4)"),
        "% of full scale is " if study.series else "% availability is ",
        book.share("Chance of a miss", p),
        ".",
        when(
            f"{p}>0",
            " When it is missed, it is by ",
            book.worded("Size of a miss (points)", f"IF({p}>0,100*{miss}/{p},0)"),
            " percentage points on average.",
        ),
        when(
            f"ISNUMBER({cost})",
            " The expected loss is ",
            book.worded("Expected loss", cost),
            f" {study.currency}".rstrip(),
            ".",
        ),
    )


def _table(form: Form, study: Inputs, risk: Risk) -> None:
    page = form.book.summary
    table = page.table(risk.length.rows)
    repeat(table, risk.length, "Period", show=Show.FLAG)
    repeat(table, risk.chance, "Chance of a miss")
    if error := risk.error:
        formula = f'IF(ISNUMBER({error}),{error},"")'
        table.column(error.label, formula, error.meaning, **error.copied())
    repeat(table, risk.expected)
    for block, label in zip(risk.percentiles, ("Low", "Typical", "High"), strict=True):
        repeat(table, block, f"{label} average")
    page.note(
        "One period in ten averages below Low, half below Typical, and one in ten above High."
        " Expected miss counts a period that meets the goal as 0."
    )
    if risk.error:
        page.note(
            "The history is replayed in a sample of orders, which leaves the sampling error (one"
            " standard error). A short history leaves more uncertainty than that."
        )
    if study.plan.kind == "all":
        page.note(advice.LISTED_ORDER)


def _warnings(
    book: Book, study: Inputs, line: Timeline, windows: Windows, horizon: Horizon | None
) -> None:
    warn = book.checks.warn
    if largest := line.largest:
        warn("Values above full scale", f"{largest}>1", sentence(advice.ABOVE_SCALE))
        low = f"{largest}<{advice.LOW_SHARE}"
        warn("Values far below full scale", low, sentence(advice.BELOW_SCALE))
    if (trend := line.trend) and study.plan.kind not in ("none", 1):
        rising, falling = (advice.TREND.format(word) for word in ("more", "less"))
        words = when(f"N({trend})>0", rising, otherwise=falling)
        warn("The failures have a trend", f"ABS(N({trend}))>{advice.TREND_LIMIT}", words)
    longer = f"MAX({windows.lengths:all})>{line.history}"
    warn("A window is longer than the data", longer, sentence(advice.LONG_WINDOW))
    if horizon:
        opening, middle, end = advice.SHORT_HORIZON.split("{}")
        used, whole = (Formula(f"FIXED({n},0)") for n in (horizon.starts, line.intervals))
        warn(
            "The horizon uses a shortened time line",
            f"{line.intervals}>{horizon.starts}",
            sentence(opening, used, middle, whole, end),
        )
