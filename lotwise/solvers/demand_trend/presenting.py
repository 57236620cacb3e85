"""The result in the planner's words."""

from typing import Any

import numpy as np

from lotwise.core.description import Column, Description, Pick, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number, percent
from lotwise.core.text import N_, _, ngettext
from lotwise.solvers.common import NEGLIGIBLE, breakdown_table, saving_sentence
from lotwise.solvers.demand_trend.costing import Plan
from lotwise.solvers.demand_trend.inputs import Inputs
from lotwise.solvers.demand_trend.own_plan import first_need
from lotwise.solvers.demand_trend.plots import demand_plot, policy_costs_plot, policy_name, stock_plot
from lotwise.solvers.demand_trend.solver import Result
from lotwise.solvers.schedules.presenting import no_orders_headline, opening_stock_note
from lotwise.solvers.schedules.timetable import Timetable, dates_of

_COST_LABELS = {"ordering": N_("Ordering"), "holding": N_("Holding"), "shortage": N_("Shortages")}


def chosen(inputs: Inputs, result: Result) -> str:
    return inputs.chosen_policy if inputs.chosen_policy in result.policies else result.best


def schedule_rows(inputs: Inputs, plan: Plan) -> list[dict[str, Any]]:
    stockouts, backlogs = _stockouts_and_backlogs(inputs, plan)
    closing = np.arange(len(stockouts)) == plan.orders
    return _timetable(inputs, plan).rows(stockout_time=stockouts, backlog=backlogs, closing=closing)


def warnings(inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
    plan = result.policies[chosen(inputs, result)]
    found = list(_timetable(inputs, plan).warnings(words))
    unfilled = plan.closing_quantity or result.optimum.closing_quantity
    if unfilled and not inputs.charge_closing_order:
        message = _(
            "No closing order is paid for, so a backlog of {quantity} units stays unfilled at the end. "
            "That flatters the policies that end short."
        )
        found.append(message.format(quantity=number(unfilled)))
    if inputs.needs_orders and inputs.shortage_cost == 0:
        found.append(
            _(
                "With a shortage cost of 0, customers are kept waiting to the very end. "
                "Enter a shortage cost above 0, or leave it empty to allow no shortages."
            )
        )
    if plan.orders and plan.order_times[0] == inputs.start < (need := first_need(inputs)):
        message = _(
            "There is no demand for the first {time}, yet this policy has an order arrive at the start. "
            "Enter an opening stock of 0 to let it wait until it is needed."
        )
        found.append(message.format(time=words.span(need)))
    return tuple(found)


def describe(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Description:
    key = chosen(inputs, result)
    plan = result.policies[key]
    orders = _timetable(inputs, plan)
    costs = {cause: cost for cause, cost in plan.breakdown.items() if cause != "shortage" or inputs.shortage_cost}
    tables = (
        _schedule_table(inputs, key, plan, orders, words),
        _policies_table(inputs, result, key, words),
        breakdown_table(words, costs, _COST_LABELS, rate=False),
    )
    stock, demand = stock_plot(inputs, plan, words, own), demand_plot(inputs, plan, words)
    if not plan.orders:
        return Description(no_orders_headline(), plots=(stock, demand), tables=tables)
    notes = list(orders.first_order(words))
    if inputs.opening_stock:
        notes.append(opening_stock_note(words, inputs.start))
    if inputs.shortage_cost is not None:
        message = _("Policy: {name}. Customers wait for {share} of the units.")
        waited = (plan.backlogs.sum() + plan.closing_quantity) / inputs.demand.total
        notes.append(message.format(name=policy_name(inputs, key), share=percent(waited)))
    return Description(
        _headline(orders, plan, words),
        _saving(inputs, result, plan, words),
        notes=tuple(notes),
        plots=(stock, policy_costs_plot(inputs, result, words, own), demand),
        tables=tables,
    )


def _timetable(inputs: Inputs, plan: Plan) -> Timetable:
    times, quantities = plan.order_times, plan.quantities
    if plan.has_closing_order:
        times, quantities = np.append(times, inputs.horizon.length), np.append(quantities, plan.closing_quantity)
    return Timetable(inputs.horizon, times, quantities)


def _stockouts_and_backlogs(inputs: Inputs, plan: Plan) -> tuple[np.ndarray, np.ndarray]:
    """For each line of the schedule, the closing order's too."""
    lines = plan.orders + plan.has_closing_order
    stockouts = np.append(plan.stockout_times, inputs.horizon.length)
    return stockouts[:lines], np.append(plan.backlogs, plan.closing_quantity)[:lines]


def _headline(orders: Timetable, plan: Plan, words: Words) -> str:
    lots = orders.lots_to_tell
    least, most, count = number(lots.min()), number(lots.max()), len(orders.quantities)
    if count == 1:
        sentence = _("Order all {first} units at once, at a total cost of {cost}.")
    elif least == most:
        sentence = _("Place {count} orders of {least} units, at a total cost of {cost}.")
    else:
        sentence = _("Place {count} orders of {least} to {most} units, at a total cost of {cost}.")
    return sentence.format(count=number(count), first=least, least=least, most=most, cost=words.money(plan.total_cost))


def _saving(inputs: Inputs, result: Result, plan: Plan, words: Words) -> str:
    if (extra := plan.total_cost - result.optimum.total_cost) > NEGLIGIBLE * plan.total_cost:
        message = _("This costs {amount} more than the best policy: {name}.")
        return message.format(amount=words.money(extra), name=policy_name(inputs, result.best))
    count = result.baseline.orders
    rule = ngettext("{count} order with no shortages", "{count} evenly spaced orders with no shortages", count)
    rule = rule.format(count=number(count))
    return saving_sentence(words, plan.total_cost, result.baseline.total_cost, rule, rate=False)


def _schedule_table(inputs: Inputs, key: str, plan: Plan, orders: Timetable, words: Words) -> Table:
    stockouts, backlogs = _stockouts_and_backlogs(inputs, plan)
    if days := inputs.horizon.days(stockouts):
        more = [Column(_("Lasts until"), dates_of(days[1]), Kind.DATE)]
    else:
        more = [orders.moments(words, stockouts, _("Lasts until ({unit})"))]
    if inputs.shortage_cost is not None:
        more.append(Column(_("Backlog filled (units)"), backlogs, Kind.QUANTITY))
    note = (
        _("Policy: {name}. The last line is the closing order, which fills the backlog.")
        if plan.has_closing_order
        else _("Policy: {name}.")
    )
    return orders.table(words, more, note.format(name=policy_name(inputs, key)))


def _policies_table(inputs: Inputs, result: Result, key: str, words: Words) -> Table:
    keys, plans = list(result.policies), [*result.policies.values(), result.baseline]
    names = [*(policy_name(inputs, each) for each in keys), _("Evenly spaced orders")]
    totals = np.array([plan.total_cost for plan in plans])
    above = np.where(totals > result.optimum.total_cost * (1 + NEGLIGIBLE), totals - result.optimum.total_cost, 0)
    columns = [
        Column(_("Policy"), names, Kind.TEXT),
        Column(_("Orders"), [plan.orders for plan in plans], Kind.COUNT),
        Column(words.money_title(_("Total cost")), totals, Kind.MONEY),
        Column(words.money_title(_("Above the optimum")), above, Kind.MONEY),
    ]
    note = ""
    if inputs.shortage_cost is not None:
        closing = _("Closing order (units)") if inputs.charge_closing_order else _("Left unfilled (units)")
        columns.append(Column(closing, [plan.closing_quantity or None for plan in plans], Kind.QUANTITY))
        note = _("To be short is to let customers wait for the next order.")
    marked, pick = frozenset({keys.index(key)}), Pick("chosen_policy", [*keys, None])
    return Table("policies", _("Policies compared"), tuple(columns), note=note, marked=marked, pick=pick)
