"""A plan's worst and best outcome over the lead time's nearest interval.

Profit is the gross margin (mp − p)·D less a loss. With C the cost of keeping the stock and τ the time without any,

    loss(L) = [C + (cs + δ·cg + δ(mp − p))·Gb(τ) + a − bL^γ] / T

The search works on this loss, so that a large margin cannot drown the differences between plans.
"""

from typing import NamedTuple

import numpy as np

from lotwise.solvers.two_warehouse import line_search
from lotwise.solvers.two_warehouse.cycle import backlog, waited
from lotwise.solvers.two_warehouse.inputs import Inputs

_MOST_STEPS = 100
# Closer together near the ends, where a dip between two points could be the extreme.
_LEAD_GRID = (1 - np.cos(np.linspace(0, np.pi, 13)))[:, None] / 2


class Cycles(NamedTuple):
    """Plans, as far as the lead time bears on them. `gap` is the time without stock if the order comes early."""

    stock_cost: np.ndarray
    stockout_time: np.ndarray
    gap: np.ndarray

    def pick(self, which: np.ndarray) -> "Cycles":
        return Cycles(self.stock_cost[which], self.stockout_time[which], self.gap[which])


class Bound(NamedTuple):
    """A loss per unit of time, the lead time whose cycle it is spread over, and its slope as the gap grows."""

    loss: np.ndarray
    lead: np.ndarray
    slope: np.ndarray


def cycle_time(inputs: Inputs, cycles: Cycles, lead: np.ndarray | float) -> np.ndarray:
    return cycles.stockout_time + cycles.gap + (lead - inputs.early)


def at_lead(inputs: Inputs, cycles: Cycles, lead: np.ndarray) -> Bound:
    """The outcome if the order takes exactly this long."""
    shortage = cycles.gap + (lead - inputs.early)
    length = cycles.stockout_time + shortage
    cost = cycles.stock_cost + inputs.waiting_loss * waited(inputs, shortage)
    loss = (cost + (inputs.order_cost - inputs.discount(lead))) / length
    return Bound(loss, lead, (inputs.waiting_loss * backlog(inputs, shortage) - loss) / length)


def worst_and_best(inputs: Inputs, cycles: Cycles) -> tuple[Bound, Bound]:
    """The arrays of `cycles` are flat and of one length."""
    leads = np.array([[inputs.early], [inputs.late]])
    if not inputs.exact:
        return _by_interval_arithmetic(inputs, cycles, leads)
    if inputs.order_discount and inputs.order_discount_exponent > 1 and inputs.late > inputs.early:
        return _searched(inputs, cycles, -1), _searched(inputs, cycles, 1)
    # The cost of a cycle is convex in L, so the loss has one dip at most, and is greatest at an end.
    ends = at_lead(inputs, cycles, leads)
    worst, best = _end(ends, ends.loss[0] > ends.loss[1]), _end(ends, ends.loss[0] <= ends.loss[1])
    slopes = _lead_slope(inputs, cycles, ends)
    dips = np.flatnonzero((slopes[0] < 0) & (slopes[1] > 0))
    if dips.size:
        best.loss[dips], best.lead[dips], best.slope[dips] = _dip(inputs, cycles.pick(dips), slopes[:, dips])
    return worst, best


def _end(ends: Bound, early: np.ndarray) -> Bound:
    return Bound(*(np.where(early, values[0], values[1]) for values in ends))


def _discount_slope(inputs: Inputs, lead: np.ndarray) -> np.ndarray:
    exponent = inputs.order_discount_exponent
    return inputs.order_discount * exponent * lead ** (exponent - 1)


def _lead_slope(inputs: Inputs, cycles: Cycles, outcome: Bound) -> np.ndarray:
    """A longer lead time acts as a longer gap, and earns more discount."""
    if not (inputs.order_discount and inputs.order_discount_exponent):
        return outcome.slope
    return outcome.slope - _discount_slope(inputs, outcome.lead) / cycle_time(inputs, cycles, outcome.lead)


def _dip(inputs: Inputs, cycles: Cycles, end_slopes: np.ndarray) -> Bound:
    """Newton's method on T², which is exact when all customers wait; it halves where a step would go astray."""
    low, high = np.full_like(cycles.gap, inputs.early), np.full_like(cycles.gap, inputs.late)
    lead = high - (high - low) * np.clip(end_slopes[1] / (end_slopes[1] - end_slopes[0]), 1e-3, 1 - 1e-3)
    for _step in range(_MOST_STEPS):
        outcome = at_lead(inputs, cycles, lead)
        slope = _lead_slope(inputs, cycles, outcome)
        shortage = cycles.gap + (lead - inputs.early)
        length = cycles.stockout_time + shortage
        bend = inputs.waiting_loss * inputs.demand * np.exp(-inputs.backlog_loss * shortage)
        if inputs.order_discount:
            bend += (1 - inputs.order_discount_exponent) * _discount_slope(inputs, lead) / lead
        pull = slope * length / bend
        going = slope * pull > 1e-14 * outcome.loss
        if not going.any():
            break
        low, high = np.where(slope < 0, lead, low), np.where(slope < 0, high, lead)
        aim = lead - 2 * pull / (1 + np.sqrt(1 - 2 * pull / length))
        lead = np.where(going, np.where((aim > low) & (aim < high), aim, (low + high) / 2), lead)
    return outcome


def _searched(inputs: Inputs, cycles: Cycles, sign: int) -> Bound:
    """The least loss, or with `sign` −1 the greatest. A discount that grows ever faster can put both inside."""

    def sample(leads: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        some = cycles.pick(which)
        outcome = at_lead(inputs, some, leads)
        return sign * outcome.loss, sign * _lead_slope(inputs, some, outcome)

    leads = inputs.early + (inputs.late - inputs.early) * _LEAD_GRID
    least, _across = line_search.minimise(sample, np.broadcast_to(leads, (len(leads), len(cycles.gap))))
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
