"""Says which goal the plan leaves out, and offers what can be done about it."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from lotwise.core.formatting import Words, percent
from lotwise.core.text import _
from lotwise.editing.costly_goals import costly_goal, eased
from lotwise.editing.goal_remedies import with_goals
from lotwise.editing.goals import without_goal
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.tabs.multi_item.pages import LatestFacts
from lotwise.gui.widgets.labels import Text, Tone


class CostlyGoalBar(QWidget):
    def __init__(self, live: LiveAnswer, facts: LatestFacts) -> None:
        super().__init__()
        self._live, self._draft, self._facts = live, live.draft, facts
        self._insisted: set[object] = set()
        self.text, self.ease_button = Text(tone=Tone.WARNING), QPushButton()
        self.remove_button, self.show_button = QPushButton(_("Remove it")), QPushButton(_("Show the costly plan"))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.text, self.ease_button, self.remove_button, self.show_button):
            row.addWidget(widget, widget is self.text)
        self.ease_button.clicked.connect(self._ease)
        self.remove_button.clicked.connect(self._remove)
        self.show_button.clicked.connect(self._insist)
        live.changed.connect(self._refresh)
        live.review = costly_goal
        self.hide()

    def _refresh(self) -> None:
        live = self._live
        live.review = None if self._draft.scenario.identity in self._insisted else costly_goal
        self.setEnabled(live.fresh)
        self.setVisible(bool(live.held_back and live.answer))
        if found := live.held_back:
            self.text.say(found.sentence(Words(self._draft.currency, found.answer.calendar)))
            self.ease_button.setText(_("Ease it by {share}").format(share=percent(found.easing or 0)))
            self.ease_button.setVisible(found.easing is not None)

    def _ease(self) -> None:
        found, scenario = self._live.held_back, self._draft.scenario
        inputs = eased(scenario.inputs, found.goals[0], found.easing)
        self._draft.edit(_("change the goals"), with_goals(scenario, inputs, self._facts(), found.goals))

    def _remove(self) -> None:
        inputs = self._draft.inputs
        for goal in self._live.held_back.goals:
            inputs = without_goal(inputs, goal)
        self._draft.edit(_("change the goals"), with_goals(self._draft.scenario, inputs, self._facts()))

    def _insist(self) -> None:
        self._insisted.add(self._draft.scenario.identity)
        self._live.review = None
        self._live.solve()
