"""Raise each short order to its supplier's minimum value, at the least extra holding cost.

n more units of an item that stands x above its reorder point cost holding·n·(x + n/2)/D.
"""

import numpy as np

from lotwise.buying.covering import Ranges, cheapest_cover
from lotwise.buying.policy import StockPolicy
from lotwise.buying.rule import OrderRule
from lotwise.core.rounding import NEGLIGIBLE, tidy


def top_ups(policy: StockPolicy, rule: OrderRule, positions: np.ndarray, quantities: np.ndarray) -> np.ndarray:
    """The units to add to `quantities`. An order that cannot reach its minimum gets none."""
    added, terms = np.zeros(len(quantities)), policy.items.terms
    if not terms.min_values.any():
        return added
    values = order_values(policy, quantities)
    gaps = shortfalls(policy, values)
    at = np.flatnonzero((terms.by_item(gaps, 0) > 0) & rule.ordered & ~np.isnan(positions))
    if at.size:
        at = at[np.argsort(terms.of_item[at], kind="stable")]
        ranges = _ranges(policy, rule, at, positions[at], quantities[at], values[at])
        added[at] = tidy(cheapest_cover(ranges, terms.of_item[at], gaps) * rule.packs[at])
    return added


def order_values(policy: StockPolicy, quantities: np.ndarray) -> np.ndarray:
    """At the prices that apply; 0 for an item with no price."""
    return np.nan_to_num(quantities * policy.items.breaks.average(quantities))


def shortfalls(policy: StockPolicy, values: np.ndarray) -> np.ndarray:
    """What each supplier's order lacks. No order at all lacks nothing."""
    totals = policy.items.terms.totals(values)
    return np.where(totals > 0, np.maximum(policy.items.terms.min_values * (1 - NEGLIGIBLE) - totals, 0.0), 0.0)


def _ranges(
    policy: StockPolicy, rule: OrderRule, at: np.ndarray, positions: np.ndarray, ordered: np.ndarray, values: np.ndarray
) -> Ranges:
    """The numbers of extra packs that each item `at` allows, in one range for each of its prices."""
    packs, rates, breaks = rule.packs[at], policy.demand[at], policy.items.breaks
    # What is still in stock when the order arrives is sold first.
    ahead = np.maximum(positions - rates * np.nan_to_num(policy.items.lead_times[at]), 0.0)
    largest = np.minimum(policy.items.max_quantities[at], rates * policy.items.shelf_lives[at] - ahead)
    item, tier = np.nonzero(np.isfinite(breaks.tier_starts[at]))
    cells = at[item], tier
    ends = np.column_stack([breaks.quantities[at], np.full(len(at), np.inf)])[item, tier]

    def packs_to(quantities: np.ndarray) -> np.ndarray:
        return tidy((quantities - ordered[item]) / packs[item])

    holding = 2 * policy.carrying[at] * packs / rates
    return Ranges(
        item,
        np.maximum(np.ceil(packs_to(np.maximum(breaks.tier_starts[cells], policy.items.min_quantities[at][item]))), 1),
        np.minimum(np.ceil(packs_to(ends)) - 1, np.floor(packs_to(largest[item]))),
        (holding * np.maximum(positions + ordered - rule.points[at], 0.0))[item],
        (holding * packs / 2)[item],
        breaks.surcharges[cells] + breaks.tier_prices[cells] * ordered[item] - values[item],
        breaks.tier_prices[cells] * packs[item],
    )
