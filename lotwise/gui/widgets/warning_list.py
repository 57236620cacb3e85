"""Any number of warnings in one line, which opens their list."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from lotwise.core.description import Concerning
from lotwise.core.formatting import number
from lotwise.core.text import _, ngettext
from lotwise.gui.widgets.fold import DetailsButton
from lotwise.gui.widgets.labels import OneLine, Text, Tone

_TALLEST = 150


class WarningList(QWidget):
    """`followed` carries the table and the rows of a `Concerning`. `buttons` are by the warning that they follow."""

    followed = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.warnings: Sequence[str] = ()
        self.buttons: dict[str, QPushButton] = {}
        self.button, self.first = DetailsButton(), OneLine(tone=Tone.WARNING)
        self._list = QScrollArea(widgetResizable=True)
        self._list.setFrameShape(QFrame.Shape.NoFrame)
        self._list.setAccessibleName(_("Warnings"))
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        line, box = QHBoxLayout(), QVBoxLayout(self)
        line.addWidget(self.button)
        line.addWidget(self.first, 1)
        box.setContentsMargins(0, 0, 0, 0)
        box.setSpacing(0)
        box.addLayout(line)
        box.addWidget(self._list)
        self.button.toggled.connect(self._unfold)
        self._list.hide()

    def show_warnings(self, warnings: Sequence[str]) -> None:
        self.warnings = warnings
        self.setHidden(not warnings)
        self.button.setText(
            ngettext("{count} warning", "{count} warnings", len(warnings)).format(count=number(len(warnings)))
        )
        self._unfold()

    def _unfold(self) -> None:
        unfolded = self.button.isChecked()
        self.first.setText(self.warnings[0] if self.warnings and not unfolded else "")
        self._list.setVisible(unfolded)
        if unfolded:
            self._list.setWidget(lines := self._lines())
            self._list.setFixedHeight(min(max(lines.heightForWidth(self.width()), 0), _TALLEST))

    def _lines(self) -> QWidget:
        lines, self.buttons = QWidget(), {}
        grid = QGridLayout(lines)
        grid.setContentsMargins(20, 0, 4, 2)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        for row, warning in enumerate(self.warnings):
            text = Text(warning, Tone.WARNING)
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            grid.addWidget(text, row, 0)
            if isinstance(warning, Concerning):
                self.buttons[warning] = button = QPushButton(_("Show"))
                button.setAccessibleDescription(warning)
                button.clicked.connect(lambda _checked=False, warning=warning: self._follow(warning))
                grid.addWidget(button, row, 1)
        return lines

    def _follow(self, warning: Concerning) -> None:
        self.button.setChecked(False)
        self.followed.emit(warning.table, warning.rows)
