"""One level of a run: a group's score, or the total cost, to be made as small as possible."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from lotwise.buying import EVERY
from lotwise.core.rounding import ROUNDING
from lotwise.solvers.multi_item.catalogue import Catalogue

SEARCH_STEPS = 4000
"""How many sub-problems the searches of one solve may share, at up to a thousand items."""
LAST_FRACTION = 1e-4
_FEWEST_STEPS = 8
_SAME_SCORE = 1e-9
_MOST_TIES = 8


@dataclass(frozen=True)
class Level:
    """The weight of each item's and each resource's goals in this level: 0 where it has none."""

    catalogue: Catalogue
    targets: np.ndarray
    over: np.ndarray
    under: np.ndarray
    load_over: np.ndarray
    load_under: np.ndarray
    is_last: bool = False

    @classmethod
    def of_cost(cls, catalogue: Catalogue) -> "Level":
        """The total cost is the score of going over a target of nothing."""
        zeros, no_goals = np.zeros(len(catalogue.setup)), np.zeros(len(catalogue.limits))
        return cls(catalogue, zeros, zeros + 1, zeros, no_goals, no_goals, is_last=True)

    @cached_property
    def on_target(self) -> tuple[np.ndarray, np.ndarray]:
        """Between these two quantities an item costs less than its target."""
        return self.catalogue.costing(self.targets)

    @cached_property
    def is_convex(self) -> bool:
        return not self.under.any()

    @cached_property
    def is_empty(self) -> bool:
        return not any(weights.any() for weights in (self.over, self.under, self.load_over, self.load_under))

    def item_scores(self, quantities: np.ndarray, at: Any = EVERY) -> np.ndarray:
        excess = self.catalogue.costs(quantities, at) - self.targets[at]
        return np.maximum(self.over[at] * excess, -self.under[at] * excess)

    def load_scores(self, loads: np.ndarray, at: Any = EVERY) -> np.ndarray:
        excess = loads - self.catalogue.limits[at]
        return np.maximum(self.load_over[at] * excess, -self.load_under[at] * excess)

    def corners(self, floor: np.ndarray, ceiling: np.ndarray) -> np.ndarray:
        """The loads in these ranges at which a score ends or bends, a row for each."""
        bend = np.clip(self.catalogue.limits, floor, ceiling)
        return np.stack([floor, bend, np.where(np.isfinite(ceiling), ceiling, bend)])

    def loads_no_worse(
        self, loads: np.ndarray, floor: np.ndarray, ceiling: np.ndarray, leeway: float = 0.0
    ) -> tuple[np.ndarray, np.ndarray]:
        """The parts of these ranges that miss the goals by no more than `loads`, or than `leeway` of a limit."""
        limits = self.catalogue.limits
        return (
            np.where(self.load_under > 0, np.maximum(floor, np.minimum(limits * (1 - leeway), loads)), floor),
            np.where(self.load_over > 0, np.minimum(ceiling, np.maximum(limits, loads)), ceiling),
        )

    def misses(self, quantities: np.ndarray) -> np.ndarray:
        """The weighted miss of every item, then of every resource."""
        return np.concatenate([self.item_scores(quantities), self.load_scores(self.catalogue.loads(quantities))])

    def score(self, quantities: np.ndarray) -> float:
        return float(self.misses(quantities).sum())

    @cached_property
    def last_fraction(self) -> float:
        """The score of missing every resource's limit by a ten-thousandth."""
        return LAST_FRACTION * float((self.load_over + self.load_under) @ self.catalogue.limits)

    def tolerance(self, score: float) -> float:
        """Scores closer than this count as equal."""
        return self._noise + _SAME_SCORE * score

    @cached_property
    def _noise(self) -> float:
        loads = (self.load_over + self.load_under) @ self.catalogue.limits
        return 10 * ROUNDING * float((self.over + self.under) @ np.abs(self.targets) + loads)


class Best:
    """The best plan met in a search, and those that tie with it by missing other goals.

    A lower level may prefer any of the ties, so all are handed down.
    """

    def __init__(self, level: Level, *plans: np.ndarray) -> None:
        self._level = level
        self._ties: list[tuple[np.ndarray, np.ndarray]] = []
        self.score = np.inf
        for plan in plans:
            self.offer(plan)

    @property
    def plans(self) -> list[np.ndarray]:
        return [plan for plan, _misses in self._ties]

    @property
    def wants_ties(self) -> bool:
        return not self._level.is_last and len(self._ties) < _MOST_TIES

    @property
    def cutoff(self) -> float:
        """Plans that score this or more are of no interest."""
        if not self._ties:
            return np.inf
        tolerance = self._level.tolerance(self.score)
        if self.score <= tolerance:
            return -np.inf
        return self.score + tolerance if self.wants_ties else self.score - tolerance

    def offer(self, plan: np.ndarray) -> None:
        misses = self._level.misses(plan)
        score = float(misses.sum())
        tolerance = self._level.tolerance(score)
        # Near a smooth optimum, plans that differ by the root of the tolerance are the same plan.
        others = [tie for tie in self._ties if np.abs(tie[1] - misses).max() > 1e-3 * score + tolerance]
        if score < self.score:
            kept = [tie for tie in others if tie[1].sum() <= score + tolerance and not self._level.is_last]
            self._ties, self.score = [(plan, misses), *kept][:_MOST_TIES], score
        elif score <= self.score + tolerance and len(others) == len(self._ties) and self.wants_ties:
            self._ties.append((plan, misses))


@dataclass
class Effort:
    """Limits the searches by counting their steps, so that the same inputs always give the same plan."""

    pulse: Callable[[], None]
    items: int
    steps: int = field(default_factory=lambda: SEARCH_STEPS)
    _spent: float = field(default=0, init=False)
    _allowed: float = field(default=0, init=False)

    def start_level(self) -> None:
        """A level may use a quarter of what is left."""
        self._allowed = max((self.steps - self._spent) / 4 / self._step_size, _FEWEST_STEPS)

    def spend(self, steps: float = 1) -> None:
        self.pulse()
        self._allowed -= steps
        self._spent += steps * self._step_size

    @property
    def left(self) -> float:
        return self._allowed

    @property
    def _step_size(self) -> float:
        return max(self.items / 1000, 1)
