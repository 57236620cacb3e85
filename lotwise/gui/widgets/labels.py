"""Labels, tooltips and message boxes in which users' text stays text. Qt would read `<b>Tea</b>` as HTML."""

from collections.abc import Sequence
from enum import Enum, auto
from html import escape

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox, QSizePolicy, QWidget

from lotwise.core.text import _


class Tone(Enum):
    PLAIN = auto()
    QUIET = auto()
    GOOD = auto()
    WARNING = auto()
    ERROR = auto()


# On a light and on a dark ground. Colour never carries a meaning alone: the words do.
_COLOURS = {
    Tone.QUIET: ("#595959", "#b0b0b0"),
    Tone.GOOD: ("#00694d", "#5fd3b0"),
    Tone.WARNING: ("#8a5200", "#f0b64d"),
    Tone.ERROR: ("#b3261e", "#ff9a8f"),
}


def is_dark(palette: QPalette) -> bool:
    return palette.window().color().lightness() < 128


def tone_colour(tone: Tone) -> QColor:
    palette = QApplication.palette()
    return QColor(_COLOURS[tone][is_dark(palette)]) if tone in _COLOURS else palette.windowText().color()


class Text(QLabel):
    """Plain, wrapped text in a tone that follows the theme."""

    def __init__(self, text: str = "", tone: Tone = Tone.PLAIN, *, scale: float = 1, wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        if scale != 1:
            font = self.font()
            font.setPointSizeF(font.pointSizeF() * scale)
            font.setBold(True)
            self.setFont(font)
        self.set_tone(tone)

    def say(self, text: str, tone: Tone | None = None) -> None:
        """Show the text, or take no room where there is none."""
        self.setText(text)
        self.setHidden(not text)
        if tone:
            self.set_tone(tone)

    def set_tone(self, tone: Tone) -> None:
        self._tone = tone
        palette = QPalette()
        if tone is not Tone.PLAIN:
            for group in (QPalette.ColorGroup.Active, QPalette.ColorGroup.Inactive):
                palette.setColor(group, QPalette.ColorRole.WindowText, tone_colour(tone))
        self.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        tone = getattr(self, "_tone", Tone.PLAIN)
        if event.type() == QEvent.Type.PaletteChange and tone is not Tone.PLAIN:
            shown = self.palette().color(QPalette.ColorGroup.Active, QPalette.ColorRole.WindowText)
            if shown != tone_colour(tone):
                self.set_tone(tone)


class OneLine(Text):
    """Never widens its window: what does not fit ends in an ellipsis, and the tooltip has it all."""

    def __init__(self, text: str = "", tone: Tone = Tone.PLAIN, *, scale: float = 1) -> None:
        super().__init__(text, tone, scale=scale, wrap=False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def setText(self, text: str) -> None:
        super().setText(" ".join(text.split()))
        self.setToolTip(tooltip(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), int(self.alignment()), text)


def tooltip(text: str) -> str:
    """Escaped and wrapped, for `setToolTip` and the tooltip role."""
    return "<p>" + escape(text).replace("\n", "<br>") + "</p>" if text else ""


def menu_text(text: str) -> str:
    """For menus, buttons and tabs, which read & as a shortcut."""
    return text.replace("&", "&&")


def ask(parent: QWidget | None, question: str, answers: Sequence[str], *, cancel: str | None = None) -> int | None:
    """The index of the answer chosen, the first being the default; None for Escape or the `cancel` button."""
    box = _box(parent, QMessageBox.Icon.Question, question)
    buttons = [box.addButton(menu_text(answer), QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.addButton(cancel or _("Cancel"), QMessageBox.ButtonRole.RejectRole)
    clicked: list[object] = []
    box.buttonClicked.connect(clicked.append)
    box.exec()
    return next((at for at, button in enumerate(buttons) if button in clicked), None)


def tell(parent: QWidget | None, message: str) -> None:
    _box(parent, QMessageBox.Icon.Warning, message).exec()


def notice(parent: QWidget | None, message: str) -> QMessageBox:
    """Like `tell`, without waiting for the answer."""
    box = _box(parent, QMessageBox.Icon.Warning, message)
    box.open()
    return box


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Lotwise", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.finished.connect(box.deleteLater)
    return box
