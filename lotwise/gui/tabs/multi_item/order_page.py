"""What to order today, supplier by supplier, and the buttons that send it. What comes next unfolds beneath."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QWidget

from lotwise.buying.outlook import due_next
from lotwise.buying.presenting.orders import supplier_heading
from lotwise.buying.today import SupplierOrder, TodaysOrder
from lotwise.core.checking import refusal
from lotwise.core.description import Table
from lotwise.core.formatting import Words, day, number
from lotwise.core.text import _, ngettext
from lotwise.core.units import Calendar
from lotwise.editing import orders
from lotwise.editing.cell_values import CellReader
from lotwise.editing.columns import columns_of
from lotwise.editing.orders import marked_as_ordered
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.tabs.multi_item.drawers import Drawers
from lotwise.gui.tabs.multi_item.order_grid import OrderGrid
from lotwise.gui.tabs.multi_item.order_model import OrderModel
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Page
from lotwise.gui.widgets.inputs import introduce
from lotwise.gui.widgets.labels import Text, Tone, ask, tooltip
from lotwise.gui.widgets.veil import Veil
from lotwise.solvers.answer import Answer
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import ORDER_CHANGES, STOCK_DATE
from lotwise.solvers.multi_item.result import todays_order

_BENEATH = ("due_next", "excess")
EXHIBITS = ("order_now", *_BENEATH)
"""The keys of the tables that this page stands for, and that the Plan page leaves out."""


class SupplierHeading(QWidget):
    """`buttons` are by their text."""

    def __init__(self, name: str, sentence: str, commands: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Window)
        self.name, self.sentence = Text(name[:60], scale=1.05, wrap=False), Text(sentence, wrap=False)
        self.sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.sentence.setToolTip(tooltip(sentence))
        self.buttons = {text: QPushButton(text) for text in commands}
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 3, 4, 3)
        row.addWidget(self.name)
        row.addWidget(self.sentence, 1)
        for text, button in self.buttons.items():
            button.setAccessibleName(f"{name}: {text}")
            button.clicked.connect(lambda _checked=False, command=commands[text]: command())
            row.addWidget(button)


class OrderPage(Page):
    def __init__(self, live: LiveAnswer, facts: LatestFacts) -> None:
        super().__init__(live, facts)
        self._answer: Answer | None = None
        self._noticed: Raw | None = None  # the inputs for which the notice holds
        self._beneath: dict[str, Table] = {}
        self.lines = OrderModel(self)
        self.view = OrderGrid(self.lines, self._heading)
        self.notice, self.idle = Text(tone=Tone.GOOD), Text(tone=Tone.QUIET, wrap=False)
        self.tables = {key: ResultTable() for key in _BENEATH}
        self.drawers, self.veil = Drawers(dict(self.tables)), Veil(self.view)
        self._top = QHBoxLayout()
        self.send_button = self._add_button(
            _("Send all orders…"), _("Save a purchase order for each supplier, as PDF, Excel or CSV."), self._send
        )
        self.mark_button = self._add_button(
            _("Mark all as ordered"), _("Count these lines as on order, so that none is ordered twice."), self._mark
        )
        self.reset_button = self._add_button(
            _("Discard my changes"), _("Go back to the order that Lotwise suggests."), self._reset
        )
        self._top.addStretch()
        self.date_button = QPushButton(flat=True)
        introduce(self.date_button, _(STOCK_DATE.label), _(STOCK_DATE.help))
        self._top.addWidget(self.date_button)
        self.update_button = self._add_button(
            _("Update from file…"), _("Take the new stock and sales from your files. All else stays."), self._update
        )
        self.idle.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.drawers.row.insertWidget(len(_BENEATH), self.idle, 100)
        self.box.addLayout(self._top)
        for widget, stretch in ((self.notice, 0), (self.view, 100), (self.drawers, 0)):
            self.box.addWidget(widget, stretch)
        self.box.addStretch(1)
        self.view.add_command(_("Leave out"), self._leave_out_chosen, "Del")
        self.lines.ticked.connect(self._tick)
        # A question about the number may follow, and no dialog may open while Qt closes the editor.
        self.lines.entered.connect(self._enter, Qt.ConnectionType.QueuedConnection)
        self.drawers.changed.connect(self._fill_drawer)
        self.tables["due_next"].activated.connect(self._add_early)

    def refresh(self) -> None:
        live, inputs = self.live, self.draft.inputs
        if live.answer is not self._answer:
            self._show(live.answer)
        if self._answer:
            self.lines.show_changes(orders.changes_of(inputs), orders.changes_of(self._answer.raw))
        order, usable = self.lines.order, self._answer is not None and (live.fresh or live.pending)
        self.veil.draw(not usable)
        self.view.setEnabled(usable)
        for button in (self.send_button, self.mark_button):
            button.setEnabled(bool(usable and order and order.quantities.any()))
        self.reset_button.setHidden(len(orders.as_suggested(inputs)) == len(inputs))
        self.notice.setVisible(inputs is self._noticed)

    def _show(self, answer: Answer | None) -> None:
        self._answer = answer
        order = todays_order(answer.inputs, answer.result) if answer else None
        self.view.show_order(order, self._words)
        counted_on = order.policy.items.stock.counted_on if order else None
        dated = _("Stock as of {date}").format(date=day(counted_on)) if counted_on else _("Date the stock count…")
        self.date_button.setText(dated)
        tables = self.live.description.tables if self.live.description else ()
        self._beneath = {table.key: table for table in tables if table.key in _BENEATH}
        self.drawers.offer({key: table.title for key, table in self._beneath.items()})
        nothing = bool(order and not order.suppliers)
        self.view.setHidden(nothing)
        if nothing and self.drawers.key is None and "due_next" in self._beneath:
            self.drawers.open("due_next")
        self._fill_drawer()

    @property
    def _words(self) -> Words:
        return Words(self.draft.currency, self._answer.calendar if self._answer else Calendar())

    def _add_button(self, text: str, help_text: str, act: Callable[[], object]) -> QPushButton:
        button = QPushButton(text)
        introduce(button, text, help_text)
        button.clicked.connect(lambda: act())
        self._top.addWidget(button)
        return button

    def _heading(self, supplier: SupplierOrder) -> QWidget:
        order, name = supplier.order, supplier.name
        commands: dict[str, Callable[[], object]] = {}
        if order.top_ups[supplier.items].any():
            commands[_("Remove top-ups")] = partial(self._remove_top_ups, supplier)
        if supplier.brought_forward:
            commands[_("Wait for its turn")] = partial(self._bring_forward, name, False)
        elif supplier.next_turn:
            commands[_("Bring forward")] = partial(self._bring_forward, name, True)
        if order.quantities[supplier.items].any():
            commands[_("Send…")] = partial(self._send, [name])
            commands[_("Mark as ordered")] = partial(self._mark, [name])
        title = name or _("No supplier")
        sentence = supplier_heading(order, supplier, self._words).removeprefix(f"{title}: ")
        return SupplierHeading(title, sentence[:1].upper() + sentence[1:], commands)

    def _fill_drawer(self) -> None:
        excess = self._beneath.get("excess")
        self.idle.say(excess.note if excess and self.drawers.key is None else "")
        self.box.setStretchFactor(self.drawers, 90 if self.drawers.key else 0)
        if (key := self.drawers.key) and key in self._beneath:
            table = self._beneath[key].without_empty_columns()
            hint = _("Double-click an item to order it today.") if key == "due_next" else ""
            self.tables[key].show_table(replace(table, note=f"{table.note} {hint}".strip()))

    def _after_typing(self, command: Callable[[Answer], object]) -> None:
        """A quantity that is still being typed goes first."""
        self.view.setFocus()
        QTimer.singleShot(0, self, partial(self.when_fresh, command))

    def _send(self, suppliers: list[str] | None = None) -> None:
        from lotwise.gui.exporting.purchase_orders import send_orders

        def send(answer: Answer) -> None:
            if path := send_orders(self, self.draft, answer, suppliers):
                self._noticed = self.draft.inputs
                told = _("Saved as {file}. Once you have sent it, click Mark as ordered.")
                self.notice.say(told.format(file=path.name), Tone.GOOD)

        self._after_typing(send)

    def _mark(self, suppliers: list[str] | None = None) -> None:
        self._after_typing(partial(self._mark_now, suppliers))

    def _mark_now(self, suppliers: list[str] | None, answer: Answer) -> None:
        order = todays_order(answer.inputs, answer.result)
        if count := sum(len(each.to_send) for each in order.to_send if suppliers is None or each.name in suppliers):
            self._noticed = marked_as_ordered(self.draft.inputs, order, date.today(), suppliers)
            done = ngettext("{count} line now counts as on order.", "{count} lines now count as on order.", count)
            self.notice.say(done.format(count=number(count)), Tone.GOOD)
            self.draft.set_inputs(_("mark as ordered"), self._noticed)

    def _update(self) -> None:
        from lotwise.gui.importing import update_from_file

        update_from_file(self, self.draft, None)

    def _edit(self, label: str, edit: Callable[[Raw, TodaysOrder], Raw]) -> None:
        if self.lines.order and (inputs := edit(self.draft.inputs, self.lines.order)) != self.draft.inputs:
            self.draft.set_inputs(label, inputs)

    def _change(self, quantities: dict[int, float | None]) -> None:
        self._edit(_("change today's order"), partial(orders.with_quantities, quantities=quantities))

    def _tick(self, item: int, ticked: bool) -> None:
        if ticked:
            self._edit(_("change today's order"), partial(orders.with_lines, items=[item]))
        else:
            self._change({item: 0})

    def _enter(self, item: int, text: str) -> None:
        column = columns_of(ORDER_CHANGES, {})[0]
        reader = CellReader(self.draft.time_unit, partial(ask, self))
        (quantity,) = reader.values(column, [text], [None])
        if quantity is not None and (problem := refusal(column.field, quantity, Calendar())):
            self.notice.say(_("The quantity was not changed. {problem}").format(problem=problem), Tone.ERROR)
            self._noticed = None
        elif not reader.doubted:
            self._change({item: quantity})

    def _leave_out_chosen(self) -> None:
        self._change(dict.fromkeys(self.view.chosen_items(), 0))

    def _remove_top_ups(self, supplier: SupplierOrder) -> None:
        order = supplier.order
        self._change({at: order.needed[at] for at in supplier.items.tolist() if order.top_ups[at]})

    def _bring_forward(self, name: str, forward: bool) -> None:
        label = _("bring {name} forward") if forward else _("wait for the turn of {name}")
        self.draft.set_inputs(label.format(name=name), orders.with_supplier_forward(self.draft.inputs, name, forward))

    def _add_early(self, row: int) -> None:
        if order := self.lines.order:
            coming = due_next(order)
            self._change({int(coming.items[row]): coming.quantities[row]})

    def _reset(self) -> None:
        self.draft.set_inputs(_("discard my changes to the order"), orders.as_suggested(self.draft.inputs))
