"""What an item can learn from the others in its catalogue."""

import numpy as np

from lotwise.forecasting.smoothing import TAYLOR, TINY, Smoother

FEWEST = 20
"""Up to this many items are each forecast alone. Above it, pooling sets in gradually."""
_CATALOGUE_PERIODS, _DRIFT, _PLAIN = 15.0, 0.7, 0.2
_CHANCE = 8.0
"""About the variance of the logarithm of a spread that rests on one sale."""


def pooled_variance(variance: np.ndarray, level: np.ndarray, sales: np.ndarray, periods: np.ndarray) -> np.ndarray:
    """Drawn towards that of the items which sell about as much and as often: in `sales` of their `periods`.

    The pull is empirical Bayes, strong where like items differ no more than chance explains. It stops at one standard
    error (Efron and Morris), so an item that is truly unlike the rest keeps its own spread.
    """
    size, steadiness = np.clip(np.floor(np.log(level)), -20, 20) + 20, np.floor(4 * sales / (periods + 1))
    groups = (4 * size + steadiness).astype(int)

    def usual(values: np.ndarray) -> np.ndarray:
        return (np.bincount(groups, sales * values) / (np.bincount(groups, sales) + TINY))[groups]

    spread, chance = np.log(variance / level**TAYLOR), _CHANCE / (sales + 1)
    unusual = spread - usual(spread)
    real = np.maximum(usual(unusual**2 - chance), usual(chance) / 4)
    pull = _strength(len(level)) * chance / (chance + real) * (1 - np.bincount(groups)[groups] ** -0.5)
    return variance * np.exp(-np.clip(unusual * pull, -np.sqrt(chance), np.sqrt(chance)))


def pooled_level(level: np.ndarray, recent: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """Moved half way with the catalogue, where its `recent` sales as a whole have left its levels behind.

    The move is counted in each item's own deviations, so an item whose sales are plain to read hardly follows.
    """
    deviation = np.sqrt(variance)
    common = np.clip((recent - level) / deviation, -2, 2).sum() / max(len(level), 1)
    return np.maximum(level + _strength(len(level)) * common / 2 * deviation, level / 2)


def pooled_distrust(losses: np.ndarray, periods: np.ndarray) -> np.ndarray:
    """What speaks against each memory in the whole catalogue, by the logarithm of each item's errors with it."""
    common = np.minimum(losses, 1) @ periods / (periods.sum() + TINY)
    return _strength(len(periods)) * _CATALOGUE_PERIODS * (common - common.min())[:, None]


def pooled_drift(learnt: Smoother) -> np.ndarray:
    """For each memory and item, a factor for what the catalogue has sold against what that memory foresaw.

    Slow items fade, or grow, too faintly for any one history to show it. One whose sales are plain to read hardly
    follows, and has little say.
    """
    noisy = learnt.errors.min(axis=0) * learnt.tried / (learnt.came**2 + TINY)
    noisy /= noisy + _PLAIN
    say = noisy / np.sqrt(learnt.came + learnt.foreseen.mean(axis=0) + 1)
    ratios = (learnt.came @ say + 1) / (learnt.foreseen @ say + 1)
    return np.clip(ratios[:, None] ** (_strength(len(say)) * _DRIFT * noisy), 0.5, 1.5)


def _strength(count: int) -> float:
    return 1 - FEWEST / max(count, FEWEST)
