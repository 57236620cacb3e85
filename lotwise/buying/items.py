"""The first stage: the items as they were given, checked."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotwise.buying.faults import Faults
from lotwise.buying.prices import PriceBreaks, read_breaks
from lotwise.buying.stock import Stock, read_stock
from lotwise.buying.suppliers import SupplierTerms, read_suppliers
from lotwise.core.checking import Values
from lotwise.core.units import Calendar


@dataclass(frozen=True)
class Items:
    """NaN stands for a cost, a price or a lead time that is not given. `packs` are 0 where any quantity will do."""

    names: list[str]
    descriptions: list[str | None]
    units: list[str | None]
    suppliers: list[str | None]
    order_costs: np.ndarray
    holding_costs: np.ndarray
    holding_follows_price: np.ndarray
    packs: np.ndarray
    min_quantities: np.ndarray
    max_quantities: np.ndarray
    lead_times: np.ndarray
    shelf_lives: np.ndarray
    breaks: PriceBreaks
    terms: SupplierTerms
    stock: Stock
    calendar: Calendar
    review_every: float

    def __len__(self) -> int:
        return len(self.names)

    @property
    def unit_prices(self) -> np.ndarray:
        return self.breaks.unit_prices

    @cached_property
    def in_cycles(self) -> np.ndarray:
        """Which items cannot be ordered at just any time."""
        return self.terms.by_item(self.terms.given, False) | (self.review_every > 0)


def read_items(values: Values, calendar: Calendar, faults: Faults) -> Items:
    """From a scenario's values, once the defaults are in their items' cells."""
    table = values["items"]
    terms = read_suppliers(values["suppliers"], table["supplier"], faults)
    as_rate = np.isnan(table["holding_cost"])
    no_line_cost = terms.by_item(terms.given, False) & np.isnan(table["order_cost"])
    return Items(
        names=table["name"],
        descriptions=table["description"],
        units=table["unit"],
        suppliers=table["supplier"],
        order_costs=np.where(no_line_cost, 0.0, table["order_cost"]),
        holding_costs=np.where(as_rate, table["holding_rate"] * table["unit_price"], table["holding_cost"]),
        holding_follows_price=as_rate & ~np.isnan(table["holding_rate"]) & (values["cost_form"] == "demand"),
        packs=np.nan_to_num(table["pack_size"]),
        min_quantities=table["min_quantity"],
        max_quantities=np.nan_to_num(table["max_quantity"], nan=np.inf),
        lead_times=table["lead_time"],
        shelf_lives=np.nan_to_num(table["shelf_life"], nan=np.inf),
        breaks=read_breaks(table, faults),
        terms=terms,
        stock=read_stock(values, faults),
        calendar=calendar,
        review_every=values["review_every"],
    )


def with_defaults(values: Values) -> Values:
    """A scenario's values with what holds for all items in the cells that they leave empty."""
    table, filled = values["items"], {}
    for key, value in (values["defaults"] or {}).items():
        if value is not None:
            empty = np.isnan(table[key]) & (np.isnan(table["holding_cost"]) if key == "holding_rate" else True)
            filled[key] = np.where(empty, value, table[key])
    return {**values, "items": {**table, **filled}}
