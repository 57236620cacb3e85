"""What the planner gives. The columns of the items are in `item_fields`."""

from dataclasses import replace

from lotwise.core.fields import Field, Kind, Section
from lotwise.core.text import N_
from lotwise.core.units import UNIT_NAMES, Timing
from lotwise.solvers.common import ORDER_COST
from lotwise.solvers.multi_item.aim_fields import FILL_RATE, MARKUP, STOCK_AIM, STOCK_VALUE, UNMET_DEMAND
from lotwise.solvers.multi_item.calendar_fields import EVENTS, ODD_PERIODS, ORDER_BOOK, SPEND_LIMIT
from lotwise.solvers.multi_item.item_fields import ITEM_COLUMNS, goal, headers
from lotwise.solvers.multi_item.item_fields import MOST_RESOURCES as MOST_RESOURCES

MOST_ITEMS = 200_000
MOST_SUPPLIERS = 20_000
MOST_GROUPS = 6

FORM_COLUMNS = {
    "demand": ("demand", "order_cost", "holding_cost", "holding_rate", "unit_price"),
    "coefficients": ("carrying", "setup"),
}
"""The item columns from which each `cost_form` takes an item's cost."""


_RESOURCE_COLUMNS = (
    Field(
        "name",
        N_("Resource"),
        Kind.TEXT,
        N_("Something that the items share, such as space, budget or weight."),
        names=("constraint", "sumber daya", "kendala", "nama"),
    ),
    Field(
        "limit",
        N_("Limit"),
        Kind.NUMBER,
        N_("How much there is, for one order of every item plus all safety stock."),
        above=0,
        names=("capacity", "available", "batas", "kapasitas"),
    ),
    Field(
        "hard",
        N_("Never exceed"),
        Kind.FLAG,
        N_("A hard limit is never exceeded. Any other limit counts only through its goals."),
        default=True,
        names=("hard limit", "batas keras", "mutlak"),
    ),
    goal("over", N_("Goal: not over limit"), N_("Counts the load above the limit as a miss.")),
    goal("under", N_("Goal: not under limit"), N_("Counts the unused part of the limit as a miss.")),
    Field(
        "unit",
        N_("Unit"),
        Kind.TEXT,
        N_("What the resource is counted in, such as m³ or kg. It is only a label."),
        optional=True,
        names=("uom", "satuan"),
    ),
    Field(
        "counts",
        N_("Counts"),
        Kind.CHOICE,
        N_("A budget counts each item's unit price, and follows it. Other limits count the amounts under Items."),
        choices=(("usage", N_("Amounts per unit")), ("value", N_("Stock value"))),
        optional=True,
    ),
)

_SUPPLIER_COLUMNS = (
    Field(
        "name",
        N_("Supplier"),
        Kind.TEXT,
        N_("The supplier's name, as the items give it."),
        names=headers("vendor, supplier name, vendor name, pemasok, nama pemasok, nama"),
    ),
    replace(
        ORDER_COST,
        help=N_("What one order from this supplier costs, however many lines it has: delivery, paperwork."),
        above=None,
        least=0,
        default=0.0,
        names=(*ORDER_COST.names, *headers("delivery charge, shipping cost, freight, ongkos kirim, biaya kirim")),
    ),
    Field(
        "min_order_value",
        N_("Minimum order value"),
        Kind.MONEY,
        N_("The least that this supplier delivers. A smaller order is topped up."),
        least=0,
        default=0.0,
        names=headers("min order value, minimum order amount, minimum spend, mov, nilai pesanan minimum"),
    ),
    Field(
        "order_every",
        N_("Order every"),
        Kind.NUMBER,
        N_("A fixed time between orders. Leave it empty to let Lotwise choose."),
        timing=Timing.SPAN,
        usual_unit="week",
        above=0,
        optional=True,
        names=headers("order cycle, order interval, pesan setiap, siklus pesan"),
    ),
    Field(
        "last_order",
        N_("Last order"),
        Kind.DATE,
        N_("When you last ordered from this supplier. Its next turn is counted from then."),
        optional=True,
        names=headers("last order date, last ordered, pesanan terakhir"),
    ),
    Field(
        "kept_every",
        N_("Rhythm so far"),
        Kind.NUMBER,
        N_("The time between orders when you last ordered. Lotwise keeps to it unless another saves enough."),
        timing=Timing.SPAN,
        usual_unit="week",
        above=0,
        optional=True,
    ),
    Field(
        "payment_days",
        N_("Days to pay"),
        Kind.COUNT,
        N_("The days from a delivery until you pay for it."),
        least=0,
        most=3650,
        default=0,
    ),
    Field(
        "address",
        N_("Address"),
        Kind.TEXT,
        N_("It is printed on this supplier's purchase orders."),
        optional=True,
        names=headers("supplier address, vendor address, alamat, alamat pemasok"),
    ),
)

_GROUP = Field("group", N_("Goal"), Kind.TEXT, N_("A name for the goal, such as Staples or Cash."))

ITEMS = Field(
    "items",
    N_("Items"),
    Kind.TABLE,
    N_("One row for each item that you buy."),
    most=MOST_ITEMS,
    parts=ITEM_COLUMNS,
)
RESOURCES = Field(
    "resources",
    N_("Limits"),
    Kind.TABLE,
    N_("What the items share, and how much of it there is."),
    most=MOST_RESOURCES,
    optional=True,
    parts=_RESOURCE_COLUMNS,
)
SUPPLIERS = Field(
    "suppliers",
    N_("Suppliers"),
    Kind.TABLE,
    N_("Each supplier's terms. Its items are ordered together."),
    most=MOST_SUPPLIERS,
    optional=True,
    parts=_SUPPLIER_COLUMNS,
)
GROUPS = Field(
    "groups",
    N_("Goals"),
    Kind.LIST,
    N_("The names of your goals. Lotwise tries every order of priority among them."),
    most=MOST_GROUPS,
    default=(),
    parts=(_GROUP,),
)
COST_FORM = Field(
    "cost_form",
    N_("Item costs are"),
    Kind.CHOICE,
    N_("Give each item's demand and costs, or the two coefficients of its cost curve as the paper does."),
    choices=(("demand", N_("Demand, order cost and holding cost")), ("coefficients", N_("Two coefficients"))),
    default="demand",
)
CHOSEN_RUN = Field(
    "chosen_run",
    N_("Chosen order of priority"),
    Kind.LIST,
    N_("The goals in the order of the plan to show. An empty list shows the least-cost plan."),
    optional=True,
    view_only=True,
    parts=(_GROUP,),
)

_DEFAULTED = ("order_cost", "holding_rate", "lead_time", "service_level", "pack_size")
DEFAULTS = Field(
    "defaults",
    N_("For all items"),
    Kind.RECORD,
    N_("These hold for every item that leaves its own cell empty."),
    optional=True,
    follows="items",
    parts=(*(replace(column, names=()) for column in ITEM_COLUMNS if column.key in _DEFAULTED), MARKUP),
)
REVIEW_EVERY = Field(
    "review_every",
    N_("I check the stock every"),
    Kind.NUMBER,
    N_("The time between your looks at the stock. Orders must last until the next. 0 means all the time."),
    timing=Timing.SPAN,
    usual_unit="week",
    least=0,
    default=0.0,
    names=("review period", "periode tinjauan"),
)
STOCK_DATE = Field(
    "stock_date",
    N_("Stock counted on"),
    Kind.DATE,
    N_("The day of the stock figures. It decides whose turn it is among the suppliers."),
    optional=True,
)
HISTORY_PERIOD = Field(
    "history_period",
    N_("Sales are totals per"),
    Kind.CHOICE,
    N_("The length of one period in the items' sales histories."),
    choices=tuple((unit, UNIT_NAMES[unit]) for unit in ("day", "week", "month")),
    optional=True,
)
HISTORY_END = Field(
    "history_end", N_("Sales run up to"), Kind.DATE, N_("The last day of the last whole period."), optional=True
)
SIMPLE_RULE_COVER = Field(
    "simple_rule_cover",
    N_("Simple rule keeps stock for"),
    Kind.NUMBER,
    N_("Replay compares the plan with ordering enough for this long."),
    timing=Timing.SPAN,
    usual_unit="week",
    above=0,
    optional=True,
    view_only=True,
)
ORDER_CHANGES = Field(
    "order_changes",
    N_("Changes to today's order"),
    Kind.AMOUNTS,
    N_("Your own quantity for an item in today's order. 0 leaves it out."),
    optional=True,
    view_only=True,
    parts=(Field("quantity", N_("Quantity"), Kind.QUANTITY, N_("The units to order today."), least=0),),
)
BROUGHT_FORWARD = Field(
    "brought_forward",
    N_("Suppliers brought forward"),
    Kind.LIST,
    N_("Suppliers to order from today, before their turn."),
    most=MOST_SUPPLIERS,
    optional=True,
    view_only=True,
    parts=(_SUPPLIER_COLUMNS[0],),
)

ORDER_NUMBERS = Field(
    "order_numbers",
    N_("Order numbers"),
    Kind.TABLE,
    N_("The numbers that you gave to today's orders."),
    optional=True,
    view_only=True,
    parts=(replace(_SUPPLIER_COLUMNS[0], optional=True), ORDER_BOOK.parts[0]),
)

SECTIONS = (
    Section(N_("Items, suppliers, limits and goals"), (ITEMS, RESOURCES, SUPPLIERS, GROUPS)),
    Section(N_("Ordering"), (DEFAULTS, REVIEW_EVERY, STOCK_DATE, ORDER_CHANGES, BROUGHT_FORWARD)),
    Section(N_("Orders and cash"), (ORDER_BOOK, SPEND_LIMIT, ORDER_NUMBERS), folded=True),
    Section(N_("How much stock to hold"), (UNMET_DEMAND, STOCK_AIM, FILL_RATE, STOCK_VALUE), folded=True),
    Section(N_("Sales history"), (HISTORY_PERIOD, HISTORY_END, EVENTS, ODD_PERIODS, SIMPLE_RULE_COVER), folded=True),
    Section(N_("How costs are given"), (COST_FORM, CHOSEN_RUN), folded=True),
)

PLAN_FIELDS = (
    Field(
        "quantities",
        N_("Order quantities"),
        Kind.LIST,
        N_("What you order of each item at a time, in the order of the items."),
        most=MOST_ITEMS,
        parts=(Field("quantity", N_("Order quantity"), Kind.QUANTITY, N_("The units in one order."), least=0),),
    ),
)
