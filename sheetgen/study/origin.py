"""Where a study comes from: a file, a method's example or a dict, with overrides on top."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sheetgen.errors import InputError, nearest
from sheetgen.study import source
from sheetgen.study.model import Study
from sheetgen.study.notes import Caution, Note
from sheetgen.study.validate import validate

StudySource = str | os.PathLike[str] | Mapping[str, Any]
_LABELS = {"method", "title", "client", "author", "notes", "room", "protect", "brand"}


@dataclass(frozen=True)
class Origin:
    """A study's keys as they were written."""

    keys: Mapping[str, Any]
    where: str  # for a message
    folder: Path = Path()
    is_example: bool = False

    def inputs(self, model: type[Study], method: str, overrides: Mapping[str, Any]) -> Study:
        merged = source.overridden(self.keys, overrides) | {"method": method}
        notes: list[Note] = []
        if self.is_example:
            changed = {name.partition(".")[0] for name in overrides}
            merged = _rid_of_example(merged, changed, model)
            kept = [name for name in self.keys if name in merged and name not in changed | _LABELS]
            if changed - _LABELS and kept:
                notes.append(Caution(f"These inputs are still the example's: {', '.join(kept)}."))
        # A path in a study starts from the study's folder, and one in an override from here.
        folders = {
            name: self.folder
            for name in self.keys
            if not {name, f"{name}.file", f"{name}.logo"} & set(overrides)
        }
        return validate(model, merged, self.where, folders, notes)


def find(study: StudySource, examples: Mapping[str, Path]) -> Origin:
    """`examples` holds each method's example, by the method's name."""
    if isinstance(study, Mapping):
        return Origin(study, "the study")
    path = Path(study)
    if path.is_file():
        return Origin(source.read(path), str(path), path.parent)
    if example := examples.get(str(study)):
        return Origin(source.read(example), f"the {study} example", example.parent, True)
    known = [*examples, *map(str, sorted(path.parent.glob("*.toml")))]
    raise InputError(f"{study}: is neither a study file nor a method. {nearest(str(study), known)}")


def _rid_of_example(raw: dict[str, Any], changed: set[str], model: type[Study]) -> dict[str, Any]:
    """Drops the example's words once they are untrue, and its keys that the overrides replace."""
    stale = {"title", "notes"} if changed - _LABELS else set()
    stale.update(old for new in changed for old in model.replaces.get(new, ()))
    return {name: value for name, value in raw.items() if name in changed or name not in stale}
