"""The Load sheet: the demand that the units must meet, and each row's share of the time."""

from collections.abc import Callable
from typing import NamedTuple, Unpack

from sheetgen.author import Block, Book, Details, Sheet, Show, Table
from sheetgen.author.sheets import Entries
from sheetgen.methods.copt.inputs import PERIODS, SIGMA_WEIGHTS, SIGMAS, Inputs

TABLE_2 = "Smith, Table 2"


class Load(NamedTuple):
    table: Table
    typed: Entries
    peak: Block  # of the gross demand
    supply: str  # a formula for each row, or nothing
    net: Block
    level: Block  # the same, or a grid with a column for each step of uncertainty
    sigma: Block | None
    weights: Block | None  # of those steps
    share: Block
    rows_used: Block
    periods: Block
    mostly_spare: bool  # on a form, where the spare rows must cost next to nothing

    def beside(self, label: str, formula: str, meaning: str, **details: Unpack[Details]) -> Block:
        """A figure for each demand level."""
        if self.mostly_spare:
            details.setdefault("reads", formula)
            formula = f"IF({self.share}=0,0,{formula})"
        if self.weights:
            return self.table.grid(label, len(SIGMAS), formula, meaning, **details)
        return self.table.column(label, formula, meaning, **details)

    def mean(self, block: Block) -> str:
        """A formula for such a figure's mean over time."""
        if self.weights:
            return f"SUMPRODUCT({block:all}*{self.share:all}*{self.weights:all})"
        return f"SUMPRODUCT({block:all},{self.share:all})"


class Curve(NamedTuple):
    """Formulas for the loss of load probability at any demand, in one cell."""

    place: Callable[[str], str]  # from a row's demand to its place on the curve
    per_step: str  # divides a change of demand into a change of place
    lolp: Callable[[str, Block | None], str]  # from a place, and its stretch of the plan


class Risk(NamedTuple):
    lolp: str  # formulas for the two results
    shortfall: str
    curve: Curve
    by_row: Block | None = None  # the loss of load probability at each level


def half_digit(digits: Block) -> str:
    """Taken off a demand, it settles a tie the same way in every program: as met."""
    return f"10^(-{digits})/2"


def net_load(book: Book, study: Inputs, demand: Entries, results: Sheet, digits: Block) -> Load:
    typed = demand["level"]
    scale, unit = book.scalar("demand_scale"), typed.unit
    supply = ""
    if "supply" in demand:
        supply = f"-N({demand['supply']})*{book.scalar('supply_scale')}"
    sigma = None if study.load_uncertainty is None else book.scalar("load_uncertainty")
    rows_used = results.scalar(
        "Demand rows",
        f"COUNT({typed:all})",
        "The rows of Demand that are in use.",
        show=Show.PLAIN,
        routine=True,
    )
    share, implied = f"1/{rows_used}", f"{rows_used}"
    if fraction := demand.columns.get("fraction"):
        given = results.scalar(
            "Fractions given",
            f"COUNT({fraction:all})",
            "How many rows of Demand have a fraction. With none, each row is one period.",
            show=Show.PLAIN,
            routine=True,
        )
        share, implied = f"IF({given}>0,N({fraction}),{share})", f"IF({given}>0,1,{implied})"
        demand.rows_check(
            "Every level has a fraction, or none has",
            f'({given}>0)*({typed:all}<>"")*({fraction:all}="")',
            "Fraction is empty. Give every level a fraction, or clear them all so that each row is"
            " one period.",
        )
        book.checks.equal(
            "Demand fractions sum to one",
            f"IF({given}>0,SUM({fraction:all}),1)",
            "1",
            "In Demand, make the fractions sum to 1.",
        )
    stated = book.scalar("periods")
    periods = results.scalar(
        "Periods in the study",
        f'IF({stated}="",{implied},{stated})',
        "As typed, or else what the demand implies.",
        unit="" if study.period_name == PERIODS else study.period_name,
        show=Show.PLAIN,
    )
    peak = results.scalar(
        "Peak demand",
        f"MAX({typed:all})*{scale}",
        "The highest level, scaled.",
        unit=unit,
        show=Show.PLAIN,
    )

    sheet = book.sheet("Load", "Demand to be met", "Each row of Demand, and its share of the time.")
    table = sheet.table(demand.rows, example=study.example_row)
    table.index()
    time = table.column(
        "Share of time",
        f'IF({typed}="",0,{share})',
        "The row's fraction, or else an equal share.",
        show=Show.PLAIN,
    )
    scaled = f"ROUND(N({typed})*{scale}{supply},{digits})"
    mostly_spare = "demand" in study.room
    level = net = table.column(
        "Net demand" if supply else "Demand",
        f'IF({typed}="",0,{scaled})' if mostly_spare else scaled,
        f"The level times the scale{', less the supply' if supply else ''}. Zero or less is met.",
        reads=scaled,
        unit=unit,
        show=Show.PLAIN,
    )
    weights = None
    if sigma:
        meaning = "The level at seven steps of its uncertainty."
        level = table.grid("Uncertain demand", len(SIGMAS), "", meaning, unit=unit, show=Show.PLAIN)
        steps = table.row("Sigmas", level, SIGMAS, "Standard deviations from the forecast.")
        weights = table.row(
            "Weight", level, SIGMA_WEIGHTS, "The normal distribution in seven steps."
        )
        level.define(f"ROUND(N({typed})*{scale}*(1+{steps}*{sigma}){supply},{digits})")
    return Load(
        table,
        demand,
        peak,
        supply,
        net,
        level,
        sigma,
        weights,
        time,
        rows_used,
        periods,
        mostly_spare,
    )
