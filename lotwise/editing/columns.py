"""A declared table or list as flat columns, and one column's cell in a raw row."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lotwise.core.errors import Place
from lotwise.core.fields import Field, Kind
from lotwise.core.places import REMOVE, value_at, with_value
from lotwise.core.text import _


@dataclass(frozen=True)
class InputColumn:
    """`path` leads from a row to the cell; `within` is the record that holds it. `choices` are offered in a list.

    `fallback` gives, by row, what holds where the cell is empty. A `worked_out` column shows only that.
    """

    path: Place
    field: Field
    title: str
    help: str
    within: Field | None = None
    choices: tuple[str, ...] | None = None
    fallback: Callable[[int], Any] | None = None
    worked_out: bool = False

    def concerns(self, path: Place) -> bool:
        """Whether a place within a row is this cell, holds it, or lies in it."""
        return self.path[: len(path)] == path[: len(self.path)]

    def read(self, row: Any) -> Any:
        return value_at(row, self.path)

    def read_all(self, rows: Sequence[Any]) -> Sequence[Any]:
        if self.path and isinstance(self.path[0], int):
            return [self.read(row) for row in rows]
        for step in self.path:
            rows = [row.get(step) if type(row) is dict else None for row in rows]
        return rows

    def written(self, row: Any, value: Any) -> Any:
        """A copy of the row with this cell changed. None empties it."""
        if not self.path or isinstance(self.path[0], int):
            return with_value(row, self.path, value)
        key, row = self.path[0], row if type(row) is dict else {}
        if self.within:
            value = self._record(row.get(key), value)
        if value is None:
            return {name: cell for name, cell in row.items() if name != key}
        return {**row, key: value}

    def _record(self, record: Any, value: Any) -> Any:
        """A record goes with its last value, or with a value that it cannot do without."""
        record, key = record if isinstance(record, dict) else {}, self.path[1]
        if value is not None:
            return {**record, key: value}
        if key in record and self.field.required and self.within and self.within.kind is Kind.RECORD:
            return None
        return with_value(record, (key,), REMOVE) or None


def columns_of(table: Field, amounts: Mapping[str, Sequence[str]]) -> list[InputColumn]:
    """`amounts` gives the names that each `Kind.AMOUNTS` part has a column for."""
    if table.kind is Kind.TABLE:
        return [column for part in table.parts for column in _flattened(part, amounts.get(part.key, ()))]
    entry = table.parts[0]
    if entry.kind is Kind.ROW:
        return [InputColumn((at,), part, _(part.label), _(part.help)) for at, part in enumerate(entry.parts)]
    return [InputColumn((), entry, _(entry.label), _(entry.help or table.help))]


def unknown_column(key: str) -> InputColumn:
    """For a key that a file has and the model has not, so that it can be seen and cleared."""
    return InputColumn((key,), Field(key, "", Kind.TEXT, optional=True), key[:60], _("There is no such input."))


def worked_out_column(field: Field, value: Callable[[int], Any]) -> InputColumn:
    """A result beside the inputs. It can be sorted and copied, but not edited."""
    return InputColumn((f"={field.key}",), field, _(field.label), _(field.help), fallback=value, worked_out=True)


def _flattened(part: Field, names: Sequence[str]) -> Iterator[InputColumn]:
    if part.kind is Kind.RECORD:
        for at, inner in enumerate(part.parts):
            title = _("{record}, {part}").format(record=_(part.label), part=_(inner.label).lower())
            yield InputColumn(
                (part.key, inner.key), inner, title if at else _(part.label), f"{_(part.help)} {_(inner.help)}", part
            )
    elif part.kind is Kind.AMOUNTS:
        for name in names:
            yield InputColumn((part.key, name), part.parts[0], name[:60], _(part.help), part)
    else:
        yield InputColumn((part.key,), part, _(part.label), _(part.help))
