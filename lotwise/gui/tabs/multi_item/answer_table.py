"""A table of inputs with columns from the answer."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QToolButton

from lotwise.analysis.plan_facts import PlanFacts
from lotwise.core.fields import Field
from lotwise.editing.columns import InputColumn, worked_out_column
from lotwise.editing.sheet import Sheet
from lotwise.gui.tables.input_table import InputTable
from lotwise.gui.tabs.multi_item.pages import Page
from lotwise.gui.widgets.inputs import introduce

Fact = Callable[[PlanFacts, int], Any]


class AnswerTable(InputTable):
    """Which columns it has depends on the inputs alone, so that an arriving answer never closes a cell's editor."""

    def __init__(self, page: Page, sheet: Sheet) -> None:
        self.facts, self._page, self._behind = page.facts, page, False
        super().__init__(page.draft, sheet.place, sheet.field, sheet=sheet)

    def refresh(self) -> None:
        """A table on a page that is not shown catches up when it is."""
        self._behind = bool(self.cells.columns) and not self._page.isVisible()
        if not self._behind:
            super().refresh()

    def redraw(self) -> None:
        if self._behind:
            self.refresh()
        with self.view.keeping_place():
            self.cells.show_rows(self.cells.headings, self.cells.rows)

    def known(self, fact: Fact) -> Callable[[int], Any]:
        """A row's value in the answer; None while there is none."""

        def value(row: int) -> Any:
            facts = self.facts()
            found = fact(facts, row) if facts else None
            return found if found == found and found != "" else None

        return value

    def result_column(self, field: Field, fact: Fact) -> InputColumn:
        return worked_out_column(field, self.known(fact))

    def add_tool(self, text: str, help_text: str, act: Callable[[], object]) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        introduce(button, text, help_text)
        button.clicked.connect(lambda: act())
        self.buttons.addWidget(button)
        return button
