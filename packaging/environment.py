"""The checkout's own virtual environment, kept in step with pyproject.toml."""

import shutil
import sys
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import system_packages
from steps import ROOT, StepError, run, say

_INSTALLED = "lotwise-installed.txt"
_UNFINISHED = "lotwise-unfinished"


def prepare(*extras: str, root: Path = ROOT) -> Path:
    """Return a Python that has Lotwise's dependencies and those of `extras`."""
    folder, declaration = root / ".venv", root / "pyproject.toml"
    project = tomllib.loads(declaration.read_text("utf-8"))["project"]
    wanted = set(project["dependencies"]).union(*(project["optional-dependencies"][extra] for extra in extras))
    with _alone(declaration):
        if not _usable(folder):
            create(folder)
        record = folder / _INSTALLED
        installed = set(record.read_text("utf-8").splitlines()) if record.exists() else set()
        if not wanted <= installed:
            _install(folder, sorted(wanted))
            # A requirement that is no longer declared may no longer be met.
            declared = wanted.union(*project["optional-dependencies"].values())
            record.write_text("\n".join(sorted(wanted | (installed & declared))), "utf-8")
    return python_in(folder)


def create(folder: Path) -> None:
    say(f"Making a Python environment in {folder}")
    has_ensurepip = find_spec("ensurepip") is not None
    if not has_ensurepip and not find_spec("pip"):
        system_packages.install({"Python's venv module": f"python3.{sys.version_info.minor}-venv"})
        has_ensurepip = True
    # Found before the folder is emptied, since this process may be running from it.
    base = Path(sys.executable).resolve()
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(exist_ok=True)
    (folder / _UNFINISHED).touch()
    if has_ensurepip:
        run(base, "-m", "venv", folder)
    else:
        run(base, "-m", "venv", "--without-pip", folder)
        run(base, "-m", "pip", "--python", python_in(folder), "install", "--quiet", "pip")
    (folder / _UNFINISHED).unlink()


def python_in(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def pip_install(python: Path, *requirements: str | Path) -> None:
    run(python, "-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *requirements)


def _usable(folder: Path) -> bool:
    """Whole, and made by the same minor version of Python as the one that is running."""
    settings = folder / "pyvenv.cfg"
    if (folder / _UNFINISHED).exists() or not settings.exists() or not python_in(folder).exists():
        return False
    return f"version = 3.{sys.version_info.minor}." in settings.read_text("utf-8")


def _install(folder: Path, requirements: list[str]) -> None:
    say("Installing Python libraries. This is done once, and can take a few minutes.")
    # The mark stays if pip is interrupted, which can leave half a library. If pip gives up, it undoes its own work.
    (folder / _UNFINISHED).touch()
    try:
        pip_install(python_in(folder), *requirements)
    except StepError as error:
        (folder / _UNFINISHED).unlink()
        raise StepError("The libraries could not be installed. Check the connection, and run this again.") from error
    (folder / _UNFINISHED).unlink()


@contextmanager
def _alone(lock: Path) -> Iterator[None]:
    """A second run waits here, or it would take a set-up in progress for an interrupted one."""
    with lock.open("rb") as file:
        if sys.platform != "win32":
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield
