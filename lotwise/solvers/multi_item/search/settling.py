"""Solve one level by whichever method it needs, and hand down the regions that hold its best plans."""

from dataclasses import dataclass

import numpy as np

from lotwise.solvers.multi_item.search.branching import branch
from lotwise.solvers.multi_item.search.level import LAST_FRACTION, Best, Effort, Level
from lotwise.solvers.multi_item.search.packing import Packer
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.relaxing import relax
from lotwise.solvers.multi_item.search.terms.choosing import Chooser
from lotwise.solvers.multi_item.search.terms.pieces import Choice, Pieces

PROVEN = np.inf
"""In place of a bound, for a level whose plan is known to be the best."""
_MOST_REGIONS = 8


@dataclass(frozen=True)
class Opening:
    """A region and one plan in it."""

    region: Region | Pieces
    plan: np.ndarray


@dataclass(frozen=True)
class Task:
    """`rooms` are the sizes of the searches for whole packs to try in turn."""

    level: Level
    effort: Effort
    rooms: tuple[int, ...]

    def settle(self, openings: list[Opening]) -> tuple[list[Opening], float]:
        """The best parts of these regions, and a score that no plan in them can beat, or `PROVEN`."""
        if self.level.is_empty:
            return openings, PROVEN
        self.effort.start_level()
        parts, scores, bounds = zip(*map(self._narrow, openings), strict=True)
        tolerance = self.level.tolerance(min(scores))
        tied = [
            one for part, score in zip(parts, scores, strict=True) if score <= min(scores) + tolerance for one in part
        ]
        return tied[:_MOST_REGIONS], min(bounds) if min(scores) - min(bounds) > 2 * tolerance else PROVEN

    def _narrow(self, opening: Opening) -> tuple[list[Opening], float, float]:
        """One region's best parts, their score, and a score that none of it can beat."""
        level, region = self.level, opening.region
        if isinstance(region, Pieces):
            return self._choose(region, opening.plan)
        if np.array_equal(region.lower, region.upper):
            score = level.score(opening.plan)
            return [opening], score, score
        root = relax(level, region, self.effort.pulse)
        if root is None:
            raise FloatingPointError  # the opening's own plan fits, so only rounding can have lost it
        in_packs = region.catalogue.packs[root.envelope.at].any()
        if level.is_convex and not in_packs and not region.in_hole(root.plan).any():
            score = root.bound()
            return [Opening(region if level.is_last else root.equals(), root.plan)], score, score
        best = Best(level, opening.plan)
        bound = (
            Packer(level, best, self.effort, self.rooms).pack(root)
            if in_packs
            else branch(level, root, best, self.effort)
        )
        parts = [Opening(region if level.is_last else region.no_worse_than(plan, level), plan) for plan in best.plans]
        return parts, best.score, max(bound, 0.0)

    def _choose(self, pieces: Pieces, start: np.ndarray) -> tuple[list[Opening], float, float]:
        level = self.level
        chooser = Chooser(pieces.scored(level), level, Choice(start, np.zeros(1, dtype=int)), self.effort)
        bound, score = chooser.search(), chooser.score
        if level.is_last:
            return [Opening(pieces, chooser.best.quantities)], score, bound
        # Lower levels can seldom repeat a lucky fill of a resource, so they are held to it only if it is proven best.
        leeway = LAST_FRACTION * (score - bound > 2 * level.tolerance(score))
        best = Best(level, chooser.best.quantities, *(() if leeway else chooser.ties()))
        return [Opening(pieces.no_worse_than(plan, level, leeway=leeway), plan) for plan in best.plans], score, bound
