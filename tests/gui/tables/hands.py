"""Work a table by mouse and keyboard."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from tests.gui.driving import click


def texts(view, column):
    cells = view.model()
    return [cells.index(row, column).data() for row in range(cells.rowCount())]


def titles(view):
    return [heading.title for heading in view.cells.headings]


def centre(view, row, column):
    """`column` is a position or a title."""
    index = view.model().index(row, titles(view).index(column) if isinstance(column, str) else column)
    view.scrollTo(index)
    return view.visualRect(index).center()


def click_cell(view, row, column, *, extend=False):
    view.setFocus()
    held = Qt.KeyboardModifier.ShiftModifier if extend else Qt.KeyboardModifier.NoModifier
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, held, centre(view, row, column))


def click_header(view, column):
    click(view.header.viewport(), QPoint(view.columnViewportPosition(column) + view.columnWidth(column) // 2, 10))


def press(keys):
    QTest.keySequence(QApplication.focusWidget(), keys)


def start_typing(view, row, column, text):
    click_cell(view, row, column)
    for key in text:
        QTest.keyClicks(QApplication.focusWidget(), key)


def type_cell(view, row, column, text):
    start_typing(view, row, column, text)
    press("Return")
    QApplication.processEvents()


def paste(view, row, column, text):
    QApplication.clipboard().setText(text)
    click_cell(view, row, column)
    press("Ctrl+V")


def choose_in_menu(owner, text):
    menu = next(menu for menu in owner.findChildren(QMenu) if menu.isVisible())
    click(menu, menu.actionGeometry(next(each for each in menu.actions() if each.text() == text)).center())


def shown(qtbot, widget, width=900):
    qtbot.addWidget(widget)
    widget.resize(width, 400)
    widget.show()
    widget.activateWindow()
    qtbot.waitUntil(widget.isActiveWindow)
    return widget
