"""The values under the pointer."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from lotwise.core.fields import Kind
from lotwise.gui.plots.chart import Chart, Trace
from lotwise.gui.plots.frame import GAP
from lotwise.gui.plots.marks import pen, translucent
from lotwise.gui.plots.scales import reading
from lotwise.gui.plots.text import LEFT, RIGHT

_SNAP = 7  # pixels
_MOST_ROWS = 8


@dataclass(frozen=True)
class Row:
    trace: Trace
    y: float
    name: str
    value: str


def stops(chart: Chart) -> np.ndarray:
    """Every x at which some series has a value, in order."""
    return np.unique(np.concatenate([np.empty(0), *(trace.x[trace.drawn] for trace in chart.traces)]))


def x_under(chart: Chart, point: QPointF) -> float | None:
    """A marker near the pointer, else a value near it, else its own x where a line runs through that."""
    known = stops(chart)
    if not known.size or not chart.frame.inside.adjusted(-GAP, -GAP, GAP, GAP).contains(point):
        return None
    for trace in sorted(chart.traces, key=lambda trace: -trace.look.size):
        if trace.look.symbol and trace.drawn.any():
            across, down = chart.place(trace, trace.x, trace.y)
            distances = np.hypot(across - point.x(), down - point.y())
            if np.nanmin(distances) <= 1.5 * _SNAP:
                return float(trace.x[np.nanargmin(distances)])
    pixel = point.y() if chart.plot.sideways else point.x()
    nearest, exact = float(known[np.abs(chart.x_scale.pixel(known) - pixel).argmin()]), chart.x_scale.value(pixel)
    stepwise = chart.plot.x.labels or chart.plot.x.kind is Kind.COUNT or any(trace.look.bars for trace in chart.traces)
    if stepwise or abs(chart.x_scale.pixel(nearest) - pixel) <= _SNAP or not rows_at(chart, exact):
        return nearest
    return exact


def rows_at(chart: Chart, x: float) -> list[Row]:
    """Each series that has a value at x. A step reads as its values before and after."""
    rows = []
    for trace in chart.traces:
        values = trace.y[trace.drawn & (trace.x == x)].tolist() or _between(trace, x)
        if values:
            texts = dict.fromkeys(reading(trace.axis, value) for value in (values[0], values[-1]))
            joint = " … " if trace.look.symbol else " → "
            rows.append(Row(trace, values[-1], trace.series.name or trace.axis.title, joint.join(texts)))
    return rows[:_MOST_ROWS]


def heading_at(chart: Chart, x: float) -> str:
    axis = chart.plot.x
    named = axis.labels or axis.kind is Kind.DATE or not axis.title
    return reading(axis, x) if named else f"{axis.title}: {reading(axis, x)}"


def paint_readout(painter: QPainter, chart: Chart, x: float, room: QRectF) -> None:
    """A line at x, a dot on each series, and their values in a box on the roomier side of the line."""
    theme, inside, rows, at = chart.theme, chart.frame.inside, rows_at(chart, x), chart.x_scale.pixel(x)
    painter.setPen(pen(theme.tint(0.5), 1, (3, 3)))
    if chart.plot.sideways:
        painter.drawLine(QLineF(inside.left(), at, inside.right(), at))
    else:
        painter.drawLine(QLineF(at, inside.top(), at, inside.bottom()))
    for row in rows:
        if not row.trace.look.bars and not row.trace.look.symbol:
            _dot(painter, chart, row, QPointF(*chart.place(row.trace, x, row.y)))

    letters, dot = chart.letters, 2.5 * GAP
    heading, widest = letters.fitted(heading_at(chart, x), room.width() * 0.7, 2), room.width() * 0.45
    names = [letters.fitted(row.name, widest) for row in rows]
    widths = [
        dot + letters.width(name) + 2 * GAP + letters.width(row.value) for name, row in zip(names, rows, strict=True)
    ]
    width, height = max([letters.width(heading), *widths]), letters.height(heading) + len(rows) * letters.line_height
    box = _beside(chart, at, QRectF(0, 0, width + 2 * GAP, height + 2 * GAP), room)
    painter.setPen(pen(theme.tint(0.35)))
    painter.setBrush(translucent(theme.ground, 0.95))
    painter.drawRoundedRect(box, 4, 4)
    painter.setFont(letters.font)
    painter.setPen(theme.ink)
    line = QRectF(box.left() + GAP, box.top() + GAP, width + 1, letters.height(heading))
    painter.drawText(line, LEFT, heading)
    for name, row in zip(names, rows, strict=True):
        line = QRectF(line.left(), line.bottom(), line.width(), letters.line_height)
        _dot(painter, chart, row, QPointF(line.left() + 5, line.center().y()))
        painter.setPen(theme.ink)
        painter.drawText(line.adjusted(dot, 0, 0, 0), LEFT, name)
        painter.drawText(line, RIGHT, row.value)


def _between(trace: Trace, x: float) -> list[float]:
    """Where a line crosses x, if it does so once."""
    before, after = trace.x[:-1], trace.x[1:]
    crossing = np.flatnonzero(((before < x) != (after < x)) & trace.drawn[:-1] & trace.drawn[1:])
    if trace.look.symbol or trace.look.bars or len(crossing) != 1:
        return []
    at = crossing[0]
    return [float(trace.y[at] + (trace.y[at + 1] - trace.y[at]) * (x - before[at]) / (after[at] - before[at]))]


def _dot(painter: QPainter, chart: Chart, row: Row, centre: QPointF) -> None:
    painter.setPen(pen(chart.theme.ground))
    painter.setBrush(row.trace.look.colour)
    painter.drawEllipse(centre, 4.5, 4.5)


def _beside(chart: Chart, at: float, box: QRectF, room: QRectF) -> QRectF:
    inside = chart.frame.inside
    if chart.plot.sideways:
        left = inside.right() - box.width()
        top = at + 2 * GAP if at < inside.center().y() else at - 2 * GAP - box.height()
    else:
        left = at + 2 * GAP if at < room.center().x() else at - 2 * GAP - box.width()
        top = inside.top()
    left, top = min(left, room.right() - box.width() - 1), min(top, room.bottom() - box.height() - 1)
    return box.translated(int(max(left, room.left())) + 0.5, int(max(top, room.top())) + 0.5)
