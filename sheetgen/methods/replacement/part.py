"""The part: its three failure rates, its shape and its costs."""

from collections.abc import Sequence
from typing import NamedTuple

from sheetgen.author import Block, Book, Sheet, Table
from sheetgen.methods.replacement.inputs import CASES
from sheetgen.methods.shared import age

LOWER, MEAN, UPPER = range(3)
PRINTED = (MEAN, LOWER, UPPER)  # the order of the paper's Tables 1 to 3


class Part(NamedTuple):
    given: Sequence[Block]  # the three rates, of which a bound may be empty
    rates: Sequence[Block]  # the same, with the mean for an empty bound
    sd: Block
    shape: Block
    preventive: Block
    corrective: Block
    risk_unit: str

    def cost(self, failed: str) -> str:
        """The expected cost of one cycle, Cf F + Cp R."""
        return f"({self.preventive}+({self.corrective}-{self.preventive})*{failed})"


def case_names(table: Table) -> Block:
    return table.constants("Case", [f"{case.capitalize()} rate" for case in CASES], "Which rate.")


def read(book: Book, work: Sheet) -> Part:
    checks, money = book.checks, book.study.currency
    lower, typed, scale, upper, sd = (
        book.quantity(key, work)
        for key in ("rate_lower", "rate_mean", "scale", "rate_upper", "rate_sd")
    )
    checks.none(
        "There is a mean rate or a scale",
        f"ABS(COUNT({typed},{scale})-1)",
        "On Inputs, give exactly one of Mean rate and Weibull scale, and clear the other.",
    )
    mean = work.scalar(
        "Mean rate used",
        f'IF({typed}="",1/{scale},{typed})',
        "As typed, or one over the scale.",
        unit=book.per_time,
        source="Gonzalez-Prida, equation 5",
    )
    low, high = (
        work.scalar(
            f"{bound.label} used",
            f'IF({bound}="",{mean},{bound})',
            "As typed, or the mean rate if none is given.",
            unit=book.per_time,
            routine=True,
        )
        for bound in (lower, upper)
    )
    checks.none(
        "The rates rise from lower to upper",
        f"(ROUND({low}/{mean},9)>1)+(ROUND({mean}/{high},9)>1)",
        "On Inputs, the lower rate cannot be above the mean (one over the scale), nor the mean"
        " above the upper rate. Check their units.",
    )
    return Part(
        (lower, mean, upper),
        (low, mean, high),
        sd,
        book.scalar("shape"),
        book.scalar("preventive_cost", money),
        book.scalar("corrective_cost", money),
        f"{money} {book.per_time}".strip(),
    )


def best_ages(book: Book, part: Part, optimum: age.Optimum) -> age.Policy:
    note = "The age model's answer at the three rates."
    sheet = book.sheet("Best age", "The cheapest age in the long run", note)
    table = sheet.table(len(CASES), example=MEAN)
    case_names(table)
    scales = [f"1/{rate}" for rate in part.rates]
    scale = table.column(
        "Scale",
        "",
        "The Weibull scale, which is one over the rate. The lower and upper rates have theirs too.",
        first=scales,
        labels=CASES,
        reads=scales[MEAN],
        unit=book.times,
        source="Gonzalez-Prida, equation 5",
    )
    return age.policy(optimum, table.column, scale, part.risk_unit)
