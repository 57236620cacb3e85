"""Small input widgets without Qt's surprises."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QPlainTextEdit, QPushButton, QWidget

from lotwise.gui.widgets.labels import tooltip


class Choice(QComboBox):
    """A combo box that leaves the wheel to the form it sits in."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def offer(self, choices: Iterable[tuple[Any, str]], chosen: Any = None) -> None:
        """Fill it with (key, text) pairs and show the `chosen` key, or else the first, without a signal."""
        pairs = list(choices)
        blocked = self.blockSignals(True)
        if pairs != [(self.itemData(at), self.itemText(at)) for at in range(self.count())]:
            self.clear()
            for key, text in pairs:
                self.addItem(text, key)
        self.setCurrentIndex(next((at for at, (key, _text) in enumerate(pairs) if key == chosen), 0))
        self.blockSignals(blocked)

    def let_shrink(self, characters: int = 10) -> None:
        """For long entries or the user's own names, which would otherwise widen the window."""
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(characters)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def _claims_undo(event: QEvent) -> bool:
    keys = QKeySequence.StandardKey
    asked = event.type() == QEvent.Type.ShortcutOverride
    return asked and isinstance(event, QKeyEvent) and (event.matches(keys.Undo) or event.matches(keys.Redo))


class LineEdit(QLineEdit):
    """Leaves Undo and Redo to the project, which knows every edit and not just this field's."""

    def event(self, event: QEvent) -> bool:
        return not _claims_undo(event) and super().event(event)


class TextArea(QPlainTextEdit):
    """Like `LineEdit`, for several lines."""

    def event(self, event: QEvent) -> bool:
        return not _claims_undo(event) and super().event(event)


def button(text: str, help_text: str, act: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    introduce(made, text, help_text)
    made.clicked.connect(lambda: act())
    return made


def introduce(widget: QWidget, name: str, help_text: str = "") -> None:
    """Name a widget for screen readers, and give its help to the pointer and to the status bar."""
    widget.setAccessibleName(name)
    widget.setAccessibleDescription(help_text)
    widget.setToolTip(tooltip(help_text))
