"""A copy of unsaved work, with the file it belongs to. It is an ordinary project file with one more key."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from lotwise.core.progress import Progress
from lotwise.storage import project_file
from lotwise.storage.project import Project

_KEY = "recovery_of"


@dataclass(frozen=True)
class Origin:
    """A project's file, and the fingerprint it had when it was last opened or saved."""

    path: Path
    fingerprint: str


def keep(project: Project, origin: Origin | None, path: Path, progress: Progress) -> None:
    note = [str(origin.path), origin.fingerprint] if origin else None
    project_file.save(replace(project, extra={**project.extra, _KEY: note}), path, progress)


def restore(path: Path) -> tuple[Project, Origin | None]:
    project = project_file.load(path)
    extra = dict(project.extra)
    match extra.pop(_KEY, None):
        case [str(name), str(fingerprint)]:
            return replace(project, extra=extra), Origin(Path(name), fingerprint)
    return replace(project, extra=extra), None


def discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink(missing_ok=True)
