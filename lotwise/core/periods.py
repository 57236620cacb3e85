"""Days, weeks and months by number, and their dates. A day is its ordinal, as `date.toordinal` gives it."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from lotwise.core.units import Calendar

DAYS_IN = {"day": 1.0, "week": 7.0, "month": 365.25 / 12}
_EPOCH = date(1970, 1, 1)
_LAST_DAY = date.max.toordinal()


@dataclass(frozen=True)
class Periods:
    """`anchor` is any day on which a week begins. Day 1 was a Monday. Months are counted from January of year 0."""

    unit: str
    anchor: int = 1

    def of(self, days: Any) -> Any:
        """The period of each day."""
        if self.unit != "month":
            return (days - self.anchor) // 7 if self.unit == "week" else days
        first = int(np.min(days, initial=_LAST_DAY))
        return months_at(np.arange(first, int(np.max(days, initial=first)) + 1)).astype(int)[days - first]

    def first_day(self, period: int) -> int:
        if self.unit == "month":
            return (
                int(np.datetime64(int(period) - 12 * _EPOCH.year, "M").astype("M8[D]").astype(int)) + _EPOCH.toordinal()
            )
        return int(self.anchor + 7 * period if self.unit == "week" else period)

    def last_day(self, period: int) -> int:
        return self.first_day(period + 1) - 1


def period_bounds(unit: str, end: date, before: int, after: int = 0) -> np.ndarray | None:
    """The last day of the period before these, then of the `before` periods up to `end`, and of `after` more.

    None where they would leave the calendar.
    """
    periods = Periods(unit, end.toordinal() + 1)
    last = int(periods.of(end.toordinal()))
    days = np.array([periods.last_day(period) for period in range(last - before, last + after + 1)])
    return days if days[0] >= 0 and days[-1] <= _LAST_DAY else None


def months_at(days: np.ndarray) -> np.ndarray:
    """The time at which each day begins: its month, with the share of that gone by as the fraction."""
    dates = (days - _EPOCH.toordinal()).astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    first, following = months.astype("datetime64[D]"), (months + np.timedelta64(1, "M")).astype("datetime64[D]")
    return 12 * _EPOCH.year + months.astype(int) + (dates - first) / (following - first)


def days_after(start: date | None, days: float) -> date | None:
    """None where either is unknown, or the calendar ends before."""
    if start is None or not start.toordinal() + days <= _LAST_DAY:
        return None
    return date.fromordinal(start.toordinal() + int(days))


def one_day(calendar: Calendar) -> float:
    """A day of the calendar in the scenario's unit of time, also where that counts working days."""
    if calendar.time_unit == "week":
        return 1 / 7
    return 1 / (calendar.count("year") * max(calendar.days_per_year, Calendar().days_per_year))


def calendar_days(spans: Any, calendar: Calendar) -> np.ndarray:
    """Whole weeks have 7 days, so that a Monday leads to a Monday."""
    weeks = spans * calendar.count("week")
    days = spans * calendar.count("year") * max(calendar.days_per_year, Calendar().days_per_year)
    return np.where(np.abs(weeks - np.round(weeks)) < 1e-9, 7 * np.round(weeks), days)


def periods_between(unit: str, first: int, last: int) -> float:
    """From the start of one day to the start of another."""
    return float(np.diff(months_at(np.array([first, last])))[0]) if unit == "month" else (last - first) / DAYS_IN[unit]
