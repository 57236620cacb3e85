"""The best schedule where there are many locally best ones.

Shortest paths on a grid weigh every schedule at once, with any number of orders. They also give the least cost of a
schedule through each point. Wherever that is close enough to the best for the grid's coarseness to explain the gap,
the grid is made finer; the rest is dropped. Newton's method then takes the winner off the grid.
"""

import math
from collections.abc import Sequence

import numpy as np

from lotwise.core.progress import Progress, portion
from lotwise.solvers.schedules.cycles import Cycles, Ends, Schedule, refuse_too_many
from lotwise.solvers.schedules.network import Network, earliest_starts, even_grid
from lotwise.solvers.schedules.newton import polish

_STEPS_IN_A_CYCLE = 24
_FEWEST_STEPS = 96
_CYCLES_BACK = 1.7  # how far back a point's links reach
_FINER = 4
_ROUNDS = 4
_MOST_LINKS = 3_000_000
_POINTS_ALWAYS_KEPT = 2000
_MOST_ORDERS_REFINED = 5000


def search_globally(cycles: Cycles, all_ends: Sequence[Ends], progress: Progress) -> list[Schedule]:
    """The best schedule for each of `all_ends`."""
    count = cycles.ideal_count
    refuse_too_many(count, estimate=True)
    steps = max(math.ceil(min(_STEPS_IN_A_CYCLE * count, math.sqrt(_MOST_LINKS * count / _CYCLES_BACK))), _FEWEST_STEPS)
    rounds = _ROUNDS if count <= _MOST_ORDERS_REFINED else 1
    times = even_grid(cycles, steps, cycles.corners)
    grid = (times, earliest_starts(cycles, times, progress), times)
    joined = np.ones(len(times) - 1, dtype=bool)
    most_kept = max(len(times) // 3, _POINTS_ALWAYS_KEPT)
    for done in range(rounds):
        network = Network(cycles, *grid, portion(progress, 0.8 * done / rounds, 0.8 * (done + 1) / rounds))
        paths = _Paths(network, all_ends)
        if done < rounds - 1:
            doubt = _doubt(cycles, steps * _FINER**done)
            grid, joined = _finer_grid(network.times, joined, *paths.near_best(doubt, most_kept))
    guesses = [(ends, network.best_times(ends, paths.after[ends.last])) for ends in all_ends]
    return polish(cycles, guesses, portion(progress, 0.8, 1))


def _doubt(cycles: Cycles, steps: int) -> float:
    """How much dearer than a rival the best schedule may look on a grid of this many steps.

    A cycle's cost is about that of an order, and is off by the square of the step; by the step itself for an order
    that belongs just beside a corner. Rival schedules differ in a limited run of orders.
    """
    step = cycles.ideal_count / steps
    return cycles.order_cost * step * (step * min(cycles.ideal_count + 4, 20) + 0.25 * min(cycles.ideal_count, 1))


class _Paths:
    """The least cost up to and after each point of a network."""

    def __init__(self, network: Network, all_ends: Sequence[Ends]) -> None:
        self._network, self._all_ends = network, all_ends
        self.after = {kind: network.least_after(kind) for kind in {ends.last for ends in all_ends}}

    def near_best(self, doubt: float, most: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Which points lie on a path within `doubt` of a best one, and the span of the points that lead to each."""
        times = self._network.times
        up_to = {kind: self._network.least_up_to(kind) for kind in {ends.first for ends in self._all_ends}}
        pairs = [(up_to[ends.first], self.after[ends.last]) for ends in self._all_ends]
        least = [np.min(before + after) for before, after in pairs]
        pairs = [(before - best, after) for (before, after), best in zip(pairs, least, strict=True)]
        excess = np.min([before + after for before, after in pairs], axis=0)
        if len(times) > most:
            doubt = min(doubt, np.partition(excess, most)[most])
        doubt += 1e-12 * np.max(np.abs(least))
        earliest, latest = np.full(len(times), np.inf), np.full(len(times), -np.inf)
        padded = np.concatenate([times[:1], times, times[-1:]])
        for tails, heads, costs in self._network.links():
            near = np.min([before[tails] + after[heads] for before, after in pairs], axis=0) + costs <= doubt
            np.minimum.at(earliest, heads[near], padded[tails[near]])
            np.maximum.at(latest, heads[near], padded[tails[near] + 2])
        return excess <= doubt, earliest, latest


def _finer_grid(
    times: np.ndarray, joined: np.ndarray, kept: np.ndarray, earliest: np.ndarray, latest: np.ndarray
) -> tuple[tuple[np.ndarray, np.ndarray, np.ndarray], np.ndarray]:
    """Split the steps beside each kept point. `joined` tells a step from a gap that was dropped before."""
    left = np.flatnonzero(joined & (kept[:-1] | kept[1:]))
    split = np.linspace(times[left], times[left + 1], _FINER + 1, axis=1)
    finer, at = np.unique(split.ravel(), return_inverse=True)
    starts, stops = np.full(len(finer), np.inf), np.full(len(finer), -np.inf)
    np.minimum.at(starts, at, np.repeat(np.minimum(earliest[left], earliest[left + 1]), _FINER + 1))
    np.maximum.at(stops, at, np.repeat(np.maximum(latest[left], latest[left + 1]), _FINER + 1))
    still_joined = np.zeros(len(finer), dtype=bool)
    still_joined[at.reshape(split.shape)[:, :-1]] = True
    return (finer, starts, stops), still_joined[:-1]
