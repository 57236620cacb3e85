"""What the planner is asked."""

from dataclasses import replace

from lotwise.core.fields import Field, Kind, Section
from lotwise.core.text import N_
from lotwise.core.units import Timing
from lotwise.solvers.common import DEMAND, HOLDING_RATE, ORDER_COST, UNIT_PRICE
from lotwise.solvers.schedules.fields import (
    DATES_SECTION,
    DELIVERIES,
    DUE_SECTION,
    HORIZON,
    ORDER_TIMES,
    ORDERS,
    SAFETY_SECTION,
    TERMS_SECTION,
)

PLAN_NAMES = {"unequal": N_("Best timing"), "equal": N_("Orders of one size")}
PRICE_TERMS = replace(
    TERMS_SECTION,
    entries=(
        *TERMS_SECTION.entries,
        Field(
            "priced_on_order",
            N_("Price fixed on ordering"),
            Kind.FLAG,
            N_("You pay the price of the day on which you order, not of the day on which the order arrives."),
            default=False,
        ),
        Field(
            "price_floor",
            N_("Lowest price"),
            Kind.MONEY,
            N_("The price falls no further than this."),
            unit=N_("per unit"),
            least=0,
            optional=True,
            names=("price floor", "minimum price", "harga terendah"),
        ),
    ),
)

SECTIONS = (
    Section(N_("Demand"), (DEMAND, HORIZON)),
    Section(
        N_("Price"),
        (
            Field(
                "initial_price",
                N_("Price today"),
                Kind.MONEY,
                N_("What one unit costs at the start."),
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
    DUE_SECTION,
    SAFETY_SECTION,
    PRICE_TERMS,
)

PLAN_FIELDS = (ORDERS, ORDER_TIMES, DELIVERIES)
