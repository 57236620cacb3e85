"""The plans that are allowed under suppliers' terms, cut into pieces over which an item's score is smooth."""

from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import blake2b
from typing import Any, NamedTuple

import numpy as np

from lotwise.core.rounding import ROUNDING, pack_above, pack_below
from lotwise.solvers.multi_item.catalogue import Catalogue, costing
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.region import Region

COLUMNS = ("option", "item", "lower", "upper", "carrying", "setup", "fixed", "weight")


class Options(NamedTuple):
    """A row for each cycle that a supplier may have, its shorter ones first.

    `costs` are those of its orders and its items' safety stock, and `loads` are what that stock takes.
    """

    supplier: np.ndarray
    cycle: np.ndarray
    costs: np.ndarray
    loads: np.ndarray


class Choice(NamedTuple):
    """A quantity for each item and an option for each supplier."""

    quantities: np.ndarray
    options: np.ndarray


@dataclass(frozen=True)
class Pieces:
    """Under `option`, `item` may be ordered from `lower` to `upper`, and scores weight·(carrying·q + setup/q + fixed).

    A plan takes one option of each supplier, and under it one piece of each of the supplier's items. An item's pieces
    under one option are a cell, and lie together in ascending order. Each load stays from `floor` to `ceiling`.
    """

    catalogue: Catalogue
    options: Options
    floor: np.ndarray
    ceiling: np.ndarray
    option: np.ndarray
    item: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    carrying: np.ndarray
    setup: np.ndarray
    fixed: np.ndarray
    weight: np.ndarray

    @classmethod
    def of(cls, region: Region) -> "Pieces":
        """The region's plans, whose cycles are settled, scored by their cost."""
        catalogue, only = region.catalogue, np.zeros(1, dtype=int)
        items = np.arange(len(region.lower))
        options = Options(only, np.zeros(1), np.zeros(1), catalogue.reserved[None])
        columns = in_tiers(catalogue, 0 * items, items, region.lower, region.upper)
        return cls(catalogue, options, region.floor, region.ceiling, *columns)

    def __len__(self) -> int:
        return len(self.item)

    @cached_property
    def packs(self) -> np.ndarray:
        return self.catalogue.packs[self.item]

    @cached_property
    def firsts(self) -> np.ndarray:
        """The first piece of each cell."""
        return np.flatnonzero(self._begins_cell)

    @cached_property
    def cell(self) -> np.ndarray:
        return np.cumsum(self._begins_cell) - 1

    @cached_property
    def _begins_cell(self) -> np.ndarray:
        return (np.diff(self.item, prepend=-1) != 0) | (np.diff(self.option, prepend=-1) != 0)

    @cached_property
    def cell_option(self) -> np.ndarray:
        return self.option[self.firsts]

    @cached_property
    def cell_counts(self) -> np.ndarray:
        """For each option; 0 for one that has been ruled out."""
        return np.bincount(self.cell_option, minlength=len(self.options.supplier))

    def scores(self, quantities: np.ndarray, at: Any = slice(None)) -> np.ndarray:
        return self.weight[at] * (self.carrying[at] * quantities + self.setup[at] / quantities + self.fixed[at])

    def fingerprint(self) -> bytes:
        digest = blake2b()
        for part in (self.item, self.lower, self.upper, self.floor, self.ceiling):
            digest.update(part.tobytes())
        return digest.digest()

    def admitting(self, plan: np.ndarray) -> "Pieces":
        loads = self.catalogue.loads(plan)
        return replace(self, floor=np.minimum(self.floor, loads), ceiling=np.maximum(self.ceiling, loads))

    def take(self, rows: np.ndarray, **changed: Any) -> "Pieces":
        """`changed` are columns for the rows that are taken."""
        columns: dict[str, Any] = {name: getattr(self, name)[rows] for name in COLUMNS if name not in changed}
        return replace(self, **columns, **changed)

    def under(self, options: np.ndarray) -> "Pieces":
        """With one option left to each supplier."""
        taken = np.zeros(len(self.options.supplier), dtype=bool)
        taken[options] = True
        return self.take(np.flatnonzero(taken[self.option]))

    def within(self, lower: np.ndarray, upper: np.ndarray) -> "Pieces | None":
        """Each piece cut to these bounds, less the options that leave an item nothing. None if no plan remains."""
        lower = np.maximum(pack_above(lower, self.packs), self.lower)
        upper = np.minimum(pack_below(upper, self.packs), self.upper)
        kept = lower <= upper
        filled = np.logical_or.reduceat(kept, self.firsts)
        whole = np.bincount(self.cell_option, filled, len(self.cell_counts)) == self.cell_counts
        if not np.bincount(self.options.supplier, whole & (self.cell_counts > 0)).all():
            return None
        rows = np.flatnonzero(kept & whole[self.option])
        return self.take(rows, lower=lower[rows], upper=upper[rows])

    def split(self, *cuts: np.ndarray) -> "Pieces":
        """Each piece cut at these ascending quantities of its own."""
        edges = np.clip(np.column_stack([self.lower, *cuts, self.upper]), self.lower[:, None], self.upper[:, None])
        packs = self.packs[:, None]
        lower, upper = pack_above(edges[:, :-1], packs), pack_below(edges[:, 1:], packs)
        # A single quantity on a cut already belongs to the part before it.
        reached = np.maximum.accumulate(np.where(lower <= upper, upper, 0.0), axis=1)
        is_new = upper > np.pad(reached[:, :-1], ((0, 0), (1, 0)))
        is_new[:, 0] &= (upper[:, 0] > lower[:, 0]) | (self.packs > 0) | (self.lower == self.upper)
        rows, parts = np.nonzero((lower <= upper) & is_new)
        return self.take(rows, lower=lower[rows, parts], upper=upper[rows, parts])

    def scored(self, level: Level) -> "Pieces":
        """From pieces of cost to pieces of the level's score: each lies on one side of its item's target."""
        if level.is_last:
            return self
        has_goal = (level.over + level.under > 0)[self.item]
        ends = costing(self.carrying, self.setup, level.targets[self.item] - self.fixed)
        parts = self.split(*(np.where(has_goal, end, np.inf) for end in ends))
        parts = replace(parts, fixed=parts.fixed - level.targets[parts.item])
        is_over = parts.scores((parts.lower + parts.upper) / 2) > 0
        return replace(parts, weight=np.where(is_over, level.over[parts.item], -level.under[parts.item]))

    def no_worse_than(self, plan: np.ndarray, level: Level, *, leeway: float = 0.0) -> "Pieces":
        """The pieces of cost in which none of the level's goals is missed by more than in `plan`.

        A resource that is to be filled may always stay empty by the share `leeway`.
        """
        costs, item = self.catalogue.costs(plan), self.item
        dearest = np.where(level.over > 0, np.maximum(costs, level.targets), np.inf)
        cheapest = np.where(level.under > 0, np.minimum(costs, level.targets), -np.inf)
        edges = [costing(self.carrying, self.setup, cost[item] - self.fixed) for cost in (dearest, cheapest)]
        (first, last), (start, end) = edges
        has_hole = end > start
        own = np.where((self.lower <= plan[item]) & (plan[item] <= self.upper), plan[item], np.nan)
        # The plan lies on an edge, and rounding error must not shut it out.
        first, last = np.fmin(first, own), np.fmax(last, own)
        is_left = own * own < start * end
        start = np.where(has_hole, np.where(is_left, np.fmax(start, own), start), last)
        end = np.where(has_hole, np.where(is_left, end, np.fmin(end, own)), np.inf)
        too_dear = (self.scores(np.clip(first, self.lower, self.upper)) > dearest[item] * (1 + 1e-10)) & (first == last)
        last = np.where(too_dear & np.isnan(own), 0.0, last)
        lower, upper = np.column_stack([first, end]).ravel(), np.column_stack([np.minimum(start, last), last]).ravel()
        kept = self.take(np.repeat(np.arange(len(self)), 2)).within(lower, upper)
        if kept is None:
            raise FloatingPointError
        floor, ceiling = level.loads_no_worse(self.catalogue.loads(plan), self.floor, self.ceiling, leeway)
        return replace(kept, floor=floor, ceiling=ceiling).admitting(plan)

    def holding(self, choice: Choice) -> np.ndarray:
        """The piece in which each item's quantity lies, or -1."""
        wanted = choice.quantities[self.item]
        inside = (wanted >= self.lower * (1 - ROUNDING)) & (wanted <= self.upper * (1 + ROUNDING))
        rows = np.flatnonzero(
            inside & (choice.options[self.options.supplier] == np.arange(len(self.cell_counts)))[self.option]
        )
        found = np.full(len(choice.quantities), -1)
        found[self.item[rows]] = rows
        return found

    def reserved(self, choice: Choice) -> np.ndarray:
        return self.options.loads[choice.options].sum(axis=0)

    def loads(self, choice: Choice) -> np.ndarray:
        return self.reserved(choice) + self.catalogue.usage @ choice.quantities


def in_tiers(
    catalogue: Catalogue, option: np.ndarray, item: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> tuple[np.ndarray, ...]:
    """The `COLUMNS` of these cells, with a piece for each price tier that their bounds reach."""
    tiers = catalogue.every_tier
    cells, tier = np.nonzero(
        (tiers.starts[item] <= upper[:, None] * (1 + 10 * ROUNDING)) & (tiers.ends[item] >= lower[:, None])
    )
    at, packs = (item[cells], tier), catalogue.packs[item[cells]]
    last = pack_below(np.minimum(upper[cells], tiers.ends[at]), packs)
    first = pack_above(np.maximum(lower[cells], np.minimum(tiers.starts[at], upper[cells])), packs)
    columns = (
        option[cells],
        at[0],
        first,
        last,
        tiers.carrying[at],
        tiers.setup[at],
        tiers.fixed[at],
        np.ones(len(tier)),
    )
    kept = np.flatnonzero(first <= last)
    return tuple(column[kept] for column in columns)
