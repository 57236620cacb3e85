"""Today's order, what falls due next, and idle stock, as tables."""

import numpy as np

from lotwise.buying.outlook import due_next, idle_stock
from lotwise.buying.presenting.columns import filled, item_columns, texts, unless_zero
from lotwise.buying.presenting.orders import idle_sentence, reason_text
from lotwise.buying.presenting.wording import Sentences
from lotwise.buying.today import TodaysOrder
from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.periods import days_after
from lotwise.core.text import _


def order_tables(order: TodaysOrder, words: Words) -> tuple[Table, ...]:
    """Those that have rows."""
    found = _lines_table(order, words), _next_table(order, words), _idle_table(order, words)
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
        note=_("Days of cover count what is on order, less what is reserved."),
        marked=frozenset(np.flatnonzero(order.urgent[at]).tolist()),
        split_by=0 if any(policy.items.suppliers) else None,
    )


def _next_table(order: TodaysOrder, words: Words) -> Table:
    policy, (at, days, quantities) = order.policy, due_next(order)
    columns = (
        *(_dates(_("Order on"), order, days) or (Column(_("Order in (days)"), days, Kind.COUNT),)),
        *item_columns(policy.items, at),
        *texts(_("Supplier"), policy.items.suppliers, at),
        *filled(
            Column(_("In stock"), policy.items.stock.on_hand[at], Kind.QUANTITY),
            _cover(order, at),
            Column(_("Likely order"), quantities, Kind.QUANTITY),
            Column(words.money_title(_("Value")), quantities * policy.items.breaks.average(quantities, at), Kind.MONEY),
        ),
    )
    return Table("due_next", _("Due next"), columns, note=_("If sales run as expected, and today's order is sent."))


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
    return Table("excess", _("Excess and dead stock"), columns, note=note)
