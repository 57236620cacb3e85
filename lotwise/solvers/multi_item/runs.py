"""Minimise the groups' scores one after another, for every order of the groups.

Each level hands down the regions that hold its best plans. Orders that begin alike share those levels, and so do
orders that arrive at the same regions by different ways.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import perm

import numpy as np

from lotwise.core.progress import Progress
from lotwise.solvers.multi_item.branching import branch
from lotwise.solvers.multi_item.level import Best, Effort, Level
from lotwise.solvers.multi_item.packing import Packer
from lotwise.solvers.multi_item.region import Region
from lotwise.solvers.multi_item.relaxing import relax

Order = tuple[int, ...]

_ROOMS = (600, 6000)
_ROOMS_FOR_LEAST_COST = (600, 6000, 40_000, 200_000)
_MOST_REGIONS = 8


@dataclass(frozen=True)
class Outcome:
    """A plan, and for each level in turn, ending with the cost, how much less it might still be able to score."""

    plan: np.ndarray
    gaps: tuple[float, ...]


@dataclass(frozen=True)
class _Opening:
    """A region and one plan in it."""

    region: Region
    plan: np.ndarray


class Runner:
    """`start` is any plan in `region`."""

    def __init__(self, levels: list[Level], region: Region, start: np.ndarray, progress: Progress) -> None:
        self._levels, self._cost = levels, Level.of_cost(region.catalogue)
        self._start = [_Opening(region.admitting(start), start)]
        self._has_packs = bool(region.catalogue.packs.any())
        self._known: dict[tuple[object, ...], dict[Order, Outcome]] = {}
        self._share = 0.0
        self._effort = Effort(lambda: progress(min(self._share, 1)), len(start))

    def least_cost(self) -> Outcome:
        (opening,), gap = self._settle(self._cost, self._start, None, _ROOMS_FOR_LEAST_COST)
        return Outcome(opening.plan, (gap,))

    def every_order(self) -> dict[Order, Outcome]:
        return self._descend(self._start, tuple(range(len(self._levels))))

    def guided(self, guides: Mapping[Order, Outcome]) -> dict[Order, Outcome]:
        """Every order, each staying near its own guide where it can. Few levels can then be shared."""
        outcomes: dict[Order, Outcome] = {}
        for order, guide in guides.items():
            openings, gaps = self._start, []
            for level in (*(self._levels[group] for group in order), self._cost):
                openings, gap = self._settle(level, openings, guide.plan, _ROOMS)
                gaps.append(gap)
            outcomes[order] = Outcome(openings[0].plan, tuple(gaps))
            self._share += 1 / len(guides)
        return outcomes

    def _descend(self, openings: list[_Opening], groups: Order) -> dict[Order, Outcome]:
        """The outcome of each order of the remaining groups."""
        key = (groups, *(opening.region.fingerprint() for opening in openings))
        before = self._share
        if key not in self._known:
            outcomes = {}
            for group in groups:
                narrowed, gap = self._settle(self._levels[group], openings, None, _ROOMS)
                for order, outcome in self._descend(narrowed, tuple(g for g in groups if g != group)).items():
                    outcomes[group, *order] = replace(outcome, gaps=(gap, *outcome.gaps))
            if not groups:
                cheapest, gap = self._settle(self._cost, openings, None, _ROOMS)
                outcomes[()] = Outcome(cheapest[0].plan, (gap,))
            self._known[key] = outcomes
        self._share = before + 1 / perm(len(self._levels), len(self._levels) - len(groups))
        return self._known[key]

    def _settle(
        self, level: Level, openings: list[_Opening], guide: np.ndarray | None, rooms: tuple[int, ...]
    ) -> tuple[list[_Opening], float]:
        """The regions that hold the level's best plans, and the proven gap."""
        if level.is_empty:
            return openings, 0.0
        self._effort.start_level()
        found = [self._narrow(level, opening, guide, rooms) for opening in openings]
        score = min(score for _narrowed, score, _bound in found)
        gap = score - min(bound for _narrowed, _score, bound in found)
        tolerance = level.tolerance(score)
        tied = [opening for narrowed, reached, _bound in found if reached <= score + tolerance for opening in narrowed]
        return tied[: 1 if level.is_last else _MOST_REGIONS], gap if gap > 2 * tolerance else 0.0

    def _narrow(
        self, level: Level, opening: _Opening, guide: np.ndarray | None, rooms: tuple[int, ...]
    ) -> tuple[list[_Opening], float, float]:
        """One region's best parts, their score, and a score that none of it can beat."""
        region, effort = opening.region, self._effort
        if np.array_equal(region.lower, region.upper):
            score = float(level.misses(opening.plan).sum())
            return [opening], score, score
        root = relax(level, region, effort.pulse)
        if root is None:
            raise FloatingPointError  # the opening's own plan fits, so only rounding can have lost it
        in_packs = self._has_packs and region.catalogue.packs[root.envelope.at].any()
        if level.is_convex and not in_packs and not region.in_hole(root.plan).any():
            score = root.bound()
            equals = region if level.is_last else root.equals()
            return [_Opening(equals, root.plan)], score, score
        best = Best(level)
        best.offer(opening.plan)
        bound = Packer(level, best, effort, rooms, guide).pack(root) if in_packs else branch(level, root, best, effort)
        narrowed = [
            _Opening(region if level.is_last else region.no_worse_than(plan, level), plan) for plan in best.plans
        ]
        return narrowed, best.score, max(bound, 0.0)
