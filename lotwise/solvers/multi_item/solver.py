"""Every order of priority, the ideal and the ranking, and the least-cost plan.

Item i, ordered q at a time, costs C·q + Cs/q per unit of time. Resource j carries the load Σ a_ij·q_i. A goal counts
its weight times the amount by which an item's cost, or a load, is over or under its target, and a group's score is
the sum of its goals. A run minimises the scores in one order of priority, and then the total cost.

Under suppliers' terms the least-cost plan comes first, because it settles the cycles that every run keeps.
"""

from dataclasses import replace
from functools import partial
from itertools import permutations

import numpy as np

from lotwise.buying.money.factor import factor_for_aim, factor_within
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.result import Result, Run, Shown
from lotwise.solvers.multi_item.search import limits
from lotwise.solvers.multi_item.search.problem import Problem, each_on_its_own
from lotwise.solvers.multi_item.search.runs import Order, Outcome
from lotwise.solvers.multi_item.search.terms.cycles import Cheapest, find_cheapest

_FINE_LIMIT = 500
"""Against a limit of this many units or more, one unit is small enough to be worth its price."""


def _under_terms(inputs: Inputs, progress: Progress) -> tuple[Inputs, Cheapest | None]:
    """The inputs at the best cycles, and the least-cost plan if terms have a part in it."""
    if not (inputs.policy.has_terms and inputs.policy.ordered.any()):
        return inputs, None
    found = find_cheapest(inputs, Problem(inputs, packs=True).region, lambda: progress(0))
    return inputs.with_cycles(found.cycles), found


def with_best_cycles(inputs: Inputs, progress: Progress = no_progress) -> Inputs:
    """The inputs at the cycles of the least-cost plan."""
    if inputs.settled or not inputs.items.terms.chosen.any():
        return inputs
    with np.errstate(all="ignore"):
        return _under_terms(inputs, progress)[0]


def _aimed(inputs: Inputs, progress: Progress, cycles: np.ndarray | None) -> Inputs:
    """At the factor on lost sales that meets the aim. Its suppliers keep the `cycles` of the least cost."""

    def fitting(inputs: Inputs) -> Inputs:
        hard = inputs.resources.hard
        return inputs.at_factor(factor_within(inputs.policy, inputs.usage[hard], inputs.capacities[hard], pulse))

    aim, pulse = inputs.policy.aim, partial(progress, 0)
    if aim is None or aim.target is None:
        return fitting(inputs)
    if cycles is None:
        cycles = with_best_cycles(fitting(inputs), progress).policy.supplier_cycles
    inputs = replace(inputs, policy=replace(inputs.policy, supplier_cycles=cycles, fixed=True))
    return fitting(inputs.at_factor(factor_for_aim(inputs.policy, pulse)))


def solve(inputs: Inputs, progress: Progress, cycles: np.ndarray | None = None) -> Result:
    """`cycles` are those of the least cost, where they are known and only the aim has moved."""
    given, aimed = inputs, _aimed(inputs, progress, cycles)
    inputs, cheapest = _under_terms(aimed, progress)
    exact = Problem(inputs, packs=True)
    if cheapest is None:
        start, known = limits.simple_rule(exact.region, lambda: progress(0)), None
        baseline = exact.plan(start)
    else:
        start, known = cheapest.quantities, Outcome(cheapest.quantities, (cheapest.gap,))
        baseline = each_on_its_own(given.at_factor(aimed.policy.factor), lambda: progress(0))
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
    result = Result(ranked, ideal, least_cost, prices, baseline, unit_savings, inputs.policy.supplier_cycles)
    shown = Shown(given, inputs.with_cycles(result.cycles), result.chosen(inputs.chosen_run))
    return replace(result, last_shown=shown, factor=inputs.policy.factor)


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
    looser = replace(inputs, capacities=inputs.capacities + (np.arange(len(inputs.capacities)) == row))
    problem = Problem(looser, packs=False, tiers_from=least_cost.plan.quantities)
    return least_cost.fractional.total_cost - problem.plan(problem.least_cost(progress).plan).total_cost


def _ranked(inputs: Inputs, runs: list[Run], progress: Progress) -> tuple[np.ndarray, tuple[Run, ...]]:
    """The ideal, and the runs by their distance from it, then by their cost."""
    plans = {id(run.plan): run.plan for run in runs}
    ideal, least = runs[0].plan.quantities, np.full(len(inputs.items.names), np.inf)
    for plan in plans.values():
        progress(1)
        costs = inputs.policy.item_costs(plan.quantities)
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
