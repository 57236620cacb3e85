"""The answer in its paper's own terms, for a student."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from lotwise.core.description import Description
from lotwise.core.errors import InputError, UserError
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.studies.finding import IllustratedFinding
from lotwise.gui.studies.study import Study, Subject, Work
from lotwise.gui.widgets.labels import Tone
from lotwise.papers import in_papers_terms
from lotwise.solvers.answer import solve
from lotwise.solvers.model import Model, Raw

if TYPE_CHECKING:
    from lotwise.exporting.report import Report


class PaperView(Study):
    def __init__(self, draft: Draft, report: Callable[[], "Report"], controls: QWidget | None) -> None:
        finding = IllustratedFinding(table_first=True)
        super().__init__(draft, finding, controls)
        self.controls, self._report, self.export_button = controls, report, QPushButton(_("Export…"))
        finding.top.addWidget(self.export_button, 0, Qt.AlignmentFlag.AlignTop)
        self.export_button.clicked.connect(self._export)

    def question(self) -> Subject:
        return Subject([self.draft.scenario], self.draft.currency)

    def work(self) -> Work:
        return partial(_in_its_terms, self.draft.model, self.draft.inputs)

    def take(self, found: Any) -> None:
        super().take(found)
        self.export_button.show()

    def refuse(self, error: UserError) -> None:
        self.forget()
        self.export_button.hide()
        self.say(f"{error} {_('Its examples are under Examples > From the papers.')}", Tone.PLAIN)

    def _export(self) -> None:
        from lotwise.gui.exporting import export

        if description := self.description:
            export(self, replace(self._report(), studies=(description,)), ".xlsx", ".pdf")


def _in_its_terms(model: Model[Any, Any], raw: Raw, progress: Progress) -> Description:
    try:
        return in_papers_terms(solve(model, raw, progress))
    except InputError as error:
        raise UserError(_("This page needs a plan. Correct the inputs first.")) from error
