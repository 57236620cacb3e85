"""For each input, the column or the single value that gives it; and the columns that can become resources."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QVBoxLayout, QWidget

from lotwise.core.formatting import time_label, typed
from lotwise.core.text import _
from lotwise.core.units import UNIT_NAMES, Calendar
from lotwise.gui.widgets.fold import Fold
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone, menu_text
from lotwise.solvers.model import Model
from lotwise.storage.importing.cells import FRACTION, PERCENT
from lotwise.storage.importing.findings import Topic
from lotwise.storage.importing.grid import Grid
from lotwise.storage.importing.item_list import resource_columns, usage_key
from lotwise.storage.importing.mapping import Choices, Source, column_source, without_rivals
from lotwise.storage.importing.needs import needed_targets
from lotwise.storage.importing.targets import NAME, Target, tables_of, targets_of

_NOT_GIVEN, _ONE_VALUE = -1, -2
_LABEL_WIDTH = 135


class InputRow(QObject):
    changed = Signal()
    typed = Signal()

    def __init__(self, parent: QObject, target: Target, grid: Grid, columns: list[tuple[int, str]]) -> None:
        super().__init__(parent)
        self.target, self._grid = target, grid
        self._options = [(_NOT_GIVEN, _("Not given")), (_ONE_VALUE, _("One value for all")), *columns]
        self.label = Text(target.title)
        self.column, self.unit, self.scale, self.value = Choice(), Choice(), Choice(), QLineEdit()
        self.column.let_shrink(12)
        self.scale.offer([("", _("% or fraction")), (PERCENT, _("17 is 17%")), (FRACTION, _("0.17 is 17%"))])
        self.value.setFixedWidth(self.scale.sizeHint().width())
        self.value.setPlaceholderText(_("Such as 20%") if target.is_fraction else _("Value"))
        introduce(self.column, target.title, target.help)
        introduce(self.value, _("{input}: one value for all rows").format(input=target.title))
        introduce(self.unit, _("{input}: unit of time").format(input=target.title))
        introduce(self.scale, _("{input}: percentages or fractions").format(input=target.title))
        self.column.activated.connect(self._choose_column)
        self.unit.activated.connect(self._choose_unit)
        self.scale.activated.connect(self.changed)
        self.value.textEdited.connect(self._type)
        self.source: Source | None = None

    def place(self, layout: QGridLayout) -> None:
        row = layout.rowCount()
        for widget, column in ((self.label, 0), (self.column, 1), (self.value, 2), (self.scale, 2), (self.unit, 3)):
            layout.addWidget(widget, row, column)

    def show_source(self, source: Source | None, *, missing: bool, units_by_row: bool) -> None:
        self.source = source
        single = source is not None and source.column is None
        self.column.offer(self._options, _ONE_VALUE if single else source.column if source else _NOT_GIVEN)
        self.label.set_tone(Tone.ERROR if missing else Tone.PLAIN)
        self.value.setVisible(single)
        self.scale.setVisible(self.target.is_fraction and source is not None and not single)
        timing = self.target.field.timing
        self.unit.setVisible(bool(timing and source))
        if timing and source:
            units: list[tuple[str | None, str]] = [(unit, time_label(timing, unit)) for unit in UNIT_NAMES]
            usual = None if units_by_row else Calendar().time_unit
            self.unit.offer([(None, _("as results")), *units] if units_by_row else units, source.unit or usual)

    def _choose_column(self) -> None:
        column = self.column.currentData()
        if column == _ONE_VALUE:
            self.source = Source(value=self.value.text())
        else:
            self.source = None if column == _NOT_GIVEN else column_source(self._grid, self.target, column)
        self.scale.setCurrentIndex(0)
        self.changed.emit()
        if column == _ONE_VALUE:
            self.value.setFocus()

    def _choose_unit(self) -> None:
        self.source = replace(self.source or Source(), unit=self.unit.currentData())
        self.changed.emit()

    def _type(self, text: str) -> None:
        self.source = replace(self.source or Source(), value=text)
        self.typed.emit()


class MappingForm(QWidget):
    """The inputs that are found or needed come first, and the rest are folded away."""

    changed = Signal()
    typed = Signal()

    def __init__(self, model: Model[Any, Any], grid: Grid, guessed: Choices) -> None:
        super().__init__()
        self._model = model
        needed = [target.key for target in needed_targets(model, guessed)]
        # An empty box to type in is the shortest way to supply what the file lacks.
        self._choices = replace(guessed, sources={key: Source() for key in needed} | dict(guessed.sources))
        columns = [(at, grid.titles[at]) for at in grid.filled]
        self.rows = {target.key: InputRow(self, target, grid, columns) for target in targets_of(model)}
        self.resources: dict[str, tuple[int, QCheckBox, QLineEdit]] = {}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 8, 0)
        first, rest = _table(), _table()
        for key, row in self.rows.items():
            row.place((first if key in self._choices.sources or key == NAME else rest)[1])
            row.changed.connect(self._change_row)
            row.typed.connect(self._type_in_row)
        layout.addWidget(Text(_("Where each input comes from"), scale=1.01))
        layout.addWidget(first[0])
        if tables_of(model) and (offered := resource_columns(grid, guessed)):
            layout.addSpacing(10)
            layout.addWidget(Text(_("Columns that use up a limited resource"), scale=1.01))
            layout.addWidget(self._resource_table(offered))
        self.more = Fold(_("More inputs"), rest[0], folded=True)
        layout.addWidget(self.more)
        layout.addStretch()
        self._show()

    @property
    def choices(self) -> Choices:
        choices = self._choices
        for name, (column, box, limit) in self.resources.items():
            if box.isChecked():
                own = limit.text() if limit.isModified() else None
                choices = choices.with_resource(name, own).with_source(usage_key(name), Source(column))
            else:
                choices = choices.without_resource(name).with_source(usage_key(name), None)
        scales = {(Topic.PERCENT, key): row.scale.currentData() for key, row in self.rows.items()}
        return replace(choices, answers={**choices.answers, **{key: scale for key, scale in scales.items() if scale}})

    def controls(self) -> list[QWidget]:
        """From top to bottom."""
        rows = [(row.column, row.value, row.scale, row.unit) for row in self.rows.values()]
        first = [widget for row in rows for widget in row if not self.more.isAncestorOf(widget)]
        resources = [widget for _column, *widgets in self.resources.values() for widget in widgets]
        return [
            *first,
            *resources,
            self.more.button,
            *(widget for row in rows for widget in row if widget not in first),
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
        sources = self._choices.sources
        needed = {target.key for target in needed_targets(self._model, self._choices)}
        for key, row in self.rows.items():
            missing = key in needed and not sources.get(key, Source()).gives
            row.show_source(sources.get(key), missing=missing, units_by_row="time_unit" in sources)


def _table() -> tuple[QWidget, QGridLayout]:
    table = QWidget()
    layout = QGridLayout(table)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setColumnMinimumWidth(0, _LABEL_WIDTH)
    layout.setColumnStretch(1, 1)
    return table, layout
