"""A table of inputs as Qt reads it. The values stay in the draft."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from lotwise.core.checking import is_number, refusal
from lotwise.core.errors import Place
from lotwise.core.fields import NUMERIC, Kind
from lotwise.core.formatting import day, decimal_mark, number, shown, time_label, typed, unit_label
from lotwise.core.places import split_unit
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.editing.cell_values import in_unit, usual_unit
from lotwise.editing.columns import InputColumn
from lotwise.editing.copying import copied_cells
from lotwise.editing.sheet import Sheet
from lotwise.gui.document import Draft
from lotwise.gui.tables.grid_model import GridModel, Heading, Index, Look, longest_of
from lotwise.gui.tables.sorting import sorted_rows
from lotwise.gui.widgets.labels import Tone, tone_colour
from lotwise.gui.widgets.number_edit import as_text

_SHOWN_DIGITS = 6
_SCANNED = 20_000
_PLAIN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_TICKED, _TYPED = _PLAIN | Qt.ItemFlag.ItemIsUserCheckable, _PLAIN | Qt.ItemFlag.ItemIsEditable


class InputModel(GridModel):
    """`entered` carries the source row, the column on screen, and the text or the tick that the user gave.

    `problems` holds the messages of each source row, by their path within it. `only` are the source rows to show;
    it lapses when rows come or go.
    """

    entered = Signal(int, int, object)

    def __init__(self, draft: Draft, sheet: Sheet, parent: QObject) -> None:
        super().__init__(parent)
        self.draft, self.sheet = draft, sheet
        self.filed: Callable[[int, InputColumn], Any] = lambda _row, _column: None
        """What a file says of a cell that was typed over."""
        self.columns: list[InputColumn] = []
        self.records: list[Any] = []
        self.names: Sequence[str] = ()
        self.problems: dict[int, dict[Place, str]] = {}
        self.only: Sequence[int] | None = None
        self._units: dict[Place, str] = {}
        self._longest: dict[Place, list[int]] = {}
        self._scenario: int | None = None
        self._italic = QApplication.font()
        self._italic.setItalic(True)

    @property
    def count(self) -> int:
        return max(len(self.records), len(self.names))

    def follow(self, columns: list[InputColumn]) -> None:
        """Read the draft again. An edited row stays where it is, even in a sorted table."""
        before = self.count
        self.columns, self.records = columns, self.sheet.rows(self.draft.inputs)
        self.names = self.sheet.row_names() if self.sheet.row_names else ()
        same = self._scenario == self.draft.scenario.identity and self.count == before
        if not same:
            self.problems, self._longest, self.only = {}, {}, None
        self._scenario = self.draft.scenario.identity
        self.show_rows([self._heading(column) for column in columns], self.rows if same else self.arranged())

    def unit_of(self, column: InputColumn) -> str:
        """The unit of time in the column's header. An empty column keeps the last one it had."""
        if column.field.timing and (unit := usual_unit(column, self.records, self.draft.time_unit)):
            self._units[column.path] = unit
        return self._header_unit(column)

    def choose_unit(self, path: Place, unit: str) -> None:
        self._units[path] = unit

    def raw(self, row: int, column: InputColumn) -> Any:
        return column.read(self.records[row]) if row < len(self.records) else None

    def shown(self, row: int, column: InputColumn) -> Any:
        """The cell, or what holds in its place."""
        raw = self.raw(row, column)
        return column.fallback(row) if raw is None and column.fallback else raw

    def problem(self, row: int, column: InputColumn) -> str:
        """What the last check of all the inputs said about a cell, or else what is wrong with its own value."""
        for path, message in self.problems.get(row, {}).items():
            if column.concerns(path) and not column.worked_out:
                return message
        raw = self.raw(row, column)
        return "" if raw is None else refusal(column.field, raw, Calendar(self.draft.time_unit))

    def look(self, row: int, column: int) -> Look:
        declared = self.columns[column]
        field, raw = declared.field, self.shown(row, declared)
        look = Look(right=field.kind in NUMERIC)
        if field.kind is Kind.FLAG and isinstance(raw, bool | None):
            ticked = field.default if raw is None else raw
            look = Look(ticked=Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        elif raw is not None:
            value, unit = self._split(raw, declared)
            text = _brief(value, field.kind) if look.right and is_number(value) else as_text(value)[:200]
            if declared.worked_out:
                text = shown(value, field.kind)
            elif field.kind is Kind.DATE:
                with suppress(ValueError):
                    text = day(date.fromisoformat(text))
            look = Look(f"{text} {unit}" if unit else text, look.right)
            if not declared.worked_out and self.raw(row, declared) is None:
                tip = _("This holds while the cell is empty. Type over it to give this row its own value.")
                look = look._replace(font=self._italic, ink=tone_colour(Tone.QUIET), tip=tip)
            elif (filed := self.filed(row, declared)) is not None:
                tip = _("You typed this, and it stands. Your file says {value}.").format(
                    value=as_text(self._split(filed, declared)[0])[:60]
                )
                look = look._replace(text=f"✎ {look.text}", tip=tip)
        elif field.default is not None and declared.within is None:
            look = Look(typed(field.default, field.kind), look.right, ink=tone_colour(Tone.QUIET))
        if message := self.problem(row, declared):
            tint = tone_colour(Tone.ERROR)
            tint.setAlpha(45)
            return look._replace(text=look.text or "?", ink=tone_colour(Tone.ERROR), ground=tint, tip=message)
        return look

    def values(self, column: int) -> list[Any]:
        """A whole column, with its numbers in the unit of its header."""
        declared = self.columns[column]
        cells = [*declared.read_all(self.records), *[None] * (self.count - len(self.records))]
        if fallback := declared.fallback:
            cells = [fallback(row) if cell is None else cell for row, cell in enumerate(cells)]
        timing, unit = declared.field.timing, self.unit_of(declared)
        return in_unit(cells, timing, unit, self.draft.inputs) if timing else cells

    def copied(self, rows: list[int], column: int) -> list[str]:
        declared = self.columns[column]
        kind = declared.field.kind
        read = self.shown if declared.worked_out else self.raw
        cells = [self._split(read(row, declared), declared) for row in rows]
        values = (value if _fits(value, kind) else as_text(value) for value, _unit in cells)
        texts = zip(copied_cells(values, kind), cells, strict=True)
        return [f"{text} {unit}" if unit else text for text, (_value, unit) in texts]

    def arranged(self) -> np.ndarray:
        by = self.sorted_by
        rows = sorted_rows(self.values(by[0]), by[1]) if by else np.arange(self.count)
        return rows if self.only is None else rows[np.isin(rows, self.only)]

    def longest(self, column: int) -> list[int]:
        """Looked for again only when rows come or go: an edit must stay quick."""
        declared = self.columns[column]
        if declared.path not in self._longest:
            step = len(self.records) // _SCANNED + 1
            self._longest[declared.path] = [at * step for at in longest_of(declared.read_all(self.records[::step]))]
        return self._longest[declared.path]

    def row_title(self, row: int) -> str:
        return self.names[row] if row < len(self.names) else self.sheet.row_title(self.draft.inputs, row)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        column = self.columns[index.column()]
        return _PLAIN if column.worked_out else _TICKED if column.field.kind is Kind.FLAG else _TYPED

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.EditRole or not index.isValid():
            return super().data(index, role)
        column = self.columns[index.column()]
        value, _unit = self._split(self.raw(int(self.rows[index.row()]), column), column)
        return typed(value, column.field.kind) if column.field.kind in NUMERIC and is_number(value) else as_text(value)

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if role == Qt.ItemDataRole.CheckStateRole:
            value = Qt.CheckState(value) == Qt.CheckState.Checked
        self.entered.emit(int(self.rows[index.row()]), index.column(), value)
        return True

    def _header_unit(self, column: InputColumn) -> str:
        return self._units.get(column.path) or column.field.usual_unit or self.draft.time_unit

    def _heading(self, column: InputColumn) -> Heading:
        field = column.field
        unit = unit_label(field, self.draft.currency, self.unit_of(column))
        if field.kind is Kind.FRACTION:
            unit = f"% {unit}".strip()
        follows = column.within and field in column.within.parts[1:]
        title = _(field.label) if follows else column.title
        picker = field.timing is not None and not column.worked_out
        return Heading(title, unit, column.help, picker=picker, in_full=column.title)

    def _split(self, raw: Any, column: InputColumn) -> tuple[Any, str]:
        """A cell's value, and its unit in words where that is not the one in the header."""
        if not column.field.timing or raw is None:
            return raw, ""
        value, unit = split_unit(raw)
        unit = unit or self.draft.time_unit
        usual = unit == self._header_unit(column)
        return value, "" if usual else time_label(column.field.timing, unit)


def _fits(value: Any, kind: Kind) -> bool:
    return is_number(value) if kind in NUMERIC else kind is Kind.FLAG and isinstance(value, bool)


def _brief(value: float, kind: Kind) -> str:
    """Six digits, or all that stand before the cents. The editor shows every one."""
    scale, sign = (100, "%") if kind is Kind.FRACTION else (1, "")
    if value and abs(value) < 1e-6:
        return typed(value, kind)
    size = math.floor(math.log10(abs(value * scale))) if value else 0
    text = number(value * scale, max(_SHOWN_DIGITS - 1 - size, 2))
    return (text if size >= 18 else text.rstrip("0").rstrip(decimal_mark())) + sign
