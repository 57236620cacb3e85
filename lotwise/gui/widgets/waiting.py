"""Keep the window alive, and offer to cancel, while a file is read or written."""

import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEventLoop, Qt, Signal
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from lotwise.core.errors import Cancelled
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.gui.jobs import Runner
from lotwise.gui.widgets.labels import Text

_PATIENCE = 0.3  # seconds
_BREATH = 0.03
_NEVER_MS = 2**31 - 1


class Waiting(QProgressDialog):
    """Shows itself once the work takes long. Until then, input to the window waits."""

    _appeared = Signal()

    def __init__(self, parent: QWidget | None, label: str) -> None:
        # The bar never reaches its end, where the dialog would close between two steps.
        super().__init__(label, _("Cancel"), 0, 101, parent)
        self.setWindowTitle(QApplication.applicationName())
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.setMinimumWidth(340)
        self.setLabel(Text(label))
        # Left to itself, Qt shows the dialog on a timer, even after the work has ended.
        self.setMinimumDuration(_NEVER_MS)
        self.reset()
        self._started = self._breathed = time.monotonic()

    def run(self, work: Callable[[Progress], Any]) -> Any:
        """The result of `work`, done on a worker. Raises its `UserError`, or `Cancelled`."""
        runner = Runner(self)
        results: list[Any] = []
        errors: list[Exception] = []
        runner.done.connect(results.append)
        runner.failed.connect(errors.append)
        runner.progressed.connect(self._advance)
        self.canceled.connect(runner.cancel)
        runner.start(work)
        loop = QEventLoop(self)
        runner.busy_changed.connect(loop.quit)
        self._appeared.connect(loop.quit)
        while runner.busy:
            # A loop does not run once the application is quitting.
            if loop.exec(self._flags()) < 0:
                self._breathe()
        if not results:
            raise errors[0] if errors else Cancelled
        return results[0]

    def progress(self, share: float) -> None:
        """For work on the window's own thread."""
        if time.monotonic() - self._breathed > _BREATH:
            self._advance(share)
            self._breathe()
        if self.wasCanceled():
            raise Cancelled

    def _advance(self, share: float) -> None:
        if time.monotonic() - self._started > _PATIENCE and not self.wasCanceled():
            if not self.isVisible():
                self.show()
                self._appeared.emit()
            self.setValue(round(100 * share))

    def _flags(self) -> QEventLoop.ProcessEventsFlag:
        flags = QEventLoop.ProcessEventsFlag
        return flags.AllEvents if self.isVisible() else flags.ExcludeUserInputEvents

    def _breathe(self) -> None:
        QApplication.processEvents(self._flags())
        self._breathed = time.monotonic()


def wait_for(parent: QWidget | None, label: str, work: Callable[[Progress], Any]) -> Any:
    """One step of `Waiting.run`."""
    waiting = Waiting(parent, label)
    try:
        return waiting.run(work)
    finally:
        waiting.hide()
        waiting.deleteLater()
