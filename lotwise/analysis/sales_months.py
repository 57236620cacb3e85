"""Dated sales as rates per month, whether they are single sales or totals by week, month, quarter or year.

A time is in months since January of year 0, with the share of the month gone by as its fraction.
"""

import math
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from lotwise.core.formatting import number
from lotwise.core.periods import DAYS_IN, Periods, months_at
from lotwise.core.text import _, ngettext
from lotwise.core.units import PER_UNIT

DAYS_IN_MONTH = DAYS_IN["month"]

_MONTHS_IN = {"year": 12, "month": 1, "week": 7 / DAYS_IN_MONTH, "day": 1 / DAYS_IN_MONTH}


@dataclass(frozen=True)
class Rates:
    """Each rate stands at the middle of its period. `end` is where the history stops."""

    times: np.ndarray
    values: np.ndarray
    end: float
    monthly: bool
    notes: tuple[str, ...]


def day_at(time: float) -> date:
    first, following = (Periods("month").first_day(math.floor(time) + ahead) for ahead in (0, 1))
    return date.fromordinal(first + round(time % 1 * (following - first)))


def sales_rates(days: np.ndarray, amounts: np.ndarray, unit: str | None = None) -> Rates:
    """With a `unit`, the amounts of months or weeks are rates per that unit, not totals."""
    returns = bool((amounts < 0).any())
    days, places = np.unique(days, return_inverse=True)
    amounts = np.bincount(places, amounts)
    months = np.floor(months_at(days)).astype(int)
    totals = _are_totals(days, months)
    rates = _period_totals(days, months, amounts, unit) if totals else _single_sales(days, amounts, unit)
    note = _("Returns are taken off the sales of their period, which never go below zero.")
    return replace(rates, values=np.maximum(rates.values, 0), notes=(*rates.notes, note)) if returns else rates


def _are_totals(days: np.ndarray, months: np.ndarray) -> bool:
    """No month has two dates, and they are evenly spaced or at about the same place in their months."""
    steps = np.diff(months)
    return bool(steps.all() and (len(set(steps.tolist())) < 2 or np.ptp(months_at(days) % 1) < 0.2))


def _as_rate(unit: str) -> str:
    return _("The header says {unit}, so each value is read as a rate, not as a total.").format(unit=_(PER_UNIT[unit]))


def _period_totals(days: np.ndarray, months: np.ndarray, amounts: np.ndarray, unit: str | None) -> Rates:
    """No month has two dates, so each date stands for a whole period. A period that is missing is not a zero."""
    length = int(np.gcd.reduce(np.diff(months))) if days.size > 1 else 1
    notes = []
    if unit and _MONTHS_IN[unit] != length:
        amounts = amounts * length / _MONTHS_IN[unit]
        notes.append(_as_rate(unit))
    elif length > 1:
        notes.append(
            _("The dates are {count} months apart, so each is read as a total for as long.").format(count=length)
        )
    if length > 1:
        # 31 March closes its quarter, and 1 January opens it.
        months = months - (length - 1) * (date.fromordinal(int(days[-1])).day >= 28)
    if missing := int(months[-1] - months[0]) // length + 1 - days.size:
        text = ngettext(
            "{count} period has no row. It is left out, not counted as zero.",
            "{count} periods have no row. They are left out, not counted as zero.",
            missing,
        )
        notes.append(text.format(count=number(missing)))
    return Rates(months + length / 2, amounts / length, float(months[-1] + length), length == 1, tuple(notes))


def _single_sales(days: np.ndarray, amounts: np.ndarray, unit: str | None) -> Rates:
    """A day with no row sold nothing. A month that the history covers only in part would look like a slump."""
    gaps, notes = np.diff(days), []
    weekly = np.gcd.reduce(gaps) == 7
    daily = np.bincount(days - days[0], amounts)
    if weekly and unit and unit != "week":
        daily = np.repeat(daily[::7] / (_MONTHS_IN[unit] * DAYS_IN_MONTH), 7)
        notes.append(_as_rate(unit))
    elif weekly:
        daily = np.repeat(daily[::7] / 7, 7)
        notes.append(_("The dates are a week apart, so each is read as a total for the week that it begins."))
    elif unit not in (None, "day"):
        text = _("The header says {unit}, but the dates are not that far apart. The values are added up as they stand.")
        notes.append(text.format(unit=_(PER_UNIT[unit])))
    every_day = days[0] + np.arange(daily.size)
    times = months_at(every_day)
    months = np.floor(times).astype(int)
    # A month counts as whole if it lacks no more days than the history goes without a sale.
    slack = 0 if weekly else int(np.quantile(gaps, 0.95, method="higher")) - 1
    before, after = months_at(np.array([every_day[0] - slack - 1, every_day[-1] + slack + 1]))
    first, last = months[0] + (before >= months[0]), months[-1] - (after < months[-1] + 1)
    end = float(last + 1 if last == months[-1] else months_at(every_day[-1:] + 1)[0])
    if last - first < 2:
        notes.append(_("The history is shorter than three whole months, so each day is a point."))
        return Rates(times + 0.5 / DAYS_IN_MONTH, daily * DAYS_IN_MONTH, end, False, tuple(notes))
    totals = np.bincount(months - months[0], daily)[first - months[0] : last - months[0] + 1]
    if first > months[0] or last < months[-1]:
        notes.append(_("A first or last month that the history covers only in part is left out."))
    if empty := int(np.count_nonzero(totals == 0)):
        text = ngettext(
            "{count} month has no sales, and counts as zero.", "{count} months have no sales, and count as zero.", empty
        )
        notes.append(text.format(count=number(empty)))
    return Rates(np.arange(first, last + 1) + 0.5, totals, end, True, tuple(notes))
