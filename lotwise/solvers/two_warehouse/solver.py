"""The plan that comes closest to both the greatest worst profit and the greatest centre profit.

A first search finds those two ideals over every number of transfers. A second minimises the global criterion
(Σ |(profit − ideal)/ideal|^P)^(1/P) for each number, and traces the trade-off by tilting its weights.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from lotwise.core.errors import InputError
from lotwise.core.formatting import Words
from lotwise.core.progress import Progress, portion
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _
from lotwise.solvers.two_warehouse import cycle
from lotwise.solvers.two_warehouse.acting import Step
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
    `in_time` is the best plan that not even the latest delivery lets run out, where `best` is not such a plan.
    """

    best: Plan
    baseline: Plan
    ideal: Ideal
    criterion: float
    by_transfers: np.ndarray
    trade_off: np.ndarray
    in_time: Plan | None = None
    rota: tuple[Step, ...] = ()

    @property
    def saving(self) -> float:
        return self.best.profit.centre - self.baseline.profit.centre


def criterion(inputs: Inputs, ideal: Ideal, profit: Profit) -> float:
    misses = 1 - profit.worst / ideal.worst, 1 - profit.centre / ideal.centre
    return float(distance_and_slopes(*misses, inputs.criterion_power)[0]) if max(misses) > 0 else 0.0


def solve(inputs: Inputs, progress: Progress) -> Result:
    result = _rented_or_not(inputs, portion(progress, 0, 0.9))
    if inputs.could_arrive_early and result.best.overdue(inputs.lead_time[-1]) > 0:
        with suppress(InputError, ArithmeticError):
            careful = replace(inputs, early_delivery=True, always_in_time=True)
            return replace(result, in_time=_best(careful, portion(progress, 0.9, 1)).best)
    return result


def _rented_or_not(inputs: Inputs, progress: Progress) -> Result:
    """A fixed rent is saved by a plan with no transfers and no early delivery, which is a search of its own."""
    if not inputs.fixed_rent or inputs.always_in_time:
        return _best(inputs, progress)
    found, alone = {}, replace(inputs, fixed_rent=0.0, max_transfers=0, early_delivery=False)
    for rents in (False, True):
        with suppress(InputError):
            found[rents] = _best(inputs if rents else alone, portion(progress, 0.2 * rents, 0.2 + 0.8 * rents))
    if len(found) < 2:
        return next(iter(found.values()), None) or _best(inputs, progress)
    own, rented = found[False], found[True]
    ideal = Ideal(max(own.ideal.worst, rented.ideal.worst), max(own.ideal.centre, rented.ideal.centre))
    best = min(own.best, rented.best, key=lambda plan: criterion(inputs, ideal, plan.profit))
    by_transfers = np.column_stack([own.by_transfers[:, 0], rented.by_transfers[:, 1:]])
    trade_off = _unbeaten(np.concatenate([own.trade_off, rented.trade_off], axis=1))
    return Result(best, own.best, ideal, criterion(inputs, ideal, best.profit), by_transfers, trade_off)


def _best(inputs: Inputs, progress: Progress) -> Result:
    _refuse_endless(inputs)
    counts = _possible_transfers(inputs)
    ideal_counts, ideal_losses, extremes = _ideals(inputs, counts, portion(progress, 0, 0.6))
    ideal = Ideal(*(inputs.gross_margin - loss for loss in ideal_losses))
    _refuse_loss(inputs, ideal)
    aims = _compromises(counts, ideal_counts, ideal_losses, ideal)
    found = best_plans(inputs, aims, portion(progress, 0.6, 1))
    outcomes = profits(inputs, aims.transfers, found.interval, found.gap)
    best, baseline = (
        make_plan(inputs, int(counts[at]), float(found.interval[at]), float(found.gap[at]))
        for at in (_first_least(found.score[: len(counts)]), 0)
    )
    if counts[0]:
        # The own store alone cannot be in time. It comes nearest when full, and ordered for at once.
        full = cycle.lasts(inputs, inputs.own_capacity)
        baseline = make_plan(inputs, 0, full, inputs.early - full)
    ideal = Ideal(max(ideal.worst, best.profit.worst), max(ideal.centre, best.profit.centre))
    trade_off = _unbeaten(np.concatenate([outcomes, extremes], axis=1)[:2])
    by_transfers = np.full((3, int(counts[-1]) + 1), np.nan)
    by_transfers[:, counts.astype(int)] = outcomes[:, : len(counts)]
    return Result(best, baseline, ideal, criterion(inputs, ideal, best.profit), by_transfers, trade_off)


def _possible_transfers(inputs: Inputs) -> np.ndarray:
    counts = np.arange(_fewest_transfers(inputs), inputs.max_transfers + 1.0)
    if inputs.rented_capacity is None:
        return counts
    longest = cycle.longest_intervals(inputs, counts, np.full(len(counts), cycle.lasts(inputs, inputs.own_capacity)))
    needed = inputs.always_in_time * inputs.lead_time[-1] * (1 - NEGLIGIBLE)
    lasting = cycle.stockout_time(inputs, counts, longest) >= needed
    if not (counts := counts[lasting & ((counts == 0) | (inputs.rented_capacity > 0))]).size:
        message = _("Both stores together do not outlast the latest delivery. Rent more room, or turn this off.")
        raise InputError.at("always_in_time", message)
    return counts


def _fewest_transfers(inputs: Inputs) -> int:
    """To be always in time, the stock must last as long as the latest delivery takes."""
    if not inputs.always_in_time:
        return 0
    full = cycle.lasts(inputs, inputs.own_capacity)
    fewest = max(math.ceil(inputs.lead_time[-1] / full * (1 - NEGLIGIBLE)) - 1, 0)
    if fewest > inputs.max_transfers:
        words = Words(calendar=inputs.calendar)
        message = _(
            "With the most transfers allowed, stock lasts {time}, and the latest delivery takes {latest}. "
            "Raise “Most transfers”, or turn this off."
        )
        times = {"time": full * (inputs.max_transfers + 1), "latest": inputs.lead_time[-1]}
        raise InputError.at("always_in_time", message.format(**{k: words.span(t, "day") for k, t in times.items()}))
    return fewest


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
    between = np.intersect1d(np.linspace(ideal_counts[0], ideal_counts[1], _TRADE_OFF_COUNTS).round(), counts)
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
    if not inputs.waiting_loss and not inputs.always_in_time:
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
