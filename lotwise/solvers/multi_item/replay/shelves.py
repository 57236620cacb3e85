"""The stock under one order rule, day by day. Demand that finds no stock is lost, and the oldest stock sells first."""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from lotwise.solvers.multi_item.inputs.building import Inputs
from lotwise.solvers.multi_item.inputs.suppliers import NO_SUPPLIER
from lotwise.solvers.multi_item.ordering import OrderRule, top_ups


class Policy(NamedTuple):
    """`inputs` hold the demand that is expected and the suppliers' cycles."""

    inputs: Inputs
    rule: OrderRule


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


class _Diary:
    """Amounts of items that fall due on later days."""

    def __init__(self) -> None:
        self._days, self._items, self._amounts = np.zeros(0), np.zeros(0, dtype=int), np.zeros(0)

    def add(self, days: np.ndarray, items: np.ndarray, amounts: np.ndarray) -> None:
        self._days = np.concatenate([self._days, days])
        self._items = np.concatenate([self._items, items])
        self._amounts = np.concatenate([self._amounts, amounts])

    def take(self, day: int) -> tuple[np.ndarray, np.ndarray]:
        due = self._days <= day
        taken = self._items[due], self._amounts[due]
        if taken[0].size:
            self._days, self._items, self._amounts = self._days[~due], self._items[~due], self._amounts[~due]
        return taken


class Shelves:
    """`days` of the simulation make one unit of time. Only the items that have been opened are stocked."""

    def __init__(self, inputs: Inputs, days: float) -> None:
        count, self._inputs, self._days = len(inputs.names), inputs, days
        self.day, self.opened = 0, np.zeros(count, dtype=bool)
        self.on_hand, self.on_order, self._received = np.zeros((3, count))
        self._deliveries, self._expiries = _Diary(), _Diary()
        self._leads = np.round(np.nan_to_num(inputs.lead_times) * days)
        self._lives = np.maximum(np.round(inputs.shelf_lives * days), 1)
        self._review = max(inputs.review_every * days, 1)
        self._last_orders = np.full(len(inputs.terms.names), -np.inf)
        self._prices = np.nan_to_num(inputs.unit_prices)
        self._holding = np.nan_to_num(inputs.holding_costs) / days
        self._tally = Tally.empty(count)

    def open(self, items: np.ndarray, policy: Policy) -> None:
        """Start those that are new half way between two orders, so that no rule begins with an advantage."""
        at = np.flatnonzero(items & ~self.opened)
        self.opened[at] = True
        inputs, rule = policy
        # Nobody starts with more than will sell in half its shelf life.
        stock = np.fmin(rule.points[at] + rule.levels[at], inputs.demand[at] * inputs.shelf_lives[at]) / 2
        unit = np.minimum(rule.packs[at], 1)
        self._receive(at, np.ceil(np.maximum(stock, 0) / unit) * unit * rule.ordered[at])

    def run(self, policy: Policy, demands: np.ndarray) -> Tally:
        """Go through some days. `demands` has a row for each."""
        tally = self._tally = Tally.empty(len(self.on_hand))
        points = np.where(policy.rule.ordered & self.opened, policy.rule.points + 1e-9, -np.inf)
        waits = np.round(policy.inputs.supplier_cycles * self._days)
        for demand in demands:
            self._discard()
            self._order(policy, points, waits)
            at, arrived = self._deliveries.take(self.day)
            self.on_order[at] -= arrived
            self._receive(at, arrived)
            served = np.minimum(self.on_hand, demand)
            self.on_hand -= served
            tally.served += served
            tally.stock += self.on_hand
            self.day += 1
        # What was sold on a day was held for half of it.
        tally.stock += tally.served / 2
        dearer = np.where(self._inputs.holding_follows_price, self._prices / self._inputs.unit_prices, 1.0)
        tally.costs += tally.stock * self._holding * dearer + tally.spoiled * self._prices
        return tally

    def _order(self, policy: Policy, points: np.ndarray, waits: np.ndarray) -> None:
        terms, day = self._inputs.terms, self.day
        looking = _falls_on(day, self._review)
        # A supplier whose turn passed with nothing due is looked at again at the next review, or in a week.
        again = looking if self._inputs.review_every else day % 7 == 0
        turn = self._last_orders + waits
        turns = np.where(terms.given, (day == turn) | ((day > turn) & again), looking)
        if not (looking or turns.any()):
            return
        positions = self.on_hand + self.on_order
        at = np.flatnonzero(positions <= points)
        at = at[np.append(turns, looking)[terms.of_item[at]]]
        if not at.size:
            return
        quantities, rule = np.zeros(len(positions)), policy.rule
        quantities[at] = OrderRule(*(getattr(rule, part.name)[at] for part in fields(rule))).quantities(positions[at])
        if terms.min_values[turns].any():
            selling = np.where(self.opened & policy.inputs.ordered, positions, np.nan)
            quantities += top_ups(policy.inputs, rule, selling, quantities)
        at = np.flatnonzero(quantities > 0)
        self._send(at, quantities[at])

    def _send(self, at: np.ndarray, quantities: np.ndarray) -> None:
        inputs, tally, of_item = self._inputs, self._tally, self._inputs.terms.of_item[at]
        self.on_order[at] += quantities
        self._deliveries.add(self.day + self._leads[at], at, quantities)
        prices = inputs.breaks.average(quantities, at)
        self._prices[at] = np.nan_to_num(prices)
        tally.lines[at] += 1
        tally.costs[at] += inputs.order_costs[at] + quantities * np.nan_to_num(prices - inputs.breaks.lowest[at])
        suppliers = np.flatnonzero(np.bincount(of_item + 1)[1:])
        self._last_orders[suppliers] = self.day
        tally.orders += len(suppliers) + int(np.count_nonzero(of_item == NO_SUPPLIER))
        tally.supplier_cost += float(inputs.terms.order_costs[suppliers].sum())

    def _receive(self, at: np.ndarray, quantities: np.ndarray) -> None:
        self.on_hand[at] += quantities
        self._received[at] += quantities
        at = at[np.isfinite(self._lives[at])]
        self._expiries.add(self.day + self._lives[at], at, self._received[at])

    def _discard(self) -> None:
        """Once a delivery has expired, only what came after it can still be on the shelf."""
        at, received = self._expiries.take(self.day)
        spoiled = np.maximum(self.on_hand[at] - (self._received[at] - received), 0)
        self.on_hand[at] -= spoiled
        self._tally.spoiled[at] += spoiled


def _falls_on(day: int, every: float) -> bool:
    return round(round(day / every) * every) == day
