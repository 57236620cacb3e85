"""Keeps unsaved work aside, and finds what a crash left behind.

Each window has a file of its own and holds a lock beside it. A file whose lock can be taken has no living owner.
"""

import uuid
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from lotwise.gui.document import Document
from lotwise.gui.filing import Filing
from lotwise.gui.jobs import Runner
from lotwise.gui.settings import home
from lotwise.storage import recovery
from lotwise.storage.project_file import SUFFIX

_DELAY_MS = 1500


class Slot:
    """A recovery file and its lock."""

    def __init__(self, path: Path) -> None:
        self.path, self._lock = path, QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # only a dead owner makes it stale, never age

    def take(self) -> bool:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        return self._lock.isLocked() or self._lock.tryLock(0)

    def leave(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        recovery.discard(self.path)
        self.leave()


def abandoned() -> Iterator[Slot]:
    """Recovery files with no owner, each taken for the caller."""
    for path in sorted(_folder().glob(f"[!.]*{SUFFIX}")):
        slot = Slot(path)
        if slot.take():
            yield slot


class Autosave(QObject):
    failed = Signal(object)

    def __init__(self, document: Document, filing: Filing) -> None:
        super().__init__(filing)
        self._document, self._filing = document, filing
        self._slot = Slot(_folder() / f"{uuid.uuid4().hex}{SUFFIX}")
        self._runner = Runner(self)
        self._runner.failed.connect(self.failed)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._keep)
        document.changed.connect(self._schedule)
        document.history.cleanChanged.connect(self._schedule)
        filing.saved.connect(self.discard)
        filing.replaced.connect(self.discard)

    def take_over(self, slot: Slot) -> None:
        """Go on in a recovered file, so that the work is never without a copy."""
        self.discard()
        self._slot = slot

    def discard(self) -> None:
        self._timer.stop()
        self._runner.finish()
        self._slot.discard()

    def _schedule(self) -> None:
        # Not restarted, or steady typing would put it off for ever.
        if not self._timer.isActive():
            self._timer.start()

    def _keep(self) -> None:
        if self._runner.busy:
            self._schedule()
        elif not self._document.modified:
            self.discard()
        else:
            self._slot.take()
            work = (self._document.project, self._filing.origin, self._document.last_edited)
            self._runner.start(partial(recovery.keep, *work, self._slot.path))


def _folder() -> Path:
    return home() / "recovery"
