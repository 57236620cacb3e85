import gc
import threading
import time

import pytest
from PySide6.QtCore import QObject

from lotwise.gui import jobs


@pytest.fixture
def runner():
    owner = QObject()
    yield jobs.Runner(owner)
    jobs.finish_all_jobs()


def test_a_job_gives_way_to_a_busy_window_and_goes_on_once_it_is_free(runner, qtbot, monkeypatch):
    monkeypatch.setattr(jobs, "_LONGEST_WAIT", 60)
    reported = threading.Event()

    def work(progress):
        time.sleep(0.03)
        progress(0.5)
        reported.set()

    runner.start(work)
    assert not reported.wait(0.15)
    qtbot.waitUntil(reported.is_set)


def test_a_job_that_gives_way_is_cancelled_without_waiting(runner, monkeypatch):
    monkeypatch.setattr(jobs, "_LONGEST_WAIT", 60)
    ended = threading.Event()

    def work(progress):
        try:
            while True:
                progress(0)
        finally:
            ended.set()

    runner.start(work)
    time.sleep(0.05)
    runner.cancel()
    assert ended.wait(20)


def test_a_job_ends_even_if_the_window_stays_busy(runner):
    ended = threading.Event()

    def work(progress):
        time.sleep(0.03)
        for _step in range(1000):
            progress(0)
        ended.set()

    runner.start(work)
    assert ended.wait(20)


def test_old_objects_are_collected_only_while_no_job_runs(runner, monkeypatch):
    collected, release = [], threading.Event()
    with monkeypatch.context() as patch:
        patch.setattr(gc, "get_count", lambda: (10_000, 10, 30))
        patch.setattr(gc, "collect", collected.append)
        runner.start(lambda _progress: release.wait(20))
        jobs._collect()
        release.set()
        runner.finish()
        jobs._collect()
    assert collected == [0, 2]
