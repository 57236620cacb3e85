"""Between a plan and the way that a planner writes one down."""

import math
from collections.abc import Callable
from typing import Any

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.formatting import Words, number
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _
from lotwise.core.units import UNIT_PLURALS
from lotwise.solvers.model import Raw
from lotwise.solvers.two_warehouse import cycle
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.plan import Plan, make_plan


def written(plan: Plan) -> dict[str, Any]:
    if not plan.transfers:
        return {"transfers": 0, "initial_stock": plan.initial_stock, "order_time": plan.order_time}
    distance = {} if plan.distance is None else {"distance": plan.distance}
    return {"transfers": plan.transfers, "transfer_interval": plan.interval, **distance, "order_time": plan.order_time}


def read(inputs: Inputs, values: Values) -> Plan:
    """Raises `InputError` for a plan that cannot be carried out."""
    transfers = values["transfers"]
    interval = _transfer_interval(inputs, values) if transfers else _time_in_stock(inputs, values)
    stockout = float(cycle.stockout_time(inputs, transfers, interval))
    gap = values["order_time"] + (inputs.early - stockout)
    if gap < -NEGLIGIBLE * stockout and not inputs.early_delivery:
        message = _(
            "The order could arrive before the stock ends. "
            "Order after {time} at the earliest, or turn on “May arrive early”."
        )
        raise InputError.at("order_time", message.format(time=_limit(inputs, stockout - inputs.early, math.ceil)))
    if not stockout + max(gap, 0.0):
        raise InputError.at("order_time", _("With no stock and no lead time, enter a time above 0."))
    distance = values["distance"] if inputs.site.has_distance else None
    if transfers and distance == 0 and inputs.site.far_is_cheaper:
        raise InputError.at("distance", _("Enter a distance above 0: rent has no limit as the store comes nearer."))
    return make_plan(inputs, transfers, interval, gap if inputs.early_delivery else max(gap, 0.0), distance)


def carried_over(inputs: Inputs, plan: Raw) -> Raw:
    """Keep to a plan where possible: store what fits, transfer once the own store is empty, and order when allowed."""
    kept, transfers = dict(plan), plan.get("transfers") or 0
    key = "transfer_interval" if transfers else "initial_stock"
    limit = cycle.lasts(inputs, inputs.own_capacity) if transfers else inputs.own_capacity
    if plan[key] > limit * (1 + NEGLIGIBLE):
        kept[key] = limit
    interval = kept[key] if transfers else cycle.lasts(inputs, kept[key])
    stockout = cycle.stockout_time(inputs, transfers, interval)
    if not inputs.early_delivery and plan["order_time"] + (inputs.early - stockout) < -NEGLIGIBLE * stockout:
        kept["order_time"] = float(stockout - inputs.early)
    return kept


def violations(inputs: Inputs, plan: Plan) -> tuple[str, ...]:
    """The limits that a possible plan breaks."""
    site, sentences = inputs.site, []
    if plan.transfers > inputs.max_transfers:
        message = _("The number of transfers, {count}, is above the most allowed, {limit}.")
        sentences.append(message.format(count=number(plan.transfers), limit=number(inputs.max_transfers)))
    rented = plan.initial_stock - inputs.own_capacity
    if inputs.rented_capacity is not None and rented > inputs.rented_capacity + NEGLIGIBLE * plan.initial_stock:
        message = _("The plan puts {quantity} units in the rented store, which holds {capacity}.")
        sentences.append(message.format(quantity=number(rented), capacity=number(inputs.rented_capacity)))
    if inputs.always_in_time and (overdue := plan.overdue(inputs.lead_time[-1])) > 0:
        message = _("The latest delivery leaves you {time} out of stock.")
        sentences.append(message.format(time=Words(calendar=inputs.calendar).span(overdue, "day")))
    if plan.distance is not None:
        if site.nearest is not None and plan.distance < site.nearest:
            message = _("A distance of {distance} is below the nearest distance, {limit}.")
            sentences.append(message.format(distance=number(plan.distance), limit=number(site.nearest)))
        if site.farthest is not None and plan.distance > site.farthest:
            message = _("A distance of {distance} is above the farthest distance, {limit}.")
            sentences.append(message.format(distance=number(plan.distance), limit=number(site.farthest)))
    return tuple(sentences)


def _transfer_interval(inputs: Inputs, values: Values) -> float:
    interval, full = values["transfer_interval"], cycle.lasts(inputs, inputs.own_capacity)
    if interval is None:
        raise InputError.at("transfer_interval", _("Enter the time between transfers."))
    if interval > full * (1 + NEGLIGIBLE):
        message = _("Your own store would run empty between transfers. A full one lasts {time}.")
        raise InputError.at("transfer_interval", message.format(time=_limit(inputs, full, math.floor)))
    return interval


def _time_in_stock(inputs: Inputs, values: Values) -> float:
    stock = values["initial_stock"]
    if stock is None:
        raise InputError.at("initial_stock", _("With no transfers, enter the stock that a cycle starts with."))
    if stock > inputs.own_capacity * (1 + NEGLIGIBLE):
        message = _("With no transfers, all stock must fit in your own store, which holds {capacity} units.")
        raise InputError.at("initial_stock", message.format(capacity=number(inputs.own_capacity)))
    return cycle.lasts(inputs, stock)


def _limit(inputs: Inputs, time: float, rounding: Callable[[float], int]) -> str:
    """A time to four digits, rounded to the allowed side so that typing it in works."""
    unit = Words(calendar=inputs.calendar).best_unit(time)
    count = time * inputs.calendar.count(unit)
    decimals = max(3 - math.floor(math.log10(count)), 0)
    return f"{number(rounding(count * 10**decimals) / 10**decimals, decimals)} {_(UNIT_PLURALS[unit])}"
