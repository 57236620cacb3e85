"""From inputs to what the search works on, and from its quantities back to plans."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lotwise.core.errors import InputError
from lotwise.core.progress import Progress
from lotwise.core.rounding import pack_below
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.plans import Plan, judged, tiers_of
from lotwise.solvers.multi_item.search import limits
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.limits import Smooth
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.runs import Outcome, Runner


class Problem:
    """The ordered items alone, in packs or with fractions allowed. `tiers_from` keeps each to one price tier."""

    def __init__(self, inputs: Inputs, *, packs: bool, tiers_from: np.ndarray | None = None) -> None:
        self._inputs, self._at = inputs, np.flatnonzero(inputs.policy.ordered)
        self._smooth = smooth = _within_tiers(inputs, tiers_from)
        catalogue = smooth.catalogue.of(self._at)
        tiers = tiers_of(inputs, self._at) if tiers_from is None else None
        catalogue = replace(catalogue, packs=catalogue.packs * packs, tiers=tiers)
        self.region = limits.allowed(inputs, catalogue, self._at, smooth)
        self._plans: dict[int, tuple[np.ndarray, Plan]] = {}

    def runner(self, start: np.ndarray, progress: Progress) -> Runner:
        levels = [self._level(self.region, group) for group in range(len(self._inputs.groups))]
        return Runner(levels, self.region, start, progress)

    def least_cost(self, progress: Progress) -> Outcome:
        return Runner([], self.region, self.region.lower, progress).run()[()]

    def plan(self, quantities: np.ndarray) -> Plan:
        """For all the items. Runs that share their quantities share their plan."""
        if id(quantities) not in self._plans:
            inputs = self._inputs
            plan = judged(inputs, self.whole(quantities))
            if np.any(inputs.resources.hard & (plan.loads > inputs.catalogue.limits)):
                raise FloatingPointError
            self._plans[id(quantities)] = quantities, plan
        return self._plans[id(quantities)][1]

    def whole(self, quantities: np.ndarray) -> np.ndarray:
        """With 0 for the items that are not ordered."""
        inputs, at = self._inputs, self._at
        whole = np.zeros(len(inputs.items.names))
        whole[at] = np.clip(limits.safely_inside(self.region, quantities), inputs.smallest[at], inputs.largest[at])
        return whole

    def _level(self, region: Region, group: int) -> Level:
        inputs, at = self._inputs, self._at
        return Level(
            region.catalogue,
            np.nan_to_num(self._smooth.targets[at]),
            inputs.over.weights_in(group)[at],
            inputs.under.weights_in(group)[at],
            inputs.resources.over.weights_in(group),
            inputs.resources.under.weights_in(group),
        )


def _within_tiers(inputs: Inputs, quantities: np.ndarray | None) -> Smooth:
    """Smooth costs, which hold as long as each item pays the price that it does for these quantities."""
    catalogue, smallest, largest = inputs.catalogue, inputs.smallest, inputs.largest
    if quantities is None or (tiers := tiers_of(inputs, np.arange(len(quantities)))) is None:
        return Smooth(catalogue, smallest, largest, inputs.targets)
    at = tiers.holding(quantities)
    return Smooth(
        replace(catalogue, carrying=tiers.carrying[at], setup=tiers.setup[at]),
        np.maximum(smallest, np.minimum(tiers.starts[at], quantities)),
        np.minimum(largest, np.maximum(tiers.ends[at], quantities)),
        inputs.targets - tiers.fixed[at],
    )


def each_on_its_own(inputs: Inputs, pulse: Callable[[], None]) -> Plan:
    """The simple rule under terms: no joint cycles, and every order pays its supplier's order cost in full."""
    terms, at = inputs.items.terms, inputs.policy.ordered
    alone = inputs.with_cycles(np.where(terms.chosen, inputs.items.review_every, inputs.policy.supplier_cycles))
    try:
        problem = Problem(alone, packs=True)
    except InputError:  # a forecast in whole units can need a little more safety stock for a shorter time
        alone, problem = inputs, Problem(inputs, packs=True)
    fees = (terms.by_item(terms.order_costs, 0.0) * np.nan_to_num(inputs.policy.demand))[at]
    catalogue = replace(problem.region.catalogue, setup=problem.region.catalogue.setup + fees)
    region = replace(problem.region, catalogue=catalogue, upper=pack_below(alone.largest[at], catalogue.packs))
    quantities = problem.whole(limits.simple_rule(region, pulse))
    return judged(alone, quantities, float((fees / quantities[at]).sum()))
