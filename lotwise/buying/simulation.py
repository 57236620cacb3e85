"""What happens next: from a state, a way of buying and a demand to dated flows, a day at a time for all items.

Each morning, stock that has expired is thrown out, orders are placed, and deliveries arrive. Then come the day's
sales. The oldest stock sells first.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotwise.buying.items import Items
from lotwise.buying.placing import Buying, place
from lotwise.buying.turns import days_until_turns


class Dated(NamedTuple):
    """Amounts of items that fall due on days."""

    days: np.ndarray
    items: np.ndarray
    amounts: np.ndarray

    @classmethod
    def none(cls) -> "Dated":
        return cls(np.zeros(0), np.zeros(0, dtype=int), np.zeros(0))

    def of(self, at: np.ndarray) -> "Dated":
        return Dated(self.days[at], self.items[at], self.amounts[at])

    def joined(self, *others: "Dated") -> "Dated":
        return Dated(*map(np.concatenate, zip(self, *others, strict=True)))

    def split(self, day: float) -> tuple["Dated", "Dated"]:
        """Those that are due by `day`, and the rest."""
        due = self.days <= day
        return (self.of(due), self.of(~due)) if due.any() else (Dated.none(), self)

    def totals(self, count: int) -> np.ndarray:
        """For each of `count` items."""
        return np.bincount(self.items, self.amounts, count).astype(float)


class State(NamedTuple):
    """One morning. `stock` is NaN for an item that takes no part. `since` are the days from each supplier's order."""

    stock: np.ndarray
    coming: Dated
    since: np.ndarray


class Flows(NamedTuple):
    """Of one day. The orders `placed` are dated by their delivery."""

    spoiled: Dated
    placed: Dated
    served: np.ndarray


class Simulation:
    """Demand that finds no stock is `lost`, or else waits. `in_days` turns the scenario's time into days.

    A supplier with terms whose turn has passed with nothing due is looked at again at each review. Where the stock
    is watched all the time, that is every `idle_days`.
    """

    def __init__(
        self, items: Items, state: State, in_days: Callable[[np.ndarray], np.ndarray], *, lost: bool, idle_days: int = 1
    ) -> None:
        self._items, self._in_days, self._lost = items, in_days, lost
        self.day, self.stock, self._coming, self._last_orders = 0, state.stock.copy(), state.coming, -state.since
        self._on_order, self._received, self._expiries = (
            state.coming.totals(len(items)),
            state.stock.copy(),
            Dated.none(),
        )
        self._leads = np.round(in_days(np.nan_to_num(items.lead_times)))
        self._lives = np.maximum(np.round(in_days(items.shelf_lives)), 1)
        self._review = max(float(in_days(np.array(items.review_every))), 1)
        self._again = self._review if items.review_every else idle_days

    def open(self, at: np.ndarray, stock: np.ndarray) -> None:
        """Let these items take part from now on, with fresh stock."""
        self.stock[at] = self._received[at] = 0
        self._receive(at, stock)

    def step(self, buying: Buying, demand: np.ndarray) -> Flows:
        spoiled, placed = self._discard(), self._order(buying)
        arrived, self._coming = self._coming.split(self.day)
        if arrived.items.size:
            np.subtract.at(self._on_order, arrived.items, arrived.amounts)
            self._receive(arrived.items, arrived.amounts)
        served = np.fmin(self.stock, demand) if self._lost else demand
        self.stock -= served
        self.day += 1
        return Flows(spoiled, placed, served)

    def _order(self, buying: Buying) -> Dated:
        terms, day = self._items.terms, self.day
        looking = _falls_on(day, self._review)
        waits = days_until_turns(self._in_days(buying.policy.supplier_cycles), day - self._last_orders)
        turns = np.where(terms.given, (waits == 0) | ((waits < 0) & _falls_on(day, self._again)), looking)
        if not (looking or turns.any()):
            return Dated.none()
        quantities = place(buying, self.stock + self._on_order, terms.by_item(turns, looking))[1]
        at = np.flatnonzero(quantities > 0)
        placed = Dated(day + self._leads[at], at, quantities[at])
        if at.size:
            self._on_order[at] += placed.amounts
            self._coming = self._coming.joined(placed)
            self._last_orders[terms.of_item[at][terms.of_item[at] >= 0]] = day
        return placed

    def _receive(self, at: np.ndarray, quantities: np.ndarray) -> None:
        np.add.at(self.stock, at, quantities)
        np.add.at(self._received, at, quantities)
        if (at := at[np.isfinite(self._lives[at])]).size:
            self._expiries = self._expiries.joined(Dated(self.day + self._lives[at], at, self._received[at]))

    def _discard(self) -> Dated:
        """Once a delivery has expired, only what came after it can still be on the shelf."""
        expired, self._expiries = self._expiries.split(self.day)
        if not expired.items.size:
            return expired
        later = np.full(len(self.stock), np.inf)
        np.minimum.at(later, expired.items, self._received[expired.items] - expired.amounts)
        at = np.flatnonzero(self.stock > later)
        spoiled = Dated(np.full(len(at), self.day), at, self.stock[at] - later[at])
        self.stock[at] = later[at]
        return spoiled


def _falls_on(day: int, every: float) -> bool:
    return round(round(day / every) * every) == day
