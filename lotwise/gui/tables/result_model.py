"""A result's table as Qt reads it. Only the cells on screen are ever formatted."""

from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPointF, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QApplication

from lotwise.core.description import Cells, Table
from lotwise.core.fields import NUMERIC, Kind
from lotwise.core.formatting import column_decimals, shown
from lotwise.core.text import _
from lotwise.editing.copying import copied_cells
from lotwise.gui.jobs import Runner
from lotwise.gui.tables.grid_model import GridModel, Heading, Look, longest_of
from lotwise.gui.tables.sorting import sorted_rows

NO_TABLE = Table("", "", ())
_DECIMALS_SAMPLE = 200
_SORTED_AT_ONCE = 2000
_SCANNED = 10_000


class ResultModel(GridModel):
    """`only` keeps the rows with that text in the table's `split_by` column."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table = NO_TABLE
        self.only: str | None = None
        self._decimals: dict[int, int] = {}
        self._order = self.rows
        self._sorter = Runner(self)
        self._sorter.done.connect(self._take_order)
        self._bold = QFont(QApplication.font())
        self._bold.setBold(True)

    def show_table(self, table: Table, only: str | None) -> None:
        self.table, self.only, self._decimals = table, only, {}
        self.show_rows([Heading(column.title) for column in table.columns], self.arranged())

    def look(self, row: int, column: int) -> Look:
        declared = self.table.columns[column]
        text = shown(declared.values[row], declared.kind, self._decimals_of(column))
        right = declared.kind in NUMERIC or declared.kind is Kind.DATE
        marked = row in self.table.marked
        icon = _radio_button(marked) if self.table.pick and column == 0 else None
        if not marked:
            return Look(text, right, icon=icon)
        tint = QApplication.palette().highlight().color()
        tint.setAlpha(45)
        return Look(text, right, self._bold, ground=tint, icon=icon, tip=_("Chosen") if icon else "")

    def values(self, column: int) -> Cells:
        return self.table.columns[column].values

    def copied(self, rows: list[int], column: int) -> list[str]:
        cells, kind = self.values(column), self.table.columns[column].kind
        return copied_cells((cells[row] for row in rows), kind)

    def arranged(self) -> np.ndarray:
        """A long column that is no array is sorted on a worker. Until then the rows stay as they were."""
        self._sorter.abandon()
        if self.sorted_by is None or len(self._order) != self.table.row_count:
            self._order = np.arange(self.table.row_count)
        if self.sorted_by:
            cells, descending = self.values(self.sorted_by[0]), self.sorted_by[1]
            if isinstance(cells, np.ndarray) or len(cells) <= _SORTED_AT_ONCE:
                self._order = sorted_rows(cells, descending)
            else:
                self._sorter.start(partial(sorted_rows, cells, descending))
        return self._filtered()

    def _take_order(self, order: np.ndarray) -> None:
        self._order = order
        self.show_rows(self.headings, self._filtered())

    def _filtered(self) -> np.ndarray:
        rows = self._order
        if self.only is None or self.table.split_by is None:
            return rows
        wanted = np.array([(cell or "") == self.only for cell in self.values(self.table.split_by)], dtype=bool)
        return rows[wanted[rows]]

    def sample(self, column: int) -> list[int]:
        return [*super().sample(column), *list(self.table.marked)[:3]]

    def longest(self, column: int) -> list[int]:
        cells = self.values(column)
        if isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf" and cells.size:
            return [_largest(cells)]
        # A lazy column words each cell as it is read.
        scanned = _SCANNED if isinstance(cells, list | tuple | np.ndarray) else _DECIMALS_SAMPLE
        return longest_of(cells, len(cells) // scanned + 1)

    def _decimals_of(self, column: int) -> int | None:
        kind = self.table.columns[column].kind
        if kind in NUMERIC and column not in self._decimals:
            fixed = self.table.columns[column].decimals
            self._decimals[column] = fixed or column_decimals(_telling_values(self.values(column)), kind)
        return self._decimals.get(column)


def _largest(numbers: np.ndarray) -> int:
    return int(np.argmax(np.fmax(np.abs(numbers), 0)))


def _telling_values(cells: Cells) -> Cells:
    """A sample. Of an array it holds a fraction if there is any, lest the column pass for whole numbers."""
    rows = list(range(0, len(cells), len(cells) // _DECIMALS_SAMPLE + 1))
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf":
        return cells[[*rows, _largest(cells - np.floor(cells))] if len(rows) < len(cells) else rows]
    return [cells[row] for row in rows]


def _radio_button(chosen: bool) -> QIcon:
    palette = QApplication.palette()
    icon = QIcon(_ring(palette.text().color(), chosen))
    icon.addPixmap(_ring(palette.highlightedText().color(), chosen), QIcon.Mode.Selected)
    return icon


def _ring(ink: QColor, chosen: bool) -> QPixmap:
    picture = QPixmap(32, 32)
    picture.fill(Qt.GlobalColor.transparent)
    centre = QPointF(16, 16)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(ink, 2))
        painter.drawEllipse(centre, 12, 12)
        if chosen:
            painter.setBrush(ink)
            painter.drawEllipse(centre, 6, 6)
    return picture
