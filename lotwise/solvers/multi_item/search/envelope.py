"""The greatest convex function below each item's score. Without `under` goals or holes it is the score itself."""

from dataclasses import dataclass

import numpy as np

from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.stretches import cleaned


@dataclass(frozen=True)
class Envelope:
    """For the items `at`: straight with this `slope` from `first` to `last`, and the score itself on either side."""

    level: Level
    at: np.ndarray
    lower: np.ndarray
    first: np.ndarray
    last: np.ndarray
    upper: np.ndarray
    slope: np.ndarray

    @classmethod
    def of(cls, level: Level, region: Region, at: np.ndarray) -> "Envelope":
        lower, upper = region.lower[at], region.upper[at]
        first, last = (end[at] for end in level.on_target)
        if region.holes is not None:
            start, end = (edge[at] for edge in region.holes)
            first, last = np.where(end > 0, np.minimum(first, start), first), np.maximum(last, end)
        first, last = (np.minimum(np.maximum(end, lower), upper) for end in (first, last))
        slope = np.zeros(len(at))
        if not level.is_convex:
            carrying = level.catalogue.carrying[at]
            chord = cleaned(level.catalogue.setup[at] / (first * last) - carrying, carrying)
            slope = level.under[at] * chord * (last > first)
        return cls(level, at, lower, first, last, upper, slope)

    def middle(self) -> tuple[np.ndarray, np.ndarray]:
        """The ends of the straight part, taking in level ground on either side."""
        all_level = (self.level.over[self.at] == 0) & (self.slope == 0)
        return np.where(all_level, self.lower, self.first), np.where(all_level, self.upper, self.last)

    def shortfalls(self, quantities: np.ndarray) -> np.ndarray:
        """How far the envelope lies below the score, at these quantities of its items."""
        line = self.level.item_scores(self.first, self.at) + self.slope * (quantities - self.first)
        inside = (quantities > self.first) & (quantities < self.last)
        return np.where(inside, self.level.item_scores(quantities, self.at) - line, 0.0)

    def least(self, prices: np.ndarray) -> np.ndarray:
        """For each row of `prices`, the least that these items can score and pay for their resources."""
        catalogue, at = self.level.catalogue, self.at
        charges, weights = prices @ catalogue.usage[:, at], self.level.over[at]
        unit_costs = np.maximum(weights * catalogue.carrying[at] + charges, 0.0)
        wish = np.where(unit_costs > 0, np.sqrt(weights * catalogue.setup[at] / unit_costs), np.inf)
        sides = np.stack([np.clip(wish, self.lower, self.first), np.clip(wish, self.last, self.upper)])
        return (self.level.item_scores(sides, at) + charges * sides).min(axis=0).sum(axis=1)
