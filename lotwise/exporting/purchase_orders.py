"""Today's order as a purchase order for each supplier. It holds nothing of the buyer's stock, sales or costs."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from lotwise.core.description import Column, Table
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, day, number
from lotwise.core.names import name_key
from lotwise.core.text import _
from lotwise.editing.book_lines import Book, exact, text_of, units
from lotwise.editing.order_book import BookedOrder
from lotwise.editing.orders import order_numbers
from lotwise.exporting.buyer import Buyer
from lotwise.exporting.cells import InputTable
from lotwise.exporting.order_lists import MOST_SUPPLIERS
from lotwise.solvers.answer import Answer
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.result import todays_order
from lotwise.storage.project import Project

_CENTS = Context(prec=400, rounding=ROUND_HALF_UP)


class Printed(NamedTuple):
    name: str
    supplier_code: str
    description: str
    unit: str
    quantity: float
    packs: float | None
    price: float | None

    @property
    def amount(self) -> float | None:
        return None if self.price is None else _in_cents(self.quantity * self.price)


@dataclass(frozen=True)
class PurchaseOrder:
    """The last row of `table` is the total, where any line has a price."""

    number: str
    dated: date
    expected: date | None
    buyer: Buyer
    supplier: str
    address: str
    table: Table
    line_count: int
    total: float | None
    lines: tuple[Printed, ...] = ()

    @property
    def title(self) -> str:
        return _("Purchase order {number}").format(number=self.number)

    def dates(self) -> list[str]:
        expected = [_("Expected delivery: {date}").format(date=day(self.expected))] if self.expected else []
        return [_("Date: {date}").format(date=day(self.dated)), *expected]

    def parties(self) -> list[tuple[str, list[str]]]:
        """The supplier and the buyer, where known, each as a heading and its lines."""
        parties = ((_("To"), self.supplier, self.address), (_("From"), self.buyer.name, self.buyer.address))
        lines = ((heading, f"{name}\n{address}".splitlines()) for heading, name, address in parties)
        return [(heading, kept) for heading, each in lines if (kept := [line.strip() for line in each if line.strip()])]


def purchase_orders(
    project: Project, answer: Answer, suppliers: Collection[str] | None = None, today: date | None = None
) -> list[PurchaseOrder]:
    """For these suppliers, or for all that have something to send. Raises `UserError` where none has."""
    if not isinstance(answer.inputs, Inputs) or not answer.inputs.items.stock.counted.any():
        raise UserError(_("A purchase order needs a scenario of many items, with their stock on hand."))
    order = todays_order(answer.inputs, answer.result)
    sent = order.to_send
    if suppliers is not None:
        wanted = {name_key(name): name for name in suppliers}
        known = {"", *map(name_key, order.policy.items.terms.names)}
        if unknown := [name for key, name in wanted.items() if key not in known]:
            raise UserError(_("The scenario has no supplier named “{name}”.").format(name=unknown[0]))
        sent = tuple(each for each in sent if name_key(each.name) in wanted)
    if not sent:
        nothing = _("Nothing is due today.") if suppliers is None else _("Nothing is due from {name} today.")
        raise UserError(nothing.format(name=", ".join(suppliers or ())))
    if len(sent) > MOST_SUPPLIERS:
        message = _("The limit is {most} purchase orders in a file, and {count} are due. Export them by supplier.")
        raise UserError(message.format(most=number(MOST_SUPPLIERS), count=number(len(sent))))
    today = today or date.today()
    dated = max(today, order.policy.items.stock.counted_on or today)
    numbers, items, found = order_numbers(answer.raw, order, today), order.policy.items, []
    for each in sent:
        lines = [
            Printed(
                line.name,
                items.supplier_codes[line.item] or "",
                line.description,
                line.unit,
                line.quantity,
                line.packs,
                line.price,
            )
            for line in each.to_send
        ]
        found.append(
            _order(project, numbers[each.name], dated, each.expected_delivery(dated), each.name, each.address, lines)
        )
    return found


def reprinted(project: Project, book: Book, order: BookedOrder, today: date) -> PurchaseOrder:
    """As it was placed, less what was cancelled."""
    lines, dues = [], []
    for line in (book.lines[row] for row in order.rows):
        at = book.item_of(line)
        quantity, pack = (
            units(line.get("received" if line.get("closed") else "quantity")),
            units(book.term(at, "pack_size")),
        )
        texts = (text_of(book.term(at, key)) for key in ("supplier_code", "description", "unit"))
        code, description, unit = texts
        packs, price = exact(quantity / pack) if pack not in (0, 1) else None, units(line.get("price")) or None
        if quantity:
            lines.append(Printed(text_of(line.get("item")), code, description, unit, quantity, packs, price))
            dues.append(book.due(line))
    if not lines:
        raise UserError(_("This order was cancelled, so it has no line to print."))
    address = text_of(book.supplier(order.supplier).get("address"))
    expected = max(filter(None, dues), default=None)
    return _order(project, order.number, order.ordered or today, expected, order.supplier, address, lines)


def _order(
    project: Project,
    numbered: str,
    dated: date,
    expected: date | None,
    supplier: str,
    address: str,
    lines: list[Printed],
) -> PurchaseOrder:
    # In the order of urgency, the lines would tell the supplier what the buyer is short of.
    lines = sorted(lines, key=lambda line: line.name.casefold())
    priced = [line.amount for line in lines if line.amount is not None]
    total = _in_cents(math.fsum(priced)) if priced else None
    table = _table(lines, total, Words(project.currency))
    return PurchaseOrder(
        numbered, dated, expected, Buyer.of(project), supplier, address, table, len(lines), total, tuple(lines)
    )


def _table(lines: Sequence[Printed], total: float | None, words: Words) -> Table:
    amounts = [line.amount for line in lines]
    label = _("Total") if None not in amounts else _("Total of the lines with a price")
    ending = [] if total is None else [None]

    def column(title: str, cells: Sequence[object], kind: Kind, last: object = None) -> Column:
        return Column(title, [*cells, *(last for _row in ending)], kind)

    described = any(line.description for line in lines)
    prices = [None if line.price is None else float(f"{line.price:.10g}") for line in lines]
    columns = (
        column(_("Code") if described else _("Item"), [line.name for line in lines], Kind.TEXT, label),
        column(_("Your code"), [line.supplier_code for line in lines], Kind.TEXT),
        column(_("Description"), [line.description for line in lines], Kind.TEXT),
        column(_("Quantity"), [line.quantity for line in lines], Kind.QUANTITY),
        column(_("Unit"), [line.unit for line in lines], Kind.TEXT),
        column(_("Packs"), [line.packs if line.packs and line.packs % 1 == 0 else None for line in lines], Kind.NUMBER),
        column(words.money_title(_("Unit price")), prices, Kind.MONEY),
        column(words.money_title(_("Amount")), amounts, Kind.MONEY, total),
    )
    marked = frozenset(len(lines) for _row in ending)
    return InputTable("purchase_order", _("Purchase order"), columns, marked=marked).without_empty_columns()


def _in_cents(amount: float) -> float:
    """Half a cent goes up, as on an invoice."""
    return float(_CENTS.quantize(Decimal(f"{amount:.14g}"), Decimal("0.01")))
