"""Perishable stock in an own and a rented store, with an uncertain lead time."""

from dataclasses import asdict, replace
from typing import Any

from lotwise.core.checking import Values
from lotwise.core.description import Description, Figure
from lotwise.core.formatting import Words
from lotwise.core.progress import Progress
from lotwise.core.text import N_
from lotwise.core.units import Calendar
from lotwise.solvers.model import Evaluation, Model, Raw
from lotwise.solvers.two_warehouse import acting, own_plan, presenting, restating, solver
from lotwise.solvers.two_warehouse.fields import PLAN_FIELDS, SECTIONS
from lotwise.solvers.two_warehouse.inputs import Inputs, build
from lotwise.solvers.two_warehouse.plan import Plan
from lotwise.solvers.two_warehouse.solver import Result


class TwoWarehouse(Model[Inputs, Result]):
    key = "two_warehouse"
    situation = N_("My own store is small, so I rent a second one. Stock may spoil, and deliveries may be late.")
    source = (
        "Ertiningsih and Widodo, Optimalisasi dan Pemodelan Inventory dengan Dua Gudang Penyimpanan untuk Barang yang "
        "Mengalami Penyusutan dengan Backlog Shortage dan Waktu Tunggu (Lead Time) Fuzzy"
    )
    assumptions = (
        N_("Demand is steady, and a steady share of the stock spoils in each store."),
        N_("Transfers are evenly spaced, take no time, and each fills the own store."),
        N_("An early delivery waits in the rented store. Unless that is allowed, every cycle plans a stock-out."),
        N_("Customers wait for a late order, and a steady share of those waiting give up."),
        N_("The plan is made for lead times from the mean of your first two to the mean of your last two."),
        N_("The profit shown is the mean of the worst and the best over those lead times."),
    )
    sections = SECTIONS
    plan_fields = PLAN_FIELDS
    measure = "profit"

    def build(self, values: Values, calendar: Calendar, raw: Raw) -> Inputs:
        return build(values, calendar, raw)

    def solve(self, inputs: Inputs, progress: Progress) -> Result:
        result = solver.solve(inputs, progress)
        return replace(result, rota=tuple(acting.rota(inputs, result.best)))

    def evaluate(self, inputs: Inputs, plan: Values) -> Evaluation:
        own = own_plan.read(inputs, plan)
        return Evaluation(own.profit.centre, own_plan.violations(inputs, own), output=_decisions(inputs, own))

    def best_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        return own_plan.written(result.best)

    def summary(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return presenting.summary(inputs, result, words)

    def output(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        best = result.best
        per_cycle = ("stock_at_order", "spoiled", "order_quantity", "backlog", "lost_sales", "shortage_time")
        return {
            **_decisions(inputs, best),
            "ideal": result.ideal,
            "criterion": result.criterion,
            "profit_at_latest": best.profit_at_latest,
            "demand": inputs.demand,
            "selling_price": inputs.selling_price,
            "lead_time_interval": [inputs.early, inputs.late],
            **{key: getattr(best, key) for key in (*per_cycle, "cycle_time", "early_time", "sales")},
            "overdue": {"earliest": best.overdue(inputs.lead_time[0]), "latest": best.overdue(inputs.lead_time[-1])},
            "in_time": result.in_time and _decisions(inputs, result.in_time),
            "total_cost": sum(best.costs.values()),
            "breakdown": best.costs,
            "baseline": _decisions(inputs, result.baseline),
            "saving": result.saving,
            "order_size": acting.order_size(inputs, best),
            "on_delivery": {
                key: acting.delivery(inputs, best, inputs.lead_time[at])
                for key, at in (("earliest", 0), ("latest", -1))
            },
            **({"rota": [step._asdict() for step in result.rota]} if result.rota else {}),
        }

    def describe(self, inputs: Inputs, result: Result, words: Words, own: Evaluation | None) -> Description:
        return presenting.describe(inputs, result, words, own_plan.read(inputs, own.plan) if own else None)

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        return (
            *presenting.doubts(inputs, result, words),
            *presenting.warnings(inputs, result),
            *presenting.cautions(inputs, result, words),
        )

    def equivalents(self, inputs: Inputs) -> dict[str, Any]:
        return restating.equivalents(inputs)

    def carried_over(self, inputs: Inputs, plan: Raw) -> Raw:
        return own_plan.carried_over(inputs, plan)

    def in_time_unit(self, raw: Raw, unit: str) -> dict[str, Any]:
        return {**super().in_time_unit(raw, unit), **restating.discount_in_unit(raw, unit)}


def _decisions(inputs: Inputs, plan: Plan) -> dict[str, Any]:
    transfers = {"transfer_interval": plan.interval, "transfer_quantity": plan.transfer_quantity}
    distance = {"distance": plan.distance} if inputs.site.has_distance else {}
    return {
        "transfers": plan.transfers,
        **({**transfers, **distance} if plan.transfers else {}),
        "initial_stock": plan.initial_stock,
        "order_time": plan.order_time,
        "stockout_time": plan.stockout_time,
        "profit": asdict(plan.profit),
    }


MODEL = TwoWarehouse()
