"""The stock that an order placed now will find on its day L, where sales are lost on the way, and what it must bring.

Between two deliveries the stock goes from I to (I − D)₊. With A the stock on day L and D_T the demand of the cycle
that follows, the order that is needed is the least x with P(D_T − A ≤ x) ≥ level. This is the myopic rule of Morton,
"The Near-Myopic Nature of the Lagged-Proportional-Cost Inventory Problem with Lost Sales".

An item's demand is a common factor Λ, the error of its forecast level, times independent sales. Over a stretch with
the mean m its variance is d·m + c·m², for the `dispersion` d and the `doubt` c.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from lotwise.buying.money.chances import Amount, count_chances

Moment = Callable[[Any, Any, np.ndarray], np.ndarray]
"""Of the demand in `spans` from `starts` on, for the items `at`: (spans, starts, at)."""

MOST_COUNTED = 64
"""Up to so many units, every count has a chance of its own."""
_HALVINGS = 7


class Stretch(NamedTuple):
    """For the items at these `rows`: the expected demand until their next delivery, and what that brings."""

    rows: np.ndarray
    means: np.ndarray
    arriving: np.ndarray


class Way(NamedTuple):
    """The way of some items to day L, and the cycle after it.

    `last` is the expected demand since the last delivery, and `on_the_day` what arrives on day L itself.
    `skewed` is 0 where demand is taken as normal, and otherwise 1.
    """

    stock: np.ndarray
    stretches: tuple[Stretch, ...]
    last: np.ndarray
    on_the_day: np.ndarray
    lead: np.ndarray
    cycle: np.ndarray
    dispersion: np.ndarray
    cycle_dispersion: np.ndarray
    doubt: np.ndarray
    skewed: np.ndarray

    def of(self, chosen: np.ndarray) -> "Way":
        """For a mask."""
        rows = np.cumsum(chosen) - 1
        kept = (Stretch(*(column[chosen[each.rows]] for column in each)) for each in self.stretches)
        stretches = tuple(each._replace(rows=rows[each.rows]) for each in kept if each.rows.size)
        return Way(self.stock[chosen], stretches, *(column[chosen] for column in self[2:]))

    @property
    def supply(self) -> np.ndarray:
        """The stock, and all that comes before day L."""
        supply = self.stock.copy()
        for rows, _means, arriving in self.stretches:
            supply[rows] += arriving
        return supply


class Arrival(NamedTuple):
    """`needed` is negative by what the item could spare. `stock` is what is expected on day L."""

    needed: np.ndarray
    stock: np.ndarray


def way_to_arrival(
    mean: Moment,
    variance: Moment,
    at: np.ndarray,
    stock: np.ndarray,
    coming: tuple[np.ndarray, np.ndarray, np.ndarray],
    leads: np.ndarray,
    cycles: np.ndarray,
    *,
    delays: Any = 0.0,
    normal: Any = False,
) -> Way:
    """For the items `at`, which ascend; the other arrays have an entry for each of those.

    `coming` are the times, items and amounts of deliveries; those of other items or after day L are passed over.
    `delays` is the variance that an uncertain lead time adds to the demand until then.
    """
    times, items, amounts = coming
    rows = np.minimum(np.searchsorted(at, items), len(at) - 1)
    kept = np.flatnonzero((at[rows] == items) & (times <= leads[rows] + 1e-9))
    kept = kept[np.lexsort((times[kept], rows[kept]))]
    times, rows, amounts = np.maximum(times[kept], 0), rows[kept], amounts[kept]
    late = times >= leads[rows] - 1e-9
    on_the_day = np.bincount(rows[late], amounts[late], len(at))
    times, rows, amounts = times[~late], rows[~late], amounts[~late]
    firsts = np.flatnonzero((np.diff(rows, prepend=-1) > 0) | (np.diff(times, prepend=-1) > 0))
    times, rows, amounts = times[firsts], rows[firsts], np.add.reduceat(amounts, firsts)

    sold = mean(times, 0.0, at[rows])
    ranks = np.arange(len(rows)) - np.searchsorted(rows, rows)
    means = np.maximum(sold - np.where(ranks > 0, np.roll(sold, 1), 0), 0)
    by_rank = np.split(np.argsort(ranks, kind="stable"), np.cumsum(np.bincount(ranks))[:-1]) if rows.size else []
    stretches = tuple(Stretch(rows[each], means[each], amounts[each]) for each in by_rank)

    lead, cycle = mean(leads, 0.0, at), mean(cycles, leads, at)
    before, after = variance(leads, 0.0, at), variance(cycles, leads, at)
    # With no cycle, the two halves of the lead time tell how far errors go together.
    split = np.where(cycles > 0, leads, leads / 2)
    rest = leads + cycles - split
    shared = (variance(leads + cycles, 0.0, at) - variance(split, 0.0, at) - variance(rest, split, at)) / 2
    doubt = _ratio(np.maximum(shared, 0), mean(split, 0.0, at) * mean(rest, split, at))
    doubt = np.where(doubt > 1e-9, doubt, 0.0)
    own = (_ratio(np.maximum(v - doubt * m * m, 0), m) for v, m in ((before + delays, lead), (after, cycle)))
    last = np.maximum(lead - np.bincount(rows, means, len(at)), 0)
    # Units that customers are owed are taken from the first deliveries.
    owed = np.maximum(-stock, 0)
    for stretch in stretches:
        paid = np.minimum(owed[stretch.rows], stretch.arriving)
        stretch.arriving[:] -= paid
        owed[stretch.rows] -= paid
    dispersion, cycle_dispersion = own
    skewed = np.where(normal, 0.0, np.ones(len(at)))
    start = np.maximum(stock, 0.0)
    return Way(start, stretches, last, on_the_day - owed, lead, cycle, dispersion, cycle_dispersion, doubt, skewed)


def arrival(way: Way, levels: np.ndarray, counts: np.ndarray | None = None) -> Arrival:
    """The least order that covers the cycle with the probability `levels`. Items that sell in `counts` get a count."""
    if counts is None or not counts.any():
        return _by_moments(way, levels)
    demand = _after(way, np.zeros(len(levels)), way.cycle, way.cycle_dispersion)
    # Sales that are steadier than chance are no negative binomial.
    erratic = np.minimum(np.where(way.lead > 0, way.dispersion, 1), way.cycle_dispersion) > 0.8
    small = counts & erratic & (np.maximum(way.supply, demand.quantile(levels) * 1.2 + 3) < MOST_COUNTED - 1)
    needed, stock = np.zeros((2, len(levels)))
    for chosen, method in ((small, _by_counts), (~small, _by_moments)):
        if chosen.any():
            needed[chosen], stock[chosen] = method(way.of(chosen), levels[chosen])
    return Arrival(np.where(counts & ~small, np.rint(needed), needed), stock)


def positions_after_losses(way: Way, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Positions to hold against reorder `points` that were set for waiting demand, and the stock expected on day L.

    The point less the position is the order that covers the cycle as surely as that point does. Where no sale can be
    lost before day L, the position is the stock and what is due by then.
    """
    nothing = np.zeros(len(points))
    lead = _after(way, nothing, way.lead, way.dispersion)
    total = Amount(*map(np.add, lead, _after(way, way.lead, way.cycle, way.cycle_dispersion)))
    levels = np.clip(1 - total.above(points), 1e-8, 1 - 1e-8)
    needed, stock = _by_moments(way, levels)
    plain = way.supply + way.on_the_day
    # Measured from the same quantile, so that the error of its table drops out.
    reached = np.where(total.variance > 0, total.quantile(levels), total.mean)
    return np.maximum(np.minimum(reached - needed, np.maximum(points - needed, plain)), plain), stock


def _by_moments(way: Way, levels: np.ndarray) -> Arrival:
    """Three moments of the stock are carried along, and `exposed`, the expected demand whose error it still bears.

    By Stein's lemma that is Cov(stock, Λ)/c, and it shrinks by the chance that the stock lasts.
    """
    count = len(levels)
    stock, exposed = Amount(way.stock.copy(), np.zeros(count), np.zeros(count)), np.zeros(count)
    for rows, means, arriving in way.stretches:
        sold = _after(way, exposed[rows], means, way.dispersion[rows], rows)
        lasts, left = _less(stock.of(rows), sold).beyond(0.0)
        left = left.or_nothing(lasts)
        stock.mean[rows], stock.variance[rows], stock.third[rows] = left.mean + arriving, left.variance, left.third
        exposed[rows] = lasts * (exposed[rows] + means)
    balance, exposed = _less(stock, _after(way, exposed, way.last, way.dispersion)), exposed + way.last
    lasts, left = balance.beyond(0.0)

    # The stock is gone, or some is left. Either tells something of Λ, and so of the cycle's demand.
    slope = _ratio(way.doubt * exposed * way.cycle, balance.variance)
    alone = _after(way, np.zeros(count), way.cycle, way.cycle_dispersion)
    unclipped = _less(_after(way, exposed, way.cycle, way.cycle_dispersion), balance)
    own = Amount(alone.mean, np.maximum(alone.variance - slope**2 * balance.variance, 0), alone.third)
    gone_by = _ratio(lasts * left.mean - balance.mean, np.where(lasts < 1 - 1e-9, 1 - lasts, 0))
    gone = alone._replace(mean=alone.mean + slope * (balance.mean + gone_by))
    scaled = Amount(left.mean + slope * (left.mean - balance.mean), *(left[n] * (1 + slope) ** (n + 1) for n in (1, 2)))
    some = _less(own, scaled)

    tail, high = 1 - levels, np.minimum(alone.quantile(levels), unclipped.quantile(levels))
    low = np.minimum(np.minimum(gone.quantile(levels), some.quantile(levels)), high)
    mixed = (lasts > 1e-6) & (lasts < 1 - 1e-6) & ~((alone.variance == 0) & (1 - lasts >= tail))
    if (rows := np.flatnonzero(mixed & (low < high))).size:
        gone, some, share = gone.of(rows), some.of(rows), lasts[rows]
        high[rows] = _root(
            lambda x: (1 - share) * gone.above(x) + share * some.above(x) - tail[rows], low[rows], high[rows]
        )
    return Arrival(high - way.on_the_day, lasts * left.mean + way.on_the_day)


def _by_counts(way: Way, levels: np.ndarray) -> Arrival:
    """Exactly, given Λ, which takes the two values that share its first three moments (Gauss and Laguerre's rule)."""
    from scipy import fft

    supply, rows = np.rint(way.supply).astype(int), np.arange(len(levels))
    size = int(supply.max()) + 1
    length, units = fft.next_fast_len(size + MOST_COUNTED, real=True), np.arange(size)[:, None, None]
    factors, weights = _two_factors(way.doubt)

    def less(stock: np.ndarray, demand: np.ndarray) -> np.ndarray:
        """The chances of each difference of the two. Those below 0 count back from the end."""
        return fft.irfft(fft.rfft(stock, length, axis=0) * fft.rfft(demand, length, axis=0).conj(), length, axis=0)

    def left(stock: np.ndarray, means: np.ndarray, at: np.ndarray) -> np.ndarray:
        rest = less(stock, count_chances(factors[:, at] * means, way.dispersion[at], size))[:size]
        rest[0] = 1 - rest[1:].sum(axis=0)
        return rest

    stock = (units == np.rint(way.stock)) * np.ones_like(factors)
    for at, means, arriving in way.stretches:
        before = units - np.rint(arriving).astype(int)
        stock[..., at] = np.take_along_axis(left(stock[..., at], means, at), np.maximum(before, 0), 0) * (before >= 0)
    stock = left(stock, way.last, rows)
    spare = (less(stock, count_chances(factors * way.cycle, way.cycle_dispersion, MOST_COUNTED)) * weights).sum(axis=1)
    covered = np.cumsum(np.roll(spare, MOST_COUNTED - 1, axis=0)[size + MOST_COUNTED - 2 :: -1], axis=0)
    needed = (covered < levels - 1e-12).sum(axis=0) - (size - 1)
    return Arrival(needed - way.on_the_day, (stock * units * weights).sum(axis=(0, 1)) + way.on_the_day)


def _two_factors(doubt: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if not doubt.any():
        return np.ones((1, len(doubt))), np.ones((1, len(doubt)))
    reach, sides = np.sqrt(doubt * (1 + doubt)), np.array([[-1.0], [1.0]])
    return 1 + doubt + sides * reach, (1 - sides * np.sqrt(doubt / (1 + doubt))) / 2


def _after(way: Way, exposed: np.ndarray, means: np.ndarray, dispersion: np.ndarray, rows: Any = slice(None)) -> Amount:
    """What a stretch's demand adds to the moments of a sum that already bears the error of `exposed` units.

    A gamma variable's third moment is 2·variance²/mean.
    """
    doubt, both = way.doubt[rows], exposed + means
    third = both * (dispersion + doubt * both) ** 2 - exposed * (dispersion + doubt * exposed) ** 2
    return Amount(means, means * (dispersion + doubt * (exposed + both)), 2 * third * way.skewed[rows])


def _less(first: Amount, second: Amount) -> Amount:
    return Amount(first.mean - second.mean, first.variance + second.variance, first.third - second.third)


def _root(falling: Callable[[np.ndarray], np.ndarray], low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """By halving, and a straight line through the last two ends."""
    left, right = falling(low), falling(high)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        value = falling(middle)
        low, left, high, right = np.where(value > 0, (middle, value, high, right), (low, left, middle, value))
    return low + (high - low) * np.clip(_ratio(left, left - right), 0, 1)


def _ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    return np.divide(above, below, out=np.zeros(np.shape(above)), where=below > 0)
