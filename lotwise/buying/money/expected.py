"""What a policy is expected to serve, hold and lose in the long run, at today's forecast.

After a look at the stock, an item's position Y is its level S if it was just ordered, and else lies evenly between
s and S. The cycle that begins a lead time later is short by E(X(L+T) − Y)₊ − E(X(L) − Y)₊, for the demand X(t)
over t (Hadley and Whitin, "Analysis of Inventory Systems"). Where sales are lost, each stock-out wipes out the
errors before it, so only a part of the lead time is still uncertain when an order arrives.
"""

from typing import NamedTuple

import numpy as np

from lotwise.buying.money.chances import Amount
from lotwise.buying.policy import StockPolicy
from lotwise.buying.rule import order_rule
from lotwise.core.periods import one_day


class Expected(NamedTuple):
    """For each item: its `demand` and what is `short` of that per unit of time, and its average `stock`."""

    policy: StockPolicy
    demand: np.ndarray
    short: np.ndarray
    stock: np.ndarray

    @property
    def fill_rate(self) -> float:
        """By value at the selling price, or else at the unit price; by units with neither."""
        worth = selling_values(self.policy)
        asked = float(self.demand @ worth)
        return 1 - float(self.short @ worth) / asked if asked else 1.0

    @property
    def stock_values(self) -> np.ndarray:
        return self.stock * np.nan_to_num(self.policy.items.unit_prices)

    @property
    def stock_value(self) -> float:
        return float(self.stock_values.sum())

    @property
    def losses(self) -> np.ndarray:
        return self.short * np.nan_to_num(self.policy.aim.losses if self.policy.aim else 0.0)

    @property
    def lost_sales_cost(self) -> float:
        return float(self.losses.sum())

    @property
    def holding_cost(self) -> float:
        return float(2 * self.policy.carrying @ self.stock)


def selling_values(policy: StockPolicy) -> np.ndarray:
    items = policy.items
    worth = np.nan_to_num(np.where(items.selling_prices > 0, items.selling_prices, items.unit_prices))
    return worth if worth[policy.ordered].any() else np.ones(len(worth))


@np.errstate(all="ignore")
def expected(policy: StockPolicy, quantities: np.ndarray) -> Expected:
    """For a plan's quantities, and the policy at that plan's cycles."""
    rates = np.nan_to_num(policy.demand)
    short, stock = np.zeros(len(rates)), np.where(policy.ordered, quantities / 2 + policy.safety_stocks, 0.0)
    delays = (rates * policy.outlook.lead_time_deviations) ** 2
    at = np.flatnonzero((rates > 0) & (policy.outlook.variance(policy.outlook.year) + delays > 0))
    if at.size:
        short[at], stock[at] = _by_chance(policy, quantities, at, delays[at])
    return Expected(policy, rates, short, stock)


def _by_chance(policy: StockPolicy, quantities: np.ndarray, at: np.ndarray, delays: np.ndarray) -> np.ndarray:
    from scipy import special

    items, outlook, rule, rates = policy.items, policy.outlook, order_rule(policy, quantities).of(at), policy.demand[at]
    leads, planned = np.nan_to_num(items.lead_times[at]), policy.cycles[at]
    cycles = np.maximum(planned, one_day(items.calendar))

    def demand(spans: np.ndarray, delay: np.ndarray | float = 0.0) -> Amount:
        """At the rate that is bought for, and as uncertain as the forecast is."""
        scale = np.nan_to_num(rates * spans / outlook.mean(spans, policy.now, at), nan=1.0, posinf=1.0)
        return Amount.gamma(rates * spans, outlook.variance(spans, policy.now, at) * scale**2 + delay)

    cycle, whole, asked = demand(cycles), demand(leads + cycles, delays), demand(leads + planned, delays)
    seen = outlook.mean(leads + planned, policy.now, at)
    safety = (rule.points - seen) * np.nan_to_num(asked.mean / seen, nan=1.0, posinf=1.0)
    # An order is whole packs, and at least one.
    width = np.maximum(np.maximum(quantities[at], rule.smallest) - rates * planned, 0)
    width = np.where(policy.by_money[at] & (rule.packs >= 1), np.floor(width + 1e-9), width)
    spread = np.maximum(width, np.where(rule.packs > 1, rule.packs, 0.0))
    # By renewal theory, so many looks pass without an order.
    idle = np.maximum(1 - cycle.above(width), width / cycle.mean + (cycle.variance / cycle.mean**2 - 1) / 2) * (
        width > 1e-9
    )
    between = idle / (1 + idle)
    kept = passed_on = np.ones(len(at))
    if items.lost:
        score = (safety + width * (1 - between)) / np.sqrt(np.maximum(asked.variance, 1e-300))
        chance, edge = special.ndtr(score), np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi)
        passed_on = np.clip((1 + score**2) * chance + score * edge - (score * chance + edge) ** 2, 1e-6, 1 - 1e-6)
        orders = np.maximum((leads + cycles) / (cycles * (1 + idle)), 1)
        kept = 1 - (1 - (1 - passed_on**orders) / ((1 - passed_on) * orders)) * (1 - between) ** 2
    ending = Amount.gamma(whole.mean * kept, whole.variance * kept)
    # The stock that an order meets is skewed the other way.
    ending = ending._replace(third=ending.third * (2 * kept - 1))
    if items.lost and (by_level := ~np.isnan(policy.levels[at]) & (kept < 0.999)).any():
        levels = np.where(by_level, policy.levels[at], 0.5)
        safety += by_level * (ending.quantile(levels) - ending.mean - whole.quantile(levels) + whole.mean)
    low = ending.mean - rates * (cycles - planned) + safety
    high = low + np.maximum(width, (spread - 1) / 2)
    # Whole units are half a unit from the even spread: below it where an order waits until more is needed.
    low += np.where(policy.by_money[at] & (planned > 0), -0.5, 0.5) * (width >= 1) * (rule.packs >= 1)
    # One look after an order, the position has already fallen.
    middle = np.minimum(high, low + np.maximum(idle * cycle.mean, 0))
    share = np.maximum(1 - cycle.mean / ending.mean, 0)
    before = demand(leads, delays)
    starting = Amount.gamma(ending.mean * share, before.variance * np.nan_to_num(ending.mean * share / before.mean))
    # Counts are less skewed than amounts.
    ending, starting = (
        each._replace(third=each.third - each.variance * (rule.packs >= 1) * (each.third > each.variance))
        for each in (ending, starting)
    )
    (end_top, end_even), (start_top, start_even) = (_shortages(each, low, middle, high) for each in (ending, starting))
    at_end, at_start = (
        (1 - between) * top + between * even for top, even in ((end_top, end_even), (start_top, start_even))
    )
    position = (1 - between) * high + between * (low + middle) / 2
    if not items.lost:
        stock = position - (ending.mean + starting.mean) / 2 + (at_end + 3 * at_start) / 4
        return np.array([np.clip((at_end - at_start) / cycles, 0, rates), np.maximum(stock, 0)])
    lost = at_end - (between + (1 - between) * passed_on) * at_start
    lost = np.clip(lost / (1 + between * lost / cycle.mean), 0, cycle.mean)
    stock = position - ending.mean + at_end + (cycle.mean - lost) / 2 - lost / 3 + lost * idle / 3
    return np.array([lost / cycles, np.maximum(stock, 0)])


def _shortages(demand: Amount, low: np.ndarray, middle: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """E(demand − y)₊ at y = `high`, and its mean for y between `low` and `middle`."""
    chances, excess = demand.beyond(np.array([low, middle, high]))
    means, squares = chances * excess.mean, chances * (excess.variance + excess.mean**2)
    return means[2], np.where(
        middle - low > 1e-6 * np.abs(middle), (squares[0] - squares[1]) / (2 * (middle - low)), means[0]
    )
