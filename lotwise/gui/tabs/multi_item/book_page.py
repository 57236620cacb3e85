"""The orders that have been placed: receive, move, cancel and reprint them, or enter one."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QTableView

from lotwise.core.errors import UserError
from lotwise.core.formatting import Words, number
from lotwise.core.text import _, ngettext
from lotwise.editing import order_book
from lotwise.editing.book_lines import Book, open_units
from lotwise.editing.order_book import BookedOrder, LeadTime
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.tabs.multi_item import book_dialogs
from lotwise.gui.tabs.multi_item.book_tables import lead_times_table, lines_table, orders_table
from lotwise.gui.tabs.multi_item.drawers import Drawers
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Page
from lotwise.gui.widgets.inputs import button
from lotwise.gui.widgets.labels import Text, Tone, tell
from lotwise.solvers.model import Raw


class BookPage(Page):
    """A command is for the lines that are selected, or else for the whole of the order."""

    def __init__(self, live: LiveAnswer, facts: LatestFacts) -> None:
        super().__init__(live, facts)
        self._read: Raw | None = None
        self._book, self._orders, self._lead_times = Book({}), list[BookedOrder](), list[LeadTime]()
        self.order: BookedOrder | None = None
        self.orders, self.lines, self.lead_times = ResultTable(), ResultTable(), ResultTable()
        self.hint, self.finished = Text(tone=Tone.QUIET), QCheckBox(_("Finished orders too"))
        self.receive_button = button(_("Receive…"), _("Enter what has arrived: all of it, or a part."), self._receive)
        self.move_button = button(_("Move the date…"), _("Enter the day on which it will now come."), self._move)
        self.cancel_button = button(_("Cancel the rest"), _("What has not arrived will not come."), self._cancel)
        self.reprint_button = button(_("Reprint…"), _("Save this purchase order again."), self._reprint)
        self.add_button = button(_("Enter an order…"), _("One that you placed by telephone, or elsewhere."), self._add)
        self.use_button = button(
            _("Plan with this lead time"), _("For all items of the selected supplier."), self._use_lead_time
        )
        self.drawers = Drawers({"lead_times": self.lead_times})
        self.drawers.row.addWidget(self.use_button)
        self._lay_out()
        self.finished.toggled.connect(self._list)
        self.orders.view.selectionModel().selectionChanged.connect(self._follow_cursor)
        self.orders.activated.connect(self._receive)
        self.drawers.changed.connect(self._fill_drawer)

    def _lay_out(self) -> None:
        top, body = QHBoxLayout(), QHBoxLayout()
        for widget in (self.receive_button, self.move_button, self.cancel_button, self.reprint_button):
            top.addWidget(widget)
        top.addStretch()
        top.addWidget(self.finished)
        top.addWidget(self.add_button)
        body.addWidget(self.orders, 11)
        body.addWidget(self.lines, 9)
        self.box.addLayout(top)
        self.box.addWidget(self.hint)
        self.box.addLayout(body, 100)
        self.box.addWidget(self.drawers)

    def refresh(self) -> None:
        if self.draft.inputs is not self._read:
            self._read, self._book = self.draft.inputs, Book(self.draft.inputs)
            self._lead_times = order_book.lead_times(self._book)
            self.drawers.offer({"lead_times": _("Real lead times")} if self._lead_times else {})
            self._fill_drawer()
            self._list()

    def show_rows(self, rows: Sequence[int]) -> None:
        """The first order that has one of these lines."""
        wanted = set(rows)
        self.orders.view.go_to(
            next((at for at, each in enumerate(self._orders) if wanted.intersection(each.rows)), 0), 0
        )

    def _list(self) -> None:
        book, was = self._book, self.order
        self._orders = order_book.booked_orders(book, done_too=self.finished.isChecked())
        self.orders.show_table(orders_table(book, self._orders, Words(self.draft.currency)))
        self.orders.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.orders.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.show_rows(was.rows if was else ())
        self._follow_cursor()
        undated = sum(1 for at, item in enumerate(book.items) if item.get("on_order") and book.undated(at))
        told = ngettext(
            "{count} item has units on order with no date.", "{count} items have units on order with no date.", undated
        )
        none = _("No order is open. What you mark as ordered is listed here, and so is a file of open orders.")
        self.hint.say(told.format(count=number(undated)) if undated else "" if self._orders else none)

    def _follow_cursor(self) -> None:
        rows = [row for row in self.orders.view.chosen()[0] if row < len(self._orders)]
        self.order = self._orders[rows[0]] if rows else None
        self.lines.show_table(lines_table(self._book, self.order.rows) if self.order else None)
        self.lines.view.clearSelection()
        self.lines.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        for each in (self.receive_button, self.move_button, self.cancel_button):
            each.setEnabled(bool(self._open_rows()))
        self.reprint_button.setEnabled(bool(self.order))

    def _open_rows(self) -> list[int]:
        rows = self.order.rows if self.order else []
        if self.lines.view.selectionModel().hasSelection():
            rows = [rows[at] for at in self.lines.view.chosen()[0]]
        return [row for row in rows if open_units(self._book.lines[row])]

    def _fill_drawer(self) -> None:
        self.box.setStretchFactor(self.drawers, 70 if self.drawers.key else 0)
        self.use_button.setVisible(bool(self.drawers.key))
        self.lead_times.show_table(lead_times_table(self._lead_times))

    def _apply(self, label: str, inputs: Raw | None) -> None:
        if inputs is not None and inputs != self.draft.inputs:
            self.draft.set_inputs(label, inputs)

    def _receive(self) -> None:
        if rows := self._open_rows():
            self._apply(_("receive a delivery"), book_dialogs.receive(self, self.draft.inputs, rows))

    def _move(self) -> None:
        if rows := self._open_rows():
            self._apply(_("move a delivery"), book_dialogs.move(self, self.draft.inputs, rows))

    def _cancel(self) -> None:
        self._apply(_("cancel an order"), order_book.changed(self.draft.inputs, self._open_rows(), closed=True))

    def _add(self) -> None:
        self._apply(_("enter an order"), book_dialogs.enter(self, self.draft.inputs))

    def _use_lead_time(self) -> None:
        seen = self._lead_times[next(iter(self.lead_times.view.chosen()[0]), 0)]
        self._apply(_("use the real lead time"), order_book.with_lead_time(self.draft.inputs, seen))

    def _reprint(self) -> None:
        from lotwise.exporting.purchase_orders import reprinted
        from lotwise.gui.exporting.purchase_orders import save_orders

        if self.order:
            try:
                order = reprinted(self.draft.document.project, self._book, self.order, date.today())
            except UserError as error:
                tell(self, str(error))
            else:
                save_orders(self, self.draft, [order], placed=True)
