"""The answer in the planner's words."""

import math
from collections.abc import Iterator

import numpy as np

from lotwise.core.description import Description, Figure, Risk
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, day, number, percent
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _, ngettext
from lotwise.solvers import sense
from lotwise.solvers.two_warehouse import acting, plots, tables
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.losses import half_life
from lotwise.solvers.two_warehouse.plan import Plan
from lotwise.solvers.two_warehouse.solver import Result

_AS_GOOD = 1e-6
"""A plan this near the ideal is both the safest and the most profitable: there is nothing to trade."""


def summary(inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
    best, days = result.best, inputs.calendar.count("day")
    return (
        Figure("profit", words.money_title(_("Profit"), rate=True), best.profit.centre, Kind.MONEY),
        Figure("initial_stock", _("Starting stock (units)"), best.initial_stock, Kind.QUANTITY),
        Figure("transfers", _("Transfers"), best.transfers, Kind.COUNT),
        Figure("transfer_quantity", _("Transfer size (units)"), best.transfer_quantity, Kind.QUANTITY),
        Figure("order_days", _("Order after (days)"), best.order_time * days),
        Figure("stock_at_order", _("Stock when ordering (units)"), best.stock_at_order, Kind.QUANTITY),
        Figure("worst_profit", words.money_title(_("Worst profit"), rate=True), best.profit.worst, Kind.MONEY),
        Figure("saving", words.money_title(_("Saving"), rate=True), result.saving, Kind.MONEY),
        Figure("order_size", _("Order size (units)"), acting.order_size(inputs, best), Kind.QUANTITY),
    )


def describe(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Description:
    best = result.best
    risks = (_extremes(inputs, best, words), offer(result, words, inputs))
    notes = (*map(Risk, risks), " ".join(_details(inputs, best, words)))
    drawn = [plots.stock_plot(inputs, best, words, own)]
    if np.isfinite(result.by_transfers[0]).sum() > 1:
        drawn.append(plots.transfers_plot(result, words, own))
    if result.criterion > _AS_GOOD:
        drawn.append(plots.trade_off_plot(result, words, own))
    return Description(
        _dated_headline(result) if result.rota else _headline(inputs, best, words),
        _saving(inputs, result, words),
        notes=tuple(filter(None, notes)),
        plots=tuple(drawn),
        tables=(
            *([tables.rota_table(result.rota)] if result.rota else []),
            tables.events_table(inputs, best, words),
            tables.plan_table(inputs, result, words, own),
            tables.costs_table(best, words),
        ),
    )


def offer(result: Result, words: Words, inputs: Inputs | None = None) -> str:
    """What it takes never to run out; empty where the plan does not, or cannot help it."""
    if result.in_time is None:
        return ""
    price = result.best.profit.centre - result.in_time.profit.centre
    if price > 0:
        sentence = _("To be in time even then, order {stock} units when {left} are left. That costs {amount}.")
    else:
        sentence = _("To be in time even then, order {stock} units when {left} are left. That earns {amount} more.")
    size = acting.order_size(inputs, result.in_time) if inputs else result.in_time.initial_stock
    left, stock = _units(result.in_time.stock_at_order), _units(size)
    return sentence.format(left=left, stock=stock, amount=words.money_rate(abs(price)))


def doubts(inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
    """Numbers that are unlikely to be meant."""
    year = 1 / inputs.calendar.count("year")
    holding = inputs.own_holding_cost / inputs.unit_cost
    found = (
        *sense.long_orders(words, result.best.stockout_time),
        *sense.long_lead_times(words, inputs.lead_time[-1]),
        *sense.odd_holding(words, holding),
    )
    if 0 < inputs.backlog_loss < 1 / year:
        message = _(
            "Half of the waiting customers are taken to stay for {time}. Check the unit of “Customers give up”."
        )
        found += (message.format(time=words.span(half_life(inputs.backlog_loss))),)
    return found


def warnings(inputs: Inputs, result: Result) -> tuple[str, ...]:
    if not 0 < result.best.transfers == inputs.max_transfers:
        return ()
    if inputs.transfer_cost:
        message = _("The plan uses the most transfers allowed, {count}. Raise “Most transfers”: more may earn more.")
    else:
        message = _(
            "The plan uses the most transfers allowed, {count}. While trips are free, more of them can always look "
            "better: enter a cost per trip (transfer_cost)."
        )
    return (message.format(count=number(inputs.max_transfers)),)


def cautions(inputs: Inputs, result: Result, words: Words) -> Iterator[str]:
    """Where the one order, or today's stock, does not fit the plan."""
    best, room = result.best, inputs.rented_capacity
    fullest = max(acting.delivery(inputs, best, lead).rented for lead in inputs.lead_time)
    if room is not None and fullest > room + 1:
        message = _("An early delivery would put {quantity} units in the rented store, which holds {capacity}.")
        yield message.format(quantity=_units(fullest), capacity=number(room))
    ends = next((step.time for step in result.rota if step.event == "empty"), math.inf)
    if (late := best.stockout_time - best.order_time - ends) * inputs.calendar.count("day") >= 1:
        yield _("The order is {time} overdue: today's stock is below the level at which to order.").format(
            time=words.span(late, "day")
        )


def _units(quantity: float | None) -> str:
    return number(quantity or 0, 0 if (quantity or 0) >= 100 else None)


def _dated_headline(result: Result) -> str:
    order = next(step for step in result.rota if step.event == "order")
    told = _("Order {quantity} units on {date}.").format(quantity=_units(order.quantity), date=day(order.day))
    if move := next((step for step in result.rota if step.event == "transfer"), None):
        told += " " + _("The next transfer is {quantity} units, on {date}.").format(
            quantity=_units(move.quantity), date=day(move.day)
        )
    return told


def _headline(inputs: Inputs, best: Plan, words: Words) -> str:
    if best.order_time <= NEGLIGIBLE * best.stockout_time:
        order = _("Order {stock} units as soon as a delivery arrives.")
    elif best.order_time < best.stockout_time:
        order = _("Order {stock} units when {left} are left.")
    else:
        order = _("Order {stock} units {wait} after the stock ends.")
    if best.transfers:
        moves = ngettext(
            "Transfer {load} once, after {interval}.",
            "Transfer {load} every {interval}, {count} times.",
            best.transfers,
        )
    elif acting.delivery(inputs, best, inputs.lead_time[0]).stock > inputs.own_capacity + 1:
        moves = _("Use the rented store only for what a quick delivery leaves over.")
    else:
        moves = _("Keep it all in your own store.")
    return f"{order} {moves}".format(
        left=_units(best.stock_at_order),
        stock=_units(acting.order_size(inputs, best)),
        wait=words.span(max(best.order_time - best.stockout_time, 0.0), "day"),
        count=number(best.transfers),
        load=_units(best.transfer_quantity),
        interval=words.span(best.interval, "day"),
    )


def _saving(inputs: Inputs, result: Result, words: Words) -> str:
    alone = result.baseline.profit.centre
    if not result.best.transfers:
        sentence = _("Earns {profit}. The simple rule is already best here: using your own store alone.")
    elif inputs.always_in_time and result.baseline.overdue(inputs.lead_time[-1]) > 0:
        sentence = _("Earns {profit}. Your own store alone is too small to outlast the latest delivery.")
    elif alone <= 0:
        sentence = _("Earns {profit}. With your own store alone, the best plan makes no profit.")
    elif result.saving >= 0:
        sentence = _("Earns {profit}, {amount} ({share}) more than your own store alone.")
    else:
        sentence = _("Earns {profit}: {amount} ({share}) less than your own store alone, but more in the worst case.")
    return sentence.format(
        profit=words.money_rate(result.best.profit.centre),
        amount=words.money(abs(result.saving)),
        share=percent(abs(result.saving) / alone) if alone > 0 else "",
    )


def _extremes(inputs: Inputs, best: Plan, words: Words) -> str:
    """What happens at the two lead times that the planner gave as the limits."""

    def outcome(lead: float) -> dict[str, str]:
        overdue = best.overdue(lead)
        if overdue > 0:
            text = _("leaves you {time} out of stock")
        else:
            text = _("comes {time} before the stock ends") if overdue else _("comes just as the stock ends")
        brought = acting.delivery(inputs, best, lead)
        text += (
            _(", with {units} units still owed") if brought.unserved else _(", and you start again with {units} units")
        )
        told = text.format(time=words.span(abs(overdue), "day"), units=_units(brought.unserved or brought.stock))
        return {"lead": words.span(lead, "day"), "outcome": told}

    earliest, latest = outcome(inputs.lead_time[0]), outcome(inputs.lead_time[-1])
    if earliest == latest:
        return _("The delivery takes {lead}. It {outcome}.").format(**latest)
    first = _("At the earliest, {lead}, the delivery {outcome}.").format(**earliest)
    return " ".join((first, _("At the latest, {lead}, it {outcome}.").format(**latest)))


def _details(inputs: Inputs, best: Plan, words: Words) -> list[str]:
    sentences = []
    if best.order_time > NEGLIGIBLE * best.stockout_time:
        sentences.append(_("Each order goes out {time} after the last one came into use."))
    if inputs.lead_time[0] < inputs.lead_time[-1]:
        sentences.append(
            _("The order's size suits the average delivery. The profit is for cycles that start with {stock} units.")
        )
    if not inputs.early_delivery and best.overdue(inputs.lead_time[0]) < 0:
        sentences.append(_("The profit leaves out the cost of storing an early delivery."))
    if best.transfers and inputs.site.has_distance:
        if best.distance is not None and (inputs.site.far_is_cheaper or inputs.site.near_is_cheaper):
            sentences.append(_("Rent at a distance of {distance}."))
        else:
            sentences.append(_("The distance of the rented store changes no cost."))
    time, distance = words.span(best.order_time, "day"), number(best.distance or 0)
    return [sentence.format(time=time, stock=_units(best.initial_stock), distance=distance) for sentence in sentences]
