"""What the safety function's workbook says."""

from sheetgen.methods import advice
from sheetgen.methods.form import Form
from sheetgen.methods.register import NAME_WIDTH
from sheetgen.methods.safety_function import inputs
from sheetgen.methods.safety_function.channels import Channel
from sheetgen.methods.safety_function.interval import Longest
from sheetgen.methods.safety_function.voting import Function
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.book import Book, Formula, when
from sheetgen.sheet.chart import Bands, Chart, Kind, Series
from sheetgen.sheet.layout import About
from sheetgen.sheet.parts import repeat
from sheetgen.sheet.table import Table

ABOUT = About(
    description=(
        "A safety function acts only if each of its voted groups does. This workbook finds its"
        " average probability of failure on demand (PFD), and the SIL band in which that lies."
    ),
    source="IEC 61508-6:2010, Annex B: the simplified equations for low demand.",
    assumptions=(
        "Demands are rare: no more than one a year, and well apart compared with the tests.",
        "The channels of a group are alike, fail at a constant rate, and are tested together.",
        "A detected failure is repaired while the plant runs, and the voting does not change.",
        "Groups fail independently of each other. Time out of service for testing is not counted.",
        "The SIL is by failure probability alone. Hardware fault tolerance and systematic"
        " capability may allow only a lower one.",
    ),
    departures=(
        "One MTTR serves both for detected failures and for those that a proof test finds.",
        "The equations serve every voting of up to four like channels. 1oo2D is left out.",
    ),
)
POINTS = 24
FOOT = -6  # of the chart, as a power of ten


def write(form: Form, channel: Channel, function: Function, longest: Longest) -> None:
    book = form.book
    book.display.heading("Times in other units")
    month, day = (
        book.display.scalar(
            f"One {unit}", form.clocks[0].factor(f'"{unit}"'), "Its length.", unit=form.times
        )
        for unit in ("month", "day")
    )
    book.headline(function.pfd, "Average probability of failure on demand (PFD)", decimals=6)
    book.headline(function.risk_reduction, show=Show.ANY_SIZE)
    book.headline(function.sil, "SIL, by failure probability alone")
    book.headline(longest.target, shown_if=f'{longest.target}<>""')
    book.headline(
        longest.interval,
        "Longest test interval that meets it",
        shown_if=f"ISNUMBER({longest.interval})",
        show=Show.ANY_SIZE,
    )
    _answer(book, function, longest, _groups(book, channel, function), month, day)
    _curve(book, channel, function, longest, month)

    limit = book.constant(
        "linear_limit",
        "Limit of the equations",
        inputs.LINEAR_LIMIT,
        "Above this undetected rate × interval they overstate the PFD.",
    )
    beyond = channel.column(
        "Beyond the equations",
        f"(ROUND({channel.undetected}*{channel.hidden},12)>{limit})*1",
        "1 if DU × Effective interval is above their limit.",
        show=Show.PLAIN,
    )
    count = book.phrase("Groups beyond the equations", Formula(f'SUM({beyond:all})&""'))
    advice.warn(book, "Beyond the equations", f"SUM({beyond:all})>0", inputs.OVERSTATED, count)
    lives = f"{channel.life:all}"
    outlives = f"AND(COUNT({lives})>0,N({longest.interval})>MIN({lives}))"
    advice.warn(book, "The longest interval outlasts a group", outlives, inputs.OUTLIVES)


def _groups(book: Book, channel: Channel, function: Function) -> Block:
    """The groups in order of their PFD. Returns a phrase that names the first."""
    register = channel.register
    share, common = (
        channel.column(label, formula, meaning, show=Show.PERCENT, decimals=1)
        for label, formula, meaning in (
            ("Share", f"{function.group_pfd}/{function.pfd}", "Of the function's PFD."),
            ("By common cause", f"{function.common}/{function.group_pfd}", "Of the group's PFD."),
        )
    )
    columns = register.name, register.entries["voting"], function.group_pfd, share, common
    every = function.sheet.table(share.rows, "Each group")
    for block in columns:
        repeat(every, block, width=NAME_WIDTH * (block is register.name))
    ranking = register.ranking(function.group_pfd, "The groups by their PFD")
    table = book.summary.table(ranking.table.rows, "The groups that matter most")
    for block in columns:
        ranking.pick(block, table, width=NAME_WIDTH * (block is register.name))
    names, shares = ranking.pick(register.name), ranking.pick(share)
    title = "The groups' shares of the PFD, largest first"
    book.chart(Chart(title, Kind.BARS, names, [Series(shares)], "Share of the PFD"))
    return book.phrase(
        "The largest share",
        when(
            f"COUNT({share:all})>1",
            " The largest share, ",
            book.share("Largest share", f"{shares:first}"),
            ", is from ",
            Formula(f"{names:first}"),
            ".",
        ),
    )


def _answer(
    book: Book, function: Function, longest: Longest, largest: Block, month: Block, day: Block
) -> None:
    target, interval = longest.target, longest.interval
    unit = f"IF(N({interval})<2*{month},{day},{month})"
    # Rounded down, so that the interval that is said does meet the target.
    spoken = book.phrase(
        "The longest interval",
        Formula(f"FIXED(INT(10*N({interval})/{unit})/10,1)"),
        when(f"N({interval})<2*{month}", " days", otherwise=" months"),
    )
    verdict = book.phrase(
        "Against the target",
        when(
            f"{function.pfd}<=N({target})*(1+1E-12)",
            " It meets the target",
            otherwise=" It misses the target",
        ),
        when(f'{interval}="none"', ", which more testing alone cannot meet."),
        when(f'{interval}="any"', " at any test interval."),
        when(f"ISNUMBER({interval})", ", which needs every group tested within ", spoken, "."),
    )
    failing = book.phrase(
        "How often it fails",
        when(
            f"{function.pfd}<1",
            "The function fails on 1 demand in ",
            book.worded("Risk reduction", f"{function.risk_reduction}"),
            otherwise="The function cannot be relied on",
        ),
    )
    book.answer(
        failing,
        when(f"{function.sil}>0", ", which is SIL ", function.sil, otherwise=", which is no SIL"),
        " by failure probability alone: architecture and systematic capability are not assessed.",
        largest,
        when(f'{target}<>""', verdict),
    )


def _curve(
    book: Book, channel: Channel, function: Function, longest: Longest, month: Block
) -> None:
    sheet, target, present = longest.curve.sheet, longest.target, f"MAX({channel.interval:all})"
    sheet.heading("The Summary's chart")
    least = sheet.scalar(
        "Least step",
        f"MAX(2*{present},MIN(10*{present},1.2*N({longest.interval})))/{month}/{POINTS}",
        "To reach twice the longest present interval, and the one that meets the target.",
        unit="months",
    )
    step = sheet.scalar(
        "Step",
        f"ROUNDUP(ROUND({least},9),MAX(0,-INT(LOG10(2*{least}))))",
        "Rounded up.",
        unit="months",
        show=Show.PLAIN,
    )
    aim = sheet.scalar(
        "Name of the target's line",
        f'IF({target}="","No target is set","Target")',
        "For the legend.",
        show=Show.TEXT,
    )
    table = sheet.table(POINTS)
    months = table.column(
        "Test interval of every group",
        f"{table.index('Point')}*{step}",
        "Evenly spaced.",
        unit="months",
        show=Show.PLAIN,
    )
    interval = table.column("Interval", f"{months}*{month}", "In the unit of the other times.")
    curve, now, wanted = (
        table.column(label, formula, "The chart draws its power of ten.")
        for label, formula in (
            ("LOG10(PFD)", f"LOG10({longest.curve.pfd(f'{interval}')})"),
            ("LOG10(present PFD)", f"LOG10({function.pfd})"),
            ("LOG10(target)", f'IF({target}="",{2 * FOOT},LOG10({target}))'),  # or off the chart
        )
    )
    series = (
        Series(curve, "At this interval"),
        Series(now, "As tested now", dashed=True),
        Series(wanted, aim, dashed=True),
    )
    chart = Chart(
        "PFD against the test interval",
        Kind.LINES,
        months,
        series,
        "PFD",
        y_range=(FOOT, 0),
        decades=True,
        bands=_bands(table),
    )
    book.chart(chart, main=True)


def _bands(table: Table) -> Bands:
    """SIL n lies from n to n + 1 powers of ten below a PFD of 1. The highest has no lower end."""
    sils = range(inputs.HIGHEST_SIL + 1)
    depths, middles = (
        table.constant_grid(label, [[value] * table.rows for value in values], "In powers of ten.")
        for label, values in (
            ("Depth of each band", [-1 if sil < sils[-1] else FOOT + sil for sil in sils]),
            ("Place of its name", [-sil - 0.5 for sil in sils]),
        )
    )
    names = [f"SIL {sil}" if sil else "No SIL" for sil in sils]
    return Bands(depths, middles, table.row("Band", depths, names, "Its name."))
