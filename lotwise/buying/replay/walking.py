"""Walk through the sales. Every rule is made before the period's sales are read."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import ceil
from typing import NamedTuple

import numpy as np

from lotwise.buying.demand import Demand, History
from lotwise.buying.events import Lifts, coming_lifts
from lotwise.buying.money.aim import Aim
from lotwise.buying.placing import Buying
from lotwise.buying.policy import StockPolicy, stock_policy
from lotwise.buying.replay import policies
from lotwise.buying.replay.shelves import Shelves, Tally
from lotwise.core.errors import InputError
from lotwise.core.fallback import FallsBack
from lotwise.core.periods import period_bounds, periods_between
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.forecasting import as_table, walk
from lotwise.forecasting.periods import PERIODS

PLAN, SIMPLE_RULE, OWN_RULE = "plan", "simple_rule", "own_rule"
SERVICE_LEVELS = {"90": 0.9, "95": 0.95, "99": 0.99}
USUAL_COVER_WEEKS = 4
FEWEST_PERIODS, MOST_YEARS = 4, 3
DAYS = {"day": 1, "week": 7, "month": 30}
_ITEMS_PER_QUARTER = 2_500
"""The plan is solved anew every quarter, and a quarter less often for each so many items."""


class Figures(NamedTuple):
    """Of one period. `stock` and `stock_value` are averages over it."""

    served: float
    stock: float
    stock_value: float
    orders: float
    cost: float
    lost_sales_cost: float = 0.0


@dataclass
class Outcome:
    """What one rule led to: the `total` by item, and the figures of each period."""

    total: Tally
    periods: list[Figures] = field(default_factory=list)

    @property
    def over_time(self) -> Figures:
        """With an array in place of each figure."""
        return Figures(*np.array(self.periods).T)


@dataclass(frozen=True)
class Replay(FallsBack, to="policy"):
    """`demands` has a row for each period from `start` on, and counts an item once it has joined.

    `outcomes` has the plan, the simple rule, the own rule where there is one, and each of `SERVICE_LEVELS`.
    `over_limits` says that the hard limits could not always be kept.
    """

    policy: StockPolicy
    history: History
    start: int
    cover: float
    demands: np.ndarray
    joined: np.ndarray
    outcomes: dict[str, Outcome]
    over_limits: bool


PlanFor = Callable[[StockPolicy, Progress], policies.Planned]


def replay(policy: StockPolicy, plan_for: PlanFor, cover: float | None, progress: Progress = no_progress) -> Replay:
    """Raises `InputError` where there is nothing to replay."""
    history, sales, usable = _sales(policy)
    per_year, days, length = PERIODS[history.period].per_year, DAYS[history.period], sales.shape[1]
    start = max(min(max(per_year // 4, 6), length // 2), length - MOST_YEARS * per_year)
    cover = cover or USUAL_COVER_WEEKS / policy.items.calendar.count("week")
    solved_every = per_year // 4 * ceil(len(sales) / _ITEMS_PER_QUARTER)
    has_own = not np.isnan(np.fmax(policy.items.stock.minimum, policy.items.stock.maximum)[usable]).all()
    keys = [PLAN, SIMPLE_RULE, *[OWN_RULE] * has_own, *SERVICE_LEVELS]
    shelves = {key: Shelves(policy.items, history.periods * days) for key in keys}
    outcomes = {key: Outcome(Tally.empty(len(sales))) for key in keys}
    demands, prices = np.zeros((length - start, len(sales))), np.nan_to_num(policy.items.unit_prices)
    joined, over_limits = usable & (sales[:, :start] > 0).any(axis=1), False
    told = as_table(history.usual or history.sales)
    losses = np.nan_to_num(policy.aim.losses) if policy.aim else np.zeros(len(sales))
    with np.errstate(all="ignore"):
        for passed, forecast in enumerate(walk(told, history.period, start, history.groups)):
            done, now = passed / len(demands), start + passed
            outlook = replace(policy.outlook, forecast=forecast, gap=0.0, lifts=_lifts(policy.outlook, length - now))
            if passed % solved_every == 0:
                plan = plan_for(stock_policy(policy.items, outlook, aim=policy.aim), portion(progress, done, done))
                over_limits |= not plan.possible
            joined |= usable & (sales[:, now - 1] > 0)
            recent = _average(sales[:, max(now - per_year // 4, 0) : now])
            rules = _policies(policy, outlook, plan, recent * history.periods, cover)
            demands[passed] = np.nan_to_num(sales[:, now]) * joined
            daily = _spread(demands[passed], days)
            for key, outcome in outcomes.items():
                progress(done)
                shelves[key].open(joined, rules[key])
                tally = shelves[key].run(rules[key], daily)
                outcome.total += tally
                stock, cost = tally.stock / days, tally.costs.sum() + tally.supplier_cost
                lost = float(np.maximum(demands[passed] - tally.served, 0) @ losses)
                figures = Figures(tally.served.sum(), stock.sum(), stock @ prices, tally.orders, cost, lost)
                outcome.periods.append(figures)
    if not joined.any():
        raise InputError.at((), _("No item sold before the last period, so there is nothing to replay yet."))
    return Replay(policy, history, start, cover, demands, joined, outcomes, over_limits)


def _sales(policy: StockPolicy) -> tuple[History, np.ndarray, np.ndarray]:
    """The history, its table, and which items can be replayed."""
    history = policy.outlook.history
    if history is None or not policy.outlook.has_sales.any():
        raise InputError.at((), _("A replay needs the items' past sales. Import a sales log first."))
    sales = as_table(history.sales)
    if sales.shape[1] < FEWEST_PERIODS:
        message = _("A replay needs at least {count} periods of sales.")
        raise InputError.at((), message.format(count=FEWEST_PERIODS))
    usable = policy.outlook.has_sales & ~np.isnan(policy.items.order_costs + policy.items.holding_costs)
    usable &= policy.items.bought
    if not usable.any():
        raise InputError.at((), _("A replay needs an order cost and a holding cost for the items that have sales."))
    return history, sales, usable


def _policies(
    policy: StockPolicy, outlook: Demand, plan: policies.Planned, recent: np.ndarray, cover: float
) -> dict[str, Buying]:
    def following(served: Demand, aim: Aim | None = None) -> Buying:
        return policies.following(plan, stock_policy(items, served, plan.cycles, aim, plan.factor))

    items = policy.items
    rules = {PLAN: following(outlook, policy.aim)}
    for key, level in SERVICE_LEVELS.items():
        levels = np.full(len(recent), level)
        same = np.array_equal(levels, outlook.service_levels) and not policy.by_money.any()
        rules[key] = rules[PLAN] if same else following(replace(outlook, service_levels=levels))
    plain = replace(outlook, typed=recent, service_levels=np.full(len(recent), np.nan))
    simple = policies.simple_rule(stock_policy(items, plain, plan.shortest_cycles), cover)
    return rules | {SIMPLE_RULE: simple, OWN_RULE: policies.own_rule(simple)}


def _lifts(outlook: Demand, back: int) -> Lifts | None:
    """The promotions that were still to come so many periods before the sales end. A buyer knows of those."""
    history = outlook.history
    if not (outlook.events and history and history.end):
        return None
    if (bounds := period_bounds(history.period, history.end, back)) is None:
        return None
    first = int(bounds[0]) + 1
    return coming_lifts(
        list(outlook.events),
        len(outlook.typed),
        lambda day: periods_between(history.period, first, day) / history.periods,
    )


def _average(recent: np.ndarray) -> np.ndarray:
    """Of the periods that tell something; NaN with none."""
    return np.nansum(recent, axis=1) / (~np.isnan(recent)).sum(axis=1)


def _spread(sold: np.ndarray, days: int) -> np.ndarray:
    """Evenly over the days of the period, and whole units whole."""
    by_then = np.outer(np.arange(days + 1) / days, sold)
    return np.diff(np.where(sold == np.rint(sold), np.rint(by_then), by_then), axis=0)
