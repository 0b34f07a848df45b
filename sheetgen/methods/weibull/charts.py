"""The probability plot, and survival against age."""

from sheetgen.methods.weibull import paper
from sheetgen.methods.weibull.bounds import Bounds, log_error
from sheetgen.methods.weibull.fit import Fit
from sheetgen.methods.weibull.lives import Record
from sheetgen.methods.weibull.ranks import Ranks
from sheetgen.sheet.block import THIS, Block, Show
from sheetgen.sheet.book import Book
from sheetgen.sheet.chart import Chart, Kind, Series
from sheetgen.sheet.parts import evenly

POINTS = 25


def write(book: Book, record: Record, fit: Fit, bounds: Bounds, ranks: Ranks) -> None:
    book.display.heading("The ranges of the charts")
    scale = book.display.scalar(
        "Scale drawn",
        f"IF({record.failures}>0,{fit.scale},{bounds.scale.lower})",
        "With no failure, its lower bound.",
        unit=record.unit,
    )
    age_title = f"Age ({record.unit})" if record.unit else "Age"
    _plot(book, record, fit, bounds, ranks, scale, age_title)
    _survival(book, record, fit, bounds, ranks, scale, age_title)


def _plot(
    book: Book, record: Record, fit: Fit, bounds: Bounds, ranks: Ranks, scale: Block, x_title: str
) -> None:
    sheet, r, failures = book.display, record.failures, f"{record.failure_age:all}"
    youngest = sheet.scalar(
        "Youngest age shown",
        f"IF({r}>0,MIN({failures},{bounds.b10.value}),{bounds.b10.lower})",
        "The first failure, or the B10 life.",
    )
    oldest = sheet.scalar(
        "Oldest age shown",
        f"MAX({failures},MIN({scale},100*{youngest}))",
        "The last failure, or the scale if that is not far beyond.",
    )
    lowest, highest = (
        sheet.scalar(f"{label} point", f"{pick}({ranks.position:all},0.5)", "The share failed.")
        for label, pick in (("Lowest", "MIN"), ("Highest", "MAX"))
    )
    ruled = paper.rule(sheet, youngest, oldest, lowest, highest)

    def off_page(label: str, formula: str) -> Block:
        formula = f"IF(AND(N({ranks.position})>0,N({ranks.position})<1),{formula},0)"
        return ranks.table.column(label, formula, "On the probability plot; 0 is off the page.")

    across = off_page("Place across", ruled.age.place(f"LN({ranks.age})"))
    up = off_page("Place up", ruled.share.place(paper.height(f"{ranks.position}")))

    table = sheet.table(POINTS, "The lines of the probability plot")
    y = evenly(table, "Place up", "1", "2")
    shift = table.column(
        "LN(age/scale)",
        f"({ruled.share.low}+({y}-1)*({ruled.share.high}-{ruled.share.low}))/{fit.shape}",
        "Where the distribution reaches this height.",
    )
    spread = log_error(record, fit, scale, shift)
    error = table.column(
        "Half width",
        f"IF({fit.known},0,{bounds.z}*{spread}/{fit.shape})",
        "Of the bounds on LN(age), where the shape is fitted.",
    )

    def line(label: str, known: Block, sign: str) -> Block:
        log = f"LN(IF({fit.known},{known},{scale}))+{shift}" + f"{sign}{error}" * bool(sign)
        formula = f"IF(ISNUMBER({known}),{ruled.age.place(log)},0)"
        return table.column(label, formula, "Its place across; 0 is off the page.")

    series = (
        Series(y, "Fitted Weibull", x=line("Fit", fit.scale, "")),
        Series(up, "Failures", points=True),
        Series(y, "Confidence bounds", dashed=True, x=line("Lower bound", bounds.scale.lower, "-")),
        Series(y, "Upper", dashed=True, x=line("Upper bound", bounds.scale.upper, "+"), twin=True),
    )
    title = "Weibull probability plot"
    book.chart(
        Chart(title, Kind.LINES, across, series, "Share failed", x_title, paper=ruled.paper), True
    )


def _survival(
    book: Book, record: Record, fit: Fit, bounds: Bounds, ranks: Ranks, scale: Block, x_title: str
) -> None:
    table = book.display.table(2 * POINTS + 1, "Survival against age")
    end = f"MAX({record.oldest},MIN(3*{record.oldest},{scale}*3^(1/{fit.shape})))"
    age = evenly(table, "Age", "0", end, record.unit)

    def curve(label: str, known: Block, sign: str) -> Block:
        log = f"{fit.shape}*LN({age}/IF({fit.known},{known},{scale}))"
        if sign:
            log += f"{sign}IF({fit.known},0,{bounds.z}*{log_error(record, fit, age)})"
        return table.column(
            label,
            f"IF(ISNUMBER({known}),EXP(0-EXP(MIN(6,{log}))),1)",
            "The share that survives to this age. With no failure only its lower bound falls.",
            first=["1"],
            show=Show.PERCENT,
            decimals=1,
        )

    def seen(label: str, formula: str, otherwise: str, show: Show) -> Block:
        first, later = (f'IF({ranks.age}="",{x},{formula})' for x in (otherwise, f"{THIS:above}"))
        meaning = "For the survival chart: spare rows repeat the last point."
        return ranks.table.column(label, later, meaning, first=[first], show=show)

    ages = seen("Age drawn", f"{ranks.age}", "0", Show.PLAIN)
    surviving = seen("Survival drawn", f"1-{ranks.position}", "1", Show.PERCENT)
    series = (
        Series(curve("Fitted Weibull", fit.scale, "")),
        Series(surviving, "Failures", x=ages, points=True),
        Series(curve("Lower bound", bounds.scale.lower, "+"), "Confidence bounds", dashed=True),
        Series(curve("Upper bound", bounds.scale.upper, "-"), dashed=True, twin=True),
    )
    title = "Survival against age"
    book.chart(Chart(title, Kind.LINES, age, series, "Share surviving", x_title, (0, 1)))
