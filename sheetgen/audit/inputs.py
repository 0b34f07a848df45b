"""The input tables and cells, and whether the formulas still read those that the client sees."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sheetgen.audit.findings import Finding, Kind, counted
from sheetgen.audit.rows import Column, Table
from sheetgen.audit.workbook import Range, Workbook
from sheetgen.sheet.address import Area, Value
from sheetgen.sheet.block import Role


@dataclass(eq=False)
class InputTable:
    title: str
    columns: list[Range]
    margin: Range | None

    @property
    def area(self) -> Area:
        return self.columns[0].area.joined(self.columns[-1].area)

    @property
    def key(self) -> str:
        """Of the study."""
        return self.columns[0].name.partition("_")[0]

    @property
    def named_by(self) -> str:
        """The column that names the rows, if it has one."""
        return next((one.name for one in self.columns if one.name.endswith("_name")), "no name")

    def read(self, values: Mapping[Range, Sequence[Value]]) -> Table:
        return {one.name: Column(one.entry.label, one.area, values[one]) for one in self.columns}


def tables(book: Workbook) -> list[InputTable]:
    rows = defaultdict(list)
    for one in book.ranges:
        if one.role is Role.INPUT and not one.single:
            rows[one.built.sheet, one.built.last_row].append(one)
    margins = {(r.built.sheet, r.built.row - 1): r for r in book.ranges if r.role is Role.MARGIN}
    found = []
    for end, columns in rows.items():
        margin = margins.get(end)
        title = margin.entry.label.partition(" under ")[2] if margin else columns[0].title
        found.append(InputTable(title, columns, margin))
    return found


def unit_cells(book: Workbook) -> dict[Range, Range]:
    """For each input that has a drop-down of units beside it, that range."""
    typed = {one.name: one for one in book.ranges if one.role is Role.INPUT}
    return {one: typed[f"{name}_unit"] for name, one in typed.items() if f"{name}_unit" in typed}


def inspect(book: Workbook) -> Iterator[Finding]:
    for table in tables(book):
        if all(one.intact for one in table.columns):
            yield from _out_of_line(table)
            yield from (
                Finding.at(
                    "structure",
                    area,
                    table.title,
                    "rows inside the table",
                    f"{counted(area.rows, 'row')} inserted {side}, which no formula reads",
                )
                for side, area in strays(book, table)
            )
    for ranges in book.built_on.values():
        if all(one.intact for one in ranges):
            yield from _set_aside(book, ranges)


def resized(book: Workbook) -> Iterator[str]:
    """Notes on the rows that were inserted or deleted where formulas read by position."""
    for table in (table for table in tables(book) if all(one.framed for one in table.columns)):
        if change := table.columns[0].area.rows - table.columns[0].built.rows:
            done = "inserted in" if change > 0 else "deleted from"
            yield (
                f"{counted(abs(change), 'row')} {done} {table.title}. The formulas read the table"
                f" as it now stands, at {table.area}."
            )


def strays(book: Workbook, table: InputTable) -> Iterator[tuple[str, Area]]:
    """Format 1 reads a fixed range, which a row inserted at either edge stays outside."""
    if book.format_version > 1:
        return
    area, cells = table.area, book.package.sheet(table.area.sheet).values

    def is_header(row: int) -> bool:
        return any(cells.get((row, one.area.column)) == one.entry.label for one in table.columns)

    above = range(min(table.columns[0].shift[0], area.row - 2) + 1)
    if rows := next((rows for rows in above if is_header(area.row - 1 - rows)), 0):
        yield "above its first row", replace(area, row=area.row - rows, rows=rows)
    under = replace(area, row=area.last_row + 1, rows=1)
    if table.margin and not table.margin.lost:
        rows = table.margin.area.row - under.row
    else:
        rows = any(isinstance(value, float) for value in book.package.values(under))
    if rows > 0:
        yield "below its last row", replace(under, rows=int(rows))


def lags(book: Workbook, one: Range, name: str) -> bool:
    """Whether a column's name has only failed to follow rows that were inserted, cut or deleted.

    No formula reads that name, but a program may.
    """
    area, now = one.area, book.package.area(name)
    if now is None:  # all its cells were deleted, or pasted over with others that were cut
        return "#REF!" in book.package.names.get(name, "")
    if not now.overlaps(area) or now.columns > 1 or now.row < area.row:
        return False
    if now.last_row > area.last_row + 1:
        return False
    # Such edits take whole rows, so a table of unchanged size shows them in other columns too.
    (table,) = (table for table in tables(book) if one in table.columns)
    others = [book.package.area(other.name) for other in table.columns if other is not one]
    alike = any(other and (other.row, other.rows) == (now.row, now.rows) for other in others)
    return alike or not others or area.rows != one.built.rows


def _out_of_line(table: InputTable) -> Iterator[Finding]:
    """Cells that were inserted or deleted in some of the columns part each row's entries."""
    for left, one in zip(table.columns, table.columns[1:], strict=False):
        if one.area != replace(left.area, column=max(one.area.column, left.area.column + 1)):
            wanted = replace(left.area, column=left.area.column + 1)
            found = f"{one.area}, out of line with {left.title}"
            yield Finding.at(
                "structure", one.area, f"{table.title}: {one.title}", str(wanted), found
            )
            return


def _set_aside(book: Workbook, ranges: list[Range]) -> Iterator[Finding]:
    """A single cell that is cut takes the formulas along, and leaves its label behind."""
    if not any(one.area != one.built for one in ranges):
        return
    sheet = Counter(one.area.sheet for one in ranges).most_common(1)[0][0]
    usual: dict[int, Counter[int]] = defaultdict(Counter)
    for one in sorted(ranges, key=lambda one: abs(one.shift[1])):  # a tie goes to the nearest
        usual[one.built.column][one.area.column] += 1 if one.filled else len(ranges)
    columns = {built: now.most_common(1)[0][0] for built, now in usual.items()}
    labelled = defaultdict(list)
    for (row, column), text in book.package.sheet(sheet).values.items():
        if isinstance(text, str) and column < columns.get(2, 0):
            labelled[text].append(row)
    singles = [one for one in ranges if one.single]
    titles = {one.built.row: one.title for one in singles if one.built.column == 2}
    for one in (one for one in singles if one.area != one.built):
        now, title = one.area, titles.get(one.built.row, "")
        rows = labelled[title] if one.built.column <= 3 and title else []
        home = Area(
            sheet, now.row if now.row in rows else [*rows, now.row][0], columns[one.built.column]
        )
        before = book.package.sheet(now.sheet).values
        with_label = title and title in (before.get((now.row, now.column - k)) for k in (1, 2))
        overtook = not title and any(
            r.built.row > one.built.row and r.area.row < now.row for r in singles if r.filled
        )
        if overtook:
            home = replace(home, row=one.built.row)
        if now != home and not with_label:
            kind: Kind = "input moved" if one.role is Role.INPUT else "label"
            found = f"it was moved to {now}, which is the cell that counts"
            yield Finding.at(kind, home, one.entry.label, "the cell in its place", found)
