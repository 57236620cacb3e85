"""A schedule taken up again on a later day, as if its orders until then had been placed."""

from datetime import date
from typing import Any, NamedTuple

import numpy as np

from lotwise.core.errors import UserError
from lotwise.core.formatting import day
from lotwise.core.places import join_unit, split_unit
from lotwise.core.text import _
from lotwise.solvers.answer import Answer
from lotwise.solvers.falling_price.costing import prices
from lotwise.solvers.falling_price.inputs import Inputs as PriceInputs
from lotwise.solvers.model import Raw
from lotwise.solvers.schedules.fields import DELIVERIES_DUE
from lotwise.solvers.schedules.model import ScheduleModel


class Later(NamedTuple):
    """The stock that is expected on the morning of a day, and the deliveries that are due from then."""

    stock: float
    due: list[tuple[date, float]]


def planned_orders(answer: Answer) -> list[tuple[date, date, float]]:
    assert isinstance(answer.model, ScheduleModel)
    return answer.model.timetable(answer.inputs, answer.result).orders


def later(answer: Answer, morning: date) -> Later:
    """Raises `UserError` for a day outside the plan."""
    assert isinstance(answer.model, ScheduleModel)
    horizon, needs = answer.inputs.horizon, answer.model.buying(answer.inputs).needs
    if not horizon.start_date.toordinal() < morning.toordinal() <= horizon.last_day:
        message = _("Choose a day after the start, {start}, and no later than the plan's last, {end}.")
        raise UserError(message.format(start=day(horizon.start_date), end=day(date.fromordinal(horizon.last_day))))
    coming = [(date.fromisoformat(row["date"]), row["quantity"]) for row in answer.raw.get(DELIVERIES_DUE.key) or ()]
    coming += [(arrives, units) for placed, arrives, units in planned_orders(answer) if placed < morning and units]
    sold = needs.whole_demand.between(
        np.zeros(1), horizon.pace.time(horizon.start_date, np.array([morning.toordinal()]))
    )
    stock = needs.opening + sum(units for arrives, units in coming if arrives < morning) - sold[0]
    return Later(max(round(float(stock)), 0), sorted(each for each in coming if each[0] >= morning))


def moved_on(answer: Answer, morning: date, stock: float) -> Raw:
    """The plan keeps its last day, a forecast its months, and a price its course."""
    raw: dict[str, Any] = {key: value for key, value in answer.raw.items() if key != DELIVERIES_DUE.key}
    inputs, horizon = answer.inputs, answer.inputs.horizon
    if due := later(answer, morning).due:
        rows = [{"date": when.isoformat(), "quantity": units if units % 1 else int(units)} for when, units in due]
        raw[DELIVERIES_DUE.key] = rows
    if isinstance(inputs, PriceInputs):
        start, unit = horizon.start_date, split_unit(raw["horizon"])[1] or answer.calendar.time_unit
        passed = horizon.pace.time(start, np.array([morning.toordinal()]))[0]
        left = horizon.pace.time(morning, horizon.pace.moved(start.toordinal(), np.array([horizon.length])))[0]
        raw["horizon"] = join_unit(float(f"{left * answer.calendar.count(unit):.10g}"), unit, answer.calendar.time_unit)
        raw["initial_price"] = max(float(f"{prices(inputs, passed):.6g}"), inputs.price_floor)
    else:
        raw["forecast_start"] = raw.get("forecast_start") or raw["start_date"]
    return raw | {"start_date": morning.isoformat(), "opening_stock": stock}
