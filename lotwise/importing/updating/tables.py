"""The tables that some files hold: items, sales, open orders or suppliers."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.importing import saved_choices
from lotwise.importing.kinds import MOVEMENTS, OF_SALES, ORDERS, SALES, SHAPES, SUPPLIERS, judged, may_be_purchases
from lotwise.importing.mapping import Choices, Source, guess, header_score
from lotwise.importing.orders.columns import order_columns, order_score
from lotwise.importing.sales.across import period_columns, read_across
from lotwise.importing.sales.lines import NO_LINES, Lines
from lotwise.importing.sales.log import read_log
from lotwise.importing.sales.log_columns import ROLES, log_columns, log_score
from lotwise.importing.sales.long_text import LongSheet
from lotwise.importing.sales.shapes import (
    ACROSS,
    LIST,
    LOG,
    name_column,
    open_sheets,
    sample_grid,
    saved_on,
)
from lotwise.importing.updating.memory import Memory
from lotwise.solvers import load_model
from lotwise.tables.findings import Answers, Findings, Note, Topic
from lotwise.tables.grid import Grid, find_grid, guess_header, shown_rows
from lotwise.tables.sheets import Sheet, read_sheets

MODEL_KEY = "multi_item"
_MOST_SHEETS = 20
_OF_ONE_UPDATE = (Topic.BAD_ROWS, Topic.KIND, Topic.REWRITE, Topic.OLDER_COUNT, Topic.TYPED, Topic.UNCOUNTED)


@dataclass(frozen=True)
class Sales:
    """`roles` are the columns that were read."""

    lines: Lines
    findings: Findings
    roles: Mapping[str, int | None]
    price_column: int | None = None


@dataclass(frozen=True)
class Table:
    """`choices` for its items and `roles` for its sales are the user's; what they leave open is guessed.

    `known` is the remembered mapping that fits it. `sales` are kept once read, since a long log takes a while.
    `kind` is what the user has said that it is.
    """

    path: Path
    saved_on: date
    sheets: list[Sheet]
    grid: Grid
    shape: str
    encoding: str | None = None
    known: Mapping[str, Any] = field(default_factory=dict)
    choices: Choices | None = None
    roles: Mapping[str, int | None] = field(default_factory=dict)
    answers: Answers = field(default_factory=dict)
    sales: Sales | None = None
    kind: str | None = None

    @property
    def is_sales(self) -> bool:
        return self.shape in OF_SALES

    def taken_as(self, kind: str) -> "Table":
        """On the user's word."""
        shape = ACROSS if kind == SALES and period_columns(self.grid) else SHAPES[kind]
        if shape == self.shape:
            return replace(self, kind=kind, choices=None, sales=None)
        if isinstance(self.grid.sheet, LongSheet):
            sheets = read_sheets(self.path, self.encoding)
            return replace(self, sheets=sheets, grid=find_grid(sheets, log_score, None, self.grid.header_row)).taken_as(
                kind
            )
        return replace(self, kind=kind, shape=shape, known={}, choices=None, roles={}, sales=None)

    @property
    def title(self) -> str:
        return f"{self.path.name} ({self.grid.sheet.name})" if self.sheets[1:] else self.path.name

    def answered(self, answers: Answers) -> "Table":
        return replace(self, answers={**self.answers, **answers}, sales=None)


def open_tables(
    path: Path,
    memory: Memory,
    encoding: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    progress: Progress = no_progress,
) -> list[Table]:
    """Usually one. A workbook whose list gives no demand may hold the sales on other sheets. Raises `FileError`."""
    namesakes = (each.get("encoding") for each in memory.files if _stem(str(each.get("file"))) == _stem(path.name))
    encoding = encoding or next((each for each in namesakes if isinstance(each, str)), None)
    sheets, step = open_sheets(path, encoding, portion(progress, 0, 0.8)), portion(progress, 0.8, 1)
    named = [each for at, each in enumerate(sheets, 1) if sheet and sheet.casefold() in (each.name.casefold(), str(at))]
    shown = named[:1] or [each for each in sheets if not each.hidden][:_MOST_SHEETS] or sheets[:1]
    shapes = [_remembered_shape(each, memory, header_row) or judged(each, header_row) for each in shown]
    apart = [(each, *found) for each, found in zip(shown, shapes, strict=True) if found[0] in (ORDERS, SUPPLIERS)]
    model = load_model(MODEL_KEY)
    score, grids = header_score(model), []
    rest = [
        (each, shape) for each, (shape, _row) in zip(shown, shapes, strict=True) if shape not in (ORDERS, SUPPLIERS)
    ]
    # A cover sheet is no list of items.
    if apart and all(shape == LIST and guess_header(each, score)[0] <= 1 for each, shape in rest):
        return [_opened_apart(path, sheets, encoding, memory, *each) for each in apart]
    lists = [(each, row) for each, (shape, row) in zip(shown, shapes, strict=True) if shape == LIST]
    sales_shape = LOG if any(shape == LOG for shape, _row in shapes) else ACROSS
    sales = [(each, row) for each, (shape, row) in zip(shown, shapes, strict=True) if shape == sales_shape]
    if (sheet and not named and sheets[0].name) or not sales:
        lists = [(each, row) for each, row in lists if row is not None and header_row is None] if not sheet else []
        chosen = (lists[0][0].name if sheets[1:] else None, lists[0][1]) if lists else (sheet, header_row)
        grids, sales = [(LIST, find_grid(sheets, score, *chosen, step))], []
    elif others := [each for each, _row in lists if guess_header(each, score)[0] > 1]:
        grids = [(LIST, find_grid(others, score, None, header_row, step))]
        if grids[0][1].exported or {"demand", "setup"} & guess(model, grids[0][1]).columns.keys():
            grids, sales = [(LIST, find_grid(sheets, score, None, header_row, step))], []
    grids += [(sales_shape, find_grid([each], log_score, None, row, step)) for each, row in sales]
    tables = [recalled(Table(path, saved_on(path), sheets, grid, shape, encoding), memory) for shape, grid in grids]
    # A list reads the suppliers' sheet itself, and a workbook of Lotwise's own has orders that are not yet placed.
    orders = [each for each in apart if each[1] == ORDERS and not any(grid.exported for _shape, grid in grids)]
    return [*tables, *(_opened_apart(path, sheets, encoding, memory, *each) for each in orders)]


def _opened_apart(
    path: Path, sheets: list[Sheet], encoding: str | None, memory: Memory, sheet: Sheet, shape: str, row: int | None
) -> Table:
    if isinstance(sheet, LongSheet):
        sheets = [sheet := read_sheets(path, encoding)[0]]
    return recalled(
        Table(path, saved_on(path), sheets, find_grid([sheet], order_score, None, row), shape, encoding), memory
    )


def recalled(table: Table, memory: Memory) -> Table:
    """With the mapping that fits it best, and the answers that were given about that file."""
    fitting = [
        each for each in memory.files if each.get("shape") == table.shape and saved_choices.fits(each, table.grid)
    ]
    if not fitting:
        return table
    headers = _headers(table.grid, table.shape)
    known = max(fitting, key=lambda each: (each.get("headers") == headers, len(each["inputs"])))
    restored = saved_choices.restored(known, Choices(), table.grid)
    roles = {key.removeprefix("sales."): at for key, at in restored.columns.items() if key.startswith("sales.")}
    kind = known.get("kind") if known.get("headers") == headers and str(known.get("kind")) in SHAPES else None
    return replace(table, known=known, roles=roles, answers=restored.answers, kind=kind)


def entry_of(table: Table, choices: Choices | None) -> dict[str, Any]:
    """What to remember of it. A value for all rows is not kept, or it would undo what is typed later."""
    sources = {key: replace(each, value="") for key, each in (choices.sources if choices else {}).items()}
    answers = {**(choices.answers if choices else {}), **table.answers}
    if table.shape == ORDERS:
        sources |= {"sales.item": Source(order_columns(table.grid, table.roles).of("item"))}
        sources |= {f"sales.{role}": Source(at) for role, at in table.roles.items()}
    if table.sales:
        sources |= {f"sales.{role}": Source(at) for role, at in table.sales.roles.items()}
        answers |= {(Topic.DATE_ORDER, "date"): order} if (order := table.sales.lines.date_order) else {}
    kept = {key: answer for key, answer in answers.items() if key[0] not in _OF_ONE_UPDATE}
    periods = found.columns if table.shape == ACROSS and (found := period_columns(table.grid)) else ()
    return {
        "file": table.path.name,
        "shape": table.shape,
        **({"encoding": table.encoding} if table.encoding else {}),
        **({"kind": table.kind} if table.kind else {}),
        "header_row": table.grid.header_row,
        "headers": _headers(table.grid, table.shape),
        **saved_choices.saved(Choices(sources, answers=kept, taken=periods), table.grid),
    }


def with_sales_read(table: Table, progress: Progress = no_progress) -> Table:
    if not table.is_sales or table.sales:
        return table
    findings = Findings(table.answers, list(table.grid.notes))
    seen = table.known.get("headers") == _headers(table.grid, table.shape) if table.known else table.roles
    if table.shape == LOG and not (table.kind or seen) and may_be_purchases(table.grid, table.path.name):
        text = _("This could be a log of sales, or of what you bought. Say which it is.")
        findings.gaps.append(Note(text, Topic.KIND, table.path.name))
    if isinstance(table.grid.sheet, LongSheet):
        findings.notes.clear()
    grid, lines, price = shown_rows(table.grid, findings), NO_LINES, None
    if table.shape == ACROSS:
        roles = {"item": name_column(grid, table.roles)}
        if roles["item"] is not None:
            lines = read_across(grid, roles["item"], table.saved_on, findings, progress)
    else:
        columns = log_columns(grid, table.roles, findings)
        roles, price = {role: getattr(columns, role) for role in ROLES}, columns.price
        if columns.item is not None:
            lines = read_log(grid, columns, findings, progress, movements=table.kind == MOVEMENTS)
    if roles["item"] is None:
        findings.gaps.append(Note(_("No column names the items."), Topic.SALES_COLUMN, "item"))
    elif not lines.days.size and not findings.unsettled:
        findings.gaps.append(Note(_("There is no row with both a date and a value.")))
    findings.gaps, findings.notes = (list(map(_by_role, notes)) for notes in (findings.gaps, findings.notes))
    return replace(table, sales=Sales(lines, findings, roles, price))


def _by_role(note: Note) -> Note:
    role = {Topic.DATE_COLUMN: "date", Topic.COLUMN: "quantity"}.get(note.topic) if note.topic else None
    return replace(note, topic=Topic.SALES_COLUMN, subject=role) if role else note


def _remembered_shape(sheet: Sheet, memory: Memory, header_row: int | None) -> tuple[str, int] | None:
    """The user's word on a file with just these headers beats a guess."""
    for entry in memory.files if header_row is None else ():
        shape, row = entry.get("shape"), entry.get("header_row")
        grid = sample_grid(sheet, row) if shape in (ACROSS, *SHAPES.values()) and type(row) is int and row > 0 else None
        if grid and _headers(grid, str(shape)) == entry.get("headers") and (shape != ACROSS or period_columns(grid)):
            return str(shape), grid.header_row
    return None


def _headers(grid: Grid, shape: str) -> Sequence[str]:
    periods = found.columns if shape == ACROSS and (found := period_columns(grid)) else ()
    return [header[:100] for at, header in enumerate(grid.headers) if header and at not in periods]


def _stem(name: str) -> str:
    """Exports are often named by their day."""
    return re.sub(r"[\W\d_]+", "", name.casefold())
