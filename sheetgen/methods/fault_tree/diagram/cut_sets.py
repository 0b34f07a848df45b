"""The likeliest minimal cut sets, by a best-first search of the diagram's paths to failure."""

import heapq
import math

from sheetgen.methods.fault_tree.diagram import FAILS, WORKS, Diagram
from sheetgen.methods.fault_tree.rows import Logic

LISTED = 20
_SEARCH_STEPS = 200_000


def _costs(logic: Logic, mission_time: float) -> list[float]:
    """Of each leaf: its log probability, negated. A house event is free or is impossible."""
    whole = {event.name: event.chance(mission_time) for event in logic.events}
    chances = dict(whole)
    for cause in logic.causes:
        chances |= {name: whole[name] * (1 - cause.beta) for name in cause.members}
        chances[cause.name] = whole[cause.members[0]] * cause.beta
    costs = [1 + round(-1e9 * math.log(max(chance, 1e-300))) for chance in chances.values()]
    return [*costs, *(0 if house.state else math.inf for house in logic.houses)]


def leading(diagram: Diagram, logic: Logic, mission_time: float) -> list[tuple[int, ...]]:
    """Paths come out likeliest first, so one that is not minimal holds a set that came before.

    That is true only of a coherent tree.
    """
    cost = _costs(logic, mission_time)
    ahead: list[float] = [math.inf, 0]  # the cheapest way from each node to failure
    prices: list[float] = [0, 0]  # of taking each node's high branch
    for node in diagram.nodes[2 : diagram.top + 1]:
        prices.append(ahead[node.module] if node.module else cost[node.leaf])
        # What costs nothing has failed already, by the switches alone.
        ahead.append(
            min(prices[-1] + ahead[node.high], ahead[node.low] if prices[-1] else math.inf)
        )

    found: list[int] = []  # sets of events, as bits
    # The least that the path can cost; steps taken, negated; nodes still to fail; events so far.
    queue: list[tuple[float, int, tuple[int, ...], int]] = []
    if 0 < ahead[diagram.top] < math.inf:
        queue.append((ahead[diagram.top], 0, (diagram.top,), 0))
    for _ in range(_SEARCH_STEPS):
        if not queue or len(found) == LISTED:
            break
        least, depth, pending, events = heapq.heappop(queue)
        if any(events & cut == cut for cut in found):
            continue
        if not pending:
            found.append(events)
            continue
        row, rest = pending[-1], pending[:-1]
        node, price = diagram.nodes[row], prices[row]
        event = 1 << node.leaf if price and not node.module else 0
        branches: list[tuple[float, tuple[int, ...], int]]
        branches = [(price, (node.high, node.module or FAILS), event)]
        branches += [(0, (node.low,), 0)] if price else []
        for paid, rows, added in branches:
            if (
                rows[0] != WORKS
                and (total := least - ahead[row] + paid + ahead[rows[0]]) < math.inf
            ):
                after = (*rest, *(row for row in rows if row != FAILS))
                heapq.heappush(queue, (total, depth - 1, after, events | added))
    return [tuple(i for i in range(len(cost)) if cut >> i & 1) for cut in found]
