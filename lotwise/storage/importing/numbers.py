"""Read a column of numbers, deciding its separators from all its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from lotwise.core.progress import Progress, no_progress
from lotwise.core.typing_numbers import Reading, read

_GROUP_MARK = {".": ",", ",": "."}
_PLAIN_COLUMN = {
    mark: re.compile(
        rf"(?:(?:-?(?:[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}}){{1,9}}|[0-9]{{1,30}}+)(?:[{mark}][0-9]{{1,30}}+)?%?)?\n)*+"
    )
    for mark, group in _GROUP_MARK.items()
}
_LEADING_CURRENCY = re.compile(r"(?:Rp|\$|€|£)\s?")
# Rupiah have no thousandths, and dollars and pounds no decimal comma.
_GROUPED_MONEY = re.compile(r"(?:rp|idr)\.?\s*-?[0-9]+([.,])|[$£]\s*-?[0-9]+(,)", re.IGNORECASE)


@dataclass(frozen=True)
class NumberColumn:
    """`values` has None for an empty cell and for a `bad` one; `bad` and `ambiguous` are positions in the column.

    An `ambiguous` cell, such as `1.250` with nothing beside it to tell, is None too, until `decimal` settles it.
    `mark` is the decimal mark that the cells themselves show. `bare` is true of each number with no percent sign.
    """

    values: list[float | None]
    bad: list[int]
    ambiguous: list[int]
    mark: str | None
    bare: np.ndarray

    def as_percentages(self) -> list[float | None]:
        """The values where 17 means the same as 17%."""
        scaled = {value: float(Decimal(str(value)).scaleb(-2)) for value in set(self.values) if value}
        pairs = zip(self.values, self.bare.tolist(), strict=True)
        return [scaled[value] if value and bare else value for value, bare in pairs]


def read_numbers(cells: Sequence[Any], decimal: str | None = None, progress: Progress = no_progress) -> NumberColumn:
    """Cells are texts, numbers or None. `decimal`, "." or ",", settles only what the column leaves open."""
    kinds = set(map(type, cells))
    if kinds <= {float}:
        numbers = np.array(cells, dtype=float)
        return _column(numbers, np.flatnonzero(~np.isfinite(numbers)).tolist(), [], None, np.isfinite(numbers))
    plain = _read_plain(cells) if kinds == {str} else None
    return plain or _read_each(cells, decimal, progress)


def _read_plain(cells: Sequence[str]) -> NumberColumn | None:
    """A column in one regular spelling is read whole, which is ten times as fast."""
    text = "\n" + "\n".join(cells) + "\n"
    if text.count("\n") != len(cells) + 1:
        return None
    if currency := _LEADING_CURRENCY.match(cells[0]):
        text = text.replace("\n" + currency[0], "\n")
    marked = "." in text or "," in text
    fitting = [mark for mark in (".," if marked else ".") if _PLAIN_COLUMN[mark].fullmatch(text)]
    if len(fitting) != 1:
        return None
    mark = fitting[0]
    digits = text[1:-1].replace(_GROUP_MARK[mark], "").replace(mark, ".").replace("%", "e-2").split("\n")
    numbers = np.array([cell or "nan" for cell in digits] if "\n\n" in text else digits, dtype=float)
    bare = ~np.isnan(numbers)
    if np.count_nonzero(bare) < len(cells) - cells.count(""):
        return None
    if "%" in text:
        bare &= np.array(["%" not in cell for cell in cells])
    return _column(numbers, [], [], mark if marked else None, bare)


def _read_each(cells: Sequence[Any], decimal: str | None, progress: Progress) -> NumberColumn:
    readings: dict[str, Reading] = {}
    for at, text in enumerate({cell for cell in cells if isinstance(cell, str)}):
        if at % 2000 == 0:
            progress(0)
        if text.strip():
            readings[text] = read(text)
    shown = {_mark_shown(text, reading) for text, reading in readings.items()} - {None}
    mark = shown.pop() if len(shown) == 1 else None
    known = {text: _value(text, reading, mark, decimal) for text, reading in readings.items()}
    numbers = np.array(
        [known.get(cell) if isinstance(cell, str) else cell if type(cell) in (int, float) else None for cell in cells],
        dtype=float,
    )
    progress(0)
    bad: list[int] = []
    ambiguous: list[int] = []
    for at in np.flatnonzero(~np.isfinite(numbers)).tolist():
        cell = cells[at]
        if isinstance(cell, str) and cell in readings:
            (ambiguous if readings[cell].ambiguous else bad).append(at)
        elif not isinstance(cell, str | None):
            bad.append(at)
    bare = np.isfinite(numbers)
    if signed := {text for text, reading in readings.items() if reading.percent}:
        bare &= np.array([cell not in signed for cell in cells])
    return _column(numbers, bad, ambiguous, mark, bare)


def _mark_shown(text: str, reading: Reading) -> str | None:
    """The decimal mark that this cell alone proves."""
    if reading.ambiguous:
        money = _GROUPED_MONEY.search(text)
        return _GROUP_MARK[money[1] or money[2]] if money else None
    if (reading.point is None) == (reading.comma is None):
        return None
    return "." if reading.comma is None else ","


def _value(text: str, reading: Reading, mark: str | None, decimal: str | None) -> float | None:
    if not reading.ambiguous:
        return reading.value(".")
    mark = mark or _mark_shown(text, reading) or decimal
    return reading.value(mark) if mark else None


def _column(
    numbers: np.ndarray, bad: list[int], ambiguous: list[int], mark: str | None, bare: np.ndarray
) -> NumberColumn:
    """Whole numbers become ints, as `typing_numbers.tidy` makes them."""
    whole = (numbers == np.floor(numbers)) & (np.abs(numbers) < 2**53)
    if whole.all():
        return NumberColumn(numbers.astype(np.int64).tolist(), bad, ambiguous, mark, bare)
    values = numbers.astype(object)
    values[whole] = numbers[whole].astype(np.int64)
    values[~np.isfinite(numbers)] = None
    return NumberColumn(values.tolist(), bad, ambiguous, mark, bare)
