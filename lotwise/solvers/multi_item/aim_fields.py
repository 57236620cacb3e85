"""What the planner says of how much stock is worth holding."""

from lotwise.core.fields import Field, Kind
from lotwise.core.text import N_

UNMET_DEMAND = Field(
    "unmet_demand",
    N_("When an item is sold out"),
    Kind.CHOICE,
    N_("Nothing is bought for sales that are gone before a delivery arrives."),
    choices=(("waits", N_("Customers wait for it")), ("lost", N_("The sale is lost"))),
    default="waits",
)
STOCK_AIM = Field(
    "stock_aim",
    N_("Hold stock for"),
    Kind.CHOICE,
    N_("What decides how much of each item you keep against the unexpected."),
    choices=(
        ("service_level", N_("A service level")),
        ("least_cost", N_("The least cost")),
        ("fill_rate", N_("A share of sales served")),
        ("stock_value", N_("A stock value")),
    ),
    default="service_level",
)
FILL_RATE = Field(
    "fill_rate",
    N_("Share of sales served"),
    Kind.FRACTION,
    N_("The share of demand, by value, to serve from stock."),
    above=0,
    below=1,
    optional=True,
)
STOCK_VALUE = Field(
    "stock_value", N_("Average stock value"), Kind.MONEY, N_("What the stock should be worth."), above=0, optional=True
)
MARKUP = Field(
    "markup",
    N_("Markup"),
    Kind.FRACTION,
    N_("What you add to the purchase price, for items with no selling price."),
    above=0,
    optional=True,
)
