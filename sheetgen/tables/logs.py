"""The starts and ends of a log, as operators and maintenance systems write them."""

import re
from datetime import timedelta
from typing import Any

from sheetgen.study import dates
from sheetgen.study.quantities import Clock, Time
from sheetgen.tables import dimensions, stamps, words
from sheetgen.tables.grid import Line
from sheetgen.tables.spec import Source
from sheetgen.tables.table import Table, rows

_NO_DATE = re.compile(r"[0 :./-]*|.*\b(?:9999|2999)\b.*|1899-12-3.*|1900-01-0[01].*")
_AGREEMENT = 0.05  # between the durations and the times from start to end, in all


def find_days(table: Table, lines: list[Line]) -> None:
    """A start or an end that is only a time of day takes the row's date."""
    timed = [
        name
        for name in ("start", "end")
        if len(places := table.columns.get(name, [])) == 1
        and dates.is_clock(
            next((line[places[0]] for _, line in lines if line[places[0]] != ""), "")
        )
    ]
    days = [table.columns[name][0] for name in table.columns.keys() & {"start"} - set(timed)]
    if timed and len(days := days or stamps.dated(table, lines)) == 1:
        for name in timed:
            table.columns[name] = days + table.columns[name]


def ends(table: Table, lines: list[Line]) -> list[Any]:
    """The cells of `end`, with those of an outage that has not ended made empty."""
    *day, last = places = table.columns["end"]
    own_day = bool(day) and day[0] not in table.columns.get("start", [])
    found: list[Any] = []
    for number, line in lines:
        telling = str(line[day[0]] if own_day else line[last])
        midnight = bool(day) and not own_day and "0" in telling
        if words.means("cells.open", telling) or (_NO_DATE.fullmatch(telling) and not midnight):
            found.append("")
        elif line[last] == "":
            raise table.refusal("has the date of its end, but no time. Fill it in.", number)
        else:
            found.append(dates.joined(*(line[i] for i in places)))
    return found


def mend(table: Table, source: Source) -> None:
    one_day = len(table.columns.get("end", [])) > 1 and (
        table.columns["end"][0] in table.columns.get("start", [])
    )
    overnight, repeated, level = [], [], []
    for number, row in zip(source.lines, source.rows, strict=True):
        start, end = row.get("start"), row.get("end")
        if not (start and end) or start.tzinfo or end.tzinfo:
            continue
        if end < start < end + stamps.HOUR and stamps.is_repeated_hour(end):
            row["end"] += stamps.HOUR
            repeated.append(number)
        elif one_day and end < start:
            row["end"] += timedelta(days=1)
            overnight.append(number)
        elif one_day and end == start:
            level.append(number)
    if overnight:
        table.remark(f"the end is on the next day in {rows(overnight)}.")
    if repeated:
        table.remark(f"the clocks went back during {rows(repeated)}, so an hour was added.")
    if level:
        table.caution(
            f"the start and the end are the same time in {rows(level)}, which counts for nothing."
            " For a whole day, give the end its own date."
        )
    if "duration" in table.columns:
        _settle_durations(table, source)


def _settle_durations(table: Table, source: Source) -> None:
    """A duration stands in for a missing start or end. Beside both, it is only a check on them."""
    header, stated, spanned = source.headers["duration"], 0.0, 0.0
    for row in source.rows:
        amount, unit = given if isinstance(given := row.get("duration"), tuple) else (0, "")
        if "start" in row and "end" in row:
            row.pop("duration", None)
            if dimensions.of_unit(unit) == "time" and bool(row["end"].tzinfo) == bool(
                row["start"].tzinfo
            ):
                stated += Time.parse((amount, unit), Clock("hour"))
                spanned += (row["end"] - row["start"]) / stamps.HOUR
        elif "end" in table.columns and "end" not in row and not amount:
            row.pop("duration", None)  # as a system gives it for an outage that is still open
    if abs(stated - spanned) > _AGREEMENT * spanned:
        table.caution(
            f"'{header}' adds up to {stated:,.4g} hours, but the times from start to end, which"
            f" were used, to {spanned:,.4g}. Name either the end or '{header}' in `ignore`."
        )
    if any(isinstance(d := row.get("duration"), tuple) and not d[1] for row in source.rows):
        table.caution(
            f"'{header}' has no unit, and was taken to be in the study's time_unit. Add one, as in"
            f" '{header} (h)'."
        )
