"""Beyond today's order: what falls due next, and the stock that the plan has no use for."""

from typing import NamedTuple

import numpy as np

from lotwise.buying.policy import StockPolicy
from lotwise.buying.today import TodaysOrder
from lotwise.buying.turns import calendar_days
from lotwise.core.rounding import tidy


class DueNext(NamedTuple):
    """The rows of the items, soonest first; the days from the stock count; and the likely quantities."""

    items: np.ndarray
    days: np.ndarray
    quantities: np.ndarray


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


def due_next(order: TodaysOrder) -> DueNext:
    """For the items with no line today, if demand runs as expected and today's order is sent."""
    policy, rule, positions = order.policy, order.rule, order.policy.items.stock.positions
    terms, calendar = policy.items.terms, policy.items.calendar
    wanted = rule.ordered & policy.items.stock.counted & (order.quantities == 0) & (order.suggested == 0)
    rates = np.where(wanted, policy.demand, np.nan)
    to_point = calendar_days(np.maximum(positions - rule.points, 0) / rates, calendar)
    cycles = np.round(calendar_days(policy.cycles, calendar))
    review = np.round(calendar_days(np.array(policy.items.review_every), calendar))
    first = np.where(terms.by_item(terms.totals(order.quantities) > 0, False), cycles, terms.by_item(order.waits, 0))
    # A turn that has come stays open until it is used, so only a turn ahead sets the rhythm.
    steps = np.maximum(np.where(first > 0, cycles, review), 1)
    days = np.maximum(first + np.ceil(tidy(np.maximum(to_point - first, 0) / steps)) * steps, steps * (first == 0))
    then = positions - rates * days / calendar_days(np.array(1.0), calendar)
    quantities = np.maximum(rule.quantities(np.clip(then, np.minimum(positions, 0), rule.points)), rule.smallest)
    at = np.flatnonzero(wanted)
    at = at[np.lexsort((to_point[at], days[at]))]
    return DueNext(at, days[at], np.minimum(quantities, rule.largest)[at])


def idle_stock(order: TodaysOrder) -> IdleStock:
    """Dead stock has no demand, or no sale for a year. Excess lies above the reorder point plus one order."""
    policy, rule, stock = order.policy, order.rule, order.policy.items.stock
    free = np.maximum(stock.on_hand - stock.reserved, 0)
    dead = ~policy.ordered | unsold_for_a_year(policy, free > 0)
    most = rule.levels + np.nan_to_num(policy.demand) * policy.cycles
    # A real order is rounded, and raised to the smallest that is allowed.
    most = np.maximum(most + rule.packs / 2, rule.points + rule.smallest)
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
