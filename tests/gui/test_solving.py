"""Slow, late, cancelled and failing solves, made so by wrapping a real model's `solve`."""

import logging
import sys
import threading
import time

import pytest

from lotwise.gui import mishaps
from lotwise.gui.jobs import finish_all_jobs
from lotwise.solvers.pallet_production import MODEL
from tests.gui.driving import click, type_over

SLOW = 111


@pytest.fixture
def slow(user, monkeypatch):
    """A solve with the demand SLOW has `started` and waits until `released`; it `listens` for cancelling or not."""
    real = MODEL.solve

    class Slow:
        started, released, ended, listens = threading.Event(), threading.Event(), threading.Event(), True

    def solve(inputs, progress):
        if inputs.demand != SLOW:
            return real(inputs, progress)
        Slow.started.set()
        try:
            while not Slow.released.is_set():
                time.sleep(0.002)
                if Slow.listens:
                    progress(0.5)
            return real(inputs, lambda _share: None)
        finally:
            Slow.ended.set()

    monkeypatch.setattr(MODEL, "solve", solve)
    user.go_to("pallet_production")
    type_over(user.row("demand").edit, str(SLOW))
    user.wait(Slow.started.is_set)
    yield Slow
    Slow.released.set()


def test_a_long_solve_shows_progress_and_can_be_cancelled_and_started_again(user, slow):
    panel = user.tab.panel
    user.wait(lambda: panel.job_bar.isVisible() and panel.job_bar.bar.value() == 50 and user.tab.veil.isVisible())
    click(panel.job_bar.cancel_button)
    user.wait(slow.ended.is_set)
    assert "Stopped" in user.settle()
    slow.released.set()
    click(panel.again_button)
    user.settle()
    assert user.tab.live.answer.inputs.demand == SLOW


def test_a_late_result_never_replaces_a_newer_one(user, slow):
    slow.listens = False
    time.sleep(0.02)
    newer = user.enter("demand", "222")
    slow.released.set()
    user.wait(slow.ended.is_set)
    user.qtbot.wait(100)
    assert user.tab.panel.headline.text() == newer
    assert user.tab.live.answer.inputs.demand == 222


def test_closing_during_a_solve_ends_it(user, slow):
    with user.answering("Don't save"):
        user.window.close()
    user.wait(slow.ended.is_set)
    finish_all_jobs()
    assert "lotwise-job" not in [thread.name for thread in threading.enumerate()]


def test_an_unexpected_error_is_logged_and_told_and_the_project_stays(user, monkeypatch, caplog):
    user.go_to("pallet_production")
    monkeypatch.setattr(MODEL, "solve", lambda _inputs, _progress: {}["a bug"])
    monkeypatch.setattr(sys, "excepthook", mishaps.report)
    with caplog.at_level(logging.ERROR), user.answering("OK") as said:
        user.enter("demand", "5")
    assert "still open" in said[0]
    assert "a bug" not in said[0]
    assert "KeyError: 'a bug'" in caplog.text
    assert user.tab.draft.inputs["demand"] == 5
