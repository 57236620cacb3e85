"""A table on paper: columns measured to fit, on a turned page if need be, and rows that never break across pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, product

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from lotwise.exporting import house_style
from lotwise.exporting.pages import Grid
from lotwise.gui.exporting.pieces import Piece
from lotwise.gui.plots.text import LEFT, RIGHT, Lettering

_PAD, _LEAD = 5, 3
_MOST_LINES = 8
_NARROWEST_TEXT, _ROOMY_TEXT = 150, 325
_SQUEEZES = ((1, _ROOMY_TEXT), (1, _NARROWEST_TEXT), (0.9, _NARROWEST_TEXT))


@dataclass(frozen=True)
class _Column:
    least: float
    wanted: float


class GridLayout:
    """`widths` are those of an upright page and of a turned one. `dropped` names the columns that fit neither."""

    def __init__(self, grid: Grid, widths: tuple[float, float], font: QFont) -> None:
        self._grid = grid
        # Sentences are squeezed and type is made smaller only where that saves turning the page, or a column.
        for width, (scale, text_width) in product(widths, _SQUEEZES):
            self._width, self._plain, self._bold = width, Lettering(font, scale), Lettering(font, scale, bold=True)
            self._columns = [self._measure(at, text_width) for at in range(len(grid.columns))]
            edges = list(accumulate(column.least for column in self._columns))
            if all(edge <= width for edge in edges):
                break
        self._wide = self._width > widths[0]
        kept = sum(edge <= self._width for edge in edges)
        self._columns, self.dropped = self._columns[:kept], grid.headers[kept:]

    def pieces(self) -> Iterator[Piece]:
        if not self._columns:
            return
        grid, widths, wide = self._grid, self._widths(), self._wide
        header = self._row(widths, grid.headers, house_style.ACCENT, self._bold)
        count = len(grid.columns[0])
        yield Piece(header.height, header.draw, 6, leads=count > 0, wide=wide)
        for at, cells in enumerate(zip(*grid.columns, strict=True)):
            marked = at in grid.marked
            ground = house_style.MARKED if marked else house_style.STRIPE if at % 2 else ""
            row = self._row(widths, cells, ground, self._bold if marked else self._plain)
            # A few rows never stand alone at the foot or the head of a page, and a short table stays whole.
            leads = at < count - 1 and (at < 2 or at >= count - 3 or (count <= 14 and row.height < 40))
            yield Piece(row.height, row.draw, leads=leads, header=header, wide=wide)

    def _measure(self, at: int, text_width: float) -> _Column:
        cells, header = self._grid.columns[at], self._grid.headers[at]
        longest = sorted(cells, key=len)[-20:]
        marked = [cells[row] for row in self._grid.marked if row < len(cells)]
        body = max([0, *map(self._plain.width, longest), *map(self._bold.width, marked)])
        title = self._bold.width(header)
        head = min(max([title / 3, *map(self._bold.width, header.split())]), _NARROWEST_TEXT)
        least = max(min(body, text_width), head) + 2 * _PAD + 1
        return _Column(least, max(least, min(max(body, title) + 2 * _PAD + 1, self._width * 0.7)))

    def _widths(self) -> list[float]:
        part = self._columns
        least, wanted = sum(each.least for each in part), sum(each.wanted for each in part)
        if wanted <= self._width:
            return [each.wanted + (self._width - wanted) / len(part) for each in part]
        share = (self._width - least) / (wanted - least or 1)
        return [each.least + share * (each.wanted - each.least) for each in part]

    def _row(self, widths: list[float], cells: Sequence[str], ground: str, letters: Lettering) -> Piece:
        texts = [letters.fitted(cells[at], width - 2 * _PAD, _MOST_LINES) for at, width in enumerate(widths)]
        height = max(letters.line_height, *map(letters.height, texts)) + 2 * _LEAD
        sides = [LEFT if worded else RIGHT for worded in self._grid.worded[: len(widths)]]
        placed = list(zip(texts, widths, sides, strict=True))
        return Piece(height, partial(_draw_row, placed, height, ground, letters.font))


def _draw_row(
    cells: list[tuple[str, float, Qt.AlignmentFlag]], height: float, ground: str, font: QFont, painter: QPainter
) -> None:
    if ground:
        painter.fillRect(QRectF(0, 0, sum(width for _text, width, _side in cells), height), QColor(ground))
    painter.setFont(font)
    painter.setPen(QColor("white" if ground == house_style.ACCENT else house_style.INK))
    left = 0.0
    for text, width, side in cells:
        painter.drawText(QRectF(left + _PAD, 0, width - 2 * _PAD, height), int(side) | Qt.TextFlag.TextDontClip, text)
        left += width
