"""Joins the parts: study -> inputs -> builder -> sheet data -> engine -> reference -> file."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sheetgen import engines, limits, methods
from sheetgen.errors import InputError, MismatchError, nearest
from sheetgen.memory import without_collection
from sheetgen.results import Results
from sheetgen.sheet import record
from sheetgen.sheet.address import ErrorValue, Value
from sheetgen.sheet.block import Block, Show
from sheetgen.study import source
from sheetgen.study.model import Study
from sheetgen.study.validate import validate

if TYPE_CHECKING:
    from sheetgen.sheet.layout import Layout

StudySource = str | os.PathLike[str] | Mapping[str, Any]
_LABELS = {"method", "title", "client", "author", "notes", "room", "protect", "brand"}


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
            "warnings": self.warnings,
            "notes": self.notes,
            "formulas": self.formulas,
        }


def calculate(study: StudySource, /, **overrides: Any) -> Results:
    """A study's results from the numpy reference alone. Keywords override its keys."""
    method, inputs = load(study, overrides)
    results = method.calculate(inputs)
    results.notes, results.warnings = inputs.remarks, inputs.cautions
    return results


def build(
    study: StudySource,
    /,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    progress: Callable[[str], object] = lambda step: None,
    **overrides: Any,
) -> Built:
    """Writes a study's workbook, once its formulas agree with the numpy reference.

    `study` is a TOML file, a method's name for its paper's example, or a dict of keys.
    Other keywords override its keys.
    """
    from sheetgen.xlsx import output as files
    from sheetgen.xlsx import writer

    progress("Reading the study")
    with without_collection():
        method, inputs = load(study, overrides)
        path = output_path(study, output, method.name)
        if path.exists() and any(map(path.samefile, inputs.files)):
            raise InputError(
                f"{path}: is one of the study's own tables. Choose another name with -o."
            )
        files.check_replaceable(path, force)
        layout = method.lay_out(inputs)
        formulas = sum(piece.area.size for piece in layout.pieces)
        progress(f"Calculating {formulas:,} formulas")
        values = evaluate(layout)
        progress("Comparing with numpy")
        cells = {name: values[block] for block in layout.blocks for name in block.names}
        results = _compared(method.calculate(inputs), cells)
        progress(f"Writing {path.name}")
        with files.atomic(path) as file:
            writer.write(layout, values, file)
            files.check_replaceable(path, force)  # a long build gives time for a save

    live = record.warnings(cells)
    advice = [
        words for words in live if not words.startswith(tuple(c[:100] for c in inputs.cautions))
    ]
    results.warnings, results.notes = advice + inputs.cautions, inputs.remarks
    headlines = [
        (block.label, _spoken(block, values[block][0]), block.unit) for block in layout.headlines
    ]
    answer = str(cells["answer"][0])
    return Built(
        path, method.name, answer, headlines, results, results.warnings, results.notes, formulas
    )


def load(study: StudySource, overrides: Mapping[str, Any]) -> tuple[methods.Method, Study]:
    path, example = _locate(study)
    raw = dict(study) if isinstance(study, Mapping) else source.read(path)
    where = (
        f"the {study} example"
        if example
        else "the study"
        if isinstance(study, Mapping)
        else str(path)
    )
    merged = source.overridden(raw, overrides)
    try:
        if "method" not in merged:
            raise InputError(f"is missing. {nearest('', methods.METHODS)}")
        method = methods.find(merged["method"])
    except InputError as error:
        raise InputError(f"{where}: method: {error}") from None
    changed = {name.partition(".")[0] for name in overrides}
    if example:
        merged = _rid_of_example(merged, changed, method.inputs)
    # A path in a study starts from the study's folder, and one in an override from here.
    folders = {
        name: path.parent
        for name in raw
        if not {name, f"{name}.file", f"{name}.logo"} & set(overrides)
    }
    inputs = validate(method.inputs, merged | {"method": method.name}, where, folders)
    kept = [name for name in raw if name in merged and name not in changed | _LABELS]
    if example and changed - _LABELS and kept:
        inputs.cautions.append(f"These inputs are still the example's: {', '.join(kept)}.")
    try:
        method.prepare(inputs)
    except InputError as error:
        raise InputError(*(f"{where}: {problem}" for problem in error.problems)) from None
    return method, inputs


def _rid_of_example(raw: dict[str, Any], changed: set[str], model: type[Study]) -> dict[str, Any]:
    """Drops the example's words once they are untrue, and its keys that the overrides replace."""
    stale = {"title", "notes"} if changed - _LABELS else set()
    stale.update(old for new in changed for old in model.replaces.get(new, ()))
    return {name: value for name, value in raw.items() if name in changed or name not in stale}


def _locate(study: StudySource) -> tuple[Path, bool]:
    """The study's file, and whether it is a method's example."""
    if isinstance(study, Mapping):
        return Path("study"), False
    path = Path(study)
    if path.is_file():
        return path, False
    if str(study) in methods.METHODS:
        return methods.METHODS[str(study)].example, True
    known = [*methods.METHODS, *map(str, sorted(path.parent.glob("*.toml")))]
    raise InputError(f"{study}: is neither a study file nor a method. {nearest(str(study), known)}")


def output_path(
    study: StudySource, output: str | os.PathLike[str] | None, method: str = ""
) -> Path:
    """Beside the study by default. An output that is a folder gets the same name."""
    path = Path(method if isinstance(study, Mapping) else study)
    beside = path.parent / f"{path.stem}.xlsx"
    if output is None:
        return beside
    if Path(output).is_dir() or os.fspath(output).endswith(("/", os.sep)):
        return Path(output, beside.name)
    if Path(output).suffix.lower() != ".xlsx":
        raise InputError(f"{output}: a workbook's name must end in .xlsx, and a folder's in /.")
    return Path(output)


def evaluate(layout: "Layout") -> dict[Block, Sequence[Value]]:
    """The value of every cell, from the workbook's own formulas."""
    from sheetgen.xlsx import lint, writer

    sizes = {s.name: sum(block.area.size for block in s.blocks) for s in layout.sheets}
    limits.check_cells(sum(sizes.values()), "Use fewer rows.", limits.CELLS)
    for name, size in sizes.items():
        limits.check_cells(size, f"They are on the sheet {name}. Use fewer rows.")
    if faults := lint.lint(layout):
        raise MismatchError("\n".join(["Some formulas would not work everywhere:", *faults]))
    live = list(dict.fromkeys(piece.block for piece in layout.pieces))
    computed = engines.load("formualizer").recalculate(writer.bare(layout), [b.area for b in live])
    values: dict[Block, Sequence[Value]] = dict(zip(live, computed, strict=True))
    for block, cells in values.items():
        if ErrorValue in set(map(type, cells)):
            index = next(i for i, cell in enumerate(cells) if isinstance(cell, ErrorValue))
            raise MismatchError(
                f"{block.area.cell(index)} ({block.label}) gives {cells[index]}, so nothing was "
                "written. An input may be too large or too small for a spreadsheet."
            )
    return values | {b: writer.given_values(b) for b in layout.blocks if b not in values}


def _compared(reference: Results, cells: Mapping[str, Sequence[Value]]) -> Results:
    verdicts, advice = (cells[name] for name in record.CHECK_NAMES)
    faults = [
        f"check failed: {words}" for ok, words in zip(verdicts, advice, strict=True) if ok != "OK"
    ]
    faults += [
        f"{name}[{place}] is {found!r} in the workbook, and {expected!r} by numpy"
        for result in reference
        for name, place, expected, found in reference.differences(result, cells[result])[:3]
    ]
    if faults:
        raise MismatchError("\n".join(["The workbook was not written.", *faults]))
    return reference.with_cells(cells)


def _spoken(block: Block, value: Value) -> Value:
    return (
        f"{value * 100:.4g}%" if block.show is Show.PERCENT and isinstance(value, float) else value
    )
