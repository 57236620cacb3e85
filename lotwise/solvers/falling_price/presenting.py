"""The result in the planner's words."""

import numpy as np

from lotwise.core.description import Axis, Column, Description, Pick, Plot, Series, Style, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.text import N_, _
from lotwise.solvers.common import NEGLIGIBLE, breakdown_table, saving_sentence
from lotwise.solvers.falling_price.costing import PriceCycles, equal_cost, prices
from lotwise.solvers.falling_price.inputs import PLAN_NAMES, Inputs
from lotwise.solvers.falling_price.solver import Result, Rule, longest_regular_cycle, one_order_is_best
from lotwise.solvers.schedules.cost_curves import cost_curves, counts_around
from lotwise.solvers.schedules.cycles import Ends, Schedule
from lotwise.solvers.schedules.plans import OrderPlan
from lotwise.solvers.schedules.presenting import cost_plot, no_orders_headline, opening_stock_note, sample, time_axis
from lotwise.solvers.schedules.timetable import Timetable

_COST_LABELS = {"ordering": N_("Ordering"), "holding": N_("Holding"), "purchase": N_("Purchase")}
_TAYLOR_NAMES = (N_("Taylor rule, one term"), N_("Taylor rule, two terms"), N_("Taylor rule, three terms"))
_MOST_LOTS = 600


def chosen(inputs: Inputs, result: Result) -> tuple[str, OrderPlan]:
    return ("equal", result.equal) if inputs.chosen_plan == "equal" else ("unequal", result.unequal)


def timetable(inputs: Inputs, plan: OrderPlan) -> Timetable:
    return Timetable(inputs.horizon, plan.order_times, plan.quantities)


def as_rule(plan: OrderPlan) -> Rule:
    return Rule(plan.orders, float(plan.quantities.sum()) / max(plan.orders, 1), plan.total_cost)


def describe(inputs: Inputs, result: Result, words: Words, own: OrderPlan | None) -> Description:
    key, plan = chosen(inputs, result)
    orders = timetable(inputs, plan)
    tables = (
        _schedule_table(inputs, key, plan, orders, words),
        _plans_table(result, key, words),
        breakdown_table(words, plan.breakdown, _COST_LABELS, rate=False),
    )
    lots = _lots_plot(inputs, plan, words, own)
    if not plan.orders:
        return Description(no_orders_headline(), plots=(lots,), tables=tables)
    notes = list(orders.first_order(words))
    if inputs.start:
        notes.append(opening_stock_note(words, inputs.start))
    if key == "equal" and (extra := plan.total_cost - result.unequal.total_cost) > NEGLIGIBLE * plan.total_cost:
        notes.append(_("Unequal cycles would save {amount} more.").format(amount=words.money(extra)))
    rule = _("the textbook quantity at today's price")
    return Description(
        _headline(inputs, plan, orders, words),
        saving_sentence(words, plan.total_cost, result.textbook.total_cost, rule, rate=False),
        notes=tuple(notes),
        plots=(lots, _cost_plot(inputs, result, words, own)),
        tables=tables,
    )


def _headline(inputs: Inputs, plan: OrderPlan, orders: Timetable, words: Words) -> str:
    lots = orders.lots_to_tell
    first, last = lots[0], lots[-1]
    if plan.orders == 1:
        sentence = _("Order all {first} units at once, at a total cost of {cost}.")
    elif np.ptp(plan.quantities) > 1e-6 * plan.quantities[0]:
        sentence = _("Place {count} orders, going from {first} to {last} units, at a total cost of {cost}.")
    elif number(first := lots.min()) == number(last := lots.max()):
        sentence = _("Order {first} units every {cycle}: {count} orders, at a total cost of {cost}.")
    else:
        sentence = _("Order {first} or {last} units every {cycle}: {count} orders, at a total cost of {cost}.")
    cycle, cost = words.span(inputs.span / plan.orders), words.money(plan.total_cost)
    return sentence.format(first=number(first), last=number(last), cycle=cycle, count=number(plan.orders), cost=cost)


def _schedule_table(inputs: Inputs, key: str, plan: OrderPlan, orders: Timetable, words: Words) -> Table:
    price = prices(inputs, plan.order_times)
    scale, unit = words.time_scale(3 * inputs.span / max(plan.orders, 1))
    more = (
        Column(_("Lasts ({unit})").format(unit=unit), plan.quantities / inputs.demand * scale),
        Column(words.money_title(_("Unit price")), price, Kind.MONEY),
        Column(words.money_title(_("Order value")), price * orders.quantities, Kind.MONEY),
    )
    return orders.table(words, more, _("Plan: {name}.").format(name=_(PLAN_NAMES[key])))


def _plans_table(result: Result, key: str, words: Words) -> Table:
    taylor = zip(_TAYLOR_NAMES, result.taylor_rules, result.taylor_orders, strict=True)
    rows = [
        (PLAN_NAMES["unequal"], as_rule(result.unequal), None),
        (PLAN_NAMES["equal"], as_rule(result.equal), result.continuous_orders),
        *((name, rule, unrounded) for name, rule, unrounded in taylor if rule),
        (N_("Textbook quantity"), result.textbook, None),
    ]
    names, rules, unrounded = zip(*rows, strict=True)
    totals = np.array([rule.total_cost for rule in rules])
    above = np.where(totals > totals[0] * (1 + 1e-12), totals - totals[0], 0)
    columns = (
        Column(_("Plan"), [_(name) for name in names], Kind.TEXT),
        Column(_("Orders"), [rule.orders for rule in rules], Kind.COUNT),
        Column(_("Average lot (units)"), [rule.lot_size for rule in rules], Kind.QUANTITY),
        Column(words.money_title(_("Total cost")), totals, Kind.MONEY),
        Column(words.money_title(_("Above the optimum")), above, Kind.MONEY),
        Column(_("Orders, unrounded"), unrounded),
    )
    return Table(
        "plans",
        _("Plans compared"),
        columns,
        note=_("The first two plans are exact. The others are rules of thumb, with equal cycles."),
        marked=frozenset({list(PLAN_NAMES).index(key)}),
        pick=Pick("chosen_plan", [*PLAN_NAMES, *[None] * (len(rows) - len(PLAN_NAMES))]),
    )


def _lots_plot(inputs: Inputs, plan: OrderPlan, words: Words, own: OrderPlan | None) -> Plot:
    axis, place = time_axis(inputs.horizon, words)
    series = []
    if plan.orders:
        shown = sample(plan.orders, _MOST_LOTS)
        series.append(Series(_("Order quantity"), place(plan.order_times[shown]), plan.quantities[shown], Style.BARS))
    if own and own.orders:
        shown = sample(own.orders, _MOST_LOTS)
        stems = np.outer(own.quantities[shown], [0, 1, np.nan]).ravel()
        series.append(Series(_("My own plan"), np.repeat(place(own.order_times[shown]), 3), stems, Style.OWN))
    times = np.linspace(0, inputs.horizon.length, 200)
    price = prices(inputs, times)
    series.append(Series(_("Unit price"), place(times), np.where(np.isfinite(price), price, np.nan), right=True))
    lots, right = Axis(_("Order quantity (units)"), Kind.QUANTITY), Axis(words.money_title(_("Unit price")), Kind.MONEY)
    return Plot("lots", _("Price and lots over time"), axis, lots, tuple(series), right=right)


def _cost_plot(inputs: Inputs, result: Result, words: Words, own: OrderPlan | None) -> Plot:
    best, textbook = result.unequal, result.textbook
    shown = [best.orders, result.equal.orders, min(textbook.orders, 10 * best.orders)]
    counts = np.union1d(counts_around(min(shown), max(shown), 300), shown)
    curves = [Series(_(PLAN_NAMES["equal"]), counts, equal_cost(inputs, counts), Style.DASHED)]
    if not one_order_is_best(inputs):
        cycles = PriceCycles(inputs)
        ends = np.append(best.order_times[1:], inputs.horizon.length)
        found = Schedule(best.order_times, cycles.cost(best.order_times, ends).sum() + best.breakdown["ordering"])
        regular = longest_regular_cycle(inputs) >= inputs.span
        ((counts, above),) = cost_curves(cycles, {Ends(): found}, one_optimum=regular)
        curves.insert(0, Series(_(PLAN_NAMES["unequal"]), counts, best.total_cost + above))
    curves.append(Series(_("Textbook quantity"), [textbook.orders], [textbook.total_cost], Style.POINTS))
    return cost_plot(words, curves, best, own)
