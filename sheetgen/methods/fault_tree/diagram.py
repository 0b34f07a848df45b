"""The tree as a binary decision diagram, built by OxiDD, and the cut sets that it shows."""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from sheetgen import limits
from sheetgen.errors import InputError
from sheetgen.methods.fault_tree.inputs import Gate, Inputs

WORKS, FAILS = 0, 1  # the two terminal nodes
CUT_SETS = 20
_WORKING_NODES = 1 << 19  # room for the steps on the way to the diagram
_SEARCH_STEPS = 100_000
_LONGEST_FORMULA = 12  # inputs; a wider gate is clearer as rows of the diagram
_SMALL_ENOUGH = 300


class Node(NamedTuple):
    event: int
    high: int  # the node to go to if the event occurs
    low: int


@dataclass
class Diagram:
    nodes: list[Node]  # each after the two that it leads to
    roots: dict[str, int]  # of the top, and of each gate that the paper's formulas would get wrong
    by_formula: set[str]

    def cut_sets(self, study: Inputs) -> list[tuple[int, ...]]:
        chances = [
            event.probability
            if event.probability is not None
            else -math.expm1(-event.measure("mtbf" if event.mtbf else "rate") * study.mission_time)
            for event in study.events
        ]
        return leading_cut_sets(self.nodes, self.roots[study.gates[-1].name], chances)


def build(study: Inputs) -> Diagram:
    below = {event.name: frozenset([event.name]) for event in study.events}
    by_formula = set()
    for gate in study.gates:
        below[gate.name] = frozenset().union(*(below[name] for name in gate.inputs))
        independent = len(below[gate.name]) == sum(len(below[name]) for name in gate.inputs)
        if independent and gate.type != "atleast" and len(gate.inputs) <= _LONGEST_FORMULA:
            by_formula.add(gate.name)
    wanted = [g.name for g in study.gates if g.name not in by_formula or g is study.gates[-1]]

    # The size depends on the order of the events, and no one rule is best for every tree.
    best: Diagram | None = None
    for order in _orders(study, below):
        with suppress(DDMemoryError):
            functions = _functions(study.gates, order)
            most = len(best.nodes) if best else limits.DIAGRAM_NODES
            if found := _rows({name: functions[name] for name in wanted}, order, study, most):
                best = Diagram(*found, by_formula)
        if best and len(best.nodes) <= _SMALL_ENOUGH:
            break
    if best is None:
        raise InputError(
            f"gates: the decision diagram of '{study.gates[-1].name}' passes"
            f" {limits.DIAGRAM_NODES:,} nodes, which is the limit. Split the tree, or let fewer"
            " events feed several gates."
        )
    return best


def _orders(study: Inputs, below: dict[str, frozenset[str]]) -> Iterator[list[str]]:
    """Depth-first walks that keep related events together, and then orders by weight."""
    gates = {gate.name: gate for gate in study.gates}
    feeds = Counter(name for gate in study.gates for name in gate.inputs)

    def walk(rank: Callable[[str], float]) -> list[str]:
        seen: dict[str, None] = {}
        pending = [study.gates[-1].name]
        while pending:
            if (name := pending.pop()) not in seen:
                seen[name] = None
                pending += sorted(gates[name].inputs, key=rank)[::-1] if name in gates else []
        return [name for name in seen if name not in gates]

    yield walk(lambda name: len(below[name]))
    yield walk(lambda name: -len(below[name]))
    yield walk(lambda name: -feeds[name])
    yield (plain := walk(lambda name: 0))
    reach = Counter(event for gate in gates for event in below[gate])
    yield sorted(plain, key=lambda name: -reach[name])
    yield (declared := [event.name for event in study.events if feeds[event.name]])
    yield _pulled_together(study.gates, declared, below)


def _pulled_together(
    gates: list[Gate], start: list[str], below: dict[str, frozenset[str]]
) -> list[str]:
    """The FORCE heuristic: each item moves to the centre of the gates that it touches."""
    place = {name: float(i) for i, name in enumerate(start)}
    for gate in gates:
        place[gate.name] = sum(place[name] for name in gate.inputs) / len(gate.inputs)
    for _ in range(30):
        pulls: dict[str, list[float]] = {name: [] for name in place}
        for gate in gates:
            members = [gate.name, *gate.inputs]
            centre = sum(place[name] for name in members) / len(members)
            for name in members:
                pulls[name].append(centre)
        ranked = sorted(place, key=lambda name: sum(pulls[name]) / len(pulls[name]))
        place = {name: float(i) for i, name in enumerate(ranked)}
    return sorted(start, key=place.__getitem__)


def _functions(gates: list[Gate], order: list[str]) -> dict[str, BDDFunction]:
    manager = BDDManager(_WORKING_NODES, 1 << 16, 1)
    functions = {
        name: manager.var(i) for name, i in zip(order, manager.add_vars(len(order)), strict=True)
    }
    for gate in gates:
        # at_least[j]: j or more of the inputs so far have failed. Only counts that can still matter
        # are kept up.
        at_least = [manager.true()] + [manager.false()] * gate.needed
        inputs = sorted(
            (functions[name] for name in gate.inputs), key=lambda f: -(f.node_level() or 0)
        )
        for done, function in enumerate(inputs, 1):
            for j in range(
                min(done, gate.needed), max(0, gate.needed - len(inputs) + done - 1), -1
            ):
                at_least[j] = at_least[j] | (function & at_least[j - 1])
        functions[gate.name] = at_least[-1]
    return functions


def _rows(
    wanted: dict[str, BDDFunction], order: list[str], study: Inputs, most: int
) -> tuple[list[Node], dict[str, int]] | None:
    """The nodes under these functions, bottom up; None if there are more than `most`."""
    if any(function.node_count() > most for function in wanted.values()):
        return None
    manager = next(iter(wanted.values())).manager
    index = {event.name: i for i, event in enumerate(study.events)}
    rows = {manager.false(): WORKS, manager.true(): FAILS}
    nodes = [Node(-1, WORKS, WORKS), Node(-1, FAILS, FAILS)]
    pending = list(reversed(wanted.values()))
    while pending and len(nodes) <= most:
        function = pending[-1]
        if function in rows:
            pending.pop()
            continue
        children, level = function.cofactors(), function.node_level()
        assert children and level is not None
        if missing := [child for child in children if child not in rows]:
            pending += missing
        else:
            rows[function] = len(nodes)
            nodes.append(Node(index[order[level]], rows[children[0]], rows[children[1]]))
    return (
        None
        if len(nodes) > most
        else (nodes, {name: rows[function] for name, function in wanted.items()})
    )


def leading_cut_sets(nodes: list[Node], root: int, chances: list[float]) -> list[tuple[int, ...]]:
    """The likeliest minimal cut sets, by a best-first search of the paths to failure.

    Paths come out likeliest first, so one that is not minimal holds a set that was found before.
    """
    costs = [1 + round(-1e9 * math.log(max(chance, 1e-300))) for chance in chances]
    ahead: list[float] = [math.inf, 0]  # the cheapest way from each node to failure
    for node in nodes[2:]:
        ahead.append(min(costs[node.event] + ahead[node.high], ahead[node.low]))
    found: list[int] = []  # sets of events, as bits
    queue = [(ahead[root], root, 0, 0)]
    for _ in range(_SEARCH_STEPS):
        if not queue or len(found) == CUT_SETS:
            break
        _, row, spent, events = heapq.heappop(queue)
        if any(events & cut == cut for cut in found):
            continue
        if row == FAILS:
            found.append(events)
            continue
        event, high, low = nodes[row]
        heapq.heappush(
            queue,
            (spent + costs[event] + ahead[high], high, spent + costs[event], events | 1 << event),
        )
        if low != WORKS:
            heapq.heappush(queue, (spent + ahead[low], low, spent, events))
    return [tuple(i for i in range(len(chances)) if cut >> i & 1) for cut in found]
