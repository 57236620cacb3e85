"""The "All scenarios" view: every scenario of the model in one table."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton

from lotwise.analysis.batch import Batch
from lotwise.core.description import Description
from lotwise.core.fields import Kind
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.studies.finding import Finding
from lotwise.gui.studies.study import Study, Subject, Work
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.widgets.inputs import introduce
from lotwise.storage.project import Scenario

_PROBLEMS_TOLD = 2


class _Listing(Finding):
    def __init__(self) -> None:
        super().__init__()
        self.table = ResultTable()
        self.box.addWidget(self.table, 1)

    def show_description(self, description: Description | None) -> None:
        if description:
            table = description.tables[0]
            has_status = len(table.columns) > 1 and table.columns[1].kind is Kind.TEXT
            note = f"{_('Double-click a row, or press Enter, to open its plan.')} {table.note}".strip()
            self.table.show_table(replace(table, note=note, split_by=1 if has_status else None))
            description = replace(description, warnings=description.warnings[:_PROBLEMS_TOLD])
        super().show_description(description)


class BatchView(Study):
    """`opened` follows the choice of a row, whose scenario is then the draft's."""

    opened = Signal()

    def __init__(self, draft: Draft) -> None:
        listing = _Listing()
        super().__init__(draft, listing)
        self._batch = Batch(draft.model)
        self._listed: list[Scenario] = []
        self.table, self.export_button = listing.table, QPushButton(_("Export…"))
        introduce(self.export_button, _("Export all scenarios"), _("Save this table as a spreadsheet."))
        self.export_button.setEnabled(False)
        listing.top.addWidget(self.export_button, 0, Qt.AlignmentFlag.AlignTop)
        self.table.activated.connect(self._open)
        self.export_button.clicked.connect(self._export)

    def question(self) -> Subject:
        return Subject(self.draft.scenarios, self.draft.currency)

    def work(self) -> Work:
        return partial(self._batch.describe, self.asked.named_inputs, self.asked.currency)

    def follow(self) -> None:
        super().follow()
        self.export_button.setEnabled(self.isVisible() and self.description is not None)

    def take(self, found: Any) -> None:
        self._listed = self.asked.scenarios
        super().take(found)
        self.export_button.setEnabled(True)

    def _open(self, row: int) -> None:
        wanted = self._listed[row]
        if any(scenario.identity == wanted.identity for scenario in self.draft.scenarios):
            self.draft.select(wanted)
            self.opened.emit()

    def _export(self) -> None:
        from lotwise.gui.exporting import export_table

        if description := self.description:
            export_table(self, description.tables[0], _("All scenarios"))
