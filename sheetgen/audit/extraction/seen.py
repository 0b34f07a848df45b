"""The inputs that a client can see in a workbook, and the cell of each."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from sheetgen.audit import recalculation
from sheetgen.audit.extraction import tables
from sheetgen.audit.extraction.tables import UNDO, Table
from sheetgen.audit.workbook import Range, Workbook
from sheetgen.errors import EngineError, InputError
from sheetgen.sheet import record
from sheetgen.sheet.address import Area, ErrorValue, Value
from sheetgen.sheet.block import Role
from sheetgen.study.model import Study, is_blank, keys


class Seen(Mapping[str, Sequence[Any]]):
    """The values of the inputs and constants, by defined name. A table has no empty rows."""

    def __init__(self, book: Workbook, model: type[Study]) -> None:
        self.book, self._keys = book, keys(model)
        self._names = [*book.names(Role.INPUT), *book.names(Role.CONSTANT)]
        self.tables: dict[str, Table] = {}
        self.rows: dict[str, list[int]] = {}  # of the sheet, for each table
        self._columns: dict[str, list[Value]] = {}
        self._singles = {
            name: book.named[name][0]
            for name in self._names
            if book.is_single(name)
            and (name in self._keys or book.named[name][0].role is Role.INPUT)
        }
        problems = []
        for name, columns in self._input_columns().items():
            try:
                self.tables[name] = tables.locate(book, name, columns)
            except InputError as error:
                problems += error.problems
        if problems := problems + list(self._misplaced()):
            raise InputError(*dict.fromkeys(problems))
        for name, table in self.tables.items():
            self._read(name, table)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, name: str) -> Sequence[Any]:
        if name in self._columns:
            return self._columns[name]
        if name not in self._names:
            raise KeyError(name)
        if (one := self.book.named[name][0]).lost:
            raise InputError(self._deleted(one))
        return [self._value(one.area.sheet, at) for at in self.book.area(name).positions()]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def _input_columns(self) -> dict[str, dict[str, Range]]:
        found: dict[str, dict[str, Range]] = defaultdict(dict)
        known = sorted((name for name, key in self._keys.items() if key.row), key=len)
        for name in self.book.names(Role.INPUT):
            owners = [table for table in known if name.startswith(f"{table}_")]
            if owners and not self.book.is_single(name):
                found[owners[-1]][name] = self.book.named[name][0]
        return found

    def _deleted(self, one: Range) -> str:
        return f"{self.book.path}, {one.built}: {one.title} was deleted or pasted over. {UNDO}"

    def _misplaced(self) -> Iterator[str]:
        """A cell that is cut takes its name along, and the client reads what is by the label."""
        for name, one in self._singles.items():
            if one.lost:
                yield self._deleted(one)
                continue
            number = self._singles.get(name.removesuffix("_unit"), one)
            if number is not one and not number.lost and self._lacks_unit(name):
                yield f"{self.book.path}, {one.area}: {number.title} has no unit. Choose one."
            area, values = one.area, self.book.package.sheet(one.area.sheet).values
            left = (
                values.get((area.row, column))
                for column in range(area.column - 1, 0, -1)
                if Area(area.sheet, area.row, column) != number.area
            )
            label = str(next((value for value in left if not is_blank(value)), "")).strip()
            if not re.fullmatch(rf"{re.escape(label)}( \(.*\))?", number.entry.label, re.DOTALL):
                built = f" It was built at {one.built}." * (one.built != area)
                yield (
                    f"{self.book.path}, {area}: {one.title} is not beside its label, so its figure"
                    f" is in doubt.{built} It was cut and pasted, or typed over. {UNDO}"
                )

    def _lacks_unit(self, name: str) -> bool:
        return not (is_blank(self[name.removesuffix("_unit")][0]) or _is_word(self[name][0]))

    def _read(self, name: str, table: Table) -> None:
        taken = [other.header for other in self.tables.values() if other.sheet == table.sheet]
        taken += [one.area.row for one in self._singles.values() if one.area.sheet == table.sheet]
        rows = tables.rows_in_use(self.book, table, taken)
        if numbers := self._identifiers(name, table, rows):
            rows = self._in_order(table, numbers)
            self._columns[f"{name}_id"] = [numbers[row] for row in rows]
            self._names = list(dict.fromkeys([*self._names, f"{name}_id"]))
        self.rows[name] = rows
        for column, place in table.columns.items():
            self._columns[column] = [self._value(table.sheet, (row, place)) for row in rows]
        for column in (column for column in table.columns if f"{column}_unit" in table.columns):
            pairs = zip(rows, self[column], self[f"{column}_unit"], strict=True)
            if bare := [
                table.cell(row, f"{column}_unit")
                for row, value, unit in pairs
                if not (is_blank(value) or _is_word(unit))
            ]:
                raise InputError(
                    f"{self.book.path}, {listed(bare)}: {self.book.named[column][0].title} has no"
                    " unit. Fill it in, as in the other rows."
                )

    def _identifiers(self, name: str, table: Table, rows: list[int]) -> dict[int, Value]:
        """Each row's ID, where other structure refers to the rows.

        Format 1 knows a tree's events by their places, and keeps a copy of their names.
        """
        if place := table.columns.get(f"{name}_id"):
            return {row: self._value(table.sheet, (row, place)) for row in rows}
        copy = next((r for r in self.book.ranges if r.entry.label == "Name as built"), None)
        if not (copy and self.book.format_version == 1):
            return {}
        if copy.lost:
            raise InputError(self._deleted(copy))
        built = {words: float(i) for i, words in enumerate(self.book.package.values(copy.area), 1)}
        names = self.book.named[f"{name}_name"][0]
        place = table.columns[f"{name}_name"]
        found: dict[int, Value] = {r: built.get(self._value(table.sheet, (r, place))) for r in rows}
        for number, row in enumerate(range(names.area.row, names.area.last_row + 1), 1):
            if names.intact and found.get(row, 0) is None and number not in found.values():
                found[row] = float(number)  # renamed where it stood
        return found

    def _in_order(self, table: Table, numbers: Mapping[int, Value]) -> list[int]:
        """The rows as they were built, and then the new ones."""
        numbered: dict[float, int] = {}
        for row, number in numbers.items():
            if isinstance(number, float) and numbered.setdefault(number, row) != row:
                twins = [table.span(one, one) for one in (numbered[number], row)]
                raise InputError(
                    f"{self.book.path}, {listed(twins)}: both stand for row {number:g} as it was"
                    " built. Give a new row a name of its own, and no ID."
                )
        return list(dict.fromkeys([*(numbered[n] for n in sorted(numbered)), *numbers]))

    def _value(self, sheet: str, at: tuple[int, int]) -> Value:
        cells = self.book.package.sheet(sheet)
        value = cells.values.get(at)
        if value is None and at in cells.formulas:
            value = self._calculated.get((sheet, at))
            if value is None:
                raise InputError(
                    f"{self.book.path}, {Area(sheet, *at)}: is a formula with no stored value."
                    " Open the workbook in Excel and save it."
                )
        if isinstance(value, ErrorValue):
            raise InputError(f"{self.book.path}, {Area(sheet, *at)}: is {value}. Type the value.")
        return value

    @cached_property
    def _calculated(self) -> dict[tuple[str, tuple[int, int]], Value]:
        """For a workbook from a program that saves formulas without their values."""
        with suppress(EngineError):
            done = recalculation.run(self.book, "formualizer", {})
            return {
                (one.area.sheet, at): value
                for one, values in done.values.items()
                if one.role is Role.INPUT and not one.lost
                for at, value in zip(one.area.positions(), values, strict=True)
            }
        return {}

    def place(self, key: str, index: int | None = None, column: str = "") -> Area | None:
        """The cell of a key, or of a table's row or one column of it."""
        name = "_".join(filter(None, (key.replace(".", "_"), column)))
        if key in self.tables and index is not None and index < len(self.rows[key]):
            table, row = self.tables[key], self.rows[key][index]
            return table.cell(row, name) if name in table.columns else table.span(row, row)
        if key in self.tables:
            table = self.tables[key]
            return table.span(table.header, max([table.closing - 1, *self.rows[key]]))
        return self.book.area(name).cell(index or 0) if name in self._names else None

    def overflows(self) -> list[Area]:
        """The rows that were read from under a table."""
        return [
            table.span(min(under), max(under))
            for name, table in self.tables.items()
            if (under := [row for row in self.rows[name] if row >= table.closing])
        ]

    def strays(self) -> list[Area]:
        """Figures on the sheets of inputs that are no input: scratch work, or a lost entry."""
        read = {
            (table.sheet, row, column)
            for name, table in self.tables.items()
            for row in self.rows[name]
            for column in table.columns.values()
        }
        ours = [r.area for r in self.book.ranges if r.role not in (Role.FRAME, Role.MARGIN)]
        found = []
        for sheet in dict.fromkeys(r.area.sheet for r in self.book.ranges if r.role is Role.INPUT):
            if sheet in self.book.package.sheet_names:
                known = {at for area in ours if area.sheet == sheet for at in area.positions()}
                found += [
                    Area(sheet, *at)
                    for at, value in self.book.package.sheet(sheet).values.items()
                    if isinstance(value, float) and at not in known and (sheet, *at) not in read
                ]
        return found

    def retyped(self) -> list[str]:
        """The settings that are not as they were built."""
        return [
            name
            for name, one in self._singles.items()
            if one.role is Role.CONSTANT and record.altered(one.entry.content, self[name])
        ]


def _is_word(unit: Value) -> bool:
    return isinstance(unit, str) and not re.match(r"[\s\d.,]*$|\s*\d\d", unit)


def listed(things: Collection[object], most: int = 6) -> str:
    more = f" and {len(things) - most:,} more" * (len(things) > most)
    return ", ".join(map(str, list(things)[:most])) + more
