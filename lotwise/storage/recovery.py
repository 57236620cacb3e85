"""A copy of unsaved work, with the file it belongs to. It is an ordinary project file with one more key."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from lotwise.core.places import value_at
from lotwise.core.progress import Progress
from lotwise.storage import project_file
from lotwise.storage.project import Project, Scenario

_KEY = "recovery"


@dataclass(frozen=True)
class Origin:
    """A project's file, and the fingerprint it had when it was last opened or saved."""

    path: Path
    fingerprint: str


def keep(project: Project, origin: Origin | None, edited: Scenario | None, path: Path, progress: Progress) -> None:
    """`edited` is the scenario that the user was working on."""
    places = (at for at, each in enumerate(project.scenarios) if edited and each.identity == edited.identity)
    note = {"origin": origin and [str(origin.path), origin.fingerprint], "edited": next(places, None)}
    project_file.save(replace(project, extra={**project.extra, _KEY: note}), path, progress)


def restore(path: Path) -> tuple[Project, Origin | None, Scenario | None]:
    project = project_file.load(path)
    extra = dict(project.extra)
    note, origin = extra.pop(_KEY, None), None
    match value_at(note, ("origin",)):
        case [str(name), str(fingerprint)]:
            origin = Origin(Path(name), fingerprint)
    edited = next((each for at, each in enumerate(project.scenarios) if at == value_at(note, ("edited",))), None)
    return replace(project, extra=extra), origin, edited


def discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink(missing_ok=True)
