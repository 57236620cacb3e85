"""What to do, one line of why, and any warnings; the rest unfolds. Or why there is no answer."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from lotwise.core.description import Risk
from lotwise.core.places import explain, name_place, without_unknown
from lotwise.core.text import _
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.widgets.fold import DetailsButton
from lotwise.gui.widgets.job_bar import JobBar
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.gui.widgets.warning_list import WarningList

_GRACE_MS = 300
_PROBLEMS_SHOWN = 3
_UNFILLED_SHOWN = 6


class AnswerPanel(QWidget):
    """`stale_changed` says when the last answer should look out of date: at once on an error, else after a moment."""

    stale_changed = Signal(bool)

    def __init__(self, live: LiveAnswer) -> None:
        super().__init__()
        self._live, self._brief = live, False
        self._listed: WarningList | None = None
        self.headline, self.saving = Text(scale=1.3), Text(tone=Tone.GOOD)
        self.warnings, self.notes = Text(tone=Tone.WARNING), Text(tone=Tone.QUIET)
        self.doubts, self.reminder = Text(tone=Tone.WARNING), Text(tone=Tone.WARNING)
        self.doubts.hide()
        self.reminder.hide()
        self.more_button = DetailsButton()
        self.again_button = QPushButton(_("Solve again"))
        self.remove_button = QPushButton(_("Remove the unknown inputs"))
        self.job_bar = JobBar(live.runner)
        self._lay_out()
        self._grace = QTimer(self, singleShot=True, interval=_GRACE_MS)
        self._grace.timeout.connect(self._show_waiting)
        self.more_button.toggled.connect(self._refresh)
        self.again_button.clicked.connect(live.solve)
        self.remove_button.clicked.connect(self._remove_unknown)
        live.changed.connect(self._refresh)
        self._show_waiting()

    def be_brief(self, brief: bool) -> None:
        """Leave the notes out, for a view that needs the room."""
        self._brief = brief
        self._refresh()

    def list_warnings(self) -> WarningList:
        """Fold the warnings into one line from now on, for a model that can have many."""
        self._listed = WarningList()
        self._box.insertWidget(self._box.indexOf(self.warnings), self._listed)
        self._listed.hide()
        return self._listed

    def add(self, widget: QWidget) -> None:
        """Below the sentences."""
        self._box.insertWidget(self._box.indexOf(self.doubts), widget)

    def show_doubts(self, inputs: list[str]) -> None:
        message = _("This rests on a number that can be read two ways. Answer the question at: {inputs}.")
        self.doubts.say(message.format(inputs=", ".join(inputs)) if inputs else "")

    def _lay_out(self) -> None:
        self._box = layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 6, 0, 0)
        layout.setSpacing(3)
        row, lead = QHBoxLayout(), QVBoxLayout()
        row.addLayout(lead, 1)
        row.addWidget(self.more_button, 0, Qt.AlignmentFlag.AlignBottom)
        layout.addLayout(row)
        for box, text in ((lead, self.headline), (lead, self.saving), (layout, self.notes), (layout, self.warnings)):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            box.addWidget(text)
        layout.addWidget(self.doubts)
        layout.addWidget(self.reminder)
        for button in (self.again_button, self.remove_button):
            layout.addWidget(button, 0, Qt.AlignmentFlag.AlignLeft)
        layout.addWidget(self.job_bar)

    def _refresh(self) -> None:
        live = self._live
        if live.pending and (live.description or live.problems or live.unfilled):
            # Most solves end before the eye could notice, and a flicker at each key would tire it.
            if not self._grace.isActive():
                self._grace.start()
            return
        self._grace.stop()
        if live.pending:
            self._show_waiting()
        elif live.fresh:
            self._show_answer()
        elif live.problems:
            self._show_problems()
        elif live.unfilled:
            self._invite()
        else:
            self._show_no_answer(_("Stopped before an answer was found."))
            self.again_button.show()

    def _show_answer(self) -> None:
        description = self._live.description
        assert description
        self._clear()
        self.headline.say(description.headline, Tone.PLAIN)
        self.saving.say(description.saving, Tone.PLAIN if isinstance(description.saving, Risk) else Tone.GOOD)
        if self._listed:
            self._listed.show_warnings(description.warnings)
        else:
            self.warnings.say("\n".join(_("Warning: {text}").format(text=text) for text in description.warnings))
        notes, unfolded = () if self._brief else description.notes, self.more_button.isChecked()
        self.notes.say("\n".join(notes) if unfolded else "")
        self.more_button.setHidden(not notes)
        self.stale_changed.emit(False)

    def _show_waiting(self) -> None:
        self._show_no_answer(_("Working out the plan…"))

    def _show_problems(self) -> None:
        draft, problems = self._live.draft, self._live.problems
        self._show_no_answer(_("No plan yet: check the inputs."))
        lines = explain(draft.model.inputs_field, draft.inputs, problems, most=_PROBLEMS_SHOWN)
        self.saving.say("\n".join(lines), Tone.ERROR)
        self.remove_button.setHidden(without_unknown(draft.model.inputs_field, draft.inputs, problems) is draft.inputs)

    def _invite(self) -> None:
        draft, unfilled = self._live.draft, self._live.unfilled
        self._show_no_answer(_("Type in your numbers, or drop a spreadsheet on this window."))
        declared = draft.model.inputs_field
        if len(unfilled) == 1 and 0 not in unfilled[0].place:
            self.notes.say(explain(declared, draft.inputs, unfilled)[0])
            return
        # Within a table's only row, the column's name is enough, or a list's own.
        names = [name_place(declared, draft.inputs, each.place) for each in unfilled]
        names = [
            name.split(", ")[0 if each.place[-1] == 0 else -1] if 0 in each.place else name
            for name, each in zip(names, unfilled, strict=True)
        ]
        names[_UNFILLED_SHOWN:] = ["…"] * (len(names) > _UNFILLED_SHOWN)
        self.notes.say(_("Still to fill in: {input}").format(input="; ".join(names)))

    def _show_no_answer(self, headline: str) -> None:
        self._clear()
        self.headline.say(headline, Tone.QUIET)
        self.notes.say(_("The faded plan below is for your earlier inputs.") if self._live.description else "")
        self.stale_changed.emit(True)

    def _clear(self) -> None:
        for widget in (self.saving, self.warnings, self.again_button, self.remove_button):
            widget.hide()
        if not self._live.fresh:
            self.more_button.hide()
            if self._listed:
                self._listed.hide()

    def _remove_unknown(self) -> None:
        draft = self._live.draft
        inputs = without_unknown(draft.model.inputs_field, draft.inputs, self._live.problems)
        draft.set_inputs(_("remove the unknown inputs"), inputs)
