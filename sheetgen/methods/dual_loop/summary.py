"""What the dual-loop workbook says and draws."""

from collections.abc import Sequence

from sheetgen.methods import advice
from sheetgen.methods.dual_loop.inputs import COMMON_MODE, NOT_RARE, RARE
from sheetgen.methods.dual_loop.steps import Figures, Model
from sheetgen.methods.dual_loop.sweep import Sweep
from sheetgen.methods.form import Form
from sheetgen.sheet.block import Block
from sheetgen.sheet.chart import Chart, Kind, Series
from sheetgen.sheet.layout import About
from sheetgen.sheet.parts import held

ABOUT = About(
    description=(
        "Each control loop has a twin, and the system fails when both loops of any pair are down at"
        " once. The repair-slot model, which is the source's, cuts the year into slots as long"
        " as a repair, and asks how often both fail in the same slot. Two sounder models stand"
        " beside it."
    ),
    source=(
        "Probability in control systems, a note on dual loops for the Kashagan project at "
        "Invensys, steps 1 to 7."
    ),
    assumptions=(
        "Any component fails its loop. Rates are constant, and each failure is seen at once.",
        "The repair-slot model takes each yearly rate for a yearly probability.",
        "The Markov figure has one repair at a time for each pair, at a rate of 1/MTTR.",
    ),
    departures=(
        (
            "The repair-slot model is optimistic. It misses outages that overlap across two slots,"
            " so a Markov model gives about half its MTTF."
        ),
        (
            "The paper adds its common mode figure to the result. If that figure is the share of "
            "failures that take both loops, the beta-factor MTTF applies, and is far shorter."
        ),
        (
            "Its 5458.123536 years carries cancellation error from step 3. The exact value is"
            " 5458.123551."
        ),
    ),
)
GUIDE = "List the components of one loop, with a row for each: two alike take two rows."


def write(
    form: Form, model: Model, figures: Figures, longest: Sequence[Block], sweep: Sweep
) -> None:
    book, (mttr, yearly, slots, markov, beta) = form.book, figures
    if form.study.room:
        book.inputs.guide.append(GUIDE)
    book.answer(
        "The system's mean time to failure (MTTF) is ",
        book.worded("Markov MTTF", f"{markov}"),
        " years by a Markov model, which counts every overlap of outages in twin loops. The simpler"
        " repair-slot model gives ",
        book.worded("Repair-slot MTTF", f"{slots}"),
        " years: it misses overlaps that span two of its slots.",
    )
    for block in (markov, slots):
        book.headline(block)
    book.headline(beta, "MTTF if common mode takes both loops", shown_if=f"{model.common}>0")
    book.headline(mttr, "Mean time to repair (MTTR)")
    for block in longest:
        book.headline(block, block.label.replace("MTTR", "MTTR for the target"))
    advice.warn(
        book,
        "Common mode failures may dominate",
        f"{beta}<{markov}/2",
        COMMON_MODE,
        book.worded("Common mode (%)", f"100*{model.common}"),
        book.worded("Beta-factor MTTF", f"{beta}"),
    )
    advice.warn(book, "Failures are not rare", f"{yearly}>{RARE}", NOT_RARE)

    points = book.display.table(sweep.mttr.rows, "MTTF against MTTR")
    x = held(points, sweep.mttr, "Mean time to repair")
    series = [
        Series(held(points, sweep.markov, "Markov model")),
        Series(held(points, sweep.slots, "Repair-slot model"), dashed=True),
    ]
    title = "Mean time to failure against repair time"
    book.chart(Chart(title, Kind.LINES, x, series, "MTTF (years)", y_range=(0, None)), main=True)
