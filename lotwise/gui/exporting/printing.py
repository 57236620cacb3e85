"""Draw a `Document` on pages, for a PDF and for a printer alike. It runs on the window's thread, as plots must."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QFont, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QApplication

from lotwise import __version__
from lotwise.core.description import Plot
from lotwise.core.errors import UserError
from lotwise.core.formatting import day
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.exporting import house_style
from lotwise.exporting.pages import Block, Document, Grid, Passage, Tiles, remark
from lotwise.gui.exporting.grids import GridLayout
from lotwise.gui.exporting.pieces import Page, Piece, paginate
from lotwise.gui.plots.chart import paint_plot
from lotwise.gui.plots.marks import pen
from lotwise.gui.plots.text import LEFT, RIGHT, Lettering
from lotwise.storage.files import replacing

# Lengths are in the pixels of a page as wide as A4, whatever the paper and its resolution.
_PAGE_WIDTH = 794
_MARGIN = 56
_FOOT = 22
_WIDTH = _PAGE_WIDTH - 2 * _MARGIN
_PLOT_HEIGHT = 285
_TILES_ABREAST = 4


class _Foot(NamedTuple):
    title: str
    ending: str
    folio: str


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
    # On paper that lies on its side the type keeps its size.
    scale = min(device.width(), device.height()) / _PAGE_WIDTH
    length, sideways = max(device.width(), device.height()) / scale, device.width() > device.height()
    turned = QSizeF(length - 2 * _MARGIN, _WIDTH - _FOOT)
    upright = QSizeF(_WIDTH, turned.height() if sideways else length - 2 * _MARGIN - _FOOT)
    pages = paginate(_all_pieces(document, font, turned.width(), progress), upright.height(), turned.height())
    ranges = device.pageRanges()
    wanted = [each for at, each in enumerate(_footed(pages, document), 1) if ranges.isEmpty() or ranges.contains(at)]
    if not wanted:
        raise UserError(_("The report ends at page {count}.").format(count=len(pages)))
    _turn(device, sideways or wanted[0][0].turned)
    painter = QPainter()
    if not painter.begin(device):
        raise UserError(_("The printer could not be started."))
    with painter:
        for at, (page, foot) in enumerate(wanted):
            progress(0.4 + 0.6 * at / len(wanted))
            if at:
                _turn(device, sideways or page.turned)
                device.newPage()
            painter.resetTransform()
            painter.scale(scale, scale)
            painter.translate(_MARGIN, _MARGIN)
            _draw_page(painter, page)
            _draw_foot(painter, foot, turned if sideways or page.turned else upright, Lettering(font, 0.9))


def _turn(device: QPagedPaintDevice, sideways: bool) -> None:
    wanted = QPageLayout.Orientation.Landscape if sideways else QPageLayout.Orientation.Portrait
    if device.pageLayout().orientation() != wanted:
        device.setPageOrientation(wanted)


def _footed(pages: list[Page], document: Document) -> Iterator[tuple[Page, _Foot]]:
    papers: list[list[Page]] = []
    for page in pages:
        if not papers or page.pieces[0][1].foot:
            papers.append([])
        papers[-1].append(page)
    for paper in papers:
        own = paper[0].pieces[0][1].foot
        ending = "" if own else f"  ·  {day(date.today())}  ·  Lotwise"
        for number, page in enumerate(paper, 1):
            folio = _("Page {page} of {count}").format(page=number, count=len(paper))
            yield page, _Foot(own or document.title, ending, folio)


def _all_pieces(document: Document, font: QFont, turned_width: float, progress: Progress) -> Iterator[Piece]:
    for at, block in enumerate(document.blocks):
        for piece in _pieces(block, font, turned_width):
            progress(0.4 * at / len(document.blocks))
            yield piece


def _pieces(block: Block, font: QFont, turned_width: float) -> Iterator[Piece]:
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
            yield from _grid(block, font, turned_width)


def _passage(passage: Passage, font: QFont) -> Piece:
    text = QTextDocument()
    text.setDefaultFont(font)
    text.setUseDesignMetrics(True)
    text.setDocumentMargin(0)
    text.setHtml(passage.html)
    text.setTextWidth(_WIDTH)
    return Piece(
        text.size().height(), text.drawContents, passage.before, passage.leads, passage.opens, foot=passage.foot
    )


def _grid(grid: Grid, font: QFont, turned_width: float) -> Iterator[Piece]:
    layout = GridLayout(grid, (_WIDTH, turned_width), font)
    if layout.dropped:
        note = _("No room here for: {columns}. The Excel export has them.")
        yield _passage(remark(note.format(columns="; ".join(layout.dropped))), font)
    yield from layout.pieces()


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
    for top, piece in page.pieces:
        painter.save()
        painter.translate(0, top)
        piece.draw(painter)
        painter.restore()


def _draw_foot(painter: QPainter, foot: _Foot, body: QSizeF, letters: Lettering) -> None:
    top, width = body.height() + _FOOT, body.width()
    painter.setPen(pen(QColor(house_style.RULE), 0.75))
    painter.drawLine(QLineF(0, top, width, top))
    painter.setFont(letters.font)
    painter.setPen(QColor(house_style.QUIET))
    line = QRectF(0, top + 4, width, letters.line_height)
    painter.drawText(line, LEFT, letters.fitted(foot.title, width / 2) + foot.ending)
    painter.drawText(line, RIGHT, foot.folio)
