"""From histories to a forecast."""

from collections.abc import Sequence

import numpy as np

from lotwise.core.progress import Progress, no_progress
from lotwise.forecasting.forecast import Forecast


def fit(histories: Sequence[np.ndarray | None], period: str, progress: Progress = no_progress) -> Forecast:
    """Histories are oldest first and end together. NaN is a period that tells nothing."""
    length = max((len(history) for history in histories if history is not None), default=0)
    sales = np.full((len(histories), length), np.nan)
    for row, history in zip(sales, histories, strict=True):
        if history is not None:
            row[length - len(history) :] = history
    seen = ~np.isnan(sales)
    sales = np.nan_to_num(sales)
    fading = {"day": 0.99, "week": 0.93, "month": 0.88}[period]
    weights = (seen & (sales.cumsum(axis=1) > 0)) * fading ** np.arange(length)[::-1]
    evidence = np.maximum(weights.sum(axis=1), 1e-9)
    rates = (weights * sales).sum(axis=1) / evidence
    variance = (weights * (sales - rates[:, None]) ** 2).sum(axis=1) / evidence
    dispersion = np.maximum(variance / np.maximum(rates, 1e-12), 1)
    progress(1.0)
    return Forecast(seen.any(axis=1), (sales % 1 == 0).all(axis=1), rates, dispersion, np.maximum(evidence, 1))
