"""What the planner gives with dates: the order book, promotions, and what was odd in the sales."""

from typing import Any

from lotwise.buying.odd import ANSWERS
from lotwise.core.fields import Field, Kind
from lotwise.core.text import N_

MOST_LINES = 500_000
MOST_EVENTS = 2_000
MOST_ANSWERS = 200_000

_ITEM = Field("item", N_("Item"), Kind.TEXT, N_("The item's name or code, as under Items."))


def _date(key: str, label: str, help_text: str) -> Field:
    return Field(key, label, Kind.DATE, help_text, optional=True)


def _still_matters(line: Any) -> bool:
    """Years of finished lines are not read at each solve."""
    if type(line) is not dict:
        return line is not None
    done = line.get("closed") is True or ("received" in line and line["received"] == line.get("quantity"))
    return not done or "arrived" in line


ORDER_BOOK = Field(
    "order_book",
    N_("Order book"),
    Kind.TABLE,
    N_("One row for each line of each order that you have placed."),
    most=MOST_LINES,
    live=_still_matters,
    optional=True,
    view_only=True,
    parts=(
        Field("number", N_("Order number"), Kind.TEXT, N_("As on the purchase order."), optional=True),
        Field("supplier", N_("Supplier"), Kind.TEXT, N_("As on the purchase order."), optional=True),
        _ITEM,
        Field("quantity", N_("Quantity"), Kind.QUANTITY, N_("The units that were ordered."), least=0),
        Field("price", N_("Price"), Kind.MONEY, N_("As on the purchase order."), least=0, optional=True),
        _date("ordered", N_("Ordered on"), N_("The day on which the order was placed.")),
        _date("due", N_("Due on"), N_("The day of delivery. Leave it empty for a lead time after the order.")),
        Field("received", N_("Received"), Kind.QUANTITY, N_("The units that have arrived."), least=0, default=0.0),
        _date("received_on", N_("Received on"), N_("The day of the last delivery.")),
        Field(
            "arrived",
            N_("Received since the count"),
            Kind.QUANTITY,
            N_("These units are added to the stock until the next count."),
            least=0,
            default=0.0,
        ),
        Field("closed", N_("Closed"), Kind.FLAG, N_("Nothing more will come."), default=False),
        Field("listed_as", N_("Listed as"), Kind.TEXT, N_("Its number in your stock system."), optional=True),
        Field("listed", N_("Listed"), Kind.FLAG, N_("A list of open orders had this line."), default=False),
    ),
)
SPEND_LIMIT = Field(
    "spend_limit",
    N_("Spend at most"),
    Kind.MONEY,
    N_("The most that today's orders may cost. The money goes first where it saves the most sales."),
    least=0,
    optional=True,
    view_only=True,
)
EVENTS = Field(
    "events",
    N_("Promotions"),
    Kind.TABLE,
    N_("Past ones do not raise the forecast. Coming ones are bought for."),
    most=MOST_EVENTS,
    optional=True,
    parts=(
        Field("name", N_("Name"), Kind.TEXT, N_("Promotions of one name are taken to work alike."), optional=True),
        Field("start", N_("First day"), Kind.DATE, N_("The day on which it begins.")),
        Field("end", N_("Last day"), Kind.DATE, N_("The day on which it ends.")),
        Field(
            "factor",
            N_("Times the usual sales"),
            Kind.NUMBER,
            N_("Leave it empty to take what past ones of this name did."),
            least=0,
            most=1000,
            optional=True,
        ),
        Field(
            "items", N_("Items"), Kind.LIST, N_("With no items and no category, all."), optional=True, parts=(_ITEM,)
        ),
        Field("category", N_("Category"), Kind.TEXT, N_("It holds for all items of this category."), optional=True),
    ),
)
ODD_PERIODS = Field(
    "odd_periods",
    N_("Odd sales"),
    Kind.TABLE,
    N_("What you have said of periods whose sales were far from the usual."),
    most=MOST_ANSWERS,
    optional=True,
    parts=(
        _ITEM,
        Field("date", N_("Date"), Kind.DATE, N_("Any day of that period.")),
        Field(
            "answer",
            N_("What happened"),
            Kind.CHOICE,
            N_("Only real sales move the forecast."),
            choices=tuple(ANSWERS.items()),
        ),
    ),
)
