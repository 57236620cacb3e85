"""Ask for a file, starting in the folder last used."""

import os
import re
from collections.abc import Mapping, Sequence
from itertools import count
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


def ask_open_paths(parent: QWidget | None, title: str, filters: Filters) -> list[Path]:
    patterns = [*_patterns(filters), f"{_('All files')} (*)"]
    names, _pattern = QFileDialog.getOpenFileNames(parent, title, str(_folder(filters)), ";;".join(patterns))
    return [_remembered(Path(name), filters) for name in names]


def ask_folder(parent: QWidget | None, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(_folder({})))
    return Path(name) if name else None


def start_dialogs_in(folder: Path) -> None:
    """For the kinds of file that have no folder of their own yet."""
    settings().setValue("folder", str(folder))


def ask_save_path(parent: QWidget | None, title: str, name: str, filters: Filters) -> Path | None:
    """`name` is a suggestion, and may be the user's own text. The path has one of the filters' suffixes."""
    patterns = _patterns(filters)
    known = tuple(suffix for suffixes in patterns.values() for suffix in suffixes)
    name = re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", name).strip(" .")[:120] or "Lotwise"
    start = _unused(_folder(filters) / (name if name.lower().endswith(known) else name + known[0]), known)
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


def _unused(path: Path, suffixes: Sequence[str]) -> Path:
    """A file that exists is never proposed, whichever kind is then chosen: it may be the user's own table."""
    stems = (path.stem if number == 1 else f"{path.stem} {number}" for number in count(1))
    starts = (path.parent / stem for stem in stems)
    return next(
        Path(f"{start}{path.suffix}")
        for start in starts
        if not any(os.path.lexists(f"{start}{end}") for end in suffixes)
    )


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
