"""The replacement timing workbook."""

from typing import NamedTuple

from sheetgen.methods.form import Form
from sheetgen.methods.replacement import age, draws
from sheetgen.methods.replacement.inputs import CASES, Inputs
from sheetgen.methods.replacement.risk import EQUATION_3, FALLING, Part
from sheetgen.sheet.block import THIS, Block, Show
from sheetgen.sheet.book import Book, Formula, sentence, when
from sheetgen.sheet.chart import Chart, Kind, Series
from sheetgen.sheet.layout import About
from sheetgen.sheet.parts import (
    TANH_NOTE,
    headroom,
    held,
    one_minus_exp,
    repeat,
    sweep,
    unless_empty,
)
from sheetgen.sheet.table import Table

ABOUT = About(
    description=(
        "Replacing a wearing part early costs a planned job, and replacing it late risks "
        "a failure. The paper's risk is the expected cost of the two over the time of replacement. "
        "It is tried at three failure rates, and at rates drawn at random."
    ),
    source=(
        "V. González-Prida and others, An Approach to Risk Quantification Based on "
        "Pseudo-Random Failure Rates, IFAC-PapersOnLine 49(28), 2016, Tables 1 to 6."
    ),
    assumptions=(
        "Life follows a Weibull distribution, and a replacement is as good as new.",
        (
            "One over the rate is the Weibull scale, as in the paper. It is the mean life only at"
            " shape 1."
        ),
        "Costs are not discounted.",
    ),
    departures=(
        (
            "The paper's risk falls towards zero at long times, so it has no global minimum. The"
            " first local one is taken, and the standard age-replacement model stands beside it."
        ),
        "The paper's month is 720 hours, and its 'EUR/year' is per month.",
        "At month 20 with the upper rate the risk is 8.9% above its minimum, not about 1%.",
        "It once writes 0.5 for the lower bound of the draws, which is 5%.",
    ),
)


class Curve(NamedTuple):
    risk: Block
    falling: Block
    near: Block


def build(study: Inputs) -> Book:
    form = Form(study, "Replacement timing", ABOUT)
    book, money = form.book, study.currency
    work = book.sheet("Working", "Rates and times in one unit", "")
    lower, mean, upper, sd = (form.quantity(f"rate_{name}", work) for name in (*CASES, "sd"))
    part = Part(
        form.scalar("shape"),
        form.scalar("preventive_cost", money),
        form.scalar("corrective_cost", money),
        f"{money or 'cost'} {form.per_time}",
    )
    first, step, last = (form.quantity(f"times.{name}", work) for name in ("first", "step", "last"))
    cases = work.table(len(CASES), "The three cases")
    names = cases.constants("Case", [f"{case.capitalize()} rate" for case in CASES], "Which rate.")
    rates = cases.column(
        "Rate",
        "",
        "The mean stands in for a bound that is not given.",
        unit=form.per_time,
        labels=CASES,
        first=[f'IF({lower}="",{mean},{lower})', f"{mean}", f'IF({upper}="",{mean},{upper})'],
    )
    book.checks.none(
        "The rates rise from lower to upper",
        f"(ROUND({rates:at0}/{mean},9)>1)+(ROUND({mean}/{rates:at2},9)>1)",
        "On Inputs, the lower rate cannot be above the mean, nor the mean above the upper rate."
        " Check their units.",
    )

    points = book.sheet("Times", "Times, and the points of the charts", "").table(
        study.times.points + headroom(study.times.points, 3)
    )
    times = sweep(book, points, "Time", first, step, last)
    window = form.scalar("window")
    curves = {
        i: _curve(form, part, times, rates, i, number, window)
        for number, i in enumerate((1, 0, 2), 1)
    }
    x = held(points, times, "Time of replacement")
    _charts(form, part, points, x, rates, [curves[i].risk for i in range(3)])
    _table_5(form, part, names, rates, times, [curves[i] for i in range(3)])
    if study.percentiles:
        draws.write(form, study, part, rates, sd, x)
    return book


def _curve(
    form: Form, part: Part, times: Block, rates: Block, case: int, number: int, window: Block
) -> Curve:
    """One of the paper's Tables 1 to 3."""
    rate = f"{rates:at{case}}"
    table = form.book.sheet(f"Table {number}", f"Risk with the {CASES[case]} rate", "").table(
        times.rows
    )
    t = repeat(table, times, "t")
    hazard = f"({rate}*{t})^{part.shape}"
    reliability = table.column(
        "R(t)",
        unless_empty(t, f"EXP(-({hazard}))"),
        "The chance of lasting until t.",
        source="Gonzalez-Prida, equation 4",
        decimals=9,
    )
    failed = table.column(
        "F(t)",
        unless_empty(t, one_minus_exp(hazard)),
        f"The chance of failing by t. {TANH_NOTE}",
        decimals=6,
    )
    risk = table.column(
        "Risk(t)",
        unless_empty(t, f"{part.corrective}*{failed}/{t}+{part.preventive}*{reliability}/{t}"),
        "The expected cost, over the time of replacement.",
        name=f"risk_{CASES[case]}",
        decimals=2,
        unit=part.risk_unit,
        source=EQUATION_3,
    )
    falling = table.column(
        "Still falling",
        unless_empty(t, f"{THIS:above}*({risk}<={risk:above})"),
        FALLING,
        first=["1"],
        show=Show.PLAIN,
    )
    within = f"{risk}<=(1+{window})*INDEX({risk:all},SUM({falling:all}))"
    near = table.column(
        "Time in the window",
        unless_empty(t, f'IF(AND({within},OR({falling}=1,{THIS:above}<>"")),{t},"")'),
        "The time, while the risk stays near its first minimum.",
        first=[f'IF({within},{t},"")'],
        unit=form.times,
        show=Show.PLAIN,
    )
    form.book.checks.equal(
        f"Table {number}: R and F sum to one",
        f"SUM({reliability:all})+SUM({failed:all})",
        f"COUNT({t:all})",
    )
    return Curve(risk, falling, near)


def _charts(
    form: Form, part: Part, points: Table, x: Block, rates: Block, risks: list[Block]
) -> None:
    book, axis = form.book, f"Risk ({part.risk_unit})"
    lines = [
        held(points, risk, f"{case.capitalize()} rate")
        for case, risk in zip(CASES, risks, strict=True)
    ]
    planned = points.column(
        "Preventive part",
        f"{part.preventive}*EXP(-(({rates:at1}*{x})^{part.shape}))/{x}",
        "Cp R/t at the mean rate.",
        unit=part.risk_unit,
        source=EQUATION_3,
    )
    failures = points.column(
        "Corrective part",
        f"MAX(0,{lines[1]}-{planned})",
        "The rest of the risk at the mean rate.",
        unit=part.risk_unit,
    )
    book.chart(
        Chart(
            "Risk against the time of replacement",
            Kind.LINES,
            x,
            [Series(line) for line in lines],
            axis,
            y_range=(0, None),
        ),
        main=True,
    )
    parts = [Series(lines[1], "Risk"), Series(planned, dashed=True), Series(failures, dashed=True)]
    book.chart(
        Chart(
            "Figure 1. The two costs and their sum, at the mean rate",
            Kind.LINES,
            x,
            parts,
            axis,
            y_range=(0, None),
        )
    )
    for figure, i in enumerate((1, 0, 2), 2):
        book.chart(
            Chart(
                f"Figure {figure}. Risk with the {CASES[i]} rate",
                Kind.LINES,
                x,
                [Series(lines[i])],
                axis,
                y_range=(0, None),
            )
        )


def _table_5(
    form: Form, part: Part, names: Block, rates: Block, times: Block, curves: list[Curve]
) -> None:
    book, optimum = form.book, age.optimum(form.book, part.shape, part.preventive, part.corrective)
    sheet = book.sheet("Table 5", "Results at the three rates", "")
    table = sheet.table(len(CASES), "The paper's model")
    repeat(table, names)

    def each(label: str, formulas: list[str], meaning: str, name: str = "") -> Block:
        return table.column(
            label, "", meaning, first=formulas, labels=CASES, name=name, show=Show.PLAIN
        )

    place = each(
        "Step of the minimum",
        [f"SUM({c.falling:all})" for c in curves],
        "How long the risk keeps falling.",
    )
    least = each(
        "Minimal risk",
        [f"INDEX({c.risk:all},{place})" for c in curves],
        "The first local minimum of the risk.",
        "min_risk",
    )
    best = table.column(
        "Best time",
        f"INDEX({times:all},{place})",
        "The time of that minimum.",
        name="best_time",
        source="Table 5",
        show=Show.PLAIN,
    )
    start = each(
        "Window from",
        [f"MIN({c.near:all})" for c in curves],
        "The earliest time near the minimum.",
        "window_first",
    )
    end = each(
        "Window to",
        [f"MAX({c.near:all})" for c in curves],
        "The latest time near the minimum.",
        "window_last",
    )
    least.unit, least.source, least.show = part.risk_unit, "Table 5", Show.NUMBER
    least.decimals = 2
    best.unit = start.unit = end.unit = form.times
    edge = table.column(
        "At the edge",
        f'IF({place}=COUNT({times:all}),"last",IF({place}=1,"first",""))',
        "Whether the best time is merely the first or last one tried.",
        show=Show.FLAG,
    )

    table = sheet.table(len(CASES), "Standard age replacement")
    repeat(table, names)
    scale = table.column("Weibull scale", f"1/{rates}", "One over the rate.", unit=form.times)
    time, cost, to_failure = age.policy(optimum, table.column, scale, part.risk_unit)

    shown = book.summary.table(len(CASES))
    for block, label in (
        (names, ""),
        (best, "Paper's best time"),
        (least, "Paper's risk"),
        (time, "Standard optimal age"),
        (cost, "Standard cost"),
        (to_failure, ""),
    ):
        repeat(shown, block, label)
    unit = f" {form.times}"
    book.answer(
        "At the mean rate the paper's risk is least at ",
        book.worded("Best time", f"{best:at1}"),
        f"{unit} (near it from ",
        book.worded("Window from", f"{start:at1}"),
        " to ",
        book.worded("Window to", f"{end:at1}"),
        "). The sounder standard model says ",
        when(
            f"{optimum.worthwhile}",
            "replace at ",
            book.worded("Optimal age", f"{time:at1}"),
            unit,
            otherwise="run to failure",
        ),
        ": it divides cost by the time that a part really runs, where the paper uses the planned"
        " time even if it fails early.",
    )
    for side, advice in (
        ("last", "is still falling at the last time, so there is no minimum inside the horizon"),
        ("first", "is least at the first time tried, so try earlier times"),
    ):
        cases = [when(f'{edge:at{i}}="{side}"', f", {case}") for i, case in enumerate(CASES)]
        listed = Formula(f'SUBSTITUTE({sentence(*cases)},", ","",1)')
        book.checks.warn(
            f"The best time is the {side} one",
            f'COUNTIF({edge:all},"{side}")>0',
            sentence("The risk ", advice, " (rate: ", listed, ")."),
        )
