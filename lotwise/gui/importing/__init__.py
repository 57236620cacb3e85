"""Import a table, fit a history, and save a template to fill in."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from lotwise.analysis.fitting import with_fit
from lotwise.core.errors import UserError
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.importing.fit_dialog import FitDialog
from lotwise.gui.importing.import_dialog import ImportDialog
from lotwise.gui.widgets.file_dialogs import ask_open_path, ask_save_path
from lotwise.gui.widgets.labels import tell
from lotwise.solvers.model import Model
from lotwise.storage.importing.sheets import TABLE_SUFFIXES
from lotwise.storage.importing.template import write_template
from lotwise.storage.project import Scenario

__all__ = ["TABLE_SUFFIXES", "fit_history", "import_table", "import_tables", "save_template"]


def import_tables(parent: QWidget, draft: Draft, paths: Sequence[Path] | None = None) -> list[Scenario]:
    """The scenarios that were added; none if the user gave up."""
    return [scenario for path in paths or [None] for scenario in import_table(parent, draft, path)]


def import_table(parent: QWidget, draft: Draft, path: Path | None = None) -> list[Scenario]:
    """The scenarios that were added, as one undo step; none if the user gave up."""
    if not (path := path or _ask_for_table(parent, _("Import a table"))):
        return []
    dialog = ImportDialog(parent, path, draft.model, draft.free_name(path.stem), draft.currency)
    if not (imported := dialog.run()):
        return []
    draft.add(_("import {file}").format(file=path.name), imported.scenarios)
    return imported.scenarios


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
