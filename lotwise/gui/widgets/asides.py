"""What is seldom needed opens in a window beside the tab, whose pages stay in reach."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu, QVBoxLayout, QWidget

_SHARE = 0.85  # of the main window


class Asides(QWidget):
    """Shows one view at a time, built when first asked for. As a tool window, it leaves the menus' keys working."""

    def __init__(self, tab: QWidget, titles: dict[str, str], build: Callable[[str], QWidget]) -> None:
        super().__init__(tab, Qt.WindowType.Tool)
        self.titles, self._tab, self._build = titles, tab, build
        self.built: dict[str, QWidget] = {}
        self._key: str | None = None
        self._box = QVBoxLayout(self)
        self.menu = QMenu(tab)
        self._entries = {key: self.menu.addAction(title, partial(self.open, key)) for key, title in titles.items()}

    @property
    def key(self) -> str | None:
        return self._key if self.isVisible() else None

    def page(self, key: str) -> QWidget:
        if key not in self.built:
            self.built[key] = page = self._build(key)
            self._box.addWidget(page)
            page.hide()
        return self.built[key]

    def open(self, key: str) -> QWidget:
        page = self.page(key)
        for each in self.built.values():
            each.setVisible(each is page)
        if key != self._key:
            self._box.activate()
            self.resize((self._tab.window().size() * _SHARE).boundedTo(page.maximumSize()))
        self._key = key
        self.setWindowTitle(self.titles[key])
        self.show()
        self.activateWindow()
        return page

    def leave_out(self, keys: Collection[str]) -> None:
        for key, entry in self._entries.items():
            entry.setVisible(key not in keys)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close()
        else:
            super().keyPressEvent(event)
