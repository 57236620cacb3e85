"""One cost function for every plan: the runs, the least-cost plan, the simple rule and the planner's own."""

from dataclasses import dataclass

import numpy as np

from lotwise.solvers.multi_item.inputs.building import Goals, Inputs

_ON_TARGET = 1e-11


@dataclass(frozen=True)
class Plan:
    """`scores` are in the order of the groups, and `loads` include the safety stock."""

    quantities: np.ndarray
    total_cost: float
    scores: np.ndarray
    loads: np.ndarray


def cost_parts(inputs: Inputs, quantities: np.ndarray) -> dict[str, np.ndarray]:
    """Each item's cost per unit of time, by cause."""
    catalogue = inputs.catalogue
    return {
        "ordering": catalogue.setup / np.where(inputs.ordered, quantities, 1.0),
        "holding": catalogue.carrying * quantities,
    }


def item_costs(inputs: Inputs, quantities: np.ndarray) -> np.ndarray:
    parts = cost_parts(inputs, quantities)
    return parts["ordering"] + parts["holding"]


def breakdown(inputs: Inputs, plan: Plan) -> dict[str, float]:
    return {cause: float(costs.sum()) for cause, costs in cost_parts(inputs, plan.quantities).items()}


def cycle_times(inputs: Inputs, quantities: np.ndarray) -> np.ndarray:
    """The time between orders; NaN for an item that is not ordered, or whose demand is not given."""
    return quantities / np.where(inputs.ordered, inputs.demand, np.nan)


def excess(values: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """How far each value is above its target, with rounding error taken out; NaN where there is no target."""
    difference = values - targets
    return np.where(np.abs(difference) <= _ON_TARGET * targets, 0.0, difference)


def judged(inputs: Inputs, quantities: np.ndarray) -> Plan:
    costs, limits, resources = item_costs(inputs, quantities), inputs.catalogue.limits, inputs.resources
    loads = inputs.catalogue.loads(quantities)
    above_limits, above_targets = excess(loads, limits), excess(costs, inputs.targets)
    scores = _scores(inputs, above_targets, inputs.over, inputs.under)
    scores += _scores(inputs, above_limits, resources.over, resources.under)
    return Plan(quantities, float(costs.sum()), scores, np.where(above_limits == 0, limits, loads))


def _scores(inputs: Inputs, above: np.ndarray, over: Goals, under: Goals) -> np.ndarray:
    is_over = above > 0
    groups = np.where(is_over, over.group, under.group)
    misses = np.abs(above) * np.where(is_over, over.weight, under.weight)
    # The first bin takes the rows with no goal on this side.
    return np.bincount(groups + 1, misses, len(inputs.groups) + 1)[1:].astype(float)
