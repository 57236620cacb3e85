"""Import tables, update a scenario from them, fit a history, and save a template to fill in."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from lotwise.analysis.fitting import with_fit
from lotwise.bundled.examples import examples
from lotwise.core.errors import Cancelled, UserError
from lotwise.core.text import _
from lotwise.exporting.template import write_template
from lotwise.gui.document import Draft
from lotwise.gui.importing.fit_dialog import FitDialog
from lotwise.gui.importing.import_dialog import ImportDialog
from lotwise.gui.importing.update_dialog import UpdateDialog
from lotwise.gui.importing.update_files import ask_for_tables, open_file, opened_tables
from lotwise.gui.widgets.file_dialogs import ask_open_path, ask_save_path
from lotwise.gui.widgets.labels import tell
from lotwise.gui.widgets.waiting import wait_for
from lotwise.importing.sales.shapes import LIST, saved_on
from lotwise.importing.updating.combining import combine
from lotwise.importing.updating.lists import continues, stands_alone
from lotwise.importing.updating.memory import memory_of
from lotwise.importing.updating.tables import MODEL_KEY, Table
from lotwise.solvers.model import Model
from lotwise.storage.project import Scenario
from lotwise.tables.findings import Unsettled
from lotwise.tables.sheets import TABLE_SUFFIXES

__all__ = ["TABLE_SUFFIXES", "fit_history", "import_table", "import_tables", "save_template", "update_from_file"]


def import_tables(parent: QWidget, draft: Draft, paths: Sequence[Path] | None = None) -> list[Scenario]:
    """The scenarios that were added or changed; none if the user gave up.

    For many items the files make one scenario, or update the one shown if it was made from their like.
    """
    if draft.model.key != MODEL_KEY:
        asked: Sequence[Path | None] = paths or [_ask_for_table(parent, _("Import a table"))]
        return [scenario for path in asked if path for scenario in _import_alone(parent, draft, path)]
    paths, memory = paths or ask_for_tables(parent, _("Import a table")), memory_of(draft.scenario)
    try:
        tables = (
            open_file(parent, paths[0], memory, asking=False)
            if len(paths) == 1
            else opened_tables(parent, paths, memory)
        )
    except Unsettled:
        return _import_alone(parent, draft, paths[0])
    except Cancelled:
        return []
    except UserError as error:
        tell(parent, str(error))
        return []
    goes_on = _is_the_users(draft) and continues(tables, draft.scenario)
    if len(tables) == 1 and not goes_on and stands_alone(tables[0]):
        return _import_alone(parent, draft, paths[0], tables[0])
    return _combine(parent, draft, tables, draft.scenario if goes_on else None)


def import_table(parent: QWidget, draft: Draft, path: Path | None = None) -> list[Scenario]:
    """The scenarios that were added, as one undo step; none if the user gave up."""
    return import_tables(parent, draft, [path] if path else None)


def update_from_file(parent: QWidget, draft: Draft, paths: Sequence[Path] | None = None) -> None:
    """Reads the files into the scenario shown, as one undo step. An untouched example gives way to a new one."""
    tables = opened_tables(parent, paths or ask_for_tables(parent, _("Update from file")), memory_of(draft.scenario))
    own = _is_the_users(draft)
    into = draft.scenario if own or continues(tables, draft.scenario) else None
    _combine(parent, draft, tables, into, may_be_new=not (own and continues(tables, draft.scenario)))


def _combine(
    parent: QWidget, draft: Draft, tables: list[Table], into: Scenario | None, *, may_be_new: bool = True
) -> list[Scenario]:
    if not tables:
        return []
    scenario = UpdateDialog(parent, tables, into, draft.currency, may_be_new=may_be_new).run()
    files = ", ".join(dict.fromkeys(table.path.name for table in tables))
    if scenario and into and scenario.identity == into.identity:
        draft.edit(_("update from {file}").format(file=files), scenario)
    elif scenario:
        scenario = replace(scenario, name=draft.free_name(scenario.name))
        draft.add(_("import {file}").format(file=files), [scenario])
    return [scenario] if scenario else []


def _import_alone(parent: QWidget, draft: Draft, path: Path, table: Table | None = None) -> list[Scenario]:
    dialog = ImportDialog(parent, path, draft.model, draft.free_name(path.stem), draft.currency)
    if not (imported := dialog.run(table.sheets if table else ())):
        return []
    scenarios = imported.scenarios
    if draft.model.key == MODEL_KEY and dialog.grid:
        read = Table(path, saved_on(path), [], dialog.grid, LIST, dialog.file_bar.encoding, choices=dialog.choices)
        try:
            label = _("Reading {file}…").format(file=path.name)
            made = wait_for(parent, label, partial(combine, [read.answered(dialog.choices.answers)], None, whole=True))
        except Cancelled:
            return []
        scenarios = [replace(made.scenario, name=scenarios[0].name)]
    draft.add(_("import {file}").format(file=path.name), scenarios)
    return scenarios


def _is_the_users(draft: Draft) -> bool:
    return draft.scenario != examples(MODEL_KEY)[0]


def fit_history(parent: QWidget, draft: Draft, path: Path | None = None) -> None:
    if not (path := path or _ask_for_table(parent, _("Fit from history"))):
        return
    if (outcome := FitDialog(parent, path, draft.model.key).run()) and outcome.fit:
        draft.set_inputs(_("fit to {file}").format(file=path.name), with_fit(draft.model, draft.inputs, outcome.fit))


def save_template(parent: QWidget, model: Model[Any, Any]) -> None:
    name = _("{model} template").format(model=_(model.title))
    kinds = {_("Excel workbook"): [".xlsx"], _("CSV file"): [".csv"]}
    if path := ask_save_path(parent, _("Save a template"), name, kinds):
        try:
            write_template(model, path)
        except UserError as error:
            tell(parent, str(error))


def _ask_for_table(parent: QWidget, title: str) -> Path | None:
    return ask_open_path(parent, title, {_("Tables"): TABLE_SUFFIXES})
