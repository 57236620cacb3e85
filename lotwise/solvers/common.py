"""Inputs and sentences that several models share."""

from collections.abc import Mapping

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.description import Column, Table
from lotwise.core.errors import InputError
from lotwise.core.fields import Either, Field, Form, Kind, Section
from lotwise.core.formatting import Words, percent
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import N_, _
from lotwise.core.units import UNIT_NAMES, Timing

MOST_ORDERS = 100_000

TIME_SECTION = Section(
    N_("Units of time"),
    (
        Field(
            "time_unit",
            N_("Show results per"),
            Kind.CHOICE,
            N_("The unit of time for costs and schedules. Each input keeps its own unit."),
            choices=tuple(UNIT_NAMES.items()),
            default="year",
        ),
        Field(
            "days_per_year",
            N_("Days in a year"),
            Kind.NUMBER,
            N_("365 for calendar days, or about 250 if your daily figures count working days."),
            least=1,
            most=366,
            default=365,
            names=("working days", "hari kerja"),
        ),
    ),
    folded=True,
)

DEMAND = Field(
    "demand",
    N_("Demand"),
    Kind.QUANTITY,
    N_("How many units you sell or use."),
    timing=Timing.RATE,
    above=0,
    names=("usage", "sales", "consumption", "permintaan", "kebutuhan", "penjualan", "pemakaian"),
)
ORDER_COST = Field(
    "order_cost",
    N_("Order cost"),
    Kind.MONEY,
    N_("What placing and receiving one order costs, whatever its size."),
    unit=N_("per order"),
    above=0,
    names=("ordering cost", "cost per order", "biaya pesan", "biaya pemesanan", "ongkos pesan"),
)
HOLDING_COST = Field(
    "holding_cost",
    N_("Holding cost"),
    Kind.MONEY,
    N_("What keeping one unit in stock costs: space, interest, insurance."),
    timing=Timing.RATE,
    unit=N_("per unit"),
    above=0,
    names=("carrying cost", "storage cost", "biaya simpan", "biaya penyimpanan", "ongkos simpan"),
)
HOLDING_RATE = Field(
    "holding_rate",
    N_("Holding rate"),
    Kind.FRACTION,
    N_("What keeping stock costs, as a percentage of its price. 15% to 30% a year is common."),
    timing=Timing.RATE,
    above=0,
    names=("carrying rate", "holding cost rate", "holding cost percent", "persen biaya simpan", "tarif simpan"),
)
UNIT_PRICE = Field(
    "unit_price",
    N_("Unit price"),
    Kind.MONEY,
    N_("What you pay for one unit. The holding rate is a percentage of this."),
    unit=N_("per unit"),
    above=0,
    optional=True,
    names=("unit cost", "purchase price", "harga beli", "cost", "price", "harga", "harga satuan"),
)


def holding_forms(*price: Field) -> Either:
    """Holding cost as an amount or as a rate. Pass the price field unless the model declares it elsewhere."""
    return Either(
        N_("Holding cost is"),
        N_("Give the cost of keeping stock as money per unit, or as a percentage of the price."),
        (
            Form(N_("An amount per unit"), (HOLDING_COST,)),
            Form(N_("A percentage of the price"), (HOLDING_RATE, *price)),
        ),
    )


def holding_cost(values: Values, price_key: str) -> float:
    """The holding cost from whichever of `holding_forms` was given."""
    if values["holding_cost"] is not None:
        return values["holding_cost"]
    if not values[price_key]:
        raise InputError.at(price_key, _("Enter a price above 0: the holding rate is a percentage of it."))
    return values["holding_rate"] * values[price_key]


def saving_sentence(words: Words, cost: float, baseline: float, rule: str, *, rate: bool, fixed: float = 0) -> str:
    """What the optimum saves against a simple `rule`. Its share leaves out the `fixed` cost that no plan changes."""
    saving = baseline - cost
    if saving <= NEGLIGIBLE * abs(baseline):
        return _("The simple rule is already best here: {rule}.").format(rule=rule)
    amount = words.money_rate(saving) if rate else words.money(saving)
    sentence = _("Saves {amount} ({share}) against {rule}.")
    return sentence.format(amount=amount, share=percent(saving / (baseline - fixed)), rule=rule)


def breakdown_table(words: Words, costs: Mapping[str, float], labels: Mapping[str, str], *, rate: bool) -> Table:
    """Costs by cause, with shares and a total. `labels` gives each key of `costs` a text marked with `N_`."""
    amounts = np.array([*costs.values(), sum(costs.values())])
    columns = (
        Column(_("Cost of"), [*(_(labels[key]) for key in costs), _("Total")], Kind.TEXT),
        Column(words.money_title(_("Cost"), rate=rate), amounts, Kind.MONEY),
        Column(_("Share"), amounts / (amounts[-1] or 1), Kind.FRACTION),
    )
    return Table("breakdown", _("Cost breakdown"), columns, marked=frozenset({len(costs)}))
