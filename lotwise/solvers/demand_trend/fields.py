"""What the planner is asked."""

from dataclasses import replace
from typing import NamedTuple

from lotwise.core.fields import Either, Field, Form, Kind, Section
from lotwise.core.text import N_
from lotwise.core.units import UNIT_NAMES, Timing
from lotwise.solvers.common import ORDER_COST, UNIT_PRICE, holding_forms
from lotwise.solvers.schedules.fields import (
    DELIVERIES,
    DUE_SECTION,
    HORIZON,
    LEAD_TIME,
    OPENING_STOCK,
    ORDER_TIMES,
    ORDERS,
    SAFETY_SECTION,
    START_DATE,
    TERMS_SECTION,
    times_field,
)

MOST_POINTS = 2000
MOST_PERIODS = 1000


class Policy(NamedTuple):
    name: str
    opens_short: bool
    ends_short: bool


POLICIES = {
    "stock_stock": Policy(N_("Start and end with stock"), False, False),
    "stock_short": Policy(N_("Customers wait at the end"), False, True),
    "short_stock": Policy(N_("Customers wait at the start"), True, False),
    "short_short": Policy(N_("Customers wait at both ends"), True, True),
}


def _rate(key: str, label: str, help_text: str, *names: str) -> Field:
    return Field(key, label, Kind.QUANTITY, help_text, timing=Timing.RATE, least=0, names=names)


_LINE = (
    _rate(
        "demand_start",
        N_("Demand at start"),
        N_("How fast you sell or use the item at the start."),
        *("starting demand", "initial demand", "start demand", "permintaan awal"),
    ),
    _rate(
        "demand_end",
        N_("Demand at end"),
        N_("How fast you expect to sell or use the item at the end of the plan."),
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
    N_("Points from time 0 to the end of the plan, joined by straight lines. Repeat a time to make a step."),
    parts=(_POINT,),
    most=MOST_POINTS,
)

FORECAST = Field(
    "forecast",
    N_("Forecast"),
    Kind.SERIES,
    N_("The units you expect to sell or use in each period. Type them, or paste a row or a column of totals."),
    parts=(Field("total", N_("Demand"), Kind.QUANTITY, least=0),),
    most=MOST_PERIODS,
)
FORECAST_PERIOD = Field(
    "forecast_period",
    N_("One total per"),
    Kind.CHOICE,
    N_("The period that each number of the forecast stands for."),
    choices=tuple((unit, name) for unit, name in UNIT_NAMES.items() if unit != "year"),
    optional=True,
)
FORECAST_START = Field(
    "forecast_start",
    N_("Forecast starts"),
    Kind.DATE,
    N_("The first day of the forecast, where that is not the start date. Each month then keeps its demand."),
    optional=True,
)
DEMAND_FORMS = Either(
    N_("Demand follows"),
    N_("A forecast suits a season, a straight line steady growth or decline, and a curve any other shape."),
    (
        Form(N_("A forecast by month or week"), (FORECAST_PERIOD, FORECAST), replaces=(HORIZON.key,)),
        Form(N_("A straight line"), _LINE),
        Form(N_("A curve"), (_POINTS,)),
    ),
)

SECTIONS = (
    Section(
        N_("Demand"),
        (START_DATE, DEMAND_FORMS, HORIZON),
    ),
    Section(N_("Costs"), (ORDER_COST, holding_forms(UNIT_PRICE))),
    Section(N_("Lead time and opening stock"), (LEAD_TIME, OPENING_STOCK), folded=True),
    replace(DUE_SECTION, title=N_("Planning earlier or later"), entries=(FORECAST_START, *DUE_SECTION.entries)),
    SAFETY_SECTION,
    TERMS_SECTION,
    Section(
        N_("Letting customers wait"),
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
                N_("Customers who still wait at the end need one more order. Turn this off to leave it out."),
                default=True,
                names=("closing order", "pesanan penutup"),
            ),
            Field(
                "chosen_policy",
                N_("Plan shown"),
                Kind.CHOICE,
                N_("Whose schedule to show. Left empty, it is the cheaper plan's."),
                choices=tuple((key, policy.name) for key, policy in POLICIES.items()),
                optional=True,
                view_only=True,
            ),
        ),
        folded=True,
    ),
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
    DELIVERIES,
)
