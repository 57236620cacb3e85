"""What every table's model shares: a look for each cell, and an order of rows that is the view's alone."""

import heapq
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QIcon

from lotwise.gui.widgets.labels import tooltip

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_LONG_TEXT = 25


def longest_of(cells: Sequence[Any] | np.ndarray, step: int = 1) -> list[int]:
    """Where the longest texts and the largest numbers are, among every `step`th cell."""

    def length(at: int) -> float:
        cell = cells[at]
        cell = cell.get("value") if type(cell) is dict else cell
        if isinstance(cell, str):
            return len(cell)
        return math.log10(abs(cell) + 1) if isinstance(cell, int | float) and cell == cell else 0

    return heapq.nlargest(4, range(0, len(cells), step), key=length)


class Look(NamedTuple):
    text: str = ""
    right: bool = False
    font: QFont | None = None
    ink: QColor | None = None
    ground: QColor | None = None
    icon: QIcon | None = None
    ticked: Qt.CheckState | None = None
    tip: str = ""


_ROLES = {
    Qt.ItemDataRole.DisplayRole: lambda look: look.text,
    Qt.ItemDataRole.TextAlignmentRole: lambda look: _RIGHT if look.right else _LEFT,
    Qt.ItemDataRole.FontRole: lambda look: look.font,
    Qt.ItemDataRole.ForegroundRole: lambda look: look.ink,
    Qt.ItemDataRole.BackgroundRole: lambda look: look.ground,
    Qt.ItemDataRole.DecorationRole: lambda look: look.icon,
    Qt.ItemDataRole.CheckStateRole: lambda look: look.ticked,
    Qt.ItemDataRole.ToolTipRole: lambda look: tooltip(look.tip or (look.text if len(look.text) > _LONG_TEXT else "")),
    Qt.ItemDataRole.AccessibleDescriptionRole: lambda look: look.tip,
}


class Heading(NamedTuple):
    """`unit` stands on a line of its own; `picker` marks it as one that a click can change.

    `in_full` names the column away from its neighbours, where `title` would not be enough.
    """

    title: str
    unit: str = ""
    help: str = ""
    picker: bool = False
    in_full: str = ""

    @property
    def text(self) -> str:
        title = self.in_full or self.title
        return f"{title} ({self.unit})" if self.unit else title


class GridModel(QAbstractTableModel):
    """`rows` holds the source row of each row on screen. The methods that subclasses fill in take source rows."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.headings: list[Heading] = []
        self.rows = np.arange(0)
        self.sorted_by: tuple[int, bool] | None = None
        self._last: tuple[tuple[int, int] | None, Look] = None, Look()

    def look(self, row: int, column: int) -> Look:
        raise NotImplementedError

    def copied(self, rows: list[int], column: int) -> list[str]:
        raise NotImplementedError

    def arranged(self) -> np.ndarray:
        """The source rows to show, in order."""
        raise NotImplementedError

    def row_title(self, row: int) -> str:
        return str(row + 1)

    def sample(self, column: int) -> list[int]:
        """Source rows that tell how wide a column must be."""
        return [*self.rows[:12].tolist(), *self.rows[:: -max(len(self.rows) // 12, 1)].tolist()]

    def longest(self, column: int) -> list[int]:
        """The source rows whose cells are likely the widest of a column, wherever they stand."""
        return []

    def show_rows(self, headings: list[Heading], rows: np.ndarray) -> None:
        """Tell the view. While the shape stays the same, so do its selection and an open editor."""
        self._last = None, Look()
        if (len(headings), len(rows)) != (len(self.headings), len(self.rows)):
            self.beginResetModel()
            self.headings, self.rows = headings, rows
            self.endResetModel()
            return
        self.headings, self.rows = headings, rows
        if headings:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(headings) - 1)
        if headings and len(rows):
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(headings) - 1))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        wanted = (column, order == Qt.SortOrder.DescendingOrder) if 0 <= column < len(self.headings) else None
        if wanted != self.sorted_by:
            self.sorted_by = wanted
            self.show_rows(self.headings, self.arranged())

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        part = _ROLES.get(role)  # type: ignore[call-overload]
        at = index.row(), index.column()
        if part is None or at[0] < 0:
            return None
        # Qt asks for seven roles of one cell in a row.
        if at != self._last[0]:
            self._last = at, self.look(int(self.rows[at[0]]), at[1])
        return part(self._last[1])

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if not 0 <= section < len(self.headings if across else self.rows):
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            return self.headings[section].text if across else self.row_title(int(self.rows[section]))
        return tooltip(self.headings[section].help) if across and role == Qt.ItemDataRole.ToolTipRole else None
