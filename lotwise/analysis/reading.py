"""What the studies need to know of a scenario's inputs, read from their declarations."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lotwise.core.errors import Place
from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import number, percent
from lotwise.core.places import value_at
from lotwise.core.text import _
from lotwise.solvers.model import Model, Raw

HORIZON = "horizon"
"""The key of the time that a model plans for, where its cost is a total and not a rate."""


@dataclass(frozen=True)
class RowPart:
    """A column of a table or of a curve: where its cell sits within each row, and how it is declared."""

    place: Place
    field: Field
    label: str


def fields_in_use(model: Model[Any, Any], raw: Raw) -> Iterator[Field]:
    """In the order of the form, without the forms of an `Either` that were not chosen."""
    for section in model.all_sections:
        for entry in section.entries:
            yield from (entry,) if isinstance(entry, Field) else entry.chosen(raw).fields


def is_curve(field: Field) -> bool:
    return field.kind is Kind.LIST and field.parts[0].kind is Kind.ROW


def row_parts(field: Field, rows: list[Any]) -> Iterator[RowPart]:
    """Every column of a table or a curve, those inside its records and amounts too."""
    if is_curve(field):
        yield from (RowPart((at,), part, _(part.label)) for at, part in enumerate(field.parts[0].parts))
        return
    for part in field.parts:
        if part.kind is Kind.RECORD:
            inner = [(each.key, each, _(each.label)) for each in part.parts]
        elif part.kind is Kind.AMOUNTS:
            inner = [(name, part.parts[0], name) for name in _names(rows, part.key)]
        else:
            yield RowPart((part.key,), part, _(part.label))
            continue
        yield from (RowPart((part.key, key), each, f"{_(part.label)}: {label}") for key, each, label in inner)


def row_name(row: Any, at: int) -> str:
    name = value_at(row, ("name",))
    return name if isinstance(name, str) and name else _("row {row}").format(row=at + 1)


def six_digits(value: float, kind: Kind) -> str:
    """An input's value, which needs more digits than a result to be told from its neighbours."""
    size = abs(value) * (100 if kind is Kind.FRACTION else 1)
    digits = max(5 - math.floor(math.log10(size)), 0) if size else 0
    decimals = len(f"{size:.{digits}f}".partition(".")[2].rstrip("0"))
    return percent(value, decimals) if kind is Kind.FRACTION else number(value, decimals)


def _names(rows: list[Any], key: str) -> list[str]:
    amounts = (row.get(key) for row in rows if isinstance(row, dict))
    return list(dict.fromkeys(name for each in amounts if isinstance(each, dict) for name in each))
