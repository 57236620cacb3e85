"""`lotwise import` with sales, with several tables, or into a project: which flag goes to which table."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from lotwise.cli import mapping_flags, table_options
from lotwise.core.errors import UserError
from lotwise.core.names import name_key
from lotwise.importing.items.choosing import OTHER_STORES
from lotwise.importing.kinds import KINDS, ORDERS
from lotwise.importing.mapping import Choices
from lotwise.importing.orders import columns as of_orders
from lotwise.importing.orders.deliveries import ARRIVED, CLEAR
from lotwise.importing.sales.log_columns import ROLES
from lotwise.importing.sales.shapes import LIST, LOG
from lotwise.importing.updating.changes import changes, summary
from lotwise.importing.updating.combining import combine
from lotwise.importing.updating.counts import HOLD, NONE_LEFT
from lotwise.importing.updating.effects import effect
from lotwise.importing.updating.histories import REPLACE
from lotwise.importing.updating.lacking import lacks
from lotwise.importing.updating.memory import memory_of
from lotwise.importing.updating.merging import ADD
from lotwise.importing.updating.tables import MODEL_KEY, Table, open_tables
from lotwise.importing.updating.typed import TAKE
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
    "kind": [],
    "store": [],
    **dict.fromkeys(("rewrite", "older", "typed", "uncounted", "same_kind")),
}
_SALES, _ORDERS = "sales.", "orders."
_MOST_BOOKED = 20


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "more", type=Path, nargs="*", metavar="table", help=f"for {MODEL_KEY}: sales, open orders, prices or suppliers"
    )
    parser.add_argument(
        "--kind", action="append", default=[], metavar="[FILE=]KIND", help=f"what a table is: {', '.join(KINDS)}"
    )
    parser.add_argument(
        "--store", action="append", default=[], metavar="NAME", help="count only the stock in these stores"
    )
    parser.add_argument(
        "--two-counts", dest="same_kind", choices=(ADD, SKIP), help="skip: the second replaces the first"
    )
    update = parser.add_argument_group("to update a project")
    update.add_argument("--into", type=Path, metavar="PROJECT", help="change this project, or with -o a copy of it")
    update.add_argument("--scenario", metavar="NAME", help=f"where it has several of {MODEL_KEY}")
    update.add_argument("--on-order", choices=(KEEP, ARRIVED, CLEAR), help="where the new stock list does not say")
    update.add_argument("--new-items", choices=(ADD, SKIP), help="whether to add the items that the scenario lacks")
    update.add_argument("--uncounted", choices=(HOLD, KEEP, NONE_LEFT), help="items that the new count lacks")
    for flag, topic, answer, about in (
        ("--rewrite-history", "rewrite", REPLACE, "let the files change sales that are known"),
        ("--keep-history", "rewrite", KEEP, "take only the sales that are new"),
        ("--take-older-count", "older", TAKE, "let a count replace a newer one"),
        ("--keep-newer-count", "older", KEEP, "pass over a count that is older"),
        ("--take-from-files", "typed", TAKE, "let new values replace those that were typed"),
        ("--keep-typed", "typed", KEEP, "keep what was typed"),
    ):
        update.add_argument(flag, dest=topic, action="store_const", const=answer, help=about)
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
    flagged = {
        Topic.ON_ORDER: arguments.on_order,
        Topic.NEW_ITEMS: arguments.new_items,
        Topic.REWRITE: arguments.rewrite,
    }
    flagged |= {Topic.OLDER_COUNT: arguments.older, Topic.TYPED: arguments.typed}
    flagged |= {Topic.UNCOUNTED: arguments.uncounted, Topic.SAME_KIND: arguments.same_kind}
    if arguments.store:
        answers |= {(Topic.STORES, name_key(name)): KEEP for name in arguments.store} | {
            (Topic.STORES, OTHER_STORES): SKIP
        }
    answers |= {(topic, ""): answer for topic, answer in flagged.items() if answer}
    topics = {topic for topic, _subject in answers}
    kept = [{key: answer for key, answer in table.answers.items() if key[0] not in topics} for table in tables]
    tables = [replace(table, answers=own | answers) for table, own in zip(tables, kept, strict=True)]
    for said in arguments.kind:
        tables = _with_kind(tables, *said.rpartition("=")[::2])
    sales, orders = (
        {key.removeprefix(lead): column for key, column in arguments.map if key.startswith(lead)}
        for lead in (_SALES, _ORDERS)
    )
    return _with_roles(tables, sales, orders)


def _with_kind(tables: list[Table], file: str, kind: str) -> list[Table]:
    if kind not in KINDS:
        raise UserError(f"--kind: there is no kind “{kind}”. Choose one of {', '.join(KINDS)}.")
    meant = [table for table in tables if Path(file).name in ("", table.path.name, table.title)]
    if len(meant) != 1:
        raise UserError(f"--kind: say which table, as in --kind {tables[-1].path.name}={kind}.")
    return [table.taken_as(kind) if table is meant[0] else table for table in tables]


def combined(
    arguments: Namespace, tables: list[Table], into: Scenario | None, currency: str = ""
) -> tuple[Scenario, list[str]]:
    """And what to tell of it."""
    whole = into is None and [table.shape for table in tables] == [LIST]
    flags = _Flags(arguments, whole)
    result = combine(tables, into, adjust=flags.adjust, whole=whole)
    titled = [(f"{table.title}: " * bool(tables[1:]), own) for table, own in zip(tables, result.findings, strict=True)]
    told = (
        []
        if whole
        else [
            "Read as: "
            + "; ".join(f"{table.title}, {kind}" for table, kind in zip(tables, result.kinds, strict=True))
            + ". (--kind FILE=KIND)"
        ]
    )
    for title, findings in [*titled, ("", result.overall)]:
        try:
            table_options.refuse_unless_settled(findings, bad_cells_too=True)
        except UserError as error:
            raise UserError(f"{title}{error}") from error
        told += [title + line for line in table_options.told(findings)]
    flags.refuse_unused()
    inputs = dict(result.scenario.inputs)
    if whole:
        return result.scenario, told
    booked = (
        [f"{' '.join(filter(None, each[:2]))}: {each.units}. {each.what}." for each in result.booked] if into else []
    )
    told += booked[:_MOST_BOOKED] + [f"And {len(booked) - _MOST_BOOKED} more in the order book."] * (
        len(booked) > _MOST_BOOKED
    )
    before = into.inputs if into else {"items": inputs["items"]}
    told += summary(before, inputs, changes(before, inputs)) or ["No item or date changes."] * bool(into)
    if into and (found := effect(into.inputs, inputs, currency)):
        told += found.sentences
    if needed := [lack.field.key for lack in lacks(inputs) if lack.needed]:
        told.append(f"There is no plan yet. It needs {' '.join(f'--set {key}=VALUE' for key in needed)}.")
    return result.scenario, told


def _with_roles(tables: list[Table], columns: dict[str, str], orders: dict[str, str]) -> list[Table]:
    """`--map sales.date=COLUMN` and its like. Where no table was taken for sales, they make a log of the last."""
    if unknown := columns.keys() - ROLES.keys():
        raise UserError(f"There is no sales.{unknown.pop()}. A log has {', '.join(_SALES + role for role in ROLES)}.")
    if unknown := orders.keys() - of_orders.ROLES.keys():
        raise UserError(f"There is no orders.{unknown.pop()}. Choose from {', '.join(of_orders.ROLES)}.")
    if columns and not any(table.is_sales for table in tables):
        tables = [*tables[:-1], replace(tables[-1], shape=LOG, known={})]
    chosen = (columns if table.is_sales else orders if table.shape == ORDERS else {} for table in tables)
    return [
        replace(table, roles={**table.roles, **{role: table.grid.find(column) for role, column in own.items()}})
        for table, own in zip(tables, chosen, strict=True)
    ]


class _Flags:
    """`--set` goes to the first list, and `--map` and `--unit` to each list that has the column."""

    def __init__(self, arguments: Namespace, whole: bool) -> None:
        self._whole, self._maps = whole, [pair for pair in arguments.map if not pair[0].startswith((_SALES, _ORDERS))]
        self._sets, self._units = arguments.set, arguments.unit
        self._unused = {("--map", *pair) for pair in self._maps} | {("--unit", *pair) for pair in self._units}

    def adjust(self, _table: Table, grid: Grid, choices: Choices) -> Choices:
        model = load_model(MODEL_KEY)
        maps = [pair for pair in self._maps if self._whole or not pair[1] or _has(grid, pair[1])]
        choices = mapping_flags.with_flags(model, grid, choices, Namespace(map=maps, set=self._sets, unit=[]))
        units = [pair for pair in self._units if self._whole or pair[0] in choices.sources]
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
