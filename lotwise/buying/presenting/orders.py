"""Today's order in sentences."""

import numpy as np

from lotwise.buying.ahead import next_orders
from lotwise.buying.book import UNKNOWN
from lotwise.buying.outlook import idle_stock
from lotwise.buying.presenting.wording import every, length, named, some_named
from lotwise.buying.suppliers import NO_SUPPLIER
from lotwise.buying.today import Reason, SupplierOrder, TodaysOrder
from lotwise.buying.top_ups import order_values
from lotwise.core.description import Risk
from lotwise.core.formatting import Words, day, number, typed
from lotwise.core.periods import days_after
from lotwise.core.text import N_, _, ngettext

_REASONS = {
    Reason.NONE: "",
    Reason.LEFT_OUT: N_("Left out by you"),
    Reason.CHANGED: N_("Changed by you from {suggested}"),
    Reason.URGENT: N_("Runs out before delivery"),
    Reason.DUE: N_("At or below the reorder point, {point}"),
    Reason.TOP_UP: N_("Top-up to the minimum order"),
    Reason.OUT_OF_TURN: N_("Runs out if it waits for its turn"),
    Reason.AT_RISK: N_("May run out; the plan orders none"),
    Reason.NO_MONEY: N_("Cut from {needed} by your spending limit"),
    Reason.BRIDGED: N_("Enough until {line} arrives"),
    Reason.OWED: N_("Customers are waiting for it"),
    Reason.OLD_COUNT: N_("Due by an old count; tick to order"),
}
_NEXT_WITHIN_DAYS = 92


def order_headline(order: TodaysOrder, words: Words) -> str:
    sent, urgent = order.quantities > 0, int(order.urgent.sum())
    if sent.any():
        risk = ngettext(
            "{count} will run out before an order can arrive.",
            "{count} will run out before an order can arrive.",
            urgent,
        )
        among_them = not (order.urgent & ~sent).any()
        first = _what_to_order(order, words)
    else:
        risk, among_them, first = "", False, _nothing_today(order)
    if not among_them:
        risk = ngettext(
            "{count} item will run out before an order can arrive.",
            "{count} items will run out before an order can arrive.",
            urgent,
        )
    return f"{first} {risk.format(count=number(urgent))}" if urgent else first


def _what_to_order(order: TodaysOrder, words: Words) -> str:
    at = np.flatnonzero(order.quantities)
    terms, priced = order.policy.items.terms, ~np.isnan(order.prices[at])
    suppliers = np.unique(terms.of_item[at])
    items = ngettext("{count} item", "{count} items", len(at)).format(count=number(len(at)))
    if suppliers[0] == NO_SUPPLIER:
        what = items
    else:
        many = _("{count} suppliers").format(count=number(len(suppliers)))
        source = many if len(suppliers) > 1 else terms.names[suppliers[0]][:60]
        what = _("{items} from {supplier}").format(items=items, supplier=source)
    if priced.all():
        sentence = _("Order {what} today, {value} in all.")
    else:
        sentence = (
            _("Order {what} today, {value} for those with a price.") if priced.any() else _("Order {what} today.")
        )
    return sentence.format(what=what, value=words.money(order.value))


def _nothing_today(order: TodaysOrder) -> str:
    if not (coming := next_orders(order, _NEXT_WITHIN_DAYS)):
        return _("Nothing to order today.")
    days, item = coming[0], named(order.policy.items, coming[1].items[0])
    if due := days_after(order.policy.items.stock.counted_on, days):
        return _("Nothing to order today. Next is {item}, on {date}.").format(item=item, date=day(due))
    return _("Nothing to order today. Next is {item}, in {time}.").format(item=item, time=length(days, "day"))


def supplier_heading(order: TodaysOrder, supplier: SupplierOrder, words: Words) -> str:
    """Its lines and their value, whose turn it is, and what the order lacks."""
    policy, count = order.policy, int(np.count_nonzero(order.quantities[supplier.items]))
    at = policy.items.terms.of_item[supplier.items[0]]
    items = ngettext("{count} item", "{count} items", count).format(count=number(count))
    total = ", ".join([items, *([words.money(supplier.value)] if supplier.value else [])])
    parts = [f"{supplier.name or _('No supplier')}: {total if count else _('no order today')}."]
    if supplier.next_turn:
        turn = _("Brought forward from {date}.") if supplier.brought_forward else _("Its turn comes on {date}.")
        parts.append(turn.format(date=day(supplier.next_turn)))
    elif count and at != NO_SUPPLIER and (cycle := policy.supplier_cycles[at]):
        following = order.turn_after_today(at)
        turn = _("Ordered {every}; next on {date}.") if following else _("Ordered {every}.")
        parts.append(turn.format(every=every(cycle, words), date=day(following) if following else ""))
    if supplier.short_by:
        lacking, least = words.money(supplier.short_by), words.money(policy.items.terms.min_values[at])
        parts.append(_("{amount} short of the minimum order of {least}.").format(amount=lacking, least=least))
    return " ".join(parts)


def reason_text(order: TodaysOrder, item: int) -> str:
    def units(amounts: np.ndarray) -> str:
        return typed(float(amounts[item]), grouped=True)

    reason = Reason(order.reasons[item])
    text = _(_REASONS[reason]).format(
        point=units(order.rule.points),
        suggested=units(order.suggested),
        needed=units(order.needed),
        line=late_line(order, item) if reason is Reason.BRIDGED else "",
    )
    if reason is Reason.AT_RISK and order.policy.items.stock.on_order[item]:
        text = _("Runs out before {line} arrives").format(line=late_line(order, item))
    if reason is Reason.CHANGED and order.packs[item] % 1 > 0:
        return _("Not whole packs of {pack}").format(pack=units(order.policy.items.packs))
    if order.top_ups[item] and reason is not Reason.TOP_UP:
        return _("{reason}; {count} are a top-up").format(reason=text, count=units(order.top_ups))
    return text


def late_line(order: TodaysOrder, item: int) -> str:
    """The line to chase: the first that comes after the stock is gone, or after today's order would."""
    book, at = order.policy.items.stock.book, order.to_chase[item]
    if at == UNKNOWN:
        return _("what is on order")
    due = days_after(order.policy.items.stock.counted_on, max(book.due[at], 0))
    if book.numbers[at]:
        return _("order {number}").format(number=book.numbers[at][:60])
    return _("the order due on {date}").format(date=day(due) if due else "?")


def order_notes(order: TodaysOrder, words: Words) -> list[str]:
    policy, idle = order.policy, idle_stock(order)
    notes: list[str] = []
    if (urgent := order.items[order.urgent[order.items]]).size:
        notes.append(
            Risk(_("Running out before an order can arrive: {items}.").format(items=some_named(policy.items, urgent)))
        )
    if (late := np.flatnonzero((order.reasons == Reason.OUT_OF_TURN) & ~order.urgent)).size:
        sentence = _("Running out unless their supplier is brought forward: {items}.")
        notes.append(Risk(sentence.format(items=some_named(policy.items, late))))
    if cuts := cuts_sentence(order, words):
        notes.append(Risk(cuts))
    if tied_up := idle_sentence(idle.excess_value, idle.dead_value, words):
        notes.append(tied_up)
    if (uncounted := np.flatnonzero(policy.ordered & ~policy.items.stock.counted)).size:
        sentence = _("No stock is given, so today's order cannot include: {items}.")
        notes.append(Risk(sentence.format(items=some_named(policy.items, uncounted))))
    return notes


def cuts_sentence(order: TodaysOrder, words: Words) -> str:
    """What the limit on spending puts off, and what that is expected to cost."""
    at, limit = np.flatnonzero(order.cut), order.policy.items.stock.spend_limit
    if limit is not None and order.value > limit * (1 + 1e-6):
        return _("Your own quantities alone are {amount} over your spending limit.").format(
            amount=words.money(order.value - limit)
        )
    if not at.size:
        return ""
    value = (order_values(order.policy, order.needed) - order.values)[at].sum()
    return ngettext(
        "The limit cuts {count} line by {value}. That is expected to lose {loss} until the next order.",
        "The limit cuts {count} lines by {value}. That is expected to lose {loss} until the next order.",
        len(at),
    ).format(value=words.money(value), count=number(len(at)), loss=words.money(order.cost_of_cuts))


def idle_sentence(excess: float, dead: float, words: Words) -> str:
    if excess and dead:
        sentence = _("{excess} is tied up in excess stock, and {dead} in stock that does not sell.")
    elif excess:
        sentence = _("{excess} is tied up in excess stock.")
    else:
        sentence = _("{dead} is tied up in stock that does not sell.") if dead else ""
    return sentence.format(excess=words.money(excess), dead=words.money(dead))
