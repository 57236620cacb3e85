"""What the planner gives."""

from lotwise.core.fields import Field, Kind, Section
from lotwise.core.text import N_
from lotwise.core.units import Timing
from lotwise.solvers.common import DEMAND, holding_forms
from lotwise.solvers.schedules.fields import OPENING_STOCK, START_DATE

SECTIONS = (
    Section(
        N_("Demand and production"),
        (
            DEMAND,
            Field(
                "production_rate",
                N_("Production rate"),
                Kind.QUANTITY,
                N_("How fast the supplier makes the item while its line runs. It must be above demand."),
                timing=Timing.RATE,
                above=0,
                names=("production", "output", "laju produksi", "tingkat produksi", "kapasitas produksi", "produksi"),
            ),
        ),
    ),
    Section(
        N_("Costs"),
        (
            Field(
                "setup_cost",
                N_("Set-up cost"),
                Kind.MONEY,
                N_("What starting one production lot costs, whatever its size."),
                unit=N_("per lot"),
                above=0,
                names=("order cost", "biaya setup", "biaya persiapan", "biaya pesan"),
            ),
            Field(
                "delivery_cost",
                N_("Delivery cost"),
                Kind.MONEY,
                N_("What shipping one pallet costs, full or not."),
                unit=N_("per pallet"),
                least=0,
                names=(
                    *("shipping cost", "cost per pallet", "freight", "freight per pallet"),
                    *("biaya kirim", "biaya pengiriman", "ongkir"),
                ),
            ),
            Field(
                "unit_cost",
                N_("Unit cost"),
                Kind.MONEY,
                N_("What one unit costs to make or buy."),
                unit=N_("per unit"),
                least=0,
                default=0.0,
                names=("price", "unit price", "harga", "harga satuan", "biaya produksi"),
            ),
            holding_forms(),
        ),
    ),
    Section(
        N_("Delivery"),
        (
            Field(
                "lead_time",
                N_("Lead time"),
                Kind.NUMBER,
                N_("The time from placing an order until its first pallet arrives."),
                timing=Timing.SPAN,
                usual_unit="day",
                least=0,
                default=0.0,
                names=("delivery time", "waktu tunggu", "waktu ancang"),
            ),
            Field(
                "max_pallet_size",
                N_("Largest pallet"),
                Kind.COUNT,
                N_("The most units that fit on one pallet. Leave it empty for no limit."),
                unit=N_("units"),
                least=1,
                optional=True,
                names=(
                    "pallet capacity",
                    "max pallet",
                    "units per pallet",
                    "pallet size",
                    "pallet qty",
                    "kapasitas palet",
                    "isi palet",
                    "unit per palet",
                ),
            ),
        ),
    ),
    Section(
        N_("Smallest lot and dates"),
        (
            Field(
                "min_lot",
                N_("Smallest lot"),
                Kind.COUNT,
                N_("The fewest units that the supplier makes at a time."),
                unit=N_("units"),
                least=1,
                optional=True,
                names=("moq", "minimum lot", "minimum order quantity", "minimum batch", "min lot size", "lot minimum"),
            ),
            START_DATE,
            OPENING_STOCK,
        ),
        folded=True,
    ),
)

PLAN_FIELDS = (
    Field("pallets", N_("Pallets in a lot"), Kind.COUNT, N_("How many pallets one lot is delivered on."), least=1),
    Field("pallet_size", N_("Pallet size"), Kind.COUNT, N_("The units on each pallet."), unit=N_("units"), least=1),
)
