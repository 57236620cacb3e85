"""The editor of any declared table or list."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolButton, QVBoxLayout, QWidget

from lotwise.core.errors import Place, Problem
from lotwise.core.fields import Field
from lotwise.core.formatting import unit_label
from lotwise.core.places import explain
from lotwise.core.text import _
from lotwise.core.units import UNIT_NAMES
from lotwise.editing.columns import InputColumn
from lotwise.editing.sheet import Sheet
from lotwise.gui.document import Draft
from lotwise.gui.tables.input_edits import InputEdits
from lotwise.gui.tables.input_grid import InputGrid
from lotwise.gui.tables.input_model import InputModel
from lotwise.gui.widgets.labels import Text, Tone, menu_text, tooltip

_Keys = QKeySequence.StandardKey


class InputTable(QWidget):
    """`row_names` gives fixed, labelled rows. A `sheet` of its own lets edits carry through to other inputs."""

    def __init__(
        self,
        draft: Draft,
        place: Place,
        field: Field,
        row_names: Callable[[], Sequence[str]] | None = None,
        *,
        sheet: Sheet | None = None,
    ) -> None:
        super().__init__()
        self.draft, self.sheet = draft, sheet or Sheet(place, field, row_names)
        self.setObjectName(".".join(map(str, place)))
        self._problems: list[Problem] = []
        self._told, self._scenario = 0, draft.scenario.identity
        self.cells = InputModel(draft, self.sheet, self)
        self.view = InputGrid(self.cells)
        self.view.setAccessibleName(_(field.label))
        self.view.setAccessibleDescription(_(field.help))
        self.setFocusProxy(self.view)
        self._edits = InputEdits(self.cells, self.view)
        self.message, self.notice = Text(tone=Tone.ERROR), Text(tone=Tone.WARNING)
        self.problem_button = QToolButton()
        self.buttons, below = QHBoxLayout(), QHBoxLayout()
        self.buttons.setSpacing(4)
        self._add_commands()
        below.addWidget(self.message, 1)
        below.addWidget(self.problem_button, 0, Qt.AlignmentFlag.AlignTop)
        self.box = QVBoxLayout(self)
        self.box.setContentsMargins(0, 0, 0, 0)
        self.box.setSpacing(4)
        self.box.addWidget(self.view, 1)
        self.box.addLayout(below)
        self.box.addWidget(self.notice)
        self.box.addLayout(self.buttons)
        self._edits.noticed.connect(self.notice.say)
        self.problem_button.clicked.connect(self._next_problem)
        self.view.header.unit_clicked.connect(self._offer_units)
        self.view.selectionModel().currentChanged.connect(self._follow_cursor)
        draft.changed.connect(self.refresh)
        self.refresh()

    def shown_columns(self) -> list[InputColumn]:
        return self.sheet.columns(self.draft.inputs)

    def reveal(self, path: Place) -> None:
        """A table that shows only some of its columns brings the one at `path` into view."""

    def refresh(self) -> None:
        columns = self.shown_columns()
        if self.cells.sorted_by:
            at = self.cells.sorted_by[0]
            if at >= len(columns) or columns[at].path != self.cells.columns[at].path:
                self.view.unsort()
        if self._scenario != self.draft.scenario.identity:
            self._scenario = self.draft.scenario.identity
            self.view.forget_widths()
        with self.view.keeping_place():
            self.cells.follow(columns)
        if not self.cells.problems:
            self._problems = []
        self.notice.say("")
        self._follow_cursor()

    def show_only(self, rows: Sequence[int] | None) -> None:
        """These source rows, or all."""
        self.view.commit()
        self.cells.only = rows
        with self.view.keeping_place():
            self.cells.show_rows(self.cells.headings, self.cells.arranged())

    def show_problems(self, problems: Sequence[Problem]) -> None:
        """Mark those that lie in this table. The cursor goes to a new first one, unless the user is at work here."""
        place = self.sheet.place
        own = [problem for problem in problems if problem.place[: len(place)] == place]
        if own == self._problems:
            return
        new = own and own[:1] != self._problems[:1]
        self._problems, self._told, self.cells.problems = own, 0, {}
        for problem in own:
            row, *path = problem.place[len(place) :] or (None,)
            if isinstance(row, int):
                self.cells.problems.setdefault(row, {})[tuple(path)] = problem.message
        self.cells.show_rows(self.cells.headings, self.cells.rows)
        if new and not (self.view.hasFocus() or self.view.editing):
            self._go_to(own[0])
        self._follow_cursor()

    def paste(self) -> None:
        self._edits.paste()

    def add_button(self, action: QAction, text: str = "") -> QToolButton:
        button = QToolButton()
        button.setText(text or action.text())
        button.setAccessibleName(action.text())
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        button.setToolTip(tooltip(f"{action.text()} ({keys})" if keys else action.text()))
        button.clicked.connect(action.trigger)
        self.buttons.insertWidget(self.buttons.count() - 1, button)
        return button

    def _add_commands(self) -> None:
        edits, command = self._edits, self.view.add_command
        self.buttons.addStretch()
        paste = command(_("Paste"), self.paste, _Keys.Paste)
        command(_("Cut"), self._cut, _Keys.Cut)
        clear = command(_("Clear cells"), edits.clear_cells)
        clear.setShortcuts([QKeySequence(Qt.Key.Key_Delete), QKeySequence(Qt.Key.Key_Backspace)])
        command(_("Fill down"), edits.fill_down, "Ctrl+D")
        self._unit_action = command(_("Unit of this column…"), self._offer_current_units, "Ctrl+U")
        if not self.sheet.row_names:
            self.add_row_button = self.add_button(command(_("Add a row"), edits.add_row, "Ctrl+Return"), _("Add"))
            command(_("Insert a row above"), edits.insert_row, "Ins")
            duplicate = command(_("Duplicate rows"), edits.duplicate_rows, "Ctrl+Shift+Return")
            self.duplicate_button = self.add_button(duplicate, _("Duplicate"))
            self.delete_button = self.add_button(command(_("Delete rows"), edits.delete_rows, "Ctrl+Del"), _("Delete"))
        self.paste_button = self.add_button(paste)

    def _cut(self) -> None:
        if self.view.selectionModel().hasSelection():
            self.view.copy()
            self._edits.clear_cells()

    def _offer_current_units(self) -> None:
        at = self.view.currentIndex().column()
        if at >= 0 and self.cells.columns[at].field.timing:
            self._offer_units(at, self.view.header.mapToGlobal(self.view.header.unit_rect(at).bottomLeft()))

    def _offer_units(self, at: int, point: QPoint) -> None:
        column, menu = self.cells.columns[at], QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(_("The numbers in this column are")).setEnabled(False)
        for unit in UNIT_NAMES:
            action = menu.addAction(menu_text(unit_label(column.field, self.draft.currency, unit)))
            action.setCheckable(True)
            action.setChecked(unit == self.cells.unit_of(column))
            action.triggered.connect(partial(self._set_unit, column, unit))
        menu.popup(point)

    def _set_unit(self, column: InputColumn, unit: str, _checked: bool = False) -> None:
        self._edits.set_unit(column, unit)
        self.refresh()

    def _follow_cursor(self) -> None:
        """Say what is wrong with the current cell, or else with the table."""
        current, problems = self.view.currentIndex(), self._problems[self._told :][:1]
        column = self.cells.columns[current.column()] if current.isValid() else None
        if column and (message := self.cells.problem(row := int(self.cells.rows[current.row()]), column)):
            problems = [Problem((*self.sheet.place, row, *column.path), message)]
        self.message.say(" ".join(explain(self.draft.model.inputs_field, self.draft.inputs, problems)))
        self.problem_button.setText(_("Next problem") if len(self._problems) > 1 else _("Show"))
        self.problem_button.setVisible(bool(self.cells.problems))
        self._unit_action.setEnabled(bool(column and column.field.timing and not column.worked_out))

    def _next_problem(self) -> None:
        before = self.view.currentIndex()
        for step in (0, 1):
            self._told = (self._told + step) % len(self._problems)
            self._go_to(self._problems[self._told])
            if self.view.currentIndex() != before:
                break
        self._follow_cursor()
        self.view.setFocus()

    def _go_to(self, problem: Problem) -> None:
        row, *steps = problem.place[len(self.sheet.place) :] or (None,)
        if isinstance(row, int) and row < self.cells.count:
            if row not in self.cells.rows:
                self.show_only(None)
            self.reveal(tuple(steps))
            columns = (at for at, column in enumerate(self.cells.columns) if column.concerns(tuple(steps)))
            self.view.go_to(row, next(columns, 0))
