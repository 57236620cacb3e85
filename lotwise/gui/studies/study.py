"""What the three views share: a finding that follows the project, worked out on a thread while someone is looking."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from lotwise.core.description import Description
from lotwise.core.errors import UserError
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.jobs import Runner
from lotwise.gui.studies.finding import Finding
from lotwise.gui.widgets.job_bar import JobBar
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.gui.widgets.veil import Veil
from lotwise.storage.project import Scenario

_PAUSE_MS = 250

Work = Callable[[Progress], Any]


@dataclass(frozen=True, eq=False)
class Subject:
    """Scenarios as a study sees them. Inputs never change in place, so their identity tells if they are the same."""

    scenarios: list[Scenario]
    currency: str

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Subject):
            return False
        alike = (self.currency, len(self.scenarios)) == (other.currency, len(other.scenarios))
        pairs = zip(self.scenarios, other.scenarios, strict=True)
        return alike and all(
            one.inputs is two.inputs and (one.name, one.identity) == (two.name, two.identity) for one, two in pairs
        )

    @property
    def named_inputs(self) -> list[tuple[str, Any]]:
        return [(scenario.name, scenario.inputs) for scenario in self.scenarios]


class Study(QWidget):
    """A view fills in `question` and `work`, and calls `follow` when one of its `controls` is used."""

    def __init__(self, draft: Draft, finding: Finding, controls: QWidget | None = None) -> None:
        super().__init__()
        self.draft, self.finding, self.runner = draft, finding, Runner(self)
        self.asked: Any = None
        self._answered: Any = None
        self._found: Description | None = None
        self.status, self.job_bar, self.veil = Text(), JobBar(self.runner), Veil(finding)
        self.again_button = QPushButton(_("Start again"))
        self.status_box = QVBoxLayout()
        self.status_box.setContentsMargins(4, 0, 0, 0)
        self.status_box.addWidget(self.status)
        self.status_box.addWidget(self.job_bar)
        self.status_box.addWidget(self.again_button, 0, Qt.AlignmentFlag.AlignLeft)
        box = QVBoxLayout(self)
        box.setContentsMargins(0, 6, 0, 0)
        if controls:
            box.addWidget(controls)
        box.addLayout(self.status_box)
        box.addWidget(finding, 1)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.start)
        self.again_button.clicked.connect(self.start)
        self.runner.done.connect(self.take)
        self.runner.failed.connect(self.refuse)
        self.runner.stopped.connect(self._stop)
        draft.changed.connect(self.follow)
        draft.document.changed.connect(self.follow)
        self.say("")

    def question(self) -> Any:
        """All that the finding depends on, to tell whether it still fits."""
        raise NotImplementedError

    def work(self) -> Work:
        """The job that gives a `Description`. Raises `UserError` where there is nothing to work out."""
        raise NotImplementedError

    @property
    def description(self) -> Description | None:
        """The finding, while it fits the project and the user's choices."""
        return self._found if self._answered == self.question() else None

    def follow(self) -> None:
        if not self.isVisible() or (question := self.question()) == self.asked:
            return
        first, self.asked = self.asked is None, question
        self.runner.abandon()
        self._pause.stop()
        fits = question == self._answered
        self.veil.draw(not fits)
        if fits:
            self.say("")
        elif first:
            self.start()
        else:
            self._pause.start()

    def start(self) -> None:
        self._pause.stop()
        self.asked = self.question()
        try:
            self.runner.start(self.work())
        except UserError as error:
            self.refuse(error)
        else:
            self.say("" if self._found else _("Working it out…"))

    def take(self, found: Any) -> None:
        self._found, self._answered = found, self.asked
        self.say("")
        self.finding.show_description(found)
        self.veil.draw(False)

    def refuse(self, error: UserError) -> None:
        self.say(str(error), Tone.ERROR)

    def forget(self) -> None:
        """Take the last finding away, where it would mislead even when faded."""
        self._found = self._answered = None
        self.finding.show_description(None)

    def say(self, text: str, tone: Tone = Tone.QUIET) -> None:
        self.status.say(text, tone)
        self.again_button.hide()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.follow()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._pause.stop()
        self.runner.abandon()
        self.asked = None

    def _stop(self) -> None:
        self.say(_("Stopped. What is faded below is out of date.") if self._found else _("Stopped."))
        self.again_button.show()
