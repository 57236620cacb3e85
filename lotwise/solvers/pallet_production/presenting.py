"""The result in the planner's words."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from lotwise.core.description import Axis, Column, Description, Figure, Plot, Series, Style, Table, figure_table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, day, number, percent, time_label
from lotwise.core.text import N_, _, ngettext
from lotwise.core.units import Timing
from lotwise.solvers import sense
from lotwise.solvers.common import breakdown_table, saving_sentence
from lotwise.solvers.pallet_production.dates import MOST_DELIVERIES, Deliveries, deliveries
from lotwise.solvers.pallet_production.inputs import Inputs
from lotwise.solvers.pallet_production.solver import Plan, Result, costs, least_costs

_COST_LABELS = {
    "setup": N_("Set-ups"),
    "holding": N_("Holding"),
    "delivery": N_("Delivery"),
    "purchase": N_("Purchase"),
}
_MOST_STEPS = 500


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
        Figure("line_load", _("Load on the line"), inputs.demand / inputs.production_rate, Kind.FRACTION),
    )


def together(parts: Sequence[Mapping[str, Any]], words: Words) -> tuple[str, ...]:
    cost, load = (math.fsum(part[key] for part in parts) for key in ("total_cost", "line_load"))
    told = _("The {count} parts cost {cost} in all. On one line, they take {load} of its time.")
    facts = {"count": number(len(parts)), "cost": words.money_rate(cost), "load": percent(load, 1)}
    warning = _("One line cannot make all these parts: they need {load} of its time, before any set-up.")
    return tuple(each.format(**facts) for each in ((told, warning) if load > 1 else (told,)))


def doubts(inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
    """Numbers that are unlikely to be meant."""
    short = inputs.demand * inputs.lead_time - (inputs.opening_stock or 0) if inputs.start_date else 0
    late = _("The stock ends before the first pallet can arrive: {quantity} units are short until then.")
    return (
        *([late.format(quantity=number(short))] if short >= 1 else []),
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
    purchase, point, size = inputs.unit_cost * inputs.demand, _whole_reorder_point(inputs), number(best.pallet_size)
    dated = deliveries(inputs, best) if inputs.start_date else None
    if dated:
        when = _("Order {lot} units on {date}, and then whenever stock falls to {point}.")
    else:
        when = (
            _("Order {lot} units when stock falls to {point}.") if point else _("Order {lot} units as the stock ends.")
        )
    how = ngettext(
        "That is every {cycle}, on {pallets} pallet.",
        "That is every {cycle}, on {pallets} pallets of {size}.",
        best.pallets,
    )
    headline = f"{when} {how}".format(
        lot=number(best.lot_size),
        date=day(dated.placed[0]) if dated else "",
        point=number(point),
        cycle=words.span(times["cycle_time"], _time_unit(inputs, best, words)),
        pallets=number(best.pallets),
        size=size,
    )
    cost = _("Set-ups, holding and delivery cost {cost}.").format(cost=words.money_rate(best.total_cost - purchase))
    fixed = _("The goods add {amount} under any plan.")
    notes = (
        _("Count the stock on hand and on order.") if inputs.lead_time else "",
        fixed.format(amount=words.money_rate(purchase)) if purchase else "",
    )
    rule = _("rounding the textbook lot and pallet")
    saving = saving_sentence(words, best.total_cost, result.baseline.total_cost, rule, rate=True, fixed=purchase)
    return Description(
        headline,
        f"{cost} {saving}",
        notes=tuple(filter(None, notes)),
        plots=(_stock_plot(inputs, best, words, own), _cost_plot(inputs, result, words, own)),
        tables=(
            _dated_table(dated, best) if dated else _deliveries_table(inputs, best, words),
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


def _dated_table(dated: Deliveries, best: Plan) -> Table:
    columns = (
        Column(_("Lot"), dated.lots, Kind.COUNT),
        Column(_("Place on"), dated.placed, Kind.DATE),
        Column(_("Receive on"), dated.arrives, Kind.DATE),
        Column(_("Quantity (units)"), np.full(len(dated.lots), best.pallet_size), Kind.COUNT),
        Column(_("Stock after arrival (units)"), dated.stock, Kind.QUANTITY),
    )
    note = _("A row for each pallet of the coming year, up to {count}.").format(count=number(MOST_DELIVERIES))
    return Table("schedule", _("Deliveries"), columns, note=note)


def _deliveries_table(inputs: Inputs, best: Plan, words: Words) -> Table:
    index = np.arange(min(best.pallets, MOST_DELIVERIES))
    times, stock = _arrivals(inputs, best, index)
    scale, unit = _time_scale(inputs, best, words)
    columns = (
        Column(_("Pallet"), index + 1, Kind.COUNT),
        Column(_("Arrives after ({unit})").format(unit=unit), times * scale),
        Column(_("Quantity (units)"), np.full(len(index), best.pallet_size), Kind.COUNT),
        Column(_("Stock after arrival (units)"), stock, Kind.QUANTITY),
    )
    cut = _("The first {count} pallets; the rest follow at the same pace.").format(count=number(MOST_DELIVERIES))
    return Table("schedule", _("Deliveries"), columns, note=cut if best.pallets > MOST_DELIVERIES else "")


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
