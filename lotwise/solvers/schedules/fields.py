"""The inputs that tie a schedule to the calendar, to the stock in hand and to the supplier."""

from collections.abc import Collection
from dataclasses import replace

from lotwise.core.fields import Field, Kind, Section
from lotwise.core.formatting import WEEKDAY_NAMES
from lotwise.core.text import N_
from lotwise.core.units import Timing
from lotwise.solvers.common import MOST_ORDERS

HORIZON = Field(
    "horizon",
    N_("Plan ahead for"),
    Kind.NUMBER,
    N_("How far ahead to plan. The orders cover the demand up to the end of this time."),
    timing=Timing.SPAN,
    above=0,
    names=("planning horizon", "planning period", "horison", "horizon perencanaan", "periode perencanaan"),
)
START_DATE = Field(
    "start_date",
    N_("Start date"),
    Kind.DATE,
    N_("The first day of the plan, and the first on which you can order. With it, the schedule shows dates."),
    optional=True,
    names=("start", "from date", "tanggal mulai", "tanggal awal"),
)
LEAD_TIME = Field(
    "lead_time",
    N_("Lead time"),
    Kind.NUMBER,
    N_("The time from placing an order until it arrives."),
    timing=Timing.SPAN,
    usual_unit="day",
    least=0,
    default=0.0,
    names=("supplier lead time", "delivery time", "waktu tunggu", "waktu ancang"),
)
OPENING_STOCK = Field(
    "opening_stock",
    N_("Opening stock"),
    Kind.QUANTITY,
    N_("The units in hand at the start. They are used first."),
    least=0,
    optional=True,
    names=("stock on hand", "on hand", "initial stock", "stock", "stok awal", "persediaan awal", "stok"),
)
DATES_SECTION = Section(N_("Dates and opening stock"), (START_DATE, LEAD_TIME, OPENING_STOCK))

WEEKDAYS = {name.lower(): name for name in WEEKDAY_NAMES}
DELIVERY_DAYS = Field(
    "delivery_days",
    N_("Delivery days"),
    Kind.LIST,
    N_("The days of the week on which the supplier delivers. With none chosen, any day will do."),
    parts=(Field("day", N_("Day"), Kind.CHOICE, choices=tuple(WEEKDAYS.items())),),
    most=100,
    optional=True,
)
ORDER_DAYS = replace(
    DELIVERY_DAYS,
    key="order_days",
    label=N_("Order days"),
    help=N_("The days of the week on which you place orders. With none chosen, any day will do."),
)
TERMS_SECTION = Section(
    N_("Supplier's terms"),
    (
        Field(
            "pack_size",
            N_("Pack size"),
            Kind.QUANTITY,
            N_("Every order is a multiple of this, such as a carton or a pallet."),
            above=0,
            optional=True,
            names=("order multiple", "case pack", "units per pack", "isi kemasan", "kelipatan pesanan"),
        ),
        Field(
            "min_quantity",
            N_("Smallest order"),
            Kind.QUANTITY,
            N_("The least that can be ordered at a time."),
            least=0,
            optional=True,
            names=("moq", "minimum order quantity", "min order qty", "pesanan minimum"),
        ),
        Field(
            "max_quantity",
            N_("Largest order"),
            Kind.QUANTITY,
            N_("The most that can be ordered at a time. Leave it empty for no limit."),
            above=0,
            optional=True,
            names=("maximum order quantity", "max order qty", "pesanan maksimum"),
        ),
        ORDER_DAYS,
        DELIVERY_DAYS,
    ),
    folded=True,
)
DELIVERIES_DUE = Field(
    "deliveries_due",
    N_("Deliveries due"),
    Kind.TABLE,
    N_("Orders that are placed and have not arrived. They are not bought again."),
    parts=(
        Field("date", N_("Arrives on"), Kind.DATE, N_("The day on which the order arrives.")),
        Field("quantity", N_("Quantity"), Kind.QUANTITY, N_("The units in the order."), least=0),
    ),
    most=1000,
    optional=True,
)
DUE_SECTION = Section(N_("Orders on their way"), (DELIVERIES_DUE,), folded=True)
SAFETY_SECTION = Section(
    N_("Safety stock"),
    (
        Field(
            "safety_stock",
            N_("Safety stock"),
            Kind.QUANTITY,
            N_("The stock to keep at all times. Or leave this empty, and fill in the two below to have it proposed."),
            least=0,
            optional=True,
            names=("buffer stock", "stok pengaman", "persediaan pengaman"),
        ),
        Field(
            "service_level",
            N_("Service level"),
            Kind.FRACTION,
            N_("How often the stock should last until the next delivery."),
            least=0.5,
            most=0.9999,
            optional=True,
        ),
        Field(
            "forecast_error",
            N_("Forecast misses by"),
            Kind.FRACTION,
            N_("How far a month's sales typically are from the forecast; a week's or a day's, if it goes by those."),
            least=0,
            most=10,
            optional=True,
        ),
    ),
    folded=True,
)


def times_field(key: str, label: str, help_text: str, each: str) -> Field:
    """A list of times in the user's own plan, one for each order."""
    time = Field("time", each, Kind.NUMBER, help_text, timing=Timing.SPAN, least=0)
    return Field(key, label, Kind.LIST, help_text, parts=(time,), most=MOST_ORDERS, optional=True)


ORDERS = Field(
    "orders",
    N_("Number of orders"),
    Kind.COUNT,
    N_("How many evenly spaced orders you place. Or leave this empty and list your orders."),
    least=1,
    most=MOST_ORDERS,
    optional=True,
)
ORDER_TIMES = times_field(
    "order_times",
    N_("Order times"),
    N_("When each order arrives, counted from the start."),
    N_("Arrives at"),
)
DELIVERIES = Field(
    "deliveries",
    N_("My orders"),
    Kind.TABLE,
    N_("When each of your orders arrives, and how large it is."),
    parts=(
        Field(
            "date",
            N_("Arrives on"),
            Kind.DATE,
            N_("The day on which the order arrives."),
            optional=True,
            names=("receive on", "delivery date", "arrival", "tanggal", "tanggal terima"),
        ),
        Field(
            "time",
            N_("Arrives at"),
            Kind.NUMBER,
            N_("When each order arrives, counted from the start."),
            timing=Timing.SPAN,
            usual_unit="day",
            least=0,
            optional=True,
            names=("receive at",),
        ),
        Field(
            "quantity",
            N_("Quantity"),
            Kind.QUANTITY,
            N_("The units in the order."),
            above=0,
            names=("qty", "units", "jumlah", "kuantitas"),
        ),
    ),
    most=MOST_ORDERS,
    optional=True,
)


def weekdays_of(keys: Collection[str] | None) -> tuple[int, ...]:
    """Monday is 0."""
    return tuple(at for at, key in enumerate(WEEKDAYS) if key in (keys or ()))
