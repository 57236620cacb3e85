"""A titled group that can be folded away."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton, QVBoxLayout, QWidget

from lotwise.gui.widgets.labels import menu_text


class Fold(QWidget):
    def __init__(self, title: str, body: QWidget, *, folded: bool) -> None:
        super().__init__()
        self._body = body
        self.button = QToolButton()
        self.button.setText(menu_text(title))
        self.button.setAutoRaise(True)
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.setIconSize(self.button.iconSize() * 0.6)
        font = self.button.font()
        font.setBold(True)
        self.button.setFont(font)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.button)
        layout.addWidget(body)
        self.button.clicked.connect(self._toggle)
        self.fold(folded)

    def fold(self, folded: bool) -> None:
        self._body.setHidden(folded)
        self.button.setArrowType(Qt.ArrowType.RightArrow if folded else Qt.ArrowType.DownArrow)

    def _toggle(self) -> None:
        self.fold(not self._body.isHidden())
