"""Where the user's settings, log and unsaved work are kept."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QSplitter

_MOST_RECENT = 8


def home() -> Path:
    """`LOTWISE_HOME` overrides the system's place."""
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("LOTWISE_HOME") or Path(data) / "lotwise")


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def setting(key: str, default: str = "") -> str:
    value = settings().value(key)
    return value if isinstance(value, str) else default


def recent_files() -> list[Path]:
    return [Path(name) for at in range(_MOST_RECENT) if (name := setting(f"recent/{at}"))]


def remember_file(path: Path) -> None:
    paths = [path, *(other for other in recent_files() if other != path)]
    for at, each in enumerate(paths[:_MOST_RECENT]):
        settings().setValue(f"recent/{at}", str(each))


def remember_splitter(splitter: QSplitter, name: str) -> None:
    """Put the splitter where the user last left it, and note where they move it."""
    key = f"splitters/{name}"
    sizes = setting(key).split()
    sound = all(size.isdecimal() and len(size) < 6 and int(size) for size in sizes)
    if sound and len(sizes) == splitter.count():
        splitter.setSizes([10 * int(size) for size in sizes])
    splitter.splitterMoved.connect(lambda: settings().setValue(key, " ".join(map(str, splitter.sizes()))))
