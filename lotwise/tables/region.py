"""How the user's spreadsheet reads numbers. It goes by the system's region, whatever language Lotwise speaks."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

from lotwise.core.fields import Kind
from lotwise.core.formatting import decimal_mark, shown, typed

_GUARDED = ("=", "+", "-", "@", "\t", "\r", "'")
_LONG_DECIMAL = re.compile(r"-?\d+\.\d{4,}")


@dataclass(frozen=True)
class Region:
    decimal: str
    separator: str

    @classmethod
    def of(cls, decimal: str, separator: str = "") -> "Region":
        """With the usual separator of CSV for that decimal mark, unless a usable one is given."""
        decimal = "," if decimal == "," else "."
        usable = separator in (",", ";", "\t", "|") and separator != decimal
        return cls(decimal, separator if usable else ";" if decimal == "," else ",")


_system: Region | None = None
_BY_LANGUAGE = {mark: Region.of(mark) for mark in ".,"}


def use_region(system: Region | None) -> None:
    global _system
    _system = system


def region() -> Region:
    """The window sets the system's. Without one, as on the command line, it is that of the language."""
    return _system or _BY_LANGUAGE[decimal_mark()]


def written(value: Any, kind: Kind = Kind.TEXT) -> str:
    """A number with all its digits, a date in ISO form, or text that no spreadsheet takes for a formula."""
    if type(value) is float and kind is not Kind.FRACTION and _LONG_DECIMAL.fullmatch(digits := repr(value)):
        # Most cells of a catalogue; `typed` gives the same, far more slowly.
        return digits.replace(".", region().decimal)
    if isinstance(value, str):
        return "'" + value if value.startswith(_GUARDED) else value
    if isinstance(value, date):
        return value.isoformat()
    if value is None or isinstance(value, bool) or kind is Kind.FLAG:
        return shown(value, Kind.FLAG)
    ungrouped = typed(value or 0, kind).replace("." if decimal_mark() == "," else ",", "")
    return ungrouped.replace(decimal_mark(), region().decimal)
