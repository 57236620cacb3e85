"""The items that a table lists: a stock list's rows, or the codes in a table of sales."""

from dataclasses import replace
from typing import Any

import numpy as np

from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.editing.targets import NAME, SALES_HISTORY
from lotwise.importing import saved_choices
from lotwise.importing.item_list import keys_to_give, usage_key
from lotwise.importing.kinds import PRICES, SUPPLIERS
from lotwise.importing.mapping import Choices, Source, guess
from lotwise.importing.orders.columns import order_columns
from lotwise.importing.sales.across import period_columns
from lotwise.importing.sales.log_columns import is_cost, log_columns
from lotwise.importing.sales.shapes import ACROSS, LIST, LOG, name_column, sample_grid
from lotwise.importing.scenarios import Imported, convert, first_choices
from lotwise.importing.updating.matching import matched
from lotwise.importing.updating.merging import COUNTS, rows_of
from lotwise.importing.updating.tables import MODEL_KEY, Table
from lotwise.solvers import load_model
from lotwise.storage.project import Scenario
from lotwise.tables.findings import Findings, Note, Topic
from lotwise.tables.grid import Grid, cell_text
from lotwise.tables.headers import read_header
from lotwise.tables.numbers import read_numbers

_STAND_INS = {"order_cost": "1", "holding_rate": "20%", "holding_cost": "1", "unit_price": "1"}
_DEMANDS = ("demand", "setup", SALES_HISTORY)
_NAMES, _DESCRIPTIONS, _PRICES = range(3)


def item_grid(table: Table) -> Grid:
    """A row for each item. A table of sales must have been read."""
    grid, sales = table.grid, table.sales
    if sales is None or (named := sales.roles["item"]) is None:
        return grid
    lines = sales.lines
    if table.shape == ACROSS:
        firsts = {cell_text(cell): at for at, cell in reversed(list(enumerate(grid.columns[named])))}
        kept = {firsts[name] for name in lines.names}
        return replace(grid, notes=[]).without({at for at in range(len(grid.rows)) if at not in kept})
    price = _("Unit price") if sales.price_column is None else grid.titles[sales.price_column]
    headers = [grid.titles[named], _("Description"), price]
    others = ([given.get(name, "") for name in lines.names] for given in (lines.descriptions, lines.prices))
    sheet = replace(grid.sheet, hidden_rows=(), signs={})
    return Grid(sheet, 1, headers, headers, [list(lines.names), *others], list(range(2, len(lines.names) + 2)), [], [])


def choices_for(table: Table, grid: Grid, resources: list[dict[str, Any]] | None, *, whole: bool = False) -> Choices:
    """`resources` are those of the scenario that it updates; None where the table makes a new one.

    A list that is the `whole` of a plan must give the demand and the costs too.
    """
    if table.choices:
        return replace(table.choices, with_sales=not whole, updating=resources is not None)
    if table.shape == LOG:
        columns = {NAME: _NAMES, "description": _DESCRIPTIONS, "unit_price": _PRICES}
        return Choices({key: Source(at) for key, at in columns.items() if at in grid.filled}, with_sales=True)
    periods = found.columns if table.shape == ACROSS and (found := period_columns(table.grid)) else []
    model, updating = load_model(MODEL_KEY), resources is not None
    choices = first_choices(model, table.sheets, grid, with_sales=not whole, updating=updating, taken=periods)
    if table.sales:
        choices = _without_total(choices.with_source(NAME, Source(table.sales.roles["item"])), grid, periods)
    used = table.known.get("inputs", ())
    for resource in [each for each in resources or () if usage_key(str(each.get(NAME))) in used]:
        choices = replace(choices, resources={**choices.resources, resource[NAME]: resource})
        choices = choices.with_source(key := usage_key(resource[NAME]), choices.sources.get(key, Source()))
    restored = saved_choices.restored(table.known, choices, grid) if table.known else choices
    sources = {key: each for key, each in restored.sources.items() if not key.startswith("sales.")}
    if table.kind == PRICES:
        sources = {key: each for key, each in sources.items() if key not in (*COUNTS, "stock_date")}
    return replace(restored, sources=sources, doubts=() if table.known else restored.doubts)


def read_items(table: Table, grid: Grid, choices: Choices, progress: Progress) -> Imported:
    """The costs may be given later, so something stands in for them while the rest is checked."""
    missing = set() if choices.updating or not choices.with_sales else keys_to_give(choices) & _STAND_INS.keys()
    if "holding_cost" in missing and not choices.gives("holding_cost"):
        missing = {"holding_cost", *missing - {"holding_rate", "unit_price"}}
    missing = {key for key in missing if not choices.gives(key)}
    sources = {**choices.sources, **{key: Source(value=_STAND_INS[key]) for key in missing}}
    answers = {**choices.answers, **table.answers}
    if table.shape == LOG:
        answers.pop((Topic.BAD_ROWS, ""), None)
    imported = convert(load_model(MODEL_KEY), grid, replace(choices, sources=sources, answers=answers), "", progress)
    inputs = dict(imported.scenarios[0].inputs)
    for row in [inputs.get("defaults", {}), *inputs["items"]] if missing else ():
        for key in missing:
            row.pop(key, None)
    if table.shape == LOG:
        # Its rows are not the file's, and an item with no price is named with the others that lack something.
        imported.findings.bad_cells.clear()
        if choices.columns.get("unit_price") == _PRICES and not is_cost(grid.headers[_PRICES]):
            text = _("Unit prices are taken from “{column}”. If that is what customers pay, add a list of your costs.")
            imported.findings.notes.append(Note(text.format(column=grid.titles[_PRICES]), warns=True))
    kept = {key: value for key, value in inputs.items() if value != {}}
    return replace(imported, scenarios=[replace(imported.scenarios[0], inputs=kept)])


def stands_alone(table: Table) -> bool:
    """Whether it is a plain list of items, and no stock list that waits for its sales."""
    columns = _first_columns(table)
    return table.shape == LIST and ("on_hand" not in columns or not columns.keys().isdisjoint(_DEMANDS))


def continues(tables: list[Table], scenario: Scenario) -> bool:
    """Whether these look like later files about the scenario's items. A whole plan in one table does not."""
    items = rows_of(scenario.inputs, "items")
    for table in tables:
        columns = _first_columns(table)
        if table.shape == SUPPLIERS:
            return bool(items)
        if table.shape == LIST and "on_hand" not in columns and not columns.keys().isdisjoint(_DEMANDS):
            return False
        names = list(set(map(cell_text, table.grid.columns[columns[NAME]][:2000])) - {""}) if NAME in columns else []
        if 2 * (len(names) - matched(items, names, {}, once=False).count(None)) >= max(min(len(names), len(items)), 1):
            return True
    return False


def _first_columns(table: Table) -> dict[str, int]:
    """Judged by a sample, which is quick enough for the window's own thread."""
    sample = sample_grid(table.grid.sheet, table.grid.header_row) or table.grid
    if table.shape == LIST:
        return guess(load_model(MODEL_KEY), sample).columns
    if not table.is_sales:
        found = order_columns(sample, table.roles).of("item")
        return {} if found is None else {NAME: found}
    roles = table.roles
    named = name_column(sample, roles) if table.shape == ACROSS else log_columns(sample, roles, Findings()).item
    return {} if named is None else {NAME: named}


def _without_total(choices: Choices, grid: Grid, periods: list[int]) -> Choices:
    """The sum of the periods is no yearly demand, unless its header says so."""
    at = choices.columns.get("demand")
    if at is None or read_header(grid.headers[at]).unit:
        return choices
    total, *parts = (
        np.array(read_numbers(grid.columns[each][:50], grid.decimal_mark or ".").values, float)
        for each in (at, *periods)
    )
    return (
        choices.with_source("demand", None) if np.allclose(np.nan_to_num(total), np.nansum(parts, axis=0)) else choices
    )
