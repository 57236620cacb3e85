"""What orders cost as stretches of the running total of demand. Units are used in the order of their arrival."""

from abc import ABC, abstractmethod
from functools import reduce

import numpy as np

from lotwise.solvers.schedules.inputs import Horizon
from lotwise.solvers.schedules.orderable.needs import Arrivals, Marks, Needs
from lotwise.solvers.schedules.plans import Deliveries
from lotwise.solvers.schedules.terms import Terms


class Buying(ABC):
    """A model's costs under the supplier's terms.

    It is `regular` where starting a stretch later never makes it dearer to extend (the Monge property).
    It is `bound` where something other than the lead time asks for an orderable plan.
    """

    regular = True
    may_wait = pays_for_waiting = False
    has_free_prices = True

    def __init__(self, needs: Needs, horizon: Horizon, terms: Terms, order_cost: float) -> None:
        self.needs, self.horizon, self.terms, self.order_cost = needs, horizon, terms, order_cost
        self.arrivals = Arrivals(needs, horizon, terms.weekdays)
        self.packs = float(terms.packs_for(needs.to_buy))
        self.bound = terms.given or needs.supply.given

    @abstractmethod
    def costs(self, arrival: Marks, start: Marks, end: Marks) -> dict[str, np.ndarray]:
        """By cause, and beyond its order, what the stretch from `start` to `end` costs."""

    def choices(self, start: Marks, end: Marks) -> list[Marks]:
        """Arrivals among which is the stretch's best."""
        return [self.arrivals.latest(start.units)]

    def least_cost(self, start: Marks, end: Marks) -> np.ndarray:
        return reduce(np.minimum, (self._cost(arrival, start, end) for arrival in self.choices(start, end)))

    def best_times(self, quantities: np.ndarray) -> np.ndarray:
        start, end = self.stretches(quantities)
        choices = self.choices(start, end)
        best = np.argmin([self._cost(arrival, start, end) for arrival in choices], axis=0)
        times = np.choose(best, [np.broadcast_to(arrival.time, best.shape) for arrival in choices])
        return np.maximum.accumulate(times)

    def stretches(self, quantities: np.ndarray) -> tuple[Marks, Marks]:
        marks = self.needs.of_units(np.append(0, np.cumsum(quantities, dtype=np.longdouble)).astype(float))
        return marks.at(slice(None, -1)), marks.at(slice(1, None))

    def plan(self, times: np.ndarray, quantities: np.ndarray) -> Deliveries:
        """Cost orders whose times never fall."""
        arrival, (start, end) = self.needs.of_times(times), self.stretches(quantities)
        costs = {cause: max(float(each.sum()), 0) for cause, each in self.costs(arrival, start, end).items()}
        backlogs = np.clip(arrival.units - start.units, 0, quantities)
        backlogs[backlogs <= 10 * self.needs.hair] = 0
        breakdown = {"ordering": self.order_cost * len(times), **costs}
        return Deliveries(times, quantities, breakdown, np.maximum(end.time, times), backlogs)

    def _cost(self, arrival: Marks, start: Marks, end: Marks) -> np.ndarray:
        return reduce(np.add, self.costs(arrival, start, end).values())


def time_held(arrival: Marks, start: Marks, end: Marks) -> np.ndarray:
    """Units times time in stock, for a stretch."""
    units = np.minimum(np.maximum(arrival.units, start.units), end.units)
    moment = np.minimum(np.maximum(arrival.moment, start.moment), end.moment)
    return end.moment - moment - arrival.time * (end.units - units)


def time_waited(arrival: Marks, start: Marks, end: Marks, held: np.ndarray) -> np.ndarray:
    """Units times time that customers wait, given `time_held`."""
    return held + arrival.time * (end.units - start.units) - (end.moment - start.moment)
