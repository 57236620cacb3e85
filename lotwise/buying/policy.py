"""The third stage: what each item must hold, and may be ordered in, when its supplier is ordered from in a cycle."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np

from lotwise.buying import EVERY
from lotwise.buying.demand import Demand
from lotwise.buying.items import Items
from lotwise.buying.money.aim import Aim
from lotwise.core.fallback import FallsBack
from lotwise.core.rounding import ROUNDING, pack_above, pack_below

_WORTH_A_CHANGE = 0.1
_LEVELS = 1e-6, 1 - 1e-6


class Limits(NamedTuple):
    """What a cycle allows an item. Where its terms `conflict`, both bounds are the nearest possible quantity."""

    smallest: np.ndarray
    largest: np.ndarray
    safety_stocks: np.ndarray
    conflict: np.ndarray


@dataclass(frozen=True)
class StockPolicy(FallsBack, to="items"):
    """An item ordered q at a time costs `carrying`·q + `setup`/q per unit of time, below its first price break.

    `demand` is the rate that is bought for: 0 where nothing is, and NaN where only those coefficients are given.
    `factor` scales the cost of every lost sale. `now` is the time from day 0. The cycles are `fixed`, or to be chosen.
    """

    items: Items
    outlook: Demand
    demand: np.ndarray
    carrying: np.ndarray
    setup: np.ndarray
    supplier_cycles: np.ndarray
    aim: Aim | None = None
    factor: float = 1.0
    now: float = 0.0
    fixed: bool = False

    def at_factor(self, factor: float) -> "StockPolicy":
        return self if factor == self.factor else replace(self, factor=factor)

    def later(self, time: float) -> "StockPolicy":
        demand = np.where(self.ordered, np.maximum(self.outlook.rates_at(time), self.demand * 1e-6), 0.0)
        return replace(self, demand=demand, setup=self.setup * np.nan_to_num(demand / self.demand), now=time)

    def with_cycles(self, supplier_cycles: np.ndarray) -> "StockPolicy":
        same = np.array_equal(supplier_cycles, self.supplier_cycles)
        return self if same else replace(self, supplier_cycles=supplier_cycles)

    def at_shortest_cycles(self) -> "StockPolicy":
        return self.with_cycles(np.array([choices[0] for choices in self.cycle_choices]))

    @cached_property
    def ordered(self) -> np.ndarray:
        """Which items have demand."""
        return (self.setup > 0) | (self.demand > 0)

    @cached_property
    def has_terms(self) -> bool:
        items = self.items
        of_items = items.terms.by_item(items.terms.given, False) | items.breaks.given | np.isfinite(items.shelf_lives)
        return bool(items.review_every or (of_items & self.ordered).any())

    @cached_property
    def cycles(self) -> np.ndarray:
        """The time between chances to order each item."""
        return self.items.terms.by_item(self.supplier_cycles, self.items.review_every)

    @cached_property
    def spending(self) -> np.ndarray:
        """What is bought from each supplier per unit of time, at the unit prices."""
        return self.items.terms.totals(np.nan_to_num(self.demand * self.items.unit_prices))

    @cached_property
    def suppliers_used(self) -> np.ndarray:
        return self.items.terms.totals(self.ordered) > 0

    @cached_property
    def cycle_choices(self) -> list[np.ndarray]:
        if self.fixed:
            return list(self.supplier_cycles[:, None])
        return self.items.terms.cycle_choices(self.spending, self.items.review_every, self.items.calendar)

    @cached_property
    def changing_costs(self) -> np.ndarray:
        """What another rhythm than the one so far must save each supplier's items."""
        terms = self.items.terms
        holding = terms.totals(np.nan_to_num(self.carrying * self.demand)) * terms.kept_every
        return np.nan_to_num(_WORTH_A_CHANGE * (terms.order_costs / terms.kept_every + holding))

    @cached_property
    def by_money(self) -> np.ndarray:
        """Which items hold what their margin makes worthwhile. The others go by their service level."""
        if not (self.aim and self.aim.by_money):
            return np.zeros(len(self.demand), dtype=bool)
        return ~np.isnan(self.aim.losses) & (self.demand > 0)

    @cached_property
    def lots(self) -> np.ndarray:
        """Each item's cheapest order on its own, before cycles and limits."""
        items = self.items
        textbook = np.sqrt(np.divide(self.setup, self.carrying, out=np.zeros(len(items)), where=self.carrying > 0))
        most = np.fmin(items.max_quantities, self.demand * items.shelf_lives)
        tried = np.maximum(textbook, np.nan_to_num(items.breaks.tier_starts.T, posinf=0))
        tried = pack_above(np.maximum(np.minimum(tried, most) - items.packs / 2, items.min_quantities), items.packs)
        return np.take_along_axis(tried, np.nan_to_num(self.item_costs(tried)).argmin(axis=0)[None], 0)[0]

    @cached_property
    def levels(self) -> np.ndarray:
        """The chance that each item's stock lasts through a cycle; NaN for one that holds nothing against chance."""
        return np.where(self.by_money, self._worthwhile(self.cycles, EVERY), self.outlook.service_levels)

    @cached_property
    def supplier_costs(self) -> np.ndarray:
        """What each supplier's orders cost per unit of time."""
        paid = self.suppliers_used & (self.supplier_cycles > 0)
        return np.divide(self.items.terms.order_costs, self.supplier_cycles, out=np.zeros(len(paid)), where=paid)

    @property
    def supplier_cost(self) -> float:
        return float(self.supplier_costs.sum())

    @property
    def reorder_points(self) -> np.ndarray:
        return self._covered[0]

    @property
    def safety_stocks(self) -> np.ndarray:
        return self._covered[1]

    @property
    def safety_stock_cost(self) -> float:
        return float(2 * self.carrying @ self.safety_stocks)

    @property
    def lacks_safety_data(self) -> np.ndarray:
        outlook = self.outlook
        varies = (outlook.deviations > 0) | (outlook.lead_time_deviations > 0) | outlook.from_sales
        return varies & np.isnan(self.items.lead_times + self.levels)

    @cached_property
    def limits(self) -> Limits:
        return self._limits(self.cycles, self.safety_stocks, EVERY)

    def limits_at(self, cycles: Any, at: Any = EVERY) -> Limits:
        """For the items `at`, at other cycles."""
        return self._limits(cycles, self._cover(cycles, at)[1], at)

    def cost_parts(self, quantities: np.ndarray, at: Any = EVERY) -> dict[str, np.ndarray]:
        """Each item's cost per unit of time, by cause. `at` picks the items that the quantities belong to."""
        breaks = self.items.breaks
        parts = {
            "ordering": self.setup[at] / np.where(self.ordered[at], quantities, 1.0),
            "holding": self.carrying[at] * quantities,
        }
        if (discounted := breaks.given[at] & self.ordered[at]).any():
            prices, follows = breaks.average(quantities, at), discounted & self.items.holding_follows_price[at]
            parts["holding"] *= np.where(follows, prices / breaks.unit_prices[at], 1.0)
            parts["discounts_missed"] = np.where(discounted, self.demand[at] * (prices - breaks.lowest[at]), 0.0)
        return parts

    def item_costs(self, quantities: np.ndarray, at: Any = EVERY) -> np.ndarray:
        """A supplier's order cost belongs to no item."""
        return reduce(np.add, self.cost_parts(quantities, at).values())

    def cycle_times(self, quantities: np.ndarray) -> np.ndarray:
        """The time between orders; NaN for an item that is not ordered, or whose demand is not given."""
        return quantities / np.where(self.ordered, self.demand, np.nan)

    @cached_property
    def _covered(self) -> tuple[np.ndarray, np.ndarray]:
        return self._cover(self.cycles, EVERY)

    def _cover(self, cycles: Any, at: Any) -> tuple[np.ndarray, np.ndarray]:
        """Reorder points, and the safety stock in them."""
        rates, spans = np.nan_to_num(self.demand[at]), np.nan_to_num(self.items.lead_times[at]) + cycles
        points = self.outlook.reorder_points(rates, spans, at, self.now, self._worthwhile(cycles, at))
        return points, np.maximum(points - self.outlook.mean(spans, self.now, at), 0.0)

    def _worthwhile(self, cycles: Any, at: Any) -> Any:
        """The newsvendor's critical fractile p/(p + h·max(T, q/D)), or NaN for an item that does not go by money.

        One more unit saves the lost sale p if the stock runs out, and is otherwise held at h until the next delivery
        (Hadley and Whitin, "Analysis of Inventory Systems").
        """
        if not (self.aim and self.aim.by_money):
            return np.nan
        chosen, loss = self.by_money[at], self.factor * self.aim.losses[at]
        holding = 2 * self.carrying[at] * np.maximum(cycles, self.lots[at] / np.where(chosen, self.demand[at], 1.0))
        return np.where(chosen, np.clip(np.fmax(loss / (loss + holding), self.aim.floors[at]), *_LEVELS), np.nan)

    def _limits(self, cycles: Any, safety_stocks: np.ndarray, at: Any) -> Limits:
        """D·T ≤ q ≤ D·shelf life − safety stock, within the typed bounds."""
        items, rates = self.items, np.nan_to_num(self.demand[at])
        packs, least, most = items.packs[at], items.min_quantities[at], items.max_quantities[at]
        keeps = np.where(rates > 0, rates, 1.0) * items.shelf_lives[at] - safety_stocks
        smallest = np.maximum(least, rates * cycles)
        largest = np.minimum(most, np.where(rates > 0, np.maximum(keeps, 0.0), np.inf))
        first, last = pack_above(smallest, packs), pack_below(largest, packs)
        conflict = (first > last * (1 + 10 * ROUNDING)) & (rates > 0)
        # An order must reach the next one even if some of it spoils, but cannot pass the largest order.
        nearest = np.minimum(first, pack_below(most, packs))
        # A bound that rounding error put just past a whole pack is moved onto it.
        smallest = np.maximum(np.minimum(smallest, first), least)
        largest = np.minimum(np.maximum(largest, np.maximum(last, first)), most)
        return Limits(
            np.where(conflict, nearest, smallest), np.where(conflict, nearest, largest), safety_stocks, conflict
        )


def stock_policy(
    items: Items,
    outlook: Demand,
    supplier_cycles: np.ndarray | None = None,
    aim: Aim | None = None,
    factor: float = 1.0,
) -> StockPolicy:
    """By default at the shortest cycles that are allowed. An item whose costs are not given is not ordered."""
    wanted = (outlook.rates > 0) & ~np.isnan(items.order_costs + items.holding_costs) & items.bought
    demand = np.where(wanted, outlook.rates, 0.0)
    carrying, setup = (np.where(wanted, cost, 0.0) for cost in (items.holding_costs / 2, items.order_costs * demand))
    policy = StockPolicy(items, outlook, demand, carrying, setup, items.terms.every, aim, factor)
    return policy.at_shortest_cycles() if supplier_cycles is None else policy.with_cycles(supplier_cycles)
