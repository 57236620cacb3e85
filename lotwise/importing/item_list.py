"""What an item list needs beyond its columns: the form of its costs, its groups and its resources."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from lotwise.core.checking import MOST_PROBLEMS
from lotwise.core.errors import InputError
from lotwise.core.fields import Field, Kind
from lotwise.core.names import name_key
from lotwise.core.places import explain
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.editing.targets import NAME, SALES_HISTORY, table_targets
from lotwise.importing.items.reading import ItemReader
from lotwise.importing.items.rows import ItemRows
from lotwise.importing.items.suppliers import same_for_each_supplier
from lotwise.importing.mapping import Choices, Source, holds_numbers, match_columns
from lotwise.importing.records import RecordReader
from lotwise.solvers.answer import check
from lotwise.solvers.model import Model, time_unit_of
from lotwise.solvers.multi_item.fields import COST_FORM, DEFAULTS, FORM_COLUMNS, GROUPS, ITEMS, RESOURCES, SUPPLIERS
from lotwise.storage.files import FileError
from lotwise.tables.cells import CellReader
from lotwise.tables.findings import Findings, Note, Topic, quoted
from lotwise.tables.grid import Grid, cell_text, find_grid, guess_header
from lotwise.tables.headers import match_headers
from lotwise.tables.sheets import Sheet

_LIMIT = next(part for part in RESOURCES.parts if part.key == "limit")
_MOST_CHECKS = 25
_DEFAULTED = [part.key for part in DEFAULTS.parts]
_GOALS = [part.key for part in ITEMS.parts if part.kind is Kind.RECORD]


def needed_keys(given: Mapping[str, Any]) -> set[str]:
    if _by_coefficients(given):
        return set(FORM_COLUMNS["coefficients"])
    by_rate = "holding_rate" in given or ("unit_price" in given and "holding_cost" not in given)
    return {"demand", "order_cost", *(("holding_rate", "unit_price") if by_rate else ("holding_cost",))}


def keys_to_give(choices: Choices) -> set[str]:
    """The needed columns, less those that the sales, the suppliers, the price breaks or a value for all items give."""
    given = {key.removeprefix("defaults.").partition(".")[0]: True for key in choices.sources}
    has_sales = choices.with_sales or SALES_HISTORY in given
    keys = needed_keys(given) - {key for key in _DEFAULTED if choices.gives(f"defaults.{key}")}
    if choices.gives("supplier.order_cost") or any("order_cost" in row for row in choices.suppliers):
        keys -= {"order_cost"}
    if any(key.startswith("price_breaks.") and key.endswith(".price") for key in choices.sources):
        keys -= {"unit_price"}
    if choices.gives("defaults.holding_rate") and "holding_cost" in given:
        keys -= {"unit_price"}
    return keys - {"demand"} if has_sales else keys


def is_idle(item: Mapping[str, Any]) -> bool:
    return 0 in (item.get("demand"), item.get("setup")) or bool(item.get("set_aside") or item.get("ended"))


def read(model: Model[Any, Any], choices: Choices, reader: RecordReader, progress: Progress) -> dict[str, Any]:
    """The scenario's inputs."""
    return read_with_rows(model, choices, reader, progress)[0]


def read_with_rows(
    model: Model[Any, Any], choices: Choices, reader: RecordReader, progress: Progress
) -> tuple[dict[str, Any], ItemRows]:
    items, findings = ItemReader(choices.targets(model), choices, reader), reader.findings
    inputs: dict[str, Any] = {COST_FORM.key: "coefficients"} if _by_coefficients(choices.sources) else {}
    inputs |= items.shared()
    defaults = inputs.get(DEFAULTS.key, {}) | items.defaults(time_unit_of(inputs))
    found, suppliers = items.items(time_unit_of(inputs), progress)
    resources = [_with_limit_read(resource, findings) for resource in choices.resources.values()]
    has_goals = any(key.partition(".")[0] in _GOALS for key in choices.sources)
    groups = _groups([*(found.items if has_goals else ()), *resources])
    if reader.grid.exported:
        findings.notes += _not_carried(groups, resources, in_workbook=bool(reader.grid.sheet.name))
    lists = {GROUPS: groups, ITEMS: found.items, RESOURCES: resources, SUPPLIERS: suppliers, DEFAULTS: defaults}
    return inputs | {field.key: rows for field, rows in lists.items() if rows}, found


def report_repeats(found: ItemRows, reader: RecordReader) -> None:
    names = [item.get(NAME) for item in found.items]
    seen = set()
    for name, at in zip(names, found.firsts, strict=True) if len(set(names)) < len(names) else ():
        if name is not None and name in seen:
            text = _("The name “{name}” is already used above. Give each its own name.")
            reader.report(at, NAME, text.format(name=name[:60]))
        seen.add(name)


def check_together(
    model: Model[Any, Any],
    inputs: dict[str, Any],
    reader: RecordReader,
    progress: Progress,
    positions: Sequence[int] = (),
) -> None:
    """Faults that no single cell shows. `positions` are the items' rows in the grid, where there is not one for each.

    Rows at fault already would hide them. A check names only so many, so it is repeated without those.
    """
    findings, rows = reader.findings, reader.grid.rows
    items = dict(zip(positions or range(len(rows)), inputs[ITEMS.key], strict=True))
    titles = {target.key: target.title for target in table_targets(ITEMS)}
    for _round in range(_MOST_CHECKS):
        told = {cell.row for cell in findings.bad_cells}
        sound = [at for at in items if rows[at] not in told]
        try:
            if sound:
                check(model, {**inputs, ITEMS.key: [items[at] for at in sound]}, progress)
            return
        except InputError as error:
            for problem in error.problems:
                match problem.place:
                    case (ITEMS.key, int(at), *path):
                        key = ".".join(map(str, path))
                        reader.report(sound[at], key, problem.message, titles.get(key, ""))
                    case _:
                        findings.gaps += map(Note, explain(model.inputs_field, inputs, [problem]))
            if len(error.problems) < MOST_PROBLEMS or findings.gaps or not findings.skips_bad_rows:
                findings.notes += [Note(_("More problems follow these."))] * (len(error.problems) >= MOST_PROBLEMS)
                return
    findings.gaps.append(Note(_("More problems follow these.")))


def usage_key(resource: str) -> str:
    return f"usage.{resource}"


def resource_columns(grid: Grid, guessed: Choices) -> dict[str, int]:
    """By name: the resources that headers name, then left-over columns of numbers, and the price for a budget."""
    columns = {name: guessed.sources.get(usage_key(name), Source()).column for name in guessed.resources}
    left = {grid.titles[at]: at for at in guessed.unused(grid) if holds_numbers(grid.columns[at])}
    budgets = [name for name, row in guessed.resources.items() if row.get("counts") == "value"]
    columns |= dict.fromkeys(budgets, guessed.columns.get("unit_price"))
    price = {} if budgets else {_("Budget"): guessed.columns.get("unit_price")}
    columns |= {name: at for name, at in (left | price).items() if name not in columns}
    return {name: at for name, at in columns.items() if at is not None}


def could_be_per_supplier(grid: Grid, choices: Choices) -> bool:
    """Whether the order cost may be that of a supplier's whole order. An export of Lotwise's says which it is."""
    supplier, cost = choices.columns.get("supplier"), choices.sources.get("order_cost")
    if supplier is None or cost is None or choices.updating or "order_cost" not in keys_to_give(choices):
        return False
    return cost.column is None or (not grid.exported and same_for_each_supplier(grid, supplier, cost.column))


def per_supplier(choices: Choices) -> Choices:
    """The order cost as the suppliers', once it is given."""
    if not choices.gives("order_cost"):
        return choices
    return choices.with_source("supplier.order_cost", choices.sources["order_cost"]).with_source("order_cost", None)


def with_limit(choices: Choices, name: str, column: int | None, limit: str | None) -> Choices:
    """A resource that a column uses up. A limit on the unit price is a budget, and follows the prices."""
    choices = choices.with_resource(name, limit)
    if column is not None and column != choices.columns.get("unit_price"):
        return choices.with_source(usage_key(name), Source(column))
    return replace(choices, resources={**choices.resources, name: {**choices.resources[name], "counts": "value"}})


def with_resource_sheet(choices: Choices, sheets: Sequence[Sheet], grid: Grid) -> Choices:
    """Take the limits and goals of resources from another sheet that lists them, as a template has."""
    # A plan's table of loads has names and limits too, but other columns beside them.
    tables = _side_tables(RESOURCES, {"limit"}, sheets, grid) if choices.resources else ()
    listed = next((rows for rows, unused in tables if not unused), {})
    return replace(
        choices, resources=listed | {name: row for name, row in choices.resources.items() if name not in listed}
    )


def with_supplier_sheet(choices: Choices, sheets: Sequence[Sheet], grid: Grid) -> Choices:
    """Take the terms from another sheet that lists the items' suppliers, each once."""
    if (column := choices.columns.get("supplier")) is None or len(sheets) < 2:
        return choices
    named = {name_key(cell_text(cell)) for cell in set(grid.columns[column])}
    tables = _side_tables(SUPPLIERS, {part.key for part in SUPPLIERS.parts[1:]}, sheets, grid)
    fitting = [pair for pair in tables if not named.isdisjoint(map(name_key, pair[0]))]
    # A plan's table of suppliers has more columns than their terms.
    listed, unused = min(fitting, key=lambda pair: len(pair[1]), default=({}, []))
    return choices if unused and grid.exported else replace(choices, suppliers=list(listed.values()))


def _side_tables(
    field: Field, telling: set[str], sheets: Sequence[Sheet], grid: Grid
) -> Iterator[tuple[dict[str, Any], list[int]]]:
    """Each other sheet with distinct names and a `telling` column: its rows by name, and its unused columns."""
    targets = table_targets(field)

    def score(texts: Sequence[str]) -> int:
        columns = match_headers(targets, texts)
        return len(columns) if NAME in columns and not telling.isdisjoint(columns) else 0

    others = [sheet for sheet in sheets if sheet is not grid.sheet and len(sheet.rows) < (field.most or 0) + 1000]
    for sheet in [sheet for sheet in others if guess_header(sheet, score)[0]]:
        try:
            table = find_grid([sheet], score)
        except FileError:
            continue
        sources, findings = match_columns(targets, table), Findings()
        rows = RecordReader(table, sources, findings).records(targets, [""] * len(table.rows), no_progress)
        listed = {row[NAME]: row for row in rows if NAME in row}
        if not findings.unsettled and len(listed) == sum(NAME in row for row in rows):
            yield listed, Choices(sources).unused(table)


def _with_limit_read(resource: Mapping[str, Any], findings: Findings) -> dict[str, Any]:
    name, limit = resource[NAME], resource.get("limit")
    title = _("Limit of {resource}").format(resource=name)
    read = CellReader([limit], title, f"limit.{name}", findings).read(_LIMIT)
    if limit in (None, ""):
        findings.gaps.append(Note(_("The resource “{name}” needs a limit.").format(name=name), Topic.LIMIT, name))
    findings.gaps += [Note(f"{title}: {reason}") for reason in read.faults.values()]
    return {**resource, "limit": read.values[0]}


def _not_carried(groups: list[str], resources: list[dict[str, Any]], *, in_workbook: bool) -> list[Note]:
    """What an exported table may have lost."""
    notes = []
    if resources and not in_workbook:
        notes.append(_("A CSV file carries the limits of resources, but not their goals or units. A workbook does."))
        text = _("The resource “{name}” has a soft limit and no goal, so it limits nothing until you give it one.")
        notes += [text.format(name=row[NAME]) for row in resources if row.get("hard") is False]
    if groups:
        text = _("A table has no list of priority groups, so they are those that goals name, from A to Z: {groups}.")
        notes.append(text.format(groups=quoted(groups[:10])))
    return list(map(Note, notes))


def _by_coefficients(given: Mapping[str, Any]) -> bool:
    return "demand" not in given and any(key in given for key in FORM_COLUMNS["coefficients"])


def _groups(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    goals = (row[key] for key in _GOALS for row in rows if isinstance(row.get(key), dict))
    return sorted({goal["group"] for goal in goals if isinstance(goal.get("group"), str)})
