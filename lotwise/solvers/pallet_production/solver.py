"""The best whole number of pallets and whole pallet size.

A lot of Q = m·k units is made at the rate p and shipped as m pallets of k. Per unit of time it costs

    A·D/Q + c·D + (h/2)(Q − (Q − k)D/p) + b·D/k

which is least at Q* = √(2AD / (h(1 − D/p))) and k* = √(2bp/h) when fractions are allowed.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from lotwise.core.errors import InputError
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.solvers.pallet_production.inputs import LARGEST_LOT, Inputs


@dataclass(frozen=True)
class Plan:
    pallets: int
    pallet_size: int
    total_cost: float

    @property
    def lot_size(self) -> int:
        return self.pallets * self.pallet_size


@dataclass(frozen=True)
class Result:
    best: Plan
    roundings: tuple[Plan, ...]
    fractional_lot: float
    fractional_pallet: float

    @property
    def baseline(self) -> Plan:
        return min(self.roundings, key=lambda plan: plan.total_cost)


def costs(inputs: Inputs, pallets: Any, size: Any) -> dict[str, Any]:
    """Cost per unit of time by cause, for one plan or for arrays of plans."""
    lot = pallets * size
    return {
        "setup": inputs.setup_cost * inputs.demand / lot,
        "holding": inputs.holding_cost / 2 * (lot * _idle_share(inputs) + size * _busy_share(inputs)),
        "delivery": inputs.delivery_cost * inputs.demand / size,
        "purchase": inputs.unit_cost * inputs.demand,
    }


def plan(inputs: Inputs, pallets: int, size: int) -> Plan:
    return Plan(pallets, size, sum(costs(inputs, pallets, size).values()))


def solve(inputs: Inputs) -> Result:
    """The cost is convex in m for a given k, and in k for a given m, so each has one of two best partners.

    The best m for a given k is at most ⌈Q*/k⌉. So the optimum has k or m at most ⌈√Q*⌉, and trying all of those
    is exact. A smallest lot above Q* takes its place in that bound, and each partner is raised to meet it.
    """
    lot = fractional_lot(inputs)
    pallet = math.sqrt(2 * inputs.delivery_cost * inputs.production_rate / inputs.holding_cost)
    largest, least = inputs.max_pallet_size or math.inf, inputs.min_lot or 1
    small = np.arange(1.0, math.ceil(math.sqrt(max(_within_limit(lot), least))) + 1)
    sizes = small[small <= largest]
    fixed = (inputs.setup_cost / small + inputs.delivery_cost) * inputs.demand
    per_unit = inputs.holding_cost / 2 * (small * _idle_share(inputs) + _busy_share(inputs))
    partners = np.minimum(np.maximum(_neighbours(np.sqrt(fixed / per_unit)), np.ceil(least / small)), largest)
    all_pallets = np.concatenate([_pallets_for(inputs, sizes).ravel(), small, small])
    all_sizes = np.concatenate([sizes, sizes, partners.ravel()])
    at = np.argmin(np.where(all_pallets * all_sizes < least, np.inf, _avoidable_cost(inputs, all_pallets, all_sizes)))
    best = plan(inputs, int(all_pallets[at]), int(all_sizes[at]))
    _within_limit(best.lot_size)
    return Result(best, _roundings(inputs, lot, min(pallet, largest) or 1), lot, pallet)


def fractional_lot(inputs: Inputs) -> float:
    return math.sqrt(2 * inputs.setup_cost * inputs.demand / (inputs.holding_cost * _idle_share(inputs)))


def least_costs(inputs: Inputs, sizes: np.ndarray) -> np.ndarray:
    """The cost of each pallet size with its best number of pallets."""
    return np.min(sum(costs(inputs, _pallets_for(inputs, sizes), sizes).values()), axis=0)


def _pallets_for(inputs: Inputs, sizes: np.ndarray) -> np.ndarray:
    return np.maximum(_neighbours(fractional_lot(inputs) / sizes), np.ceil((inputs.min_lot or 1) / sizes))


def _roundings(inputs: Inputs, lot: float, pallet: float) -> tuple[Plan, ...]:
    """The paper's rule: round k* and Q*/k* each down and up. Pallets are added to reach a smallest lot."""
    return tuple(
        plan(inputs, max(round_pallets(lot / pallet), math.ceil((inputs.min_lot or 1) / size)), size)
        for size in (max(math.floor(pallet), 1), math.ceil(pallet))
        for round_pallets in (math.floor, math.ceil)
    )


def _avoidable_cost(inputs: Inputs, pallets: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    # The purchase cost is the same for every plan, and would drown their differences.
    parts = costs(inputs, pallets, sizes)
    return parts["setup"] + parts["holding"] + parts["delivery"]


def _neighbours(values: np.ndarray) -> np.ndarray:
    below = np.floor(values)
    return np.stack([np.maximum(below, 1), below + 1])


def _busy_share(inputs: Inputs) -> float:
    return inputs.demand / inputs.production_rate


def _idle_share(inputs: Inputs) -> float:
    return (inputs.production_rate - inputs.demand) / inputs.production_rate


def _within_limit(lot: float) -> float:
    if lot > LARGEST_LOT:
        message = _("The best lot would pass the limit of {most} units. Count the item in larger units.")
        raise InputError.at("demand", message.format(most=number(LARGEST_LOT)))
    return lot
