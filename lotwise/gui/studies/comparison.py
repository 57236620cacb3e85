"""The "Compare" view: the ticked scenarios side by side."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from lotwise.analysis.batch import Batch
from lotwise.analysis.comparison import compare
from lotwise.core.errors import UserError
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.studies.finding import IllustratedFinding
from lotwise.gui.studies.study import Study, Subject, Work
from lotwise.gui.studies.ticks import ScenarioTicks
from lotwise.gui.widgets.labels import Tone


class CompareView(Study):
    def __init__(self, draft: Draft) -> None:
        ticks = ScenarioTicks(draft)
        super().__init__(draft, IllustratedFinding(table_first=True), ticks)
        self._batch = Batch(draft.model)
        self.ticks, self.duplicate_button = ticks, QPushButton(_("Duplicate this scenario"))
        self.status_box.addWidget(self.duplicate_button, 0, Qt.AlignmentFlag.AlignLeft)
        self.duplicate_button.clicked.connect(draft.duplicate)
        self.ticks.changed.connect(self._follow_ticks)

    def question(self) -> tuple[Subject, bool]:
        return Subject(self.ticks.ticked, self.draft.currency), len(self.draft.scenarios) == 1

    def work(self) -> Work:
        subject, alone = self.asked
        if alone:
            raise UserError(
                _(
                    "There is one scenario so far. Duplicate it and change an input, such as a supplier's price, "
                    "to see the two side by side."
                )
            )
        return partial(compare, self.draft.model, subject.named_inputs, subject.currency, batch=self._batch)

    def follow(self) -> None:
        if self.isVisible():
            self.ticks.refresh()
            self.duplicate_button.setVisible(len(self.draft.scenarios) == 1)
        super().follow()

    def _follow_ticks(self) -> None:
        """The list is left as it is, so that no name moves from under the pointer."""
        super().follow()

    def refuse(self, error: UserError) -> None:
        """Too few scenarios or too many: a next step to take, not a fault."""
        self.forget()
        self.say(str(error), Tone.PLAIN)
