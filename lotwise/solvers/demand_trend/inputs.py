"""What the planner gives."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.fields import Either, Field, Form, Kind, Section
from lotwise.core.places import value_at
from lotwise.core.text import N_, _
from lotwise.core.units import Calendar, Timing
from lotwise.solvers.common import ORDER_COST, UNIT_PRICE, holding_cost, holding_forms
from lotwise.solvers.model import Raw
from lotwise.solvers.schedules.curve import Curve
from lotwise.solvers.schedules.inputs import (
    DATES_SECTION,
    HORIZON,
    ORDER_TIMES,
    ORDERS,
    SAME_TIME,
    Horizon,
    build_horizon,
    times_field,
)

MOST_POINTS = 2000


class Policy(NamedTuple):
    name: str
    opens_short: bool
    ends_short: bool


POLICIES = {
    "stock_stock": Policy(N_("Start and end with stock"), False, False),
    "stock_short": Policy(N_("Start with stock, end short"), False, True),
    "short_stock": Policy(N_("Start short, end with stock"), True, False),
    "short_short": Policy(N_("Start and end short"), True, True),
}


def _rate(key: str, label: str, help_text: str, *names: str) -> Field:
    return Field(key, label, Kind.QUANTITY, help_text, timing=Timing.RATE, least=0, names=names)


_LINE = (
    _rate(
        "demand_start",
        N_("Demand at start"),
        N_("How fast you sell or use the item at the start of the horizon."),
        *("starting demand", "initial demand", "start demand", "permintaan awal"),
    ),
    _rate(
        "demand_end",
        N_("Demand at end"),
        N_("How fast you expect to sell or use the item at the end of the horizon."),
        *("ending demand", "final demand", "end demand", "permintaan akhir"),
    ),
)
_POINT = Field(
    "point",
    N_("Point"),
    Kind.ROW,
    N_("A time and the demand at that time."),
    parts=(
        Field("time", N_("Time"), Kind.NUMBER, N_("The time since the start."), timing=Timing.SPAN, least=0),
        _rate("rate", N_("Demand"), N_("How fast you sell or use the item at that time.")),
    ),
)
_POINTS = Field(
    "demand_points",
    N_("Demand curve"),
    Kind.LIST,
    N_("Points from time 0 to the horizon, joined by straight lines. Repeat a time to make a step."),
    parts=(_POINT,),
    most=MOST_POINTS,
)

SECTIONS = (
    Section(
        N_("Demand"),
        (
            HORIZON,
            Either(
                N_("Demand follows"),
                N_("A straight line suits steady growth or decline. A curve suits seasons and monthly forecasts."),
                (Form(N_("A straight line"), _LINE), Form(N_("A curve"), (_POINTS,))),
            ),
        ),
    ),
    Section(N_("Costs"), (ORDER_COST, holding_forms(UNIT_PRICE))),
    Section(
        N_("Shortages"),
        (
            Field(
                "shortage_cost",
                N_("Shortage cost"),
                Kind.MONEY,
                N_("What keeping a customer waiting for one unit costs. Leave it empty to allow no shortages."),
                timing=Timing.RATE,
                unit=N_("per unit"),
                least=0,
                optional=True,
                names=("backorder cost", "backlog cost", "stockout cost", "biaya kekurangan", "biaya kehabisan"),
            ),
            Field(
                "charge_closing_order",
                N_("Pay for closing order"),
                Kind.FLAG,
                N_("A plan that ends short needs one more order to fill its backlog. Turn this off to leave it out."),
                default=True,
                names=("closing order", "pesanan penutup"),
            ),
            Field(
                "chosen_policy",
                N_("Policy shown"),
                Kind.CHOICE,
                N_("Whose schedule to show. Left empty, it is the cheapest policy's."),
                choices=tuple((key, policy.name) for key, policy in POLICIES.items()),
                optional=True,
                view_only=True,
            ),
        ),
    ),
    DATES_SECTION,
)

PLAN_FIELDS = (
    ORDERS,
    ORDER_TIMES,
    times_field(
        "stockout_times",
        N_("Stock-out times"),
        N_("When the stock of each order runs out. Leave this empty if each lasts until the next."),
        N_("Runs out at"),
    ),
)


@dataclass(frozen=True)
class Inputs:
    """The paper's f, o, h and s, in this order. The orders cover the demand from `start`."""

    demand: Curve
    order_cost: float
    holding_cost: float
    shortage_cost: float | None
    charge_closing_order: bool
    unit_price: float | None
    horizon: Horizon
    opening_stock: float
    start: float
    chosen_policy: str | None

    @property
    def needs_orders(self) -> bool:
        return self.start < self.horizon.length


def build(values: Values, calendar: Calendar, raw: Raw) -> Inputs:
    # A curve's months must fall on the calendar's, whatever unit its rates have.
    written = raw["demand_start"] if values["demand_points"] is None else value_at(raw, ("demand_points", 1, 0))
    horizon = build_horizon(values, calendar, raw, written)
    if values["demand_points"] is None:
        place, demand = "demand_end", _line(values, horizon)
    else:
        place, demand = "demand_points", _curve(values["demand_points"], horizon)
    if not demand.total:
        raise InputError.at(place, _("Demand is zero throughout. Enter a demand above 0 at some time."))
    stock = values["opening_stock"]
    covered = stock is not None and stock >= demand.total * (1 - SAME_TIME)
    given = ("order_cost", "shortage_cost", "charge_closing_order", "unit_price", "chosen_policy")
    return Inputs(
        demand,
        **{key: values[key] for key in given},
        holding_cost=holding_cost(values, "unit_price"),
        horizon=horizon,
        opening_stock=stock or 0.0,
        start=0.0 if stock is None else horizon.length if covered else demand.used_up(stock),
    )


def _line(values: Values, horizon: Horizon) -> Curve:
    return Curve(np.array([0, horizon.length]), np.array([values["demand_start"], values["demand_end"]]))


def _curve(points: tuple[tuple[float, float], ...], horizon: Horizon) -> Curve:
    if len(points) < 2:
        raise InputError.at("demand_points", _("Enter at least two points: one at time 0 and one at the horizon."))
    times, rates = np.array(points).T
    hair = SAME_TIME * horizon.length
    if times[0] > 0:
        raise InputError.at(("demand_points", 0, 0), _("The first point must be at time 0."))
    if (early := np.flatnonzero(np.diff(times) < -hair)).size:
        message = _("This time is before the one above it. List the points in order of time.")
        raise InputError.at(("demand_points", int(early[0]) + 1, 0), message)
    if abs(times[-1] - horizon.length) > hair:
        message = _("The last point must be at the horizon, {end}. Change this time or the horizon.")
        raise InputError.at(("demand_points", len(times) - 1, 0), message.format(end=horizon.moment(horizon.length)))
    times = np.where(times >= min(times[-1], horizon.length), horizon.length, times)
    return Curve(np.maximum.accumulate(times), rates)
