"""The open lines of the order book, as of the morning of the count."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from lotwise.buying.dated import Dated
from lotwise.core.checking import Values
from lotwise.core.errors import Problem
from lotwise.core.names import Names
from lotwise.core.rounding import tidy

UNKNOWN = -1
STALE_AFTER_DAYS = 30


@dataclass(frozen=True)
class OpenLines:
    """`rows` are where they stand in the book, and `items` is `UNKNOWN` for one that is not in the list.

    `due` counts days from the count, and is NaN with no date. `arrived` has an entry for each item: what was
    received since the count. `spent` is the value of the orders placed since then. `left_out` is what is
    wrong with the lines that could not be read.
    """

    rows: np.ndarray
    items: np.ndarray
    units: np.ndarray
    due: np.ndarray
    stale: np.ndarray
    prices: np.ndarray
    names: list[str]
    numbers: list[str | None]
    suppliers: list[str | None]
    arrived: np.ndarray
    left_out: tuple[Problem, ...] = ()
    spent: float = 0.0
    placed_after: np.ndarray | float = 0.0
    """For each item, the days from the count to its latest order since. No further order arrives before that one."""

    @cached_property
    def expected(self) -> np.ndarray:
        """Which lines are counted on for a day."""
        return (self.items != UNKNOWN) & ~self.stale & ~np.isnan(self.due)

    @cached_property
    def coming(self) -> Dated:
        """An overdue line is expected tomorrow."""
        return Dated(np.where(self.due < 0, 1.0, self.due), self.items, self.units).of(self.expected)

    def totals(self, among: np.ndarray) -> np.ndarray:
        """The units of these lines, for each item."""
        return np.bincount(self.items + 1, self.units * among, len(self.arrived) + 1)[1:].astype(float)

    def first_after(self, days: np.ndarray) -> np.ndarray:
        """For each item, its earliest line that is expected after its day; `UNKNOWN` with none."""
        coming, lines = self.coming, np.full(len(self.arrived), UNKNOWN)
        later = np.flatnonzero(coming.days > days[coming.items])
        later = later[np.argsort(-coming.days[later], kind="stable")]
        lines[coming.items[later]] = np.flatnonzero(self.expected)[later]
        return lines


def read_book(table: Values | None, names: Names, lead_days: np.ndarray, counted_on: date | None) -> OpenLines:
    if not table or not table["rows"]:
        none, nothing = np.zeros(0, dtype=int), np.zeros(0)
        left_out = table["left_out"] if table else ()
        return OpenLines(none, none, nothing, nothing, none > 0, nothing, [], [], [], 0 * lead_days, left_out)
    found = {name: names.find(name) for name in set(table["item"])}
    items = np.array([UNKNOWN if found[name] is None else found[name] for name in table["item"]], dtype=int)
    ordered, due, received_on = (days_from(counted_on, table[key]) for key in ("ordered", "due", "received_on"))
    leads = np.append(lead_days, 0)[items]
    due = np.where(np.isnan(due), ordered + leads, due)
    units = tidy(table["quantity"] - table["received"]) * ~np.array(table["closed"], dtype=bool)
    # A later count has seen the goods for itself.
    arrived = np.bincount(items + 1, table["arrived"] * ~(received_on < 0), len(lead_days) + 1)[1:]
    at = np.flatnonzero(units > 0)
    columns = np.array(table["rows"]), items, units, due, -due > np.maximum(leads, STALE_AFTER_DAYS), table["price"]
    rows, items, units, due, stale, prices = (column[at] for column in columns)
    listed, numbers, suppliers = ([table[key][row] for row in at.tolist()] for key in ("item", "number", "supplier"))
    spent = float(np.nansum((units * prices)[ordered[at] >= 0]))
    after = np.zeros(len(lead_days) + 1)
    np.fmax.at(after, items + 1, ordered[at] * (ordered[at] <= STALE_AFTER_DAYS))
    return OpenLines(
        rows, items, units, due, stale, prices, listed, numbers, suppliers, arrived, table["left_out"], spent, after[1:]
    )


def days_from(start: date | None, dates: list[date | None]) -> np.ndarray:
    """NaN where either has no date."""
    if start is None or not any(dates):
        return np.full(len(dates), np.nan)
    return np.array([day.toordinal() if day else np.nan for day in dates]) - start.toordinal()
