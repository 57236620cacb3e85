"""The language of everything that users read. English until a catalogue is installed."""

from dataclasses import dataclass, field
from gettext import NullTranslations


@dataclass
class _Current:
    language: str = "en"
    catalogue: NullTranslations = field(default_factory=NullTranslations)


_current = _Current()


def install(code: str, catalogue: NullTranslations) -> None:
    _current.language, _current.catalogue = code, catalogue


def language() -> str:
    return _current.language


def _(message: str) -> str:
    # gettext answers the empty string with the catalogue's header.
    return _current.catalogue.gettext(message) if message else ""


def ngettext(one: str, many: str, count: int) -> str:
    return _current.catalogue.ngettext(one, many, count)


def N_(message: str) -> str:
    """Mark a text in a declaration, to be translated with `_` where it is shown."""
    return message
