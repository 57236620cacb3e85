"""The window's part of `lotwise self-test`: work it as a user would, and look at what comes out."""

import sys
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import cast

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QMessageLogContext, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QFontDatabase, QImage
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox, QWidget

from lotwise.bundled.examples import examples, is_from_a_paper
from lotwise.core.errors import UserError
from lotwise.core.text import _, language
from lotwise.gui import application, exporting
from lotwise.gui.dialogs.manual import CONTENTS, Manual
from lotwise.gui.jobs import Runner, collect_garbage_on_gui_thread, finish_all_jobs
from lotwise.gui.main_window import MainWindow
from lotwise.gui.plots.images import save_plot
from lotwise.gui.studies.paper import PaperView
from lotwise.gui.tabs.base import ModelTab
from lotwise.gui.widgets.waiting import Waiting
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.storage.project import Scenario

Check = tuple[str, Callable[[], None]]
"""A name, and work that raises if all is not well."""

_PATIENCE_SECONDS = 60
# An empty plot has its ground and at most a line of grey text; a drawn one has colour.
_LEAST_COLOURED_PIXELS = 50


def expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise UserError(otherwise)


class WindowChecks:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        qInstallMessageHandler(_pass_on)
        self.application = application.prepare()
        collect_garbage_on_gui_thread(self.application)
        self._window = MainWindow()

    def __iter__(self) -> Iterator[Check]:
        yield _("Open the window ({platform})").format(platform=self.application.platformName()), self._open
        for model in MODEL_KEYS:
            for example in examples(model):
                yield _("Solve and draw: {name}").format(name=example.name), partial(self._draw, example)
            title = _(load_model(model).title)
            yield _("Open every view: {name}").format(name=title), partial(self._open_views, model)
            yield _("Export: {name}").format(name=title), partial(self._export, model)
        yield _("Save and reopen"), self._save_and_reopen
        yield _("Show the manual"), self._show_manual
        yield _("Switch to Indonesian and back"), self._translate

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Raise what Qt would swallow: an error inside a signal, or a message box that waits for a user."""
        errors: list[BaseException] = []

        def dismiss() -> None:
            if isinstance(dialog := QApplication.activeModalWidget(), QDialog) and not isinstance(dialog, Waiting):
                errors.append(UserError(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle()))
                dialog.reject()

        timer = QTimer(interval=50)
        timer.timeout.connect(dismiss)
        timer.start()
        usual, sys.excepthook = sys.excepthook, lambda _kind, error, _trace: errors.append(error)
        try:
            yield
        finally:
            timer.stop()
            sys.excepthook = usual
            if errors:
                raise errors[0]

    def close(self) -> None:
        self._window.document.history.setClean()
        self._window.close()
        self._window.deleteLater()
        finish_all_jobs()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def _open(self) -> None:
        self._window.show()
        _wait(lambda: self._window.windowHandle().isExposed())
        expect(QFontDatabase.families(), _("This machine has no font."))
        expect(not self._window.windowIcon().pixmap(32).isNull(), _("The icon is missing."))

    def _solved(self, model: str) -> ModelTab:
        tab = self._window.open_tab(model)
        tab.views.open("plan")
        _wait(lambda: not tab.live.pending)
        expect(tab.live.fresh, " ".join(problem.message for problem in tab.live.problems) or tab.panel.headline.text())
        return tab

    def _draw(self, example: Scenario) -> None:
        self._window.add_example(example)
        if is_from_a_paper(example):
            page = cast(PaperView, self._window.open_tab(example.model).asides.page("paper"))
            _wait(lambda: page.description)
            page.window().close()
        exhibits = self._solved(example.model).exhibits
        expect(exhibits.plots and exhibits.tables, _("The answer has no plot or no table."))
        for at, plot in enumerate(exhibits.plots):
            exhibits.plot_chooser.choose(at)
            QApplication.processEvents()
            expect(_is_drawn(exhibits.plot_view), _("The plot “{title}” is blank.").format(title=plot.title))
        for at in range(len(exhibits.tables)):
            exhibits.table_chooser.choose(at)
            exhibits.table_view.grab()

    def _open_views(self, model: str) -> None:
        tab = self._solved(model)
        for key in tab.view_titles():
            view = tab.views.open(key)
            _wait(lambda: not any(runner.busy for runner in tab.findChildren(Runner)))
            view.grab()
        tab.asides.close()

    def _export(self, model: str) -> None:
        tab = self._solved(model)
        files = {suffix: self._folder / f"{model}.{suffix}" for suffix in ("xlsx", "csv", "pdf", "png", "svg")}
        for suffix in ("xlsx", "csv", "pdf"):
            exporting.write(tab.report(), files[suffix])
        for suffix in ("png", "svg"):
            save_plot(tab.exhibits.plots[0], files[suffix])
        whole = {
            "xlsx": zipfile.Path(files["xlsx"], "xl/worksheets/sheet1.xml").exists(),
            "csv": len(files["csv"].read_bytes().splitlines()) > 1,
            "pdf": b"/FontFile" in files["pdf"].read_bytes(),
            "png": not QImage(str(files["png"])).isNull(),
            "svg": b"<path" in files["svg"].read_bytes(),
        }
        for suffix, is_whole in whole.items():
            expect(is_whole, _("{file} came out incomplete.").format(file=files[suffix].name))

    def _save_and_reopen(self) -> None:
        window, path = self._window, self._folder / "Rencana café.lotwise"
        saved, answers = window.document.project, self._first_answers()
        window.filing.write(path)
        window.filing.new()
        window.filing.open(path)
        same = window.document.project == saved and self._first_answers() == answers
        expect(same, _("The project came back changed."))

    def _first_answers(self) -> list[str]:
        for model in MODEL_KEYS:
            draft = self._window.open_tab(model).draft
            draft.select(draft.scenarios[0])
        return [self._solved(model).panel.headline.text() for model in MODEL_KEYS]

    def _show_manual(self) -> None:
        for page in (CONTENTS, *(f"models/{model}" for model in MODEL_KEYS)):
            manual = Manual(self._window, page)
            text = manual.browser.toPlainText()
            manual.close()
            expect(text.strip(), _("The manual's page {page} is missing.").format(page=page))

    def _translate(self) -> None:
        first, titles = language(), {}
        for code in ("en", "id", first):
            self._window.choose_setting("language", code)
            QApplication.processEvents()
            self._solved(self._window.tabs.key)
            titles[code] = {self._window.tabs.tabText(at) for at in range(len(MODEL_KEYS))}
        expect(titles["en"].isdisjoint(titles["id"]), _("The Indonesian translation is missing."))


def _pass_on(_kind: QtMsgType, _context: QMessageLogContext, message: str) -> None:
    """All of Qt's warnings but the offscreen platform's and Wine's, which come at each window."""
    if not message.startswith(("This plugin does not support", "EnableNonClientDpiScaling")):
        print(message, file=sys.stderr)


def _wait(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while True:
        loop = QEventLoop()
        QTimer.singleShot(10, loop.quit)
        loop.exec()
        if condition():
            return
        expect(time.monotonic() < deadline, _("The window did not finish in time."))


def _is_drawn(widget: QWidget) -> bool:
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBX8888)
    colours = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, :3]
    return int(np.count_nonzero(np.ptp(colours, axis=1) > 60)) >= _LEAST_COLOURED_PIXELS
