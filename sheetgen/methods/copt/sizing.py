"""Which layout a study gets, and how large it is."""

import math
from typing import TYPE_CHECKING, Literal, NamedTuple

from sheetgen import limits
from sheetgen.errors import InputError
from sheetgen.methods.copt.grid import DECIMALS, common_step, grid_rows
from sheetgen.methods.copt.plan import Plan
from sheetgen.study.notes import Note, Remark

if TYPE_CHECKING:
    from sheetgen.methods.copt.inputs import Inputs

COMFORTABLE_CELLS = 200_000  # of listed states, before `auto` prefers a grid
COMFORTABLE_LEVELS = 50
COMFORTABLE_PLAN = 1_000_000  # cells of an exact convolution with planned outages
MANY_FORMULAS = 500_000


class Size(NamedTuple):
    layout: Literal["states", "convolution", "rounded"]
    slot_states: list[int]  # for each single unit that has room: 2 states, or 3 with derating
    spare: int  # empty rows of units
    cells: int
    rows: int = 0  # of a grid
    step: float | None = None
    plan: Plan | None = None
    refusal: str = ""


def choose(study: "Inputs") -> Size:
    layouts = {"auto": _best, "states": _states, "convolution": _convolution, "rounded": _rounded}
    size = layouts[study.layout](study)
    if size.refusal:
        raise InputError(size.refusal)
    return size


def notes(study: "Inputs") -> list[Note]:
    """What would make a very large workbook smaller."""
    parts = {
        "The exact layout": (
            study.size.cells * (study.layout != "rounded"),
            'layout = "rounded" is smaller, takes any capacities, and states its error.',
        ),
        "The target": (
            _lookups(study) * study.halvings * (study.target_lole is not None),
            "Fewer rows of demand, such as the daily peaks, would take far fewer.",
        ),
    }
    return [
        Remark(f"{part} takes over {cells // 100_000 * 100_000:,} formulas. {advice}")
        for part, (cells, advice) in parts.items()
        if cells > MANY_FORMULAS
    ]


def halvings(study: "Inputs") -> int:
    """Each trial of a target looks every demand up again, so a long demand gets fewer.

    More than 32 would come so near a step of LOLE that programs could differ on its side.
    """
    lookups = _lookups(study)
    count = max(20, min(32, 100_000 // lookups))
    if study.target_lole is not None:
        mend = "For target_lole, use fewer rows of demand, such as the daily peaks."
        limits.check_cells(lookups * (count + 3), mend)
    return count


def _lookups(study: "Inputs") -> int:
    """In one trial of both answers to a target."""
    return 2 * (len(study.demand) + study.spare_demand) * study.load_steps


def _best(study: "Inputs") -> Size:
    if study.capacity_step:
        return _convolution(study)
    if study.grid_rows:
        return _rounded(study)
    states, grid = _states(study), _convolution(study)
    cosy = (
        not states.refusal
        and states.cells <= COMFORTABLE_CELLS
        and _levels(study) <= COMFORTABLE_LEVELS
    )
    if "units" in study.room:  # whatever is typed in must fit: any capacity, and any derating
        return states if cosy and min(states.slot_states) == 3 else _rounded(study)
    if cosy:
        return states
    if not (grid.refusal or (grid.plan and grid.cells > COMFORTABLE_PLAN)):
        return grid
    return _rounded(study) if states.refusal else states


def _levels(study: "Inputs") -> int:
    return max(study.room.get("demand", 0), len(study.demand)) * study.load_steps


def _slots(study: "Inputs", spare: int) -> tuple[list[int], int]:
    if "units" in study.room:
        spare = max(0, min(study.room["units"], limits.UNITS) - len(study.units))
    states = [2 + (u.derated_capacity is not None) for u in study.units for _ in range(u.copies)]
    return states + [2] * spare, spare


def _grid_slots(study: "Inputs") -> tuple[list[int], int, Plan | None]:
    # One more unit doubles the listed states, but adds only a column to a grid.
    slots, spare = _slots(study, 2 * (study.spare_units is None))
    if not study.spans:
        return slots, spare, None
    slots += [2] * (not spare)  # the first column is of a unit outside the plan
    return slots, spare, Plan(study.spans, len(slots))


def _states(study: "Inputs") -> Size:
    slots, spare = _slots(study, 0)
    if "units" in study.room and 3 ** len(slots) <= limits.STATES:
        slots = [3] * len(slots)
    states, levels = math.prod(slots), _levels(study)
    cells = states * (3 * len(slots) + 2 * levels)
    why = ""
    if study.spans:
        why = "listed states cannot follow a maintenance plan"
    elif states > limits.STATES:
        why = f"the units have {states:,.12g} states, and at most {limits.STATES:,} can be listed"
    elif 2 * levels > limits.SHEET_COLUMNS - 100 or cells > limits.SHEET_CELLS - 100_000:
        why = f"{levels:,} demand levels are too many to set against {states:,} listed states"
    refusal = why and f'layout: {why}. Use layout = "convolution" or "rounded".'
    return Size("states", slots, spare, cells, refusal=refusal)


def _convolution(study: "Inputs") -> Size:
    slots, spare, plan = _grid_slots(study)
    sizes = [(unit.capacity, unit.derated_capacity or 0) for unit in study.units]
    step = study.capacity_step or common_step([size for pair in sizes for size in pair])
    largest, total = max(sizes)[0], study.total_capacity
    unused = spare * ("units" in study.room)
    rows = grid_rows(total / step, ((study.spare_units or 0) + unused) * largest / step)
    columns = _columns(slots, plan)
    size = Size("convolution", slots, spare, rows * columns, rows, step, plan)
    most = min(limits.GRID_POINTS, limits.SHEET_CELLS // 2 // (columns - spare + unused + 8))
    if (reach := total + unused * largest) / step > most:
        coarse = 10 ** math.ceil(math.log10(reach / most))
        return size._replace(
            refusal=f"units: a step of {step:g} needs {reach / step:,.0f} grid rows, and {most:,}"
            f" fit. Round the capacities to multiples of {coarse:g}, or use"
            ' layout = "rounded".'
        )
    for i, pair in enumerate(sizes):
        if off := [size for size in pair if round(size / step, DECIMALS) % 1]:
            return size._replace(
                refusal=f"{study.place('units', i)}: {off[0]:.12g} is not a multiple of"
                f" capacity_step {step:g}. Round the capacity, or change the step."
            )
    return size


def _rounded(study: "Inputs") -> Size:
    slots, spare, plan = _grid_slots(study)
    columns = _columns(slots, plan)
    # A few units are lumpy, and more rows make them exact more often. Many are smooth.
    usual = min(10_000, 120_000 // columns) if columns < 60 else min(2_000, 600_000 // columns)
    rows = study.grid_rows or max(1_000, round(usual, -2))
    size = Size("rounded", slots, spare, rows * columns, rows, plan=plan)
    if rows < (least := 2 * len(slots) + 4):
        if study.grid_rows:
            return size._replace(refusal=f"grid_rows: is too few for these units. Use {least}.")
        return size._replace(rows=least)
    if size.cells > limits.SHEET_CELLS - 100_000 or columns > limits.SHEET_COLUMNS - 100:
        mend = "Lower grid_rows" + ", or start and end the planned outages on fewer dates" * bool(
            plan
        )
        return size._replace(
            refusal=f"layout: {columns:,} columns of {rows:,} grid rows are too many. {mend}."
        )
    return size


def _columns(slots: list[int], plan: Plan | None) -> int:
    return len(plan.added) + 2 * len(plan.starts) if plan else len(slots)
