"""The tables behind the goals: the limits, and each goal's targets and weights."""

from collections.abc import Sequence

from PySide6.QtWidgets import QVBoxLayout, QWidget

from lotwise.core.errors import Problem, UserError
from lotwise.core.fields import Field, Kind
from lotwise.core.text import N_, _
from lotwise.core.units import Timing
from lotwise.editing import goals
from lotwise.editing.columns import InputColumn
from lotwise.editing.many_items import ItemsSheet, ResourcesSheet
from lotwise.gui.tabs.multi_item.answer_table import AnswerTable
from lotwise.gui.tabs.multi_item.pages import Page
from lotwise.gui.widgets.labels import Text, Tone

_SIDES = (goals.OVER, goals.UNDER)
_LOAD = Field("load", N_("The plan takes"), Kind.NUMBER, N_("One order of every item, plus all safety stock."))
_LEAST = Field(
    "least", N_("Least cost"), Kind.MONEY, N_("The least that this item could cost on its own."), timing=Timing.RATE
)
_COST = Field("cost", N_("Cost in the plan"), Kind.MONEY, N_("Its ordering and holding cost."), timing=Timing.RATE)


class LimitsTable(AnswerTable):
    def __init__(self, page: Page) -> None:
        self.limits = ResourcesSheet()
        super().__init__(page, self.limits)
        hint = _(
            "What the items share, such as space or money. Enter what one unit takes under Items, in Use of limits."
        )
        self.box.insertWidget(0, Text(hint, Tone.QUIET))
        self.budget_button = self.add_tool(
            _("Add a limit on stock"),
            _("The most that the stock may be worth. To cap what you pay today, use Spend at most in Order now."),
            self._add_budget,
        )
        self.buttons.insertWidget(0, self.budget_button)

    def shown_columns(self) -> list[InputColumn]:
        columns = [column for column in super().shown_columns() if column.path[0] not in _SIDES]
        names = self.limits.names(self.draft.inputs)
        return [*columns, self.result_column(_LOAD, lambda facts, row: facts.loads.get(names[row]))]

    def redraw(self) -> None:
        super().redraw()
        self.budget_button.setHidden(self.limits.has_budget(self.draft.inputs))

    def _add_budget(self) -> None:
        facts = self.facts()
        try:
            inputs = self.limits.with_budget(self.draft.inputs, facts.round_budget if facts else None)
        except UserError as error:
            self.notice.say(str(error))
            return
        self.draft.set_inputs(_("add a limit on stock"), inputs)
        self.view.go_to(self.cells.count - 1, 1)
        self.view.setFocus()


class _Members(AnswerTable):
    """The rows of one table that count towards a goal."""

    def __init__(self, page: Page, sheet: ItemsSheet | ResourcesSheet) -> None:
        self._rows = sheet
        super().__init__(page, sheet)
        for button in (self.add_row_button, self.duplicate_button, self.delete_button, self.paste_button):
            button.hide()

    def shown_columns(self) -> list[InputColumn]:
        columns, keys = super().shown_columns(), {"name", "limit", "cost_target", goals.OVER}
        keys |= self._rows.keys & {"description", goals.UNDER}
        columns = [column for column in columns if column.path[0] in keys]
        if isinstance(self._rows, ItemsSheet):
            columns.append(self.result_column(_LEAST, lambda facts, row: float(facts.least_costs[row])))
            columns.append(self.result_column(_COST, lambda facts, row: float(facts.costs[row])))
        return columns

    def show_rows(self, rows: list[int]) -> None:
        self.setVisible(bool(rows))
        self.redraw()
        if rows != self.cells.only:
            self.show_only(rows)


class GoalMembers(QWidget):
    def __init__(self, page: Page) -> None:
        super().__init__()
        self._draft = page.draft
        self.limits, self.items = _Members(page, ResourcesSheet()), _Members(page, ItemsSheet())
        hint = _("A goal adds up its misses, each times its weight. These count towards the selected goal.")
        box = QVBoxLayout(self)
        box.setContentsMargins(0, 0, 0, 0)
        box.addWidget(Text(hint, Tone.QUIET))
        box.addWidget(self.limits, 1)
        box.addWidget(self.items, 2)

    def show_goal(self, aims: Sequence[goals.Aim]) -> None:
        for table, of_items in ((self.items, True), (self.limits, False)):
            rows = {row for aim in aims if aim.of_items == of_items for row in aim.rows}
            table.show_rows(sorted(rows | table.cells.problems.keys()))

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.limits.show_problems([each for each in problems if each.place[2:3] and each.place[2] in _SIDES])
