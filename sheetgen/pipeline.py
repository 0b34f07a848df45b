"""A build in its six steps: inputs, sheet data, engine, reference, comparison, file."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sheetgen import comparison, engines, limits, methods
from sheetgen.author import Method, totals
from sheetgen.errors import InputError, MismatchError, nearest
from sheetgen.loading import origin, split
from sheetgen.loading.origin import StudySource
from sheetgen.memory import without_collection
from sheetgen.results import Results
from sheetgen.sheet import record
from sheetgen.sheet.address import Value
from sheetgen.sheet.block import Block, Show
from sheetgen.sheet.checks import WAITING_NAME
from sheetgen.study.model import Study

if TYPE_CHECKING:
    from sheetgen.author import Book
    from sheetgen.sheet.book import Finishing
    from sheetgen.sheet.layout import Layout
    from sheetgen.what_if.outcome import WhatIf

BLANK_ANSWER = "The form is blank, and waits for the client's figures."
BLANK_NOTE = "The results are those of the study's own rows, with which the form was checked."
BLANK_WHAT_IF = (
    "A blank form has no sheet What if. It keeps the keys, and gets the sheet when it is built"
    " again from the filled form."
)


@dataclass(frozen=True)
class Built:
    """A workbook that has been written. `results` are the values of its own formulas."""

    path: Path
    method: str
    answer: str
    headlines: list[tuple[str, Value, str]]  # label, value and unit
    results: Results
    warnings: list[str]
    notes: list[str]
    formulas: int

    def __fspath__(self) -> str:
        return str(self.path)

    def to_json(self) -> dict[str, Any]:
        facts = {"path": str(self.path), "method": self.method, "answer": self.answer}
        return facts | {
            "results": self.results.to_json(),
            **self.results.what_if_json(),
            "warnings": self.warnings,
            "notes": self.notes,
            "formulas": self.formulas,
        }


def calculate(
    study: StudySource,
    /,
    *,
    option: str | None = None,
    progress: Callable[[str], object] = lambda step: None,
    **overrides: Any,
) -> Results:
    """A study's results from the numpy reference alone. Other keywords override its keys."""
    method, inputs, notes, warnings = _read(study, overrides, option)
    results = method.calculate(inputs)
    if tried := _what_if(study, method, inputs, lambda: results, progress):
        results.what_if = tried
        notes, warnings = notes + tried.notes, warnings + tried.warnings
    results.notes = notes + inputs.remarks + results.notes
    results.warnings = totals.warnings(inputs) + results.warnings + inputs.cautions + warnings
    return results


def build(
    study: StudySource,
    /,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    option: str | None = None,
    progress: Callable[[str], object] = lambda step: None,
    **overrides: Any,
) -> Built:
    """Writes a study's workbook, once its formulas agree with the numpy reference.

    `study` is a TOML file, a workbook that sheetgen built, a method's name for its paper's
    example, or a dict of keys. With `option`, the workbook is that of one of the study's options.
    Other keywords override its keys.
    """
    from sheetgen.xlsx import output as files

    with without_collection():
        progress("Reading the study")
        method, inputs, notes, warnings = _read(study, overrides, option)
        path = path_for(study, output, method.name, option)
        keep_workbooks([study], [path])
        files.check_replaceable(path, force, inputs.files)

        exact = cache(lambda: method.calculate(inputs))
        expected = cache(lambda: method.expected(inputs)) if method.approximation else exact
        tried = _what_if(study, method, inputs, exact, progress)
        layout = method.lay_out(inputs, _page(inputs, tried, expected))
        formulas = sum(piece.area.size for piece in layout.pieces)

        progress(f"Calculating {formulas:,} formulas")
        values = evaluate(layout)
        cells = {name: found for block, found in values.items() for name in block.names}

        progress("Comparing with numpy")
        reference = expected()
        results = comparison.compared(reference, values, layout.results)
        if cells.get(record.CURRENT_NAME, [True])[0] != 1:
            raise MismatchError("The workbook was not written: What if would start out of date.")

        layout.remember_headlines(values)
        example = values | layout.as_built.typical(values) if layout.as_built else values
        if inputs.blank:
            progress("Emptying the form")
            values = emptied(layout)

        from sheetgen.xlsx import writer  # no sooner: it is loaded while the engine works

        progress(f"Writing {path.name}")
        with files.atomic(path) as file:
            writer.write(layout, values, file, example)
            files.check_replaceable(path, force)  # a long build gives time for a save

    if tried:
        results.what_if = tried
        notes, warnings = notes + tried.notes, warnings + tried.warnings
    results.notes = notes + inputs.remarks + reference.notes
    results.warnings = _advice(cells, inputs) + inputs.cautions + warnings
    headlines = [
        (block.label, _spoken(block, values[block][0]), _unit(block, values))
        for block in layout.headlines
    ]
    answer = str(cells["answer"][0])
    if inputs.blank:
        answer, headlines = BLANK_ANSWER, []
        results.warnings = []  # they were about the example, which is not in the workbook
        results.notes = [*results.notes, BLANK_NOTE]
        if tried:
            results.notes.append(BLANK_WHAT_IF)
    return Built(
        path, method.name, answer, headlines, results, results.warnings, results.notes, formulas
    )


def load(study: StudySource, overrides: Mapping[str, Any]) -> tuple[Method, Study]:
    return _read(study, overrides)[:2]


def path_for(
    study: StudySource, output: str | os.PathLike[str] | None, method: str, option: str | None
) -> Path:
    """An option's workbook has the option in its name, so that it does not replace the study's."""
    from sheetgen.xlsx import output as files

    path = files.path_for(study, output, method)
    if option is None or (output is not None and path == Path(output)):
        return path
    return path.with_name(split.file_names(path.stem, [option])[0])


def _what_if(
    study: StudySource,
    method: Method,
    inputs: Study,
    results: Callable[[], Results],
    progress: Callable[[str], object],
) -> "WhatIf | None":
    if not inputs.asks_what_if:
        return None
    from sheetgen.what_if import analysis

    own = results()
    with _placed(study):
        return analysis.work_out(method, inputs, own, progress)


def _page(
    inputs: Study, tried: "WhatIf | None", expected: Callable[[], Results]
) -> "Callable[[Book, Finishing], object] | None":
    """What adds the sheet What if. A blank form gets none, for it would show the example."""
    if not (tried and (tried.options or tried.share)) or inputs.blank:
        return None
    from sheetgen.what_if.page import Page

    shown = tried.compared.find(expected())[0]
    return partial(Page, tried, tried.compared.change(shown, tried.built) != 0)


@contextmanager
def _placed(study: StudySource) -> Iterator[None]:
    """Starts each problem with the study that it is in."""
    try:
        yield
    except InputError as error:
        where = "the study" if isinstance(study, Mapping) else study
        raise InputError(*(f"{where}: {problem}" for problem in error.problems)) from None


def _read(
    study: StudySource, overrides: Mapping[str, Any], option: str | None = None
) -> tuple[Method, Study, list[str], list[str]]:
    """With the notes and warnings that are for the user, and go into no workbook."""
    method, inputs, notes, warnings = _as_written(study, overrides)
    is_group = origin.GROUP in overrides and inputs.asks_what_if
    if is_group or option is not None:
        from sheetgen.what_if import carrying

        with _placed(study):
            if option is not None:
                inputs = carrying.as_study(inputs, option, method.title)
            else:
                warnings = warnings + carrying.drop_misfits(method, inputs)
    return method, inputs, notes, warnings


def _as_written(
    study: StudySource, overrides: Mapping[str, Any]
) -> tuple[Method, Study, list[str], list[str]]:
    if origin.is_workbook(study):
        from sheetgen.audit.extraction.recovery import recover

        back = recover(Path(study), overrides)
        return back.method, back.study, back.notes, back.warnings
    found = origin.find(study, methods.Examples())
    try:
        if (name := {**found.keys, **overrides}.get("method")) is None:
            raise InputError(f"is missing. {nearest('', methods.names())}")
        method = methods.find(name)
    except InputError as error:
        raise InputError(f"{found.where}: method: {error}") from None
    return method, found.inputs(method.inputs, method.name, overrides), [], []


def keep_workbooks(studies: Sequence[StudySource], outputs: Sequence[Path]) -> None:
    """A workbook that is read is never replaced: it may hold the only copy of a client's work."""
    for book in filter(origin.is_workbook, studies):
        for path in outputs:
            if path.resolve().exists() and path.resolve().samefile(book):
                raise InputError(
                    f"{book}: is the workbook that is being read, and is never replaced. Name the"
                    " new one with -o, as in -o NEW.xlsx."
                )


def evaluate(layout: "Layout") -> dict[Block, Sequence[Value]]:
    """The value of every cell, from the workbook's own formulas. None may be an error value."""
    from sheetgen.xlsx import lint

    sizes = {s.name: sum(block.area.size for block in s.filled) for s in layout.sheets}
    limits.check_cells(sum(sizes.values()), "Use fewer rows.", limits.CELLS)
    for name, size in sizes.items():
        limits.check_cells(size, f"They are on the sheet {name}. Use fewer rows.")
    if faults := lint.lint(layout):
        raise MismatchError("\n".join(["Some formulas would not work everywhere:", *faults]))
    values = _calculated(layout)
    comparison.refuse_error_values(values)
    return values


def emptied(layout: "Layout") -> dict[Block, Sequence[Value]]:
    """Takes the example out of a form, and returns the value of every cell then."""
    for block in layout.blocks:
        block.empty()
    values = _calculated(layout)
    named = {block.name: cells for block, cells in values.items()}
    if WAITING_NAME not in named:
        raise InputError("blank: this study has no table or figure to empty. Leave blank out.")
    if not named[WAITING_NAME][0]:
        checks = zip(*(named[name] for name in record.CHECK_NAMES), strict=True)
        first = next((advice for result, advice in checks if result != "OK"), "")
        raise MismatchError(f"The form was not written: blank, it would fail a check. {first}")
    return values


def _calculated(layout: "Layout") -> dict[Block, Sequence[Value]]:
    from sheetgen.xlsx import bare, strips

    live = list(dict.fromkeys(piece.block for piece in layout.pieces))
    engine, package = engines.load("formualizer"), bare.of_layout(layout)
    # formualizer releases Python's lock, so the writer's slow import costs nothing meanwhile.
    with ThreadPoolExecutor(1) as pool:
        calculation = pool.submit(engine.recalculate, package, [block.area for block in live])
        import_module("sheetgen.xlsx.writer")
        computed = calculation.result()
    values: dict[Block, Sequence[Value]] = dict(zip(live, computed, strict=True))
    return values | {
        b: strips.given_values(b) for s in layout.sheets for b in s.filled if b not in values
    }


def _advice(cells: Mapping[str, Sequence[Value]], inputs: Study) -> list[str]:
    """The live warnings. The last of a workbook's warnings is a digest of the study's cautions."""
    live = record.warnings(cells)
    return live[:-1] if inputs.cautions else live


def _unit(headline: Block, values: Mapping[Block, Sequence[Value]]) -> str:
    """A unit that follows the inputs is in a cell of its own."""
    cell = values[headline.beside][0] if headline.beside else None
    return str(cell or headline.unit)


def _spoken(block: Block, value: Value) -> Value:
    if value == "":  # its row on the Summary is empty
        return "n/a"
    return (
        f"{value * 100:.4g}%" if block.show is Show.PERCENT and isinstance(value, float) else value
    )
