"""The best schedule under each policy.

Under any demand the cost of a cycle has the Monge property. A straight line is also log-concave, which makes every
stationary schedule a local minimum, and so the only one for its number of orders. A curve needs the global search.
"""

from dataclasses import dataclass, replace

import numpy as np

from lotwise.core.progress import Progress, portion
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.solvers.demand_trend.baseline import equal_cycles
from lotwise.solvers.demand_trend.buying import TrendBuying
from lotwise.solvers.demand_trend.costing import Plan, TrendCycles, cycle_shares, plan
from lotwise.solvers.demand_trend.inputs import POLICIES, Inputs, Policy
from lotwise.solvers.schedules.counting import search_counts
from lotwise.solvers.schedules.cycles import BETWEEN, CLOSING, OPENING, Ends, refuse_too_many
from lotwise.solvers.schedules.global_search import search_globally
from lotwise.solvers.schedules.orderable.search import Orderable, find_orderable


@dataclass(frozen=True)
class Result:
    policies: dict[str, Plan]
    best: str
    baseline: Plan
    orderable: Orderable | None = None
    unmet: str = ""  # why the lead time leaves no orderable plan

    @property
    def optimum(self) -> Plan:
        return self.policies[self.best]


def solve(inputs: Inputs, progress: Progress) -> Result:
    free = _free_plans(inputs, portion(progress, 0, 0.5))
    orderable, unmet = find_orderable(TrendBuying(inputs), free.optimum, portion(progress, 0.5, 1))
    return replace(free, orderable=orderable, unmet=unmet)


def _free_plans(inputs: Inputs, progress: Progress) -> Result:
    progress(0)
    keys = ["stock_stock"] if inputs.shortage_cost is None else list(POLICIES)
    if not inputs.needs_orders:
        nothing = plan(inputs, np.empty(0))
        return Result(dict.fromkeys(keys, nothing), keys[0], nothing)
    if inputs.shortage_cost == 0:
        policies = {key: _with_free_waiting(inputs, POLICIES[key]) for key in keys}
    else:
        cycles = TrendCycles(inputs)
        search = search_counts if len(cycles.corners) == 2 else search_globally
        schedules = search(cycles, [ends_of(POLICIES[key]) for key in keys], portion(progress, 0, 0.9))
        refuse_too_many(max(len(schedule.times) for schedule in schedules))
        policies = {key: _plan(inputs, POLICIES[key], found.times) for key, found in zip(keys, schedules, strict=True)}
    return Result(policies, _cheapest(policies), equal_cycles(inputs, portion(progress, 0.9, 1)))


def ends_of(policy: Policy) -> Ends:
    return Ends(OPENING if policy.opens_short else BETWEEN, BETWEEN if policy.ends_short else CLOSING)


def _plan(inputs: Inputs, policy: Policy, times: np.ndarray) -> Plan:
    following = np.append(times[1:], inputs.horizon.length)
    stocked, short = cycle_shares(inputs)
    # Measured from the nearer order, since an error in the shorter part is charged at the higher rate.
    stockouts = times + stocked * (following - times) if stocked < short else following - short * (following - times)
    if not policy.ends_short:
        stockouts[-1] = following[-1]
    return plan(inputs, times, stockouts, ends_short=policy.ends_short)


def _with_free_waiting(inputs: Inputs, policy: Policy) -> Plan:
    """Everything is best delivered at the very end, with as few orders as the policy allows."""
    start, end = inputs.start, inputs.horizon.length
    choices = [[end]] if policy.opens_short else [[start], [start, end]]
    return min((_plan(inputs, policy, np.array(times)) for times in choices), key=lambda each: each.total_cost)


def _cheapest(policies: dict[str, Plan]) -> str:
    # With its closing order paid for, a plan that ends short is also a plan that ends with stock.
    costs = {key: each.total_cost for key, each in policies.items() if not each.has_closing_order}
    least = min(costs.values())
    return next((key for key, cost in costs.items() if cost <= least * (1 + NEGLIGIBLE / 10)), "stock_stock")
