"""Names and phrases that the sentences, tables and plots share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lotwise.buying.items import Items
from lotwise.core.description import Concerning
from lotwise.core.formatting import Words, number, typed
from lotwise.core.text import _
from lotwise.core.units import UNIT_NAMES, Calendar

_LONGEST_NAME = 60
_NAMED = 3
_ROUND_FROM = 5


@dataclass(frozen=True)
class Sentences(Sequence[Any]):
    """A column of text, or of dates, that is written only as it is read."""

    length: int
    write: Callable[[int], Any]

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, at: Any) -> Any:
        rows = range(self.length)[at]
        return self.write(rows) if isinstance(rows, int) else [self.write(row) for row in rows]


def label(items: Items, item: int) -> str:
    """For a chart, where a code alone would say nothing."""
    return (items.descriptions[item] or items.names[item])[:_LONGEST_NAME]


def named(items: Items, item: int) -> str:
    """For a sentence: "Basmati rice (HM-104)"."""
    name, words = items.names[item][:_LONGEST_NAME], label(items, item)
    return name if words == name else f"{words} ({name})"


def some_named(items: Items, at: np.ndarray) -> str:
    """The first few, and how many more there are."""
    names = "; ".join(named(items, item) for item in at[:_NAMED].tolist())
    more = len(at) - _NAMED
    return _("{items} and {count} more").format(items=names, count=number(more)) if more > 0 else names


def length(count: float, unit: str) -> str:
    """ "3 weeks"."""
    return Words(calendar=Calendar(unit)).span(count, unit)


def whole_length(span: float, words: Words) -> str:
    """A rhythm in the unit of which it is a whole number: weeks before months, so that 13 weeks stay 13 weeks."""
    for unit in ("year", "week", "month", "day"):
        count = span * words.calendar.count(unit)
        if round(count) and abs(count - round(count)) < 1e-6:
            return length(round(count), unit)
    return words.span(span)


def every(span: float, words: Words) -> str:
    """ "every 3 weeks"."""
    time = whole_length(span, words)
    single = {"year": _("every year"), "month": _("every month"), "week": _("every week"), "day": _("every day")}
    return next((single[unit] for unit in UNIT_NAMES if time == length(1, unit)), _("every {time}").format(time=time))


def in_days(spans: np.ndarray, words: Words) -> np.ndarray:
    """Rounded for reading."""
    days = spans * words.calendar.count("day")
    return np.select([days >= _ROUND_FROM, days >= 1], [np.round(days), np.round(days, 1)], days)


def order_sentence(quantity: float, reorder_point: float, days: float) -> str:
    """NaN stands for a reorder point or a time between orders that is not known."""
    if not quantity:
        return _("Not ordered: it has no demand")
    if np.isnan(days):
        return _("Order {quantity} at a time").format(quantity=number(quantity))
    cycle = length(days, "day")
    if np.isnan(reorder_point):
        return _("Order {quantity} about every {cycle}").format(quantity=number(quantity), cycle=cycle)
    sentence = _("Order {quantity} when stock falls to {point}, about every {cycle}")
    point = typed(float(reorder_point), grouped=True)
    return sentence.format(quantity=number(quantity), point=point, cycle=cycle)


def about(items: Items, at: np.ndarray, message: str) -> str:
    """`message` with these items named in it, and leading to them; nothing where there are none."""
    return Concerning(message.format(items=some_named(items, at)), at.tolist()) if at.size else ""
