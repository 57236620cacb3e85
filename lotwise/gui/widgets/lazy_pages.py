"""Tabs whose pages are built when first shown, so that the window starts quickly."""

from collections.abc import Callable, Collection
from typing import Generic, TypeVar

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

Page = TypeVar("Page", bound=QWidget)


class LazyPages(QTabWidget, Generic[Page]):
    def __init__(self, name: str, titles: dict[str, str], build: Callable[[str], Page], first: str = "") -> None:
        super().__init__(documentMode=True)
        self.keys = list(titles)
        self.built: dict[str, Page] = {}
        self._build = build
        self._absent: Collection[str] = ()
        self.tabBar().setAccessibleName(name)
        self.tabBar().setExpanding(False)
        self._boxes: dict[str, QVBoxLayout] = {}
        for key, title in titles.items():
            holder = QWidget()
            self._boxes[key] = QVBoxLayout(holder)
            self._boxes[key].setContentsMargins(0, 0, 0, 0)
            self.addTab(holder, title)
        self.open(first if first in titles else self.keys[0])
        self.currentChanged.connect(self._build_current)

    @property
    def key(self) -> str:
        return self.keys[self.currentIndex()]

    def page(self, key: str) -> Page:
        if key not in self.built:
            self.built[key] = self._build(key)
            self._boxes[key].addWidget(self.built[key], 1)
        return self.built[key]

    def open(self, key: str) -> Page:
        page = self.page(key)
        self.setCurrentIndex(self.keys.index(key))
        return page

    def leave_out(self, keys: Collection[str]) -> None:
        """Pages that do not apply now. One of them keeps its tab while it is open."""
        self._absent = keys
        self._show_tabs()

    def head_with(self, widget: QWidget) -> None:
        """Move a widget to the top of the current page."""
        self._boxes[self.key].insertWidget(0, widget)

    def _build_current(self) -> None:
        self.page(self.key)
        self._show_tabs()

    def _show_tabs(self) -> None:
        # While the current tab is hidden, Qt goes to the first one that it is told to show.
        self.setTabVisible(self.currentIndex(), True)
        for at, key in enumerate(self.keys):
            self.setTabVisible(at, key == self.key or key not in self._absent)
