"""Draw a `Document` on pages, for a PDF and for a printer alike. It runs on the window's thread, as plots must."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QRectF
from PySide6.QtGui import QColor, QFont, QPagedPaintDevice, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QApplication

from lotwise import __version__
from lotwise.core.description import Plot
from lotwise.core.errors import UserError
from lotwise.core.formatting import day
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.gui.exporting.grids import GridLayout
from lotwise.gui.exporting.pieces import Page, Piece, paginate
from lotwise.gui.plots.chart import paint_plot
from lotwise.gui.plots.marks import pen
from lotwise.gui.plots.text import LEFT, RIGHT, Lettering
from lotwise.storage.exporting import house_style
from lotwise.storage.exporting.pages import Block, Document, Grid, Passage, Tiles, remark
from lotwise.storage.files import replacing

# Lengths are in the pixels of a page as wide as A4, whatever the paper and its resolution.
_PAGE_WIDTH = 794
_MARGIN = 56
_FOOT = 22
_WIDTH = _PAGE_WIDTH - 2 * _MARGIN
_PLOT_HEIGHT = 285
_TILES_ABREAST = 4


def write_pdf(
    document: Document, path: Path, progress: Progress = no_progress, like: QPagedPaintDevice | None = None
) -> None:
    """On A4, or with the paper and the pages chosen for `like`. Raises `UserError`."""
    # Qt does not say when it fails to write a file, so the pages are drawn in memory.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    if like:
        writer.setPageSize(like.pageLayout().pageSize())
        writer.setPageOrientation(like.pageLayout().orientation())
        writer.setPageRanges(like.pageRanges())
    writer.setPageMargins(QMarginsF())
    writer.setTitle(document.title)
    writer.setCreator(f"Lotwise {__version__}")
    draw(document, writer, progress)
    with replacing(path) as draft:
        draft.write_bytes(buffer.data().data())


def draw(document: Document, device: QPagedPaintDevice, progress: Progress = no_progress) -> None:
    """Only the device's `pageRanges`, where it has any. Raises `UserError`."""
    font = QFont(QApplication.font())
    font.setPixelSize(11)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # On paper that lies on its side the type keeps its size, and the margins grow.
    scale = min(device.width(), device.height()) / _PAGE_WIDTH
    left, height = (device.width() / scale - _WIDTH) / 2, device.height() / scale - 2 * _MARGIN - _FOOT
    pages = paginate(_all_pieces(document, font, progress), height)
    ranges = device.pageRanges()
    numbers = [number for number in range(1, len(pages) + 1) if ranges.isEmpty() or ranges.contains(number)]
    if not numbers:
        raise UserError(_("The report ends at page {count}.").format(count=len(pages)))
    painter = QPainter()
    if not painter.begin(device):
        raise UserError(_("The printer could not be started."))
    with painter:
        for at, number in enumerate(numbers):
            progress(0.4 + 0.6 * at / len(numbers))
            if at:
                device.newPage()
            painter.resetTransform()
            painter.scale(scale, scale)
            painter.translate(left, _MARGIN)
            _draw_page(painter, pages[number - 1])
            folio = _("Page {page} of {count}").format(page=number, count=len(pages))
            _draw_foot(painter, document.title, folio, height + _FOOT, Lettering(font, 0.9))


def _all_pieces(document: Document, font: QFont, progress: Progress) -> Iterator[Piece]:
    for at, block in enumerate(document.blocks):
        for piece in _pieces(block, font):
            progress(0.4 * at / len(document.blocks))
            yield piece


def _pieces(block: Block, font: QFont) -> Iterator[Piece]:
    match block:
        case Passage():
            yield _passage(block, font)
        case Tiles():
            rows = -(-len(block.figures) // _TILES_ABREAST)
            abreast = max(-(-len(block.figures) // rows), 3)
            for start in range(0, len(block.figures), abreast):
                yield _tiles(block.figures[start : start + abreast], abreast, font, 8 if start else 16)
        case Plot():
            height = max(_PLOT_HEIGHT, min(110 + 18 * len(block.x.labels), 520) if block.sideways else 0)
            yield Piece(height, partial(paint_plot, plot=block, rect=QRectF(0, 0, _WIDTH, height), font=font), 22)
        case Grid():
            yield from _grid(block, font)


def _passage(passage: Passage, font: QFont) -> Piece:
    text = QTextDocument()
    text.setDefaultFont(font)
    text.setUseDesignMetrics(True)
    text.setDocumentMargin(0)
    text.setHtml(passage.html)
    text.setTextWidth(_WIDTH)
    return Piece(text.size().height(), text.drawContents, passage.before, passage.leads, passage.opens)


def _grid(grid: Grid, font: QFont) -> Iterator[Piece]:
    layout = GridLayout(grid, _WIDTH, font)
    parts = layout.parts()
    for at, part in enumerate(parts, 1):
        if len(parts) > 1:
            note = _("{title}, part {part} of {count}: the table is too wide for one page.")
            yield _passage(remark(note.format(title=grid.title, part=at, count=len(parts)), 2 if at == 1 else 14), font)
        yield from layout.pieces(part)


def _tiles(figures: tuple[tuple[str, str], ...], abreast: int, font: QFont, before: float) -> Piece:
    gap, pad, small, large = 8, 9, Lettering(font, 0.9), Lettering(font, 1.4, bold=True)
    width = (_WIDTH + gap) / abreast - gap
    labels = [small.fitted(label, width - 2 * pad, 3) for label, _value in figures]
    label_height = max(map(small.height, labels))
    height = label_height + large.line_height + 2 * pad

    def draw_tiles(painter: QPainter) -> None:
        for at, (label, (_label, value)) in enumerate(zip(labels, figures, strict=True)):
            tile = QRectF(at * (width + gap), 0, width, height)
            painter.fillRect(tile, QColor(house_style.STRIPE))
            inside = tile.adjusted(pad, pad - 1, -pad + 2, -pad + 1)
            painter.setFont(small.font)
            painter.setPen(QColor(house_style.QUIET))
            painter.drawText(inside, 0, label)
            letters = large if large.width(value) <= inside.width() else small
            painter.setFont(letters.font)
            painter.setPen(QColor(house_style.INK))
            painter.drawText(inside.adjusted(0, label_height + 2, 0, 0), LEFT, letters.fitted(value, inside.width()))

    return Piece(height, draw_tiles, before)


def _draw_page(painter: QPainter, page: Page) -> None:
    for top, piece in page:
        painter.save()
        painter.translate(0, top)
        piece.draw(painter)
        painter.restore()


def _draw_foot(painter: QPainter, title: str, folio: str, top: float, letters: Lettering) -> None:
    painter.setPen(pen(QColor(house_style.RULE), 0.75))
    painter.drawLine(QLineF(0, top, _WIDTH, top))
    painter.setFont(letters.font)
    painter.setPen(QColor(house_style.QUIET))
    line = QRectF(0, top + 4, _WIDTH, letters.line_height)
    painter.drawText(line, LEFT, f"{letters.fitted(title, _WIDTH / 2)}  ·  {day(date.today())}  ·  Lotwise")
    painter.drawText(line, RIGHT, folio)
