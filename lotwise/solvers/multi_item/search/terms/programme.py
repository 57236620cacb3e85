"""The pieces that prices cannot rule out, as a mixed-integer linear programme.

Options and pieces are taken or not. A piece of a few packs is listed pack by pack. A longer one is scored by lines that
lie below its curve, so the programme's optimum is a bound, and is exact wherever a line touches.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotwise.core.rounding import pack_below
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.terms.highs import Problem, Rows, solve_aside
from lotwise.solvers.multi_item.search.terms.pieces import Choice, Pieces

_LISTED = 16
_LINES = 16
_AROUND = np.array([-4, -2, -1, 0, 1, 3])
_SCALE = 1000.0
"""What the programme makes of the gap to be closed, and of the largest step in a load. HiGHS forgives a millionth."""


class Budget(NamedTuple):
    """Nodes bound the work, so that the same inputs give the same plan. Seconds are a last resort."""

    nodes: int
    seconds: float


class Solved(NamedTuple):
    """No plan scores less than `bound`."""

    choice: Choice | None
    bound: float
    nodes: int
    finished: bool


class Programme:
    """Quantities are counted from those of `centre`, which keeps the numbers small. Lines touch at `touches`."""

    def __init__(self, pieces: Pieces, level: Level, centre: Choice, touches: list[np.ndarray]) -> None:
        self._pieces = pieces = _listed(pieces)
        self._level, self._centre = level, centre
        is_open = (np.bincount(pieces.cell)[pieces.cell] > 1) | (pieces.lower < pieces.upper)
        self._live, self._open = np.flatnonzero(pieces.cell_counts), np.flatnonzero(is_open)
        self._long = long = np.flatnonzero(pieces.lower < pieces.upper)
        self._steps = np.where(pieces.packs > 0, pieces.packs, pieces.upper - pieces.lower)[long]
        self._counts = np.round((pieces.upper - pieces.lower)[long] / self._steps)
        # The variables: each option, each open piece, the steps into each long piece and what they add to its score,
        # each load's score, and 1.
        sizes = [len(self._live), len(self._open), len(long), len(long), len(pieces.ceiling), 1]
        self._size = sum(sizes)
        groups = np.split(np.arange(self._size), np.cumsum(sizes)[:-1])
        self._options, self._taken, self._into, self._added, self._missed, self._one = groups
        self._of_option = np.zeros(len(pieces.cell_counts), dtype=int)
        self._of_option[self._live] = self._options
        # A cell that leaves no choice is taken with its option.
        self._of_piece = self._of_option[pieces.option]
        self._of_piece[self._open] = self._taken
        self._touches = touches

    def solve(self, floor: float, cutoff: float, tolerance: float, budget: Budget, pulse: Callable[[], None]) -> Solved:
        """The best plan that scores less than `cutoff`, to within `tolerance`. None scores less than `floor`."""
        unit = (cutoff - floor) / _SCALE
        objective = self._objective(floor, unit)
        lower, upper, whole = np.zeros(self._size), np.ones(self._size), np.zeros(self._size)
        upper[self._into], upper[self._missed], lower[self._one] = self._counts, np.inf, 1
        lower[self._added], upper[self._added] = -np.inf, np.inf
        whole[self._options] = whole[self._taken] = 1
        whole[self._into] = self._pieces.packs[self._long] > 0
        below_cutoff = Rows.of_matrix(-np.inf, 2 * _SCALE, objective[None])
        rows = [*self._choosing(), self._lines(unit), *self._loading(unit), below_cutoff]
        found = solve_aside(
            Problem(objective, lower, upper, whole, rows),
            pulse,
            mip_rel_gap=tolerance / unit / (2 * _SCALE),
            mip_max_nodes=budget.nodes,
            time_limit=budget.seconds,
        )
        if found.values is not None:
            bound = floor + (found.bound - _SCALE) * unit
            return Solved(self._choice(found.values), bound, found.nodes, found.is_proven)
        return Solved(None, cutoff, found.nodes, True) if found.is_proven else Solved(None, floor, budget.nodes, False)

    def _objective(self, floor: float, unit: float) -> np.ndarray:
        """`_SCALE` for a score of `floor`."""
        pieces, options = self._pieces, self._pieces.options
        base = self._level.item_scores(self._centre.quantities)
        costs = options.costs - options.costs[self._centre.options][options.supplier]
        objective = np.bincount(self._of_piece, pieces.scores(pieces.lower) - base[pieces.item], self._size) / unit
        objective[self._options] += costs[self._live] / unit
        objective[self._added] = objective[self._missed] = 1
        objective[self._one] = _SCALE + (base.sum() + options.costs[self._centre.options].sum() - floor) / unit
        return objective

    def _choosing(self) -> list[Rows]:
        """One option of each supplier, under it one piece of each cell, and no step into a piece that is not taken."""
        pieces, each = self._pieces, np.arange(len(self._long))
        cells, cell = np.unique(pieces.cell[self._open], return_inverse=True)
        of_cells = (np.arange(len(cells)), self._of_option[pieces.cell_option[cells]], -1)
        return [
            Rows.of_terms(1, 1, (pieces.options.supplier[self._live], self._options, 1)),
            Rows.of_terms(0, 0, (cell, self._taken, 1), of_cells),
            Rows.of_terms(-np.inf, 0, (each, self._into, 1), (each, self._of_piece[self._long], -self._counts)),
        ]

    def _lines(self, unit: float) -> Rows:
        """Through two neighbouring packs of a convex piece, or along it where it has none; across any other piece."""
        pieces, long = self._pieces, self._long
        lower, upper, packs, weight = (
            column[long, None] for column in (pieces.lower, pieces.upper, pieces.packs, pieces.weight)
        )
        near = np.where(packs > 0, packs, (upper - lower) / _LINES**2) * _AROUND
        spread = lower * (upper / lower) ** np.linspace(0, 1, _LINES + 1)
        points = np.hstack([spread, *(plan[pieces.item[long], None] + near for plan in self._touches)])
        points = np.sort(np.where(weight > 0, np.clip(pack_below(points, packs), lower, upper - packs), lower), axis=1)
        each, column = np.nonzero(np.diff(points, axis=1, prepend=0) > 0)
        at, start = long[each], points[each, column]
        end = np.where(pieces.weight[at] > 0, start + pieces.packs[at], pieces.upper[at])
        slope = pieces.weight[at] * (pieces.carrying[at] - pieces.setup[at] / (start * end))
        height = pieces.scores(start, at) + slope * (pieces.lower[at] - start) - pieces.scores(pieces.lower[at], at)
        rows = np.arange(len(at))
        terms = (rows, self._of_piece[at], height / unit), (rows, self._into[each], slope * self._steps[each] / unit)
        return Rows.of_terms(-np.inf, 0, *terms, (rows, self._added[each], -1))

    def _loading(self, unit: float) -> list[Rows]:
        """Each load within its range, and its score no less than its goals make it."""
        pieces, level, options, centre = self._pieces, self._level, self._pieces.options, self._centre
        usage, base = pieces.catalogue.usage, pieces.loads(centre)
        moves = np.zeros((len(base), self._size))
        for row, amounts in enumerate(usage[:, pieces.item] * (pieces.lower - centre.quantities[pieces.item])):
            moves[row] = np.bincount(self._of_piece, amounts, self._size)
        moves[:, self._options] += (options.loads - options.loads[centre.options][options.supplier])[self._live].T
        moves[:, self._into] = usage[:, pieces.item[self._long]] * self._steps
        sizes = np.maximum(np.abs(moves).max(axis=1) / _SCALE, 1e-7 * level.catalogue.limits)
        floor = np.where(pieces.floor > 0, pieces.floor, -np.inf)
        found = [Rows.of_matrix((floor - base) / sizes, (pieces.ceiling - base) / sizes, moves / sizes[:, None])]
        for weights in (level.load_over / unit, -level.load_under / unit):
            scores = weights[:, None] * moves
            scores[np.arange(len(base)), self._missed] = -1
            found.append(Rows.of_matrix(-np.inf, weights * (level.catalogue.limits - base), scores))
        return found

    def _choice(self, values: np.ndarray) -> Choice:
        pieces, long = self._pieces, self._long
        amounts, steps = pieces.lower.copy(), np.clip(values[self._into], 0, self._counts)
        amounts[long] += np.where(pieces.packs[long] > 0, np.round(steps), steps) * self._steps
        taken, live = values[self._of_piece] > 0.5, self._live[values[self._options] > 0.5]
        quantities, options = np.zeros_like(self._centre.quantities), np.zeros_like(self._centre.options)
        quantities[pieces.item[taken]] = np.minimum(pack_below(amounts, pieces.packs), pieces.upper)[taken]
        options[pieces.options.supplier[live]] = live
        return Choice(quantities, options)


def size(pieces: Pieces) -> int:
    """About how many variables the programme would have."""
    steps = np.where(pieces.lower < pieces.upper, np.minimum((pieces.upper - pieces.lower) / pieces.packs, _LISTED), 0)
    return int(steps.sum() + len(pieces) - len(pieces.firsts) + np.count_nonzero(pieces.cell_counts))


def _listed(pieces: Pieces) -> Pieces:
    """With a piece for each pack of those that have few."""
    steps = np.round((pieces.upper - pieces.lower) / pieces.packs)
    is_short = steps < _LISTED
    counts = np.where(is_short, steps + 1, 1).astype(int)
    rows = np.repeat(np.arange(len(pieces)), counts)
    packs = pieces.packs[rows]
    lower = pack_below(pieces.lower[rows] + (np.arange(len(rows)) - (counts.cumsum() - counts)[rows]) * packs, packs)
    return pieces.take(rows, lower=lower, upper=np.where(is_short[rows], lower, pieces.upper[rows]))
