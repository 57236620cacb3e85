"""The orderable plan. Up to `EXACT_PACKS`, every number of packs is a stop of the shortest path.

Above that, the first search has a grid of stops, and with it those where the cost has a kink: the need up to a
delivery day, and runs of smallest or largest orders from there. Later searches close in around the path found.
"""

import math
from dataclasses import dataclass

import numpy as np

from lotwise.core.errors import InputError
from lotwise.core.formatting import number
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _
from lotwise.solvers.common import MOST_ORDERS
from lotwise.solvers.schedules.orderable.buying import Buying
from lotwise.solvers.schedules.orderable.even import Even, best_even
from lotwise.solvers.schedules.orderable.shortest_path import Path, shortest_path
from lotwise.solvers.schedules.plans import Deliveries, OrderPlan
from lotwise.solvers.schedules.timetable import Timetable

EXACT_PACKS = 20_000
MOST_PACKS = 1e14
_GRID = 5000
_STOPS_IN_AN_ORDER = 8
_SMALL_ORDER = 50  # packs; among smaller orders one pack more or less costs too much to skip any
_RUN_STOPS = 10_000
_NEAR_STOPS = 2000
_SETTLED = 1e-6


@dataclass(frozen=True)
class Orderable:
    """`shortage` units are needed in the time `short_for` before the first possible arrival."""

    plan: Deliveries
    even: Even
    shortage: float = 0.0
    short_for: tuple[float, float] = (0.0, 0.0)


def find_orderable(buying: Buying, free: OrderPlan, progress: Progress) -> tuple[Orderable | None, str]:
    """None where the `free` plan will do. Where a lead time alone rules out every plan, None and the reason."""
    if not (buying.bound or Timetable(buying.horizon, free.order_times, free.quantities).late.any()):
        return None, ""
    try:
        return _orderable(buying, free, progress), ""
    except InputError as error:
        if buying.terms.given:
            raise
        return None, str(error)


def best_path(buying: Buying, free: OrderPlan, progress: Progress) -> Path:
    if buying.packs <= EXACT_PACKS:
        return shortest_path(buying, np.arange(buying.packs), progress)
    stops = _first_stops(buying, free)
    path = shortest_path(buying, stops, portion(progress, 0, 0.6))
    reach = min(max(_NEAR_STOPS // (2 * len(path.stops)), 3), 100)
    radius = 4 * np.diff(stops, append=buying.packs).max() if len(stops) < buying.packs else 0
    enough = _lower_bound(buying, free) * (1 + 10 * _SETTLED)
    while radius >= 1 and path.cost > enough:
        step = math.ceil(radius / reach)
        near = np.add.outer(path.stops, step * np.arange(-reach, reach + 1))
        before, path = path, shortest_path(buying, _as_stops(buying, near), portion(progress, 0.6, 1))
        if before.cost - path.cost <= _SETTLED * abs(path.cost) * reach:
            radius = step if step > 1 else 0
    return path


def _orderable(buying: Buying, free: OrderPlan, progress: Progress) -> Orderable:
    short = buying.needs.short(np.empty(0), np.empty(0), float(buying.arrivals.first.time))
    if not buying.packs:
        nothing = buying.plan(np.empty(0), np.empty(0))
        return Orderable(nothing, Even(nothing, {}), short.units, short[1:])
    buying.arrivals.refuse_none()
    _refuse_too_many(buying)
    packs = np.diff(best_path(buying, free, portion(progress, 0, 0.8)).stops)
    plan = buying.plan(*buying.terms.split(buying.best_times(packs * buying.terms.pack), packs))
    even = best_even(buying, len(np.unique(plan.order_times)), portion(progress, 0.8, 1))
    plan = min(plan, even.plan, key=lambda each: each.total_cost)
    return Orderable(plan, even, short.units, short[1:])


def _lower_bound(buying: Buying, free: OrderPlan) -> float:
    """The free plan's cost, unless that pays for an order before any demand, or for demand that none can reach."""
    if buying.needs.supply.given or not buying.has_free_prices:
        return 0.0
    needed = buying.needs.of_units(np.zeros(1)).time[0]
    fair = buying.may_wait or buying.arrivals.first.time <= needed <= free.order_times[0]
    return free.total_cost if fair else 0.0


def _refuse_too_many(buying: Buying) -> None:
    if buying.packs > MOST_PACKS:
        raise InputError.at("pack_size", _("The demand is too many packs to count. Enter a larger pack size."))
    if buying.packs / buying.terms.most > MOST_ORDERS:
        message = _("With so small a largest order, the plan would pass the limit of {most} orders.")
        raise InputError.at("max_quantity", message.format(most=number(MOST_ORDERS)))


def _first_stops(buying: Buying, free: OrderPlan) -> np.ndarray:
    terms, needs, days, total = buying.terms, buying.needs, buying.arrivals.days, buying.packs
    orders = min(max(free.orders, 1), total / terms.fewest, len(days.time) if days else math.inf)
    count = max(_GRID, _STOPS_IN_AN_ORDER * orders)
    if total <= _SMALL_ORDER * orders:
        return np.arange(total)
    turns = terms.packs_for(needs.required(days.time if days else needs.demand.corners))
    anchors = np.unique([0, total, *terms.packs_for(needs.required(np.array([buying.arrivals.first.time]))), *turns])
    stops = [anchors, anchors - 1, np.round(np.cumsum(free.quantities) / terms.pack)]
    stops.append(terms.packs_for(needs.required(np.linspace(0, needs.end, _GRID // 2))))
    bounds = [bound for bound in {terms.fewest, terms.most} if total / bound <= MOST_ORDERS and 1 < bound < total]
    for bound in bounds or [total]:
        # A grid whose step divides the bound holds every run of orders of just that size.
        parts = math.ceil(count * bound / total)
        grid = np.add.outer(np.arange(0, total, bound), np.round(np.arange(parts) * bound / parts))
        run = min(max(_RUN_STOPS / (2 * len(anchors)), np.diff(anchors).mean() / bound + 1), total / bound)
        runs = np.add.outer(anchors, bound * np.arange(-math.ceil(run), math.ceil(run) + 1))
        stops += [grid, runs, np.arange(total, 0, -bound)]
    return _as_stops(buying, np.concatenate([each.ravel() for each in stops]))


def _as_stops(buying: Buying, packs: np.ndarray) -> np.ndarray:
    return np.unique(packs[(packs >= 0) & (packs < buying.packs)])
