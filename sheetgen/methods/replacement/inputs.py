"""Inputs of the replacement timing."""

import math
import random
from collections.abc import Callable
from typing import Any, ClassVar, Self

from sheetgen import limits
from sheetgen.errors import InputError
from sheetgen.study.model import Cells, Number, Row, Share, Study, Sweep, Whole, key
from sheetgen.study.notes import Note
from sheetgen.study.quantities import Rate, Time

CASES = ("lower", "mean", "upper")
DEFAULT_DRAWS = 50
# ln(rate x time) beyond which an optimal age is called "never", for want of larger numbers.
LOG_LONGEST_AGE = 230
LEAST_SAVING = 0.001  # of the cost of running to failure, for planned replacement to be advised


class Percentile(Row):
    main = "value"

    value: Share = key(
        "Percentile",
        "Of the rate's normal distribution.",
        also="percentile, p, probability",
        ge=0.05,
        le=0.95,
    )


class Times(Sweep):
    first: Time = key("First time", "The earliest replacement that is tried.", gt=0)
    step: Time = key("Time step", "Between the times that are tried.", gt=0)
    last: Time = key("Last time", "The horizon.", gt=0)


class Inputs(Study):
    replaces: ClassVar = {"draws": ("percentiles",), "seed": ("percentiles",)}

    rate_lower: Rate | None = key(
        "Lower rate", "The mean if empty. No draw goes below it.", None, gt=0
    )
    rate_mean: Rate = key("Mean rate", "The failure rate. One over it is the Weibull scale.", gt=0)
    rate_upper: Rate | None = key("Upper rate", "The mean if empty.", None, gt=0)
    rate_sd: Rate | None = key("Standard deviation of the rate", "Spreads the draws.", None, ge=0)
    shape: Number = key("Weibull shape", "Above 1, the part wears out.", ge=0.1, le=50)
    preventive_cost: Number = key("Preventive cost", "Of one planned replacement.", gt=0)
    corrective_cost: Number = key("Corrective cost", "Of one failure, with its consequences.", gt=0)
    times: Times = key("Times", "{ first, step, last }.")
    window: Share = key(
        "Window", "Times whose risk is within this share of the minimum.", 0.05, ge=0
    )
    draws: Whole | None = key("Draws", "Pseudo-random rates.", None, ge=0, le=limits.DRAWS)
    seed: Whole = key("Seed", "Fixes the draws.", 1, ge=0, le=10**12)
    percentiles: list[Percentile] | None = key(
        "Percentiles", "One for each draw.", None, min_length=1, max_length=limits.DRAWS
    )

    @property
    def rates(self) -> tuple[float, float, float]:
        return self.rate_lower or self.rate_mean, self.rate_mean, self.rate_upper or self.rate_mean

    @classmethod
    def restore(
        cls, raw: dict[str, Any], cells: Cells, check: Callable[[dict[str, Any]], Self]
    ) -> Self:
        if "draw_percentile" in cells:
            raw["percentiles"] = [{"value": value} for value in cells["draw_percentile"]]
        return check(raw)

    def settle(self) -> list[Note]:
        lower, mean, upper = self.rates
        if not lower <= mean * (1 + 1e-9) or not mean <= upper * (1 + 1e-9):
            raise InputError(
                "rate_lower, rate_mean and rate_upper must rise in that order. Check their units."
            )
        if self.percentiles and self.draws not in (None, len(self.percentiles)):
            raise InputError(
                f"draws: is {self.draws}, but there are {len(self.percentiles)} percentiles. Give"
                " one or the other."
            )
        if (self.percentiles or self.draws) and self.rate_sd is None:
            raise InputError(
                "rate_sd: is missing, and the draws need it. Add it, or set draws = 0."
            )
        if self.percentiles:
            self.draws = None
        elif self.rate_sd is not None and self.draws != 0:
            self.draws = self.draws or DEFAULT_DRAWS
            # Whole percents from 5 to 95, which is what the paper's Table 4 shows it drew.
            draw = random.Random(self.seed).random
            self.percentiles = [
                Percentile(value=(5 + int(91 * draw())) / 100) for _ in range(self.draws)
            ]
        per_draw = math.ceil(2.2 * self.times.points + 10)
        mend = f"Use a longer step in times, or at most {limits.SHEET_CELLS // per_draw:,} draws."
        limits.check_cells(per_draw * len(self.percentiles or []), mend)
        return []
