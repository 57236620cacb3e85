"""What a log's days show: those of rest, and whether they stand for weeks or months."""

from collections.abc import Sequence
from datetime import date

import numpy as np

_EVIDENCE = 14  # days


def selling_days(days: np.ndarray, known: Sequence[float] = ()) -> list[float]:
    """For Monday to Sunday, the share of such days with any sale. `days` are distinct and in order.

    A short log cannot tell a day of rest from a day that it lacks, so what is `known` holds, or else a weekend.
    """
    span = int(days[-1] - days[0]) + 1
    selling = np.bincount((days - 1) % 7, minlength=7)
    if known and span < 4 * _EVIDENCE:
        return list(known)
    if span < _EVIDENCE and not is_weekly(days):
        return [float(weekday < 5 or selling[weekday] > 0) for weekday in range(7)]
    every = np.bincount(np.arange(days[0] - 1, days[-1]) % 7, minlength=7)
    return [round(share, 2) for share in (selling / every).tolist()]


def days_of_sales(shares: Sequence[float], first: int, last: int) -> float:
    """On how many days from `first` to `last` something would have been sold."""
    return sum(shares[(each - 1) % 7] for each in range(first, min(last, first + 400) + 1))


def is_weekly(days: np.ndarray) -> bool:
    return days.size > 1 and not (np.diff(days) % 7).any()


def months_apart(days: np.ndarray) -> int:
    """Where the dates stand for whole months, quarters or years, their usual step; else 0."""
    dates = [date.fromordinal(each) for each in days[:2000].tolist()]
    ends = all(date.fromordinal(each.toordinal() + 1).day == 1 for each in dates)
    same = len({each.day for each in dates}) == 1 and (dates[0].day == 1 or len(dates) > 2)
    steps = np.diff([12 * each.year + each.month for each in dates])
    return int(np.gcd.reduce(steps)) if len(dates) > 1 and (ends or same) else 0
