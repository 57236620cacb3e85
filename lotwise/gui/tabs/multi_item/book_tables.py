"""The order book's orders, lines and lead times as tables."""

from collections.abc import Sequence
from typing import Any

from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, number
from lotwise.core.text import _, ngettext
from lotwise.editing.book_lines import Book, open_units, text_of, units
from lotwise.editing.order_book import BookedOrder, LeadTime, Standing


def _table(key: str, title: str, heads: dict[str, Kind], rows: Sequence[Sequence[Any]], **more: Any) -> Table:
    columns = (Column(head, [row[at] for row in rows], kind) for at, (head, kind) in enumerate(heads.items()))
    return Table(key, title, tuple(columns), **more).without_empty_columns()


def orders_table(book: Book, orders: Sequence[BookedOrder], words: Words) -> Table:
    def state(order: BookedOrder) -> str:
        came = any(units(book.lines[row].get("received")) for row in order.rows)
        if order.standing is Standing.DONE:
            return _("Received") if came else _("Cancelled")
        if order.standing is Standing.OPEN or not (order.due and book.counted_on):
            return _("Part received") if came else _("On its way")
        late = (book.counted_on - order.due).days
        told = ngettext("{count} day late", "{count} days late", late).format(count=number(late))
        return _("{late}; not counted").format(late=told) if order.standing is Standing.STALE else told

    heads = {_("Order number"): Kind.TEXT, _("Supplier"): Kind.TEXT, _("Due on"): Kind.DATE, _("Status"): Kind.TEXT}
    heads |= {words.money_title(_("Value")): Kind.MONEY, _("Ordered on"): Kind.DATE}
    rows = [(each.number, each.supplier, each.due, state(each), each.value or None, each.ordered) for each in orders]
    late = frozenset(at for at, each in enumerate(orders) if each.standing < Standing.OPEN)
    return _table("orders", _("On order"), heads, rows, marked=late)


def lines_table(book: Book, rows: Sequence[int]) -> Table:
    heads = {_("Item"): Kind.TEXT, _("Description"): Kind.TEXT, _("Ordered"): Kind.QUANTITY}
    heads |= {_("Still to come"): Kind.QUANTITY, _("Due on"): Kind.DATE}
    cells = [
        (
            text_of(line.get("item")),
            text_of(book.term(book.item_of(line), "description")),
            units(line.get("quantity")),
            open_units(line),
            book.due(line),
        )
        for line in (book.lines[row] for row in rows)
    ]
    return _table("lines", _("Lines"), heads, cells)


def lead_times_table(found: Sequence[LeadTime]) -> Table:
    heads = {_("Supplier"): Kind.TEXT, _("Deliveries"): Kind.COUNT, _("Took, on average (days)"): Kind.NUMBER}
    heads |= {_("Give or take (days)"): Kind.NUMBER, _("Planned with (days)"): Kind.NUMBER}
    rows = [
        (
            each.supplier,
            each.deliveries,
            round(each.mean, 1),
            round(each.deviation, 1),
            each.planned and round(each.planned, 1),
        )
        for each in found
    ]
    return _table("lead_times", _("Real lead times"), heads, rows)
