"""The units to be bought, in the order in which they are needed, and the times at which they can arrive."""

from typing import Any, NamedTuple

import numpy as np

from lotwise.core.errors import InputError
from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.solvers.schedules.curve import Curve
from lotwise.solvers.schedules.inputs import SAME_TIME, Horizon
from lotwise.solvers.schedules.supply import Shortage, Supply, less_deliveries, shortage

_SAME_UNITS = 1e-12


class Marks(NamedTuple):
    """Points on the running total of demand: so many `units` are needed by `time`.

    `moment` sums the times at which those units are needed, so that of any stretch is a difference.
    """

    units: np.ndarray
    time: np.ndarray
    moment: np.ndarray

    def at(self, index: Any) -> "Marks":
        return Marks(self.units[index], self.time[index], self.moment[index])

    def where(self, kept: np.ndarray, other: "Marks") -> "Marks":
        return Marks(*(np.where(kept, ours, theirs) for ours, theirs in zip(self, other, strict=True)))


class Needs:
    """The demand beyond the opening stock and what is due. What is bought above its `total` is needed at the end.

    With the safety stock there are `to_buy` units. A delivery that is due by the `first` arrival counts as stock.
    """

    def __init__(self, demand: Curve, opening_stock: float, supply: Supply | None = None, first: float = 0) -> None:
        self.whole_demand, self.opening, self.supply = demand, opening_stock, supply or Supply()
        self.hair, late = _SAME_UNITS * demand.total, self.supply.times > first
        if late.any():
            demand = less_deliveries(demand, self.supply.times[late], self.supply.units[late])
        stock = opening_stock + float(self.supply.units[~late].sum())
        self.demand, self.end = demand, float(demand.corners[-1])
        self._stock, self._spare = min(stock, demand.total), stock - self.supply.safety
        self.total, self.to_buy = (
            demand.total - each if each < demand.total * (1 - SAME_TIME) else 0.0 for each in (stock, self._spare)
        )
        self._before = demand.reached(np.array([self._stock]))[1][0]

    def required(self, times: np.ndarray) -> np.ndarray:
        """The units that must have been bought by these times, so that the safety stock is whole."""
        return np.clip(self.demand.between(np.zeros(len(times)), times) - self._spare, 0, self.to_buy)

    def deadlines(self, units: np.ndarray) -> Marks:
        """When more than these units are required."""
        if not self.supply.safety:
            return self.of_units(units)
        times = self.demand.reached(np.clip(units + self._spare, 0, self.demand.total))[0]
        times = np.where(units < self.to_buy - self.hair, times * (units + self._spare >= -self.hair), self.end)
        return Marks(*(each.reshape(np.shape(units)) for each in self.of_times(times.ravel())))

    def short(self, times: np.ndarray, units: np.ndarray, until: float) -> Shortage:
        """With these orders, beside the deliveries that are due."""
        arrivals = np.append(self.supply.times, times), np.append(self.supply.units, units)
        return shortage(self.whole_demand, self.opening, *arrivals, until)

    def of_units(self, units: np.ndarray) -> Marks:
        """With the time at which the next unit is needed."""
        within = np.minimum(units, self.total)
        times, moments = self.demand.reached(within + self._stock)
        times = np.where(units < self.total - self.hair, times, self.end)
        return Marks(units, times, moments - self._before + (units - within) * self.end)

    def of_times(self, times: np.ndarray) -> Marks:
        units = np.clip(self.demand.between(np.zeros(len(times)), times) - self._stock, 0, self.total)
        return Marks(units, times, self.of_units(units).moment)


def _delivery_times(horizon: Horizon, weekdays: tuple[int, ...]) -> np.ndarray:
    return horizon.delivery_times(weekdays) if weekdays or horizon.order_days else np.empty(0)


def first_arrival(horizon: Horizon, weekdays: tuple[int, ...]) -> float:
    return float(next(iter(_delivery_times(horizon, weekdays)), horizon.earliest))


class Arrivals:
    """Any time from the `first` on, or only the starts of the delivery `days`."""

    def __init__(self, needs: Needs, horizon: Horizon, weekdays: tuple[int, ...]) -> None:
        self._needs, self._horizon = needs, horizon
        times = _delivery_times(horizon, weekdays)
        self._none_in_time = bool(weekdays or horizon.order_days) and not times.size
        self.days, self._required = needs.of_times(times) if times.size else None, needs.required(times)
        self.first = needs.of_times(times[:1] if times.size else np.array([min(horizon.earliest, needs.end)])).at(0)

    def refuse_none(self) -> None:
        horizon, words = self._horizon, Words(calendar=self._horizon.calendar)
        lead, length = words.span(horizon.lead_time), words.span(horizon.length)
        if horizon.earliest > horizon.length * (1 + SAME_TIME):
            message = _("No order can arrive in time: the lead time is {lead}, and the plan ends after {length}.")
            raise InputError.at("lead_time", message.format(lead=lead, length=length))
        if self._none_in_time:
            message = _("No delivery day falls between the lead time, {lead}, and the plan's end after {length}.")
            raise InputError.at("delivery_days", message.format(lead=lead, length=length))

    def latest(self, units: np.ndarray) -> Marks:
        """The last arrival by which no more than `units` are required; else the first."""
        if self.days:
            return self.days.at(self._day_index(units))
        marks = self._needs.deadlines(units)
        return marks.where(marks.time > self.first.time, self.first)

    def around(self, units: np.ndarray) -> list[Marks]:
        """The arrivals nearest to when `units` are needed, on either side."""
        if not self.days:
            return [self.latest(units)]
        before = self._day_index(units)
        return [self.days.at(before), self.days.at(np.minimum(before + 1, len(self.days.time) - 1))]

    def allowed(self, times: np.ndarray) -> np.ndarray:
        """Each time moved back to a delivery day, or on to the first arrival."""
        if not self.days:
            return np.clip(times, self.first.time, self._needs.end)
        passed = np.searchsorted(self.days.time[1:], times + SAME_TIME * self._needs.end, side="right")
        return self.days.time[passed]

    def _day_index(self, units: np.ndarray) -> np.ndarray:
        return np.searchsorted(self._required[1:], units + self._needs.hair, side="right")
