"""The orderable plan in the planner's words, against the plan that is free of the terms."""

from typing import Any

import numpy as np

from lotwise.core.description import Column, Plot, Series, Style, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _
from lotwise.solvers.common import saving_sentence
from lotwise.solvers.schedules.orderable.buying import Buying
from lotwise.solvers.schedules.orderable.search import Orderable
from lotwise.solvers.schedules.plans import OrderPlan
from lotwise.solvers.schedules.presenting import cost_plot, even_rule

_WORTH_TELLING = 1e-4  # of the cost; whole units alone add less


def output(buying: Buying, found: Orderable, free: OrderPlan, schedule: list[dict[str, Any]]) -> dict[str, Any]:
    plan, even = found.plan, found.even.plan
    return {
        **{key: getattr(plan, key) for key in ("total_cost", "orders", "order_times", "quantities", "breakdown")},
        "unavoidable_shortage": found.shortage,
        "shortage_days": buying.horizon.days_between(*found.short_for),
        "left_over": left_over(buying, plan),
        "cost_of_terms": plan.total_cost - free.total_cost,
        "baseline": {"orders": even.orders, "total_cost": even.total_cost},
        "saving": even.total_cost - plan.total_cost,
        "schedule": schedule,
    }


def left_over(buying: Buying, plan: OrderPlan) -> float:
    spare = float(plan.quantities.sum()) - buying.needs.to_buy
    return spare if spare > 1000 * buying.needs.hair else 0.0


def saving(buying: Buying, found: Orderable, free: OrderPlan, words: Words) -> str:
    """What the terms cost, and what the plan saves under them."""
    cost, even = found.plan.total_cost, found.even.plan
    rule = even_rule(even.orders)
    saves = saving_sentence(words, cost, even.total_cost, rule, rate=False)
    if (extra := cost - free.total_cost) <= (NEGLIGIBLE if buying.terms.given else _WORTH_TELLING) * cost:
        return saves if found.shortage or not buying.terms.given else f"{_('The terms add nothing.')} {saves}"
    return f"{_cause(buying)[0].format(amount=words.money(extra))} {saves}"


def _cause(buying: Buying) -> tuple[str, str]:
    """Why the plan is not the free one: as a sentence, and as the name of the free plan."""
    if buying.needs.supply.safety:
        return _("Of that, {amount} is due to the safety stock and any terms."), _("With no safety stock or terms")
    if buying.terms.given:
        return _("Of that, {amount} is due to the supplier's terms."), _("Without the terms")
    return _("Of that, {amount} is due to the lead time."), _("Without the lead time")


def notes(buying: Buying, found: Orderable) -> list[str]:
    told, supply = [], buying.needs.supply
    if supply.proposed:
        told.append(
            _("The service level asks for a safety stock of {quantity} units.").format(quantity=number(supply.safety))
        )
    if (spare := left_over(buying, found.plan)) >= min(1, buying.terms.pack / 2):
        told.append(_("{quantity} units are left over at the end.").format(quantity=number(spare + supply.safety)))
    return told


def warnings(buying: Buying, found: Orderable) -> tuple[str, ...]:
    if not found.shortage:
        return ()
    horizon = buying.horizon
    days = Words().span(horizon.days_between(*found.short_for) / Words().calendar.count("day"), "day")
    message = _(
        "No order can arrive before {when}, so you are out of stock for {days}. "
        "Customers wait for {quantity} units until then."
    )
    return (message.format(when=horizon.when(found.short_for[1]), days=days, quantity=number(found.shortage)),)


def plans_table(buying: Buying, found: Orderable, free: OrderPlan, words: Words) -> Table:
    plans = (found.plan, found.even.plan, free)
    totals = np.array([plan.total_cost for plan in plans])
    columns = (
        Column(_("Plan"), [_("This plan"), _("Evenly spaced orders"), _cause(buying)[1]], Kind.TEXT),
        Column(_("Orders"), [plan.orders for plan in plans], Kind.COUNT),
        Column(words.money_title(_("Total cost")), totals, Kind.MONEY),
        Column(words.money_title(_("Against this plan")), totals - totals[0], Kind.MONEY),
    )
    uncharged = found.shortage and not buying.may_wait
    note = _("The wait for the first possible delivery is not charged.") if uncharged else ""
    return Table("plans", _("Plans compared"), columns, note=note, marked=frozenset({0}))


def costs_plot(found: Orderable, words: Words, own: OrderPlan | None) -> Plot:
    costs = {orders: cost for orders, cost in found.even.costs.items() if orders >= 0.6 * found.plan.orders - 2}
    costs[found.even.plan.orders] = found.even.plan.total_cost
    orders = [count for count in sorted(costs) if count <= 1.6 * max(found.plan.orders, found.even.plan.orders) + 3]
    style = Style.DASHED if len(orders) > 1 else Style.POINTS
    even = Series(_("Evenly spaced orders"), orders, [costs[count] for count in orders], style)
    return cost_plot(words, [even], found.plan, own)
