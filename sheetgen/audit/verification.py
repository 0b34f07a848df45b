"""verify: can the numbers in this workbook be trusted?"""

import hashlib
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from sheetgen import engines, methods
from sheetgen.audit import display, integrity, recalculation, statement
from sheetgen.audit.findings import Finding, Report, shown
from sheetgen.audit.listing import BrokenRecord
from sheetgen.audit.recalculation import Recalculation
from sheetgen.audit.workbook import PathLike, Range, Workbook, opened
from sheetgen.errors import EngineError, InputError
from sheetgen.results import Results, agrees
from sheetgen.sheet import record
from sheetgen.sheet.address import ErrorValue, Value
from sheetgen.sheet.block import Role
from sheetgen.study import numbers
from sheetgen.study.validate import from_cells

# Between a stored value and this engine's. Programs differ in their last digits, and more so in
# a working cell that is a small difference of large ones. Named results are held to numpy's.
STORED_TOLERANCE, STORED_FLOOR = 1e-7, 2e-9
_NUMBER = re.compile(r"(\d(?:[\d.,'’]|\s(?=\d{3}))*(?<=\d)(?:[Ee][-+]?\d+)?)")


def verify(
    book: PathLike, *, engine: str = "auto", inputs: Mapping[str, Any] | None = None
) -> Report:
    """Audits a workbook from that file alone. `inputs` overrides cells, as in `recalculate`."""
    if engine != "auto":
        engines.load(engine)
    report = Report(str(book), "")
    try:
        with opened(book) as workbook:
            _audit(workbook, report, engine, inputs or {})
    except BrokenRecord as broken:
        report.findings.append(_broken_record(broken.sheet, broken.fault))
        report.not_checked = ["Anything else, since every check needs the record."]
    with Path(book).open("rb") as file:
        report.sha256 = hashlib.file_digest(file, "sha256").hexdigest()
    return report


def _broken_record(sheet: str, fault: str) -> Finding:
    return Finding("record", sheet, "", "The workbook's record of itself", "as it was built", fault)


def _audit(book: Workbook, report: Report, engine: str, overrides: Mapping[str, Any]) -> None:
    method = methods.find(book.method)
    report.method, report.format_version = book.method, book.format_version
    report.findings, report.notes = integrity.inspect(book), list(integrity.moves(book))
    report.formulas_compared = sum(one.area.size for one in book.ranges if one.formula)
    report.constants_compared = sum(
        r.area.size for r in book.ranges if r.role is Role.CONSTANT and r.intact
    )
    report.notes += _misread_by_excel(book)
    report.not_checked = [statement.NOT_RECORDED] * (not book.snapshot) + [*statement.NOT_CHECKED]
    edited, done = bool(report.findings), None
    if spoiled := book.format_version > 1 and not book.snapshot:
        report.not_checked[0] = "Labels, formats, charts, and which inputs have changed."
        fault = "the packed cells at the foot of About are gone or altered"
        report.findings.append(_broken_record("About", fault))
    if any(finding.kind == "structure" for finding in report.findings):
        report.notes.append("The results cannot be checked until the structure is put back.")
        report.not_checked.insert(0, "The results, and the labels, formats and charts.")
        return
    try:
        done = recalculation.run(book, engine, overrides)
    except EngineError as error:
        if not edited:
            raise
        report.notes.append(f"With these edits the results could not be checked: {error}")
    for remark in [] if spoiled else display.inspect(book, done.values if done else {}):
        if isinstance(remark, str):
            report.notes.append(remark)
        else:
            report.findings.append(remark)
    if not done:
        report.not_checked.insert(0, "The results.")
        return
    cells = done.cells(book)
    report.engine, report.engine_version = done.engine, engines.load(done.engine).version()
    report.notes += done.notes
    report.results = {name: cells[name][0] for name in book.results if book.is_single(name)}
    report.warnings = record.warnings(cells)
    statement.add(report, book, done)
    failed = list(_failed_checks(book, cells))
    report.findings += failed
    reference = None
    if failed and not edited:
        report.notes.append(
            "The results were not compared with numpy, because a check of the inputs fails."
        )
    else:
        report.findings += _errors(book, done)
        reference = _reference(book, method, cells, report)
    if reference:
        compared = [name for name in book.results if name in reference]
        report.results_compared = len(compared)
        report.findings += _differences(book, reference, compared, cells)
    else:
        report.not_checked.insert(0, "The results against numpy.")
    if not overrides:
        report.findings += _stale(book, done, reference, report)


def _misread_by_excel(book: Workbook) -> list[str]:
    """Format 1 stored a long column's formula once, even where it names another sheet."""
    sheets = [
        f"'{sheet}'"
        for sheet in dict.fromkeys(one.area.sheet for one in book.ranges if one.formula)
        if any(r.sheet for pattern in book.package.sheet(sheet).shared for r in pattern.references)
    ]
    return [
        f"Build this workbook again before it is opened in Excel: sheetgen build {book.path.name}"
        f" -o NEW.xlsx. On {', '.join(sheets)} it has shared formulas that name another sheet,"
        " which Excel is reported to misread."
    ] * bool(sheets)


def _failed_checks(book: Workbook, cells: Mapping[str, Sequence[Value]]) -> Iterator[Finding]:
    verdicts, advice = (cells[name] for name in record.CHECK_NAMES)
    one = book.named[record.CHECK_NAMES[0]][0]
    for i, verdict in enumerate(verdicts):
        if verdict != "OK":
            cell = one.area.cell(i)
            yield Finding.at(
                "check failed", cell, book.label(one, cell.row), "OK", f"{verdict}. {advice[i]}"
            )


def _errors(book: Workbook, done: Recalculation) -> Iterator[Finding]:
    for one, values in done.values.items():
        if places := [i for i, value in enumerate(values) if isinstance(value, ErrorValue)]:
            cell = one.area.cell(places[0])
            yield Finding.at(
                "error value",
                cell,
                book.label(one, cell.row),
                "a value",
                str(values[places[0]]),
                len(places),
            )


def _reference(
    book: Workbook, method: methods.Method, cells: Mapping[str, Sequence[Value]], report: Report
) -> Results | None:
    given = {name: cells[name] for role in (Role.INPUT, Role.CONSTANT) for name in book.names(role)}
    try:
        return method.expected(from_cells(method.inputs, method.name, given))
    except InputError as error:
        sheet = book.area(book.names(Role.INPUT)[0]).sheet
        report.findings += [
            Finding("input", sheet, "", "An input", "one that the method can take", p)
            for p in error.problems
        ]
    except (ArithmeticError, LookupError, TypeError, ValueError, MemoryError):
        if report.ok:
            raise
        report.notes.append("With these edits the results could not be compared with numpy.")
    return None


def _differences(
    book: Workbook, reference: Results, names: list[str], cells: Mapping[str, Sequence[Value]]
) -> Iterator[Finding]:
    for name in names:
        if differences := reference.differences(name, cells[name]):
            _, place, expected, found = differences[0]
            cell = book.area(name).cell(place)
            label = f"{book.label(book.covering(cell)[0], cell.row)} [{name}]"
            yield Finding.at(
                "result differs",
                cell,
                label,
                f"{shown(expected)}, by numpy",
                shown(found),
                len(differences),
            )


def _stale(
    book: Workbook, done: Recalculation, reference: Results | None, report: Report
) -> Iterator[Finding]:
    """Stored values that the formulas do not give, and which a preview would show."""
    unsaved = 0
    for one in (one for one in book.ranges if one.role is Role.FORMULA):
        stored, fresh = book.package.values(one.area), done.values[one]
        unsaved += (missing := stored.count(None))
        report.stored_values_compared += len(stored) - missing
        if stored == fresh:
            continue
        source = _copied(book, one)
        allowed = _allowance(source, done.values[source], reference)
        pairs = enumerate(zip(stored, fresh, strict=True))
        if places := [
            i
            for i, (old, new) in pairs
            if old is not None and old != new and not _alike(old, new, *allowed)
        ]:
            cell = one.area.cell(places[0])
            expected = f"{shown(fresh[places[0]])}, on recalculation"
            yield Finding.at(
                "stale value",
                cell,
                book.label(one, cell.row),
                expected,
                shown(stored[places[0]]),
                len(places),
            )
    if unsaved > report.stored_values_compared:
        report.notes.append(
            f"{unsaved:,} formulas have no stored value. They show nothing until a spreadsheet"
            " program calculates them."
        )


def _copied(book: Workbook, one: Range) -> Range:
    """The range whose cell a formula only repeats, as on Method; or else its own."""
    if one.built.sheet != "Summary" and one.formula and len(one.formula.parts) == 1:
        for reference in one.formula.references:
            return book.covering(reference.area(one.area.sheet))[0]
    return one


def _allowance(
    one: Range, values: Sequence[Value], reference: Results | None
) -> tuple[float, float]:
    """Relative and absolute."""
    name = one.name
    if reference and name in reference:
        tolerance, floor = reference.allowance(name)
        return 10 * tolerance, floor
    if one.built.sheet == "Summary" or one.area.size == 1:
        return STORED_TOLERANCE, 1e-290
    return STORED_TOLERANCE, STORED_FLOOR * max(
        (abs(v) for v in values if isinstance(v, float)), default=0
    )


def _alike(stored: Value, fresh: Value, tolerance: float, floor: float) -> bool:
    if isinstance(stored, ErrorValue) or isinstance(fresh, ErrorValue):
        return isinstance(stored, ErrorValue) and isinstance(fresh, ErrorValue)
    if isinstance(stored, str) and isinstance(fresh, str | None):
        return _same_words(stored, fresh or "")
    return agrees(stored, fresh, tolerance, floor)


def _same_words(stored: str, fresh: str) -> bool:
    """A number in a sentence follows the client's language, and may round either way."""
    old, new = (_NUMBER.split(text) for text in (stored, fresh))
    if record.gist(stored) == record.gist(fresh):
        return True
    return [*map(record.gist, old[::2])] == [*map(record.gist, new[::2])] and all(
        one == other
        or any(_third_digit_apart(a, b) for a in _readings(one) for b in _readings(other))
        for one, other in zip(old[1::2], new[1::2], strict=True)
    )


def _third_digit_apart(one: float, other: float) -> bool:
    smaller = min(one, other)
    return smaller > 0 and abs(one - other) < 1.01 * 10.0 ** (math.floor(math.log10(smaller)) - 2)


def _readings(text: str) -> list[float]:
    return [found[0] for found in (numbers.split(text, "."), numbers.split(text, ",")) if found]
