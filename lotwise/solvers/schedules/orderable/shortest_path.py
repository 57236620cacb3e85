"""The cheapest deliveries whose running totals lie among given numbers of packs: Wagner and Whitin's shortest path.

With the Monge property, a later stop is never best reached from an earlier one than its neighbour is. So the last
stop of a block is searched in full, and that fences in all the others. Without it, every link is tried.
"""

from typing import NamedTuple

import numpy as np

from lotwise.core.progress import Progress
from lotwise.solvers.schedules.orderable.buying import Buying
from lotwise.solvers.schedules.orderable.needs import Marks

_BLOCK = 72


class Path(NamedTuple):
    """The packs delivered so far, from 0 on."""

    stops: np.ndarray
    cost: float


def shortest_path(buying: Buying, stops: np.ndarray, progress: Progress) -> Path:
    """`stops` rise from 0, stay below the packs needed, and hold at least one path."""
    network = _Network(buying, _reachable(buying, stops))
    for first in range(1, len(network.stops), _BLOCK):
        progress(first / len(network.stops))
        network.settle(np.arange(first, min(first + _BLOCK, len(network.stops))))
    return network.path()


class _Network:
    def __init__(self, buying: Buying, stops: np.ndarray) -> None:
        self._buying, self.stops = buying, stops
        self._marks = buying.needs.of_units(stops * buying.terms.pack)
        self._least, self._before = np.zeros(len(stops)), np.zeros(len(stops), dtype=int)

    def settle(self, block: np.ndarray) -> None:
        """Find the least cost up to each stop of a block, given that of all before it."""
        earlier = self._worth_trying(block)
        through = self._links(earlier, block) + self._least[earlier]
        least, before = through.min(axis=1), earlier[through.argmin(axis=1)]
        # A link within the block costs at least an order, which seldom pays over so few packs.
        if not np.ptp(least) <= self._buying.order_cost:
            within = self._links(block, block)
            for at in range(1, len(block)) if ((within + least).min(axis=1) < least).any() else ():
                costs = within[at] + least
                if costs[best := costs.argmin()] < least[at]:
                    least[at], before[at] = costs[best], block[best]
        self._least[block], self._before[block] = least, before

    def path(self) -> Path:
        """The last delivery may go beyond the need, to make up a smallest order."""
        buying = self._buying
        packs = buying.terms.raised(buying.packs - self.stops)
        ends = buying.needs.of_units((self.stops + packs) * buying.terms.pack)
        costs = self._least + self._cost(self._marks, ends, packs)
        path = [last := int(costs.argmin())]
        if not np.isfinite(costs[last]):
            raise FloatingPointError
        while path[-1]:
            path.append(self._before[path[-1]])
        return Path(np.append(self.stops[path[::-1]], self.stops[last] + packs[last]), float(costs[last]))

    def _worth_trying(self, block: np.ndarray) -> np.ndarray:
        if not self._buying.regular:
            return np.arange(block[0])
        earlier = np.arange(self._before[block[0] - 1], block[0])
        if len(earlier) <= _BLOCK // 2:
            return earlier
        costs = self._links(earlier, block[-1:])[0] + self._least[earlier]
        return earlier[: costs.argmin() + 1] if np.isfinite(costs.min()) else earlier

    def _links(self, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """A row of costs for each head."""
        heads = heads[:, None]
        return self._cost(self._marks.at(tails), self._marks.at(heads), self.stops[heads] - self.stops[tails])

    def _cost(self, start: Marks, end: Marks, packs: np.ndarray) -> np.ndarray:
        """Where costs are not regular, several orders may do best by arriving together, so a link holds them all."""
        buying, terms = self._buying, self._buying.terms
        orders = 1 if buying.regular else terms.orders_for(packs)
        fits = (packs >= orders * terms.fewest) & (packs <= orders * terms.most)
        return np.where(fits, buying.least_cost(start, end) + orders * buying.order_cost, np.inf)


def _reachable(buying: Buying, stops: np.ndarray) -> np.ndarray:
    """The stops that some orders lead to."""
    fewest, most = buying.terms.fewest, buying.terms.most
    kept, at = [0.0], 0
    for stop in stops[stops >= fewest].tolist():
        while at + 1 < len(kept) and kept[at + 1] <= stop - fewest:
            at += 1
        if stop - kept[at] <= most:
            kept.append(stop)
    return np.array(kept)
