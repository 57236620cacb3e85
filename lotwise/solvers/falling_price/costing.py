"""What orders cost while the price is C0·e^(−bt).

An order at t that covers a time Δ costs S + C0·e^(−bt)·D·Δ·(1 + r·Δ/2).
"""

import math
from typing import Any

import numpy as np

from lotwise.solvers.falling_price.inputs import Inputs
from lotwise.solvers.schedules.cycles import BETWEEN, Cycles, Kinds, Slopes


def prices(inputs: Inputs, times: Any) -> Any:
    return inputs.initial_price * np.exp(-inputs.decline * times)


def prices_paid(inputs: Inputs, arrivals: Any) -> Any:
    """Under the supplier's terms, for orders that arrive at these times."""
    times = inputs.horizon.placed(arrivals) if inputs.priced_on_order else arrivals
    return np.maximum(prices(inputs, times), inputs.price_floor)


def quantities(inputs: Inputs, times: np.ndarray) -> np.ndarray:
    return inputs.demand * np.diff(np.maximum(times, inputs.start), append=inputs.horizon.length)


def costs(inputs: Inputs, times: np.ndarray) -> dict[str, float]:
    """Cost over the horizon by cause. An order that comes before the opening stock ends is held until then too."""
    lots = quantities(inputs, times)
    paid = prices(inputs, times) * lots
    held = np.maximum(inputs.start - times, 0) + lots / (2 * inputs.demand)
    return {
        "ordering": inputs.order_cost * len(times),
        "holding": inputs.holding_rate * float(np.sum(paid * held)),
        "purchase": float(np.sum(paid)),
    }


def equal_cost(inputs: Inputs, orders: Any) -> Any:
    """The sum of `costs` over equal cycles, in closed form, for one number of orders or an array of them."""
    cycle = inputs.span / orders
    paid = cost_as_needed(inputs) / mean_decay(inputs.decline * cycle)
    return inputs.order_cost * orders + paid * (1 + inputs.holding_rate * cycle / 2)


def cost_as_needed(inputs: Inputs) -> float:
    """The demand, each unit bought at the moment it is used: C0·D·E/b."""
    return float(prices(inputs, inputs.start) * inputs.demand * inputs.span * mean_decay(inputs.decline * inputs.span))


def mean_decay(exponent: Any) -> Any:
    """(1 − e^−z)/z: the mean of a price that starts at 1 and ends at e^−z."""
    safe = np.where(exponent == 0, 1e-300, exponent)
    return -np.expm1(-safe) / safe


def premium(inputs: Inputs, cycle: Any) -> Any:
    """What a cycle's units cost above buying each as it is used, per unit and as a share of the price paid."""
    z = inputs.decline * cycle
    series = z * (1 / 2 - z * (1 / 6 - z * (1 / 24 - z * (1 / 120 - z * (1 / 720 - z / 5040)))))
    return np.where(np.abs(z) < 0.02, series, 1 - mean_decay(z)) + inputs.holding_rate * cycle / 2


def longest_regular_cycle(inputs: Inputs) -> float:
    """Among cycles up to this length, each number of orders has one locally best schedule."""
    return -1 / inputs.decline - 1 / inputs.holding_rate if inputs.decline < 0 else math.inf


class PriceCycles(Cycles):
    """Costs above `cost_as_needed`, which would drown the differences between schedules. Needs b + r > 0."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self.order_cost = inputs.order_cost
        self.corners = np.array([inputs.start, inputs.horizon.length])
        waste = prices(inputs, inputs.start) * inputs.demand * (inputs.decline + inputs.holding_rate)
        self._exponent = inputs.decline * inputs.span / 2
        self.ideal_count = math.sqrt(waste / (2 * inputs.order_cost)) * inputs.span * float(mean_decay(self._exponent))

    def cost(self, starts: np.ndarray, ends: np.ndarray, kinds: Kinds = BETWEEN) -> np.ndarray:
        cycle = ends - starts
        return prices(self._inputs, starts) * self._inputs.demand * cycle * premium(self._inputs, cycle)

    def slopes(self, starts: np.ndarray, ends: np.ndarray, kinds: Kinds) -> Slopes:
        b, r = self._inputs.decline, self._inputs.holding_rate
        cycle, spending = ends - starts, prices(self._inputs, starts) * self._inputs.demand
        lost = -np.expm1(-b * cycle)
        by_start = -spending * cycle * (b + r + b * r / 2 * cycle)
        across = -spending * (b + r + b * r * cycle)
        by_end = spending * (r * cycle + lost)
        return Slopes(by_start, by_end, -b * by_start - across, across, spending * (r + b * (1 - lost)))

    def spaced(self, shares: np.ndarray) -> np.ndarray:
        if abs(self._exponent) > 1e-12:
            shares = -np.log1p(np.maximum(shares * math.expm1(-self._exponent), 1e-16 - 1)) / self._exponent
        return np.minimum(self._inputs.start + self._inputs.span * shares, self.corners[-1])
