"""What a unit costs in an order of a given size."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lotwise.buying import EVERY
from lotwise.buying.faults import Faults
from lotwise.core.checking import MOST_PROBLEMS, Values
from lotwise.core.formatting import typed
from lotwise.core.rounding import ROUNDING
from lotwise.core.text import _


@dataclass(frozen=True)
class PriceBreaks:
    """A row for each item and a column for each break. Shorter rows end in infinite quantities at their last price.

    Tier 0 is the unit price, and tier k begins at break k. An order of q in a tier costs surcharge + price·q.
    In the methods, `at` picks the items, which lie along the last axis of the quantities.
    """

    unit_prices: np.ndarray
    quantities: np.ndarray
    prices: np.ndarray
    incremental: np.ndarray

    @cached_property
    def given(self) -> np.ndarray:
        return np.isfinite(self.quantities).any(axis=1)

    @cached_property
    def tier_starts(self) -> np.ndarray:
        return np.column_stack([np.zeros(len(self.unit_prices)), self.quantities])

    @cached_property
    def tier_prices(self) -> np.ndarray:
        return np.column_stack([self.unit_prices, self.prices])

    @cached_property
    def surcharges(self) -> np.ndarray:
        """What the units below each tier cost beyond its price. That is nothing where the whole order is cheaper."""
        steps = -np.diff(self.tier_prices, axis=1) * np.nan_to_num(self.quantities, posinf=0)
        return np.pad(np.where(self.incremental[:, None], np.nan_to_num(steps), 0).cumsum(axis=1), ((0, 0), (1, 0)))

    @property
    def lowest(self) -> np.ndarray:
        return self.tier_prices[:, -1]

    def tiers(self, quantities: Any, at: Any = EVERY) -> np.ndarray:
        return (np.asarray(quantities)[..., None] >= self.quantities[at] * (1 - 10 * ROUNDING)).sum(axis=-1)

    def average(self, quantities: Any, at: Any = EVERY) -> np.ndarray:
        """The price per unit of each order; NaN for an item with no price."""
        cells = np.arange(len(self.unit_prices))[at], self.tiers(quantities, at)
        return self.tier_prices[cells] + self.surcharges[cells] / np.where(quantities > 0, quantities, 1.0)

    def relied_on(self, quantities: np.ndarray) -> np.ndarray:
        """The break below which each order would cost more for every unit, or 0."""
        starts = self.tier_starts[np.arange(len(quantities)), self.tiers(quantities)]
        return np.where(self.incremental, 0.0, starts)


def read_breaks(items: Values, faults: Faults) -> PriceBreaks:
    lists, unit_prices = items["price_breaks"], items["unit_price"]
    rows = [row for row, breaks in enumerate(lists) if breaks]
    counts = np.array([len(lists[row]) for row in rows], dtype=int)
    width = int(counts.max(initial=0))
    quantities, prices = np.full((len(lists), width), np.inf), np.repeat(unit_prices[:, None], width, axis=1)
    incremental = np.zeros(len(lists), dtype=bool)
    if rows:
        pairs = np.array([pair for row in rows for pair in lists[row]], dtype=float)
        columns = np.arange(width)
        padded = pairs[(counts.cumsum() - counts)[:, None] + np.minimum(columns, counts[:, None] - 1)]
        quantities[rows], prices[rows] = np.where(columns < counts[:, None], padded[..., 0], np.inf), padded[..., 1]
        incremental[rows] = [items["discount"][row] == "incremental" for row in rows]
    breaks = PriceBreaks(unit_prices, quantities, prices, incremental)
    _check(breaks, faults)
    return breaks


def _check(breaks: PriceBreaks, faults: Faults) -> None:
    no_price = breaks.given & np.isnan(breaks.unit_prices)
    faults.rows("items", no_price, ("unit_price",), _("Enter the price that is paid below the first price break."))
    starts, prices = breaks.tier_starts[:, :-1], breaks.tier_prices[:, :-1]
    unsorted = np.isfinite(breaks.quantities) & (breaks.quantities <= starts)
    # Breaks in the wrong order make the prices rise too, and one message is enough.
    rising = (breaks.prices > prices) & ~unsorted.any(axis=1, keepdims=True)
    for cell, wrong, before, message in (
        (0, unsorted, starts, _("Price breaks must ascend. Enter a quantity above {before}.")),
        (1, rising, prices, _("A price must not rise with the quantity. Enter at most {before}.")),
    ):
        for row, at in np.argwhere(wrong)[:MOST_PROBLEMS].tolist():
            faults.add(("items", row, "price_breaks", at, cell), message.format(before=typed(before[row, at])))
