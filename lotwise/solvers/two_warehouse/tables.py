"""The plan, its events and its costs, as tables."""

from dataclasses import replace

import numpy as np

from lotwise.core.description import Column, Figure, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import N_, _
from lotwise.solvers.common import breakdown_table
from lotwise.solvers.two_warehouse import cycle
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.plan import Plan, stock_at
from lotwise.solvers.two_warehouse.solver import Result, criterion

_COST_LABELS = {
    "purchase": N_("Goods sold"),
    "ordering": N_("Ordering"),
    "own_holding": N_("Holding in the own store"),
    "rented_holding": N_("Holding in the rented store"),
    "transport": N_("Transport"),
    "trips": N_("Trips"),
    "spoilage": N_("Spoiled goods"),
    "waiting": N_("Customers waiting"),
    "lost_sales": N_("Lost sales"),
}


def plan_table(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Table:
    plans = {_("Optimum"): result.best, _("Own store alone"): result.baseline}
    if own:
        plans[_("My own plan")] = own
    figures = {name: _figures(inputs, result, plan, words) for name, plan in plans.items()}
    labels = Column(_("Figure"), [figure.label for figure in figures[_("Optimum")]], Kind.TEXT)
    note = _("Centre is half-way between worst and best. No plan beats the ideal: worst {worst}, centre {centre}.")
    note = note.format(worst=words.money_rate(result.ideal.worst), centre=words.money_rate(result.ideal.centre))
    return Table("plan", _("Plan"), (labels, *(Column(name, cells) for name, cells in figures.items())), note=note)


def _figures(inputs: Inputs, result: Result, plan: Plan, words: Words) -> list[Figure]:
    scale, unit = words.time_scale(result.best.stockout_time)
    days, moves = inputs.calendar.count("day"), plan.transfers > 0

    def units(key: str, label: str, value: float | None) -> Figure:
        return Figure(key, label, value, Kind.QUANTITY)

    def time(key: str, label: str, value: float | None) -> Figure:
        return Figure(key, label.format(unit=unit), None if value is None else value * scale)

    def profit(key: str, label: str, value: float) -> Figure:
        return Figure(key, words.money_title(label, rate=True), value, Kind.MONEY)

    return [
        units("initial_stock", _("Starting stock (units)"), plan.initial_stock),
        Figure("transfers", _("Transfers"), plan.transfers, Kind.COUNT),
        time("transfer_interval", _("Transfer every ({unit})"), plan.interval if moves else None),
        units("transfer_quantity", _("Transfer size (units)"), plan.transfer_quantity if moves else None),
        *([Figure("distance", _("Distance"), plan.distance)] if inputs.site.has_distance else []),
        time("order_time", _("Order after ({unit})"), plan.order_time),
        units("stock_at_order", _("Stock when ordering (units)"), plan.stock_at_order),
        time("stockout_time", _("Stock ends after ({unit})"), plan.stockout_time),
        profit("worst", _("Worst profit"), plan.profit.worst),
        profit("centre", _("Centre profit"), plan.profit.centre),
        profit("best", _("Best profit"), plan.profit.best),
        profit("profit_at_latest", _("Profit at the latest lead time"), plan.profit_at_latest),
        Figure(
            "criterion", _("Short of the ideal"), round(criterion(inputs, result.ideal, plan.profit), 9), Kind.FRACTION
        ),
        units("least_order", _("Order size, least (units)"), plan.order_quantity.least),
        units("most_order", _("Order size, most (units)"), plan.order_quantity.most),
        units("spoiled", _("Spoiled in a cycle (units)"), plan.spoiled),
        units("least_backlog", _("Backlog, least (units)"), plan.backlog.least),
        units("most_backlog", _("Backlog, most (units)"), plan.backlog.most),
        units("least_lost", _("Lost sales in a cycle, least (units)"), plan.lost_sales.least),
        units("most_lost", _("Lost sales in a cycle, most (units)"), plan.lost_sales.most),
        Figure("least_days_out", _("Days out of stock, least"), plan.shortage_time.least * days),
        Figure("most_days_out", _("Days out of stock, most"), plan.shortage_time.most * days),
    ]


def events_table(inputs: Inputs, plan: Plan, words: Words) -> Table:
    done = np.arange(plan.transfers + 1.0)
    own, rented = cycle.levels(inputs, plan.transfers, plan.interval, done, done * plan.interval)
    transfer = _("Transfer {number}")
    names = [_("Delivery is in"), *(transfer.format(number=count) for count in range(1, plan.transfers + 1))]
    moved = [plan.initial_stock, *[plan.transfer_quantity] * plan.transfers]
    events = list(zip(done * plan.interval, names, moved, own, rented, np.zeros_like(done), strict=True))
    waiting = float(cycle.backlog(inputs, max(plan.order_time - plan.stockout_time, 0.0)))
    left = stock_at(inputs, plan.transfers, plan.interval, plan.order_time)
    events.append((plan.order_time, _("Place the next order"), np.nan, *left, waiting))
    events.append((plan.stockout_time, _("Stock ends"), np.nan, 0.0, 0.0, 0.0))
    first = _("Order arrives, if quick") if inputs.late > inputs.early else _("Order arrives")
    events.append((plan.cycle_time.least, first, plan.order_quantity.least, 0.0, 0.0, plan.backlog.least))
    if inputs.late > inputs.early:
        last = _("Order arrives, if slow")
        events.append((plan.cycle_time.most, last, plan.order_quantity.most, 0.0, 0.0, plan.backlog.most))
    times, labels, *amounts = zip(*sorted(events, key=lambda event: event[0]), strict=True)
    scale, unit = words.time_scale(plan.cycle_time.most)
    titles = (_("Quantity (units)"), _("Own store (units)"), _("Rented store (units)"), _("Backlog (units)"))
    columns = (
        Column(_("Event"), labels, Kind.TEXT),
        Column(_("After ({unit})").format(unit=unit), np.array(times) * scale),
        *(Column(title, np.array(values), Kind.QUANTITY) for title, values in zip(titles, amounts, strict=True)),
    )
    note = _("Stock is counted just after a transfer, and just before the order arrives.")
    return Table("schedule", _("Events of a cycle"), columns, note=note)


def costs_table(plan: Plan, words: Words) -> Table:
    note = _("Sales of {sales}, less these costs, leave the centre profit of {profit}.")
    note = note.format(sales=words.money_rate(plan.sales), profit=words.money_rate(plan.profit.centre))
    return replace(breakdown_table(words, plan.costs, _COST_LABELS, rate=True), note=note)
