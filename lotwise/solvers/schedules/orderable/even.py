"""Orders at given times under the supplier's terms, and the simple rule: the best evenly spaced ones."""

from typing import NamedTuple

import numpy as np

from lotwise.core.progress import Progress
from lotwise.solvers.common import MOST_ORDERS
from lotwise.solvers.schedules.orderable.buying import Buying
from lotwise.solvers.schedules.plans import Deliveries

_ALL_TRIED = 200
_SAMPLES = 12


class Even(NamedTuple):
    """The best plan, and the least cost found for each number of orders."""

    plan: Deliveries
    costs: dict[int, float]


def at_times(buying: Buying, times: np.ndarray) -> Deliveries:
    """Each delivery lasts until the next. One that the stock makes needless is left out."""
    terms = buying.terms
    times = np.unique(buying.arrivals.allowed(times))
    due = np.append(terms.packs_for(buying.needs.required(times[1:])), buying.packs)
    packs = np.diff(due, prepend=0)
    if ((packs > 0) & (terms.raised(packs) > packs)).any():
        delivered = 0.0
        for at, total in enumerate(due.tolist()):
            short = total - delivered
            packs[at] = size = max(short, (1 + (short - 1) // terms.most) * terms.fewest) if short > 0 else 0
            delivered += size
    return buying.plan(*terms.split(times[packs > 0], packs[packs > 0]))


def evenly_spaced(buying: Buying, count: int) -> Deliveries:
    start = max(buying.needs.deadlines(np.zeros(1)).time[0], buying.arrivals.first.time)
    return at_times(buying, buying.horizon.even_times(float(start), count))


def best_even(buying: Buying, orders: int, progress: Progress) -> Even:
    """Tries every count up to three times the best plan's `orders`; above `_ALL_TRIED`, ever closer samples."""
    tried: dict[int, float] = {}
    costs: dict[int, float] = {}
    low, high = 1, min(3 * orders + 10, MOST_ORDERS)
    counts = set(range(1, min(high, _ALL_TRIED) + 1))
    while counts := (counts | set(np.linspace(low, high, _SAMPLES).round().astype(int).tolist())) - tried.keys():
        for count in counts:
            progress(len(tried) / (len(tried) + len(counts)))
            plan = evenly_spaced(buying, count)
            tried[count] = plan.total_cost
            costs[plan.orders] = min(plan.total_cost, costs.get(plan.orders, np.inf))
        best = min(tried, key=lambda count: (tried[count], count))
        low = max((count for count in tried if count < best), default=best)
        high = min((count for count in tried if count > best), default=best)
    return Even(evenly_spaced(buying, best), dict(sorted(costs.items())))
