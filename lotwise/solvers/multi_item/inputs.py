"""The paper's problem over one stock policy: shared resources, and goals in groups."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lotwise.buying.items import Items
from lotwise.buying.policy import StockPolicy
from lotwise.core.fallback import FallsBack
from lotwise.solvers.multi_item.catalogue import Catalogue

NO_GROUP = -1


@dataclass(frozen=True)
class Goals:
    """One kind of goal for each row of a table: the position of its group, or `NO_GROUP`, and its weight."""

    group: np.ndarray
    weight: np.ndarray

    def weights_in(self, group: int) -> np.ndarray:
        return np.where(self.group == group, self.weight, 0.0)


@dataclass(frozen=True)
class Resources:
    """`budgets` are the positions of those that count the stock's value."""

    names: tuple[str, ...]
    units: tuple[str, ...]
    hard: np.ndarray
    over: Goals
    under: Goals
    budgets: tuple[int, ...] = ()


@dataclass(frozen=True)
class Inputs(FallsBack, to="policy"):
    """`usage` has a row for each of the resources' `capacities`. NaN stands for an item with no cost target.

    The policy is at the shortest cycles that are allowed, unless its cycles are `settled` by the least-cost plan.
    """

    policy: StockPolicy
    usage: np.ndarray
    capacities: np.ndarray
    targets: np.ndarray
    over: Goals
    under: Goals
    resources: Resources
    groups: tuple[str, ...]
    chosen_run: tuple[str, ...] | None
    simple_rule_cover: float | None = None
    settled: bool = False

    @property
    def items(self) -> Items:
        return self.policy.items

    @cached_property
    def catalogue(self) -> Catalogue:
        policy, reserved = self.policy, self.usage @ self.policy.safety_stocks
        return Catalogue(policy.carrying, policy.setup, policy.items.packs, self.usage, reserved, self.capacities)

    @property
    def smallest(self) -> np.ndarray:
        return self.policy.limits.smallest

    @property
    def largest(self) -> np.ndarray:
        return self.policy.limits.largest

    def at_factor(self, factor: float) -> "Inputs":
        return self if factor == self.policy.factor else replace(self, policy=self.policy.at_factor(factor))

    def with_cycles(self, supplier_cycles: np.ndarray) -> "Inputs":
        """Settled at these intervals between each supplier's orders."""
        return replace(self, policy=self.policy.with_cycles(supplier_cycles), settled=True)
