"""Plain text on a plot. pyqtgraph's own labels are HTML, and neither wrap nor shorten."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter


class Lettering:
    """A font sized in pixels, so that text keeps its place on a screen, in a picture and on paper."""

    def __init__(self, font: QFont, scale: float = 1, *, bold: bool = False) -> None:
        self.font = QFont(font)
        self.font.setPixelSize(round(QFontInfo(font).pixelSize() * scale))
        self.font.setBold(bold)
        self.font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
        self._metrics = QFontMetricsF(self.font)
        self.line_height = self._metrics.height()

    def width(self, text: str) -> float:
        return max(self._metrics.horizontalAdvance(line) for line in text.split("\n"))

    def height(self, text: str) -> float:
        return self.line_height * (text.count("\n") + 1) if text else 0

    def fitted(self, text: str, width: float, lines: int = 1) -> str:
        """Broken between words into at most `lines`, and shortened where that is not enough."""
        rows: list[str] = []
        words = text.split()
        for word in [part for each in words for part in self._broken(each, width)] if lines > 2 else words:
            if rows and (len(rows) == lines or self.width(f"{rows[-1]} {word}") <= width):
                rows[-1] += f" {word}"
            else:
                rows.append(word)
        return "\n".join(self._metrics.elidedText(row, Qt.TextElideMode.ElideRight, width + 1) for row in rows)

    def _broken(self, word: str, width: float) -> list[str]:
        """A code that is cut short could be another item's."""
        if self.width(word) <= width:
            return [word]
        parts = [""]
        for letter in word:
            if parts[-1] and self.width(parts[-1] + letter) > width:
                parts.append("")
            parts[-1] += letter
        return parts


class Caption(QGraphicsItem):
    def __init__(
        self, text: str, rect: QRectF, lettering: Lettering, colour: QColor, align: Qt.AlignmentFlag = CENTRE
    ) -> None:
        super().__init__()
        self.text, self._rect, self._font, self._colour, self._align = text, rect, lettering.font, colour, align

    def upright(self) -> "Caption":
        """Turned to read upwards, within the same rectangle."""
        self.setPos(self._rect.bottomLeft())
        self._rect = QRectF(0, 0, self._rect.height(), self._rect.width())
        self.setRotation(-90)
        return self

    def boundingRect(self) -> QRectF:
        return self._rect

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        painter.setFont(self._font)
        painter.setPen(self._colour)
        painter.drawText(self._rect, int(self._align) | Qt.TextFlag.TextDontClip, self.text)
