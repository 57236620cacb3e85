"""The widget that shows any `Plot`."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QGridLayout, QMenu, QSizePolicy, QToolButton, QWidget

from lotwise.core.description import Plot
from lotwise.core.errors import UserError
from lotwise.core.text import _
from lotwise.gui.plots import readout
from lotwise.gui.plots.chart import Chart
from lotwise.gui.plots.images import plot_image, save_plot
from lotwise.gui.plots.marks import Theme, pen
from lotwise.gui.widgets import file_dialogs, labels

_MARGIN = 8
_KEY_STEPS = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Down: 1,
    Qt.Key.Key_PageUp: -10,
    Qt.Key.Key_PageDown: 10,
    Qt.Key.Key_Home: -(10**9),
    Qt.Key.Key_End: 10**9,
}


class PlotView(QWidget):
    """A plot with its legend, a read-out, and a menu to save or copy it. The title is left to its surroundings."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.plot: Plot | None = None
        self.menu = QMenu(self)
        self.menu.addAction(_("Copy picture"), self._copy)
        self.menu.addAction(_("Save as PNG…"), self._save_png)
        self.menu.addAction(_("Save as SVG…"), self._save_svg)
        self.button = QToolButton(autoRaise=True)
        self.button.setText(_("Save plot…"))
        self.button.setToolTip(_("Save or copy this plot"))
        self.button.setAccessibleName(_("Save or copy this plot"))
        self.button.clicked.connect(self._drop_menu)
        self.canvas = Canvas(self.button.sizeHint())
        self.setFocusProxy(self.canvas)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.canvas, 0, 0)
        layout.addWidget(self.button, 0, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.show_plot(None)

    def show_plot(self, plot: Plot | None) -> None:
        self.plot = plot
        self.button.setVisible(plot is not None)
        self.canvas.show_plot(plot)

    def sizeHint(self) -> QSize:
        return QSize(560, 300)

    def minimumSizeHint(self) -> QSize:
        return QSize(280, 170)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.plot:
            self.menu.popup(event.globalPos())

    def _drop_menu(self) -> None:
        self.menu.popup(self.button.mapToGlobal(self.button.rect().bottomLeft()))

    def _copy(self) -> None:
        if self.plot:
            QApplication.clipboard().setImage(plot_image(self.plot))

    def _save_png(self) -> None:
        self._save(_("PNG picture"), ".png")

    def _save_svg(self) -> None:
        self._save(_("SVG drawing"), ".svg")

    def _save(self, label: str, suffix: str) -> None:
        plot = self.plot
        if plot and (path := file_dialogs.ask_save_path(self, _("Save plot"), plot.title + suffix, {label: [suffix]})):
            try:
                save_plot(plot, path)
            except UserError as error:
                labels.tell(self, str(error))


class Canvas(pg.GraphicsView):
    """Lays the plot out only when it is about to be seen. It neither pans nor zooms.

    `dragged` gives the x under a pressed pointer, and whether it has been let go.
    """

    dragged = Signal(float, bool)

    def __init__(self, corner: QSize) -> None:
        self._plot: Plot | None = None
        self._chart: Chart | None = None
        self._picture: QPixmap | None = None
        self._x: float | None = None
        self._corner = corner
        super().__init__(background=None)
        self.setCentralItem(None)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setAcceptDrops(False)

    def show_plot(self, plot: Plot | None) -> None:
        self._plot = plot
        self.setAccessibleName(plot.title if plot else _("Plot"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if plot else Qt.FocusPolicy.NoFocus)
        self._discard()

    @property
    def chart(self) -> Chart | None:
        room = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN / 2, -_MARGIN, -_MARGIN / 2)
        if self._chart is None and self._plot and room.width() > 150 and room.height() > 100:
            self._chart = Chart(self.scene(), self._plot, room, self.font(), Theme.of(self.palette()), self._corner)
        return self._chart

    @property
    def readout(self) -> str:
        """What the read-out says now, a line for each series."""
        if self._x is None or self._chart is None:
            return ""
        rows = (f"{row.name}: {row.value}" for row in readout.rows_at(self._chart, self._x))
        return "\n".join((readout.heading_at(self._chart, self._x), *rows))

    def paintEvent(self, event: QPaintEvent) -> None:
        """The scene is drawn once, so that the read-out keeps up with the pointer however dense the plot."""
        theme, whole, sharpness = Theme.of(self.palette()), QRectF(self.rect()), self.devicePixelRatio()
        if self._picture is None or self._picture.devicePixelRatio() != sharpness:
            self._picture = QPixmap(self.size() * sharpness)
            self._picture.setDevicePixelRatio(sharpness)
            self._picture.fill(theme.ground)
            if self.chart:
                with QPainter(self._picture) as painter:
                    self.scene().render(painter, whole, whole)
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(self.palette().highlight().color() if self.hasFocus() else theme.tint(0.18)))
            painter.drawRect(whole.adjusted(0.5, 0.5, -0.5, -0.5))
            if self._chart and self._x is not None:
                readout.paint_readout(painter, self._chart, self._x, whole)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._discard()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._discard()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(readout.x_under(self.chart, event.position()) if self.chart else None)
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._drag(event, done=False)

    def _drag(self, event: QMouseEvent, *, done: bool) -> None:
        if self.chart and not self.chart.plot.sideways:
            self.dragged.emit(self.chart.x_scale.value(event.position().x()), done)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag(event, done=True)

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def focusOutEvent(self, event: QEvent) -> None:
        self._point_at(None)
        self.viewport().update()

    def focusInEvent(self, event: QEvent) -> None:
        self.viewport().update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        stops = readout.stops(self.chart) if self.chart else np.empty(0)
        step = _KEY_STEPS.get(Qt.Key(event.key()))
        if step and stops.size:
            here = -np.inf if self._x is None else self._x
            at = np.searchsorted(stops, here, "right") - 1 if step > 0 else np.searchsorted(stops, here)
            self._point_at(float(stops[np.clip(at + step, 0, len(stops) - 1)]))
        else:
            event.ignore()

    def _point_at(self, x: float | None) -> None:
        if x != self._x:
            self._x = x
            self.setAccessibleDescription(self.readout)
            self.viewport().update()

    def _discard(self) -> None:
        self._picture = None
        if self._chart:
            self._chart = None
            self.scene().clear()
        self._point_at(None)
        self.viewport().update()
