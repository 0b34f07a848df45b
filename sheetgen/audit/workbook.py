"""A workbook under audit: its record of ranges, and where each of them is now."""

import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from itertools import repeat
from pathlib import Path

from sheetgen.audit import listing, units
from sheetgen.errors import InputError, nearest
from sheetgen.memory import without_collection
from sheetgen.sheet import record
from sheetgen.sheet.address import Area
from sheetgen.sheet.block import Role
from sheetgen.xlsx.pattern import Corner, Pattern, Reference
from sheetgen.xlsx.reader import Package

PathLike = str | os.PathLike[str]


@dataclass(eq=False)
class Range:
    entry: record.Entry
    role: Role
    built: Area
    area: Area  # now; as built if it is lost
    lost: bool
    unit: str = ""
    framed: bool = False  # an input column that formulas read by position, whatever its length
    formula: Pattern | None = None  # as it should read now; None if that cannot be told
    unedited: bool = False  # every cell has that formula

    @property
    def title(self) -> str:
        """Its label, without the unit."""
        return self.entry.label.removesuffix(f" ({self.unit})")

    @property
    def name(self) -> str:
        return self.entry.names.partition(" ")[0]

    @property
    def single(self) -> bool:
        return self.entry.shape == record.SINGLE

    @property
    def filled(self) -> bool:
        """Whether it has cells of its own."""
        return self.role not in (Role.MARGIN, Role.FRAME)

    @property
    def shift(self) -> tuple[int, int]:
        """How far it has moved, down and across."""
        return self.area.row - self.built.row, self.area.column - self.built.column

    @property
    def intact(self) -> bool:
        """Whether it still has its shape. A margin may widen with a column of the client's."""
        same = (self.area.rows, self.area.columns) == (self.built.rows, self.built.columns)
        stretched = self.role is Role.FRAME and self.area.columns == 1
        return not self.lost and (same or stretched or self.framed or self.role is Role.MARGIN)


def shared_by(one: Area, other: Area) -> Area:
    """The cells of two areas that overlap."""
    row, column = max(one.row, other.row), max(one.column, other.column)
    rows = min(one.last_row, other.last_row) - row + 1
    return Area(one.sheet, row, column, rows, min(one.last_column, other.last_column) - column + 1)


def _continues(before: Range, after: Range) -> bool:
    one, other = before.built, after.built
    under = other.row == one.last_row + 1 and other.column == one.column
    beside = other.row == one.row and other.column == one.last_column + 1
    return not after.single and (under or (beside and after.entry.shape in ("row", "grid")))


@contextmanager
def opened(path: PathLike) -> Iterator["Workbook"]:
    with without_collection(), closing(Package(Path(path))) as package:
        yield Workbook(package)


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package, self.path = package, package.path
        self.method, self.format_version, self.entries, self.snapshot = listing.read(package)
        self.ranges: list[Range] = []
        self.named: dict[str, list[Range]] = defaultdict(list)
        self.built_on: dict[str, list[Range]] = defaultdict(list)
        self.now_on: dict[str, list[Range]] = defaultdict(list)
        for entry in self.entries:
            built, now = Area.parse(entry.range, entry.sheet), package.area(entry.anchor)
            assert built  # the seal holds
            one = Range(entry, Role(entry.kind), built, now or built, lost=now is None)
            one.unit = self._unit(one)
            self.ranges.append(one)
            self.built_on[built.sheet].append(one)
            for name in entry.names.split():
                self.named[name].append(one)
        for frame in (one for one in self.ranges if one.role is Role.FRAME and one.intact):
            self._fill(frame)
        for one in (one for one in self.ranges if one.role is not Role.FRAME and not one.lost):
            self.now_on[one.area.sheet].append(one)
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
        return self.named[name][0].single

    def covering(self, area: Area) -> list[Range]:
        return [one for one in self.now_on[area.sheet] if one.area.overlaps(area)]

    def pieces(self, one: Range) -> list[Range]:
        """A column is listed as several ranges where its first rows have formulas of their own."""
        if one.single or one.role is not Role.FORMULA:
            return [one]
        kin = [r for r in self.built_on[one.built.sheet] if r.entry.meaning == one.entry.meaning]
        found, start = [one], kin.index(one)
        for step in (-1, 1):
            for other in kin[start::step][1:]:
                before, after = (other, found[0]) if step < 0 else (found[-1], other)
                if not _continues(before, after):
                    break
                found.insert(0 if step < 0 else len(found), other)
        return found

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

    def followed(self, reference: Reference, own_sheet: str = "") -> Reference | None:
        """Where a reference that was built should point now, if that can be told."""
        corners: list[Corner] = []
        for corner in reference.corners:
            cell = Area(reference.sheet or own_sheet, corner.row, corner.column)
            homes = (one for one in self.built_on[cell.sheet] if one.role is not Role.FRAME)
            target = next((one for one in homes if one.built.overlaps(cell)), None)
            if target is None or not target.intact:
                return None
            was, now, (down, across) = target.built, target.area, target.shift
            down += (now.rows - was.rows) * (corner.row > was.row)
            across += (now.columns - was.columns) * (corner.column > was.column)
            corners.append(replace(corner, row=corner.row + down, column=corner.column + across))
        return Reference(now.sheet, tuple(corners))

    def _unit(self, one: Range) -> str:
        if self.snapshot:
            return self.snapshot.units.get(str(one.built), "")
        # Format 1 does not say. Brackets that a single value's own label has hold no unit.
        labels = {} if one.lost else self.package.sheet(one.area.sheet).values
        own = one.single and labels.get((one.area.row, 1)) == one.entry.label
        return "" if own else units.bracketed(one.entry.label)

    def _fill(self, frame: Range) -> None:
        """An input column is whatever stands between the ends of its frame."""
        now = frame.area
        for one in self.built_on[frame.built.sheet]:
            inside = one.role is Role.INPUT and one.built.overlaps(frame.built)
            if inside and not one.single and now.rows > 1:
                one.area = Area(now.sheet, now.row + 1, now.column, now.rows - 2)
                one.framed, one.lost = True, False

    def _follow(self, one: Range) -> None:
        """Re-addresses a recorded formula to today's cells, and marks those that still have it."""
        built, area = Pattern(one.entry.content, one.built.row, one.built.column), one.area
        moved = {}
        for reference in built.references:
            if not (now := self.followed(reference, one.built.sheet)):
                return
            moved[reference] = replace(now, sheet="") if now.sheet == area.sheet else now
        one.formula = expected = built.readdressed(moved.__getitem__, area)
        formulas, count = self.package.sheet(area.sheet).formulas, 0
        for column in range(area.column, area.last_column + 1):
            same = expected.found_in(formulas, replace(area, column=column, columns=1))
            formulas.update(zip(same, repeat(expected)))
            count += len(same)
        one.unedited = count == area.size
