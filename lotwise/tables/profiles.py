"""What a column's cells show it to be, whatever its header says."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import filterfalse, islice
from statistics import median
from typing import Any

from lotwise.core.currencies import signs_in
from lotwise.core.typing_numbers import read
from lotwise.tables.dates import DAY_FIRST, MONTH_FIRST, both_readings
from lotwise.tables.numbers import decimal_mark_shown, read_numbers, split_off_unit
from lotwise.tables.spare_rows import is_blank
from lotwise.tables.vocabulary import NOT_STOCKED

_SAMPLE, _EVIDENCE, _ROWS_SEARCHED = 200, 2000, 50_000
_PROSE = re.compile(r"(?:https?|ftp)://|www\.|.*</(?:p|div|span|li|h[1-6])>|.*<br ?/?>|.{200}", re.DOTALL)


def sample_of(cells: Sequence[Any]) -> list[Any]:
    return list(islice(filterfalse(is_blank, cells), _SAMPLE))


def holds_numbers(cells: Sequence[Any]) -> bool:
    sample = sample_of(cells)
    bad = [split_off_unit(cell)[0] if isinstance(cell := sample[at], str) else cell for at in read_numbers(sample).bad]
    return len(read_numbers(bad).bad) < len(sample) / 2


class Profile:
    """Judged by the first filled cells. `formatted` counts the cells that only their format marks, by currency."""

    def __init__(self, cells: Sequence[Any], formatted: dict[str, int]) -> None:
        self._cells, self._formatted = cells, formatted

    @cached_property
    def _sample(self) -> list[Any]:
        """An error or a dash stands where a value of any kind could."""
        return [
            cell
            for cell in sample_of(self._cells)
            if not (isinstance(cell, str) and (cell.strip()[0] in "#-–" or NOT_STOCKED.fullmatch(cell)))
        ]

    @cached_property
    def _numbers(self) -> list[float]:
        bare = [split_off_unit(cell)[0] if isinstance(cell, str) else cell for cell in self._sample]
        # Thousands are far commoner than thousandths.
        return [
            number for number in map(_larger, *(read_numbers(bare, mark).values for mark in ".,")) if number == number
        ]

    @property
    def is_numbers(self) -> bool:
        return 2 * len(self._numbers) > len(self._sample)

    @property
    def is_words(self) -> bool:
        return 2 * len(self._numbers) < len(self._sample)

    @property
    def is_nil(self) -> bool:
        """Zeros alone, as a program writes for a field that nobody fills in."""
        return self.is_numbers and not any(self._numbers)

    @property
    def has_cents(self) -> bool:
        return any(
            number != round(number) == round(number, 0) and number == round(number, 2) for number in self._numbers
        )

    @property
    def typical(self) -> float:
        """The median of the numbers other than 0."""
        return median([number for number in self._numbers if number] or [0])

    @cached_property
    def format_signs(self) -> list[str]:
        """The currencies in the formats of most of its numbers. A total's row alone does not count."""
        stored = sum(type(cell) is float for cell in self._cells) if self._formatted else 0
        return list(self._formatted) if 2 * sum(self._formatted.values()) > stored > 0 else []

    @cached_property
    def is_money(self) -> bool:
        signed = sum(isinstance(cell, str) and bool(signs_in(cell)) for cell in self._sample)
        return self.is_numbers and (2 * signed > len(self._sample) or bool(self.format_signs))

    @property
    def is_percentages(self) -> bool:
        sample = read_numbers(self._sample, ".")
        return any(sample.values) and not sample.bare.any()

    @cached_property
    def is_prose(self) -> bool:
        """Web addresses, HTML or whole paragraphs."""
        return 4 * sum(isinstance(cell, str) and bool(_PROSE.match(cell)) for cell in self._sample) > len(self._sample)

    @cached_property
    def full(self) -> float:
        """The share of the rows in which it holds anything."""
        return (len(self._cells) - self._cells.count("") - self._cells.count(" ")) / len(self._cells)

    @property
    def could_be_names(self) -> bool:
        return self.is_words and self.distinct == 1 and not self.is_prose

    @cached_property
    def distinct(self) -> float:
        """The share of the rows that it tells apart: 1 where it is full and has no repeats."""
        different = set(self._cells)
        return (len(different) - ("" in different) - (" " in different)) / len(self._cells)

    def decimal_marks(self, *, in_workbook: bool) -> set[str]:
        """Those that its cells prove. A workbook's percentages were spelt by Lotwise, and prove nothing."""
        texts = (text for text in self._texts if ("." in text or "," in text) and not (in_workbook and "%" in text))
        marks = (decimal_mark_shown(text, read(text)) for text in islice(texts, _EVIDENCE if self.is_numbers else 0))
        return set(filter(None, marks))

    def date_orders(self) -> set[str]:
        pairs = map(both_readings, islice(self._texts, _EVIDENCE if self.is_words else 0))
        return {DAY_FIRST if first else MONTH_FIRST for first, second in pairs if bool(first) != bool(second)}

    @property
    def _texts(self) -> list[str]:
        return [cell for cell in dict.fromkeys(self._cells[:_ROWS_SEARCHED]) if isinstance(cell, str)]


def _larger(one: float | None, other: float | None) -> float:
    return float("nan") if one is None or other is None else max(one, other)
