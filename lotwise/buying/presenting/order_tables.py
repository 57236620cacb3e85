"""Today's order, what runs out, and idle stock, as tables."""

import numpy as np

from lotwise.buying.book import UNKNOWN
from lotwise.buying.outlook import idle_stock
from lotwise.buying.presenting.columns import filled, item_columns, texts, unless_zero
from lotwise.buying.presenting.orders import idle_sentence, late_line, reason_text
from lotwise.buying.presenting.wording import Sentences
from lotwise.buying.running_out import supply_until_short
from lotwise.buying.today import TodaysOrder
from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.periods import days_after
from lotwise.core.rounding import tidy
from lotwise.core.text import _


def order_tables(order: TodaysOrder, words: Words) -> tuple[Table, ...]:
    """Those that have rows."""
    found = _lines_table(order, words), _risk_table(order, words), _idle_table(order, words)
    return tuple(table for table in found if table.row_count)


def _cover(order: TodaysOrder, items: np.ndarray) -> Column:
    return Column(_("Days of cover"), np.floor(order.cover_days[items] + 1e-6), Kind.COUNT)


def _dates(title: str, order: TodaysOrder, days: np.ndarray) -> tuple[Column, ...]:
    start = order.policy.items.stock.counted_on
    if start is None or np.isnan(days).all():
        return ()
    return (Column(title, Sentences(len(days), lambda row: days_after(start, days[row])), Kind.DATE),)


def _lines_table(order: TodaysOrder, words: Words) -> Table:
    policy, at = order.policy, order.items
    sent = np.where(order.quantities[at] > 0, 1.0, np.nan)
    columns = (
        *texts(_("Supplier"), policy.items.suppliers, at),
        *item_columns(policy.items, at),
        *filled(
            Column(_("In stock"), policy.items.stock.on_hand[at], Kind.QUANTITY),
            _cover(order, at),
            Column(_("Order"), order.quantities[at], Kind.QUANTITY),
            Column(_("Packs"), order.packs[at] * sent),
            Column(words.money_title(_("Price")), order.prices[at], Kind.MONEY),
            Column(words.money_title(_("Value")), (order.quantities * order.prices)[at] * sent, Kind.MONEY),
        ),
        Column(_("Reason"), Sentences(len(at), lambda row: reason_text(order, at[row])), Kind.TEXT),
        *_dates(_("Expected delivery"), order, order.lead_days[at] * sent),
        *filled(
            Column(_("On order"), unless_zero(policy.items.stock.on_order[at]), Kind.QUANTITY),
            Column(_("Reserved"), unless_zero(policy.items.stock.reserved[at]), Kind.QUANTITY),
        ),
    )
    return Table(
        "order_now",
        _("Order now"),
        columns,
        note=_("Days of cover count the deliveries that come in time, less what is reserved."),
        marked=frozenset(np.flatnonzero(order.urgent[at]).tolist()),
        split_by=0 if any(policy.items.suppliers) else None,
    )


def _risk_table(order: TodaysOrder, words: Words) -> Table:
    """What runs out before a delivery can come, by the sales that are missed until then."""
    items, outlook = order.policy.items, order.policy.outlook
    supply, book, first = items.supply, items.stock.book, order.to_chase
    coming = np.where(first == UNKNOWN, np.inf, np.maximum(np.append(book.due, 0)[first], 1))
    arrives = np.minimum(coming, order.waiting_days + supply.leads)
    short = outlook.mean(arrives * supply.day) - supply_until_short(outlook, supply)
    money = short * np.where(items.selling_prices > 0, items.selling_prices, items.unit_prices)
    at = np.flatnonzero((order.urgent | order.late) & (short > 0))
    at = at[np.lexsort((-short[at], -np.nan_to_num(money[at])))]

    def remedy(row: int) -> str:
        item = at[row]
        if first[item] != UNKNOWN:
            return _("Chase {line}").format(line=late_line(order, item))
        return _("Bring its supplier forward") if order.waiting_days[item] else _("Ask for a quicker delivery")

    columns = (
        *item_columns(items, at),
        *filled(Column(words.money_title(_("Sales at risk")), money[at], Kind.MONEY)),
        *_dates(_("Runs out"), order, np.floor(np.nan_to_num(order.cover_days[at]))),
        *_dates(_("Next delivery"), order, arrives[at]),
        Column(_("What to do"), Sentences(len(at), remedy), Kind.TEXT),
        Column(_("Units short"), np.ceil(tidy(short[at])), Kind.QUANTITY),
        *texts(_("Supplier"), items.suppliers, at),
    )
    return Table("at_risk", _("Runs out before its delivery"), columns)


def _idle_table(order: TodaysOrder, words: Words) -> Table:
    policy, idle = order.policy, idle_stock(order)
    at = idle.items
    kinds = Sentences(len(at), lambda row: _("Does not sell") if idle.dead[row] else _("More than the plan needs"))
    columns = (
        *item_columns(policy.items, at),
        Column(_("Reason"), kinds, Kind.TEXT),
        *filled(
            Column(_("In stock"), policy.items.stock.on_hand[at], Kind.QUANTITY),
            Column(_("Too many"), idle.units, Kind.QUANTITY),
            Column(words.money_title(_("Money tied up")), idle.values, Kind.MONEY),
            Column(_("Days of cover"), np.where(idle.dead, np.nan, _cover(order, at).values), Kind.COUNT),
        ),
        *texts(_("Supplier"), policy.items.suppliers, at),
    )
    note = idle_sentence(idle.excess_value, idle.dead_value, words)
    if whole := float(np.nansum(np.maximum(policy.items.stock.on_hand, 0) * policy.items.unit_prices)):
        note += " " + _("All your stock is worth {value}.").format(value=words.money(whole))
    return Table("excess", _("Excess and dead stock"), columns, note=note)
