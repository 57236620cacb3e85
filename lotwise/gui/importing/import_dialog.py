"""The preview of an import, in which every guess can be changed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from lotwise.core.formatting import number
from lotwise.core.progress import Progress
from lotwise.core.text import _, ngettext
from lotwise.gui.importing.mapping_form import MappingForm
from lotwise.gui.importing.reading_dialog import Guess, ReadingDialog
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.widgets.labels import Tone
from lotwise.solvers.model import Model
from lotwise.storage.importing.grid import Grid
from lotwise.storage.importing.mapping import Choices, header_score
from lotwise.storage.importing.previews import imported_table
from lotwise.storage.importing.scenarios import Imported, convert, first_choices
from lotwise.storage.importing.targets import tables_of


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
        self._scroll.setFixedWidth(570)
        self.body.insertWidget(0, self._scroll)
        self.result_view = ResultTable()
        self.pages.insertTab(0, self.result_view, _("As it will be imported"))
        self.pages.setCurrentIndex(0)
        self.go_button.setText(_("Import"))

    def adopt(self, grid: Grid, guessed: Choices) -> None:
        self.form = MappingForm(self._model, grid, guessed)
        self.form.changed.connect(self.refresh)
        self.form.typed.connect(self.refresh_soon)
        self._scroll.setWidget(self.form)
        self.tab_through(self.form.controls())

    @property
    def choices(self) -> Choices:
        choices = self.form.choices if self.form else Choices()
        return replace(choices, answers={**choices.answers, **self.answers})

    def work(self, grid: Grid) -> Callable[[Progress], Imported]:
        return partial(convert, self._model, grid, self.choices, self._name)

    def remarks_on(self, outcome: Imported) -> list[tuple[str, Tone]]:
        """What to say besides the findings."""
        kept = _("Bad cells are kept as they stand, and are marked until you correct them.")
        return [(kept, Tone.WARNING)] if outcome.findings.bad_cells else []

    def present(self, outcome: Imported) -> None:
        findings, count = outcome.findings, len(self.grid.rows) if self.grid else 0
        self.result_view.show_table(imported_table(self._model, outcome.scenarios, self._currency))
        self.show_findings(findings, self.remarks_on(outcome))
        self.go_button.setText(_("Import anyway") if findings.bad_cells else _("Import"))
        self.go_button.setEnabled(not findings.unsettled)
        rows = (
            ngettext("{count} item, as a new scenario.", "{count} items, as a new scenario.", count)
            if tables_of(self._model)
            else ngettext("{count} row, as a new scenario.", "{count} rows, each as a new scenario.", count)
        )
        self.status.setText(rows.format(count=number(count)))
