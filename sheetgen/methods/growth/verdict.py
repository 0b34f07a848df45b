"""Whether the record can be trusted, and if so whether it shows a trend."""

from typing import NamedTuple

from sheetgen.author import NOT_GIVEN, THIS, Block, Book, Show, unless_empty
from sheetgen.methods.growth import inputs
from sheetgen.methods.growth.fit import SOURCE, Fit, Record

_WARNS = "A figure beyond this brings a warning."


class Verdict(NamedTuple):
    trend: Block
    jumbled: Block  # the rows are in no order
    misread: str  # a formula: the figures may not be ages at all


def judge(book: Book, record: Record, fit: Fit) -> Verdict:
    least = book.constant("LeastFailures", "Failures for a verdict", inputs.LEAST_FAILURES, _WARNS)
    limit = book.constant(
        "FitLimit", "Limit of the misfit", inputs.FIT_LIMIT, "Sound records pass it once in 100."
    )
    jumbled = _jumbled(book, record)
    doubts = (
        ("Too few", f"{record.n}<{least}", inputs.TOO_FEW),
        ("Late start", _late(book, record), inputs.LATE),
        ("Like gaps", _gaps(book, record, jumbled), inputs.GAPS),
        ("Poor fit", f"N({_misfit(book, record, fit)})>{limit}", inputs.MISFIT),
    )
    found: list[str] = []
    for label, applies, words in doubts:
        meaning = f"If so, there is no verdict, and this warning: {words.partition('. ')[0]}."
        doubt = book.figure(label, applies, meaning, show=Show.FLAG)
        earlier = "".join(f",NOT({one})" for one in found)  # a cause, and not its symptoms too
        book.warn(label, f"AND({doubt}{earlier})", words)
        found.append(f"{doubt}")
    trend = book.figure(
        "Trend",
        f'IF(OR({",".join(found)}),"unknown",IF({fit.shape.upper}<1,"improving",'
        f'IF({fit.shape.lower}>1,"worsening","neither")))',
        "A trend is claimed only where the shape's whole range is on one side of 1.",
        name="trend",
        show=Show.FLAG,
    )
    furthest = book.constant("Furthest", "Longest horizon, in records", inputs.FURTHEST, _WARNS)
    far = f"N({book.input('horizon')})>{furthest}*{record.end}*(1+{inputs.TIE:.0E})"
    book.warn("The horizon is far", far, inputs.FAR)
    _, late, gaps, _ = found
    return Verdict(trend, jumbled, f"OR({late},{gaps})")


def _misfit(book: Book, record: Record, fit: Fit) -> Block:
    rank, m = record.rank, record.m
    share = record.table.column(
        "Fitted share",
        f'IF({rank}>{m},"",({record.age}/{record.end})^{fit.middle})',
        "The share of the failures that the fit expects by this age.",
    )
    gap = record.table.column(
        "Squared miss",
        unless_empty(share, f"({share}-({rank}-0.5)/{m})^2"),
        "From the share that had come.",
    )
    return book.figure(
        "Misfit",
        f"IF({m}<2,{NOT_GIVEN},1/(12*{m})+SUM({gap:all}))",
        "The Cramér-von Mises statistic.",
        name="fit_statistic",
        source=SOURCE,
    )


def _late(book: Book, record: Record) -> str:
    steepest = book.constant("Steepest", "Steepest credible shape", inputs.STEEPEST, _WARNS)
    rare = book.constant("LateChance", "Least chance of a late start", inputs.LATE_CHANCE, _WARNS)
    first, last = (
        book.constant(name, label, day, "As a cell holds it: a number of days.")
        for name, label, day in (
            ("FirstDate", "The year 2000", inputs.FIRST_DATE),
            ("LastDate", "The year 2050", inputs.LAST_DATE),
        )
    )
    typed = f"{record.rows.entries['time']:all}"
    dated = book.figure(
        "Like dates",
        f"AND(MIN({typed})>={first},MAX({typed})<={last})",
        "A date that is pasted in becomes such a number.",
        show=Show.FLAG,
    )
    chance = book.figure(
        "Chance of so late a start",
        f"(1-({record.age:first}/{record.end})^{steepest})^{record.m}",
        "That the first failure comes no sooner, even at the steepest credible shape.",
        show=Show.PROBABILITY,
    )
    return f"OR({dated},{chance}<{rare})"


def _jumbled(book: Book, record: Record) -> Block:
    rows, age = record.rows, record.rows.time
    latest = rows.work.column(
        "Latest age",
        f'IF({age}="",{THIS:above},{age})',
        "Carried over any empty rows.",
        first=[f"N({age})"],
        routine=True,
    )
    step = rows.work.column(
        "Step",
        f'IF(OR({age}="",{latest:above}=0),"",{age}-{latest:above})',
        "From the row before.",
        first=['""'],
        routine=True,
    )
    share = book.constant("Jumbled", "Share of steps against the rest", inputs.JUMBLED, _WARNS)
    against = f'MIN(COUNTIF({step:all},">0"),COUNTIF({step:all},"<0"))'
    return book.figure(
        "Rows unordered",
        f"{against}>=MAX(1,{share}*({record.n}-1))",
        "Ages are usually listed in order, and times between failures never are.",
        show=Show.FLAG,
        routine=True,
    )


def _gaps(book: Book, record: Record, jumbled: Block) -> str:
    """Gaps come in no order, are about exponential, and add up to no more than the end."""
    n, ages, spread = record.n, f"{record.age:all}", record.spread

    def figure(label: str, formula: str, meaning: str, show: Show = Show.NUMBER) -> Block:
        return book.figure(label, formula, meaning, show=show, routine=True)

    as_gaps = figure(
        "Evidence for gaps",
        f"GAMMALN({n}+1)+{n}*LN({spread}/{n})+{n}-{spread}",
        "The log-likelihood as gaps at a steady rate up to the end, less that as ages.",
    )
    margin = book.constant("GapsMargin", "Least evidence for gaps", inputs.GAPS_MARGIN, _WARNS)
    add_up = figure(
        "Summing like gaps",
        f"AND(SUM({ages})<={record.end}*(1+{inputs.TIE:.0E}),OR({jumbled},{as_gaps}>{margin}))",
        "The figures add up to no more than the end, and their order or sizes suit gaps too.",
        Show.FLAG,
    )
    mean = figure(
        "Mean log ratio to the last failure",
        f"{spread}/{n}-LN({record.end}/MAX({ages}))",
        "One over the shape of a record that ends there.",
    )
    as_ages = figure(
        "Evidence for ages",
        f"IF({jumbled},{n}*({mean}-LN(MAX({ages})*{mean}/AVERAGE({ages}))),{NOT_GIVEN})",
        "For unordered rows: the log-likelihood as ages, less that as exponential gaps.",
    )
    margin = book.constant("AgesMargin", "Least evidence for ages", inputs.AGES_MARGIN, _WARNS)
    unordered = figure(
        "Unordered like gaps",
        f'IF({jumbled},{as_ages}<IF({book.input("end")}="",{margin},0),FALSE)',
        "The rows are in no order, and their sizes suit gaps better than ages. If End is empty,"
        " nearly as well is enough.",
        Show.FLAG,
    )
    least = book.constant("LeastGaps", "Least count for gaps", inputs.LEAST_GAPS, _WARNS)
    return f"AND({n}>={least},OR({add_up},{unordered}))"
