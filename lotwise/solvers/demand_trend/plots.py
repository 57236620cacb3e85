"""The plots of a demand-trend result."""

from dataclasses import replace

import numpy as np

from lotwise.core.description import Axis, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.core.units import PER_UNIT
from lotwise.solvers.demand_trend.costing import Plan, TrendCycles
from lotwise.solvers.demand_trend.inputs import POLICIES, Inputs
from lotwise.solvers.demand_trend.solver import Result, ends_of
from lotwise.solvers.schedules.cost_curves import cost_curves
from lotwise.solvers.schedules.cycles import Schedule
from lotwise.solvers.schedules.presenting import cost_plot, sample, time_axis

_MOST_CYCLES = 500


def stock_plot(inputs: Inputs, plan: Plan, words: Words, own: Plan | None) -> Plot:
    axis, place = time_axis(inputs.horizon, words)
    times, levels = stock_levels(inputs, plan)
    series = [Series(_("Stock"), place(times), np.maximum(levels, 0), Style.AREA)]
    if inputs.supply.safety:
        series.append(Series(_("Safety stock"), place(times[[0, -1]]), [inputs.supply.safety] * 2, Style.DASHED))
    if plan.backlogs.any() or plan.closing_quantity or (levels < 0).any():
        series.append(Series(_("Customers waiting"), place(times), np.minimum(levels, 0), Style.AREA))
    if own:
        times, levels = stock_levels(inputs, own)
        series.append(Series(_("My own plan"), place(times), levels, Style.OWN))
    return Plot("stock", _("Stock over time"), axis, Axis(_("Stock (units)"), Kind.QUANTITY), tuple(series))


def stock_levels(inputs: Inputs, plan: Plan) -> tuple[np.ndarray, np.ndarray]:
    """Stock less backlog through the horizon, with both levels at each arrival.

    Past a few hundred orders the teeth are thinner than a pixel, and a sample of them draws the same outline.
    """
    if (due := inputs.supply).total:
        every = np.append(plan.order_times, due.times)
        merged = np.argsort(every, kind="stable")
        quantities, stockouts = np.append(plan.quantities, due.units), np.append(plan.stockout_times, due.times)
        plan = replace(plan, order_times=every[merged], quantities=quantities[merged], stockout_times=stockouts[merged])
    end, shown = inputs.horizon.length, sample(plan.orders, _MOST_CYCLES)
    arrivals = plan.order_times[shown]
    between = np.concatenate([[inputs.start], plan.stockout_times[shown]])
    if plan.orders <= _MOST_CYCLES:
        corners = inputs.demand.corners
        between = np.concatenate([between, np.linspace(0, end, 300), corners[sample(len(corners), 400)]])
    between = np.setdiff1d(np.append(between, [0, end]), arrivals)
    times = np.concatenate([arrivals, arrivals, between])
    arrived = np.concatenate([shown, shown + 1, np.searchsorted(plan.order_times, between)])
    supplied = inputs.opening_stock - due.total + np.append(0, np.cumsum(plan.quantities))
    levels = supplied[arrived] - inputs.demand.between(np.zeros(len(times)), times)
    levels[np.abs(levels) < 1e-12 * inputs.demand.total] = 0
    order = np.argsort(times, kind="stable")
    times, levels = times[order], levels[order]
    return (np.append(times, end), np.append(levels, 0)) if plan.has_closing_order else (times, levels)


def policy_costs_plot(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Plot:
    plans = result.policies
    if inputs.shortage_cost == 0:
        # Waiting is free, so each further order only adds its own cost.
        extra = np.arange(5)
        found = [(plan.orders + extra, inputs.order_cost * extra) for plan in plans.values()]
    else:
        cycles = TrendCycles(inputs)
        best = {
            ends_of(POLICIES[key]): Schedule(
                plan.order_times, plan.total_cost - inputs.order_cost * plan.has_closing_order
            )
            for key, plan in plans.items()
        }
        found = cost_curves(cycles, best, one_optimum=len(cycles.corners) == 2)
    curves = [
        Series(
            policy_name(inputs, key),
            counts,
            plan.total_cost + above,
            Style.DASHED if POLICIES[key].ends_short else Style.LINE,
        )
        for (key, plan), (counts, above) in zip(plans.items(), found, strict=True)
    ]
    return cost_plot(words, curves, result.optimum, own)


def demand_plot(inputs: Inputs, plan: Plan, words: Words) -> Plot:
    axis, place = time_axis(inputs.horizon, words)
    # A forecast reads in its own period, whatever the unit of the results.
    unit = inputs.period or words.calendar.time_unit
    periods = words.calendar.count(unit)
    series = [Series(_("Demand"), place(inputs.demand.times), inputs.demand.rates / periods, Style.AREA)]
    if 0 < plan.orders <= _MOST_CYCLES:
        rates = inputs.demand.ahead(plan.order_times, np.zeros(plan.orders)).last / periods
        series.append(Series(_("An order arrives"), place(plan.order_times), rates, Style.POINTS))
    rate = Axis(_("Demand (units {per})").format(per=_(PER_UNIT[unit])), Kind.QUANTITY)
    return Plot("demand", _("Demand over time"), axis, rate, tuple(series))


def policy_name(inputs: Inputs, key: str) -> str:
    return _("Best timing") if inputs.shortage_cost is None else _(POLICIES[key].name)
