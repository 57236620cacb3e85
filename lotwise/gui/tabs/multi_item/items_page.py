"""The items, a way to find some of them, and beside them the one under the cursor."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QSplitter

from lotwise.core.errors import Problem
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.settings import remember_splitter
from lotwise.gui.tabs.multi_item.item_details import ItemDetails
from lotwise.gui.tabs.multi_item.items_table import ItemsTable
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Page
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone

_PAUSE_MS = 150
_MOST_SUPPLIERS = 2000
_ALL, _WARNED, _CLASS, _SUPPLIER = "all", "warned", "class ", "supplier "


class ItemsPage(Page):
    def __init__(self, live: LiveAnswer, facts: LatestFacts) -> None:
        super().__init__(live, facts)
        self._warned: list[int] = []
        self.table = ItemsTable(self)
        self.details = ItemDetails(self)
        self.search, self.filter = QLineEdit(clearButtonEnabled=True), Choice()
        self.count = Text(tone=Tone.QUIET, wrap=False)
        self.search.setPlaceholderText(_("Find an item"))
        introduce(self.search, _("Find an item"), _("Shows the items whose code or description has these words."))
        introduce(self.filter, _("Items to show"), _("One class, or one supplier. The plan is still for all items."))
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._lay_out()
        self._pause.timeout.connect(self._narrow)
        self.search.textChanged.connect(lambda: self._pause.start())
        self.filter.activated.connect(self._narrow)
        self.table.view.selectionModel().currentChanged.connect(self._follow_cursor)
        self.table.cells.modelReset.connect(self._follow_rows)
        self.table.cells.dataChanged.connect(self._follow_rows)

    def refresh(self) -> None:
        self.table.redraw()
        if facts := self.facts():
            classes = [(_CLASS + name, _("Class {name}").format(name=name)) for name in facts.class_names]
            suppliers = [(_SUPPLIER + name, name) for name in facts.suppliers[:_MOST_SUPPLIERS]]
            warned = [(_WARNED, _("Those in the warning"))] if self._warned else []
            self.filter.offer([(_ALL, _("All items")), *warned, *classes, *suppliers], self.filter.currentData())
        elif not self.live.answer:
            self.filter.clear()
        self.filter.setVisible(self.filter.count() > 1)
        self._follow_cursor()

    def show_rows(self, rows: list[int]) -> None:
        """Put the cursor on the first of these items. Where there are several, show only them."""
        self._warned = rows if len(rows) > 1 else []
        self.refresh()
        self.search.clear()
        self.filter.setCurrentIndex(max(self.filter.findData(_WARNED), 0))
        self._narrow()
        self.table.view.go_to(rows[0], 0)
        self.table.view.setFocus()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.table.show_problems(problems)
        self.details.show_problems(problems)

    def _lay_out(self) -> None:
        top, sets = QHBoxLayout(), self.table.column_sets
        self.filter.let_shrink(14)
        sets.let_shrink(22)
        top.addWidget(self.search, 2)
        top.addWidget(self.filter, 2)
        top.addWidget(self.count)
        top.addStretch(1)
        top.addWidget(Text(_("Columns"), wrap=False))
        top.addWidget(sets, 3)
        self.table.box.insertLayout(0, top)
        self.count.hide()
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=12)
        self.splitter.addWidget(self.table)
        self.splitter.addWidget(self.details)
        self.splitter.setSizes([6400, 3600])
        remember_splitter(self.splitter, f"{self.draft.model.key}/items")
        self.box.addWidget(self.splitter, 1)
        for first, second in ((self.search, self.filter), (self.filter, sets), (sets, self.table.view)):
            self.setTabOrder(first, second)

    def _narrow(self) -> None:
        chosen, facts, rows = self.filter.currentData() or _ALL, self.facts(), None
        if chosen == _WARNED:
            rows = self._warned
        elif facts and chosen.startswith(_CLASS):
            rows = facts.of_class(chosen.removeprefix(_CLASS))
        elif facts and chosen.startswith(_SUPPLIER):
            rows = facts.of_supplier(chosen.removeprefix(_SUPPLIER))
        if self.search.text().strip():
            rows = self.table.items.matching(self.draft.inputs, self.search.text(), rows)
        self.table.show_only(rows)
        self._follow_cursor()

    def _follow_rows(self) -> None:
        """The table shows all its rows again when one comes or goes, or has a problem."""
        cells = self.table.cells
        if cells.only is not None:
            self.count.say(_("{shown} of {count}").format(shown=number(len(cells.rows)), count=number(cells.count)))
        elif not self.count.isHidden():
            self.count.hide()
            self._warned = []
            if not self._pause.isActive():
                self.filter.setCurrentIndex(0)
                self.search.clear()

    def _follow_cursor(self) -> None:
        rows, at = self.table.cells.rows, max(self.table.view.currentIndex().row(), 0)
        self.details.show_item(int(rows[at]) if at < len(rows) else None)
