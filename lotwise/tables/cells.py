"""A column's cells as the values of one input. What cannot be read stays text, and is reported."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lotwise.bundled.translations import spellings
from lotwise.core.checking import refusal
from lotwise.core.currencies import SIGN, SYMBOLS, signs_in
from lotwise.core.fields import NUMERIC, Field, Kind
from lotwise.core.formatting import day, percent, ungrouped
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.core.typing_numbers import YES_OR_NO, read
from lotwise.core.units import Calendar
from lotwise.tables.dates import (
    DAY_FIRST,
    MONTH_FIRST,
    DateColumn,
    both_readings,
    could_start_with_year,
    read_dates,
)
from lotwise.tables.findings import Findings, Note, Topic
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.headers import Header, only_units, read_header, time_unit, words_of
from lotwise.tables.numbers import MONEY_SIGN, NumberColumn, read_numbers, split_off_unit
from lotwise.tables.unpacking import NO_VALUE

PERCENT, FRACTION = "percent", "fraction"

_ACCOUNTING_ZERO = re.compile(rf"(?:{SIGN}\s*)?[-–—](?:\s*{SIGN})?")
_TRAILING_MINUS = re.compile(r"[0-9](?:[0-9.,]*[0-9])?-")
_NOT_A_SIGN = str.maketrans("", "", "0123456789.,-() ")
_SHEET_ERROR = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|ERROR!?)|Err:[0-9]{3}")


@dataclass(frozen=True)
class Values:
    """None is an empty cell. By position: `faults` say what is wrong, and `units` are those that cells name."""

    values: list[Any]
    faults: dict[int, str]
    units: dict[int, str]


@dataclass(frozen=True)
class CellReader:
    """Reads the cells under `title`. Questions go to `findings`, about the input with the key `subject`.

    What the cells leave open, the other columns of their `grid` may tell.
    """

    cells: Sequence[Any]
    title: str
    subject: str
    findings: Findings
    progress: Progress = no_progress
    grid: Grid | None = None

    def read(self, field: Field) -> Values:
        if field.kind in NUMERIC:
            return self.numbers(field)
        if field.kind is Kind.DATE:
            dates = self.dates()
            faults = {at: not_a_date(self.cells[at]) for at in dates.bad}
            return Values(self._keep_text([value and value.isoformat() for value in dates.values], faults), faults, {})
        texts = [
            (cell.strip() if type(cell) is str and cell.isascii() else cell_text(cell)) or None for cell in self.cells
        ]
        if field.kind is Kind.TEXT:
            marked = (at for at, text in enumerate(texts) if text and text[0] in "#E")
            return Values(texts, {at: fault for at in marked if (fault := _formula_fault(texts[at] or ""))}, {})
        known = {text: _word(field, text) for text in set(texts) if text}
        read = Values([text and known[text] for text in texts], {}, {})
        self._refuse_each(field, read, set(known.values()))
        return read

    def dates(self) -> DateColumn:
        column = self._dates_in_order()
        if column.values and (first := column.values[0]) and could_start_with_year(self.cells):
            text = _("Under “{column}”, “{text}” is read as {date}. If the year comes first, give it four digits.")
            self.findings.notes.append(Note(text.format(column=self.title, text=self.cells[0], date=day(first))))
        return column

    def _dates_in_order(self) -> DateColumn:
        column = read_dates(self.cells, None, self.progress)
        answered = any(topic is Topic.DATE_ORDER for topic, _subject in self.findings.answers)
        if column.ambiguous and not answered and self.grid and self.grid.date_order:
            return read_dates(self.cells, self.grid.date_order, self.progress)
        if column.ambiguous:
            cell = self.cells[column.ambiguous[0]]
            first, second = (day(found) for found in both_readings(cell) if found)
            text = _("Under “{column}”, “{text}” can be {one} or {other}.")
            text = text.format(column=self.title, text=cell_text(cell), one=first, other=second)
            options = {DAY_FIRST: first, MONTH_FIRST: second}
            order = self.findings.ask(Note(text, Topic.DATE_ORDER, self.subject), options)
            return read_dates(self.cells, order, self.progress)
        if column.by_spacing:
            if order := self.findings.answers.get((Topic.DATE_ORDER, "")):
                return read_dates(self.cells, order, self.progress)
            text = _("The dates under “{column}” are read in the order that puts them a month apart.")
            self.findings.notes.append(Note(text.format(column=self.title), Topic.DATE_ORDER, self.subject))
        return column

    def numbers(self, field: Field) -> Values:
        cells, units = self.cells, dict[int, str]()
        column = read_numbers(cells, None, self.progress)
        if column.bad:
            cells = self._tidied(field, column.bad, units)
            column = read_numbers(cells, None, self.progress)
        if column.ambiguous:
            column = read_numbers(cells, self._ask_decimal(cells[column.ambiguous[0]]), self.progress)
        values = column.values
        if field.kind is Kind.MONEY:
            self._note_currencies(cells if column.priced else ())
        faults = {at: _not_a_number(self.cells[at]) for at in column.bad}
        if field.kind is Kind.FRACTION:
            values = column.as_percentages() if self._are_percentages(field, column) else values
        elif field.kind is not Kind.NUMBER and np.count_nonzero(column.bare) + values.count(None) < len(values):
            signed = (at for at in np.flatnonzero(~column.bare).tolist() if values[at] is not None)
            message = _("“{text}” is a percentage, and this input is an amount.")
            faults |= {at: message.format(text=cell_text(cells[at])) for at in signed}
        if field.kind in (Kind.FRACTION, Kind.QUANTITY) and (column.priced or self._format_signs):
            faults = self._money_faults(field, cells, values) | faults
        read = Values(self._keep_text(values, faults), faults, units)
        self._check_range(field, read)
        return read

    @property
    def _format_signs(self) -> list[str]:
        if self.grid and self.grid.sheet.signs and self.title in self.grid.titles:
            return self.grid.profile(self.grid.titles.index(self.title)).format_signs
        return []

    def _note_currencies(self, cells: Sequence[Any]) -> None:
        try:
            text = "\n".join(cells)
        except TypeError:
            text = "\n".join(cell for cell in cells if isinstance(cell, str))
        marks = set(text.translate(_NOT_A_SIGN).split())
        if len(signs := signs_in(" ".join([*marks, *self._format_signs]))) > 1:
            self.findings.notes.append(mixed_currencies(self.title, signs))

    def _money_faults(self, field: Field, cells: Sequence[Any], values: list[Any]) -> dict[int, str]:
        """A whole column of money is taken for units only at the user's word, and is then pointed out."""
        formatted = bool(self._format_signs)
        priced = [
            at
            for at, cell in enumerate(cells)
            if values[at] and (MONEY_SIGN.search(cell) if isinstance(cell, str) else formatted)
        ]
        if field.kind is Kind.FRACTION:
            message = _("“{text}” is an amount of money, and this input is a percentage.")
        elif 2 * len(priced) > sum(map(bool, values)):
            text = _("“{column}” holds money, and its amounts are taken as units.")
            self.findings.notes.append(Note(text.format(column=self.title), warns=True))
            return {}
        else:
            message = _("“{text}” is an amount of money, and this input is a number of units.")
        return {at: message.format(text=cell_text(cells[at])[:40]) for at in priced}

    def _keep_text(self, values: list[Any], faults: dict[int, str]) -> list[Any]:
        for at in faults:
            values[at] = cell_text(self.cells[at])
        return values

    def _tidied(self, field: Field, bad: list[int], units: dict[int, str]) -> list[Any]:
        """Take "days" off "14 days", and the apostrophe that marks a number as text. An accountant's dash is 0."""
        cells = list(self.cells)
        for count, at in enumerate(bad):
            if count % 2000 == 0:
                self.progress(0)
            cells[at] = cell_text(cells[at]).removeprefix("'") or cells[at]
            if isinstance(cells[at], str) and _TRAILING_MINUS.fullmatch(cells[at]):
                cells[at] = "-" + cells[at][:-1]
            digits, unit = ("0", None) if _ACCOUNTING_ZERO.fullmatch(cells[at]) else split_off_unit(cells[at])
            if unit and field.timing:
                units[at] = unit
            if field.timing or not unit:
                cells[at] = digits
        return cells

    def _ask_decimal(self, cell: str) -> str | None:
        reading = read(cell)
        sign, scale = ("%", 100) if reading.percent else ("", 1)
        meanings = {mark: ungrouped(scale * (reading.value(mark) or 0)) + sign for mark in ".,"}
        answered = any((Topic.DECIMAL, subject) in self.findings.answers for subject in ("", self.subject))
        if not answered and self.grid and (mark := self.grid.decimal_mark):
            text = _("Under “{column}”, “{text}” is read as {number}, as the other columns show.")
            text = text.format(column=self.title, text=cell.strip(), number=meanings[mark])
            self.findings.notes.append(Note(text, Topic.DECIMAL, self.subject))
            return mark
        text = _("Under “{column}”, “{text}” is {one} with a decimal point and {other} with a decimal comma.")
        text = text.format(column=self.title, text=cell.strip(), one=meanings["."], other=meanings[","])
        return self.findings.ask(Note(text, Topic.DECIMAL, self.subject), meanings)

    def _are_percentages(self, field: Field, column: NumberColumn) -> bool:
        """0.17 and 17 are both 17%, as far as the whole column bears it out."""
        sizes = np.abs(np.array(column.values, dtype=float))[column.bare]
        if not (sizes := sizes[sizes > 0]).size:
            return False
        header = read_header(self.title)
        chosen = self.findings.answers.get((Topic.PERCENT, self.subject))
        verdict = FRACTION if header.says_fraction else _scale_of(sizes, field, header.says_percent)
        if verdict == FRACTION and _could_be_small_percentages(sizes, header):
            verdict = None
        sample = float(sizes[0] if verdict else sizes.max() if sizes.min() >= 1 else sizes.min())
        words = {"column": self.title, "number": ungrouped(sample)}
        meanings = {FRACTION: percent(sample), PERCENT: percent(sample / 100)}
        if verdict is None:
            text = _("Under “{column}”, {number} can be {one} or {other}.")
            text = text.format(one=meanings[FRACTION], other=meanings[PERCENT], **words)
            return self.findings.ask(Note(text, Topic.PERCENT, self.subject), meanings) == PERCENT
        verdict = chosen or verdict
        if (verdict == PERCENT) != header.says_percent and (verdict == PERCENT or not header.says_fraction):
            text = (
                _("“{column}” holds percentages: {number} is {share}.")
                if verdict == PERCENT
                else _("“{column}” holds fractions: {number} is {share}.")
            )
            self.findings.notes.append(Note(text.format(share=meanings[verdict], **words), Topic.PERCENT, self.subject))
        return verdict == PERCENT

    def _check_range(self, field: Field, read: Values) -> None:
        """A range holds for all values if it holds for the extremes, so a clean column takes no time."""
        numbers = [value for value in read.values if type(value) is not str] if read.faults else read.values
        known = np.array(numbers, dtype=float)
        known = known[~np.isnan(known)]
        tiniest = np.where(known == 0, np.inf, np.abs(known))
        extremes = known[[known.argmin(), known.argmax(), tiniest.argmin()]] if known.size else ()
        if field.kind is Kind.COUNT or any(refusal(field, float(value), Calendar()) for value in extremes):
            self._refuse_each(field, read, set(numbers) - {None})

    def _refuse_each(self, field: Field, read: Values, distinct: set[Any]) -> None:
        refusals = {}
        for count, value in enumerate(distinct):
            if count % 1000 == 0:
                self.progress(0)
            if reason := refusal(field, value, Calendar()):
                refusals[value] = reason
        if refusals:
            read.faults.update({at: refusals[value] for at, value in enumerate(read.values) if value in refusals})


def _scale_of(sizes: np.ndarray, field: Field, says_percent: bool) -> str | None:
    small, large = sizes[sizes < 1], sizes[sizes >= 1]
    if not large.size:
        return FRACTION
    if not small.size:
        return PERCENT if says_percent or large.max() > 2 or (field.below or np.inf) <= 1 else None
    # 0.5 beside 2 is half a per cent, but 0.17 beside 20 looks like both habits in one column.
    return PERCENT if says_percent and 100 * small.min() > 2 * large.max() else None


def _could_be_small_percentages(sizes: np.ndarray, header: Header) -> bool:
    """0.5 under "% per week" is likelier half a per cent than half."""
    return header.says_percent and header.unit not in (None, "year") and sizes.max() >= 0.1 and not header.says_fraction


def _word(field: Field, text: str) -> Any:
    if field.kind is Kind.FLAG:
        return YES_OR_NO.get(text.casefold(), text)
    words = words_of(text)
    for key, label in field.choices:
        if words in map(words_of, (key, *spellings(label))) or (only_units(words) and time_unit(words) == key):
            return key
    return text


def _formula_fault(text: str) -> str:
    if text == NO_VALUE:
        return _("The formula has no stored value. Open the file in a spreadsheet, recalculate it and save it.")
    return _("The formula gives the error {text}.").format(text=text) if _SHEET_ERROR.fullmatch(text) else ""


def _not_a_number(cell: Any) -> str:
    return _formula_fault(text := cell_text(cell)) or _("“{text}” is not a number.").format(text=text[:40])


def not_a_date(cell: Any) -> str:
    return _formula_fault(text := cell_text(cell)) or _("“{text}” is not a date.").format(text=text[:40])


def mixed_currencies(title: str, signs: Sequence[str]) -> Note:
    text = _("“{column}” mixes currencies ({signs}). No amount is converted.")
    listed = sorted(signs, key=lambda sign: (sign in SYMBOLS, sign))[:10]
    return Note(text.format(column=title, signs=", ".join(listed)), warns=True)


def not_converted(title: str) -> Note:
    text = _("“{column}” names a unit that Lotwise does not convert. Its numbers are taken as they stand.")
    return Note(text.format(column=title), warns=True)


def left_empty() -> str:
    return _("The cell is empty, and a value is needed.")
