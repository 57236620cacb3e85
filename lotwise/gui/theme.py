"""Light and dark, following the system unless the settings say otherwise."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from lotwise.gui.settings import setting

_Role = QPalette.ColorRole
# Light, then dark. Not every desktop hands Qt a dark palette, so both are spelt out.
_COLOURS = {
    (_Role.Window, _Role.Button): ("#f3f4f6", "#2b2d31"),
    (_Role.Base, _Role.ToolTipBase): ("#ffffff", "#1e1f22"),
    (_Role.AlternateBase,): ("#f5f7fa", "#26282c"),
    (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText): ("#1b1d21", "#e8e9ec"),
    (_Role.PlaceholderText,): ("#70757d", "#92979f"),
    (_Role.Highlight, _Role.Accent): ("#0b66b3", "#2f74b5"),
    (_Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (_Role.Link, _Role.LinkVisited): ("#0b5ca3", "#7ab8f5"),
}
_DISABLED = ("#94989f", "#777b82")


def apply_theme() -> None:
    chosen = setting("theme")
    dark = chosen == "dark" or (chosen != "light" and QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette(QColor(_COLOURS[_Role.Window, _Role.Button][dark]))
    for roles, colours in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED[dark]))
    QApplication.setPalette(palette)
    if dark:
        # Fusion outlines a tick box in a darker shade of the window's colour, which vanishes on a dark ground.
        palette.setColor(_Role.Window, QColor(_COLOURS[_Role.PlaceholderText,][dark]).lighter(140))
    QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]  # the stub asks for bytes
