"""Inputs of the PMF series."""

import re
from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import BeforeValidator, PrivateAttr

from sheetgen import limits
from sheetgen.errors import InputError, nearest
from sheetgen.methods.copt.inputs import CAPACITY_HEADERS, common_step
from sheetgen.methods.pmf import history, orders
from sheetgen.methods.pmf.history import Event, Outage, Period, Point
from sheetgen.study.model import (
    NAME_HEADERS,
    Cells,
    Number,
    Row,
    Share,
    Study,
    Text,
    TimeUnit,
    Whole,
    is_blank,
    key,
    lower,
)
from sheetgen.study.notes import Caution, Note, Remark

SOURCES = ("events", "outages", "series")
PARTS = 10  # of the time line, for the standard error
MOST_UNITS = 50
LISTED_UNITS = 10  # the COPT of more units than this is convolved, where a grid fits them
HORIZON_WORK = 4_000_000  # starting points times intervals ahead


class Unit(Row):
    additive = ("capacity",)

    name: Text = key("Unit", "Its name.", also=f"unit, unit name, {NAME_HEADERS}")
    capacity: Number = key("Capacity", "Its full output.", also=CAPACITY_HEADERS, gt=0)


class Window(Row):
    main = "length"

    length: Whole = key("Window", "A period to average over.", also="window, windows", ge=1)


class Inputs(Study):
    replaces: ClassVar = {"outages": ("events",), "series": ("events",)}

    time_unit: TimeUnit = key("Time unit", "The smallest interval of interest.", "day")
    events: list[Event] | None = key("Events", "", None, min_length=1, max_length=200_000)
    outages: list[Outage] | None = key("Outages", "", None, min_length=1, max_length=200_000)
    period: Period | None = None
    series: list[Point] | None = key("Series", "", None, min_length=1, max_length=limits.TABLE_ROWS)
    units: list[Unit] | None = key("Units", "", None, min_length=1, max_length=MOST_UNITS)
    full_scale: Annotated[Number | Literal["max"], BeforeValidator(lower)] | None = key(
        "Full scale", "The value that counts as 100%, or max for the largest.", None
    )
    confidential: bool = False
    permutations: Annotated[Whole | Literal["all", "none"], BeforeValidator(lower)] | None = key(
        "Orders", "The orders of the data that make up the time line.", None
    )
    rows: Whole = key("Rows", "The length of time line to aim for.", 65_000, ge=1)
    seed: Whole = key("Seed", "Fixes the sampled orders.", 1, ge=0, le=10**12)
    loop: bool = key(
        "Loop the time line",
        "TRUE wraps the windows round, so every interval has equal weight.",
        True,
    )
    windows: list[Window] = key(
        "Windows",
        "the periods to average over, such as [7, 30].",
        min_length=1,
        max_length=limits.WINDOWS,
    )
    goal: Share = key("Goal", "A share of full scale. An average equal to it meets it.", ge=0, le=1)
    goal_type: Annotated[Literal["at_least", "at_most"], BeforeValidator(lower)] = key(
        "Goal type", "A floor, or a ceiling.", "at_least"
    )
    summary_window: Whole | None = key(
        "Window on the Summary", "One of the windows below; the longest if empty.", None, ge=1
    )
    value_per_unit: Number | None = key(
        "Value of a unit missed", "Optional. Gives the expected loss.", None, ge=0
    )
    horizon: Whole | None = key(
        "Horizon", "The risk is given for each interval up to this many ahead.", None, ge=1, le=365
    )
    _plan: orders.Plan = PrivateAttr()

    @property
    def plan(self) -> orders.Plan:
        return self._plan

    @property
    def sampled(self) -> bool:
        return isinstance(self.permutations, int) and self.permutations > 1

    # File names and headers may give a confidential series away too.
    @property
    def cautions(self) -> list[str]:
        if not self.confidential:
            return super().cautions
        return [re.sub(r"^[^ :,]+\.\w{3,4}\b", "series", words) for words in super().cautions]

    @property
    def remarks(self) -> list[str]:
        if not self.confidential:
            return super().remarks
        return ["The series is confidential: only its scaled values are in this workbook."]

    def settle(self) -> list[Note]:
        self._check_keys()
        notes: list[Note] = []
        if self.outages:
            self.events, notes = history.events_of(self, self.outages, self.period)
        if self.series:
            notes = self._settle_series(self.series)
        elif self.units:
            self._check_units(self.units)
        # For each time line, the rows of its table and the time that they take.
        lengths = [event.tbf + event.ttr for event in self.events or []]
        members = [
            [i for i, event in enumerate(self.events or []) if name is None or event.unit == name]
            for name in ([unit.name for unit in self.units] if self.units else [None])
        ]
        lines = [orders.Line(rows, float(np.sum([lengths[i] for i in rows]))) for rows in members]
        if self.series:
            lines = [orders.Line(range(len(self.series)), len(self.series))]
        if not all(line.length for line in lines):
            raise InputError(
                "events: every tbf and ttr of a time line is 0. Give them their times."
            )
        default = "none" if self.series else "sampled" if self.units else "all if it fits"
        asked = default if self.permutations is None else self.permutations
        request = orders.Request(
            asked, self.rows, self.seed, len(self.windows), bool(self.series), bool(self.units)
        )
        self.permutations, self._plan = orders.plan(lines, request)
        self._check_lengths()
        return [*notes, *map(Remark, self._plan.remarks)]

    def _check_keys(self) -> None:
        given = [name for name in SOURCES if getattr(self, name)]
        lengths = [window.length for window in self.windows]
        problems, has = [], " and ".join(given) or "none"
        if len(given) != 1:
            problems.append(f"needs exactly one of {', '.join(SOURCES)}, and has {has}.")
        for name, source in (
            ("units", "events"),
            ("period", "outages"),
            ("confidential", "series"),
        ):
            if getattr(self, name) and source not in given:
                problems.append(f"{name}: applies to {source} only. Remove it.")
        if not self.units and len({event.unit for event in self.events or []}) > 1:
            problems.append(
                "events: has a unit column, but there is no units table. Add one, or keep one "
                "unit's rows with `where`."
            )
        if self.full_scale and self.units:
            problems.append("full_scale: with units it is their total capacity. Remove it.")
        elif self.full_scale == "max" and not self.series:
            problems.append('full_scale: "max" needs a series. Give the output of one interval.')
        elif isinstance(self.full_scale, float) and self.full_scale <= 0:
            problems.append(f"full_scale: {self.full_scale:g} must be above 0.")
        if self.confidential and self.value_per_unit is not None:
            problems.append(
                "value_per_unit: would reveal a confidential scale. Remove it, and type the value "
                "of one full-scale interval into the workbook."
            )
        if isinstance(self.permutations, int) and self.permutations < 1:
            problems.append(
                f'permutations: {self.permutations} must be 1 or more, "all" or "none".'
            )
        if self.summary_window not in (None, *lengths):
            problems.append(
                f"summary_window: {self.summary_window} is not in windows. Add it there."
            )
        if problems:
            raise InputError(*problems)
        for event in self.events or [] if not self.units else []:
            event.unit = None

    def _settle_series(self, series: list[Point]) -> list[Note]:
        notes = history.put_in_order(self, series)
        largest = max(point.value for point in series)
        if self.full_scale is None and largest > 1:
            raise InputError(
                "full_scale: is missing, and the series has values above 1. Give the value that"
                ' counts as 100%, or "max".'
            )
        if self.full_scale == "max" and not largest:
            raise InputError('full_scale: "max" is 0, for every value is. Give a number.')
        self.full_scale = self.full_scale or 1.0
        if self.full_scale != "max" and largest < self.full_scale / 50:
            notes.append(Caution("Every value is under 2% of full scale. Are the two in one unit?"))
        if self.confidential:
            scale = largest if self.full_scale == "max" else self.full_scale
            for point in series:
                point.value = float(f"{point.value / scale:.12g}")
            self.full_scale, self.capacity_unit = "max" if self.full_scale == "max" else 1.0, ""
        return notes

    def _check_units(self, units: list[Unit]) -> None:
        names = [unit.name for unit in units]
        folded, used = (
            [name.casefold() for name in names],
            {event.unit for event in self.events or []},
        )
        problems = [
            f"{self.place('events', i)}: its unit '{event.unit or ''}' is not in units."
            f" {nearest(event.unit or '', names)}"
            for i, event in enumerate(self.events or [])
            if event.unit not in names
        ]
        for i, name in enumerate(names):
            if name.casefold() in folded[:i]:
                problems.append(f"{self.place('units', i)}: '{name}' is there twice. Rename one.")
            elif name not in used:
                problems.append(
                    f"{self.place('units', i)}: '{name}' has no events. If it never failed, give it"
                    " one with ttr = 0."
                )
        if 2 ** len(units) > limits.STATES and self.grid_steps > limits.GRID_POINTS:
            problems.append(
                f"units: their COPT needs over {limits.GRID_POINTS:,} grid rows. Round the"
                " capacities."
            )
        if problems:
            raise InputError(*problems)

    @property
    def grid_steps(self) -> float:
        capacities = [unit.capacity for unit in self.units or []]
        return sum(capacities) / common_step(capacities)

    def _check_lengths(self) -> None:
        intervals = self._plan.intervals
        longest = max(self.horizon or 1, *(window.length for window in self.windows))
        if intervals < 1 or (longest > intervals and not self.loop):
            raise InputError(
                f"windows: the time line has {intervals:,} whole {self.time_unit}s, too few for"
                f" {longest:,}. Use a shorter window, horizon or time_unit."
            )
        if self.horizon:
            self._plan.horizon_starts = min(self._plan.rows, HORIZON_WORK // self.horizon, 500_000)

    @classmethod
    def restore(
        cls, raw: dict[str, Any], cells: Cells, check: Callable[[dict[str, Any]], Self]
    ) -> Self:
        study = check(raw)
        typed = cells["series_value" if study.series else "events_tbf"]
        study._plan = orders.Plan.from_cells(cells, np.array([not is_blank(c) for c in typed]))
        return study
