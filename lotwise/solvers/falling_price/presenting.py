"""The result in the planner's words."""

import math

import numpy as np

from lotwise.core.description import Axis, Column, Description, Pick, Plot, Series, Style, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import N_, _
from lotwise.solvers import sense
from lotwise.solvers.common import breakdown_table, saving_sentence
from lotwise.solvers.falling_price.buying import PriceBuying
from lotwise.solvers.falling_price.costing import PriceCycles, equal_cost, longest_regular_cycle, prices, prices_paid
from lotwise.solvers.falling_price.inputs import PLAN_NAMES, Inputs
from lotwise.solvers.falling_price.solver import Result, Rule, one_order_is_best
from lotwise.solvers.schedules.cost_curves import cost_curves, counts_around
from lotwise.solvers.schedules.cycles import Ends, Schedule
from lotwise.solvers.schedules.orderable import presenting as orderable
from lotwise.solvers.schedules.plans import OrderPlan
from lotwise.solvers.schedules.presenting import (
    cost_plot,
    no_orders_headline,
    opening_stock_note,
    sample,
    sizes_note,
    time_axis,
)
from lotwise.solvers.schedules.terms import Terms
from lotwise.solvers.schedules.timetable import Timetable

_COST_LABELS = {"ordering": N_("Ordering"), "holding": N_("Holding"), "purchase": N_("Purchase")}
_TAYLOR_NAMES = (N_("Rough formula"), N_("Closer formula"), N_("Closest formula"))
_MOST_LOTS = 600
_STEEPEST = math.log(50)


def chosen(inputs: Inputs, result: Result) -> tuple[str, OrderPlan]:
    return ("equal", result.equal) if inputs.chosen_plan == "equal" else ("unequal", result.unequal)


def timetable(inputs: Inputs, plan: OrderPlan, terms: Terms | None = None) -> Timetable:
    return Timetable(inputs.horizon, plan.order_times, plan.quantities, terms)


def as_rule(plan: OrderPlan) -> Rule:
    return Rule(plan.orders, float(plan.quantities.sum()) / max(plan.orders, 1), plan.total_cost)


def shown(inputs: Inputs, result: Result) -> tuple[OrderPlan, Timetable]:
    plan = result.orderable.plan if result.orderable else chosen(inputs, result)[1]
    return plan, timetable(inputs, plan, inputs.terms if result.orderable else None)


def warnings(inputs: Inputs, words: Words) -> tuple[str, ...]:
    """Those of this model alone."""
    found = list(sense.odd_holding(words, inputs.holding_rate))
    if abs(inputs.decline) / words.calendar.count("year") > _STEEPEST:
        message = _("Within a year the price falls to less than a fiftieth, or grows fiftyfold. Check the drop's unit.")
        found.append(message)
    if inputs.decline < 0 and inputs.decline + inputs.holding_rate <= 0 and inputs.span:
        found.append(_("The price rises faster than holding costs, so buy all at once. Check that you can store it."))
    return tuple(found)


def describe(inputs: Inputs, result: Result, words: Words, own: OrderPlan | None) -> Description:
    (plan, orders), buying = shown(inputs, result), PriceBuying(inputs)
    schedule, lots = _schedule_table(buying, inputs, plan, orders, words), _lots_plot(inputs, plan, words, own)
    total = number(inputs.demand * inputs.horizon.length)
    if not plan.orders:
        covered = _("The demand is {total} units.").format(total=total)
        return Description(no_orders_headline(inputs.supply.total), covered, plots=(lots,), tables=(schedule,))
    notes = sizes_note(orders)
    if inputs.start:
        notes.append(opening_stock_note(words, inputs.start, inputs.horizon.unit, inputs.supply.total))
    if found := result.orderable:
        free = result.unequal
        saving, plans = orderable.saving(buying, found, free, words), orderable.plans_table(buying, found, free, words)
        costs_plot = orderable.costs_plot(found, words, own)
        notes += orderable.notes(buying, found)
    else:
        rule = _("the usual order size for a steady price")
        saving = saving_sentence(words, plan.total_cost, result.textbook.total_cost, rule, rate=False)
        plans, costs_plot = (
            _plans_table(result, chosen(inputs, result)[0], words),
            _cost_plot(inputs, result, words, own),
        )
        if (extra := plan.total_cost - result.unequal.total_cost) > NEGLIGIBLE * plan.total_cost:
            message = _("Order every {cycle}. The best timing would save {amount} more.")
            cycle = words.span(inputs.span / plan.orders, inputs.horizon.unit)
            notes.append(message.format(cycle=cycle, amount=words.money(extra)))
    cost = _("For a demand of {total} units the plan costs {cost}, goods included.")
    return Description(
        orders.first_order(words)[0],
        f"{cost.format(total=total, cost=words.money(plan.total_cost))} {saving}",
        notes=tuple(notes),
        plots=(lots, costs_plot),
        tables=(schedule, plans, breakdown_table(words, plan.breakdown, _COST_LABELS, rate=False)),
    )


def _schedule_table(buying: PriceBuying, inputs: Inputs, plan: OrderPlan, orders: Timetable, words: Words) -> Table:
    price = prices_paid(inputs, plan.order_times)
    more = (
        orders.lasts_until(words, buying.stretches(plan.quantities)[1].time),
        Column(words.money_title(_("Unit price")), price, Kind.MONEY),
        Column(words.money_title(_("Order value")), price * orders.quantities, Kind.MONEY),
    )
    return orders.table(words, more, "")


def _plans_table(result: Result, key: str, words: Words) -> Table:
    rows = [
        (PLAN_NAMES["unequal"], as_rule(result.unequal)),
        (PLAN_NAMES["equal"], as_rule(result.equal)),
        *((name, rule) for name, rule in zip(_TAYLOR_NAMES, result.taylor_rules, strict=True) if rule),
        (N_("Usual order size"), result.textbook),
    ]
    names, rules = zip(*rows, strict=True)
    totals = np.array([rule.total_cost for rule in rules])
    above = np.where(totals > totals[0] * (1 + 1e-12), totals - totals[0], 0)
    columns = (
        Column(_("Plan"), [_(name) for name in names], Kind.TEXT),
        Column(_("Orders"), [rule.orders for rule in rules], Kind.COUNT),
        Column(_("Average order (units)"), [rule.lot_size for rule in rules], Kind.QUANTITY),
        Column(words.money_title(_("Total cost")), totals, Kind.MONEY),
        Column(words.money_title(_("Above the best")), above, Kind.MONEY),
    )
    return Table(
        "plans",
        _("Plans compared"),
        columns,
        note=_("Click either of the first two to see its orders. The others are rules of thumb."),
        marked=frozenset({list(PLAN_NAMES).index(key)}),
        pick=Pick("chosen_plan", [*PLAN_NAMES, *[None] * (len(rows) - len(PLAN_NAMES))]),
    )


def _lots_plot(inputs: Inputs, plan: OrderPlan, words: Words, own: OrderPlan | None) -> Plot:
    axis, place = time_axis(inputs.horizon, words)
    series = []
    if plan.orders:
        # Orders that arrive together make one bar.
        arrivals, delivery = np.unique(plan.order_times, return_inverse=True)
        some, sizes = sample(len(arrivals), _MOST_LOTS), np.bincount(delivery, plan.quantities)
        series.append(Series(_("Order quantity"), place(arrivals[some]), sizes[some], Style.BARS))
    if own and own.orders:
        some = sample(own.orders, _MOST_LOTS)
        stems = np.outer(own.quantities[some], [0, 1, np.nan]).ravel()
        series.append(Series(_("My own plan"), np.repeat(place(own.order_times[some]), 3), stems, Style.OWN))
    times = np.linspace(0, inputs.horizon.length, 200)
    price = np.maximum(prices(inputs, times), inputs.price_floor)
    series.append(Series(_("Unit price"), place(times), np.where(np.isfinite(price), price, np.nan), right=True))
    lots, right = Axis(_("Order quantity (units)"), Kind.QUANTITY), Axis(words.money_title(_("Unit price")), Kind.MONEY)
    return Plot("lots", _("Price and orders over time"), axis, lots, tuple(series), right=right)


def _cost_plot(inputs: Inputs, result: Result, words: Words, own: OrderPlan | None) -> Plot:
    best, textbook = result.unequal, result.textbook
    marked = [best.orders, result.equal.orders, min(textbook.orders, 10 * best.orders)]
    counts = np.union1d(counts_around(min(marked), max(marked), 300), marked)
    curves = [Series(_(PLAN_NAMES["equal"]), counts, equal_cost(inputs, counts), Style.DASHED)]
    if not one_order_is_best(inputs):
        cycles = PriceCycles(inputs)
        ends = np.append(best.order_times[1:], inputs.horizon.length)
        found = Schedule(best.order_times, cycles.cost(best.order_times, ends).sum() + best.breakdown["ordering"])
        regular = longest_regular_cycle(inputs) >= inputs.span
        ((counts, above),) = cost_curves(cycles, {Ends(): found}, one_optimum=regular)
        curves.insert(0, Series(_(PLAN_NAMES["unequal"]), counts, best.total_cost + above))
    curves.append(Series(_("Usual order size"), [textbook.orders], [textbook.total_cost], Style.POINTS))
    return cost_plot(words, curves, best, own)
