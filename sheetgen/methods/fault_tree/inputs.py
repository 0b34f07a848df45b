"""Inputs of the fault tree."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, PrivateAttr

from sheetgen import limits
from sheetgen.errors import InputError, nearest
from sheetgen.methods.fault_tree import open_psa
from sheetgen.methods.poisson.inputs import Failing
from sheetgen.study.model import Cells, Reading, Row, Share, Study, Text, Whole, key, lower
from sheetgen.study.notes import Caution, Note, Remark
from sheetgen.study.quantities import Time
from sheetgen.tables import files

if TYPE_CHECKING:
    from sheetgen.methods.fault_tree.diagram import Diagram


class Event(Failing):
    one_of = (("rate",), ("mtbf",), ("probability",))

    probability: Share | None = key(
        "Probability",
        "Of failing in the mission, in place of a rate.",
        None,
        "prob, p, pfd, unavailability, failure probability",
        ge=0,
        le=1,
    )

    def measure(self, way: str) -> float:
        # A probability is no statement of a rate, so it never agrees with one.
        return -1 if way == "probability" else super().measure(way)


def _names(given: object) -> object:
    """A cell of a file lists a gate's inputs with commas or semicolons."""
    return (
        [name for name in re.split(r"\s*[,;|\n]\s*", given) if name]
        if isinstance(given, str)
        else given
    )


class Gate(Row):
    name: Text = key("Gate", "Its name.", also="gate, gate name, id")
    type: Annotated[Literal["and", "or", "atleast"], BeforeValidator(lower)] = key(
        "Type", "and, or or atleast.", also="gate type, logic, kind"
    )
    k: Whole | None = key("k", "How many inputs must fail, for atleast.", None, "min, votes", ge=1)
    inputs: Annotated[list[Text], BeforeValidator(_names)] = key(
        "Inputs", "the events and gates that feed it.", also="children, input", min_length=1
    )

    @property
    def needed(self) -> int:
        """How many inputs must fail."""
        return {"and": len(self.inputs), "or": 1}.get(self.type, self.k or 1)


def _read_model(raw: Mapping[str, Any], folder: Path) -> tuple[dict[str, Any], Reading]:
    if not isinstance(raw["model"], str):
        return {}, Reading()  # validation reports it
    if raw.keys() & {"events", "gates"}:
        raise InputError("model: stands in place of events and gates. Give one or the other.")
    path = files.locate(raw["model"], folder)
    events, gates = open_psa.read(path)
    remark = Remark(f"{len(events)} events and {len(gates)} gates were read from {path.name}.")
    return {"events": events, "gates": gates}, Reading([remark], [path])


class Inputs(Study):
    importers: ClassVar = {"model": _read_model}
    replaces: ClassVar = {"model": ("events", "gates", "trials")}

    events: list[Event] = key(
        "Events", "the basic events, or else `model`.", min_length=1, max_length=limits.TREE_ITEMS
    )
    gates: list[Gate] = key(
        "Gates", "the gates, or else `model`.", min_length=1, max_length=limits.TREE_ITEMS
    )
    model: str | None = None
    mission_time: Time = key("Mission time", "The time at risk.", 1, gt=0, validate_default=True)
    trials: Whole = key("Trials", "Rows of the Monte Carlo sheet.", 0, ge=0, le=limits.TRIALS)
    seed: Whole = key("Seed", "Fixes the draws.", 1, ge=0, le=10**12)
    _draws: NDArray[np.float64] = PrivateAttr()
    _cut_sets: list[tuple[int, ...]] = PrivateAttr(default_factory=list)

    @property
    def draws(self) -> NDArray[np.float64]:
        """Uniform numbers: a row for each event, and a column for each trial."""
        return self._draws

    @property
    def cut_sets(self) -> list[tuple[int, ...]]:
        """The sets of events, by index, that are listed as the leading minimal cut sets."""
        return self._cut_sets

    @cached_property
    def diagram(self) -> "Diagram":
        """Made at its first use, which an audit never comes to."""
        from sheetgen.methods.fault_tree import diagram

        return diagram.build(self)

    @classmethod
    def restore(
        cls, raw: dict[str, Any], cells: Cells, check: Callable[[dict[str, Any]], Self]
    ) -> Self:
        # A workbook's gates know their inputs by number, so that an event may be renamed.
        for table, letter in (("events", "E"), ("gates", "G")):
            for number, row in enumerate(raw.get(table, []), 1):
                row["name"] = f"{letter}{number}"
        study = check(raw)
        study._check_names()
        study._draws = np.array(cells.get("uniform_draws", []), dtype=float).reshape(
            len(study.events), study.trials
        )
        study._cut_sets = [
            tuple(int(n) - 1 for n in re.findall(r"\d+", text)) for text in cells["cut_set_events"]
        ]
        return study

    def settle(self) -> list[Note]:
        self._check_names()
        self.gates = _bottom_up({gate.name: gate for gate in self.gates})
        used = {name for gate in self.gates for name in gate.inputs}
        notes: list[Note] = []
        if idle := [event.name for event in self.events if event.name not in used]:
            listed = ", ".join(idle[:20]) + ", ..." * (len(idle) > 20)
            notes.append(Caution(f"These events feed no gate, and so count for nothing: {listed}."))
        width = 2 * len(self.events) + len(self.gates) + 2
        limits.check_cells(
            self.trials * width,
            f"The most that fit is trials = {limits.SHEET_CELLS // width - 10:,}.",
        )
        # Nine decimals survive any spreadsheet program unchanged.
        self._draws = (
            np.random.default_rng(self.seed).integers(10**9, size=(len(self.events), self.trials))
            / 1e9
        )
        self._cut_sets = self.diagram.cut_sets(self)
        return notes

    def _check_names(self) -> None:
        names = Counter([event.name for event in self.events] + [gate.name for gate in self.gates])
        problems = [
            f"{self.place('events', i)}: has no name. Give it one."
            for i, event in enumerate(self.events)
            if not event.name
        ]
        problems += [
            f"the name '{name}' is given to {n} events or gates. Rename all but one."
            for name, n in names.items()
            if n > 1 and name
        ]
        for i, gate in enumerate(self.gates):
            place = f"{self.place('gates', i)}: gate '{gate.name}'"
            for name, n in Counter(gate.inputs).items():
                if name not in names:
                    problems.append(
                        f"{place} has the input '{name}', which is no event or gate."
                        f" {nearest(name, names)}"
                    )
                elif n > 1:
                    problems.append(f"{place} lists '{name}' {n} times. List it once.")
            if gate.type == "atleast" and not (gate.k and gate.k <= len(gate.inputs)):
                problems.append(
                    f"{place} needs a k from 1 to its {len(gate.inputs)} inputs, and has"
                    f" {gate.k or 'none'}."
                )
            elif gate.type != "atleast" and gate.k is not None:
                problems.append(
                    f"{place} is an {gate.type} gate, which takes no k. Remove it, or make the type"
                    " atleast."
                )
        if problems:
            raise InputError(*problems)


def _bottom_up(gates: Mapping[str, Gate]) -> list[Gate]:
    """Each gate after its inputs, and so the top last."""
    feeds = {
        name: [child for child in gate.inputs if child in gates] for name, gate in gates.items()
    }
    try:
        order = list(TopologicalSorter(feeds).static_order())
    except CycleError as error:
        raise InputError(
            f"gates: these feed each other in a cycle: {' -> '.join(error.args[1])}. Remove one of"
            " the links."
        ) from None
    fed = {child for children in feeds.values() for child in children}
    if len(tops := [name for name in gates if name not in fed]) > 1:
        raise InputError(
            f"gates: {', '.join(map(repr, tops))} each feed no other gate, and a tree has one top."
            " Join them, or keep one."
        )
    return [gates[name] for name in order]
