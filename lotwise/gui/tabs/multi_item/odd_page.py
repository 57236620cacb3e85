"""Promotions, and the periods whose sales were far from the usual: each a question with its likely answer."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QHBoxLayout

from lotwise.buying.presenting.odd import odd_table
from lotwise.core.errors import Problem
from lotwise.core.fields import Kind
from lotwise.core.text import _
from lotwise.editing.book_lines import rows_in
from lotwise.editing.columns import InputColumn, worked_out_column
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.tables.input_table import InputTable
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Page
from lotwise.gui.widgets.inputs import button
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.answer import Answer
from lotwise.solvers.multi_item.calendar_fields import EVENTS, ODD_PERIODS


class _Events(InputTable):
    def shown_columns(self) -> list[InputColumn]:
        def items(row: int) -> str | None:
            events = rows_in(self.cells.draft.inputs, EVENTS.key)
            listed = events[row].get("items") if row < len(events) else None
            return "; ".join(map(str, listed[:20])) if isinstance(listed, list) else None

        own = [column for column in super().shown_columns() if column.path[0] != "items"]
        return [*own, worked_out_column(replace(EVENTS.part("items") or EVENTS, kind=Kind.TEXT, parts=()), items)]


class OddPage(Page):
    def __init__(self, live: LiveAnswer, facts: LatestFacts) -> None:
        super().__init__(live, facts)
        self._answer: Answer | None = None
        self.odd, self.events = ResultTable(), _Events(self.draft, (EVENTS.key,), EVENTS)
        self.buttons = {
            key: button(_(text), _("Say this of the selected periods."), partial(self._say, key))
            for key, text in ODD_PERIODS.parts[-1].choices
        }
        self.question, row = Text(_("What happened in these periods?"), scale=1.05, wrap=False), QHBoxLayout()
        row.addWidget(self.question, 1)
        for each in self.buttons.values():
            row.addWidget(each)
        self.box.addLayout(row)
        self.box.addWidget(self.odd, 3)
        self.box.addWidget(Text(_(EVENTS.label), scale=1.05))
        self.box.addWidget(Text(f"{_(EVENTS.help)} {_('For single items, right-click their lines.')}", Tone.QUIET))
        self.box.addWidget(self.events, 2)

    def refresh(self) -> None:
        if self.live.answer is not self._answer:
            self._answer = self.live.answer
            self.odd.show_table(odd_table(self._answer.inputs.policy) if self._answer else None)
        asking = bool(self.odd.table and self.odd.table.row_count)
        for each in (self.question, self.odd.view, *self.buttons.values()):
            each.setVisible(asking)
        self.box.setStretchFactor(self.odd, 3 * asking)

    def show_rows(self, _rows: Sequence[int]) -> None:
        self.odd.view.go_to(0, 0)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.events.show_problems(problems)

    def _say(self, answer: str) -> None:
        if self._answer and (odd := self._answer.inputs.policy.outlook.odd) and (rows := self.odd.view.chosen()[0]):
            names = self._answer.inputs.items.names
            said = {(names[odd.items[row]], odd.day(row).isoformat()) for row in rows}
            kept = [
                each
                for each in rows_in(self.draft.inputs, ODD_PERIODS.key)
                if (str(each.get("item")), str(each.get("date"))) not in said
            ]
            added = [{"item": item, "date": on, "answer": answer} for item, on in sorted(said)]
            self.draft.set_inputs(_("explain odd sales"), {**self.draft.inputs, ODD_PERIODS.key: [*kept, *added]})
