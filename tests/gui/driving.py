"""Work the real window by mouse and keyboard."""

from contextlib import contextmanager

import pytest
from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QProgressDialog

from lotwise.core.text import _
from lotwise.gui.form.rows import Row
from lotwise.gui.main_window import MainWindow
from lotwise.gui.widgets.fold import Fold
from lotwise.solvers import MODEL_KEYS

PATIENCE_MS = 60_000
every_tab = pytest.mark.parametrize("model", MODEL_KEYS)


def click(widget, *where):
    """A widget that has just been shown has no size until its parents are laid out, one after another."""
    parent = widget
    while widget.size().isEmpty() and (parent := parent.parentWidget()):
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, *where)


def click_tab(bar, index):
    click(bar, bar.tabRect(index).center())


def type_over(edit, text):
    click(edit)
    edit.setFocus()
    QTest.keyClick(edit, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    if text:
        QTest.keyClicks(edit, text)
    else:
        QTest.keyClick(edit, Qt.Key.Key_Delete)


def choose(combo, index):
    """Open the list and pick by keyboard."""
    combo.showPopup()
    combo.view().setCurrentIndex(combo.model().index(index, 0))
    QTest.keyClick(combo.view(), Qt.Key.Key_Return)


class User:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self._monkeypatch = qtbot, monkeypatch
        self.window = MainWindow()
        self.window.resize(1280, 720)
        self.window.show()
        self.activate()

    @property
    def tab(self):
        return self.window.tab

    @property
    def project(self):
        return self.window.document.project

    def activate(self):
        self.window.activateWindow()
        self.wait(self.window.isActiveWindow)

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        """Wait for the tab's answer, or for its refusal, and return the headline."""
        self.wait(lambda: not self.tab.live.pending)
        return self.tab.panel.headline.text()

    def go_to(self, model):
        click_tab(self.window.tabs.tabBar(), self.window.tabs.keys.index(model))
        self.settle()
        return self.tab

    def view(self, key):
        """Open "plan", "own_plan", "what_if", "compare" or "batch"."""
        views = self.tab.views
        if key in views.keys and views.isTabVisible(at := views.keys.index(key)):
            click_tab(views.tabBar(), at)
            return views.page(key)
        page = views.open(key)
        self.wait(page.window().isActiveWindow)
        return page

    def row(self, place):
        """The form's row for a place such as "demand" or "own_plan.pallets", unfolded."""
        row = self.tab.findChild(Row, place)
        for fold in self.tab.findChildren(Fold):
            if fold.isAncestorOf(row) and not row.isVisibleTo(fold):
                click(fold.button)
        return row

    def enter(self, place, text):
        type_over(self.row(place).edit, text)
        return self.settle()

    def press(self, keys):
        self.activate()
        QTest.keySequence(QApplication.focusWidget() or self.window, keys)

    def menu(self, name):
        self.window.menus.named[name].trigger()

    def will_pick(self, path, *more):
        """The system's file dialog is not ours to drive, so it answers with this path."""
        for name in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, name, lambda *_arguments, **_options: (str(path), ""))
        names = [str(each) for each in (path, *more)]
        self._monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_arguments, **_options: (names, ""))

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        held = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        self.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *held))

    @contextmanager
    def answering(self, *answers):
        """Meet each dialog that opens with the next answer: a button's text, or a function of the dialog.

        Yields the texts of the message boxes met.
        """
        texts, left, met = [], list(answers), []

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog in met or isinstance(dialog, QProgressDialog):
                return
            met.append(dialog)
            if isinstance(dialog, QMessageBox):
                texts.append(dialog.text())
            wanted = left.pop(0) if left else None
            try:
                if callable(wanted):
                    wanted(dialog)
                else:
                    click(next(button for button in dialog.buttons() if button.text().replace("&", "") == wanted))
            except BaseException:
                dialog.reject()
                raise

        timer = QTimer(interval=5)
        timer.timeout.connect(answer)
        timer.start()
        try:
            yield texts
            self.wait(lambda: not left)
        finally:
            timer.stop()

    def change_demand(self, text):
        """Edit the tab's main demand figure, in its form or in the first row of its item table."""
        forecast = getattr(self.tab, "forecast", None)
        if not (self.tab.has_item_list or forecast):
            return self.enter("demand", text)
        before, view = self.tab.views.key, forecast.view if forecast else self.view("items").table.view
        model = view.model()
        titles = (model.headerData(at, Qt.Orientation.Horizontal) for at in range(model.columnCount()))
        cell = model.index(0, next(at for at, title in enumerate(titles) if title.startswith(_("Demand"))))
        view.scrollTo(cell)
        click(view.viewport(), view.visualRect(cell).center())
        self.activate()
        QTest.keyClick(view, Qt.Key.Key_F2)
        editor = view.viewport().findChildren(QLineEdit)[-1]
        type_over(editor, text)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        self.wait(lambda: view.state() != view.State.EditingState)
        self.view(before)
        return self.settle()
