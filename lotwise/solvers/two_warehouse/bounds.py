"""A plan's worst and best outcome over the lead time's nearest interval.

Profit is the gross margin (mp − p)·D less a loss. With C the cost of keeping the stock and τ the time without any,

    loss(L) = [C + (cs + δ·cg + δ(mp − p))·Gb(τ) + a − bL^γ] / T

An order that comes e = −τ early waits instead. Then T is the time that the stock lasts, and the wait adds
S·(e^(θ1·e) − 1)/θ1 times the cost of holding and spoiling. So up to the lead time that is just in time, the loss falls.

The search works on this loss, so that a large margin cannot drown the differences between plans.
"""

from typing import NamedTuple

import numpy as np

from lotwise.solvers.two_warehouse import line_search
from lotwise.solvers.two_warehouse.cycle import backlog, grown, waited
from lotwise.solvers.two_warehouse.inputs import Inputs

_MOST_STEPS = 100
_BALANCING_STEPS = 7
# Closer together near the ends, where a dip between two points could be the extreme.
_LEAD_GRID = (1 - np.cos(np.linspace(0, np.pi, 13)))[:, None] / 2


class Cycles(NamedTuple):
    """Plans, as far as the lead time bears on them.

    `gap` is the time without stock if the order is quick. It can be below 0 only with an `early_cost`.
    """

    stock_cost: np.ndarray
    stockout_time: np.ndarray
    gap: np.ndarray
    early_cost: np.ndarray | None = None

    def pick(self, which: np.ndarray) -> "Cycles":
        early_cost = None if self.early_cost is None else self.early_cost[which]
        return Cycles(self.stock_cost[which], self.stockout_time[which], self.gap[which], early_cost)


class Bound(NamedTuple):
    """A loss per unit of time, the lead time whose cycle it is spread over, and its slope as the gap grows."""

    loss: np.ndarray
    lead: np.ndarray
    slope: np.ndarray


def cycle_time(inputs: Inputs, cycles: Cycles, lead: np.ndarray | float) -> np.ndarray:
    return cycles.stockout_time + np.maximum(cycles.gap + (lead - inputs.early), 0)


def early_wait(inputs: Inputs, cycles: Cycles, lead: np.ndarray | float) -> np.ndarray:
    """The unit-time that a delivery waits, for each unit that is left of it when the stock ends."""
    return grown(inputs.rented_decay, np.maximum(inputs.early - lead - cycles.gap, 0))


def at_lead(inputs: Inputs, cycles: Cycles, lead: np.ndarray) -> Bound:
    """The outcome if the order takes exactly this long."""
    overdue = cycles.gap + (lead - inputs.early)
    shortage = overdue if cycles.early_cost is None else np.maximum(overdue, 0)
    length = cycles.stockout_time + shortage
    cost = cycles.stock_cost + inputs.waiting_loss * waited(inputs, shortage)
    loss = (cost + (inputs.order_cost - inputs.discount(lead))) / length
    slope = (inputs.waiting_loss * backlog(inputs, shortage) - loss) / length
    if cycles.early_cost is None:
        return Bound(loss, lead, slope)
    wait, rate = grown(inputs.rented_decay, shortage - overdue), cycles.early_cost / length
    return Bound(loss + rate * wait, lead, np.where(overdue < 0, -rate * (1 + inputs.rented_decay * wait), slope))


def _first_late(inputs: Inputs, cycles: Cycles) -> np.ndarray:
    """The shortest lead time of the interval at which the order does not wait; its end, if it always does."""
    return np.clip(inputs.early - cycles.gap, inputs.early, inputs.late)


def worst_and_best(inputs: Inputs, cycles: Cycles, needs_best: np.ndarray | bool = True) -> tuple[Bound, Bound]:
    """The arrays of `cycles` are flat and of one length. The best is true only where `needs_best`."""
    leads = np.array([[inputs.early], [inputs.late]])
    if not inputs.exact:
        return _by_interval_arithmetic(inputs, cycles, leads)
    if inputs.order_discount and inputs.order_discount_exponent > 1 and inputs.late > inputs.early:
        return _searched(inputs, cycles, -1), _searched(inputs, cycles, 1)
    # The cost of a cycle is convex in L, so the loss has one dip at most, and is greatest at an end.
    ends = at_lead(inputs, cycles, leads)
    early_is_worse = ends.loss[0] > ends.loss[1]
    worst, best = _end(ends, early_is_worse), _end(ends, ~early_is_worse)
    slopes = _lead_slope(inputs, cycles, ends)
    dips = np.flatnonzero(((slopes[0] < 0) | (cycles.gap < 0)) & (slopes[1] > 0) & needs_best)
    if dips.size:
        best.loss[dips], best.lead[dips], best.slope[dips] = _dip(inputs, cycles.pick(dips), slopes[:, dips])
    return worst, best


def _end(ends: Bound, early: np.ndarray) -> Bound:
    return Bound(*(np.where(early, values[0], values[1]) for values in ends))


def _discount_slope(inputs: Inputs, lead: np.ndarray) -> np.ndarray:
    exponent = inputs.order_discount_exponent
    factor = inputs.order_discount * exponent
    return factor * lead ** (exponent - 1) if factor else np.zeros_like(lead)


def _lead_slope(inputs: Inputs, cycles: Cycles, outcome: Bound) -> np.ndarray:
    """A longer lead time acts as a longer gap, and earns more discount."""
    return outcome.slope - _discount_slope(inputs, outcome.lead) / cycle_time(inputs, cycles, outcome.lead)


def _dip(inputs: Inputs, cycles: Cycles, end_slopes: np.ndarray) -> Bound:
    """Newton's method on T², which is exact when all customers wait; it halves where a step would go astray."""
    low, high = _first_late(inputs, cycles), np.full_like(cycles.gap, inputs.late)
    lead = high - (high - low) * np.minimum(np.maximum(end_slopes[1] / (end_slopes[1] - end_slopes[0]), 1e-3), 0.999)
    for _step in range(_MOST_STEPS):
        outcome = at_lead(inputs, cycles, lead)
        shortage = cycles.gap + (lead - inputs.early)
        length = cycles.stockout_time + shortage
        slope, bend = outcome.slope, inputs.waiting_loss * inputs.demand * np.exp(-inputs.backlog_loss * shortage)
        if inputs.order_discount:
            discounting = _discount_slope(inputs, lead)
            slope = slope - discounting / length
            bend += (1 - inputs.order_discount_exponent) * discounting / lead
        pull = slope * length / bend
        aim = lead - 2 * pull / (1 + np.sqrt(1 - 2 * pull / length))
        low, high = np.where(slope < 0, lead, low), np.where(slope < 0, high, lead)
        sound = (aim >= low) & (aim <= high)
        lead = np.where(sound, aim, (low + high) / 2)
        gain = slope * (outcome.lead - lead) / 2
        if not (gain > np.where(sound, 1e-9, 1e-14) * outcome.loss).any():
            break
    # The last step is so short that its parabola gives the loss, and at the dip only the discount still slopes.
    return Bound(outcome.loss - gain, lead, _discount_slope(inputs, lead) / cycle_time(inputs, cycles, lead))


def balanced_gap(
    inputs: Inputs, stock_cost: np.ndarray, stockout_time: np.ndarray, early_cost: np.ndarray | None = None
) -> np.ndarray:
    """The gap at which a quick and a slow order lose the same, where the worst loss has its kink; or its least."""
    leads, width = np.array([[inputs.early], [inputs.late]]), inputs.late - inputs.early
    # The first guess is exact when all customers wait and there is no discount.
    fixed = 2 * (stock_cost + inputs.order_cost) / (inputs.waiting_loss * inputs.demand)
    middle = stockout_time + width / 2
    gap = np.maximum(np.sqrt(middle * middle + fixed - width * stockout_time) - middle, 0)
    for _step in range(_BALANCING_STEPS):
        ends = at_lead(inputs, Cycles(stock_cost, stockout_time, gap, early_cost), leads)
        length = stockout_time + np.maximum(gap, 0)
        excess = ends.loss[1] - ends.loss[0]
        # Newton's method on the excess times both cycle lengths, which is nearly straight.
        slope = ends.slope[1] - ends.slope[0] + excess * ((gap >= 0) / length + 1 / (stockout_time + gap + width))
        before, gap = gap, np.fmax(gap - excess / slope, inputs.least_gap)
        if not (np.abs(gap - before) > 1e-7 * length).any():
            break
    return gap


def _searched(inputs: Inputs, cycles: Cycles, sign: int) -> Bound:
    """The least loss, or with `sign` −1 the greatest. A discount that grows ever faster can put both inside."""

    def sample(leads: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        some = cycles.pick(which)
        outcome = at_lead(inputs, some, leads)
        return sign * outcome.loss, sign * _lead_slope(inputs, some, outcome)

    start = _first_late(inputs, cycles)
    leads = start + (inputs.late - start) * _LEAD_GRID
    if cycles.early_cost is not None:
        leads = np.concatenate([np.full_like(leads[:1], inputs.early), leads])
    least, _across = line_search.minimise(sample, leads)
    return at_lead(inputs, cycles, least[line_search.POINT])


def _by_interval_arithmetic(inputs: Inputs, cycles: Cycles, leads: np.ndarray) -> tuple[Bound, Bound]:
    """The worst case sells the early backlog and pays the early order, but buys and waits for the late backlog."""
    price, cost, leaving = inputs.selling_price, inputs.unit_cost, inputs.backlog_loss
    shortage = cycles.gap + (leads - inputs.early)
    waits, waiting = waited(inputs, shortage), backlog(inputs, shortage)
    length = cycles.stockout_time + shortage
    per_wait = inputs.waiting_cost - cost * leaving

    def both_lengths(sold: int, bought: int) -> Bound:
        unsold = inputs.demand * (price * (leads - leads[sold]) - cost * (leads - leads[bought]))
        fixed = cycles.stock_cost + (inputs.order_cost - inputs.discount(leads[sold]))
        loss = (fixed + price * leaving * waits[sold] + per_wait * waits[bought] + unsold) / length
        return Bound(loss, leads, (price * leaving * waiting[sold] + per_wait * waiting[bought] - loss) / length)

    worst, best = both_lengths(0, 1), both_lengths(1, 0)
    return _end(worst, worst.loss[0] > worst.loss[1]), _end(best, best.loss[0] < best.loss[1])
