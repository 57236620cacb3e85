"""Sums over a year or a week that repeats. Tables have a row for each item, and NaN where a period tells nothing."""

from itertools import pairwise

import numpy as np

_BANDS = (1, 3, 7)
"""The first harmonic of each band: a broad swing can be believed where the week-to-week detail is noise."""


def ratio(above: np.ndarray, below: np.ndarray, otherwise: float = 0.0) -> np.ndarray:
    return np.divide(above, below, out=np.full(np.broadcast(above, below).shape, otherwise), where=below > 0)


def folded(values: np.ndarray, cycle: int, blank: float = 0.0) -> np.ndarray:
    """By row, cycle and place in the cycle. The last cycle is whole."""
    padded = np.pad(values, ((0, 0), (-values.shape[1] % cycle, 0)), constant_values=blank)
    return padded.reshape(len(values), padded.shape[1] // cycle, cycle)


def unfolded(factors: np.ndarray, length: int) -> np.ndarray:
    """The factors of the `length` periods before the cycle that they are given for."""
    return factors[:, np.arange(-length, 0) % factors.shape[1]]


def level_around(sales: np.ndarray, factors: np.ndarray, cycle: int) -> np.ndarray:
    """The level over the whole cycle around each period, or over the item's first or last cycle."""
    seen, length = ~np.isnan(sales), sales.shape[1]
    cycle, periods = min(cycle, length), np.arange(length)
    starts = np.minimum(np.maximum(periods - cycle // 2, seen.argmax(axis=1)[:, None]), length - cycle)
    sums = (np.pad(each.cumsum(axis=1), ((0, 0), (1, 0))) for each in (np.where(seen, sales, 0.0), seen * factors))
    levels = ratio(*(each[:, cycle:] - each[:, :-cycle] for each in sums))
    return np.take_along_axis(levels, starts, axis=1)


def bands(cycle: int) -> list[np.ndarray]:
    """For each band, its sines and cosines as orthonormal columns."""
    edges = [*(first for first in _BANDS if 2 * first < cycle - 1), cycle // 2 + 1]
    found = []
    for first, end in pairwise(edges):
        angles = 2 * np.pi / cycle * np.outer(np.arange(cycle), np.arange(first, end))
        waves = np.hstack([np.cos(angles), np.sin(angles)])
        lengths = np.linalg.norm(waves, axis=0)
        found.append(waves[:, lengths > 1e-6] / lengths[lengths > 1e-6])
    return found


def belief(signal: np.ndarray, noise: np.ndarray, size: int, freedom: np.ndarray) -> np.ndarray:
    """The share of a band's power that is no noise, and less where an F test is in doubt that there is any."""
    from scipy import special

    excess = np.maximum(signal / (noise + 1e-12), 1)
    return (1 - 1 / excess) * special.fdtr(size, np.maximum(size * freedom, 1e-3), excess) ** 3
