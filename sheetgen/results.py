"""A method's named results, and their comparison with a workbook's cells."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas

TOLERANCE = 1e-9  # relative
_BLANKS = (None, "", "n/a")


class Difference(NamedTuple):
    name: str
    place: int  # among the name's cells
    expected: Any
    found: Any


class Results(Mapping[str, Any]):
    """Results by name: `results["lolp"]` or `results.lolp`. A column is a numpy array.

    A result that needs an input that was not given is None, or NaN in a column.
    """

    def __init__(self, scalars: Mapping[str, Any], **tables: Mapping[str, Any]) -> None:
        """The first column of each table labels its rows. The others are results."""
        self._tables = tables
        self._values = {k: v.item() if isinstance(v, np.generic) else v for k, v in scalars.items()}
        for table in tables.values():
            self._values |= dict(list(table.items())[1:])
        # Wider relative allowances, and absolute ones for results that are rounded or are
        # differences. A reference that sets one says why.
        self.tolerances: dict[str, float] = {}
        self.floors: dict[str, float] = {}
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def warn(self, words: str) -> None:
        """For `calc`, what the workbook says in a live warning. A build reports that one."""
        self.warnings.append(words)

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._values:
            raise AttributeError(name)
        return self._values[name]

    def __repr__(self) -> str:
        return f"Results({self._values})"

    @property
    def columns(self) -> Mapping[str, Mapping[str, Any]]:
        """The tables as plain columns."""
        return self._tables

    @property
    def tables(self) -> "dict[str, pandas.DataFrame]":
        import pandas

        return {name: pandas.DataFrame(dict(table)) for name, table in self._tables.items()}

    def to_json(self) -> dict[str, Any]:
        return {
            name: _entries(value) if isinstance(value, np.ndarray) else value
            for name, value in self._values.items()
        }

    def with_cells(self, cells: Mapping[str, Sequence[Any]]) -> "Results":
        """The same results, with the values that a workbook computed."""
        scalars = {}
        for name, value in self._values.items():
            if not isinstance(value, np.ndarray):
                scalars[name] = None if cells[name][0] in _BLANKS else cells[name][0]
        tables = {name: dict(table) for name, table in self._tables.items()}
        for table in tables.values():
            for name in list(table)[1:]:
                table[name] = table[name].copy()
                given = table[name] == table[name]  # all but NaN
                table[name][given] = [cell for cell in cells[name] if cell not in _BLANKS]
        return Results(scalars, **tables)

    def allowance(self, name: str) -> tuple[float, float]:
        """Relative and absolute. Programs differ on numbers near the smallest that they hold."""
        return self.tolerances.get(name, TOLERANCE), self.floors.get(name, 1e-290)

    def differences(self, name: str, cells: Sequence[Any]) -> list[Difference]:
        """Entries are paired in order. Spare rows, and entries with no value, are left out."""
        wanted = [value for value in _entries(self._values[name]) if value is not None]
        places = [i for i, cell in enumerate(cells) if cell not in _BLANKS]
        if len(places) != len(wanted):
            if len(cells) == 1:
                return [Difference(name, 0, wanted[0] if wanted else "n/a", cells[0])]
            return [Difference(name, 0, f"{len(wanted)} entries", f"{len(places)} entries")]
        tolerance, floor = self.allowance(name)
        return [
            Difference(name, i, want, cells[i])
            for i, want in zip(places, wanted, strict=True)
            if cells[i] != want and not agrees(cells[i], want, tolerance, floor)
        ]


def column(rows: Sequence[object], name: str) -> NDArray[np.float64]:
    """A column of an input table, with NaN where it is empty."""
    return np.array([getattr(row, name) for row in rows], dtype=float)


def agrees(found: Any, expected: Any, tolerance: float, floor: float) -> bool:
    if not (isinstance(found, int | float) and isinstance(expected, int | float)):
        return bool(found == expected)
    return abs(found - expected) <= max(tolerance * abs(expected), floor)


def _entries(value: Any) -> list[Any]:
    entries = value.tolist() if isinstance(value, np.ndarray) else [value]
    return [entry if entry == entry else None for entry in entries]
