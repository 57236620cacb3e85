"""The stock's value against the share of sales that it serves: the efficient frontier, and what a cut costs."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lotwise.buying.money.aim import LEAST_COST, STOCK_VALUE
from lotwise.buying.money.expected import Expected, expected
from lotwise.buying.money.factor import factor_for_aim
from lotwise.buying.policy import StockPolicy
from lotwise.core.progress import Progress, no_progress
from lotwise.core.rounding import pack_above

CUT = 0.15
_FACTORS = np.geomspace(1e-3, 1e2, 21)
_LEVELS = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999)


class Dial(NamedTuple):
    """The curves have a row of stock values and a row of fill rates. `cut` has less stock than the `plan`."""

    by_money: np.ndarray
    by_level: np.ndarray
    least_cost: Expected
    plan: Expected
    cut: Expected
    real_stock: float


@np.errstate(all="ignore")
def dial(policy: StockPolicy, quantities: np.ndarray, progress: Progress = no_progress) -> Dial | None:
    """With the plan's lots and cycles. None where no item has a price, a margin and a demand that varies."""
    if policy.aim is None:
        return None
    plan, paying = (
        expected(policy, quantities),
        replace(policy, aim=replace(policy.aim, kind=LEAST_COST, target=None), factor=1.0),
    )
    if not (paying.by_money.any() and plan.stock_value):
        return None

    def at(tried: StockPolicy) -> Expected:
        progress(0)
        return expected(tried, np.maximum(quantities, pack_above(tried.demand * tried.cycles, tried.items.packs)))

    def curve(policies: list[StockPolicy]) -> np.ndarray:
        return np.array([(found.stock_value, found.fill_rate) for found in map(at, policies)]).T

    by_money = curve([paying.at_factor(factor) for factor in _FACTORS.tolist()])
    if not np.ptp(by_money[0]):
        return None
    outlooks = (replace(policy.outlook, service_levels=np.full(len(quantities), level)) for level in _LEVELS)
    by_level = curve([replace(policy, outlook=outlook, aim=None) for outlook in outlooks])
    less = replace(paying, aim=replace(policy.aim, kind=STOCK_VALUE, target=(1 - CUT) * plan.stock_value))
    cut = at(less.at_factor(factor_for_aim(less, lambda: progress(0), quantities)))
    real_stock = float(np.nansum(np.maximum(policy.items.stock.on_hand, 0) * policy.items.unit_prices))
    return Dial(by_money, by_level, at(paying), plan, cut, real_stock)
