"""Solve one level by whichever method it needs, and hand down the regions that hold its best plans."""

from dataclasses import dataclass

import numpy as np

from lotwise.solvers.multi_item.search.branching import branch
from lotwise.solvers.multi_item.search.level import LAST_FRACTION, Best, Effort, Level
from lotwise.solvers.multi_item.search.packing import Packer
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.relaxing import Relaxed, relax, wanting_more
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
class Guide:
    """A run's fractional plan, and the levels still to come."""

    plan: np.ndarray
    later: list[Level]


@dataclass(frozen=True)
class Task:
    """`rooms` are the sizes of the searches for whole packs to try in turn."""

    level: Level
    effort: Effort
    rooms: tuple[int, ...]
    guide: Guide | None = None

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
        if not in_packs:
            bound = branch(level, root, best, self.effort)
        elif self.guide and self.guide.later:
            best, bound = self._pack_sparingly(root, best, self.guide)
        else:
            bound = self._pack(root, best)
        parts = [Opening(region if level.is_last else region.no_worse_than(plan, level), plan) for plan in best.plans]
        return parts, best.score, max(bound, 0.0)

    def _choose(self, pieces: Pieces, start: np.ndarray) -> tuple[list[Opening], float, float]:
        level = self.level
        chooser = Chooser(pieces.scored(level), level, Choice(start, np.zeros(1, dtype=int)), self.effort)
        bound, score, plan = chooser.search(), chooser.score, chooser.best.quantities
        # Lower levels can seldom repeat a lucky fill of a resource, so they are held to it only if it is proven best.
        leeway = LAST_FRACTION * (score - bound > 2 * level.tolerance(score))
        return (
            [Opening(pieces if level.is_last else pieces.no_worse_than(plan, level, leeway=leeway), plan)],
            score,
            bound,
        )

    def _pack(self, root: Relaxed, best: Best) -> float:
        guide = self.guide.plan if self.guide and wanting_more(self.level, root.region).any() else None
        return Packer(self.level, best, self.effort, self.rooms, guide).pack(root)

    def _pack_sparingly(self, root: Relaxed, best: Best, guide: Guide) -> tuple[Best, float]:
        """Search first among the plans that keep the lower goals which the guide meets.

        Filling a resource to the last fraction is a lottery, and lower levels can seldom repeat a lucky draw. So a plan
        that spoils lower goals is taken only if it is proven best, or is better by more than such a fraction.
        """
        level = self.level
        spared = relax(level, root.region.sparing(guide.plan, guide.later), self.effort.pulse)
        if spared is not None:
            self._pack(spared, best)
        anywhere = Best(level, *best.plans)
        bound = self._pack(root, anywhere)
        is_proven = anywhere.score <= bound + 2 * level.tolerance(anywhere.score)
        return anywhere if is_proven or anywhere.score < best.score - level.last_fraction else best, bound
