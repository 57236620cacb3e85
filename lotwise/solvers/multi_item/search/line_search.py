"""How far to move the prices in a given direction.

The dual function is concave, so its slope only falls along the way: smoothly as curved stretches give, and by a jump
wherever a straight stretch turns from empty to full or back. The best step is where the slope reaches zero.
"""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from lotwise.solvers.multi_item.search.stretches import Curved

_MOST_TRIALS = 200


@dataclass
class Ray:
    """`rates` is how fast each curved stretch's unit cost rises, and `slope` is the dual's at the start."""

    curved: Curved
    unit_costs: np.ndarray
    start: np.ndarray
    rates: np.ndarray
    slope: float
    noise: float

    def slope_at(self, step: float) -> float:
        """Leaving out the jumps."""
        if not self.rates.size:
            return self.slope
        return self._slope_with(self.curved.best(self.unit_costs + step * self.rates))

    def _slope_with(self, best: np.ndarray) -> float:
        return self.slope + float(self.rates @ (best - self.start))

    def stop(self, turns: np.ndarray, jumps: np.ndarray, guess: float | None) -> tuple[float, int, bool] | None:
        """The step, how many of the sorted `turns` it passes, and whether it ends on the next one.

        None means that the dual rises for ever: no plan fits.
        """
        fallen = np.cumsum(jumps)
        passed = bisect_left(
            range(len(turns)), True, key=lambda at: self.slope_at(turns[at]) - fallen[at] <= self.noise
        )
        drop = fallen[passed - 1] if passed else 0.0
        low = turns[passed - 1] if passed else 0.0
        if passed < len(turns):
            high = turns[passed]
            if self.slope_at(high) - drop >= 0:
                return high, passed, True
        else:
            high = np.inf
            ends = np.where(self.rates > 0, self.curved.start, self.curved.end)
            if self._slope_with(ends) - drop > self.noise:
                return None
        return self._level_off(low, high, drop, guess or self._first_give()), passed, False

    def _first_give(self) -> float:
        """A step of the right size where nothing gives yet: just past the point at which something starts to."""
        steps = (self.curved.setup / self.start**2 - self.unit_costs) / self.rates
        movable = np.where(self.rates > 0, self.start > self.curved.start, self.start < self.curved.end)
        steps = steps[movable & (steps > 0) & (steps < np.inf)]
        return 1.001 * float(steps.min()) if steps.size else 1.0

    def _level_off(self, low: float, high: float, drop: float, step: float) -> float:
        """Newton's method on the slope, kept inside a shrinking bracket."""
        enough, stride, last = 0.3 * self.slope, 4.0, np.inf
        for _trial in range(_MOST_TRIALS):
            if not low < step < high:
                step, stride = _between(low, high, stride), min(stride * stride, 1e16)
                if not low < step < high:
                    break
            unit_costs = self.unit_costs + step * self.rates
            best = self.curved.best(unit_costs)
            slope = self._slope_with(best) - drop
            if abs(slope) <= self.noise or (abs(slope) <= enough and (slope > 0 or self._gains(best, step * slope))):
                return step
            low, high = (step, high) if slope > 0 else (low, step)
            bend = float(self.curved.give(unit_costs, best) @ self.rates**2)
            step = step + slope / bend if bend and abs(slope) < 0.7 * last else np.nan
            enough, last = 0.01 * self.slope, abs(slope)
        return low or high

    def _gains(self, best: np.ndarray, overshoot: float) -> bool:
        """Whether a step that went past the top still ends higher than it began."""
        rise = (best - self.start) @ (self.unit_costs - self.curved.setup / (best * self.start))
        return bool(rise + 2 * overshoot > 0)


def _between(low: float, high: float, stride: float) -> float:
    """Prices can be of any size, so a wide bracket is halved in its exponent."""
    if high == np.inf:
        return low * stride or 1.0
    if low == 0:
        return high / stride
    return float(np.sqrt(low) * np.sqrt(high)) if high > 4 * low else (low + high) / 2
