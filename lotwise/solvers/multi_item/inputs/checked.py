"""Checked inputs, as arrays with one entry for each item, supplier or resource."""

from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lotwise.core.checking import Checker, Values
from lotwise.core.units import Calendar
from lotwise.forecasting import Forecast
from lotwise.solvers.multi_item.catalogue import EVERY, ROUNDING, Catalogue, pack_above, pack_below
from lotwise.solvers.multi_item.fields import SECTIONS
from lotwise.solvers.multi_item.inputs.demand import Demand, read_demand
from lotwise.solvers.multi_item.inputs.faults import Faults
from lotwise.solvers.multi_item.inputs.prices import PriceBreaks, read_breaks
from lotwise.solvers.multi_item.inputs.stock import Stock, read_stock
from lotwise.solvers.multi_item.inputs.suppliers import SupplierTerms, read_suppliers

NO_GROUP = -1
_EMPTY: Any = None


@dataclass(frozen=True)
class Goals:
    """One kind of goal for each row of a table: the position of its group, or `NO_GROUP`, and its weight."""

    group: np.ndarray
    weight: np.ndarray

    def weights_in(self, group: int) -> np.ndarray:
        return np.where(self.group == group, self.weight, 0.0)


@dataclass(frozen=True)
class Resources:
    """`budgets` are the positions of those that count the stock's value."""

    names: tuple[str, ...]
    units: tuple[str, ...]
    hard: np.ndarray
    over: Goals
    under: Goals
    budgets: tuple[int, ...] = ()


class Limits(NamedTuple):
    """What a cycle allows an item. Where its terms `conflict`, both bounds are the nearest possible quantity."""

    smallest: np.ndarray
    largest: np.ndarray
    safety_stocks: np.ndarray
    conflict: np.ndarray


@dataclass(frozen=True)
class Inputs:
    """NaN stands for a demand, a target, a price or a lead time that is not given.

    `smallest`, `largest` and the safety stock hold for `supplier_cycles`: at first the shortest that are allowed, and
    after `with_cycles` a plan's. `min_quantities` and `max_quantities` are the bounds as typed.
    """

    names: list[str]
    descriptions: list[str | None]
    suppliers: list[str | None]
    catalogue: Catalogue
    demand: np.ndarray
    smallest: np.ndarray
    largest: np.ndarray
    targets: np.ndarray
    over: Goals
    under: Goals
    lead_times: np.ndarray
    safety_stocks: np.ndarray
    lacks_safety_data: np.ndarray
    resources: Resources
    groups: tuple[str, ...]
    chosen_run: tuple[str, ...] | None
    _: KW_ONLY
    calendar: Calendar = field(default_factory=Calendar)
    review_every: float = 0.0
    simple_rule_cover: float | None = None
    units: list[str | None] = _EMPTY
    order_costs: np.ndarray = _EMPTY
    holding_costs: np.ndarray = _EMPTY
    holding_follows_price: np.ndarray = _EMPTY
    min_quantities: np.ndarray = _EMPTY
    max_quantities: np.ndarray = _EMPTY
    shelf_lives: np.ndarray = _EMPTY
    breaks: PriceBreaks = _EMPTY
    terms: SupplierTerms = _EMPTY
    outlook: Demand = _EMPTY
    stock: Stock = _EMPTY
    supplier_cycles: np.ndarray = _EMPTY
    conflicts: np.ndarray = _EMPTY
    points: np.ndarray | None = None

    def __post_init__(self) -> None:
        """A program may give only the positional fields, which mean items with no stock, sales or terms."""
        if self.terms is None:
            rows = [{"name": name, "supplier": of} for name, of in zip(self.names, self.suppliers, strict=True)]
            parts = read_parts(Checker(self.calendar).sections(SECTIONS, {"items": rows}), self.calendar, Faults())
            vars(self).update(parts, min_quantities=self.smallest, max_quantities=self.largest)

    @cached_property
    def ordered(self) -> np.ndarray:
        """Which items have demand."""
        return (self.catalogue.setup > 0) | (self.demand > 0)

    @property
    def unit_prices(self) -> np.ndarray:
        return self.breaks.unit_prices

    @cached_property
    def has_terms(self) -> bool:
        of_items = self.terms.by_item(self.terms.given, False) | self.breaks.given | np.isfinite(self.shelf_lives)
        return bool(self.review_every or (of_items & self.ordered).any())

    @cached_property
    def cycles(self) -> np.ndarray:
        """The time between chances to order each item."""
        return self.terms.by_item(self.supplier_cycles, self.review_every)

    @cached_property
    def spending(self) -> np.ndarray:
        """What is bought from each supplier per unit of time, at the unit prices."""
        return self.terms.totals(np.nan_to_num(self.demand * self.unit_prices))

    @cached_property
    def suppliers_used(self) -> np.ndarray:
        return self.terms.totals(self.ordered) > 0

    @cached_property
    def cycle_choices(self) -> list[np.ndarray]:
        return self.terms.cycle_choices(self.spending, self.review_every, self.calendar)

    @cached_property
    def supplier_costs(self) -> np.ndarray:
        """What each supplier's orders cost per unit of time."""
        paid = self.suppliers_used & (self.supplier_cycles > 0)
        return np.divide(self.terms.order_costs, self.supplier_cycles, out=np.zeros(len(paid)), where=paid)

    @property
    def supplier_cost(self) -> float:
        return float(self.supplier_costs.sum())

    @property
    def reorder_points(self) -> np.ndarray:
        if self.points is None:
            return np.nan_to_num(self.demand * self.lead_times) + self.safety_stocks
        return self.points

    @property
    def safety_stock_cost(self) -> float:
        return float(2 * self.catalogue.carrying @ self.safety_stocks)

    def limits_at(self, cycles: Any, at: Any = EVERY) -> Limits:
        """For the items `at`, which lie along the last axis of `cycles`."""
        return self._limits(cycles, self._cover(cycles, at)[1], at)

    def with_cycles(self, supplier_cycles: np.ndarray) -> "Inputs":
        """The same inputs when each supplier is ordered from at these intervals."""
        if np.array_equal(supplier_cycles, self.supplier_cycles):
            return self
        key = supplier_cycles.tobytes()
        # Every table and sentence of one result asks for the same cycles.
        last = vars(self).get("_last_cycles")
        if last is None or last[0] != key:
            last = vars(self)["_last_cycles"] = key, self._at(supplier_cycles)
        return last[1]

    def with_forecast(self, forecast: Forecast, supplier_cycles: np.ndarray | None = None) -> "Inputs":
        """The same items as other sales would have them planned. One whose costs are not given is not ordered."""
        outlook = replace(self.outlook, forecast=forecast)
        wanted = (outlook.rates > 0) & ~np.isnan(self.order_costs + self.holding_costs)
        demand = np.where(wanted, outlook.rates, 0.0)
        carrying, setup = (np.where(wanted, cost, 0.0) for cost in (self.holding_costs / 2, self.order_costs * demand))
        catalogue = replace(self.catalogue, carrying=carrying, setup=setup)
        changed = replace(self, outlook=outlook, demand=demand, catalogue=catalogue)
        return changed.at_shortest_cycles() if supplier_cycles is None else changed._at(supplier_cycles)

    def at_shortest_cycles(self) -> "Inputs":
        return self._at(np.array([choices[0] for choices in self.cycle_choices]))

    def _at(self, supplier_cycles: np.ndarray) -> "Inputs":
        cycles = self.terms.by_item(supplier_cycles, self.review_every)
        points, safety_stocks = self._cover(cycles, EVERY)
        limits = self._limits(cycles, safety_stocks, EVERY)
        return replace(
            self,
            catalogue=replace(self.catalogue, reserved=self.catalogue.usage @ safety_stocks),
            smallest=limits.smallest,
            largest=limits.largest,
            safety_stocks=safety_stocks,
            supplier_cycles=supplier_cycles,
            conflicts=limits.conflict,
            points=points,
        )

    def _cover(self, cycles: Any, at: Any) -> tuple[np.ndarray, np.ndarray]:
        """Reorder points, and the safety stock in them."""
        rates, spans = np.nan_to_num(self.demand[at]), np.nan_to_num(self.lead_times[at]) + cycles
        points = self.outlook.reorder_points(rates, spans, at)
        return points, np.maximum(points - rates * spans, 0.0)

    def _limits(self, cycles: Any, safety_stocks: np.ndarray, at: Any) -> Limits:
        """D·T ≤ q ≤ D·shelf life − safety stock, within the typed bounds."""
        rates, packs, most = np.nan_to_num(self.demand[at]), self.catalogue.packs[at], self.max_quantities[at]
        keeps = np.where(rates > 0, rates, 1.0) * self.shelf_lives[at] - safety_stocks
        smallest = np.maximum(self.min_quantities[at], rates * cycles)
        largest = np.minimum(most, np.where(rates > 0, np.maximum(keeps, 0.0), np.inf))
        first, last = pack_above(smallest, packs), pack_below(largest, packs)
        conflict = (first > last * (1 + 10 * ROUNDING)) & (rates > 0)
        # An order must reach the next one even if some of it spoils, but cannot pass the largest order.
        nearest = np.minimum(first, pack_below(most, packs))
        # A bound that rounding error put just past a whole pack is moved onto it.
        smallest = np.maximum(np.minimum(smallest, first), self.min_quantities[at])
        largest = np.minimum(np.maximum(largest, np.maximum(last, first)), most)
        return Limits(
            np.where(conflict, nearest, smallest), np.where(conflict, nearest, largest), safety_stocks, conflict
        )


def read_parts(values: Values, calendar: Calendar, faults: Faults) -> dict[str, Any]:
    """The fields of `Inputs` that go by keyword, before any cycle is set."""
    items = values["items"]
    terms = read_suppliers(values["suppliers"], items["supplier"], faults)
    as_rate = np.isnan(items["holding_cost"])
    no_line_cost = terms.by_item(terms.given, False) & np.isnan(items["order_cost"])
    return {
        "calendar": calendar,
        "review_every": values["review_every"],
        "simple_rule_cover": values["simple_rule_cover"],
        "units": items["unit"],
        "order_costs": np.where(no_line_cost, 0.0, items["order_cost"]),
        "holding_costs": np.where(as_rate, items["holding_rate"] * items["unit_price"], items["holding_cost"]),
        "holding_follows_price": as_rate & ~np.isnan(items["holding_rate"]) & (values["cost_form"] == "demand"),
        "min_quantities": items["min_quantity"],
        "max_quantities": np.nan_to_num(items["max_quantity"], nan=np.inf),
        "shelf_lives": np.nan_to_num(items["shelf_life"], nan=np.inf),
        "breaks": read_breaks(items, faults),
        "terms": terms,
        "outlook": read_demand(values, items, calendar, faults),
        "stock": read_stock(values, faults),
        "supplier_cycles": np.zeros(len(terms.names)),
        "conflicts": np.zeros(len(as_rate), dtype=bool),
    }
