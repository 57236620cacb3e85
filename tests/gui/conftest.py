import gc

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from lotwise.gui import application
from lotwise.gui.jobs import finish_all_jobs
from lotwise.gui.main_window import MainWindow
from tests.gui.driving import User


@pytest.fixture(autouse=True)
def prepared(qapp, own_home):
    """English and the light theme; and, as in the program, no garbage collection on a worker."""
    gc.disable()
    application.prepare()
    yield
    for window in list(MainWindow.shown):
        window.document.history.setClean()
        window.close()
        window.deleteLater()
    finish_all_jobs()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(0)


@pytest.fixture
def user(qtbot, monkeypatch):
    """Someone in front of the real window, at 1280x720."""
    return User(qtbot, monkeypatch)
