"""Amounts that fall due on days, and what one morning has in stock and on its way."""

from typing import NamedTuple

import numpy as np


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

    def split(self, day: float | np.ndarray) -> tuple["Dated", "Dated"]:
        """Those that are due by `day`, and the rest."""
        due = self.days <= day
        return (self.of(due), self.of(~due)) if due.any() else (Dated.none(), self)

    def totals(self, count: int) -> np.ndarray:
        """For each of `count` items."""
        return np.bincount(self.items, self.amounts, count).astype(float)

    def firsts(self, count: int) -> np.ndarray:
        """Each item's earliest day; infinite with none."""
        days = np.full(count, np.inf)
        np.minimum.at(days, self.items, self.days)
        return days


class Supply(NamedTuple):
    """`stock` is less what customers are owed, and NaN where it is not known. Days count from this morning.

    `leads` are the days until an order arrives, and `day` is a day in the scenario's unit of time.
    """

    stock: np.ndarray
    coming: Dated
    leads: np.ndarray
    day: float

    def in_time(self) -> tuple[Dated, Dated]:
        """What is due by the day on which today's order would arrive, and what is due later."""
        return self.coming.split(self.leads[self.coming.items])
