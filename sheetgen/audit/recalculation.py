"""Recalculates a clean copy of a workbook: no stored values, no links, and nothing unrelated."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

import numpy as np

from sheetgen import engines
from sheetgen.errors import EngineError, InputError, nearest
from sheetgen.readback.opening import PathLike, opened
from sheetgen.readback.ranges import Range, shared_by
from sheetgen.readback.workbook import Workbook
from sheetgen.results import Results
from sheetgen.sheet import record
from sheetgen.sheet.address import Area, Value
from sheetgen.sheet.block import Role
from sheetgen.xlsx import bare, lint
from sheetgen.xlsx.pattern import Pattern
from sheetgen.xlsx.reader import Position
from sheetgen.xlsx.rows import SheetCells, Strip

# A fit to how long `formulas` takes, in seconds (docs/performance.md).
_PER_FORMULA, _PER_TOKEN, _PER_CELL_READ = 1.4e-3, 1.9e-4, 4e-6
PATIENCE = 35
_KNOWN = lint.SCALAR_FUNCTIONS | lint.RANGE_FUNCTIONS | {"TRUE", "FALSE"}
_LARGEST_FOREIGN_RANGE = 2_000_000

Cell = tuple[Value, Pattern | None]


@dataclass
class Recalculation:
    engine: str
    values: dict[Range, list[Value]]
    notes: list[str] = field(default_factory=list)

    def cells(self, book: Workbook) -> dict[str, list[Value]]:
        """The values under each defined name."""
        return {
            name: [v for one in ranges for v in self.values[one]]
            for name, ranges in book.named.items()
        }

    def at(self, book: Workbook, area: Area) -> list[Value]:
        """The values of any cells. One that is in no range has none."""
        found: dict[Position, Value] = {}
        for one in book.covering(area):
            whole, values = one.area, self.values[one]
            for row, column in shared_by(whole, area).positions():
                found[row, column] = values[(column - whole.column) * whole.rows + row - whole.row]
        return list(map(found.get, area.positions()))


def recalculate(
    book: PathLike, inputs: Mapping[str, Any] | None = None, *, engine: str = "auto", **named: Any
) -> Results:
    """The named results from a workbook's own formulas. The file is not changed.

    Inputs are overridden by defined name: a value, a list for the start of a column, or a key
    such as "units_capacity[2]" for one entry. `checks_ok` is among the results.
    """
    with opened(book) as workbook:
        workbook.require_intact()
        done = run(workbook, engine, {**(inputs or {}), **named})
        cells = done.cells(workbook)
        scalars: dict[str, Any] = {
            "checks_ok": cells["checks_ok"][0] == 1,
            "answer": cells["answer"][0],
        }
        tables: dict[str, dict[str, Any]] = {}
        for name in workbook.results:
            if workbook.is_single(name):
                scalars[name] = None if cells[name][0] in ("", "n/a") else cells[name][0]
            else:
                area = workbook.area(name)
                tables.setdefault(f"{area.sheet} {area.row}", {})[name] = cells[name]
    results = Results(scalars, **{next(iter(table)): _trimmed(table) for table in tables.values()})
    results.notes = done.notes
    results.warnings = record.warnings(cells)
    return results


def _trimmed(table: dict[str, list[Value]]) -> dict[str, Any]:
    """Columns as arrays, less the spare rows at their end."""
    rows = max(
        (i for column in table.values() for i, v in enumerate(column, 1) if v not in (None, "")),
        default=0,
    )
    columns: dict[str, Any] = {"row": np.arange(1, rows + 1)}
    for name, column in table.items():
        entries = [np.nan if value in (None, "", "n/a") else value for value in column[:rows]]
        columns[name] = np.array(
            entries, dtype=object if any(isinstance(v, str) for v in entries) else None
        )
    return columns


def run(book: Workbook, engine: str, overrides: Mapping[str, Any]) -> Recalculation:
    return _run(book, engine, _typed(book, overrides))


def with_underflow(book: Workbook, done: Recalculation) -> Recalculation | None:
    """The values if each one below 2.2E-308 becomes 0, as in Excel. None if there is no such."""
    zeros: dict[tuple[str, Position], Value] = {
        (one.area.sheet, at): 0.0
        for one, values in done.values.items()
        for at, value in zip(one.area.positions(), values, strict=True)
        if isinstance(value, float) and 0 < abs(value) < sys.float_info.min
    }
    return _run(book, "formualizer", zeros) if zeros else None


def _run(book: Workbook, engine: str, typed: Mapping[tuple[str, Position], Value]) -> Recalculation:
    copy = _Copy(book, typed)
    if engine == "formulas" and any(lint.takes_a_slice(pattern.formula) for pattern in copy.uses):
        raise EngineError(
            f"{book.path}: is too large for formulas, which also lacks its INDEX of a whole row."
            " Use formualizer."
        )
    live = [one for one in book.ranges if one.role is Role.FORMULA or one in copy.computed]
    package, areas = copy.package(), [one.area for one in live]
    chosen = engine
    if engine == "auto":
        chosen = "formulas" if copy.seconds() <= PATIENCE else "formualizer"
    try:
        computed = engines.load(chosen).recalculate(package, areas)
    except EngineError:
        if (engine, chosen) != ("auto", "formulas"):
            raise
        chosen = "formualizer"  # which takes an edit that `formulas` cannot parse
        computed = engines.load(chosen).recalculate(package, areas)
    values = dict(zip(live, computed, strict=True))
    for one in (one for one in book.ranges if one not in values):
        sheet = copy.sheets[one.area.sheet]
        values[one] = [sheet[at][0] if at in sheet else None for at in one.area.positions()]
    return Recalculation(chosen, values, copy.notes)


def _typed(book: Workbook, overrides: Mapping[str, Any]) -> dict[tuple[str, Position], Value]:
    typed = {}
    for target, given in overrides.items():
        found = re.fullmatch(r"(\w+)\[(\d+)\]", target)
        name, start = (found[1], int(found[2])) if found else (target, 0)
        if name not in (inputs := book.names(Role.INPUT)):
            raise InputError(f"{book.path}: has no input '{name}'. {nearest(name, inputs)}")
        given = given.tolist() if hasattr(given, "tolist") else given
        values, area = list(given) if isinstance(given, list | tuple) else [given], book.area(name)
        if start + len(values) > area.size:
            raise InputError(
                f"{book.path}: {name} has {area.size:,} cells, too few for {target}. Build a larger"
                " workbook."
            )
        for at, value in zip(area.positions()[start:], values, strict=False):
            if not (
                value is None
                or isinstance(value, str)
                or (isinstance(value, int | float) and np.isfinite(value))
            ):
                raise InputError(
                    f"{book.path}: {target}: {value!r} cannot go in a cell. Give a number, text or"
                    " None."
                )
            typed[area.sheet, at] = value
    return typed


class _Copy:
    """The recorded ranges, and whatever else an edited cell among them reads."""

    def __init__(self, book: Workbook, typed: Mapping[tuple[str, Position], Value]) -> None:
        self.book, self.notes = book, list[str]()
        self.sheets: dict[str, dict[Position, Cell]] = defaultdict(dict)
        self.uses: dict[Pattern, int] = defaultdict(int)
        self.computed: set[Range] = set()  # inputs and constants with a formula in them
        self.names = {name: area for name in book.named if (area := book.package.area(name))}
        self._foreign = {
            n.casefold(): (n, a) for n in book.package.names if (a := book.package.area(n))
        }
        self._pending: list[Area] = []
        # A range that has its own formula throughout is copied in one piece.
        self._whole = {
            one.formula: one.area
            for one in book.ranges
            if one.formula and one.unedited and not _has_any(one.area, typed)
        }
        self.uses |= {pattern: area.size for pattern, area in self._whole.items()}
        for (sheet, at), value in typed.items():
            self.sheets[sheet][at] = value, None
        for one in (one for one in book.ranges if one.formula not in self._whole):
            if self._take(one.area.sheet, one.area.positions(), one.formula):
                self.computed.add(one)
        while self._pending:
            area = self._pending.pop()
            source = book.package.sheet(area.sheet)
            filled = (
                source.values.keys() | source.formulas.keys()
                if area.size > 1_000
                else area.positions()
            )
            self._take(
                area.sheet, [at for at in filled if area.overlaps(Area(area.sheet, *at))], None
            )

    def _take(self, sheet: str, positions: Iterable[Position], trusted: Pattern | None) -> bool:
        """Copies cells, and returns whether any has a formula."""
        source, target, live = self.book.package.sheet(sheet), self.sheets[sheet], False
        for at in positions:
            if at in target or (pattern := source.formulas.get(at)) in self._whole:
                continue
            if pattern and (pattern is trusted or self._admit(sheet, at, pattern)):
                target[at], live = (None, pattern), True
                self.uses[pattern] += 1
            elif at in source.values or pattern:
                target[at] = source.values.get(at), None
        return live

    def _admit(self, sheet: str, at: Position, pattern: Pattern) -> bool:
        """Whether a client's formula reads only this file, with functions known to be safe."""
        named = [self._foreign.get(word.casefold()) for word in pattern.words]
        areas = [
            ref.area(sheet, at[0] - pattern.row, at[1] - pattern.column)
            for ref in pattern.references
        ]
        areas += [found[1] for found in named if found]
        local = all(
            a.sheet in self.book.package.sheet_names
            and a.row > 0
            and a.size <= _LARGEST_FOREIGN_RANGE
            for a in areas
        )
        if not (local and all(named) and pattern.functions <= _KNOWN and pattern.is_sound):
            if len(self.notes) < 20:
                self.notes.append(
                    f"{Area(sheet, *at)} has a link or a function that is not followed, so its"
                    " stored value was used."
                )
            return False
        self.names |= dict(filter(None, named))
        self._pending += areas
        return True

    def seconds(self) -> float:
        """About how long `formulas` would take."""
        total = 0.0
        for pattern, count in self.uses.items():
            read = sum(ref.area("").size for ref in pattern.references)
            read += sum(self.names[word].size for word in pattern.words if word in self.names)
            total += count * (
                _PER_FORMULA + _PER_TOKEN * len(pattern.parts) + _PER_CELL_READ * read
            )
            if lint.takes_a_slice(pattern.formula):
                return float("inf")
        return total

    def package(self) -> bytes:
        sheets = {name: SheetCells(_strips(cells)) for name, cells in self.sheets.items()}
        for pattern, area in self._whole.items():
            sheets.setdefault(area.sheet, SheetCells()).strips += [
                Strip(area.row, column, [None] * area.rows, pattern)
                for column in range(area.column, area.last_column + 1)
            ]
        names = {name: area.absolute for name, area in self.names.items() if area.sheet in sheets}
        return bare.of_cells(sheets, names)


def _has_any(area: Area, cells: Mapping[tuple[str, Position], Value]) -> bool:
    return bool(cells) and any((area.sheet, at) in cells for at in area.positions())


def _strips(cells: Mapping[Position, Cell]) -> list[Strip]:
    strips: list[Strip] = []
    values: list[Value] = []
    for row, column in sorted(cells, key=itemgetter(1, 0)):
        value, pattern = cells[row, column]
        last = strips[-1] if strips else None
        if not (
            last
            and last.formula is pattern
            and (last.row + len(values), last.column) == (row, column)
        ):
            values = []
            strips.append(Strip(row, column, values, pattern))
        values.append(value)
    return strips
