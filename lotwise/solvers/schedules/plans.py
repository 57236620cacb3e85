"""A schedule with its quantities and costs."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class OrderPlan:
    order_times: np.ndarray
    quantities: np.ndarray
    breakdown: dict[str, float]

    @property
    def orders(self) -> int:
        return len(self.order_times)

    @property
    def total_cost(self) -> float:
        return sum(self.breakdown.values())


@dataclass(frozen=True)
class Deliveries(OrderPlan):
    """`backlogs` are the parts of `quantities` that customers were waiting for."""

    stockout_times: np.ndarray
    backlogs: np.ndarray
