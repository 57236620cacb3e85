"""A grid and the user's choices, turned into scenarios: one with a row for each item, or one for each row."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lotwise.core.fields import Kind, all_fields
from lotwise.core.formatting import number
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.solvers.model import Model, time_unit_of
from lotwise.storage.files import FileError
from lotwise.storage.importing import item_list
from lotwise.storage.importing.findings import Findings, Note, Topic, quoted
from lotwise.storage.importing.grid import Grid
from lotwise.storage.importing.mapping import Choices, Source, eithers_of, guess
from lotwise.storage.importing.records import RecordReader
from lotwise.storage.importing.sheets import Sheet
from lotwise.storage.importing.targets import NAME, Target, tables_of, targets_of
from lotwise.storage.project import Scenario
from lotwise.storage.project_file import MOST_SCENARIOS


@dataclass(frozen=True)
class Imported:
    """Fit for use only once nothing in `findings` is unsettled. A bad cell is in it as text."""

    scenarios: list[Scenario]
    findings: Findings


def first_choices(model: Model[Any, Any], sheets: Sequence[Sheet], grid: Grid) -> Choices:
    return item_list.with_resource_sheet(guess(model, grid), sheets, grid)


def convert(
    model: Model[Any, Any], grid: Grid, choices: Choices, name: str, progress: Progress = no_progress
) -> Imported:
    """`name` is for the scenario of an item list. Raises `FileError` where there are too many rows."""
    tables = tables_of(model)
    most = (tables[0].most if tables else None) or MOST_SCENARIOS
    if len(grid.rows) > most:
        message = _("The limit is {most} rows, and there are {count}.")
        raise FileError(message.format(most=number(most), count=number(len(grid.rows))))
    findings = Findings(choices.answers, list(grid.notes), bad_cells=list(grid.bad_rows))
    reader = RecordReader(grid, choices.sources, findings)
    targets = targets_of(model, list(choices.resources))
    needed = needed_targets(model, choices)
    for target in needed:
        if not choices.sources.get(target.key, Source()).gives:
            text = _("{input} is needed: choose its column, or give one value for all rows.")
            findings.gaps.append(Note(text.format(input=target.title), Topic.VALUE, target.key))
    if tables:
        scenarios = [Scenario(name, model.key, item_list.read(model, grid, choices, reader, findings, progress))]
    else:
        scenarios = _batch(model, grid, reader, targets, progress)
        _report_empty(model, scenarios, reader, needed, findings)
    if unused := choices.unused(grid):
        findings.notes.append(Note(_("Not used: {columns}.").format(columns=quoted(grid.titles[at] for at in unused))))
    findings.bad_cells = sorted(dict.fromkeys(findings.bad_cells), key=lambda cell: cell.row)
    findings.notes = list(dict.fromkeys(findings.notes))
    return Imported(scenarios, findings)


def needed_targets(model: Model[Any, Any], choices: Choices) -> list[Target]:
    """The inputs that must be given, in the forms that the choices so far point to."""
    given = {key.partition(".")[0]: True for key in choices.sources}
    if tables_of(model):
        keys = item_list.needed_keys(given)
    else:
        keys = {field.key for field in all_fields(model.sections) if field.required}
        for either in eithers_of(model):
            listed = (form for form in either.forms if all(field.kind is not Kind.LIST for field in form.fields))
            chosen = either.chosen(given) if any(form.given(given) for form in either.forms) else next(listed)
            keys -= {field.key for form in either.forms if form is not chosen for field in form.fields}
    return [target for target in targets_of(model) if target.path[0] in keys]


def _batch(
    model: Model[Any, Any], grid: Grid, reader: RecordReader, targets: list[Target], progress: Progress
) -> list[Scenario]:
    unit_target = next(target for target in targets if target.key == "time_unit")
    units = [time_unit_of({"time_unit": unit}) for unit in reader.values(unit_target, (), progress)]
    records = reader.records(targets, units, progress)
    broken = {cell.row: cell.reason for cell in grid.bad_rows}
    unnamed = _("Row {row}")
    scenarios = []
    for row, record in zip(grid.rows, records, strict=True):
        if row % 5000 == 0:
            progress(1)
        name = record.pop(NAME, None) or unnamed.format(row=row)
        if row in broken:
            # Its cells may have slipped into the wrong columns, so it must not solve as it stands.
            record = {key: f"{value}?" if isinstance(value, int | float) else value for key, value in record.items()}
        scenarios.append(Scenario(name, model.key, record, broken.get(row, "")))
    return scenarios


def _report_empty(
    model: Model[Any, Any],
    scenarios: Sequence[Scenario],
    reader: RecordReader,
    needed: list[Target],
    findings: Findings,
) -> None:
    if findings.unsettled:
        return
    for target in needed:
        eithers = [each for each in eithers_of(model) if any(target.field in form.fields for form in each.forms)]
        for at, scenario in enumerate(scenarios):
            if (target.read(scenario.inputs) if target.within else scenario.inputs.get(target.key)) is None and all(
                target.field in either.chosen(scenario.inputs).fields
                or not either.chosen(scenario.inputs).given(scenario.inputs)
                for either in eithers
            ):
                reader.report(at, target.key, _("The cell is empty, and a value is needed."))
