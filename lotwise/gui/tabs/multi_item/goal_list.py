"""The goals in their rank, each a sentence with its verdict."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from lotwise.core.text import _
from lotwise.gui.widgets.inputs import introduce
from lotwise.gui.widgets.labels import Tone, tone_colour

_ROW_PAD = 12
_TALLEST = 270
_STEPS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class ListedGoal(NamedTuple):
    name: str
    sentence: str
    verdict: str
    tone: Tone


class GoalList(QTableWidget):
    """`moved` asks for the current goal at another rank, counted from 0; `opened` to change it."""

    moved = Signal(int)
    opened = Signal()
    removed = Signal()

    def __init__(self) -> None:
        super().__init__(0, 2)
        self.goals: Sequence[ListedGoal] = ()
        self._landing: int | None = None
        introduce(self, _("Goals"), _("Drag a goal to its rank, or move it with Ctrl+Up and Ctrl+Down."))
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.viewport().setCursor(Qt.CursorShape.OpenHandCursor)
        self.doubleClicked.connect(self.opened)

    @property
    def current(self) -> str | None:
        return self.goals[self.currentRow()].name if 0 <= self.currentRow() < len(self.goals) else None

    def show_goals(self, goals: Sequence[ListedGoal]) -> None:
        """The cursor stays with its goal. A new goal takes it."""
        known, names = {goal.name for goal in self.goals}, [goal.name for goal in goals]
        wanted = next((name for name in names if name not in known), self.current)
        self.goals = goals
        self.blockSignals(True)
        self.setRowCount(len(goals))
        bold = self.font()
        bold.setBold(True)
        for at, goal in enumerate(goals):
            sentence, verdict = QTableWidgetItem(f"{at + 1}. {goal.sentence}"), QTableWidgetItem(goal.verdict)
            sentence.setFont(bold)
            verdict.setForeground(tone_colour(goal.tone))
            self.setItem(at, 0, sentence)
            self.setItem(at, 1, verdict)
        self.setCurrentCell(names.index(wanted) if wanted in names else 0, 0)
        self.blockSignals(False)
        self.setVisible(bool(goals))
        self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _STEPS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.moved.emit(self.currentRow() + _STEPS[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            self.opened.emit()
        elif key == Qt.Key.Key_Delete:
            self.removed.emit()
        else:
            super().keyPressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton and self.current:
            height = max(round(event.position().y()), 0)
            self._landing = self.rowAt(height) if self.rowAt(height) >= 0 else self.rowCount() - 1
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        landing, self._landing = self._landing, None
        self.viewport().update()
        if landing is None or landing == self.currentRow():
            super().mouseReleaseEvent(event)
        else:
            self.moved.emit(landing)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._landing is not None and self._landing != self.currentRow():
            below = self.rowHeight(self._landing) - 3 if self._landing > self.currentRow() else 0
            with QPainter(self.viewport()) as painter:
                painter.fillRect(
                    0, self.rowViewportPosition(self._landing) + below, self.width(), 3, self.palette().link()
                )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        for row in range(self.rowCount()):
            self.setRowHeight(row, self.sizeHintForRow(row) + _ROW_PAD)
        self.setFixedHeight(min(self.verticalHeader().length(), _TALLEST) + 2 * self.frameWidth())
