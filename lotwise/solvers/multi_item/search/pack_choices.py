"""Choose a number of packs for each of a few dozen items, by dynamic programming over the items.

A partial choice is its score so far and its loads. Any set of resource prices bounds what completing it can
achieve, so it is tried against many sets around the fractional optimum's, and dropped when one shows it to be useless.
Where more choices survive than the search has room for, the most promising are kept and the rest set the proven gap.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from itertools import product

import numpy as np

from lotwise.core.rounding import ROUNDING
from lotwise.solvers.multi_item.search.envelope import Envelope
from lotwise.solvers.multi_item.search.level import Level
from lotwise.solvers.multi_item.search.region import Region

ROOM_OF_A_STEP = 2000
_BLOCK = 2000
_DIRECTIONS = 26


@dataclass(frozen=True)
class Menu:
    """The quantities to try for the items `at`, a row each, and their scores: infinite where a cell is unused.

    Among equals, the search prefers those near `centre`.
    """

    at: np.ndarray
    quantities: np.ndarray
    scores: np.ndarray
    centre: np.ndarray

    def of(self, rows: np.ndarray) -> "Menu":
        return Menu(self.at[rows], self.quantities[rows], self.scores[rows], self.centre[rows])

    def regrets(self, charges: np.ndarray) -> np.ndarray:
        """What each quantity loses against its item's best, at these charges for one unit's resources."""
        values = self.scores + charges[:, None] * self.quantities
        return values - values.min(axis=1, keepdims=True)


@dataclass(frozen=True)
class Choices:
    """Complete choices, a row each. No choice left out for lack of room scores below `unexplored`.

    `priced` is the bound from the given prices alone, and `work` counts the partial choices that were tried.
    """

    quantities: np.ndarray
    scores: np.ndarray
    loads: np.ndarray
    bounds: np.ndarray
    unexplored: float
    priced: float
    work: int

    @property
    def steps(self) -> float:
        """The work in the units of `Effort`."""
        return 1 + self.quantities.shape[1] / 8 + self.work / ROOM_OF_A_STEP


@dataclass(frozen=True)
class _Partial:
    """Choices for the items so far. Each extends the choice `parents` of the step before by the cell `picks`.

    Equal scores with different `marks` miss different goals, which a lower level may care about.
    """

    parents: np.ndarray
    picks: np.ndarray
    scores: np.ndarray
    loads: np.ndarray
    marks: np.ndarray
    drifts: np.ndarray

    def of(self, rows: np.ndarray) -> "_Partial":
        return _Partial(*(getattr(self, column.name)[rows] for column in fields(self)))


class Search:
    """`rest` holds the items that are free but not on the menu. They are only bounded here, and chosen later.

    `learnt` are prices that earlier searches found to suit some complete choice.
    """

    def __init__(self, level: Level, region: Region, menu: Menu, rest: Envelope, learnt: list[np.ndarray]) -> None:
        self._level, self._region, self._menu, self._rest, self._learnt = level, region, menu, rest, learnt
        catalogue = level.catalogue
        settled = region.lower.copy()
        settled[menu.at] = settled[rest.at] = 0
        self._base_score = float(level.item_scores(region.lower)[settled > 0].sum())
        self._base_loads = catalogue.loads(settled)
        self._usage = catalogue.usage[:, menu.at].T
        used = np.isfinite(menu.scores)
        smallest = np.where(used, menu.quantities, np.inf).min(axis=1)
        largest = np.where(used, menu.quantities, 0.0).max(axis=1)
        self._spans = self._usage * (largest - smallest)[:, None]
        rest_usage = catalogue.usage[:, rest.at]
        self._least_to_come = _to_come(self._usage * smallest[:, None], rest_usage @ rest.lower)
        self._most_to_come = _to_come(self._usage * largest[:, None], rest_usage @ rest.upper)
        least, most = self._base_loads + self._least_to_come[0], self._base_loads + self._most_to_come[0]
        self._floor, self._ceiling = np.maximum(region.floor, least), np.minimum(region.ceiling, most)
        self._wanting = (region.floor > least) | (level.load_under > 0)
        self._rows = np.flatnonzero((most > least) & (self._wanting | (level.load_over > 0) | (region.ceiling < most)))
        # Unrelated multipliers, so that different loads do not add up to the same key.
        self._load_key = np.zeros(len(most))
        self._load_key[self._rows] = np.exp(np.linspace(0, 1, len(self._rows))) / self._ceiling[self._rows]

    def bounds(self, choices: Choices, prices: np.ndarray) -> np.ndarray:
        """What one more set of prices proves about complete choices."""
        return choices.scores + choices.loads @ prices + self._after_menu(prices[None])[0]

    def run(self, prices: np.ndarray, cutoff: float, room: int, pulse: Callable[[], None]) -> Choices:
        """All choices that may score below `cutoff`, trying about `room` partial ones at each item."""
        menu, region = self._menu, self._region
        trials = self._trial_prices(prices, room)
        values = menu.scores + (trials @ self._usage.T)[:, :, None] * menu.quantities
        to_come = _to_come(values.min(axis=2).T, self._after_menu(trials))
        none = np.zeros(1)
        partial = _Partial(none, none, none + self._base_score, self._base_loads[None], none, none)
        bounds = _highest(partial.scores, partial.loads, trials, to_come[0], pulse)
        priced = self._base_score + self._base_loads @ prices + to_come[0, 0]
        useful = values[0] - values[0].min(axis=1, keepdims=True) < cutoff - priced
        fullest = region.ceiling * (1 + ROUNDING) - self._least_to_come
        emptiest = region.floor * (1 - ROUNDING) - self._most_to_come
        unexplored, work, trail = np.inf, 0, []
        for item in range(len(menu.at)):
            cells, kept = np.flatnonzero(useful[item]), np.arange(len(bounds))
            width = max(room // max(len(cells), 1), 1)
            if len(kept) > width:
                ranked = np.lexsort((partial.drifts, np.round(bounds / self._level.tolerance(abs(priced) or ROUNDING))))
                kept, unexplored = ranked[:width], min(unexplored, bounds[ranked[width:]].min())
            spent = (partial.scores + partial.loads @ prices)[kept]
            parents, picks = np.nonzero(spent[:, None] + values[0, item, cells] < cutoff - to_come[item + 1, 0])
            partial, work = self._extended(partial, item, kept[parents], cells[picks]), work + len(picks)
            bounds = _highest(partial.scores, partial.loads, trials, to_come[item + 1], pulse)
            fits = ((partial.loads <= fullest[item + 1]) & (partial.loads >= emptiest[item + 1])).all(axis=1)
            alive = self._undominated(partial, np.flatnonzero(fits & (bounds < cutoff)))
            partial, bounds = partial.of(alive), bounds[alive]
            trail.append((partial.parents, partial.picks))
        return Choices(self._quantities(trail), partial.scores, partial.loads, bounds, unexplored, priced, work)

    def _extended(self, partial: _Partial, item: int, parents: np.ndarray, picks: np.ndarray) -> _Partial:
        quantities, scores = self._menu.quantities[item, picks], self._menu.scores[item, picks]
        return _Partial(
            parents,
            picks,
            partial.scores[parents] + scores,
            partial.loads[parents] + quantities[:, None] * self._usage[item],
            partial.marks[parents] + scores * (item + 2) ** 0.5,
            partial.drifts[parents] + (quantities / self._menu.centre[item] - 1) ** 2,
        )

    def _quantities(self, trail: list[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
        states = np.arange(len(trail[-1][0]))
        quantities = np.empty((len(trail), len(states)))
        for item, (parents, picks) in reversed(list(enumerate(trail))):
            quantities[item], states = self._menu.quantities[item, picks[states]], parents[states]
        return quantities.T

    def _after_menu(self, trials: np.ndarray) -> np.ndarray:
        """The part of the bound that comes from the other items and from the loads themselves."""
        level = self._level
        corners = level.corners(self._floor, self._ceiling)
        loads = (level.load_scores(corners) - trials[:, None] * corners).min(axis=1).sum(axis=1)
        return loads + self._rest.least(trials) if self._rest.at.size else loads

    def _trial_prices(self, prices: np.ndarray, room: int) -> np.ndarray:
        """`prices` first, then others around it, from as near as one pack moves a price to far away."""
        menu, rows = self._menu, self._rows
        if not rows.size:
            return prices[None]
        # Every resource is given the same worth, so that the directions include shifting it from one to another.
        worth = np.abs(prices[rows]) @ self._ceiling[rows]
        if not worth:
            scores = np.where(np.isfinite(menu.scores), menu.scores, menu.scores.min(axis=1, keepdims=True))
            worth = np.ptp(scores, axis=1).sum() / (self._spans[:, rows] / self._ceiling[rows]).sum(axis=0).max()
        goals = (self._level.load_over + self._level.load_under)[rows]
        scale = np.where((goals > 0) & (prices[rows] == 0), goals, np.nan_to_num(worth, posinf=0) / self._ceiling[rows])
        nearest = np.median(self._level.catalogue.packs[menu.at] / menu.quantities.max(axis=1)) / 4
        reaches = nearest ** np.linspace(1, 0, 3 if room < _BLOCK else 7)
        moves = (np.append(reaches, 4)[:, None, None] * _directions(len(rows))).reshape(-1, len(rows))
        trials = np.tile(prices, (len(moves) + 1, 1))
        trials[1:, rows] += moves * scale
        trials = np.vstack([trials, *self._learnt])
        return np.where(self._wanting, trials, np.maximum(trials, np.minimum(prices, 0)))

    def _undominated(self, partial: _Partial, alive: np.ndarray) -> np.ndarray:
        """Drop choices that another beats with the same loads, or with less of a single resource."""
        rows = self._rows
        if len(alive) < 2:
            return alive
        keys = np.round(partial.loads[alive] @ self._load_key, 13)
        order = np.argsort(keys)
        if not np.diff(keys[order]).all():  # only ties need the slower sort
            order = np.lexsort((partial.drifts[alive], partial.scores[alive], keys))
        keys, order = keys[order], alive[order]
        scores, marks = partial.scores[order], partial.marks[order]
        tolerance = 0.0 if self._level.is_last else self._level.tolerance(0)
        if len(rows) == 1 and not self._wanting[rows[0]]:
            rivals = np.minimum.accumulate(scores)[:-1]
        else:
            rivals = np.where(keys[1:] == keys[:-1], scores[np.searchsorted(keys, keys[1:])], np.inf)
        keep = scores[1:] < rivals - tolerance
        if tolerance:
            keep |= (scores[1:] <= rivals + tolerance) & (np.abs(marks[1:] - marks[:-1]) > tolerance)
        return np.concatenate([order[:1], order[1:][keep]])


def _to_come(each: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Row i is the sum of the rows from i on, and of `after`."""
    return np.cumsum(np.concatenate([each, after[None]])[::-1], axis=0)[::-1]


def _highest(
    scores: np.ndarray, loads: np.ndarray, trials: np.ndarray, to_come: np.ndarray, pulse: Callable[[], None]
) -> np.ndarray:
    bounds = np.empty(len(scores))
    for start in range(0, len(scores), _BLOCK):
        pulse()
        priced = trials @ loads[start : start + _BLOCK].T
        priced += to_come[:, None]
        bounds[start : start + _BLOCK] = priced.max(axis=0)
    return bounds + scores


def _directions(rows: int) -> np.ndarray:
    if 3**rows - 1 <= _DIRECTIONS:
        return np.array([signs for signs in product((-1, 0, 1), repeat=rows) if any(signs)])
    mixed = np.random.default_rng(0).integers(-1, 2, (_DIRECTIONS // 2, rows))
    half = np.concatenate([np.eye(rows), np.ones((1, rows)), mixed])
    return np.concatenate([half, -half])
