"""Reads a workbook's record of itself, and holds it against its seal."""

from pathlib import Path
from typing import NamedTuple

from sheetgen.errors import InputError
from sheetgen.sheet import record
from sheetgen.sheet.address import Area
from sheetgen.version import FORMAT_VERSION
from sheetgen.xlsx import snapshot
from sheetgen.xlsx.reader import Package


class BrokenRecord(InputError):
    """The workbook is ours, but its description of itself is lost or altered."""

    def __init__(self, path: Path, sheet: str, fault: str) -> None:
        super().__init__(
            f"{path}: {fault}. Get a copy in which the sheet {sheet} is as it was built."
        )
        self.sheet, self.fault = sheet, fault


class Listing(NamedTuple):
    method: str
    format_version: int
    entries: dict[record.Entry, Area]  # each with the cell that has its meaning
    snapshot: snapshot.Snapshot | None  # format 1 has none


def read(package: Package) -> Listing:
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
    entries = {
        row: record.Entry(
            *(str(cells.get((row, headers.get(header, 0))) or "") for header in record.HEADERS)
        )
        for row in range(area.row, area.last_row + 1)
    }
    # Less the client's own rows, and in the order that they had before any sort.
    rows = [row for row, entry in entries.items() if entry.anchor and entry.range]
    rows.sort(key=lambda row: (len(entries[row].anchor), entries[row].anchor))
    if record.seal(method, (entries[row] for row in rows)) != seal:
        raise BrokenRecord(
            path, area.sheet, "the list of formulas no longer matches its seal: it was edited"
        )
    column = headers.get("Meaning", area.column)
    packed = package.area(record.SNAPSHOT_NAME)
    return Listing(
        method,
        int(version),
        {entries[row]: Area(area.sheet, row, column) for row in rows},
        snapshot.unpack(package.values(packed), str(seal)) if packed else None,
    )
