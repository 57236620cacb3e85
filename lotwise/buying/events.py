"""Promotions. Past ones are taken out of the sales, and coming ones multiply the forecast."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from lotwise.buying.faults import Faults
from lotwise.core.checking import Values
from lotwise.core.names import Names, name_key
from lotwise.core.text import _

_USUAL_PERIODS = 6
"""A promotion is measured against so many ordinary periods on either side."""


class Event(NamedTuple):
    """From the start of the day `first` to the start of `after`, as ordinals. `factor` is NaN where none is given."""

    name: str
    first: int
    after: int
    factor: float
    items: np.ndarray


class Lifts(NamedTuple):
    """A row for each item, and a column for each of its coming events: when, and by what share more sells."""

    starts: np.ndarray
    ends: np.ndarray
    extras: np.ndarray

    def added(self, usual: Callable[[Any, Any], np.ndarray], spans: Any, start: Any, at: Any) -> Any:
        """What they add to the sales of the items `at`, which are `usual(spans, start)` without them."""
        total = 0.0
        for starts, ends, extras in zip(*(each[at].T for each in self), strict=True):
            first = np.maximum(start, starts)
            if (overlap := np.maximum(np.minimum(start + spans, ends) - first, 0) * (extras != 0)).any():
                total += extras * usual(overlap, first)
        return total


def read_events(table: Values | None, items: Values, heirs: np.ndarray, faults: Faults) -> list[Event]:
    if not table:
        return []
    names, categories, events = Names(items["name"]), defaultdict(list), []
    for at, category in enumerate(items["category"] if any(table["category"]) else ()):
        categories[name_key(category or "")].append(at)
    columns = (table[key] for key in ("name", "start", "end", "factor", "items", "category"))
    for row, (name, start, end, factor, listed, category) in enumerate(zip(*columns, strict=True)):
        if end < start:
            faults.add(("events", row, "end"), _("The last day must not lie before the first."))
        named = [at for at in map(names.find, listed or ()) if at is not None]
        rows = np.array(named + (categories[name_key(category)] if category else []), dtype=int)
        rows = np.union1d(rows, heirs[rows]) if listed or category else np.arange(len(heirs))
        events.append(Event(name or "", start.toordinal(), end.toordinal() + 1, factor, rows))
    return events


def without_past(sales: np.ndarray, bounds: np.ndarray, events: list[Event]) -> tuple[np.ndarray, list[Event]]:
    """The sales as they would have been, and the events with the factors that past ones of their name showed.

    `bounds` are the first day of each period of `sales`, and the day after the last.
    """
    touched = np.zeros(sales.shape, dtype=bool)
    for event, periods, _shares in _past(bounds, events):
        touched[event.items, periods] = True
    ordinary = np.where(touched, np.nan, sales)
    sums: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(2))
    for event, periods, shares in _past(bounds, events):
        around = ordinary[event.items, max(periods.start - _USUAL_PERIODS, 0) : periods.stop + _USUAL_PERIODS]
        usual = (np.nansum(around, axis=1) / (~np.isnan(around)).sum(axis=1))[:, None]
        extra = sales[event.items, periods] - usual
        sums[name_key(event.name)] += np.nansum(extra), np.nansum(usual * shares + 0 * extra)
    shown = {name: max(1 + extra / usual, 0.0) for name, (extra, usual) in sums.items() if usual > 0}
    events = [
        each._replace(factor=np.nan_to_num(each.factor, nan=shown.get(name_key(each.name), np.nan))) for each in events
    ]
    cleaned, others = sales.copy(), (~np.isnan(ordinary)).sum(axis=1, keepdims=True) > 0
    for event, periods, shares in _past(bounds, events):
        # A period that is mostly promotion tells nothing, unless the item has no other.
        lift = np.maximum(1 + shares * np.nan_to_num(event.factor - 1), 0.1)
        own = cleaned[event.items, periods]
        usual = np.where(own % 1 == 0, np.rint(own / lift), own / lift)
        cleaned[event.items, periods] = np.where((shares >= 0.5) & others[event.items], np.nan, usual)
    return cleaned, events


def _past(bounds: np.ndarray, events: list[Event]) -> Iterator[tuple[Event, slice, np.ndarray]]:
    """With the periods that each touches, and its share of them."""
    for event in events:
        shares = np.diff(np.clip(bounds, event.first, event.after)) / np.diff(bounds)
        if (at := np.flatnonzero(shares > 0)).size:
            yield event, slice(at[0], at[-1] + 1), shares[at]


def coming_lifts(events: list[Event], count: int, time_of: Callable[[int], float]) -> Lifts | None:
    """`time_of` gives the time from day 0 to the start of a day."""
    coming = [each for each in events if time_of(each.after) > 0 and np.nan_to_num(each.factor - 1) and each.items.size]
    if not coming:
        return None
    used = np.zeros(count, dtype=int)
    lifts = Lifts(*np.zeros((3, count, np.bincount(np.concatenate([each.items for each in coming])).max())))
    for event in coming:
        for table, value in zip(lifts, (time_of(event.first), time_of(event.after), event.factor - 1), strict=True):
            table[event.items, used[event.items]] = value
        used[event.items] += 1
    return lifts
