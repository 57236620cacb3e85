"""Turn typed or pasted texts into a column's raw values. What cannot be read stays text, to be marked."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from lotwise.core.checking import is_number
from lotwise.core.fields import NUMERIC, Field, Kind
from lotwise.core.formatting import day, decimal_mark, time_label, ungrouped
from lotwise.core.places import join_unit, split_unit
from lotwise.core.text import _
from lotwise.core.typing_numbers import YES_OR_NO, read
from lotwise.core.units import UNIT_NAMES, Timing
from lotwise.editing.columns import InputColumn
from lotwise.solvers.model import Raw, calendar_of, time_unit_of
from lotwise.tables.dates import both_readings
from lotwise.tables.numbers import read_numbers
from lotwise.tables.region import region

Ask = Callable[[str, Sequence[str]], int | None]
"""Puts a question with its answers, and gives the index of the one chosen, or None."""

_UNIT_SAMPLE = 200


def usual_unit(column: InputColumn, rows: Sequence[Any], time_unit: str) -> str | None:
    """The unit of time that most of the column's first values are written in; None where it has none."""
    cells = column.read_all(rows[:_UNIT_SAMPLE])
    units = Counter(split_unit(cell)[1] or time_unit for cell in cells if cell is not None)
    return max(units, key=units.__getitem__, default=None)


def in_unit(cells: list[Any], timing: Timing, unit: str, inputs: Raw) -> list[Any]:
    """Cells whose numbers are all in one unit of time."""
    plain = time_unit_of(inputs)
    if unit == plain and dict not in set(map(type, cells)):
        return cells
    calendar = calendar_of(inputs, unit)
    pairs = map(split_unit, cells)
    return [calendar.convert(value, own or plain, timing) if is_number(value) else value for value, own in pairs]


@dataclass
class CellReader:
    """Reads the texts of one edit. An answer about the decimal mark or about dates holds for all of its columns.

    `unread` counts the cells kept as text; `doubted` tells that a question was left unanswered.
    """

    time_unit: str
    ask: Ask
    pasted: bool = False
    decimal: str | None = None
    unread: int = 0
    doubted: bool = False
    day_reading: int | None = None

    def values(self, column: InputColumn, texts: Sequence[str], units: Sequence[str | None]) -> list[Any]:
        """`units` gives each cell's unit of time, unless its text names one."""
        field, texts = column.field, [text.strip() for text in texts]
        if field.kind is Kind.FLAG:
            return [self._flag(text) for text in texts]
        if field.kind is Kind.DATE:
            return [self._date(column.title, text) for text in texts]
        if field.kind not in NUMERIC:
            return [text or None for text in texts]
        if field.timing is None:
            return self._numbers(field, column.title, texts)
        texts, units = _named_units(field.timing, texts, units)
        pairs = zip(self._numbers(field, column.title, texts), units, strict=True)
        return [None if value is None else join_unit(value, unit, self.time_unit) for value, unit in pairs]

    def _date(self, title: str, text: str) -> str | None:
        days = [each for each in dict.fromkeys(both_readings(text)) if each]
        if len(days) > 1 and self.day_reading is None and not self.doubted:
            question = _("Under {column}, which day is “{text}”?").format(column=title, text=text)
            self.day_reading = self._answer(question, list(map(day, days)))
        if len(days) > 1:
            days = [] if self.day_reading is None else [days[self.day_reading]]
        self.unread += bool(text and not days)
        return days[0].isoformat() if days else text or None

    def _flag(self, text: str) -> Any:
        word = text.casefold()
        if word in YES_OR_NO:
            return YES_OR_NO[word]
        self.unread += bool(text)
        return text or None

    def _numbers(self, field: Field, title: str, texts: list[str]) -> list[Any]:
        numbers = read_numbers(texts, self.decimal)
        if numbers.ambiguous:
            self.decimal = self._ask_decimal(title, texts[numbers.ambiguous[0]])
            numbers = read_numbers(texts, self.decimal)
        values = numbers.values
        if field.kind is not Kind.FRACTION:
            # 20% in a column of money is a slip, not 0.2.
            values = [value if bare else None for value, bare in zip(values, numbers.bare.tolist(), strict=True)]
        elif not self._are_fractions(title, [(texts[at], values[at] or 0) for at in numbers.bare.nonzero()[0]]):
            values = numbers.as_percentages()
        self.unread += values.count(None) - texts.count("")
        return [text or None if value is None else value for text, value in zip(texts, values, strict=True)]

    def _ask_decimal(self, title: str, text: str) -> str | None:
        likely = region().decimal if self.pasted else decimal_mark()
        reading, marks = read(text), sorted(".,", key=lambda mark: mark != likely)
        answers = [ungrouped(reading.value(mark) or 0) for mark in marks]
        answer = self._answer(_("Under {column}, which number is “{text}”?").format(column=title, text=text), answers)
        return None if answer is None else marks[answer]

    def _are_fractions(self, title: str, bare: list[tuple[str, float]]) -> bool:
        """A spreadsheet may hold 25% as 0.25. What is typed here is always a percentage."""
        filled = [(text, value) for text, value in bare if value]
        if not self.pasted or not filled or max(abs(value) for _text, value in filled) >= 1:
            return False
        text, value = filled[0]
        question = _("Under {column}, which percentage is “{text}”?").format(column=title, text=text)
        return self._answer(question, [ungrouped(100 * value) + "%", ungrouped(value) + "%"]) == 0

    def _answer(self, question: str, answers: list[str]) -> int | None:
        answer = None if self.doubted else self.ask(question, answers)
        self.doubted = answer is None
        return answer


def _named_units(
    timing: Timing, texts: list[str], units: Sequence[str | None]
) -> tuple[list[str], Sequence[str | None]]:
    """Take "per week" or "days" off the texts that end in it."""
    endings = {time_label(timing, unit): unit for unit in UNIT_NAMES}
    texts, units = list(texts), list(units)
    for at in [at for at, text in enumerate(texts) if text[-1:].isalpha()]:
        for ending, unit in endings.items():
            if texts[at].endswith(" " + ending):
                texts[at], units[at] = texts[at].removesuffix(ending).strip(), unit
    return texts, units
