"""The planner's own schedule: costed, or explained where it cannot be carried out."""

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.solvers.demand_trend.costing import Plan, plan
from lotwise.solvers.demand_trend.inputs import Inputs
from lotwise.solvers.model import Raw
from lotwise.solvers.schedules.inputs import SAME_TIME


def own_plan(inputs: Inputs, values: Values) -> Plan:
    """Raises `InputError`, placed within the plan."""
    times = inputs.horizon.own_order_times(values, inputs.start)
    stockouts = _checked_stockouts(inputs, times, values["stockout_times"]) if values["stockout_times"] else None
    own = plan(inputs, times, stockouts)
    if inputs.shortage_cost is None and inputs.needs_orders:
        inputs.horizon.refuse_gap(times, first_need(inputs))
        unmet = np.append(own.backlogs[1:], own.closing_quantity) > SAME_TIME * inputs.demand.total
        if unmet.any():
            message = _("Stock runs out too soon, and no shortages are allowed. Enter a shortage cost to allow them.")
            raise InputError.at(("stockout_times", int(np.argmax(unmet))), message)
    return own


def violations(inputs: Inputs, own: Plan) -> tuple[str, ...]:
    hair = SAME_TIME * inputs.horizon.length
    if inputs.shortage_cost is None and own.orders and own.order_times[0] > inputs.start + hair:
        return (_("Without shortages the first order arrives at the start. Enter an opening stock of 0 to lift that."),)
    return ()


def carried_over(inputs: Inputs, planned: Raw) -> Raw:
    """Keep the plan's times where they still fit. The last order is stretched or cut to the horizon."""
    if planned.get("orders"):
        return planned
    may_wait, end = inputs.shortage_cost is not None, inputs.horizon.length
    times, kept = inputs.horizon.kept_orders(planned["order_times"], inputs.start, may_wait=may_wait)
    stockouts = np.append(times, end)[1:]
    if may_wait and kept.size and planned.get("stockout_times"):
        stockouts = np.clip(np.array(planned["stockout_times"])[kept], times, stockouts)
        if inputs.charge_closing_order:
            stockouts[-1] = end
    return {"order_times": times.tolist(), "stockout_times": stockouts.tolist()}


def first_need(inputs: Inputs) -> float:
    """When demand first goes beyond the opening stock."""
    return inputs.demand.used_up(inputs.opening_stock)


def _checked_stockouts(inputs: Inputs, times: np.ndarray, given: tuple[float, ...]) -> np.ndarray:
    if len(given) != len(times):
        message = _("Enter one stock-out time for each order, or none: there are {given} for {orders}.")
        raise InputError.at("stockout_times", message.format(given=number(len(given)), orders=number(len(times))))
    stockouts, following = np.array(given), np.append(times[1:], inputs.horizon.length)
    hair = SAME_TIME * inputs.horizon.length
    if (wrong := np.flatnonzero((stockouts < times - hair) | (stockouts > following + hair))).size:
        at, moment = int(wrong[0]), inputs.horizon.moment
        message = _("An order runs out between its arrival and the next order or the end: from {first} to {last}.")
        raise InputError.at(("stockout_times", at), message.format(first=moment(times[at]), last=moment(following[at])))
    clipped = np.clip(stockouts, times, following)
    if inputs.shortage_cost is None:
        return np.where(clipped > following - hair, following, clipped)
    # The end of the horizon, written in another unit, must not leave a backlog that needs a closing order.
    if inputs.charge_closing_order and clipped[-1] > following[-1] - hair:
        clipped[-1] = following[-1]
    return clipped
