"""What to order today, supplier by supplier, why, and the buttons that send it."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QToolButton, QWidget

from lotwise.buying.presenting.orders import cuts_sentence, supplier_heading
from lotwise.buying.today import SupplierOrder, TodaysOrder
from lotwise.core.checking import refusal
from lotwise.core.errors import Problem
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, day, number
from lotwise.core.places import REMOVE
from lotwise.core.text import _, ngettext
from lotwise.core.units import Calendar
from lotwise.editing import orders
from lotwise.editing.cell_values import CellReader
from lotwise.editing.columns import columns_of
from lotwise.editing.orders import marked_as_ordered
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.tabs.multi_item.item_commands import ItemCommands
from lotwise.gui.tabs.multi_item.order_grid import OrderGrid
from lotwise.gui.tabs.multi_item.order_model import HEADING, OrderModel
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Page
from lotwise.gui.tabs.multi_item.why_panel import WhyPanel
from lotwise.gui.widgets.inputs import button, introduce
from lotwise.gui.widgets.labels import OneLine, Text, Tone, ask
from lotwise.gui.widgets.number_edit import DoubtNote, NumberEdit
from lotwise.gui.widgets.veil import Veil
from lotwise.solvers.answer import Answer
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.calendar_fields import SPEND_LIMIT
from lotwise.solvers.multi_item.fields import ORDER_CHANGES, STOCK_DATE
from lotwise.solvers.multi_item.result import todays_order

EXHIBITS = ("order_now",)
"""The keys of the tables that this page stands for."""


class SupplierHeading(QWidget):
    """`buttons` are by their text."""

    def __init__(self, name: str, sentence: str, commands: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Window)
        self.name, self.sentence = Text(name[:60], scale=1.05, wrap=False), OneLine(sentence)
        self.fold_button = QToolButton(autoRaise=True)
        self.fold_button.setIconSize(self.fold_button.iconSize() * 0.6)
        introduce(self.fold_button, _("Fold or unfold {name}").format(name=name))
        self.buttons = {text: QPushButton(text) for text in commands}
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 3, 4, 3)
        row.addWidget(self.fold_button)
        row.addWidget(self.name)
        row.addWidget(self.sentence, 1)
        for text, each in self.buttons.items():
            each.setAccessibleName(f"{name}: {text}")
            each.clicked.connect(lambda _checked=False, command=commands[text]: command())
            row.addWidget(each)


class OrderPage(Page):
    def __init__(self, live: LiveAnswer, facts: LatestFacts) -> None:
        super().__init__(live, facts)
        self._answer: Answer | None = None
        self._noticed: Raw | None = None  # the inputs for which the notice holds
        self._explained: int | None = None
        self.lines = OrderModel(self)
        self.view, self.why = OrderGrid(self.lines, self._heading), WhyPanel()
        self.notice, self.cuts, self.veil = Text(tone=Tone.GOOD), Text(tone=Tone.WARNING), Veil(self.view)
        self.send_button = button(
            _("Send all orders…"), _("Save a purchase order for each supplier, as PDF, Excel or CSV."), self._send
        )
        self.mark_button = button(
            _("Mark all as ordered"), _("Count these lines as on order, so that none is ordered twice."), self._mark
        )
        self.reset_button = button(
            _("Discard my changes"), _("Go back to the order that Lotwise suggests."), self._reset
        )
        self.update_button = button(
            _("Update from file…"), _("Take the new stock and sales from your files. All else stays."), self._update
        )
        self.date_button, self.limit = QPushButton(flat=True), NumberEdit(Kind.MONEY)
        self.search = QLineEdit(clearButtonEnabled=True, placeholderText=_("Search"))
        introduce(self.date_button, _(STOCK_DATE.label), _(STOCK_DATE.help))
        introduce(self.limit, _(SPEND_LIMIT.label), _(SPEND_LIMIT.help))
        introduce(self.search, _("Search"), _("Show only the lines with this text."))
        self._lay_out()
        self.view.add_command(_("Leave out"), self._leave_out_chosen, "Del")
        self.commands = ItemCommands(self.view, self.draft, self.view.chosen_items)
        self.why.menu.addActions(self.commands.actions)
        self.fold_action = self.view.add_command(_("Fold or unfold all suppliers"), self._fold_all)
        self.why.opened.connect(self.view.make_room)
        self.lines.ticked.connect(self._tick)
        # A question about the number may follow, and no dialog may open while Qt closes the editor.
        self.lines.entered.connect(self._enter, Qt.ConnectionType.QueuedConnection)
        self.limit.edited.connect(self._limit_spending)
        self.search.textChanged.connect(self._arrange)
        self.view.header.sortIndicatorChanged.connect(self._arrange)
        self.view.selectionModel().selectionChanged.connect(self._explain)

    def _lay_out(self) -> None:
        top, body, foot = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for widget in (self.send_button, self.mark_button, self.reset_button):
            top.addWidget(widget)
        top.addStretch()
        top.addWidget(self.date_button)
        top.addWidget(self.update_button)
        body.addWidget(self.view, 1)
        body.addWidget(self.why)
        self.limit.setFixedWidth(120)
        self.limit.setPlaceholderText(_("No limit"))
        self.search.setFixedWidth(180)
        foot.addWidget(Text(_(SPEND_LIMIT.label), wrap=False))
        for part, stretch in ((self.limit, 0), (DoubtNote(self.limit), 0), (self.cuts, 100)):
            foot.addWidget(part, stretch)
        foot.addStretch(1)
        foot.addWidget(self.search)
        self.box.addLayout(top)
        self.box.addWidget(self.notice)
        self.box.addLayout(body, 1)
        self.box.addLayout(foot)

    def show_rows(self, items: list[int]) -> None:
        self.search.clear()
        for row in (self.lines.items == items[0]).nonzero()[0].tolist():
            self.view.go_to(row, self.lines.quantity_column)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        if own := [each.message for each in problems if each.place == (SPEND_LIMIT.key,)]:
            self.cuts.say(own[0], Tone.ERROR)

    def refresh(self) -> None:
        live, inputs = self.live, self.draft.inputs
        if live.answer is not self._answer:
            self._show(live.answer)
        if self._answer:
            self.lines.show_changes(orders.changes_of(inputs), orders.changes_of(self._answer.raw))
        order, usable = self.lines.order, self._answer is not None and (live.fresh or live.pending)
        self.veil.draw(not usable)
        self.view.setEnabled(usable)
        self.limit.set_value(inputs.get(SPEND_LIMIT.key))
        for each in (self.send_button, self.mark_button):
            each.setEnabled(bool(usable and order and order.quantities.any()))
        self.reset_button.setHidden(len(orders.as_suggested(inputs)) == len(inputs))
        self.notice.setVisible(inputs is self._noticed)

    def _show(self, answer: Answer | None) -> None:
        self._answer = answer
        order = todays_order(answer.inputs, answer.result) if answer else None
        self.view.show_order(order, self._words)
        counted_on = order.policy.items.stock.counted_on if order else None
        dated = _("Stock as of {date}").format(date=day(counted_on)) if counted_on else _("Date the stock count…")
        self.date_button.setText(dated)
        self.cuts.say(cuts_sentence(order, self._words) if order else "", Tone.WARNING)
        self._follow_explained()

    def _arrange(self) -> None:
        self.lines.search = self.search.text().strip()
        self.view.show_order(self.lines.order, self._words)
        self._follow_explained()

    def _explain(self) -> None:
        here = self.view.currentIndex()
        item = int(self.lines.items[here.row()]) if here.isValid() else HEADING
        if self.lines.order and self.view.selectionModel().hasSelection() and item != HEADING:
            self._explained = item
            self.why.show_line(self.lines.order, item)

    def _follow_explained(self) -> None:
        """Its line may have moved, or gone."""
        rows = (self.lines.items == self._explained).nonzero()[0].tolist()
        if not (rows and self.lines.order and self._explained is not None):
            self.why.hide()
        elif not self.why.isHidden():
            self.why.show_line(self.lines.order, self._explained)
            if self.view.currentIndex().row() != rows[0] and self.view.state() != OrderGrid.State.EditingState:
                self.view.go_to(rows[0], max(self.view.currentIndex().column(), 0))

    def _fold(self, name: str) -> None:
        self.lines.folded ^= {name}
        self._arrange()

    def _fold_all(self) -> None:
        order = self.lines.order
        self.lines.folded = set() if self.lines.folded or not order else {each.name for each in order.suppliers}
        self._arrange()

    def _limit_spending(self, amount: object) -> None:
        self.draft.set((SPEND_LIMIT.key,), REMOVE if amount is None else amount, typing=True)

    @property
    def _words(self) -> Words:
        return Words(self.draft.currency, self._answer.calendar if self._answer else Calendar())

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
        heading = SupplierHeading(title, sentence[:1].upper() + sentence[1:], commands)
        heading.fold_button.setArrowType(
            Qt.ArrowType.RightArrow if name in self.lines.folded else Qt.ArrowType.DownArrow
        )
        heading.fold_button.clicked.connect(lambda: self._fold(name))
        return heading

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

    def _reset(self) -> None:
        self.draft.set_inputs(_("discard my changes to the order"), orders.as_suggested(self.draft.inputs))
