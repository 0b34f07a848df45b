"""Orders of the events to try. A diagram's size hangs on it, and no rule suits every tree."""

from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from sheetgen.methods.fault_tree.budget import Budget
from sheetgen.methods.fault_tree.diagram.simplify import Tree, parents, supports

_ROUNDS = 60
_SHUFFLES = 3


def candidates(tree: Tree, budget: Budget) -> Iterator[list[int]]:
    size, uses = {item: bits.bit_count() for item, bits in supports(tree).items()}, parents(tree)
    yield _leaves(tree, size.__getitem__)
    yield (largest_first := _leaves(tree, lambda item: -size[item]))
    yield _leaves(tree, lambda item: -uses[item])
    yield sorted(largest_first)  # as the study lists them
    yield _by_weight(tree, largest_first)

    place = {leaf: float(i) for i, leaf in enumerate(largest_first)}
    for number, gate in tree.items():
        place[number] = sum(place[item] for item in gate.inputs) / len(gate.inputs)
    items, index = list(place), {item: i for i, item in enumerate(place)}
    wires = {item: [index[item]] for item in items}
    for number, gate in tree.items():
        for item in gate.inputs:
            wires[item].append(index[number])
    gates = [[index[item] for item in (number, *gate.inputs)] for number, gate in tree.items()]
    shuffles = np.random.default_rng(0).random((_SHUFFLES, len(items))).tolist()
    for start in (list(place.values()), *shuffles):
        for groups in (gates, list(wires.values())):
            budget.spend(_ROUNDS * (20 + len(items) / 8))
            order = [items[i] for i in _pulled_together(groups, start) if items[i] not in tree]
            yield order
            yield order[::-1]


def depth_first(tree: Tree, rank: Callable[[int], float]) -> list[int]:
    """Every item after its inputs, so that what belongs together stays together."""
    done: dict[int, None] = {}
    opened, pending = set(), list(tree)
    while pending:
        if (item := pending[-1]) in tree and item not in opened:
            opened.add(item)
            pending += sorted(tree[item].inputs, key=rank)[::-1]
        else:
            done[pending.pop()] = None
    return list(done)


def _leaves(tree: Tree, rank: Callable[[int], float]) -> list[int]:
    return [item for item in depth_first(tree, rank) if item not in tree]


def _by_weight(tree: Tree, leaves: list[int]) -> list[int]:
    """The heaviest first, when each gate divides its weight among its inputs."""
    weight: dict[int, float] = defaultdict(float)
    for number in reversed(tree):
        for item in tree[number].inputs:
            weight[item] += (weight[number] or 1) / len(tree[number].inputs)
    return sorted(leaves, key=lambda leaf: -weight[leaf])


def _pulled_together(groups: list[list[int]], start: list[float]) -> list[int]:
    """The FORCE heuristic: each item moves to the centre of the groups that it is in."""
    item = np.concatenate(groups)
    group = np.repeat(np.arange(len(groups)), [len(members) for members in groups])
    place, members, memberships = np.array(start), np.bincount(group), np.bincount(item)
    for _ in range(_ROUNDS):
        centre = np.bincount(group, place[item]) / members
        order = np.argsort(np.bincount(item, centre[group]) / memberships, kind="stable")
        place[order] = np.arange(len(order))
    return list(order)
