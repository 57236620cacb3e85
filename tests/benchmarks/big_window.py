"""The real window with 100,000 items: how long it keeps the user waiting, at rest and during a solve.

The targets are times that people notice, so they have no peer.
"""

import os
import statistics
import tempfile
import threading
import time
from itertools import count, pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest

from lotwise.gui import application, jobs
from lotwise.gui.main_window import MainWindow
from lotwise.storage.project import Project, Scenario
from tests.benchmarks import catalogue
from tests.benchmarks.measuring import Measurement

ITEMS = 100_000
BEAT_MS = 2
SCROLL_MS = 50
PATIENCE = 300
DEMAND = 1


def beats_until(done, meanwhile=None):
    """Run the event loop, and return the moments at which it was free."""
    loop, beats = QEventLoop(), [time.perf_counter()]
    heart, hand = QTimer(interval=BEAT_MS, timerType=Qt.TimerType.PreciseTimer), QTimer(interval=SCROLL_MS)

    def beat():
        beats.append(time.perf_counter())
        if done() or beats[-1] > beats[0] + PATIENCE:
            loop.quit()

    heart.timeout.connect(beat)
    heart.start()
    if meanwhile:
        hand.timeout.connect(meanwhile)
        hand.start()
    loop.exec()
    heart.stop()
    hand.stop()
    if beats[-1] > beats[0] + PATIENCE:
        raise TimeoutError
    return beats


def after(seconds):
    end = time.perf_counter() + seconds
    return lambda: time.perf_counter() > end


def at_rest():
    return threading.active_count() == 1


def milliseconds(window, act):
    """From a user's act until the window has drawn its outcome."""
    start = time.perf_counter()
    act()
    window.repaint()
    return 1000 * (time.perf_counter() - start)


def scroller(view):
    bar, steps = view.verticalScrollBar(), count(1)
    return lambda: bar.setValue(next(steps) * 997 % bar.maximum())


def edit(view, row, text):
    view.setCurrentIndex(view.model().index(row, DEMAND))
    view.edit(view.currentIndex())
    QTest.keyClicks(view.indexWidget(view.currentIndex()), text)
    view.commit()


def scrolling(tab):
    tab.views.open("items")
    view, sets = tab.items.view, tab.items.column_sets
    for name, columns in (("plan", "plan"), ("items", "main")):
        sets.setCurrentIndex(sets.findData(columns))
        sets.activated.emit(sets.currentIndex())
        beats_until(after(0.1))
        assert view.viewport().visibleRegion().boundingRect().height() > 3 * view.rowHeight(0)
        scroll = scroller(view)
        frames = [milliseconds(view, scroll) for _frame in range(40)]
        yield Measurement(f"100,000 items: draw a new page of the {name}", statistics.median(frames), "ms", at_most=33)


def sorting(tab):
    tab.views.open("items")
    view, down = tab.items.view, Qt.SortOrder.DescendingOrder
    for name, column in (("name", 0), ("demand", DEMAND)):
        spent = milliseconds(view, lambda column=column: view.sortByColumn(column, down))
        assert view.cells.rows[0] != 0
        yield Measurement(f"100,000 items: sort by {name}", spent, "ms", at_most=250)


def stalls(tab):
    """Each round is an edit, its solve and its copy kept aside, and the drawing of the answer, while scrolling."""
    view, edits, longest, solves = tab.items.view, [], [], []
    for row in range(3):
        edits.append(milliseconds(view, lambda row=row: edit(view, row, str(700 + row))))
        assert tab.live.pending
        autosaved = after(2)
        beats = beats_until(lambda autosaved=autosaved: tab.live.fresh and autosaved() and at_rest(), scroller(view))
        beats += beats_until(after(0.1))
        longest.append(1000 * max(later - earlier for earlier, later in pairwise(beats)))
        solves.append(beats[-1] - beats[0])
    yield Measurement("100,000 items: edit a cell", statistics.median(edits), "ms", at_most=100)
    detail = f"the worst of 3 solves, of about {statistics.median(solves):.1f} s each"
    yield Measurement("100,000 items: longest stall during a solve", max(longest), "ms", detail, at_most=100)


def cancelling(tab):
    waits = []
    for delay in (0.05, 0.2, 0.4, 0.6, 0.9, 1.3):
        tab.live.answer = None
        tab.live.solve()
        beats_until(after(delay))
        if tab.live.runner.busy:
            start = time.perf_counter()
            tab.panel.job_bar.cancel_button.click()
            waits.append(1000 * (beats_until(at_rest)[-1] - start))
            assert tab.live.stopped
    detail = f"the worst of {len(waits)} moments, until the worker has ended"
    yield Measurement("100,000 items: cancel a solve", max(waits), "ms", detail, at_most=500)


def filing(tab):
    """The longest that the window is not free, until the file is written, or read and shown."""
    window, path = tab.window(), Path(os.environ["LOTWISE_HOME"], "catalogue.lotwise")
    for name, act in (("save", window.filing.write), ("open", window.filing.open)):
        beats_until(at_rest)
        beats = [time.perf_counter()]
        heart = QTimer(interval=BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        heart.timeout.connect(lambda beats=beats: beats.append(time.perf_counter()))
        heart.start()
        act(path)
        heart.stop()
        beats.append(time.perf_counter())
        longest = 1000 * max(later - earlier for earlier, later in pairwise(beats))
        detail = f"of {beats[-1] - beats[0]:.1f} s in all"
        yield Measurement(f"100,000 items: longest pause to {name} the project", longest, "ms", detail, at_most=500)


def measure():
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(QT_QPA_PLATFORM="offscreen", LOTWISE_HOME=home)
        os.environ["QT_LOGGING_RULES"] = "default.warning=false"  # the offscreen platform's chatter
        jobs.collect_garbage_on_gui_thread(application.prepare())
        window = MainWindow()
        window.resize(1280, 720)
        window.show()
        try:
            tab = window.open_tab("multi_item")
            window.document.reset(Project((Scenario("Catalogue", "multi_item", catalogue.inputs(ITEMS)),)))
            beats_until(lambda: not tab.live.pending)
            beats_until(after(0.3))
            assert tab.live.fresh
            return [each for part in (scrolling, stalls, sorting, cancelling, filing) for each in part(tab)]
        finally:
            window.document.history.setClean()
            window.close()
            jobs.finish_all_jobs()
