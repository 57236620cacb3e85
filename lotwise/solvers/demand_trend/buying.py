"""What a stretch of demand costs under the supplier's terms: h for each unit held, and s for each that waits."""

import numpy as np

from lotwise.solvers.demand_trend.costing import cycle_shares
from lotwise.solvers.demand_trend.inputs import Inputs
from lotwise.solvers.schedules.orderable.buying import Buying, time_held, time_waited
from lotwise.solvers.schedules.orderable.needs import Marks, Needs, first_arrival


class TrendBuying(Buying):
    def __init__(self, inputs: Inputs) -> None:
        supply, first = inputs.supply, first_arrival(inputs.horizon, inputs.terms.weekdays)
        needs = Needs(inputs.demand, inputs.opening_stock - supply.total, supply, first)
        super().__init__(needs, inputs.horizon, inputs.terms, inputs.order_cost)
        self._inputs, self.pays_for_waiting = inputs, inputs.shortage_cost is not None
        self.may_wait = self.pays_for_waiting and not supply.safety

    def costs(self, arrival: Marks, start: Marks, end: Marks) -> dict[str, np.ndarray]:
        held, shortage = time_held(arrival, start, end), self._inputs.shortage_cost
        waiting = shortage * time_waited(arrival, start, end, held) if shortage else np.zeros(1)
        return {"holding": self._inputs.holding_cost * held, "shortage": waiting}

    def choices(self, start: Marks, end: Marks) -> list[Marks]:
        """The cost is convex in the arrival, and least where the share h/(h + s) of the units has waited."""
        if not self.may_wait:
            return super().choices(start, end)
        stocked, short = cycle_shares(self._inputs)
        return self.arrivals.around(stocked * start.units + short * end.units)
