"""Patterns that repeat each year or each week, believed as far as their repeats agree."""

from typing import Any, NamedTuple

import numpy as np

from lotwise.forecasting.cycles import bands, belief, folded, level_around, ratio, unfolded
from lotwise.forecasting.periods import Period

_MOST_YEARS, _MOST_WEEKS = 5, 26
_LOWEST = 0.05
_ENOUGH_UNITS, _ENOUGH_SALES, _WARY = 200, 50, 20


class Pattern(NamedTuple):
    """Factors on each item's level: for the periods `past`, for the coming `seasons`, and for the `days` of each."""

    past: np.ndarray
    seasons: np.ndarray
    days: np.ndarray


def pattern_of(sales: np.ndarray, period: Period, wary: Any = False) -> Pattern:
    """`sales` has a row for each item, and NaN where a period tells nothing.

    Items that have a shared season already are `wary` of one of their own, unless they sell much or all the time.
    """
    (count, length), days = sales.shape, period.per_season
    if days == 1:
        return Pattern(*_repeating(sales, period.seasons, _MOST_YEARS, wary), np.ones((count, 1)))
    by_day, coming_days = _repeating(sales, days, _MOST_WEEKS)
    weeks = folded(sales, days, np.nan)
    seen = (folded(by_day, days, np.nan) * ~np.isnan(weeks)).sum(axis=2, where=~np.isnan(weeks))
    totals = np.divide(np.nansum(weeks, axis=2) * days, seen, out=np.full(seen.shape, np.nan), where=seen > days / 2)
    by_week, coming_weeks = _repeating(totals, period.seasons, _MOST_YEARS, wary)
    return Pattern(by_day * by_week.repeat(days, axis=1)[:, -length:], coming_weeks, coming_days)


def _repeating(sales: np.ndarray, cycle: int, most: int, wary: Any = False) -> tuple[np.ndarray, np.ndarray]:
    """The factors of the past periods, and of the next `cycle`."""
    past, coming = np.ones(sales.shape), np.ones((len(sales), cycle))
    recent = sales[:, -cycle * most :]
    seen = ~np.isnan(recent)
    # Two years less a part period at either end still count as two.
    rows = np.flatnonzero(seen.any(axis=1) & (recent.shape[1] - seen.argmax(axis=1) >= 2 * cycle - cycle // 12))
    if len(rows):
        others, coming[rows] = _factors(recent[rows], cycle, np.where(wary, _WARY, np.ones(len(sales)))[rows])
        past[rows] = unfolded(coming[rows], sales.shape[1])
        past[rows, -recent.shape[1] :] = others[:, -recent.shape[1] :]
    return past, coming


def _factors(sales: np.ndarray, cycle: int, demands: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each past cycle gets the pattern of the others, so that the errors measured on it are honest ones."""
    swings = folded(ratio(sales, level_around(sales, np.ones(1), cycle), np.nan) - 1, cycle, np.nan)
    seen = ~np.isnan(swings)
    repeats = seen.sum(axis=1)
    usual = np.nansum(swings, axis=1) / np.maximum(repeats, 1)
    departures = np.where(seen, swings - usual[:, None], 0.0)
    spare = np.maximum(repeats - 1, 0).sum(axis=1)
    noise_share = ((repeats > 0) / np.maximum(repeats, 1)).sum(axis=1) / np.maximum(spare, 1)
    trust = _trust(sales, demands) * (spare >= cycle / 2)
    own_part = departures / np.maximum(repeats - 1, 1)[:, None]
    coming, past = np.ones(usual.shape), np.ones(swings.shape)
    for waves in bands(cycle):
        signal = usual @ waves
        noise = ((departures @ waves) ** 2).sum(axis=(1, 2)) * noise_share
        believed = trust * belief((signal**2).sum(axis=1), noise, waves.shape[1], np.maximum(spare, 1) / cycle)
        coming += believed[:, None] * signal @ waves.T
        past += believed[:, None, None] * (signal[:, None] - own_part @ waves) @ waves.T
    coming, past = np.maximum(coming, _LOWEST), np.maximum(past, _LOWEST)
    scale = coming.mean(axis=1, keepdims=True)
    return past.reshape(len(sales), -1) / scale, coming / scale


def _trust(sales: np.ndarray, demands: np.ndarray) -> np.ndarray:
    """A few sales can fall in the same month of two years by chance, far more often than the F test allows for."""
    periods = np.minimum((~np.isnan(sales)).sum(axis=1), _ENOUGH_SALES * demands)
    return (
        np.minimum(
            np.maximum((sales > 0).sum(axis=1) / periods, np.nansum(sales, axis=1) / (_ENOUGH_UNITS * demands)), 1
        )
        ** 2
    )
