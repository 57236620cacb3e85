"""A table on paper: columns measured to fit, split where they cannot, and rows that never break across pages."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from lotwise.gui.exporting.pieces import Piece
from lotwise.gui.plots.text import LEFT, RIGHT, Lettering
from lotwise.storage.exporting import house_style
from lotwise.storage.exporting.pages import Grid

_PAD, _LEAD = 5, 3
_MOST_LINES = 8
_NARROWEST_TEXT, _ROOMY_TEXT = 170, 325  # two of the wider fit a page


@dataclass(frozen=True)
class _Column:
    at: int
    least: float
    wanted: float


class GridLayout:
    def __init__(self, grid: Grid, width: float, font: QFont) -> None:
        self._grid, self._width = grid, width
        # Sentences are squeezed and type is made smaller only where that saves splitting the table.
        for scale, text_width in ((1, _ROOMY_TEXT), (1, _NARROWEST_TEXT), (0.9, _NARROWEST_TEXT), (0.9, _ROOMY_TEXT)):
            self._plain, self._bold = Lettering(font, scale), Lettering(font, scale, bold=True)
            self._columns = [self._measure(at, text_width) for at in range(len(grid.columns))]
            if sum(column.least for column in self._columns) <= width:
                break

    def parts(self) -> list[list[_Column]]:
        """Runs of columns that each fit the page. Each starts with the first column, which names the rows."""
        parts = [self._columns[:1]] if self._columns else []
        for column in self._columns[1:]:
            if len(parts[-1]) > 1 and sum(each.least for each in parts[-1]) + column.least > self._width:
                parts.append(self._columns[:1])
            parts[-1].append(column)
        return parts

    def pieces(self, part: list[_Column]) -> Iterator[Piece]:
        grid, widths = self._grid, self._widths(part)
        header = self._row(part, widths, [grid.headers[each.at] for each in part], house_style.ACCENT, self._bold)
        # A row with nothing to add in a later part is not named again.
        later = part[1:] if part[1:2] != self._columns[1:2] else []
        rows = [
            at for at in range(len(grid.columns[0])) if not later or any(grid.columns[each.at][at] for each in later)
        ]
        count = len(rows)
        yield Piece(header.height, header.draw, 6, leads=count > 0)
        for at, source in enumerate(rows):
            marked = source in grid.marked
            ground = house_style.MARKED if marked else house_style.STRIPE if at % 2 else ""
            cells = [grid.columns[each.at][source] for each in part]
            row = self._row(part, widths, cells, ground, self._bold if marked else self._plain)
            # A few rows never stand alone at the foot or the head of a page, and a short table stays whole.
            leads = at < count - 1 and (at < 2 or at >= count - 3 or (count <= 14 and row.height < 40))
            yield Piece(row.height, row.draw, leads=leads, header=header)

    def _measure(self, at: int, text_width: float) -> _Column:
        cells, header = self._grid.columns[at], self._grid.headers[at]
        longest = sorted(cells, key=len)[-20:]
        marked = [cells[row] for row in self._grid.marked if row < len(cells)]
        body = max([0, *map(self._plain.width, longest), *map(self._bold.width, marked)])
        title = self._bold.width(header)
        head = min(max([title / 3, *map(self._bold.width, header.split())]), _NARROWEST_TEXT)
        least = max(min(body, text_width), head) + 2 * _PAD + 1
        return _Column(at, least, max(least, min(max(body, title) + 2 * _PAD + 1, self._width * 0.7)))

    def _widths(self, part: list[_Column]) -> list[float]:
        least, wanted = sum(each.least for each in part), sum(each.wanted for each in part)
        if wanted <= self._width:
            return [each.wanted + (self._width - wanted) / len(part) for each in part]
        share = (self._width - least) / (wanted - least or 1)
        return [each.least + share * (each.wanted - each.least) for each in part]

    def _row(
        self, part: list[_Column], widths: list[float], cells: list[str], ground: str, letters: Lettering
    ) -> Piece:
        texts = [letters.fitted(cell, width - 2 * _PAD, _MOST_LINES) for cell, width in zip(cells, widths, strict=True)]
        height = max(letters.line_height, *map(letters.height, texts)) + 2 * _LEAD
        sides = [LEFT if self._grid.worded[each.at] else RIGHT for each in part]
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
