"""Retake the manual's pictures, in each language:  python -m tests.screenshots

With `--all FOLDER`, takes every view of every tab instead, in both languages and both themes, to look over.
"""

import argparse
import itertools
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from lotwise.bundled.examples import examples
from lotwise.bundled.translations import LANGUAGES
from lotwise.core.progress import no_progress
from lotwise.exporting import order_files
from lotwise.exporting.buyer import Buyer
from lotwise.exporting.purchase_orders import purchase_orders
from lotwise.gui import application
from lotwise.gui.exporting.printing import write_pdf
from lotwise.gui.jobs import Runner, collect_garbage_on_gui_thread, finish_all_jobs
from lotwise.gui.main_window import MainWindow
from lotwise.gui.settings import settings
from lotwise.solvers import MODEL_KEYS

DOCS = Path(__file__).parents[1] / "docs"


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
    save(page.window().grab().toImage(), path)
    if page.window() is not window:
        page.window().close()


def save(image, path):
    """In its 256 commonest colours, which look the same and take far less room."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    palette = colours[np.argsort(-counts, kind="stable")[:256]].tolist()
    image.convertToFormat(QImage.Format.Format_Indexed8, palette).save(str(path), quality=0)


def take_for_manual(window, folder):
    for model in MODEL_KEYS:
        if model != "multi_item":
            take(window, model, "plan", folder / f"{model}.png")
    take(window, "falling_price", "what_if", folder / "what_if.png")
    take(window, "multi_item", "replay", folder / "replay.png")
    take_many_items(window, folder)


def take_many_items(window, folder):
    take(window, "multi_item", "order", folder / "first_orders.png")
    take_purchase_order(window, folder / "purchase_order.png")
    for view, name in (("book", "on_order"), ("ahead", "ahead"), ("items", "multi_item_items"), ("goals", "dial")):
        take(window, "multi_item", view, folder / f"{name}.png")
    window.add_example(examples("multi_item")[1])
    window.open_tab("multi_item").views.page("goals").drawers.open("limits")
    take(window, "multi_item", "goals", folder / "multi_item_goals.png")
    window.document.history.undo()


def take_purchase_order(window, path):
    """The top of its page. Needs Poppler's `pdftoppm`."""
    project = Buyer("Corner Shop", "12 Market Street\nNewtown").kept_in(window.document.project)
    order, *_others = purchase_orders(project, window.open_tab("multi_item").live.answer, None)
    with tempfile.TemporaryDirectory() as folder:
        write_pdf(order_files.printed([order], no_progress), pdf := Path(folder) / "order.pdf")
        save(QImage.fromData(subprocess.check_output(["pdftoppm", "-png", "-r", "100", "-H", "480", pdf])), path)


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
        for language in LANGUAGES:
            window = open_window(language, "light", size)
            take_for_manual(window, DOCS / ("" if language == "en" else language) / "images")
            close(window)
        return
    for language, theme in itertools.product(LANGUAGES, ("light", "dark")):
        window = open_window(language, theme, size)
        for model in MODEL_KEYS:
            for view in window.open_tab(model).view_titles():
                take(window, model, view, arguments.all / f"{model}-{view}-{language}-{theme}.png")
        close(window)


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as os.environ["LOTWISE_HOME"]:
        main()
