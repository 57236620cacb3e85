"""What Linux itself must provide: installed on Debian and Ubuntu, and named elsewhere."""

import ctypes
import os
import shutil
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

from steps import StepError, run, say

# Each library or program, and the Debian package that holds it.
DRAWING_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WINDOW_LIBRARIES = DRAWING_LIBRARIES | {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb.so.1": "libxcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
FONT_PACKAGE = "fonts-dejavu-core"
FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


def font_files(pattern: str = "*.[ot]t[fc]") -> Iterable[Path]:
    return (file for folder in FONT_FOLDERS for file in Path(folder).expanduser().rglob(pattern))


def missing(libraries: Mapping[str, str], programs: Mapping[str, str] | None = None) -> dict[str, str]:
    """Those of `libraries` and `programs` that are not there, and a font if there is none to draw with."""
    if sys.platform != "linux":
        return {}
    lacking = {name: package for name, package in libraries.items() if not _loads(name)}
    lacking |= {name: package for name, package in (programs or {}).items() if not shutil.which(name)}
    return lacking if any(font_files()) else lacking | {"a font": FONT_PACKAGE}


def install(lacking: Mapping[str, str]) -> None:
    if not lacking:
        return
    if not shutil.which("apt-get"):
        raise StepError(f"Install these with your system's package manager: {', '.join(lacking)}.")
    packages = sorted(set(lacking.values()))
    say(f"Installing system packages: {' '.join(packages)}")
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    # An update fails as a whole for one stale source, which need not be the one that is wanted.
    script = (
        "apt-get -qq update; DEBIAN_FRONTEND=noninteractive "
        'apt-get -qq -o DPkg::Lock::Timeout=120 install --no-install-recommends "$@"'
    )
    try:
        run(*as_root, "sh", "-c", script, "sh", *packages)
    except StepError as error:
        advice = f"apt-get install {' '.join(packages)}"
        raise StepError(f"They could not be installed. Have an administrator run: {advice}") from error


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
