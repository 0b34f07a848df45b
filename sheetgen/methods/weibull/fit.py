"""The shape and scale by maximum likelihood.

With r failures, x = ln(age/oldest age), and Ak the sum of x^k exp(shape x) over the items at their
ends less the same at their entries, the shape makes 1/shape + mean x of failures - A1/A0 zero.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sheetgen.author import NOT_GIVEN, THIS, Block, Book, Show, Table
from sheetgen.methods.weibull.lives import Record
from sheetgen.methods.weibull.rules import NO_FIT, SHAPES

NEWTON_STEPS = 18


class _Ages(NamedTuple):
    items: Block
    ratio: Block
    log: Block


class Sums(NamedTuple):
    """Writes the sums Ak over the lives, for any shape."""

    ends: _Ages
    entries: _Ages
    late: Block
    log_faintest: Block

    def declare(
        self, add: Callable[..., Block], shape: Block, labels: Sequence[str], routine: bool = False
    ) -> list[Block]:
        """A0, A1 and so on, one for each label. `add` is a table's `column` or a sheet's `scalar`.

        The formulas take a power of the age ratios, since formualizer has no EXP of a range.
        """
        floor = add(
            "Least ratio",
            f"EXP({self.log_faintest}/{shape})",
            "A smaller age ratio is raised to this, since LibreOffice calls an underflow an error.",
            show=Show.SMALL,
            routine=True,
        )

        def summed(ages: _Ages, k: int) -> str:
            u = f"{ages.ratio:all}"
            factors = [f"{ages.items:all}", f"({u}+({u}<{floor})*({floor}-{u}))^{shape}"]
            return f"SUMPRODUCT({','.join(factors + [f'{ages.log:all}' for _ in range(k)])})"

        def said(ages: _Ages, k: int) -> str:
            factors = [f"{ages.items}", f"EXP({shape}*{ages.log})"]
            return f"SUMPRODUCT({','.join(factors + [f'{ages.log}' for _ in range(k)])})"

        meanings = (
            "The lives' exposure: their running, with each age ratio raised to the shape.",
            "The same, weighted by x.",
            "The same, weighted by x squared.",
        )
        sums = []
        for k, label in enumerate(labels):
            unseen = add(
                f"{label}, before entry",
                f"IF({self.late}>0,{summed(self.entries, k)},0)",
                "The part that went by before records began.",
                routine=True,
            )
            formula = f"{summed(self.ends, k)}-{unseen}"
            reads = f"{said(self.ends, k)}-{said(self.entries, k)}"
            sums.append(add(label, formula, meanings[k], reads=reads, routine=routine))
        return sums


class Hazards(NamedTuple):
    """A row for each life, with its cumulative hazard under the fit."""

    table: Table
    at_end: Block
    at_entry: Block


class Fit(NamedTuple):
    known: Block  # TRUE while the shape is given
    shape: Block
    scale: Block
    exposure: Block  # A0 at that shape
    free_shape: Block  # the shape that the lives alone give, even where one is known
    free_exposure: Block
    mean_log: Block  # the mean x of the failures
    centre: Block  # the age at which the curve is known best
    variance: Block  # of ln(shape)
    sums: Sums
    hazards: Hazards


def by_likelihood(book: Book, record: Record) -> Fit:
    sheet, r = record.sheet, record.failures
    given = book.scalar("known_shape")
    known = sheet.scalar(
        "Shape is known",
        f"ISNUMBER({given})",
        "TRUE if a shape is typed on Inputs. The search then serves only to test it.",
        show=Show.FLAG,
        routine=True,
    )
    book.checks.none(
        "There are enough failures",
        f"IF(OR({known},{record.spread}),0,1)",
        "A shape cannot be fitted without failures at two different ages. On Inputs, give a Known"
        " shape, from experience of similar items.",
    )
    sums = Sums(
        _ages(record, "x", record.age, record.items),
        _ages(record, "x at entry", record.entry, record.entered),
        record.late,
        book.constant(
            "log_faintest", "Logarithm of the least power", -460, "A power below this adds nothing."
        ),
    )
    mean = sheet.scalar(
        "Mean x of failures",
        f"SUMPRODUCT({record.failed:all},{sums.ends.log:all})/MAX(1,{r})",
        "All that the likelihood takes from the failures' ages.",
    )
    b, (a0, a1, a2), information = _newton(book, record, sums, mean, known)

    sheet.heading("The fit, from the last step")
    shape = sheet.scalar(
        "Shape",
        f"IF({known},{given},{b:last})",
        "Beta. Above 1 the failure rate rises with age, and below 1 it falls.",
        name="shape",
    )
    (exposure,) = sums.declare(sheet.scalar, shape, ["A0 at the fit"])
    scale = sheet.scalar(
        "Scale",
        given_failures(record, f"{record.oldest}*({exposure}/{r})^(1/{shape})"),
        "Eta, the characteristic life: 63.2% fail by this age.",
        name="scale",
        unit=record.unit,
    )
    sheet.scalar(
        "Log-likelihood",
        given_failures(
            record,
            f"{r}*(LN({shape}*{r}/{exposure}/{record.oldest})+({shape}-1)*{mean}-1)",
        ),
        "At the fit. It depends on the unit of age.",
        name="log_likelihood",
    )
    centre = sheet.scalar(
        "Central age",
        f"{record.oldest}*EXP({a1:last}/{a0:last})",
        "Here an error in the shape does not move the fitted curve.",
        unit=record.unit,
    )
    variance = sheet.scalar(
        "Variance of LN(shape)",
        f"IF({known},0,1/({r}*{information:last}))",
        "From the observed information, which is the curvature of the log-likelihood.",
        reads=f"IF({known},0,1/({r}*(1+{shape}^2*({a2}/{a0}-({a1}/{a0})^2))))",
        show=Show.PROBABILITY,
    )
    hazards = _check_by_rows(book, record, known, shape, scale)
    return Fit(known, shape, scale, exposure, b, a0, mean, centre, variance, sums, hazards)


def _newton(
    book: Book, record: Record, sums: Sums, mean: Block, known: Block
) -> tuple[Block, list[Block], Block]:
    """The columns of the trial shape, the sums and the information. The last row is the fit."""
    heading = "Newton's steps on the logarithm of the shape"
    table = record.sheet.table(NEWTON_STEPS, heading, example=NEWTON_STEPS - 1)
    table.index()
    b = table.column(
        "Trial shape",
        "",
        f"The shape of greatest likelihood. {NEWTON_STEPS} of Newton's steps solve this equation"
        " for it. Each example of A0, A1 and A2 is from the last step.",
        reads=f"SOLVE(1/{THIS}+{mean}=A1/A0)",
        decimals=10,
    )
    a0, a1, a2 = sums.declare(table.column, b, ["A0", "A1", "A2"])
    score = table.column(
        "Score",
        f"1+{b}*({mean}-{a1}/{a0})",
        "The slope of the log-likelihood against LN(shape), for each failure. It is 0 at the fit.",
        routine=True,
        show=Show.SMALL,
    )
    information = table.column(
        "Information",
        f"1+{b}^2*({a2}/{a0}-({a1}/{a0})^2)",
        "The curvature of the log-likelihood, for each failure.",
        routine=True,
    )
    low, high = (
        book.constant(f"{end}_shape", f"{end.capitalize()} shape", value, "A limit of the search.")
        for end, value in zip(("lowest", "highest"), SHAPES, strict=True)
    )
    reach = table.column(
        "Longest step",
        f"{THIS:above}/IF({score}*{score:above}<-1E-12,2,1)",
        "Halved after each overshoot, so that the steps cannot cycle.",
        first=["1"],
        show=Show.PLAIN,
        routine=True,
    )
    move = table.column(
        "Step",
        f"MAX(-{reach},MIN({reach},{score}/{information}))",
        "Newton's step on LN(shape), cut to the longest step, which starts at 1.",
        routine=True,
        show=Show.SMALL,
    )
    stepped = f"MAX({low},MIN({high},{b:above}*EXP({move:above})))"
    b.define(f"IF({record.failures}>0,{stepped},1)", first=["1"])
    book.checks.none(
        "Newton's steps have converged",
        f"IF({known},0,(ABS({score:last})>1E-9*{information:last})*1)",
        f"{NO_FIT} a Known shape on Inputs.",
    )
    return b, [a0, a1, a2], information


def given_failures(record: Record, formula: str) -> str:
    return f"IF({record.failures}>0,{formula},{NOT_GIVEN})"


def _ages(record: Record, label: str, age: Block, items: Block) -> _Ages:
    ratio = record.table.column(
        f"{age.label} ratio",
        f"IF({items}>0,{age}/{record.oldest},1)",
        "As a share of the oldest age, or 1 where there are no items.",
        show=Show.PROBABILITY,
        routine=True,
    )
    log = record.table.column(
        label,
        f"LN({ratio})",
        "Each life's age, on a logarithmic scale. Its x at entry is the same for its Entry age.",
        reads=f"LN({age}/{record.oldest})",
        routine=age is record.entry,
    )
    return _Ages(items, ratio, log)


def _check_by_rows(book: Book, record: Record, known: Block, shape: Block, scale: Block) -> Hazards:
    """Both equations of the greatest likelihood, from each life and not from Newton's sums."""
    # On a sheet of their own: beside the columns that feed the fit, LibreOffice finds a circle.
    note = "Each life under the fitted curve, to check the fit and to forecast."
    table, r = book.sheet("Hazards", "Hazards", note).table(record.table.rows), record.failures
    table.index()

    def log_hazard(label: str, age: Block, items: Block) -> tuple[Block, Block]:
        log = table.column(
            f"LN(H) {label}",
            f"IF({items}*{r}>0,{shape}*LN({age}/{scale}),0)",
            f"The logarithm of the cumulative hazard H {label}.",
            routine=True,
        )
        formula, meaning = f"IF({items}>0,EXP({log}),0)", "One item's cumulative hazard."
        return log, table.column(f"H {label}", formula, meaning, routine=True)

    log_end, end = log_hazard("at the end", record.age, record.items)
    log_entry, entry = log_hazard("at entry", record.entry, record.entered)

    def gathered(*logs: str) -> str:
        return "-".join(
            f"SUMPRODUCT({record.items:all},{hazard:all}{log})"
            for hazard, log in zip((end, entry), logs, strict=True)
        )

    book.checks.equal(
        "The hazard that the lives gathered equals their failures",
        f"IF({r}>0,{gathered('', '')},0)",
        f"{r}",
    )
    slope = gathered(f",{log_end:all}", f",{log_entry:all}")
    book.checks.equal(
        "The likelihood is level in the shape",
        f"IF({known},{r},{slope}-SUMPRODUCT({record.failed:all},{log_end:all}))",
        f"{r}",
        tolerance=1e-8,
    )
    return Hazards(table, end, entry)
