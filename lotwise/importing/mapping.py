"""Which column or single value fills each input: the guess, and the user's changes to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from itertools import chain
from typing import Any

from lotwise.core.fields import Either, Field, Kind
from lotwise.editing.targets import NAME, Target, amounts_of, break_keys, tables_of, targets_of
from lotwise.importing.items.neighbours import Doubt, Matcher, Reading
from lotwise.importing.items.variants import stocked_rows, with_variants_named
from lotwise.importing.merit import judged_columns
from lotwise.solvers.common import UNIT_PRICE, holding_forms
from lotwise.solvers.model import Model
from lotwise.solvers.multi_item.item_fields import MOST_BREAKS
from lotwise.tables.findings import Answers
from lotwise.tables.grid import Grid, Score
from lotwise.tables.headers import match_headers, read_header
from lotwise.tables.profiles import holds_numbers as holds_numbers
from lotwise.tables.profiles import sample_of as sample_of
from lotwise.tables.resource_headers import resource_in
from lotwise.tables.spare_rows import is_blank


@dataclass(frozen=True)
class Source:
    """`value` stands for every row, or for the column's empty cells. `unit` is a unit of time."""

    column: int | None = None
    value: str = ""
    unit: str | None = None

    @property
    def gives(self) -> bool:
        return self.column is not None or bool(self.value.strip())


@dataclass(frozen=True)
class Choices:
    """`sources` are by target key. `resources` are rows of the model's table of them, by name.

    `with_sales`: a history comes with the list, so demand is not needed. `updating`: the list changes a scenario, so
    only names are needed. `taken` are columns that another reader uses. With `as_defaults`, a value for all items is
    kept once, where the scenario has a place for it. `suppliers` are rows from another sheet. Lots and prices that
    ended before `today` do not count. `present` has the items' suppliers so far, by `name_key`.
    """

    sources: Mapping[str, Source] = field(default_factory=dict)
    resources: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    answers: Answers = field(default_factory=dict)
    with_sales: bool = False
    updating: bool = False
    taken: Sequence[int] = ()
    as_defaults: bool = False
    suppliers: Sequence[Mapping[str, Any]] = ()
    doubts: Sequence[Doubt] = ()
    today: date | None = None
    present: Mapping[str, str] = field(default_factory=dict)

    @property
    def columns(self) -> dict[str, int]:
        return {key: source.column for key, source in self.sources.items() if source.column is not None}

    def gives(self, key: str) -> bool:
        return self.sources.get(key, Source()).gives

    def targets(self, model: Model[Any, Any]) -> list[Target]:
        breaks = (number for number in range(MOST_BREAKS + 2) if self.sources.keys() & set(break_keys(number)))
        return targets_of(model, list(self.resources), max(breaks, default=0))

    def reading_of(self, doubt: Doubt) -> int | None:
        """Which of its readings holds; None once the user has chosen other columns."""
        fitting = (all(self.columns.get(key) == at for key, at in read.items()) for _label, read in doubt.readings)
        return next((at for at, fits in enumerate(fitting) if fits), None)

    def with_source(self, key: str, source: Source | None) -> "Choices":
        sources = {each: kept for each, kept in {**self.sources, key: source}.items() if kept}
        return replace(self, sources=sources)

    def with_resource(self, name: str, limit: str | None = None) -> "Choices":
        """`limit` is as typed."""
        resource = {NAME: name, **self.resources.get(name, {}), **({} if limit is None else {"limit": limit})}
        return replace(self, resources={**self.resources, name: resource})

    def without_resource(self, name: str) -> "Choices":
        return replace(self, resources={each: row for each, row in self.resources.items() if each != name})

    def unused(self, grid: Grid) -> list[int]:
        used = {at for column in self.columns.values() for at in (column, grid.units_beside(column))}
        return [at for at in grid.filled if at not in used and at not in self.taken]


def header_score(model: Model[Any, Any]) -> Score:
    targets = targets_of(model)
    return lambda texts: len(set(match_headers(targets, texts).values()))


def column_source(grid: Grid, target: Target, column: int) -> Source:
    """A column in the unit that its header names."""
    return Source(column, unit=read_header(grid.headers[column]).unit if target.field.timing else None)


def match_columns(targets: Sequence[Target], grid: Grid, taken: Sequence[int] = ()) -> dict[str, Source]:
    return _sources(targets, grid, judged_columns(targets, grid, set(grid.filled) - set(taken)))


def _sources(targets: Sequence[Target], grid: Grid, columns: Mapping[str, int]) -> dict[str, Source]:
    return {target.key: column_source(grid, target, columns[target.key]) for target in targets if target.key in columns}


def guess(model: Model[Any, Any], grid: Grid, start: Choices | None = None) -> Choices:
    start = start or Choices()
    if tables := tables_of(model):
        choices = _guess_items(model, amounts_of(tables[0]), with_variants_named(grid), start)
    else:
        choices = replace(start, sources=match_columns(targets_of(model), grid, start.taken))
        if NAME not in choices.sources:
            named = (at for at in choices.unused(grid) if grid.profile(at).could_be_names)
            choices = choices.with_source(NAME, next(map(Source, named), None))
    for key, source in choices.sources.items():
        # Where a file gives an input in two forms, the first that is complete is enough.
        alone = without_rivals(model, choices, key) if key in choices.sources else choices
        if alone != choices and source.column is not None and not any(map(is_blank, grid.columns[source.column])):
            choices = alone
    return choices


def _guess_items(model: Model[Any, Any], amounts: Field | None, grid: Grid, start: Choices) -> Choices:
    sources: dict[str, Source] = {}
    resources = {}
    for at, header in enumerate(grid.headers):
        if amounts and (resource := resource_in(header, amounts)) and resource[NAME] not in resources:
            resources[resource[NAME]] = resource
            sources[f"{amounts.key}.{resource[NAME]}"] = Source(at)
    free = set(grid.filled) - {source.column for source in sources.values()} - set(start.taken)
    match = partial(Matcher, targets_of(model), free=free, with_sales=start.with_sales, updating=start.updating)
    found = match(grid)
    if (stocked := stocked_rows(grid, found.columns.get("on_hand"))) is not grid:
        found = match(stocked)
    sources |= {key: Source(value=value) for key, value in found.values.items()}
    matched = _sources(targets_of(model, (), MOST_BREAKS + 1), grid, found.columns)
    return replace(start, sources=matched | sources, resources=resources, doubts=found.doubts)


def with_reading(model: Model[Any, Any], grid: Grid, choices: Choices, reading: Reading) -> Choices:
    """One of a doubt's."""
    for target in targets_of(model):
        if target.key in reading[1]:
            column = reading[1][target.key]
            choices = choices.with_source(target.key, None if column is None else column_source(grid, target, column))
    return choices


def eithers_of(model: Model[Any, Any]) -> list[Either]:
    """A table's columns cannot declare their forms, but they share the usual ones of holding cost."""
    if tables_of(model):
        return [holding_forms(UNIT_PRICE)]
    entries = chain.from_iterable(section.entries for section in model.sections)
    return [_fitting_a_row(entry) for entry in entries if isinstance(entry, Either)]


def _fitting_a_row(either: Either) -> Either:
    forms = (form for form in either.forms if all(field.kind is not Kind.SERIES for field in form.fields))
    return replace(either, forms=tuple(forms))


def without_rivals(model: Model[Any, Any], choices: Choices, key: str) -> Choices:
    """Drop the other ways of giving the input that `key` gives."""
    for either in eithers_of(model):
        if own := [form for form in either.forms if form.given({key: True})]:
            for rival in chain.from_iterable(form.given(choices.sources) for form in either.forms if form not in own):
                choices = choices.with_source(rival.key, None)
    return choices
