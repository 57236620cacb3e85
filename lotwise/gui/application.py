"""Start and end the program."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from lotwise import __version__
from lotwise.gui.greeting import greet
from lotwise.gui.jobs import collect_garbage_on_gui_thread, finish_all_jobs
from lotwise.gui.language import apply_language
from lotwise.gui.main_window import MainWindow
from lotwise.gui.mishaps import start_log
from lotwise.gui.theme import apply_theme
from lotwise.gui.widgets.labels import tell
from lotwise.storage.files import RESOURCES

_FIRST_PAINT_MS = 50


class Application(QApplication):
    def event(self, event: QEvent) -> bool:
        # macOS hands over a double-clicked file this way, not as an argument.
        if isinstance(event, QFileOpenEvent) and MainWindow.shown:
            MainWindow.shown[-1].open_file(Path(event.file()))
            return True
        return super().event(event)


def prepare() -> QApplication:
    """The application, in the user's language and theme."""
    # macOS sends each argument back as a file to open, and Qt drops only those that it has been given.
    application = QApplication.instance() or Application(sys.argv)
    assert isinstance(application, QApplication)
    application.setApplicationName("Lotwise")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("lotwise")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.png")))
    application.setStyle("Fusion")
    apply_language()
    apply_theme()
    return application


def tell_alone(message: str) -> None:
    """For a program that ends before it has a window."""
    prepare()
    tell(None, message)


def run(project: Path | None) -> int:
    application = prepare()
    start_log()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    collect_garbage_on_gui_thread(application)
    application.styleHints().colorSchemeChanged.connect(apply_theme)
    window = MainWindow()
    window.show()
    QTimer.singleShot(_FIRST_PAINT_MS, window, lambda: greet(window, project))
    try:
        return application.exec()
    finally:
        finish_all_jobs()
