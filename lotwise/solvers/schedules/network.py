"""Order times limited to a grid, where the best schedule is a shortest path."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lotwise.core.progress import Progress
from lotwise.solvers.schedules.cycles import OPENING, Cycles, Ends

_COSTED_TOGETHER = 10_000
_BLOCK = 2_000
_RADII = np.array([0.73, 0.85, 1, 1.4, 2, 3, 5, 9])  # in ideal cycles; at steady demand 0.71 is enough


class Links(NamedTuple):
    """Cycles from grid point `tails[i]` to `heads[i]`, each costed with the order that ends it."""

    tails: np.ndarray
    heads: np.ndarray
    costs: np.ndarray


class Network:
    """A cycle that ends at `times[i]` may start anywhere from `earliest[i]` to `latest[i]`."""

    def __init__(
        self, cycles: Cycles, times: np.ndarray, earliest: np.ndarray, latest: np.ndarray, progress: Progress
    ) -> None:
        self.times, self._cycles, self._progress = times, cycles, progress
        index = np.arange(len(times))
        first = np.searchsorted(times, earliest)
        counts = np.maximum(np.minimum(np.searchsorted(times, latest, side="right"), index) - first, 0)
        offsets = np.append(0, np.cumsum(counts))
        self._parts: list[Links] = []
        for start, stop in _runs(offsets, _COSTED_TOGETHER):
            progress(start / len(times))
            heads = np.repeat(index[start:stop], counts[start:stop])
            tails = np.arange(offsets[start], offsets[stop]) + (first[heads] - offsets[heads])
            self._parts.append(Links(tails, heads, cycles.cost(times[tails], times[heads]) + cycles.order_cost))

    def links(self, direction: int = 1) -> Iterator[Links]:
        """Every link, in runs by rising or by falling head."""
        for part in self._parts[::direction]:
            self._progress(1)
            yield part

    def opening(self, kind: int) -> np.ndarray:
        """The cost up to and including an order at each point, with none between it and the start."""
        start, order = np.full(len(self.times), self._cycles.corners[0]), self._cycles.order_cost
        return self._costs(start, self.times, kind) + order + order * ((kind != OPENING) & (self.times > start))

    def closing(self, kind: int) -> np.ndarray:
        """The cost after a last order at each point."""
        return self._costs(self.times, np.full(len(self.times), self._cycles.corners[-1]), kind)

    def least_up_to(self, kind: int) -> np.ndarray:
        least = self.opening(kind)
        for tails, heads, costs in self._blocks(1):
            _relax(least, tails, heads, costs, slice(heads[0], heads[-1] + 1))
        return least

    def least_after(self, kind: int) -> np.ndarray:
        least = self.closing(kind)
        for tails, heads, costs in self._blocks(-1):
            _relax(least, heads, tails, costs, slice(heads[0], heads[-1] + 1))
        return least

    def with_one_more(self, least: np.ndarray) -> np.ndarray:
        """From the least cost up to each point with some number of orders, that with one more."""
        more = np.full(len(least), np.inf)
        for tails, heads, costs in self.links():
            np.minimum.at(more, heads, least[tails] + costs)
        return more

    def best_times(self, ends: Ends, after: np.ndarray) -> np.ndarray:
        """The shortest path, given `least_after(ends.last)`."""
        following = np.full(len(self.times), -1)
        for tails, heads, costs in self.links():
            taken = after[heads] + costs == after[tails]
            following[tails[taken]] = heads[taken]
        path = [int(np.argmin(self.opening(ends.first) + after))]
        while following[path[-1]] >= 0:
            path.append(following[path[-1]])
        times = self.times[path]
        return times if ends.opens_late else np.union1d(self._cycles.corners[:1], times)

    def _costs(self, starts: np.ndarray, ends: np.ndarray, kind: int) -> np.ndarray:
        costs = np.empty(len(starts))
        for first in range(0, len(starts), _COSTED_TOGETHER):
            self._progress(1)
            run = slice(first, first + _COSTED_TOGETHER)
            costs[run] = self._cycles.cost(starts[run], ends[run], kind)
        return costs

    def _blocks(self, direction: int) -> Iterator[Links]:
        """Runs of links short enough that few of them follow on from each other."""
        for part in self.links(direction):
            for start in range(0, len(part.costs), _BLOCK)[::direction]:
                yield Links(*(column[start : start + _BLOCK] for column in part))


def even_grid(cycles: Cycles, steps: int, corners: np.ndarray) -> np.ndarray:
    """These corners, and points that give every ideal cycle as many steps as any other."""
    return np.union1d(corners, cycles.spaced(np.arange(1, steps) / steps))


def earliest_starts(cycles: Cycles, times: np.ndarray, progress: Progress, stretch: float = 1) -> np.ndarray:
    """How early a cycle that ends at each time can start in a best schedule, if orders cost `stretch`² times more.

    Where one more order would pay for itself within a span, no best cycle covers that span: by the Monge
    property the same order would save still more within a longer one.
    """
    count = cycles.ideal_count / stretch
    middles = np.arange(0.5, count, 0.25 if count < 5000 else 1)
    bounds = np.full(len(times) + 1, cycles.corners[0])
    for first in range(0, len(middles), _COSTED_TOGETHER // len(_RADII)):
        progress(0)
        unsettled = middles[first : first + _COSTED_TOGETHER // len(_RADII)]
        for radii in (_RADII[:1], _RADII[1:]):
            shares = (unsettled + np.multiply.outer([-1, 0, 1], radii)[..., None]) / count
            spans = cycles.spaced(np.clip(shares.ravel(), 0, 1)).reshape(3, -1)
            whole, head, tail = cycles.cost(spans[[0, 0, 1]].ravel(), spans[[2, 1, 2]].ravel()).reshape(3, -1)
            pays = whole - head - tail > cycles.order_cost * stretch**2
            np.maximum.at(bounds, np.searchsorted(times, spans[2, pays]), spans[0, pays])
            unsettled = unsettled[~pays[: len(unsettled)]]
    return np.maximum.accumulate(bounds[:-1])


def _runs(offsets: np.ndarray, size: int) -> Iterator[tuple[int, int]]:
    cuts = np.unique(np.searchsorted(offsets, np.append(np.arange(0, offsets[-1], size), offsets[-1]))).tolist()
    return pairwise(cuts)


def _relax(least: np.ndarray, sources: np.ndarray, targets: np.ndarray, costs: np.ndarray, shared: slice) -> None:
    """Lower `least` along links, again while that changes a `shared` point, which may be both source and target."""
    while True:
        before = least[shared].copy()
        np.minimum.at(least, targets, least[sources] + costs)
        if not (least[shared] < before).any():
            return
