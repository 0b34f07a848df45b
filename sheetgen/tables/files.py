"""A path to bytes, bytes to text, and a table's file to grids that may hold the table."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from sheetgen import limits
from sheetgen.archive import OLE_MARK, ZIP_MARK
from sheetgen.errors import InputError, nearest
from sheetgen.study.notes import Remark
from sheetgen.tables import grid, ods, sheets
from sheetgen.tables.grid import Grid, Line

DELIMITERS = (",", ";", "\t", "|")
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]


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


def read_bytes(
    path: Path, most: int, mend: str = "Keep only the rows and columns that are needed."
) -> bytes:
    try:
        if (size := path.stat().st_size) > most:
            raise InputError(
                f"{path}: is {size / limits.MEGABYTE:,.0f} MB, and the limit is "
                f"{most // limits.MEGABYTE:,} MB. {mend}"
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
    if re.match(r"(?i)\s*<(?:\?xml|!doctype|html|table|meta|head)", text):
        raise InputError(
            f"{path}: is a web page or XML, whatever its name. Open it in a spreadsheet program,"
            " and save it as .xlsx or CSV."
        )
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
    return [Grid(str(path), _lines(text, cut, path), cut, notes=notes) for cut in cuts]


def _lines(text: str, delimiter: str, path: Path) -> Iterator[Line]:
    file = io.StringIO(text, newline="")
    reader = csv.reader(file, delimiter=delimiter or "\x1f", skipinitialspace=True)
    number, clean = 1, grid.text if "_x000" in text else str.strip
    try:
        for cells in reader:
            yield number, list(map(clean, cells))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {number}: {error}. Check its quotation marks.") from None


def _sheets(path: Path, data: bytes, wanted: str) -> list[Grid]:
    if data.startswith(OLE_MARK):
        every = sheets.of_xls(path, data)
    else:
        every = (ods.of_ods if ods.MARK in data[:100] else sheets.of_xlsx)(path, data)
    chosen = [s for s in every if s.name.casefold().strip() == wanted.casefold().strip()]
    if wanted and not chosen:
        names = [sheet.name for sheet in every]
        raise InputError(f"{path}: has no sheet '{wanted}'. {nearest(wanted, names)}")
    found = []
    for sheet in chosen or [sheet for sheet in every if sheet.visible]:
        lines, merges, hidden = sheet.read()
        where = f"{path}, sheet '{sheet.name}'"
        found.append(Grid(where, lines, sheet=sheet.name, merges=merges, hidden=hidden))
    return found
