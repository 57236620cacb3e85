"""Read a column of numbers, deciding its separators from all its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from lotwise.core.currencies import SIGN, SYMBOLS
from lotwise.core.progress import Progress, no_progress
from lotwise.core.typing_numbers import Reading, read
from lotwise.tables.headers import only_units, time_unit, words_of

MONEY_SIGN = re.compile(f"[{SYMBOLS}a-df-zA-DF-Z]")
"""In a number, any letter but an exponent's is a currency's."""

_GROUP_MARK = {".": ",", ",": "."}
_PLAIN_COLUMN = {
    mark: re.compile(
        rf"(?:(?:-?(?:[1-9][0-9]{{0,2}}(?:[{group} ][0-9]{{3}}){{1,9}}|[0-9]{{1,30}}+)"
        rf"(?:[{mark}][0-9]{{1,30}}+)?%?)?\n)*+"
    )
    for mark, group in _GROUP_MARK.items()
}
_LEADING_CURRENCY = re.compile(rf"\n{SIGN} ?")
_WITH_UNIT = re.compile(r"(.*[0-9%])\s*([/a-zA-Z][a-zA-Z/. ]*)")
_WHOLE_DAYS = re.compile(r"([0-9]+)(?: days?,?)? 0?0:00:00")
# Rupiah have no thousandths, and dollars and pounds no decimal comma.
_GROUPED_MONEY = re.compile(r"(?:rp|idr)\.?\s*-?[0-9]+([.,])|[$£]\s*-?[0-9]+(,)", re.IGNORECASE)


@dataclass(frozen=True)
class NumberColumn:
    """`values` has None for an empty cell and for a `bad` one; `bad` and `ambiguous` are positions in the column.

    An `ambiguous` cell, such as `1.250` with nothing beside it to tell, is None too, until `decimal` settles it.
    `bare` is true of each number with no percent sign. `priced` tells that some cell may name a currency.
    """

    values: list[float | None]
    bad: list[int]
    ambiguous: list[int]
    bare: np.ndarray
    priced: bool = False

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
        return _column(numbers, np.flatnonzero(~np.isfinite(numbers)).tolist(), [], np.isfinite(numbers))
    plain = _read_plain(cells) if kinds == {str} else None
    return plain or _read_each(cells, decimal, progress)


def split_off_unit(text: str) -> tuple[str, str | None]:
    """Reads "14 days" as "14" and its unit of time, and "10 pcs" as "10" and None. Any other text stays whole."""
    if days := _WHOLE_DAYS.fullmatch(text):
        return days[1], "day"
    match = _WITH_UNIT.fullmatch(text[:100])
    if match and only_units(words := words_of(match[2])):
        return match[1], time_unit(words)
    return text, None


def _read_plain(cells: Sequence[str]) -> NumberColumn | None:
    """A column in one regular spelling is read whole, which is ten times as fast."""
    written = text = "\n" + "\n".join(cells).replace("\u00a0", " ") + "\n"
    if text.count("\n") != len(cells) + 1:
        return None
    if currency := _LEADING_CURRENCY.match(text):
        text = text.replace(currency[0], "\n")
    if not (mark := _plain_mark(text, _GROUPED_MONEY.search(written) if currency else None)):
        return None
    digits = text[1:-1].replace(" ", "").replace(_GROUP_MARK[mark], "").replace(mark, ".").replace("%", "e-2")
    gaps = "\n\n" in text
    texts = [cell or "nan" for cell in digits.split("\n")] if gaps else digits.split("\n")
    try:
        numbers = np.fromiter(map(float, texts), float, len(texts))
    except ValueError:
        return None
    bare = np.isfinite(numbers)
    if np.count_nonzero(bare) < len(cells) - (cells.count("") if gaps else 0):
        return None
    if (percentages := text.count("%")) == len(cells):
        bare[:] = False
    elif percentages:
        bare &= np.array(["%" not in cell for cell in cells])
    return replace(_column(numbers, [], [], bare), priced=bool(currency))


def _plain_mark(text: str, grouped_money: re.Match[str] | None) -> str | None:
    """The decimal mark, where every line is a plain number by that mark and nothing speaks for the other."""
    if "." not in text and "," not in text:
        return "." if _ungrouped(text, ".") or _PLAIN_COLUMN["."].fullmatch(text) else None
    for mark, other in _GROUP_MARK.items():
        if _ungrouped(text, mark) and not _PLAIN_COLUMN[other].fullmatch(text):
            fitting = [mark]
            break
    else:
        fitting = [mark for mark, pattern in _PLAIN_COLUMN.items() if pattern.fullmatch(text)]
    if grouped_money:
        group = grouped_money[1] or grouped_money[2]
        fitting = [_GROUP_MARK[group]] if len(fitting) == 2 and _GROUP_MARK[group] not in text else fitting
        if len(fitting) == 1 and re.search(rf"[{fitting[0]}][0-9]{{3}}%?\n", text):
            return None
    return fitting[0] if len(fitting) == 1 else None


def _ungrouped(text: str, mark: str) -> bool:
    """Such digits need no pattern: `float` refuses them if they are out of order."""
    return text.isascii() and not text.encode().translate(None, b"0123456789-\n" + mark.encode())


def _read_each(cells: Sequence[Any], decimal: str | None, progress: Progress) -> NumberColumn:
    readings: dict[str, Reading] = {}
    for at, text in enumerate({cell for cell in cells if isinstance(cell, str)}):
        if at % 2000 == 0:
            progress(0)
        if text.strip():
            readings[text] = read(text)
    shown = {decimal_mark_shown(text, reading) for text, reading in readings.items()} - {None}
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
    return replace(_column(numbers, bad, ambiguous, bare), priced=bool(MONEY_SIGN.search("".join(readings))))


def decimal_mark_shown(text: str, reading: Reading) -> str | None:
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
    mark = mark or decimal_mark_shown(text, reading) or decimal
    return reading.value(mark) if mark else None


def _column(numbers: np.ndarray, bad: list[int], ambiguous: list[int], bare: np.ndarray) -> NumberColumn:
    """Whole numbers become ints, as `typing_numbers.tidy` makes them."""
    whole = (numbers == np.floor(numbers)) & (np.abs(numbers) < 2**53)
    if whole.all():
        return NumberColumn(numbers.astype(np.int64).tolist(), bad, ambiguous, bare)
    values = numbers.astype(object)
    values[whole] = numbers[whole].astype(np.int64)
    values[~np.isfinite(numbers)] = None
    return NumberColumn(values.tolist(), bad, ambiguous, bare)
