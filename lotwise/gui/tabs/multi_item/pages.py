"""The tab's pages: in a row, with a menu for what is seldom needed."""

from collections.abc import Callable, Collection, Sequence

from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from lotwise.analysis.plan_facts import PlanFacts
from lotwise.core.errors import Problem
from lotwise.core.text import _
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.widgets.asides import Asides
from lotwise.gui.widgets.lazy_pages import LazyPages
from lotwise.solvers.answer import Answer
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import ITEMS

_WIDEST_BESIDE = 480


class Pages(LazyPages[QWidget]):
    """`page` and `open` also reach the `asides`, which wait under More."""

    def __init__(
        self, titles: dict[str, str], build: Callable[[str], QWidget], asides: Asides, beside: QWidget
    ) -> None:
        self._titles, self.asides = titles, asides
        super().__init__(_("Views"), titles, build)
        self.more_button = QPushButton(_("More"), flat=True)
        self.more_button.setMenu(asides.menu)
        self.setCornerWidget(_RestOfRow(self, self.more_button, beside))
        self.currentChanged.connect(self.cornerWidget().updateGeometry)

    def page(self, key: str) -> QWidget:
        if key in self.asides.titles:
            return self.asides.page(key)
        page = super().page(key)
        page.show()  # a layout would do so only after the next event
        return page

    def open(self, key: str) -> QWidget:
        return self.asides.open(key) if key in self.asides.titles else super().open(key)

    def leave_out(self, keys: Collection[str]) -> None:
        self.asides.leave_out(keys)
        super().leave_out(keys)

    def mark(self, faulty: Collection[str]) -> None:
        for at, key in enumerate(self.keys):
            self.setTabText(at, f"{self._titles[key]} (!)" if key in faulty else self._titles[key])


class _RestOfRow(QWidget):
    """A corner widget that reaches to the last tab."""

    def __init__(self, pages: Pages, first: QWidget, last: QWidget) -> None:
        super().__init__()
        self._pages = pages
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 1)
        row.addWidget(first)
        row.addStretch(1)
        row.addWidget(last, 6)
        last.setMaximumWidth(_WIDEST_BESIDE)

    def sizeHint(self) -> QSize:
        least, room = self.minimumSizeHint(), self._pages.width() - self._pages.tabBar().sizeHint().width()
        return QSize(max(room, least.width()), least.height())


class LatestFacts:
    """Gives the last answer's facts while its items are still the draft's, row for row. They may lag by an edit."""

    def __init__(self, live: LiveAnswer) -> None:
        self._live = live
        self._facts: PlanFacts | None = None

    def __call__(self) -> PlanFacts | None:
        answer, items = self._live.answer, self._live.draft.inputs.get(ITEMS.key)
        if answer is None or not isinstance(items, list) or len(items) != len(answer.inputs.names):
            return None
        if self._facts is None or self._facts.answer is not answer:
            self._facts = PlanFacts(answer)
        return self._facts


class Page(QWidget):
    """Follows the inputs and the answer only while it can be seen, since a catalogue makes that slow."""

    def __init__(self, live: LiveAnswer, facts: LatestFacts) -> None:
        super().__init__()
        self.live, self.draft, self.facts = live, live.draft, facts
        self.box = QVBoxLayout(self)
        self.box.setContentsMargins(0, 4, 0, 0)
        self._inputs: Raw | None = None
        self._waiting: Callable[[Answer], object] | None = None

    def refresh(self) -> None:
        raise NotImplementedError

    def show_problems(self, problems: Sequence[Problem]) -> None:
        """Mark those that lie on this page."""

    def when_fresh(self, command: Callable[[Answer], object]) -> None:
        """A click straight after an edit waits for the answer to it. Another edit calls it off."""
        self._waiting = command
        self._run_waiting()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._inputs is None:
            # Only now, so that the page's own tables hear of an edit before it does.
            self.draft.changed.connect(self._follow_edit)
            self.live.changed.connect(self._follow)
        self._follow_edit()

    def _follow_edit(self) -> None:
        self._inputs, self._waiting = self.draft.inputs, None
        self._follow()

    def _follow(self) -> None:
        if self.isVisible() and self._inputs is self.draft.inputs:
            self.refresh()
            if not self.live.pending:
                self.show_problems(self.live.problems)
                if self._waiting:
                    QTimer.singleShot(0, self, self._run_waiting)

    def _run_waiting(self) -> None:
        if not self.live.pending:
            command, self._waiting = self._waiting, None
            if command and self.live.fresh and self.live.answer:
                command(self.live.answer)
