"""What items cost and what they take of each resource."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

ROUNDING = 1e-13
"""Loads or quantities that differ by less than this share are the same number, summed in another order."""
EVERY = slice(None)


@dataclass(frozen=True)
class Catalogue:
    """Item i, ordered q at a time, costs C·q + Cs/q per unit of time: C is `carrying` and Cs is `setup`.

    `packs` is 0 where any quantity can be ordered. `usage` has a row for each resource, of which safety stock
    has already taken `reserved`. In the methods, `at` picks the items that the quantities belong to.
    """

    carrying: np.ndarray
    setup: np.ndarray
    packs: np.ndarray
    usage: np.ndarray
    reserved: np.ndarray
    limits: np.ndarray

    def costs(self, quantities: np.ndarray, at: Any = EVERY) -> np.ndarray:
        return self.carrying[at] * quantities + self.setup[at] / quantities

    def loads(self, quantities: np.ndarray) -> np.ndarray:
        return self.reserved + self.usage @ quantities

    @cached_property
    def textbook(self) -> np.ndarray:
        """Each item's cheapest quantity."""
        return np.sqrt(self.setup / self.carrying)

    def costing(self, targets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The two quantities at which each item costs its target; the cheapest, twice, if none does."""
        ratio = np.maximum(targets / (2 * self.carrying * self.textbook), 1)
        factor = ratio + np.sqrt((ratio - 1) * (ratio + 1))
        return self.textbook / factor, self.textbook * factor

    def of(self, at: np.ndarray) -> "Catalogue":
        usage = self.usage.take(at, axis=1)
        return replace(self, carrying=self.carrying[at], setup=self.setup[at], packs=self.packs[at], usage=usage)


def pack_above(quantities: np.ndarray, packs: np.ndarray) -> np.ndarray:
    """Rounded up to whole packs, where there are packs."""
    counts = quantities / np.where(packs > 0, packs, 1.0)
    return np.where(packs > 0, np.ceil(counts - _forgiven(counts)) * packs, quantities)


def pack_below(quantities: np.ndarray, packs: np.ndarray) -> np.ndarray:
    """Rounded down to whole packs, where there are packs."""
    counts = quantities / np.where(packs > 0, packs, 1.0)
    return np.where(packs > 0, np.floor(counts + _forgiven(counts)) * packs, quantities)


def _forgiven(counts: np.ndarray) -> np.ndarray:
    return np.minimum(10 * ROUNDING * counts, 0.25)
