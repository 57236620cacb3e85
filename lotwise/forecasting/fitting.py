"""From histories to a forecast. Histories are oldest first and end together. NaN is a period that tells nothing."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from hashlib import blake2b

import numpy as np

from lotwise.core.progress import Progress, no_progress, portion
from lotwise.forecasting.combining import combined
from lotwise.forecasting.cycles import unfolded
from lotwise.forecasting.forecast import Forecast
from lotwise.forecasting.learnt import Learnt
from lotwise.forecasting.odd import Odd, gaps, spikes
from lotwise.forecasting.periods import PERIODS, Period
from lotwise.forecasting.pooling import FEWEST
from lotwise.forecasting.seasons import pattern_of
from lotwise.forecasting.shared_seasons import by_season, followed, shared_seasons
from lotwise.forecasting.smoothing import Smoother

_AT_ONCE = 1_000
_MARKED = 0.1
Histories = Sequence[np.ndarray | None]


def fit(
    histories: Histories,
    period: str,
    progress: Progress = no_progress,
    *,
    known: Learnt | None = None,
    groups: np.ndarray | None = None,
    sold_out: np.ndarray | None = None,
    real: Collection[tuple[int, int]] = (),
) -> Forecast:
    """`known` is an earlier forecast's `learnt`. It saves time, and never changes the answer.

    Items of one of the `groups` may share a season; -1 is none. `sold_out` are those with no stock now. The periods
    that are `real`, each an item and a count from the end, are never taken for odd.
    """
    groups = np.full(len(histories), -1) if groups is None else groups
    sold_out = np.zeros(len(histories), dtype=bool) if sold_out is None else sold_out
    sales = [np.zeros(0) if each is None else np.ascontiguousarray(each, dtype=float) for each in histories]
    whole = blake2b(
        repr((period, list(map(len, sales)), sorted(real))).encode() + groups.tobytes() + sold_out.tobytes()
    )
    for each in sales:
        whole.update(each.data)
    if not (known and known.digest == whole.digest()):
        known = replace(
            _learnt(sales, PERIODS[period], groups, sold_out, set(real), known, progress), digest=whole.digest()
        )
    progress(1.0)
    return replace(combined(*_parts(known.rows, PERIODS[period])), learnt=known)


def walk(sales: np.ndarray, period: str, start: int, groups: np.ndarray | None = None) -> Iterator[Forecast]:
    """The forecast as it stood before each period of the table from `start` on. Seasons are found anew each quarter."""
    kind = PERIODS[period]
    for first in range(start, sales.shape[1], kind.per_year // 4):
        found = fit(list(sales[:, :first]), period, groups=groups).learnt
        assert found
        learnt, seasons, days = _parts(found.rows, kind)
        for passed, sold in enumerate(sales[:, first : first + kind.per_year // 4].T, start=1):
            yield combined(learnt, seasons, days)
            so_far = sales[:, max(first + passed - kind.per_year - 4 * kind.per_season, 0) : first + passed]
            factors = unfolded(np.roll(seasons.repeat(kind.per_season, axis=1), -1, axis=1), so_far.shape[1])
            sold = sold.copy()
            sold[spikes(so_far, factors, kind, found.unheard_of, latest=1).items] = np.nan
            learnt.see(sold, seasons[:, 0] * days[:, 0])
            days = np.roll(days, -1, axis=1)
            if passed % kind.per_season == 0:
                seasons = np.roll(seasons, -1, axis=1)


def _learnt(
    sales: list[np.ndarray],
    period: Period,
    groups: np.ndarray,
    sold_out: np.ndarray,
    real: set[tuple[int, int]],
    known: Learnt | None,
    progress: Progress,
) -> Learnt:
    def chunks(progress: Progress) -> Iterator[tuple[slice, np.ndarray]]:
        for start in range(0, len(sales), _AT_ONCE):
            progress(start / len(sales))
            yield slice(start, start + _AT_ONCE), as_table(sales[start : start + _AT_ONCE])

    def totals() -> Iterator[tuple[np.ndarray, np.ndarray]]:
        for at, table in chunks(portion(progress, 0, 0.2)):
            peaks[at] = np.fmax.reduce(table, axis=1, initial=0)
            yield by_season(table, period), groups[at]

    peaks = np.zeros(len(sales))
    shared = shared_seasons(totals(), int(groups.max(initial=-1)) + 1, period)
    unheard_of = 10 * float(np.quantile(peaks, 0.95)) if np.count_nonzero(peaks) >= FEWEST else np.inf
    rows, places, odd = np.empty((len(sales), Smoother.ROWS + period.seasons + period.per_season)), {}, []
    for at, table in chunks(portion(progress, 0.2, 1)):
        seasons = followed(by_season(table, period), shared[groups[at]])
        factors = unfolded(seasons.repeat(period.per_season, axis=1), table.shape[1])
        found = Odd.of_all([spikes(table, factors, period, unheard_of), gaps(table, factors, period, sold_out[at])])
        odd.append(found := found._replace(items=found.items + at.start))
        for item, back in set(zip(found.items.tolist(), found.backs.tolist(), strict=True)) - real:
            table[item - at.start, -back] = np.nan
        new = []
        for row, own in enumerate(sales[at]):
            key = blake2b(
                table[row, table.shape[1] - len(own) :].tobytes() + seasons[row].tobytes(),
                digest_size=16,
                person=repr(period.per_year).encode(),
            ).digest()
            places[key] = at.start + row
            if known and key in known.places:
                rows[at.start + row] = known.rows[known.places[key]]
            else:
                new.append(row)
        if new:
            rows[at][new] = _learn(table[new], period, seasons[new])
    return Learnt(places, rows, Odd.of_all(odd), unheard_of)


def as_table(histories: Sequence[np.ndarray | None]) -> np.ndarray:
    """A row for each item, with NaN before its history begins."""
    length = max((len(history) for history in histories if history is not None), default=0)
    sales = np.full((len(histories), max(length, 1)), np.nan)
    for row, history in zip(sales, histories, strict=True):
        if history is not None:
            row[len(row) - len(history) :] = history
    return sales


def _learn(sales: np.ndarray, period: Period, shared: np.ndarray) -> np.ndarray:
    """A row for each item, which depends only on its own sales and its `shared` season."""
    past = unfolded(shared.repeat(period.per_season, axis=1), sales.shape[1])
    pattern, learnt = (
        pattern_of(sales / past, period, shared.std(axis=1) > _MARKED),
        Smoother(np.zeros((Smoother.ROWS, len(sales))), period),
    )
    seasons = pattern.seasons * shared
    scale = seasons.mean(axis=1, keepdims=True)
    for sold, factors in zip(sales.T.copy(), (pattern.past * past / scale).T.copy(), strict=True):
        learnt.see(sold, factors)
    return np.hstack([learnt.state.T, seasons / scale, pattern.days])


def _parts(rows: np.ndarray, period: Period) -> tuple[Smoother, np.ndarray, np.ndarray]:
    state, seasons, days = np.split(rows, [Smoother.ROWS, Smoother.ROWS + period.seasons], axis=1)
    return Smoother(state.T.copy(), period), seasons, days
