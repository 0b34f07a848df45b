"""Step 4: the top event's probability, and the rate and MTBF that it amounts to."""

from typing import NamedTuple

from sheetgen.methods.fault_tree.events import Leaves
from sheetgen.methods.fault_tree.inputs import NEARLY_CERTAIN, Inputs
from sheetgen.methods.form import Form
from sheetgen.sheet.block import NOT_GIVEN, Block, Show
from sheetgen.sheet.parts import ATANH_NOTE, minus_log_complement
from sheetgen.sheet.sheet import Sheet


class Top(NamedTuple):
    p: Block
    rate: Block
    mtbf: Block
    mission: Block
    unavailable: str  # a condition that holds while P is an unavailability; or nothing


def results(
    form: Form, study: Inputs, sheet: Sheet, mission: Block, leaves: Leaves, fails: str, works: str
) -> Top:
    """`fails` and `works` are formulas. With no `works`, it is found by subtraction."""
    p = sheet.scalar(
        "P(top)", fails, "The top gate's.", name="top_probability", show=Show.PROBABILITY
    )
    meaning = "From the diagram, not by subtraction." if works else "The complement."
    q = sheet.scalar("P(no top)", works or f"1-{p}", meaning, show=Show.PROBABILITY)
    if works:
        form.book.checks.equal("The top event and its absence sum to one", f"{p}+{q}", "1")
    least = "1E-300" if works else f"{NEARLY_CERTAIN:.6f}"
    hazard = minus_log_complement(f"{p}")
    formula = f"IF({p}<0.5,{hazard}/{mission},IF({q}>{least},-LN({q})/{mission},{NOT_GIVEN}))"
    unavailable = leaves.maintained and f"{leaves.maintained}>0"
    if study.unavailability:
        meaning = "The events' probabilities are of being failed at a moment."
        said = sheet.constant("Unavailabilities", "yes", meaning, name="top_is_unavailability")
        unavailable = f'OR({said}="yes",{unavailable or "FALSE"})'
    rate = sheet.scalar(
        "Equivalent rate",
        f"IF({unavailable},{NOT_GIVEN},{formula})" if unavailable else formula,
        f"The constant rate that gives P(top); n/a for an unavailability. {ATANH_NOTE}",
        name="top_rate",
        unit=form.per_time,
        source="Guymon, section 3",
        reads=f"{hazard}/{mission}",
    )
    mtbf = sheet.scalar(
        "Equivalent MTBF",
        f"IF(N({rate})>1E-300,1/{rate},{NOT_GIVEN})",
        "The mean time to the top event at that rate.",
        name="top_mtbf",
        unit=form.times,
    )
    return Top(p, rate, mtbf, mission, unavailable)
