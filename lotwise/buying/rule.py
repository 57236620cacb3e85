"""When an item is due and how much to order: an (s, S) rule with S = s + q − D·T."""

from dataclasses import dataclass, fields, replace

import numpy as np

from lotwise.buying.policy import StockPolicy
from lotwise.core.rounding import pack_above, pack_below, tidy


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
    by_chance: bool = False
    """Whether its points allow for chance, so that sales which are lost on the way change an order."""

    def of(self, at: np.ndarray) -> "OrderRule":
        return replace(self, **{field.name: getattr(self, field.name)[at] for field in fields(self)[:-1]})

    def due(self, positions: np.ndarray) -> np.ndarray:
        return self.ordered & (tidy(positions - self.points) <= 0)

    def quantities(self, positions: np.ndarray) -> np.ndarray:
        nearest = np.floor(tidy((self.levels - positions) / self.packs) + 0.5)
        counts = np.maximum(nearest, np.ceil(tidy((self.points - positions) / self.packs)))
        within = np.minimum(np.maximum(counts * self.packs, self.smallest), self.largest)
        return np.where(self.due(positions) & (counts > 0), tidy(within), 0.0)


def order_rule(policy: StockPolicy, quantities: np.ndarray) -> OrderRule:
    """For a plan's quantities, and `policy` at that plan's cycles."""
    packs = np.where(policy.items.packs > 0, policy.items.packs, 1.0)
    points = rounded_points(policy)
    largest = pack_below(policy.items.max_quantities, packs)
    return OrderRule(
        policy.ordered & (quantities > 0),
        points,
        points + _beyond_the_cycle(policy, quantities),
        packs,
        pack_above(np.maximum(policy.items.min_quantities, policy.items.breaks.relied_on(quantities)), packs),
        # Bounds such as 0.2 to 0.5 hold no whole unit.
        np.where(largest < policy.items.min_quantities, policy.items.max_quantities, largest),
        by_chance=True,
    )


def _beyond_the_cycle(policy: StockPolicy, quantities: np.ndarray) -> np.ndarray:
    """q − D·T. Where demand varies, a lot is at most what sells in the time that it is meant to last."""
    outlook, rates = policy.outlook, np.nan_to_num(policy.demand)
    rest = quantities - rates * policy.cycles
    # What only rounding put into a lot is not worth holding.
    rest = np.where(policy.by_money & (policy.items.packs >= 1), np.floor(tidy(rest)), rest)
    if not outlook.varies:
        return rest
    lasts = np.divide(np.maximum(rest, 0), rates, out=np.zeros(len(rest)), where=rates > 0)
    return np.minimum(rest, outlook.mean(lasts, policy.now + outlook.leads + policy.cycles))


def rounded_points(policy: StockPolicy) -> np.ndarray:
    """Up to a whole unit, or to a smaller pack: ordering a little late would miss the service level."""
    packs = policy.items.packs
    steps = np.where((packs > 0) & (packs < 1), packs, 1.0)
    return tidy(np.ceil(tidy(policy.reorder_points / steps)) * steps)
