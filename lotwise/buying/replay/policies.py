"""The rules that are replayed. Each is made from what was known on one day."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lotwise.buying.placing import Buying
from lotwise.buying.policy import StockPolicy
from lotwise.buying.rule import OrderRule, order_rule
from lotwise.core.rounding import pack_above, pack_below

_HALVINGS = 7


class HardLimits(NamedTuple):
    """`usage` has a row for each limit."""

    usage: np.ndarray
    limits: np.ndarray


class Planned(NamedTuple):
    """A solved plan: its quantities, the demand that they were for, and its cycles beside the shortest allowed."""

    quantities: np.ndarray
    demand: np.ndarray
    cycles: np.ndarray
    shortest_cycles: np.ndarray
    possible: bool
    hard: HardLimits
    factor: float = 1.0


def following(plan: Planned, policy: StockPolicy) -> Buying:
    """The plan on a later day, for `policy` at its cycles.

    A quantity follows the square root of demand, as the best one does, and keeps its price break. An item that is new
    since then gets its textbook quantity. All are then cut alike until they fit the hard limits.
    """
    packs, (usage, limits) = policy.items.packs, plan.hard
    grown = np.maximum(
        plan.quantities * np.sqrt(policy.demand / plan.demand), policy.items.breaks.relied_on(plan.quantities)
    )
    wanted = np.where(plan.demand > 0, grown, np.sqrt(policy.setup / policy.carrying))
    least = pack_above(np.maximum(policy.limits.smallest, 1e-6), packs)
    most = np.maximum(pack_below(policy.limits.largest, packs), least)

    def cut_to(share: float) -> np.ndarray:
        nearest = pack_below(share * wanted + packs / 2, packs)
        return np.where(policy.ordered, np.clip(nearest, least, most), 0.0)

    def fits(share: float) -> bool:
        return not np.any(usage @ (policy.safety_stocks + cut_to(share)) > limits)

    share = 1.0
    if not fits(share):
        share = 0.0
        for step in 0.5 ** np.arange(1, _HALVINGS + 1):
            share += step * fits(share + step)
    return Buying(policy, order_rule(policy, cut_to(share)))


def simple_rule(policy: StockPolicy, cover: float) -> Buying:
    """Fill up to `cover` beyond the wait for the next delivery, when half of that is left. Shelf life caps it."""
    covered = policy.demand * np.clip(policy.items.shelf_lives - policy.cycles, 0, cover)
    waiting = policy.demand * (np.nan_to_num(policy.items.lead_times) + policy.cycles)
    points, levels = waiting + covered / 2, waiting + covered
    return Buying(policy, _between(order_rule(policy, np.zeros(len(points))), points, levels, policy.ordered))


def own_rule(simple: Buying) -> Buying:
    """The planner's minimum and maximum. The simple rule stands in for one that is not given."""
    stock, rule = simple.policy.items.stock, simple.rule
    points = np.where(np.isnan(stock.minimum), np.fmin(rule.points, stock.maximum), stock.minimum)
    levels = np.where(np.isnan(stock.maximum), points + rule.levels - rule.points, stock.maximum)
    ordered = (rule.ordered | ~np.isnan(stock.minimum)) & (levels > 0)
    return Buying(simple.policy, _between(rule, points, levels, ordered))


def _between(rule: OrderRule, points: np.ndarray, levels: np.ndarray, ordered: np.ndarray) -> OrderRule:
    """At least one pack is ordered from an empty shelf, however large the pack."""
    return replace(
        rule, ordered=ordered, points=points, levels=np.maximum(levels, rule.packs / 2 * ordered), by_chance=False
    )
