"""Ask who is buying and in which format, and write today's purchase orders."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QPushButton, QWidget

from lotwise.core.errors import UserError
from lotwise.core.formatting import Words, day, number
from lotwise.core.names import name_key
from lotwise.core.text import N_, _, ngettext
from lotwise.editing.orders import used_numbers, with_number
from lotwise.exporting import writing
from lotwise.exporting.buyer import Buyer
from lotwise.exporting.order_files import write_flat
from lotwise.exporting.purchase_orders import PurchaseOrder, purchase_orders
from lotwise.gui.document import Draft
from lotwise.gui.exporting import export_as
from lotwise.gui.widgets.labels import Text, Tone, tell
from lotwise.solvers.answer import Answer

_FLAT = "lines"
_FORMATS = {
    ".pdf": N_("Save as PDF…"),
    ".xlsx": N_("Save for Excel…"),
    ".csv": N_("Save as CSV…"),
    _FLAT: N_("For another system…"),
}


def send_orders(
    parent: QWidget | None, draft: Draft, answer: Answer, suppliers: Collection[str] | None = None
) -> Path | None:
    """For these suppliers or for all. The path written, or None where the user cancelled or was told why not."""
    try:
        orders = purchase_orders(draft.document.project, answer, suppliers)
    except UserError as error:
        tell(parent, str(error))
        return None
    return save_orders(parent, draft, orders)


def save_orders(
    parent: QWidget | None, draft: Draft, orders: list[PurchaseOrder], *, placed: bool = False
) -> Path | None:
    """An order that is `placed` already keeps its number."""
    document, dialog = draft.document, OrderDialog(parent, orders, Words(draft.currency))
    dialog.number.setReadOnly(placed)
    accepted = dialog.exec()
    buyer, numbered, suffix = dialog.buyer, dialog.number.text().strip(), dialog.suffix
    dialog.deleteLater()
    if not accepted:
        return None
    if buyer != orders[0].buyer:
        document.apply(_("change the buyer's name and address"), buyer.kept_in(document.project))
    if numbered and numbered != orders[0].number:
        if name_key(numbered) in used_numbers(draft.inputs):
            tell(parent, _("An order already has the number “{number}”.").format(number=numbered[:60]))
            return None
        draft.set_inputs(_("number an order"), with_number(draft.inputs, orders[0].supplier, numbered))
    orders = [replace(order, buyer=buyer, number=numbered or order.number) for order in orders]
    first = orders[0]
    name = f"{first.number} {first.supplier}" if len(orders) == 1 else f"{_('Purchase orders')} {first.dated}"
    if suffix == _FLAT:
        return export_as(parent, _("Purchase orders"), name, [".csv"], partial(write_flat, orders))
    return export_as(parent, _("Purchase orders"), name, [suffix], partial(writing.write_purchase_orders, orders))


class OrderDialog(QDialog):
    def __init__(self, parent: QWidget | None, orders: Sequence[PurchaseOrder], words: Words) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Purchase order") if len(orders) == 1 else _("Purchase orders"))
        first, self.suffix = orders[0], ""
        self.name, self.address = QLineEdit(first.buyer.name), QPlainTextEdit(first.buyer.address)
        self.address.setTabChangesFocus(True)
        self.address.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        self.number = QLineEdit(first.number if len(orders) == 1 else "", self)
        self.number.setVisible(len(orders) == 1)
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        box.rejected.connect(self.reject)
        self.buttons: dict[str, QPushButton] = {}
        for suffix, label in _FORMATS.items():
            self.buttons[suffix] = box.addButton(_(label), QDialogButtonBox.ButtonRole.ActionRole)
            self.buttons[suffix].clicked.connect(partial(self._choose, suffix))
        box.setMinimumWidth(max(box.sizeHint().width(), 480))
        layout = QFormLayout(self)
        layout.addRow(Text(_summary(orders, words), scale=1.1))
        layout.addRow(_("Your business"), self.name)
        layout.addRow(_("Your address"), self.address)
        if len(orders) == 1:
            layout.addRow(_("Order number"), self.number)
        note = _("Dated {date}. Your name and address are kept in the project for next time.")
        layout.addRow(Text(note.format(date=day(first.dated)), Tone.QUIET))
        layout.addRow(box)
        self.buttons[".pdf"].setDefault(True)
        self.name.setFocus()

    @property
    def buyer(self) -> Buyer:
        return Buyer(self.name.text().strip(), self.address.toPlainText().strip())

    def _choose(self, suffix: str) -> None:
        self.suffix = suffix
        self.accept()


def _summary(orders: Sequence[PurchaseOrder], words: Words) -> str:
    count, total = sum(order.line_count for order in orders), sum(order.total or 0 for order in orders)
    lines = ngettext("{count} line", "{count} lines", count).format(count=number(count))
    if len(orders) > 1:
        sentence = _("{lines} for {suppliers} suppliers, each on an order of its own.")
    else:
        sentence = _("{lines} for {name}.") if orders[0].supplier else _("{lines} with no supplier.")
    told = sentence.format(lines=lines, suppliers=number(len(orders)), name=orders[0].supplier[:80])
    return f"{told} {_('{amount} in all.').format(amount=words.money(total))}" if total else told
