"""Everything around the data: the legend, the axes, their titles and the grid. It says what room is left."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainterPath
from PySide6.QtWidgets import QGraphicsItem

from lotwise.core.description import Axis
from lotwise.core.text import ngettext
from lotwise.gui.plots import marks
from lotwise.gui.plots.scales import Scale, Ticks, tick_choices
from lotwise.gui.plots.text import CENTRE, LEFT, RIGHT, Caption, Lettering

GAP = 6
_SAMPLE = 24
_SMALLEST_TYPE = 0.75


@dataclass(frozen=True)
class Side:
    """An axis and its range. An upright one runs upwards, unless `downwards`."""

    axis: Axis
    low: float
    high: float
    downwards: bool = False


def legend(
    entries: Sequence[tuple[str, marks.Look]], room: QRectF, corner: QSize, letters: Lettering, theme: marks.Theme
) -> tuple[list[QGraphicsItem], float]:
    """Rows of entries from the top of `room`, and the height that they take. The first row ends before `corner`."""
    items: list[QGraphicsItem] = []
    step, first = letters.line_height + 2, max(letters.line_height + 2, corner.height() - GAP / 2)
    rows = max(int(room.height() / 3 / step), 2)
    cell, row = QRectF(room.left(), room.top(), _SAMPLE, first), 1
    for at, (name, look) in enumerate(entries):
        text = letters.fitted(name, room.width() - corner.width() - _SAMPLE - GAP)
        width = _SAMPLE + GAP + letters.width(text)
        rest = ngettext("and {count} more", "and {count} more", len(entries) - at).format(count=len(entries) - at)
        end = room.right() - (corner.width() if row == 1 else 0)
        if row == rows and cell.left() + width + (at < len(entries) - 1) * (letters.width(rest) + 2 * GAP) > end:
            items.append(Caption(rest, cell.adjusted(0, 0, letters.width(rest) - _SAMPLE, 0), letters, theme.ink, LEFT))
            break
        if at and cell.left() + width > end:
            cell, row = QRectF(room.left(), cell.bottom(), _SAMPLE, step), row + 1
        items += marks.sample(look, cell, theme)
        items.append(Caption(text, cell.adjusted(_SAMPLE + GAP, 0, width - _SAMPLE, 0), letters, theme.ink, LEFT))
        cell = cell.translated(width + 2 * GAP, 0)
    return items, cell.bottom() - room.top()


class Frame:
    """Axes within `room`. The data go in `inside`, placed by the scales `across`, `up` and `up_right`."""

    def __init__(
        self, room: QRectF, bottom: Side, left: Side, right: Side | None, letters: Lettering, theme: marks.Theme
    ) -> None:
        self.items: list[QGraphicsItem] = []
        self._room, self._letters, self._theme = room, letters, theme
        title = letters.fitted(bottom.axis.title, room.width() * 0.85, 2)
        crowded = sum(letters.width(label) + 2 * GAP for label in bottom.axis.labels[:50]) > room.width() * 0.5
        label_lines = 2 if crowded and any(" " in label for label in bottom.axis.labels) else 1
        below = letters.height(title) + label_lines * letters.line_height + GAP + 3
        self.inside = room.adjusted(0, letters.line_height / 2, 0, -below)

        self.up, levels, taken = self._upright(left, on_right=False)
        self.inside.setLeft(room.left() + taken)
        self.up_right, _levels, taken = self._upright(right, on_right=True) if right else (self.up, [], 2 * GAP)
        self.inside.setRight(room.right() - taken)
        self.across = Scale(bottom.low, bottom.high, self.inside.left(), self.inside.right())
        ticks = self._bottom(bottom, label_lines)
        place = QRectF(0, room.bottom() - letters.height(title), letters.width(title), letters.height(title))
        place.moveLeft(min(self.inside.center().x() - place.width() / 2, room.right() - place.width()))
        self.items.append(Caption(title, place, letters, theme.ink))
        self._rules([] if left.axis.labels else levels, ticks, upright_grid=left.downwards)

    def _upright(self, side: Side, *, on_right: bool) -> tuple[Scale, Ticks, float]:
        """Draw an upright axis. Gives its scale, its ticks and the width that it takes."""
        letters, inside, room = self._letters, self.inside, self._room
        ends = (inside.top(), inside.bottom()) if side.downwards else (inside.bottom(), inside.top())
        scale = Scale(side.low, side.high, *ends)
        if side.axis.labels:
            # Smaller type is better than a bar with no name.
            fit = inside.height() / len(side.axis.labels) / letters.line_height
            letters = Lettering(letters.font, min(max(fit, _SMALLEST_TYPE), 1))
        most = max(int(inside.height() / letters.line_height / (0.85 if side.axis.labels else 1.6)), 3)
        ticks = next(tick_choices(side.axis, side.low, side.high, most), [])
        lines = 2 if inside.height() >= 2.1 * letters.line_height * len(ticks) else 1
        ticks = [(value, letters.fitted(text, room.width() * 0.36, lines)) for value, text in ticks]
        labels = max((letters.width(text) for _value, text in ticks), default=0)
        title = self._letters.fitted(side.axis.title, inside.height() + letters.line_height, 2)
        heading = self._letters.height(title)
        taken = heading + labels + GAP * (2 if title else 1)
        place = QRectF(room.right() - heading if on_right else room.left(), inside.top(), heading, inside.height())
        self.items.append(Caption(title, place, self._letters, self._theme.ink).upright())
        start = room.right() - taken + GAP if on_right else room.left() + taken - GAP - labels
        for value, text in ticks:
            place = QRectF(start, scale.pixel(value) - letters.height(text) / 2, labels, letters.height(text))
            self.items.append(Caption(text, place, letters, self._theme.tint(0.75), LEFT if on_right else RIGHT))
        return scale, ticks, taken

    def _bottom(self, side: Side, lines: int) -> Ticks:
        letters, width = self._letters, self.inside.width()
        most = max(int(width / letters.line_height / (1.5 if side.axis.labels else 3.5)), 3)
        for ticks in tick_choices(side.axis, side.low, side.high, most):
            if side.axis.labels:
                slot = max(width / len(ticks) - GAP - 1, 3 * letters.line_height)
                ticks = [(value, letters.fitted(text, slot, lines)) for value, text in ticks]
            places = [self._under(value, text) for value, text in ticks]
            gap = GAP / 2 if side.axis.labels else 2 * GAP
            if all(one.right() + gap <= other.left() for one, other in pairwise(places)):
                for (_value, text), place in zip(ticks, places, strict=True):
                    self.items.append(Caption(text, place, letters, self._theme.tint(0.75), CENTRE))
                return ticks
        return []

    def _under(self, value: float, text: str) -> QRectF:
        width = self._letters.width(text)
        left = max(min(self.across.pixel(value) - width / 2, self._room.right() - width), self._room.left())
        return QRectF(left, self.inside.bottom() + GAP, width, self._letters.height(text))

    def _rules(self, levels: Ticks, ticks: Ticks, *, upright_grid: bool) -> None:
        inside, grid, axis = self.inside, QPainterPath(), QPainterPath()

        def rule(path: QPainterPath, *ends: float) -> None:
            # Through the middle of a pixel, where a thin line is sharp.
            left, top, right, bottom = (int(end) + 0.5 for end in ends)
            path.moveTo(left, top)
            path.lineTo(right, bottom)

        rule(axis, inside.left(), inside.bottom(), inside.right(), inside.bottom())
        for value, _text in levels:
            y = self.up.pixel(value)
            rule(grid if value else axis, inside.left(), y, inside.right(), y)
        for value, _text in ticks:
            x = self.across.pixel(value)
            rule(axis, x, inside.bottom(), x, inside.bottom() + 3)
            if upright_grid:
                rule(grid if value else axis, x, inside.top(), x, inside.bottom())
        self.items.append(marks.shape(grid, marks.pen(self._theme.tint(0.11))))
        self.items.append(marks.shape(axis, marks.pen(self._theme.tint(0.45))))
