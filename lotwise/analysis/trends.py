"""Whether a history can bear the trend that runs through it."""

import numpy as np

_YEAR = 12  # months


def is_supported(times: np.ndarray, sales: np.ndarray, miss: np.ndarray, slope: float, horizon: float) -> bool:
    """`miss` is what the line leaves. Times are in months, and the line is to be carried on for `horizon`.

    A slope must stand out from the scatter (Student's t), and the more so the further it reaches past a short history.
    One that moves demand by under a tenth does no harm, and nor does one from a steady seller's long history.
    """
    span = float(np.ptp(times)) + float(np.diff(times).min())
    if abs(slope) * (span / 2 + horizon) <= 0.1 * abs(sales.mean()) or miss @ miss <= 1e-18 * (sales @ sales):
        return True
    if span >= 2 * max(horizon, _YEAR) - 0.1 and sales.all():
        return True
    if span < min(horizon, _YEAR) / 4 - 0.1:
        return False
    from scipy.special import stdtrit

    error = np.sqrt(miss @ miss / (sales.size - 2) / (sales.size * times.var()))
    # Sales that have fallen to nothing need no long history to be believed.
    doubt = 0.05 if span >= min(horizon, _YEAR) - 0.1 or (slope < 0 and not sales[-1]) else 0.002
    return bool(abs(slope) > stdtrit(sales.size - 2, 1 - doubt / 2) * error)


def has_stopped(sales: np.ndarray) -> int:
    """How many of the last periods sold nothing, if that is far longer than any pause before; else 0."""
    selling = np.flatnonzero(sales > 0)
    if selling.size < 2:
        return 0
    silent = int(sales.size - 1 - selling[-1])
    return silent if silent >= 3 * max(int(np.diff(selling).max()), 2) else 0
