"""Choose the input to vary, and its range."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from lotwise.analysis.tornado import CHANGE
from lotwise.analysis.variables import Variable
from lotwise.core.errors import UserError
from lotwise.core.formatting import percent, typed
from lotwise.core.text import _
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.gui.widgets.number_edit import DoubtNote, NumberEdit

_EDIT_CHARACTERS = 12


class VariablePicker(QWidget):
    """It remembers the input chosen, also while that is not on offer, and the range typed for each."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._variables: dict[str, Variable] = {}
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
        self._lay_out()
        self.choice.activated.connect(self._choose)
        self.offer([])

    def _lay_out(self) -> None:
        ends = QHBoxLayout(self._range)
        ends.setContentsMargins(0, 0, 0, 0)
        for widget in (Text(_("from"), wrap=False), self.start_edit, Text(_("to"), wrap=False), self.end_edit):
            ends.addWidget(widget)
        ends.addWidget(self.unit, 1)
        row = QHBoxLayout()
        row.addWidget(Text(_("Vary"), wrap=False))
        row.addWidget(self.choice)
        row.addWidget(self._range, 1)
        row.addStretch()
        box = QVBoxLayout(self)
        box.setContentsMargins(4, 0, 0, 0)
        box.addLayout(row)
        for edit in (self.start_edit, self.end_edit):
            box.addWidget(DoubtNote(edit))

    @property
    def choices(self) -> tuple[str, dict[Any, Any]]:
        """All that the user has chosen, to tell whether it has changed."""
        return self._chosen, dict(self._ranges)

    @property
    def variable(self) -> Variable | None:
        """None stands for every input."""
        return self._variables.get(self._chosen)

    def range_of(self, variable: Variable) -> tuple[float, float | None]:
        """As typed, or else as suggested. Raises `UserError` for a text that is no number."""
        (start, end), (low, high) = self._typed_range(variable), variable.suggested_range()
        if text := next((given for given in (start, end) if isinstance(given, str)), None):
            raise UserError(_("Enter a number for each end of the range, not “{text}”.").format(text=text[:40]))
        return low if start is None else start, high if end is None else end

    def offer(self, variables: list[Variable]) -> None:
        self._variables = {repr(variable.key): variable for variable in variables}
        every = _("Every input by ±{share}").format(share=percent(CHANGE))
        self.choice.offer([("", every), *((key, each.label) for key, each in self._variables.items())], self._chosen)
        view = self.choice.view()
        view.setMinimumWidth(min(view.sizeHintForColumn(0) + 30, self.width()))
        self._show_range()

    def _typed_range(self, variable: Variable) -> tuple[Any, Any]:
        return self._ranges.get((repr(variable.key), variable.time_unit), (None, None))

    def _show_range(self) -> None:
        variable = self.variable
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
        self._show_range()
        self.changed.emit()

    def _range_typed(self) -> None:
        if variable := self.variable:
            self._ranges[self._chosen, variable.time_unit] = self.start_edit.value(), self.end_edit.value()
            self.changed.emit()
