"""Steps, rows and decimals: the arithmetic that the inputs, builder and reference agree on."""

import math
from collections.abc import Sequence

# Figures are compared after rounding, so that 0.7 + 0.1 meets 0.8: shares and grid steps to
# these decimals, and capacities and demands to these digits of the total capacity.
DECIMALS, DIGITS = 9, 12
# A rounded grid reaches so many standard deviations, and the largest unit, past the mean outage.
# It also reaches past the smallest reserve, which matters where outages are rare.
SIGMAS_PAST_MEAN, SIGMAS_PAST_RESERVE, UNITS_PAST_RESERVE = 10, 4, 3
DIVISOR_DIGITS = 9  # of the largest capacity; formualizer's GCD takes no more
TARGET_DIGITS = 7  # of the total capacity, in the answers to a target
TARGET_MARGIN = 1e-9  # a LOLE that equals its target meets it, however it was summed


def decimals_for(total: float) -> int:
    return DIGITS - math.ceil(math.log10(total or 1))


def common_step(capacities: Sequence[float]) -> float:
    """The largest step that divides every capacity."""
    places = decimals_for(sum(capacities))
    return (
        round(math.gcd(*(round(c * 10.0**places) for c in capacities)) / 10.0**places, places)
        or 1.0
    )


def grid_rows(steps: float, reserve: float = 0) -> int:
    """Rows for a system of this many steps, with room to grow: more of it where that is cheap."""
    return math.ceil(steps + reserve + max(steps / 10, min(steps, 50))) + 1
