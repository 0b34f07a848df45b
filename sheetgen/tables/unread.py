"""Judges the columns that were not read, by what they hold. One that could change the answer is
named in a caution, with the way to use it. Each judge returns those words, or nothing."""

from collections.abc import Callable

from sheetgen.tables import cells, kinds_of_row, lost_figures, periods, stamps, words
from sheetgen.tables.cells import Habits
from sheetgen.tables.column import Column
from sheetgen.tables.grid import Line
from sheetgen.tables.table import Table

_JUDGES: tuple[Callable[[Column], str], ...] = (
    kinds_of_row.void,
    kinds_of_row.retired,
    kinds_of_row.status,
    kinds_of_row.planned,
    lost_figures.upkeep,
    kinds_of_row.partial,
    kinds_of_row.assets,
    lost_figures.voting,
    kinds_of_row.unknown,
    lost_figures.vague,
    lost_figures.count,
    lost_figures.load,
    lost_figures.optional,
    lost_figures.stray_units,
    lost_figures.gaps,
)


def judge(table: Table, lines: list[Line], habits: Habits) -> None:
    for header in table.spec.ignore:
        if not table.match.named(header):
            table.place(header, "ignore")
    passed = set(stamps.dated(table, lines))
    for i in passed if "current_interval" in table.keys.keys() - table.columns.keys() else ():
        if words.has("header.due", header := table.header[i]):
            table.caution(
                f"'{header}' shows when tests are due, but no current_interval was read. Add a"
                f' column for it, or give ignore = ["{header}"].'
            )
    if "capacity" in table.keys:  # a date of retirement is no time stamp
        passed -= {i for i in passed if words.has("header.retired", table.header[i])}
    run = periods.among(table.header[i] for i in table.unread)
    judges = {i: _JUDGES for i in table.unread if i not in passed and table.header[i] not in run}
    # The kinds of outage that `where` keeps may still differ.
    picked = {
        table.place(header, "where") for header, kept in table.spec.where.items() if len(kept) > 1
    }
    judges |= dict.fromkeys(
        picked - table.used - table.match.ignored, (kinds_of_row.planned, kinds_of_row.partial)
    )
    # A yes-or-no column may say more than yes and no.
    asked = {places[0] for name, places in table.columns.items() if table.keys[name].kind is bool}
    judges |= dict.fromkeys(
        asked - table.match.ignored if table.is_log else (),
        (kinds_of_row.void, kinds_of_row.partial),
    )
    found = []
    for place in sorted(judges):
        filled = [line[place] for _, line in lines if line[place] not in cells.NOTHING]
        column = Column(table, place, filled, len(lines), habits)
        if filled and (said := next(filter(None, (one(column) for one in judges[place])), "")):
            name = f"'{column.header}'" if column.header else f"column {place + 1}"
            other = f'give ignore = ["{column.header}"]' if column.header else "remove it"
            found.append((name, f"{name} {said}, or {other}."))
    if len(found) > 2:  # the Summary has room for only the first few cautions
        names = ", ".join(name for name, _ in found[:20]) + ", ..." * (len(found) > 20)
        table.caution(f"{len(found)} columns that were not used could change the answer: {names}.")
    for _, caution in found:
        table.caution(caution)
