"""One plot as items in a scene, the same for the screen, a picture and the report.

Values are turned to pixels before pyqtgraph sees them. Under a view's transform, an SVG keeps too few digits
for dates or rupiah, and lines lose their width on paper.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import QGraphicsItem, QGraphicsScene

from lotwise.core.description import Axis, Plot, Series, Style
from lotwise.gui.plots import marks
from lotwise.gui.plots.frame import GAP, Frame, Side, legend
from lotwise.gui.plots.scales import extent
from lotwise.gui.plots.text import LEFT, Caption, Lettering

_BAR_SHARE = 0.76
_WIDEST_BAR = 64


@dataclass(frozen=True)
class Trace:
    """A series as numbers, with its look and the axis of its values."""

    series: Series
    look: marks.Look
    axis: Axis
    x: np.ndarray
    y: np.ndarray

    @property
    def drawn(self) -> np.ndarray:
        return np.isfinite(self.x) & np.isfinite(self.y)


class Chart:
    """Adds its items to `scene`, within `room`. `corner` is kept free at the top right, for a button."""

    def __init__(
        self,
        scene: QGraphicsScene,
        plot: Plot,
        room: QRectF,
        font: QFont,
        theme: marks.Theme,
        corner: QSize | None = None,
    ) -> None:
        self.plot, self.theme, self.letters = plot, theme, Lettering(font)
        self.traces = [
            Trace(series, look, (series.right and plot.right) or plot.y, *np.array([series.x, series.y], dtype=float))
            for series, look in zip(plot.series, marks.looks(plot, theme), strict=True)
        ]
        self._bars = [trace for trace in self.traces if trace.look.bars]
        self._band_looks = {
            name: marks.Look(theme.tint(0.25), marks.translucent(theme.ink, 0.07 * (1 + at % 3)), bars=True)
            for at, name in enumerate(dict.fromkeys(band.name for band in plot.bands))
        }
        items, height = legend(self._legend_entries(), room, corner or QSize(0, 0), self.letters, theme)
        rest = room.adjusted(0, height + GAP / 2, 0, 0)
        x, y, right = self._x_side(), self._y_side(plot.y), self._y_side(plot.right) if plot.right else None
        sides = (y, x, None) if plot.sideways else (x, y, right)
        self.frame = Frame(rest, *sides, self.letters, theme)
        self.x_scale = self.frame.up if plot.sideways else self.frame.across
        for item in (*items, *self.frame.items, *self._bands(), *self._data()):
            scene.addItem(item)

    def place(self, trace: Trace, x: Any, y: Any) -> tuple[Any, Any]:
        """Where values lie, in pixels across and down."""
        if self.plot.sideways:
            return self.frame.across.pixel(y), self.x_scale.pixel(x)
        scale = self.frame.up_right if trace.axis is self.plot.right else self.frame.up
        return self.x_scale.pixel(x), scale.pixel(y)

    def _legend_entries(self) -> list[tuple[str, marks.Look]]:
        named = {(trace.series.name, trace.series.style): trace.look for trace in self.traces if trace.drawn.any()}
        entries = [*((name, look) for (name, _style), look in named.items()), *self._band_looks.items()]
        return [(name, look) for name, look in entries if name]

    def _bar_slot(self) -> float:
        """The stretch of x that the bars at one position share."""
        gaps = np.diff(np.unique(_joined([trace.x[trace.drawn] for trace in self._bars])))
        if self.plot.x.labels:
            return 1
        if gaps.size:
            return float(gaps.min())
        every = _joined([trace.x[trace.drawn] for trace in self.traces])
        return (float(np.ptp(every)) / 10 if every.size else 0) or 1

    def _x_side(self) -> Side:
        half = self._bar_slot() / 2 if self._bars else 0
        values = [trace.x[trace.drawn] for trace in self.traces]
        values += [trace.x[trace.drawn] + shift for trace in self._bars for shift in (-half, half)]
        values += [np.array([band.start, band.end]) for band in self.plot.bands]
        margin = 0.025 if any(trace.look.symbol for trace in self.traces) else 0
        return Side(self.plot.x, *extent(self.plot.x, _joined(values), margin), downwards=self.plot.sideways)

    def _y_side(self, axis: Axis) -> Side:
        traces = [trace for trace in self.traces if trace.axis is axis or self.plot.sideways]
        from_zero = any(trace.series.style in (Style.BARS, Style.AREA) for trace in traces)
        return Side(axis, *extent(axis, _joined([trace.y[trace.drawn] for trace in traces]), 0.06, from_zero=from_zero))

    def _bands(self) -> list[QGraphicsItem]:
        items = []
        for band in self.plot.bands:
            start, end = sorted((self.x_scale.pixel(band.start), self.x_scale.pixel(band.end)))
            rect, length = self.frame.inside, max(end - start, 2)
            across, down = QRectF(rect.x(), start, rect.width(), length), QRectF(start, rect.y(), length, rect.height())
            items.append(marks.box(across if self.plot.sideways else down, self._band_looks[band.name].fill))
        return items

    def _data(self) -> list[QGraphicsItem]:
        """Fills lie under bars, bars under lines, lines under markers, and the optimum on top."""
        traces = [trace for trace in self.traces if trace.drawn.any()]
        lines = [trace for trace in traces if not trace.look.symbol and not trace.look.bars]
        points = sorted((trace for trace in traces if trace.look.symbol), key=lambda trace: trace.look.size)
        return [
            *(marks.area(trace.look, *self.place(trace, *_outline(trace))) for trace in lines if trace.look.fill),
            *self._bar_items(),
            *(marks.line(trace.look, *self.place(trace, trace.x, trace.y)) for trace in lines),
            *(marks.markers(trace.look, *self.place(trace, trace.x, trace.y), self.theme) for trace in points),
        ]

    def _bar_items(self) -> list[QGraphicsItem]:
        if not self._bars:
            return []
        # Series that never meet at one position need not make room for each other.
        positions = _joined([np.unique(trace.x[trace.drawn]) for trace in self._bars])
        abreast = len(self._bars) if len(np.unique(positions)) < len(positions) else 1
        per_pixel = abs(self.x_scale.value(1) - self.x_scale.value(0))
        width = min(self._bar_slot() * _BAR_SHARE / abreast, _WIDEST_BAR * per_pixel)
        inset = min(per_pixel, width / 4) if abreast > 1 else 0
        items = []
        for at, trace in enumerate(self._bars):
            x, y = trace.x[trace.drawn] + (at % abreast - abreast / 2) * width, trace.y[trace.drawn]
            if x.size:
                foot, head = self.place(trace, x + inset, np.zeros_like(y)), self.place(trace, x + width - inset, y)
                items.append(marks.bars(trace.look, (foot[0], head[0]), (foot[1], head[1])))
        return items


def paint_plot(painter: QPainter, plot: Plot, rect: QRectF, font: QFont) -> None:
    """Draw the plot under its title, in the colours for paper."""
    scene, heading = QGraphicsScene(), Lettering(font, 1.15, bold=True)
    title = heading.fitted(plot.title, rect.width(), 2)
    height = heading.height(title)
    scene.addItem(Caption(title, QRectF(rect.x(), rect.y(), rect.width(), height), heading, marks.PAPER.ink, LEFT))
    Chart(scene, plot, rect.adjusted(0, height + GAP, 0, 0), font, marks.PAPER)
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    whole = rect.adjusted(-GAP, -GAP, GAP, GAP)
    scene.render(painter, whole, whole)
    scene.clear()


def _joined(arrays: list[np.ndarray]) -> np.ndarray:
    return np.concatenate(arrays) if arrays else np.empty(0)


def _outline(trace: Trace) -> tuple[np.ndarray, np.ndarray]:
    """The edge of an area, which drops to zero at each end of each unbroken stretch."""
    kept = np.flatnonzero(trace.drawn)
    stretches = np.split(kept, np.flatnonzero(np.diff(kept) > 1) + 1)
    xs = [np.pad(trace.x[stretch], 1, mode="edge") for stretch in stretches]
    return np.concatenate(xs), np.concatenate([np.pad(trace.y[stretch], 1) for stretch in stretches])
