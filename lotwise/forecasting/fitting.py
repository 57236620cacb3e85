"""From histories to a forecast. Histories are oldest first and end together. NaN is a period that tells nothing."""

from collections.abc import Iterator, Sequence
from hashlib import blake2b

import numpy as np

from lotwise.core.progress import Progress, no_progress
from lotwise.forecasting.combining import combined
from lotwise.forecasting.forecast import Forecast
from lotwise.forecasting.periods import PERIODS, Period
from lotwise.forecasting.seasons import pattern_of
from lotwise.forecasting.smoothing import Smoother

_AT_ONCE = 2_000
_MOST_REMEMBERED = 30_000
_remembered: dict[bytes, bytes] = {}
"""What was learnt from each history, by its digest, so that editing one item refits only that item."""


def fit(histories: Sequence[np.ndarray | None], period: str, progress: Progress = no_progress) -> Forecast:
    global _remembered
    kind, earlier = PERIODS[period], _remembered
    sales = [np.zeros(0) if each is None else np.ascontiguousarray(each, dtype=float) for each in histories]
    keys = [blake2b(each.data, digest_size=16, person=period.encode()).digest() for each in sales]
    rows = {key: earlier[key] for key in keys if key in earlier}
    new = list({key: at for at, key in enumerate(keys) if key not in rows}.values())
    for start in range(0, len(new), _AT_ONCE):
        progress(start / len(new))
        batch = new[start : start + _AT_ONCE]
        learnt = _learn(as_table([sales[at] for at in batch]), kind)
        rows.update((keys[at], row.tobytes()) for at, row in zip(batch, learnt, strict=True))
    # Replaced whole, never changed, since several workers may be fitting.
    _remembered = {**earlier, **rows} if len(earlier) <= _MOST_REMEMBERED else rows
    progress(1.0)
    table = np.frombuffer(b"".join(rows[key] for key in keys))
    return combined(*_parts(table.reshape(len(keys), Smoother.ROWS + kind.seasons + kind.per_season), kind))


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
