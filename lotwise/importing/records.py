"""A grid's rows as records of inputs, filled a column at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import median
from typing import Any

from lotwise.core.fields import Kind
from lotwise.core.formatting import time_label
from lotwise.core.places import join_unit
from lotwise.core.progress import Progress, portion
from lotwise.core.text import _
from lotwise.core.units import UNIT_NAMES, Calendar, Timing
from lotwise.editing.targets import Target
from lotwise.importing.mapping import Source
from lotwise.tables.cells import CellReader, Values, not_converted
from lotwise.tables.findings import BadCell, Findings, Note, Topic
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.headers import read_header, time_unit, words_of
from lotwise.tables.unpacking import NO_VALUE
from lotwise.tables.vocabulary import NOT_STOCKED

_ROWS_AT_ONCE = 10_000
_COUNTS = ("on_hand", "on_order", "reserved")
_ZERO_IS_NONE = (
    "min_quantity",
    "max_quantity",
    "pack_size",
    "shelf_life",
    "conversion_factor",
    "order_every",
    "price_is_for",
)


class RecordReader:
    def __init__(
        self, grid: Grid, sources: Mapping[str, Source], findings: Findings, *, of_items: bool = False
    ) -> None:
        self.grid, self._sources, self.findings, self.of_items = grid, sources, findings, of_items
        self.complete: set[str] = set()  # the keys that have a value in every row
        # The positions of the rows whose cost is 0, and of those that are said to have no count.
        self.free, self.not_stocked = set[int](), set[int]()
        self._units: dict[str, str] = {}

    def records(self, targets: Sequence[Target], time_units: Sequence[str], progress: Progress) -> list[dict[str, Any]]:
        """`time_units` has each row's own: a value in that unit, or in none, is a plain number."""
        given = [target for target in targets if target.key in self._sources]
        records: list[dict[str, Any]] = [{} for _row in self.grid.rows]
        for at, target in enumerate(given):
            step = portion(progress, at / len(given), (at + 1) / len(given))
            values = self.values(target, time_units, step)
            if None not in values:
                self.complete.add(target.key)
            for start in range(0, len(records), _ROWS_AT_ONCE):
                step(start / len(records))
                _fill(records[start : start + _ROWS_AT_ONCE], target, values[start : start + _ROWS_AT_ONCE])
        return records

    def values(self, target: Target, time_units: Sequence[str], progress: Progress) -> list[Any]:
        source = self._sources.get(target.key, Source())
        value, unit = self._single(target, source.value) if source.value.strip() else (None, None)
        count = len(self.grid.rows)
        if source.column is None:
            values, units, source = [value] * count, dict[int, str](), replace(source, unit=unit or source.unit)
        else:
            values, units = self._column(target, source.column, progress)
            if value is not None:
                units |= {at: unit for at, own in enumerate(values) if own is None and unit}
                values = [value if own is None else own for own in values]
        bare = (value for at, value in enumerate(values) if at not in units)
        if target.field.timing in (Timing.SPAN, Timing.DEVIATION) and not source.unit and any(bare):
            source = replace(source, unit=self._unnamed_unit(target, values, time_units[0]))
        if source.unit:
            self._units[target.key] = source.unit
        if not units and (source.unit is None or {source.unit} == set(time_units)):
            return values
        if not units and len(set(time_units)) == 1:
            return [own if own is None else {"value": own, "unit": source.unit} for own in values]
        return [
            own if own is None else join_unit(own, units.get(at, source.unit), time_units[at])
            for at, own in enumerate(values)
        ]

    def _unnamed_unit(self, target: Target, values: list[Any], own: str) -> str | None:
        """A deviation takes the unit of what deviates. A lead time is in days, unless it fits the scenario's unit."""
        timing, usual = target.field.timing, target.field.usual_unit
        assert timing
        if timing is Timing.DEVIATION:
            unit = self._sources.get("demand", Source()).unit
            text = _("{input} names no unit, so it is read {unit}.")
        else:
            unit, text = None, _("{input} names no unit, so it is read in {unit}.")
        if timing is Timing.DEVIATION or not usual:
            text = text.format(input=target.title, unit=time_label(timing, unit or own))
            self.findings.notes.append(Note(text, Topic.UNIT, target.key))
            return unit
        fits = median(
            [value for value in values if isinstance(value, int | float) and value] or [0]
        ) < Calendar().per_year(own)
        if fits and "time_unit" in self._sources and self._sources["time_unit"].column is not None:
            return None
        in_row = target.within is not None and target.within.kind is Kind.ROW
        key, title = (
            (str(target.path[0]), _(target.within.label)) if in_row and target.within else (target.key, target.title)
        )
        unit = self._units.get(key) or self._units.get(key.removesuffix("_sd")) or (own if fits else usual)
        question = _("{input} names no unit. Which is it in?").format(input=title)
        note = Note(text.format(input=title, unit=time_label(timing, unit)), Topic.UNIT, key, question=question)
        self._units[key] = unit
        return self.findings.propose(note, {each: time_label(timing, each) for each in reversed(UNIT_NAMES)}, unit)

    def report(self, at: int, key: str, reason: str, title: str = "") -> None:
        """A fault in the row at this position, under the column of `key` or else under `title`."""
        column = self._sources.get(key, Source()).column
        title = title if column is None else self.grid.titles[column]
        self.findings.bad_cells.append(BadCell(self.grid.rows[at], title, reason))

    def _column(self, target: Target, column: int, progress: Progress) -> tuple[list[Any], dict[int, str]]:
        title, cells = self.grid.titles[column], self.grid.columns[column]
        read = CellReader(cells, title, target.key, self.findings, progress, self.grid).read(target.field)
        if target.path[-1] in _ZERO_IS_NONE and (zeros := [at for at in read.faults if read.values[at] == 0]):
            text = _("Under “{column}”, 0 is read as none.")
            self.findings.notes.append(Note(text.format(column=title)))
            for at in zeros:
                read.values[at] = None
                del read.faults[at]
        if read.faults and self.of_items:
            self._forgive(target.key, read, title)
        for at, reason in read.faults.items():
            if self.grid.exported and target.field.kind is Kind.TEXT and read.values[at] != NO_VALUE:
                text = _("Under “{column}”, “{text}” is kept as a name, though it looks like a formula's error.")
                self.findings.notes.append(Note(text.format(column=title, text=read.values[at])))
            else:
                self.report(at, target.key, reason)
        if read_header(self.grid.headers[column]).misfits(target):
            self.findings.notes.append(not_converted(title))
        if target.field.timing and (beside := self.grid.units_beside(column)) is not None:
            named = enumerate(time_unit(words_of(cell_text(cell))) for cell in self.grid.columns[beside])
            return read.values, {at: unit for at, unit in named if unit} | read.units
        return read.values, read.units

    def _forgive(self, key: str, read: Values, title: str) -> None:
        """What a stock system writes, and means, though a plan cannot use it."""
        for at in list(read.faults):
            value = read.values[at]
            if key == "unit_price" and value == 0:
                self.free.add(at)
            elif key in _COUNTS and isinstance(value, str) and NOT_STOCKED.fullmatch(value):
                self.not_stocked.add(at)
            elif key in _COUNTS and not isinstance(value, str) and -1e15 < value < 0:
                self.findings.notes.append(
                    Note(_("Under “{column}”, amounts below zero are read as 0.").format(column=title))
                )
            else:
                continue
            read.values[at] = None
            del read.faults[at]

    def _single(self, target: Target, text: str) -> tuple[Any, str | None]:
        # Beside a column, the value is judged by itself and must not answer the column's questions.
        subject = target.key if self._sources[target.key].column is None else f"{target.key}="
        read = CellReader([text], target.title, subject, self.findings).read(target.field)
        for reason in read.faults.values():
            self.findings.gaps.append(Note(f"{target.title}: {reason}"))
        return read.values[0], read.units.get(0)


def _fill(records: list[dict[str, Any]], target: Target, values: list[Any]) -> None:
    key, inner = str(target.path[0]), target.path[-1]
    pairs = zip(records, values, strict=True)
    if target.within is None:
        for record, value in pairs:
            if value is not None:
                record[key] = value
        return
    size = len(target.within.parts)
    for record, value in pairs:
        if value is not None:
            record.setdefault(key, [None] * size if isinstance(inner, int) else {})[inner] = value
