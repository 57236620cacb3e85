"""An unexpected error is logged, told in plain words, and leaves the project open."""

import faulthandler
import logging
import sys
import threading
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from lotwise import __version__
from lotwise.core.errors import UserError
from lotwise.core.text import _
from lotwise.gui.settings import home
from lotwise.gui.widgets.labels import notice

_LARGEST_LOG = 1_000_000
_log = logging.getLogger("lotwise")


def log_path() -> Path:
    return home() / "lotwise.log"


def start_log() -> None:
    """A windowed build has no standard error, so errors and hard crashes go to a file."""
    with suppress(OSError):
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > _LARGEST_LOG
        handler = logging.FileHandler(path, "w" if full else "a", encoding="utf-8", errors="backslashreplace")
        handler.setFormatter(logging.Formatter(f"%(asctime)s Lotwise {__version__} %(levelname)s %(message)s"))
        logging.getLogger().addHandler(handler)
        logging.captureWarnings(True)
        if handler.stream:
            faulthandler.enable(handler.stream)
    sys.excepthook = report


def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    if isinstance(error, UserError):
        message = str(error)
    else:
        _log.error("Unexpected error", exc_info=(kind, error, trace))
        message = _(
            "Something went wrong inside Lotwise, and the last step may not have been carried out. "
            "Your project is still open and can be saved. The details are in {log}."
        ).format(log=log_path())
    # An error while painting comes again at each repaint: one box is enough.
    if threading.current_thread() is threading.main_thread():
        shown = [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
        if not shown:
            sys.__excepthook__(kind, error, trace)
        elif all(widget.objectName() != "mishap" for widget in shown):
            notice(QApplication.activeWindow() or shown[0], message).setObjectName("mishap")
