"""Today's order: what is due from the suppliers whose turn it is, topped up, and then as the planner changed it."""

from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lotwise.buying.dated import Dated, Supply
from lotwise.buying.placing import Buying, Placed, place
from lotwise.buying.policy import StockPolicy
from lotwise.buying.rule import OrderRule, order_rule
from lotwise.buying.running_out import days_lasting, supply_until_short
from lotwise.buying.spending import expected_losses, within_limit
from lotwise.buying.suppliers import NO_SUPPLIER
from lotwise.buying.top_ups import order_values, shortfalls
from lotwise.buying.turns import brought_forward, days_since_orders, days_until_turns, has_come
from lotwise.core.fallback import FallsBack
from lotwise.core.periods import calendar_days, days_after
from lotwise.core.rounding import tidy


class Reason(IntEnum):
    """Why an item has a line. The first that applies counts."""

    NONE = 0
    LEFT_OUT = 1
    CHANGED = 2
    URGENT = 3
    DUE = 4
    TOP_UP = 5
    OUT_OF_TURN = 6  # will run out if it waits for its supplier's turn
    AT_RISK = 7  # urgent, though the plan orders none
    NO_MONEY = 8  # cut, or left out, by the limit on spending
    BRIDGED = 9  # less than usual, since a late line brings the rest
    OWED = 10  # customers wait for it, and it has no forecast
    OLD_COUNT = 11  # due by a count that the newest list did not renew


class Line(NamedTuple):
    """`item` is the row among the items. None stands for what is not given. `price` is the average that applies."""

    item: int
    name: str
    description: str
    unit: str
    on_hand: float
    on_order: float
    cover_days: float | None
    quantity: float
    packs: float | None
    price: float | None
    value: float | None
    top_up: float
    lead_days: float | None
    reason: Reason


@dataclass(frozen=True)
class SupplierOrder:
    """`name` is empty for the items with no supplier. `items` are the rows of its lines, most urgent first.

    `short_by` is what the order lacks of the minimum value. `next_turn` is None where the turn has come.
    """

    name: str
    address: str
    items: np.ndarray
    value: float
    short_by: float
    next_turn: date | None
    brought_forward: bool
    order: "TodaysOrder" = field(repr=False, compare=False)

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        """With those that are left out or wait for their turn, whose quantity is 0."""
        return self.order.lines(self.items)

    @property
    def to_send(self) -> tuple[Line, ...]:
        return tuple(line for line in self.lines if line.quantity)

    def expected_delivery(self, ordered_on: date) -> date | None:
        """When the last line should have arrived; None with no lead times."""
        days = self.order.lead_days[self.items[self.order.quantities[self.items] > 0]]
        return days_after(ordered_on, np.fmax.reduce(days, initial=np.nan))


@dataclass(frozen=True)
class TodaysOrder(FallsBack, to="policy"):
    """Arrays have an entry for each item, and `waits`, the days to a turn, one for each supplier.

    `policy` is at the plan's cycles. `needed` is what the rule asks for, `suggested` adds the top-ups and keeps to
    the limit on spending, and `quantities` has the planner's changes, which move other lines only under that limit.
    `placed` is what every item would get on its turn, before that limit.
    """

    policy: StockPolicy
    rule: OrderRule
    waits: np.ndarray
    forward: np.ndarray
    needed: np.ndarray
    suggested: np.ndarray
    quantities: np.ndarray
    placed: Placed = field(default=None, repr=False)  # type: ignore[assignment]
    plan: np.ndarray = field(default_factory=lambda: np.zeros(0), repr=False)

    @cached_property
    def top_ups(self) -> np.ndarray:
        return np.where(self.quantities == self.suggested, np.maximum(tidy(self.suggested - self.needed), 0), 0.0)

    @cached_property
    def cut(self) -> np.ndarray:
        """The units that are needed, and that the limit on spending puts off."""
        return np.where(self.quantities == self.suggested, np.maximum(tidy(self.needed - self.suggested), 0), 0.0)

    @property
    def cost_of_cuts(self) -> float:
        """What those are expected to lose before the next chance to order."""
        at = np.flatnonzero(self.cut)
        both = np.array([self.suggested[at], self.needed[at]])
        with_less, with_all = expected_losses(self.policy, self.placed.positions, both, at)
        return float((with_less - with_all).sum())

    @cached_property
    def prices(self) -> np.ndarray:
        return self.policy.items.breaks.average(self.quantities)

    @cached_property
    def values(self) -> np.ndarray:
        return order_values(self.policy, self.quantities)

    @property
    def value(self) -> float:
        return float(self.values.sum())

    @cached_property
    def urgent(self) -> np.ndarray:
        """Which items will run out before an order can arrive, whoever's turn it is."""
        outlook, items = self.policy.outlook, self.policy.items
        needed = outlook.mean(outlook.leads) * self.policy.ordered
        return (tidy(supply_until_short(outlook, items.supply) - needed) < 0) & items.bought

    @cached_property
    def cover_days(self) -> np.ndarray:
        """How long the stock lasts, with the deliveries that come in time; NaN with no demand."""
        days = days_lasting(self.policy.outlook, self.policy.items.supply)
        return np.where(self.policy.ordered & np.isfinite(days), days, np.nan)

    @cached_property
    def runs_out(self) -> np.ndarray:
        """The first day whose demand is not met without today's order; NaN where the stock lasts a year."""
        items = self.policy.items
        days = np.floor(days_lasting(self.policy.outlook, items.supply_ahead))[items.kinship.heirs]
        if (old := items.kinship.replaced).any():
            own = days_lasting(self.policy.outlook, Supply(items.stock.positions, Dated.none(), *items.supply[2:]))
            days = np.where(old, np.floor(own), days)
        return np.where(days < 365, days, np.nan)

    @cached_property
    def to_chase(self) -> np.ndarray:
        """Each item's first open line that comes after its stock is gone, or after today's order would."""
        return self.policy.items.stock.book.first_after(np.fmin(self.cover_days, np.nan_to_num(self.lead_days)))

    @property
    def lead_days(self) -> np.ndarray:
        return self.policy.items.lead_days

    @cached_property
    def waiting_days(self) -> np.ndarray:
        """Until each item can be ordered."""
        return self.policy.items.terms.by_item(np.where(self.forward, 0.0, self.waits), 0.0)

    @cached_property
    def late(self) -> np.ndarray:
        """Which items are due, and will not last until the delivery from their supplier's next turn."""
        lasts = tidy(self.cover_days - self.waiting_days - np.nan_to_num(self.lead_days)) >= 0
        return (self.waiting_days > 0) & ~lasts & (self.placed.needed > 0) & ~self.policy.items.stock.held_back()

    @cached_property
    def reasons(self) -> np.ndarray:
        changed, sent = self.quantities != self.suggested, self.quantities > 0
        put_off = self.policy.items.stock.put_off > 0
        causes = {
            Reason.LEFT_OUT: changed & ~sent,
            Reason.CHANGED: changed,
            Reason.NO_MONEY: self.cut > 0,
            Reason.OLD_COUNT: self.policy.items.stock.old_count & (self.placed.needed > 0) & ~put_off,
            Reason.OWED: sent & ~self.rule.ordered,
            Reason.BRIDGED: (self.needed > 0) & (self.needed < self.placed.usual),
            Reason.URGENT: sent & self.urgent,
            Reason.DUE: self.needed > 0,
            Reason.TOP_UP: sent,
            Reason.OUT_OF_TURN: self.late,
            Reason.AT_RISK: self.urgent & ~put_off,
        }
        return np.select(list(causes.values()), list(map(int, causes)), int(Reason.NONE))

    @cached_property
    def items(self) -> np.ndarray:
        """The rows of all lines, supplier by supplier: first those with an order, then by the time to spare."""
        at = np.flatnonzero(self.reasons)
        spare = np.nan_to_num(self.cover_days[at] - np.nan_to_num(self.lead_days[at]), nan=np.inf)
        at = at[np.lexsort((spare, ~self.urgent[at]))]
        suppliers = self.policy.items.terms.of_item[at]
        _suppliers, firsts, of_line = np.unique(suppliers, return_index=True, return_inverse=True)
        idle = np.bincount(of_line, self.suggested[at] + self.quantities[at]) == 0
        return at[np.lexsort((firsts[of_line], idle[of_line]))]

    @cached_property
    def suppliers(self) -> tuple[SupplierOrder, ...]:
        """Each that has a line."""
        terms, short = self.policy.items.terms, shortfalls(self.policy, self.values)

        def of(items: np.ndarray) -> SupplierOrder:
            at, value = terms.of_item[items[0]], float(self.values[items].sum())
            if at == NO_SUPPLIER:
                return SupplierOrder("", "", items, value, 0.0, None, False, self)
            lacking = float(terms.min_values[at] - value) if short[at] else 0.0
            turn = self.next_turn(at), bool(self.forward[at] and self.waits[at])
            return SupplierOrder(terms.names[at], terms.addresses[at], items, value, lacking, *turn, self)

        ends = np.flatnonzero(np.diff(terms.of_item[self.items])) + 1
        return tuple(map(of, np.split(self.items, ends))) if self.items.size else ()

    @property
    def to_send(self) -> tuple[SupplierOrder, ...]:
        return tuple(supplier for supplier in self.suppliers if self.quantities[supplier.items].any())

    @cached_property
    def packs(self) -> np.ndarray:
        """How many of each; NaN for an item that is ordered by the unit."""
        sizes = self.policy.items.packs
        return tidy(self.quantities / np.where((sizes > 0) & (sizes != 1), sizes, np.nan))

    def next_turn(self, supplier: int) -> date | None:
        return days_after(self.policy.items.stock.counted_on, self.waits[supplier]) if self.waits[supplier] else None

    def turn_after_today(self, supplier: int) -> date | None:
        """If it is ordered from today. None where it has no cycle, or the stock no date."""
        days = round(float(calendar_days(self.policy.supplier_cycles[supplier], self.policy.items.calendar)))
        return days_after(self.policy.items.stock.counted_on, days) if days else None

    def lines(self, items: np.ndarray) -> tuple[Line, ...]:
        policy, stock = self.policy, self.policy.items.stock
        rows = items.tolist()
        texts = (
            [column[at] or "" for at in rows]
            for column in (policy.items.names, policy.items.descriptions, policy.items.units)
        )
        columns = (
            *(stock.on_hand, stock.on_order, self.cover_days, self.quantities, self.packs, self.prices),
            *(self._priced_values, self.top_ups, self.lead_days),
        )
        numbers = ([cell if cell == cell else None for cell in column[items].tolist()] for column in columns)
        return tuple(map(Line, rows, *texts, *numbers, map(Reason, self.reasons[items].tolist())))

    @cached_property
    def _priced_values(self) -> np.ndarray:
        return self.quantities * self.prices


@np.errstate(all="ignore")
def order_today(policy: StockPolicy, plan: np.ndarray) -> TodaysOrder:
    """For a plan's quantities, and the policy at that plan's cycles."""
    items, rule, stock = policy.items, order_rule(policy, plan), policy.items.stock
    since, forward = days_since_orders(items), brought_forward(items)
    waits = days_until_turns(calendar_days(policy.supplier_cycles, items.calendar), since)
    waits = np.where(has_come(waits, calendar_days(items.review_every, items.calendar)), 0.0, waits)
    may_order = items.terms.by_item((waits == 0) | forward, True) & ~stock.held_back()
    placed = place(Buying(policy, rule), items.supply, stock.counted, may_order)
    needed, suggested, typed = placed.needed * may_order, placed.quantities, np.full(len(items), np.nan)
    if stock.order_changes:
        typed = np.array([stock.order_changes.get(name) for name in items.names], dtype=float)
    changed = stock.counted & ~np.isnan(typed)
    quantities = np.where(changed, typed, suggested)
    if stock.spend_limit is not None:
        quantities = within_limit(policy, rule, placed.positions, quantities, changed, stock.spend_limit)
        unchanged = (
            within_limit(policy, rule, placed.positions, suggested, changed & False, stock.spend_limit)
            if changed.any()
            else quantities
        )
        suggested = np.where(changed, unchanged, quantities)
    return TodaysOrder(policy, rule, waits, forward, needed, suggested, quantities, placed, plan)
