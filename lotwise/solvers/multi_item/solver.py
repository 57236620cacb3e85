"""Every order of priority, the ideal and the ranking, and the least-cost plan.

Item i, ordered q at a time, costs C·q + Cs/q per unit of time. Resource j carries the load Σ a_ij·q_i. A goal counts
its weight times the amount by which an item's cost, or a load, is over or under its target, and a group's score is
the sum of its goals. A run minimises the scores in one order of priority, and then the total cost.

Under suppliers' terms the least-cost plan comes first, because it settles the cycles that every run keeps.
"""

from dataclasses import dataclass, field, replace
from itertools import permutations

import numpy as np

from lotwise.core.progress import Progress, no_progress, portion
from lotwise.solvers.common import NEGLIGIBLE
from lotwise.solvers.multi_item.inputs.building import Inputs
from lotwise.solvers.multi_item.plans import Plan, item_costs
from lotwise.solvers.multi_item.search import limits
from lotwise.solvers.multi_item.search.problem import Problem, each_on_its_own
from lotwise.solvers.multi_item.search.runs import Order, Outcome
from lotwise.solvers.multi_item.search.terms.cycles import Cheapest, find_cheapest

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


def _under_terms(inputs: Inputs, progress: Progress) -> tuple[Inputs, Cheapest | None]:
    """The inputs at the best cycles, and the least-cost plan if terms have a part in it.

    They are kept with the inputs, since the planner's own plan is judged at the same cycles.
    """
    if not (inputs.has_terms and inputs.ordered.any()):
        return inputs, None
    if "_under_terms" not in vars(inputs):
        vars(inputs)["_under_terms"] = find_cheapest(inputs, Problem(inputs, packs=True).region, lambda: progress(0))
    found = vars(inputs)["_under_terms"]
    return inputs.with_cycles(found.cycles), found


def with_best_cycles(inputs: Inputs, progress: Progress = no_progress) -> Inputs:
    """The inputs at the cycles of the least-cost plan."""
    if not inputs.terms.chosen.any():
        return inputs
    with np.errstate(all="ignore"):
        return _under_terms(inputs, progress)[0]


def solve(inputs: Inputs, progress: Progress) -> Result:
    given, (inputs, cheapest) = inputs, _under_terms(inputs, progress)
    exact = Problem(inputs, packs=True)
    if cheapest is None:
        start, known = limits.simple_rule(exact.region, lambda: progress(0)), None
        baseline = exact.plan(start)
    else:
        start, known = cheapest.quantities, Outcome(cheapest.quantities, (cheapest.gap,))
        baseline = each_on_its_own(given, lambda: progress(0))
        progress = portion(progress, 0.1 if inputs.groups else 0.7, 1)
    run_all = _runs if exact.region.catalogue.tiers is None else _runs_with_breaks
    found, loose, relaxed = run_all(inputs, exact, start, known, progress)
    ideal, ranked = _ranked(inputs, [found[order] for order in permutations(range(len(inputs.groups)))], progress)
    least_cost = replace(found[()], distance=float(np.abs(ideal - found[()].plan.quantities).sum()))
    if cheapest is not None and exact.region.catalogue.packs.any():
        # Fractions at the same cycles and prices can leave room in a limit that has decided those very cycles.
        prices = unit_savings = {row: price for row, price in enumerate(cheapest.prices.tolist()) if price > 0}
    else:
        prices = limits.prices(loose.region, relaxed, lambda: progress(1))
        unit_savings = {
            row: _saved_by_one_more(inputs, row, least_cost, portion(progress, 1, 1))
            if price and inputs.catalogue.limits[row] < _FINE_LIMIT
            else price
            for row, price in prices.items()
        }
    return Result(ranked, ideal, least_cost, prices, baseline, unit_savings, inputs.supplier_cycles)


_Runs = tuple[dict[Order, Run], Problem, np.ndarray]
"""Every order's run, the problem in fractional quantities, and its least-cost plan."""


def _runs(inputs: Inputs, exact: Problem, start: np.ndarray, cheapest: Outcome | None, progress: Progress) -> _Runs:
    has_packs = bool(exact.region.catalogue.packs.any())
    loose = Problem(inputs, packs=False) if has_packs else exact
    outcomes = fractional = loose.runner(loose.region.lower, portion(progress, 0, 0.3 if has_packs else 1)).run()
    if has_packs:
        outcomes = exact.runner(start, portion(progress, 0.3, 1)).run(cheapest)
    elif cheapest is not None:
        outcomes = {**outcomes, (): replace(outcomes[()], gaps=cheapest.gaps)}
    runs = {}
    for order, outcome in outcomes.items():
        progress(1)
        runs[order] = Run(
            _names(inputs, order), exact.plan(outcome.plan), loose.plan(fractional[order].plan), outcome.gaps
        )
    return runs, loose, fractional[()].plan


def _runs_with_breaks(
    inputs: Inputs, exact: Problem, start: np.ndarray, cheapest: Outcome | None, progress: Progress
) -> _Runs:
    """A run's fractional plan pays the same prices as the run itself."""
    outcomes, done = exact.runner(start, progress).run(cheapest), portion(progress, 1, 1)
    runs = {}
    for quantities in {id(outcome.plan): outcome.plan for outcome in outcomes.values()}.values():
        plan, own = exact.plan(quantities), {order: one for order, one in outcomes.items() if one.plan is quantities}
        loose = Problem(inputs, packs=False, tiers_from=plan.quantities)
        fractional = loose.runner(quantities, done).run(orders=own) if exact.region.catalogue.packs.any() else None
        for order, outcome in own.items():
            relaxed = loose.plan(fractional[order].plan) if fractional else plan
            runs[order] = Run(_names(inputs, order), plan, relaxed, outcome.gaps)
        if () in own:
            least = loose, (fractional or own)[()].plan
    return runs, *least


def _names(inputs: Inputs, order: Order) -> tuple[str, ...]:
    return tuple(inputs.groups[group] for group in order)


def _saved_by_one_more(inputs: Inputs, row: int, least_cost: Run, progress: Progress) -> float:
    """What the least cost, in fractional quantities, falls by with one resource's limit a unit higher."""
    raised = inputs.catalogue.limits + (np.arange(len(inputs.catalogue.limits)) == row)
    looser = replace(inputs, catalogue=replace(inputs.catalogue, limits=raised))
    problem = Problem(looser, packs=False, tiers_from=least_cost.plan.quantities)
    return least_cost.fractional.total_cost - problem.plan(problem.least_cost(progress).plan).total_cost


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
