"""What the planner gives."""

import math
from dataclasses import dataclass, replace

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.fields import Field, Kind, Section
from lotwise.core.places import split_unit
from lotwise.core.text import N_, _
from lotwise.core.units import Calendar, Timing
from lotwise.solvers.common import DEMAND, HOLDING_RATE, ORDER_COST, UNIT_PRICE
from lotwise.solvers.model import Raw
from lotwise.solvers.schedules.inputs import (
    DATES_SECTION,
    HORIZON,
    ORDER_TIMES,
    ORDERS,
    SAME_TIME,
    Horizon,
    build_horizon,
)

_LARGEST_EXPONENT = 400  # the price may rise by e to this power, and its costs still fit a float

PLAN_NAMES = {"unequal": N_("Unequal cycles"), "equal": N_("Equal cycles")}

SECTIONS = (
    Section(N_("Demand"), (DEMAND, HORIZON)),
    Section(
        N_("Price"),
        (
            Field(
                "initial_price",
                N_("Price today"),
                Kind.MONEY,
                N_("What one unit costs at the start of the horizon."),
                unit=N_("per unit"),
                above=0,
                names=("current price", "starting price", "unit price", "harga awal", *UNIT_PRICE.names),
            ),
            Field(
                "price_drop",
                N_("Price drop"),
                Kind.FRACTION,
                N_("The share of the price that is lost in each period, compounded. A negative drop is a rise."),
                timing=Timing.COMPOUND,
                below=1,
                names=("price decline", "price decrease", "price fall", "penurunan harga", "laju penurunan harga"),
            ),
        ),
    ),
    Section(
        N_("Costs"),
        (
            ORDER_COST,
            replace(HOLDING_RATE, above=None, least=0),
            Field(
                "chosen_plan",
                N_("Plan shown"),
                Kind.CHOICE,
                N_("Whose schedule to show. Left empty, it is the cheaper plan's."),
                choices=tuple(PLAN_NAMES.items()),
                optional=True,
                view_only=True,
            ),
        ),
    ),
    DATES_SECTION,
)

PLAN_FIELDS = (ORDERS, ORDER_TIMES)


@dataclass(frozen=True)
class Inputs:
    """The paper's D, S, r, C0 and b, in this order. The opening stock runs out at `start`."""

    demand: float
    order_cost: float
    holding_rate: float
    initial_price: float
    decline: float
    horizon: Horizon
    start: float
    chosen_plan: str | None

    @property
    def span(self) -> float:
        """The time that the orders must cover: the paper's T."""
        return self.horizon.length - self.start


def build(values: Values, calendar: Calendar, raw: Raw) -> Inputs:
    horizon = build_horizon(values, calendar, raw, raw["demand"])
    # From the drop as it was typed: 10% a day, compounded to a year, rounds to exactly 100%.
    drop, unit = split_unit(raw["price_drop"])
    decline = -math.log1p(-drop) * calendar.count(unit or calendar.time_unit)
    if -decline * horizon.length > _LARGEST_EXPONENT:
        raise InputError.at("price_drop", _("This compounds to a number too large to work with."))
    lasts = (values["opening_stock"] or 0) / values["demand"]
    start = lasts if lasts < horizon.length * (1 - SAME_TIME) else horizon.length
    given = {key: values[key] for key in ("demand", "order_cost", "holding_rate", "initial_price", "chosen_plan")}
    return Inputs(**given, decline=decline, horizon=horizon, start=start)
