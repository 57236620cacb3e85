"""From histories to a forecast. Histories are oldest first and end together. NaN is a period that tells nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from hashlib import blake2b

import numpy as np

from lotwise.core.progress import Progress, no_progress
from lotwise.forecasting.combining import combined
from lotwise.forecasting.forecast import Forecast
from lotwise.forecasting.learnt import Learnt
from lotwise.forecasting.periods import PERIODS, Period
from lotwise.forecasting.seasons import pattern_of
from lotwise.forecasting.smoothing import Smoother

_AT_ONCE = 1_000


def fit(
    histories: Sequence[np.ndarray | None],
    period: str,
    progress: Progress = no_progress,
    *,
    known: Learnt | None = None,
) -> Forecast:
    """`known` is an earlier forecast's `learnt`. It saves time, and never changes the answer."""
    kind = PERIODS[period]
    rows = np.empty((len(histories), Smoother.ROWS + kind.seasons + kind.per_season))
    places: dict[bytes, int] = {}
    for start in range(0, len(histories), _AT_ONCE):
        progress(start / len(histories))
        new = {}
        for at, history in enumerate(histories[start : start + _AT_ONCE], start):
            sales = np.zeros(0) if history is None else np.ascontiguousarray(history, dtype=float)
            key = blake2b(sales.data, digest_size=16, person=period.encode()).digest()
            places[key] = at
            if known and key in known.places:
                rows[at] = known.rows[known.places[key]]
            else:
                new[at] = sales
        if new:
            rows[list(new)] = _learn(as_table(list(new.values())), kind)
    progress(1.0)
    return replace(combined(*_parts(rows, kind)), learnt=Learnt(places, rows))


def walk(sales: np.ndarray, period: str, start: int) -> Iterator[Forecast]:
    """The forecast as it stood before each period of the table from `start` on. Seasons are found anew each quarter."""
    kind = PERIODS[period]
    for first in range(start, sales.shape[1], kind.per_year // 4):
        learnt, seasons, days = _parts(_learn(sales[:, :first], kind), kind)
        for passed, sold in enumerate(sales[:, first : first + kind.per_year // 4].T, start=1):
            yield combined(learnt, seasons, days)
            learnt.see(sold, seasons[:, 0] * days[:, 0])
            days = np.roll(days, -1, axis=1)
            if passed % kind.per_season == 0:
                seasons = np.roll(seasons, -1, axis=1)


def as_table(histories: Sequence[np.ndarray | None]) -> np.ndarray:
    """A row for each item, with NaN before its history begins."""
    length = max((len(history) for history in histories if history is not None), default=0)
    sales = np.full((len(histories), max(length, 1)), np.nan)
    for row, history in zip(sales, histories, strict=True):
        if history is not None:
            row[len(row) - len(history) :] = history
    return sales


def _learn(sales: np.ndarray, period: Period) -> np.ndarray:
    """A row for each item, which depends on no other item."""
    pattern, learnt = pattern_of(sales, period), Smoother(np.zeros((Smoother.ROWS, len(sales))), period)
    for sold, factors in zip(sales.T.copy(), pattern.past.T.copy(), strict=True):
        learnt.see(sold, factors)
    return np.hstack([learnt.state.T, pattern.seasons, pattern.days])


def _parts(rows: np.ndarray, period: Period) -> tuple[Smoother, np.ndarray, np.ndarray]:
    state, seasons, days = np.split(rows, [Smoother.ROWS, Smoother.ROWS + period.seasons], axis=1)
    return Smoother(state.T.copy(), period), seasons, days
