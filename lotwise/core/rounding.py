"""Whole packs, and what counts as the same number."""

import numpy as np

NEGLIGIBLE = 1e-9
"""A relative difference in cost below this is rounding, not a saving."""
ROUNDING = 1e-13
"""Loads or quantities that differ by less than this share are the same number, summed in another order."""
_DECIMALS = 9
"""Stock that differs only beyond these is the same stock."""


def tidy(amounts: np.ndarray) -> np.ndarray:
    """Three packs of 0.1 are 0.3."""
    return np.where(np.abs(amounts) < 1e6, np.round(amounts, _DECIMALS), amounts) + 0.0


def pack_above(quantities: np.ndarray, packs: np.ndarray) -> np.ndarray:
    """Rounded up to whole packs, where there are packs."""
    counts = quantities / (sizes := np.where(packs > 0, packs, 1.0))
    return np.where(packs > 0, np.ceil(counts - _forgiven(counts)) * sizes, quantities)


def pack_below(quantities: np.ndarray, packs: np.ndarray) -> np.ndarray:
    """Rounded down to whole packs, where there are packs."""
    counts = quantities / (sizes := np.where(packs > 0, packs, 1.0))
    return np.where(packs > 0, np.floor(counts + _forgiven(counts)) * sizes, quantities)


def _forgiven(counts: np.ndarray) -> np.ndarray:
    return np.minimum(10 * ROUNDING * counts, 0.25)
