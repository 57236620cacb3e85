"""How each series looks: colours that the colour-blind can tell apart, and a dash, marker or tint besides."""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPalette, QPen, QTransform
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from lotwise.core.description import Plot, Series, Style
from lotwise.exporting.house_style import series_colours
from lotwise.gui.widgets.labels import is_dark

_DASHES = ((), (7, 2), (1.2, 1.4), (6, 1.5, 1.2, 1.5), (2.5, 2.5), (10, 2, 3, 2))
_BROKEN_DASHES = ((4, 3), (1.2, 2.2), (8, 3, 1.2, 3))
_OWN_DASH = (3, 1.2)
_SYMBOLS = ("o", "s", "t1", "t", "p", "+")
_BAR_TINTS = (1, 0.6, 0.25)
_UNDER_LINES = 0.55  # of a bar's tint, so that a line across it shows
_MANY_MARKERS = 100  # past which they are small
_LONG_TRAVEL = 8000  # pixels up and down, past which a line is thin


@dataclass(frozen=True)
class Theme:
    ground: QColor
    ink: QColor
    dark: bool = False

    @classmethod
    def of(cls, palette: QPalette) -> "Theme":
        active = QPalette.ColorGroup.Active
        ground, ink = (palette.color(active, role) for role in (QPalette.ColorRole.Base, QPalette.ColorRole.Text))
        return cls(ground, ink, is_dark(palette))

    def tint(self, strength: float, colour: QColor | None = None) -> QColor:
        """The ink, or `colour`, thinned with the ground."""
        full, ground = colour or self.ink, self.ground
        pairs = ((full.red(), ground.red()), (full.green(), ground.green()), (full.blue(), ground.blue()))
        red, green, blue = (round(strength * over + (1 - strength) * under) for over, under in pairs)
        return QColor(red, green, blue)


PAPER = Theme(QColor("white"), QColor("#1a1a1a"))


@dataclass(frozen=True)
class Look:
    """With a `symbol` the series is drawn as markers, with `bars` as bars, and otherwise as a line."""

    colour: QColor
    fill: QColor | None = None
    dash: tuple[float, ...] = ()
    symbol: str = ""
    size: float = 9
    bars: bool = False


def looks(plot: Plot, theme: Theme) -> list[Look]:
    """One for each series. Series of one name and style are parts of one thing, and share a look."""
    parts = list({(series.name, series.style): series for series in plot.series}.values())
    styles = [Style.POINTS if _is_lone_point(series) else series.style for series in parts]
    given = {
        (series.name, series.style): _look(series, QColor(colour), styles, at, theme)
        for at, (series, colour) in enumerate(zip(parts, series_colours(styles, dark=theme.dark), strict=True))
    }
    return [given[series.name, series.style] for series in plot.series]


def _is_lone_point(series: Series) -> bool:
    return len(series.x) == 1 and series.style in (Style.LINE, Style.DASHED, Style.AREA)


def _look(series: Series, colour: QColor, styles: list[Style], at: int, theme: Theme) -> Look:
    earlier, style = styles[:at], styles[at]
    turn = earlier.count(style)
    if style is Style.BARS:
        tint = _BAR_TINTS[turn % len(_BAR_TINTS)] * (_UNDER_LINES if {Style.LINE, Style.DASHED} & {*styles} else 1)
        return Look(colour, theme.tint(tint, colour), bars=True)
    if style is Style.BEST:
        return Look(colour, symbol="star", size=19)
    if style is Style.OWN:
        return Look(colour, symbol="d", size=16) if len(series.x) == 1 else Look(colour, dash=_OWN_DASH)
    if style is Style.POINTS:
        return Look(colour, symbol=_SYMBOLS[turn % len(_SYMBOLS)], size=5 if len(series.x) > _MANY_MARKERS else 9)
    if style is Style.DASHED:
        return Look(colour, dash=_BROKEN_DASHES[turn % len(_BROKEN_DASHES)])
    if style is Style.AREA:
        return Look(colour, translucent(colour, 0.2 * (1 + turn % 3)))
    return Look(colour, dash=_DASHES[turn % len(_DASHES)])


def translucent(colour: QColor, opacity: float) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), round(255 * opacity))


def pen(colour: QColor, width: float = 1, dash: tuple[float, ...] = ()) -> QPen:
    """Not cosmetic, as pyqtgraph's own are, so that it keeps its weight at 200% and on paper."""
    made = QPen(QBrush(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.BevelJoin)
    if dash:
        made.setDashPattern(list(dash))
    return made


class _Paths(QGraphicsItem):
    """Drawn one by one, which is far faster than as one path."""

    def __init__(
        self, paths: list[QPainterPath], outline: QPen | None, fill: QColor | None, *, smooth: bool = True
    ) -> None:
        super().__init__()
        self._paths, self._outline, self._fill, self._smooth = paths, outline, fill, smooth
        self._bounds = reduce(
            QRectF.united, (path.controlPointRect().adjusted(-1, -1, 1, 1) for path in paths), QRectF()
        )

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self._smooth)
        painter.setPen(self._outline or QPen(Qt.PenStyle.NoPen))
        painter.setBrush(QBrush(self._fill) if self._fill else QBrush())
        for path in self._paths:
            painter.drawPath(path)


def shape(path: QPainterPath, outline: QPen | None, fill: QColor | None = None) -> QGraphicsItem:
    return _Paths([path], outline, fill)


def box(rect: QRectF, fill: QColor | None, outline: QPen | None = None, radius: float = 0) -> QGraphicsItem:
    path = QPainterPath()
    path.addRoundedRect(rect, radius, radius)
    return shape(path, outline, fill)


def line(look: Look, xs: np.ndarray, ys: np.ndarray) -> QGraphicsItem:
    """Qt strokes a zigzag far faster piece by piece than as one path; and past some density, dashes only blur."""
    travel = np.abs(np.diff(ys[np.isfinite(ys)])).sum()
    dense = travel > _LONG_TRAVEL
    in_pieces = dense or (travel > _LONG_TRAVEL / 4 and not look.dash)
    stroke = pen(look.colour, 1 if dense else 2, () if dense else look.dash)
    if in_pieces:
        stroke.setCapStyle(Qt.PenCapStyle.SquareCap)
    curve = pg.PlotCurveItem(xs, ys, pen=stroke, connect="finite", antialias=True)
    curve.setSegmentedLineMode("on" if in_pieces else "off")
    return curve


def area(look: Look, xs: np.ndarray, ys: np.ndarray) -> QGraphicsItem:
    """The inside of an outline. Its line hides its edge, which would take seconds to smooth."""
    return _Paths([pg.arrayToQPath(xs, ys)], None, look.fill, smooth=False)


def markers(look: Look, xs: np.ndarray, ys: np.ndarray, theme: Theme) -> QGraphicsItem:
    symbol = QTransform.fromScale(look.size, look.size).map(Symbols[look.symbol])
    places = dict.fromkeys(zip(xs.round(1).tolist(), ys.round(1).tolist(), strict=True))
    paths = [symbol.translated(x, y) for x, y in places if math.isfinite(x + y)]
    return _Paths(paths, pen(theme.ground, 0.8) if len(xs) <= _MANY_MARKERS else None, look.colour)


def bars(look: Look, xs: tuple[np.ndarray, np.ndarray], ys: tuple[np.ndarray, np.ndarray]) -> QGraphicsItem:
    return pg.BarGraphItem(x0=xs[0], x1=xs[1], y0=ys[0], y1=ys[1], pen=pen(look.colour), brush=look.fill)


def sample(look: Look, rect: QRectF, theme: Theme) -> list[QGraphicsItem]:
    """The look in small, for the legend."""
    middle = rect.center()
    if look.symbol:
        return [markers(look, np.array([middle.x()]), np.array([middle.y()]), theme)]
    if look.bars:
        return [box(QRectF(rect.right() - 16, middle.y() - 5, 16, 10), look.fill, pen(look.colour))]
    top = middle.y() - (4 if look.fill else 0)
    under = [box(QRectF(rect.left(), top, rect.width(), 9), look.fill)] if look.fill else []
    return [*under, line(look, np.array([rect.left(), rect.right()]), np.array([top, top]))]
