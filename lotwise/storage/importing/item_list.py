"""What an item list needs beyond its columns: the form of its costs, its groups and its resources."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from lotwise.core.checking import MOST_PROBLEMS
from lotwise.core.errors import InputError
from lotwise.core.fields import Kind
from lotwise.core.places import explain
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.solvers.answer import check
from lotwise.solvers.model import Model, time_unit_of
from lotwise.solvers.multi_item.fields import COST_FORM, FORM_COLUMNS, GROUPS, ITEMS, RESOURCES
from lotwise.storage.files import FileError
from lotwise.storage.importing.cells import CellReader
from lotwise.storage.importing.findings import Findings, Note, Topic, quoted
from lotwise.storage.importing.grid import Grid, find_grid, guess_header
from lotwise.storage.importing.headers import match_headers
from lotwise.storage.importing.mapping import Choices, Source, holds_numbers, match_columns
from lotwise.storage.importing.records import RecordReader
from lotwise.storage.importing.sheets import Sheet
from lotwise.storage.importing.targets import NAME, Target, table_targets, targets_of

_LIMIT = next(part for part in RESOURCES.parts if part.key == "limit")
_GOALS = [part.key for part in ITEMS.parts if part.kind is Kind.RECORD]


def needed_keys(given: Mapping[str, Any]) -> set[str]:
    if _by_coefficients(given):
        return set(FORM_COLUMNS["coefficients"])
    by_rate = "holding_rate" in given or ("unit_price" in given and "holding_cost" not in given)
    return {"demand", "order_cost", *(("holding_rate", "unit_price") if by_rate else ("holding_cost",))}


def is_idle(item: Mapping[str, Any]) -> bool:
    return 0 in (item.get("demand"), item.get("setup"))


def read(model: Model[Any, Any], choices: Choices, reader: RecordReader, progress: Progress) -> dict[str, Any]:
    """The scenario's inputs."""
    targets, findings = targets_of(model, list(choices.resources)), reader.findings
    inputs: dict[str, Any] = {COST_FORM.key: "coefficients"} if _by_coefficients(choices.sources) else {}
    for target in targets:
        if target.shared and target.key in choices.sources:
            inputs |= _shared(target, reader)
    units = [time_unit_of(inputs)] * len(reader.grid.rows)
    items = reader.records([each for each in targets if not each.shared], units, progress)
    if NAME not in choices.sources:
        findings.notes.append(Note(_("No column names the items, so they are numbered.")))
        unnamed = _("Item {number}")
        items = [{NAME: unnamed.format(number=at), **item} for at, item in enumerate(items, 1)]
    resources = [_with_limit_read(resource, findings) for resource in choices.resources.values()]
    has_goals = any(key.partition(".")[0] in _GOALS for key in choices.sources)
    groups = _groups([*(items if has_goals else ()), *resources])
    if reader.grid.exported:
        findings.notes += _not_carried(groups, resources, in_workbook=bool(reader.grid.sheet.name))
    lists = {GROUPS.key: groups, ITEMS.key: items, RESOURCES.key: resources}
    return inputs | {key: rows for key, rows in lists.items() if rows}


def check_together(model: Model[Any, Any], inputs: dict[str, Any], reader: RecordReader, progress: Progress) -> None:
    """Faults that no single cell shows, such as a name used twice. Rows at fault already would hide them."""
    told = {cell.row for cell in reader.findings.bad_cells}
    sound = [at for at, row in enumerate(reader.grid.rows) if row not in told]
    try:
        if sound:
            check(model, {**inputs, ITEMS.key: [inputs[ITEMS.key][at] for at in sound]}, progress)
    except InputError as error:
        titles = {target.key: target.title for target in table_targets(ITEMS)}
        for problem in error.problems:
            match problem.place:
                case (ITEMS.key, int(at), *path):
                    key = ".".join(map(str, path))
                    reader.report(sound[at], key, problem.message, titles.get(key, ""))
                case _:
                    reader.findings.gaps += map(Note, explain(model.inputs_field, inputs, [problem]))
        if len(error.problems) >= MOST_PROBLEMS:
            reader.findings.notes.append(Note(_("More problems follow these.")))


def usage_key(resource: str) -> str:
    return f"usage.{resource}"


def resource_columns(grid: Grid, guessed: Choices) -> dict[str, int]:
    """By name: the resources that headers name, then left-over columns of numbers, and the price for a budget."""
    columns = {name: guessed.sources.get(usage_key(name), Source()).column for name in guessed.resources}
    left = {grid.titles[at]: at for at in guessed.unused(grid) if holds_numbers(grid.columns[at])}
    price = {_("Budget"): guessed.sources.get("unit_price", Source()).column}
    columns |= {name: at for name, at in (left | price).items() if name not in columns}
    return {name: at for name, at in columns.items() if at is not None}


def with_resource_sheet(choices: Choices, sheets: Sequence[Sheet], grid: Grid) -> Choices:
    """Take the limits and goals of resources from another sheet that lists them, as a template has."""
    targets = table_targets(RESOURCES)

    def score(texts: Sequence[str]) -> int:
        columns = match_headers(targets, texts)
        return len(columns) if {NAME, "limit"} <= columns.keys() else 0

    others = [sheet for sheet in sheets if sheet is not grid.sheet and len(sheet.rows) < 1000]
    listed: dict[str, Any] = {}
    # A plan's table of loads has names and limits too, but other columns beside them.
    for sheet in [sheet for sheet in others if choices.resources and guess_header(sheet, score)[0]]:
        try:
            table = find_grid([sheet], score)
        except FileError:
            continue
        sources, findings = match_columns(targets, table), Findings()
        rows = RecordReader(table, sources, findings).records(targets, (), no_progress)
        if not listed and not findings.unsettled and not Choices(sources).unused(table):
            listed = {row[NAME]: row for row in rows if NAME in row}
    return replace(
        choices, resources=listed | {name: row for name, row in choices.resources.items() if name not in listed}
    )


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


def _shared(target: Target, reader: RecordReader) -> dict[str, Any]:
    values = set(reader.values(target, (), no_progress)) - {None}
    if len(values) > 1:
        text = _("{input} must be the same in every row.").format(input=target.title)
        reader.findings.gaps.append(Note(text, Topic.VALUE, target.key))
    return {target.key: values.pop()} if len(values) == 1 else {}


def _groups(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    goals = (row[key] for key in _GOALS for row in rows if isinstance(row.get(key), dict))
    return sorted({goal["group"] for goal in goals if isinstance(goal.get("group"), str)})
