"""What the planner gives."""

from dataclasses import replace

from lotwise.core.fields import Field, Kind, Section
from lotwise.core.text import N_
from lotwise.core.units import Timing
from lotwise.solvers.common import DEMAND, HOLDING_COST, HOLDING_RATE, ORDER_COST, UNIT_PRICE

MOST_ITEMS = 200_000
MOST_RESOURCES = 20
MOST_GROUPS = 6

FORM_COLUMNS = {
    "demand": ("demand", "order_cost", "holding_cost", "holding_rate", "unit_price"),
    "coefficients": ("carrying", "setup"),
}
"""The item columns from which each `cost_form` takes an item's cost."""


def _goal(key: str, label: str, help_text: str) -> Field:
    group = Field("group", N_("Group"), Kind.TEXT, N_("The priority group that this goal belongs to."))
    weight = Field(
        "weight",
        N_("Weight"),
        Kind.NUMBER,
        N_("How much a miss counts against the other goals of the same group."),
        above=0,
        default=1.0,
    )
    return Field(key, label, Kind.RECORD, help_text, parts=(group, weight), optional=True)


def _names(headers: str) -> tuple[str, ...]:
    return tuple(headers.split(", "))


_ITEM_COLUMNS = (
    Field(
        "name",
        N_("Item"),
        Kind.TEXT,
        N_("The item's name or code. No two items may share one."),
        names=_names(
            "sku, item code, item id, item no, item number, item name, product id, product code, product, "
            "product name, part number, part no, part, article, material, code, id, description, kode barang, "
            "kode produk, kode item, kode, nama barang, nama produk, nama item, nama, barang, produk"
        ),
    ),
    Field(
        "description",
        N_("Description"),
        Kind.TEXT,
        N_("What the item is called, where Item holds its code. It stands beside the code in plans and order lists."),
        optional=True,
        names=_names(
            "item name, product name, name, item description, product description, nama barang, nama produk, "
            "nama item, nama, deskripsi, uraian"
        ),
    ),
    Field(
        "supplier",
        N_("Supplier"),
        Kind.TEXT,
        N_("Who you buy it from. The plan can be filtered, subtotalled and exported by supplier."),
        optional=True,
        names=_names("vendor, supplier name, vendor name, pemasok, nama pemasok, penyedia, suplier, distributor"),
    ),
    replace(
        DEMAND,
        help=N_("How many units you sell or use. An item with no demand is not ordered."),
        above=None,
        least=0,
        optional=True,
        names=(*DEMAND.names, *_names("demand units, units sold, forecast, consumption rate, jumlah permintaan")),
    ),
    replace(ORDER_COST, optional=True, names=(*ORDER_COST.names, "fixed order cost", "biaya order")),
    replace(HOLDING_COST, optional=True),
    replace(HOLDING_RATE, optional=True),
    replace(UNIT_PRICE, names=(*UNIT_PRICE.names, "cost per unit", "item cost", "harga per unit", "harga pokok")),
    Field(
        "carrying",
        N_("Carrying coefficient"),
        Kind.MONEY,
        N_("The cost that each unit of the order quantity adds: half the holding cost."),
        timing=Timing.RATE,
        unit=N_("per unit"),
        above=0,
        optional=True,
        names=("koefisien simpan",),
    ),
    Field(
        "setup",
        N_("Ordering coefficient"),
        Kind.MONEY,
        N_("The order cost times the demand. Zero means that the item is not ordered."),
        timing=Timing.RATE,
        least=0,
        optional=True,
        names=("setup coefficient", "koefisien pesan"),
    ),
    Field(
        "min_quantity",
        N_("Smallest order"),
        Kind.QUANTITY,
        N_("The least that can be ordered at a time."),
        above=0,
        default=1.0,
        names=_names(
            "moq, minimum order quantity, minimum order, min order qty, min order, minimum quantity, min qty, minimum, "
            "min, pesanan minimum, minimum pesanan, minimal order, pesanan minimal, jumlah minimum"
        ),
    ),
    Field(
        "max_quantity",
        N_("Largest order"),
        Kind.QUANTITY,
        N_("The most that can be ordered at a time. Leave it empty for no limit."),
        above=0,
        optional=True,
        names=_names(
            "maximum order quantity, maximum order, max order qty, max order, maximum quantity, max qty, maximum, "
            "max, pesanan maksimum, maksimum pesanan, maksimal order, pesanan maksimal, jumlah maksimum"
        ),
    ),
    Field(
        "pack_size",
        N_("Pack size"),
        Kind.QUANTITY,
        N_("Orders are a multiple of this. Enter 1 for whole units, or leave it empty to allow any quantity."),
        above=0,
        optional=True,
        names=_names(
            "pack, pack qty, case pack, case size, case qty, units per case, units per pack, carton size, "
            "order multiple, multiple, isi kemasan, ukuran kemasan, isi per dus, isi per karton, kemasan, kelipatan"
        ),
    ),
    Field(
        "lead_time",
        N_("Lead time"),
        Kind.NUMBER,
        N_("The time from placing an order until it arrives. With it, the plan says at what stock to order."),
        timing=Timing.SPAN,
        usual_unit="day",
        least=0,
        optional=True,
        names=_names("leadtime, delivery time, supplier lead time, waktu tunggu, waktu ancang, waktu pengiriman"),
    ),
    Field(
        "demand_sd",
        N_("Demand deviation"),
        Kind.QUANTITY,
        N_("The standard deviation of demand in one unit of time. It sets the safety stock."),
        timing=Timing.DEVIATION,
        least=0,
        optional=True,
        names=_names(
            "std dev demand, demand std dev, standard deviation of demand, demand standard deviation, demand std, "
            "standard deviation, std dev, stdev, sd, sigma, simpangan baku permintaan, simpangan baku, "
            "standar deviasi permintaan, standar deviasi, deviasi permintaan"
        ),
    ),
    Field(
        "service_level",
        N_("Service level"),
        Kind.FRACTION,
        N_("The chance of not running out before an order arrives. 95% is common."),
        least=0.5,
        below=1,
        optional=True,
        names=_names("cycle service level, target service level, csl, service, tingkat layanan, tingkat pelayanan"),
    ),
    Field(
        "cost_target",
        N_("Cost target"),
        Kind.MONEY,
        N_("The ordering and holding cost that you aim at for this item. Its goals are measured from this."),
        timing=Timing.RATE,
        least=0,
        optional=True,
        names=_names("target cost, target, cost goal, target biaya, sasaran biaya"),
    ),
    _goal("over", N_("Goal: not over target"), N_("Counts what the item costs above its target as a miss.")),
    _goal("under", N_("Goal: not under target"), N_("Counts what the item costs below its target as a miss.")),
    Field(
        "usage",
        N_("Resource use"),
        Kind.AMOUNTS,
        N_("How much of each resource one unit takes, such as its volume or its price."),
        most=MOST_RESOURCES,
        optional=True,
        parts=(Field("amount", N_("Use per unit"), Kind.NUMBER, N_("What one unit takes of this resource."), least=0),),
    ),
)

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
    _goal("over", N_("Goal: not over limit"), N_("Counts the load above the limit as a miss.")),
    _goal("under", N_("Goal: not under limit"), N_("Counts the unused part of the limit as a miss.")),
    Field(
        "unit",
        N_("Unit"),
        Kind.TEXT,
        N_("What the resource is counted in, such as m³ or kg. It is only a label."),
        optional=True,
        names=("uom", "satuan"),
    ),
)

_GROUP = Field("group", N_("Group"), Kind.TEXT, N_("A name for goals that matter alike, such as Staples or Cash."))

ITEMS = Field(
    "items",
    N_("Items"),
    Kind.TABLE,
    N_("One row for each item that you buy."),
    most=MOST_ITEMS,
    parts=_ITEM_COLUMNS,
)
RESOURCES = Field(
    "resources",
    N_("Resources"),
    Kind.TABLE,
    N_("What the items share, and how much of it there is."),
    most=MOST_RESOURCES,
    optional=True,
    parts=_RESOURCE_COLUMNS,
)
GROUPS = Field(
    "groups",
    N_("Priority groups"),
    Kind.LIST,
    N_("Each goal belongs to a group. Lotwise tries every order of priority among the groups."),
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
    N_("The groups in the order of the plan to show. An empty list shows the least-cost plan."),
    optional=True,
    view_only=True,
    parts=(_GROUP,),
)

SECTIONS = (
    Section(N_("Items, resources and goals"), (ITEMS, RESOURCES, GROUPS)),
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
