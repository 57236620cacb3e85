"""The lots of the coming year, from a day's stock, pallet by pallet."""

import math
from datetime import date
from typing import NamedTuple

import numpy as np

from lotwise.solvers.pallet_production.inputs import Inputs
from lotwise.solvers.pallet_production.solver import Plan
from lotwise.solvers.schedules.dates import Pace, refuse_outside_calendar
from lotwise.solvers.schedules.timetable import dates_of

MOST_DELIVERIES = 10_000


class Deliveries(NamedTuple):
    """One entry for each pallet. The `stock` is that just after it arrives; below 0, it is still owed."""

    lots: np.ndarray
    placed: list[date]
    arrives: list[date]
    stock: np.ndarray


def deliveries(inputs: Inputs, plan: Plan) -> Deliveries:
    """Each lot's first pallet comes as the stock ends, or as soon as it can."""
    assert inputs.start_date
    stock, cycle, year = inputs.opening_stock or 0.0, plan.lot_size / inputs.demand, 1 / inputs.calendar.count("year")
    count = max(math.ceil((year - stock / inputs.demand) / cycle), 1) * plan.pallets
    lots, pallets = np.divmod(np.arange(min(count, MOST_DELIVERIES)), plan.pallets)
    line_is_free = inputs.lead_time + lots * (plan.lot_size / inputs.production_rate)
    firsts = np.maximum(stock / inputs.demand + lots * cycle, line_is_free)
    times, pace = firsts + pallets * (plan.pallet_size / inputs.production_rate), Pace.of("day", inputs.calendar)
    placed, arrives = (pace.day(inputs.start_date, each) for each in (firsts - inputs.lead_time, times))
    refuse_outside_calendar(arrives)
    after = stock + np.arange(1, len(times) + 1) * float(plan.pallet_size) - inputs.demand * times
    return Deliveries(lots + 1, dates_of(placed), dates_of(arrives), after)
