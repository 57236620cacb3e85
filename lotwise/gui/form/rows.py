"""One row of the form: a label, an editor, its unit, and what is wrong with it."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from PySide6.QtCore import QDate, QPoint, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QGridLayout, QLineEdit, QPushButton, QWidget

from lotwise.core.errors import Place, Problem
from lotwise.core.fields import NUMERIC, Field, Kind
from lotwise.core.formatting import day, typed, unit_label
from lotwise.core.places import REMOVE, join_unit, split_unit, value_at
from lotwise.core.text import _
from lotwise.core.units import UNIT_NAMES
from lotwise.gui.document import Draft
from lotwise.gui.widgets.inputs import Choice, LineEdit, introduce
from lotwise.gui.widgets.labels import Text, Tone, tone_colour, tooltip
from lotwise.gui.widgets.number_edit import DoubtNote, NumberEdit, as_text
from lotwise.tables.dates import both_readings

_COLUMN_SHARES = (34, 26, 40)


class Line(QWidget):
    """The layout that lines rows up: label, value and unit, with messages beneath."""

    def __init__(self, label: str, help_text: str) -> None:
        super().__init__()
        self.label, self.message = Text(label), Text(tone=Tone.ERROR)
        self._help = help_text
        self.label.setToolTip(tooltip(help_text))
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setVerticalSpacing(2)
        for column, share in enumerate(_COLUMN_SHARES):
            self.grid.setColumnStretch(column, share)
        self.put(self.label, 0)
        self.grid.addWidget(self.message, 2, 0, 1, 3)
        self.message.hide()

    def put(self, widget: QWidget, column: int, span: int = 1) -> None:
        # Without a width of their own, all rows split theirs alike.
        policy = widget.sizePolicy()
        policy.setHorizontalPolicy(policy.Policy.Ignored)
        widget.setSizePolicy(policy)
        self.grid.addWidget(widget, 0, column, 1, span)

    def put_editor(self, editor: QWidget, span: int = 1) -> None:
        introduce(editor, self.label.text(), self._help)
        self.put(editor, 1, span)
        self.setFocusProxy(editor)


class Row(Line):
    def __init__(self, draft: Draft, place: Place, field: Field) -> None:
        super().__init__(_(field.label), _(field.help))
        self.draft, self.place, self.field = draft, place, field
        self.setObjectName(".".join(map(str, place)))

    @property
    def raw(self) -> Any:
        return value_at(self.draft.inputs, self.place)

    def refresh(self) -> None:
        raise NotImplementedError

    def show_problems(self, problems: Sequence[Problem]) -> None:
        own = [problem.message for problem in problems if problem.place[: len(self.place)] == self.place]
        self.message.say(" ".join(own))
        palette = QPalette()
        if own:
            palette.setColor(QPalette.ColorRole.Text, tone_colour(Tone.ERROR))
        self.label.set_tone(Tone.ERROR if own else Tone.PLAIN)
        if isinstance(editor := self.focusProxy(), QLineEdit):
            editor.setPalette(palette)

    def store(self, value: Any, *, typing: bool = False) -> None:
        # An empty required key stays, since it tells which form of an input was chosen.
        gone = value is None and not self.field.required and isinstance(self.place[-1], str)
        if value != self.raw or type(value) is not type(self.raw):
            self.draft.set(self.place, REMOVE if gone else value, typing=typing)


class NumberRow(Row):
    def __init__(self, draft: Draft, place: Place, field: Field) -> None:
        super().__init__(draft, place, field)
        self.edit, self.unit, self.unit_text = NumberEdit(field.kind), Choice(), Text(tone=Tone.QUIET)
        if field.default is not None:
            self.edit.setPlaceholderText(typed(field.default, field.kind))
        elif field.optional:
            self.edit.setPlaceholderText(_("none"))
        self.put_editor(self.edit)
        self.put(self.unit if field.timing else self.unit_text, 2)
        introduce(self.unit, _("Unit of {input}").format(input=_(field.label)), _(field.help))
        self._scenario: int | None = None
        self.doubt = DoubtNote(self.edit)
        self.grid.addWidget(self.doubt, 1, 0, 1, 3)
        self.edit.edited.connect(self._type)
        self.unit.activated.connect(self._pick_unit)

    def refresh(self) -> None:
        value, unit = split_unit(self.raw) if self.field.timing else (self.raw, None)
        self.edit.set_value(value)
        # Beside a unit of time there is no room for the currency, so the label takes it.
        units = [(key, unit_label(self.field, "", key)) for key in UNIT_NAMES]
        priced = self.field.timing and self.field.kind is Kind.MONEY and self.draft.currency
        self.label.setText(f"{_(self.field.label)} ({self.draft.currency})" if priced else _(self.field.label))
        if self.raw in (None, 0):
            # Nothing is the same in every unit. Emptying the field to type anew must not change its unit.
            unit = self.unit.currentData() if self._scenario == self.draft.scenario.identity else self.field.usual_unit
        self._scenario = self.draft.scenario.identity
        self.unit.offer(units, unit or self.draft.time_unit)
        self.unit_text.setText(unit_label(self.field, self.draft.currency))

    def _with_unit(self, value: Any) -> Any:
        return join_unit(value, self.unit.currentData(), self.draft.time_unit) if self.field.timing else value

    def _type(self, value: Any) -> None:
        self.store(self._with_unit(value), typing=True)

    def _pick_unit(self) -> None:
        self.store(self._with_unit(self.edit.value()))


class ChoiceRow(Row):
    def __init__(self, draft: Draft, place: Place, field: Field) -> None:
        super().__init__(draft, place, field)
        self.choice = Choice()
        self.put_editor(self.choice, 2)
        self.choice.activated.connect(self._pick)

    def refresh(self) -> None:
        self.choice.offer([(key, _(label)) for key, label in self.field.choices], self.raw or self.field.default)

    def _pick(self) -> None:
        chosen = self.choice.currentData()
        if self.place != ("time_unit",):
            self.store(chosen)
        elif chosen != self.raw:
            self.draft.set_inputs(
                _("change the unit of time"), self.draft.model.in_time_unit(self.draft.inputs, chosen)
            )


class FlagRow(Row):
    def __init__(self, draft: Draft, place: Place, field: Field) -> None:
        super().__init__(draft, place, field)
        self.box = QCheckBox()
        self.put_editor(self.box, 2)
        self.box.clicked.connect(self._tick)

    def refresh(self) -> None:
        self.box.setChecked(bool(self.field.default if self.raw is None else self.raw))

    def _tick(self, ticked: bool) -> None:
        self.store(ticked)


class TextRow(Row):
    def __init__(self, draft: Draft, place: Place, field: Field, span: int = 2) -> None:
        super().__init__(draft, place, field)
        self.edit = LineEdit()
        self.put_editor(self.edit, span)
        self.edit.textEdited.connect(self._type)

    def refresh(self) -> None:
        if self.raw != self.understood():
            self.edit.setText(as_text(self.raw))

    def understood(self) -> str | None:
        return self.edit.text().strip() or None

    def _type(self) -> None:
        self.store(self.understood(), typing=True)


class DateRow(TextRow):
    """Typed in any spelling that an import reads, or picked from a calendar. The button shows what was understood."""

    def __init__(self, draft: Draft, place: Place, field: Field) -> None:
        super().__init__(draft, place, field, span=1)
        self.edit.setPlaceholderText(_("yyyy-mm-dd"))
        self.button = QPushButton()
        introduce(self.button, _("Pick a date"), _(field.help))
        self.put(self.button, 2)
        self.button.clicked.connect(self._open_calendar)

    def refresh(self) -> None:
        super().refresh()
        self.button.setText(day(chosen) if (chosen := self._date()) else _("Pick a date"))

    def understood(self) -> str | None:
        days = self._readings()
        return days[0].isoformat() if len(days) == 1 else super().understood()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        super().show_problems(problems)
        if len(days := self._readings()) == 2:
            question = _("This could be {one} or {other}. Write the month's name, or the year first.")
            self.message.say(question.format(one=day(days[0]), other=day(days[1])))

    def _readings(self) -> list[date]:
        return sorted({found for found in both_readings(self.edit.text()) if found})

    def _date(self) -> date | None:
        try:
            return date.fromisoformat(self.raw)
        except (TypeError, ValueError):
            return None

    def _open_calendar(self) -> None:
        calendar = QCalendarWidget(self)
        calendar.setWindowFlags(Qt.WindowType.Popup)
        calendar.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if chosen := self._date():
            calendar.setSelectedDate(QDate(chosen.year, chosen.month, chosen.day))
        for picked in (calendar.clicked, calendar.activated):
            picked.connect(self._pick)
            picked.connect(calendar.close)
        calendar.move(self.edit.mapToGlobal(QPoint(0, self.edit.height())))
        calendar.show()
        calendar.setFocus()

    def _pick(self, chosen: QDate) -> None:
        self.store(chosen.toString(Qt.DateFormat.ISODate))


ROWS: dict[Kind, type[Row]] = {
    **dict.fromkeys(NUMERIC, NumberRow),
    Kind.CHOICE: ChoiceRow,
    Kind.FLAG: FlagRow,
    Kind.TEXT: TextRow,
    Kind.DATE: DateRow,
}
