"""Keep today's orders within what can be spent. Money goes first where it prevents the most expected loss.

Each line is a ladder of quantities, and each step has a gain for its money. This is the greedy rule for a knapsack
with concave gains. A supplier's best steps up to its minimum value are one step, taken whole or not at all.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from lotwise.buying.money.chances import Amount
from lotwise.buying.policy import StockPolicy
from lotwise.buying.rule import OrderRule
from lotwise.core.rounding import NEGLIGIBLE, pack_above, pack_below, tidy

_DEVIATIONS = np.array([-np.inf, -2, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3, np.inf])[:, None]
_LATER_USE = 1e-6
"""Units that prevent no loss yet still go by their margin, after all others."""


class _Step(NamedTuple):
    gain: float
    cost: float
    item: int
    start: float
    end: float


def expected_losses(policy: StockPolicy, positions: np.ndarray, quantities: np.ndarray, at: np.ndarray) -> np.ndarray:
    """What running short is expected to cost the items `at` before their next order can arrive."""
    chance, short = _demand(policy, at).beyond(positions[at] + quantities)
    return chance * short.mean * unit_losses(policy)[at]


def unit_losses(policy: StockPolicy) -> np.ndarray:
    """The cost of a lost sale, or for want of it the price."""
    prices = np.nan_to_num(policy.items.unit_prices)
    return np.where(np.isnan(policy.aim.losses), prices, policy.aim.losses) if policy.aim else prices


def within_limit(
    policy: StockPolicy, rule: OrderRule, positions: np.ndarray, wanted: np.ndarray, fixed: np.ndarray, limit: float
) -> np.ndarray:
    """The quantities `wanted`, cut to fit. Those that are `fixed` stay, and are paid for first."""
    items, terms = policy.items, policy.items.terms
    values = np.nan_to_num(wanted * items.breaks.average(wanted))
    at = np.flatnonzero((values > 0) & ~fixed)
    if values.sum() <= limit or not at.size:
        return wanted
    kept = np.where((values > 0) & ~fixed, 0.0, wanted)
    left = (limit - values[fixed].sum()) * (1 + NEGLIGIBLE)
    lacking = np.append(np.minimum(terms.min_values, terms.totals(values)) - terms.totals(values * fixed), 0.0)
    of_supplier = defaultdict(list)
    for step in sorted(_steps(policy, rule, positions, wanted, at), key=lambda step: -step.gain / step.cost):
        of_supplier[terms.of_item[step.item]].append(step)
    bundles = []
    for supplier, steps in of_supplier.items():
        first = int(np.searchsorted(np.cumsum([step.cost for step in steps]), lacking[supplier] * (1 - NEGLIGIBLE))) + 1
        bundles += [(supplier, True, steps[:first]), *((supplier, False, [step]) for step in steps[first:])]
    bundles.sort(
        key=lambda each: (
            -sum(step.gain for step in each[2]) / sum(step.cost for step in each[2]) * (1 + NEGLIGIBLE * each[1])
        )
    )
    for supplier, opens, steps in bundles:
        if (lacking[supplier] > 0 and not opens) or kept[steps[0].item] != steps[0].start:
            continue
        *whole, last = steps
        before = sum(step.cost for step in whole)
        end, cost = (last.end, last.cost) if before + last.cost <= left else _part(policy, rule, last, left - before)
        if cost > 0 and before + cost >= lacking[supplier] * (1 - NEGLIGIBLE):
            for step in (*whole, last._replace(end=end)):
                kept[step.item] = step.end
            left, lacking[supplier] = left - before - cost, 0.0
    return tidy(kept)


def _part(policy: StockPolicy, rule: OrderRule, step: _Step, money: float) -> tuple[float, float]:
    """As far up a step as the money goes, and what that costs."""
    if money < policy.items.breaks.lowest[step.item] * rule.packs[step.item]:
        return step.start, 0.0
    at = np.array([step.item])
    tried = np.array([[step.start], [step.start], [step.start]])
    paid = float((tried[0] * policy.items.breaks.average(tried[0], at))[0])
    prices = np.array([[policy.items.unit_prices[step.item]], [step.cost / (step.end - step.start)], [np.inf]])
    tried = np.minimum(pack_below(tried + money / prices, rule.packs[at]), step.end)
    costs = tried * policy.items.breaks.average(tried, at) - paid
    best = int(np.where((costs <= money) & (tried >= policy.items.min_quantities[at]), tried, -1).argmax())
    fits = costs[best, 0] <= money and tried[best, 0] >= policy.items.min_quantities[step.item]
    return (float(tried[best, 0]), float(costs[best, 0])) if fits else (step.start, 0.0)


def _steps(
    policy: StockPolicy, rule: OrderRule, positions: np.ndarray, wanted: np.ndarray, at: np.ndarray
) -> list[_Step]:
    """Each line's steps, merged until every one gains less for its money than the one before."""
    demand = _demand(policy, at)
    rungs = demand.mean - positions[at] + _DEVIATIONS * np.maximum(np.sqrt(demand.variance), 1e-12)
    rungs = np.minimum(pack_above(np.clip(rungs, policy.items.min_quantities[at], 1e18), rule.packs[at]), wanted[at])
    rungs = np.vstack([np.zeros(len(at)), rungs])
    gains = _LATER_USE * rungs * unit_losses(policy)[at] - expected_losses(policy, positions, rungs, at)
    values = rungs * policy.items.breaks.average(rungs, at)
    found = []
    for item, *columns in zip(
        at.tolist(), rungs.T.tolist(), np.diff(gains.T).tolist(), np.diff(values.T).tolist(), strict=True
    ):
        steps: list[_Step] = []
        for start, end, gain, cost in zip(columns[0], columns[0][1:], *columns[1:], strict=False):
            if end > start:
                step = _Step(gain, cost, item, start, end)
                while steps and (
                    step.cost <= 0 or step.gain * steps[-1].cost > steps[-1].gain * step.cost * (1 - 1e-6)
                ):
                    last = steps.pop()
                    step = _Step(last.gain + step.gain, last.cost + step.cost, item, last.start, end)
                steps.append(step)
        found += steps
    return found


def _demand(policy: StockPolicy, at: np.ndarray) -> Amount:
    """Until the delivery from the next chance to order. Where that is at any time, money is short for a week."""
    cycles = np.where(policy.cycles > 0, policy.cycles, 1 / policy.items.calendar.count("week"))
    spans = (policy.outlook.leads + cycles)[at]
    return Amount.gamma(policy.outlook.mean(spans, 0.0, at), policy.outlook.variance(spans, 0.0, at))
