"""Progress and a Cancel button for a runner, shown only once a job takes long."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from lotwise.core.text import _
from lotwise.gui.jobs import Runner

_PATIENCE_MS = 300


class JobBar(QWidget):
    def __init__(self, runner: Runner, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.bar = QProgressBar(maximum=100, textVisible=False)
        self.bar.setAccessibleName(_("Progress"))
        self.cancel_button = QPushButton(_("Cancel"), autoDefault=False)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.bar, 1)
        layout.addWidget(self.cancel_button)
        self._delay = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._delay.timeout.connect(self.show)
        self.cancel_button.clicked.connect(runner.cancel)
        runner.progressed.connect(self._advance)
        runner.busy_changed.connect(self._follow)
        self.hide()

    def _advance(self, share: float) -> None:
        self.bar.setValue(round(100 * share))

    def _follow(self, busy: bool) -> None:
        if busy:
            self.bar.setValue(0)
            self._delay.start()
        else:
            self._delay.stop()
            self.hide()
