"""Choose and open the files that hold a stock list, sales or prices."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QInputDialog, QWidget

from lotwise.core.errors import Cancelled, UserError
from lotwise.core.text import _
from lotwise.gui.importing.file_bar import ENCODINGS
from lotwise.gui.widgets.file_dialogs import ask_open_paths
from lotwise.gui.widgets.labels import tell
from lotwise.gui.widgets.waiting import wait_for
from lotwise.importing.updating.memory import Memory
from lotwise.importing.updating.tables import Table, open_tables
from lotwise.tables.findings import Topic, Unsettled
from lotwise.tables.sheets import TABLE_SUFFIXES


def ask_for_tables(parent: QWidget, title: str) -> list[Path]:
    return ask_open_paths(parent, title, {_("Tables"): TABLE_SUFFIXES})


def opened_tables(parent: QWidget, paths: Sequence[Path], memory: Memory) -> list[Table]:
    """None at all if one cannot be opened, which the user is told, or if they gave up."""
    try:
        return [table for path in paths for table in open_file(parent, path, memory)]
    except Cancelled:
        return []
    except UserError as error:
        tell(parent, str(error))
        return []


def open_file(parent: QWidget, path: Path, memory: Memory, *, asking: bool = True) -> list[Table]:
    """Raises `UserError` or `Cancelled`."""
    encoding, label = None, _("Reading {file}…").format(file=path.name)
    while True:
        try:
            return list(wait_for(parent, label, partial(open_tables, path, memory, encoding, None, None)))
        except Unsettled as error:
            if error.topic is not Topic.ENCODING:
                raise Unsettled(f"{path.name}: {error}", error.topic) from error
            if not asking:
                raise
            encoding = _ask_encoding(parent, str(error))


def _ask_encoding(parent: QWidget, cause: str) -> str:
    names = {name: key for key, name in ENCODINGS.items() if key}
    name, chosen = QInputDialog.getItem(parent, _("Encoding"), cause.replace("<", "‹"), list(names), editable=False)
    if not chosen:
        raise Cancelled
    return names[name]
