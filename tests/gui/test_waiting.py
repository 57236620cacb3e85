"""The wait behind Open, Save, Export and Update."""

import threading
import time

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from lotwise.core.errors import Cancelled, UserError
from lotwise.gui.self_test import WindowChecks
from lotwise.gui.widgets.waiting import Waiting, wait_for


def test_the_jobs_end_ends_the_wait_with_no_polling_of_events(qapp, monkeypatch):
    with monkeypatch.context() as patched:
        patched.setattr(QApplication, "processEvents", lambda *_flags: pytest.fail("polled"))
        assert wait_for(None, "", lambda _progress: 7) == 7


def until(event):
    def work(progress):
        while not event.wait(0.01):
            progress(0.5)

    return work


def test_a_slow_job_shows_its_dialog_and_can_be_cancelled(qapp):
    timer = QTimer(interval=20)
    timer.timeout.connect(lambda: (dialog := QApplication.activeModalWidget()) and dialog.canceled.emit())
    timer.start()
    with pytest.raises(Cancelled):
        wait_for(None, "", until(threading.Event()))
    timer.stop()


def test_the_self_test_waits_for_a_progress_dialog_and_fails_on_a_message(qapp):
    shown, timer = threading.Event(), QTimer(interval=200)
    timer.timeout.connect(lambda: isinstance(QApplication.activeModalWidget(), Waiting) and shown.set())
    timer.start()
    with WindowChecks.watching(None):
        wait_for(None, "", until(shown))
    timer.stop()
    with pytest.raises(UserError, match="Stuck"), WindowChecks.watching(None):
        QMessageBox(text="Stuck").exec()


def test_the_dialog_of_a_job_that_was_slow_to_start_does_not_come_back(qapp, qtbot):
    """Qt would show it 4 s after a progress of 0. It lives on for as long as a dialog that follows it is open."""
    waiting = Waiting(None, "")
    waiting.run(lambda _progress: time.sleep(0.6))
    assert waiting.isVisible()
    waiting.hide()
    qtbot.wait(4500)
    assert not waiting.isVisible()
