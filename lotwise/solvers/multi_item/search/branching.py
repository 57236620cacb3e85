"""The global optimum of a level that `under` goals on item cost have made non-convex, by branch and bound."""

import heapq
from itertools import count

import numpy as np

from lotwise.solvers.multi_item.search.level import Best, Effort, Level
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.relaxing import Relaxed, relax

_GUESS_EVERY = 16


def branch(level: Level, root: Relaxed, best: Best, effort: Effort) -> float:
    """Offer fractional plans to `best`, and return a score that no plan in the root's region can beat.

    The envelope is exact except for the few items that end up on its straight part. Splitting one of them there
    lifts the envelope in both halves.
    """
    queue: list[tuple[float, int, Relaxed]] = []
    arrivals = count()

    def consider(node: Relaxed | None) -> None:
        if node is None:
            return
        if not node.region.in_hole(node.plan).any():
            best.offer(node.plan)
        # Among equal bounds the newest comes first, which dives to a plan.
        heapq.heappush(queue, (node.bound(), -next(arrivals), node))

    consider(root)
    for step in count():
        if not queue or queue[0][0] >= best.cutoff or (step and effort.left <= 0):
            break
        bound, _arrival, node = heapq.heappop(queue)
        halves = _halves(level, node, bound)
        if halves and node.region.holes is not None and step % _GUESS_EVERY == 0:
            guess = relax(level, node.region.on_side_of(node.plan), effort.pulse)
            if guess is not None:
                best.offer(guess.plan)
        for half in halves:
            effort.spend()
            consider(relax(level, half, effort.pulse))
    return min(queue[0][0], best.score) if queue else best.score


def _halves(level: Level, node: Relaxed, bound: float) -> tuple[Region, ...]:
    """The region split at the item that the envelope flatters most; nothing if it flatters none."""
    region, at = node.region, node.envelope.at
    quantities = node.plan[at]
    shortfalls = node.envelope.shortfalls(quantities)
    in_hole = region.in_hole(quantities, at)
    if not in_hole.any() and shortfalls.sum() <= level.tolerance(bound) / 2:
        return ()
    item = at[np.argmax(np.where(in_hole, np.abs(shortfalls), -1.0) if in_hole.any() else shortfalls)]
    lower, upper = region.lower.copy(), region.upper.copy()
    lower[item] = upper[item] = node.plan[item]
    return region.within(region.lower, upper), region.within(lower, region.upper)
