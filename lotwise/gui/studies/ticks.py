"""Tick the scenarios to compare, among a few or among thousands."""

from itertools import islice

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QListWidget, QListWidgetItem, QPushButton, QVBoxLayout, QWidget

from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.widgets.inputs import introduce
from lotwise.gui.widgets.labels import tooltip
from lotwise.storage.project import Scenario

_AT_FIRST = 3
_FEW = 8
_MOST_LISTED = 200
_MOST_LINES = 3
_NAME_CHARACTERS = 24


class ScenarioTicks(QWidget):
    """Until the user ticks, the open scenario is ticked with the one before it, which for a copy is its original."""

    changed = Signal()

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._chosen: set[int] | None = None
        self._listed: list[tuple[int, str]] = []
        self.list = QListWidget()
        self.list.setFlow(QListWidget.Flow.LeftToRight)
        self.list.setWrapping(True)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setAccessibleName(_("Scenarios to compare"))
        self.search, self.clear_button = QLineEdit(clearButtonEnabled=True), QPushButton(_("Untick all"))
        introduce(
            self.search, _("Find a scenario"), _("Lists the ticked scenarios, then those with this in their name.")
        )
        self._finder = QWidget()
        finder = QVBoxLayout(self._finder)
        finder.addWidget(self.search)
        finder.addWidget(self.clear_button)
        layout = QHBoxLayout(self)
        layout.addWidget(self.list, 3)
        layout.addWidget(self._finder, 1)
        for box in (finder, layout):
            box.setContentsMargins(0, 0, 0, 0)
        self.list.itemChanged.connect(self._tick)
        self.search.textChanged.connect(self.refresh)
        self.clear_button.clicked.connect(self._clear)

    @property
    def ticked(self) -> list[Scenario]:
        """In the project's order."""
        scenarios, current = self._draft.scenarios, self._draft.scenario.identity
        chosen = [each for each in scenarios if each.identity in self._chosen] if self._chosen else []
        # Ticks that match nothing belong to another project.
        if chosen or self._chosen == set():
            return chosen
        at = next((at for at, each in enumerate(scenarios) if each.identity == current), 0)
        return scenarios[at - 1 : at + 1] if at else scenarios[:_AT_FIRST]

    def refresh(self) -> None:
        scenarios, ticked = self._draft.scenarios, self.ticked
        identities = {each.identity for each in ticked}
        many = len(scenarios) > _FEW
        self.setVisible(len(scenarios) > 1)
        self._finder.setVisible(many)
        self.search.setPlaceholderText(_("Find among {count}").format(count=number(len(scenarios))))
        if many:
            wanted = self.search.text().strip().casefold()
            found = (each for each in scenarios if each.identity not in identities and wanted in each.name.casefold())
            scenarios = [*ticked, *islice(found, _MOST_LISTED)]
        listed = [(each.identity, each.name) for each in scenarios]
        self.list.blockSignals(True)
        if listed != self._listed:
            self._listed = listed
            self.list.clear()
            for _identity, name in listed:
                QListWidgetItem(name, self.list).setToolTip(tooltip(name))
        for at, (identity, _name) in enumerate(listed):
            self.list.item(at).setCheckState(
                Qt.CheckState.Checked if identity in identities else Qt.CheckState.Unchecked
            )
        self.list.blockSignals(False)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """Columns of equal width, on as few lines as the names need."""
        metrics, frame = self.fontMetrics(), 2 * self.list.frameWidth()
        room = self.list.width() - frame - self.list.verticalScrollBar().sizeHint().width() - 2
        across = max(room // (_NAME_CHARACTERS * metrics.horizontalAdvance("0")), 1)
        cell = QSize(room // across, metrics.height() + 6)
        self.list.blockSignals(True)
        for at in range(self.list.count()):
            self.list.item(at).setSizeHint(cell)
        self.list.blockSignals(False)
        self.list.setGridSize(cell)
        lines = _MOST_LINES if self._finder.isVisibleTo(self) else min(-(-self.list.count() // across), _MOST_LINES)
        self.list.setFixedHeight(lines * cell.height() + frame + 2)

    def _tick(self, item: QListWidgetItem) -> None:
        identity = self._listed[self.list.row(item)][0]
        others = {each.identity for each in self.ticked} - {identity}
        self._chosen = others | {identity} if item.checkState() is Qt.CheckState.Checked else others
        self.changed.emit()

    def _clear(self) -> None:
        self._chosen = set()
        self.refresh()
        self.changed.emit()
