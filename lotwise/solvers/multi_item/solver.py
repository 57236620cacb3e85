"""Every order of priority, the ideal and the ranking, and the least-cost plan.

Item i, ordered q at a time, costs C·q + Cs/q per unit of time. Resource j carries the load Σ a_ij·q_i. A goal counts
its weight times the amount by which an item's cost, or a load, is over or under its target, and a group's score is
the sum of its goals. A run minimises the scores in one order of priority, and then the total cost.
"""

from dataclasses import dataclass, field, replace
from itertools import permutations

import numpy as np

from lotwise.core.progress import Progress, no_progress, portion
from lotwise.solvers.common import NEGLIGIBLE
from lotwise.solvers.multi_item.inputs.building import NO_GROUP, Inputs
from lotwise.solvers.multi_item.plans import Plan, item_costs, judged
from lotwise.solvers.multi_item.search import limits
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.runs import Runner

_FINE_LIMIT = 500
"""Against a limit of this many units or more, one unit is small enough to be worth its price."""


@dataclass(frozen=True)
class Run:
    """`fractional` is the same run with no packs.

    `gaps` says, for each group in `order` and then for the cost, how much lower a search that was cut short
    might have got it. All are 0 where the plan is proven best.
    """

    order: tuple[str, ...]
    plan: Plan
    fractional: Plan
    gaps: tuple[float, ...]
    distance: float = 0.0

    @property
    def above_fractional(self) -> float:
        """What whole packs add to the cost, as a share of it."""
        return self.plan.total_cost / self.fractional.total_cost - 1 if self.plan.total_cost else 0.0


@dataclass(frozen=True)
class Result:
    """`runs` are best first. `prices`, by the position of the resource, are the rates at which the least cost falls.

    `unit_savings` are what a whole unit more would save, which is less where a unit is a large share of the limit.
    `cycles` has one entry for each supplier. Every plan but the baseline holds for `inputs.with_cycles(cycles)`.
    """

    runs: tuple[Run, ...]
    ideal: np.ndarray
    least_cost: Run
    prices: dict[int, float]
    baseline: Plan
    unit_savings: dict[int, float]
    cycles: np.ndarray = field(default_factory=lambda: np.zeros(0))

    @property
    def advantage(self) -> float:
        """What the least-cost plan saves against the baseline, less the safety stock that its cycles add.

        It is negative where ordering each item on its own is cheaper.
        """
        ours, rule = self.least_cost.plan, self.baseline
        return (rule.total_cost - ours.total_cost) + (rule.safety_stock_cost - ours.safety_stock_cost)

    @property
    def saving(self) -> float:
        return max(self.advantage, 0.0)

    def price_of_goals(self, run: Run) -> float:
        price = run.plan.total_cost - self.least_cost.plan.total_cost
        return price if price > NEGLIGIBLE * run.plan.total_cost else 0.0

    def chosen(self, order: tuple[str, ...] | None) -> Run:
        """The run with this order of priority, else the best. No order at all means the least-cost plan."""
        return next((run for run in (*self.runs, self.least_cost) if run.order == order), self.runs[0])


class _Problem:
    """The ordered items alone, in packs or with fractions allowed."""

    def __init__(self, inputs: Inputs, *, packs: bool) -> None:
        self._inputs, self._at = inputs, np.flatnonzero(inputs.ordered)
        catalogue = inputs.catalogue.of(self._at)
        self.region = limits.allowed(inputs, replace(catalogue, packs=catalogue.packs * packs), self._at)
        self._plans: dict[int, tuple[np.ndarray, Plan]] = {}

    def runner(self, start: np.ndarray, progress: Progress) -> Runner:
        levels = [self._level(self.region, group) for group in range(len(self._inputs.groups))]
        return Runner(levels, self.region, start, progress)

    def plan(self, quantities: np.ndarray) -> Plan:
        """For all the items. Runs that share their quantities share their plan."""
        if id(quantities) not in self._plans:
            inputs, at = self._inputs, self._at
            whole = np.zeros(len(inputs.names))
            whole[at] = np.clip(limits.safely_inside(self.region, quantities), inputs.smallest[at], inputs.largest[at])
            plan = judged(inputs, whole)
            if np.any(inputs.resources.hard & (plan.loads > inputs.catalogue.limits)):
                raise FloatingPointError
            self._plans[id(quantities)] = quantities, plan
        return self._plans[id(quantities)][1]

    def _level(self, region: Region, group: int) -> Level:
        inputs, at = self._inputs, self._at
        return Level(
            region.catalogue,
            np.nan_to_num(inputs.targets[at]),
            inputs.over.weights_in(group)[at],
            inputs.under.weights_in(group)[at],
            inputs.resources.over.weights_in(group),
            inputs.resources.under.weights_in(group),
        )


def with_best_cycles(inputs: Inputs, progress: Progress = no_progress) -> Inputs:
    """The inputs at the cycles of the least-cost plan."""
    progress(0)
    return inputs


def solve(inputs: Inputs, progress: Progress) -> Result:
    has_packs = bool(inputs.catalogue.packs[inputs.ordered].any())
    exact = _Problem(inputs, packs=True)
    loose = _Problem(inputs, packs=False) if has_packs else exact
    baseline = limits.simple_rule(exact.region, lambda: progress(0))
    outcomes = fractional = loose.runner(loose.region.lower, portion(progress, 0, 0.3 if has_packs else 1)).run()
    if has_packs:
        # A resource can be filled in countless ways, and a run's fractional plan shows which suits its lower goals.
        fills = np.any(inputs.resources.under.group != NO_GROUP)
        outcomes = exact.runner(baseline, portion(progress, 0.3, 1)).run(fractional if fills else None)
    prices = limits.prices(loose.region, fractional[()].plan, lambda: progress(1))
    runs = {}
    for order, outcome in outcomes.items():
        progress(1)
        names = tuple(inputs.groups[group] for group in order)
        runs[order] = Run(names, exact.plan(outcome.plan), loose.plan(fractional[order].plan), outcome.gaps)
    ideal, ranked = _ranked(inputs, [runs[order] for order in permutations(range(len(inputs.groups)))], progress)
    least_cost = replace(runs[()], distance=float(np.abs(ideal - runs[()].plan.quantities).sum()))
    cost = least_cost.fractional.total_cost
    unit_savings = {
        row: cost - _cost_with_one_more(inputs, row, portion(progress, 1, 1))
        if price and inputs.catalogue.limits[row] < _FINE_LIMIT
        else price
        for row, price in prices.items()
    }
    return Result(ranked, ideal, least_cost, prices, exact.plan(baseline), unit_savings, inputs.supplier_cycles)


def _cost_with_one_more(inputs: Inputs, row: int, progress: Progress) -> float:
    """The least cost, in fractional quantities, with one resource's limit a unit higher."""
    raised = inputs.catalogue.limits + (np.arange(len(inputs.catalogue.limits)) == row)
    problem = _Problem(replace(inputs, catalogue=replace(inputs.catalogue, limits=raised)), packs=False)
    return problem.plan(Runner([], problem.region, problem.region.lower, progress).run()[()].plan).total_cost


def _ranked(inputs: Inputs, runs: list[Run], progress: Progress) -> tuple[np.ndarray, tuple[Run, ...]]:
    """The ideal, and the runs by their distance from it, then by their cost."""
    plans = {id(run.plan): run.plan for run in runs}
    ideal, least = runs[0].plan.quantities, np.full(len(inputs.names), np.inf)
    for plan in plans.values():
        progress(1)
        costs = item_costs(inputs, plan.quantities)
        # Two quantities can cost the same; the smaller is taken, whichever run it came from.
        better = np.where(plan.quantities < ideal, costs <= least * (1 + 1e-13), costs < least * (1 - 1e-13))
        ideal, least = np.where(better, plan.quantities, ideal), np.where(better, costs, least)
    distances = {key: float(np.abs(ideal - plan.quantities).sum()) for key, plan in plans.items()}
    noise = NEGLIGIBLE * float(ideal.sum())
    runs = [replace(run, distance=distances[id(run.plan)] * (distances[id(run.plan)] > noise)) for run in runs]
    by_distance = _places(np.array([run.distance for run in runs]), noise)
    by_cost = _places(np.array([run.plan.total_cost for run in runs]), NEGLIGIBLE * float(least.sum()))
    return ideal, tuple(runs[at] for at in np.lexsort((by_cost, by_distance)))


def _places(values: np.ndarray, noise: float) -> np.ndarray:
    """Each value's rank, shared by those that differ only by `noise`."""
    ordered = np.sort(values)
    return np.searchsorted(ordered[1:][np.diff(ordered) > noise], values, side="right")
