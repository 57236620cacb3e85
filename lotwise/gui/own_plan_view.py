"""What the user does today, costed by the same model and drawn beside the optimum."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSplitter, QVBoxLayout, QWidget

from lotwise.core.description import Style
from lotwise.core.places import REMOVE, name_place, value_at, with_value
from lotwise.core.text import _
from lotwise.gui.form.groups import EditorMaker, Stack, scrolling
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.widgets.exhibits import Exhibits
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.gui.widgets.veil import Veil
from lotwise.solvers.model import OWN_PLAN, Evaluation

_VIOLATIONS_SHOWN = 4


class OwnPlanView(QWidget):
    def __init__(self, live: LiveAnswer, make: EditorMaker) -> None:
        super().__init__()
        self._live, self._draft = live, live.draft
        self.verdict, self.violations = Text(scale=1.05), Text(tone=Tone.ERROR)
        self.copy_button, self.clear_button = QPushButton(_("Start from the best plan")), QPushButton(_("Clear"))
        self._form = Stack(make((OWN_PLAN, field.key), field) for field in self._draft.model.plan_fields)
        self.exhibits = Exhibits()
        buttons, left, right = QHBoxLayout(), QWidget(), QWidget()
        buttons.addWidget(self.copy_button)
        buttons.addWidget(self.clear_button)
        buttons.addStretch()
        inputs, drawing = QVBoxLayout(left), QVBoxLayout(right)
        inputs.addLayout(buttons)
        inputs.addWidget(scrolling(self._form), 1)
        for widget in (self.verdict, self.violations, self.exhibits):
            drawing.addWidget(widget, widget is self.exhibits)
        for box in (inputs, drawing):
            box.setContentsMargins(0, 0, 0, 0)
        self.veil = Veil(self.exhibits.plot_view)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(left)
        splitter.addWidget(right)
        splitter.setSizes([4200, 5800])
        QVBoxLayout(self).addWidget(splitter)
        self.copy_button.clicked.connect(self._copy_optimum)
        self.clear_button.clicked.connect(self._clear)
        live.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        live = self._live
        self.clear_button.setEnabled(OWN_PLAN in self._draft.inputs)
        if live.pending:
            return
        self.copy_button.setEnabled(live.fresh)
        self.veil.draw(not live.fresh)
        if not (live.fresh and live.answer and live.description):
            self.verdict.say(_("Your plan can be costed once the inputs have an answer."), Tone.QUIET)
            self.violations.hide()
            return
        self._judge(live.answer.own, live.description.own_plan)
        plots = live.description.plots
        with_own = [plot for plot in plots if any(series.style is Style.OWN for series in plot.series)]
        self.exhibits.show_exhibits(with_own or plots[:1], ())

    def _judge(self, own: Evaluation | None, sentences: tuple[str, ...]) -> None:
        problems, inputs = own.problems if own else (), self._draft.inputs
        wrong = [problem for problem in problems if value_at(inputs, problem.place) is not None]
        self._form.show_problems(wrong)
        self.violations.hide()
        if own is None:
            invitation = _("Enter what you do today, to see what it costs and what the best plan would save.")
            self.verdict.say(invitation, Tone.QUIET)
        elif problems and not wrong:
            # Half-way through the form is no mistake.
            wanted = name_place(self._draft.model.plan_field, inputs[OWN_PLAN], problems[0].place[1:])
            self.verdict.say(_("Still to fill in: {input}").format(input=wanted), Tone.QUIET)
        else:
            verdict, *violations = sentences
            self.verdict.say(verdict, Tone.PLAIN)
            more = ["…"] if len(violations) > _VIOLATIONS_SHOWN else []
            self.violations.say("\n".join(violations[:_VIOLATIONS_SHOWN] + more))

    def _copy_optimum(self) -> None:
        if self._live.answer:
            inputs = with_value(self._draft.inputs, (OWN_PLAN,), self._live.answer.readable_plan())
            self._draft.set_inputs(_("start my plan from the best plan"), inputs)

    def _clear(self) -> None:
        self._draft.set_inputs(_("clear my plan"), with_value(self._draft.inputs, (OWN_PLAN,), REMOVE))
