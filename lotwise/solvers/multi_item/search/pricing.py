"""Prices for the resources at which every stretch, choosing for itself, makes the loads balance.

This maximises the Lagrangian dual, which has one variable for each resource however many items there are. Curved
stretches make it smooth, and Newton's method climbs it. Each straight stretch adds a ridge, where its cost and its
resources cancel and any filling is as good as another. The climb follows the ridges that it meets, and leaves one
when the filling that would balance the loads lies outside the stretch. With no curved stretches this is the dual
simplex method with long steps.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lotwise.core.rounding import ROUNDING
from lotwise.solvers.multi_item.search.line_search import Ray
from lotwise.solvers.multi_item.search.stretches import Curved, Straight, cleaned

_PATIENCE = 500
_MOST_STEPS = 6 * _PATIENCE
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class Balance:
    """`curved` and `straight` say how far each stretch is filled from its start."""

    prices: np.ndarray
    curved: np.ndarray
    straight: np.ndarray


def balance(
    curved: Curved, straight: Straight, base: np.ndarray, sizes: np.ndarray, pulse: Callable[[], None]
) -> Balance | None:
    """The least-cost filling at which `base` plus the stretches' usage is zero in every row, or None if there is none.

    The first straight stretches, one for each row, must be that row's own slack. `sizes` are those of the terms
    that were summed into `base`.
    """
    climb = _Climb(curved, straight, base, sizes)
    for step in range(_MOST_STEPS):
        pulse()
        # A climb this long is zigzagging over its last digits, so it is asked for fewer: 13 at first, 8 in the end.
        if not climb.advance(leniency=10.0 ** (step // _PATIENCE)):
            return climb.result
    raise FloatingPointError


class _Climb:
    """`_ridges` are the straight stretches being followed. Every other one is `_full` or empty.

    The columns of `_along` are price moves that stay on all ridges; column k of `_across` leaves only ridge k.
    """

    def __init__(self, curved: Curved, straight: Straight, base: np.ndarray, sizes: np.ndarray) -> None:
        self._curved, self._straight, self._base, self._base_sizes = curved, straight, base, sizes
        self._magnitudes = np.abs(straight.usage)
        rows = len(base)
        self._ridges = list(range(rows))
        self._along, self._across = np.zeros((rows, 0)), -np.eye(rows)
        self._prices = straight.slope[:rows].copy()
        self._unit_costs = curved.carrying + self._prices @ curved.usage
        self._full = self._margins() < 0
        self._full[:rows] = False
        self._tie_breaks: np.ndarray | None = None
        self._may_look_ahead = False
        self.result: Balance | None = None

    def advance(self, leniency: float) -> bool:
        """Take one step, or return False at the end."""
        curved = self._curved
        best = curved.best(self._unit_costs)
        filled = self._full * self._straight.length
        taken = curved.usage @ (best - curved.start)
        excess = self._base + taken + self._straight.usage @ filled
        sizes = leniency * (self._base_sizes + taken + self._magnitudes @ filled)
        move = None
        if self._along.size:
            gives = curved.usage * np.sqrt(curved.give(self._unit_costs, best))
            move, is_newton = self._direction(excess, sizes, gives)
        if move is None:
            if not self._leave_ridge(excess, sizes):
                filled[self._ridges] = np.clip(-excess @ self._across, 0, self._straight.length[self._ridges])
                self.result = Balance(self._prices, best - curved.start, filled)
            return self.result is None
        if is_newton and self._may_look_ahead and self._leave_ridge(excess - gives @ (move @ gives), sizes):
            return True
        noise = ROUNDING / 2 * float(np.abs(move) @ sizes)
        rates = (
            cleaned(move @ curved.usage, np.abs(move) @ curved.usage, 1e-15) if move.min() < 0 else move @ curved.usage
        )
        ray = Ray(curved, self._unit_costs, best, rates, float(move @ excess), noise)
        return self._step(move, ray, 1.0 if is_newton else None, sizes)

    def _margins(self) -> np.ndarray:
        """What one more unit of each straight stretch costs, with its resources."""
        straight = self._straight
        sizes = np.abs(straight.slope) + np.abs(self._prices) @ self._magnitudes
        return cleaned(straight.slope + self._prices @ straight.usage, sizes)

    def _direction(self, excess: np.ndarray, sizes: np.ndarray, gives: np.ndarray) -> tuple[np.ndarray | None, bool]:
        """A move along the ridges, or None at their top; and whether it is Newton's, whose length means something.

        The dual's curvature is `gives` times its transpose. Forming that product would lose half the digits.
        """
        axes = self._along / (sizes @ np.abs(self._along))
        if axes.shape[1] > 1 and gives.size:
            turn = np.linalg.svd(np.linalg.qr((axes.T @ gives).T, mode="r"))[2]
            axes = cleaned(axes @ turn.T, np.abs(axes).sum(axis=1, keepdims=True), 1e-15)
        spans = np.abs(axes)
        slopes = cleaned(excess @ axes, sizes @ spans, ROUNDING)
        if not slopes.any():
            return None, False
        bends = cleaned(_squares(axes.T @ gives), _squares(spans.T @ gives), ROUNDING**2)
        flat = (bends <= 0) & (slopes != 0)
        is_newton = not flat.any()
        lengths = slopes / np.where(bends > 0, bends, 1.0) if is_newton else slopes * flat
        return cleaned(axes @ lengths, spans @ np.abs(lengths), 1e-15), is_newton

    def _leave_ridge(self, excess: np.ndarray, sizes: np.ndarray) -> bool:
        """Leave the ridge whose stretch would have to be filled furthest outside its range, if there is one."""
        self._may_look_ahead = False
        if not self._ridges:
            return False
        fillings = -excess @ self._across
        outside = np.maximum(-fillings, fillings - self._straight.length[self._ridges]) / (sizes @ np.abs(self._across))
        worst = int(outside.argmax())
        if outside[worst] <= 2 * ROUNDING:
            return False
        self._full[self._ridges.pop(worst)] = fillings[worst] > 0
        self._along = np.column_stack([self._along, self._across[:, worst]])
        self._across = self._across[:, np.arange(len(fillings)) != worst]
        return True

    def _step(self, move: np.ndarray, ray: Ray, guess: float | None, sizes: np.ndarray) -> bool:
        rates = cleaned(move @ self._straight.usage, np.abs(move) @ self._magnitudes)
        rates[self._ridges] = 0
        turning = np.flatnonzero(np.where(self._full, rates > 0, rates < 0))
        turns = np.maximum(-self._margins()[turning] / rates[turning], 0.0)
        jumps = np.abs(rates[turning]) * self._straight.length[turning]
        at_once = turns == 0
        if jumps[at_once].sum() >= ray.slope - ray.noise:
            self._break_tie(turning[at_once], jumps[at_once], rates, ray, sizes)
            return True
        order = np.argsort(turns)
        stop = ray.stop(turns[order], jumps[order], guess)
        if stop is None:
            return False
        step, passed, on_ridge = stop
        self._full[turning[order[:passed]]] ^= True
        self._tie_breaks, self._may_look_ahead = None, not on_ridge
        change = step * move
        self._prices = cleaned(
            self._prices + change, np.abs(self._prices) + 1e-3 * (change != 0) * (np.abs(change) @ sizes) / sizes
        )
        if on_ridge:
            self._follow(int(turning[order[passed]]), sizes)
        self._update_unit_costs(self._unit_costs + step * ray.rates)
        return True

    def _update_unit_costs(self, stepped: np.ndarray) -> None:
        """A unit cost near zero is the difference of large terms, and only stepping it along keeps its digits."""
        curved = self._curved
        self._unit_costs = curved.carrying + self._prices @ curved.usage
        if self._prices.min() < 0:
            terms = curved.carrying + np.abs(self._prices) @ curved.usage
            self._unit_costs = np.where(cleaned(stepped - self._unit_costs, terms), self._unit_costs, stepped)

    def _break_tie(self, tied: np.ndarray, jumps: np.ndarray, rates: np.ndarray, ray: Ray, sizes: np.ndarray) -> None:
        """Where many ridges meet, step as if each lay a different, vanishing distance away. That prevents cycling."""
        if self._tie_breaks is None:
            spread = 1 + np.arange(len(rates)) * _GOLDEN % 1
            self._tie_breaks = np.where(self._full, -spread, spread) * (1 / sizes @ self._magnitudes)
            self._tie_breaks[self._ridges] = 0
        turns = -self._tie_breaks[tied] / rates[tied]
        order = np.argsort(turns)
        passed = min(int(np.searchsorted(np.cumsum(jumps[order]), ray.slope - ray.noise)), len(tied) - 1)
        self._tie_breaks += max(turns[order[passed]], 0.0) * rates
        self._full[tied[order[:passed]]] ^= True
        self._may_look_ahead = False
        self._follow(int(tied[order[passed]]), sizes)

    def _follow(self, ridge: int, sizes: np.ndarray) -> None:
        """Add a ridge, and find the moves afresh by Gauss-Jordan elimination, slacks first to keep their zeros."""
        usage = self._straight.usage
        self._full[ridge] = False
        moves, free = np.diag(1 / sizes), np.ones(len(sizes), dtype=bool)
        pivots = {}
        for stretch in sorted([*self._ridges, ridge]):
            rates = cleaned(usage[:, stretch] @ moves, self._magnitudes[:, stretch] @ np.abs(moves), 1e-15)
            pivot = int(np.argmax(np.abs(rates) * free))
            if not (free[pivot] and rates[pivot]):
                continue
            column = moves[:, pivot] / rates[pivot]
            moves = cleaned(moves - column[:, None] * rates, np.abs(moves), 1e-14)
            moves[:, pivot], free[pivot], pivots[stretch] = column, False, pivot
        self._ridges = list(pivots)
        self._along, self._across = moves[:, free], moves[:, list(pivots.values())]
        drift = self._straight.slope[self._ridges] + self._prices @ usage[:, self._ridges]
        self._prices = cleaned(self._prices - self._across @ drift, np.abs(self._prices))


def _squares(rows: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", rows, rows)
