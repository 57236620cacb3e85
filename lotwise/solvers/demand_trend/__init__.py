"""Demand grows, shrinks or follows a season, so the orders change in size and spacing."""

from typing import Any

from lotwise.core.checking import Values
from lotwise.core.description import Description, Figure
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.places import join_unit
from lotwise.core.progress import Progress
from lotwise.core.text import N_, _
from lotwise.core.units import Calendar
from lotwise.solvers.demand_trend import presenting, solver
from lotwise.solvers.demand_trend.buying import TrendBuying
from lotwise.solvers.demand_trend.costing import Plan, as_plan
from lotwise.solvers.demand_trend.fields import FORECAST, FORECAST_PERIOD, PLAN_FIELDS, SECTIONS
from lotwise.solvers.demand_trend.inputs import Inputs, build, forecast_period
from lotwise.solvers.demand_trend.own_plan import carried_over, own_plan, violations
from lotwise.solvers.demand_trend.plots import policy_name
from lotwise.solvers.demand_trend.restating import restated_demand
from lotwise.solvers.demand_trend.solver import Result
from lotwise.solvers.model import Evaluation, Raw, time_unit_of
from lotwise.solvers.schedules.model import ScheduleModel
from lotwise.solvers.schedules.orderable import presenting as orderable
from lotwise.solvers.schedules.plans import Deliveries
from lotwise.solvers.schedules.timetable import Timetable


class DemandTrend(ScheduleModel[Inputs, Result]):
    key = "demand_trend"
    situation = N_("My demand is growing, shrinking or seasonal.")
    source = N_("An untitled paper on deterministic inventory with rising demand and a constant order cost")
    assumptions = (
        N_("Demand follows the forecast, the line or the curve exactly, and the costs stay the same throughout."),
        N_("Where shortages are allowed, every customer waits for the next order; no sale is lost."),
        N_("The purchase price is the same for every plan, so it is left out of the total."),
        N_("Only the supplier's terms leave stock over at the end. The cost of the opening stock is not counted."),
    )
    sections = SECTIONS
    plan_fields = PLAN_FIELDS

    def build(self, values: Values, calendar: Calendar, raw: Raw) -> Inputs:
        return build(values, calendar, raw)

    def solve(self, inputs: Inputs, progress: Progress) -> Result:
        return solver.solve(inputs, progress)

    def buying(self, inputs: Inputs) -> TrendBuying:
        return TrendBuying(inputs)

    def timetable(self, inputs: Inputs, result: Result) -> Timetable:
        return presenting.shown(inputs, result)[1]

    def timed_plan(self, inputs: Inputs, plan: Values) -> tuple[Plan, tuple[str, ...]]:
        own = own_plan(inputs, plan)
        return own, violations(inputs, own)

    def best_times(self, result: Result) -> dict[str, Any]:
        best = result.optimum
        return {"order_times": best.order_times.tolist(), "stockout_times": best.stockout_times.tolist()}

    def carried_times(self, inputs: Inputs, plan: Raw) -> Raw:
        return carried_over(inputs, plan)

    def summary(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        figures = self.figures(result, result.optimum, result.baseline.total_cost, words)
        name = _("Within the terms") if result.orderable else policy_name(inputs, result.best)
        return (*figures, Figure("best", _("Best plan"), name, Kind.TEXT))

    def shown_figures(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        chosen = result.policies[presenting.chosen(inputs, result)]
        return self.figures(result, chosen, result.baseline.total_cost, words)

    def output(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        best, baseline, key = result.optimum, result.baseline, presenting.chosen(inputs, result)
        output = {
            "total_cost": best.total_cost,
            "total_demand": inputs.demand.total,
            "best": result.best,
            "policies": {name: _plan_output(plan) for name, plan in result.policies.items()},
            "breakdown": best.breakdown,
            "baseline": {"orders": baseline.orders, "total_cost": baseline.total_cost},
            "saving": max(baseline.total_cost - best.total_cost, 0),
            "chosen_policy": key,
            "schedule": presenting.schedule_rows(inputs, result.policies[key]),
        }
        if found := result.orderable:
            rows = presenting.schedule_rows(inputs, as_plan(found.plan), inputs.terms)
            output["orderable"] = orderable.output(self.buying(inputs), found, best, rows)
        return output

    def describe(self, inputs: Inputs, result: Result, words: Words, own: Evaluation | None) -> Description:
        costed = self.own_plan(inputs, own.plan)[0] if own else None
        return presenting.describe(inputs, result, words, as_plan(costed) if isinstance(costed, Deliveries) else None)

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        return (*super().warnings(inputs, result, words), *presenting.warnings(inputs, result, words))

    def spelt_out(self, raw: Raw) -> Raw:
        if not isinstance(totals := raw.get(FORECAST.key), list):
            return raw
        period = forecast_period(raw)
        return {**raw, FORECAST_PERIOD.key: period, "horizon": join_unit(len(totals), period, time_unit_of(raw))}

    def in_time_unit(self, raw: Raw, unit: str) -> dict[str, Any]:
        pinned = {FORECAST_PERIOD.key: forecast_period(raw)} if raw.get(FORECAST.key) is not None else {}
        return super().in_time_unit({**raw, **pinned}, unit)

    def equivalents(self, inputs: Inputs) -> dict[str, Any]:
        return {
            **restated_demand(inputs),
            "holding_cost": inputs.holding_cost,
            "holding_rate": inputs.holding_cost / inputs.unit_price if inputs.unit_price else None,
            "unit_price": inputs.unit_price,
        }


def _plan_output(plan: Plan) -> dict[str, Any]:
    keys = ("orders", "total_cost", "order_times", "stockout_times", "quantities", "closing_quantity", "breakdown")
    return {key: getattr(plan, key) for key in keys}


MODEL = DemandTrend()
