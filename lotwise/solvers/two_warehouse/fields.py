"""The declaration of every input, from which the form and the import columns are made."""

from dataclasses import replace

from lotwise.core.fields import Either, Field, Form, Kind, Section
from lotwise.core.text import N_
from lotwise.core.units import Timing
from lotwise.solvers.common import DEMAND, HOLDING_COST, ORDER_COST
from lotwise.solvers.schedules.fields import START_DATE

MOST_TRANSFERS = 10_000


def _money(key: str, label: str, unit: str, help_text: str, *names: str, default: float | None = None) -> Field:
    return Field(key, label, Kind.MONEY, help_text, unit=unit, least=0, default=default, names=names)


def _rate(field: Field) -> Field:
    return replace(field, timing=Timing.RATE)


def _positive(field: Field) -> Field:
    return replace(field, above=0, least=None)


def _number(key: str, label: str, help_text: str, *names: str, default: float | None = None) -> Field:
    return Field(key, label, Kind.NUMBER, help_text, least=0, default=default, names=names)


def _loss(key: str, label: str, help_text: str, *names: str, default: float | None = None) -> Field:
    return Field(key, label, Kind.FRACTION, help_text, timing=Timing.RATE, least=0, default=default, names=names)


def _share(key: str, label: str, help_text: str, usual_unit: str, *names: str) -> Field:
    return Field(
        key, label, Kind.FRACTION, help_text,
        timing=Timing.COMPOUND, usual_unit=usual_unit, least=0, below=1, names=names,
    )  # fmt: skip


def _spoilage(rate: Field, share: Field) -> Either:
    return Either(
        N_("Spoilage is"),
        N_("Give the share that spoils within some time, or the steady rate behind it."),
        (Form(N_("A steady rate"), (rate,)), Form(N_("A share within some time"), (share,))),
    )


def _span(key: str, label: str, help_text: str, *names: str) -> Field:
    return Field(key, label, Kind.NUMBER, help_text, timing=Timing.SPAN, usual_unit="day", least=0, names=names)


def _optional(field: Field) -> Field:
    return replace(field, optional=True)


_PER_UNIT = N_("per unit")

_UNIT_COST = _money(
    "unit_cost", N_("Unit cost"), _PER_UNIT,
    N_("What you pay your supplier for one unit."),
    "purchase price", "cost price", "buying price", "harga beli", "harga pokok", "biaya pembelian",
)  # fmt: skip
_SELLING_PRICE = _money(
    "selling_price", N_("Selling price"), _PER_UNIT,
    N_("What a customer pays for one unit."),
    "sales price", "retail price", "harga jual",
)  # fmt: skip
_MARKUP = _number(
    "markup", N_("Markup factor"),
    N_("The selling price divided by the unit cost: 1.6 sells at 60% above cost."),
    "mark-up", "price multiplier", "faktor markup", "pengali harga",
)  # fmt: skip
_DEMAND_SCALE = Field(
    "demand_scale", N_("Base demand"), Kind.QUANTITY,
    N_("Demand is this figure divided by the selling price raised to the elasticity."),
    timing=Timing.RATE, above=0, names=("alpha", "skala permintaan"),
)  # fmt: skip
_ELASTICITY = _number(
    "price_elasticity", N_("Price elasticity"),
    N_("By how many percent demand falls when the price rises by 1%."),
    "elasticity", "beta", "elastisitas", "elastisitas harga",
)  # fmt: skip

_PRODUCT = Section(
    N_("Product"),
    (
        _positive(_UNIT_COST),
        Either(
            N_("Price is"),
            N_("Give the selling price itself, or as a multiple of the unit cost."),
            (
                Form(N_("An amount per unit"), (_positive(_SELLING_PRICE),)),
                Form(N_("A markup on cost"), (_positive(_MARKUP),)),
            ),
        ),
        Either(
            N_("Demand is"),
            N_("Give the demand that you see, or a curve that sets it from the selling price."),
            (Form(N_("A known rate"), (DEMAND,)), Form(N_("Set by the price"), (_DEMAND_SCALE, _ELASTICITY))),
        ),
    ),
)

_OWN_STORE = Section(
    N_("Own store"),
    (
        Field(
            "own_capacity", N_("Own capacity"), Kind.QUANTITY,
            N_("The most units that your own store holds. Customers are served from here."),
            above=0, names=("capacity", "store capacity", "kapasitas", "kapasitas gudang", "kapasitas gudang sendiri"),
        ),
        replace(
            HOLDING_COST, key="own_holding_cost", label=N_("Own holding cost"),
            help=N_("What keeping one unit in your own store costs: space, interest, insurance."),
            names=("holding cost", "biaya simpan", "biaya simpan gudang sendiri"),
        ),
        _spoilage(
            _loss(
                "own_decay", N_("Own spoilage"),
                N_("How fast stock spoils in your own store, as a share of what is there. 0% if it keeps."),
                "spoilage", "decay", "deterioration", "penyusutan", "penyusutan gudang sendiri",
            ),
            _share(
                "own_spoiled_share", N_("Share spoiled in own store"),
                N_("Of the stock left in your own store, the share that spoils within this time. 0% if it keeps."),
                "month", "share spoiled", "bagian rusak",
            ),
        ),
    ),
)  # fmt: skip

_ALREADY_RENTED = Form(
    N_("Already rented"),
    (
        _rate(_money(
            "rented_holding_cost", N_("Rented holding cost"), _PER_UNIT,
            N_("What keeping one unit in the rented store costs, rent included."),
            "rent", "biaya sewa", "biaya simpan gudang sewa",
        )),
        _money(
            "transport_cost", N_("Transport cost"), _PER_UNIT,
            N_("What moving one unit from the rented store to your own costs."),
            "freight", "biaya transportasi", "biaya angkut", "ongkos angkut",
        ),
    ),
)  # fmt: skip

_WHERE_TO_RENT = Form(
    N_("Choose where to rent"),
    (
        _rate(_money(
            "rented_holding_scale", N_("Base rent"), _PER_UNIT,
            N_("The holding cost in a store one unit of distance away, such as 1 km."),
            "lambda", "skala biaya sewa",
        )),
        _number(
            "rented_holding_exponent", N_("Rent exponent"),
            N_("By how many percent the holding cost falls when the store is 1% farther away."),
            "mu", "pangkat biaya sewa",
        ),
        _money(
            "transport_scale", N_("Base transport"), _PER_UNIT,
            N_("What moving one unit costs from a store one unit of distance away."),
            "omega", "skala biaya transportasi",
        ),
        _number(
            "transport_exponent", N_("Transport exponent"),
            N_("By how many percent transport costs more when the store is 1% farther away."),
            "psi", "pangkat biaya transportasi",
        ),
        _optional(_number(
            "min_distance", N_("Nearest distance"),
            N_("The nearest store that you could rent. Leave it empty for no limit."),
            "minimum distance", "jarak minimum", "jarak terdekat",
        )),
        _optional(_positive(_number(
            "max_distance", N_("Farthest distance"),
            N_("The farthest store that you would rent. Leave it empty for no limit."),
            "maximum distance", "jarak maksimum", "jarak terjauh",
        ))),
    ),
)  # fmt: skip

_RENTED_STORE = Section(
    N_("Rented store"),
    (
        Either(
            N_("The store is"),
            N_("Give the costs of a store that you have, or let Lotwise weigh cheaper rent against longer trips."),
            (_ALREADY_RENTED, _WHERE_TO_RENT),
        ),
        _money(
            "transfer_cost", N_("Cost per trip"), N_("per trip"),
            N_("What one trip between the stores costs, whatever it carries."),
            "trip cost", "biaya per perjalanan", "biaya transfer", "biaya pemindahan", default=0.0,
        ),
        _spoilage(
            _loss(
                "rented_decay", N_("Rented spoilage"),
                N_("How fast stock spoils in the rented store, as a share of what is there. 0% if it keeps."),
                "rented deterioration", "penyusutan gudang sewa",
            ),
            _share(
                "rented_spoiled_share", N_("Share spoiled in rented store"),
                N_("Of the stock left in the rented store, the share that spoils within this time. 0% if it keeps."),
                "month", "rented share spoiled", "bagian rusak gudang sewa",
            ),
        ),
    ),
)  # fmt: skip

_LEAD_TIMES = (
    _span(
        "earliest", N_("At the earliest"), N_("The shortest lead time that you think possible."),
        "shortest lead time", "min lead time", "waktu tunggu tercepat", "waktu tunggu minimum",
    ),
    _span(
        "likely_from", N_("Likely from"), N_("The start of the range in which orders usually arrive."),
        "lead time from", "waktu tunggu dari",
    ),
    _span(
        "likely_to", N_("Likely to"), N_("The end of the range in which orders usually arrive."),
        "lead time to", "waktu tunggu sampai",
    ),
    _span(
        "latest", N_("At the latest"), N_("The longest lead time that you think possible."),
        "longest lead time", "max lead time", "waktu tunggu terlama", "waktu tunggu maksimum",
    ),
)  # fmt: skip

_ORDERING = Section(
    N_("Ordering"),
    (
        ORDER_COST,
        Field(
            "lead_time", N_("Lead time"), Kind.ROW,
            N_("The time from placing an order until it arrives. If you are sure of it, enter it four times."),
            parts=_LEAD_TIMES, names=("delivery time", "waktu tunggu", "waktu ancang"),
        ),
        Field(
            "early_delivery", N_("May arrive early"), Kind.FLAG,
            N_("Allows an order to arrive before the stock ends. It then waits in the rented store."),
            default=False, names=("early deliveries", "pengiriman awal"),
        ),
        Field(
            "always_in_time", N_("Never run out"), Kind.FLAG,
            N_("Order so early that even the latest delivery is in time. Quicker ones wait in the rented store."),
            default=False, names=("no stock-outs", "tanpa kehabisan"),
        ),
    ),
)  # fmt: skip

_SHORTAGES = Section(
    N_("Shortages"),
    (
        _rate(_money(
            "shortage_cost", N_("Waiting cost"), _PER_UNIT,
            N_("What it costs you to keep a customer waiting for one unit: discounts, goodwill."),
            "backorder cost", "backlog cost", "biaya kekurangan", "biaya kekurangan persediaan",
        )),
        _loss(
            "backlog_loss", N_("Customers give up"),
            N_("How fast waiting customers cancel, as a share of those waiting. 0% if they all wait."),
            "cancellation rate", "give-up rate", "laju pembatalan", "tingkat pembatalan", default=0.0,
        ),
        replace(_share(
            "give_up_share", N_("Share who give up"),
            N_("Of the customers who find you out of stock, the share who leave within this time. 100% if none wait."),
            "week", "share who leave", "bagian yang batal",
        ), optional=True, below=None, most=1),
        _money(
            "lost_sale_cost", N_("Lost sale cost"), _PER_UNIT,
            N_("What a cancelled sale costs you beyond the margin that you miss."),
            "goodwill cost", "biaya kehilangan penjualan", "biaya penjualan hilang",
        ),
    ),
)  # fmt: skip

_OTHER_COSTS = Section(
    N_("Other costs"),
    (
        _money(
            "decay_cost", N_("Disposal cost"), _PER_UNIT,
            N_("What a spoiled unit costs you beyond the price that you paid for it."),
            "spoilage cost", "deterioration cost", "biaya penyusutan", "biaya kerusakan", default=0.0,
        ),
        _money(
            "order_discount", N_("Slow-order discount"), N_("per order"),
            N_("How much less an order costs if its lead time is a whole month, or whichever unit the results use."),
            "lead time discount", "potongan biaya pesan", "diskon biaya pesan", default=0.0,
        ),
        _number(
            "order_discount_exponent", N_("Discount exponent"),
            N_("How the discount grows with the lead time: 1 in proportion, 0.5 with its square root."),
            "gamma", "pangkat potongan", default=1.0,
        ),
    ),
    folded=True,
)  # fmt: skip

_TODAY = Section(
    N_("Dates and today's stock"),
    (
        replace(
            START_DATE, help=N_("The morning of your stock count. With it, the transfers and the order get dates.")
        ),
        *(
            Field(
                key,
                label,
                Kind.QUANTITY,
                N_("The units there on the start date."),
                least=0,
                optional=True,
                names=(name,),
            )
            for key, label, name in (
                ("own_stock", N_("In your own store"), "stok gudang sendiri"),
                ("rented_stock", N_("In the rented store"), "stok gudang sewa"),
            )
        ),
    ),
    folded=True,
)

_LEASE = Section(
    N_("Rented store's size and rent"),
    (
        Field(
            "rented_capacity", N_("Rented capacity"), Kind.QUANTITY,
            N_("The most units that the rented store holds. Leave it empty for no limit."),
            least=0, optional=True, names=("kapasitas gudang sewa",),
        ),
        _rate(_money(
            "fixed_rent", N_("Fixed rent"), "",
            N_("What the rented store costs however little is in it. Only a plan that never uses it saves this."),
            "lease", "sewa tetap", default=0.0,
        )),
    ),
    folded=True,
)  # fmt: skip

_METHOD = Section(
    N_("How plans are compared"),
    (
        Field(
            "max_transfers", N_("Most transfers"), Kind.COUNT,
            N_("The most trips from the rented store that one order may need."),
            least=0, most=MOST_TRANSFERS, default=50, names=("max trips", "transfer maksimum", "pemindahan maksimum"),
        ),
        Field(
            "profit_bounds", N_("Profit range"), Kind.CHOICE,
            N_("Exact gives the true worst and best profit. Each cost at its own worst gives a far wider range."),
            choices=(("exact", N_("Exact")), ("interval_arithmetic", N_("Each cost at its own worst"))),
            default="exact", names=("bounds", "batas laba", "batas keuntungan"),
        ),
        Field(
            "criterion_power", N_("Evenness"), Kind.NUMBER,
            N_("Matters only if the safest plan is not also the most profitable. Above 1 favours one between them."),
            least=1, default=2.0, names=("power", "compromise power", "pangkat kriteria", "pangkat kompromi"),
        ),
    ),
    folded=True,
)  # fmt: skip

SECTIONS = (_PRODUCT, _OWN_STORE, _RENTED_STORE, _ORDERING, _SHORTAGES, _TODAY, _LEASE, _OTHER_COSTS, _METHOD)

PLAN_FIELDS = (
    Field(
        "transfers", N_("Transfers"), Kind.COUNT,
        N_("The trips from the rented store in one cycle. 0 if you use your own store alone."),
        least=0, default=0,
    ),
    _optional(_positive(_span(
        "transfer_interval", N_("Transfer every"), N_("The time between trips. Each trip fills your own store."),
    ))),
    _optional(_number(
        "distance", N_("Distance"),
        N_("How far away the rented store is, if you choose where to rent. Leave it empty for the best distance."),
    )),
    Field(
        "initial_stock", N_("Starting stock"), Kind.QUANTITY,
        N_("The stock that a cycle starts with. It is used only with no transfers, since they set it otherwise."),
        least=0, optional=True,
    ),
    _span("order_time", N_("Order after"), N_("The time from a delivery until you place the next order.")),
)  # fmt: skip
