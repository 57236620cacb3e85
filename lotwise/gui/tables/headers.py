"""Headers that wrap their titles instead of clipping them.

They paint their own sections: Qt's painting asks the model about every cell of a selected column.
"""

from typing import cast

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyleOption, QStyleOptionHeader, QWidget

from lotwise.gui.tables.grid_model import GridModel, Heading
from lotwise.gui.widgets.labels import Tone, tone_colour

_PAD = 5
_ARROW = 12
_WRAPPED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
_WIDEST_TITLE = 220
_WIDEST_ROW_TITLE = 280


class _Header(QHeaderView):
    @property
    def cells(self) -> GridModel:
        return cast(GridModel, self.model())

    def paintEvent(self, event: QPaintEvent) -> None:
        # Entered from Python, the whole painting holds the GIL instead of winning it back for each section.
        super().paintEvent(event)

    def _paint_ground(self, painter: QPainter, rect: QRect) -> None:
        option = QStyleOptionHeader()
        self.initStyleOption(option)
        option.rect = rect
        painter.save()
        self.style().drawControl(QStyle.ControlElement.CE_HeaderSection, option, painter, self)
        painter.restore()
        painter.setPen(self.palette().buttonText().color())


class RowHeader(_Header):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setDefaultSectionSize(self.fontMetrics().height() + 8)

    def sizeHint(self) -> QSize:
        titles = [self.cells.row_title(row) for row in self.cells.sample(0)]
        widest = max(map(self.fontMetrics().horizontalAdvance, [*titles, str(len(self.cells.rows))]))
        return QSize(min(widest, _WIDEST_ROW_TITLE) + 3 * _PAD, 0)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        self._paint_ground(painter, rect)
        room = rect.adjusted(_PAD, 0, -_PAD, 0)
        title = self.cells.row_title(int(self.cells.rows[section]))
        title = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, room.width())
        painter.drawText(room, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, title)


class ColumnHeader(_Header):
    """A click sorts; on a unit that can be changed it is `unit_clicked`, with the column and where to show a menu."""

    unit_clicked = Signal(int, QPoint)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setSectionsClickable(True)
        self.setSortIndicatorClearable(True)
        self.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setMinimumSectionSize(40)
        self._height = 0

    def width_for(self, heading: Heading) -> int:
        """Enough for the title on two lines, or on more where it is very long, and for the unit on two."""
        unit = self._two_lines(heading.unit) + _ARROW * heading.picker
        return max(self._two_lines(heading.title), unit) + 2 * _PAD + 2

    def fit_height(self, columns: set[int]) -> None:
        # A reset resizes the view before it hears that columns have gone.
        columns = columns.intersection(range(len(self.cells.headings)))
        heights = [sum(self._heights(self.cells.headings[at], self.sectionSize(at))) for at in columns]
        height = max([self.fontMetrics().height(), *heights]) + 2 * _PAD + 2
        if height != self._height:
            self._height = height
            self.geometriesChanged.emit()

    def sizeHint(self) -> QSize:
        return QSize(0, self._height)

    def unit_rect(self, section: int) -> QRect:
        rect = QRect(self.sectionViewportPosition(section), 0, self.sectionSize(section), self.height())
        return self._rects(self.cells.headings[section], rect)[1]

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        self._paint_ground(painter, rect)
        heading = self.cells.headings[section]
        if self.stretchLastSection() and section == self.count() - 1:
            rect = rect.adjusted(0, 0, min(self.width_for(heading) - rect.width(), 0), 0)
        title, unit = self._rects(heading, rect)
        painter.drawText(title, _WRAPPED, heading.title)
        painter.setPen(tone_colour(Tone.QUIET))
        painter.drawText(unit.adjusted(0, 0, -_ARROW * heading.picker, 0), _WRAPPED, heading.unit)
        if heading.picker:
            self._paint_arrow(painter, QPoint(unit.right() - _ARROW // 3, unit.center().y()), down=True)
        if self.cells.sorted_by and self.cells.sorted_by[0] == section:
            self._paint_arrow(painter, QPoint(rect.center().x(), rect.top() + 4), down=self.cells.sorted_by[1])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        section = self.logicalIndexAt(point)
        if section >= 0 and self.cells.headings[section].picker and self.unit_rect(section).contains(point):
            self.unit_clicked.emit(section, self.mapToGlobal(self.unit_rect(section).bottomLeft()))
        else:
            super().mousePressEvent(event)

    def _paint_arrow(self, painter: QPainter, centre: QPoint, *, down: bool) -> None:
        option = QStyleOption()
        option.initFrom(self)
        option.rect = QRect(centre.x() - _ARROW // 2, centre.y() - _ARROW // 2, _ARROW, _ARROW)
        arrows = QStyle.PrimitiveElement
        self.style().drawPrimitive(
            arrows.PE_IndicatorArrowDown if down else arrows.PE_IndicatorArrowUp, option, painter
        )

    def _rects(self, heading: Heading, rect: QRect) -> tuple[QRect, QRect]:
        room = rect.adjusted(_PAD, _PAD + 2, -_PAD, -_PAD)
        title, unit = self._heights(heading, rect.width())
        top = room.top() + (0 if any(each.unit for each in self.cells.headings) else (room.height() - title) // 2)
        return QRect(room.left(), top, room.width(), title), QRect(room.left(), top + title, room.width(), unit)

    def _heights(self, heading: Heading, width: int) -> tuple[int, int]:
        def height(text: str, room: int) -> int:
            return self.fontMetrics().boundingRect(0, 0, room, 0, _WRAPPED, text).height() if text else 0

        return height(heading.title, width - 2 * _PAD), height(heading.unit, width - 2 * _PAD - _ARROW * heading.picker)

    def _two_lines(self, text: str) -> int:
        advance, words = self.fontMetrics().horizontalAdvance, text.split()[:40] or [""]
        splits = (max(advance(" ".join(words[:at])), advance(" ".join(words[at:]))) for at in range(len(words)))
        return max(min(*splits, _WIDEST_TITLE), *map(advance, words))
