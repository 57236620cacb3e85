"""What one way of buying served, held and cost, as the simulation goes through the past sales."""

from dataclasses import dataclass, fields

import numpy as np

from lotwise.buying.dated import Dated
from lotwise.buying.items import Items
from lotwise.buying.placing import Buying
from lotwise.buying.simulation import Simulation, State
from lotwise.buying.suppliers import NO_SUPPLIER

_IDLE_DAYS = 7


@dataclass
class Tally:
    """By item: the units `served` and `spoiled`, the `stock` held in unit-days, the order `lines` and the `costs`.

    `orders` counts a supplier's lines of one day once. What the suppliers charge for those belongs to no item.
    """

    served: np.ndarray
    spoiled: np.ndarray
    stock: np.ndarray
    lines: np.ndarray
    costs: np.ndarray
    orders: int = 0
    supplier_cost: float = 0.0

    @classmethod
    def empty(cls, items: int) -> "Tally":
        return cls(*np.zeros((5, items)))

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(getattr(self, field.name) + getattr(other, field.name) for field in fields(self)))


class Shelves:
    """`days` of the simulation make one unit of time. Only the items that have been opened are stocked."""

    def __init__(self, items: Items, days: float) -> None:
        empty = State(np.full(len(items), np.nan), Dated.none(), np.full(len(items.terms.names), np.inf))
        self._items = items
        self._simulation = Simulation(
            items, empty, lambda spans: spans * days, 1 / days, lost=True, idle_days=_IDLE_DAYS
        )
        self._prices = np.nan_to_num(items.unit_prices)
        self._holding = np.nan_to_num(items.holding_costs) / days

    @property
    def day(self) -> int:
        return self._simulation.day

    def open(self, items: np.ndarray, buying: Buying) -> None:
        """Start those that are new half way between two orders, so that no rule begins with an advantage."""
        at = np.flatnonzero(items & np.isnan(self._simulation.stock))
        policy, rule = buying
        # Nobody starts with more than will sell in half its shelf life.
        stock = np.fmin(rule.points[at] + rule.levels[at], policy.demand[at] * self._items.shelf_lives[at]) / 2
        unit = np.minimum(rule.packs[at], 1)
        self._simulation.open(at, np.ceil(np.maximum(stock, 0) / unit) * unit * rule.ordered[at])

    def run(self, buying: Buying, demands: np.ndarray) -> Tally:
        """Go through some days. `demands` has a row for each."""
        items, tally = self._items, Tally.empty(len(self._items))
        self._simulation.keep_cycles(buying.policy.supplier_cycles)
        for demand in demands:
            spoiled, placed, _arrived, served = self._simulation.step(buying, demand)
            tally.spoiled[spoiled.items] += spoiled.amounts
            tally.served += served
            tally.stock += self._simulation.stock
            if placed.items.size:
                self._pay(tally, placed.items, placed.amounts)
        # What was sold on a day was held for half of it.
        tally.stock = np.fmax(tally.stock + tally.served / 2, 0)
        dearer = np.where(items.holding_follows_price, self._prices / items.unit_prices, 1.0)
        tally.costs += tally.stock * self._holding * dearer + tally.spoiled * self._prices
        return tally

    def _pay(self, tally: Tally, at: np.ndarray, quantities: np.ndarray) -> None:
        items, of_item = self._items, self._items.terms.of_item[at]
        prices = items.breaks.average(quantities, at)
        self._prices[at] = np.nan_to_num(prices)
        tally.lines[at] += 1
        tally.costs[at] += items.order_costs[at] + quantities * np.nan_to_num(prices - items.breaks.lowest[at])
        suppliers = np.flatnonzero(np.bincount(of_item + 1)[1:])
        tally.orders += len(suppliers) + int(np.count_nonzero(of_item == NO_SUPPLIER))
        tally.supplier_cost += float(items.terms.order_costs[suppliers].sum())
