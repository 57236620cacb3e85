"""The result as `lotwise solve` prints it."""

from typing import Any

import numpy as np

from lotwise.solvers.multi_item.inputs.building import Inputs
from lotwise.solvers.multi_item.plans import Plan, breakdown, cycle_times
from lotwise.solvers.multi_item.solver import Result, Run


def output(inputs: Inputs, result: Result) -> dict[str, Any]:
    prices = {inputs.resources.names[row]: price for row, price in result.prices.items()}
    return {
        "runs": [_run(inputs, result, run) for run in result.runs],
        "ideal": result.ideal,
        "least_cost": {**_run(inputs, result, result.least_cost), "prices": prices},
        "baseline": plan_output(inputs, result.baseline),
        "saving": result.saving,
        "chosen_run": result.chosen(inputs.chosen_run).order,
        "safety_stocks": inputs.safety_stocks,
        "reorder_points": inputs.reorder_points,
        "safety_stock_cost": inputs.safety_stock_cost,
    }


def plan_output(inputs: Inputs, plan: Plan) -> dict[str, Any]:
    times = cycle_times(inputs, plan.quantities)
    unknown = np.isnan(times)
    return {
        "quantities": plan.quantities,
        "total_cost": plan.total_cost,
        "scores": _scores(inputs, plan),
        "loads": dict(zip(inputs.resources.names, plan.loads, strict=True)),
        "breakdown": breakdown(inputs, plan),
        "cycle_times": np.where(unknown, None, times) if unknown.any() else times,  # type: ignore[call-overload]
    }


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
