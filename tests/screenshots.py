"""Retake the manual's pictures:  python -m tests.screenshots

With `--all FOLDER`, takes every view of every tab instead, in both languages and both themes, to look over.
"""

import argparse
import itertools
import os
import tempfile
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

from lotwise.gui import application
from lotwise.gui.jobs import Runner, collect_garbage_on_gui_thread, finish_all_jobs
from lotwise.gui.main_window import MainWindow
from lotwise.gui.settings import settings
from lotwise.solvers import MODEL_KEYS
from lotwise.storage.examples import examples

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def open_window(language, theme, size):
    settings().setValue("language", language)
    settings().setValue("theme", theme)
    app = application.prepare()
    collect_garbage_on_gui_thread(app)
    window = MainWindow()
    window.resize(*size)
    window.show()
    return window


def settle(window):
    """Wait until no job has run for longer than any view pauses before it starts one."""
    quiet_since = time.monotonic()
    while time.monotonic() - quiet_since < 0.5:
        QApplication.processEvents()
        time.sleep(0.01)
        if any(runner.busy for runner in window.findChildren(Runner)):
            quiet_since = time.monotonic()


def take(window, model, view, path):
    tab = window.open_tab(model)
    if view == "compare":
        first = tab.draft.scenario
        window.add_example(examples(model)[1])
        tab.draft.select(first)
    settle(window)
    page = tab.views.open(view)
    if view == "own_plan":
        page.copy_button.click()
    settle(window)
    path.parent.mkdir(parents=True, exist_ok=True)
    window.grab().save(str(path))


def close(window):
    window.document.history.setClean()
    window.close()
    finish_all_jobs()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", type=Path, metavar="FOLDER")
    parser.add_argument("--size", default="1280x720")
    arguments = parser.parse_args()
    size = [int(side) for side in arguments.size.split("x")]
    if not arguments.all:
        window = open_window("en", "light", size)
        for model in MODEL_KEYS:
            take(window, model, "plan", IMAGES / f"{model}.png")
        take(window, "falling_price", "what_if", IMAGES / "what_if.png")
        close(window)
        return
    for language, theme in itertools.product(("en", "id"), ("light", "dark")):
        window = open_window(language, theme, size)
        for model, view in itertools.product(MODEL_KEYS, window.tab.views.keys):
            take(window, model, view, arguments.all / f"{model}-{view}-{language}-{theme}.png")
        close(window)


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as os.environ["LOTWISE_HOME"]:
        main()
