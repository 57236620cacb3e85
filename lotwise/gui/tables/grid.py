"""The view that every table shares: it sizes its columns, sorts, copies, and keeps its place."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QEvent, QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QFontMetrics, QKeyEvent, QKeySequence, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMenu, QTableView

from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.editing.copying import MOST_CELLS, block_text, copied_cells
from lotwise.gui.jobs import waiting
from lotwise.gui.tables.grid_model import GridModel
from lotwise.gui.tables.headers import ColumnHeader, RowHeader
from lotwise.gui.widgets.labels import tell

_CELL_PAD = 14
_ICON = 24
_WIDEST = 720
_AHEAD = 200

Keys = QKeySequence.StandardKey | str


class Grid(QTableView):
    def __init__(self, cells: GridModel) -> None:
        super().__init__()
        self.cells = cells
        self._fitted: set[int] = set()
        self._dragged: set[int] = set()
        self._fitting = False
        self.header = ColumnHeader(self)
        self.setHorizontalHeader(self.header)
        self.setVerticalHeader(RowHeader(self))
        self.setModel(cells)
        self.setSortingEnabled(True)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.header.sectionResized.connect(self._column_resized)
        cells.dataChanged.connect(self._rows_changed)
        self.horizontalScrollBar().valueChanged.connect(self._fit_columns)
        self.add_command(_("Copy"), self.copy, QKeySequence.StandardKey.Copy)
        self.add_command(_("Copy the whole table"), self.copy_all)
        self.add_command(_("Select this column"), self._select_current_column, "Ctrl+Space")
        self.sort_action = self.add_command(_("Sort by this column"), self._sort_by_current)

    def add_command(self, label: str, run: Callable[[], object], keys: Keys = "") -> QAction:
        """An entry of the context menu, whose keys work while the table has the focus."""
        action = QAction(label, self)
        action.setShortcuts(QKeySequence.keyBindings(keys) if not isinstance(keys, str) else [QKeySequence(keys)])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(run)
        self.addAction(action)
        return action

    @contextmanager
    def keeping_place(self) -> Iterator[None]:
        """Around a change of the model's content: the scroll position and the current cell stay."""
        bars = self.horizontalScrollBar(), self.verticalScrollBar()
        positions, row, column = [bar.value() for bar in bars], self.currentIndex().row(), self.currentIndex().column()
        widths = {at: self.columnWidth(at) for at in self._fitted}
        headings = self.cells.headings
        yield
        if self.cells.headings != headings:
            self._dragged.clear()
            widths.clear()
        self._fitted.clear()
        self._fit_columns(at_least=widths)
        if row >= 0 and not self.currentIndex().isValid():
            index = self.cells.index(min(row, len(self.cells.rows) - 1), min(column, len(self.cells.headings) - 1))
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.NoUpdate)
        self.updateGeometries()
        for bar, position in zip(bars, positions, strict=True):
            bar.setValue(position)

    def go_to(self, row: int, column: int) -> None:
        """Put the cursor on a source row."""
        for at in np.flatnonzero(self.cells.rows == row).tolist():
            index = self.cells.index(at, column)
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            self.scrollTo(index)

    def forget_widths(self) -> None:
        """For other content under the same headings."""
        self._fitted.clear()
        self._dragged.clear()

    def unsort(self) -> None:
        self.cells.sorted_by = None
        self.header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)

    def blocks(self) -> list[tuple[slice, range]]:
        """The selection, or else the current cell, as rows on screen and columns. Qt would list every cell."""
        ranges = self.selectionModel().selection()
        if not ranges.count() and self.currentIndex().isValid():
            ranges.select(self.currentIndex(), self.currentIndex())
        return [
            (slice(each.top(), each.bottom() + 1), range(each.left(), each.right() + 1))
            for each in map(ranges.at, range(ranges.count()))
        ]

    def chosen(self) -> tuple[list[int], list[int]]:
        """The source rows, in the order on screen, and the columns that the selection touches."""
        rows = np.zeros(len(self.cells.rows), dtype=bool)
        columns: set[int] = set()
        for down, across in self.blocks():
            rows[down] = True
            columns.update(across)
        return self.cells.rows[rows].tolist(), sorted(columns)

    def copy(self) -> None:
        if self.selectionModel().hasSelection():
            self._copy(*self.chosen())
        else:
            self.copy_all()

    def copy_all(self) -> None:
        self._copy(self.cells.rows.tolist(), list(range(len(self.cells.headings))))

    def copies_headings(self, rows: int, columns: int) -> bool:
        return rows * columns > 1

    def event(self, event: QEvent) -> bool:
        # The window's own menus may have the same keys, and Qt would then give them to neither.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._command(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if action := self._command(event):
            action.trigger()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        # Entered from Python, the whole painting holds the GIL instead of winning it back for each cell.
        super().paintEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _command(self, event: QKeyEvent) -> QAction | None:
        keys = QKeySequence(event.key() | (event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier).value)
        return next((action for action in self.actions() if keys in action.shortcuts()), None)

    def _copy(self, rows: list[int], columns: list[int]) -> None:
        if len(rows) * len(columns) > MOST_CELLS:
            message = _("Up to {most} cells can be copied at once. Select fewer, or export the table.")
            tell(self, message.format(most=number(MOST_CELLS)))
            return
        with waiting():
            lines = list(zip(*(self.cells.copied(rows, column) for column in columns), strict=True))
            if self.copies_headings(len(rows), len(columns)):
                lines.insert(
                    0, tuple(copied_cells((self.cells.headings[column].text for column in columns), Kind.TEXT))
                )
            QApplication.clipboard().setText(block_text(lines))

    def _select_current_column(self) -> None:
        flags = QItemSelectionModel.SelectionFlag
        self.selectionModel().select(self.currentIndex(), flags.ClearAndSelect | flags.Columns)

    def _sort_by_current(self) -> None:
        """As a click on the header does: up, then down, then as entered."""
        column = max(self.currentIndex().column(), 0)
        again = self.cells.sorted_by == (column, False)
        order = Qt.SortOrder.DescendingOrder if again else Qt.SortOrder.AscendingOrder
        self.header.setSortIndicator(-1 if self.cells.sorted_by == (column, True) else column, order)

    def _rows_changed(self) -> None:
        self.verticalHeader().viewport().update()

    def _fit_columns(self, _position: int = 0, at_least: dict[int, int] | None = None) -> None:
        """Size columns as they come into view, since there may be hundreds."""
        if self._fitting:
            return
        self._fitting = True
        for column in range(max(self.columnAt(0), 0), len(self.cells.headings)):
            if self.columnViewportPosition(column) > self.width() + _AHEAD:
                break
            if column not in self._fitted:
                self._fitted.add(column)
                kept = (at_least or {}).get(column, 0)
                dragged = kept and column in self._dragged
                self.setColumnWidth(column, kept if dragged else max(self.sizeHintForColumn(column), kept))
        self.header.fit_height(self._fitted)
        self._fitting = False

    def sizeHintForColumn(self, column: int) -> int:
        width = 0
        for look in (self.cells.look(row, column) for row in {*self.cells.sample(column), *self.cells.longest(column)}):
            metrics = QFontMetrics(look.font) if look.font else self.fontMetrics()
            width = max(width, metrics.horizontalAdvance(look.text[:200]) + _ICON * bool(look.icon or look.ticked))
        return max(min(width + _CELL_PAD, _WIDEST), self.header.width_for(self.cells.headings[column]))

    def _column_resized(self, column: int) -> None:
        if not self._fitting and column in self._fitted:
            self._dragged.add(column)
            self.header.fit_height(self._fitted)
