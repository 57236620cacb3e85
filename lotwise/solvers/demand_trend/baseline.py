"""The simple rule: the best number of equal cycles, with no shortages."""

import numpy as np

from lotwise.core.progress import Progress
from lotwise.solvers.common import MOST_ORDERS
from lotwise.solvers.demand_trend.costing import Plan, plan
from lotwise.solvers.demand_trend.inputs import Inputs
from lotwise.solvers.schedules.curve import Curve

_CELLS_AT_ONCE = 100_000


def equal_cycles(inputs: Inputs, progress: Progress) -> Plan:
    """Under a curve the cost jumps about with the number of orders, so every number that might win is tried."""
    demand = inputs.demand.after(inputs.start)
    span = inputs.horizon.length - inputs.start

    def costs(counts: np.ndarray) -> np.ndarray:
        return inputs.order_cost * counts + inputs.holding_cost * _time_held(demand, counts)

    steady = inputs.holding_cost * demand.total * span / 2
    bound = costs(np.clip(np.round([np.sqrt(steady / inputs.order_cost)]), 1, MOST_ORDERS))[0]
    counts = np.arange(1, min(max(bound / inputs.order_cost, 1), MOST_ORDERS) + 1)
    # Uneven demand moves the holding cost from that of steady demand by no more than its ups and downs allow.
    swing = inputs.holding_cost * np.abs(np.diff(demand.rates, prepend=0, append=0)).sum() * span**2 / 8
    counts = counts[inputs.order_cost * counts + steady / counts - swing / counts**2 <= bound * (1 + 1e-9)]
    parts = np.array_split(counts, len(counts) * len(demand.corners) // _CELLS_AT_ONCE + 1)
    found = []
    for done, part in enumerate(parts):
        progress(done / len(parts))
        found.append(costs(part))
    orders = int(counts[np.argmin(np.concatenate(found))])
    return plan(inputs, inputs.horizon.even_times(inputs.start, orders))


def _time_held(demand: Curve, counts: np.ndarray) -> np.ndarray:
    """Units times time in stock, for each number of equal cycles, without visiting the cycles.

    A unit's time in stock is a sawtooth. Integrating by parts leaves Bernoulli polynomials of where in its cycle
    each corner falls.
    """
    span = demand.corners[-1] - demand.corners[0]
    position = np.outer(counts, (demand.corners - demand.corners[0]) / span)
    phase, widths = position % 1, np.diff(position)
    second, third = phase * (phase - 1) / 2, phase * (phase - 0.5) * (phase - 1) / 6
    over_wide = np.diff(third) / np.maximum(widths, 1e-6) - 1 / 12
    mean_second = np.where(widths > 1e-6, over_wide, (second[:, 1:] + second[:, :-1]) / 2)
    uneven = (second[:, 1:] - mean_second) * demand.closing - (second[:, :-1] - mean_second) * demand.opening
    cycle = span / counts
    return cycle * demand.total / 2 + cycle**2 * uneven.sum(axis=1)
