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
from lotwise.solvers.falling_price.buying import PriceBuying
from lotwise.solvers.falling_price.costing import prices, prices_paid
from lotwise.solvers.falling_price.fields import PLAN_FIELDS, SECTIONS
from lotwise.solvers.falling_price.inputs import Inputs, build
from lotwise.solvers.falling_price.solver import Result
from lotwise.solvers.model import Evaluation, Raw
from lotwise.solvers.schedules.inputs import SAME_TIME
from lotwise.solvers.schedules.model import ScheduleModel
from lotwise.solvers.schedules.orderable import presenting as orderable
from lotwise.solvers.schedules.plans import OrderPlan
from lotwise.solvers.schedules.timetable import Timetable


class FallingPrice(ScheduleModel[Inputs, Result]):
    key = "falling_price"
    situation = N_("The price of what I buy keeps falling, or rising, by a steady percentage.")
    source = (
        "Sundari and Sukmana, "
        "Model Matematika Sistem Persediaan EOQ untuk Barang yang Harganya Menurun Secara Eksponensial"
    )
    assumptions = (
        N_("Demand is steady, and stock runs out only before the first possible delivery."),
        N_("Each order is paid at the price of the day on which it arrives, unless the terms fix it on ordering."),
        N_("Holding costs a percentage of the price that was paid."),
        N_("Only the supplier's terms leave stock over at the end. The cost of the opening stock is not counted."),
    )
    sections = SECTIONS
    plan_fields = PLAN_FIELDS

    def build(self, values: Values, calendar: Calendar, raw: Raw) -> Inputs:
        return build(values, calendar, raw)

    def solve(self, inputs: Inputs, progress: Progress) -> Result:
        return solver.solve(inputs, progress)

    def buying(self, inputs: Inputs) -> PriceBuying:
        return PriceBuying(inputs)

    def timetable(self, inputs: Inputs, result: Result) -> Timetable:
        return presenting.shown(inputs, result)[1]

    def timed_plan(self, inputs: Inputs, plan: Values) -> tuple[OrderPlan, tuple[str, ...]]:
        times = inputs.horizon.own_order_times(plan, inputs.start)
        inputs.horizon.refuse_gap(times, inputs.start)
        early = times.size and times[0] < inputs.start - SAME_TIME * inputs.horizon.length
        message = _("The first order arrives before the opening stock is used up, at {time}.")
        return solver.plan(inputs, times), (message.format(time=inputs.horizon.moment(inputs.start)),) if early else ()

    def best_times(self, result: Result) -> dict[str, Any]:
        return {"order_times": result.unequal.order_times.tolist()}

    def carried_times(self, inputs: Inputs, plan: Raw) -> Raw:
        times, _kept = inputs.horizon.kept_orders(plan["order_times"], inputs.start, may_wait=False)
        return {"order_times": times.tolist()}

    def summary(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return self.figures(result, result.unequal, result.textbook.total_cost, words)

    def shown_figures(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return self.figures(result, presenting.chosen(inputs, result)[1], result.textbook.total_cost, words)

    def output(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        best, (key, shown) = result.unequal, presenting.chosen(inputs, result)
        taylor = {"taylor_orders": result.taylor_orders, "taylor_rules": result.taylor_rules}
        output = {
            "total_cost": best.total_cost,
            "total_demand": inputs.demand * inputs.horizon.length,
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
        if found := result.orderable:
            rows = self.timetable(inputs, result).rows(unit_price=prices_paid(inputs, found.plan.order_times))
            output["orderable"] = orderable.output(self.buying(inputs), found, best, rows)
        return output

    def describe(self, inputs: Inputs, result: Result, words: Words, own: Evaluation | None) -> Description:
        return presenting.describe(inputs, result, words, self.own_plan(inputs, own.plan)[0] if own else None)

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        return (*super().warnings(inputs, result, words), *presenting.warnings(inputs, words))


MODEL = FallingPrice()
