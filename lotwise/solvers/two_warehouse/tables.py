"""The plan, its events and its costs, as tables."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from lotwise.core.description import Column, Figure, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import N_, _
from lotwise.solvers.common import breakdown_table
from lotwise.solvers.two_warehouse import cycle
from lotwise.solvers.two_warehouse.acting import Step, order_size
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.plan import Plan, stock_at
from lotwise.solvers.two_warehouse.solver import Result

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
    "rent": N_("Fixed rent"),
}
_EVENTS = {"transfer": N_("Transfer"), "order": N_("Place the next order"), "empty": N_("Stock ends")}


def rota_table(rota: Sequence[Step]) -> Table:
    columns = (
        Column(_("Date"), [step.day for step in rota], Kind.DATE),
        Column(_("Event"), [_(_EVENTS[step.event]) for step in rota], Kind.TEXT),
        Column(_("Quantity (units)"), [step.quantity or None for step in rota], Kind.QUANTITY),
        Column(_("Own store (units)"), [step.own for step in rota], Kind.QUANTITY),
        Column(_("Rented store (units)"), [step.rented for step in rota], Kind.QUANTITY),
    )
    note = _("Stock is counted just after each step. Once the order is in, enter that day's stock for the next rota.")
    ordering = frozenset(at for at, step in enumerate(rota) if step.event == "order")
    return Table("rota", _("Rota"), columns, note=note, marked=ordering)


def plan_table(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Table:
    plans = {_("Best plan"): result.best, _("Own store alone"): result.baseline}
    if own:
        plans[_("My own plan")] = own
    figures = {name: _figures(inputs, plan, words) for name, plan in plans.items()}
    applies = [any(figure.value for figure in row) for row in zip(*figures.values(), strict=True)]
    figures = {name: list(compress(column, applies)) for name, column in figures.items()}
    labels = Column(_("Figure"), [figure.label for figure in figures[_("Best plan")]], Kind.TEXT)
    note = _("Worst and best are for lead times of {early} to {late}, and the profit is their mean.")
    note = note.format(early=words.span(inputs.early, "day"), late=words.span(inputs.late, "day"))
    return Table(
        "plan", _("All figures"), (labels, *(Column(name, cells) for name, cells in figures.items())), note=note
    )


def _figures(inputs: Inputs, plan: Plan, words: Words) -> list[Figure]:
    days, moves = inputs.calendar.count("day"), plan.transfers > 0
    earliest, latest = (plan.overdue(inputs.lead_time[at]) for at in (0, -1))
    shortage = max(latest, 0.0)

    def units(key: str, label: str, value: float | None) -> Figure:
        return Figure(key, label, value, Kind.QUANTITY)

    def time(key: str, label: str, value: float | None) -> Figure:
        return Figure(key, label, None if value is None else value * days)

    def profit(key: str, label: str, value: float) -> Figure:
        return Figure(key, words.money_title(label, rate=True), value, Kind.MONEY)

    return [
        units("order_size", _("Order size (units)"), order_size(inputs, plan)),
        units("initial_stock", _("Starting stock (units)"), plan.initial_stock),
        Figure("transfers", _("Transfers"), plan.transfers, Kind.COUNT),
        time("transfer_interval", _("Transfer every (days)"), plan.interval if moves else None),
        units("transfer_quantity", _("Transfer size (units)"), plan.transfer_quantity if moves else None),
        *([Figure("distance", _("Distance"), plan.distance)] if inputs.site.has_distance else []),
        time("order_time", _("Order after (days)"), plan.order_time),
        units("stock_at_order", _("Stock when ordering (units)"), plan.stock_at_order),
        time("stockout_time", _("Stock ends after (days)"), plan.stockout_time),
        profit("worst", _("Worst profit"), plan.profit.worst),
        profit("centre", _("Profit"), plan.profit.centre),
        profit("best", _("Best profit"), plan.profit.best),
        profit("profit_at_latest", _("Profit at the latest lead time"), plan.profit_at_latest),
        units("spoiled", _("Spoiled in a cycle (units)"), plan.spoiled),
        time("most_days_early", _("Early by, at the earliest (days)"), max(-earliest, 0.0)),
        time("least_days_out", _("Out of stock, at the earliest (days)"), max(earliest, 0.0)),
        time("most_days_out", _("Out of stock, at the latest (days)"), shortage),
        units("most_backlog", _("Customers waiting, at the latest (units)"), float(cycle.waiting(inputs, shortage))),
        units(
            "most_lost",
            _("Sales lost, at the latest (units)"),
            float(inputs.backlog_loss * cycle.waited(inputs, shortage)),
        ),
    ]


def events_table(inputs: Inputs, plan: Plan, words: Words) -> Table:
    done = np.arange(plan.transfers + 1.0)
    own, rented = cycle.levels(inputs, plan.transfers, plan.interval, done, done * plan.interval)
    transfer = _("Transfer {number}")
    names = [_("Delivery is in"), *(transfer.format(number=count) for count in range(1, plan.transfers + 1))]
    moved = [plan.initial_stock, *[plan.transfer_quantity] * plan.transfers]
    events = list(zip(done * plan.interval, names, moved, own, rented, np.zeros_like(done), strict=True))
    waiting = float(cycle.waiting(inputs, max(plan.order_time - plan.stockout_time, 0.0)))
    left = stock_at(inputs, plan.transfers, plan.interval, plan.order_time)
    events.append((plan.order_time, _("Place the next order"), order_size(inputs, plan), *left, waiting))
    events.append((plan.stockout_time, _("Stock ends"), np.nan, 0.0, 0.0, 0.0))
    arrivals = {
        inputs.lead_time[0]: _("Order arrives, at the earliest"),
        inputs.lead_time[-1]: _("Order arrives, at the latest"),
    }
    for lead, name in arrivals.items():
        events.append(_arrival(inputs, plan, lead, name if len(arrivals) > 1 else _("Order arrives")))
    times, labels, *amounts = zip(*sorted(events, key=lambda event: event[0]), strict=True)
    titles = (_("Quantity (units)"), _("Own store (units)"), _("Rented store (units)"), _("Customers waiting (units)"))
    columns = (
        Column(_("Event"), labels, Kind.TEXT),
        Column(_("Day"), np.array(times) * inputs.calendar.count("day")),
        *(
            Column(title, np.array(values), Kind.QUANTITY)
            for title, values in zip(titles, amounts, strict=True)
            if np.any(values)
        ),
    )
    note = _("Stock is counted just after a transfer, and just before the order arrives.")
    return Table("schedule", _("Events of a cycle"), columns, note=note)


def _arrival(inputs: Inputs, plan: Plan, lead: float, name: str) -> tuple[float, str, float, float, float, float]:
    overdue = plan.overdue(lead)
    time, waiting = plan.stockout_time + overdue, float(cycle.waiting(inputs, max(overdue, 0.0)))
    left = stock_at(inputs, plan.transfers, plan.interval, time) if overdue < 0 else (0.0, 0.0)
    return time, name, order_size(inputs, plan), *left, waiting


def costs_table(plan: Plan, words: Words) -> Table:
    note = _("Sales of {sales}, less these costs, leave the profit of {profit}.")
    note = note.format(sales=words.money_rate(plan.sales), profit=words.money_rate(plan.profit.centre))
    return replace(breakdown_table(words, plan.costs, _COST_LABELS, rate=True), note=note)
