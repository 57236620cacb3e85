"""Today's order as a purchase order for each supplier. It holds nothing of the buyer's stock, sales or costs."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal

from lotwise.buying.today import Line, SupplierOrder
from lotwise.core.description import Column, Table
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, day, number
from lotwise.core.names import name_key
from lotwise.core.text import _
from lotwise.exporting.buyer import Buyer
from lotwise.exporting.cells import InputTable
from lotwise.exporting.order_lists import MOST_SUPPLIERS
from lotwise.solvers.answer import Answer
from lotwise.solvers.multi_item.inputs import Inputs
from lotwise.solvers.multi_item.result import todays_order
from lotwise.storage.project import Project

_CENTS = Context(prec=400, rounding=ROUND_HALF_UP)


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
    numbers, words = _numbers(answer.inputs, dated), Words(project.currency)
    return [_order(each, numbers[each.name], dated, Buyer.of(project), words) for each in sent]


def _numbers(inputs: Inputs, dated: date) -> dict[str, str]:
    """From the day and the supplier's place from A to Z, so that every export of one order bears the same number."""
    terms, counted = inputs.items.terms, inputs.items.stock.counted_on or dated
    again = {name for name, last in zip(terms.names, terms.last_orders, strict=True) if last == counted}
    names = ["", *sorted(terms.names, key=name_key)]
    return {name: f"PO-{dated:%Y%m%d}-{at:02}{'B' if name in again else ''}" for at, name in enumerate(names)}


def _order(supplier: SupplierOrder, numbered: str, dated: date, buyer: Buyer, words: Words) -> PurchaseOrder:
    # In the order of urgency, the lines would tell the supplier what the buyer is short of.
    lines = sorted(supplier.to_send, key=lambda line: line.name.casefold())
    amounts = [None if line.value is None else _in_cents(line.value) for line in lines]
    priced = [amount for amount in amounts if amount is not None]
    total = _in_cents(math.fsum(priced)) if priced else None
    table = _table(lines, amounts, total, words)
    expected = supplier.expected_delivery(dated)
    return PurchaseOrder(numbered, dated, expected, buyer, supplier.name, supplier.address, table, len(lines), total)


def _table(lines: Sequence[Line], amounts: list[float | None], total: float | None, words: Words) -> Table:
    label = _("Total") if None not in amounts else _("Total of the lines with a price")
    ending = [] if total is None else [None]

    def column(title: str, cells: Sequence[object], kind: Kind, last: object = None) -> Column:
        return Column(title, [*cells, *(last for _row in ending)], kind)

    described = any(line.description for line in lines)
    prices = [None if line.price is None else float(f"{line.price:.10g}") for line in lines]
    columns = (
        column(_("Code") if described else _("Item"), [line.name for line in lines], Kind.TEXT, label),
        column(_("Description"), [line.description for line in lines], Kind.TEXT),
        column(_("Quantity"), [line.quantity for line in lines], Kind.QUANTITY),
        column(_("Unit"), [line.unit for line in lines], Kind.TEXT),
        column(_("Packs"), [line.packs for line in lines], Kind.NUMBER),
        column(words.money_title(_("Unit price")), prices, Kind.MONEY),
        column(words.money_title(_("Amount")), amounts, Kind.MONEY, total),
    )
    marked = frozenset(len(lines) for _row in ending)
    return InputTable("purchase_order", _("Purchase order"), columns, marked=marked).without_empty_columns()


def _in_cents(amount: float) -> float:
    """Half a cent goes up, as on an invoice."""
    return float(_CENTS.quantize(Decimal(f"{amount:.14g}"), Decimal("0.01")))
