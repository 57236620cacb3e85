"""A grid and the user's choices, turned into scenarios: one with a row for each item, or one for each row."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from lotwise.core.formatting import number
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.solvers.model import Model, time_unit_of
from lotwise.storage.files import FileError
from lotwise.storage.importing import item_list
from lotwise.storage.importing.findings import Findings, Note, quoted
from lotwise.storage.importing.grid import Grid
from lotwise.storage.importing.headers import misfitting
from lotwise.storage.importing.mapping import Choices, guess
from lotwise.storage.importing.needs import missing_columns, report_empty_cells
from lotwise.storage.importing.records import RecordReader
from lotwise.storage.importing.sheets import Sheet
from lotwise.storage.importing.targets import NAME, tables_of, targets_of
from lotwise.storage.project import Scenario
from lotwise.storage.project_file import MOST_SCENARIOS


@dataclass(frozen=True)
class Imported:
    """Fit for use only once nothing in `findings` is unsettled. A bad cell is in it as text, unless its row is skipped.

    Of an item list, `rows` has each item's row number, and `item_keys` are the keys that its columns give.
    """

    scenarios: list[Scenario]
    findings: Findings
    rows: Sequence[int] = ()
    item_keys: frozenset[str] = frozenset()


def first_choices(
    model: Model[Any, Any],
    sheets: Sequence[Sheet],
    grid: Grid,
    *,
    with_sales: bool = False,
    updating: bool = False,
    taken: Sequence[int] = (),
) -> Choices:
    """`Choices` explains the last three."""
    guessed = guess(model, grid, Choices(with_sales=with_sales, updating=updating, taken=taken))
    return item_list.with_resource_sheet(guessed, sheets, grid)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Rows hold no cycles, yet searching them for some takes a third of the time. The window never searches here."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def convert(
    model: Model[Any, Any], grid: Grid, choices: Choices, name: str, progress: Progress = no_progress
) -> Imported:
    """`name` is for the scenario of an item list. Raises `FileError` where there are too many rows."""
    tables = tables_of(model)
    most = (tables[0].most if tables else None) or MOST_SCENARIOS
    if len(grid.rows) > most:
        message = _("The limit is {most} rows, and there are {count}.")
        raise FileError(message.format(most=number(most), count=number(len(grid.rows))))
    findings = Findings(choices.answers, list(grid.notes), missing_columns(model, choices), [], list(grid.bad_rows))
    reader = RecordReader(grid, choices.sources, findings)
    if tables:
        inputs = item_list.read(model, choices, reader, portion(progress, 0, 0.6))
        if not findings.unsettled:
            report_empty_cells(model, choices, inputs[tables[0].key], reader)
        if not findings.unsettled and not choices.updating and not choices.with_sales:
            item_list.check_together(model, inputs, reader, portion(progress, 0.6, 1))
        scenarios = [Scenario(name, model.key, inputs)]
    else:
        scenarios = _batch(model, reader, progress)
        if not findings.unsettled:
            report_empty_cells(model, choices, [scenario.inputs for scenario in scenarios], reader)
    if unused := choices.unused(grid):
        _explain_misfits(model, grid, choices, unused, findings)
        findings.notes.append(Note(_("Not used: {columns}.").format(columns=quoted(grid.titles[at] for at in unused))))
    findings.bad_cells = sorted(dict.fromkeys(findings.bad_cells), key=lambda cell: cell.row)
    findings.notes = list(dict.fromkeys(findings.notes))
    keys = frozenset(key.partition(".")[0] for key, source in choices.sources.items() if source.column is not None)
    return Imported(scenarios, findings, grid.rows, keys)


def _explain_misfits(
    model: Model[Any, Any], grid: Grid, choices: Choices, unused: list[int], findings: Findings
) -> None:
    """Where the input is needed, the cause stands beside the gap, since a refusal shows no notes."""
    text = _("“{column}” is not matched, because it names a unit that Lotwise does not convert.")
    unfilled = [target for target in targets_of(model) if target.key not in choices.sources]
    missing = {gap.subject for gap in findings.gaps}
    for at in unused:
        if keys := misfitting(unfilled, grid.headers[at]):
            (findings.gaps if keys & missing else findings.notes).append(Note(text.format(column=grid.titles[at])))


def _batch(model: Model[Any, Any], reader: RecordReader, progress: Progress) -> list[Scenario]:
    """Inputs that do not fit together are left for solving to find, which gives each row its reason."""
    targets = targets_of(model)
    given = reader.values(next(target for target in targets if target.key == "time_unit"), (), progress)
    known = {unit: time_unit_of({"time_unit": unit}) for unit in set(given)}
    records = reader.records(targets, [known[unit] for unit in given], portion(progress, 0, 0.8))
    broken = {cell.row: cell.reason for cell in reader.grid.bad_rows}
    unnamed = _("Scenario {number}")
    scenarios = []
    for at, (row, record) in enumerate(zip(reader.grid.rows, records, strict=True)):
        if at % 5000 == 0:
            progress(0.8 + 0.2 * at / len(records))
        name = record.pop(NAME, None) or unnamed.format(number=at + 1)
        if row in broken:
            # Its cells may have slipped into the wrong columns, so it must not solve as it stands.
            record = {key: f"{value}?" if isinstance(value, int | float) else value for key, value in record.items()}
        scenarios.append(Scenario(name, model.key, record, broken.get(row, "")))
    return scenarios
