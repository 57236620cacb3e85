"""What suppliers and items choose for themselves once the resources have prices, and the prices that suit them best.

At any prices the replies bound the best score from below: the Lagrangian bound. Cutting planes find the prices with
the highest, and with them a mix of replies that fits the limits.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotwise.core.rounding import ROUNDING
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.region import Region
from lotwise.solvers.multi_item.search.terms import highs
from lotwise.solvers.multi_item.search.terms.pieces import Choice, Pieces

_DEAREST = 1e4
"""No whole resource is priced above this many times the score."""
_STEADYING = 0.5
_IN_CACHE = 16_384
"""So many pieces are priced at a time, which keeps the work in the processor's cache."""


class Reply:
    """`quantities` and `values` are each piece's best at `prices`. `bound` is a score that no plan can beat."""

    def __init__(self, pieces: Pieces, level: Level, prices: np.ndarray) -> None:
        self.pieces, self.prices, options = pieces, prices, pieces.options
        self.charges = (prices @ pieces.catalogue.usage)[pieces.item]
        self.quantities, self.values = np.empty((2, len(self.charges)))
        is_plain = level.is_last and prices.min(initial=0) >= 0
        for start in range(0, len(self.charges), _IN_CACHE):
            at = slice(start, start + _IN_CACHE)
            self.quantities[at], self.values[at] = self._cheapest(at, is_plain=is_plain)
        self._of_cells = np.minimum.reduceat(self.values, pieces.firsts)
        of_items = np.bincount(pieces.cell_option, self._of_cells, len(options.costs))
        self._of_options = np.where(pieces.cell_counts > 0, of_items + options.costs + options.loads @ prices, np.inf)
        self._of_suppliers = np.full(options.supplier.max() + 1, np.inf)
        np.minimum.at(self._of_suppliers, options.supplier, self._of_options)
        self.total = float(self._of_suppliers.sum())
        corners = level.corners(pieces.floor, pieces.ceiling)
        self.bound = self.total + float((level.load_scores(corners) - prices * corners).min(axis=0).sum())

    def _cheapest(self, at: slice, *, is_plain: bool) -> tuple[np.ndarray, np.ndarray]:
        pieces, charges = self.pieces, self.charges[at]
        weight, lower, upper = pieces.weight[at], pieces.lower[at], pieces.upper[at]
        squares = weight * pieces.setup[at] / np.maximum(weight * pieces.carrying[at] + charges, 0.0)
        best = np.fmin(np.fmax(cheapest_packs(squares, pieces.packs[at]), lower), upper)
        values = pieces.scores(best, at) + charges * best
        for end in () if is_plain else (lower, upper):
            at_end = pieces.scores(end, at) + charges * end
            best, values = np.where(at_end < values, end, best), np.minimum(at_end, values)
        return best, values

    @cached_property
    def choice(self) -> Choice:
        """Among equals it has the shortest cycles and the smallest quantities."""
        pieces, supplier = self.pieces, self.pieces.options.supplier
        best = np.flatnonzero(self._of_options == self._of_suppliers[supplier])[::-1]
        options, taken = np.zeros(len(self._of_suppliers), dtype=int), np.zeros(len(supplier), dtype=bool)
        options[supplier[best]] = best
        taken[options] = True
        rows = np.flatnonzero(taken[pieces.option])
        rows = rows[self.values[rows] == self._of_cells[pieces.cell[rows]]][::-1]
        quantities = np.zeros(len(pieces.catalogue.packs))
        quantities[pieces.item[rows]] = self.quantities[rows]
        return Choice(quantities, options)

    def regrets(self) -> np.ndarray:
        """How far above the bound any plan that uses a piece must score."""
        pieces = self.pieces
        of_options = self._of_options - self._of_suppliers[pieces.options.supplier]
        return self.values - self._of_cells[pieces.cell] + of_options[pieces.option]

    def below(self, cutoff: float) -> Pieces | None:
        """What remains of the pieces for plans that score less than `cutoff`."""
        pieces = self.pieces
        spare = cutoff - self.bound - self.regrets()
        unit, setup = pieces.weight * pieces.carrying + self.charges, pieces.weight * pieces.setup
        most = unit * self.quantities + setup / self.quantities + spare
        most += 10 * ROUNDING * np.abs(most)
        root = np.sqrt(most * most - 4 * unit * setup)
        first = np.where(most > 0, 2 * setup / (most + root), (most - root) / (2 * unit))
        last = np.where(unit > 0, (most + root) / (2 * unit), np.inf)
        is_convex = pieces.weight >= 0
        lower = np.where(is_convex, np.fmin(first, self.quantities), pieces.lower)
        upper = np.where(is_convex, np.fmax(last, self.quantities), pieces.upper)
        lower[np.isnan(first)] = 0.0
        return pieces.within(lower, np.where(spare >= 0, upper, 0.0))


def bound_in_packs(level: Level, region: Region, prices: np.ndarray) -> float:
    """A score that no plan in the region can beat, from each item's best whole packs at these prices."""
    return Reply(Pieces.of(region).scored(level), level, prices).bound


def cheapest_packs(squares: np.ndarray, packs: np.ndarray) -> np.ndarray:
    """The whole packs at which q + `squares`/q is least: n of them, where n·(n + 1) first reaches the square."""
    whole = np.ceil(np.sqrt(0.25 + squares / (packs * packs)) - 0.5) * packs
    return whole if packs.all() else np.where(packs > 0, whole, np.sqrt(squares))


@dataclass(frozen=True)
class Mix:
    """The reply with the highest bound, and some choices that fit the limits when blended."""

    reply: Reply
    choices: list[Choice]

    def spread(self, part: int) -> tuple[np.ndarray, np.ndarray]:
        """The least and the most that the choices have for each item (part 0) or supplier (part 1)."""
        values = np.array([choice[part] for choice in self.choices])
        return values.min(axis=0), values.max(axis=0)


class Pricer:
    """`scale` is about the size of the level's scores, and `step` is called for each set of prices tried."""

    def __init__(self, level: Level, scale: float, step: Callable[[], None]) -> None:
        self._level, self._scale, self._step = level, scale, step

    def mix(self, pieces: Pieces, near: np.ndarray, precision: float, cutoff: float) -> Mix:
        """Search from the prices `near`, until the bound reaches `cutoff` or can rise by less than this share."""
        level, limits = self._level, pieces.catalogue.limits
        dearest = _DEAREST * self._scale / limits
        lowest = -level.load_under - np.where(pieces.floor > 0, dearest, 0.0)
        highest = level.load_over + np.where(np.isfinite(pieces.ceiling), dearest, 0.0)
        choices, cuts = [], []

        def ask(prices: np.ndarray) -> Reply:
            self._step()
            reply = Reply(pieces, level, np.clip(prices, lowest, highest))
            loads = pieces.loads(reply.choice)
            choices.append(reply.choice)
            cuts.append([reply.total - reply.prices @ loads, *loads])
            return reply

        best = ask(near)
        score, loads = cuts[0][0], np.array(cuts[0][1:])
        fits = np.all((loads >= pieces.floor * (1 - ROUNDING)) & (loads <= pieces.ceiling * (1 + ROUNDING)))
        if best.bound >= cutoff or (
            fits and score + level.load_scores(loads).sum() <= best.bound + level.tolerance(score)
        ):
            return Mix(best, choices)
        for row in np.flatnonzero(near):
            for factor in (0.9, 1.1):
                best = max(best, ask(near * np.where(np.arange(len(near)) == row, factor, 1)), key=_bound)
        steady = 0.0
        for _round in range(40 + 20 * len(limits)):
            prices, top, tight = self._peak(pieces, np.array(cuts), best, np.stack([lowest, highest]))
            if top <= best.bound + precision * abs(best.bound) + 1e-9 * self._scale or best.bound >= cutoff:
                break
            reply = ask(steady * best.prices + (1 - steady) * prices)
            # Staying near the best prices saves steps, but only as long as each reply cuts the peak off.
            above = cuts[-1][0] - np.min(np.array(cuts[:-1]) @ np.append(1, prices)) + prices @ cuts[-1][1:]
            best, steady = max(best, reply, key=_bound), _STEADYING * (above < -(top - best.bound) / 10)
        return Mix(best, [choices[at] for at in tight])

    def _peak(
        self, pieces: Pieces, cuts: np.ndarray, best: Reply, ranges: np.ndarray
    ) -> tuple[np.ndarray, float, np.ndarray]:
        """The prices that the replies so far promise most for, that promise, and the replies that set it."""
        limits, scale = pieces.catalogue.limits, self._scale
        rows, corners = len(limits), self._level.corners(pieces.floor, pieces.ceiling)
        # The variables are the prices, each load's part of the bound, and the replies' part above the best bound.
        of_replies = np.column_stack([1 - cuts[:, 1:] / limits, np.zeros((len(cuts), rows)), np.ones(len(cuts))])
        of_loads = [np.hstack([np.diag(at / limits - 1), np.eye(rows), np.zeros((rows, 1))]) for at in corners]
        most = np.concatenate([cuts[:, 0] - best.bound, self._level.load_scores(corners).ravel()]) / scale
        costs = np.repeat([0.0, -1.0], [rows, rows + 1])
        lower, upper = np.hstack([ranges * limits / scale, np.full((2, rows + 1), [[-np.inf], [np.inf]])])
        within = highs.Rows.of_matrix(-np.inf, most, np.vstack([of_replies, *of_loads]))
        found = highs.solve(highs.Problem(costs, lower, upper, np.zeros(len(costs)), [within]), presolve="off")
        if found.values is None or not found.is_proven:
            return best.prices, best.bound, np.arange(len(cuts))
        slack = most[: len(cuts)] - of_replies @ found.values
        tight = np.flatnonzero(slack <= max(slack.min(), 0) + 1e-10)
        return found.values[:rows] * scale / limits, best.bound - costs @ found.values * scale, tight


def _bound(reply: Reply) -> float:
    return reply.bound
