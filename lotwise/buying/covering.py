"""Many multiple-choice knapsacks at once: a count for each item, so that each order gains its gap at least cost.

A Lagrange multiplier for each order gives a cover and a bound. Only counts whose reduced cost is below the
difference can improve on it, and a dynamic programme goes through those, closest calls first (an expanding core).
"""

from typing import Any, NamedTuple

import numpy as np

MOST_SEARCHED_ORDERS = 1000
_MOST_ITEMS = 100
_EFFORT, _EFFORT_FOR_ONE, _EFFORT_OF_A_STEP = 4_000_000, 2_000_000, 300
"""Counted in choices looked at and not in time, so that the same inputs give the same order."""
_HALVINGS, _LOG_RANGE = 28, 60.0


class Ranges(NamedTuple):
    """An item may take n from `first` to `last`. That costs linear·n + square·n² and gains base + slope·n."""

    item: np.ndarray
    first: np.ndarray
    last: np.ndarray
    linear: np.ndarray
    square: np.ndarray
    base: np.ndarray
    slope: np.ndarray

    def of(self, at: Any) -> "Ranges":
        return Ranges(*(column[at] for column in self))

    def gains(self, counts: np.ndarray) -> np.ndarray:
        return self.base + self.slope * counts

    def net_costs(self, counts: np.ndarray, prices: Any) -> np.ndarray:
        return (self.linear + self.square * counts) * counts - prices * self.gains(counts)

    def best_counts(self, prices: Any) -> np.ndarray:
        return np.clip(np.round((prices * self.slope - self.linear) / (2 * self.square)), self.first, self.last)


def cheapest_cover(ranges: Ranges, orders: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    """Each item's count, which may also be 0. `orders` ascend, and give each item's position in `gaps`."""
    ranges = _completed(ranges, gaps[orders[ranges.item]], len(orders))
    order_of, starts = orders[ranges.item], np.searchsorted(ranges.item, np.arange(len(orders) + 1))

    def respond(prices: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each item's best range and count, and what each order then gains beyond its gap."""
        counts = ranges.best_counts(prices[order_of])
        costs = ranges.net_costs(counts, prices[order_of])
        best = np.flatnonzero(costs <= np.minimum.reduceat(costs, starts[:-1])[ranges.item])
        best = best[np.diff(ranges.item[best], prepend=-1) > 0]
        return best, counts[best], np.bincount(orders, ranges.gains(counts)[best], len(gaps)) - gaps

    logs = np.full(len(gaps), _LOG_RANGE)
    for step in _LOG_RANGE / 2.0 ** np.arange(_HALVINGS):
        logs = np.where(respond(np.exp(logs - step))[2] >= 0, logs - step, logs)
    prices = np.exp(logs)
    best, counts, surpluses = respond(prices)
    counts[surpluses[orders] < 0] = 0
    searched = np.flatnonzero((gaps > 0) & (surpluses > 0))[:MOST_SEARCHED_ORDERS].tolist()
    for order in searched:
        low, high = np.searchsorted(orders, [order, order + 1])
        own = ranges.of(slice(starts[low], starts[high]))
        own = own._replace(item=own.item - low)
        taken, effort = ranges.of(best[low:high]), min(_EFFORT // len(searched), _EFFORT_FOR_ONE)
        counts[low:high] = _improved(own, taken, counts[low:high], prices[order], surpluses[order], effort)
    return counts


def _completed(ranges: Ranges, gaps: np.ndarray, items: int) -> Ranges:
    """With the count 0, and ending at the count that covers the gap alone, whose gain counts as just the gap."""
    enough = np.maximum(np.ceil((gaps - ranges.base) / ranges.slope), ranges.first)
    below = ranges._replace(last=np.minimum(ranges.last, enough - 1))
    # A hair more, or rounding in a sum of gains could leave that count short.
    whole = gaps * (1 + 1e-10)
    alone = ranges._replace(first=enough, last=np.minimum(ranges.last, enough), base=whole, slope=np.zeros(len(gaps)))
    zeros = np.zeros(items)
    nothing = Ranges(np.arange(items), zeros, zeros, zeros, zeros + 1, zeros, zeros)
    joined = Ranges(*map(np.concatenate, zip(nothing, below, alone, strict=True)))
    possible = np.flatnonzero(joined.first <= joined.last)
    return joined.of(possible[np.argsort(joined.item[possible], kind="stable")])


def _improved(
    ranges: Ranges, taken: Ranges, counts: np.ndarray, price: float, surplus: float, effort: int
) -> np.ndarray:
    """For one order. Any cover costs the bound, plus its reduced costs, plus the price of its surplus."""
    room = price * surplus
    centres = ranges.best_counts(price)
    reach = np.minimum(np.ceil(np.sqrt(room / ranges.square)), 1 + effort // (8 * len(centres)))
    firsts = np.maximum(ranges.first, centres - reach)
    sizes = (np.minimum(ranges.last, centres + reach) - firsts + 1).astype(int)
    options = ranges.of(np.repeat(np.arange(len(sizes)), sizes))
    tried = np.repeat(firsts - (sizes.cumsum() - sizes), sizes) + np.arange(sizes.sum())
    reduced = options.net_costs(tried, price) - taken.net_costs(counts, price)[options.item]
    changes = options.gains(tried) - taken.gains(counts)[options.item]
    useful = np.flatnonzero((reduced < room) & (tried != counts[options.item]))
    useful = useful[np.argsort(reduced[useful])]
    items = options.item[useful]
    core = items[np.sort(np.unique(items, return_index=True)[1])][: effort // _EFFORT_OF_A_STEP][:_MOST_ITEMS]

    best = counts[core]
    states, costs, surpluses = best[None, :], np.zeros(1), np.array([surplus])
    for at, item in enumerate(core.tolist()):
        own = useful[(items == item) & (reduced[useful] < room)]
        if not own.size or effort <= 0:
            break
        kept = np.argsort(costs)[: 1 + effort // (3 * len(own) + 3)]
        effort -= _EFFORT_OF_A_STEP + len(kept) * (len(own) + 1)
        costs = np.add.outer(costs[kept], np.append(0.0, reduced[own])).ravel()
        surpluses = np.add.outer(surpluses[kept], np.append(0.0, changes[own])).ravel()
        front = _undominated(costs + price * surpluses, surpluses, costs < room)
        if not front.size:
            break
        states, costs, surpluses = states[kept[front // (len(own) + 1)]], costs[front], surpluses[front]
        states[:, at] = np.append(counts[item], tried[own])[front % (len(own) + 1)]
        totals = np.where(surpluses >= 0, costs + price * surpluses, np.inf)
        if totals.min() < room:
            room, best = totals.min(), states[totals.argmin()]
    improved = counts.copy()
    improved[core] = best
    return improved


def _undominated(costs: np.ndarray, gains: np.ndarray, among: np.ndarray) -> np.ndarray:
    """The positions of those that gain more than any cheaper one."""
    at = np.flatnonzero(among)
    at = at[np.argsort(costs[at])]
    return at[np.diff(np.maximum.accumulate(gains[at]), prepend=-np.inf) > 0]
