"""One plan, and all that follows from it."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lotwise.core.rounding import NEGLIGIBLE
from lotwise.solvers.two_warehouse import cycle
from lotwise.solvers.two_warehouse.bounds import Cycles, at_lead, cycle_time, early_wait, worst_and_best
from lotwise.solvers.two_warehouse.inputs import Inputs


@dataclass(frozen=True)
class Profit:
    """Per unit of time."""

    worst: float
    centre: float
    best: float


@dataclass(frozen=True)
class Range:
    """A figure per cycle at the two ends of the lead time's nearest interval."""

    least: float
    most: float


@dataclass(frozen=True)
class Plan:
    """Times count from a delivery. `sales` less the `costs` is the centre profit."""

    transfers: int
    interval: float  # between transfers; with none, how long the stock lasts
    transfer_quantity: float
    distance: float | None
    initial_stock: float
    order_time: float
    stockout_time: float
    profit: Profit
    profit_at_latest: float
    sales: float
    costs: dict[str, float]
    stock_at_order: float
    spoiled: float
    shortage_time: Range
    backlog: Range
    lost_sales: Range
    early_time: Range = Range(0.0, 0.0)  # how long a delivery waits for the stock to end
    spoiled_early: Range = Range(0.0, 0.0)

    @property
    def order_quantity(self) -> Range:
        """An order refills the stores, and serves those who waited or makes up for what spoils as it waits."""
        least, most = self.backlog.least + self.spoiled_early.least, max(self.backlog.most, self.spoiled_early.most)
        return Range(self.initial_stock + least, self.initial_stock + most)

    def overdue(self, lead: float) -> float:
        """How long after the stock ends an order that takes this long arrives; below 0 if before."""
        time = self.order_time + lead - self.stockout_time
        return 0.0 if abs(time) <= NEGLIGIBLE * self.stockout_time else time

    @property
    def cycle_time(self) -> Range:
        return Range(self.stockout_time + self.shortage_time.least, self.stockout_time + self.shortage_time.most)


def profits(inputs: Inputs, transfers: np.ndarray, intervals: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    """Rows of worst, centre and best profit, for plans at their best distance."""
    stock = cycle.stocking(inputs, transfers, intervals)
    cost = cycle.least_stock_cost(inputs, stock)
    early = cycle.early_cost(inputs, stock, cycle.best_distance(inputs.site, stock)) if inputs.early_delivery else None
    worst, best = worst_and_best(inputs, Cycles(cost, stock.stockout_time, gaps, early))
    return inputs.gross_margin - np.array([worst.loss, (worst.loss + best.loss) / 2, best.loss])


def make_plan(inputs: Inputs, transfers: int, interval: float, gap: float, distance: float | None = None) -> Plan:
    """`gap` is the time without stock if the order is quick. With no `distance` it takes the best one."""
    if inputs.fixed_rent and not transfers and gap >= -NEGLIGIBLE * interval:
        inputs = replace(inputs, fixed_rent=0.0)
    stock = cycle.stocking(inputs, np.float64(transfers), np.float64(interval))
    if distance is None or not transfers:
        distance = cycle.best_distance(inputs.site, stock)
    stock_costs = {key: float(cost) for key, cost in cycle.stock_costs(inputs, stock, distance).items()}
    stockout = float(stock.stockout_time)
    cycles = Cycles(*np.array([[sum(stock_costs.values())], [stockout], [gap]]))
    initial_stock = sum(stock_at(inputs, transfers, interval, 0.0))
    if inputs.early_delivery:
        cycles = cycles._replace(early_cost=np.array([cycle.early_cost(inputs, stock, distance)]))
    worst, best = worst_and_best(inputs, cycles)
    low, high = (inputs.gross_margin - bound.loss.item() for bound in (worst, best))
    leads = np.concatenate([worst.lead, best.lead])
    held = initial_stock * early_wait(inputs, cycles, leads)
    with_wait = {
        **stock_costs,
        "rented_holding": stock_costs["rented_holding"] + inputs.site.holding_cost(distance) * held,
        "spoilage": stock_costs["spoilage"] + (inputs.unit_cost + inputs.decay_cost) * inputs.rented_decay * held,
    }
    sales, costs = _centre_accounts(inputs, cycles, with_wait, leads)
    order_time = max(gap - (inputs.early - stockout), 0.0)
    overdue = np.array([gap, gap + (inputs.late - inputs.early)])
    shortages, waits = np.maximum(overdue, 0), np.maximum(-overdue[::-1], 0) + 0.0
    return Plan(
        transfers=transfers,
        interval=interval,
        transfer_quantity=float(stock.transfer_quantity) if transfers else 0.0,
        distance=float(distance) if transfers and distance is not None else None,
        initial_stock=initial_stock,
        order_time=order_time,
        stockout_time=stockout,
        profit=Profit(low, (low + high) / 2, high),
        profit_at_latest=inputs.gross_margin - at_lead(inputs, cycles, np.array(inputs.lead_time[-1:])).loss.item(),
        sales=sales,
        costs=costs | ({"rent": inputs.fixed_rent} if inputs.fixed_rent else {}),
        stock_at_order=sum(stock_at(inputs, transfers, interval, order_time)),
        spoiled=float(cycle.spoiled(inputs, stock)),
        shortage_time=Range(*shortages.tolist()),
        backlog=Range(*cycle.waiting(inputs, shortages).tolist()),
        lost_sales=Range(*(inputs.backlog_loss * cycle.waited(inputs, shortages)).tolist()),
        early_time=Range(*waits.tolist()),
        spoiled_early=Range(*(initial_stock * np.expm1(inputs.rented_decay * waits)).tolist()),
    )


def stock_at(inputs: Inputs, transfers: int, interval: float, time: float) -> tuple[float, float]:
    """The stock in the own and in the rented store."""
    done = min(math.floor(time / interval), transfers) if transfers else 0
    own, rented = cycle.levels(inputs, transfers, interval, float(done), time)
    return float(own), float(rented)


def _centre_accounts(
    inputs: Inputs, cycles: Cycles, stock_costs: dict[str, Any], leads: np.ndarray
) -> tuple[float, dict[str, float]]:
    """Sales and costs per unit of time, each the mean of the worst and the best case, whose `leads` these are."""
    selling = leads if inputs.exact else np.array([inputs.early, inputs.late])
    buying = leads if inputs.exact else selling[::-1]
    from_stock = inputs.demand * cycles.stockout_time
    shortage, sold = (np.maximum(cycles.gap + (each - inputs.early), 0) for each in (buying, selling))
    waited = cycle.waited(inputs, shortage)
    sales = inputs.selling_price * (from_stock + cycle.backlog(inputs, sold))
    costs = {
        "purchase": inputs.unit_cost * (from_stock + cycle.backlog(inputs, shortage)),
        "ordering": inputs.order_cost - inputs.discount(selling),
        **stock_costs,
        "waiting": inputs.shortage_cost * waited,
        "lost_sales": inputs.lost_sale_cost * inputs.backlog_loss * waited,
    }
    lengths = cycle_time(inputs, cycles, leads)
    return float(np.mean(sales / lengths)), {key: float(np.mean(cost / lengths)) for key, cost in costs.items()}
