"""The best plan for each of many aims and numbers of transfers, all at once.

The distance has a closed form, which leaves two decisions. The outer search sets the time between transfers. For each
of its trials an inner search sets the delay of the order, past the first moment at which it may be placed.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lotwise.core.progress import Progress
from lotwise.solvers.two_warehouse import cycle, line_search
from lotwise.solvers.two_warehouse.bounds import Cycles, balanced_gap, cycle_time, early_wait, worst_and_best
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.line_search import CARRIED, POINT, VALUE

_AT_ONCE = 112
_EARLY_GRID = np.array([0.0, 0.5])[:, None]
_NUDGES = np.array([0.0, -1.0, 1.0])[:, None]


@dataclass(frozen=True)
class Aims:
    """One search each: the transfers, and the weights on the worst and on the centre loss.

    With no `ideal` losses it minimises the weighted sum; with them, the weighted distance from them.
    Aims with the same number in `contests` compete, and only the winner is found to full precision.
    """

    transfers: np.ndarray
    weights: np.ndarray
    contests: np.ndarray
    ideal: tuple[float, float] | None = None


class Found(NamedTuple):
    """For each aim: the best plan and what it scores."""

    interval: np.ndarray
    gap: np.ndarray
    score: np.ndarray


def distance_and_slopes(first: Any, second: Any, power: float) -> tuple[Any, Any, Any]:
    """(first^P + second^P)^(1/P) and its slope in each, without overflow for any P."""
    larger = np.maximum(np.maximum(first, second), 1e-300)
    first, second = np.maximum(first, 1e-300) / larger, np.maximum(second, 1e-300) / larger
    first_pull, second_pull = first ** (power - 1), second ** (power - 1)
    total = first_pull * first + second_pull * second
    size = total ** (1 / power)
    return larger * size, first_pull * (size / total), second_pull * (size / total)


def best_plans(inputs: Inputs, aims: Aims, progress: Progress) -> Found:
    parts = []
    for start in range(0, len(aims.transfers), _AT_ONCE):
        some = slice(start, start + _AT_ONCE)
        share = Aims(aims.transfers[some], aims.weights[:, some], aims.contests[some], aims.ideal)
        parts.append(_Search(inputs, share, progress, start / len(aims.transfers)).run())
    return Found(*np.concatenate(parts, axis=1))


@dataclass(frozen=True)
class _Search:
    inputs: Inputs
    aims: Aims
    progress: Progress
    share_done: float

    def run(self) -> np.ndarray:
        grid = _interval_grid(self.inputs, self.aims.transfers)
        least, _across = line_search.minimise(self._try_intervals, grid, self.aims.contests)
        return least[[POINT, CARRIED, VALUE]]

    def _try_intervals(self, intervals: np.ndarray, aims: np.ndarray) -> list[np.ndarray]:
        """The score with the best delay, its slope as the interval grows, and that delay's gap."""
        inputs = self.inputs
        aims = np.tile(aims, len(intervals))
        transfers, weights = self.aims.transfers[aims], self.aims.weights[:, aims]
        stock_cost, cost_slope, early_cost, early_slope, stockout = _stock_cost(inputs, transfers, intervals.ravel())
        pace = np.maximum(transfers, 1)
        # An order placed at once still leaves a gap, if the stock ends before it can arrive.
        least_gap = np.maximum(inputs.early - stockout, inputs.least_gap)
        gap_shrink = pace * (least_gap > inputs.least_gap) * (not inputs.always_in_time)
        trials = np.array(
            [stock_cost, stockout, early_cost, least_gap, cost_slope, early_slope, pace, gap_shrink, *weights]
        )
        if inputs.always_in_time:
            self.progress(self.share_done)
            score, _by_delay, by_interval = self._score(np.zeros_like(least_gap), *trials)
            return [values.reshape(intervals.shape) for values in (score, by_interval, least_gap)]

        def try_delays(delays: np.ndarray, which: np.ndarray) -> np.ndarray:
            self.progress(self.share_done)
            scores = self._score(delays.ravel(), *np.tile(trials[:, which], len(delays)))
            return np.reshape(scores, (3, *delays.shape))

        grid = _delay_grid(inputs, _cycles(inputs, stock_cost, stockout, least_gap, early_cost))
        least, across = line_search.minimise(try_delays, grid)
        found = (least[VALUE], line_search.carried_at_dip(least, across), least_gap + least[POINT])
        return [values.reshape(intervals.shape) for values in found]

    def _score(self, delay: np.ndarray, *trial: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The score, and its slopes in the delay and in the interval."""
        stock_cost, stockout, early_cost, least_gap, cost_slope, early_slope, pace, gap_shrink = trial[:-2]
        on_worst, on_centre = trial[-2:]
        cycles = _cycles(self.inputs, stock_cost, stockout, least_gap + delay, early_cost)
        worst, best = worst_and_best(self.inputs, cycles, on_centre > 0)
        centre = (worst.loss + best.loss) / 2
        if self.aims.ideal is None:
            score = on_worst * worst.loss + on_centre * centre
        else:
            ideal_worst, ideal_centre = self.aims.ideal
            misses = on_worst * (worst.loss - ideal_worst), on_centre * (centre - ideal_centre)
            distance, worst_pull, centre_pull = distance_and_slopes(*misses, self.inputs.criterion_power)
            # Counted from the ideal loss, so that precision is judged against the size of the losses.
            score, on_worst, on_centre = ideal_worst + distance, on_worst * worst_pull, on_centre * centre_pull
        on_best = on_centre / 2
        on_worst = on_worst + on_best
        by_delay = on_worst * worst.slope + on_best * best.slope
        by_interval = -gap_shrink * by_delay
        for weight, bound in ((on_worst, worst), (on_best, best)):
            growth = cost_slope - pace * bound.loss
            if self.inputs.early_delivery:
                growth += early_slope * early_wait(self.inputs, cycles, bound.lead)
            by_interval += weight * growth / cycle_time(self.inputs, cycles, bound.lead)
        return score, by_delay, by_interval


def _cycles(inputs: Inputs, cost: np.ndarray, stockout: np.ndarray, gap: np.ndarray, early_cost: np.ndarray) -> Cycles:
    return Cycles(cost, stockout, gap, early_cost if inputs.early_delivery else None)


def _stock_cost(inputs: Inputs, transfers: np.ndarray, intervals: np.ndarray) -> tuple[np.ndarray, ...]:
    """The costs of the stock and of an early order, each with its slope in the interval; and the stock's end."""
    step = 1e-5 * intervals
    stock = cycle.stocking(inputs, transfers, intervals + step * _NUDGES)
    cost = cycle.least_stock_cost(inputs, stock)
    early = np.zeros_like(cost)
    if inputs.early_delivery:
        early = cycle.early_cost(inputs, stock, cycle.best_distance(inputs.site, stock))
    slopes = [(each[2] - each[1]) / (2 * step) for each in (cost, early)]
    return cost[0], slopes[0], early[0], slopes[1], stock.stockout_time[0]


def _spread(scale: np.ndarray, reach: np.ndarray | float, fewest: int, step: float) -> np.ndarray:
    """Points from 0 to `reach`, evenly spaced below `scale` and geometric above it."""
    span = np.log1p(reach / scale)
    if not np.isfinite(span).all():
        raise FloatingPointError
    points = scale * np.expm1(span * np.linspace(0, 1, max(fewest, math.ceil(span.max() / step) + 1))[:, None])
    points[-1] = reach
    return points


def _with_kink(grid: np.ndarray, kink: np.ndarray, size: np.ndarray) -> np.ndarray:
    """An optimum is often at a kink. A point on each side of it settles that at once, and leaves smooth cells."""
    if not ((kink > grid[0]) & (kink < grid[-1])).any():
        return grid
    sides = np.fmin(np.fmax(kink + _NUDGES[1:] * (2e-13 * size), grid[0]), grid[-1])
    return np.sort(np.concatenate([grid, sides]), axis=0)


def _interval_grid(inputs: Inputs, transfers: np.ndarray) -> np.ndarray:
    full = cycle.lasts(inputs, inputs.own_capacity)
    holding = inputs.own_holding_cost + inputs.own_decay * (inputs.unit_cost + inputs.decay_cost)
    textbook = math.sqrt(2 * inputs.order_cost / (holding * inputs.demand))
    scale = np.where(transfers > 0, full / transfers, min(textbook, inputs.early or textbook, full))
    reach = np.full(len(transfers), full)
    if inputs.rented_decay:
        # Past this, all but e^−40 of the last load spoils; soon after, the numbers overflow.
        longest = (40 + math.log(inputs.selling_price / inputs.unit_cost)) / inputs.rented_decay
        reach = np.minimum(reach, longest / transfers)
    reach = cycle.longest_intervals(inputs, transfers, reach)
    grid = _spread(np.minimum(scale, reach), reach, 9, 0.6)
    grid[0] = grid[1] * 1e-7
    if inputs.always_in_time:
        # The stock must last as long as the latest delivery takes.
        shortest = np.where(transfers > 0, (inputs.lead_time[-1] - full) / transfers, inputs.lead_time[-1])
        shortest = np.clip(shortest, 0, full)
        return shortest + np.maximum(reach - shortest, 0) * (grid / reach)
    # There is a kink where the stock lasts just as long as a quick order takes.
    kink = np.where(transfers > 0, (inputs.early - full) / transfers, inputs.early)
    return _with_kink(grid, kink, inputs.early / np.maximum(transfers, 1))


def _delay_grid(inputs: Inputs, earliest: Cycles) -> np.ndarray:
    """From the `earliest` order allowed to where waiting costs more than the customers still arriving could pay."""
    stock_cost, stockout, least_gap, early_cost = earliest
    leaving = inputs.backlog_loss
    patience = inputs.selling_price / inputs.waiting_cost if inputs.waiting_cost else math.inf
    reach = min(math.log1p(leaving * patience), 40) / leaving if leaving else patience
    textbook = np.sqrt(2 * (stock_cost + inputs.order_cost) / (inputs.waiting_loss * inputs.demand))
    scale = np.minimum(textbook, reach)
    if not inputs.exact:
        # The best case is spread over the shortest cycle, which makes a second dip among short delays.
        return _spread(np.minimum(scale, stockout + least_gap) / 2, reach, 6, 0.45)
    grid = _spread(scale / 4, reach, 5, 0.9)
    if inputs.late <= inputs.early:
        return grid
    if early_cost is not None:
        # The loss of a quick order has a kink where it is just in time, which can part two dips.
        in_time = np.maximum(-least_gap, 0)
        grid = np.concatenate([in_time * _EARLY_GRID, in_time + grid[1:]])
        grid = _with_kink(grid, in_time, stockout + in_time)
    gap = balanced_gap(inputs, stock_cost, stockout, early_cost)
    return _with_kink(grid, gap - least_gap, stockout + np.abs(gap))
