"""`lotwise import` with sales, with several tables, or into a project: which flag goes to which table."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from lotwise.cli import mapping_flags, table_options
from lotwise.core.errors import UserError
from lotwise.importing.mapping import Choices
from lotwise.importing.sales.log_columns import ROLES
from lotwise.importing.sales.shapes import LIST, LOG
from lotwise.importing.updating.arrivals import ARRIVED, CLEAR
from lotwise.importing.updating.changes import changes, summary
from lotwise.importing.updating.combining import combine
from lotwise.importing.updating.lacking import lacks
from lotwise.importing.updating.memory import memory_of
from lotwise.importing.updating.merging import ADD
from lotwise.importing.updating.tables import MODEL_KEY, Table, open_tables
from lotwise.solvers import load_model
from lotwise.storage.project import Scenario
from lotwise.tables.findings import KEEP, SKIP, Topic, Unsettled
from lotwise.tables.grid import Grid

USUAL: dict[str, Any] = {
    "more": [],
    "into": None,
    "scenario": None,
    "on_order": None,
    "new_items": None,
    "dry_run": False,
}
_SALES = "sales."
_MOST_NAMED, _NAMED_IN_NOTES = 2000, 8


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("more", type=Path, nargs="*", metavar="table", help=f"for {MODEL_KEY}: sales, or a price list")
    update = parser.add_argument_group("to update a project")
    update.add_argument("--into", type=Path, metavar="PROJECT", help="change this project, or with -o a copy of it")
    update.add_argument("--scenario", metavar="NAME", help=f"where it has several of {MODEL_KEY}")
    update.add_argument("--on-order", choices=(KEEP, ARRIVED, CLEAR), help="where the new stock list does not say")
    update.add_argument("--new-items", choices=(ADD, SKIP), help="whether to add the items that the scenario lacks")
    update.add_argument("--dry-run", action="store_true", help="say what would change, and save nothing")


def opened(arguments: Namespace, into: Scenario | None) -> list[Table]:
    """`--header-row` is the first file's, and `--sheet` that of each workbook which has it."""
    memory, tables = memory_of(into), []
    for at, path in enumerate([arguments.table, *arguments.more]):
        row = None if at else arguments.header_row
        try:
            tables += open_tables(path, memory, arguments.encoding, arguments.sheet, row)
        except Unsettled as error:
            if error.topic is not Topic.SHEET or not arguments.more:
                raise
            tables += open_tables(path, memory, arguments.encoding, None, row)
    answers = table_options.answers_of(arguments)
    flagged = {Topic.ON_ORDER: arguments.on_order, Topic.NEW_ITEMS: arguments.new_items}
    answers |= {(topic, ""): answer for topic, answer in flagged.items() if answer}
    topics = {topic for topic, _subject in answers}
    kept = [{key: answer for key, answer in table.answers.items() if key[0] not in topics} for table in tables]
    tables = [replace(table, answers=own | answers) for table, own in zip(tables, kept, strict=True)]
    return _with_roles(
        tables, {key.removeprefix(_SALES): column for key, column in arguments.map if key.startswith(_SALES)}
    )


def combined(arguments: Namespace, tables: list[Table], into: Scenario | None) -> tuple[Scenario, list[str]]:
    """And what to tell of it."""
    flags = _Flags(arguments)
    result = combine(tables, into, adjust=flags.adjust)
    titled = [(f"{table.title}: " * bool(tables[1:]), own) for table, own in zip(tables, result.findings, strict=True)]
    told = []
    for title, findings in [*titled, ("", result.overall)]:
        try:
            table_options.refuse_unless_settled(findings, bad_cells_too=True)
        except UserError as error:
            raise UserError(f"{title}{error}") from error
        told += [title + line for line in table_options.told(findings)]
    flags.refuse_unused()
    inputs = dict(result.scenario.inputs)
    for why, names in result.asides:
        told += [f"{why}: {', '.join(map(str, names[:_MOST_NAMED]))}"] * (len(names) > _NAMED_IN_NOTES)
    before = into.inputs if into else {"items": inputs["items"]}
    told += summary(before, inputs, changes(before, inputs)) or ["No item or date changes."] * bool(into)
    if needed := [lack.field.key for lack in lacks(inputs) if lack.needed]:
        told.append(f"There is no plan yet. It needs {' '.join(f'--set {key}=VALUE' for key in needed)}.")
    return result.scenario, told


def _with_roles(tables: list[Table], columns: dict[str, str]) -> list[Table]:
    """`--map sales.date=COLUMN` and its like. Where no table was taken for sales, they make a log of the last."""
    if unknown := columns.keys() - ROLES.keys():
        raise UserError(f"There is no sales.{unknown.pop()}. A log has {', '.join(_SALES + role for role in ROLES)}.")
    if columns and all(table.shape == LIST for table in tables):
        tables = [*tables[:-1], replace(tables[-1], shape=LOG, known={})]
    return [
        replace(table, roles={**table.roles, **{role: table.grid.find(column) for role, column in columns.items()}})
        if table.shape != LIST
        else table
        for table in tables
    ]


class _Flags:
    """`--set` goes to the first list, and `--map` and `--unit` to each list that has the column."""

    def __init__(self, arguments: Namespace) -> None:
        self._maps = [pair for pair in arguments.map if not pair[0].startswith(_SALES)]
        self._sets, self._units = arguments.set, arguments.unit
        self._unused = {("--map", *pair) for pair in self._maps} | {("--unit", *pair) for pair in self._units}

    def adjust(self, _table: Table, grid: Grid, choices: Choices) -> Choices:
        model = load_model(MODEL_KEY)
        maps = [pair for pair in self._maps if not pair[1] or _has(grid, pair[1])]
        choices = mapping_flags.with_flags(model, grid, choices, Namespace(map=maps, set=self._sets, unit=[]))
        units = [pair for pair in self._units if pair[0] in choices.sources]
        self._sets = []
        self._unused -= {("--map", *pair) for pair in maps} | {("--unit", *pair) for pair in units}
        return mapping_flags.with_flags(model, grid, choices, Namespace(map=[], set=[], unit=units))

    def refuse_unused(self) -> None:
        if unused := [*sorted(self._unused), *(("--set", *pair) for pair in self._sets)]:
            raise UserError("{} {}={} fits no list of items among these tables.".format(*unused[0]))


def _has(grid: Grid, column: str) -> bool:
    try:
        grid.find(column)
    except Unsettled:
        return False
    return True
