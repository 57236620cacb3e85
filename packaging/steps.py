"""What every step of set-up and building shares. Standard output is left to the command that the user asked for."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
DIST = ROOT / "dist"


class StepError(Exception):
    """A step failed; the message says what to do."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run(*command: str | Path, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> None:
    shown = " ".join(map(str, command))
    try:
        status = subprocess.call(command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, stdout=2)
    except OSError as error:
        raise StepError(f"Cannot start {command[0]}: {error.strerror}.") from error
    if status:
        raise StepError(f"This ended with status {status}: {shown}")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A folder away from the checkout, with a name as awkward as users' own."""
    with tempfile.TemporaryDirectory(prefix="lotwise café ", ignore_cleanup_errors=True) as folder:
        yield Path(folder)
