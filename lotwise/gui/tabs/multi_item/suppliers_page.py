"""Each supplier's terms, beside how often the plan orders from it."""

from collections.abc import Sequence

from lotwise.analysis.plan_facts import PlanFacts
from lotwise.core.errors import Problem
from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import Words
from lotwise.core.names import name_key
from lotwise.core.places import value_at
from lotwise.core.text import N_, _
from lotwise.editing.columns import InputColumn
from lotwise.editing.many_items import SuppliersSheet
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.tabs.multi_item.answer_table import AnswerTable
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Page
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.multi_item.presenting.suppliers import cycle_text

_COUNT = Field("count", N_("Items"), Kind.COUNT, N_("How many of your items are ordered from this supplier."))
_CYCLE = Field("cycle", N_("The plan orders"), Kind.TEXT, N_("The time from one of its turns to the next."))


class SuppliersTable(AnswerTable):
    def __init__(self, page: Page) -> None:
        super().__init__(page, SuppliersSheet())
        self.duplicate_button.hide()

    def shown_columns(self) -> list[InputColumn]:
        count = self.result_column(_COUNT, lambda facts, row: len(facts.of_supplier(self._name(row))))
        return [
            *(each for each in super().shown_columns() if each.path != ("kept_every",)),
            count,
            self.result_column(_CYCLE, self._cycle),
        ]

    def _name(self, row: int) -> str:
        return str(value_at(self.cells.records, (row, "name")))

    def _cycle(self, facts: PlanFacts, row: int) -> str:
        at = facts.supplier_at(self._name(row))
        return "" if at is None else cycle_text(facts.inputs, at, Words(calendar=facts.answer.calendar))


class SuppliersPage(Page):
    def __init__(self, live: LiveAnswer, facts: LatestFacts) -> None:
        super().__init__(live, facts)
        self.table = SuppliersTable(self)
        hint = _(
            "Every supplier that an item names is listed here. Give one an order cost or a minimum order value, "
            "and Lotwise orders its items together and chooses how often."
        )
        self.box.addWidget(Text(hint, Tone.QUIET))
        self.box.addWidget(self.table, 1)

    def refresh(self) -> None:
        self.table.redraw()

    def show_rows(self, rows: list[int]) -> None:
        """Put the cursor on the first of these suppliers, which are counted as the answer counts them."""
        names = [name_key(name) for name in SuppliersSheet().names(self.draft.inputs)]
        if (facts := self.facts()) and (name := name_key(facts.inputs.items.terms.names[rows[0]])) in names:
            self.table.view.go_to(names.index(name), 0)
            self.table.view.setFocus()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.table.show_problems(problems)
