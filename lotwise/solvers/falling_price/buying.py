"""What a stretch of demand costs under the supplier's terms: the price on its arrival, and r times that to hold.

While the price falls, or rises slowly enough, the latest arrival is the cheapest. Where it rises at least as fast as
holding costs, the first is. In between, a delivery's cost rises with its time and then falls, so it comes as late as
it can or together with the one before; only the first has a choice.
"""

import numpy as np

from lotwise.solvers.falling_price.costing import longest_regular_cycle, prices_paid
from lotwise.solvers.falling_price.inputs import Inputs
from lotwise.solvers.schedules.curve import Curve
from lotwise.solvers.schedules.orderable.buying import Buying, time_held
from lotwise.solvers.schedules.orderable.needs import Marks, Needs, first_arrival


class PriceBuying(Buying):
    def __init__(self, inputs: Inputs) -> None:
        length = inputs.horizon.length
        stock = inputs.demand * inputs.start if inputs.opening_stock is None else inputs.opening_stock
        first = first_arrival(inputs.horizon, inputs.terms.weekdays)
        needs = Needs(Curve(np.array([0, length]), np.full(2, inputs.demand)), stock, inputs.supply, first)
        super().__init__(needs, inputs.horizon, inputs.terms, inputs.order_cost)
        self.has_free_prices = not (inputs.priced_on_order or inputs.price_floor)
        self._inputs, self._all_at_once = inputs, inputs.decline < 0 and inputs.decline + inputs.holding_rate <= 0
        self.regular = self._all_at_once or longest_regular_cycle(inputs) >= length - self.arrivals.first.time

    def costs(self, arrival: Marks, start: Marks, end: Marks) -> dict[str, np.ndarray]:
        price = prices_paid(self._inputs, arrival.time)
        holding = self._inputs.holding_rate * price * time_held(arrival, start, end)
        return {"holding": holding, "purchase": price * (end.units - start.units)}

    def choices(self, start: Marks, end: Marks) -> list[Marks]:
        first = self.arrivals.first
        if self._all_at_once:
            return [first]
        latest = self.arrivals.latest(start.units)
        return [latest] if self.regular else [latest, latest.where(start.units > 0, first)]
