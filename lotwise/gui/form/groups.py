"""Rows gathered into sections, and the inputs that are made of several rows."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Protocol, cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from lotwise.core.errors import InputError, Place, Problem
from lotwise.core.fields import Either, Field, Kind, Section, all_fields
from lotwise.core.text import _
from lotwise.core.typing_numbers import tidy
from lotwise.gui.document import Draft
from lotwise.gui.form.rows import ROWS, Line, Row
from lotwise.gui.widgets.fold import Fold
from lotwise.gui.widgets.inputs import Choice
from lotwise.gui.widgets.labels import Text, Tone, tooltip
from lotwise.solvers.answer import check

_LIST_HEIGHT = 190


class Editor(Protocol):
    """A widget that edits part of a draft and follows it by itself."""

    def show_problems(self, problems: Sequence[Problem]) -> None: ...


EditorMaker = Callable[[Place, Field], QWidget | None]
"""Makes the `Editor` for a declared input, or None to leave it out of the form."""


class Stack(QWidget):
    """Editors one above the other."""

    def __init__(self, widgets: Iterable[QWidget | None], indent: int = 0) -> None:
        super().__init__()
        self._widgets = [widget for widget in widgets if widget]
        self.box = QVBoxLayout(self)
        self.box.setContentsMargins(indent, 0, 0, 0)
        self.box.setSpacing(4)
        for widget in self._widgets:
            self.box.addWidget(widget)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        for widget in self._widgets:
            if hasattr(widget, "show_problems"):
                cast(Editor, widget).show_problems(problems)


class _Titled(Stack):
    """An input of several rows under its own label, which shows the problems that concern them all."""

    def __init__(self, place: Place, field: Field, widgets: Iterable[QWidget | None]) -> None:
        title, self.message = Text(_(field.label)), Text(tone=Tone.ERROR)
        title.setToolTip(tooltip(_(field.help)))
        super().__init__([title, *widgets, self.message])
        self._place = place
        self.message.hide()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        super().show_problems([problem for problem in problems if problem.place != self._place])
        self.message.say(" ".join(problem.message for problem in problems if problem.place == self._place))


def standard_editor(
    draft: Draft, place: Place, field: Field, row_names: Callable[[], Sequence[str]] | None = None
) -> QWidget:
    if field.kind in ROWS:
        row: Row = ROWS[field.kind](draft, place, field)
        draft.changed.connect(row.refresh)
        row.refresh()
        return row
    if field.kind in (Kind.ROW, Kind.RECORD):
        parts = [standard_editor(draft, (*place, step), part) for step, part in field.placed_parts()]
        for part in parts:
            if isinstance(part, Row):
                part.label.setIndent(12)
        return _Titled(place, field, parts)
    from lotwise.gui.tables.input_table import InputTable  # most tabs open without a table

    table = InputTable(draft, place, field, row_names=row_names)
    table.setMinimumHeight(_LIST_HEIGHT)
    titled = _Titled(place, field, [table])
    policy = titled.sizePolicy()
    policy.setVerticalStretch(100)
    titled.setSizePolicy(policy)
    return titled


class EitherEditor(Stack):
    """A choice of form above that form's rows. Choosing restates the same problem in the new form where it can."""

    def __init__(self, draft: Draft, either: Either, make: EditorMaker) -> None:
        self._draft, self._either = draft, either
        self._line, self.choice = Line(_(either.label), _(either.help)), Choice()
        self._line.put_editor(self.choice, 2)
        self._forms = [Stack(make((field.key,), field) for field in form.fields) for form in either.forms]
        super().__init__([self._line, *self._forms])
        self.choice.activated.connect(self._switch)
        draft.changed.connect(self._refresh)
        self._refresh()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        super().show_problems(problems)
        hidden = self._keys_outside(self.choice.currentIndex())
        self._line.message.say(" ".join(each.message for each in problems if each.place and each.place[0] in hidden))

    def _keys_outside(self, index: int) -> set[str]:
        return {field.key for at, form in enumerate(self._either.forms) if at != index for field in form.fields}

    def _refresh(self) -> None:
        chosen = self._either.forms.index(self._either.chosen(self._draft.inputs))
        self.choice.offer(enumerate(_(form.label) for form in self._either.forms), chosen)
        for at, form in enumerate(self._forms):
            form.setHidden(at != chosen)

    def _switch(self, index: int) -> None:
        draft, dropped, form = self._draft, self._keys_outside(index), self._either.forms[index]
        inputs = {key: value for key, value in draft.inputs.items() if key not in {*dropped, *form.replaces}}
        if form is not (before := self._either.chosen(draft.inputs)):
            restated = {}
            with suppress(InputError):
                restated = draft.model.equivalents(check(draft.model, draft.inputs)[0])
            needed_again = [field for field in draft.model.inputs_field.parts if field.key in before.replaces]
            for field in (*form.fields, *needed_again):
                value = restated.get(field.key)
                if inputs.get(field.key) is None and (field.required or value is not None):
                    # Twelve digits keep the problem the same and drop the noise of binary fractions.
                    inputs[field.key] = tidy(float(f"{value:.12g}")) if isinstance(value, float) else value
        if inputs != draft.inputs:
            draft.set_inputs(_("change {input}").format(input=_(self._either.label)), inputs)


class SectionEditor(Fold):
    """Unfolds by itself to show a problem, or values that a scenario or a fit has brought."""

    def __init__(self, draft: Draft, section: Section, editors: Sequence[QWidget]) -> None:
        self._draft, self._editors = draft, Stack(editors, indent=8)
        super().__init__(_(section.title), self._editors, folded=section.folded)
        self._keys = {field.key for field in all_fields((section,)) if not field.view_only}
        self._filled = False
        draft.changed.connect(self._follow)
        self._follow()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._editors.show_problems(problems)
        if any(problem.place and problem.place[0] in self._keys for problem in problems):
            self.fold(False)

    def _follow(self) -> None:
        # The unit of time shows in every figure already.
        filled = any(self._draft.inputs.get(key) is not None for key in self._keys - {"time_unit"})
        if filled and not self._filled:
            self.fold(False)
        self._filled = filled


def section_editors(draft: Draft, sections: Iterable[Section], make: EditorMaker) -> list[QWidget]:
    built: list[QWidget] = []
    for section in sections:
        made = [
            EitherEditor(draft, entry, make) if isinstance(entry, Either) else make((entry.key,), entry)
            for entry in section.entries
            if isinstance(entry, Either) or not entry.view_only
        ]
        if editors := [editor for editor in made if editor]:
            built.append(SectionEditor(draft, section, editors))
    return built


def scrolling(form: Stack) -> QScrollArea:
    form.box.addStretch(1)
    form.box.setContentsMargins(0, 0, 6, 0)
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(form)
    form.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area
