"""Details that unfold beneath a row of titles, one at a time."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from lotwise.gui.widgets.labels import menu_text


class Drawers(QWidget):
    """`key` names the open one, if any."""

    changed = Signal()

    def __init__(self, contents: dict[str, QWidget]) -> None:
        super().__init__()
        self.key: str | None = None
        self.buttons = {key: QToolButton(autoRaise=True) for key in contents}
        self._contents = contents
        self.row, self._box = QHBoxLayout(), QVBoxLayout(self)
        self._box.setContentsMargins(0, 0, 0, 0)
        self._box.setSpacing(2)
        self._box.addLayout(self.row)
        for key, button in self.buttons.items():
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setIconSize(button.iconSize() * 0.6)
            button.clicked.connect(partial(self._toggle, key))
            self.row.addWidget(button)
            self._box.addWidget(contents[key], 1)
        self.row.addStretch()
        self.open(None)

    def offer(self, titles: dict[str, str]) -> None:
        """Those with no title do not apply."""
        for key, button in self.buttons.items():
            button.setText(menu_text(titles.get(key, "")))
            button.setVisible(key in titles)
        if self.key and self.key not in titles:
            self.open(None)

    def open(self, key: str | None) -> None:
        self.key = key
        for each, button in self.buttons.items():
            button.setArrowType(Qt.ArrowType.DownArrow if each == key else Qt.ArrowType.RightArrow)
            self._contents[each].setVisible(each == key)
        self.changed.emit()

    def _toggle(self, key: str, _checked: bool = False) -> None:
        self.open(None if key == self.key else key)
