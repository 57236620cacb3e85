"""The goals as a ranked list of sentences. The dial, the limits and more unfold beneath."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton

from lotwise.core.errors import Problem, UserError
from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.editing import goals
from lotwise.editing.goal_remedies import Remedy, remedies, with_goals
from lotwise.editing.goal_sentences import goal_sentence
from lotwise.gui.jobs import waiting
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.tabs.multi_item.dial import KEYS, DialView
from lotwise.gui.tabs.multi_item.drawers import Drawers
from lotwise.gui.tabs.multi_item.goal_form import SELECTED, GoalDialog, NewGoal
from lotwise.gui.tabs.multi_item.goal_list import GoalList, ListedGoal
from lotwise.gui.tabs.multi_item.goal_tables import GoalMembers, LimitsTable
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Page
from lotwise.gui.widgets.exhibits import Exhibits
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.model import Raw
from lotwise.solvers.multi_item.fields import CHOSEN_RUN, GROUPS, RESOURCES
from lotwise.solvers.multi_item.presenting.goals import verdicts

_RANKINGS = ("runs", "quantities", "scores")
EXHIBITS = ("goals", *_RANKINGS)
"""The keys of the plots and tables that belong here, and not on the Plan page."""


class GoalsPage(Page):
    def __init__(self, live: LiveAnswer, facts: LatestFacts, selected_items: Callable[[], list[int]]) -> None:
        super().__init__(live, facts)
        self._selected_items = selected_items
        self._read: tuple[Raw, object, object] = {}, None, None
        self._aims: dict[str, list[goals.Aim]] = {}
        self._sentences: dict[str, str] = {}
        self.intro, self.message = Text(tone=Tone.QUIET), Text(tone=Tone.ERROR)
        self.list, self.form = GoalList(), NewGoal()
        self.up_button, self.down_button = QPushButton(_("Move up")), QPushButton(_("Move down"))
        self.change_button, self.remove_button = QPushButton(_("Change…")), QPushButton(_("Remove"))
        self.follow_button = QPushButton(_("Follow these goals"))
        self.advice, self.remedy_button = Text(tone=Tone.WARNING), QPushButton()
        self._remedy: Remedy | None = None
        self.limits, self.members, self.runs = LimitsTable(self), GoalMembers(self), Exhibits(0.35)
        self.dial = DialView(live)
        self.runs.setOrientation(Qt.Orientation.Horizontal)
        self.drawers = Drawers({"dial": self.dial, "limits": self.limits, "members": self.members, "runs": self.runs})
        self._lay_out()
        self.list.moved.connect(self._move_to)
        self.list.currentCellChanged.connect(self._follow_cursor)
        self.up_button.clicked.connect(lambda: self._move_to(self.list.currentRow() - 1))
        self.down_button.clicked.connect(lambda: self._move_to(self.list.currentRow() + 1))
        for asked in (self.change_button.clicked, self.list.opened):
            asked.connect(self._change)
        for asked in (self.remove_button.clicked, self.list.removed):
            asked.connect(self._remove)
        self.follow_button.clicked.connect(lambda: self._edit(_("rank the goals"), lambda ranked: ranked))
        self.form.wanted.connect(self._add)
        self.remedy_button.clicked.connect(self._mend)
        self.runs.table_view.picked.connect(self._pick)
        self.drawers.changed.connect(self._fill_drawer)

    def propose_selected(self) -> None:
        self._propose(SELECTED)
        self.form.margin.edit.setFocus()

    def _propose(self, subject: str | None = None) -> None:
        self.form.follow(self.draft.inputs, self.facts(), self._selected_items(), subject)

    def refresh(self) -> None:
        inputs, facts, words = self.draft.inputs, self.facts(), Words(self.draft.currency)
        if inputs is not self._read[0]:
            for table in (self.limits, self.members.limits, self.members.items):
                table.redraw()
            self._aims = goals.aims_of(inputs)
            if not self._read[0] and inputs.get("history_period") and not self._aims:
                self.drawers.open("dial")
            if inputs.get(RESOURCES.key) and not self._read[0].get(RESOURCES.key) and not self.drawers.key:
                self.drawers.open("limits")
        aims, judged = self._aims, self._verdicts()
        if inputs is not self._read[0] or (facts, words) != self._read[1:]:
            self._read = inputs, facts, words
            self._sentences = {name: goal_sentence(inputs, name, aims[name], facts, words) for name in aims}
        self.list.show_goals(
            [ListedGoal(name, self._sentences[name], *judged.get(name, ("", Tone.QUIET))) for name in self._ranking()]
        )
        ignored = bool(aims) and inputs.get(CHOSEN_RUN.key) == []
        if ignored:
            self.intro.say(_("The plan that is shown is the cheapest, and ignores these goals."), Tone.WARNING)
        elif aims:
            self.intro.say(_("Most important first: a goal never gives way to a lower one. Drag to rank."), Tone.QUIET)
        else:
            invitation = _("With no goals, you get the cheapest plan. Add one where something matters more than cost.")
            self.intro.say(invitation, Tone.QUIET)
        self.follow_button.setVisible(ignored)
        titles = {"limits": _("Limits"), "members": _("Targets and weights"), "runs": _("All orders of priority")}
        self.drawers.offer({"dial": _("How much stock to hold")} | (titles if aims else {"limits": titles["limits"]}))
        self._remedy = next(remedies(self.draft.scenario, aims, facts), None) if facts and self.live.fresh else None
        self.advice.say(self._remedy.sentence if self._remedy else "")
        self.remedy_button.setText(self._remedy.command if self._remedy else "")
        self.remedy_button.setVisible(self._remedy is not None)
        self._propose()
        self._follow_cursor()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.limits.show_problems(problems)
        self.members.show_problems(problems)
        own = [each.message for each in problems if each.place[:1] in ((GROUPS.key,), (CHOSEN_RUN.key,))]
        self.message.say(" ".join(own))
        if self.drawers.key != "members" and any(problem.place[:1] == (RESOURCES.key,) for problem in problems):
            self.drawers.open("limits")
        if any(problem.place[0] in KEYS for problem in problems if problem.place):
            self.drawers.open("dial")

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(self.intro, 1)
        for button in (self.follow_button, self.up_button, self.down_button, self.change_button, self.remove_button):
            top.addWidget(button)
        self.box.addLayout(top)
        self.box.addWidget(self.list)
        mending = QHBoxLayout()
        mending.addWidget(self.remedy_button)
        mending.addWidget(self.advice, 1)
        self.box.addLayout(mending)
        for widget in (self.message, self.form):
            self.box.addWidget(widget)
        self.box.addWidget(self.drawers, 100)
        self.box.addStretch(1)
        self.message.hide()

    def _verdicts(self) -> dict[str, tuple[str, Tone]]:
        answer = self.live.answer
        if not (answer and self.live.fresh):
            return {goal.name: (goal.verdict, Tone.QUIET) for goal in self.list.goals if self.live.pending}
        words = Words(self.draft.currency, answer.calendar)
        found = verdicts(answer.inputs, answer.result, words)
        left_out = self.live.held_back.goals if self.live.held_back else ()
        judged = {name: (text, Tone.GOOD if met else Tone.WARNING) for name, (met, text) in found.items()}
        return judged | dict.fromkeys(left_out, (_("Left out, since it would cost too much."), Tone.WARNING))

    def _ranking(self) -> list[str]:
        answer = self.live.answer
        return goals.ranking(self.draft.inputs, answer.result.runs[0].order if answer else ())

    def _follow_cursor(self) -> None:
        row, count = self.list.currentRow(), len(self.list.goals)
        for button in (self.up_button, self.down_button, self.change_button, self.remove_button):
            button.setVisible(count > 0)
        self.up_button.setEnabled(row > 0)
        self.down_button.setEnabled(row < count - 1)
        self._fill_drawer()

    def _fill_drawer(self) -> None:
        key, description = self.drawers.key, self.live.description
        self.box.setStretchFactor(self.drawers, 100 if key else 0)
        if key == "dial":
            self.dial.refresh()
        elif key == "limits":
            self.limits.redraw()
        elif key == "members":
            self.members.show_goal(self._aims.get(self.list.current or "", ()))
        elif key == "runs":
            plots, tables = (description.plots, description.tables) if description else ((), ())
            self.runs.show_exhibits(
                [plot for plot in plots if plot.key in _RANKINGS], [table for table in tables if table.key in _RANKINGS]
            )

    def _edit(self, label: str, edit: Callable[[Raw], Raw]) -> bool:
        """The ranking on screen becomes the user's own with their first edit."""
        try:
            with waiting():
                inputs = edit(goals.with_ranking(self.draft.inputs, self._ranking()))
        except UserError as error:
            self.form.hint.say(str(error), Tone.ERROR)
            return False
        self.draft.edit(label, with_goals(self.draft.scenario, inputs, self.facts()))
        return True

    def _mend(self) -> None:
        if remedy := self._remedy:
            self._edit(_("change the goals"), remedy.edit)

    def _add(self) -> None:
        """Targets come from the least costs, which the last edit may have moved."""
        if self.live.pending:
            self.when_fresh(lambda _answer: self._add())
        elif self._edit(_("add a goal"), self.form.added_to):
            self.form.move_on()

    def _move_to(self, rank: int) -> None:
        order, name = self._ranking(), self.list.current
        if name and 0 <= rank < len(order):
            order.remove(name)
            order.insert(rank, name)
            self._edit(_("rank the goals"), partial(goals.with_ranking, order=order))

    def _remove(self) -> None:
        if name := self.list.current:
            self._edit(_("remove the goal {name}").format(name=name), partial(goals.without_goal, name=name))

    def _change(self) -> None:
        if name := self.list.current:
            dialog = GoalDialog(self, self.draft.inputs, name, self.facts())
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            if dialog.exec() and dialog.inputs is not self.draft.inputs:
                changed = with_goals(self.draft.scenario, dialog.inputs, self.facts(), [dialog.goal])
                self.draft.edit(_("change the goal {name}").format(name=name), changed)

    def _pick(self, key: str, order: list[str]) -> None:
        if order != self.draft.inputs.get(key):
            self.draft.set((key,), order, typing=True)
