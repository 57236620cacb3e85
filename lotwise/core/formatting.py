"""Numbers, dates and lengths of time as the current language writes them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from lotwise.core.description import Figure
from lotwise.core.fields import Field, Kind
from lotwise.core.text import N_, _, language, ngettext
from lotwise.core.units import PER_UNIT, UNIT_NAMES, UNIT_PLURALS, Calendar, Timing

_SWAP_SEPARATORS = str.maketrans(",.", ".,")
_MONTHS = N_("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")
WEEKDAY_NAMES = (N_("Mon"), N_("Tue"), N_("Wed"), N_("Thu"), N_("Fri"), N_("Sat"), N_("Sun"))
_EVERY = {"year": N_("a year"), "month": N_("a month"), "week": N_("a week"), "day": N_("a day")}


def decimal_mark() -> str:
    return "," if language() == "id" else "."


def _local(text: str) -> str:
    return text.translate(_SWAP_SEPARATORS) if decimal_mark() == "," else text


def decimals_for(size: float, kind: Kind = Kind.NUMBER) -> int:
    """Decimals that show about three digits of a value of this size; money shows cents or none."""
    size = abs(size) * (100 if kind is Kind.FRACTION else 1)
    if kind is Kind.COUNT or size == 0 or not math.isfinite(size):
        return 0
    decimals = min(max(2 - math.floor(math.log10(size)), 0), 9)
    if kind is Kind.MONEY:
        return 0 if size >= 1000 else max(decimals, 2)
    return max(decimals, 1) if size < 1000 else decimals


def column_decimals(values: Iterable[Any], kind: Kind) -> int:
    """One number of decimals for a whole column, so that its digits line up."""
    cells = values if isinstance(values, np.ndarray) else [cell for cell in values if isinstance(cell, int | float)]
    sizes = np.abs(np.asarray(cells, dtype=float))
    sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
    if not sizes.size or (kind is not Kind.FRACTION and np.all(sizes == np.round(sizes))):
        return 0
    return decimals_for(max(float(np.quantile(sizes, 0.25)), float(sizes.max()) * 1e-4), kind)


def number(value: float, decimals: int | None = None) -> str:
    """With thousands separators. Left to choose its decimals, it drops trailing zeros."""
    if abs(value) >= 1e18:
        return _local(f"{value:.3g}")
    text = f"{value:z,.{decimals_for(value) if decimals is None else decimals}f}"
    return _local(text.rstrip("0").rstrip(".") if decimals is None and "." in text else text)


def ungrouped(value: float) -> str:
    """For a question on how to read a number, where grouping is the very thing in doubt."""
    return f"{value:.12g}".replace(".", decimal_mark())


def percent(fraction: float, decimals: int | None = None) -> str:
    if decimals is None and 0 < abs(fraction) < 0.01:
        return number(float(f"{100 * fraction:.2g}")) + "%"
    return number(100 * fraction, decimals) + "%"


class Weekday(date):
    """A date that is shown with its day of the week."""


def day(value: date) -> str:
    weekday = f"{_(WEEKDAY_NAMES[value.weekday()])} " if isinstance(value, Weekday) else ""
    return f"{weekday}{value.day} {month_name(value)}"


def month_name(value: date) -> str:
    return f"{_(_MONTHS).split()[value.month - 1]} {value.year}"


def typed(value: float, kind: Kind = Kind.NUMBER, *, grouped: bool = False) -> str:
    """An input with all its digits. Unless `grouped`, `typing_numbers.read` takes it back without doubt."""
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    exact = Decimal(str(value)).scaleb(2 if kind is Kind.FRACTION else 0).normalize()
    if not -9 <= exact.adjusted() < 18:
        text = f"{exact:e}"
    else:
        # One separator alone before three digits could be read two ways, so thousands start at a million.
        text = f"{exact:,f}" if grouped or abs(exact) >= 1_000_000 else f"{exact:f}"
        whole, _mark, decimals = text.lstrip("-").partition(".")
        text += "0" if len(decimals) == 3 and len(whole) <= 3 and whole != "0" else ""
    return _local(text) + ("%" if kind is Kind.FRACTION else "")


def shown(value: Any, kind: Kind, decimals: int | None = None) -> str:
    """One cell of a result. None and NaN are empty; text stays as it is in a column of any kind."""
    if isinstance(value, Figure):
        return shown(value.value, value.kind)
    if value is None or value != value:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return day(value)
    if kind is Kind.FLAG:
        return _("Yes") if value else _("No")
    if kind is Kind.FRACTION:
        return percent(value, decimals)
    return number(value, decimals_for(value, kind) if decimals is None and kind is Kind.MONEY else decimals)


def time_label(timing: Timing, unit: str) -> str:
    """ "weeks" for a length of time, "per week" for a rate."""
    return _((UNIT_PLURALS if timing is Timing.SPAN else PER_UNIT)[unit])


def unit_label(declared: Field, currency: str, time_unit: str | None = None) -> str:
    """What an input is counted in, such as "Rp per unit per year"; without `time_unit`, less its time."""
    base = {Kind.MONEY: currency, Kind.QUANTITY: _("units")}.get(declared.kind, "")
    time = time_label(declared.timing, time_unit) if declared.timing and time_unit else ""
    return " ".join(word for word in (base, _(declared.unit), time) if word)


@dataclass(frozen=True)
class Words:
    """Phrases that depend on the project's currency and the scenario's unit of time."""

    currency: str = ""
    calendar: Calendar = field(default_factory=Calendar)

    def money(self, value: float) -> str:
        amount = shown(abs(value), Kind.MONEY)
        gap = "\N{NO-BREAK SPACE}" if self.currency[-1:].isalpha() else ""
        return f"{'-' if value < 0 else ''}{self.currency}{gap}{amount}"

    def money_rate(self, value: float) -> str:
        """ "Rp 1,200 a year"."""
        return f"{self.money(value)} {self.every}"

    def span(self, length: float, unit: str | None = None) -> str:
        """A length of time in `unit`, or in the one that reads best: "2.1 weeks"."""
        unit = unit or self.best_unit(length)
        count = length * self.calendar.count(unit)
        amount = number(round(count, 1) if count >= 1 else float(f"{count:.2g}"))
        plural = 1 if amount == "1" else 2
        return {
            "year": ngettext("{count} year", "{count} years", plural),
            "month": ngettext("{count} month", "{count} months", plural),
            "week": ngettext("{count} week", "{count} weeks", plural),
            "day": ngettext("{count} day", "{count} days", plural),
        }[unit].format(count=amount)

    def best_unit(self, length: float) -> str:
        """The longest unit of which `length` holds at least two."""
        return next((unit for unit in UNIT_NAMES if length * self.calendar.count(unit) >= 2), "day")

    def time_scale(self, length: float) -> tuple[float, str]:
        """For an axis or a column that runs to `length`: the factor to apply, and the unit's name."""
        unit = self.best_unit(length / 3)
        return self.calendar.count(unit), _(UNIT_PLURALS[unit])

    @property
    def every(self) -> str:
        """ "a year", to end a sentence."""
        return _(_EVERY[self.calendar.time_unit])

    @property
    def per(self) -> str:
        """ "per year", for a title."""
        return _(PER_UNIT[self.calendar.time_unit])

    def money_title(self, title: str, *, rate: bool = False) -> str:
        """ "Cost (Rp per year)", for a column or an axis."""
        unit = f"{self.currency} {self.per if rate else ''}".strip()
        return f"{title} ({unit})" if unit else title
