"""The result in the planner's words."""

from typing import Any

import numpy as np

from lotwise.core.description import Column, Description, Pick, Risk, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number, percent
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import N_, _
from lotwise.solvers import sense
from lotwise.solvers.common import breakdown_table, saving_sentence
from lotwise.solvers.demand_trend.buying import TrendBuying
from lotwise.solvers.demand_trend.costing import Plan, as_plan
from lotwise.solvers.demand_trend.inputs import Inputs
from lotwise.solvers.demand_trend.own_plan import first_need
from lotwise.solvers.demand_trend.plots import demand_plot, policy_costs_plot, policy_name, stock_plot
from lotwise.solvers.demand_trend.solver import Result
from lotwise.solvers.schedules.orderable import presenting as orderable
from lotwise.solvers.schedules.presenting import even_rule, no_orders_headline, opening_stock_note, sizes_note
from lotwise.solvers.schedules.terms import Terms
from lotwise.solvers.schedules.timetable import Timetable

_COST_LABELS = {"ordering": N_("Ordering"), "holding": N_("Holding"), "shortage": N_("Shortages")}


def chosen(inputs: Inputs, result: Result) -> str:
    return inputs.chosen_policy if inputs.chosen_policy in result.policies else result.best


def shown(inputs: Inputs, result: Result) -> tuple[Plan, Timetable]:
    plan = as_plan(result.orderable.plan) if result.orderable else result.policies[chosen(inputs, result)]
    return plan, _timetable(inputs, plan, inputs.terms if result.orderable else None)


def schedule_rows(inputs: Inputs, plan: Plan, terms: Terms | None = None) -> list[dict[str, Any]]:
    stockouts, backlogs = _stockouts_and_backlogs(inputs, plan)
    closing = np.arange(len(stockouts)) == plan.orders
    return _timetable(inputs, plan, terms).rows(stockout_time=stockouts, backlog=backlogs, closing=closing)


def warnings(inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
    """Those of this model alone."""
    found = list(sense.odd_holding(words, inputs.holding_cost / inputs.unit_price) if inputs.unit_price else ())
    if inputs.needs_orders and inputs.shortage_cost == 0:
        found.append(
            _(
                "With a shortage cost of 0, customers are kept waiting to the very end. "
                "Enter a shortage cost above 0, or leave it empty to allow no shortages."
            )
        )
    if result.orderable:
        return tuple(found)
    plan = result.policies[chosen(inputs, result)]
    unfilled = plan.closing_quantity or result.optimum.closing_quantity
    if unfilled and not inputs.charge_closing_order:
        message = _(
            "No closing order is paid for, so a demand of {quantity} units stays unfilled at the end. "
            "That flatters the plans where customers wait at the end."
        )
        found.append(message.format(quantity=number(unfilled)))
    if plan.orders and plan.order_times[0] == inputs.start < (need := first_need(inputs)):
        message = _(
            "There is no demand for the first {time}, yet this plan has an order arrive at the start. "
            "Enter an opening stock of 0 to let it wait until it is needed."
        )
        found.append(message.format(time=words.span(need, inputs.horizon.unit)))
    return tuple(found)


def describe(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Description:
    plan, orders = shown(inputs, result)
    schedule, total = _schedule_table(inputs, plan, orders, words), number(inputs.demand.total)
    stock, demand = stock_plot(inputs, plan, words, own), demand_plot(inputs, plan, words)
    if not plan.orders:
        covered = _("The demand is {total} units.").format(total=total)
        return Description(no_orders_headline(inputs.supply.total), covered, plots=(stock, demand), tables=(schedule,))
    notes = sizes_note(orders)
    if inputs.opening_stock:
        notes.append(opening_stock_note(words, inputs.start, inputs.horizon.unit, inputs.supply.total))
    if inputs.shortage_cost is not None and (waited := plan.backlogs.sum() + plan.closing_quantity):
        message = _("Customers wait for {share} of the units.")
        notes.append(Risk(message.format(share=percent(waited / inputs.demand.total))))
    if found := result.orderable:
        buying, free = TrendBuying(inputs), result.optimum
        saving, plans = orderable.saving(buying, found, free, words), orderable.plans_table(buying, found, free, words)
        costs_plot = orderable.costs_plot(found, words, own)
        notes += orderable.notes(buying, found)
    else:
        saving, plans = _saving(inputs, result, plan, words), _policies_table(inputs, result, words)
        costs_plot = policy_costs_plot(inputs, result, words, own)
    costs = {cause: cost for cause, cost in plan.breakdown.items() if cause != "shortage" or inputs.shortage_cost}
    cost = _("For a demand of {total} units the plan costs {cost}, besides the goods.")
    return Description(
        orders.first_order(words)[0],
        f"{cost.format(total=total, cost=words.money(plan.total_cost))} {saving}",
        notes=tuple(notes),
        plots=(stock, costs_plot, demand),
        tables=(schedule, plans, breakdown_table(words, costs, _COST_LABELS, rate=False)),
    )


def _timetable(inputs: Inputs, plan: Plan, terms: Terms | None) -> Timetable:
    times, quantities = plan.order_times, plan.quantities
    if plan.has_closing_order:
        times, quantities = np.append(times, inputs.horizon.length), np.append(quantities, plan.closing_quantity)
    return Timetable(inputs.horizon, times, quantities, terms)


def _stockouts_and_backlogs(inputs: Inputs, plan: Plan) -> tuple[np.ndarray, np.ndarray]:
    """For each line of the schedule, the closing order's too."""
    lines = plan.orders + plan.has_closing_order
    stockouts = np.append(plan.stockout_times, inputs.horizon.length)
    return stockouts[:lines], np.append(plan.backlogs, plan.closing_quantity)[:lines]


def _saving(inputs: Inputs, result: Result, plan: Plan, words: Words) -> str:
    if (extra := plan.total_cost - result.optimum.total_cost) > NEGLIGIBLE * plan.total_cost:
        message = _("That is {amount} more than the best plan: {name}.")
        return message.format(amount=words.money(extra), name=policy_name(inputs, result.best))
    return saving_sentence(
        words, plan.total_cost, result.baseline.total_cost, even_rule(result.baseline.orders), rate=False
    )


def _schedule_table(inputs: Inputs, plan: Plan, orders: Timetable, words: Words) -> Table:
    stockouts, backlogs = _stockouts_and_backlogs(inputs, plan)
    more = [orders.lasts_until(words, stockouts)]
    if inputs.shortage_cost is not None and backlogs.any():
        more.append(Column(_("Waited for (units)"), backlogs, Kind.QUANTITY))
    closing = _("The last line is the closing order, for the customers who still wait.")
    return orders.table(words, more, closing if plan.has_closing_order else "")


def _policies_table(inputs: Inputs, result: Result, words: Words) -> Table:
    keys, plans = list(result.policies), [*result.policies.values(), result.baseline]
    names = [*(policy_name(inputs, each) for each in keys), _("Evenly spaced orders")]
    totals = np.array([plan.total_cost for plan in plans])
    above = np.where(totals > result.optimum.total_cost * (1 + NEGLIGIBLE), totals - result.optimum.total_cost, 0)
    columns = [
        Column(_("Plan"), names, Kind.TEXT),
        Column(_("Orders"), [plan.orders for plan in plans], Kind.COUNT),
        Column(words.money_title(_("Total cost")), totals, Kind.MONEY),
        Column(words.money_title(_("Above the best")), above, Kind.MONEY),
    ]
    if inputs.shortage_cost is not None:
        closing = _("Closing order (units)") if inputs.charge_closing_order else _("Left unfilled (units)")
        columns.append(Column(closing, [plan.closing_quantity or None for plan in plans], Kind.QUANTITY))
    marked, pick = (
        frozenset({keys.index(chosen(inputs, result))}),
        Pick("chosen_policy", [*keys, None]) if len(keys) > 1 else None,
    )
    return Table("policies", _("Plans compared"), tuple(columns), marked=marked, pick=pick)
