"""A schedule as it goes to a supplier: whole quantities, when to place each order, and which are late."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Weekday, Words, day, number
from lotwise.core.text import _, ngettext
from lotwise.core.units import UNIT_PLURALS
from lotwise.solvers.schedules.inputs import Horizon
from lotwise.solvers.schedules.terms import Terms


def whole_quantities(quantities: np.ndarray) -> np.ndarray:
    """Round the running total up, so that no order leaves stock short and the sum is the demand."""
    running = np.cumsum(quantities, dtype=np.longdouble).astype(float)
    return np.diff(np.ceil(running - np.minimum(1e-10 * running, 1e-3)), prepend=0)


class Timetable:
    """With `terms`, the orders are those of an orderable plan: whole already, and in time."""

    def __init__(self, horizon: Horizon, times: np.ndarray, quantities: np.ndarray, terms: Terms | None = None) -> None:
        self._horizon, self._times, self._exact = horizon, times, quantities
        self._pack = terms.pack if terms else 1
        self.quantities = quantities if terms else whole_quantities(quantities)
        self._days = horizon.days_in_time(times) if terms else horizon.days(times)
        self._placed = times - horizon.lead_time
        if terms:
            self._placed, self.late = np.maximum(self._placed, 0), np.zeros(len(times), dtype=bool)
        elif self._days and horizon.start_date:
            self.late = self._days[0] < horizon.start_date.toordinal()
        else:
            self.late = horizon.too_soon(times)

    @property
    def lots_to_tell(self) -> np.ndarray:
        """The whole quantities, unless some round to nothing."""
        return self._exact if self._rounds_to_none() else self.quantities

    @property
    def orders(self) -> list[tuple[date, date, float]]:
        """The day to place each, the day that it arrives, and its units. Empty with no start date."""
        return list(zip(*self._dates(), self.quantities.tolist(), strict=True)) if self._days else []

    @property
    def arrivals(self) -> tuple[np.ndarray, np.ndarray]:
        """The times, and the units."""
        return self._times, self.quantities

    def rows(self, **more: Sequence[Any] | np.ndarray) -> list[dict[str, Any]]:
        """The result's `schedule`, with `more` columns."""
        columns = {
            "order": range(1, len(self._times) + 1),
            "place_time": self._placed,
            "receive_time": self._times,
            **dict(zip(("place_date", "receive_date"), self._dates(), strict=False)),
            "quantity": [quantity if quantity % 1 else int(quantity) for quantity in self.quantities.tolist()],
            "exact_quantity": self._exact,
            "late": self.late,
            **more,
        }
        lists = [column.tolist() if isinstance(column, np.ndarray) else column for column in columns.values()]
        return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]

    def table(self, words: Words, more: Sequence[Column], note: str) -> Table:
        placed = self.moments(words, self._placed, _("Place at ({unit})"))
        received = self.moments(words, self._times, _("Receive at ({unit})"))
        if dates := self._dates():
            placed, received = Column(_("Place on"), dates[0], Kind.DATE), Column(_("Receive on"), dates[1], Kind.DATE)
        status = np.where(self.late, _("Late"), "").tolist()
        columns = (
            Column(_("Order"), np.arange(1, len(self._times) + 1), Kind.COUNT),
            *([placed] if self._horizon.lead_time else []),
            received,
            Column(_("Quantity (units)"), self.quantities, Kind.QUANTITY if self._pack % 1 else Kind.COUNT),
            *([Column(_("Packs"), np.round(self.quantities / self._pack), Kind.COUNT)] if self._pack != 1 else []),
            *([Column(_("Status"), status, Kind.TEXT)] if self.late.any() else []),
            *more,
            *([Column(_("Unrounded (units)"), self._exact, Kind.QUANTITY)] if self._rounding_matters() else []),
        )
        return Table("schedule", _("Order schedule"), columns, note=note)

    def moments(self, words: Words, times: np.ndarray, title: str) -> Column:
        """A column of times since the start. `title` has a place for their {unit}."""
        unit = self._horizon.unit
        return Column(title.format(unit=_(UNIT_PLURALS[unit])), times * words.calendar.count(unit))

    def lasts_until(self, words: Words, stockouts: np.ndarray) -> Column:
        """A date is the last day that an order serves, so a year's plan ends on 31 December."""
        if start := self._horizon.start_date:
            days = np.maximum(self._horizon.last_days(stockouts), self._horizon.pace.day(start, self._times))
            return Column(_("Lasts until"), dates_of(days), Kind.DATE)
        return self.moments(words, stockouts, _("Lasts until ({unit})"))

    def first_order(self, words: Words) -> tuple[str, ...]:
        """What to do next, if anything."""
        if not (count := len(self._times)):
            return ()
        placed = self._days[0] if self._days else self._placed
        if self.late[0] or (self._days is None and self._horizon.days_between(0, placed[0]) < 1):
            when = _("now")
        elif self._days is None:
            when = _("in {time}").format(time=words.span(placed[0], self._horizon.unit))
        else:
            when = _("on {date}").format(date=day(Weekday.fromordinal(placed[0])))
        if (together := int(np.count_nonzero(placed == placed[0]))) == 1:
            only = _("Order {quantity} units {when}, all at once.")
            sentence = only if count == 1 else _("Order {quantity} units {when}, the first of {count} orders.")
        elif together == count:
            sentence = _("Order {quantity} units {when}, split into {count} orders.")
        else:
            sentence = _("Order {quantity} units {when}, as the first {together} of {count} orders.")
        quantity = number(self.lots_to_tell[:together].sum())
        return (sentence.format(quantity=quantity, when=when, count=number(count), together=number(together)),)

    def warnings(self, words: Words) -> tuple[str, ...]:
        warnings = []
        if late := int(self.late.sum()):
            message = ngettext(
                "{count} order is late: with a lead time of {time}, it should have been placed before the start.",
                "{count} orders are late: with a lead time of {time}, they should have been placed before the start.",
                late,
            )
            warnings.append(message.format(count=number(late), time=words.span(self._horizon.lead_time)))
        if self._rounds_to_none():
            warnings.append(_("Some orders are for less than one unit and round to none. See the unrounded column."))
        return tuple(warnings)

    def _rounds_to_none(self) -> bool:
        return bool(np.any((self.quantities == 0) & (self._exact > 0)))

    def _rounding_matters(self) -> bool:
        return bool(np.any(np.abs(self.quantities - self._exact) > 0.02 * self._exact))

    def _dates(self) -> list[list[date]]:
        return [dates_of(days) for days in self._days or ()]


def dates_of(ordinals: np.ndarray) -> list[date]:
    return [Weekday.fromordinal(ordinal) for ordinal in ordinals.tolist()]
