"""Minimise the groups' scores one after another, for every order of the groups.

Each level hands down the regions that hold its best plans. Orders that begin alike share those levels, and so do
orders that arrive at the same regions by different ways.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import perm

import numpy as np

from lotwise.core.progress import Progress
from lotwise.solvers.multi_item.search.level import Effort, Level
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.settling import PROVEN, Opening, Task
from lotwise.solvers.multi_item.search.terms.choosing import MOST_EXACT, PROMISED_GAP, thorough_effort
from lotwise.solvers.multi_item.search.terms.pieces import Pieces

Order = tuple[int, ...]

_ROOMS = (600, 6000, 40_000)
_ROOMS_FOR_LEAST_COST = (*_ROOMS, 300_000)


@dataclass(frozen=True)
class Outcome:
    """A plan, and for each level in turn, ending with the cost, how much less it might still be able to score."""

    plan: np.ndarray
    gaps: tuple[float, ...]


_Found = tuple[np.ndarray, tuple[float, ...]]
"""A plan, and the bound of each level that led to it."""


def _fingerprints(openings: list[Opening]) -> list[bytes]:
    return [opening.region.fingerprint() for opening in openings]


class Runner:
    """`start` is any plan in `region`. The empty order stands for the least-cost plan."""

    def __init__(self, levels: list[Level], region: Region, start: np.ndarray, progress: Progress) -> None:
        self._levels, self._cost = levels, Level.of_cost(region.catalogue)
        region = region.admitting(start)
        self._region, self._whole = region, Opening(region, start)
        # Breaks make costs jump, and so in effect do packs once a goal asks for more of something.
        wants_more = any(level.under.any() or level.load_under.any() for level in levels)
        jumps = region.catalogue.tiers is not None or (wants_more and region.catalogue.packs.any())
        self._start = [Opening(Pieces.of(region), start) if jumps else self._whole]
        self._known: dict[tuple[object, ...], dict[Order, _Found]] = {}
        self._settled: dict[tuple[object, ...], tuple[list[Opening], float]] = {}
        self._share = 0.0
        self._effort = Effort(lambda: progress(min(self._share, 1)), len(start))

    def run(self, cheapest: Outcome | None = None, orders: Iterable[Order] | None = None) -> dict[Order, Outcome]:
        """For these `orders`, or else for all. `cheapest` is the least-cost plan; with price breaks it is needed."""
        if cheapest is None:
            plan, bound = self._least_cost()
        else:
            plan, (gap,) = cheapest.plan, cheapest.gaps
            bound = self._cost.score(plan) - gap if gap else PROVEN
        found: dict[Order, _Found] = {(): (plan, (bound,))}
        if orders is not None:
            found |= {order: self._follow(order) for order in orders if order}
        elif self._levels:
            found |= self._descend(self._start, tuple(range(len(self._levels))))
        return self._outcomes(found)

    def _least_cost(self) -> tuple[np.ndarray, float]:
        """The quick search for packs, and the thorough one only where that leaves more of a gap than is promised."""
        (opening, *_ties), bound = Task(self._cost, self._effort, _ROOMS_FOR_LEAST_COST).settle([self._whole])
        promised = PROMISED_GAP * (len(opening.plan) > MOST_EXACT)
        if self._cost.score(opening.plan) > bound * (1 + promised):
            effort = thorough_effort(self._effort.pulse, len(opening.plan))
            (opening,), higher = Task(self._cost, effort, ()).settle([Opening(Pieces.of(self._region), opening.plan)])
            bound = max(bound, higher)
        return opening.plan, bound

    def _levels_of(self, order: Order) -> list[Level]:
        return [*(self._levels[group] for group in order), self._cost]

    def _follow(self, order: Order) -> _Found:
        openings, bounds = self._start, []
        for level in self._levels_of(order):
            key = (id(level), *_fingerprints(openings))
            if key not in self._settled:
                self._settled[key] = Task(level, self._effort, _ROOMS).settle(openings)
            openings, bound = self._settled[key]
            bounds.append(bound)
        return openings[0].plan, tuple(bounds)

    def _descend(self, openings: list[Opening], groups: Order) -> dict[Order, _Found]:
        """What each order of the remaining groups leads to."""
        key = (groups, *_fingerprints(openings))
        before = self._share
        if key not in self._known:
            found = self._known[key] = {}
            for group in groups:
                narrowed, bound = Task(self._levels[group], self._effort, _ROOMS).settle(openings)
                others = tuple(other for other in groups if other != group)
                for order, (plan, bounds) in self._descend(narrowed, others).items():
                    found[group, *order] = plan, (bound, *bounds)
            if not groups:
                cheapest, bound = Task(self._cost, self._effort, _ROOMS).settle(openings)
                found[()] = cheapest[0].plan, (bound,)
        self._share = before + 1 / perm(len(self._levels), len(self._levels) - len(groups))
        return self._known[key]

    def _outcomes(self, found: dict[Order, _Found]) -> dict[Order, Outcome]:
        """Where a search was cut short, another order may have come upon a better plan, which is then taken."""
        outcomes = {order: Outcome(plan, (0.0,) * len(bounds)) for order, (plan, bounds) in found.items()}
        unproven = [order for order, (_plan, bounds) in found.items() if min(bounds) < PROVEN]
        if not unproven:
            return outcomes
        plans = list({id(plan): plan for plan, _bounds in found.values()}.values())
        scores = np.array([self._scores(plan) for plan in plans])
        for order in unproven:
            plan, bounds = found[order]
            own = next(at for at, other in enumerate(plans) if other is plan)
            figures = scores[:, [*order, -1]]
            best, deciding = self._best_of(figures, own, self._levels_of(order))
            # The bounds below the deciding level were for a region that the plan has left.
            floors = np.where(np.arange(len(bounds)) > deciding, 0.0, bounds)
            outcomes[order] = Outcome(plans[best], tuple(np.maximum(figures[best] - floors, 0.0).tolist()))
        return outcomes

    def _scores(self, plan: np.ndarray) -> list[float]:
        self._effort.pulse()
        return [level.score(plan) for level in (*self._levels, self._cost)]

    @staticmethod
    def _best_of(figures: np.ndarray, own: int, levels: list[Level]) -> tuple[int, int]:
        """The row that beats `own` at the highest level, and that level; `own` itself where none does."""
        rivals, deciding = np.arange(len(figures)), len(levels)
        for depth, level in enumerate(levels):
            scores, tolerance = figures[rivals, depth], level.tolerance(figures[own, depth])
            if scores.min() < figures[own, depth] - tolerance - level.last_fraction:
                own, deciding = int(rivals[scores.argmin()]), min(deciding, depth)
            rivals = rivals[scores <= figures[own, depth] + tolerance]
        return own, deciding
