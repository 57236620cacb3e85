"""The rules that are replayed. Each is made from what was known on one day."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lotwise.core.errors import InputError
from lotwise.core.progress import Progress
from lotwise.solvers.multi_item import solver
from lotwise.solvers.multi_item.catalogue import pack_above, pack_below
from lotwise.solvers.multi_item.inputs.building import Inputs
from lotwise.solvers.multi_item.ordering import OrderRule, order_rule
from lotwise.solvers.multi_item.replay.shelves import Policy
from lotwise.solvers.multi_item.shown import shown_plan

_HALVINGS = 7


class Planned(NamedTuple):
    """A solved plan: its quantities, the demand that they were for, and its cycles beside the shortest allowed."""

    quantities: np.ndarray
    demand: np.ndarray
    cycles: np.ndarray
    shortest_cycles: np.ndarray
    possible: bool


def planned(inputs: Inputs, progress: Progress) -> Planned:
    """Where the hard limits could not have been kept, the smallest orders come nearest."""
    shortest = inputs.supplier_cycles
    if not inputs.ordered.any():
        return Planned(inputs.demand, inputs.demand, shortest, shortest, True)
    try:
        chosen, run = shown_plan(inputs, solver.solve(inputs, progress))
    except (InputError, ArithmeticError):
        return Planned(np.zeros(len(inputs.names)), inputs.demand, shortest, shortest, False)
    return Planned(run.plan.quantities, inputs.demand, chosen.supplier_cycles, shortest, True)


def following(plan: Planned, inputs: Inputs) -> Policy:
    """The plan on a later day, for `inputs` at its cycles.

    A quantity follows the square root of demand, as the best one does, and keeps its price break. An item that is new
    since then gets its textbook quantity. All are then cut alike until they fit the hard limits.
    """
    catalogue, packs = inputs.catalogue, inputs.catalogue.packs
    grown = np.maximum(plan.quantities * np.sqrt(inputs.demand / plan.demand), inputs.breaks.relied_on(plan.quantities))
    wanted = np.where(plan.demand > 0, grown, catalogue.textbook)
    least = pack_above(np.maximum(inputs.smallest, 1e-6), packs)
    most = np.maximum(pack_below(inputs.largest, packs), least)

    def cut_to(share: float) -> np.ndarray:
        nearest = pack_below(share * wanted + packs / 2, packs)
        return np.where(inputs.ordered, np.clip(nearest, least, most), 0.0)

    def fits(share: float) -> bool:
        return not np.any(inputs.resources.hard & (catalogue.loads(cut_to(share)) > catalogue.limits))

    share = 1.0
    if not fits(share):
        share = 0.0
        for step in 0.5 ** np.arange(1, _HALVINGS + 1):
            share += step * fits(share + step)
    return Policy(inputs, order_rule(inputs, cut_to(share)))


def simple_rule(inputs: Inputs, cover: float) -> Policy:
    """Fill up to `cover` beyond the wait for the next delivery, when half of that is left. Shelf life caps it."""
    covered = inputs.demand * np.clip(inputs.shelf_lives - inputs.cycles, 0, cover)
    waiting = inputs.demand * (np.nan_to_num(inputs.lead_times) + inputs.cycles)
    points, levels = waiting + covered / 2, waiting + covered
    return Policy(inputs, _between(order_rule(inputs, np.zeros(len(points))), points, levels, inputs.ordered))


def own_rule(simple: Policy) -> Policy:
    """The planner's minimum and maximum. The simple rule stands in for one that is not given."""
    stock, rule = simple.inputs.stock, simple.rule
    points = np.where(np.isnan(stock.minimum), np.fmin(rule.points, stock.maximum), stock.minimum)
    levels = np.where(np.isnan(stock.maximum), points + rule.levels - rule.points, stock.maximum)
    ordered = (rule.ordered | ~np.isnan(stock.minimum)) & (levels > 0)
    return Policy(simple.inputs, _between(rule, points, levels, ordered))


def _between(rule: OrderRule, points: np.ndarray, levels: np.ndarray, ordered: np.ndarray) -> OrderRule:
    """At least one pack is ordered from an empty shelf, however large the pack."""
    return replace(rule, ordered=ordered, points=points, levels=np.maximum(levels, rule.packs / 2 * ordered))
