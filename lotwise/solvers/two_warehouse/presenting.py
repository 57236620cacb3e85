"""The answer in the planner's words."""

from lotwise.core.description import Description, Figure
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number, percent
from lotwise.core.text import _, ngettext
from lotwise.solvers.common import NEGLIGIBLE
from lotwise.solvers.two_warehouse import plots, tables
from lotwise.solvers.two_warehouse.inputs import Inputs
from lotwise.solvers.two_warehouse.plan import Plan
from lotwise.solvers.two_warehouse.solver import Result


def summary(inputs: Inputs, result: Result, words: Words) -> tuple[Figure, ...]:
    best, days = result.best, inputs.calendar.count("day")
    return (
        Figure("profit", words.money_title(_("Centre profit"), rate=True), best.profit.centre, Kind.MONEY),
        Figure("initial_stock", _("Starting stock (units)"), best.initial_stock, Kind.QUANTITY),
        Figure("transfers", _("Transfers"), best.transfers, Kind.COUNT),
        Figure("transfer_quantity", _("Transfer size (units)"), best.transfer_quantity, Kind.QUANTITY),
        Figure("order_days", _("Order after (days)"), best.order_time * days),
        Figure("stock_at_order", _("Stock when ordering (units)"), best.stock_at_order, Kind.QUANTITY),
        Figure("worst_profit", words.money_title(_("Worst profit"), rate=True), best.profit.worst, Kind.MONEY),
        Figure("saving", words.money_title(_("Saving"), rate=True), result.saving, Kind.MONEY),
    )


def describe(inputs: Inputs, result: Result, words: Words, own: Plan | None) -> Description:
    return Description(
        _headline(result.best, words),
        _saving(result, words),
        notes=(" ".join(_instructions(inputs, result.best, words)), _caveat(inputs, result.best, words)),
        plots=(
            plots.stock_plot(inputs, result.best, words, own),
            plots.transfers_plot(result, words, own),
            plots.trade_off_plot(result, words, own),
        ),
        tables=(
            tables.plan_table(inputs, result, words, own),
            tables.events_table(inputs, result.best, words),
            tables.costs_table(result.best, words),
        ),
    )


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


def _units(quantity: float | None) -> str:
    return number(quantity or 0, 0 if (quantity or 0) >= 100 else None)


def _headline(best: Plan, words: Words) -> str:
    if best.transfers:
        sentence = ngettext(
            "Stock {stock} units and transfer {load} once, after {interval}: profit {profit}.",
            "Stock {stock} units and transfer {load} every {interval}, {count} times: profit {profit}.",
            best.transfers,
        )
    else:
        sentence = _("Stock {stock} units, all in your own store: profit {profit}.")
    return sentence.format(
        stock=_units(best.initial_stock),
        count=number(best.transfers),
        load=_units(best.transfer_quantity),
        interval=words.span(best.interval),
        profit=words.money_rate(best.profit.centre),
    )


def _saving(result: Result, words: Words) -> str:
    alone = result.baseline.profit.centre
    if not result.best.transfers:
        return _("The simple rule is already best here: {rule}.").format(rule=_("using your own store alone"))
    if alone <= 0:
        return _("With your own store alone, the best plan makes no profit.")
    if result.saving >= 0:
        sentence = _("Earns {amount} ({share}) more than your own store alone: {profit} against {alone}.")
    else:
        sentence = _(
            "Earns {amount} ({share}) less than your own store alone, {profit} against {alone}, "
            "but more in the worst case."
        )
    return sentence.format(
        amount=words.money_rate(abs(result.saving)),
        share=percent(abs(result.saving) / alone),
        profit=words.money(result.best.profit.centre),
        alone=words.money(alone),
    )


def _instructions(inputs: Inputs, best: Plan, words: Words) -> list[str]:
    if best.order_time <= NEGLIGIBLE * best.stockout_time:
        order = _("Place the next order as soon as a delivery arrives.")
    elif best.order_time < best.stockout_time:
        order = _("Order {time} after each delivery, when {stock} units are left.")
    else:
        order = _("Order {time} after each delivery, when the stock has already ended.")
    sentences = [
        order.format(time=words.span(best.order_time), stock=_units(best.stock_at_order)),
        _("Order up to {most} units: {stock} for stock, and the rest for waiting customers.").format(
            most=_units(best.order_quantity.most), stock=_units(best.initial_stock)
        ),
    ]
    if best.transfers and inputs.site.has_distance:
        if best.distance is not None and (inputs.site.far_is_cheaper or inputs.site.near_is_cheaper):
            sentences.append(_("Rent at a distance of {distance}.").format(distance=number(best.distance)))
        else:
            sentences.append(_("The distance of the rented store changes no cost."))
    return sentences


def _caveat(inputs: Inputs, best: Plan, words: Words) -> str:
    if inputs.lead_time[0] == inputs.lead_time[-1]:
        return _(
            "The order never arrives before the stock ends, so the plan allows for {shortage} out of stock."
        ).format(shortage=words.span(best.shortage_time.most))
    sentence = _(
        "The order never arrives before the stock ends, so expect up to {shortage} out of stock. "
        "With a lead time of {early} to {late}, half-way between your likely and extreme ones, the worst profit is "
        "{worst}; at the very latest, {latest}, it is {profit}."
    )
    return sentence.format(
        shortage=words.span(best.shortage_time.most),
        worst=words.money(best.profit.worst),
        early=words.span(inputs.early),
        late=words.span(inputs.late),
        latest=words.span(inputs.lead_time[-1]),
        profit=words.money(best.profit_at_latest),
    )
