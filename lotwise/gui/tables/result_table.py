"""Shows one table of a result, to read, sort, filter, copy and pick from."""

import numpy as np
from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QTableView, QVBoxLayout, QWidget

from lotwise.core.description import Table
from lotwise.core.text import _
from lotwise.gui.tables.grid import Grid
from lotwise.gui.tables.result_model import NO_TABLE, ResultModel
from lotwise.gui.tables.sorting import sorted_rows
from lotwise.gui.widgets.inputs import Choice
from lotwise.gui.widgets.labels import Text, Tone

_MOST_FILTER_CHOICES = 2000


class _ResultGrid(Grid):
    """Qt's own `activated` comes on one click or on two, depending on the desktop."""

    opened = Signal(QModelIndex)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.opened.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)


class ResultTable(QWidget):
    """`picked` gives the key and value of the table's `Pick`; `activated` the source row that was opened."""

    picked = Signal(str, object)
    activated = Signal(int)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._cells = ResultModel(self)
        self._showing = False
        self._choices: list[str] = []
        self.view = _ResultGrid(self._cells)
        self.view.verticalHeader().hide()
        self.note = Text(tone=Tone.QUIET)
        self.filter = Choice()
        self.filter.let_shrink(16)
        self._filter_title = Text(wrap=False)
        top = QHBoxLayout()
        top.addWidget(self.note, 1)
        top.addStretch()
        top.addWidget(self._filter_title)
        top.addWidget(self.filter)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.view, 1)
        self.filter.activated.connect(self._filter_chosen)
        self.view.selectionModel().selectionChanged.connect(self._pick)
        self.view.header.sortIndicatorChanged.connect(self._select_marked)
        self.view.doubleClicked.connect(self._open)
        self.view.opened.connect(self._open)
        self.show_table(None)

    @property
    def table(self) -> Table | None:
        return None if self._cells.table is NO_TABLE else self._cells.table

    def show_table(self, table: Table | None) -> None:
        """A table with the same key as the last keeps its order, its filter and its scroll position."""
        table, last = table or NO_TABLE, self._cells.table
        same = table.key == last.key and len(table.columns) == len(last.columns)
        self._showing = True
        if not same:
            self.view.unsort()
            self.view.selectionModel().clear()
            self.view.scrollToTop()
            self.view.horizontalScrollBar().setValue(0)
        only = self._offer_filter(table, self._cells.only if same else None)
        with self.view.keeping_place():
            self._cells.show_table(table, only)
        hint = _("Click a row to choose it.") if table.pick else ""
        self.note.say(f"{hint} {table.note}".strip())
        self.view.setAccessibleName(table.title)
        behaviour = QTableView.SelectionBehavior
        self.view.setSelectionBehavior(behaviour.SelectRows if table.pick else behaviour.SelectItems)
        self.view.viewport().setCursor(Qt.CursorShape.PointingHandCursor if table.pick else Qt.CursorShape.ArrowCursor)
        self._select_marked()
        self._showing = False

    def _offer_filter(self, table: Table, only: str | None) -> str | None:
        column = None if table.split_by is None else table.columns[table.split_by]
        texts = list({text or "" for text in set(column.values)}) if column else []
        choices = [texts[at] for at in sorted_rows(texts, False)] if 1 < len(texts) <= _MOST_FILTER_CHOICES else []
        if choices != self._choices:
            self._choices = choices
            self.filter.clear()
            self.filter.addItems([_("All"), *(choice or _("(none)") for choice in choices)])
        title = column.title if column and choices else ""
        self._filter_title.say(title)
        self.filter.setAccessibleName(title)
        self.filter.setHidden(not choices)
        self.filter.setCurrentIndex(choices.index(only) + 1 if only in choices else 0)
        return only if only in choices else None

    def _filter_chosen(self, at: int) -> None:
        self._cells.only = self._choices[at - 1] if at else None
        self.show_table(self._cells.table)

    def _select_marked(self) -> None:
        """The selection follows the pick through an undo or a sort, so that the two never disagree."""
        table = self._cells.table
        if not (table.pick and len(table.marked) == 1):
            return
        at = np.flatnonzero(self._cells.rows == next(iter(table.marked)))
        if len(at) == 1:
            showing, self._showing = self._showing, True
            self.view.setAutoScroll(False)
            self.view.setCurrentIndex(self._cells.index(int(at[0]), max(self.view.currentIndex().column(), 0)))
            self.view.setAutoScroll(True)
            self._showing = showing

    def _pick(self) -> None:
        pick = self._cells.table.pick
        if pick and not self._showing and self.view.selectionModel().hasSelection():
            rows, _columns = self.view.chosen()
            if len(rows) == 1:
                self.picked.emit(pick.key, pick.values[rows[0]])

    def _open(self, index: QModelIndex) -> None:
        self.activated.emit(int(self._cells.rows[index.row()]))
