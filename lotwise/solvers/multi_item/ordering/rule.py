"""When an item is due and how much to order: an (s, S) rule with S = s + q − D·T."""

from dataclasses import dataclass

import numpy as np

from lotwise.solvers.multi_item.catalogue import pack_above, pack_below
from lotwise.solvers.multi_item.inputs.building import Inputs

_DECIMALS = 9
"""Stock that differs only beyond these is the same stock, added up in another order."""


@dataclass(frozen=True)
class OrderRule:
    """One entry for each item. `points` are s and `levels` S; `packs` are 1 where an item has none.

    In the methods the items lie along the last axis. A position is on hand plus on order less reserved, or NaN.
    """

    ordered: np.ndarray
    points: np.ndarray
    levels: np.ndarray
    packs: np.ndarray
    smallest: np.ndarray
    largest: np.ndarray

    def due(self, positions: np.ndarray) -> np.ndarray:
        return self.ordered & (tidy(positions - self.points) <= 0)

    def quantities(self, positions: np.ndarray) -> np.ndarray:
        nearest = np.floor(tidy((self.levels - positions) / self.packs) + 0.5)
        counts = np.maximum(nearest, np.ceil(tidy((self.points - positions) / self.packs)))
        within = np.minimum(np.maximum(counts * self.packs, self.smallest), self.largest)
        return np.where(self.due(positions) & (counts > 0), tidy(within), 0.0)


def order_rule(inputs: Inputs, quantities: np.ndarray) -> OrderRule:
    """For a plan's quantities, and `inputs` at that plan's cycles."""
    packs = np.where(inputs.catalogue.packs > 0, inputs.catalogue.packs, 1.0)
    points = rounded_points(inputs)
    largest = pack_below(inputs.max_quantities, packs)
    return OrderRule(
        inputs.ordered & (quantities > 0),
        points,
        points + quantities - np.nan_to_num(inputs.demand) * inputs.cycles,
        packs,
        pack_above(np.maximum(inputs.min_quantities, inputs.breaks.relied_on(quantities)), packs),
        # Bounds such as 0.2 to 0.5 hold no whole unit.
        np.where(largest < inputs.min_quantities, inputs.max_quantities, largest),
    )


def rounded_points(inputs: Inputs) -> np.ndarray:
    """Up to a whole unit, or to a smaller pack: ordering a little late would miss the service level."""
    packs = inputs.catalogue.packs
    steps = np.where((packs > 0) & (packs < 1), packs, 1.0)
    return tidy(np.ceil(tidy(inputs.reorder_points / steps)) * steps)


def tidy(amounts: np.ndarray) -> np.ndarray:
    """Three packs of 0.1 are 0.3."""
    return np.where(np.abs(amounts) < 1e6, np.round(amounts, _DECIMALS), amounts) + 0.0
