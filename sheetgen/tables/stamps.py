"""The time stamps of a series or a load curve: where they are, their spacing, and clock changes."""

import re
from collections import Counter
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone
from itertools import pairwise
from typing import Any

from sheetgen.study import dates, numbers, spacing
from sheetgen.tables import words
from sheetgen.tables.cells import NOTHING
from sheetgen.tables.file_table import FileTable
from sheetgen.tables.raw import Line
from sheetgen.tables.spec import Source

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
_SAMPLE = 20
_FEW = 0.01  # of a load curve's rows, missing or repeated


def _is_date(cell: Any, header: Any) -> bool:
    if numbers.is_number(cell) and not words.has("header.date", header):
        return bool(re.fullmatch(r"(?:19|20)\d\d[01]\d[0-3]\d", str(cell)))
    for order in ("day", "month"):
        with suppress(ValueError):
            return bool(dates.parse(cell, order))
    return False


def dated(table: FileTable, lines: list[Line]) -> list[int]:
    """The unread columns that hold dates, whatever their headers, the most varied first."""
    found = []
    for i in table.unread:
        filled = [line[i] for _, line in lines[:_SAMPLE] if line[i] != ""]
        if 2 * sum(_is_date(cell, table.header[i]) for cell in filled) > len(filled):
            found.append(i)
    return sorted(found, key=lambda i: -len({line[i] for _, line in lines}))


def release_counter(table: FileTable, lines: list[Line]) -> None:
    """A column headed Day or Week that counts 1, 2, 3 holds no dates, but may still show gaps."""
    if not table.is_guessed(table.key_for("stamp")):
        return
    place = table.places("stamp")[0]
    if not numbers.is_number(lines[0][1][place] if lines else ""):
        return
    counts = [str(line[place]) for _, line in lines if numbers.is_number(line[place])]
    if counts and all(count.isdecimal() for count in counts) and int(counts[0]) < 10_000:
        del table.columns[table.key_for("stamp")]
        broken = any(int(b) not in (int(a) + 1, 1) for a, b in pairwise(counts))
        if broken and table.kind == "series" and not _calendar(table):
            table.caution(
                f"'{table.header[place]}' does not count up in ones. The values are used in row"
                " order, with no gaps."
            )


def _headed(table: FileTable, *names: str) -> list[int]:
    return [i for name in names for i in table.unread if words.english(table.header[i]) == name]


def _calendar(table: FileTable) -> list[int]:
    places = _headed(table, "year", "month", "day")
    return places if len(places) == 3 else []


def _moments(
    table: FileTable, places: list[int], lines: list[Line], every: list[Line]
) -> list[datetime]:
    order = table.spec.date_order
    cells = [dates.joined(*(line[i] for i in places)) for _, line in lines]
    try:
        order = order or dates.order_of(line[places[0]] for _, line in every)
    except ValueError:
        if len({str(cell).split()[0] for cell in cells if cell}) > 1:
            raise
        order = "day"  # within one day, it makes no difference
    return [dates.parse(cell, order) for cell in cells]


def read(
    table: FileTable, source: Source, lines: list[Line], every: list[Line], steps: list[int]
) -> None:
    """Finds the stamps, gives them to the rows if those take them, and notes their spacing.

    `steps` are the rows' places across a stacked row. Dates that a table can do without, or that
    only their looks pointed to, never get it refused.
    """
    name = table.key_for("stamp")
    if places := table.places("stamp"):
        moments = [row.get(name) for row in source.rows]
        if not all(moments):
            return
    else:
        places = _stamp_columns(table, lines)
        if not places:
            source.spacing = _step_without_dates(table, lines)
            return
        table.spent.update(places)
        try:
            moments = _moments(table, places, lines, every)
        except ValueError:
            (table.caution if table.kind == "series" else table.remark)(
                f"the dates under '{table.header[places[0]]}' could not all be read, so missing"
                " ones would go unseen. Give `date_order`, correct them, or name the column in"
                " `ignore`."
            )
            source.spacing = _step_without_dates(table, lines, places[-1])
            return
    moments = _within_days(table, moments, lines, steps)
    even = _without_clock_changes(table, moments)
    if name:
        source.headers[name] = " + ".join(str(table.header[i]) for i in places)
        for row, moment in zip(
            source.rows, even if table.kind == "series" else moments, strict=False
        ):
            row[name] = moment
        for row in source.rows[len(moments) :]:
            row.pop(name, None)
    source.spacing = _usual_step(even)
    _check(table, source, even, lines, str(table.header[places[0]]))


def _step_without_dates(table: FileTable, lines: list[Line], *also: int) -> timedelta | None:
    """The spacing of rows that have only times of day, or count the hours or periods."""
    for i in (*also, *table.unread):
        found = [re.search(r"(?<!\d)(\d\d?):(\d\d)", str(line[i])) for _, line in lines[:_SAMPLE]]
        if all(found):
            clock = (timedelta(hours=int(m[1]), minutes=int(m[2])) for m in found if m)
            if step := _usual_step([datetime.min + time for time in clock]):
                return step
    for i in _headed(table, "hour", "period"):
        with suppress(ValueError):
            counts = [float(line[i]) for _, line in lines]
            if words.english(table.header[i]) == "hour":
                fine = any(count % 1 for count in counts[:_SAMPLE])
                return _usual_step(
                    [datetime.min + c * HOUR for c in counts[:_SAMPLE] if 0 <= c < 1e6 and fine]
                )
            if max(counts) in (48, 96) and counts.count(max(counts)) > 1:  # in a day
                return DAY / max(counts)
    return None


def _within_days(
    table: FileTable, days: list[datetime], lines: list[Line], steps: list[int]
) -> list[datetime]:
    """Adds the hour, where a stacked column or a count beside the date gives it."""
    if steps:
        most = max(steps) + 1
    else:
        if len(set(days)) == len(days) or len({day.time() for day in days}) > 1:
            return days
        for i in _headed(table, "hour", "period", "time"):
            counts = [str(line[i]) for _, line in lines]
            if all(count.isdecimal() for count in counts):
                first = min(1, *map(int, counts))
                steps = [int(count) - first for count in counts]
                table.spent.add(i)
                break
        else:
            return days
        most = max(steps) + 1
        most = max(most, 24) if words.english(table.header[i]) != "period" else most
    # The day on which the clocks go back has an hour more.
    for count in (24, 48, 96, 144, 288):
        if count <= most <= count * 25 // 24:
            return [day + k * DAY / count for day, k in zip(days, steps, strict=True)]
    if table.spec.stack:  # a week or a month to a row, or else periods that cannot be dated
        if most not in (7, 31):
            return []
        return [day + k * DAY for day, k in zip(days, steps, strict=True)]
    return days


def _usual_step(moments: list[datetime]) -> timedelta | None:
    ordered = sorted({m.astimezone(UTC).replace(tzinfo=None) if m.tzinfo else m for m in moments})
    steps = Counter(b - a for a, b in pairwise(ordered))
    if not steps:
        return None
    step, times = steps.most_common(1)[0]
    return step if 2 * times >= steps.total() else None  # not so for a list of peaks


def _is_changeover(moment: datetime, months: tuple[int, ...]) -> bool:
    """Clocks change in the small hours of a Sunday. Hours that are counted show it at its end."""
    sunday = moment + HOUR
    return moment.month in months and (
        (sunday.weekday() == 6 and sunday.hour <= 4) or (sunday.weekday() == 0 and sunday.hour <= 1)
    )


def is_repeated_hour(moment: datetime) -> bool:
    return _is_changeover(moment, (4, 10, 11))  # April, in the south


def without_skipped_hour(table: FileTable, lines: list[Line]) -> list[Line]:
    """An export may have an empty row for the hour that the clocks skip in spring."""
    figures = table.columns.get(table.row.main, [])
    if not figures or table.spec.stack:
        return lines
    empty = [i for i, (_, line) in enumerate(lines) if line[figures[0]] in NOTHING]
    if not empty:
        return lines
    places = table.places("stamp") or _stamp_columns(table, lines)
    try:
        moments = _moments(table, places, lines, lines) if places else []
    except ValueError:
        return lines
    rows_in_day = Counter(moment.date() for moment in moments)
    by_day: dict[date, list[int]] = {}
    for i in empty if moments else ():
        day = moments[i].date()
        if day.weekday() == 6 and day.month in (3, 9, 10) and moments[i].hour <= 3:
            by_day.setdefault(day, []).append(i)
    step = _usual_step(moments)
    skipped = set()
    for day, found in by_day.items():
        # Stamps that are only dates have the step of a day, and then the day's rows tell an hour.
        in_hour = HOUR / step if step and step <= HOUR else rows_in_day[day] / 24
        if len(found) == in_hour and found[-1] - found[0] < len(found):
            skipped.update(found)
    table.left_out([lines[i][0] for i in sorted(skipped)], "the hour that the clocks skip")
    return [line for i, line in enumerate(lines) if i not in skipped]


def _stamp_columns(table: FileTable, lines: list[Line]) -> list[int]:
    """Those that together give each row's time, found by their cells."""
    places, first = _calendar(table) or dated(table, lines)[:1], lines[0][1]
    if len(places) != 1:
        return places
    clocks = [
        i for i in table.unread if dates.is_clock(first[i]) and not numbers.is_number(first[i])
    ]
    # One date on every row, with no hour beside it, is only the day of the export.
    is_constant = len(lines) > 1 and all(line[places[0]] == first[places[0]] for _, line in lines)
    if is_constant and not (clocks or _headed(table, "hour", "period", "time")):
        return []
    return places + clocks[:1]


def _without_clock_changes(table: FileTable, moments: list[datetime]) -> list[datetime]:
    """Local times, each with its offset from the clock of the earliest, if the clocks changed."""
    step = _usual_step(moments)
    if not step or step > HOUR or any(moment.tzinfo for moment in moments):
        return moments
    counts = Counter(moments)
    twice = sorted(moment for moment, times in counts.items() if times > 1)
    by_day = Counter(moment.date() for moment in twice)
    if not all(
        counts[m] == 2 and is_repeated_hour(m) and by_day[m.date()] * step == HOUR for m in twice
    ):
        return moments
    changes = [(last, HOUR) for last in {m.date(): m for m in twice}.values()]
    changes += [
        (a, -HOUR)
        for a, b in pairwise(sorted(counts))
        if b - a == step + HOUR and _is_changeover(a + step, (3, 9, 10))
    ]
    if not changes:
        return moments
    if table.kind == "series":
        days = ", ".join(f"{moment:%Y-%m-%d}" for moment, _ in sorted(changes))
        table.remark(f"the clocks changed on {days}. All times were put on the clock of the first.")
    way = 1 if moments[0] <= moments[-1] else -1
    even, seen = [], set()
    for moment in moments[::way]:
        shift = sum((by for after, by in changes if moment > after), timedelta())
        if moment in seen:
            shift += HOUR
        if (
            abs(shift) >= DAY
        ):  # gaps in many springs, and no repeats in autumn, are no clock's doing
            return moments
        even.append(moment.replace(tzinfo=timezone(-shift)))
        seen.add(moment)
    return even[::way]


def _check(
    table: FileTable, source: Source, moments: list[datetime], lines: list[Line], header: str
) -> None:
    """A series checks its own gaps. A load curve has none but this."""
    distinct, step = len(set(moments)), source.spacing
    if len(moments) - distinct > _FEW * len(moments):
        for i in table.unread:
            labels = [line[i] for _, line in lines]
            if not all(map(numbers.is_number, labels)) or words.has(
                "header.asset", table.header[i]
            ):
                pairs = len(set(zip(moments, labels, strict=True)))
                if pairs >= (1 - _FEW) * len(moments) and table.kind == "series":
                    raise table.refusal(
                        f"has a row for each '{table.header[i]}' on one date. Keep one with where ="
                        f' {{ "{table.header[i]}" = ["{labels[0]}"] }}, or add them up first.'
                    )
        source.spacing = None
    if table.kind == "series" or table.places("weight") or not step:
        return
    mend = f'If that is meant, give ignore = ["{header}"].'
    if not source.spacing:
        table.caution(
            f"{len(moments):,} rows share {distinct:,} dates under '{header}', and each row counts"
            f" as a period of its own. {mend}"
        )
    elif step <= 7 * DAY and len({bool(moment.tzinfo) for moment in moments}) == 1:
        missing = round((max(moments) - min(moments)) / step) + 1 - distinct
        if missing > _FEW * distinct:
            table.caution(
                f"'{header}' steps by {spacing.spoken(step)}, but {missing:,} rows are missing,"
                f" and count for nothing. {mend}"
            )
    energy = source.measures.get(table.row.main, "")
    if energy.casefold().endswith("wh") and source.spacing not in (None, HOUR):
        table.caution(
            f"the rows are {spacing.spoken(step)} apart, so {energy} in a row is not the"
            f" {energy[:-1]} that it was taken for. Convert it, and correct the header."
        )
