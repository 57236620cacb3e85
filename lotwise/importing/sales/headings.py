"""Which headers name periods, such as `Jan`, `2025-01`, `1/25`, `Qty W03 2025` or a week's date, and which ones."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise

from lotwise.core.periods import Periods
from lotwise.core.typing_numbers import Reading, read
from lotwise.tables.dates import both_readings, month_number

FEWEST_PERIODS = 3

_UNITS = "qty|quantity|units?|pcs|sold|terjual|kuantitas|demand|permintaan|usage|pemakaian|actuals?"
_SALES = "sales|penjualan|jumlah|jml"
_PLAIN = "sum of|total|net|in|of|month|bulan|period|periode|w/[ce]|week (?:of|commencing|starting|beginning|ending)"
_LABEL = re.compile(rf"(?<![a-z])(?:{_UNITS}|{_SALES}|{_PLAIN})(?![a-z])")
_WEEK = re.compile(r"(?:([0-9]{4})\W*)?(?:w|wk|cw|week|minggu(?: ke)?|pekan)\W*([0-9]{1,2})(?:\W+([0-9]{4}|[0-9]{2}))?")
_SHORT_MONTH = re.compile(r"([0-9]{1,2}|[a-z]{3,9})[-/. ']([0-9]{1,2}|[a-z]{3,9})")
_RANGE = re.compile(r"(.*[0-9]{2}.*?) (?:-|–|to|s/d) .*[0-9]{2}.*")

_Meaning = date | tuple[str, int]
"""A day; or a month or a week by its number, where the header gives no year."""


@dataclass(frozen=True)
class Headings:
    """`starts` are the first days of the periods under `columns`. Unless `dated`, their year was not written.

    `other_way` is the reading with the month first, where that is as regular as the one with the day first.
    """

    period: str
    columns: list[int]
    starts: list[date]
    dated: bool = True
    other_way: "Headings | None" = None


def headings_in(headers: Sequence[str], least: int = FEWEST_PERIODS, year: int | None = None) -> Headings | None:
    """Where each period has several columns, those of units are taken. `year` is that of the first period."""
    groups: dict[tuple[str, ...], list[tuple[int, str]]] = defaultdict(list)
    for at, header in enumerate(headers):
        label, text = _split(header[:80])
        if any(_meanings(text)):
            groups[label].append((at, text))
    by_merit = sorted(groups, key=lambda label: (not re.search(_UNITS, " ".join(label)), -len(groups[label])))
    found = (_regular(groups[label], label, year) for label in by_merit if len(groups[label]) >= least)
    return next(filter(None, found), None)


def heads_periods(texts: Sequence[str], least: int) -> bool:
    """A log's line may hold three dates too, but it has a quantity beside them."""
    found = headings_in(texts, least)
    return found is not None and all(read(text) == Reading() or any(_meanings(text)) for text in texts)


def period_end(period: str, start: date) -> date:
    periods = Periods(period, start.toordinal())
    return date.fromordinal(min(periods.last_day(int(periods.of(start.toordinal()))), date.max.toordinal()))


@lru_cache(maxsize=4096)
def _split(header: str) -> tuple[tuple[str, ...], str]:
    """The words that say what is counted, and the rest."""
    text = " ".join(header.casefold().replace("_", " ").split())
    return tuple(_LABEL.findall(text)), _LABEL.sub("", text).strip(" ():[],-'")


@lru_cache(maxsize=4096)
def _meanings(text: str) -> tuple[_Meaning | None, _Meaning | None]:
    """With the day or the month first, as dates go; or with the month or the year first, as 1/25 and 25-01 go."""
    if text.isalpha() or text[:-1].isalpha():
        month = month_number(text)
        return (("month", month),) * 2 if month else (None, None)
    if week := _WEEK.fullmatch(text):
        return (_week(week[1] or week[3], int(week[2])),) * 2
    if short := _SHORT_MONTH.fullmatch(text):
        return _month(short[1], short[2]), _month(short[2], short[1])
    if re.fullmatch("[0-9]{1,4}|[0-35-9][0-9]{4}", text):
        return None, None
    spanned = _RANGE.fullmatch(text)
    return both_readings(spanned[1] if spanned else re.sub(r"^(?:week|minggu|wk)\W*", "", text))


def _week(year: str | None, number: int) -> _Meaning | None:
    if not 1 <= number <= 53:
        return None
    return both_readings(f"{'20' * (len(year) == 2)}{year}-W{number}")[0] if year else ("week", number)


def _month(month: str, year: str) -> date | None:
    number = month_number(month)
    return both_readings(f"1/{number}/{year}")[0] if number and len(year) == 2 and year.isdigit() else None


def _regular(named: list[tuple[int, str]], label: tuple[str, ...], year: int | None) -> Headings | None:
    columns = [at for at, _text in named]
    sides = list(zip(*(_meanings(text) for _at, text in named), strict=True))
    if all(isinstance(each, tuple) for each in sides[0]):
        return _undated(columns, sides[0], year)
    ending = any(word in ("w/e", "week ending") for word in label)
    weekly = ending or any(word.startswith(("w/", "week")) for word in label) or bool(_WEEK.fullmatch(named[0][1]))
    found = [
        spaced
        for days in dict.fromkeys(sides)
        if all(isinstance(each, date) for each in days) and (spaced := _spaced(columns, days, weekly, ending))
    ]
    # 01/01/2025 to 01/12/2025 are a year of months sooner than twelve days, and the other way round likewise.
    found.sort(key=lambda each: each.period == "day")
    if len(found) == 2 and found[0].period == found[1].period:
        return Headings(found[0].period, columns, found[0].starts, other_way=found[1])
    return found[0] if found else None


def _spaced(columns: list[int], days: Sequence[date], weekly: bool, ending: bool) -> Headings | None:
    """A few periods may lack their column, as a pivot table leaves out those with no sale."""
    ordered = sorted(set(days))
    if len(ordered) < len(days):
        return None
    gaps = [(later - earlier).days for earlier, later in pairwise(ordered)]
    usual = sorted(gaps)[(len(gaps) - 1) // 2] if gaps else 0
    edges = all(each.day == 1 for each in days) or all((each + timedelta(1)).day == 1 for each in days)
    if not weekly and (28 <= usual <= 31 or not gaps) and (edges or (gaps and len({each.day for each in days}) == 1)):
        return Headings("month", columns, [each.replace(day=1) for each in days])
    if usual in (0, 7) and (gaps or weekly or days[0].weekday() in (0, 6)) and not any(gap % 7 for gap in gaps):
        return Headings("week", columns, [each - timedelta(6 * ending) for each in days])
    return Headings("day", columns, list(days)) if usual == 1 else None


def _undated(columns: list[int], named: Sequence[tuple[str, int]], year: int | None) -> Headings | None:
    """Without a year they are the latest such periods that are over."""
    period, numbers = named[0][0], [number for _period, number in named]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    backwards = steps.count(-1) > steps.count(1)
    numbers = numbers[::-1] if backwards else numbers
    if (
        any(kind != period for kind, _number in named)
        or 0 in steps
        or steps.count(1) + steps.count(-1) < len(steps) / 2
    ):
        return None
    turns = [0]
    for earlier, later in pairwise(numbers):
        turns.append(turns[-1] + (later < earlier))
    today = date.today()
    for first in [year] if year else range(today.year, today.year - turns[-1] - 8, -1):
        starts = [_start(period, first + turn, number) for turn, number in zip(turns, numbers, strict=True)]
        if len(set(starts)) == len(starts) and (year or period_end(period, starts[-1]) < today):
            return Headings(period, columns, starts[::-1] if backwards else starts, dated=False)
    return None


def _start(period: str, year: int, number: int) -> date:
    return date(year, number, 1) if period == "month" else date.fromisocalendar(year, 1, 1) + timedelta(7 * number - 7)
