"""Inputs of the capacity outage probability table."""

import math
from collections.abc import Callable, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, PrivateAttr, model_validator

from sheetgen import limits
from sheetgen.errors import InputError
from sheetgen.study.model import (
    NAME_HEADERS,
    Cells,
    Number,
    Row,
    Share,
    Study,
    Text,
    Whole,
    key,
    lower,
)
from sheetgen.study.notes import Note
from sheetgen.study.quantities import Time

# Figures are compared after rounding, so that 0.7 + 0.1 meets 0.8: shares and grid steps to
# these decimals, and capacities and demands to these digits of the total capacity.
DECIMALS, DIGITS = 9, 12
SIGMA_WEIGHTS = (0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006)  # from -3 to 3 sigma
COMFORTABLE_CELLS = 200_000  # of listed states, before `auto` prefers the grid
COMFORTABLE_LEVELS = 50

CAPACITY_HEADERS = "rating, rated capacity, installed capacity, net capacity, pmax, size, cap, mw"


class Unit(Row):
    additive = ("capacity",)
    maybe: ClassVar = {"count": "units number n nunits"}
    one_of = (("availability",), ("forced_outage_rate",), ("mttf", "mttr"))
    needs: ClassVar = {
        "mttf": ("mttr",),
        "mttr": ("mttf",),
        "derated_capacity": ("derated_probability",),
        "derated_probability": ("derated_capacity",),
    }

    name: Text = key(
        "Unit", "Its name.", "", f"unit name, unit, gen uid, unit id, generator, {NAME_HEADERS}"
    )
    capacity: Number = key("Capacity", "Full output of one unit.", also=CAPACITY_HEADERS, ge=0)
    count: Whole | None = key(
        "Count",
        "Identical units; 1 if empty.",
        None,
        "quantity, qty, number of units, no of units",
        ge=0,
    )
    availability: Share | None = key(
        "Availability",
        "Share of time free of forced outage.",
        None,
        "avail, unit availability",
        ge=0,
        le=1,
    )
    forced_outage_rate: Share | None = key(
        "Forced outage rate",
        "Share of time in forced outage.",
        None,
        "for, efor, eford, unavailability, outage rate",
        ge=0,
        le=1,
    )
    mttf: Time | None = key(
        "MTTF",
        "Mean running time to failure.",
        None,
        "mtbf, mean time to failure, mean time between failures",
        gt=0,
    )
    mttr: Time | None = key(
        "MTTR", "Mean time to repair.", None, "mean time to repair, repair time, mdt", ge=0
    )
    derated_capacity: Number | None = key(
        "Derated capacity",
        "Output when partly failed.",
        None,
        "derated, derated cap, derated output",
        ge=0,
    )
    derated_probability: Share | None = key(
        "Derated probability",
        "Share of time derated, taken from full output.",
        None,
        "derated prob, derated rate",
        ge=0,
        le=1,
    )

    def measure(self, way: str) -> float:
        if way == "mttf" and self.mttf and self.mttr is not None:
            return self.mttr / (self.mttf + self.mttr)
        return (
            self.forced_outage_rate if way == "forced_outage_rate" else 1 - (self.availability or 0)
        ) or 0

    @model_validator(mode="after")
    def _derating_fits(self) -> Self:
        if (self.derated_capacity or 0) > self.capacity:
            raise ValueError(
                f"derated_capacity {self.derated_capacity:g} is above capacity {self.capacity:g}."
                " Lower it."
            )
        way = next(way[0] for way in self.one_of if getattr(self, way[0]) is not None)
        if (self.derated_probability or 0) > (up := 1 - self.measure(way)) + 1e-12:
            raise ValueError(
                f"derated_probability {self.derated_probability:g} is above the availability"
                f" {up:g}. Lower it."
            )
        return self

    @property
    def copies(self) -> int:
        return 1 if self.count is None else self.count


class Demand(Row):
    main = "level"
    additive = ("level",)
    maybe: ClassVar = {"fraction": "hours days duration hoursperyear"}

    level: Number = key(
        "Level",
        "Demand, in the unit of capacity.",
        also="load, demand, demand level, load level, system load, total load, peak load, peak, mw",
        ge=0,
    )
    fraction: Share | None = key(
        "Fraction",
        "Share of time at this level.",
        None,
        "time fraction, fraction of time, of time, share, share of time, probability, weight",
        ge=0,
        le=1,
    )


def decimals_for(total: float) -> int:
    return DIGITS - math.ceil(math.log10(total or 1))


def common_step(capacities: Sequence[float]) -> float:
    """The largest step that divides every capacity."""
    places = decimals_for(sum(capacities))
    return (
        round(math.gcd(*(round(c * 10.0**places) for c in capacities)) / 10.0**places, places)
        or 1.0
    )


class Inputs(Study):
    units: list[Unit] = key(
        "Units", "the units, with capacity and availability.", min_length=1, max_length=limits.UNITS
    )
    demand: list[Demand] = key("Demand", "the demand levels.", min_length=1, max_length=250_000)
    demand_scale: Number = key("Demand scale", "Multiplies every demand level.", 1.0, ge=0)
    periods: Number | None = key(
        "Periods",
        "Periods in the study. If empty: one for each demand row, or 1 with fractions.",
        None,
        gt=0,
    )
    period_name: Text = "periods"  # such as "hours", for the labels
    shortfall_cost: Number | None = key(
        "Cost of shortfall", "For one unit of capacity short for one period.", None, ge=0
    )
    load_uncertainty: Share | None = key(
        "Load uncertainty", "Standard deviation of demand, as a share of it.", None, ge=0, le=0.33
    )
    spare_units: Whole | None = key("Spare units", "Unused units.", None, ge=0, le=limits.UNITS)
    layout: Annotated[Literal["auto", "states", "convolution"], BeforeValidator(lower)] = key(
        "Layout", "Listed states, or convolution on a capacity grid.", "auto"
    )
    capacity_step: Number | None = key(
        "Capacity step", "Spacing of the grid. It must divide every capacity.", None, gt=0
    )
    _slot_states: list[int] = PrivateAttr(default_factory=list)
    _decimals: int = PrivateAttr(DECIMALS)

    @property
    def decimals(self) -> int:
        return self._decimals

    @property
    def slot_states(self) -> list[int]:
        """For each single unit that the workbook has room for: 2 states, or 3 with derating."""
        return self._slot_states

    @property
    def total_capacity(self) -> float:
        return sum(unit.capacity * unit.copies for unit in self.units)

    @property
    def has_fractions(self) -> bool:
        return self.demand[0].fraction is not None

    @property
    def load_steps(self) -> int:
        return 1 if self.load_uncertainty is None else len(SIGMA_WEIGHTS)

    @classmethod
    def restore(
        cls, raw: dict[str, Any], cells: Cells, check: Callable[[dict[str, Any]], Self]
    ) -> Self:
        study = check(raw)
        study._slot_states = [int(states) for states in cells.get("slot_states", [])]
        study._decimals = int(cells["rounding_decimals"][0])
        return study

    def settle(self) -> list[Note]:
        self._check_fractions()
        if not self.total_capacity:
            raise InputError("units: their total capacity is 0. Give at least one a capacity.")
        # A spare unit is written the way that the others are.
        by_rate = all(unit.forced_outage_rate is not None for unit in self.units)
        never_up = {"forced_outage_rate": 1} if by_rate else {"availability": 0}
        for number in range(1, (self.spare_units or 0) + 1):
            self.units.append(
                Unit.model_validate({"name": f"Spare {number}", "capacity": 0} | never_up)
            )
        if (count := sum(unit.copies for unit in self.units)) > limits.UNITS:
            raise InputError(
                f"units: there are {count:,}, and the limit is {limits.UNITS}. Merge small ones."
            )
        for number, unit in enumerate(self.units, 1):
            unit.name = unit.name or f"Unit {number}"
            self._slot_states += [2 + (unit.derated_capacity is not None)] * unit.copies
        self._decimals = decimals_for(self.total_capacity)
        self._choose_layout()
        return []

    def _check_fractions(self) -> None:
        fractions = [row.fraction for row in self.demand]
        if None in fractions and any(fraction is not None for fraction in fractions):
            place = self.place("demand", fractions.index(None))
            raise InputError(f"{place}: has no fraction, though other rows do. Give all or none.")
        if self.has_fractions and abs((total := math.fsum(filter(None, fractions))) - 1) > 1e-9:
            raise InputError(f"demand: the fractions sum to {total:.12g}. Make them sum to 1.")

    def _choose_layout(self) -> None:
        states, levels = math.prod(self._slot_states), len(self.demand) * self.load_steps
        cells = states * (3 * len(self._slot_states) + 2 * levels)
        no_list = ""
        if states > limits.STATES:
            no_list = (
                f"the units have {states:,.12g} states, and at most {limits.STATES:,} can be listed"
            )
        elif 2 * levels > limits.SHEET_COLUMNS - 100 or cells > limits.SHEET_CELLS - 100_000:
            no_list = (
                f"{levels:,} demand levels are too many to set against {states:,} listed states"
            )
        no_grid = self._why_no_grid()
        if self.layout == "auto":
            cosy = (
                cells <= COMFORTABLE_CELLS
                and levels <= COMFORTABLE_LEVELS
                and not self.capacity_step
            )
            self.layout = (
                "states"
                if not no_list and (cosy or (no_grid and not self.capacity_step))
                else "convolution"
            )
        if self.layout == "states" and no_list:
            raise InputError(f'layout: {no_list}. Use layout = "convolution".')
        if self.layout == "convolution" and no_grid:
            raise InputError(no_grid)
        self.capacity_step = self._step if self.layout == "convolution" else None

    @property
    def _step(self) -> float:
        sizes = [
            size for unit in self.units for size in (unit.capacity, unit.derated_capacity or 0)
        ]
        return self.capacity_step or common_step(sizes)

    def _why_no_grid(self) -> str:
        step = self._step
        most = min(limits.GRID_POINTS, limits.SHEET_CELLS // 2 // (len(self._slot_states) + 8))
        if (points := self.total_capacity / step) > most:
            coarse = 10 ** math.ceil(math.log10(self.total_capacity / most))
            return (
                f"units: a step of {step:g} needs {points:,.0f} grid rows, and {most:,} fit. "
                f"Round the capacities to multiples of {coarse:g}."
            )
        for i, unit in enumerate(self.units):
            for size in (unit.capacity, unit.derated_capacity or 0):
                if round(size / step, DECIMALS) % 1:
                    return (
                        f"{self.place('units', i)}: {size:.12g} is not a multiple of capacity_step "
                        f"{step:g}. Round the capacity, or change the step."
                    )
        return ""
