"""The preview of an import, in which every guess can be changed."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFrame, QScrollArea, QVBoxLayout, QWidget

from lotwise.core.formatting import number
from lotwise.core.progress import Progress
from lotwise.core.text import _, ngettext
from lotwise.editing.targets import tables_of
from lotwise.gui.importing.mapping_form import MappingForm
from lotwise.gui.importing.reading_dialog import Guess, ReadingDialog
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.widgets.fold import Fold
from lotwise.gui.widgets.labels import Tone
from lotwise.importing.mapping import Choices, header_score
from lotwise.importing.previews import imported_table
from lotwise.importing.scenarios import Imported, convert, first_choices
from lotwise.solvers.model import Model
from lotwise.tables.findings import KEEP, SKIP, Findings, Topic
from lotwise.tables.grid import Grid

_NO_LIMIT = 10_000
_LONGEST_UNFOLDED = 240


class ImportDialog(ReadingDialog[Imported]):
    def __init__(
        self, parent: QWidget, path: Path, model: Model[Any, Any], name: str, currency: str, guess: Guess | None = None
    ) -> None:
        title = _("Import into {model}").format(model=_(model.title))
        super().__init__(parent, title, path, header_score(model), guess or partial(first_choices, model))
        self._model, self._name, self._currency = model, name, currency
        self.form: MappingForm | None = None
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setFixedWidth(560)
        self.body.insertWidget(0, self._scroll)
        self.notes = Fold(_("Notes on the reading"), self.remarks.texts[Tone.QUIET], folded=True)
        self.notes.hide()
        self._remarks = QWidget()
        layout = QVBoxLayout(self._remarks)
        layout.setContentsMargins(0, 0, 0, 0)
        self.skip_box = QCheckBox()
        for widget in (self.remarks, self.skip_box, self.notes):
            layout.addWidget(widget)
        layout.addStretch()
        self.skip_box.hide()
        self.skip_box.clicked.connect(self._skip_bad_rows)
        self.remarks.tallest = _NO_LIMIT
        self._scroll.setWidget(self._remarks)
        self.result_view = ResultTable()
        self.pages.insertTab(0, self.result_view, _("As it will be imported"))
        self.pages.setCurrentIndex(0)
        self.go_button.setText(_("Import"))

    def adopt(self, grid: Grid, guessed: Choices) -> None:
        self.form = MappingForm(self._model, grid, guessed)
        self.form.changed.connect(self.refresh)
        self.form.typed.connect(self.refresh_soon)
        old = self._scroll.takeWidget()
        self.form.beneath_questions.addWidget(self._remarks)
        self._scroll.setWidget(self.form)
        self._remarks.show()
        if old and old is not self._remarks:
            old.deleteLater()
        self.tab_through(self.form.controls((self.remarks, self.skip_box, self.notes.button)))
        if missing := self.form.missing:
            missing[0].value.setFocus()

    @property
    def choices(self) -> Choices:
        choices = self.form.choices if self.form else Choices()
        return replace(choices, answers={**choices.answers, **self.answers})

    def work(self, grid: Grid) -> Callable[[Progress], Imported]:
        return partial(convert, self._model, grid, self.choices, self._name)

    def remarks_on(self, outcome: Imported) -> list[tuple[str, Tone]]:
        """What to say besides the findings."""
        kept = _("Bad cells are kept as they stand, and are marked until you correct them.")
        return [(kept, Tone.WARNING)] if outcome.findings.bad_cells and not outcome.findings.skips_bad_rows else []

    def show_findings(self, findings: Findings, more: Iterable[tuple[str, Tone]] = ()) -> None:
        """The form asks about its own doubts and empty boxes, so they are not said twice."""
        boxes = {row.target.key for row in self.form.missing} - {"demand"} if self.form else set()
        gaps = [gap for gap in findings.gaps if not (gap.topic is Topic.VALUE and gap.subject in boxes)]
        notes = [note for note in findings.notes if note.topic is not Topic.MEANING]
        before, was_folded = self.remarks.texts[Tone.QUIET].text(), self.remarks.texts[Tone.QUIET].isHidden()
        super().show_findings(replace(findings, gaps=gaps, notes=notes), more)
        quiet = self.remarks.texts[Tone.QUIET].text()
        self.notes.setVisible(bool(quiet))
        self.notes.fold(len(quiet) > _LONGEST_UNFOLDED if quiet != before else was_folded)
        count = len({cell.row for cell in findings.bad_cells})
        text = ngettext("Leave out {count} row with bad cells", "Leave out {count} rows with bad cells", count)
        self.skip_box.setText(text.format(count=number(count)))
        self.skip_box.setChecked(findings.skips_bad_rows)
        self.skip_box.setVisible(bool(count))
        if self.form:
            self.form.show_units(findings)

    def present(self, outcome: Imported) -> None:
        findings, count = outcome.findings, len(outcome.rows)
        self.result_view.show_table(imported_table(self._model, outcome.scenarios, self._currency) if count else None)
        self.show_findings(findings, self.remarks_on(outcome))
        self.go_button.setText(
            _("Import anyway") if findings.bad_cells and not findings.skips_bad_rows else _("Import")
        )
        self.go_button.setEnabled(not findings.unsettled)
        rows = (
            ngettext("{count} item, as a new scenario.", "{count} items, as a new scenario.", count)
            if tables_of(self._model)
            else ngettext("{count} row, as a new scenario.", "{count} rows, each as a new scenario.", count)
        )
        missing = ", ".join(row.target.title for row in self.form.missing) if self.form else ""
        needs = _("Still needed: {inputs}.").format(inputs=missing) if missing else ""
        self.status.setText(f"{rows.format(count=number(count))} {needs}".strip())

    def _skip_bad_rows(self, skip: bool) -> None:
        self._answer(Topic.BAD_ROWS, "", SKIP if skip else KEEP)
