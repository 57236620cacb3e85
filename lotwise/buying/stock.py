"""The stock as it was counted, and what the planner has changed in today's order."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from lotwise.buying.book import OpenLines, days_from, read_book
from lotwise.buying.faults import Faults
from lotwise.core.checking import Values
from lotwise.core.names import Names
from lotwise.core.rounding import tidy
from lotwise.core.text import _


@dataclass(frozen=True)
class Stock:
    """NaN stands for an item that was not counted. `minimum` and `maximum` are the planner's own rule.

    `on_hand` includes what was received since the count. `on_order` is the lines of the `book` that are not stale,
    and the `undated` rest of an item's total. `put_off` is the day before which an item is not ordered.
    `spend_limit` is what is left after the orders that were placed since the count.
    """

    on_hand: np.ndarray
    on_order: np.ndarray
    reserved: np.ndarray
    minimum: np.ndarray
    maximum: np.ndarray
    counted_on: date | None
    order_changes: Mapping[str, float]
    brought_forward: tuple[str, ...]
    book: OpenLines
    undated: np.ndarray
    put_off: np.ndarray
    old_count: np.ndarray
    spend_limit: float | None

    @cached_property
    def counted(self) -> np.ndarray:
        return ~np.isnan(self.on_hand)

    @cached_property
    def positions(self) -> np.ndarray:
        """With all that is on order, whenever it comes."""
        return self.on_hand + self.on_order - self.reserved

    def held_back(self, day: int = 0) -> np.ndarray:
        return (self.put_off > day) | (self.old_count & (day == 0))


def read_stock(values: Values, faults: Faults, lead_days: np.ndarray | None = None) -> Stock:
    items, counted_on = values["items"], values["stock_date"]
    crossed = items["stock_max"] < items["stock_min"]
    faults.rows("items", crossed, ("stock_max",), _("Your maximum stock must be at least your minimum stock."))
    leads = np.zeros(len(crossed)) if lead_days is None else np.nan_to_num(lead_days)
    book = read_book(values["order_book"], Names(items["name"]), leads, counted_on)
    undated = np.maximum(tidy(items["on_order"] - book.totals(book.units > 0)), 0) + book.totals(np.isnan(book.due))
    put_off, counted = (days_from(counted_on or date.min, items[key]) for key in ("put_off", "counted"))
    return Stock(
        on_hand=items["on_hand"] + book.arrived,
        on_order=tidy(undated + book.totals(book.expected)) if book.rows.size else items["on_order"],
        reserved=items["reserved"],
        minimum=items["stock_min"],
        maximum=items["stock_max"],
        counted_on=counted_on,
        order_changes=values["order_changes"] or {},
        brought_forward=values["brought_forward"] or (),
        book=book,
        undated=undated if book.rows.size else items["on_order"],
        put_off=put_off,
        old_count=counted < 0,
        spend_limit=values["spend_limit"] and max(values["spend_limit"] - book.spent, 0.0),
    )
