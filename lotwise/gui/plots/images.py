"""A plot as a picture for a slide or a letter: titled, light, and of one size whatever the window's."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QRect, QRectF
from PySide6.QtGui import QFont, QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from lotwise.core.description import Plot
from lotwise.gui.plots.chart import paint_plot
from lotwise.gui.plots.marks import PAPER
from lotwise.storage.files import replacing

_PAGE = QRect(0, 0, 860, 460)
_MARGIN = 18
_SHARPNESS = 2


def plot_image(plot: Plot) -> QImage:
    image = QImage(_PAGE.size() * _SHARPNESS, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(_SHARPNESS)
    _paint(image, plot)
    return image


def save_plot(plot: Plot, path: Path) -> None:
    """As SVG where the name ends so, else as PNG. Raises `UserError`."""
    buffer = QBuffer()
    if path.suffix.lower() == ".svg":
        drawing = QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setResolution(96)
        drawing.setSize(_PAGE.size())
        drawing.setViewBox(_PAGE)
        drawing.setTitle(" ".join(plot.title.split()))
        drawing.setDescription("")
        _paint(drawing, plot)
    else:
        QImageWriter(buffer, b"png").write(plot_image(plot))
    with replacing(path) as draft:
        draft.write_bytes(buffer.data().data())


def _paint(device: QPaintDevice, plot: Plot) -> None:
    font = QFont(QApplication.font())
    font.setPixelSize(14)
    with QPainter(device) as painter:
        painter.fillRect(_PAGE, PAPER.ground)
        paint_plot(painter, plot, QRectF(_PAGE).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN), font)
