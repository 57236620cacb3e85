"""The lines of today's order, under a heading with its own buttons for each supplier."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QWidget

from lotwise.buying.today import SupplierOrder, TodaysOrder
from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.gui.tables.grid import Grid
from lotwise.gui.tables.grid_model import Index
from lotwise.gui.tabs.multi_item.order_model import HEADING, OrderModel

_AIR, _LEAST_REASON = 8, 110
_ROOMY = 160  # characters


class _Editor(QStyledItemDelegate):
    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # The lines are redrawn whenever an answer arrives, which must not undo what is being typed.
        if not editor.property("opened"):
            editor.setProperty("opened", True)
            super().setEditorData(editor, index)


class OrderGrid(Grid):
    """`headings` holds, by row, those that have come into view: there may be thousands of suppliers."""

    def __init__(self, lines: OrderModel, make_heading: Callable[[SupplierOrder], QWidget]) -> None:
        super().__init__(lines)
        self.lines, self._make_heading = lines, make_heading
        self.headings: dict[int, QWidget] = {}
        self._narrow = False
        self.setAccessibleName(_("Order now"))
        self.setItemDelegate(_Editor(self))
        self.setAlternatingRowColors(False)
        self.setVerticalScrollMode(Grid.ScrollMode.ScrollPerPixel)
        self.setEditTriggers(
            Grid.EditTrigger.DoubleClicked | Grid.EditTrigger.EditKeyPressed | Grid.EditTrigger.AnyKeyPressed
        )
        self.verticalHeader().hide()
        self.header.setStretchLastSection(True)
        self.verticalScrollBar().valueChanged.connect(self._add_headings)

    def show_order(self, order: TodaysOrder | None, words: Words) -> None:
        for row, heading in self.headings.items():
            heading.hide()  # Qt deletes it only later
            self.setIndexWidget(self.lines.index(row, 0), None)  # type: ignore[arg-type]
            self.setRowHeight(row, self.verticalHeader().defaultSectionSize())
        self.headings.clear()
        self.clearSpans()
        with self.keeping_place():
            self.lines.show_order(order, words)
            self.make_room(self._narrow)
            self._add_headings()
        self._add_headings()

    def make_room(self, narrow: bool) -> None:
        """Beside the panel that explains a line, the reasons go where they would be cut short. It gives its line's."""
        self._narrow, count = narrow, len(self.lines.headings)
        cut = narrow and self.width() < _ROOMY * self.fontMetrics().averageCharWidth()
        for column in range(count):
            self.setColumnHidden(column, cut and column == count - 1)

    def chosen_items(self) -> list[int]:
        return [item for item in self.lines.items[self.chosen()[0]].tolist() if item != HEADING]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """From any cell of a line, Space ticks it and a digit or Enter changes its quantity."""
        here, key = self.currentIndex(), event.key()
        if self.state() == Grid.State.EditingState or not here.isValid() or self.lines.items[here.row()] == HEADING:
            super().keyPressEvent(event)
        elif key == Qt.Key.Key_Space and not event.modifiers():
            item = int(self.lines.items[here.row()])
            self.lines.ticked.emit(item, not self.lines.quantity(item))
        elif event.text().isdigit() or key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            self.setCurrentIndex(here.siblingAtColumn(self.lines.quantity_column))
            triggers = Grid.EditTrigger
            self.edit(
                self.currentIndex(),
                triggers.AnyKeyPressed if event.text().isdigit() else triggers.EditKeyPressed,
                event,
            )
        else:
            super().keyPressEvent(event)

    def sizeHintForColumn(self, column: int) -> int:
        wanted = super().sizeHintForColumn(column) + _AIR
        # The reason takes the room that is left, so that the suppliers' buttons stay in view.
        return min(wanted, _LEAST_REASON) if column == len(self.lines.headings) - 1 else wanted

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.make_room(self._narrow)
        self._add_headings()
        self.updateEditorGeometries()

    def _add_headings(self) -> None:
        first, rows = max(self.rowAt(0), 0), self.lines.heading_rows
        last = first + self.height() // self.verticalHeader().defaultSectionSize()
        for heading in self.headings.values():
            heading.setMaximumWidth(self.viewport().width())
        for row in rows[(rows >= first) & (rows <= last)].tolist():
            if row not in self.headings:
                self.headings[row] = heading = self._make_heading(self.lines.supplier_at(row))
                heading.setMaximumWidth(self.viewport().width())
                self.setSpan(row, 0, 1, len(self.lines.headings))
                self.setIndexWidget(self.lines.index(row, 0), heading)
                self.setRowHeight(row, heading.sizeHint().height())
