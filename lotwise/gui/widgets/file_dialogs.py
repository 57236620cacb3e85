"""Ask for a file, starting in the folder last used."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from lotwise.core.text import _
from lotwise.gui.settings import setting, settings
from lotwise.gui.widgets.labels import ask

Filters = Mapping[str, Sequence[str]]
"""A kind of file in words, to its suffixes: {"Excel workbook": [".xlsx"]}."""


def ask_open_path(parent: QWidget | None, title: str, filters: Filters) -> Path | None:
    patterns = [*_patterns(filters), f"{_('All files')} (*)"]
    name, _pattern = QFileDialog.getOpenFileName(parent, title, str(_folder(filters)), ";;".join(patterns))
    return _remembered(Path(name), filters) if name else None


def ask_save_path(parent: QWidget | None, title: str, name: str, filters: Filters) -> Path | None:
    """`name` is a suggestion, and may be the user's own text. The path has one of the filters' suffixes."""
    patterns = _patterns(filters)
    known = tuple(suffix for suffixes in patterns.values() for suffix in suffixes)
    name = re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", name).strip(" .")[:120] or "Lotwise"
    start = _folder(filters) / (name if name.lower().endswith(known) else name + known[0])
    chosen, pattern = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(patterns))
    if not chosen:
        return None
    if not chosen.lower().endswith(known):
        # The dialog has asked about the name as typed, not about the one with its suffix.
        chosen += patterns.get(pattern, known)[0]
        question = _("{file} exists already. Replace it?").format(file=Path(chosen).name)
        if Path(chosen).exists() and ask(parent, question, [_("Replace")]) is None:
            return None
    return _remembered(Path(chosen), filters)


def _patterns(filters: Filters) -> dict[str, Sequence[str]]:
    return {
        f"{label} ({' '.join('*' + suffix for suffix in suffixes)})": suffixes for label, suffixes in filters.items()
    }


def _folder_key(filters: Filters) -> str:
    """Projects, tables and reports are often kept apart, so each kind has its own folder."""
    return "folders/" + "".join(suffix for suffixes in filters.values() for suffix in suffixes)


def _folder(filters: Filters) -> Path:
    return Path(setting(_folder_key(filters)) or setting("folder") or Path.home())


def _remembered(path: Path, filters: Filters) -> Path:
    for key in ("folder", _folder_key(filters)):
        settings().setValue(key, str(path.parent))
    return path
