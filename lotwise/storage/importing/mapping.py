"""Which column or single value fills each input: the guess, and the user's changes to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from lotwise.core.fields import Either, Kind
from lotwise.solvers.common import UNIT_PRICE, holding_forms
from lotwise.solvers.model import Model
from lotwise.storage.importing.findings import Answers
from lotwise.storage.importing.grid import Grid, Score, cell_text
from lotwise.storage.importing.headers import match_headers, read_header
from lotwise.storage.importing.numbers import read_numbers
from lotwise.storage.importing.profiles import holds_numbers as holds_numbers
from lotwise.storage.importing.profiles import sample_of as sample_of
from lotwise.storage.importing.resources import resource_in
from lotwise.storage.importing.spare_rows import is_blank
from lotwise.storage.importing.targets import NAME, Target, amounts_of, tables_of, targets_of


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
    only names are needed. `taken` are columns that another reader uses.
    """

    sources: Mapping[str, Source] = field(default_factory=dict)
    resources: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    answers: Answers = field(default_factory=dict)
    with_sales: bool = False
    updating: bool = False
    taken: Sequence[int] = ()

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
        used = {source.column for source in self.sources.values()}
        return [at for at in grid.filled if at not in used and at not in self.taken]


def header_score(model: Model[Any, Any]) -> Score:
    targets = targets_of(model)
    return lambda texts: len(set(match_headers(targets, texts).values()))


def column_source(grid: Grid, target: Target, column: int) -> Source:
    """A column in the unit that its header names."""
    return Source(column, unit=read_header(grid.headers[column]).unit if target.field.timing else None)


def match_columns(targets: Sequence[Target], grid: Grid, taken: Sequence[int] = ()) -> dict[str, Source]:
    free = set(grid.filled) - set(taken)
    headers = [header if at in free else "" for at, header in enumerate(grid.headers)]
    columns = match_headers(targets, headers)
    # "Holding cost" over cells such as 20% is the rate.
    for target in targets:
        at = columns.get(target.key)
        if at is not None and target.field.kind is Kind.MONEY and _all_percentages(grid.columns[at]):
            headers[at] = "% " + headers[at]
            columns = match_headers(targets, headers)
    return {target.key: column_source(grid, target, columns[target.key]) for target in targets if target.key in columns}


def guess(model: Model[Any, Any], grid: Grid, start: Choices | None = None) -> Choices:
    start = start or Choices()
    sources: dict[str, Source] = {}
    resources = {}
    if (tables := tables_of(model)) and (amounts := amounts_of(tables[0])):
        for at, header in enumerate(grid.headers):
            if (resource := resource_in(header, amounts)) and resource[NAME] not in resources:
                resources[resource[NAME]] = resource
                sources[f"{amounts.key}.{resource[NAME]}"] = Source(at)
    taken = [source.column for source in sources.values() if source.column is not None]
    matched = match_columns(targets_of(model), grid, [*taken, *start.taken])
    choices = replace(start, sources=matched | sources, resources=resources)
    for key, source in choices.sources.items():
        # Where a file gives an input in two forms, the first that is complete is enough.
        alone = without_rivals(model, choices, key) if key in choices.sources else choices
        if alone != choices and source.column is not None and not any(map(is_blank, grid.columns[source.column])):
            choices = alone
    if NAME not in choices.sources and (described := choices.sources.get("description")):
        choices = choices.with_source("description", None).with_source(NAME, described)
    if NAME not in choices.sources:
        named = (at for at in choices.unused(grid) if _could_be_names(grid.columns[at]))
        choices = choices.with_source(NAME, next(map(Source, named), None))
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


def _all_percentages(cells: Sequence[Any]) -> bool:
    sample = read_numbers(sample_of(cells), ".")
    return any(sample.values) and not sample.bare.any()


def _could_be_names(cells: Sequence[Any]) -> bool:
    return not holds_numbers(cells) and len(set(map(cell_text, cells)) - {""}) == len(cells)
