"""Pick one of a few titles from a drop-down list. A single title is only shown."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from lotwise.gui.widgets.inputs import Choice
from lotwise.gui.widgets.labels import Text, Tone


class Chooser(QWidget):
    chosen = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.list, self._title, self._name = Choice(), Text(wrap=False), Text(name, Tone.QUIET, wrap=False)
        self.list.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.list.setAccessibleName(name)
        self.list.setMaxVisibleItems(20)
        self._wanted = ""
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 2, 0, 2)
        for widget in (self._name, self.list, self._title):
            layout.addWidget(widget)
        layout.addStretch()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.list.activated.connect(self.choose)

    @property
    def index(self) -> int:
        return self.list.currentIndex()

    def offer(self, titles: Sequence[tuple[str, str]]) -> None:
        """(key, title) pairs. The key last chosen stays chosen, and comes back if it was away."""
        self.list.offer(titles, self._wanted)
        for widget in (self._name, self.list):
            widget.setHidden(len(titles) < 2)
        self._title.say(titles[0][1] if len(titles) == 1 else "")

    def choose(self, index: int) -> None:
        self._wanted = self.list.itemData(index)
        self.list.setCurrentIndex(index)
        self.chosen.emit()
