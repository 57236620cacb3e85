"""The first stage: the items as they were given, checked."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lotwise.buying.dated import Dated, Supply
from lotwise.buying.faults import Faults
from lotwise.buying.kinship import Kinship, read_kinship
from lotwise.buying.prices import PriceBreaks, read_breaks
from lotwise.buying.stock import Stock, read_stock
from lotwise.buying.suppliers import SupplierTerms, read_suppliers
from lotwise.core.checking import Values
from lotwise.core.periods import calendar_days, one_day
from lotwise.core.rounding import tidy
from lotwise.core.units import Calendar


@dataclass(frozen=True)
class Items:
    """NaN stands for a cost, a price or a lead time that is not given. `packs` are 0 where any quantity will do.

    Demand that finds no stock is `lost`, or else waits. `set_aside` is why an item cannot be planned.
    """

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
    lost: bool
    supplier_codes: list[str | None]
    selling_prices: np.ndarray
    ended: np.ndarray
    set_aside: list[str | None]
    kinship: Kinship

    def __len__(self) -> int:
        return len(self.names)

    @property
    def unit_prices(self) -> np.ndarray:
        return self.breaks.unit_prices

    @cached_property
    def in_cycles(self) -> np.ndarray:
        """Which items cannot be ordered at just any time."""
        return self.terms.by_item(self.terms.given, False) | (self.review_every > 0)

    @cached_property
    def bought(self) -> np.ndarray:
        """Which items may be ordered at all."""
        return ~(self.ended | _given(self.set_aside))

    @cached_property
    def lead_days(self) -> np.ndarray:
        return _whole_days(self.lead_times, self.calendar)

    @cached_property
    def supply(self) -> Supply:
        """On the morning of the count, as today's order sees it: undated stock counts as there."""
        stock = self.stock
        # A shop whose customers do not wait owes nothing for a count below zero.
        on_hand = np.maximum(stock.on_hand, 0) if self.lost else stock.on_hand
        coming = stock.book.coming._replace(items=self.kinship.heirs[stock.book.coming.items])
        free = self.kinship.pooled(on_hand + stock.undated - stock.reserved)
        return Supply(free, coming, np.nan_to_num(self.lead_days) + stock.book.placed_after, one_day(self.calendar))

    @cached_property
    def supply_ahead(self) -> Supply:
        """Undated stock is guessed to arrive half way through the lead time."""
        supply, undated = self.supply, self.kinship.pooled(self.stock.undated)
        guessed = Dated(supply.leads // 2, np.arange(len(self)), undated).of(undated > 0)
        return supply._replace(stock=supply.stock - undated, coming=supply.coming.joined(guessed))


def read_items(values: Values, calendar: Calendar, faults: Faults) -> Items:
    """From a scenario's values, once the defaults are in their items' cells."""
    table = values["items"]
    terms = read_suppliers(values["suppliers"], table["supplier"], faults)
    as_rate, kinship = np.isnan(table["holding_cost"]), read_kinship(table)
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
        stock=read_stock(values, faults, _whole_days(table["lead_time"], calendar)),
        calendar=calendar,
        review_every=values["review_every"],
        lost=values["unmet_demand"] == "lost",
        supplier_codes=table["supplier_code"],
        selling_prices=table["selling_price"],
        ended=_given(table["ended"]) | kinship.replaced,
        set_aside=_still_aside(table),
        kinship=kinship,
    )


def _still_aside(table: Values) -> list[str | None]:
    """An item is planned again once it has what the others have."""
    if not any(table["set_aside"]):
        return list(table["set_aside"])
    uncounted = np.isnan(table["on_hand"])
    lacking = np.isnan(np.fmax(table["unit_price"], table["holding_cost"])) | (uncounted & ~uncounted.all())
    return [why if lacks else None for why, lacks in zip(table["set_aside"], lacking.tolist(), strict=True)]


def _given(cells: list[Any]) -> np.ndarray:
    return np.array(list(map(bool, cells)), dtype=bool) if any(cells) else np.zeros(len(cells), dtype=bool)


def _whole_days(spans: np.ndarray, calendar: Calendar) -> np.ndarray:
    return np.ceil(tidy(calendar_days(spans, calendar)))


def with_defaults(values: Values) -> Values:
    """A scenario's values with what holds for all items in the cells that they leave empty."""
    table = values["items"]
    filled = {"own_service_level": table["service_level"]}
    for key, value in (values["defaults"] or {}).items():
        if value is not None and key in table:
            empty = np.isnan(table[key]) & (np.isnan(table["holding_cost"]) if key == "holding_rate" else True)
            filled[key] = np.where(empty, value, table[key])
    return {**values, "items": {**table, **filled}}
