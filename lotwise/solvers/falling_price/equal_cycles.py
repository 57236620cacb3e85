"""Orders of one size: the best whole number of them, the best real number, and the rules of thumb."""

import math

import numpy as np

from lotwise.solvers.common import MOST_ORDERS
from lotwise.solvers.falling_price.costing import cost_as_needed, mean_decay, premium
from lotwise.solvers.falling_price.inputs import Inputs
from lotwise.solvers.schedules.cycles import refuse_too_many


def best_orders(inputs: Inputs) -> int:
    """Try every number whose orders alone do not cost more than a good plan's avoidable cost.

    No unimodality is assumed, which a rising price would break. One order must not beat buying as needed.
    """
    rough = np.min(_avoidable_costs(inputs, 2.0 ** np.arange(18))) / inputs.order_cost
    counts = np.arange(1, min(rough + 2, MOST_ORDERS + 2))
    orders = int(np.argmin(_avoidable_costs(inputs, counts))) + 1
    refuse_too_many(orders)
    return orders


def cost_slope(inputs: Inputs, orders: float) -> float:
    """The paper's dTC/dn."""
    return inputs.order_cost - cost_as_needed(inputs) * _growth(inputs, inputs.span / orders) * inputs.span / orders**2


def continuous_orders(inputs: Inputs, whole: int) -> float | None:
    """Where the cost stops falling and starts to rise, next to the best `whole` number, if it does."""
    needed = cost_as_needed(inputs)

    def rising(orders: float) -> bool:
        return needed * _growth(inputs, inputs.span / orders) * inputs.span < inputs.order_cost * orders**2

    low, high = whole - 1 or 1.0, whole + 1.0
    while rising(low) and whole == 1 and low > 1e-100:
        low /= 2
    if rising(low) or not rising(high):
        return None
    while high - low > 1e-13 * high:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if rising(middle) else (middle, high)
    return high


def taylor_orders(inputs: Inputs) -> tuple[float | None, ...]:
    """The paper's n1, n2 and n3, from one, two and three terms of a series. None where one has no meaning."""
    b, r = inputs.decline, inputs.holding_rate
    scale, half = cost_as_needed(inputs) * inputs.span / (2 * inputs.order_cost), b * inputs.span / 2
    rules = ((scale * r, 0.0), (scale * (b + r), half), (scale * (b + r) - 4 * half * half / 3, half))
    roots = (math.sqrt(square) - less if 0 <= square < math.inf else -1 for square, less in rules)
    return tuple(root if root >= 0 else None for root in roots)


def textbook_orders(inputs: Inputs) -> float:
    """The demand over the textbook quantity at today's price."""
    return inputs.span * math.sqrt(inputs.demand * inputs.holding_rate * inputs.initial_price / (2 * inputs.order_cost))


def _avoidable_costs(inputs: Inputs, counts: np.ndarray) -> np.ndarray:
    cycle = inputs.span / counts
    paid = cost_as_needed(inputs) / mean_decay(inputs.decline * cycle)
    return inputs.order_cost * counts + paid * premium(inputs, cycle)


def _growth(inputs: Inputs, cycle: float) -> float:
    """The derivative by Δ of B(bΔ)·(1 + rΔ/2), where B(z) = z/(1 − e^−z)."""
    b, r = inputs.decline, inputs.holding_rate
    z = max(b * cycle, -700)
    if abs(z) < 1e-3:
        markup, slope = 1 + z / 2 + z * z / 12, 1 / 2 + z / 6 - z**3 / 180
    else:
        markup = -z / math.expm1(-z)
        slope = markup * (1 - markup * math.exp(-z)) / z
    return b * slope * (1 + r * cycle / 2) + markup * r / 2
