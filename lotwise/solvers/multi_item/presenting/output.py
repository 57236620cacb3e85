"""The result as `lotwise solve` prints it."""

from typing import Any

import numpy as np

from lotwise.core.periods import days_after
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.plans import Plan, breakdown
from lotwise.solvers.multi_item.result import Result, Run, shown_plan, todays_order


def output(inputs: Inputs, result: Result) -> dict[str, Any]:
    inputs, terms = shown_plan(inputs, result)[0], inputs.items.terms
    expected = result.shown(inputs).expected
    in_cycles = np.flatnonzero(inputs.policy.suppliers_used & (inputs.policy.supplier_cycles > 0)).tolist()
    prices = {inputs.resources.names[row]: price for row, price in result.prices.items()}
    return {
        "runs": [_run(inputs, result, run) for run in result.runs],
        "ideal": result.ideal,
        "least_cost": {**_run(inputs, result, result.least_cost), "prices": prices},
        "baseline": {**plan_output(inputs, result.baseline), "safety_stock_cost": result.baseline.safety_stock_cost},
        "saving": result.saving,
        "chosen_run": result.chosen(inputs.chosen_run).order,
        "safety_stocks": inputs.policy.safety_stocks,
        "reorder_points": inputs.policy.reorder_points,
        "safety_stock_cost": inputs.policy.safety_stock_cost,
        "demands": _or_null(
            np.where(inputs.items.ended, np.nan_to_num(inputs.policy.outlook.rates), inputs.policy.demand)
        ),
        "service_levels": _or_null(np.where(inputs.policy.ordered, inputs.policy.levels, np.nan)),
        "expected": {
            "fill_rate": expected.fill_rate,
            "average_stock_value": expected.stock_value,
            "lost_sales_cost": expected.lost_sales_cost,
        },
        "on_order": inputs.items.stock.on_order,
        "cycles": {terms.names[at]: inputs.policy.supplier_cycles[at] for at in in_cycles},
        **_order(inputs, result),
    }


def _order(inputs: Inputs, result: Result) -> dict[str, Any]:
    if not inputs.items.stock.counted.any():
        nothing = np.full(len(inputs.items.names), None)
        return {"order_now": nothing, "top_ups": nothing, "urgent": [], "runs_out": nothing}
    order = todays_order(inputs, result)
    return {
        "order_now": _or_null(np.where(inputs.items.stock.counted, order.quantities, np.nan)),
        "top_ups": _or_null(np.where(inputs.items.stock.counted, order.top_ups, np.nan)),
        "urgent": [inputs.items.names[at] for at in np.flatnonzero(order.urgent).tolist()],
        "runs_out": [days_after(inputs.items.stock.counted_on, days) for days in order.runs_out.tolist()],
    }


def plan_output(inputs: Inputs, plan: Plan) -> dict[str, Any]:
    return {
        "quantities": plan.quantities,
        "total_cost": plan.total_cost,
        "scores": _scores(inputs, plan),
        "loads": dict(zip(inputs.resources.names, plan.loads, strict=True)),
        "breakdown": breakdown(inputs, plan),
        "cycle_times": _or_null(inputs.policy.cycle_times(plan.quantities)),
        "purchase_cost": plan.purchase_cost,
    }


def _or_null(values: np.ndarray) -> np.ndarray:
    unknown = np.isnan(values)
    return np.where(unknown, None, values) if unknown.any() else values  # type: ignore[call-overload]


def _run(inputs: Inputs, result: Result, run: Run) -> dict[str, Any]:
    return {
        "order": run.order,
        **plan_output(inputs, run.plan),
        "distance": run.distance,
        "price_of_goals": result.price_of_goals(run),
        "fractional": {"total_cost": run.fractional.total_cost, "scores": _scores(inputs, run.fractional)},
        "fractional_gap": run.above_fractional,
        "proven_gap": {"total_cost": run.gaps[-1], "scores": dict(zip(run.order, run.gaps[:-1], strict=True))},
    }


def _scores(inputs: Inputs, plan: Plan) -> dict[str, float]:
    return dict(zip(inputs.groups, plan.scores, strict=True))
