"""The questions behind the order book's commands. Each gives the changed inputs, or None if the user gave up."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from lotwise.core.errors import UserError
from lotwise.core.formatting import decimal_mark, typed
from lotwise.core.names import name_key
from lotwise.core.text import _
from lotwise.core.typing_numbers import read
from lotwise.editing import order_book
from lotwise.editing.book_lines import Book, open_units, text_of
from lotwise.gui.widgets.asking import Asking, DayEdit
from lotwise.gui.widgets.inputs import Choice
from lotwise.solvers.model import Raw


class Quantities(QTableWidget):
    """A quantity to type beside each item."""

    def __init__(self, heading: str) -> None:
        super().__init__(0, 3)
        self.setHorizontalHeaderLabels([_("Item"), _("Description"), heading])
        self.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.setTabKeyNavigation(False)
        self.setMinimumSize(560, 240)

    def fill(self, rows: Sequence[tuple[str, str, float | None]]) -> None:
        self.setRowCount(len(rows))
        for row, (name, description, quantity) in enumerate(rows):
            cells = [
                QTableWidgetItem(text) for text in (name, description, "" if quantity is None else typed(quantity))
            ]
            cells[2].setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            for column, cell in enumerate(cells):
                cell.setFlags(cell.flags() if column == 2 else Qt.ItemFlag.ItemIsEnabled)
                self.setItem(row, column, cell)
        self.resizeColumnToContents(0)
        self.setCurrentCell(0, 2)

    def amounts(self) -> list[float]:
        """0 for an empty cell. Raises `UserError`."""
        self.setCurrentCell(self.currentRow(), 0)  # takes in what is still being typed
        found = []
        for row in range(self.rowCount()):
            name, text = (str(self.model().index(row, column).data() or "").strip() for column in (0, 2))
            reading = read(text or "0")
            value = None if reading.percent else reading.value(decimal_mark())
            if value is None or not 0 <= value < 1e15:
                raise UserError(
                    _("{item}: enter a quantity of at least 0, not “{text}”.").format(item=name, text=text[:40])
                )
            found.append(value)
        return found


def receive(parent: QWidget, inputs: Raw, rows: list[int]) -> Raw | None:
    book = Book(inputs)
    asking = Asking(parent, _("Receive"), _("What has arrived? It counts as stock until your next count."))
    table, lines = asking.add(_("Lines"), Quantities(_("Arrived")), wide=True), [book.lines[row] for row in rows]
    table.fill(
        [
            (text_of(line.get("item")), text_of(book.term(book.item_of(line), "description")), open_units(line))
            for line in lines
        ]
    )
    return asking.run(lambda: order_book.received(inputs, dict(zip(rows, table.amounts(), strict=True)), date.today()))


def move(parent: QWidget, inputs: Raw, rows: list[int]) -> Raw | None:
    book, asking = Book(inputs), Asking(parent, _("Move the date"))
    today = book.counted_on or date.today()
    due = asking.add(_("Due on"), DayEdit(max(book.due(book.lines[rows[0]]) or today, today)))
    return asking.run(lambda: order_book.changed(inputs, rows, due=due.day))


def enter(parent: QWidget, inputs: Raw) -> Raw | None:
    book, asking = Book(inputs), Asking(parent, _("Enter an order"))
    today, names = book.counted_on or date.today(), [text_of(item.get("supplier")) for item in book.items]
    supplier, number = asking.add(_("Supplier"), Choice()), asking.add(_("Order number"), QLineEdit(maxLength=100))
    supplier.offer(sorted({name_key(name): name or _("No supplier") for name in names}.items()))
    number.setPlaceholderText(_("Lotwise gives it one"))
    ordered = asking.add(_("Ordered on"), DayEdit(today))
    usual = asking.add(_("Delivery"), QCheckBox(_("After the usual lead time")))
    due, table = asking.add(_("Due on"), DayEdit(today)), asking.add(_("Lines"), Quantities(_("Quantity")), wide=True)
    usual.toggled.connect(due.setDisabled)
    usual.setChecked(True)
    rows: list[int] = []

    def list_items() -> None:
        rows[:] = [at for at, name in enumerate(names) if name_key(name) == supplier.currentData()]
        table.fill(
            [(text_of(book.items[at].get("name")), text_of(book.items[at].get("description")), None) for at in rows]
        )

    def order() -> Raw:
        lines = {at: quantity for at, quantity in zip(rows, table.amounts(), strict=True) if quantity}
        if not lines:
            raise UserError(_("Enter a quantity for at least one item."))
        if not usual.isChecked() and due.day < ordered.day:
            raise UserError(_("The delivery cannot come before the order."))
        return order_book.with_order(
            inputs, number.text().strip(), lines, ordered.day, None if usual.isChecked() else due.day
        )

    supplier.activated.connect(list_items)
    list_items()
    return asking.run(order)
