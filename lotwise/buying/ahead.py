"""The plan followed through the expected demand: the orders to come, and their money by month."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lotwise.buying.dated import Dated
from lotwise.buying.placing import Buying
from lotwise.buying.rule import order_rule
from lotwise.buying.simulation import Flows, Simulation, State
from lotwise.buying.today import TodaysOrder
from lotwise.buying.turns import days_since_orders
from lotwise.core.errors import InputError
from lotwise.core.names import Names
from lotwise.core.periods import Periods, calendar_days
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _

USUAL_MONTHS, MOST_MONTHS = 6, 36
_MONTHS = Periods("month")


class Balance(NamedTuple):
    """Each item's units over all the days: `opening` + `arrived` − `served` − `spoiled` = `closing`."""

    opening: np.ndarray
    arrived: np.ndarray
    served: np.ndarray
    spoiled: np.ndarray
    closing: np.ndarray


@dataclass(frozen=True)
class Ahead:
    """`orders` are dated by their delivery, and were placed on the days `ordered`. Days count from `start`.

    `ends` are the days after each month, for which there is a `stock_value` and the value of its `lost_sales`.
    """

    today: TodaysOrder
    start: date
    ends: np.ndarray
    ordered: np.ndarray
    orders: Dated
    stock_value: np.ndarray
    lost_sales: np.ndarray
    balance: Balance

    @property
    def months(self) -> list[date]:
        return [date.fromordinal(self.start.toordinal() + end - 1).replace(day=1) for end in self.ends.tolist()]

    @cached_property
    def prices(self) -> np.ndarray:
        return self.today.policy.items.breaks.average(self.orders.amounts, self.orders.items)

    @cached_property
    def values(self) -> np.ndarray:
        return np.nan_to_num(self.orders.amounts * self.prices)

    @property
    def purchases(self) -> np.ndarray:
        return self._by_month(self.ordered, self.values)

    @cached_property
    def payments(self) -> np.ndarray:
        """For these orders and for the open lines, each on its delivery plus its supplier's days to pay."""
        items = self.today.policy.items
        terms, book, coming = items.terms, items.stock.book, items.stock.book.coming
        waits, names = terms.by_item(terms.payment_days, 0.0), Names(terms.names)
        found = {name: names.find(name) for name in set(book.suppliers) if name}
        own = np.array(
            [np.nan if (at := found.get(name or "")) is None else terms.payment_days[at] for name in book.suppliers]
        )
        prices, own = book.prices[book.expected], own[book.expected]
        prices = np.where(np.isnan(prices), items.breaks.average(coming.amounts, coming.items), prices)
        days = coming.days + np.where(np.isnan(own), waits[coming.items], own)
        open_lines = self._by_month(days, np.nan_to_num(prices * coming.amounts))
        return open_lines + self._by_month(self.orders.days + waits[self.orders.items], self.values)

    def month_of(self, days: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.ends, days, side="right")

    def _by_month(self, days: np.ndarray, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.month_of(days), values, len(self.ends) + 1)[:-1].astype(float)


def days_ahead(order: TodaysOrder) -> Iterator[tuple[np.ndarray, Flows, np.ndarray]]:
    """Day after day without end: the demand, what happened, and the stock that evening."""
    policy, items, supply = order.policy, order.policy.items, order.policy.items.supply_ahead
    state = State(supply.stock, supply.coming, days_since_orders(items))
    simulation = Simulation(
        items, state, lambda spans: calendar_days(spans, items.calendar), supply.day, lost=items.lost
    )
    simulation.keep_cycles(policy.supplier_cycles)
    outlook, selling = policy.outlook, items.stock.counted & ~items.kinship.replaced
    demand = outlook.mean(supply.day) * selling

    def buying() -> Buying:
        if not outlook.varies:
            return Buying(policy, order.rule)
        later = policy.later(simulation.day * supply.day)
        # The best lot follows the square root of demand, and keeps its price break.
        lots = np.maximum(
            order.plan * np.sqrt(np.nan_to_num(later.demand / policy.demand)), items.breaks.relied_on(order.plan)
        )
        return Buying(later, order_rule(later, np.clip(lots, later.demand * later.cycles, None)))

    while True:
        if outlook.varies:
            demand = outlook.mean(supply.day, simulation.day * supply.day) * selling
        simulation.held_back = items.stock.held_back(simulation.day)
        yield demand, simulation.step(buying, demand, None if simulation.day else order.quantities), simulation.stock


@np.errstate(all="ignore")
def look_ahead(order: TodaysOrder, today: date, months: int = USUAL_MONTHS, progress: Progress = no_progress) -> Ahead:
    """From the count, or from `today` where that has no date. Raises `InputError` with no stock to start from."""
    items = order.policy.items
    start = items.stock.counted_on or today
    if not items.stock.counted.any():
        raise InputError.at((), _("Looking ahead needs the items' stock. Enter it, or import a stock list."))
    if start.year + months // 12 >= date.max.year:
        raise InputError.at("stock_date", _("The calendar ends before that many months have passed."))
    first = int(_MONTHS.of(start.toordinal()))
    ends = np.array([_MONTHS.first_day(first + month + 1) for month in range(months)]) - start.toordinal()
    costs = np.nan_to_num(items.unit_prices)
    worth = np.where(np.isnan(items.selling_prices), costs, items.selling_prices) * items.bought
    stock_value, lost_sales = np.zeros((2, months))
    arrived, served, spoiled = np.zeros((3, len(items)))
    placed, month = [], 0
    for day, (demand, flows, stock) in zip(range(ends[-1]), days_ahead(order), strict=False):
        progress(day / ends[-1])
        placed.append(flows.placed)
        served += flows.served
        np.add.at(arrived, flows.arrived.items, flows.arrived.amounts)
        spoiled[flows.spoiled.items] += flows.spoiled.amounts
        lost_sales[month] += (demand - flows.served) @ worth
        if day + 1 == ends[month]:
            stock_value[month], month = np.fmax(stock, 0) @ costs, month + 1
    ordered = np.repeat(np.arange(ends[-1]), [len(each.items) for each in placed])
    balance = Balance(items.supply_ahead.stock, arrived, served, spoiled, stock)
    return Ahead(order, start, ends, ordered, Dated.none().joined(*placed), stock_value, lost_sales, balance)


@np.errstate(all="ignore")
def next_orders(order: TodaysOrder, within: int) -> tuple[int, Dated] | None:
    """The first day after today with an order, if one comes `within` so many days, and its lines."""
    for day, (_demand, flows, _stock) in zip(range(within + 1), days_ahead(order), strict=False):
        if day and flows.placed.items.size:
            return day, flows.placed
    return None
