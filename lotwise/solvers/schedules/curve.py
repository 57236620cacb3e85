"""Demand as straight pieces between points, and its integrals over any stretch."""

from functools import cached_property
from typing import NamedTuple

import numpy as np


class Stretch(NamedTuple):
    """Demand f over a length L from a time x. All are means, so that they stay exact as L shrinks to nothing."""

    mean: np.ndarray  # ∫f / L
    moment: np.ndarray  # ∫(u − x)f / L²
    last: np.ndarray  # f(x + L)
    slope: np.ndarray  # (f(x + L) − f(x)) / L


class Curve:
    """`times` never fall, and a repeated one makes a step."""

    def __init__(self, times: np.ndarray, rates: np.ndarray) -> None:
        self.times, self.rates = times, rates
        piece = np.flatnonzero(np.diff(times) > 0)
        self.corners = np.append(times[piece], times[-1])
        self.widths = np.diff(self.corners)
        self.opening, self.closing = rates[piece], rates[piece + 1]
        self._slopes = (self.closing - self.opening) / self.widths
        amounts = self.widths * (self.opening + self.closing) / 2
        moments = self.corners[:-1] * amounts + self.widths**2 * (self.opening / 6 + self.closing / 3)
        self._running, self._running_moment = np.append(0, np.cumsum(amounts)), np.append(0, np.cumsum(moments))
        self.total = float(self._running[-1])

    @property
    def is_line(self) -> bool:
        return len(self.widths) == 1

    def ahead(self, starts: np.ndarray, lengths: np.ndarray) -> Stretch:
        piece = self._piece(starts)
        slope = self._slopes[piece]
        first = self.opening[piece] + slope * (starts - self.corners[piece])
        rise = slope * lengths
        stretch = Stretch(first + rise / 2, first / 2 + rise / 3, first + rise, np.full(rise.shape, slope))
        if not self.is_line and (over := np.flatnonzero(lengths > self._next_corners[piece] - starts)).size:
            across = self._across(starts[over], lengths[over], piece[over], first[over])
            for column, values in zip(stretch, across, strict=True):
                column[over] = values
        return stretch

    def behind(self, ends: np.ndarray, lengths: np.ndarray) -> Stretch:
        """As `ahead`, with time running backwards from `ends`."""
        return self._mirror.ahead(-ends, lengths)

    def between(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """The units demanded."""
        return np.maximum((ends - starts) * self.ahead(starts, ends - starts).mean, 0)

    def used_up(self, stock: float) -> float:
        """The last time at which the demand so far is within `stock`, which is less than the total."""
        return float(self.reached(np.array([stock]))[0][0])

    def reached(self, units: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The last times at which the demand so far is within `units`, and ∫u·f(u)du up to them."""
        # A stock that is a whole season's demand, to the last digit or so, lasts through the lull after it.
        piece = np.searchsorted(self._running[1:-1], units * (1 + 1e-12), side="right")
        left, rate, slope = np.maximum(units - self._running[piece], 0), self.opening[piece], self._slopes[piece]
        root = np.sqrt(np.maximum(rate * rate + 2 * slope * left, 0))
        into = np.minimum(2 * left / np.maximum(rate + root, 1e-200), self.widths[piece])
        corner = self.corners[piece]
        return corner + into, self._running_moment[piece] + corner * left + into * into * (rate / 2 + slope * into / 3)

    def after(self, start: float) -> "Curve":
        later = self.times > start
        rate = self.ahead(np.array([start]), np.zeros(1)).last
        return Curve(np.append(start, self.times[later]), np.append(np.maximum(rate, 0), self.rates[later]))

    def nearest_line(self) -> tuple[float, float]:
        """The two ends of the least-squares line, which has the same total, tilted no further than to zero."""
        if self.is_line:
            return float(self.opening[0]), float(self.closing[0])
        whole = self.ahead(self.corners[:1], self.corners[-1:] - self.corners[0])
        mean = float(whole.mean[0])
        end = min(max(6 * float(whole.moment[0]) - 2 * mean, 0), 2 * mean)
        return 2 * mean - end, end

    @cached_property
    def _mirror(self) -> "Curve":
        return Curve(-self.times[::-1], self.rates[::-1])

    @cached_property
    def _next_corners(self) -> np.ndarray:
        return np.append(self.corners[1:-1], np.inf)

    def _piece(self, times: np.ndarray) -> np.ndarray:
        return np.zeros(1, dtype=int) if self.is_line else np.searchsorted(self.corners[1:-1], times, side="right")

    def _across(self, starts: np.ndarray, lengths: np.ndarray, piece: np.ndarray, first: np.ndarray) -> Stretch:
        """A stretch over corners: the rest of its first piece, whole pieces, and the head of its last."""
        following = piece + 1
        final = np.maximum(np.searchsorted(self.corners[1:-1], starts + lengths), following)
        head, gap = self.corners[following] - starts, self.corners[final] - starts
        tail, at_corner, at_final = lengths - gap, self.closing[piece], self.opening[final]
        last = at_final + self._slopes[final] * tail
        whole, in_tail = self._running[final] - self._running[following], tail * (at_final + last) / 2
        moment = (
            (head * head * (first + 2 * at_corner) + tail * tail * (at_final + 2 * last)) / 6
            + (self._running_moment[final] - self._running_moment[following] - starts * whole)
            + gap * in_tail
        )
        amount = head * (first + at_corner) / 2 + whole + in_tail
        return Stretch(amount / lengths, moment / (lengths * lengths), last, (last - first) / lengths)
