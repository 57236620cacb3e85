"""A study's finding: its sentences, above its plots and tables."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QTabBar, QVBoxLayout, QWidget

from lotwise.core.description import Description
from lotwise.core.text import _
from lotwise.gui.widgets.exhibits import Exhibits
from lotwise.gui.widgets.fold import DetailsButton
from lotwise.gui.widgets.labels import Text, Tone

_ROOM_FOR_BOTH = 680
_SHARE_FOR_WORDS = 0.36
_MOST_WARNINGS = 12


class Finding(QWidget):
    """The sentences scroll where they are many. Subclasses put what they show below them, in `box`."""

    def __init__(self) -> None:
        super().__init__()
        self.headline, self.risk = Text(scale=1.1), Text()
        self.warnings, self.notes = Text(tone=Tone.WARNING), Text(tone=Tone.QUIET)
        self._words = QWidget()
        lines = QVBoxLayout(self._words)
        lines.setContentsMargins(4, 0, 0, 0)
        lines.setSpacing(2)
        for text in (self.headline, self.risk, self.warnings, self.notes):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            lines.addWidget(text)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setAccessibleName(_("Finding"))
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setWidget(self._words)
        self.top = QHBoxLayout()
        self.top.addWidget(self._scroll, 1)
        self._shown, self.more_button = Description(""), DetailsButton()
        self.more_button.toggled.connect(self._say)
        self.top.addWidget(self.more_button, 0, Qt.AlignmentFlag.AlignTop)
        self.more_button.hide()
        self.box = QVBoxLayout(self)
        self.box.setContentsMargins(0, 0, 0, 0)
        self.box.setSpacing(4)
        self.box.addLayout(self.top)

    def show_description(self, description: Description | None) -> None:
        self._shown = description or Description("")
        self._say()

    def _say(self) -> None:
        """One line follows the headline: the risk, or else the first note."""
        found = self._shown
        told = 0 if found.saving else 1
        self.headline.say(found.headline)
        self.risk.say(found.saving)
        self.warnings.say("\n".join(found.warnings[:_MOST_WARNINGS]))
        self.notes.say("\n".join(found.notes if self.more_button.isChecked() else found.notes[:told]))
        self.more_button.setVisible(len(found.notes) > told)
        self._fit_words()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_words()

    def _fit_words(self) -> None:
        self.box.activate()
        wanted = self._words.heightForWidth(self._scroll.width())
        room = round(self.height() * _SHARE_FOR_WORDS)
        policy = Qt.ScrollBarPolicy
        self._scroll.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if wanted > room else policy.ScrollBarAlwaysOff
        )
        self._scroll.setFocusPolicy(Qt.FocusPolicy.TabFocus if wanted > room else Qt.FocusPolicy.NoFocus)
        self._scroll.setFixedHeight(max(min(wanted, room), 0))


class IllustratedFinding(Finding):
    """Shows plots and tables together where both can be read, and otherwise offers a `switch` between them."""

    def __init__(self, *, table_first: bool = False) -> None:
        super().__init__()
        self._both = False
        self.exhibits, self.switch = Exhibits(), QTabBar(documentMode=True, drawBase=False, expanding=False)
        self.switch.setAccessibleName(_("Show as"))
        self.switch.setUsesScrollButtons(False)
        for title in (_("Plot"), _("Table")):
            self.switch.addTab(title)
        self.switch.setCurrentIndex(int(table_first))
        self.switch.currentChanged.connect(self._draw)
        self.top.addWidget(self.switch, 0, Qt.AlignmentFlag.AlignTop)
        self.box.addWidget(self.exhibits, 1)
        self.show_description(None)

    def show_description(self, description: Description | None) -> None:
        super().show_description(description)
        self._draw()
        self._fit_words()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._both != (self.height() >= _ROOM_FOR_BOTH):
            self._both = not self._both
            self._draw()
        super().resizeEvent(event)

    def _draw(self) -> None:
        plots, tables = self._shown.plots, self._shown.tables
        choosing = bool(plots and tables) and not self._both
        self.switch.setVisible(choosing)
        if choosing:
            plots, tables = ((), tables) if self.switch.currentIndex() else (plots, ())
        self.exhibits.show_exhibits(plots, tables)
