"""One table among a scenario's inputs, and the edits that a user can make to it."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import Any, NamedTuple

from lotwise.core.errors import Place, UserError
from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import number
from lotwise.core.places import REMOVE, value_at, with_value
from lotwise.core.text import _
from lotwise.editing.columns import InputColumn, columns_of
from lotwise.solvers.model import Raw

Origins = Sequence[int | None]
"""For each row after an edit, the row that it was before, or None for a new one."""


class Change(NamedTuple):
    """New values for some rows of one column. None empties a cell."""

    column: InputColumn
    rows: Sequence[int]
    values: Sequence[Any]


class Sheet:
    """Each edit returns new inputs, or raises `UserError`. With `row_names` the rows are fixed, one for each name."""

    name_column: InputColumn | None = None
    """Where rows have names of their own, a new or a duplicated row gets a free one."""

    def __init__(self, place: Place, field: Field, row_names: Callable[[], Sequence[str]] | None = None) -> None:
        self.place, self.field, self.row_names = place, field, row_names

    def rows(self, inputs: Raw) -> list[Any]:
        rows = value_at(inputs, self.place)
        return rows if isinstance(rows, list) else []

    def columns(self, inputs: Raw) -> list[InputColumn]:
        """Every column, shown or not."""
        return columns_of(self.field, {})

    def row_title(self, inputs: Raw, row: int) -> str:
        return str(row + 1)

    def carried(self, before: Raw, after: Raw, origins: Origins) -> Raw:
        """`after`, with the other inputs that depend on this table brought into line."""
        return after

    def changed(self, inputs: Raw, changes: Iterable[Change]) -> Raw:
        """Rows past the end are added."""
        old = self.rows(inputs)
        rows, fixed = list(old), len(self.row_names()) if self.row_names else 0
        for column, at_rows, values in changes:
            size = max(max(at_rows, default=-1) + 1, fixed)
            self.check_size(size if size > len(rows) else 0)
            rows.extend(self._blank() for _row in range(size - len(rows)))
            for at, value in zip(at_rows, values, strict=True):
                rows[at] = column.written(rows[at], value)
        if self.row_names:
            while len(rows) > fixed and rows[-1] is None:
                rows.pop()
        return self._stored(inputs, rows, range(len(rows)))

    def with_new_row(self, inputs: Raw, at: int) -> Raw:
        rows = self.rows(inputs)
        self.check_size(len(rows) + 1)
        row = self._blank()
        if self.name_column:
            row = self.name_column.written(row, _free_name(self.name_column.title, self._names(rows), len(rows) + 1))
        return self._stored(inputs, [*rows[:at], row, *rows[at:]], [*range(at), None, *range(at, len(rows))])

    def with_duplicates(self, inputs: Raw, chosen: Sequence[int]) -> Raw:
        """The copies follow the last of the chosen rows."""
        rows, at = self.rows(inputs), max(chosen) + 1
        self.check_size(len(rows) + len(chosen))
        copies = [rows[row] for row in chosen]
        if column := self.name_column:
            taken = self._names(rows)
            copies = [
                column.written(row, _free_name(str(column.read(row) or column.title), taken, 2)) for row in copies
            ]
        return self._stored(inputs, [*rows[:at], *copies, *rows[at:]], [*range(at), *chosen, *range(at, len(rows))])

    def without_rows(self, inputs: Raw, chosen: Sequence[int]) -> Raw:
        rows, gone = self.rows(inputs), set(chosen)
        kept = [at for at in range(len(rows)) if at not in gone]
        return self._stored(inputs, [rows[at] for at in kept], kept)

    def check_size(self, size: int) -> None:
        if self.field.most is not None and size > self.field.most:
            message = _("This table holds up to {most} rows, and that would make {count}. Nothing was changed.")
            raise UserError(message.format(most=number(self.field.most), count=number(size)))

    def _blank(self) -> Any:
        if self.field.kind is Kind.TABLE:
            return {}
        entry = self.field.parts[0]
        return [None] * len(entry.parts) if entry.kind is Kind.ROW else None

    def _names(self, rows: list[Any]) -> set[str]:
        return {name for name in self.name_column.read_all(rows) if type(name) is str} if self.name_column else set()

    def _stored(self, inputs: Raw, rows: list[Any], origins: Origins) -> Raw:
        gone = not rows and self.field.optional
        return self.carried(inputs, with_value(inputs, self.place, REMOVE if gone else rows), origins)


def _free_name(stem: str, taken: set[str], first: int) -> str:
    name = next(name for name in (f"{stem} {suffix}" for suffix in count(first)) if name not in taken)
    taken.add(name)
    return name
