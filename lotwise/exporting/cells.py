"""What every format needs of a table: its rows as plain values, its decimals, and a size that fits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from lotwise.core.description import Cells, Column, Figure, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import column_decimals, decimals_for, number, shown
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _

MOST_CELLS = 6_000_000
_CELLS_AT_ONCE = 2000
_SAMPLE = 500
_LARGEST = 1e300


@dataclass(frozen=True)
class InputTable(Table):
    """What the user typed, which is shown with its digits and not rounded like a result."""


def plain(cells: Cells, rows: Sequence[int]) -> list[Any]:
    """These rows as Python's own values, with None for an empty cell."""
    values = cells[rows].tolist() if isinstance(cells, np.ndarray) else [cells[row] for row in rows]
    return [value if value is None or type(value) is str else _plain(value) for value in values]


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, int | float) and not abs(value) < _LARGEST:
        # Only a mistyped input is this large.
        return str(value)[:100] if value == value else None
    return value


def rows_of(table: Table, progress: Progress) -> Iterator[tuple[Any, ...]]:
    count = table.row_count
    step = _CELLS_AT_ONCE // max(len(table.columns), 1) + 1
    for start in range(0, count, step):
        progress(start / count)
        rows = range(start, min(start + step, count))
        yield from zip(*(plain(column.values, rows) for column in table.columns), strict=True)


def unwrapped(figure: Figure) -> Any:
    return _plain(figure.value)


def sample(column: Column) -> list[Any]:
    """Enough of a column to choose its width and its decimals."""
    count = len(column.values)
    return plain(column.values, range(0, count, count // _SAMPLE + 1))


def is_worded(kind: Kind, values: list[Any]) -> bool:
    """Whether a column reads as words, from the left, and not as numbers."""
    return kind in (Kind.TEXT, Kind.CHOICE, Kind.FLAG) and not any(isinstance(value, Figure) for value in values)


def decimals(table: Table | None, values: list[Any], kind: Kind) -> int:
    """For a column of `table`, or for one `Figure` in it."""
    numbers = [value for value in values if type(value) in (int, float)]
    if not isinstance(table, InputTable):
        rounded = column_decimals(numbers, kind)
        return 0 if kind is Kind.FRACTION and all(round(100 * value, 9) % 1 == 0 for value in numbers) else rounded
    shift = 2 if kind is Kind.FRACTION else 0
    needed = 0
    for value in numbers:
        typed = -int(Decimal(f"{value:.15g}").normalize().as_tuple().exponent) - shift
        # A fitted or converted input has endless digits, of which six say enough.
        needed = max(needed, min(typed, decimals_for(value, kind) + 3))
    return max(needed, 2) if needed and kind is Kind.MONEY else needed


def text_of(table: Table, value: Any, kind: Kind, places: int) -> str:
    """A cell as the report shows it."""
    if isinstance(value, Figure):
        kind, value = value.kind, unwrapped(value)
        places = decimals(table, [value], kind)
    return shown(value, kind, places)


def cut(table: Table, most_rows: int, most_columns: int) -> Table:
    """No larger than this, with a note where something is left out."""
    notes, columns = [table.note], table.columns[:most_columns]
    if table.row_count > most_rows:
        note = _("Only the first {shown} of {count} rows are given here.")
        notes.append(note.format(shown=number(most_rows), count=number(table.row_count)))
        columns = tuple(replace(column, values=plain(column.values, range(most_rows))) for column in columns)
    if len(table.columns) > most_columns:
        note = _("Only the first {shown} of {count} columns are given here.")
        notes.append(note.format(shown=number(most_columns), count=number(len(table.columns))))
    return replace(table, columns=columns, note=" ".join(filter(None, notes)))


def for_spreadsheet(table: Table) -> Table:
    """Within a sheet's rows and columns. A catalogue's own columns always fit; hundreds of its runs may not."""
    columns = len(table.columns) if isinstance(table, InputTable) else max(MOST_CELLS // max(table.row_count, 1), 30)
    return cut(table, 1_048_575, min(columns, 16_384))


class Meter:
    """Shares progress among tables by their size."""

    def __init__(self, tables: Sequence[Table], progress: Progress) -> None:
        self._progress, self._done = progress, 0
        self._total = sum(_size(for_spreadsheet(table)) for table in tables) or 1

    def step(self, table: Table) -> Progress:
        start, self._done = self._done, self._done + _size(table)
        return portion(self._progress, min(start / self._total, 1), min(self._done / self._total, 1))


def _size(table: Table) -> int:
    return table.row_count * len(table.columns)
