"""The suppliers' terms, and the cycles that they allow."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from lotwise.buying.faults import Faults
from lotwise.core.checking import Values
from lotwise.core.names import name_key
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _
from lotwise.core.units import Calendar

NO_SUPPLIER = -1


@dataclass(frozen=True)
class SupplierTerms:
    """One entry for each supplier: those that are listed, then those that only items name.

    `every` is NaN with no fixed rhythm. `of_item` is the position of each item's supplier, or `NO_SUPPLIER`.
    `kept_every` is the rhythm that was chosen when it was last ordered from.
    """

    names: tuple[str, ...]
    order_costs: np.ndarray
    min_values: np.ndarray
    every: np.ndarray
    last_orders: tuple[date | None, ...]
    addresses: tuple[str, ...]
    of_item: np.ndarray
    payment_days: np.ndarray = field(default_factory=lambda: np.zeros(0))
    kept_every: np.ndarray = field(default_factory=lambda: np.zeros(0))

    @cached_property
    def chosen(self) -> np.ndarray:
        """Whose cycle is Lotwise's to choose."""
        return np.isnan(self.every) & ((self.order_costs > 0) | (self.min_values > 0))

    @cached_property
    def given(self) -> np.ndarray:
        """Who has any terms."""
        return self.chosen | ~np.isnan(self.every)

    def by_item(self, values: np.ndarray, otherwise: float) -> np.ndarray:
        """A value of each supplier as one of each item."""
        return np.append(values, np.array(otherwise, dtype=values.dtype))[self.of_item]

    def totals(self, values: np.ndarray) -> np.ndarray:
        """A value of each item, added up for each supplier."""
        return np.bincount(self.of_item + 1, values, len(self.names) + 1)[1:]

    def cycle_choices(self, spending: np.ndarray, review_every: float, calendar: Calendar) -> list[np.ndarray]:
        """Each supplier's allowed cycles, ascending. `spending` is what is bought from it per unit of time."""
        day, week, year = (1 / calendar.count(unit) for unit in ("day", "week", "year"))
        step = review_every or week
        step *= np.ceil(day / step - NEGLIGIBLE) or 1
        steps = step * np.arange(1, max(int(year / step + NEGLIGIBLE), 1) + 1)
        needed = np.divide(self.min_values, spending, out=np.zeros(len(spending)), where=spending > 0)
        firsts = np.minimum(np.searchsorted(steps, needed * (1 - NEGLIGIBLE)), len(steps) - 1)
        fixed = np.nan_to_num(self.every, nan=review_every)
        return [steps[firsts[at] :] if free else fixed[at : at + 1] for at, free in enumerate(self.chosen.tolist())]


def read_suppliers(table: Values | None, of_items: list[str | None], faults: Faults) -> SupplierTerms:
    names = list(table["name"]) if table else []
    message = _("“{name}” is listed twice. Keep one row for each supplier.")
    faults.repeats("suppliers", names, ("name",), message, name_key)
    listed = len(names)
    by_key = {name_key(name): at for at, name in enumerate(names)}
    positions: dict[str | None, int] = {None: NO_SUPPLIER}
    for name in filter(None, dict.fromkeys(of_items)):
        positions[name] = by_key.setdefault(name_key(name), len(names))
        if positions[name] == len(names):
            names.append(name)

    def column(key: str, otherwise: object) -> list[Any]:
        return [*(table[key] if table else ()), *[otherwise] * (len(names) - listed)]

    return SupplierTerms(
        tuple(names),
        np.array(column("order_cost", 0.0)),
        np.array(column("min_order_value", 0.0)),
        np.array(column("order_every", np.nan)),
        tuple(column("last_order", None)),
        tuple(address or "" for address in column("address", None)),
        np.array([positions[name] for name in of_items], dtype=int),
        np.array(column("payment_days", 0.0)),
        np.array(column("kept_every", np.nan)),
    )
