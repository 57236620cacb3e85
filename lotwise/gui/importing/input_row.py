"""Where one input comes from: a column, or one value for all rows."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit

from lotwise.core.formatting import time_label
from lotwise.core.text import _
from lotwise.core.units import UNIT_NAMES, Calendar, Timing
from lotwise.editing.targets import Target
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.importing.mapping import Source, column_source
from lotwise.tables.cells import FRACTION, PERCENT
from lotwise.tables.grid import Grid

_NOT_GIVEN, _ONE_VALUE = -1, -2


def one_value(target: Target, text: str = "") -> Source:
    """A length of time opens on the unit that people mean."""
    return Source(value=text, unit=target.field.usual_unit if target.field.timing is Timing.SPAN else None)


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
        self.label.set_tone(Tone.WARNING if missing else Tone.PLAIN)
        self.value.setVisible(single)
        if source and source.value != self.value.text():
            self.value.setText(source.value)
        self.scale.setVisible(self.target.is_fraction and source is not None and not single)
        timing = self.target.field.timing
        self.unit.setVisible(bool(timing and source))
        if timing and source:
            units: list[tuple[str | None, str]] = [(unit, time_label(timing, unit)) for unit in UNIT_NAMES]
            usual = None if units_by_row else Calendar().time_unit
            self.unit.offer([(None, _("as results")), *units] if units_by_row else units, source.unit or usual)

    def show_unit(self, unit: str) -> None:
        """The one that holds while neither the header nor this row names any."""
        self.unit.setCurrentIndex(self.unit.findData(unit))

    def _choose_column(self) -> None:
        column = self.column.currentData()
        if column == _ONE_VALUE:
            self.source = one_value(self.target, self.value.text())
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
