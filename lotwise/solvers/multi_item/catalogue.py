"""What items cost and what they take of each resource."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from lotwise.buying import EVERY
from lotwise.core.rounding import ROUNDING


@dataclass(frozen=True)
class Tiers:
    """A row for each item and a column for each price: from its start, q costs carrying·q + setup/q + fixed.

    Shorter rows end in tiers that start at infinity.
    """

    starts: np.ndarray
    carrying: np.ndarray
    setup: np.ndarray
    fixed: np.ndarray

    @cached_property
    def ends(self) -> np.ndarray:
        """Just short of the next start."""
        return np.pad(self.starts[:, 1:] * (1 - 1000 * ROUNDING), ((0, 0), (0, 1)), constant_values=np.inf)

    def holding(self, quantities: np.ndarray, at: Any = EVERY) -> tuple[np.ndarray, np.ndarray]:
        """The row and the column of each quantity."""
        columns = np.zeros(np.shape(quantities), dtype=int)
        for starts in self.starts.T[1:]:
            columns += quantities >= starts[at] * (1 - 10 * ROUNDING)
        return np.arange(len(self.starts))[at] if isinstance(at, slice) else at, columns


@dataclass(frozen=True)
class Catalogue:
    """Item i, ordered q at a time, costs C·q + Cs/q per unit of time: C is `carrying` and Cs is `setup`.

    `packs` is 0 where any quantity can be ordered. `usage` has a row for each resource, of which safety stock
    has already taken `reserved`. In the methods, `at` picks the items that the quantities belong to. With `tiers`,
    C and Cs hold only below the first price break, and of the methods only `costs` looks beyond it.
    """

    carrying: np.ndarray
    setup: np.ndarray
    packs: np.ndarray
    usage: np.ndarray
    reserved: np.ndarray
    limits: np.ndarray
    tiers: Tiers | None = None

    def costs(self, quantities: np.ndarray, at: Any = EVERY) -> np.ndarray:
        if (tiers := self.tiers) is None:
            return self.carrying[at] * quantities + self.setup[at] / quantities
        at = tiers.holding(quantities, at)
        return tiers.carrying[at] * quantities + tiers.setup[at] / quantities + tiers.fixed[at]

    @cached_property
    def every_tier(self) -> Tiers:
        """An item without price breaks has one."""
        zeros = np.zeros((len(self.setup), 1))
        return self.tiers or Tiers(zeros, self.carrying[:, None], self.setup[:, None], zeros)

    def loads(self, quantities: np.ndarray) -> np.ndarray:
        return self.reserved + self.usage @ quantities

    @cached_property
    def textbook(self) -> np.ndarray:
        """Each item's cheapest quantity."""
        return np.sqrt(self.setup / self.carrying)

    def costing(self, targets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The two quantities at which each item costs its target; the cheapest, twice, if none does."""
        return costing(self.carrying, self.setup, targets)

    def of(self, at: np.ndarray) -> "Catalogue":
        usage = self.usage.take(at, axis=1)
        return replace(self, carrying=self.carrying[at], setup=self.setup[at], packs=self.packs[at], usage=usage)


def costing(carrying: np.ndarray, setup: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where carrying·q + setup/q is within each target. With no setup cost that is from nothing upwards."""
    textbook = np.sqrt(setup / carrying)
    ratio = np.maximum(targets / (2 * carrying * textbook), 1)
    factor = ratio + np.sqrt((ratio - 1) * (ratio + 1))
    if setup.all():
        return textbook / factor, textbook * factor
    straight = setup == 0
    return np.where(straight, 0.0, textbook / factor), np.where(
        straight, np.maximum(targets, 0) / carrying, textbook * factor
    )
