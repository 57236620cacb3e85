"""The best order times under a price that falls, or rises, by a steady share.

With a falling or steady price, each cycle's length fixes the next one's through the conditions for an optimum, and
lengthens it. So each number of orders has one best schedule, and the cost is convex in that number.

With a price that rises at β = −b, the same holds only among cycles shorter than 1/β − 1/r. The second-order
conditions allow a longer one as the first cycle alone, and such a schedule can win; a grid search settles that.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from lotwise.core.progress import Progress, portion
from lotwise.solvers.common import MOST_ORDERS
from lotwise.solvers.falling_price import equal_cycles
from lotwise.solvers.falling_price.buying import PriceBuying
from lotwise.solvers.falling_price.costing import PriceCycles, costs, equal_cost, longest_regular_cycle, quantities
from lotwise.solvers.falling_price.inputs import Inputs
from lotwise.solvers.schedules.counting import search_counts
from lotwise.solvers.schedules.cycles import Ends, Schedule, refuse_too_many
from lotwise.solvers.schedules.global_search import search_globally
from lotwise.solvers.schedules.orderable.search import Orderable, find_orderable
from lotwise.solvers.schedules.plans import OrderPlan


@dataclass(frozen=True)
class Rule:
    """A rule of thumb, rounded to a whole number of equal cycles."""

    orders: int
    lot_size: float
    total_cost: float


@dataclass(frozen=True)
class Result:
    unequal: OrderPlan
    equal: OrderPlan
    textbook: Rule
    continuous_orders: float | None = None
    taylor_orders: tuple[float | None, ...] = (None, None, None)
    taylor_rules: tuple[Rule | None, ...] = (None, None, None)
    orderable: Orderable | None = None
    unmet: str = ""  # why the lead time leaves no orderable plan

    @property
    def optimum(self) -> OrderPlan:
        return self.unequal


def plan(inputs: Inputs, times: np.ndarray) -> OrderPlan:
    return OrderPlan(times, quantities(inputs, times), costs(inputs, times))


def solve(inputs: Inputs, progress: Progress) -> Result:
    free = _free_plans(inputs, portion(progress, 0, 0.5))
    orderable, unmet = find_orderable(PriceBuying(inputs), free.unequal, portion(progress, 0.5, 1))
    return replace(free, orderable=orderable, unmet=unmet)


def _free_plans(inputs: Inputs, progress: Progress) -> Result:
    progress(0)
    if not inputs.span:
        nothing = plan(inputs, np.empty(0))
        return Result(nothing, nothing, Rule(0, 0.0, 0.0))
    if one_order_is_best(inputs):
        equal = unequal = plan(inputs, inputs.horizon.even_times(inputs.start, 1))
    else:
        cycles = PriceCycles(inputs)
        refuse_too_many(cycles.ideal_count, estimate=True)
        equal = plan(inputs, inputs.horizon.even_times(inputs.start, equal_cycles.best_orders(inputs)))
        free = plan(inputs, _best_schedule(inputs, cycles, progress).times)
        refuse_too_many(free.orders)
        unequal = min(free, equal, key=lambda each: each.total_cost)
    taylor = equal_cycles.taylor_orders(inputs)
    return Result(
        unequal,
        equal,
        _rule(inputs, equal_cycles.textbook_orders(inputs)),
        equal_cycles.continuous_orders(inputs, equal.orders),
        taylor,
        tuple(None if orders is None else _rule(inputs, orders) for orders in taylor),
    )


def one_order_is_best(inputs: Inputs) -> bool:
    """Whether that can be told without a search.

    It is so where the price rises at least as fast as holding costs. Otherwise no cycle of a best schedule with
    several orders beats buying as needed, so the schedule costs at least its orders more; and about twice that.
    """
    if inputs.decline + inputs.holding_rate <= 0:
        return True
    cycles = PriceCycles(inputs)
    single = cycles.cost(cycles.corners[:1], cycles.corners[1:])[0]
    rival = 2 * cycles.ideal_count if cycles.ideal_count > MOST_ORDERS else 1
    return bool(single <= rival * inputs.order_cost)


def _best_schedule(inputs: Inputs, cycles: PriceCycles, progress: Progress) -> Schedule:
    (best,) = search_counts(cycles, [Ends()], portion(progress, 0, 0.5))
    regular, start = longest_regular_cycle(inputs), cycles.corners[:1]
    if regular >= inputs.span or cycles.cost(start, start + regular)[0] > best.cost:
        return best
    (rival,) = search_globally(cycles, [Ends()], portion(progress, 0.5, 1))
    return min(best, rival, key=lambda schedule: schedule.cost)


def _rule(inputs: Inputs, orders: float) -> Rule:
    whole = max(math.floor(orders + 0.5), 1)
    return Rule(whole, inputs.demand * inputs.span / whole, float(equal_cost(inputs, float(whole))))
