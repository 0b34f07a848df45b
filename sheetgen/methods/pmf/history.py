"""The kinds of history, and how a log or a dated series is put in order."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import ClassVar, Self

from pydantic import model_validator

from sheetgen.errors import InputError
from sheetgen.study.model import Group, Moment, Number, Row, Study, Text, key
from sheetgen.study.notes import Caution, Note, Remark
from sheetgen.study.quantities import Time

Span = tuple[datetime, datetime]


class Event(Row):
    additive = ("tbf", "ttr")

    unit: Text | None = key("Unit", "Which unit failed.", None, "unit name, tag, equipment, asset")
    tbf: Time = key(
        "TBF",
        "Running time before the failure.",
        also="time between failures, time between failure, uptime, run time, ttf, time to failure",
        ge=0,
    )
    ttr: Time = key(
        "TTR",
        "Time to restore.",
        also="time to restore, time to repair, downtime, repair time",
        ge=0,
    )


class Period(Group):
    start: Moment | None = None
    end: Moment | None = None


class Outage(Row):
    maybe: ClassVar = {"planned": "type outagetype kind category class"}

    start: Moment = key(
        "Start",
        "When it began.",
        also="start time, start date, started, begin, from, outage start, downtime start, down at",
    )
    end: Moment = key(
        "End",
        "When it ended.",
        also="end time, end date, ended, finish, to, outage end, downtime end, restored, up at",
    )
    planned: bool = key(
        "Planned", "Cut out of the time line.", False, "scheduled, is planned, planned outage"
    )

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if (self.start.tzinfo is None) != (self.end.tzinfo is None):
            raise ValueError(
                "has a UTC offset on only one of start and end. Give both, or neither."
            )
        if self.end < self.start:
            raise ValueError(
                f"its end, {self.end}, is before its start, {self.start}. Correct one."
            )
        return self


class Point(Row):
    main = "value"
    additive = ("value",)
    maybe: ClassVar = {"date": "datum fecha period"}

    date: Moment | None = key(
        "Date",
        "Used to find gaps.",
        None,
        "day, week, week ending, week starting, week commencing, month, timestamp, date time, time",
    )
    value: Number = key(
        "Value",
        "What was achieved in one interval.",
        also="production, output, sales, injuries, count, amount, quantity, availability",
        ge=0,
    )


def _utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        elif end > start:
            merged.append((start, end))
    return merged


def _bound(moment: datetime, outages: list[Outage]) -> datetime:
    """An end of the period, in UTC. One with no offset is on the clock of the nearest outage."""
    if moment.tzinfo and not outages[0].start.tzinfo:
        raise InputError("period: has a UTC offset, and the outages have none. Remove it.")
    near = min(
        outages, key=lambda o: abs(o.start.replace(tzinfo=None) - moment.replace(tzinfo=None))
    )
    return _utc(moment.replace(tzinfo=moment.tzinfo or near.start.tzinfo))


def events_of(
    study: Study, outages: list[Outage], period: Period | None
) -> tuple[list[Event], list[Note]]:
    """Sorts, merges and clips a log, cuts planned time out, and says what was done."""
    zoned = [outage.start.tzinfo is not None for outage in outages]
    if len(set(zoned)) > 1:
        place = study.place("outages", zoned.index(not zoned[0]))
        raise InputError(
            f"{place}: some rows have a UTC offset and some have none. Give all, or none."
        )
    spans = [(_utc(outage.start), _utc(outage.end)) for outage in outages]
    first = _bound(period.start, outages) if period and period.start else min(s for s, _ in spans)
    last = _bound(period.end, outages) if period and period.end else max(e for _, e in spans)
    if last <= first:
        raise InputError(f"period: its end, {last}, is not after its start, {first}. Correct one.")
    clipped = [(max(start, first), min(end, last)) for start, end in spans]
    down, planned = (
        _merged(
            span for span, outage in zip(clipped, outages, strict=True) if outage.planned == kind
        )
        for kind in (False, True)
    )
    # Walk the edges in time order. Planned time counts for nothing, even during a failure.
    edges = sorted(
        [(time, i) for i, merged in enumerate((down, planned)) for span in merged for time in span]
        + [(last, 2)]
    )
    cycles, inside, before = [[timedelta(), timedelta()]], [False, False, False], first
    for time, kind in edges:
        if time > before and not inside[1]:
            if not inside[0] and cycles[-1][1]:
                cycles.append([timedelta(), timedelta()])
            cycles[-1][inside[0]] += time - before
        inside[kind], before = not inside[kind], time
    if not any(cycles[0]):
        raise InputError("outages: the whole period is planned time. Widen the period.")

    unit = timedelta(hours=study.clock.hours())
    empty = sum(start == end for start, end in spans)
    kept = [
        outage.planned for outage, (start, end) in zip(outages, clipped, strict=True) if end > start
    ]
    cut = sum((end - start for start, end in planned), timedelta()) / unit
    done = {
        "of zero length were dropped": empty,
        "outside the period were dropped": len(spans) - empty - len(kept),
        "were clipped to the period": sum(
            a != b and b[1] > b[0] for a, b in zip(spans, clipped, strict=True)
        ),
        "overlapped others and were merged": len(kept) - len(down) - len(planned),
        f"were planned, and their {cut:,.4g} {study.time_unit}s were cut out": sum(kept),
    }
    notes: list[Note] = []
    if empty and all(moment.time() == datetime.min.time() for span in spans for moment in span):
        notes.append(
            Caution(f"The log has no times, so {empty:,} outages within one day count for nothing.")
        )
    if not down:
        notes.append(
            Caution("No unplanned outage falls in the period, so the time line has no downtime.")
        )
    if any(last <= start < last + timedelta(days=1) and start < end for start, end in spans):
        notes.append(
            Caution(
                f"An outage in the day after the period's end, {last:%Y-%m-%d %H:%M}, was left out."
                " To take in a whole last day, end on the next."
            )
        )
    said = "".join(f" {number:,} {what}." for what, number in done.items() if number)
    notes.append(
        Remark(
            f"{len(spans):,} outages from {first:%Y-%m-%d %H:%M} to"
            f" {last:%Y-%m-%d %H:%M}{' UTC' * zoned[0]} were sorted into"
            f" {len(cycles):,} events.{said}"
        )
    )
    return [
        Event.model_validate({"tbf": up / unit, "ttr": out / unit}, context=study.clock)
        for up, out in cycles
    ], notes


def put_in_order(study: Study, series: list[Point]) -> list[Note]:
    """Sorts a dated series, and reports the dates that it lacks."""
    undated = [point.date is None for point in series]
    if all(undated):
        return []
    if any(undated):
        raise InputError(
            f"{study.place('series', undated.index(True))}: has no date, though other rows do. Fill"
            " it in."
        )
    # Days are told by the local clock, and shorter intervals by UTC, which has no summer time.
    short = study.clock.hours() < 24
    dates = [_utc(p.date) if short else p.date.replace(tzinfo=None) for p in series if p.date]
    order = sorted(range(len(series)), key=dates.__getitem__)
    unit, name = timedelta(hours=study.clock.hours()), study.time_unit
    steps = [(round((dates[j] - dates[i]) / unit), i, j) for i, j in pairwise(order)]
    if repeats := [(i, j) for step, i, j in steps if step < 1]:
        raise InputError(
            *(
                f"{study.place('series', j)}: its date, {dates[j]}, is in the same {name} as"
                f" {dates[i]}. Keep one value for each interval, or shorten time_unit."
                for i, j in repeats[:50]
            )
        )
    for step, i, j in steps:
        if abs((dates[j] - dates[i]) / unit - step) > max(0.25, step / 50) * (
            0.5 if name == "month" else 1
        ):
            raise InputError(
                f"{study.place('series', j)}: {dates[j]} is not a whole number of {name}s after"
                f" {dates[i]}. Set time_unit to the spacing of the dates."
            )
    if len(steps) > 1 and (least := min(step for step, _, _ in steps)) > 1:
        raise InputError(
            f"series: its dates are at least {least} {name}s apart. Set time_unit to their spacing."
        )
    notes: list[Note] = []
    if gaps := [(step - 1, dates[i]) for step, i, _ in steps if step > 1]:
        shown = ", ".join(
            f"{after + unit:%Y-%m-%d{' %H:%M' * short}}" + f" and {n - 1} more" * (n > 1)
            for n, after in gaps[:8]
        )
        notes.append(
            Caution(
                f"Dates are missing from the series, {sum(n for n, _ in gaps):,} in all:"
                f" {shown}{', ...' * (len(gaps) > 8)}. The values on either side are joined."
                " If nothing was achieved then, add rows with 0."
            )
        )
    if order != list(range(len(series))):
        series[:] = [series[i] for i in order]
        notes.append(Remark("The series was sorted by date."))
    return notes
