"""One cost function for every plan: the runs, the least-cost plan, the simple rule and the planner's own."""

from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from lotwise.solvers.multi_item.catalogue import Tiers
from lotwise.solvers.multi_item.inputs import Goals, Inputs

_ON_TARGET = 1e-11


@dataclass(frozen=True)
class Plan:
    """`scores` are in the order of the groups, and `loads` include the safety stock.

    `costs` is the total cost by cause. `purchase_cost` is what the goods cost per unit of time, where they have prices.
    """

    quantities: np.ndarray
    total_cost: float
    scores: np.ndarray
    loads: np.ndarray
    costs: dict[str, float] = field(default_factory=dict)
    purchase_cost: float = 0.0
    safety_stock_cost: float = 0.0

    @property
    def cost_with_safety_stock(self) -> float:
        """What plans with different cycles are compared by."""
        return self.total_cost + self.safety_stock_cost


def tiers_of(inputs: Inputs, at: np.ndarray) -> Tiers | None:
    """The costs of the items `at` as the search needs them, or None if they have no price breaks."""
    breaks, catalogue = inputs.items.breaks, inputs.catalogue
    if not breaks.given[at].any():
        return None
    given = breaks.given[at, None]
    prices, surcharges = np.where(given, breaks.tier_prices[at], 1.0), breaks.surcharges[at]
    demand, carrying = np.where(given, inputs.policy.demand[at, None], 0.0), catalogue.carrying[at, None]
    per_price = np.where(inputs.items.holding_follows_price[at, None], carrying / prices[:, :1], 0.0)
    return Tiers(
        breaks.tier_starts[at],
        np.where(per_price > 0, carrying * (prices / prices[:, :1]), carrying),
        catalogue.setup[at, None] + demand * surcharges,
        demand * (prices - prices[:, -1:]) + per_price * surcharges,
    )


def breakdown(inputs: Inputs, plan: Plan) -> dict[str, float]:
    return plan.costs or judged(inputs, plan.quantities).costs


def excess(values: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """How far each value is above its target, with rounding error taken out; NaN where there is no target."""
    difference = values - targets
    return np.where(np.abs(difference) <= _ON_TARGET * targets, 0.0, difference)


def judged(inputs: Inputs, quantities: np.ndarray, supplier_cost: float | None = None) -> Plan:
    """At the cycles of `inputs`, which also set what the suppliers' orders cost unless that is given."""
    parts, limits, resources = inputs.policy.cost_parts(quantities), inputs.catalogue.limits, inputs.resources
    costs = reduce(np.add, parts.values())
    supplier_cost = inputs.policy.supplier_cost if supplier_cost is None else supplier_cost
    by_cause = {cause: float(part.sum()) for cause, part in parts.items()}
    loads = inputs.catalogue.loads(quantities)
    above_limits, above_targets = excess(loads, limits), excess(costs, inputs.targets)
    scores = _scores(inputs, above_targets, inputs.over, inputs.under)
    scores += _scores(inputs, above_limits, resources.over, resources.under)
    prices = inputs.items.breaks.average(quantities) if "discounts_missed" in parts else inputs.items.unit_prices
    return Plan(
        quantities,
        float(costs.sum()) + supplier_cost,
        scores,
        np.where(above_limits == 0, limits, loads),
        by_cause | ({"supplier_orders": supplier_cost} if supplier_cost else {}),
        float(np.nansum(inputs.policy.demand * prices)),
        inputs.policy.safety_stock_cost,
    )


def _scores(inputs: Inputs, above: np.ndarray, over: Goals, under: Goals) -> np.ndarray:
    is_over = above > 0
    groups = np.where(is_over, over.group, under.group)
    misses = np.abs(above) * np.where(is_over, over.weight, under.weight)
    # The first bin takes the rows with no goal on this side.
    return np.bincount(groups + 1, misses, len(inputs.groups) + 1)[1:].astype(float)
