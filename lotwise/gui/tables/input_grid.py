"""The view of a table of inputs: editors for its cells, and the keys that a spreadsheet has."""

from PySide6.QtCore import QAbstractItemModel, QSize, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractItemDelegate, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from lotwise.core.fields import NUMERIC
from lotwise.core.text import _
from lotwise.gui.tables.grid import Grid
from lotwise.gui.tables.grid_model import Index
from lotwise.gui.tables.input_model import InputModel
from lotwise.gui.widgets.inputs import Choice, introduce

_NARROWEST = 54
_MODIFIERS = (Qt.Key.Key_Shift, Qt.Key.Key_Control, Qt.Key.Key_AltGr, Qt.Key.Key_CapsLock)


class _Editors(QStyledItemDelegate):
    def __init__(self, cells: InputModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._cells = cells

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._cells.columns[index.column()]
        editor: QLineEdit | Choice
        if column.choices is None:
            editor = QLineEdit(parent, frame=False)
            if column.field.kind in NUMERIC:
                editor.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        else:
            editor = Choice(parent)
            editor.activated.connect(self._commit_choice)
        introduce(editor, self._cells.headings[index.column()].text, column.help)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        text = index.data(Qt.ItemDataRole.EditRole)
        # The table is redrawn whenever an answer arrives, which must not undo what is being typed.
        if editor.property("opened_with") is not None:
            return
        editor.setProperty("opened_with", text)
        if isinstance(editor, Choice):
            names = dict.fromkeys(("", *(self._cells.columns[index.column()].choices or ()), text))
            editor.offer([(name, name or _("(none)")) for name in names], text)
        elif isinstance(editor, QLineEdit):
            editor.setText(text)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        text = editor.currentData() if isinstance(editor, Choice) else editor.property("text")
        if text != editor.property("opened_with"):
            editor.setProperty("opened_with", text)
            model.setData(index, text)

    def _commit_choice(self) -> None:
        self.commitData.emit(self.sender())


class InputGrid(Grid):
    """Past the last row, as in a spreadsheet, typing starts a new one: `row_wanted` asks for it at the first key.

    The cursor is then drawn below the table. Anything else that the user does ends that state.
    """

    row_wanted = Signal()

    def __init__(self, cells: InputModel) -> None:
        super().__init__(cells)
        self._tabbed = self._past_end = False
        self._inputs = cells
        self._grows = not cells.sheet.row_names
        cells.draft.changed.connect(self._stay)
        self.selectionModel().selectionChanged.connect(self._stay)
        self.setItemDelegate(_Editors(cells, self))
        triggers = Grid.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)

    @property
    def editing(self) -> bool:
        return self.state() == Grid.State.EditingState

    def commit(self) -> None:
        """Take what is being typed, before a command acts on the table."""
        if self.editing and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def copies_headings(self, rows: int, columns: int) -> bool:
        """Only with whole columns: a block is mostly copied to be pasted a little further on."""
        return rows == len(self.cells.rows) and super().copies_headings(rows, columns)

    def sizeHint(self) -> QSize:
        return QSize(300, 160)

    def sizeHintForColumn(self, column: int) -> int:
        return max(super().sizeHintForColumn(column), _NARROWEST)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if self._past_end and not (enter or event.key() in _MODIFIERS):
            self._stay()
            if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
                return
            if event.matches(QKeySequence.StandardKey.Paste) or (event.text().strip() and event.text().isprintable()):
                self.row_wanted.emit()
        if enter and self.editing:
            event.accept()  # it has come up from the editor, which Qt is about to commit and close
        elif enter and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._stay()
            self.edit(self.currentIndex(), Grid.EditTrigger.EditKeyPressed, event)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed = False
        self._stay()
        super().mousePressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._stay()
        super().focusOutEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._past_end:
            last = self.visualRect(self.cells.index(len(self.cells.rows) - 1, 0))
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(self.palette().highlight(), 2))
                painter.drawRect(last.translated(0, last.height() + 1).adjusted(1, 1, -1, -1))

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes down; after Tab, or Tab at the end of a row, to the start of the next."""
        hints, here = QAbstractItemDelegate.EndEditHint, self.currentIndex()
        at_end = all(column.worked_out for column in self._inputs.columns[here.column() + 1 :])
        row_done = hint == hints.EditNextItem and at_end
        super().closeEditor(editor, hints.NoHint if row_done else hint)
        if row_done or hint == hints.SubmitModelCache:
            below = here.sibling(here.row() + 1, 0 if row_done or self._tabbed else here.column())
            if below.isValid():
                self.setCurrentIndex(below)
            elif self._grows and (row_done or self._tabbed or here.column() == 0):
                self.clearSelection()
                self._past_end = True
                self.viewport().update()
        self._tabbed = hint == hints.EditNextItem and not row_done

    def _stay(self) -> None:
        """Typing goes to the current cell again."""
        if self._past_end:
            self._past_end = False
            self.viewport().update()
