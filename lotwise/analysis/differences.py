"""Which inputs differ between scenarios, by what they mean: 12 a year is 1 a month, and a default is its value."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from lotwise.analysis.reading import RowPart, fields_in_use, is_curve, row_name, row_parts
from lotwise.core.checking import Checker
from lotwise.core.description import Figure
from lotwise.core.fields import NUMERIC, Field, Kind, all_fields
from lotwise.core.formatting import decimal_mark, number, shown, time_label, typed, unit_label
from lotwise.core.places import split_unit, value_at
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _, ngettext
from lotwise.core.typing_numbers import read
from lotwise.core.units import Calendar
from lotwise.solvers.model import Model, Raw, time_unit_of

_ROWS_TOLD = 3
_LONGEST_CELL = 80
_ABSENT = "\N{EN DASH}"


@dataclass(frozen=True)
class Line:
    """A row of the side-by-side table, with a text or a `Figure` for each scenario."""

    label: str
    cells: Sequence[Any]


class Differences:
    """Takes scenarios that share one unit of time, valid or not. Tables are set against the first scenario's."""

    def __init__(
        self, model: Model[Any, Any], raws: Sequence[Raw], currency: str, progress: Progress = no_progress
    ) -> None:
        self._model, self._currency, self._progress = model, currency, progress
        self._raws = [{field.key: raw.get(field.key) for field in fields_in_use(model, raw)} for raw in raws]
        self._calendars = [_calendar(model, raw) for raw in raws]

    def lines(self) -> Iterator[Line]:
        for field in all_fields(self._model.all_sections):
            values = [raw.get(field.key) for raw in self._raws]
            if field.kind is Kind.TABLE or is_curve(field):
                yield from self._of_rows(field, [value if isinstance(value, list) else [] for value in values])
            elif field.kind is Kind.ROW:
                for at, part in enumerate(field.parts):
                    cells = [value_at(value, (at,)) for value in values]
                    yield from self._line(f"{_(field.label)}, {_(part.label)}", part, cells)
            else:
                yield from self._line(_(field.label), field, values)

    def meanings(self, field: Field) -> list[Any]:
        """An input of each scenario in the shared unit of time."""
        pairs = zip(self._raws, self._calendars, strict=True)
        return [_meaning(field, raw.get(field.key), calendar) for raw, calendar in pairs]

    def _differs(self, field: Field, first: Any, other: Any, scenario: int) -> bool:
        return not same(_meaning(field, first, self._calendars[0]), _meaning(field, other, self._calendars[scenario]))

    def _line(self, label: str, field: Field, values: list[Any]) -> Iterator[Line]:
        if not any(self._differs(field, values[0], value, at) for at, value in enumerate(values)):
            return
        typed_in = [split_unit(value) for value in values]
        units = [unit or self._calendars[0].time_unit for _value, unit in typed_in]
        used = {unit for unit, (value, _unit) in zip(units, typed_in, strict=True) if value is not None}
        mixed = len(used) > 1
        title = unit_label(field, self._currency, None if mixed else next(iter(used), None))
        cells = [
            _cell(field, field.default if value is None else value, unit if mixed else None)
            for (value, _unit), unit in zip(typed_in, units, strict=True)
        ]
        yield Line(f"{label} ({title})" if title else label, cells)

    def _of_rows(self, field: Field, tables: list[list[Any]]) -> Iterator[Line]:
        named = [{row_name(row, at): row for at, row in enumerate(rows)} for rows in tables]
        if any(
            rows.keys() != named[0].keys() or len(rows) != len(table) for rows, table in zip(named, tables, strict=True)
        ):
            cells = [_membership(named[0], rows, len(table)) for rows, table in zip(named, tables, strict=True)]
            yield Line(_(field.label), cells)
        # The same text means another thing where the days differ in length.
        suspects = [
            [name for name, row in rows.items() if name in named[0] and (unlike or row != named[0][name])]
            for rows, unlike in zip(named, (each != self._calendars[0] for each in self._calendars), strict=True)
        ]
        edited = [
            row
            for rows, names in zip(named, suspects, strict=True)
            for name in names
            for row in (rows[name], named[0][name])
        ]
        for part in row_parts(field, edited):
            changed = [self._changed(part, named, at, names) for at, names in enumerate(suspects)]
            yield from self._of_column(field, part, named, changed)

    def _changed(self, part: RowPart, named: list[dict[str, Any]], scenario: int, names: list[str]) -> list[str]:
        changed = []
        for at, name in enumerate(names):
            if at % 1000 == 0:
                self._progress(0)
            first, other = value_at(named[0][name], part.place), value_at(named[scenario][name], part.place)
            if (first != other or part.field.timing) and self._differs(part.field, first, other, scenario):
                changed.append(name)
        return changed

    def _of_column(
        self, field: Field, part: RowPart, named: list[dict[str, Any]], changed: list[list[str]]
    ) -> Iterator[Line]:
        names = list(dict.fromkeys(name for each in changed for name in each))
        if len(names) > _ROWS_TOLD:
            cells = [_("As in the first") if not each else _rows_differ(len(each)) for each in changed[1:]]
            yield Line(f"{_(field.label)}, {part.label}", [_rows(len(named[0])), *cells])
            return
        for name in names:
            values = [value_at(rows.get(name), part.place) for rows in named]
            yield from self._line(f"{_(field.label)}, {name[:_LONGEST_CELL]}, {part.label}", part.field, values)


def same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-12)
    return bool(one == other)


def _calendar(model: Model[Any, Any], raw: Raw) -> Calendar:
    field = model.inputs_field.part("days_per_year")
    days = Checker(Calendar()).value(field, raw.get(field.key), ()) if field else None
    return Calendar(time_unit_of(raw), days or Calendar().days_per_year)


def _meaning(field: Field, raw: Any, calendar: Calendar) -> Any:
    """A valid number in the calendar's unit; anything else as it was typed."""
    if raw is None or raw in ("", []):
        return field.default or None if field.kind not in (*NUMERIC, Kind.FLAG) else field.default
    if field.kind not in NUMERIC or (isinstance(raw, dict) and len(raw) > 2):
        return raw
    value = Checker(calendar).value(replace(field, optional=True) if field.required else field, raw, ())
    return raw if value is None else value


def _cell(field: Field, value: Any, unit: str | None) -> Any:
    if value is None or value in ("", [], ()):
        return _ABSENT
    if field.kind in NUMERIC and type(value) in (int, float):
        if unit and field.timing:
            return f"{typed(value, field.kind)} {time_label(field.timing, unit)}"
        # A real number for the spreadsheet, unless showing it as one would round the difference away.
        exact = abs(value) < 1e18 and read(shown(value, field.kind)).value(decimal_mark()) == value
        return Figure(field.key, "", value, field.kind) if exact else typed(value, field.kind)
    if isinstance(value, bool):
        return shown(value, Kind.FLAG)
    text = ", ".join(map(str, value[:_LONGEST_CELL])) if isinstance(value, list) else str(value)
    return _(dict(field.choices).get(text, "")) or text[:_LONGEST_CELL]


def _membership(first: dict[str, Any], rows: dict[str, Any], count: int) -> str:
    told = [_rows(count)]
    for wording, names in (
        (_("with {names}"), [name for name in rows if name not in first]),
        (_("without {names}"), [name for name in first if name not in rows]),
    ):
        if names and first and rows:
            some = ", ".join(name[:_LONGEST_CELL] for name in names[:_ROWS_TOLD])
            told.append(wording.format(names=some + (", …" if len(names) > _ROWS_TOLD else "")))
    return "; ".join(told)


def _rows(count: int) -> str:
    return ngettext("{count} row", "{count} rows", count).format(count=number(count))


def _rows_differ(count: int) -> str:
    return ngettext("Differs in {count} row", "Differs in {count} rows", count).format(count=number(count))
