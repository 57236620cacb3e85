"""The same total demand in each of its forms, to fill the one that the planner has just chosen."""

from dataclasses import replace
from typing import Any

import numpy as np

from lotwise.core.typing_numbers import tidy
from lotwise.solvers.demand_trend.fields import MOST_PERIODS
from lotwise.solvers.demand_trend.inputs import Inputs
from lotwise.solvers.schedules.inputs import SAME_TIME


def restated_demand(inputs: Inputs) -> dict[str, Any]:
    if whole := inputs.whole_demand:
        inputs = replace(inputs, demand=whole, horizon=replace(inputs.horizon, length=float(whole.corners[-1])))
    start, end = inputs.demand.nearest_line()
    return {
        "horizon": inputs.horizon.length,
        "demand_start": start,
        "demand_end": end,
        "demand_points": np.column_stack([inputs.demand.times, inputs.demand.rates]).tolist(),
        **_as_forecast(inputs),
    }


def _as_forecast(inputs: Inputs) -> dict[str, Any]:
    """In the first period that the horizon holds a whole number of times; else in months, the last one cut short."""
    length, calendar = inputs.horizon.length, inputs.horizon.calendar
    units = [unit for unit in (inputs.period, calendar.time_unit, "month", "week", "day") if unit and unit != "year"]
    counts = {unit: length * calendar.count(unit) for unit in units}
    whole = (unit for unit, count in counts.items() if abs(count - round(count)) <= SAME_TIME * count)
    period = next((unit for unit in whole if counts[unit] <= MOST_PERIODS), "month")
    if counts[period] > MOST_PERIODS:
        return {}
    edges = np.minimum(np.arange(np.ceil(counts[period] * (1 - SAME_TIME)) + 1) / calendar.count(period), length)
    totals = inputs.demand.between(edges[:-1], edges[1:])
    return {"forecast_period": period, "forecast": [tidy(float(f"{total:.12g}")) for total in totals]}
