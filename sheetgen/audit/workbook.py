"""A workbook under audit: its record of ranges, and where each of them is now."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from sheetgen.errors import InputError, nearest
from sheetgen.memory import without_collection
from sheetgen.sheet import record
from sheetgen.sheet.address import Area
from sheetgen.sheet.block import Role
from sheetgen.version import FORMAT_VERSION
from sheetgen.xlsx.pattern import Corner, Pattern, Reference
from sheetgen.xlsx.reader import Package

PathLike = str | os.PathLike[str]


class BrokenRecord(InputError):
    """The workbook is ours, but its description of itself is lost or altered."""

    def __init__(self, path: Path, sheet: str, fault: str) -> None:
        super().__init__(
            f"{path}: {fault}. Get a copy in which the sheet {sheet} is as it was built."
        )
        self.sheet, self.fault = sheet, fault


@dataclass(eq=False)
class Range:
    entry: record.Entry
    built: Area
    area: Area  # now; as built if it is lost
    lost: bool
    framed: bool = False  # an input column that formulas read by position, whatever its length
    formula: Pattern | None = None  # as it should read now; None if that cannot be told

    @property
    def role(self) -> Role:
        return Role(self.entry.kind)

    @property
    def title(self) -> str:
        """Its label, without the unit."""
        return re.sub(r" \([^()]*\)$", "", self.entry.label)

    @property
    def intact(self) -> bool:
        """Whether it still has its shape. A margin may widen with a column of the client's."""
        same = (self.area.rows, self.area.columns) == (self.built.rows, self.built.columns)
        return not self.lost and (same or self.framed or self.role in (Role.MARGIN, Role.FRAME))


@contextmanager
def opened(path: PathLike) -> Iterator["Workbook"]:
    with without_collection(), closing(Package(Path(path))) as package:
        yield Workbook(package)


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package, self.path = package, package.path
        self.method, self.format_version, entries = _read_record(package)
        self.ranges: list[Range] = []
        self.named: dict[str, list[Range]] = defaultdict(list)
        self._by_sheet: dict[str, list[Range]] = defaultdict(list)
        self._now_on: dict[str, list[Range]] = defaultdict(list)
        for entry in entries:
            built, now = Area.parse(entry.range, entry.sheet), package.area(entry.anchor)
            assert built  # the seal holds
            self.ranges.append(one := Range(entry, built, now or built, lost=now is None))
            self._by_sheet[built.sheet].append(one)
            for name in entry.names.split():
                self.named[name].append(one)
        for frame in (one for one in self.ranges if one.role is Role.FRAME and not one.lost):
            self._fill(frame)
        for one in self.ranges:
            self._now_on["" if one.lost else one.area.sheet].append(one)
        for one in self.ranges:
            if one.role is Role.FORMULA and one.intact:
                self._follow(one)

    def area(self, name: str) -> Area:
        """Where a defined name should point now."""
        if name not in self.named:
            raise InputError(f"{self.path}: has no name '{name}'. {nearest(name, self.named)}")
        return self.named[name][0].area.joined(self.named[name][-1].area)

    def names(self, role: Role) -> list[str]:
        return [name for name, ranges in self.named.items() if ranges[0].role is role]

    @property
    def results(self) -> list[str]:
        inner = ("answer", "checks_ok", record.CHECK_NAMES[0], record.WARNING_NAME)
        return [name for name in self.names(Role.FORMULA) if name.islower() and name not in inner]

    def is_single(self, name: str) -> bool:
        """Whether a name is a single value, and not a column that happens to have one row."""
        return self.named[name][0].entry.shape == record.SINGLE

    def covering(self, area: Area) -> list[Range]:
        here = (one for one in self._now_on[area.sheet] if one.role is not Role.FRAME)
        return [one for one in here if one.area.overlaps(area)]

    def label(self, one: Range, row: int) -> str:
        """A range's label, with the name that a row of a table starts with."""
        first = self.package.sheet(one.area.sheet).values.get((row, 1))
        named = one.area.rows > 1 and one.area.column > 1 and isinstance(first, str) and first
        return f"{one.entry.label}: {first}" if named else one.entry.label

    def require_intact(self) -> None:
        if broken := next((one for one in self.ranges if not one.intact), None):
            raise InputError(
                f"{self.path}: rows, columns or sheets were added or removed at {broken.built} "
                f"({broken.entry.label}). `sheetgen verify` says what happened."
            )

    def _fill(self, frame: Range) -> None:
        """An input column is whatever stands between the ends of its frame."""
        now = frame.area
        for one in self._by_sheet[frame.built.sheet]:
            inside = one.role is Role.INPUT and one.built.overlaps(frame.built)
            if inside and one.entry.shape == "column" and now.rows > 2:
                one.area = Area(now.sheet, now.row + 1, now.column, now.rows - 2)
                one.framed, one.lost = True, False

    def _follow(self, one: Range) -> None:
        """Re-addresses a recorded formula to today's cells, and marks those that still have it."""
        whole = True

        def moved(reference: Reference) -> Reference:
            nonlocal whole
            corners: list[Corner] = []
            for corner in reference.corners:
                cell = Area(reference.sheet or one.built.sheet, corner.row, corner.column)
                target = next(
                    (r for r in self._by_sheet[cell.sheet] if r.built.overlaps(cell)), None
                )
                if target is None or not target.intact:
                    whole = False
                    return reference
                was, now = target.built, target.area
                across = (
                    now.last_column - was.last_column
                    if corner.column > was.column
                    else now.column - was.column
                )
                corners.append(
                    replace(
                        corner, row=corner.row + now.row - was.row, column=corner.column + across
                    )
                )
            return Reference("" if now.sheet == one.area.sheet else now.sheet, tuple(corners))

        expected = Pattern(one.entry.content, one.built.row, one.built.column).readdressed(
            moved, one.area
        )
        if not whole:
            return
        one.formula, sheet = expected, one.area.sheet
        formulas, fill = self.package.sheet(sheet).formulas, expected.fill(sheet)
        spelling = expected  # as the program that saved the file writes it
        for at in one.area.positions():
            if (found := formulas.get(at)) is None:
                continue
            if found is not spelling and (found.shared or found.formula != spelling.at(*at)):
                if found.fill(sheet) == fill:
                    spelling = found
                elif found.meaning(sheet, *at) != expected.meaning(sheet, *at):
                    continue
            formulas[at] = expected


def _read_record(package: Package) -> tuple[str, int, list[record.Entry]]:
    path = package.path
    if not {record.METHOD_NAME, record.RECORD_NAME} & package.names.keys():
        raise InputError(
            f"{path}: was not built by sheetgen, so it has no list of its formulas to check."
        )
    areas = [
        package.area(name) for name in (record.METHOD_NAME, record.FORMAT_NAME, record.SEAL_NAME)
    ]
    method, version, seal = (package.values(area)[0] if area else None for area in areas)
    if isinstance(version, float) and version > FORMAT_VERSION:
        raise InputError(
            f"{path}: has format version {version:g}, which is newer than this sheetgen."
            " Upgrade it."
        )
    if not (isinstance(method, str) and isinstance(version, float) and seal):
        raise BrokenRecord(
            path,
            "About",
            "the method, version and seal on About are gone: that sheet was deleted, renamed or"
            " edited",
        )
    if (area := package.area(record.RECORD_NAME)) is None:
        raise BrokenRecord(
            path,
            "Equations",
            "the list of formulas is gone: the sheet Equations was deleted or renamed",
        )
    cells = package.sheet(area.sheet).values
    headers = {cells.get((area.row - 1, c)): c for c in range(area.column, area.last_column + 1)}
    entries = [
        record.Entry(
            *(str(cells.get((row, headers.get(header, 0))) or "") for header in record.HEADERS)
        )
        for row in range(area.row, area.last_row + 1)
    ]
    entries = [
        entry for entry in entries if entry.anchor and entry.range
    ]  # less the client's own rows
    if record.seal(method, entries) != seal:
        raise BrokenRecord(
            path,
            area.sheet,
            "the list of formulas no longer matches its seal: it was edited, or rows were moved"
            " in it",
        )
    return method, int(version), entries
