"""Work on a thread, so that the window stays alive. Jobs own no Qt objects."""

import gc
import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication

from lotwise.core.errors import Cancelled, UserError
from lotwise.core.progress import Progress

_POLL_MS = 10
_THREAD_NAME = "lotwise-job"
_LATE = 1.5 * _POLL_MS / 1000
_LONGEST_WAIT = 0.2
# The window must win the GIL back at each call from Qt into Python. By default each of those waits 5 ms.
_SWITCH_INTERVAL = 0.0001


class _Job(threading.Thread):
    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__(name=_THREAD_NAME)
        self._work = work
        self.share = 0.0
        self.cancelled = False
        self.result: Any = None
        self.error: Exception | None = None
        self._polled_at = time.monotonic()
        self._polled = threading.Event()

    def go_on(self) -> None:
        """The window is free."""
        self._polled_at = time.monotonic()
        self._polled.set()

    def cancel(self) -> None:
        self.cancelled = True
        self.go_on()

    def run(self) -> None:
        try:
            self.result = self._work(self._report)
        except Cancelled:
            self.cancelled = True
        except Exception as error:
            self.error = error

    def _report(self, share: float) -> None:
        if time.monotonic() - self._polled_at > _LATE:
            self._give_way()
        if self.cancelled:
            raise Cancelled
        self.share = share

    def _give_way(self) -> None:
        """A late poll means that the window is busy. Leave it the GIL, but only once if it stays so."""
        self._polled.clear()
        self._polled_at = math.inf
        if not self.cancelled:
            self._polled.wait(_LONGEST_WAIT)


class Runner(QObject):
    """Runs one job at a time. A new job cancels the last, whose outcome is then never heard of.

    `failed` carries a `UserError`. Any other error is a bug: it is reported as one, and `stopped` follows.
    """

    done = Signal(object)
    failed = Signal(object)
    stopped = Signal()
    progressed = Signal(float)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[Progress], Any]) -> None:
        """`work` must hold no widget: it may outlive it, and be freed on its own thread."""
        self.abandon()
        sys.setswitchinterval(_SWITCH_INTERVAL)
        self._job = _Job(work)
        self._job.start()
        self._timer.start()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        """Stop at the user's wish."""
        if self._job:
            self.abandon()
            self.stopped.emit()

    def abandon(self) -> None:
        """Stop without a word, because the job's answer is no longer wanted."""
        if self._job:
            self._job.cancel()
            self._job = None
            self._timer.stop()
            self.busy_changed.emit(False)

    def finish(self) -> None:
        """Abandon the job, and wait until it can touch nothing more."""
        job = self._job
        self.abandon()
        if job:
            job.join()

    def _poll(self) -> None:
        job = self._job
        if job is None:
            return
        if job.is_alive():
            self.progressed.emit(job.share)
            job.go_on()
            return
        cancelled = job.cancelled
        self.abandon()
        if isinstance(job.error, UserError):
            self.failed.emit(job.error)
        elif job.error or cancelled:
            self.stopped.emit()
            if job.error:
                sys.excepthook(type(job.error), job.error, job.error.__traceback__)
        else:
            self.done.emit(job.result)


@contextmanager
def waiting() -> Iterator[None]:
    """Around work that stays on the GUI thread, yet takes a noticeable time on a whole catalogue."""
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def _running() -> list[_Job]:
    return [thread for thread in threading.enumerate() if isinstance(thread, _Job)]


def finish_all_jobs() -> None:
    """Cancel and join every job: a thread still running at exit crashes the program."""
    jobs = _running()
    for job in jobs:
        job.cancel()
    for job in jobs:
        job.join()


def collect_garbage_on_gui_thread(owner: QObject) -> None:
    """Left alone, the collector may run on a worker and destroy Qt objects there."""
    gc.disable()
    timer = QTimer(owner, interval=2000)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    """A pass over the older objects is long enough to notice with a catalogue. It waits for a quiet moment."""
    young, middle, old = gc.get_count()
    if young > 5000:
        gc.collect(0 if _running() else 2 if old > 20 else 1 if middle > 5 else 0)
