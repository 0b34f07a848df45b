"""The orders of the data: all of them, or a seeded sample."""

import math
from collections.abc import Sequence
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

# A row for each order, of places (from 1) among the entries of one time line.
Orders = NDArray[np.int64]
_STRIDE = 1_048_583  # random numbers set aside for each order: more than a table has rows


def every(places: int) -> Orders:
    """In dictionary order, so the first n! of them are all the orders of the last n places."""
    return np.array(list(permutations(range(1, places + 1))), dtype=np.int64)


def nested(seed: int, line: int, orders: int, places: int) -> Orders:
    """The original order, and then the places sorted by a random number for each.

    A place's number does not depend on how many places or orders there are. So orders that were
    drawn for a table with spare rows are, less those rows, the ones drawn for the table without.
    """
    stream = np.random.PCG64DXSM([seed, line])
    numbers = np.zeros((orders, places), dtype=np.uint64)
    for row in numbers[1:]:
        row[:] = stream.random_raw(places)
        stream.advance(_STRIDE - places)
    return np.argsort(numbers, axis=1, kind="stable") + 1


def shuffled(seed: int, shapes: Sequence[tuple[int, int]], padded: bool) -> list[Orders]:
    """Seeded orders that depend on their number and size. Padding adds places for spare rows."""
    generator, found = np.random.default_rng(seed), []
    for orders, places in shapes:
        grid = np.tile(np.arange(1, places + padding(places) * padded + 1), (orders, 1))
        grid[1:] = generator.permuted(grid[1:], axis=1)
        found.append(grid)
    return found


def padding(entries: int) -> int:
    return max(3, math.ceil(entries / 10))


def up_to(orders: Orders, places: int) -> Orders:
    """The same orders, of the first places alone."""
    return orders[orders <= places].reshape(len(orders), -1)


def runs_down(orders: int, places: int) -> bool:
    """Whether each order is a column of its sheet. The longer side always runs down."""
    return places >= orders
