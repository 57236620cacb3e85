"""The time to plan for, checked and tied to the calendar."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from lotwise.core.checking import Values
from lotwise.core.errors import InputError
from lotwise.core.formatting import Weekday, Words, day, number, time_label, typed
from lotwise.core.places import split_unit
from lotwise.core.text import _
from lotwise.core.units import UNIT_NAMES, Calendar, Timing
from lotwise.solvers.model import Raw
from lotwise.solvers.schedules.dates import HAIR, Pace, refuse_outside_calendar
from lotwise.solvers.schedules.fields import DATES_SECTION, HORIZON, ORDER_TIMES, ORDERS, times_field, weekdays_of

SAME_TIME = 1e-9
"""Times closer than this share of the horizon are one time, written in two units."""

__all__ = ["DATES_SECTION", "HORIZON", "ORDERS", "ORDER_TIMES", "SAME_TIME", "Horizon", "build_horizon", "times_field"]


@dataclass(frozen=True)
class Horizon:
    """The time to plan for. `pace` dates a time within it, and `lead_pace` the lead time."""

    length: float
    lead_time: float
    start_date: date | None
    calendar: Calendar
    pace: Pace
    lead_pace: Pace
    order_days: tuple[int, ...] = ()  # Monday is 0

    def days(self, times: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
        """The date ordinals on which to place and to receive orders that arrive at these times."""
        if self.start_date is None:
            return None
        received = self.pace.day(self.start_date, times)
        placed = np.floor(self.lead_pace.moved(received, -self.lead_time) + 0.5).astype(int)
        if self.lead_pace == self.pace:
            # A month before 28 February is 28 January, yet an order placed on the 31st is in time for it.
            placed = np.where(self.too_soon(times), placed, np.maximum(placed, self.start_date.toordinal()))
        return placed, received

    def days_in_time(self, times: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
        """As `days`, for arrivals from `earliest` on: each is placed on the last day that leaves the lead time."""
        if self.start_date is None:
            return None
        received = self.pace.day(self.start_date, times)
        placed = np.floor(self.lead_pace.moved(received, -self.lead_time) + HAIR).astype(int)
        if self.order_days:
            placed -= np.min([(placed - 1 - weekday) % 7 for weekday in self.order_days], axis=0)
        return np.maximum(placed, self._first_order_day), received

    def placed(self, times: np.ndarray) -> np.ndarray:
        """When the orders that arrive at these times are placed."""
        if not (self.start_date and self.order_days and np.size(times)):
            return np.maximum(times - self.lead_time, 0)
        days = self.days_in_time(np.atleast_1d(times))
        assert days
        return self.pace.time(self.start_date, days[0]).reshape(np.shape(times))

    @property
    def _first_order_day(self) -> int:
        assert self.start_date
        waits = ((weekday - self.start_date.weekday()) % 7 for weekday in self.order_days)
        return self.start_date.toordinal() + min(waits, default=0)

    def last_days(self, ends: np.ndarray) -> np.ndarray:
        """The ordinal of the last day that is covered up to each of these times."""
        assert self.start_date
        return np.ceil(self.pace.moved(self.start_date.toordinal(), ends) - HAIR).astype(int) - 1

    @property
    def last_day(self) -> int:
        return int(self.last_days(np.array([self.length]))[0])

    @property
    def earliest(self) -> float:
        """When an order placed at the start arrives. With dates, 14 days are 14 days, however long the month."""
        if self.start_date is None or (self.lead_pace == self.pace and not self.order_days):
            return self.lead_time
        arrival = self.lead_pace.moved(self._first_order_day, np.array([self.lead_time]))
        return float(self.pace.time(self.start_date, arrival)[0])

    def delivery_times(self, weekdays: tuple[int, ...]) -> np.ndarray:
        """The starts of these days of the week, from `earliest` to the horizon.

        With none given, those of the days on which an order that is placed on an order day arrives.
        """
        assert self.start_date
        first, last = self.pace.moved(self.start_date.toordinal(), np.array([self.earliest, self.length]))
        days = np.arange(math.ceil(first - HAIR), math.floor(last + HAIR) + 1)
        if weekdays:
            days = days[np.isin((days - 1) % 7, weekdays)]
        else:
            placed = np.arange(self._first_order_day, self.last_day + 2)
            placed = placed[np.isin((placed - 1) % 7, self.order_days)]
            days = np.intersect1d(days, np.ceil(self.lead_pace.moved(placed, np.array(self.lead_time)) - HAIR))
        return np.minimum(self.pace.time(self.start_date, days), self.length) if days.size else np.empty(0)

    def when(self, time: float) -> str:
        """A time as a planner would say it: its date, or "week 3.5"."""
        if self.start_date is None:
            return f"{_(UNIT_NAMES[self.unit])} {number(time * self.calendar.count(self.unit))}"
        return day(Weekday.fromordinal(self.pace.day(self.start_date, np.array([time]))[0]))

    @property
    def unit(self) -> str:
        """The one unit of time for the schedule and its sentences."""
        return Words(calendar=self.calendar).best_unit(self.length / 50)

    def days_between(self, first: float, last: float) -> float:
        if self.start_date is None:
            return (last - first) * (self.pace.days or self.calendar.count("day"))
        return float(np.diff(self.pace.moved(self.start_date.toordinal(), np.array([first, last])))[0])

    def too_soon(self, times: np.ndarray) -> np.ndarray:
        """Which of these times come before an order placed at the start could arrive."""
        return times < self.lead_time * (1 - SAME_TIME)

    def moment(self, time: float) -> str:
        """A time as it is to be typed, for a message."""
        rounded = float(f"{time:.10g}")
        return f"{typed(rounded)} {time_label(Timing.SPAN, self.calendar.time_unit)}"

    def even_times(self, start: float, orders: int) -> np.ndarray:
        """The order times of equal cycles from `start` to the horizon."""
        return np.linspace(start, self.length, orders, endpoint=False)

    def own_order_times(self, plan: Values, start: float) -> np.ndarray:
        """The user's own order times: evenly spaced from `start`, or as listed, rising and within the horizon."""
        orders, times = plan[ORDERS.key], plan[ORDER_TIMES.key]
        if orders is not None and times:
            raise InputError.at((), _("Give the number of orders or their times, not both."))
        if orders is not None:
            return self.even_times(start, orders if start < self.length else 0)
        if not times and start < self.length:
            raise InputError.at((), _("Give the number of orders, or list them."))
        checked = np.array(times or (), dtype=float)
        if (beyond := np.flatnonzero(checked > self.length * (1 + SAME_TIME))).size:
            message = _("This order arrives after the end of the plan, {end}.")
            raise InputError.at(("order_times", int(beyond[0])), message.format(end=self.moment(self.length)))
        if (early := np.flatnonzero(np.diff(checked) <= 0)).size:
            raise InputError.at(("order_times", int(early[0]) + 1), _("Each order must come after the one before."))
        return np.minimum(checked, self.length)

    def kept_orders(self, times: Sequence[float], start: float, *, may_wait: bool) -> tuple[np.ndarray, np.ndarray]:
        """Order times planned for another horizon or opening stock, fitted to one that needs orders from `start`.

        Orders due before `start` become one order at `start`, and those past the horizon are dropped. Unless customers
        `may_wait`, a later first order is brought forward. Also gives the index in `times` of each order kept.
        """
        planned = np.array(times, dtype=float)
        first = max(int(np.searchsorted(planned, start, side="right")) - 1, 0)
        within = int(np.searchsorted(planned, self.length, side="right"))
        kept = np.arange(len(planned))[first : max(within, first + 1)]
        if start >= self.length:
            return planned[:0], kept[:0]
        fitted = np.clip(planned[kept], start, self.length)
        return (fitted if may_wait and kept.size else np.append(start, fitted[1:])), kept

    def refuse_gap(self, times: np.ndarray, needed: float) -> None:
        """Where customers cannot wait, the first order must be in by the time it is `needed`."""
        if (times[0] if times.size else self.length) > needed + SAME_TIME * self.length:
            message = _("Demand goes unmet: the first order must arrive by {time}.")
            place = ("order_times", 0) if times.size else "order_times"
            raise InputError.at(place, message.format(time=self.moment(needed)))


def build_horizon(values: Values, calendar: Calendar, raw: Raw, demand: Any) -> Horizon:
    """Stock runs down by the unit that `demand` is written in, so dates follow that.

    A year says nothing of its parts, so it gives way to a finer unit in use.
    """
    demand_unit, horizon_unit, lead_unit = (
        split_unit(written)[1] or calendar.time_unit for written in (demand, raw.get("horizon"), raw.get("lead_time"))
    )
    units = (demand_unit, calendar.time_unit, horizon_unit, "month" if lead_unit == "month" else "year")
    pace = Pace.of(next((unit for unit in units if unit != "year"), "year"), calendar)
    lead_pace = Pace.of(lead_unit, calendar)
    order_days = weekdays_of(values.get("order_days"))
    if order_days and values["start_date"] is None:
        raise InputError.at("start_date", _("Enter a start date: the order days need one."))
    horizon = Horizon(
        values["horizon"], values["lead_time"], values["start_date"], calendar, pace, lead_pace, order_days
    )
    if days := horizon.days(np.array([0, horizon.length])):
        refuse_outside_calendar(days)
    return horizon
