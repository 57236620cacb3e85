"""Which inputs differ between scenarios, by what they mean: 12 a year is 1 a month, and a default is its value."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from lotwise.analysis.reading import RowPart, fields_in_use, is_curve, row_name, row_parts, six_digits
from lotwise.core.checking import Checker, is_number
from lotwise.core.description import Figure
from lotwise.core.fields import NUMERIC, Field, Kind, all_fields
from lotwise.core.formatting import Words, decimal_mark, number, shown, time_label, typed, unit_label
from lotwise.core.places import split_unit, value_at
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _, ngettext
from lotwise.core.typing_numbers import read
from lotwise.core.units import Calendar, Timing
from lotwise.solvers.model import Model, Raw, calendar_of

_ROWS_TOLD = 3
_LONGEST_CELL = 80
_ABSENT = "\N{EN DASH}"

_Versions = dict[int, Any]
"""A row of a table in each scenario that has it."""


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
        spelt = map(model.spelt_out, raws)
        self._raws = [{field.key: raw.get(field.key) for field in fields_in_use(model, raw)} for raw in spelt]
        self._calendars = [calendar_of(raw) for raw in raws]

    def lines(self) -> Iterator[Line]:
        for field in all_fields(self._model.all_sections):
            values = [raw.get(field.key) for raw in self._raws]
            if field.kind is Kind.TABLE or is_curve(field):
                yield from self._of_rows(field, [value if isinstance(value, list) else [] for value in values])
            elif field.kind in (Kind.ROW, Kind.RECORD):
                for step, part in field.placed_parts():
                    cells = [value_at(value, (step,)) for value in values]
                    yield from self._line(f"{_(field.label)}, {_(part.label)}", part, cells)
            else:
                yield from self._line(_(field.label), field, values)

    def meanings(self, field: Field) -> list[Any]:
        """An input of each scenario in the shared unit of time."""
        pairs = zip(self._raws, self._calendars, strict=True)
        return [_meaning(field, raw.get(field.key), calendar) for raw, calendar in pairs]

    def _unlike(self, field: Field, values: dict[int, Any]) -> list[int]:
        """Of the scenarios that have a value, those in which it means another thing than in the first."""
        typed_as = [(value, self._calendars[at]) for at, value in values.items()]
        if typed_as.count(typed_as[0]) == len(typed_as):
            return []
        meanings = [_meaning(field, value, calendar) for value, calendar in typed_as]
        return [at for at, meaning in zip(values, meanings, strict=True) if not same(meaning, meanings[0])]

    def _line(self, label: str, field: Field, values: list[Any]) -> Iterator[Line]:
        if not self._unlike(field, dict(enumerate(values))):
            return
        typed_in = [split_unit(value) for value in values]
        units = [unit or self._calendars[0].time_unit for _value, unit in typed_in]
        used = {unit for unit, (value, _unit) in zip(units, typed_in, strict=True) if value not in (None, _ABSENT)}
        mixed = len(used) > 1
        title = unit_label(field, self._currency, None if mixed else next(iter(used), None))
        given = [field.default if value is None else value for value, _unit in typed_in]
        numbers = {value for value in given if _is_number(field, value)}
        spell = six_digits if len({six_digits(value, field.kind) for value in numbers}) == len(numbers) else typed
        cells = [
            _number_cell(field, value, spell(value, field.kind), unit if mixed else None)
            if _is_number(field, value)
            else _word_cell(field, value)
            for value, unit in zip(given, units, strict=True)
        ]
        yield Line(f"{label} ({title})" if title else label, cells)

    def _of_rows(self, field: Field, tables: list[list[Any]]) -> Iterator[Line]:
        named = [{row_name(row, at): row for at, row in enumerate(rows)} for rows in tables]
        if len(set(map(len, tables))) > 1 or any(rows.keys() != named[0].keys() for rows in named):
            cells = [_membership(named[0], rows, len(table)) for rows, table in zip(named, tables, strict=True)]
            yield Line(_(field.label), cells)
        edited = self._edited(named)
        rows = [row for by_name in edited.values() for versions in by_name.values() for row in versions.values()]
        for part in row_parts(field, rows):
            yield from self._of_column(_(field.label), part, {**edited[None], **edited[part.place[0]]})

    def _edited(self, named: list[dict[str, Any]]) -> dict[str | int | None, dict[str, _Versions]]:
        """The rows that may differ, under each key whose text differs, or under None where any key may."""
        # The same text means another thing where the days differ in length.
        same_days = len(set(self._calendars)) == 1
        edited: dict[str | int | None, dict[str, _Versions]] = defaultdict(dict)
        for name in dict.fromkeys(chain.from_iterable(named)):
            self._progress(0)
            versions = {at: rows[name] for at, rows in enumerate(named) if name in rows}
            first, *others = versions.values()
            if not same_days or not all(isinstance(row, dict) for row in versions.values()):
                edited[None][name] = versions
                continue
            for row in (row for row in others if row != first):
                for key in (key for key in {*first, *row} if first.get(key) != row.get(key)):
                    edited[key][name] = versions
        return edited

    def _of_column(self, table: str, part: RowPart, edited: dict[str, _Versions]) -> Iterator[Line]:
        counts: Counter[int] = Counter()
        differing = {}
        for name, versions in edited.items():
            self._progress(0)
            values = {at: value_at(row, part.place) for at, row in versions.items()}
            if unlike := self._unlike(part.field, values):
                counts.update(unlike)
                differing[name] = values
        scenarios = range(len(self._raws))
        if len(differing) > _ROWS_TOLD:
            cells = [_rows_differ(counts[at]) if counts[at] else _("As in the first") for at in scenarios[1:]]
            yield Line(f"{table}, {part.label}", [_("The basis"), *cells])
            return
        for name, values in differing.items():
            label = f"{table}, {name[:_LONGEST_CELL]}, {part.label}"
            yield from self._line(label, part.field, [values.get(at, _ABSENT) for at in scenarios])


def same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-12)
    return bool(one == other)


def _meaning(field: Field, raw: Any, calendar: Calendar) -> Any:
    """A valid number in the calendar's unit; anything else as it was typed."""
    if raw is None or raw == "":
        return field.default
    if field.kind not in NUMERIC or (isinstance(raw, dict) and len(raw) > 2):
        return tuple(raw) if isinstance(raw, list) else raw
    value = Checker(calendar).value(field, raw, ())
    return raw if value is None else value


def _is_number(field: Field, value: Any) -> bool:
    return field.kind in NUMERIC and is_number(value)


def _number_cell(field: Field, value: float, text: str, unit: str | None) -> Figure | str:
    """A real number for the spreadsheet, unless it needs its unit or a table would round it."""
    if unit and field.timing is Timing.SPAN and value == 1:
        return Words(calendar=Calendar(unit)).span(value, unit)
    if unit and field.timing:
        return f"{text} {time_label(field.timing, unit)}"
    exact = read(shown(value, field.kind)).value(decimal_mark()) == value
    return Figure(field.key, "", value, field.kind) if exact else text


def _word_cell(field: Field, value: Any) -> str:
    if value in (None, ""):
        return _ABSENT
    if value in ([], ()):
        return _("(none)")
    if isinstance(value, bool):
        return shown(value, Kind.FLAG)
    if isinstance(value, dict) and field.kind is Kind.AMOUNTS:
        value = list(map(list, value.items()))
    if not isinstance(value, list):
        return _(dict(field.choices).get(str(value), "")) or str(value)[:_LONGEST_CELL]
    labels = dict(field.parts[0].choices) if field.parts else {}
    texts = [_entry(each, labels) for each in value[:_LONGEST_CELL]]
    text = (", " if all(isinstance(each, str) for each in value) else "; ").join(texts)
    if field.kind is Kind.SERIES and all(each is None or is_number(each) for each in value):
        first = "; ".join(texts[:_ROWS_TOLD]) + ("; …" if len(texts) > _ROWS_TOLD else "")
        text = _("{total} in all: {values}").format(total=number(sum(filter(None, value))), values=first)
    return text[:_LONGEST_CELL]


def _entry(value: Any, labels: dict[str, str]) -> str:
    """Of a list: a number, a name, a choice or a pair."""
    if isinstance(value, list):
        return ": ".join(_entry(each, labels) for each in value[:2])
    if is_number(value):
        return six_digits(value, Kind.NUMBER)
    return _ABSENT if value is None else _(labels.get(str(value), "")) or str(value)


def _membership(first: dict[str, Any], rows: dict[str, Any], count: int) -> str:
    told = []
    added, removed = [name for name in rows if name not in first], [name for name in first if name not in rows]
    for names, named, counted in (
        (added, _("with {names}"), _("{count} added")),
        (removed, _("without {names}"), _("{count} left out")),
    ):
        if names and first and rows:
            listed = ", ".join(names)
            short = len(listed) <= _LONGEST_CELL // 3
            told.append(named.format(names=listed) if short else counted.format(count=number(len(names))))
    return "; ".join(told) or ngettext("{count} row", "{count} rows", count).format(count=number(count))


def _rows_differ(count: int) -> str:
    return ngettext("Differs in {count} row", "Differs in {count} rows", count).format(count=number(count))
