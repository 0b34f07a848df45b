"""What misleads a reader without touching a formula."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from sheetgen.audit import charts, cover, formats, words
from sheetgen.audit.findings import Finding, Remark
from sheetgen.audit.workbook import Range, Workbook
from sheetgen.sheet import record
from sheetgen.sheet.address import Value
from sheetgen.xlsx.looks import Grid, Looks
from sheetgen.xlsx.reader import YES
from sheetgen.xlsx.shapes import shapes

_SETTINGS = (
    ("calcMode", ("manual",), "Calculation", "automatic", "manual, so figures do not follow edits"),
    (
        "fullPrecision",
        ("0", "false"),
        "Precision as displayed",
        "off",
        "on, which rounds every step",
    ),
    ("date1904", YES, "The 1904 date system", "off", "on, which shows each date four years late"),
)


def inspect(book: Workbook, values: Mapping[Range, Sequence[Value]]) -> list[Remark]:
    """`values` are those of the recalculation, where there was one."""
    remarks: list[Remark] = [
        Finding("setting", "The workbook", "", label, expected, found)
        for key, bad, label, expected, found in _SETTINGS
        if book.package.settings.get(key) in bad
    ]
    with book.package.reading():
        looks, built = Looks.of(book.package), words.as_built(book)
        names = {sheet: _name_now(book, sheet) for sheet in (*book.built_on, *built, "Charts")}
        grids = {name: Grid(book.package.sheet(name)) for name in names.values() if name}
        for sheet, name in names.items():
            if name != sheet and sheet in set(book.package.sheet_names) - set(names.values()):
                found = f"another sheet. The one that was checked is now called '{name}'"
                remarks.append(Finding("label", sheet, "", "The sheet's name", "its own", found))
            if name:
                page = words.Page(book, sheet, name, built.get(sheet, []))
                remarks += _sheet(sheet, page, values, looks, grids)
            elif sheet in built:
                remarks.append(f"The sheet '{sheet}' was deleted or renamed, and was not checked.")
    return [*remarks, *words.meanings(book)]


def _sheet(
    built_name: str,
    page: words.Page,
    values: Mapping[Range, Sequence[Value]],
    looks: Looks,
    grids: Mapping[str, Grid],
) -> Iterator[Remark]:
    contents, grid = page.contents(values), grids[page.name]
    floating = list(shapes(page.book.package, page.name, grid))
    plots = [shape.plot for shape in floating if shape.plot]
    yield from page.inspect()
    yield from formats.inspect(page, contents, looks)
    yield from cover.hidden(page, contents, grid)
    yield from cover.covered(page, contents, grid, floating)
    yield from charts.inspect(page.book, built_name, page.name, plots)
    for plot in plots:
        yield from charts.hidden_points(page.name, plot, grids)


def _name_now(book: Workbook, sheet: str) -> str:
    if homes := Counter(one.area.sheet for one in book.built_on.get(sheet, ())):
        return homes.most_common(1)[0][0]
    anchor = {"About": record.SEAL_NAME, "Equations": record.RECORD_NAME}.get(sheet, "")
    if area := book.package.area(anchor):
        return area.sheet
    return sheet if sheet in book.package.sheet_names else ""
