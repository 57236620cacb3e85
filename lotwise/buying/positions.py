"""Where each item stands against its reorder point, given when its deliveries come."""

from typing import Any

import numpy as np

from lotwise.buying.dated import Dated, Supply
from lotwise.buying.money.arrival import arrival, positions_after_losses, way_to_arrival
from lotwise.buying.policy import StockPolicy
from lotwise.buying.rule import OrderRule
from lotwise.forecasting.distributions import felt_variance

_JUST_ABOVE = 1e-6
_ROUNDING_UNITS = 2
"""A count's own quantile can lie so far above the reorder point, which is read from a smooth curve."""


def after_losses(
    policy: StockPolicy, rule: OrderRule, supply: Supply, coming: Dated, positions: np.ndarray, among: np.ndarray
) -> np.ndarray:
    """The `positions` of the items `among`, so that nothing is bought for sales that are gone before it arrives.

    `coming` is what is due by day L. An item that goes by money is due only if it needs more.
    """
    by_money = policy.by_money
    if not (rule.by_chance and (policy.items.lost or by_money.any())):
        return positions
    at = np.flatnonzero(among & rule.ordered & (positions <= rule.points + _ROUNDING_UNITS * by_money))
    if not at.size:
        return positions
    items, outlook, found = policy.items, policy.outlook, positions.copy()
    if items.lost:
        leads, by_chance = np.nan_to_num(items.lead_times), ~np.isnan(policy.levels)

        def mean(spans: Any, start: Any, at: np.ndarray) -> np.ndarray:
            return outlook.mean(spans, policy.now + start, at)

        def variance(spans: Any, start: Any, at: np.ndarray) -> np.ndarray:
            whole = outlook.variance(spans, policy.now + start, at) * by_chance[at]
            if not (felt := (by_money & outlook.from_sales)[at]).any():
                return whole
            return np.where(felt, felt_variance(mean(spans, start, at), whole, policy.levels[at]), whole)

        on_the_day = coming.days >= supply.leads[coming.items]
        times = np.where(on_the_day, leads[coming.items], np.minimum(coming.days * supply.day, leads[coming.items]))
        way = way_to_arrival(
            mean,
            variance,
            at,
            supply.stock[at],
            (times, coming.items, coming.amounts),
            leads[at],
            policy.cycles[at],
            delays=(policy.demand * outlook.lead_time_deviations * by_chance)[at] ** 2,
            normal=~(outlook.from_sales | by_money)[at],
        )
        if (rows := at[~by_money[at]]).size:
            found[rows] = positions_after_losses(way.of(~by_money[at]), rule.points[rows])[0]
        if (rows := at[by_money[at]]).size:
            needed = arrival(way.of(by_money[at]), policy.levels[rows], _counted(policy, rows)).needed
            found[rows] = rule.points[rows] - needed
    # A lot is due at the latest with the last unit, and at the point itself where the stock is watched all the time.
    of_lots = by_money & (rule.levels - rule.points >= np.maximum(policy.demand * policy.cycles, 1))
    due = of_lots & ((positions < rule.points) | (positions <= 0)) | (policy.cycles == 0) & (positions <= rule.points)
    found = np.where(by_money & (found == rule.points), found + _JUST_ABOVE, found)
    return np.where(due & by_money, np.minimum(found, rule.points), found)


def _counted(policy: StockPolicy, at: np.ndarray) -> np.ndarray:
    """Which of these items sell in whole units."""
    outlook, packs = policy.outlook, policy.items.packs[at]
    typed = (packs >= 1) & (packs % 1 == 0)
    return np.where(outlook.has_sales[at], outlook.forecast.whole[at], typed) if outlook.forecast else typed


def bridges(policy: StockPolicy, rule: OrderRule, supply: Supply, late: Dated, positions: np.ndarray) -> np.ndarray:
    """The least that keeps each item's safety stock until its first `late` line arrives, and through day L + T.

    Infinite for an item with no such line.
    """
    least, firsts = np.full(len(positions), np.inf), late.firsts(len(positions)) * supply.day
    at = np.flatnonzero(np.isfinite(firsts))
    ends = np.nan_to_num(policy.items.lead_times) + policy.cycles
    helping = late.of(late.days * supply.day < ends[late.items]).totals(len(positions))[at]
    until, through = (policy.outlook.mean(spans[at], policy.now, at) for spans in (firsts, ends))
    least[at] = rule.points[at] - positions[at] + np.maximum(until - through, -helping)
    return least
