"""Choose the language, for Lotwise's own texts and for Qt's, which ships no Indonesian."""

import sys
from contextlib import suppress
from functools import cache

from PySide6.QtCore import QCoreApplication, QLocale, QTranslator

from lotwise.bundled.translations import LANGUAGES, use_language
from lotwise.core.text import N_, _
from lotwise.gui.settings import setting
from lotwise.tables.region import Region, use_region

# Qt's own texts that can appear in Lotwise: standard buttons, text menus, and the file and print dialogs.
_QT_TEXTS = frozenset((
    N_("OK"), N_("Cancel"), N_("Close"), N_("Open"), N_("Save"), N_("Help"), N_("&Yes"), N_("&No"),
    N_("&Undo"), N_("&Redo"), N_("Cu&t"), N_("&Copy"), N_("&Paste"), N_("Delete"), N_("Select All"),
    N_("Copy &Link Location"), N_("Scroll Left"), N_("Scroll Right"),
    N_("&Open"), N_("&Save"), N_("&Choose"), N_("&Look in:"), N_("Look in:"), N_("File &name:"), N_("Files of &type:"),
    N_("Files of type:"), N_("Back"), N_("Forward"), N_("Parent Directory"), N_("Create New Folder"), N_("New Folder"),
    N_("List View"), N_("Detail View"), N_("Computer"), N_("Name"), N_("Size"), N_("Type"), N_("Date Modified"),
    N_("Folder"), N_("&Rename"), N_("&Delete"), N_("Show &hidden files"), N_("&New Folder"),
    N_("%1 already exists.\nDo you want to replace it?"),
    N_("%1\nFile not found.\nPlease verify the correct file name was given."),
    N_("Print"), N_("&Print"), N_("Printer"), N_("&Name:"), N_("P&roperties"), N_("Location:"), N_("Type:"),
    N_("Output &file:"), N_("&Options >>"), N_("&Options <<"), N_("Options"), N_("Copies"), N_("Copies:"), N_("Pages"),
    N_("Print range"), N_("Print all"), N_("Print to File (PDF)"), N_("Write PDF file"), N_("Local file"),
))  # fmt: skip


class _QtTexts(QTranslator):
    def translate(self, context: str, source: str, disambiguation: str | None = None, n: int = -1) -> str:
        return _(source) if source in _QT_TEXTS else source

    def isEmpty(self) -> bool:
        return False


@cache
def _translator() -> QTranslator:
    return _QtTexts()


def apply_language() -> None:
    """The language in the settings, or else the system's. Numbers for spreadsheets follow the system's region."""
    use_region(Region.of(QLocale.system().decimalPoint(), _list_separator()))
    spoken = (name.split("-")[0] for name in QLocale.system().uiLanguages())
    language = next(code for code in (setting("language"), *spoken, "en") if code in LANGUAGES)
    use_language(language)
    QLocale.setDefault(QLocale(language))
    QCoreApplication.removeTranslator(_translator())
    if language != "en":
        QCoreApplication.installTranslator(_translator())


def _list_separator() -> str:
    """Windows has a setting for what parts the cells of a CSV file, which Qt does not pass on."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
            return str(winreg.QueryValueEx(key, "sList")[0])
    return ""
