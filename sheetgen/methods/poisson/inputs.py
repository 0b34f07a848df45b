"""Inputs of the Poisson probabilities."""

from sheetgen import limits
from sheetgen.study.model import NAME_HEADERS, Row, Study, Text, Whole, key
from sheetgen.study.quantities import Rate, Time

# formualizer's incomplete gamma function loses its digits beyond this.
LARGEST_COUNT = 1_000
LARGE_ERROR = 0.1
NO_PROBABILITY = (
    "For {} of the events, rate × time is over 10% above the probability. Do not use one for the"
    " other."
)


class Failing(Row):
    """Something with a rate, which may be given as its reciprocal."""

    name: Text = key("Event", "Its name.", "", f"event, event name, basic event, {NAME_HEADERS}")
    rate: Rate | None = key(
        "Rate",
        "Events in a unit of time.",
        None,
        "failure rate, frequency, lambda, λ, event rate, fit, fpmh",
        ge=0,
    )
    mtbf: Time | None = key(
        "MTBF",
        "Mean time between events, in place of a rate.",
        None,
        "mttf, mean time between failures, return period",
        gt=0,
    )

    def measure(self, way: str) -> float:
        return 1 / self.mtbf if way == "mtbf" and self.mtbf else self.rate or 0


class Event(Failing):
    one_of = (("rate",), ("mtbf",))

    exposure: Time = key(
        "Exposure", "The time at risk.", also="exposure time, time, duration, mission time", ge=0
    )
    count: Whole | None = key(
        "Count",
        "The number of events asked about; 1 if empty.",
        None,
        "k, occurrences",
        ge=0,
        le=LARGEST_COUNT,
    )
    items: Whole | None = key(
        "Items",
        "Identical items exposed; 1 if empty.",
        None,
        "quantity, qty, number of items, population",
        ge=0,
    )


class Inputs(Study):
    events: list[Event] = key(
        "Events",
        "the events, with rate and exposure.",
        min_length=1,
        max_length=limits.REGISTER_ROWS,
    )
