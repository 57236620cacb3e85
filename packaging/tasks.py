"""What `run.py` does for each first word. Runs on the user's own Python, with the standard library only."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path

import environment
import installer
import system_packages
from steps import DIST, PACKAGING, ROOT, StepError, run, say, scratch_folder
from system_packages import DRAWING_LIBRARIES, WINDOW_LIBRARIES

_LINTERS = (
    ("-m", "ruff", "check"),
    ("-m", "ruff", "format", "--check"),
    ("-m", "mypy"),
    ("-c", "from importlinter.cli import lint_imports_command; lint_imports_command()"),
)


def main(words: list[str], usage: str) -> int:
    if words in (["-h"], ["--help"]):
        print(usage, end="")
        return 0
    tasks: dict[str, Callable[[list[str]], int]] = {"test": _test, "benchmark": _benchmark}
    plain_tasks: dict[str, Callable[[], int]] = {"lint": _lint, "build": _build, "wheel": _wheel}
    first = words[0] if words else ""
    try:
        if words[1:2] == ["--windows"] and (first == "test" or words == ["build", "--windows"]):
            return _under_wine(first, words[2:])
        if first in tasks:
            return tasks[first](words[1:])
        if first in plain_tasks:
            if words[1:]:
                raise StepError(f"{first} takes no arguments. See: run.py --help")
            return plain_tasks[first]()
        return _lotwise(words)
    except (StepError, OSError) as error:
        say(f"run.py: {error}")
        return 2
    except KeyboardInterrupt:
        return 130


def libraries_for(words: list[str]) -> Mapping[str, str]:
    """The system libraries that `lotwise WORDS` will load."""
    first = words[0] if words else ""
    if first in ("solve", "import", "fit", "replay", "order", "ahead", "--version") or {"-h", "--help"}.intersection(
        words
    ):
        return {}
    if first == "export":
        return DRAWING_LIBRARIES if any(word.lower().endswith(".pdf") for word in words) else {}
    if os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        return WINDOW_LIBRARIES
    return DRAWING_LIBRARIES if first == "self-test" or os.environ.get("QT_QPA_PLATFORM") else {}


def _lotwise(words: list[str]) -> int:
    python = environment.prepare()
    if libraries := libraries_for(words):
        _provide(libraries)
    os.environ["LOTWISE_COMMAND"] = f"python3 {sys.argv[0]}"
    return _become(python, ROOT / "main.py", *words)


def _test(arguments: list[str]) -> int:
    python = environment.prepare("test")
    _provide(WINDOW_LIBRARIES)
    os.chdir(ROOT)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    return _become(python, "-m", "pytest", *(arguments or ["--numprocesses=auto", "--maxprocesses=4"]))


def _lint() -> int:
    python = environment.prepare("lint")
    return max(abs(subprocess.call([python, *linter], cwd=ROOT)) for linter in _LINTERS)


def _benchmark(names: list[str]) -> int:
    python = environment.prepare("test", "benchmark")
    _provide(WINDOW_LIBRARIES, {"Xvfb": "xvfb"})
    os.chdir(ROOT)
    return _become(python, "-m", "tests.benchmarks", *names)


def _build() -> int:
    python = environment.prepare("build")
    return _become(python, PACKAGING / "bundle.py")


def _under_wine(task: str, arguments: list[str]) -> int:
    import bundle
    import wine

    if sys.platform != "linux":
        raise StepError(f"--windows uses Wine, on Debian. On Windows itself, run: run.py {task}")
    with wine.running():
        if (status := wine.python("run.py", task, *arguments)) or task == "test":
            return status
        DIST.mkdir(exist_ok=True)
        [built] = (wine.SOURCE / "dist").glob("*.zip")
        archive = Path(shutil.copy(built, DIST))
        setup = installer.build(
            built.with_name("lotwise"), bundle.VERSION, archive.with_name(f"{archive.stem}-setup.exe")
        )
        if not setup or wine.python("packaging/installer.py", wine.windows_path(setup)):
            return 1
    bundle.hand_over([archive, setup])
    return 0


def _wheel() -> int:
    python = environment.prepare("build")
    _provide(WINDOW_LIBRARIES)
    for old in DIST.glob("lotwise-*.whl"):
        old.unlink()
    run(python, "-I", "-m", "build", "--wheel", "--outdir", DIST, ROOT)
    [wheel] = DIST.glob("lotwise-*.whl")
    with scratch_folder() as folder:
        environment.create(folder / "fresh")
        fresh = environment.python_in(folder / "fresh")
        environment.pip_install(fresh, "--no-compile", wheel)
        isolated = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        run(fresh.with_stem("lotwise"), "self-test", cwd=folder, env=isolated)
    print(wheel)
    return 0


def _provide(libraries: Mapping[str, str], programs: Mapping[str, str] | None = None) -> None:
    """Go on even where something stays missing: the work may not reach it, and says so if it does."""
    try:
        system_packages.install(system_packages.missing(libraries, programs))
    except StepError as error:
        say(f"run.py: {error}")


def _become(*command: str | Path) -> int:
    """Hand this process over, so that signals reach the command itself. Windows cannot, and waits instead."""
    if sys.platform != "win32":
        os.execv(command[0], command)
    return subprocess.call(command)
