"""What happens to the stock and the backlog in one cycle, for one plan or for arrays of plans.

The paper's formulas divide by the rates θ1, θ2 and δ. Here they are written with (e^x − 1)/x and (e^x − 1 − x)/x²,
which stay exact as a rate goes to zero.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from lotwise.core.checking import LARGEST, SMALLEST
from lotwise.solvers.two_warehouse.inputs import Inputs, Site

_SERIES_BELOW = 0.02
_SERIES = tuple(1 / math.factorial(power) for power in range(7, 1, -1))


def _second_order(x: Any) -> Any:
    """(e^x − 1 − x)/x²."""
    x = np.asarray(x, dtype=float)
    ratio = np.asarray((np.expm1(x) - x) / (x * x))
    small = np.abs(x) < _SERIES_BELOW
    if small.any():
        near, series = x[small], _SERIES[0]
        for coefficient in _SERIES[1:]:
            series = series * near + coefficient
        ratio[small] = series
    return ratio


def grown(rate: float, time: Any) -> Any:
    """∫ e^(rate·u) du from 0 to `time`."""
    return np.expm1(rate * time) / rate if rate else time


def _grown_sum(rate: float, time: Any) -> Any:
    """∫ grown(rate, u) du from 0 to `time`."""
    return time * time * (_second_order(rate * time) if rate else 0.5)


def lasts(inputs: Inputs, stock: float) -> float:
    """How long this much stock lasts in the own store; te for a full one."""
    cover = stock / inputs.demand
    return math.log1p(inputs.own_decay * cover) / inputs.own_decay if inputs.own_decay else cover


def stock_for(inputs: Inputs, time: Any) -> Any:
    """The stock in the own store that lasts this long."""
    return inputs.demand * grown(inputs.own_decay, time)


def backlog(inputs: Inputs, shortage: Any) -> Any:
    """B: the units that customers wait for, this long after stock ends."""
    return inputs.demand * grown(-inputs.backlog_loss, shortage)


def waiting(inputs: Inputs, shortage: Any) -> Any:
    """The backlog as it is told: none where all give up."""
    return backlog(inputs, shortage) * (not inputs.nobody_waits)


def waited(inputs: Inputs, shortage: Any) -> Any:
    """Gb: the unit-time waited by then."""
    return inputs.demand * _grown_sum(-inputs.backlog_loss, shortage)


@dataclass(frozen=True)
class Stocking:
    """The part of a cycle with stock in hand: the paper's n, Q, t2, Go and Gr."""

    transfers: Any
    transfer_quantity: Any
    stockout_time: Any
    own_held: Any
    rented_held: Any


def _last_stretch(inputs: Inputs, transfers: Any, interval: Any) -> Any:
    return np.where(transfers > 0, lasts(inputs, inputs.own_capacity), interval)


def stockout_time(inputs: Inputs, transfers: Any, interval: Any) -> Any:
    return transfers * interval + _last_stretch(inputs, transfers, interval)


def stocking(inputs: Inputs, transfers: Any, interval: Any) -> Stocking:
    """`interval` is the time between transfers, t1; with no transfers it is how long the stock lasts."""
    own, rented, demand = inputs.own_decay, inputs.rented_decay, inputs.demand
    draining = grown(-own, interval)
    quantity = (demand + own * inputs.own_capacity) * draining
    between_transfers = inputs.own_capacity * draining - demand * _grown_sum(-own, interval)
    own_held = transfers * between_transfers + demand * _grown_sum(own, _last_stretch(inputs, transfers, interval))
    # Σ grown(θ1, j·t1) over the transfers j = 1 … n, in a form with only positive terms.
    waits = _grown_sum(rented, transfers * interval) + transfers * _grown_sum(-rented, interval)
    rented_held = np.where(transfers > 0, quantity * waits / grown(-rented, interval), 0.0)
    return Stocking(transfers, quantity, stockout_time(inputs, transfers, interval), own_held, rented_held)


def spoiled(inputs: Inputs, stock: Stocking) -> Any:
    return inputs.rented_decay * stock.rented_held + inputs.own_decay * stock.own_held


def best_distance(site: Site, stock: Stocking) -> Any:
    """x*, within its bounds. None where it changes no cost and no bound names it."""
    if not (site.far_is_cheaper and site.near_is_cheaper):
        return site.farthest if site.far_is_cheaper or site.nearest is None else site.nearest
    stay = np.where(stock.transfers > 0, stock.rented_held / (stock.transfers * stock.transfer_quantity), 1.0)
    pull = site.holding_exponent * site.holding_scale / (site.transport_exponent * site.transport_scale)
    distance = (pull * stay) ** (1 / (site.holding_exponent + site.transport_exponent))
    return np.clip(distance, site.nearest or SMALLEST, site.farthest or LARGEST)


def stock_costs(inputs: Inputs, stock: Stocking, distance: Any) -> dict[str, Any]:
    """What keeping the stock costs in one cycle, by cause. Spoilage counts the price paid too."""
    return {
        "own_holding": inputs.own_holding_cost * stock.own_held,
        "rented_holding": inputs.site.holding_cost(distance) * stock.rented_held,
        "transport": inputs.site.transport_cost(distance) * stock.transfers * stock.transfer_quantity,
        "trips": inputs.transfer_cost * stock.transfers,
        "spoilage": (inputs.unit_cost + inputs.decay_cost) * spoiled(inputs, stock),
    }


def least_stock_cost(inputs: Inputs, stock: Stocking) -> Any:
    return sum(stock_costs(inputs, stock, best_distance(inputs.site, stock)).values())


def starting_stock(inputs: Inputs, stock: Stocking) -> Any:
    """S: what a cycle sells, and what spoils in it."""
    return inputs.demand * stock.stockout_time + spoiled(inputs, stock)


def longest_intervals(inputs: Inputs, transfers: np.ndarray, longest: np.ndarray) -> np.ndarray:
    """Up to `longest`, the times between transfers whose starting stock just fills the rented store."""
    if inputs.rented_capacity is None:
        return longest

    def fits(intervals: np.ndarray) -> np.ndarray:
        rented = starting_stock(inputs, stocking(inputs, transfers, intervals)) - inputs.own_capacity
        return (rented <= inputs.rented_capacity) | (transfers == 0)

    low, high = np.where(fits(longest), longest, 0), longest
    for _halving in range(60):
        within = fits(middle := (low + high) / 2)
        low, high = np.where(within, middle, low), np.where(within, high, middle)
    return low


def early_cost(inputs: Inputs, stock: Stocking, distance: Any) -> Any:
    """What a whole delivery costs, per unit of time, as it starts to wait in the rented store."""
    spoiling = (inputs.unit_cost + inputs.decay_cost) * inputs.rented_decay
    return starting_stock(inputs, stock) * (inputs.site.holding_cost(distance) + spoiling)


def levels(inputs: Inputs, transfers: int, interval: float, done: Any, time: Any) -> tuple[Any, Any]:
    """The stock in the own and in the rented store at a `time` by which `done` transfers are made."""
    if not transfers:
        own = stock_for(inputs, np.maximum(interval - time, 0))
        return own, np.zeros_like(own)
    since, decay = time - done * interval, inputs.rented_decay
    own = stock_for(inputs, np.maximum(lasts(inputs, inputs.own_capacity) - since, 0))
    # Each transfer still to come needs its quantity, and what of it will spoil first.
    loads = grown(decay, (transfers - done) * interval) / grown(-decay, interval) * np.exp(-decay * since)
    return own, stocking(inputs, transfers, interval).transfer_quantity * loads
