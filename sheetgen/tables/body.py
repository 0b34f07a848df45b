"""Tells a table's rows from the empty lines and notes among them, and applies `where`."""

import re
from difflib import get_close_matches
from itertools import chain
from typing import Any

from sheetgen.errors import nearest
from sheetgen.study import numbers
from sheetgen.study.notes import Caution, Remark
from sheetgen.tables import headers
from sheetgen.tables.files import Line
from sheetgen.tables.locate import Found
from sheetgen.tables.totals import PLAIN_TOTAL

_NOTE = re.compile(
    r"#(?![A-Z/0]+[!?]?$|#)|\* |(?:notes?|sources?|remarks?)\s*:"
    r"|(?:generated|exported|printed|created|end of)\b|\(?\d+ rows?\b|page \d|[-=_]{3,}$",
    re.IGNORECASE,
)


def rows(table: Found, keep_empty: bool) -> list[Line]:
    """The rows under the header that hold data, each padded to the header's width."""
    body: list[Line] = []
    empty, aside, width = [], [], len(table.header)
    for number, cells in chain(table.grid.head[table.start :], table.grid.rest):
        line = cells + [""] * (width - len(cells))
        if line.count("") == len(line) and not keep_empty:
            empty.append(number)
        elif _is_aside(table, line) or (not (body or table.units) and _take_units(table, line)):
            aside.append(number)
        else:
            _check_shape(table, number, line)
            body.append((number, line))
        if len(body) > table.key.most + 10 and not table.spec.where:
            raise table.refusal(
                f"has more than {table.key.most:,} rows, which is the limit for "
                f"{table.key.name}. Shorten it, or pick rows with `where`."
            )
    table.left_out(aside, "a total, a note or a header")
    # In a table of one column, an empty row may be a missing value.
    inner = [number for number in empty if body and body[0][0] < number < body[-1][0]]
    table.left_out(inner, "empty", serious=width == 1 and len(inner) < len(body) - 1)
    return body


def _is_aside(table: Found, line: list[Any]) -> bool:
    label = next((cell for cell in line if cell != ""), "")
    if not isinstance(label, str) or (
        label[:1].isdigit() and "row" not in label and "name" not in table.columns
    ):
        return False  # the common case, quickly
    if line == table.header:
        return True
    # A tag or a gate may start like a note, and an outage may be a total one. Their rows are
    # complete.
    if _NOTE.match(label):
        return not table.is_complete(line)
    names = [line[i] for i in table.columns.get("name", [])]
    if table.spec.totals is False or not any(
        PLAIN_TOTAL.fullmatch(str(cell)) for cell in (label, *names)
    ):
        return False
    assert table.key.row
    return (
        bool(table.key.row.additive)
        or not table.is_complete(line)
        or (label.casefold() == "total" and label in names)
    )


def _take_units(table: Found, line: list[Any]) -> bool:
    """A first row of units, such as h, MW or %, with a dash where a column has none."""
    units = [str(cell).strip("()[]-–— ") for cell in line]
    figures = [
        (table.keys[name], units[i])
        for name, places in table.columns.items()
        for i in places
        if table.keys[name].is_numeric
    ]
    fit = [
        not unit or headers.is_unit(unit, key) or not (key.is_quantity or re.search(r"\d", unit))
        for key, unit in figures
    ]
    sure = any(headers.is_unit(unit, key) or unit in ("$", "€", "£") for key, unit in figures)
    sure = sure or (len(line) > 1 and not any(units))  # dashes alone
    if sure and all(fit) and not any(map(numbers.is_number, line)):
        table.units = units
    return bool(table.units)


def _check_shape(table: Found, number: int, line: list[Any]) -> None:
    width, delimiter = len(table.header), table.grid.delimiter
    if not delimiter:
        return
    # An unclosed quote swallows the rows after it without a word from the csv module.
    for cell in (cell for cell in line if isinstance(cell, str) and "\n" in cell):
        if any(
            part.count(delimiter) >= width - 1 and re.search(r"\d", part)
            for part in cell.splitlines()[1:]
        ):
            raise table.refusal(
                "has a quotation mark that is not closed, and takes in the next rows. Close it.",
                number,
            )
    if len(line) > width and any(cell != "" for cell in line[width:]):
        raise table.refusal(
            f"has {len(line)} cells under a header of {width}. Put quotes round any cell "
            f"that holds '{delimiter}', or add the missing header.",
            number,
        )


def selected(table: Found, lines: list[Line]) -> list[Line]:
    for header, wanted in table.spec.where.items():
        match = headers.Match(table.header)
        if (place := headers.find(table.header, header, "`where`", match)) is None:
            raise table.refusal(match.problems[0])
        seen, tokens = (
            {_token(line[place]): str(line[place]) for _, line in lines},
            set(map(_token, wanted)),
        )
        for value in (value for value in wanted if _token(value) not in seen):
            lacking = f"no row has '{value}' under '{header}' (`where`)."
            if not tokens & seen.keys() or get_close_matches(
                _token(value), seen.keys() - tokens, cutoff=0.8
            ):
                raise table.refusal(f"{lacking} {nearest(str(value), seen.values())}")
            table.notes.append(Remark(f"{table.name}: {lacking}"))
        if "" in seen.keys() - tokens:
            table.notes.append(
                Caution(
                    f"{table.name}: rows with nothing under '{header}' were left out by `where`. If"
                    " its cells are merged, fill them in."
                )
            )
        lines = [(number, line) for number, line in lines if _token(line[place]) in tokens]
    return lines


def _token(value: Any) -> str:
    """A cell or a wanted value, as `where` compares them. 2.0 is 2, but zone 1.10 is not 1.1."""
    return re.sub(r"^(\d+)\.0+$", r"\1", numbers.tidy(str(value)).casefold())
