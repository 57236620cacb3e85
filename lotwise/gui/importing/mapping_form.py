"""What was understood of a table, the few things to ask, and, folded away, the source of every input."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QVBoxLayout, QWidget

from lotwise.core.formatting import typed
from lotwise.core.text import _
from lotwise.editing.targets import NAME, tables_of
from lotwise.gui.importing.input_row import InputRow, one_value
from lotwise.gui.widgets.fold import Fold
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, menu_text
from lotwise.importing.item_list import (
    could_be_per_supplier,
    per_supplier,
    resource_columns,
    usage_key,
    with_limit,
)
from lotwise.importing.items.neighbours import Doubt
from lotwise.importing.mapping import Choices, with_reading, without_rivals
from lotwise.importing.needs import needed_targets
from lotwise.importing.previews import understood
from lotwise.solvers.model import Model
from lotwise.tables.findings import Findings, Topic
from lotwise.tables.grid import Grid

_LABEL_WIDTH = 135
_USUAL = {"holding_rate": "20%", "service_level": "95%"}
_FOR_SAFETY_STOCK = ("lead_time", "service_level")
_ONLY_IN_EXPORTS = ("defaults.", "history_", "sales_history")


class MappingForm(QWidget):
    """`asked` are the inputs that the file lacks. Whoever shows the form may put remarks in `beneath_questions`."""

    changed = Signal()
    typed = Signal()

    def __init__(self, model: Model[Any, Any], grid: Grid, guessed: Choices) -> None:
        super().__init__()
        self._model, self._grid = model, grid
        targets = [each for each in guessed.targets(model) if each.key in guessed.sources or _is_offered(each.key)]
        targets = [each for each in targets if not each.is_amount]
        wanted = {target.key for target in needed_targets(model, guessed)}
        if guessed.with_sales and not guessed.updating:
            wanted |= {key for key in _FOR_SAFETY_STOCK if not guessed.gives(f"defaults.{key}")}
        self.asked = [each.key for each in targets if each.key in wanted and each.key not in guessed.columns]
        # A box to type in is the shortest way to supply what the file lacks.
        boxes = {each.key: one_value(each, _USUAL.get(each.key, "")) for each in targets if each.key in self.asked}
        self._choices = replace(guessed, sources=boxes | dict(guessed.sources), as_defaults=True)
        columns = [(at, grid.titles[at]) for at in grid.filled]
        self.rows = {target.key: InputRow(self, target, grid, columns) for target in targets}
        self.resources: dict[str, tuple[int, QCheckBox, QLineEdit]] = {}
        self.doubts: dict[Choice, tuple[Doubt, Text]] = {}
        self.understood, self.order_cost_per = Text(), Choice()
        self._per_text = Text(_("Is the order cost paid once for a supplier's whole order, or for each of its lines?"))
        self.beneath_questions = QVBoxLayout()
        self._lay_out(guessed)
        self._show()

    def _lay_out(self, guessed: Choices) -> None:
        asked, found, rest = _table(), _table(), _table()
        for key, row in self.rows.items():
            row.place((asked if key in self.asked else found if key in guessed.sources or key == NAME else rest)[1])
            row.changed.connect(self._change_row)
            row.typed.connect(self._type_in_row)
        self.found = Fold(_("Change the columns"), found[0], folded=True)
        self.more = Fold(_("More inputs"), rest[0], folded=True)
        offered = resource_columns(self._grid, guessed) if tables_of(self._model) and not guessed.updating else {}
        title = _("Limit the budget, space or weight")
        self.limits = Fold(title, self._resource_table(offered), folded=not guessed.resources)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 8, 0)
        layout.addWidget(Text(_("Read from the file"), scale=1.01))
        layout.addWidget(self.understood)
        if self.asked:
            layout.addSpacing(8)
            layout.addWidget(Text(_("Not in the file"), scale=1.01))
        layout.addWidget(asked[0])
        layout.addLayout(self._questions())
        layout.addLayout(self.beneath_questions)
        layout.addSpacing(8)
        for fold in (self.found, self.more, self.limits):
            layout.addWidget(fold)
        self.limits.setVisible(bool(offered))
        layout.addStretch(1)

    def _questions(self) -> QGridLayout:
        layout = QGridLayout()
        layout.setColumnStretch(0, 1)
        self.order_cost_per.offer([(True, _("Per supplier order")), (False, _("Per line"))])
        self.order_cost_per.activated.connect(self.changed)
        for doubt in self._choices.doubts:
            choice = Choice()
            choice.let_shrink(14)
            choice.activated.connect(self._choose_reading)
            self.doubts[choice] = (doubt, Text(doubt.question))
        texts = {self.order_cost_per: self._per_text} | {choice: text for choice, (_doubt, text) in self.doubts.items()}
        for row, (choice, text) in enumerate(texts.items()):
            introduce(choice, text.text())
            layout.addWidget(text, row, 0)
            layout.addWidget(choice, row, 1)
        return layout

    @property
    def choices(self) -> Choices:
        choices = self._choices
        for name, (column, box, limit) in self.resources.items():
            own = limit.text() if limit.isModified() else None
            if not box.isChecked():
                choices = choices.without_resource(name).with_source(usage_key(name), None)
            elif name in choices.resources:
                choices = choices.with_resource(name, own)
            else:
                choices = with_limit(choices, name, None if name == _("Budget") else column, own)
        scales = {(Topic.PERCENT, key): row.scale.currentData() for key, row in self.rows.items()}
        if not self.order_cost_per.isHidden() and self.order_cost_per.currentData():
            choices = per_supplier(choices)
        return replace(choices, answers={**choices.answers, **{key: scale for key, scale in scales.items() if scale}})

    @property
    def missing(self) -> list[InputRow]:
        """The needed inputs that have neither a column nor a value."""
        needed = needed_targets(self._model, self._choices)
        return [self.rows[each.key] for each in needed if not self._choices.gives(each.key)]

    def show_units(self, findings: Findings) -> None:
        """Those that were proposed or answered for columns that name none."""
        for question in (each for each in findings.questions if each.note.topic is Topic.UNIT):
            for row in (
                row for row in self.rows.values() if question.note.subject in (row.target.key, row.target.path[0])
            ):
                row.show_unit(question.answer or question.proposed or "")

    def controls(self, between: Sequence[QWidget] = ()) -> list[QWidget]:
        """From top to bottom, with those that stand beneath the questions."""
        rows = [widget for row in self.rows.values() for widget in (row.column, row.value, row.scale, row.unit)]
        resources = [widget for _column, *widgets in self.resources.values() for widget in widgets]
        folded = [
            widget
            for fold in (self.found, self.more, self.limits)
            for widget in (fold.button, *filter(fold.isAncestorOf, (*rows, *resources)))
        ]
        return [
            *(widget for widget in rows if widget not in folded),
            self.order_cost_per,
            *self.doubts,
            *between,
            *folded,
        ]

    def _resource_table(self, offered: dict[str, int]) -> QWidget:
        table = QWidget()
        layout = QGridLayout(table)
        layout.setContentsMargins(0, 0, 0, 0)
        for row, (name, column) in enumerate(offered.items()):
            known = self._choices.resources.get(name, {}).get("limit")
            box = QCheckBox(menu_text(name[:32]))
            box.setChecked(name in self._choices.resources)
            limit = QLineEdit(typed(known) if isinstance(known, int | float) else known or "")
            limit.setPlaceholderText(_("Limit for all items together"))
            introduce(box, name, _("The column says how much of the resource one unit takes."))
            introduce(limit, _("Limit of {resource}").format(resource=name))
            box.clicked.connect(self.changed)
            limit.textEdited.connect(self._type_limit)
            layout.addWidget(box, row, 0)
            layout.addWidget(limit, row, 1)
            self.resources[name] = (column, box, limit)
        return table

    def _type_limit(self, text: str) -> None:
        box = next(box for _column, box, limit in self.resources.values() if limit is self.sender())
        box.setChecked(box.isChecked() or bool(text))
        self.typed.emit()

    def _choose_reading(self) -> None:
        choice = next(each for each in self.doubts if each is self.sender())
        reading = self.doubts[choice][0].readings[choice.currentIndex()]
        self._choices = with_reading(self._model, self._grid, self._choices, reading)
        self._show()
        self.changed.emit()

    def _change_row(self) -> None:
        self._take_row()
        self.changed.emit()

    def _type_in_row(self) -> None:
        self._take_row()
        self.typed.emit()

    def _take_row(self) -> None:
        key, row = next(pair for pair in self.rows.items() if pair[1] is self.sender())
        self._choices = self._choices.with_source(key, row.source)
        if row.source:
            self._choices = without_rivals(self._model, self._choices, key)
        self._show()

    def _show(self) -> None:
        choices, missing = self._choices, self.missing
        for key, row in self.rows.items():
            row.show_source(
                choices.sources.get(key), missing=row in missing, units_by_row="time_unit" in choices.sources
            )
        # What is needed must not hide.
        for fold in (self.found, self.more):
            if any(fold.isAncestorOf(row.label) for row in missing):
                fold.fold(False)
        self.understood.setText(understood(self._model, self._grid, choices) or _("No header is known."))
        per_supplier_possible = could_be_per_supplier(self._grid, choices)
        for widget in (self._per_text, self.order_cost_per):
            widget.setVisible(per_supplier_possible)
        for choice, (doubt, text) in self.doubts.items():
            reading = choices.reading_of(doubt)
            choice.offer(enumerate(label for label, _columns in doubt.readings), reading)
            choice.setHidden(reading is None)
            text.setHidden(reading is None)


def _is_offered(key: str) -> bool:
    return not key.startswith(_ONLY_IN_EXPORTS)


def _table() -> tuple[QWidget, QGridLayout]:
    table = QWidget()
    layout = QGridLayout(table)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setColumnMinimumWidth(0, _LABEL_WIDTH)
    layout.setColumnStretch(1, 1)
    return table, layout
