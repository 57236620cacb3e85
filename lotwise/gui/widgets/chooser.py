"""Pick one of a few titles: a row of tabs where they all fit, a drop-down list where they do not."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QTabBar, QWidget

from lotwise.gui.widgets.inputs import Choice
from lotwise.gui.widgets.labels import Tone, menu_text, tone_colour


class _FlatTabs(QTabBar):
    """Underlined words, so as not to look like a third row of tabs."""

    def tabSizeHint(self, index: int) -> QSize:
        return QSize(
            self.fontMetrics().horizontalAdvance(self.tabText(index)) + 20, super().tabSizeHint(index).height()
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for at in range(self.count()):
                box, current = self.tabRect(at), at == self.currentIndex()
                painter.setPen(self.palette().link().color() if current else tone_colour(Tone.QUIET))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextHideMnemonic, self.tabText(at))
                if current:
                    painter.fillRect(box.left() + 8, box.bottom() - 2, box.width() - 16, 2, self.palette().link())
                    if self.hasFocus():
                        painter.setPen(QPen(self.palette().link(), 1, Qt.PenStyle.DotLine))
                        painter.drawRect(box.adjusted(3, 1, -4, -1))


class Chooser(QWidget):
    chosen = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.bar = _FlatTabs(documentMode=True, drawBase=False, expanding=False)
        self.list = Choice()
        self.list.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self._titles: list[tuple[str, str]] = []
        self._wanted = ""
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.bar, self.list):
            widget.setAccessibleName(name)
            layout.addWidget(widget)
        layout.addStretch()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        # An empty tab bar has no height, and Qt does not ask again once it is filled.
        self.setFixedHeight(self.list.sizeHint().height() + 4)
        self.bar.currentChanged.connect(self.choose)
        self.list.activated.connect(self.choose)
        self._fit()

    @property
    def index(self) -> int:
        return self.list.currentIndex()

    def offer(self, titles: Sequence[tuple[str, str]]) -> None:
        """(key, title) pairs. The key last chosen stays chosen, and comes back if it was away."""
        self.list.offer(titles, self._wanted)
        self.bar.blockSignals(True)
        if list(titles) != self._titles:
            self._titles = list(titles)
            while self.bar.count():
                self.bar.removeTab(0)
            for _key, title in titles:
                self.bar.addTab(menu_text(title))
        self.bar.setCurrentIndex(self.index)
        self.bar.blockSignals(False)
        self.bar.updateGeometry()
        self._fit()

    def choose(self, index: int) -> None:
        self._wanted = self._titles[index][0]
        self.offer(self._titles)
        self.chosen.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        fits = self.bar.sizeHint().width() <= self.width()
        self.bar.setHidden(not fits)
        self.list.setHidden(fits)
