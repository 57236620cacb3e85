"""The stock that the plan has no use for."""

from typing import NamedTuple

import numpy as np

from lotwise.buying.policy import StockPolicy
from lotwise.buying.today import TodaysOrder
from lotwise.core.rounding import tidy


class IdleStock(NamedTuple):
    """The rows of the items, most money first; the units too many; their value, or NaN; and which do not sell."""

    items: np.ndarray
    units: np.ndarray
    values: np.ndarray
    dead: np.ndarray

    @property
    def excess_value(self) -> float:
        return float(np.nansum(self.values[~self.dead]))

    @property
    def dead_value(self) -> float:
        return float(np.nansum(self.values[self.dead]))


def idle_stock(order: TodaysOrder) -> IdleStock:
    """Dead stock has no demand, or no sale for a year. Excess lies above the reorder point plus one order."""
    policy, rule, stock = order.policy, order.rule, order.policy.items.stock
    free = np.maximum(stock.on_hand - stock.reserved, 0)
    dead = ~(policy.outlook.mean(policy.outlook.year) > 0) | unsold_for_a_year(policy, free > 0)
    most = rule.levels + np.nan_to_num(policy.demand) * policy.cycles
    # A real order is rounded, and raised to the smallest that is allowed.
    most = np.maximum(most + rule.packs / 2, rule.points + rule.smallest)
    # An item that is no longer bought may take a year to sell off.
    most = np.where(policy.ordered, most, policy.outlook.mean(policy.outlook.year))
    units = np.where(dead, free, np.minimum(np.floor(tidy(stock.positions - most)), free))
    values = units * policy.items.unit_prices
    at = np.flatnonzero(units > 0)
    at = at[np.argsort(-np.nan_to_num(values[at]), kind="stable")]
    return IdleStock(at, units[at], values[at], dead[at])


def unsold_for_a_year(policy: StockPolicy, among: np.ndarray) -> np.ndarray:
    """Items whose demand is forecast from a history that ends in a year of no sales."""
    history, unsold = policy.outlook.history, np.zeros(len(among), dtype=bool)
    if history:
        year = round(policy.items.calendar.per_year(history.period))
        # No forecast stays at a unit a week through such a year, which spares reading most histories.
        slow = policy.demand < policy.items.calendar.count("week")
        for at in np.flatnonzero(among & slow & np.isnan(policy.outlook.typed)).tolist():
            sales = history.sales[at]
            unsold[at] = sales is not None and len(sales) >= year and not sales[-year:].any()
    return unsold
