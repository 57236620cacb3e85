"""The result in the planner's words."""

import math

import numpy as np

from lotwise.core.description import Axis, Column, Description, Figure, Plot, Series, Style, Table, figure_table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number, time_label
from lotwise.core.text import N_, _, ngettext
from lotwise.core.units import Timing
from lotwise.solvers import sense
from lotwise.solvers.common import breakdown_table, saving_sentence
from lotwise.solvers.pallet_production.inputs import Inputs
from lotwise.solvers.pallet_production.solver import Plan, Result, costs, least_costs

_COST_LABELS = {
    "setup": N_("Set-ups"),
    "holding": N_("Holding"),
    "delivery": N_("Delivery"),
    "purchase": N_("Purchase"),
}
_MOST_STEPS = 500
_MOST_DELIVERIES = 10_000


def timings(inputs: Inputs, plan: Plan) -> dict[str, float]:
    cycle, producing = plan.lot_size / inputs.demand, plan.lot_size / inputs.production_rate
    return {
        "cycle_time": cycle,
        "production_time": producing,
        "idle_time": cycle - producing,
        "cycles_per_year": 1 / (cycle * inputs.calendar.count("year")),
        "reorder_point": inputs.demand * inputs.lead_time,
    }


def _whole_reorder_point(inputs: Inputs) -> int:
    return math.ceil(round(inputs.demand * inputs.lead_time, 9))


def summary(inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
    best, times = result.best, timings(inputs, result.best)
    saving = max(result.baseline.total_cost - best.total_cost, 0)
    return (
        Figure("total_cost", words.money_title(_("Total cost"), rate=True), best.total_cost, Kind.MONEY),
        Figure("lot_size", _("Lot size (units)"), best.lot_size, Kind.COUNT),
        Figure("pallets", _("Pallets in a lot"), best.pallets, Kind.COUNT),
        Figure("pallet_size", _("Pallet size (units)"), best.pallet_size, Kind.COUNT),
        Figure("cycles_per_year", _("Lots per year"), times["cycles_per_year"]),
        Figure("reorder_point", _("Reorder point (units)"), _whole_reorder_point(inputs), Kind.COUNT),
        Figure("saving", words.money_title(_("Saving"), rate=True), saving, Kind.MONEY),
    )


def doubts(inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
    """Numbers that are unlikely to be meant."""
    return (
        *sense.long_orders(words, result.best.lot_size / inputs.demand),
        *sense.long_lead_times(words, inputs.lead_time),
        *sense.odd_holding(words, inputs.holding_cost / inputs.unit_cost if inputs.unit_cost else math.nan),
    )


def _time_unit(inputs: Inputs, best: Plan, words: Words) -> str:
    """One unit for the sentence, the plot and the tables, small enough for the wait between two pallets."""
    cycle = best.lot_size / inputs.demand
    between = best.pallet_size / inputs.production_rate if best.pallets > 1 else cycle
    return words.best_unit(min(max(2 * between, cycle / 100), cycle))


def _time_scale(inputs: Inputs, best: Plan, words: Words) -> tuple[float, str]:
    unit = _time_unit(inputs, best, words)
    return inputs.calendar.count(unit), time_label(Timing.SPAN, unit)


def describe(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Description:
    best, times = result.best, timings(inputs, result.best)
    headline = ngettext(
        "Order {lot} units every {cycle}, on {pallets} pallet, at a cost of {cost}.",
        "Order {lot} units every {cycle}, on {pallets} pallets of {size}, at a cost of {cost}.",
        best.pallets,
    ).format(
        lot=number(best.lot_size),
        cycle=words.span(times["cycle_time"], _time_unit(inputs, best, words)),
        pallets=number(best.pallets),
        size=number(best.pallet_size),
        cost=words.money_rate(best.total_cost),
    )
    purchase, point = inputs.unit_cost * inputs.demand, _whole_reorder_point(inputs)
    reorder = ngettext(
        "Order when stock on hand and on order falls to {point} unit.",
        "Order when stock on hand and on order falls to {point} units.",
        point,
    )
    fixed = _("Of the cost, {amount} buys the goods under any plan. The saving is a share of the rest.")
    notes = (
        reorder.format(point=number(point)) if inputs.lead_time else "",
        fixed.format(amount=words.money(purchase)) if purchase else "",
    )
    rule = _("rounding the textbook lot and pallet")
    return Description(
        headline,
        saving_sentence(words, best.total_cost, result.baseline.total_cost, rule, rate=True, fixed=purchase),
        notes=tuple(filter(None, notes)),
        plots=(_stock_plot(inputs, best, words, own), _cost_plot(inputs, result, words, own)),
        tables=(
            _deliveries_table(inputs, best, words),
            _plans_table(result, words),
            breakdown_table(words, costs(inputs, best.pallets, best.pallet_size), _COST_LABELS, rate=True),
            _figures_table(inputs, result, words),
        ),
    )


def _arrivals(inputs: Inputs, plan: Plan, index: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """When each pallet arrives, counted from the first, and the stock just after."""
    times = index * (plan.pallet_size / inputs.production_rate)
    return times, (index + 1) * float(plan.pallet_size) - inputs.demand * times


def _stock_curve(inputs: Inputs, plan: Plan) -> tuple[np.ndarray, np.ndarray]:
    # Past a few hundred pallets the steps are thinner than a pixel, and a sample draws the same outline.
    index = np.unique(np.linspace(0, float(plan.pallets - 1), min(plan.pallets, _MOST_STEPS)).round())
    times, after = _arrivals(inputs, plan, index)
    stock = np.column_stack([after - plan.pallet_size, after]).ravel()
    return np.append(np.repeat(times, 2), plan.lot_size / inputs.demand), np.append(stock, 0)


def _stock_plot(inputs: Inputs, best: Plan, words: Words, own: Plan | None) -> Plot:
    scale, unit = _time_scale(inputs, best, words)
    series = []
    for name, plan, style in ((_("Stock"), best, Style.AREA), (_("My own plan"), own, Style.OWN)):
        if plan:
            times, stock = _stock_curve(inputs, plan)
            series.append(Series(name, times * scale, stock, style))
    time = Axis(_("Time since the first pallet ({unit})").format(unit=unit))
    return Plot("stock", _("Stock through one cycle"), time, Axis(_("Stock (units)"), Kind.QUANTITY), tuple(series))


def _cost_plot(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Plot:
    best, rule = result.best, result.baseline
    largest = min(3 * best.pallet_size + 5, inputs.max_pallet_size or np.inf)
    sizes = np.union1d(np.linspace(max(best.pallet_size / 3, 1), largest, 400).round(), [best.pallet_size])
    series = [
        Series(_("With the best number of pallets"), sizes, least_costs(inputs, sizes)),
        Series(_("Simple rule"), [rule.pallet_size], [rule.total_cost], Style.POINTS),
        Series(_("Best plan"), [best.pallet_size], [best.total_cost], Style.BEST),
    ]
    if own:
        series.append(Series(_("My own plan"), [own.pallet_size], [own.total_cost], Style.OWN))
    cost = Axis(words.money_title(_("Total cost"), rate=True), Kind.MONEY)
    return Plot("cost", _("Cost by pallet size"), Axis(_("Pallet size (units)"), Kind.COUNT), cost, tuple(series))


def _plans_table(result: Result, words: Words) -> Table:
    plans = (result.best, *result.roundings)
    names = [
        _("Best plan"),
        _("Size down, pallets down"),
        _("Size down, pallets up"),
        _("Size up, pallets down"),
        _("Size up, pallets up"),
    ]
    totals = np.array([plan.total_cost for plan in plans])
    columns = (
        Column(_("Plan"), names, Kind.TEXT),
        Column(_("Pallets"), [plan.pallets for plan in plans], Kind.COUNT),
        Column(_("Pallet size (units)"), [plan.pallet_size for plan in plans], Kind.COUNT),
        Column(_("Lot size (units)"), [plan.lot_size for plan in plans], Kind.COUNT),
        Column(words.money_title(_("Total cost"), rate=True), totals, Kind.MONEY),
        Column(words.money_title(_("Above the best plan")), np.maximum(totals - totals[0], 0), Kind.MONEY),
    )
    note = _("The best plan beside the four ways to round the textbook pallet size and number of pallets.")
    return Table("plans", _("Plan and roundings"), columns, note=note, marked=frozenset({0}))


def _deliveries_table(inputs: Inputs, best: Plan, words: Words) -> Table:
    index = np.arange(min(best.pallets, _MOST_DELIVERIES))
    times, stock = _arrivals(inputs, best, index)
    scale, unit = _time_scale(inputs, best, words)
    columns = (
        Column(_("Pallet"), index + 1, Kind.COUNT),
        Column(_("Arrives after ({unit})").format(unit=unit), times * scale),
        Column(_("Quantity (units)"), np.full(len(index), best.pallet_size), Kind.COUNT),
        Column(_("Stock after arrival (units)"), stock, Kind.QUANTITY),
    )
    cut = _("The first {count} pallets; the rest follow at the same pace.").format(count=number(_MOST_DELIVERIES))
    return Table("schedule", _("Deliveries"), columns, note=cut if best.pallets > _MOST_DELIVERIES else "")


def _figures_table(inputs: Inputs, result: Result, words: Words) -> Table:
    times = timings(inputs, result.best)
    scale, unit = _time_scale(inputs, result.best, words)
    spans = {
        "cycle_time": _("Time between lots ({unit})"),
        "production_time": _("Time producing ({unit})"),
        "idle_time": _("Time idle ({unit})"),
    }
    figures = (
        Figure("cycles_per_year", _("Lots per year"), times["cycles_per_year"]),
        *(Figure(key, label.format(unit=unit), times[key] * scale) for key, label in spans.items()),
        Figure("fractional_lot", _("Textbook lot, unrounded (units)"), result.fractional_lot),
        Figure("fractional_pallet", _("Textbook pallet, unrounded (units)"), result.fractional_pallet),
    )
    return figure_table("figures", _("The cycle"), _("Figure"), _("Value"), figures)
