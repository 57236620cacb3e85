"""Quantiles of demand, from its mean and variance."""

from functools import cache
from typing import Any

import numpy as np

_BODY, _SLOPE = 0.45, 0.1
_SCORES = np.linspace(-6, 6, 121)
_LOG_SPREADS = np.linspace(-6, 5, 221)


def quantile(mean: Any, variance: Any, service: Any, evidence: Any) -> np.ndarray:
    """Of a gamma distribution, widened as Student's t is where the variance rests on only `evidence` errors."""
    from scipy import special

    score = special.ndtri(service)
    widening = 1 + (score**2 + 1) / (4 * (evidence + 2))
    spread = np.sqrt(variance) * widening / np.maximum(mean, 1e-300)
    return mean * gamma_quantile(np.minimum(spread, np.exp(_LOG_SPREADS[-1])), score)


def gamma_quantile(spread: Any, score: Any) -> np.ndarray:
    """For a mean of 1 and a deviation of `spread`, at the probability of the normal `score`.

    A plan asks for every item at every cycle, and reading a table is many times as quick as inverting each.
    """
    (row, down), (column, across) = _place(score, _SCORES), _place(np.log(np.maximum(spread, 1e-300)), _LOG_SPREADS)
    table, width = _table(), len(_LOG_SPREADS)
    at = row * width + column
    above, below = (table[cell] * (1 - across) + table[cell + 1] * across for cell in (at, at + width))
    root = np.maximum(1 + spread * (above + (below - above) * down), 0.0)
    return root * root * root


def _place(values: Any, grid: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    position = np.clip((values - grid[0]) / (grid[1] - grid[0]), 0, len(grid) - 1 - 1e-9)
    cell = position.astype(int)
    return cell, position - cell


@cache
def _table() -> np.ndarray:
    """The cube root of a gamma variable is nearly normal (Wilson and Hilferty), so this is nearly flat."""
    from scipy import special

    spreads = np.exp(_LOG_SPREADS)
    quantiles = special.gammaincinv(spreads**-2, special.ndtr(_SCORES)[:, None]) * spreads**2
    return ((np.cbrt(quantiles) - 1) / spreads).ravel()


def felt_variance(mean: Any, variance: Any, service: Any) -> np.ndarray:
    """The variance that puts a quantile where real errors put it.

    They have heavy tails, as Student's t has with four or five degrees of freedom: rare large errors make up much of
    their variance, and the usual ones are smaller than it suggests. What chance alone explains is left as it is.
    """
    from scipy import special

    share = np.minimum(_BODY + _SLOPE * special.ndtri(service) ** 2, 1)
    return variance - (1 - share) * np.maximum(variance - mean, 0)
