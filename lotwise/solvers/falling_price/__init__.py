"""The price falls by a steady share, so it pays to buy later and in smaller lots."""

from dataclasses import asdict
from typing import Any

from lotwise.core.checking import Values
from lotwise.core.description import Description, Figure
from lotwise.core.formatting import Words
from lotwise.core.progress import Progress
from lotwise.core.text import N_, _
from lotwise.core.units import Calendar
from lotwise.solvers.falling_price import presenting, solver
from lotwise.solvers.falling_price.costing import prices
from lotwise.solvers.falling_price.inputs import PLAN_FIELDS, SECTIONS, Inputs, build
from lotwise.solvers.falling_price.solver import Result
from lotwise.solvers.model import Evaluation, Model, Raw
from lotwise.solvers.schedules.inputs import SAME_TIME
from lotwise.solvers.schedules.plans import OrderPlan
from lotwise.solvers.schedules.presenting import key_figures


class FallingPrice(Model[Inputs, Result]):
    key = "falling_price"
    title = N_("Falling price")
    situation = N_("The price of what I buy keeps falling, or rising, by a steady percentage.")
    source = (
        "Sundari and Sukmana, "
        "Model Matematika Sistem Persediaan EOQ untuk Barang yang Harganya Menurun Secara Eksponensial"
    )
    assumptions = (
        N_("Demand is steady, and stock never runs out."),
        N_("Each order arrives just as the stock ends, and is paid at the price of that day."),
        N_("Holding costs a percentage of the price that was paid."),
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
        own = _own_plan(inputs, plan)
        early = own.orders and own.order_times[0] < inputs.start - SAME_TIME * inputs.horizon.length
        message = _("The first order arrives before the opening stock is used up, at {time}.")
        violations = (message.format(time=inputs.horizon.moment(inputs.start)),) if early else ()
        return Evaluation(own.total_cost, violations, output={"breakdown": own.breakdown})

    def best_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        return {"order_times": result.unequal.order_times.tolist()}

    def summary(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return key_figures(words, result.unequal, result.textbook.total_cost)

    def shown_figures(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return key_figures(words, presenting.chosen(inputs, result)[1], result.textbook.total_cost)

    def output(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        best, (key, shown) = result.unequal, presenting.chosen(inputs, result)
        taylor = {"taylor_orders": result.taylor_orders, "taylor_rules": result.taylor_rules}
        return {
            "total_cost": best.total_cost,
            "equal": {**asdict(presenting.as_rule(result.equal)), "breakdown": result.equal.breakdown},
            "unequal": {"orders": best.orders, "total_cost": best.total_cost, **asdict(best)},
            **({"continuous_orders": result.continuous_orders} if result.continuous_orders else {}),
            **(taylor if any(result.taylor_rules) else {}),
            "breakdown": best.breakdown,
            "baseline": result.textbook,
            "saving": max(result.textbook.total_cost - best.total_cost, 0),
            "chosen_plan": key,
            "schedule": presenting.timetable(inputs, shown).rows(unit_price=prices(inputs, shown.order_times)),
        }

    def describe(self, inputs: Inputs, result: Result, words: Words, own: Evaluation | None) -> Description:
        return presenting.describe(inputs, result, words, _own_plan(inputs, own.plan) if own else None)

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        warnings = presenting.timetable(inputs, presenting.chosen(inputs, result)[1]).warnings(words)
        if inputs.decline < 0 and inputs.decline + inputs.holding_rate <= 0 and inputs.span:
            rise = _("The price rises faster than holding costs, so one order is best. Check that you can store it.")
            return (*warnings, rise)
        return warnings

    def carried_over(self, inputs: Inputs, plan: Raw) -> Raw:
        if plan.get("orders"):
            return plan
        times, _kept = inputs.horizon.kept_orders(plan["order_times"], inputs.start, may_wait=False)
        return {"order_times": times.tolist()}


def _own_plan(inputs: Inputs, plan: Values) -> OrderPlan:
    checked = inputs.horizon.own_order_times(plan, inputs.start)
    inputs.horizon.refuse_gap(checked, inputs.start)
    return solver.plan(inputs, checked)


MODEL = FallingPrice()
