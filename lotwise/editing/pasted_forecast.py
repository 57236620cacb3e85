"""Read a forecast copied from a spreadsheet: a row or a column of totals, with or without the periods' names."""

import math
import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from lotwise.core.checking import is_number
from lotwise.core.errors import UserError
from lotwise.core.formatting import day, number
from lotwise.core.places import with_value
from lotwise.core.text import _
from lotwise.core.typing_numbers import Reading, read
from lotwise.editing.cell_values import Ask, CellReader
from lotwise.editing.pasting import copied_lines
from lotwise.editing.schedules import ForecastSheet, start_key, start_of
from lotwise.solvers.model import Raw, time_unit_of
from lotwise.tables.dates import is_date, month_number, read_dates

_PERIODS = {"day": {1}, "week": {7}, "month": {28, 29, 30, 31}}
_TOTAL = re.compile(r"\b(?:totals?|jumlah|sum)\b", re.IGNORECASE)
_FEWEST_SUMMED = 5  # among fewer, the last may be the sum of the others by chance


class Pasted(NamedTuple):
    inputs: Raw
    remarks: list[str]


def with_pasted_forecast(sheet: ForecastSheet, inputs: Raw, text: str, top: int, ask: Ask) -> Pasted:
    """Totals that are named, or pasted at the top, replace the whole forecast. Raises `UserError`."""
    labels, texts = _labels_and_totals(_strips(text))
    reader = CellReader(time_unit_of(inputs), ask, pasted=True)
    totals = reader.values(sheet.columns(inputs)[0], texts, [None] * len(texts))
    if reader.doubted:
        raise UserError(_("Nothing was pasted."))
    remarks = []
    if _ends_in_its_sum(labels, totals):
        labels, totals = labels[:-1], totals[:-1]
        remarks.append(_("The last number was left out, as it is the total."))
    old = sheet.rows(inputs)
    if not labels and (top or len(totals) == 1):
        totals = [*old[:top], *totals, *old[top + len(totals) :]]
    sheet.check_size(len(totals))
    timing = _timing(labels, inputs) if labels else {}
    if timing.get("start_date", inputs.get("start_date")) != inputs.get("start_date"):
        remarks.append(_("The start date is now {date}.").format(date=day(date.fromisoformat(timing["start_date"]))))
    return Pasted({**with_value(inputs, sheet.place, totals), **timing}, remarks)


def _strips(text: str) -> list[list[str]]:
    """The rows or the columns, whichever are longer, without the empty ones."""
    lines = [[cell.strip() for cell in line] for line in copied_lines(text)]
    if len(lines) == 1 and len(lines[0]) == 1 and not _is_figure(lines[0][0]):
        lines = [re.split(r"\s*;\s*|,?\s+" if re.search(r"[;\s]", lines[0][0]) else ",", lines[0][0])]
    columns = [list(column) for column in zip_longest(*lines, fillvalue="")]
    rows = [list(row) for row in zip(*columns, strict=True)]
    down, across = ([strip for strip in strips if any(strip)] for strips in (columns, rows))
    return down if len(across) >= len(down) else across


def _labels_and_totals(strips: list[list[str]]) -> tuple[list[str], list[str]]:
    """Headings, and an item's name or code, come before the first period and are dropped."""
    figures = [strip for strip in strips if 2 * sum(map(_is_figure, strip)) >= sum(map(bool, strip))]
    if len(figures) > 1 and _counts_up(figures[0]):
        del figures[0]
    figures = [strip for strip in figures if sum(map(bool, strip)) > 1] or figures
    if not figures:
        raise UserError(_("There are no numbers to paste. Copy a row or a column of totals in your spreadsheet."))
    if len(figures) > 1:
        message = _("There are {count} rows or columns of numbers here. Copy just the one for this item.")
        raise UserError(message.format(count=number(len(figures))))
    totals, others = figures[0], [strip for strip in strips if strip is not figures[0]]
    labels = max(others, key=lambda strip: (sum(map(_is_dated, strip)), sum(map(bool, strip))), default=[])
    filled = [at for at, label in enumerate(labels) if _is_dated(label)]
    if len(filled) < 2:
        first = next(at for at, total in enumerate(totals) if _is_figure(total))
        filled = [at for at, total in enumerate(totals) if total and at >= first]
    kept = slice(filled[0], filled[-1] + 1)
    return labels[kept], totals[kept]


def _is_figure(text: str) -> bool:
    return bool(text) and read(text) != Reading() and not re.search("[a-z]{3}|[0-9][-/][0-9]", text, re.IGNORECASE)


def _is_dated(text: str) -> bool:
    return not _is_figure(text) and (month_number(text) is not None or is_date(text))


def _counts_up(strip: Sequence[str]) -> bool:
    """Numbers of periods, as in 1 to 12, or 11, 12, 1, 2."""
    numbers = [int(text) for text in strip if text.isdecimal() and len(text) < 9]
    return len(numbers) > 1 and all(after in (before + 1, 1) for before, after in pairwise(numbers))


def _ends_in_its_sum(labels: Sequence[str], totals: Sequence[Any]) -> bool:
    if labels:
        return len(labels) > 1 and bool(_TOTAL.search(labels[-1]))
    if len(totals) <= _FEWEST_SUMMED or not all(map(is_number, totals)):
        return False
    return totals[-1] > max(totals[:-1]) and math.isclose(totals[-1], sum(totals[:-1]))


def _timing(labels: Sequence[str], inputs: Raw) -> dict[str, str]:
    """The period and the forecast's first day, where the labels tell them."""
    if not any(map(_is_dated, labels)):
        return {}
    key = start_key(inputs)
    days = [each for each in read_dates(labels).values if each]
    months = [month for month in map(month_number, labels) if month]
    if len(months) == len(labels) and all(after == before % 12 + 1 for before, after in pairwise(months)):
        base = start_of(inputs, key) or date.today()
        first = date(min(base.year + (months[0] < base.month), date.max.year), months[0], 1)
        return {"forecast_period": "month", key: first.isoformat()}
    steps = {(after - before).days for before, after in pairwise(days)}
    period = next((unit for unit, lengths in _PERIODS.items() if steps and steps <= lengths), None)
    if len(days) < len(labels) or period is None:
        raise UserError(_("These periods do not follow each other by day, week or month. Copy the totals alone."))
    # A month may be named by its last day.
    first = days[0].replace(day=1) if period == "month" and days[0].day >= 28 else days[0]
    return {"forecast_period": period, key: first.isoformat()}
