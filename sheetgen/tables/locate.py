"""Finds a table in a file: its sheet or delimiter, and its header row."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from sheetgen.errors import InputError
from sheetgen.study.model import Key, keys
from sheetgen.study.notes import Caution, Note, Remark
from sheetgen.study.numbers import is_number
from sheetgen.tables import headers
from sheetgen.tables.files import DELIMITERS, Grid
from sheetgen.tables.spec import Spec

_COUNTER = re.compile(
    r"(?:hour|day|week|month|year|period|date|time|timestamp|index|row|no|nr|id)s?"
)


@dataclass
class Found:
    """A table whose header has been found."""

    key: Key
    spec: Spec
    grid: Grid
    start: int  # of its rows, in the grid's head
    header: list[Any]
    columns: dict[str, list[int]]
    notes: list[Note]
    units: list[str] = field(default_factory=list)  # from a row under the header
    unit_columns: set[int] = field(default_factory=set)

    @property
    def keys(self) -> dict[str, Key]:
        assert self.key.row
        return keys(self.key.row)

    @property
    def name(self) -> str:
        return Path(self.spec.file.replace("\\", "/")).name

    @property
    def used(self) -> set[int]:
        return {place for places in self.columns.values() for place in places}

    @property
    def figures(self) -> set[int]:
        """The places of the columns that are read as numbers."""
        return {
            i for name, places in self.columns.items() if self.keys[name].is_numeric for i in places
        }

    def is_complete(self, line: list[Any]) -> bool:
        """Whether a row has all that a row of data must have, with digits where figures belong."""
        assert self.key.row

        def has(name: str) -> bool:
            key, cell = (
                self.keys[name],
                str(line[self.columns[name][0]]) if name in self.columns else "",
            )
            figure = key.is_numeric or key.kind is datetime
            return bool(
                re.match(r"[^:]{0,12}\d", cell) and not cell.startswith("#") if figure else cell
            )

        ways = [all(map(has, way)) for way in self.key.row.one_of]
        return all(has(name) for name, key in self.keys.items() if key.required) and any(
            ways or [True]
        )

    def left_out(self, lines: list[int], why: str, serious: bool = False) -> None:
        if lines:
            listed = ", ".join(map(str, lines[:10])) + ", ..." * (len(lines) > 10)
            remark = f"{self.name}: left out row{'s' * (len(lines) > 1)} {listed} ({why})."
            self.notes.append(Caution(remark) if serious else Remark(remark))

    def refusal(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{self.grid.where}{'' if line is None else f', row {line}'}: {problem}")


class _Candidate(NamedTuple):
    grid: Grid
    start: int
    match: headers.Match

    @property
    def score(self) -> tuple[bool, int]:
        return not self.match.problems, len(self.match.columns)

    def likeness(self) -> tuple[object, ...]:
        """A title may repeat a header's word, and a row of figures a header that is a number."""
        words = sum(cell != "" and not is_number(cell) for cell in self.match.headers)
        below = next(
            (line for _, line in self.grid.head[self.start :] if line.count("") < len(line)), []
        )
        return self.score, words, any(map(is_number, below)), -self.start


def find(grids: list[Grid], key: Key, spec: Spec) -> Found:
    """The grid and row that name the most columns."""
    assert key.row
    best = []
    for grid in grids:
        # A sheet's row ends with its last cell, and data may stand further right than the header.
        width = max((len(line) for _, line in grid.head), default=0) if grid.sheet else 0
        rows = [
            _Candidate(
                grid, start, headers.match(line + [""] * (width - len(line)), key.row, spec.columns)
            )
            for start, (_, line) in enumerate(grid.head, 1)
            if line.count("") < len(line)
        ]
        best += [max(rows, key=_Candidate.likeness)] if rows else []
    if not best:
        raise InputError(f"{spec.file}: is empty. It needs a header and at least one row.")
    if (
        len(whole := [one.grid.sheet for one in best if one.grid.sheet and not one.match.problems])
        > 1
    ):
        raise InputError(
            f"{spec.file}: the sheets {', '.join(map(repr, whole))} could each be the table. "
            f'Choose in the study: {key.name} = {{ file = ..., sheet = "{whole[0]}" }}.'
        )
    # A delimiter that the header does not use is no delimiter.
    chosen = max(best, key=lambda one: (one.score, len(one.match.headers), not one.grid.delimiter))
    if (
        chosen.match.problems
        and key.row.main
        and not spec.columns
        and (len(best) == 1 or not chosen.grid.sheet)
    ):
        chosen = _lone_column(best[-1].grid, key.row.main, spec) or chosen
    grid, start, match = chosen
    words = str(match.headers[0]).casefold().split()
    if (
        len(match.headers) == 1
        and len(words) == 2
        and words[0] in ("hour", "day", "time", "date")
        and not grid.sheet
    ):
        raise InputError(
            f"{grid.where}: seems to have spaces between its columns. Save it with commas or tabs."
        )
    if match.problems:
        raise InputError(*(f"{grid.where}: {problem}" for problem in match.problems))
    return Found(key, spec, grid, start, list(match.headers), match.columns, list(grid.notes))


def _lone_column(grid: Grid, name: str, spec: Spec) -> _Candidate | None:
    """A file of one column needs no known header, unless its header says that it counts rows."""
    lines = [(i, line) for i, (_, line) in enumerate(grid.head) if line.count("") < len(line)]
    if any(len(line) != 1 for _, line in lines):
        return None
    first, (top,) = lines[0]
    if is_number(top) or str(top)[:1].isdigit():
        if not spec.decimal and any(re.search(r"\d[, ]\d", str(line[0])) for _, line in lines):
            raise InputError(
                f"{grid.where}: has no header, so '1,500' or '1 500' could be one number or two. "
                "Add a header, "
                "or for one number give `decimal` in the table's keys."
            )
        return _Candidate(grid, first, headers.Match(["the only column"], {name: [0]}))
    if any(d in str(top) for d in DELIMITERS) or _COUNTER.fullmatch(headers.plain(top)):
        return None
    if not re.search(r"[^\W\d_]{2}", str(top)) or headers.plain(top) in (
        "nan",
        "na",
        "inf",
        "null",
        "div0",
    ):
        return None  # a bad first value, not a header
    return _Candidate(grid, first + 1, headers.Match([top], {name: [0]}))
