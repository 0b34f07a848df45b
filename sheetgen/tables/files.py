"""A CSV, TSV or xlsx file, to grids of cells that may hold the table."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sheetgen import limits
from sheetgen.archive import OLE_MARK, ZIP_MARK, open_package
from sheetgen.errors import InputError, nearest
from sheetgen.study.notes import Note, Remark

DELIMITERS = (",", ";", "\t", "|")
HEAD_ROWS = 60  # the header is looked for among these
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]

Line = tuple[int, list[Any]]  # a row's number in its file, and its cells


class Percentage(float):
    """A cell that a spreadsheet shows with a percent sign. It is already a share."""


class Uncalculated(str):
    """A formula with no stored value."""


@dataclass
class Grid:
    """One way to see a file: a sheet, or the text cut at one delimiter."""

    where: str
    head: list[Line]
    rest: Iterator[Line]
    delimiter: str = ""
    sheet: str = ""
    notes: tuple[Note, ...] = ()


def locate(name: str, folder: Path) -> Path:
    if re.search(r"[\x00-\x1f]", name):
        raise InputError(
            f"the path {name!r} holds a control character: in double quotes a backslash starts "
            "an escape. Use forward slashes, or single quotes."
        )
    for spelling in (name, name.replace("\\", "/")):
        path = folder / (Path(spelling).expanduser() if spelling.startswith("~/") else spelling)
        with suppress(OSError):
            if path.is_file():
                return path
    if re.fullmatch(r"[\d.]+(,\s*[\d.]+)+|[\d.]+ \w+", name):
        raise InputError(
            f"'{name}' is not a file. Write numbers alone, and several of them like [7, 30]."
        )
    neighbours = []
    with suppress(OSError):
        neighbours = [neighbour.name for neighbour in path.parent.iterdir()]
    hint = nearest(path.name, sorted(neighbours)) if neighbours else "Check the folder."
    raise InputError(f"{path}: there is no such file. {hint}")


def read_bytes(path: Path, most: int) -> bytes:
    try:
        if (size := path.stat().st_size) > most:
            raise InputError(
                f"{path}: is {size / limits.MEGABYTE:,.0f} MB, and the limit is "
                f"{most // limits.MEGABYTE:,} MB. Keep only the rows and columns that are needed."
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error.strerror}). If it is open in Excel, close it."
        ) from None


def decode(data: bytes, where: str, encoding: str = "") -> tuple[str, str]:
    """The text, and the code page if it had to be guessed."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if not (marked or encoding) and data[:2_000].count(0) > len(data[:2_000]) / 5:
        marked = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(marked or encoding or "utf-8").lstrip("\ufeff"), ""
    except LookupError:
        raise InputError(f"{where}: there is no encoding '{encoding}'. Try 'cp1252'.") from None
    except UnicodeError:
        if marked or encoding:
            raise InputError(
                f"{where}: is not valid {marked or encoding}. Save it again as UTF-8."
            ) from None
    lenient = data.decode(errors="replace")
    if 0 < lenient.count("\ufffd") < len(re.findall("[\xc0-\xff]", lenient)):  # mostly good accents
        line = lenient[: lenient.index("\ufffd")].count("\n") + 1
        raise InputError(
            f"{where}, row {line}: mixes UTF-8 with another encoding. Retype that row's accents."
        )
    guess = _code_page(data)
    return data.decode(guess, errors="replace"), guess


def _code_page(data: bytes) -> str:
    """Western text has an accent here and there. Other scripts have runs to guess from."""
    high = b"".join(re.findall(rb"[\x80-\xff]+", data))
    if 2 * sum(map(len, re.findall(rb"[\x80-\xff]{3,}", data))) <= len(high):
        return "cp1252"
    if re.fullmatch(rb"[\xa8\xb8\xb9\xc0-\xff]+", high) and 2 * sum(b >= 0xE0 for b in high) > len(
        high
    ):
        return "cp1251"  # all Russian letters, mostly small ones
    from charset_normalizer import from_bytes

    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())
    best = from_bytes(lines, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def grids(path: Path, sheet: str, encoding: str) -> list[Grid]:
    data = read_bytes(path, limits.TABLE_BYTES)
    if data.startswith((ZIP_MARK, OLE_MARK)):
        return _sheets(path, data, sheet)
    if sheet:
        raise InputError(f"{path}: is a text file, which has no sheets. Remove the key `sheet`.")
    text, guessed = decode(data, str(path), encoding)
    guess = f"{path.name} is not UTF-8, and was read as {guessed}. If names look wrong, set"
    notes = (Remark(f"{guess} `encoding`."),) if guessed else ()
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        line = text[: text.index("\0")].count("\n") + 1
        raise InputError(
            f"{path}, row {line}: holds a NUL character, so it is not a CSV or TSV file. Save it as"
            " one."
        )
    declared = re.match(r'"?sep=(.)"?\s*[\r\n]', text)
    delimiters = [declared[1]] if declared else [d for d in DELIMITERS if d in text[:100_000]]
    # In a file of one column, a comma belongs to a number.
    cuts = [*delimiters, ""] if not declared else delimiters
    return [_grid(str(path), _lines(text, cut, path), delimiter=cut, notes=notes) for cut in cuts]


def _grid(where: str, lines: Iterator[Line], **facts: Any) -> Grid:
    head = [line for _, line in zip(range(HEAD_ROWS), lines, strict=False)]
    return Grid(where, head, lines, **facts)


def _lines(text: str, delimiter: str, path: Path) -> Iterator[Line]:
    file = io.StringIO(text, newline="")
    reader = csv.reader(file, delimiter=delimiter or "\x1f", skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            yield number, [cell.strip() for cell in cells]
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {number}: {error}. Check its quotation marks.") from None


def _sheets(path: Path, data: bytes, wanted: str) -> list[Grid]:
    import openpyxl

    open_package(path, limits.TABLE_EXPANDED_BYTES).close()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only)
                for only in (True, False)
            )
    except Exception as error:  # openpyxl's errors share no base class
        raise InputError(f"{path}: is damaged ({error}). Save it again.") from None
    sheets = [s for s in book.worksheets if s.title.casefold().strip() == wanted.casefold().strip()]
    if wanted and not sheets:
        raise InputError(f"{path}: has no sheet '{wanted}'. {nearest(wanted, book.sheetnames)}")
    return [
        _grid(f"{path}, sheet '{s.title}'", _rows(s, formulas[s.title], path), sheet=s.title)
        for s in sheets or [s for s in book.worksheets if s.sheet_state == "visible"]
    ]


def _rows(sheet: Any, formulas: Any, path: Path) -> Iterator[Line]:
    for view in (sheet, formulas):
        view.reset_dimensions()  # some programs declare a wrong size
    try:
        rows = zip(sheet.iter_rows(), formulas.iter_rows(), strict=True)
        for number, (row, sources) in enumerate(rows, 1):
            yield number, [_cell(cell, source) for cell, source in zip(row, sources, strict=True)]
    except Exception as error:
        raise InputError(f"{path}: is damaged ({error}). Save it again.") from None


def _cell(cell: Any, source: Any) -> Any:
    value = cell.value
    if value is None:
        unsaved = source.data_type == "f" and cell.data_type == "n"
        return Uncalculated(source.value) if unsaved else ""
    if type(value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return Percentage(value)
    # A format such as 0 "h" shows a unit that the cell does not hold.
    shown = re.fullmatch(r'[#0.,]+[\\ ]*" ?([^"]+)"', cell.number_format)
    if shown and type(value) in (int, float):
        return f"{value:.15e} {shown[1]}"
    return value.strip() if isinstance(value, str) else value
