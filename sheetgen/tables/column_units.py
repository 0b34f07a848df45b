"""The unit of each cell of a column: from its header, the row under that, or a column beside it."""

from sheetgen.study import numbers
from sheetgen.study.model import Key
from sheetgen.tables import cells, headers
from sheetgen.tables.files import Line
from sheetgen.tables.locate import Found
from sheetgen.tables.spec import Source

_HEADERS = ("unit", "units", "uom", "timeunit", "timeunits")


def _holds_units(key: Key, place: int, lines: list[Line]) -> bool:
    """A column headed Unit more often names a machine, which may be called A, D or H."""
    filled = [str(line[place]) for _, line in lines[:100] if line[place] != ""]
    sure = [c for c in filled if headers.is_unit(c, key) and (len(c) > 1 or c in "shdwy")]
    return 2 * len(sure) > len(filled)


def release_columns_of_units(table: Found, lines: list[Line]) -> None:
    """A column that was taken for names may turn out to hold h and d."""
    for name in {"name", "unit"} & table.columns.keys() - table.spec.columns.keys():
        place = table.columns[name][0]
        if headers.plain(table.header[place]) in _HEADERS and any(
            _holds_units(table.keys[other], place, lines) for other in table.columns
        ):
            del table.columns[name]


def _beside(table: Found, key: Key, place: int, lines: list[Line], stated: bool) -> int | None:
    names = [headers.plain(header) for header in table.header]
    own = {stem + end for stem in (names[place], headers.plain(key.name)) for end in _HEADERS}
    if named := [i for i, name in enumerate(names) if name in own]:
        return named[0]
    figures = table.figures
    found = [i for i in range(len(names)) if i not in table.used and _holds_units(key, i, lines)]
    if place + 1 in found:
        return place + 1
    # One column of units may serve the row, but not if it is another column's own, and a unit
    # in the header goes before it.
    if (
        len(found) == 1
        and not stated
        and not any(names[found[0]].startswith(names[i]) for i in figures)
    ):
        (i,) = found
        if i - 1 not in figures or (place < i and figures >= set(range(place, i))):
            return i
    return None


def of_column(
    table: Found, source: Source, key: Key, place: int, lines: list[Line], mark: numbers.Mark | None
) -> list[str]:
    header = str(table.header[place])
    unit = headers.split_unit(header, key)[1] or (table.units[place] if table.units else "")
    amount = key.kind is float and not key.share
    if amount:
        unit = unit or cells.common_measure([line[place] for _, line in lines[:10]], mark)
    units = [unit] * len(lines)
    if (amount or key.is_quantity) and (
        beside := _beside(table, key, place, lines, bool(unit))
    ) is not None:
        table.unit_columns.add(beside)
        units = [str(line[beside]) or unit or "no unit" for _, line in lines]
    for measure in (
        u for u in dict.fromkeys(units) if amount and (u == "%" or headers.MEASURES.fullmatch(u))
    ):
        if source.measures.setdefault(key.name, measure) != measure:
            raise table.refusal(
                f"has {key.name} in both {source.measures[key.name]} and {measure}. Convert to one"
                " unit."
            )
    return units
