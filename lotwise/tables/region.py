"""How the user's spreadsheet reads numbers. It goes by the system's region, whatever language Lotwise speaks."""

from dataclasses import dataclass

from lotwise.core.formatting import decimal_mark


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
