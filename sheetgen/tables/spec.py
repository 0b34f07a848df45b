"""How a study names a table's file, and what comes back from reading it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool

from sheetgen.study.model import Group, Text
from sheetgen.study.notes import Note
from sheetgen.tables.headers import plain

_Listed = BeforeValidator(lambda given: given if isinstance(given, list) else [given])


class Spec(Group):
    """A table given as `{ file = ..., ... }`."""

    file: str
    sheet: Text = ""
    columns: dict[str, Annotated[list[Text], _Listed, Field(min_length=1)]] = Field(
        default_factory=dict
    )
    where: dict[str, Annotated[list[StrictBool | Text], _Listed]] = Field(default_factory=dict)
    decimal: Literal[".", ","] | None = None
    date_order: Literal["day", "month", "year"] | None = None
    encoding: str = ""
    totals: bool | None = None


@dataclass
class Source:
    """A table's rows, and where each came from."""

    where: str
    rows: list[Any]
    lines: Sequence[int] = ()
    headers: dict[str, str] = field(default_factory=dict)
    measures: dict[str, str] = field(default_factory=dict)  # such as MW, by column
    spacing: timedelta | None = None  # between the rows' time stamps
    path: Path | None = None
    notes: list[Note] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    faulty: set[int] = field(default_factory=set)  # rows that `problems` already covers

    def place(self, index: int, column: str = "") -> str:
        place = f"{self.where}, row {self.lines[index] if self.lines else index + 1}"
        header = self.headers.get(column, column)
        if not column or plain(header) == plain(column):
            return f"{place}, {column}" if column else place
        return f"{place}, column '{header}' ({column})"
