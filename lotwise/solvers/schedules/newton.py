"""Move the orders of several schedules, all at once, to where no small shift makes them cheaper.

An order's time enters only the two cycles beside it, so each Newton step is one tridiagonal solve. The schedules
are laid end to end in one array, each from the horizon's start to its end, and those ends are held still.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from lotwise.core.progress import Progress
from lotwise.solvers.schedules.cycles import BETWEEN, Cycles, Ends, Schedule
from lotwise.solvers.schedules.tridiagonal import solve_downhill

Guess = tuple[Ends, np.ndarray]

_BATCH = 12_000  # orders; more than this at once falls out of the processor's cache
_MOST_STEPS = 400
_MOST_HALVINGS = 40
_SETTLED = 1e-11
_ROUNDING = 1e-14


def polish(cycles: Cycles, guesses: Sequence[Guess], progress: Progress) -> list[Schedule]:
    """The local optimum near each guess, with the same number of orders."""
    together = max(_BATCH // max(len(times) for _ends, times in guesses), 1)
    schedules = []
    for first in range(0, len(guesses), together):
        batch = _Batch(cycles, guesses[first : first + together])
        for _step in range(_MOST_STEPS):
            if not batch.improve(partial(progress, first / len(guesses))):
                break
        schedules += batch.schedules()
    return schedules


class _Batch:
    def __init__(self, cycles: Cycles, guesses: Sequence[Guess]) -> None:
        self._cycles, self._guesses = cycles, guesses
        start, end = cycles.corners[:1], cycles.corners[-1:]
        chains = [np.concatenate([start[: ends.opens_late], times, end]) for ends, times in guesses]
        self._times = np.concatenate(chains)
        self._sizes = np.array([len(chain) for chain in chains])
        self._lasts = np.cumsum(self._sizes) - 1
        self._firsts = self._lasts + 1 - self._sizes
        self._kinds = np.full(len(self._times), BETWEEN)
        self._kinds[self._firsts] = [ends.first for ends, _times in guesses]
        self._kinds[self._lasts - 1] = [ends.last for ends, _times in guesses]
        self._held = np.zeros(len(self._times), dtype=bool)
        self._held[self._firsts] = self._held[self._lasts] = True
        self._costs = self._cost(self._times)
        self._moving = np.ones(len(chains), dtype=bool)

    def schedules(self) -> list[Schedule]:
        return [
            Schedule(self._times[first + ends.opens_late : last].copy(), cost + len(times) * self._cycles.order_cost)
            for (ends, times), first, last, cost in zip(
                self._guesses, self._firsts, self._lasts, self._costs.tolist(), strict=True
            )
        ]

    def improve(self, pause: Callable[[], None]) -> bool:
        """Take one step, as far as it pays for each schedule. Says whether another is worth taking."""
        pause()
        gradient, step, low, high = self._newton_step()
        scale = np.abs(self._costs)
        promising = -np.add.reduceat(gradient * step, self._firsts) > _SETTLED * scale
        before = self._costs
        share = np.where(self._moving, self._room(np.clip(step, low - self._times, high - self._times)), 0)
        for _halving in range(_MOST_HALVINGS):
            pause()
            times = np.clip(self._times + np.repeat(share, self._sizes) * step, low, high)
            costs = self._cost(times)
            in_order = np.logical_and.reduceat(self._ends(times) >= times, self._firsts)
            worse = ~(in_order & (costs <= before + _ROUNDING * scale)) & (share > 0)
            if not worse.any():
                break
            share[worse] *= np.where(promising[worse], 0.5, 0)
        self._times = np.where(np.repeat(worse | (share == 0), self._sizes), self._times, times)
        self._costs = np.where(worse | (share == 0), before, costs)
        self._moving &= promising & (self._costs < before)
        return bool(self._moving.any())

    def _ends(self, times: np.ndarray) -> np.ndarray:
        """Where the cycle from each time ends. The one from a schedule's last time is empty."""
        ends = np.empty_like(times)
        ends[:-1] = times[1:]
        ends[self._lasts] = times[self._lasts]
        return ends

    def _cost(self, times: np.ndarray) -> np.ndarray:
        return np.add.reduceat(self._cycles.cost(times, self._ends(times), self._kinds), self._firsts)

    def _derivatives(self, times: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        slopes = self._cycles.slopes(times, self._ends(times), self._kinds)
        slopes.x[1:] += slopes.y[:-1]
        slopes.xx[1:] += slopes.yy[:-1]
        return slopes.x, slopes.xx, slopes.xy

    def _newton_step(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """The gradient, the step, and the corners that each order must stay between while taking it.

        An order on a corner is looked at from a hair to each side. It leaves downhill, or stays if neither side is.
        """
        corners, times, held = self._cycles.corners, self._times, self._held
        piece = np.searchsorted(corners[1:-1], times, side="right")
        cornered = ((times == corners[piece]) | (times == corners[-1])) & ~held
        probes = np.where(cornered, np.nextafter(times, corners[-1]), times) if cornered.any() else times
        gradient, diagonal, beside = self._derivatives(probes)
        back = cornered & ((gradient >= 0) | (times == corners[-1]))
        if back.any():
            gradient, diagonal, beside = self._derivatives(np.where(back, np.nextafter(times, corners[0]), probes))
            held = held | (back & ((gradient <= 0) | (times == corners[0])))
            piece = np.where(back, np.searchsorted(corners[1:-1], times), piece)
        gradient[held], diagonal[held], beside[held] = 0, 1, 0
        beside[:-1][held[1:]] = 0
        return gradient, np.nan_to_num(solve_downhill(diagonal, beside, -gradient)), corners[piece], corners[piece + 1]

    def _room(self, step: np.ndarray) -> np.ndarray:
        """The share of the step that leaves every cycle a tenth of its length."""
        lengths = self._ends(self._times) - self._times
        shrinking = step - self._ends(step)
        tight = shrinking > 0.9 * lengths
        shares = np.ones(len(step))
        shares[tight] = 0.9 * lengths[tight] / shrinking[tight]
        return np.minimum.reduceat(shares, self._firsts)
