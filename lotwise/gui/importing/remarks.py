"""The questions that a table leaves open, what it lacks, and how it was read."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from lotwise.core.text import _
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.tables.findings import Findings, Note, Question, Topic

_TALLEST = 190
_RISKY = (Topic.UNIT, Topic.ITEM)
_TONES = (Tone.ERROR, Tone.WARNING, Tone.QUIET)


class Remarks(QScrollArea):
    """`answered` gives a question's topic and subject, and the answer. It is as tall as its text, up to a point."""

    answered = Signal(object, str, str)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(_("Questions and notes"))
        self.tallest = _TALLEST
        self.choices: dict[Note, Choice] = {}
        self.texts = {tone: Text(tone=tone) for tone in _TONES}
        self._content, self._questions = QWidget(), QGridLayout()
        self._questions.setColumnStretch(0, 1)
        layout = QVBoxLayout(self._content)
        layout.setContentsMargins(0, 0, 4, 0)
        layout.addLayout(self._questions)
        for text in self.texts.values():
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            layout.addWidget(text)
        self.setWidget(self._content)
        self.setFixedHeight(0)

    def show_findings(self, findings: Findings, more: Iterable[tuple[str, Tone]]) -> None:
        notes = [
            (note.text, Tone.WARNING if note.warns or note.topic in _RISKY else Tone.QUIET) for note in findings.notes
        ]
        lines = [*more, *((gap.text, Tone.ERROR) for gap in findings.gaps), *notes]
        for tone, label in self.texts.items():
            label.say("\n".join(text for text, own in lines if own is tone))
        questions = {question.note: question for question in findings.questions}
        # The same questions keep their widgets, and so the keyboard keeps its place.
        if list(questions) != list(self.choices):
            self._ask(questions.values())
        self._fit_height()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self.widget() and event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._fit_height()
        return super().eventFilter(watched, event)

    def _fit_height(self) -> None:
        self.setFixedHeight(max(min(self._content.heightForWidth(self.width()), self.tallest), 0))

    def _ask(self, questions: Iterable[Question]) -> None:
        while (item := self._questions.takeAt(0)) and (widget := item.widget()):
            widget.hide()
            widget.deleteLater()
        self.choices = {}
        before: QWidget = self
        for row, question in enumerate(questions):
            choice = self.choices[question.note] = Choice()
            unanswered = [] if question.proposed else [("", _("Which is it?"))]
            choice.offer([*unanswered, *question.options], question.answer or question.proposed)
            introduce(choice, question.note.text)
            choice.activated.connect(self._pass_on)
            self._questions.addWidget(
                Text(question.note.question or question.note.text, Tone.PLAIN if question.proposed else Tone.WARNING),
                row,
                0,
            )
            self._questions.addWidget(choice, row, 1)
            self.setTabOrder(before, choice)
            before = choice

    def _pass_on(self) -> None:
        note, choice = next(pair for pair in self.choices.items() if pair[1] is self.sender())
        self.answered.emit(note.topic, note.subject, choice.currentData())
