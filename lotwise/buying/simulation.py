"""What happens next: from a state, a way of buying and a demand to dated flows, a day at a time for all items.

Each morning, stock that has expired is thrown out, orders are placed, and deliveries arrive. Then come the day's
sales. The oldest stock sells first.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotwise.buying.dated import Dated, Supply
from lotwise.buying.items import Items
from lotwise.buying.placing import Buying, place
from lotwise.buying.turns import days_until_turns, has_come
from lotwise.core.rounding import tidy


class State(NamedTuple):
    """One morning. `stock` is NaN for an item that takes no part. `since` are the days from each supplier's order."""

    stock: np.ndarray
    coming: Dated
    since: np.ndarray


class Flows(NamedTuple):
    """Of one day. The orders `placed` are dated by their delivery."""

    spoiled: Dated
    placed: Dated
    arrived: Dated
    served: np.ndarray


class Simulation:
    """Demand that finds no stock is `lost`, or else waits. `in_days` turns the scenario's time into days,
    and `day` is one of those in that time.

    A supplier with terms whose turn has passed with nothing due is looked at again at each review. Where the stock
    is watched all the time, that is every `idle_days`.
    """

    def __init__(
        self,
        items: Items,
        state: State,
        in_days: Callable[[np.ndarray], np.ndarray],
        day: float,
        *,
        lost: bool,
        idle_days: int = 1,
    ) -> None:
        self._items, self._in_days, self._one_day, self._lost = items, in_days, day, lost
        self.day, self.stock, self._coming, self._last_orders = 0, state.stock.copy(), state.coming, -state.since
        self._received, self._expiries = state.stock.copy(), Dated.none()
        self._leads = np.ceil(tidy(in_days(np.nan_to_num(items.lead_times))))
        self._lives = np.maximum(np.round(in_days(items.shelf_lives)), 1)
        self._review = max(float(in_days(np.array(items.review_every))), 1)
        self.held_back = np.zeros(len(items), dtype=bool)
        self._cycles = np.zeros(len(state.since))
        self._early = self._review if items.review_every else 0
        self._again = self._review if items.review_every else idle_days

    def open(self, at: np.ndarray, stock: np.ndarray) -> None:
        """Let these items take part from now on, with fresh stock."""
        self.stock[at] = self._received[at] = 0
        self._receive(at, stock)

    def step(
        self, buying: Buying | Callable[[], Buying], demand: np.ndarray, orders: np.ndarray | None = None
    ) -> Flows:
        """A way of buying that is a function is made only if it is needed. `orders` are placed as they are."""
        spoiled = self._discard()
        if orders is None and (may_order := self._may_order()).any():
            supply = Supply(
                self.stock, self._coming._replace(days=self._coming.days - self.day), self._leads, self._one_day
            )
            may_order &= ~self.held_back
            orders = place(buying if isinstance(buying, Buying) else buying(), supply, may_order, may_order).quantities
        placed = Dated.none() if orders is None else self._send(orders)
        arrived, self._coming = self._coming.split(self.day)
        if arrived.items.size:
            self._receive(arrived.items, arrived.amounts)
        served = np.fmin(np.maximum(self.stock, 0), demand) if self._lost else demand
        self.stock -= served
        self.day += 1
        return Flows(spoiled, placed, arrived, served)

    def keep_cycles(self, cycles: np.ndarray) -> None:
        self._cycles = self._in_days(cycles)

    def _may_order(self) -> np.ndarray:
        terms, day = self._items.terms, self.day
        looking, waits = _falls_on(day, self._review), days_until_turns(self._cycles, day - self._last_orders)
        turns = np.where(
            terms.given, (waits == 0) | (has_come(waits, self._early) & _falls_on(day, self._again)), looking
        )
        return terms.by_item(turns, looking) if looking or turns.any() else turns

    def _send(self, quantities: np.ndarray) -> Dated:
        at, of_item = np.flatnonzero(quantities > 0), self._items.terms.of_item
        placed = Dated(self.day + self._leads[at], at, quantities[at])
        if at.size:
            self._coming = self._coming.joined(placed)
            self._last_orders[of_item[at][of_item[at] >= 0]] = self.day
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
