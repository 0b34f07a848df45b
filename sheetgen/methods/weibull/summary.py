"""What the Weibull workbook says."""

from sheetgen.methods import advice
from sheetgen.methods.weibull import charts, inputs
from sheetgen.methods.weibull.bounds import Bounds
from sheetgen.methods.weibull.decisions import Decisions
from sheetgen.methods.weibull.fit import Fit
from sheetgen.methods.weibull.lives import Record
from sheetgen.methods.weibull.ranks import Ranks
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.book import Book, Formula, when
from sheetgen.sheet.layout import About

ABOUT = About(
    description=(
        "Fits a Weibull distribution to the ages of failed and surviving items, by maximum"
        " likelihood. It says whether they wear out, how long they last, and when to replace them."
    ),
    source=(
        "Standard life data analysis. The worked example of the NIST/SEMATECH e-Handbook of"
        " Statistical Methods, section 8.4.1.3, is reproduced."
    ),
    assumptions=(
        "The items are alike and independent, and each life starts as new.",
        "There is one failure mode. Points that bend away from the line on the plot suggest more.",
        "An item marked S was not removed because it was about to fail.",
        "The forecast takes every item marked S to be still running.",
    ),
    departures=(
        "Bounds for a fitted shape are large-sample approximations. With few failures they are too"
        " narrow, and maximum likelihood tends to overstate the shape.",
        "The replacement age uses the estimates, and not their bounds.",
    ),
)


def write(
    book: Book, record: Record, fit: Fit, bounds: Bounds, ranks: Ranks, decisions: Decisions
) -> None:
    unit = book.display.scalar("Unit of age", record.said_unit, "A label.", show=Show.FLAG)
    _answer(book, record, fit, bounds, decisions, unit)
    best, policy, figure = decisions.best, decisions.policy, Show.ANY_SIZE
    book.headline(record.all_items, "Items on record")
    book.headline(record.failures)
    book.headline(bounds.confidence, "Confidence of the bounds", show=Show.PERCENT, decimals=1)
    if not record.unit:
        book.headline(unit)
    book.headline(fit.shape, "Shape (beta)")
    book.headline(fit.scale, "Scale (eta): 63.2% fail by this age", show=figure)
    book.headline(bounds.b10.value, "B10 life: 10% fail by this age", show=figure)
    book.headline(bounds.mean_life, show=figure)
    book.headline(policy.time, shown_if=f"{best.worthwhile}", show=figure)
    book.headline(decisions.expected, "Survivors expected to fail within the horizon", show=figure)
    _table(book, record, bounds)
    charts.write(book, record, fit, bounds, ranks)

    few = f"AND({record.failures}<{inputs.FEW_FAILURES},NOT({fit.known}))"
    beyond = f"IF({best.worthwhile},{policy.time}>{record.oldest},FALSE)"
    advice.warn(book, "Few failures", few, inputs.FEW)
    advice.warn(book, "The replacement age is beyond the record", beyond, inputs.BEYOND)
    advice.warn(book, "The plot stops early", f"MAX({ranks.position:all})=1", inputs.CUT_SHORT)
    advice.warn(book, "The plot groups failures", f"{ranks.stride}>1", inputs.THINNED)


def _answer(
    book: Book, record: Record, fit: Fit, bounds: Bounds, decisions: Decisions, unit: Block
) -> None:
    shape, best = bounds.shape, decisions.best

    def said(block: Block) -> Block:
        return book.worded(block.label, f"{block}")

    def age(block: Block) -> Block:
        return book.phrase(
            f"{block.label}, with its unit", said(block), when(f'{unit}<>""', " ", unit)
        )

    wears, early = (
        book.display.scalar(
            label,
            f"IF({fit.known},{fit.shape},{bound}){test}",
            "At this confidence.",
            show=Show.FLAG,
        )
        for label, bound, test in (
            ("Wear-out", shape.lower, ">1"),
            ("Early failure", shape.upper, "<1"),
        )
    )
    level = book.phrase("Confidence", Formula(f"ROUND(100*{bounds.confidence},2)"), "% confidence")
    estimate = said(fit.shape)
    finding = book.phrase(
        "Finding",
        when(f"{wears}", "The records show wear-out"),
        when(f"{early}", "The records show early failure, not wear-out"),
        when(f"NOT(OR({wears},{early}))", "The records show neither wear-out nor early failure"),
        ": the shape is ", estimate, ", and between ", said(shape.lower), " and ",
        said(shape.upper), " at ", level, ".",
    )  # fmt: skip
    assumed = book.phrase(
        "Assumption",
        "The shape is taken to be ", estimate, ", which means ",
        when(f"{wears}", "wear-out."),
        when(f"{early}", "early failure."),
        when(f"{fit.shape}=1", "a constant failure rate."),
    )  # fmt: skip
    unfailed = book.phrase(
        "With no failure",
        " With no failure yet, the B10 life is at least ", age(bounds.b10.lower), ", at ",
        Formula(f"ROUND(50+50*{bounds.confidence},3)"), "% one-sided confidence.",
    )  # fmt: skip
    saving = book.share("Saving", f"{best.saving}")
    replace = book.phrase(
        "Replacement",
        when(f"{wears}", " Replacing at ", otherwise=" If wear-out is real, replacing at "),
        age(decisions.policy.time), " costs least, and saves ", saving,
        " against running to failure.",
    )  # fmt: skip
    otherwise = book.phrase(
        "With no replacement age",
        when(f"AND({wears},{best.priced})", " At these costs, run to failure."),
        when(
            f"AND({wears},NOT({best.priced}))",
            " Replacing by age can pay: give both costs on Inputs to find the age.",
        ),
        when(f"{early}", " Replacing by age would add failures. Look at quality and installation."),
        when(f"NOT(OR({wears},{early}))", " That gives no case for replacing by age."),
    )
    action = book.phrase("Advice", when(f"{best.worthwhile}", replace, otherwise=otherwise))
    book.answer(
        when(f"{fit.known}", assumed, otherwise=finding),
        when(f"{record.failures}>0", action, otherwise=unfailed),
    )


def _table(book: Book, record: Record, bounds: Bounds) -> None:
    rows = (bounds.shape, bounds.scale, bounds.b10, bounds.mtbf)
    unit = f" ({record.unit})" * bool(record.unit)
    labels = ["Shape", f"Scale{unit}", f"B10 life{unit}", f"MTBF if the rate were constant{unit}"]
    table = book.summary.table(len(rows), "How sure the figures are")
    table.constants("Figure", labels, "Which figure is bounded.")
    for i, label in ((1, "Lower bound"), (0, "Estimate"), (2, "Upper bound")):
        table.column(
            label,
            "",
            "Empty where the record gives none.",
            first=[f'IF(ISNUMBER({row[i]}),{row[i]},"")' for row in rows],
            labels=labels,
            show=Show.ANY_SIZE,
        )
