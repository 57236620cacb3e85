"""The one factor on the cost of every lost sale that meets the aim, and fits the hard limits.

It is the Lagrange multiplier of the aim: no other stock of the same value loses less.
"""

from collections.abc import Callable

import numpy as np

from lotwise.buying.money.aim import FILL_RATE
from lotwise.buying.money.expected import expected
from lotwise.buying.policy import StockPolicy
from lotwise.core.rounding import pack_above

LEAST_FACTOR, MOST_FACTOR = 1e-6, 1e4
_STEPS = 24


def usual_lots(policy: StockPolicy) -> np.ndarray:
    """The plan's quantities where no limit and no goal moves them."""
    smallest = pack_above(policy.limits.smallest, policy.items.packs)
    return np.where(policy.ordered, np.maximum(policy.lots, smallest), 0.0)


def factor_for_aim(policy: StockPolicy, pulse: Callable[[], None], lots: np.ndarray | None = None) -> float:
    """An aim that is out of reach gets the nearest factor."""
    aim, sizes = policy.aim, usual_lots(policy) if lots is None else lots
    if aim is None or aim.target is None or not policy.by_money.any():
        return 1.0
    target = aim.target

    def excess(factor: float) -> float:
        pulse()
        found = expected(policy.at_factor(factor), sizes)
        if aim.kind == FILL_RATE:
            return float(np.log((1 - target) / max(1 - found.fill_rate, 1e-12)))
        return float(np.log(max(found.stock_value, 1e-12) / target))

    return _crossing(excess, LEAST_FACTOR, MOST_FACTOR, *((1e-2, 1) if aim.kind == FILL_RATE else (1e-3, -1)))


def factor_within(policy: StockPolicy, usage: np.ndarray, limits: np.ndarray, pulse: Callable[[], None]) -> float:
    """The policy's own factor, or the highest that leaves the lots their share of the hard limits.

    A full limit makes holding dearer by 1/f, for safety stock as for lots, and those then shrink by √(2/f − 1).
    """
    if not (limits.size and policy.by_money.any()):
        return policy.factor

    def excess(factor: float) -> float:
        pulse()
        tried = policy.at_factor(factor)
        lots = np.maximum(policy.lots / np.sqrt(2 * policy.factor / factor - 1), tried.limits.smallest)
        held = tried.safety_stocks + pack_above(lots, policy.items.packs) * policy.ordered
        return float(np.log(max((usage @ held / limits).max(), 1e-12)))

    return _crossing(excess, LEAST_FACTOR * policy.factor, policy.factor, 2e-3, -1)


def _crossing(rising: Callable[[float], float], least: float, most: float, close: float, wanted: int) -> float:
    """The factor at which `rising` comes `close` to 0, on the side whose sign is `wanted`.

    By the Illinois method, on the factor's logarithm.
    """
    if (top := rising(most)) <= 0:
        return most
    if (bottom := rising(least)) >= 0:
        return least
    low, high, side = np.log(least), np.log(most), 0
    for step in range(_STEPS):
        middle = (low + high) / 2 if step < 2 or step % 4 == 3 else low + (high - low) * bottom / (bottom - top)
        value = rising(float(np.exp(middle)))
        if value > 0 or value == 0 < wanted:
            high, top, bottom, side = middle, value, bottom / (2 if side > 0 else 1), 1
        else:
            low, bottom, top, side = middle, value, top / (2 if side < 0 else 1), -1
        if high - low < 1e-3 or 0 <= wanted * value < close:
            break
    return float(np.exp(high if wanted > 0 else low))
