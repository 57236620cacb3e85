"""What to do about a plan: one quantity to order before its day is known, and dated steps from today's stock."""

import math
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from lotwise.core.errors import InputError
from lotwise.core.formatting import Weekday, number
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _
from lotwise.solvers.schedules.dates import Pace, refuse_outside_calendar
from lotwise.solvers.two_warehouse import cycle
from lotwise.solvers.two_warehouse.fields import MOST_TRANSFERS
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.plan import Plan, stock_at

_LEADS = 2000


@dataclass(frozen=True)
class Delivery:
    """The `stock` that the next cycle starts with, the units still `unserved`, and the rented store's fullest."""

    stock: float
    unserved: float
    rented: float


class Step(NamedTuple):
    """The stock is that just after the step. `event` is "transfer", "order" or "empty"."""

    day: date
    time: float
    event: str
    quantity: float
    own: float
    rented: float


def order_size(inputs: Inputs, plan: Plan) -> float:
    """The mean, over the lead time's trapezoid, of the order that would restore the starting stock.

    An order is placed at a level of stock, so a cycle that starts with more or less only lasts longer or shorter.
    """
    first, *likely, last = inputs.lead_time
    leads = first + (last - first) * (np.arange(_LEADS) + 0.5) / _LEADS
    overdue = plan.order_time + leads - plan.stockout_time
    needed = plan.initial_stock * np.exp(inputs.rented_decay * np.maximum(-overdue, 0))
    needed += cycle.waiting(inputs, np.maximum(overdue, 0))
    mean = np.average(needed, weights=np.interp(leads, [first, *likely, last], [0, 1, 1, 0]) + 1e-300)
    unrented = inputs.fixed_rent and "rent" not in plan.costs
    room = 0 if unrented else math.inf if inputs.rented_capacity is None else inputs.rented_capacity
    most = inputs.own_capacity + room + float(cycle.waiting(inputs, max(plan.overdue(first), 0.0)))
    size = min(float(mean), most)
    return float(min(round(size), np.floor(most * (1 + NEGLIGIBLE)))) if size >= 100 else size


def delivery(inputs: Inputs, plan: Plan, lead: float) -> Delivery:
    size, overdue = order_size(inputs, plan), plan.overdue(lead)
    if overdue < 0:
        there = stock_at(inputs, plan.transfers, plan.interval, plan.stockout_time + overdue)[1]
        return Delivery(size * math.exp(inputs.rented_decay * overdue), 0.0, size + there)
    left = size - float(cycle.waiting(inputs, overdue))
    return Delivery(max(left, 0.0), max(-left, 0.0), max(left - inputs.own_capacity, 0.0))


def rota(inputs: Inputs, plan: Plan) -> list[Step]:
    """The own store is filled whenever it is as low as the plan lets it get. The order goes out as long before the
    stock ends as in the plan, or at once. Empty with no start date.
    """
    if not (start := inputs.start_date):
        return []
    margin = cycle.lasts(inputs, inputs.own_capacity) - plan.interval if plan.transfers else 0.0
    states = [(0.0, "", 0.0, inputs.own_stock or 0.0, inputs.rented_stock or 0.0)]
    while states[-1][-1] > NEGLIGIBLE * inputs.own_capacity:
        if len(states) > MOST_TRANSFERS + 1:
            message = _("So much stock would take more than {most} transfers. Check it.")
            raise InputError.at("rented_stock", message.format(most=number(MOST_TRANSFERS)))
        time = states[-1][0] + max(cycle.lasts(inputs, states[-1][3]) - margin, 0.0)
        own, rented = _left(inputs, states[-1], time)
        moved = min(inputs.own_capacity - own, rented)
        states.append((time, "transfer", moved, own + moved, rented - moved))
    end = states[-1][0] + cycle.lasts(inputs, states[-1][3])
    placed = max(end - (plan.stockout_time - plan.order_time), 0.0)
    left = _left(inputs, next(state for state in reversed(states) if state[0] <= placed), placed)
    steps = sorted(
        [*states[1:], (end, "empty", 0.0, 0.0, 0.0), (placed, "order", order_size(inputs, plan), *left)],
        key=lambda step: step[0],
    )
    days = Pace.of("day", inputs.calendar).day(start, np.array([step[0] for step in steps])).tolist()
    refuse_outside_calendar(days)
    return [Step(Weekday.fromordinal(day), *step) for day, step in zip(days, steps, strict=True)]


def _left(inputs: Inputs, state: tuple[float, str, float, float, float], time: float) -> tuple[float, float]:
    since, _event, _quantity, own, rented = state
    own = float(cycle.stock_for(inputs, max(cycle.lasts(inputs, own) - (time - since), 0.0)))
    return own, rented * math.exp(-inputs.rented_decay * (time - since))
