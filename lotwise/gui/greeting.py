"""What a start brings: work left by a crash, the file asked for, the last project, or the welcome."""

import os
from datetime import datetime
from pathlib import Path

from lotwise.core.formatting import day
from lotwise.core.text import _
from lotwise.gui.autosave import Slot, abandoned
from lotwise.gui.main_window import MainWindow
from lotwise.gui.settings import setting, settings
from lotwise.gui.widgets.labels import ask, tell
from lotwise.solvers import MODEL_KEYS
from lotwise.storage import recovery
from lotwise.storage.files import FileError


def greet(window: MainWindow, path: Path | None = None) -> None:
    recovered = False
    for slot in abandoned():
        recovered = _offer(window, slot, here=not recovered and not path) or recovered
    if path:
        window.open_file(path)
    elif recovered or window.filing.origin:
        return
    elif last := setting("last_project"):
        _reopen(window, Path(last))
    elif not setting("welcomed"):
        window.welcome()


def _reopen(window: MainWindow, path: Path) -> None:
    # Forgotten until it has opened, so that a bad file does not spoil every start.
    settings().remove("last_project")
    if os.path.exists(path):  # noqa: PTH110 (Path.exists raises where a folder is protected)
        window.filing.open(path)
    else:
        message = _("Your last project, {file}, is no longer there. What you see are the examples.")
        tell(window, message.format(file=path))


def _offer(window: MainWindow, slot: Slot, *, here: bool) -> bool:
    """Whether the work was recovered: `here`, or else in a window of its own."""
    try:
        when = datetime.fromtimestamp(slot.path.stat().st_mtime)
        project, origin, edited = recovery.restore(slot.path)
    except (FileError, OSError):
        slot.leave()
        return False
    name = origin.path.name if origin else project.name or _("Untitled")
    question = _("Lotwise did not close properly. Recover the unsaved changes to {project}, from {day} at {time}?")
    question = question.format(project=name, day=day(when), time=f"{when:%H:%M}")
    answer = ask(window, question, [_("Recover"), _("Discard")], cancel=_("Decide later"))
    if answer == 0:
        window = window if here else window.open_another()
        window.filing.adopt(project, origin)
        if edited and edited.model in MODEL_KEYS:
            window.reveal(edited)
        window.autosave.take_over(slot)
        window.document.history.resetClean()
    elif answer == 1:
        slot.discard()
    else:
        slot.leave()
    return answer == 0
