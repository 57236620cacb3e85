"""The range of an axis, its ticks and their labels."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from lotwise.core.description import Axis
from lotwise.core.fields import Kind
from lotwise.core.formatting import day, number, percent, shown

Ticks = list[tuple[float, str]]

_LARGEST_POWER = 300
_LAST_DAY = date.max.toordinal()


@dataclass(frozen=True)
class Scale:
    """The values `low` to `high`, laid out from pixel `start` to pixel `end`."""

    low: float
    high: float
    start: float
    end: float

    def pixel(self, value: Any) -> Any:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def value(self, pixel: float) -> float:
        return self.low + (pixel - self.start) / (self.end - self.start) * (self.high - self.low)


def extent(axis: Axis, values: np.ndarray, margin: float, *, from_zero: bool = False) -> tuple[float, float]:
    """A range that holds every finite value, with a `margin` that never crosses zero."""
    if axis.labels:
        return -0.5, len(axis.labels) - 0.5
    values = values[np.isfinite(values)]
    if from_zero or not values.size:
        values = np.append(values, 0)
    least, most = float(values.min()), float(values.max())
    room = margin * (most - least)
    if most - least <= 1e-12 * abs(most):
        room = 1 if axis.kind is Kind.DATE else max(0.1 * abs(most), axis.kind is Kind.COUNT) or 1
    low = max(least - room, 0) if least >= 0 else least - room
    return low, min(most + room, 0) if least < 0 and most <= 0 else most + room


def tick_choices(axis: Axis, low: float, high: float, most: int) -> Iterator[Ticks]:
    """Sets of about `most` ticks or fewer, ever sparser, so that the first whose labels fit can be taken."""
    if axis.labels:
        named = [(float(at), label) for at, label in enumerate(axis.labels)]
        for step in range(math.ceil(len(named) / most), len(named) + 1):
            yield named[::step]
    elif axis.kind is Kind.DATE:
        yield from _date_ticks(max(math.ceil(low), 1), min(math.floor(high), _LAST_DAY), most)
    elif axis.logarithmic:
        powers = range(math.ceil(low), math.floor(min(high, _LARGEST_POWER)) + 1)
        for step in range(math.ceil(len(powers) / most) or 1, len(powers) + 2):
            yield [(power, number(10.0**power)) for power in powers[::step]]
    else:
        for size in _round_steps((high - low) / most, high - low, whole=axis.kind is Kind.COUNT):
            decimals = max(-math.floor(math.log10(size) + 1e-9) - 2 * (axis.kind is Kind.FRACTION), 0)
            write = percent if axis.kind is Kind.FRACTION else number
            counts = range(math.ceil(low / size - 1e-9), math.floor(high / size + 1e-9) + 1)
            yield [(count * size, write(count * size, decimals)) for count in counts]


def reading(axis: Axis, value: float) -> str:
    """One value on this axis, for the read-out."""
    if axis.labels:
        return axis.labels[min(max(round(value), 0), len(axis.labels) - 1)]
    if axis.kind is Kind.DATE:
        return day(date.fromordinal(min(max(math.floor(value), 1), _LAST_DAY)))
    return shown(10 ** min(value, _LARGEST_POWER) if axis.logarithmic else value, axis.kind)


def _round_steps(least: float, span: float, *, whole: bool) -> Iterator[float]:
    """1, 2 and 5 times the powers of ten, from `least` until one passes `span`."""
    least = max(least, whole)
    power = math.floor(math.log10(least))
    while True:
        for step in (10.0**power, 2 * 10.0**power, 5 * 10.0**power):
            if step >= least:
                yield step
                if step > span:
                    return
        power += 1


def _date_ticks(first: int, last: int, most: int) -> Iterator[Ticks]:
    if first > last:
        yield []
        return
    for days in (1, 2, 7, 14):
        if last - first <= days * most:
            # Ordinal 1 is a Monday.
            yield [(at, day(date.fromordinal(at))) for at in range(first + (1 - first) % days, last + 1, days)]
    start, end = date.fromordinal(first), date.fromordinal(last)
    since, until = 12 * start.year + start.month - (start.day == 1), 12 * end.year + end.month
    for months in (1, 2, 3, 6, *(12 * int(years) for years in _round_steps(1, end.year - start.year, whole=True))):
        if until - since <= months * most:
            firsts = [date(at // 12, at % 12 + 1, 1) for at in range(since + -since % months, until, months)]
            yield [(at.toordinal(), day(at).partition(" ")[2] if months < 12 else str(at.year)) for at in firsts]
