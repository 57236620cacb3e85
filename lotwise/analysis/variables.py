"""The inputs of a valid scenario that a what-if can vary, and the scenario with one of them changed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lotwise.analysis.reading import HORIZON, RowPart, fields_in_use, is_curve, row_name, row_parts, six_digits
from lotwise.core.checking import LARGEST
from lotwise.core.errors import Place, UserError
from lotwise.core.fields import NUMERIC, Field, Kind
from lotwise.core.formatting import typed, unit_label
from lotwise.core.places import split_unit, value_at, with_value
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.core.units import Timing
from lotwise.solvers.model import Model, Raw, time_unit_of
from lotwise.solvers.schedules.fields import DELIVERIES_DUE

STEPS = 20
_SUGGESTED_CHANGE = 0.5
_FACTOR = Field("factor", "", Kind.FRACTION, least=0)


@dataclass(frozen=True)
class _Cells:
    """The numbers at `part` in each row of the list `key`; with no `part`, the list's own numbers."""

    key: str
    field: Field
    part: Place = ()

    def numbers(self, raw: Raw) -> Iterator[float]:
        values = (split_unit(value_at(row, self.part))[0] for row in raw[self.key])
        return (value for value in values if value is not None)

    def scaled(self, raw: Raw, factor: float, progress: Progress) -> Raw:
        rows = []
        for at, row in enumerate(raw[self.key]):
            if at % 2000 == 0:
                progress(0)
            rows.append(self._scaled_row(row, factor))
        return {**raw, self.key: rows}

    def _scaled_row(self, row: Any, factor: float) -> Any:
        cell = value_at(row, self.part)
        value = split_unit(cell)[0]
        if value is None and value_at(row, self.part[:-1]) is not None:
            value = self.field.default
        return with_value(row, self.part, _written(cell, _tidy(value * factor, self.field))) if value else row


class _Lists(_Cells):
    """The lists at `part` in each row: a series of numbers, or pairs whose second number moves."""

    def numbers(self, raw: Raw) -> Iterator[float]:
        """One for each list, which is enough to tell whether there is anything to scale."""
        for row in raw[self.key]:
            if found := value_at(row, self.part):
                yield found[0][-1] if self.field.kind is Kind.LIST else next(filter(None, found), 0)

    def _scaled_row(self, row: Any, factor: float) -> Any:
        if not (found := value_at(row, self.part)):
            return row
        if self.field.kind is Kind.LIST:
            return with_value(row, self.part, [[first, _tidy(second * factor)] for first, second in found])
        known = np.array([each or 0 for each in found], dtype=float)
        # Whole units stay whole, as they are forecast differently; rounding the running total keeps the sum.
        scaled = known * factor if (known % 1).any() else np.diff((known.cumsum() * factor).round(), prepend=0)
        pairs = zip(found, scaled.tolist(), strict=True)
        return with_value(row, self.part, [None if old is None else new for old, new in pairs])


class _Shared(_Cells):
    """The number at `part` in the record `key`, which stands in for a column's empty cells."""

    def numbers(self, raw: Raw) -> Iterator[float]:
        return super().numbers({self.key: [raw[self.key]]})

    def scaled(self, raw: Raw, factor: float, progress: Progress) -> Raw:
        return {**raw, self.key: self._scaled_row(raw[self.key], factor)}


@dataclass(frozen=True)
class Variable:
    """One number, in the unit it was typed in; or, with no `single` place, a factor on several.

    `cells` move in proportion. `key` stays the same through edits and across languages.
    """

    key: Place
    label: str
    field: Field
    today: float
    unit: str
    single: Place = ()
    cells: tuple[_Cells, ...] = ()
    time_unit: str | None = None

    @property
    def title(self) -> str:
        if not self.single:
            return _("{input}, as a share of today's").format(input=self.label)
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def text(self, value: float) -> str:
        return six_digits(value, self.field.kind)

    def amount(self, value: float) -> str:
        return f"{self.text(value)} {self.unit}".strip()

    def changed(self, raw: Raw, value: float, progress: Progress = no_progress) -> Raw:
        if self.single:
            raw = with_value(raw, self.single, _written(value_at(raw, self.single), value))
        for cells in self.cells:
            raw = cells.scaled(raw, value / self.today, progress)
        return raw

    def moved(self, share: float) -> float:
        """Today's value changed by a share of itself; a whole number moves by at least one."""
        value = _tidy(self.today * (1 + share), self.field)
        return value + (1 if share > 0 else -1) if self.field.kind is Kind.COUNT and value == self.today else value

    def suggested_range(self) -> tuple[float, float | None]:
        """Half to one and a half times today's value, within what is valid. A zero gives no clue to the end."""
        if not self.today:
            return 0, None
        low, high = sorted((self.moved(-_SUGGESTED_CHANGE), self.moved(_SUGGESTED_CHANGE)))
        field = self.field
        if field.above is not None and low <= field.above:
            low = _tidy((field.above + self.today) / 2, field)
        if field.below is not None and high >= field.below:
            high = _tidy((field.below + self.today) / 2, field)
        return max(low, low if field.least is None else field.least), min(high, field.most or high)

    def values(self, start: float, end: float | None) -> list[float]:
        """Even steps through a range, and today's value if it lies within. Raises `UserError`."""
        if not self.today and not self.single:
            message = _("{input} is zero throughout, so scaling it changes nothing. Enter a value for it first.")
            raise UserError(message.format(input=self.label))
        if end is None:
            message = _("{input} is zero today, so there is no range to suggest. Enter where the range ends.")
            raise UserError(message.format(input=self.label))
        low, high = sorted((start, end))
        if max(-low, high) > LARGEST:
            raise UserError(_("Enter a range within {most} of zero.").format(most=typed(LARGEST)))
        steps = {_tidy(value, self.field) for value in np.linspace(low, high, STEPS + 1).tolist()}
        values = sorted(value for value in steps | {self.today} if _tidy(low) <= value <= _tidy(high))
        if len(values) < 2:
            raise UserError(_("This range holds fewer than two values. Enter a wider one."))
        return values


def variables(model: Model[Any, Any], raw: Raw, currency: str = "", progress: Progress = no_progress) -> list[Variable]:
    """In the order of the form. An input that is left empty, with no default, is not among them."""
    fields = [field for field in fields_in_use(model, raw) if not field.view_only]
    found = []
    for field in fields:
        if field.kind in NUMERIC:
            tied = tuple(_curve_times(fields, raw)) if field.key == HORIZON else ()
            found.append(_single(field, raw, (field.key,), _(field.label), currency, tied))
        elif raw.get(field.key) and field.kind in (Kind.ROW, Kind.SERIES):
            found.append(_scaled((_Cells(field.key, field.parts[0]),), _(field.label), raw))
        elif raw.get(field.key) and field is not DELIVERIES_DUE and (field.kind is Kind.TABLE or is_curve(field)):
            for variable in _of_rows(field, fields, raw, currency):
                progress(0)
                found.append(variable)
    return [variable for variable in found if variable]


def _of_rows(field: Field, fields: list[Field], raw: Raw, currency: str) -> Iterator[Variable | None]:
    rows = raw[field.key]
    # Where a row holds just one number, such as a resource's limit, the rows are unlike things and vary singly.
    named_values = field.kind is Kind.TABLE and sum(part.kind in NUMERIC for part in field.parts) == 1
    for part in row_parts(field, rows):
        if part.field.kind not in NUMERIC or _is_curve_time(field, part):
            continue
        if named_values and len(part.place) == 1:
            yield from (_of_row(field, part, raw, at, currency) for at in range(len(rows)))
        else:
            wording = _("{column} (whole curve)") if is_curve(field) else _("{column} (all {table})")
            label = wording.format(column=part.label, table=_(field.label).lower())
            column = _Cells(field.key, part.field, part.place)
            yield _scaled((column, *_followers(field, part, fields, raw)), label, raw)


def _followers(table: Field, column: RowPart, fields: list[Field], raw: Raw) -> Iterator[_Cells]:
    yield from (_Lists(table.key, each, (each.key,)) for each in table.parts if (each.follows,) == column.place)
    for record in fields:
        if record.follows == table.key and value_at(raw, (record.key, *column.place)) is not None:
            yield _Shared(record.key, column.field, column.place)


def _of_row(table: Field, part: RowPart, raw: Raw, at: int, currency: str) -> Variable | None:
    """Known by its row's name, which outlasts a change of order, and counted in its row's unit."""
    row = raw[table.key][at]
    name = row_name(row, at)
    label = _("{column} of {name}").format(column=part.label, name=name)
    found = _single(part.field, raw, (table.key, at, *part.place), label, currency)
    return found and replace(found, key=(table.key, name, *part.place), unit=row.get("unit") or found.unit)


def _single(
    field: Field, raw: Raw, place: Place, label: str, currency: str, tied: tuple[_Cells, ...] = ()
) -> Variable | None:
    value, unit = split_unit(value_at(raw, place))
    today = field.default if value is None else value
    if today is None:
        return None
    time_unit = (unit or time_unit_of(raw)) if field.timing else None
    return Variable(place, label, field, today, unit_label(field, currency, time_unit), place, tied, time_unit)


def _scaled(together: tuple[_Cells, ...], label: str, raw: Raw) -> Variable | None:
    cells, numbers = together[0], [number for each in together for number in each.numbers(raw)]
    if not numbers:
        return None
    factor, least, below = _FACTOR, cells.field.least, cells.field.below
    if least and below:
        # Such as a service level: suggest only factors that keep every row valid.
        lowest, highest = math.ceil(100 * least / min(numbers)), math.ceil(100 * below / max(numbers)) - 1
        factor = replace(factor, least=lowest / 100, most=highest / 100)
    return Variable((cells.key, *cells.part), label, factor, int(any(numbers)), _("of today's"), cells=together)


def _curve_times(fields: list[Field], raw: Raw) -> Iterator[_Cells]:
    """A curve runs to the horizon, so it stretches with it."""
    for field in fields:
        if is_curve(field) and raw.get(field.key):
            times = (part for part in row_parts(field, []) if _is_curve_time(field, part))
            yield from (_Cells(field.key, part.field, part.place) for part in times)


def _is_curve_time(field: Field, part: RowPart) -> bool:
    return is_curve(field) and part.field.timing is Timing.SPAN


def _written(cell: Any, value: float) -> Any:
    """`value` in the unit that `cell` was typed in."""
    return {**cell, "value": value} if split_unit(cell)[1] else value


def _tidy(value: float, field: Field = _FACTOR) -> float:
    """Whole where it must be, and otherwise free of the noise in 3 × 1.2."""
    return round(value) if field.kind is Kind.COUNT else float(f"{value:.14g}")
