"""How much stock to hold: a curve to drag along, and the two figures that can be typed instead."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QWidget

from lotwise.buying.money.dial import Dial, dial
from lotwise.buying.presenting.dial import cut_sentence, dial_plot, plan_sentence
from lotwise.core.fields import Field
from lotwise.core.formatting import Words
from lotwise.core.places import REMOVE, value_at
from lotwise.core.text import _
from lotwise.gui.jobs import Runner
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.gui.widgets.number_edit import DoubtNote, NumberEdit
from lotwise.solvers.answer import Answer
from lotwise.solvers.multi_item.aim_fields import FILL_RATE, MARKUP, STOCK_AIM, STOCK_VALUE, UNMET_DEMAND

if TYPE_CHECKING:
    from lotwise.gui.plots.view import PlotView

KEYS = (STOCK_AIM.key, FILL_RATE.key, STOCK_VALUE.key, UNMET_DEMAND.key)
_MARKUP = ("defaults", MARKUP.key)


class DialView(QWidget):
    def __init__(self, live: LiveAnswer) -> None:
        super().__init__()
        self._live, self._draft = live, live.draft
        self._answer: Answer | None = None
        self.dial: Dial | None = None
        self.plot_view: PlotView | None = None
        self.runner, self.sentence, self.fault = Runner(self), Text(), Text(tone=Tone.ERROR)
        self.choices = {field.key: Choice() for field in (STOCK_AIM, UNMET_DEMAND)}
        self.edits = {field.key: NumberEdit(field.kind) for field in (FILL_RATE, STOCK_VALUE, MARKUP)}
        side = QWidget()
        side.setFixedWidth(470)
        self._form, self._row = QFormLayout(side), QHBoxLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(3)
        for field in (STOCK_AIM, FILL_RATE, STOCK_VALUE, MARKUP, UNMET_DEMAND):
            self._add_row(field)
        self._form.addRow(self.fault)
        self._form.addRow(self.sentence)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.addWidget(side, 0, Qt.AlignmentFlag.AlignLeft)
        self.runner.done.connect(self._take)

    def _add_row(self, field: Field) -> None:
        editor: QWidget
        if field.key in self.choices:
            editor = self.choices[field.key]
            self.choices[field.key].activated.connect(partial(self._choose, field.key))
        else:
            editor = self.edits[field.key]
            self.edits[field.key].edited.connect(partial(self._type, field.key))
        introduce(editor, _(field.label), _(field.help))
        self._form.addRow(Text(_(field.label), wrap=False), editor)
        if isinstance(editor, NumberEdit):
            self._form.addRow(DoubtNote(editor))

    def refresh(self) -> None:
        live, inputs = self._live, self._draft.inputs
        for field in (STOCK_AIM, UNMET_DEMAND):
            self.choices[field.key].offer([(key, _(text)) for key, text in field.choices], inputs.get(field.key))
        self.edits[MARKUP.key].set_value(value_at(inputs, _MARKUP))
        self.fault.say(" ".join(each.message for each in live.problems if each.place[:1] and each.place[0] in KEYS))
        if live.answer and live.answer is not self._answer:
            self._answer, shown = live.answer, live.answer.result.shown(live.answer.inputs)
            self.runner.start(partial(dial, shown.inputs.policy, shown.run.plan.quantities))
            lacking = np.isnan(shown.inputs.policy.aim.losses[shown.inputs.policy.ordered]).any()
            self._form.setRowVisible(self.edits[MARKUP.key], bool(lacking) or value_at(inputs, _MARKUP) is not None)
        self._show_figures()

    def _show_figures(self) -> None:
        """The aim as it was typed, and beside it what the plan comes to."""
        inputs, plan = self._draft.inputs, self.dial.plan if self.dial else None
        reached = {FILL_RATE.key: plan and round(plan.fill_rate, 3), STOCK_VALUE.key: plan and round(plan.stock_value)}
        for key, value in reached.items():
            if inputs.get(STOCK_AIM.key) == key:
                self.edits[key].set_value(inputs.get(key))
            elif not self.edits[key].isModified() or not self.edits[key].hasFocus():
                self.edits[key].set_value(value)

    def _take(self, found: Dial | None) -> None:
        from lotwise.gui.plots.view import PlotView

        self.dial, words = found, Words(self._draft.currency, self._answer.calendar) if self._answer else Words()
        if found and not self.plot_view:
            self.plot_view = PlotView()
            self.plot_view.canvas.dragged.connect(self._drag)
            self.plot_view.canvas.viewport().setCursor(Qt.CursorShape.SizeHorCursor)
            self.plot_view.setToolTip(_("Drag along the curve to choose the stock."))
            self._row.addWidget(self.plot_view, 1)
        if self.plot_view:
            self.plot_view.show_plot(found and dial_plot(found, words))
            self.plot_view.setVisible(bool(found))
        if found:
            self.sentence.say(f"{plan_sentence(found.plan, words)} {cut_sentence(found, words)}", Tone.PLAIN)
        else:
            lacking = _(
                "To weigh stock against lost sales, items need a price, a margin, and sales or a deviation of demand."
            )
            self.sentence.say(lacking, Tone.QUIET)
        self._show_figures()

    def _drag(self, value: float, done: bool) -> None:
        if not self.dial:
            return
        values, rates = self.dial.by_money
        value = float(f"{np.clip(value, values.min(), values.max()):.3g}")
        self.edits[STOCK_VALUE.key].set_value(value)
        self.edits[FILL_RATE.key].set_value(round(float(np.interp(value, values, rates)), 3))
        if done:
            self._aim_at(STOCK_VALUE.key, value, None)

    def _choose(self, key: str, _at: int) -> None:
        chosen = self.choices[key].currentData()
        if key == UNMET_DEMAND.key:
            self._draft.set((key,), chosen)
        else:
            self._aim_at(chosen, self.edits[chosen].value() if chosen in self.edits else None, None)

    def _type(self, key: str, value: Any) -> None:
        if key == MARKUP.key:
            self._draft.set(_MARKUP, REMOVE if value is None else value, typing=True)
        else:
            self._aim_at(key, value, key)

    def _aim_at(self, aim: str, value: Any, merge: str | None) -> None:
        inputs = {key: each for key, each in self._draft.inputs.items() if key not in self.edits}
        inputs |= {STOCK_AIM.key: aim} | ({} if value is None else {aim: value})
        if inputs != self._draft.inputs:
            self._draft.set_inputs(_("change how much stock to hold"), inputs, merge)
