"""The plans that are still allowed: what one level of a run hands down to the next."""

from dataclasses import dataclass, replace
from hashlib import blake2b
from typing import Any

import numpy as np

from lotwise.buying import EVERY
from lotwise.core.rounding import ROUNDING, pack_above, pack_below
from lotwise.solvers.multi_item.catalogue import Catalogue
from lotwise.solvers.multi_item.search.level import Level

_EDGE = 20 * ROUNDING
"""Wider than what rounding to packs forgives, so that a pack on the edge of a hole is never inside it."""


@dataclass(frozen=True)
class Region:
    """Each quantity lies from `lower` to `upper`, and each load from `floor` to `ceiling`.

    An item that must cost at least some amount has a hole around its cheapest quantity: `holes` then holds the
    start and the end of each, both 0 for none. No `lower` or `upper` lies inside a hole.
    """

    catalogue: Catalogue
    lower: np.ndarray
    upper: np.ndarray
    floor: np.ndarray
    ceiling: np.ndarray
    holes: tuple[np.ndarray, np.ndarray] | None = None

    def fingerprint(self) -> bytes:
        digest = blake2b()
        for part in (self.lower, self.upper, self.floor, self.ceiling, *(self.holes or ())):
            digest.update(part.tobytes())
        return digest.digest()

    def in_hole(self, quantities: np.ndarray, at: Any = EVERY) -> np.ndarray:
        if self.holes is None:
            return np.zeros(quantities.shape, dtype=bool)
        start, end = self.holes
        return (quantities > start[at] * (1 + _EDGE)) & (quantities < end[at] * (1 - _EDGE))

    def carries(self, loads: np.ndarray) -> bool:
        return bool(np.all((loads >= self.floor * (1 - ROUNDING)) & (loads <= self.ceiling * (1 + ROUNDING))))

    def admitting(self, plan: np.ndarray) -> "Region":
        """Widened by whatever rounding error keeps `plan` out, so that the next level is sure of one plan."""
        loads = self.catalogue.loads(plan)
        return replace(self, floor=np.minimum(self.floor, loads), ceiling=np.maximum(self.ceiling, loads))

    def within(self, lower: np.ndarray, upper: np.ndarray) -> "Region":
        """With these bounds, moved inwards out of holes and onto whole packs. They may end up crossed."""
        if self.holes is not None:
            lower = np.where(self.in_hole(lower), self.holes[1], lower)
            upper = np.where(self.in_hole(upper), self.holes[0], upper)
        packs = self.catalogue.packs
        if packs.any():
            lower, upper = pack_above(lower, packs), pack_below(upper, packs)
        region = replace(self, lower=lower, upper=upper)
        # A whole pack can lie in the hole that the bound itself was clear of.
        stuck = self.holes is not None and np.any((self.in_hole(lower) | self.in_hole(upper)) & (lower <= upper))
        return region.within(lower, upper) if stuck else region

    def fixing(self, at: np.ndarray, quantities: np.ndarray) -> "Region":
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[at] = upper[at] = quantities
        return replace(self, lower=lower, upper=upper)

    def on_side_of(self, plan: np.ndarray) -> "Region":
        """The part on the same side of every hole as `plan`; an item inside its hole goes below it."""
        if self.holes is None:
            return self
        start, end = self.holes
        above = (plan > start) & ~self.in_hole(plan) & (plan * plan > start * end)
        lower = np.where(above, np.clip(end, self.lower, self.upper), self.lower)
        upper = np.where(above, self.upper, np.clip(start, self.lower, self.upper))
        return replace(self, holes=None).within(lower, upper)

    def no_worse_than(self, plan: np.ndarray, level: Level) -> "Region":
        """The part in which none of the level's goals is missed by more than in `plan`."""
        catalogue = self.catalogue
        twin = catalogue.textbook**2 / plan  # the other quantity with the same cost
        small, large = np.minimum(plan, twin), np.maximum(plan, twin)
        first, last = level.on_target
        lower = np.where(level.over > 0, np.maximum(self.lower, np.minimum(first, small)), self.lower)
        upper = np.where(level.over > 0, np.minimum(self.upper, np.maximum(last, large)), self.upper)
        holes = self.holes
        if not level.is_convex:
            start, end = holes or (0.0, 0.0)
            holes = (
                np.where(level.under > 0, np.maximum(first, small), start),
                np.where(level.under > 0, np.minimum(last, large), end),
            )
        floor, ceiling = level.loads_no_worse(catalogue.loads(plan), self.floor, self.ceiling)
        region = Region(catalogue, lower, upper, floor, ceiling, holes).within(lower, upper)
        return replace(region, lower=np.minimum(region.lower, plan), upper=np.maximum(region.upper, plan)).admitting(
            plan
        )
