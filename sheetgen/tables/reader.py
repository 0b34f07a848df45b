"""The one table reader: an inline array, a file or a DataFrame, to rows for validation."""

from collections.abc import Mapping
from datetime import datetime
from functools import reduce
from itertools import pairwise
from pathlib import Path
from typing import Any

from sheetgen.errors import InputError, nearest
from sheetgen.study import dates, numbers
from sheetgen.study.model import Key, Row, keys
from sheetgen.study.notes import Caution, Remark
from sheetgen.tables import body, cells, column_units, files, headers, locate, totals
from sheetgen.tables.files import Grid, Line
from sheetgen.tables.locate import Found
from sheetgen.tables.spec import Source, Spec

_NOTHING = ("", "-", "–", "—", "N/A", "n/a", "NA")  # in a column that may be empty


def inline(given: Any, row: type[Row], where: str) -> Source:
    items = given if isinstance(given, list) else [given]
    return Source(
        where,
        [item if isinstance(item, Mapping) or not row.main else {row.main: item} for item in items],
    )


def from_frame(frame: Any, key: Key) -> Source:
    """A DataFrame or a Series. A named or dated index counts as a column."""
    assert key.row
    frame = frame if hasattr(frame, "columns") else frame.to_frame()
    if key.row.main and len(frame.columns) == 1 and not isinstance(frame.columns[0], str):
        frame = frame.set_axis([key.row.main], axis=1)
    if hasattr(frame.index, "tz") and not frame.index.name:
        frame = frame.rename_axis("date")
    if any(frame.index.names) and not set(frame.index.names) & set(frame.columns):
        frame = frame.reset_index()
    lines = [list(map(cells.native, line)) for line in frame.astype(object).to_numpy().tolist()]
    lines = [["" if cell is None else cell for cell in line] for line in lines]
    grid = Grid(key.name, [(0, [str(c) for c in frame.columns])], enumerate(lines, 1))
    return _read(locate.find([grid], key, Spec(file="a DataFrame")), keep_empty=True)


def from_file(spec: Spec, key: Key, folder: Path) -> Source:
    assert key.row
    if unknown := [name for name in spec.columns if name not in keys(key.row)]:
        raise InputError(
            f"{key.name}.columns: there is no column '{unknown[0]}'."
            f" {nearest(unknown[0], keys(key.row))}"
        )
    path = files.locate(spec.file, folder)
    grids = files.grids(path, spec.sheet, spec.encoding)
    source = _read(locate.find(grids, key, spec), keep_empty=False)
    source.path = path
    return source


def _read(table: Found, keep_empty: bool) -> Source:
    lines = body.rows(table, keep_empty)
    column_units.release_columns_of_units(table, lines)
    _release_counter(table, lines)
    try:  # from every row, for those that `where` leaves out are evidence too
        order = table.spec.date_order or dates.order_of(_cells(table, lines, dated=True))
    except ValueError as error:
        raise table.refusal(str(error)) from None
    _check_half_converted(table, lines)
    lines = body.selected(table, lines)
    habits = cells.Habits(table.spec.decimal or _decimal_mark(table, lines), order)
    if not (lines := totals.without_totals(table, lines, habits.mark)):
        raise table.refusal("has a header but no rows. Add at least one.")
    source = Source(table.grid.where, [{} for _ in lines], [number for number, _ in lines])
    for name in (name for name in table.keys if name in table.columns):
        key, places = table.keys[name], table.columns[name]
        source.headers[name] = " + ".join(str(table.header[i]) for i in places)
        columns = [[line[place] for _, line in lines] for place in places]
        if key.kind is datetime:
            columns = [[reduce(dates.joined, parts) for parts in zip(*columns, strict=True)]]
        elif key.kind is list:
            columns = [
                [
                    ";".join(str(cell) for cell in parts if cell != "")
                    for parts in zip(*columns, strict=True)
                ]
            ]
        for place, column in zip(places, columns, strict=False):
            units = column_units.of_column(table, source, key, place, lines, habits.mark)
            _fill(source, key, column, units, habits, needed=len(columns) > 1)
            _check_percent(table, source, key, column, units[0])
    _say_what_was_read(table, source)
    source.notes = table.notes
    return source


def _release_counter(table: Found, lines: list[Line]) -> None:
    """A column headed Day or Week that counts 1, 2, 3 holds no dates, but may still show gaps."""
    if "date" not in table.columns.keys() - table.spec.columns.keys():
        return
    place = table.columns["date"][0]
    counts = [str(line[place]) for _, line in lines if numbers.is_number(line[place])]
    if counts and all(count.isdecimal() for count in counts) and int(counts[0]) < 10_000:
        del table.columns["date"]
        if any(int(b) not in (int(a) + 1, 1) for a, b in pairwise(counts)):
            words = f"{table.name}: '{table.header[place]}' does not count up in ones."
            table.notes.append(Caution(f"{words} The values are used in row order, with no gaps."))


def _check_half_converted(table: Found, lines: list[Line]) -> None:
    """Excel in another language swaps day and month where it can, and leaves the rest as text."""
    found = _cells(table, lines, dated=True)
    days = [cell.day for cell in found if isinstance(cell, datetime)]
    if days and max(days) <= 12 and any(isinstance(cell, str) and "/" in cell for cell in found):
        raise table.refusal(
            "has some dates as dates and others as text, so Excel may have swapped day and month. "
            "Import the original again, or use it as it is."
        )


def _say_what_was_read(table: Found, source: Source) -> None:
    assert table.key.row
    taken = ", ".join(f"{name} from '{header}'" for name, header in source.headers.items())
    unused = [
        str(h)
        for i, h in enumerate(table.header)
        if i not in table.used | table.unit_columns and h != ""
    ]
    left = f" Not used: {', '.join(map(repr, unused[:8]))}{', ...' * (len(unused) > 8)}." * bool(
        unused
    )
    sheet = f", sheet '{table.grid.sheet}'" * bool(table.grid.sheet)
    table.notes.append(
        Remark(
            f"{table.key.name}: {len(source.rows):,} rows of {table.name}{sheet}; {taken}.{left}"
        )
    )
    for name, words in table.key.row.maybe.items():
        for header in (
            h for h in unused if name not in table.columns and headers.plain(h) in words.split()
        ):
            table.notes.append(
                Caution(
                    f"{table.name}: '{header}' was not used. If it gives the {name}, bring it in"
                    " under that name."
                )
            )
    times = {
        name: [row[name][1] for row in source.rows if isinstance(row.get(name), tuple)]
        for name in source.headers
    }
    if any(map(any, times.values())) and (
        bare := [name for name, units in times.items() if not all(units)]
    ):
        table.notes.append(
            Caution(
                f"{table.name}: some figures have a unit, but not all of {', '.join(bare)}. Those"
                " are in the study's time_unit."
            )
        )


def _cells(table: Found, lines: list[Line], dated: bool) -> list[Any]:
    return [
        line[place]
        for name, places in table.columns.items()
        if (table.keys[name].kind is datetime if dated else table.keys[name].is_numeric)
        for place in places
        for _, line in lines
    ]


def _decimal_mark(table: Found, lines: list[Line]) -> numbers.Mark | None:
    """What the figures prove, or else the other columns, or else the delimiter."""
    figures = _cells(table, lines, dated=False)
    proven = cells.proven_marks(figures)
    if proven or not (
        doubt := next(
            (c for c in figures if isinstance(c, str) and numbers.evidence(c) == "either"), ""
        )
    ):
        return next(iter(proven)) if len(proven) == 1 else None if proven else "."
    proven = cells.proven_marks(
        cell for _, line in lines[:1_000] for cell in line if numbers.is_number(cell)
    )
    if len(proven) == 1:
        return next(iter(proven))
    if table.grid.delimiter == "," and not proven:  # where commas are decimal, files use semicolons
        if "," in doubt:
            table.notes.append(
                Remark(
                    f"{table.name}: commas inside numbers were read as thousands (key `decimal`)."
                )
            )
        return "."
    raise table.refusal(
        f"has numbers such as '{doubt}', which could have a decimal mark or a thousands separator. "
        f'Say which mark is decimal: {table.key.name} = {{ file = ..., decimal = "." }} or ",".'
    )


def _fill(
    source: Source,
    key: Key,
    column: list[Any],
    units: list[str],
    habits: cells.Habits,
    needed: bool,
) -> None:
    needed = needed or key.required or key.name == "name"
    for i, (row, cell, unit) in enumerate(zip(source.rows, column, units, strict=True)):
        try:
            if needed and cell == "":
                raise ValueError("is empty. Fill it in, or remove the row.")
            if needed or cell not in _NOTHING:
                value = cells.value(cell, key, unit, habits)
                row[key.name] = _add(row[key.name], value) if key.name in row else value
        except ValueError as error:
            shown = f"'{str(cell)[:60]}' " if cell != "" else ""
            source.problems.append(f"{source.place(i, key.name)}: {shown}{error}")
            source.faulty.add(i)


def _check_percent(table: Found, source: Source, key: Key, column: list[Any], unit: str) -> None:
    """Shares that may have been typed as fractions under a header that says percent."""
    header, values = source.headers[key.name], [row.get(key.name) for row in source.rows]
    if key.share and headers.is_unit(unit, key):
        if "availability" in key.name and (
            low := [i for i, value in enumerate(values) if value and value <= 0.01]
        ):
            raise table.refusal(
                f"'{header}' says percent, but {column[low[0]]} looks like a fraction. Correct one"
                " of them.",
                source.lines[low[0]],
            )
        if 0 < max(filter(None, values), default=0) <= 0.002:
            table.notes.append(
                Caution(
                    f"{table.name}: '{header}' was read as percent, though all its values are small"
                    " enough to be fractions."
                )
            )
    elif key.name == "value" and len({str(cell).endswith("%") for cell in column}) > 1:
        raise table.refusal(
            f"'{header}' has a percent sign on some values and not on others. Write them all one"
            " way."
        )


def _add(left: Any, right: Any) -> Any:
    if isinstance(left, tuple) and isinstance(right, tuple) and left[1] == right[1]:
        return left[0] + right[0], left[1]
    if isinstance(left, int | float) and isinstance(right, int | float):
        return left + right
    if isinstance(left, str) and isinstance(right, str):  # a name in two parts
        return f"{left} {right}"
    raise ValueError("cannot be added to the column before it. Give both in one unit.")
