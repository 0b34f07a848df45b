"""Fault-tree probabilities in numpy: by variable elimination, or failing that by expansion."""

from collections.abc import Collection
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sheetgen.errors import InputError
from sheetgen.methods.fault_tree import elimination, expansion
from sheetgen.methods.fault_tree.budget import TooHardError
from sheetgen.methods.fault_tree.elimination import Array, Solution, Threshold
from sheetgen.methods.fault_tree.inputs import (
    FEW_TRIALS,
    NEARLY_CERTAIN,
    STRAY_TRIALS,
    TOO_HARD,
    Inputs,
)
from sheetgen.methods.fault_tree.rows import Logic
from sheetgen.results import Results, column


def calculate(study: Inputs, left_out: Collection[str] = ()) -> Results:
    logic, leaves = study.logic, _leaves(study)
    gates, numbers = _thresholds(logic)
    states, slopes = _solve(leaves, gates)
    p, (works, top) = leaves[:, 1], states[-1]
    scalars = {"top_probability": top, **_rate(study, top, works)}
    chances = [np.nan if g.name in left_out else states[numbers[g.name], 1] for g in study.gates]
    tables: dict[str, dict[str, Any]] = {
        "events": {"name": logic.leaves, "event_probability": p},
        "gates": {"name": [g.name for g in study.gates], "gate_probability": np.array(chances)},
    }
    if not study.editable:
        slopes[len(p) - len(logic.houses) :] = np.nan
        tables["events"]["importance"] = slopes * (p / top if top else 0)
        tables["events"]["birnbaum_importance"] = slopes
        names = tables["events"]["name"]
        tables["cut_sets"] = {
            "events": [", ".join(names[i] for i in cut) for cut in study.cut_sets],
            "cut_set_probability": np.array([_cut_set(logic, gates, c, p) for c in study.cut_sets]),
        }
    if study.trials:
        share = _occurs(gates, study.draws < p[:, np.newaxis]).mean()
        scalars["simulated_probability"] = share
        scalars["simulated_standard_error"] = np.sqrt(share * (1 - share) / study.trials)
    if not study.cut_sets:
        tables.pop("cut_sets", None)
    results = Results(scalars, **tables)
    results.floors = dict.fromkeys(("importance", "birnbaum_importance"), 1e-12)  # differences
    if study.trials and study.trials * min(top, works) < 10:
        results.warn(FEW_TRIALS)
    elif study.trials and abs(share - top) > 4 * np.sqrt(top * works / study.trials):
        results.warn(STRAY_TRIALS)
    return results


def expected(study: Inputs) -> Results:
    """What the workbook must give: a very large one has no room for some gates' own figures."""
    return calculate(study, study.left_out)


def _leaves(study: Inputs) -> Array:
    """Each leaf's probability of working and of failing. Neither is found by subtraction."""
    rate, mtbf, given, mttr, interval = (
        column(study.events, name)
        for name in ("rate", "mtbf", "probability", "mttr", "test_interval")
    )
    rate = np.where(np.isnan(rate), 1 / mtbf, rate)
    mean, down, x = rate * study.mission_time, rate * mttr, np.maximum(rate * interval, 1e-305)
    events = np.array([np.exp(-mean), -np.expm1(-mean)])
    events = np.where(np.isnan(given), events, [1 - given, given])
    events = np.where(np.isnan(mttr), events, [1 / (1 + down), down / (1 + down)])
    if (tested := ~np.isnan(interval)).any():
        from scipy.special import gammainc

        failing = (gammainc(1, x) - gammainc(2, x) / x) * (rate * interval > 0)
        events = np.where(tested, [gammainc(1, x) / x, failing], events)
    pairs = {event.name: (q, p) for event, (q, p) in zip(study.events, events.T, strict=True)}
    for cause in study.common_causes:
        q, p = pairs[cause.members[0]]
        pairs[cause.name] = q + (1 - cause.beta) * p, cause.beta * p
        for name in cause.members:
            q, p = pairs[name]
            pairs[name] = q + cause.beta * p, (1 - cause.beta) * p
    return np.array([*pairs.values(), *((not h.state, h.state) for h in study.house_events)])


def _thresholds(logic: Logic) -> tuple[list[Threshold], dict[str, int]]:
    """A member of a common cause is a gate: it fails by itself, or with the others."""
    leaves = {name: i for i, name in enumerate(logic.leaves)}
    members = {name: cause.name for cause in logic.causes for name in cause.members}
    named = [*members, *(gate.name for gate in logic.gates)]
    numbers = leaves | {name: i for i, name in enumerate(named, len(leaves))}
    gates = [Threshold(1, 2, (leaves[name], leaves[cause])) for name, cause in members.items()]
    gates += [Threshold(*g.failing, tuple(map(numbers.__getitem__, g.inputs))) for g in logic.gates]
    return gates, numbers


def _solve(leaves: Array, gates: list[Threshold]) -> Solution:
    for algorithm in (elimination, expansion):
        with suppress(TooHardError):
            solution: Solution = algorithm.solve(leaves, gates)
            return solution
    raise InputError(
        f"gates: the tree is too interwoven to be worked out within the budget of work. {TOO_HARD}"
    )


def _rate(study: Inputs, top: float, works: float) -> dict[str, float | None]:
    """-ln(1 - P)/t, and its reciprocal. An unavailability has neither."""
    maintained = any(e.mttr is not None or e.test_interval is not None for e in study.events)
    if (
        study.unavailability
        or maintained
        or works <= (NEARLY_CERTAIN if study.editable else 1e-300)
    ):
        return {"top_rate": None, "top_mtbf": None}
    rate = (-np.log1p(-top) if top < 0.5 else -np.log(works)) / study.mission_time
    return {"top_rate": rate, "top_mtbf": 1 / rate if rate > 1e-300 else None}


def _occurs(gates: list[Threshold], failed: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The top event in each column of the leaves' states."""
    states = list(failed)
    for least, most, inputs in gates:
        count = np.sum([states[item] for item in inputs], axis=0)
        states.append((least <= count) & (count <= most))
    return np.asarray(states[-1])


def _cut_set(logic: Logic, gates: list[Threshold], cut: tuple[int, ...], p: Array) -> float:
    """Its probability, or -1 if the set is not a minimal cut set of the gates."""
    failed = np.zeros((len(p), len(cut) + 1), dtype=bool)
    failed[list(cut)] = ~np.eye(len(cut), len(cut) + 1, dtype=bool)
    for row, house in enumerate(logic.houses, len(p) - len(logic.houses)):
        failed[row] = house.state
    *without_one, whole = _occurs(gates, failed)
    return float(p[list(cut)].prod()) if whole and not any(without_one) else -1
