"""New, Open and Save for one window. A failure leaves the project and the old file as they were."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from lotwise.bundled.examples import starter_project
from lotwise.core.errors import Cancelled
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.gui.document import Document
from lotwise.gui.settings import remember_file
from lotwise.gui.widgets.file_dialogs import Filters, ask_open_path, ask_save_path
from lotwise.gui.widgets.labels import ask, tell
from lotwise.gui.widgets.waiting import wait_for
from lotwise.storage import project_file
from lotwise.storage.files import FileError, fingerprint
from lotwise.storage.project import Project
from lotwise.storage.recovery import Origin


class Filing(QObject):
    """`replaced` follows a whole new project; `saved` a write."""

    replaced = Signal()
    saved = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.origin: Origin | None = None
        self._wanted: Path | None = None

    @property
    def name(self) -> str:
        return self.origin.path.name if self.origin else self._document.project.name or _("Untitled")

    def new(self) -> None:
        if self.may_leave():
            self.adopt(starter_project(), None)

    def choose_and_open(self) -> None:
        if path := ask_open_path(self._window, _("Open a project"), _filters()):
            self.open(path)

    def open(self, path: Path) -> None:
        self._finish_typing()
        self._wanted, saved = path, self.origin
        read = self._wait_for(_("Opening {file}…"), path, partial(_read, path))
        # macOS may hand over another file meanwhile.
        if not read or self._wanted is not path or not self.may_leave():
            return
        project, origin = read
        if self.origin is not saved and fingerprint(path) != origin.fingerprint:
            # The question above has just saved over this very file.
            self.open(path)
            return
        remember_file(origin.path)
        self.adopt(project, origin)

    def adopt(self, project: Project, origin: Origin | None) -> None:
        self.origin = origin
        self._document.reset(project)
        self.replaced.emit()

    def save(self) -> bool:
        if self.origin is None:
            return self.save_as()
        path, known = self.origin.path, self.origin.fingerprint
        if (found := self._wait_for(_("Saving {file}…"), path, lambda _progress: fingerprint(path))) is None:
            return False
        if found not in ("", known):
            question = _("{file} has changed on disk since you opened or saved it. Saving would replace those changes.")
            answer = ask(self._window, question.format(file=self.name), [_("Save under another name"), _("Replace")])
            if answer != 1:
                return answer == 0 and self.save_as()
        return self.write(path)

    def save_as(self) -> bool:
        path = ask_save_path(self._window, _("Save the project"), self.name, _filters())
        return path is not None and self.write(path)

    def write(self, path: Path) -> bool:
        self._finish_typing()
        project = self._document.project
        if not (origin := self._wait_for(_("Saving {file}…"), path, partial(_write, project, path))):
            return False
        self.origin = origin
        remember_file(origin.path)
        if self._document.project is project:
            self._document.history.setClean()
        self.saved.emit()
        return True

    def may_leave(self) -> bool:
        """Whether the project may be dropped, asking first where that would lose work."""
        self._finish_typing()
        if not self._document.modified:
            return True
        question = _("Save the changes to {project}?").format(project=self.name)
        answer = ask(self._window, question, [_("Save"), _("Don't save")])
        return answer == 1 or (answer == 0 and self.save())

    def _wait_for(self, label: str, path: Path, work: Callable[[Progress], Any]) -> Any:
        """The result of work on a worker. None if it was cancelled, or the user has been told of its failure."""
        try:
            return wait_for(self._window, label.format(file=path.name), work)
        except FileError as error:
            tell(self._window, str(error))
        except Cancelled:
            pass
        return None

    def _finish_typing(self) -> None:
        """A table cell joins the project only when its editor loses the focus."""
        focused = self._window.focusWidget()
        holder = focused.parentWidget() if focused else None
        if holder and isinstance(view := holder.parentWidget(), QAbstractItemView) and focused:
            view.commitData(focused)


def _read(path: Path, progress: Progress) -> tuple[Project, Origin]:
    return project_file.load(path, progress), Origin(path.absolute(), fingerprint(path))


def _write(project: Project, path: Path, progress: Progress) -> Origin:
    project_file.save(project, path, progress)
    return Origin(path.absolute(), fingerprint(path))


def _filters() -> Filters:
    return {_("Lotwise project"): [project_file.SUFFIX, ".json"]}
