"""What the search found, and the one plan of it that is shown."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lotwise.buying.money.expected import Expected, expected
from lotwise.buying.today import TodaysOrder, order_today
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.plans import Plan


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
class Shown:
    """The run that the planner has chosen to see. `inputs` are the `given` ones at the cycles that every run keeps."""

    given: Inputs
    inputs: Inputs
    run: Run

    @cached_property
    def today(self) -> TodaysOrder:
        """With no stock given, it has no lines."""
        return order_today(self.inputs.policy, self.run.plan.quantities)

    @cached_property
    def expected(self) -> Expected:
        return expected(self.inputs.policy, self.run.plan.quantities)


@dataclass(frozen=True)
class Result:
    """`runs` are best first. `prices`, by the position of the resource, are the rates at which the least cost falls.

    `unit_savings` are what a whole unit more would save, which is less where a unit is a large share of the limit.
    `cycles` has one entry for each supplier. Every plan but the baseline holds at those, and at the `factor` on
    the cost of a lost sale.
    """

    runs: tuple[Run, ...]
    ideal: np.ndarray
    least_cost: Run
    prices: dict[int, float]
    baseline: Plan
    unit_savings: dict[int, float]
    cycles: np.ndarray = field(default_factory=lambda: np.zeros(0))
    last_shown: Shown | None = field(default=None, repr=False, compare=False)
    factor: float = 1.0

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

    def shown(self, inputs: Inputs) -> Shown:
        """Other inputs than those that were solved may differ in what is `view_only`."""
        if (last := self.last_shown) and (inputs is last.given or inputs is last.inputs):
            return last
        return Shown(inputs, inputs.at_factor(self.factor).with_cycles(self.cycles), self.chosen(inputs.chosen_run))


def shown_plan(inputs: Inputs, result: Result) -> tuple[Inputs, Run]:
    shown = result.shown(inputs)
    return shown.inputs, shown.run


def todays_order(inputs: Inputs, result: Result) -> TodaysOrder:
    return result.shown(inputs).today
