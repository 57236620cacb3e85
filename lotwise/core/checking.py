"""Turn a scenario's inputs, as typed or saved, into plain values in its own unit of time, or say what is wrong."""

import difflib
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import accumulate, chain, islice, pairwise, repeat
from types import NoneType
from typing import Any

import numpy as np

from lotwise.core.errors import InputError, Place, Problem
from lotwise.core.fields import NUMERIC, Either, Field, Kind, Section, all_fields
from lotwise.core.formatting import typed
from lotwise.core.places import split_unit
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.core.units import UNIT_NAMES, Calendar, Timing

LARGEST, SMALLEST = 1e30, 1e-30
LONGEST_TEXT = 1000
MOST_PROBLEMS = 200
_AT_ONCE = 10_000
_SERIES_AT_ONCE = 500

Values = dict[str, Any]
"""Checked inputs by key. Each declared key is there: its default, or None, where it was left out.

A table is a dict of columns: a float array (NaN where left out) for numbers, a list for anything else,
a dict of columns for a record, and a dict of float arrays (0 where left out) by name for amounts.
A table of `live` rows also has `rows`, where each stood, and the problems of those that were `left_out`.
"""

_PlaceOfRow = Callable[[int], Place]


def valid_range(field: Field) -> str:
    """What a numeric field takes, as in "a whole number, at least 1"."""
    noun = _("a whole number") if field.kind is Kind.COUNT else _("a number")
    bounds = [
        wording.format(bound=typed(bound, field.kind))
        for bound, wording in (
            (field.above, _("above {bound}")),
            (field.least, _("at least {bound}")),
            (field.below, _("below {bound}")),
            (field.most, _("at most {bound}")),
        )
        if bound is not None
    ]
    return f"{noun}, {_(' and ').join(bounds)}" if bounds else noun


def is_number(value: Any) -> bool:
    """Whether a value as typed can be shown and computed with, in its field's range or not."""
    return type(value) in (int, float) and abs(value) <= LARGEST


def refusal(field: Field, raw: Any, calendar: Calendar) -> str:
    """What is wrong with one value on its own; empty where nothing is."""
    checker = Checker(calendar)
    try:
        checker.value(field, raw, ())
        checker.finish()
    except InputError as error:
        return str(error)
    return ""


def _in_range(field: Field, value: Any) -> Any:
    """Works on one number and on an array alike; NaN is never in range."""
    size = abs(value)
    fits = (size <= LARGEST) & ((size >= SMALLEST) | (size == 0))
    if field.above is not None:
        fits &= value > field.above
    if field.least is not None:
        fits &= value >= field.least
    if field.below is not None:
        fits &= value < field.below
    if field.most is not None:
        fits &= value <= field.most
    return fits


def _plain_numbers(cells: list[Any]) -> np.ndarray:
    if set(map(type, cells)) <= {float, int}:
        with suppress(OverflowError):
            return np.array(cells, dtype=float)
    plain = [cell if type(cell) is float or (type(cell) is int and abs(cell) < LARGEST) else np.inf for cell in cells]
    return np.array(plain, dtype=float)


def _all_filled(cells: list[Any]) -> bool:
    return set(map(type, cells)) == {str} and max(map(len, cells)) <= LONGEST_TEXT and all(map(str.strip, cells))


def _found(value: Any) -> str:
    if isinstance(value, str):
        return _("the text “{text}”").format(text=value[:40])
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | dict):
        return _("a list") if isinstance(value, list) else _("a group of values")
    return str(value)[:40]


class Checker:
    """Collects every problem it meets; `finish` raises them together."""

    def __init__(self, calendar: Calendar, progress: Progress = no_progress, most: float = MOST_PROBLEMS) -> None:
        self._calendar, self._most = calendar, most
        self._progress = progress
        self._problems: list[Problem] = []

    def finish(self) -> None:
        if self._problems:
            raise InputError(self._problems)

    def sections(
        self,
        sections: tuple[Section, ...],
        raw: Mapping[str, Any],
        also: Collection[str] = (),
        done: Values | None = None,
    ) -> Values:
        """Check a whole scenario. The keys in `also` are known, but checked elsewhere. `done` are checked values."""
        fields = {field.key: field for field in all_fields(sections)}
        self._unknown_keys(raw, [*fields, *also], ())
        for entry in chain.from_iterable(section.entries for section in sections):
            if isinstance(entry, Either):
                fields.update(self._unused_forms(entry, raw))
                fields.update({key: replace(fields[key], optional=True) for key in entry.chosen(raw).replaces})
        return {
            key: done[key] if done and key in done else self.value(field, raw.get(key), (key,))
            for key, field in fields.items()
        }

    def value(self, field: Field, raw: Any, place: Place) -> Any:
        if raw is None:
            if field.required:
                self._refuse(place, self._missing(field))
            return field.default
        if field.kind in NUMERIC:
            return self._number(field, raw, place)
        if field.kind in (Kind.ROW, Kind.LIST, Kind.TABLE, Kind.SERIES):
            return self._sequence(field, raw, place)
        if field.kind in (Kind.RECORD, Kind.AMOUNTS):
            return self._mapping(field, raw, place)
        return self._word(field, raw, place)

    def _refuse(self, place: Place, message: str) -> None:
        self._problems.append(Problem(place, message))
        if len(self._problems) >= self._most:
            self.finish()

    def _expect(self, place: Place, wanted: str, found: str) -> None:
        self._refuse(place, _("Enter {wanted}, not {found}.").format(wanted=wanted, found=found))

    @staticmethod
    def _missing(field: Field) -> str:
        wanted = valid_range(field) if field.kind in NUMERIC else _("a value")
        return _("This is needed. Enter {wanted}.").format(wanted=wanted)

    def _unknown_keys(self, raw: Mapping[str, Any], known: list[str], place: Place) -> None:
        for key in raw:
            if key not in known:
                nearest = difflib.get_close_matches(key[:100].lower(), known, n=1, cutoff=0)[0]
                self._refuse((*place, key), _("There is no such input. Did you mean {key}?").format(key=nearest))

    def _unused_forms(self, either: Either, raw: Mapping[str, Any]) -> dict[str, Field]:
        chosen = either.chosen(raw)
        others = [form for form in either.forms if form is not chosen]
        for field in chain.from_iterable(form.given(raw) for form in others):
            message = _("Give {one} or {other}, not both.")
            self._refuse((field.key,), message.format(one=chosen.given(raw)[0].key, other=field.key))
        return {field.key: replace(field, optional=True) for form in others for field in form.fields}

    def _number(self, field: Field, raw: Any, place: Place) -> float | None:
        unit = self._calendar.time_unit
        if field.timing and isinstance(raw, dict):
            self._unknown_keys(raw, ["value", "unit"], place)
            unit, raw = raw.get("unit", ""), raw.get("value")
            if not isinstance(unit, str) or unit not in UNIT_NAMES:
                self._expect(place, _("one of the units {units}").format(units=", ".join(UNIT_NAMES)), _found(unit))
                return None
            if raw is None:
                return self.value(field, None, place)
        if not self._fits(field, raw, place):
            return None
        if field.timing is None:
            return int(raw) if field.kind is Kind.COUNT else float(raw)
        try:
            return self._calendar.convert(float(raw), unit, field.timing)
        except OverflowError:
            self._refuse(place, _("This compounds to a number too large to work with."))
            return None

    def _fits(self, field: Field, raw: Any, place: Place) -> bool:
        if isinstance(raw, bool) or not isinstance(raw, int | float) or raw != raw:
            self._expect(place, valid_range(field), _found(raw))
        elif raw and not SMALLEST <= abs(raw) <= LARGEST:
            self._refuse(place, _("Lotwise works with sizes from 1e-30 to 1e30. Use another unit."))
        elif not _in_range(field, raw) or (field.kind is Kind.COUNT and raw != math.floor(raw)):
            self._expect(place, valid_range(field), typed(raw, field.kind))
        else:
            return True
        return False

    def _word(self, field: Field, raw: Any, place: Place) -> Any:
        if field.kind is Kind.FLAG:
            wanted, fits = _("true or false"), isinstance(raw, bool)
        elif field.kind is Kind.CHOICE:
            keys = [key for key, _label in field.choices]
            wanted, fits = _("one of {choices}").format(choices=", ".join(keys)), raw in keys
        elif field.kind is Kind.DATE:
            try:
                return date.fromisoformat(raw)
            except (TypeError, ValueError):
                wanted, fits = _("a date such as 2027-03-31"), False
        else:
            wanted = _("a text of up to {count} characters").format(count=typed(LONGEST_TEXT))
            fits = isinstance(raw, str) and len(raw) <= LONGEST_TEXT
            if fits and not raw.strip():
                return self.value(field, None, place)
        if not fits:
            self._expect(place, wanted, _found(raw))
        return raw if fits else None

    def _sequence(self, field: Field, raw: Any, place: Place) -> Any:
        if not isinstance(raw, list):
            return self._expect(place, _("a list"), _found(raw))
        if field.kind is Kind.ROW:
            if len(raw) != len(field.parts):
                return self._expect(place, _("{count} values").format(count=len(field.parts)), str(len(raw)))
            return tuple(self.value(part, raw[at], (*place, at)) for at, part in enumerate(field.parts))
        if field.most is not None and len(raw) > field.most:
            message = _("The limit is {most} rows, and there are {count}.")
            return self._refuse(place, message.format(most=typed(field.most), count=typed(len(raw))))
        if field.kind is Kind.SERIES:
            return self._numbers(field.parts[0], raw, np.ones(len(raw), dtype=bool), lambda at: (*place, at))
        if field.kind is Kind.LIST:
            return tuple(self.value(field.parts[0], entry, (*place, row)) for row, entry in enumerate(raw))
        if field.live:
            return self._live_rows(field, raw, [at for at, row in enumerate(raw) if field.live(row)], place)
        return self._records(field, [{} if row is None else row for row in raw], lambda row: (*place, row))

    def _live_rows(self, field: Field, raw: list[Any], rows: list[int], place: Place) -> Values:
        apart = Checker(self._calendar, self._progress, math.inf)
        columns = apart._records(field, [raw[at] for at in rows], lambda row: (*place, rows[row]))
        if faulty := {problem.place[len(place)] for problem in apart._problems}:
            columns = self._live_rows(field, raw, [at for at in rows if at not in faulty], place)
        return {"rows": rows, **columns, "left_out": tuple(apart._problems)}

    def _mapping(self, field: Field, raw: Any, place: Place) -> Values | None:
        if not isinstance(raw, dict):
            self._expect(place, _("a group of values"), _found(raw))
            return None
        if field.kind is Kind.AMOUNTS:
            return {name: self.value(field.parts[0], amount, (*place, name)) for name, amount in raw.items()}
        self._unknown_keys(raw, [part.key for part in field.parts], place)
        return {part.key: self.value(part, raw.get(part.key), (*place, part.key)) for part in field.parts}

    # Tables are checked a column at a time, since a catalogue has a million cells.

    def _records(self, field: Field, rows: list[Any], place_of: _PlaceOfRow) -> Values:
        """Columns of a table, or of a record in each of its rows, where None stands for no record."""
        absent = bool(rows) and rows[0] is None and rows.count(None) == len(rows)
        present = np.zeros(len(rows), dtype=bool) if absent else np.array([row is not None for row in rows], dtype=bool)
        if not present.any():
            rows = [{}] * len(rows)
        elif not set(map(type, rows)) <= {dict}:
            rows = [row if isinstance(row, dict) else self._no_record(row, place_of, at) for at, row in enumerate(rows)]
        used: set[str] = set()
        for stretch in self._stretches([] if absent else rows):
            used.update(*stretch)
        parts = {part.key: part for part in field.parts}
        if field.kind is Kind.AMOUNTS:
            if field.most is not None and len(used) > field.most:
                self._refuse(place_of(0), _("The limit is {most} different names.").format(most=typed(field.most)))
                return {}
            parts = {name: replace(field.parts[0], default=0.0) for name in sorted(used)}
        elif not used <= parts.keys():
            for at, row in enumerate(rows):
                self._unknown_keys(row, list(parts), place_of(at))
        columns = {}
        for key, part in parts.items():
            cells = list(map(dict.get, self._paced(rows), repeat(key))) if key in used else [None] * len(rows)
            columns[key] = self._column(part, cells, present, _inside(place_of, key))
        return columns

    def _stretches(self, cells: list[Any]) -> Iterator[list[Any]]:
        for start in range(0, len(cells), _AT_ONCE):
            self._progress(0)
            yield cells[start : start + _AT_ONCE]

    def _paced(self, cells: list[Any]) -> Iterable[Any]:
        """The same cells, with a report of progress now and then."""
        return chain.from_iterable(self._stretches(cells))

    def _no_record(self, row: Any, place_of: _PlaceOfRow, at: int) -> Values:
        if row is not None:
            self._expect(place_of(at), _("a group of values"), _found(row))
        return {}

    def _column(self, field: Field, cells: list[Any], present: np.ndarray, place_of: _PlaceOfRow) -> Any:
        if field.kind in (Kind.RECORD, Kind.AMOUNTS):
            return self._records(field, cells, place_of)
        if field.kind in NUMERIC:
            return self._numbers(field, cells, present, place_of)
        if not (field.required and present.any()) and cells.count(None) == len(cells):
            return [field.default] * len(cells)
        if field.kind is Kind.SERIES and (whole := self._plain_series(field, cells)) is not None:
            return whole
        if field.kind is Kind.LIST and (lists := self._plain_rows(field, cells)) is not None:
            return lists
        if field.kind is Kind.DATE and not field.required:
            with suppress(TypeError, ValueError):
                dates = {cell: cell if cell is None else date.fromisoformat(cell) for cell in set(cells)}
                return [dates[cell] for cell in cells]
        is_text = field.kind is Kind.TEXT
        if is_text and all(map(_all_filled, self._stretches(cells))):
            return cells
        needed = present.tolist() if field.required else [False] * len(cells)
        return [
            field.default
            if cell is None and not need
            else cell
            if is_text and type(cell) is str and len(cell) <= LONGEST_TEXT and cell.strip()
            else self.value(field, cell, place_of(at))
            for at, (cell, need) in enumerate(zip(self._paced(cells), needed, strict=True))
        ]

    def _plain_rows(self, field: Field, cells: list[Any]) -> list[Any] | None:
        """A column of lists of rows of numbers, such as price breaks, all at once; None if any is at fault."""
        parts = field.parts[0].parts
        plain = all(part.kind in NUMERIC - {Kind.COUNT} and not part.timing for part in parts)
        if field.required or field.parts[0].kind is not Kind.ROW or not plain:
            return None
        column = []
        for some in self._stretches(cells):
            given = [cell for cell in some if cell is not None]
            if any(type(cell) is not list or len(cell) > (field.most or math.inf) for cell in given):
                return None
            rows = list(chain.from_iterable(given))
            if not set(map(type, rows)) <= {list} or not set(map(len, rows)) <= {len(parts)}:
                return None
            flat = list(chain.from_iterable(rows))
            if not set(map(type, flat)) <= {int, float} or not all(abs(each) <= LARGEST for each in set(flat)):
                return None
            numbers = np.array(flat, dtype=float).reshape(-1, len(parts)).T
            if not all(_in_range(part, own).all() for part, own in zip(parts, numbers, strict=True)):
                return None
            checked = zip(*numbers.tolist(), strict=True)
            column += [field.default if cell is None else tuple(islice(checked, len(cell))) for cell in some]
        return column

    def _plain_series(self, field: Field, cells: list[Any]) -> list[np.ndarray | None] | None:
        """A column of series all at once; None if any is at fault, to be named one by one."""
        column: list[np.ndarray | None] = []
        part = field.parts[0]
        for start in range(0, len(cells), _SERIES_AT_ONCE):
            self._progress(0)
            some = cells[start : start + _SERIES_AT_ONCE]
            given = [cell for cell in some if cell is not None]
            if any(type(cell) is not list or len(cell) > (field.most or math.inf) for cell in given):
                return None
            flat = list(chain.from_iterable(given))
            if (field.required and len(given) < len(some)) or not set(map(type, flat)) <= {int, float, NoneType}:
                return None
            try:
                numbers = np.array(flat, dtype=float)
            except OverflowError:
                return None
            if np.count_nonzero(~_in_range(part, numbers)) != (0 if part.required else flat.count(None)):
                return None
            ends = list(accumulate(map(len, given), initial=0))
            series = (numbers[first:last] for first, last in pairwise(ends))
            column += [None if cell is None else next(series) for cell in some]
        return column

    def _numbers(self, field: Field, cells: list[Any], present: np.ndarray, place_of: _PlaceOfRow) -> np.ndarray:
        default = np.nan if field.default is None else field.default
        if not field.required and cells.count(None) == len(cells):
            return np.full(len(cells), default, dtype=float)
        # An imported column has one unit throughout, so the first cell's unit is converted all at once.
        first = next((cell for cell in cells if cell is not None), None)
        unit = split_unit(first)[1] if field.timing not in (None, Timing.COMPOUND) else None
        bare = cells
        if unit:
            bare = [
                cell.get("value") if type(cell) is dict and len(cell) == 2 and cell.get("unit") == unit else None
                for cell in self._paced(cells)
            ]
        # Anything but a plain number becomes infinite here, and so goes the slow way below.
        column = np.concatenate([np.empty(0), *map(_plain_numbers, self._stretches(bare))])
        doubtful = ~_in_range(field, column)
        if field.kind is Kind.COUNT:
            doubtful |= column != np.floor(column)
        if unit and field.timing:
            column *= self._calendar.convert(1.0, unit, field.timing)
        for count, at in enumerate(np.flatnonzero(doubtful).tolist()):
            if count % 2000 == 0:
                self._progress(0)
            skip = cells[at] is None and not (field.required and present[at])
            value = None if skip else self.value(field, cells[at], place_of(at))
            column[at] = default if value is None else value
        return column


def _inside(place_of: _PlaceOfRow, key: str) -> _PlaceOfRow:
    return lambda row: (*place_of(row), key)
