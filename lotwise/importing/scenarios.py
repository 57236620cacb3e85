"""A grid and the user's choices, turned into scenarios: one with a row for each item, or one for each row."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lotwise.core.formatting import number
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.editing.targets import NAME, tables_of, targets_of
from lotwise.importing import item_list
from lotwise.importing.column_notes import remark_on_columns
from lotwise.importing.items.choosing import counting_rows
from lotwise.importing.items.variants import stocked_rows, with_variants_named
from lotwise.importing.mapping import Choices, guess
from lotwise.importing.needs import missing_columns, report_empty_cells
from lotwise.importing.records import RecordReader
from lotwise.solvers.model import Model, time_unit_of
from lotwise.solvers.multi_item.fields import ITEMS
from lotwise.storage.files import FileError
from lotwise.storage.project import Scenario
from lotwise.storage.project_file import MOST_SCENARIOS
from lotwise.tables.collecting import without_collecting
from lotwise.tables.findings import Findings, Note
from lotwise.tables.grid import Grid, shown_rows
from lotwise.tables.sheets import Sheet

_DERIVED = ("unit_price", "min_quantity", "pack_size", "price_breaks", "sales", "ended")


@dataclass(frozen=True)
class Imported:
    """Fit for use only once nothing in `findings` is unsettled. A bad cell is in it as text, unless its row is skipped.

    `rows` has the first row number of each item or scenario. `item_keys` are the keys that an item list's columns give.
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
    return item_list.with_supplier_sheet(item_list.with_resource_sheet(guessed, sheets, grid), sheets, grid)


@without_collecting()
def convert(
    model: Model[Any, Any], grid: Grid, choices: Choices, name: str, progress: Progress = no_progress
) -> Imported:
    """`name` is for the scenario of an item list. Raises `FileError` where there are too many rows."""
    tables = tables_of(model)
    most = (tables[0].most if tables else None) or MOST_SCENARIOS
    if len(grid.rows) > most:
        message = _("The limit is {most} rows, and there are {count}.")
        raise FileError(message.format(most=number(most), count=number(len(grid.rows))))
    choices = _with_percentage_as_rate(model, choices)
    findings = Findings(choices.answers, gaps=missing_columns(model, choices))
    if tables:
        grid = stocked_rows(with_variants_named(grid), choices.columns.get("on_hand"))
    grid = shown_rows(grid, findings)
    if tables:
        grid = counting_rows(grid, choices, findings)
    findings.notes, findings.bad_cells = list(grid.notes), list(grid.bad_rows)
    reader = RecordReader(grid, choices.sources, findings, of_items=bool(tables))
    imported = _items(model, choices, reader, name, progress) if tables else _rows(model, choices, reader, progress)
    if not imported.rows:
        findings.gaps.append(Note(_("Every row has a bad cell, so nothing is left to import.")))
    remark_on_columns(model, grid, choices, findings)
    findings.bad_cells = sorted(dict.fromkeys(findings.bad_cells), key=lambda cell: cell.row)
    findings.notes, findings.gaps = list(dict.fromkeys(findings.notes)), list(dict.fromkeys(findings.gaps))
    return imported


def _with_percentage_as_rate(model: Model[Any, Any], choices: Choices) -> Choices:
    """A holding cost of "25%" for all rows is the rate."""
    given = choices.sources.get("holding_cost")
    if given and given.column is None and given.value.strip().endswith("%") and not choices.gives("holding_rate"):
        return choices.with_source("holding_cost", None).with_source("holding_rate", given)
    return choices


def _items(model: Model[Any, Any], choices: Choices, reader: RecordReader, name: str, progress: Progress) -> Imported:
    findings, rows = reader.findings, reader.grid.rows
    inputs, found = item_list.read_with_rows(model, choices, reader, portion(progress, 0, 0.6))
    if not findings.unsettled:
        report_empty_cells(model, choices, found.items, reader, found.firsts)
        item_list.report_repeats(found, reader)
    if not findings.unsettled and not choices.updating:
        sound = found.without(_bad_positions(reader))
        # Demand from sales is not known yet, and any demand shows the same faults.
        items = [{"demand": 1, **item} for item in sound.items] if choices.with_sales else sound.items
        if items:
            checked = {**inputs, ITEMS.key: items}
            item_list.check_together(model, checked, reader, portion(progress, 0.6, 1), sound.firsts)
    if findings.skips_bad_rows:
        found = found.without(_bad_positions(reader))
    derived = {key for key in _DERIVED if choices.updating and any(key in item for item in found.items)}
    keys = {key.partition(".")[0] for key in choices.columns} & {part.key for part in ITEMS.parts}
    scenario = Scenario(name, model.key, {**inputs, ITEMS.key: found.items})
    return Imported([scenario], findings, [rows[at] for at in found.firsts], frozenset(keys | derived))


def _rows(model: Model[Any, Any], choices: Choices, reader: RecordReader, progress: Progress) -> Imported:
    scenarios, findings = _batch(model, reader, progress), reader.findings
    if not findings.unsettled:
        report_empty_cells(model, choices, [scenario.inputs for scenario in scenarios], reader)
    bad = _bad_positions(reader) if findings.skips_bad_rows else set()
    kept = [at for at in range(len(scenarios)) if at not in bad]
    return Imported([scenarios[at] for at in kept], findings, [reader.grid.rows[at] for at in kept])


def _bad_positions(reader: RecordReader) -> set[int]:
    bad = {cell.row for cell in reader.findings.bad_cells}
    return {at for at, row in enumerate(reader.grid.rows) if row in bad} if bad else set()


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
