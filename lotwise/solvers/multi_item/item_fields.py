"""What the planner gives of each item."""

from dataclasses import replace

from lotwise.core.fields import Field, Kind
from lotwise.core.text import N_
from lotwise.core.units import Timing
from lotwise.solvers.common import DEMAND, HOLDING_COST, HOLDING_RATE, ORDER_COST, UNIT_PRICE

MOST_RESOURCES = 20
MOST_BREAKS = 20
MOST_PERIODS = 4000


def goal(key: str, label: str, help_text: str) -> Field:
    group = Field("group", N_("Goal"), Kind.TEXT, N_("The name of the goal that this counts towards."))
    weight = Field(
        "weight",
        N_("Weight"),
        Kind.NUMBER,
        N_("How much a miss here counts beside the other misses of the same goal."),
        above=0,
        default=1.0,
    )
    return Field(key, label, Kind.RECORD, help_text, parts=(group, weight), optional=True)


def headers(names: str) -> tuple[str, ...]:
    return tuple(names.split(", "))


def _stock(
    key: str, label: str, help_text: str, names: str, *, least: float | None = 0, default: float | None = None
) -> Field:
    return Field(
        key, label, Kind.QUANTITY, help_text, least=least, default=default, optional=True, names=headers(names)
    )


SALES = Field(
    "sales",
    N_("Sales history"),
    Kind.SERIES,
    N_("The units sold in each period, oldest first. An empty period tells nothing, as when you were out of stock."),
    most=MOST_PERIODS,
    optional=True,
    follows="demand",
    parts=(Field("sold", N_("Sold"), Kind.QUANTITY, N_("The units sold in one period."), least=0, optional=True),),
)
_BREAK = Field(
    "break",
    N_("Price break"),
    Kind.ROW,
    parts=(
        Field("quantity", N_("From quantity"), Kind.QUANTITY, N_("The order at which this price begins."), above=0),
        Field("price", N_("Price"), Kind.MONEY, N_("What one unit costs from there."), unit=N_("per unit"), above=0),
    ),
)
PRICE_BREAKS = Field(
    "price_breaks",
    N_("Price breaks"),
    Kind.LIST,
    N_("Lower prices for larger orders. Below the first break you pay the unit price."),
    most=MOST_BREAKS,
    optional=True,
    follows="unit_price",
    parts=(_BREAK,),
)
DISCOUNT = Field(
    "discount",
    N_("Lower price applies to"),
    Kind.CHOICE,
    N_("A break lowers the price of the whole order, unless you choose only the units beyond it."),
    choices=(("all_units", N_("The whole order")), ("incremental", N_("Only the extra units"))),
    optional=True,
    names=("discount type", "jenis diskon"),
)


def _text(key: str, label: str, help_text: str) -> Field:
    return Field(key, label, Kind.TEXT, help_text, optional=True)


_OF_THE_SHOP = (
    _text("supplier_code", N_("Supplier's code"), N_("What the supplier calls it. Purchase orders print it.")),
    _text("category", N_("Category"), N_("Items of one category share a season, as far as their sales bear it out.")),
    Field(
        "selling_price",
        N_("Selling price"),
        Kind.MONEY,
        N_("What you get for one unit. The margin says how much stock is worth holding."),
        unit=N_("per unit"),
        least=0,
        optional=True,
    ),
    Field(
        "lost_sale_cost",
        N_("Cost of a lost sale"),
        Kind.MONEY,
        N_("What you lose on each unit that you cannot sell at once. Leave it empty to use the margin."),
        unit=N_("per unit"),
        least=0,
        optional=True,
    ),
    Field("ended", N_("Ended"), Kind.FLAG, N_("It is not ordered again, and still sells its stock."), optional=True),
    _text(
        "replaces", N_("Replaces"), N_("The item that this one follows. That one ends, and this one gets its sales.")
    ),
    _text("sells_like", N_("Sells like"), N_("The item whose forecast stands in until this one has its own.")),
    Field("put_off", N_("Put off until"), Kind.DATE, N_("It is not ordered before this day."), optional=True),
    Field(
        "counted",
        N_("Old count of"),
        Kind.DATE,
        N_("The day of its last count, where the newest list lacked it. It is not ordered on an old count unasked."),
        optional=True,
    ),
    _text("set_aside", N_("Set aside because"), N_("It is planned again once it has a price and a stock.")),
)

ITEM_COLUMNS = (
    Field(
        "name",
        N_("Item"),
        Kind.TEXT,
        N_("The item's name or code. No two items may share one."),
        names=headers(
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
        names=headers(
            "item name, product name, name, item description, product description, nama barang, nama produk, "
            "nama item, nama, deskripsi, uraian"
        ),
    ),
    Field(
        "unit",
        N_("Unit"),
        Kind.TEXT,
        N_("What the item is counted in, such as pcs or kg. It is printed on purchase orders."),
        optional=True,
        names=headers("uom, unit of measure, stock uom, base unit, usage unit, satuan, satuan barang"),
    ),
    Field(
        "supplier",
        N_("Supplier"),
        Kind.TEXT,
        N_("Who you buy it from. Each supplier gets one purchase order, and can have terms of its own."),
        optional=True,
        names=headers("vendor, supplier name, vendor name, pemasok, nama pemasok, penyedia, suplier, distributor"),
    ),
    replace(
        DEMAND,
        help=N_("How many units you sell or use. Leave it empty to forecast it from the sales. 0 means no orders."),
        above=None,
        least=0,
        optional=True,
        names=(*DEMAND.names, *headers("demand units, units sold, forecast, consumption rate, jumlah permintaan")),
    ),
    replace(
        ORDER_COST,
        help=N_("What ordering this item costs, whatever the quantity. It comes on top of its supplier's order cost."),
        above=None,
        least=0,
        optional=True,
        names=(*ORDER_COST.names, "fixed order cost", "biaya order"),
    ),
    replace(HOLDING_COST, optional=True, usual_unit="year"),
    replace(HOLDING_RATE, optional=True, usual_unit="year"),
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
        names=headers(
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
        names=headers(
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
        names=headers(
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
        names=headers("leadtime, delivery time, supplier lead time, waktu tunggu, waktu ancang, waktu pengiriman"),
    ),
    Field(
        "lead_time_sd",
        N_("Lead time deviation"),
        Kind.NUMBER,
        N_("How much the lead time varies: its standard deviation. It adds to the safety stock."),
        timing=Timing.SPAN,
        usual_unit="day",
        least=0,
        default=0.0,
        names=headers(
            "lead time std dev, std dev lead time, lead time standard deviation, standard deviation of lead time, "
            "lead time variability, simpangan waktu tunggu, deviasi waktu tunggu"
        ),
    ),
    Field(
        "demand_sd",
        N_("Demand deviation"),
        Kind.QUANTITY,
        N_("The standard deviation of demand, which sets the safety stock. Leave it empty to take it from the sales."),
        timing=Timing.DEVIATION,
        least=0,
        optional=True,
        names=headers(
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
        names=headers("cycle service level, target service level, csl, service, tingkat layanan, tingkat pelayanan"),
    ),
    _stock(
        "on_hand",
        N_("In stock"),
        N_("The units that you have now. With it, Lotwise says what to order today."),
        "stock, stock on hand, quantity on hand, qty on hand, current stock, stock level, stock quantity, "
        "closing stock, actual qty, inventory, inventory quantity, soh, stok, stok saat ini, stok akhir, sisa stok, "
        "jumlah stok, persediaan, saldo akhir",
        least=None,
    ),
    _stock(
        "on_order",
        N_("On order"),
        N_("The units that are ordered and have not arrived yet."),
        "quantity on order, qty on order, incoming, incoming quantity, ordered qty, in transit, on purchase order, "
        "qty on po, dalam pesanan, sedang dipesan, dalam perjalanan",
        default=0.0,
    ),
    _stock(
        "reserved",
        N_("Reserved"),
        N_("The units that are promised to customers and not yet sent."),
        "reserved quantity, committed, committed stock, allocated, outgoing, on sales order, dicadangkan, "
        "dipesan pelanggan",
        default=0.0,
    ),
    _stock(
        "stock_min",
        N_("My minimum stock"),
        N_("The stock at which you reorder today. Replay compares your rule with the plan; the plan ignores it."),
        "minimum stock, min stock, min stock level, reorder level, reorder point, stok minimum, stok minimal",
    ),
    _stock(
        "stock_max",
        N_("My maximum stock"),
        N_("The stock that you order up to today. Replay compares your rule with the plan; the plan ignores it."),
        "maximum stock, max stock, max stock level, order up to, stok maksimum, stok maksimal",
    ),
    Field(
        "shelf_life",
        N_("Shelf life"),
        Kind.NUMBER,
        N_("How long the item keeps after it arrives. No order is planned to last longer."),
        timing=Timing.SPAN,
        usual_unit="day",
        above=0,
        optional=True,
        names=headers("shelflife, keeps for, product life, masa simpan, umur simpan, daya tahan"),
    ),
    PRICE_BREAKS,
    DISCOUNT,
    SALES,
    *_OF_THE_SHOP,
    Field(
        "cost_target",
        N_("Cost target"),
        Kind.MONEY,
        N_("The ordering and holding cost that you aim at for this item. Its goals are measured from this."),
        timing=Timing.RATE,
        least=0,
        optional=True,
        names=headers("target cost, target, cost goal, target biaya, sasaran biaya"),
    ),
    goal("over", N_("Goal: not over target"), N_("Counts what the item costs above its target as a miss.")),
    goal("under", N_("Goal: not under target"), N_("Counts what the item costs below its target as a miss.")),
    Field(
        "usage",
        N_("Resource use"),
        Kind.AMOUNTS,
        N_("How much of each limit one unit takes, such as its volume or its weight."),
        most=MOST_RESOURCES,
        optional=True,
        parts=(Field("amount", N_("Use per unit"), Kind.NUMBER, N_("What one unit takes of this resource."), least=0),),
    ),
)
