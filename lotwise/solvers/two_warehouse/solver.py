"""The plan that comes closest to both the greatest worst profit and the greatest centre profit.

A first search finds those two ideals over every number of transfers. A second minimises the global criterion
(Σ |(profit − ideal)/ideal|^P)^(1/P) for each number, and traces the trade-off by tilting its weights.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.core.errors import InputError
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _
from lotwise.solvers.two_warehouse import cycle
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.line_search import PRECISION
from lotwise.solvers.two_warehouse.plan import Plan, Profit, make_plan, profits
from lotwise.solvers.two_warehouse.search import Aims, best_plans, distance_and_slopes

_TILTS = np.array([0.02, 0.1, 0.35, 3, 10, 50])
_TRADE_OFF_COUNTS = 8


@dataclass(frozen=True)
class Ideal:
    worst: float
    centre: float


@dataclass(frozen=True)
class Result:
    """`by_transfers` has rows of worst, centre and best profit, and a column for each number of transfers from 0.

    `trade_off` has rows of worst and centre profit, for plans that none found beats on both.
    """

    best: Plan
    baseline: Plan
    ideal: Ideal
    criterion: float
    by_transfers: np.ndarray
    trade_off: np.ndarray

    @property
    def saving(self) -> float:
        return self.best.profit.centre - self.baseline.profit.centre


def criterion(inputs: Inputs, ideal: Ideal, profit: Profit) -> float:
    misses = 1 - profit.worst / ideal.worst, 1 - profit.centre / ideal.centre
    return float(distance_and_slopes(*misses, inputs.criterion_power)[0]) if max(misses) > 0 else 0.0


def solve(inputs: Inputs, progress: Progress) -> Result:
    _refuse_endless(inputs)
    counts = np.arange(inputs.max_transfers + 1.0)
    ideal_counts, ideal_losses, extremes = _ideals(inputs, counts, portion(progress, 0, 0.6))
    ideal = Ideal(*(inputs.gross_margin - loss for loss in ideal_losses))
    _refuse_loss(inputs, ideal)
    aims = _compromises(counts, ideal_counts, ideal_losses, ideal)
    found = best_plans(inputs, aims, portion(progress, 0.6, 1))
    outcomes = profits(inputs, aims.transfers, found.interval, found.gap)
    best, baseline = (
        make_plan(inputs, count, float(found.interval[count]), float(found.gap[count]))
        for count in (_first_least(found.score[: len(counts)]), 0)
    )
    ideal = Ideal(max(ideal.worst, best.profit.worst), max(ideal.centre, best.profit.centre))
    trade_off = _unbeaten(np.concatenate([outcomes, extremes], axis=1)[:2])
    return Result(best, baseline, ideal, criterion(inputs, ideal, best.profit), outcomes[:, : len(counts)], trade_off)


def _ideals(
    inputs: Inputs, counts: np.ndarray, progress: Progress
) -> tuple[np.ndarray, tuple[float, float], np.ndarray]:
    """For the least worst loss and the least centre loss: their numbers of transfers, themselves, and their profits."""
    contests = np.repeat([0, 1], len(counts))
    aims = Aims(np.tile(counts, 2), np.array([1.0 - contests, contests]), contests)
    found = best_plans(inputs, aims, progress)
    at = found.score.reshape(2, -1).argmin(axis=1) + np.array([0, len(counts)])
    if not np.isfinite(found.score[at]).all():
        raise FloatingPointError
    worst, centre = found.score[at].tolist()
    return aims.transfers[at], (worst, centre), profits(inputs, aims.transfers[at], found.interval[at], found.gap[at])


def _compromises(counts: np.ndarray, ideal_counts: np.ndarray, ideal_losses: tuple[float, float], ideal: Ideal) -> Aims:
    """The criterion for every number of transfers; then tilted, for some numbers between those of the two ideals."""
    between = np.unique(np.linspace(ideal_counts[0], ideal_counts[1], _TRADE_OFF_COUNTS).round())
    tilts = np.concatenate([np.ones_like(counts), np.repeat(_TILTS, len(between))])
    contests = np.concatenate([np.zeros(len(counts), int), np.repeat(np.arange(len(_TILTS)) + 1, len(between))])
    weights = np.array([np.minimum(1 / tilts, 1), np.minimum(tilts, 1) * ideal.worst / ideal.centre])
    return Aims(np.concatenate([counts, np.tile(between, len(_TILTS))]), weights, contests, ideal_losses)


def _first_least(scores: np.ndarray) -> int:
    """A tie goes to fewer transfers."""
    least = scores.min()
    return int(np.argmax(scores <= least + 2 * PRECISION * abs(least)))


def _unbeaten(points: np.ndarray) -> np.ndarray:
    points = points[:, np.lexsort(-points[::-1])]
    return points[:, points[1] > np.append(-np.inf, np.maximum.accumulate(points[1])[:-1])]


def _refuse_endless(inputs: Inputs) -> None:
    if not inputs.waiting_loss:
        message = _(
            "If all customers wait and waiting is free, it pays to put off the order for ever. "
            "Enter a waiting cost above 0."
        )
        raise InputError.at("shortage_cost", message)
    if not inputs.exact and not inputs.early:
        sales = inputs.selling_price * cycle.backlog(inputs, inputs.late)
        if sales > inputs.order_cost - inputs.discount(inputs.late):
            message = _(
                "With a lead time that can be zero, interval arithmetic puts no limit on the best profit. "
                "Choose the exact range, or enter a likely lead time above 0."
            )
            raise InputError.at("profit_bounds", message)


def _refuse_loss(inputs: Inputs, ideal: Ideal) -> None:
    if min(ideal.worst, ideal.centre) > 0:
        return
    if inputs.exact:
        message = _(
            "No plan is sure of a profit: ordering, storing and shortages cost more than the margin earns. "
            "A higher price, lower costs or a narrower range of lead times would help."
        )
    else:
        message = _(
            "No plan is sure of a profit by interval arithmetic, which overstates the risk. "
            "The exact profit range, a higher price, lower costs or a narrower range of lead times would help."
        )
    raise InputError.at((), message)
