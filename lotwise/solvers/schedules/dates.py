"""From times to calendar dates. Here a week is seven days, and months and years are the calendar's."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from lotwise.core.errors import InputError
from lotwise.core.text import _
from lotwise.core.units import Calendar

HAIR = 1e-6  # of a day: a time that rounding left just short of midnight belongs to the next day
_FEWEST_CALENDAR_DAYS = 360  # a year with fewer days counts working days
_EPOCH = date(1970, 1, 1).toordinal()
_FARTHEST = 1e7  # days or months; past any date, and well within an integer


@dataclass(frozen=True)
class Pace:
    """How far one of the scenario's units of time moves a date: by `days`, or by `months`.

    Time passes evenly within each run of `period` months.
    """

    days: float = 0
    months: float = 0
    period: int = 1

    @classmethod
    def of(cls, unit: str, calendar: Calendar) -> "Pace":
        """The pace of a length of time that was written in `unit`."""
        if unit == "week":
            return cls(days=7 * calendar.count("week"))
        if unit == "day":
            working = calendar.days_per_year < _FEWEST_CALENDAR_DAYS
            return cls(days=calendar.count("day") * (365 / calendar.days_per_year if working else 1))
        return cls(months=calendar.count("month"), period=12 if unit == "year" else 1)

    def moved(self, days: np.ndarray | int, times: np.ndarray | float) -> np.ndarray:
        """Date ordinals, with fractions of a day, `times` after the ordinals `days`."""
        if not self.months:
            return np.asarray(days + np.clip(times * self.days, -_FARTHEST, _FARTHEST))
        months = np.clip(times * self.months, -_FARTHEST, _FARTHEST)
        whole = np.floor(months / self.period) * self.period
        before, after = _months_later(days, whole), _months_later(days, whole + self.period)
        return before + (months - whole) / self.period * (after - before)

    def time(self, start: date, days: np.ndarray) -> np.ndarray:
        """The inverse of `moved`, for ordinals from `start` on."""
        passed = days - start.toordinal()
        if not self.months:
            return passed / self.days
        months = np.arange(0, min(passed.max(), _FARTHEST) / 28 + 2 * self.period, self.period)
        return np.interp(days, _months_later(start.toordinal(), months), months) / self.months

    def day(self, start: date, times: np.ndarray) -> np.ndarray:
        """The ordinals of the days within which these times fall."""
        return np.floor(self.moved(start.toordinal(), times) + HAIR).astype(int)


def _months_later(days: np.ndarray | int, months: np.ndarray) -> np.ndarray:
    """The same day of the month, or the month's last where it has no such day."""
    dates = (np.asarray(days) - _EPOCH).astype("datetime64[D]")
    month = dates.astype("datetime64[M]")
    target = month + months.astype(int)
    last = (target + np.timedelta64(1, "M")).astype("datetime64[D]") - np.timedelta64(1, "D")
    return np.minimum(target + (dates - month), last).astype(int) + _EPOCH


def refuse_outside_calendar(days: ArrayLike, place: str = "start_date") -> None:
    """`days` are ordinals."""
    if np.min(days) < date.min.toordinal() or np.max(days) > date.max.toordinal():
        message = _("With so long a plan or lead time, the dates would leave the calendar's years 1 to 9999.")
        raise InputError.at(place, message)
