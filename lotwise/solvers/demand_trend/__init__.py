"""Demand grows, shrinks or follows a season, so the orders change in size and spacing."""

from typing import Any

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.description import Description, Figure
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.progress import Progress
from lotwise.core.text import N_, _
from lotwise.core.units import Calendar
from lotwise.solvers.demand_trend import presenting, solver
from lotwise.solvers.demand_trend.costing import Plan
from lotwise.solvers.demand_trend.inputs import PLAN_FIELDS, SECTIONS, Inputs, build
from lotwise.solvers.demand_trend.own_plan import carried_over, own_plan, violations
from lotwise.solvers.demand_trend.plots import policy_name
from lotwise.solvers.demand_trend.solver import Result
from lotwise.solvers.model import Evaluation, Model, Raw
from lotwise.solvers.schedules.presenting import key_figures


class DemandTrend(Model[Inputs, Result]):
    key = "demand_trend"
    title = N_("Demand trend")
    situation = N_("My demand is growing, shrinking or seasonal.")
    source = N_("An untitled paper on deterministic inventory with rising demand and a constant order cost")
    assumptions = (
        N_("Demand follows the line or the curve exactly, and the costs stay the same throughout."),
        N_("Where shortages are allowed, every customer waits for the next order; no sale is lost."),
        N_("The purchase price is the same for every plan, so it is left out of the total."),
        N_("No stock is left at the end of the horizon. The cost of the opening stock is not counted."),
    )
    sections = SECTIONS
    plan_fields = PLAN_FIELDS
    measure_is_rate = False

    def build(self, values: Values, calendar: Calendar, raw: Raw) -> Inputs:
        return build(values, calendar, raw)

    def solve(self, inputs: Inputs, progress: Progress) -> Result:
        return solver.solve(inputs, progress)

    def evaluate(self, inputs: Inputs, plan: Values) -> Evaluation:
        own = own_plan(inputs, plan)
        output = {"breakdown": own.breakdown, "closing_quantity": own.closing_quantity}
        return Evaluation(own.total_cost, violations(inputs, own), output=output)

    def best_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        best = result.optimum
        return {"order_times": best.order_times.tolist(), "stockout_times": best.stockout_times.tolist()}

    def summary(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        figures = key_figures(words, result.optimum, result.baseline.total_cost)
        return (*figures, Figure("best", _("Best policy"), policy_name(inputs, result.best), Kind.TEXT))

    def shown_figures(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return key_figures(words, result.policies[presenting.chosen(inputs, result)], result.baseline.total_cost)

    def output(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        best, baseline, key = result.optimum, result.baseline, presenting.chosen(inputs, result)
        return {
            "total_cost": best.total_cost,
            "best": result.best,
            "policies": {name: _plan_output(plan) for name, plan in result.policies.items()},
            "breakdown": best.breakdown,
            "baseline": {"orders": baseline.orders, "total_cost": baseline.total_cost},
            "saving": max(baseline.total_cost - best.total_cost, 0),
            "chosen_policy": key,
            "schedule": presenting.schedule_rows(inputs, result.policies[key]),
        }

    def describe(self, inputs: Inputs, result: Result, words: Words, own: Evaluation | None) -> Description:
        return presenting.describe(inputs, result, words, own_plan(inputs, own.plan) if own else None)

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        return presenting.warnings(inputs, result, words)

    def carried_over(self, inputs: Inputs, plan: Raw) -> Raw:
        return carried_over(inputs, plan)

    def equivalents(self, inputs: Inputs) -> dict[str, Any]:
        start, end = inputs.demand.nearest_line()
        return {
            "demand_start": start,
            "demand_end": end,
            "demand_points": np.column_stack([inputs.demand.times, inputs.demand.rates]).tolist(),
            "holding_cost": inputs.holding_cost,
            "holding_rate": inputs.holding_cost / inputs.unit_price if inputs.unit_price else None,
            "unit_price": inputs.unit_price,
        }


def _plan_output(plan: Plan) -> dict[str, Any]:
    keys = ("orders", "total_cost", "order_times", "stockout_times", "quantities", "closing_quantity", "breakdown")
    return {key: getattr(plan, key) for key in keys}


MODEL = DemandTrend()
