"""From what was learnt of each item to its forecast. It takes a few sums, however long the histories are."""

import numpy as np

from lotwise.forecasting.forecast import Forecast
from lotwise.forecasting.pooling import pooled_distrust, pooled_drift, pooled_level, pooled_variance
from lotwise.forecasting.smoothing import MEMORIES, TAYLOR, TINY, Smoother

_MISSED_SALES = 10
_PLAIN_GROWTH, _MOST_GROWTH, _MOST_FADING = 0.2, 0.25, 0.15
_LONGER = np.sqrt(MEMORIES)
"""Memories are judged one period ahead, and orders look further, where the longer ones do better."""


def combined(learnt: Smoother, seasons: np.ndarray, days: np.ndarray) -> Forecast:
    whole = learnt.fractions == 0
    exposure = learnt.exposure + whole * _wait(learnt) + TINY
    growth = _growth(learnt)
    # An item that is plainly growing takes no lesson from the others, and its long memories lag.
    usual = 1 - np.clip((growth[-1] - 1) / _PLAIN_GROWTH, 0, 1)
    levels = learnt.sold / exposure * growth * np.maximum(drift := pooled_drift(learnt), drift**usual)
    weights = _weights(learnt, whole, _LONGER ** (3 * usual - 2))
    level = (weights * levels).sum(axis=0)
    alive = (level > 1e-9 * learnt.units / np.maximum(learnt.seen, 1)) & ~_stopped(learnt)
    level = np.where(alive, level, 1.0)
    # The jump that raised a level is already among the errors, so a rise at most doubles their variance.
    scale = np.maximum(learnt.scale / level**TAYLOR, learnt.tried / 2)
    # Until an item has a few errors of its own, its deviation is taken to be its level.
    guess = 0.5 ** (learnt.tried + 1)
    variance = ((weights * learnt.errors).sum(axis=0) + guess * level**2) / (scale + guess)
    # An item in a lull may return to what it was.
    variance *= np.maximum(learnt.levels[-1] / level, 1) ** 0.75
    # Whole units vary at least as much as independent buyers make them.
    least = np.where(whole, level, 1e-12 * level**2)
    variance = np.maximum(variance, least)
    variance[alive] = pooled_variance(variance[alive], level[alive], learnt.selling[alive], learnt.tried[alive])
    variance = np.maximum(variance, least)
    expected = np.zeros(len(level))
    expected[alive] = pooled_level(level[alive], levels[1, alive], variance[alive])
    gains = 1 / np.maximum(exposure, 1)
    return Forecast(
        known=learnt.seen > 0,
        whole=whole,
        levels=expected,
        dispersion=variance / level,
        persistence=(weights * gains * (1 + gains / 2)).sum(axis=0),
        doubt=alive * (weights * (levels / level - 1) ** 2).sum(axis=0) / 2,
        evidence=learnt.tried.copy(),
        seasons=seasons,
        days=days,
    )


def _weights(learnt: Smoother, whole: np.ndarray, prior: np.ndarray) -> np.ndarray:
    """Each memory's share: the square root of its errors' normal likelihood, since real errors are wilder."""
    errors = learnt.errors + TINY
    logs = np.log(errors / errors.min(axis=0))
    weights = np.exp(-logs * learnt.tried / 4 - pooled_distrust(logs, learnt.tried)) * prior + 1e-300
    # A memory that holds hardly a unit cannot tell a slow item from one that has stopped.
    weights *= np.where(whole, 1e-9 - np.expm1(-learnt.sold), 1.0)
    return weights / weights.sum(axis=0)


def _growth(learnt: Smoother) -> np.ndarray:
    """Averages lag behind growing or fading sales. Each is moved by its past error, as far as that is no chance."""
    short = learnt.came - learnt.foreseen
    belief = np.maximum(1 - learnt.errors / (short**2 + TINY), 0)
    return 1 + belief * np.clip(short / (learnt.foreseen + TINY), -_MOST_FADING, _MOST_GROWTH)


def _wait(learnt: Smoother) -> np.ndarray:
    """Empty periods before the first sale count against an item that has sold only a few units: it is slow, not new."""
    period = learnt.period
    age = np.maximum(learnt.seen - learnt.waited - 1, 0)
    counted = np.minimum(learnt.waited, period.per_year / 6) / np.maximum(learnt.units, 1)
    return counted * np.exp(-age / (MEMORIES * period.memory))


def _stopped(learnt: Smoother) -> np.ndarray:
    """Nothing sold for over a year, in which the item's old pace would have brought many sales."""
    pace = (learnt.sales - 1) / np.maximum(learnt.seen - learnt.waited - learnt.silent, 1)
    return (learnt.silent > learnt.period.per_year) & (pace * learnt.silent > _MISSED_SALES)
