"""Rewrites a tree to give the same failures with less sharing, and splits it into modules."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from graphlib import TopologicalSorter
from itertools import combinations, count
from typing import NamedTuple

from sheetgen.methods.fault_tree.budget import Budget

_MOST_PAIRS = 1_000_000


class Vote(NamedTuple):
    """A gate that fails when from `least` to `most` of its inputs do."""

    least: int
    most: int
    inputs: tuple[int, ...]

    @property
    def kind(self) -> str:
        """and, or, or else nothing."""
        if self.most < len(self.inputs):
            return ""
        return "or" if self.least == 1 else "and" if self.least == self.most else ""


Tree = dict[int, Vote]  # each gate after its inputs; an item that is no key is a leaf


def joining(kind: str, inputs: Collection[int]) -> Vote:
    return Vote(1 if kind == "or" else len(inputs), len(inputs), tuple(inputs))


def parents(tree: Tree) -> Counter[int]:
    return Counter(item for gate in tree.values() for item in gate.inputs)


def supports(tree: Tree) -> dict[int, int]:
    """The leaves under each item, as bits."""
    under: dict[int, int] = {}
    for number, gate in tree.items():
        bits = 0
        for item in gate.inputs:
            bits |= under.setdefault(item, 1 << item)
        under[number] = bits
    return under


def simplified(tree: Tree, roots: list[int], budget: Budget) -> tuple[Tree, list[int]]:
    """The part of the tree that the roots need, and the items that now stand for them."""
    fresh = count(max(tree) + 1)
    tree, roots = _merged(tree, roots, budget)
    for kind in ("or", "and"):
        tree = _factored(tree, kind, fresh, budget)
    tree, roots = _merged(tree, roots, budget)
    return _private_inputs_grouped(tree, fresh), roots


def _under(tree: Tree, roots: Collection[int]) -> Tree:
    needed = set(roots)
    for number in reversed(tree):
        if number in needed:
            needed.update(tree[number].inputs)
    return {number: gate for number, gate in tree.items() if number in needed}


def _bottom_up(tree: Tree) -> Tree:
    order = TopologicalSorter({number: gate.inputs for number, gate in tree.items()})
    return {number: tree[number] for number in order.static_order() if number in tree}


def _merged(tree: Tree, roots: list[int], budget: Budget) -> tuple[Tree, list[int]]:
    """Joins an OR to the one OR that it feeds, and likewise AND. Equal gates become one."""
    tree = _under(tree, roots)
    uses = parents(tree) + Counter(roots)
    merged: Tree = {}
    same: dict[int, int] = {}
    known: dict[Vote, int] = {}
    for number, gate in tree.items():
        inputs: list[int] = []
        for item in (same.get(item, item) for item in gate.inputs):
            joins = gate.kind and item in merged and merged[item].kind == gate.kind
            inputs += merged[item].inputs if joins and uses[item] == 1 else [item]
        budget.spend(20 + len(inputs) / 4)
        gate = (
            joining(gate.kind, dict.fromkeys(inputs))
            if gate.kind
            else gate._replace(inputs=tuple(inputs))
        )
        if gate.kind and len(gate.inputs) == 1:
            same[number] = gate.inputs[0]
        else:
            same[number] = known.setdefault(gate._replace(inputs=(*sorted(gate.inputs),)), number)
        if same[number] == number:
            merged[number] = gate
        else:
            uses[same[number]] += uses[number]
    roots = [same.get(root, root) for root in roots]
    return _under(merged, roots), roots


def _factored(tree: Tree, kind: str, fresh: Iterator[int], budget: Budget) -> Tree:
    """Gives the commonest pair of inputs a gate of its own, until no pair occurs twice."""
    inputs = {n: dict.fromkeys(gate.inputs) for n, gate in tree.items() if gate.kind == kind}
    feeds: dict[int, set[int]] = defaultdict(set)
    for number, items in inputs.items():
        for item in items:
            feeds[item].add(number)

    def join(items: Collection[int], gates: set[int]) -> int:
        number = next(fresh)
        inputs[number], feeds[number] = dict.fromkeys(items), gates
        for item in items:
            feeds[item] = feeds[item] - gates
            for gate in gates:
                del inputs[gate][item]
                inputs[gate][number] = None
        return number

    twins = defaultdict(list)  # items that feed the very same gates need no search
    for item, gates in feeds.items():
        twins[frozenset(gates)].append(item)
    for fed, alike in twins.items():
        if len(fed) > 1 and len(alike) > 1:
            join(alike, set(fed))
    shared = [sorted(i for i in items if len(feeds[i]) > 1) for items in inputs.values()]
    if (work := sum(len(items) ** 2 // 2 for items in shared)) > _MOST_PAIRS:
        shared, work = [], 0
    budget.spend(2 * work)
    pairs = Counter(pair for items in shared for pair in combinations(items, 2))
    queue = sorted((-times, pair) for pair, times in pairs.items() if times > 1)
    while queue:
        times, (first, second) = heapq.heappop(queue)
        gates = feeds[first] & feeds[second]
        if len(gates) == -times:
            number = join((first, second), gates)
            for item, n in Counter(i for gate in gates for i in inputs[gate]).items():
                if n > 1 and item != number:
                    heapq.heappush(queue, (-n, (item, number)))
        elif len(gates) > 1:
            heapq.heappush(queue, (-len(gates), (first, second)))
    return _bottom_up(tree | {number: joining(kind, items) for number, items in inputs.items()})


def _independent(tree: Tree) -> set[int]:
    """The gates whose events reach the rest of the tree through them alone."""
    above: dict[int, int] = defaultdict(int)
    for number, gate in tree.items():
        for item in gate.inputs:
            above[item] |= 1 << number
    inside: dict[int, int] = defaultdict(int)  # a gate, and the gates under it
    touching: dict[int, int] = defaultdict(int)  # the gates that anything under it feeds
    for number, gate in tree.items():
        inside[number] = 1 << number
        for item in gate.inputs:
            inside[number] |= inside[item]
            touching[number] |= touching[item] | above[item]
    return {number for number in tree if touching[number] == inside[number]}


def _private_inputs_grouped(tree: Tree, fresh: Iterator[int]) -> Tree:
    """The inputs that a gate shares with nothing become one module."""
    uses, independent, grouped = parents(tree), _independent(tree), Tree()
    for number, gate in tree.items():
        private = {
            item: None
            for item in gate.inputs
            if uses[item] == 1 and (item in independent or item not in tree)
        }
        if gate.kind and 1 < len(private) < len(gate.inputs):
            grouped[group := next(fresh)] = joining(gate.kind, private)
            gate = joining(gate.kind, [group, *(i for i in gate.inputs if i not in private)])
        grouped[number] = gate
    return grouped


def modules(tree: Tree) -> list[Tree]:
    """Parts that share no event, each after those that it takes as leaves."""
    independent = _independent(tree)
    owner: dict[int, int] = {}
    for number in reversed(tree):
        if number in independent:
            owner[number] = number
        owner |= dict.fromkeys(tree[number].inputs, owner.setdefault(number, -1))
    parts: dict[int, Tree] = {number: {} for number in [*tree, -1]}
    for number, gate in tree.items():
        parts[owner[number]][number] = gate
    return [part for part in parts.values() if part]
