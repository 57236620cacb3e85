"""Message catalogues. They are read as the .po files that translators edit, so there is no compile step to forget."""

import json
import re
from functools import cache
from gettext import NullTranslations
from pathlib import Path

from lotwise.core import text
from lotwise.storage.files import RESOURCES

LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}

_STRINGS = r'((?:\s*".*")+)'
_ENTRY = re.compile(rf"^msgid{_STRINGS}(?:\nmsgid_plural{_STRINGS})?\nmsgstr(?:\[0\])?{_STRINGS}", re.MULTILINE)


class Catalogue(NullTranslations):
    """For a language with one plural form, as Indonesian is."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self.messages = {_joined(one): _joined(said) for one, _many, said in _ENTRY.findall(source)}

    def gettext(self, message: str) -> str:
        return self.messages.get(message) or message

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return self.messages.get(msgid1) or super().ngettext(msgid1, msgid2, n)


def catalogue_path(language: str) -> Path:
    return RESOURCES / "locale" / f"{language}.po"


def use_language(language: str) -> None:
    catalogue = NullTranslations() if language == "en" else Catalogue(catalogue_path(language).read_text("utf-8"))
    text.install(language, catalogue)


def spellings(label: str) -> tuple[str, str]:
    """In both languages, since a file may have been made in the one that the window does not show."""
    return label, _indonesian().gettext(label)


@cache
def _indonesian() -> Catalogue:
    return Catalogue(catalogue_path("id").read_text("utf-8"))


def _joined(strings: str) -> str:
    return "".join(json.loads(line) for line in strings.strip().splitlines())
