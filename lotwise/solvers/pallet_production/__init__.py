"""A supplier produces a lot and delivers it on pallets."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from lotwise.core.checking import Values
from lotwise.core.description import Description, Figure
from lotwise.core.formatting import Words, number
from lotwise.core.progress import Progress
from lotwise.core.text import N_, _
from lotwise.core.units import Calendar
from lotwise.solvers.model import Evaluation, Model, Raw
from lotwise.solvers.pallet_production import presenting, solver
from lotwise.solvers.pallet_production.dates import deliveries
from lotwise.solvers.pallet_production.fields import PLAN_FIELDS, SECTIONS
from lotwise.solvers.pallet_production.inputs import Inputs, build
from lotwise.solvers.pallet_production.solver import Result


class PalletProduction(Model[Inputs, Result]):
    key = "pallet_production"
    situation = N_("A supplier produces a lot for me and delivers it on pallets.")
    source = "Puspita, Khabibah and Ratnasari, Model Optimasi Economic Production Quantity dengan Sistem Delivery Order"
    assumptions = (
        N_("Demand is steady, and stock never runs out."),
        N_("Each pallet is shipped as soon as it is full, and all pallets are the same size."),
        N_("The first pallet of a lot arrives just as the stock ends."),
    )
    sections = SECTIONS
    plan_fields = PLAN_FIELDS
    item_keys = ("demand", "production_rate", "unit_cost")

    def build(self, values: Values, calendar: Calendar, raw: Raw) -> Inputs:
        return build(values, calendar, raw)

    def solve(self, inputs: Inputs, progress: Progress) -> Result:
        progress(0)
        result = solver.solve(inputs)
        if inputs.start_date:
            deliveries(inputs, result.best)  # refuses dates past the calendar
        return result

    def evaluate(self, inputs: Inputs, plan: Values) -> Evaluation:
        violations = []
        if inputs.max_pallet_size and plan["pallet_size"] > inputs.max_pallet_size:
            message = _("A pallet of {size} units is above the largest pallet, {most}.")
            violations.append(message.format(size=number(plan["pallet_size"]), most=number(inputs.max_pallet_size)))
        if (lot := plan["pallets"] * plan["pallet_size"]) < (inputs.min_lot or 0):
            message = _("A lot of {size} units is below the smallest lot, {least}.")
            violations.append(message.format(size=number(lot), least=number(inputs.min_lot or 0)))
        return Evaluation(solver.plan(inputs, plan["pallets"], plan["pallet_size"]).total_cost, tuple(violations))

    def best_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        return {"pallets": result.best.pallets, "pallet_size": result.best.pallet_size}

    def summary(self, inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
        return presenting.summary(inputs, result, words)

    def output(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        best = result.best
        return {
            **asdict(best),
            "lot_size": best.lot_size,
            **presenting.timings(inputs, best),
            "breakdown": solver.costs(inputs, best.pallets, best.pallet_size),
            "fractional_lot": result.fractional_lot,
            "fractional_pallet": result.fractional_pallet,
            "roundings": result.roundings,
            **({"rounding_rule": result.baseline} if inputs.delivery_cost else {}),
            "line_load": inputs.demand / inputs.production_rate,
            **({"deliveries": _dated(inputs, best)} if inputs.start_date else {}),
            "baseline": result.baseline,
            "saving": max(result.baseline.total_cost - best.total_cost, 0),
        }

    def describe(self, inputs: Inputs, result: Result, words: Words, own: Evaluation | None) -> Description:
        own_plan = solver.plan(inputs, own.plan["pallets"], own.plan["pallet_size"]) if own else None
        return presenting.describe(inputs, result, words, own_plan)

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        return presenting.doubts(inputs, result, words)

    def together(self, parts: Sequence[Mapping[str, Any]], words: Words) -> tuple[str, ...]:
        return presenting.together(parts, words)

    def equivalents(self, inputs: Inputs) -> dict[str, Any]:
        rate = inputs.holding_cost / inputs.unit_cost if inputs.unit_cost else None
        return {"holding_cost": inputs.holding_cost, "holding_rate": rate}


def _dated(inputs: Inputs, plan: solver.Plan) -> list[dict[str, Any]]:
    rows = zip(*deliveries(inputs, plan), strict=True)
    return [dict(zip(("lot", "place_date", "receive_date", "stock"), row, strict=True)) for row in rows]


MODEL = PalletProduction()
