"""Read a column of dates, deciding between day first and month first from all its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Any

from lotwise.core.progress import Progress, no_progress

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"

_MONTH_NAMES = (
    "january januari jan, february februari pebruari feb peb, march maret mar mrt, april apr, may mei, june juni jun, "
    "july juli jul, august agustus aug agu ags agt agst agus, september sept sep, october oktober oct okt, "
    "november nopember nov nop, december desember dec des"
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES.split(", "), 1) for name in names.split()}
_WEEKDAY = re.compile(r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|senin|selasa|rabu|kamis|jum'?at|sabtu|minggu)[.,\s]+")
_CLOCK = re.compile(
    r"(?:t|,?\s+(?:pukul\s+|at\s+)?)"
    # With points, only what follows a year is a time: "13/01/2025 14.30", but not "Jan 14.30".
    r"(?:[0-9]{1,2}:[0-9]{2}(?::[0-9.,]+)?|(?<=[0-9,l]\s)(?:[01]?[0-9]|2[0-4])\.[0-5][0-9](?:\.[0-5][0-9])?)"
    r"\s*(?:[ap]\.?m\.?)?\s*(?:z|utc|gmt|wita?|wib)?\s*(?:[-+][0-9:]+)?$"
)
_ISO_WEEK = re.compile(r"((?:19|2[01])[0-9]{2})[- ]?w([0-9]{1,2})")
_PARTS = re.compile(r"([0-9]+)(?:st|nd|rd|th)?|([a-z]+)")
_SERIALS = (10_000, 100_000)
_DAY_ZERO = date(1899, 12, 30)
_YEARS = range(1900, 2200)

_Readings = tuple[date | None, date | None]
"""With the day first, and with the month first."""


@dataclass(frozen=True)
class DateColumn:
    """As `NumberColumn`. A month is its first day. `by_spacing` tells that only even steps settled the order."""

    values: list[date | None]
    bad: list[int]
    ambiguous: list[int]
    by_spacing: bool = False


def read_dates(cells: Sequence[Any], order: str | None = None, progress: Progress = no_progress) -> DateColumn:
    """`order` settles only what the column leaves open."""
    readings: dict[Any, _Readings] = {}
    for at, cell in enumerate(set(cells)):
        if at % 1000 == 0:
            progress(0)
        readings[cell] = both_readings(cell)
    shown = {int(first is None) for first, second in readings.values() if (first is None) != (second is None)}
    side = next(iter(shown)) if len(shown) == 1 else {DAY_FIRST: 0, MONTH_FIRST: 1}.get(order or "")
    spaced = _monthly_side(list(readings.values())) if side is None and not shown else None
    side = spaced if side is None else side
    known = {cell: _chosen(pair, side) for cell, pair in readings.items()}
    values = [known[cell] for cell in cells]
    unread = [at for at, value in enumerate(values) if value is None and str(cells[at]).strip()]
    ambiguous = [at for at in unread if any(readings[cells[at]])]
    return DateColumn(values, sorted({*unread} - {*ambiguous}), ambiguous, spaced is not None)


def is_date(cell: Any) -> bool:
    return any(both_readings(cell))


def could_start_with_year(cells: Sequence[Any]) -> bool:
    """True of 25-01-15, where the first and the last cells all make sense as year, month and day."""
    found = (re.match(r"\s*([0-9]{2})[-/.]([0-9]{2})[-/.]([0-9]{2})\b", str(cell)) for cell in (*cells[:50], cells[-1]))
    return all(match and _date(*match.groups()) for match in found)


def month_number(cell: Any) -> int | None:
    """For a month with no year: its name, or 1 to 12."""
    text = str(cell).strip().casefold().removesuffix(".0").rstrip(".").lstrip("0")
    return int(text) if text in map(str, range(1, 13)) else _MONTHS.get(text)


def both_readings(cell: Any) -> _Readings:
    if isinstance(cell, date):
        found: date | None = cell.date() if isinstance(cell, datetime) else cell
        return found, found
    text = " ".join(str(cell)[:60].casefold().split()).lstrip("'")
    if re.fullmatch(r"[0-9]{5}(?:[.,][0-9]+)?|[0-9]{4,8}(?:\.0)?", text):
        found = _from_number(int(re.split("[.,]", text)[0]))
        return found, found
    # As a number, 2026.10 has lost the zero that tells October from January.
    if not isinstance(cell, str) or not re.fullmatch(r"[0-9a-z\s./,:+'’_-]+", text):
        return None, None
    if week := _ISO_WEEK.fullmatch(text):
        found = date.fromisocalendar(int(week[1]), 1, 1) + timedelta(weeks=int(week[2]) - 1)
        return (found, found) if 1 <= int(week[2]) <= 53 else (None, None)
    text = _CLOCK.sub("", _WEEKDAY.sub("", text, count=1))
    parts = _PARTS.findall(text)
    numbers = [digits for digits, _word in parts if digits]
    words = [word for _digits, word in parts if word and word not in ("of", "m")]
    if not words:
        return _from_digits(numbers)
    found = _with_month_name(words, numbers, name_first=bool(parts[0][1]))
    return found, found


def _chosen(pair: _Readings, side: int | None) -> date | None:
    if pair[0] and pair[1] and pair[0] != pair[1]:
        return None if side is None else pair[side]
    return pair[0] or pair[1]


def _monthly_side(readings: list[_Readings]) -> int | None:
    """01/02/2025 to 01/03/2026 are more than a year of months, not twelve days of each January."""
    if all(first == second for first, second in readings):
        return None
    for side in (0, 1):
        months = sorted(12 * found.year + found.month for found in {pair[side] for pair in readings} if found)
        if len(months) > 12 and all(later - earlier == 1 for earlier, later in pairwise(months)):
            return side
    return None


def _from_number(number: int) -> date | None:
    """A spreadsheet's day count, a year, 202603 or 20260331."""
    if _SERIALS[0] <= number < _SERIALS[1]:
        return _DAY_ZERO + timedelta(days=number)
    digits = str(number)
    return _date(digits[:4], digits[4:6] or 1, digits[6:] or 1) if len(digits) in (4, 6, 8) else None


def _from_digits(numbers: list[str]) -> _Readings:
    match numbers:
        case [year, month, day] if len(year) == 4:
            found = _date(year, month, day)
        case [first, second, year]:
            return _date(year, second, first), _date(year, first, second)
        case [year, month] if len(year) == 4:
            found = _date(year, month, 1)
        case [month, year] if len(year) == 4:
            found = _date(year, month, 1)
        case _:
            found = None
    return found, found


def _with_month_name(words: list[str], numbers: list[str], *, name_first: bool) -> date | None:
    month = _MONTHS.get(words[0]) if len(words) == 1 else None
    if month and len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _date(year, month, day)
    if month and len(numbers) == 1 and (name_first or len(numbers[0]) == 4):
        return _date(numbers[0], month, 1)
    return None


def _date(year: str, month: str | int, day: str | int) -> date | None:
    full = int(year)
    if len(year) == 2:
        full += 2000 if 2000 + full <= date.today().year + 10 else 1900
    try:
        return date(full, int(month), int(day)) if full in _YEARS else None
    except (ValueError, OverflowError):
        return None
