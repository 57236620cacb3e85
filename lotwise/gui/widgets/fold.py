"""What can be folded away: a titled group, or the notes beneath an answer."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton, QVBoxLayout, QWidget

from lotwise.core.text import _
from lotwise.gui.widgets.labels import menu_text


class _ArrowButton(QToolButton):
    def __init__(self, title: str) -> None:
        super().__init__(autoRaise=True)
        self.setText(menu_text(title))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setIconSize(self.iconSize() * 0.6)

    def point(self, unfolded: bool) -> None:
        self.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)


class DetailsButton(_ArrowButton):
    """Checked while the details are shown."""

    def __init__(self) -> None:
        super().__init__(_("Details"))
        self.setCheckable(True)
        self.toggled.connect(self.point)
        self.point(False)


class Fold(QWidget):
    def __init__(self, title: str, body: QWidget, *, folded: bool) -> None:
        super().__init__()
        self._body = body
        self.button = _ArrowButton(title)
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
        self.button.point(not folded)

    def _toggle(self) -> None:
        self.fold(not self._body.isHidden())
