"""What a schedule costs under a demand f.

Order i arrives at t_i, clears the backlog and lasts until s_i. With t_(m+1) the horizon, m orders cost

    m·o + h·Σ ∫[t_i, s_i] (u − t_i)f(u)du + s·Σ ∫[s_i, t_(i+1)] (t_(i+1) − u)f(u)du + s·∫[0, t_1] (t_1 − u)f(u)du
"""

import math
from dataclasses import dataclass

import numpy as np

from lotwise.solvers.demand_trend.inputs import Inputs
from lotwise.solvers.schedules.cycles import BETWEEN, Cycles, Kinds, Slopes
from lotwise.solvers.schedules.plans import Deliveries


@dataclass(frozen=True)
class Plan(Deliveries):
    """The closing order is in none of the lists."""

    closing_quantity: float
    has_closing_order: bool


def as_plan(orders: Deliveries) -> Plan:
    return orders if isinstance(orders, Plan) else Plan(**vars(orders), closing_quantity=0.0, has_closing_order=False)


def plan(inputs: Inputs, times: np.ndarray, stockouts: np.ndarray | None = None, *, ends_short: bool = False) -> Plan:
    """Cost a schedule. Without `stockouts`, each order lasts until the next."""
    demand, arrivals = inputs.demand, np.append(times, inputs.horizon.length)
    stockouts = arrivals[1:] if stockouts is None else stockouts
    # Until `start` the opening stock meets the demand, and an order that is already in just waits.
    empty = np.maximum(np.append(0, stockouts), inputs.start)
    in_use = np.maximum(times, inputs.start)
    lasting, waiting = empty[1:] - in_use, np.maximum(arrivals - empty, 0)
    stocked, short = demand.ahead(in_use, lasting), demand.behind(arrivals, waiting)
    stock, backlogs = np.maximum(stocked.mean * lasting, 0), np.maximum(short.mean * waiting, 0)
    closes = inputs.charge_closing_order and (ends_short or bool(backlogs[-1] > 0))
    breakdown = {
        "ordering": inputs.order_cost * (len(times) + closes),
        "holding": inputs.holding_cost * float(np.sum(stocked.moment * lasting**2 + stock * (in_use - times))),
        "shortage": (inputs.shortage_cost or 0) * float(np.sum(short.moment * waiting**2)),
    }
    return Plan(times, stock + backlogs[:-1], breakdown, stockouts, backlogs[:-1], float(backlogs[-1]), closes)


def cycle_shares(inputs: Inputs) -> tuple[float, float]:
    """The best shares of the time between two orders to spend in stock and short: s/(h + s) and h/(h + s)."""
    if inputs.shortage_cost is None:
        return 1.0, 0.0
    both = inputs.holding_cost + inputs.shortage_cost
    return inputs.shortage_cost / both, inputs.holding_cost / both


class TrendCycles(Cycles):
    """Cycles with their best stock-out times. The opening one is all short, and the closing one all in stock."""

    def __init__(self, inputs: Inputs) -> None:
        self._demand = demand = inputs.demand.after(inputs.start) if inputs.start else inputs.demand
        stocked, short = cycle_shares(inputs)
        self._stocked, self._short = np.array([stocked, 0, 1]), np.array([short, 1, 0])
        self._weights = np.array([inputs.holding_cost * stocked, inputs.shortage_cost or 0, inputs.holding_cost])
        self._shortages = inputs.shortage_cost is not None
        self.ideal_lengths = np.array([1, short, stocked])
        self.order_cost, self.corners = inputs.order_cost, demand.corners
        self._busy = np.flatnonzero(demand.opening + demand.closing > 0)
        self._roots = np.sqrt(demand.opening[self._busy]), np.sqrt(demand.closing[self._busy])
        self._passed = np.append(0, np.cumsum(demand.widths[self._busy] * _mean_root(*self._roots)))
        self.ideal_count = math.sqrt(self._weights[BETWEEN] / (2 * inputs.order_cost)) * float(self._passed[-1])

    def cost(self, starts: np.ndarray, ends: np.ndarray, kinds: Kinds = BETWEEN) -> np.ndarray:
        cycle, stocked, short = ends - starts, self._stocked[kinds], self._short[kinds]
        moment = stocked * self._demand.ahead(starts, stocked * cycle).moment
        if self._shortages:
            moment += short * self._demand.behind(ends, short * cycle).moment
        return self._weights[kinds] * cycle * cycle * moment

    def slopes(self, starts: np.ndarray, ends: np.ndarray, kinds: Kinds) -> Slopes:
        cycle, weight = ends - starts, self._weights[kinds]
        stock = self._demand.ahead(starts, self._stocked[kinds] * cycle)
        backlog = self._demand.behind(ends, self._short[kinds] * cycle)
        at_stockout, scale = weight * np.where(self._stocked[kinds] > 0.5, backlog.last, stock.last), weight * cycle
        return Slopes(
            -scale * stock.mean,
            scale * backlog.mean,
            at_stockout - scale * stock.slope,
            -at_stockout,
            at_stockout - scale * backlog.slope,
        )

    def spaced(self, shares: np.ndarray) -> np.ndarray:
        """Textbook orders come at a pace that goes with √f."""
        passed = shares * self._passed[-1]
        at = np.searchsorted(self._passed[1:-1], passed, side="right")
        into, first, last = passed - self._passed[at], self._roots[0][at], self._roots[1][at]
        share = np.minimum(into / np.maximum(self._passed[at + 1] - self._passed[at], 1e-300), 1)
        reached = np.cbrt((1 - share) * first**3 + share * last**3)
        piece = self._busy[at]
        times = self.corners[piece] + into / np.maximum(_mean_root(first, reached), 1e-300)
        return np.where(share < 1, np.minimum(times, self.corners[piece + 1]), self.corners[piece + 1])


def _mean_root(first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """The mean of √f along a straight piece, from √f at its ends."""
    return 2 / 3 * (first * first + first * last + last * last) / np.maximum(first + last, 1e-300)
