"""An estimate of what rounding does to the results.

Rounding smears each capacity over a few steps. Where capacities and demands are spread smoothly,
that biases the risk through its curvature. Where a likely capacity lies close to a demand, it may
land on the wrong side. Both show in how the risk changes as all demand moves by a few steps.
"""

from itertools import pairwise
from typing import NamedTuple

from sheetgen.author import Block, Show
from sheetgen.methods.copt.grid_step import RoundedGrid
from sheetgen.methods.copt.indices import Indices
from sheetgen.methods.copt.load import Load
from sheetgen.methods.copt.rounded import RoundedTables
from sheetgen.methods.shared.capacity.steps import DECIMALS

_SHIFTS = range(-2, 3)


class Estimate(NamedTuple):
    error: Block  # the larger of the errors in LOLE and EENS, as a share of the figure
    grid: RoundedGrid
    most_variance: Block  # that sharing the outages adds, in steps squared
    usual_variance: Block

    def smear(self, reserve: str) -> str:
        return _smear(self.grid, self.most_variance, self.usual_variance, reserve)


def _smear(grid: RoundedGrid, most: Block, usual: Block, reserve: str) -> str:
    """A formula for the variance that rounding adds to an outage as large as `reserve`."""
    return f"MIN({most},{usual}*MAX(1,{reserve}/MAX({grid.mean},1E-99)))+1/4"


def estimate(
    grid: RoundedGrid,
    rounded: RoundedTables,
    load: Load,
    place: Block,
    results: Indices,
    target: Block | None,
) -> Estimate:
    sheet, step, off = grid.sheet, grid.step, rounded.off_the_end
    sheet.heading("The error")

    def figure(label: str, formula: str, meaning: str) -> Block:
        return sheet.scalar(label, formula, meaning, routine=True)

    shared = [(one.chance, f"{one.rest:all}*(1-{one.rest:all})") for one in grid.outages]
    most = figure(
        "Variance with every unit out",
        "+".join(f"SUMPRODUCT({variance})" for _, variance in shared),
        "What sharing the outages adds, in steps squared.",
    )
    usual = figure(
        "Variance on average",
        "+".join(f"SUMPRODUCT({chance:all}*{variance})" for chance, variance in shared),
        "The same, with each unit out as often as it is.",
    )
    smear = figure(
        "Variance of the smear",
        _smear(grid, most, usual, f"{grid.reserve}"),
        "More units are out in a shortfall than on average. Interpolating adds up to a quarter.",
    )
    width = figure(
        "Band",
        f"ROUNDUP(ROUND(2*SQRT({smear}),{DECIMALS}),0)",
        "Two standard deviations of the smear, in whole steps.",
    )
    tables, moved = rounded.tables, []
    for shift in _SHIFTS:
        label = f"demand {shift:+} bands" if shift else "demand as it is"
        by = f"{shift:+}*{width}" if shift else ""
        loss = load.beside(
            f"Risk, {label}",
            tables.at(tables.at_most, f"MAX(1,MIN({grid.rows},INT({place}){by}))"),
            "For the estimate of the error: the probability at a row near by.",
            show=Show.PROBABILITY,
            routine=True,
        )
        moved.append(figure(f"LOLP, {label}", load.mean(loss), "Without interpolation."))
    far_below, below, above, far_above = (
        figure(
            f"Rise in band {i}",
            f"IF({high}>{low},{high}*ROUND(1-{low}/{high},{DECIMALS}),0)",
            "From one LOLP to the next, less the last digits, in which programs differ.",
        )
        for i, (low, high) in enumerate(pairwise(moved), 1)
    )
    rough = figure(
        "Roughness",
        f"ABS({below}-{far_below}^(2/3)*{far_above}^(1/3))"
        f"+ABS({above}-{far_below}^(1/3)*{far_above}^(2/3))",
        "How far the inner rises are from a smooth curve through the outer ones.",
    )
    lump = figure(
        "Probability in doubt",
        f"MIN({below}+{above},(2+8/SQRT({load.rows_used}))*{rough})",
        "What may fall on the wrong side of a demand. Over many rows such errors cancel.",
    )
    slope = figure("Slope", f"({below}+{above})/2/{width}", "The rise of LOLP in one step.")
    doubt = f"{grid.rounded}*({results.lolp}>0)"  # rounding never hides a risk altogether
    in_lolp = figure(
        "Error in LOLP",
        f"{doubt}*({lump}+{smear}*ABS({above}-{below})/{width}^2"
        f"+{slope}*{grid.divisor}/{step}/2)+{off}",
        "Judged by how LOLP changes as all demand moves by a few steps, with the probability of an"
        " outage beyond the grid added.",
    )
    in_shortfall = figure(
        "Error in the shortfall",
        f"{doubt}*{step}*({smear}*{slope}+{lump}*SQRT({smear}))/2+{off}*{grid.installed}",
        "The same estimate, for the expected shortfall.",
    )
    shares = [
        f"{error}/MAX({result},1E-290)"
        for error, result in ((in_lolp, results.lolp), (in_shortfall, results.shortfall))
    ]
    if target:  # a far smaller risk than today's may lie beyond the grid
        shares.append(f"IF(N({target})>0,{off}*{load.periods}/{target},0)")
    error = sheet.scalar(
        "Estimated error",
        f"MIN(1,MAX({','.join(shares)}))",
        "The larger of the errors that rounding to the grid may cause in LOLE and in EENS, as a"
        " share of the figure, up to the whole. The rows above its cell estimate each error.",
        name="rounding_error",
        show=Show.PERCENT,
    )
    return Estimate(error, grid, most, usual)
