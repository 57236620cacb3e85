"""Quantiles of demand, from its mean and variance."""

from typing import Any

import numpy as np


def quantile(mean: Any, variance: Any, service: Any, whole: Any) -> np.ndarray:
    from scipy import special

    mean, variance, service, whole = np.broadcast_arrays(mean, variance, service, whole)
    some = (mean > 0) & (variance > 0)
    scale = np.where(some, variance, 1) / np.where(some, mean, 1)
    points = np.where(some, special.gammaincinv(np.where(some, mean, 1) / scale, service) * scale, mean)
    return np.where(whole, np.round(points), points)
