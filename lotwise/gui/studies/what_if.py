"""The "What if" view. It opens on the ranking of all inputs; choosing one sweeps it through a range."""

from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from lotwise.analysis.sweep import sweep
from lotwise.analysis.tornado import CHANGE, tornado
from lotwise.analysis.variables import Variable
from lotwise.analysis.what_if import WhatIf
from lotwise.core.errors import InputError, UserError
from lotwise.core.formatting import percent, typed
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.studies.finding import IllustratedFinding
from lotwise.gui.studies.study import Study, Subject, Work
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.gui.widgets.number_edit import DoubtNote, NumberEdit

_EDIT_CHARACTERS = 12


class WhatIfView(Study):
    """A job first solves today's scenario and lists its inputs, so that they can be chosen while the next runs."""

    def __init__(self, draft: Draft) -> None:
        controls = QWidget()
        super().__init__(draft, IllustratedFinding(), controls)
        self._today: WhatIf | None = None
        self._subject: Subject | None = None
        self._chosen = ""
        # By input and unit of time, since a range typed per week must not be read per year.
        self._ranges: dict[tuple[str, str | None], tuple[Any, Any]] = {}
        self.choice, self.start_edit, self.end_edit = Choice(), NumberEdit(), NumberEdit()
        self.unit, self._range = Text(tone=Tone.QUIET), QWidget()
        self.choice.let_shrink(22)
        self.choice.setMaxVisibleItems(25)
        introduce(self.choice, _("Input to vary"), _("Rank all inputs by their effect, or take one through a range."))
        for edit, name in ((self.start_edit, _("Start of the range")), (self.end_edit, _("End of the range"))):
            introduce(edit, name, _("Leave it empty for the suggested value, which follows today's."))
            edit.setFixedWidth(_EDIT_CHARACTERS * self.fontMetrics().horizontalAdvance("0"))
            edit.edited.connect(self._range_typed)
        self._lay_out(controls)
        self.choice.activated.connect(self._choose)
        self._show_choices()

    def _lay_out(self, controls: QWidget) -> None:
        ends = QHBoxLayout(self._range)
        ends.setContentsMargins(0, 0, 0, 0)
        for widget in (Text(_("from"), wrap=False), self.start_edit, Text(_("to"), wrap=False), self.end_edit):
            ends.addWidget(widget)
        ends.addWidget(self.unit, 1)
        row = QHBoxLayout()
        row.setContentsMargins(4, 0, 0, 0)
        row.addWidget(Text(_("Vary"), wrap=False))
        row.addWidget(self.choice)
        row.addWidget(self._range, 1)
        row.addStretch()
        box = QVBoxLayout(controls)
        box.setContentsMargins(0, 0, 0, 0)
        box.addLayout(row)
        for edit in (self.start_edit, self.end_edit):
            box.addWidget(DoubtNote(edit))
        for before, after in pairwise((controls, self.choice, self.start_edit, self.end_edit)):
            self.setTabOrder(before, after)

    def question(self) -> tuple[Subject, str, dict[Any, Any]]:
        return Subject([self.draft.scenario], self.draft.currency), self._chosen, dict(self._ranges)

    def work(self) -> Work:
        if self._today is None or self._subject != self.asked[0]:
            return partial(WhatIf, self.draft.model, self.draft.inputs, self.draft.currency)
        variable = self._variable()
        if variable is None:
            return partial(tornado, self._today)
        (start, end), (low, high) = self._typed_range(variable), variable.suggested_range()
        if text := next((given for given in (start, end) if isinstance(given, str)), None):
            raise UserError(_("Enter a number for each end of the range, not “{text}”.").format(text=text[:40]))
        return partial(sweep, self._today, variable, low if start is None else start, high if end is None else end)

    def take(self, found: Any) -> None:
        if isinstance(found, WhatIf):
            self._today, self._subject = found, self.asked[0]
            self._show_choices()
            self.start()
        else:
            super().take(found)

    def refuse(self, error: UserError) -> None:
        # The answer panel above names the inputs at fault.
        needs_plan = isinstance(error, InputError)
        super().refuse(UserError(_("A what-if starts from a plan. Correct the inputs first.")) if needs_plan else error)

    def _variable(self) -> Variable | None:
        variables = self._today.variables if self._today else []
        return next((variable for variable in variables if repr(variable.key) == self._chosen), None)

    def _typed_range(self, variable: Variable) -> tuple[Any, Any]:
        return self._ranges.get((self._chosen, variable.time_unit), (None, None))

    def _show_choices(self) -> None:
        every = _("Every input by ±{share}").format(share=percent(CHANGE))
        variables = self._today.variables if self._today else []
        self.choice.offer([("", every), *((repr(each.key), each.label) for each in variables)], self._chosen)
        view = self.choice.view()
        view.setMinimumWidth(min(view.sizeHintForColumn(0) + 30, self.width()))
        variable = self._variable()
        self._range.setVisible(variable is not None)
        given = self._typed_range(variable) if variable else (None, None)
        suggested = variable.suggested_range() if variable else (None, None)
        for edit, value, hint in zip((self.start_edit, self.end_edit), given, suggested, strict=True):
            if variable and edit.kind is not variable.field.kind:
                edit.set_value(None)
                edit.kind = variable.field.kind
            edit.set_value(value)
            edit.setPlaceholderText("" if hint is None else typed(hint, edit.kind))
        self.unit.setText(variable.unit if variable else "")

    def _choose(self) -> None:
        self._chosen = self.choice.currentData()
        self._show_choices()
        self.follow()

    def _range_typed(self) -> None:
        if variable := self._variable():
            self._ranges[self._chosen, variable.time_unit] = self.start_edit.value(), self.end_edit.value()
            self.follow()
