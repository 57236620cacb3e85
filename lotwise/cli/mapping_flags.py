"""`--map`, `--set` and `--unit`: where each input comes from, in place of the guess."""

import difflib
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from typing import Any

from lotwise.core.errors import UserError
from lotwise.editing.targets import Target, tables_of, targets_of
from lotwise.importing.item_list import with_limit
from lotwise.importing.items.packs import BY_THE_PACK, PACK, PIECE
from lotwise.importing.mapping import Choices, Source, column_source, without_rivals
from lotwise.solvers.model import Model
from lotwise.solvers.multi_item.item_fields import MOST_BREAKS
from lotwise.tables.cells import FRACTION, PERCENT
from lotwise.tables.findings import Topic
from lotwise.tables.grid import Grid
from lotwise.tables.headers import read_header

_BUDGETS = ("budget", "anggaran")


def add_flags(parser: ArgumentParser) -> None:
    for flag, form, about in (
        ("--map", "KEY=COLUMN", "take an input from this column, or from none; usage.NAME makes it a resource"),
        ("--set", "KEY=VALUE", "one value for all rows, such as 50, 20%% or '14 days'; limit.NAME is a resource's"),
        (
            "--unit",
            "KEY=UNIT",
            "a column's unit: day, week, month or year; percent or fraction; percent/month; piece or pack",
        ),
    ):
        parser.add_argument(flag, type=_pair, action="append", default=[], metavar=form, help=about)


def _pair(text: str) -> tuple[str, str]:
    key, sign, value = text.partition("=")
    if not sign:
        raise ArgumentTypeError(f"“{text}” has no =")
    return key.strip(), value.strip()


def with_flags(model: Model[Any, Any], grid: Grid, choices: Choices, arguments: Namespace) -> Choices:
    for key, _value in [*arguments.map, *arguments.set] if tables_of(model) else ():
        if key.startswith("usage.") and key != "usage.":
            choices = choices.with_resource(key.removeprefix("usage."))
    mapped: set[str] = set()
    for key, column in arguments.map:
        for target in _targets(model, choices, key):
            source = column_source(grid, target, grid.find(column)) if column else None
            choices = _chosen(model, choices, target, source, mapped)
    for key, value in arguments.set:
        if key.startswith("limit.") and tables_of(model):
            choices = _with_limit(grid, choices, key.removeprefix("limit."), value)
            continue
        for target in _targets(model, choices, key):
            source = choices.sources.get(target.key, Source()) if target.key in mapped else Source()
            choices = _chosen(model, choices, target, replace(source, value=value), mapped)
    for key, unit in arguments.unit:
        for target in _targets(model, choices, key):
            choices = _with_unit(choices, target, unit)
    return choices


def _chosen(
    model: Model[Any, Any], choices: Choices, target: Target, source: Source | None, given: set[str]
) -> Choices:
    """What a flag says beats a guess: at another form of the input, or at another meaning of the column."""
    kept = {key: each for key, each in choices.sources.items() if key in given}
    given.add(target.key)
    if source and source.column is not None and not target.is_amount:
        for key in [key for key, each in choices.sources.items() if each.column == source.column]:
            choices = choices.with_source(key, None)
    choices = without_rivals(model, choices, target.key) if source else choices
    return replace(choices, sources={**choices.sources, **kept}).with_source(target.key, source)


def _targets(model: Model[Any, Any], choices: Choices, key: str) -> list[Target]:
    """`lead_time` stands for all of `lead_time.1` to `lead_time.4`."""
    targets = targets_of(model, list(choices.resources), MOST_BREAKS)
    found = [each for each in targets if key == each.key or (key == each.path[0] and isinstance(each.path[-1], int))]
    if not found:
        nearest = difflib.get_close_matches(key[:100].lower(), [each.key for each in targets], n=1, cutoff=0)[0]
        raise UserError(f"There is no input “{key}” that a table can give. Did you mean {nearest}?")
    return found


def _with_limit(grid: Grid, choices: Choices, name: str, limit: str) -> Choices:
    """A limit alone makes a resource of the column with that name. A budget needs none."""
    if name in choices.resources:
        return choices.with_resource(name, limit)
    is_budget = name.casefold() in _BUDGETS and grid.headed(name.casefold()) is None
    return with_limit(choices, name, None if is_budget else grid.find(name), limit)


def _with_unit(choices: Choices, target: Target, text: str) -> Choices:
    said, source = read_header(text), choices.sources.get(target.key)
    scale = PERCENT if said.says_percent else FRACTION if said.says_fraction else None
    if not source:
        raise UserError(f"--unit {target.key}: no column or value gives this input.")
    if text.casefold() in (PIECE, PACK) and target.key in BY_THE_PACK:
        return replace(choices, answers={**choices.answers, (Topic.PACK, target.key): text.casefold()})
    if not (said.unit or scale) or (said.unit and not target.field.timing) or (scale and not target.is_fraction):
        raise UserError(f"--unit {target.key}: “{text}” is not a unit of this input.")
    answers = {**choices.answers, (Topic.PERCENT, target.key): scale} if scale else choices.answers
    return replace(choices.with_source(target.key, replace(source, unit=said.unit or source.unit)), answers=answers)
