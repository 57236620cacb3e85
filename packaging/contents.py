"""What goes into the standalone application, and what stays out."""

import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path, PurePath
from tomllib import loads
from typing import Any

from steps import ROOT
from system_packages import font_files

Entry = tuple[str, str, str]
"""A file as PyInstaller lists it: its place in the bundle, where it comes from, and its kind."""

FALLBACK_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")

# Imported somewhere in a library, on a path that Lotwise never takes. The self-test shows that it does not.
_UNUSED_MODULES = (
    *("_hashlib", "curses", "lib2to3", "pydoc_data", "readline", "sqlite3", "ssl", "_ssl", "tkinter", "xmlrpc"),
    *("numpy.distutils", "pyqtgraph.examples", "pyqtgraph.jupyter", "pyqtgraph.opengl"),
    *("PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtTest", "PySide6.QtUiTools"),
    *("scipy.cluster", "scipy.datasets", "scipy.differentiate", "scipy.integrate", "scipy.interpolate", "scipy.io"),
    *("scipy.ndimage", "scipy.odr", "scipy.optimize", "scipy.signal", "scipy.sparse", "scipy.spatial", "scipy.stats"),
)
# No plugin here loads the machine's graphics drivers or GTK, which would clash with the bundled libraries.
_USED_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)\.|imageformats/(lib)?q(svg|jpeg)\.|iconengines/|styles/"
    r"|printsupport/|platformthemes/libqxdgdesktopportal|platforminputcontexts/lib(compose|ibus)"
    r"|wayland-shell-integration/libxdg-shell|wayland-decoration-client/"
)
# The second line is part of Windows 10. Under Wine, stand-ins take its place.
_UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?translations/|opengl32sw\.dll|pyqtgraph/icons/peegee/"
    r"|(?i:(^|/)(ucrtbase|api-ms-win-[\w-]+|icu(uc|dt)\d*|bcryptprimitives|mscms)\.dll)"
)
# These must match the machine: the C library, and the clients of its print and Wayland servers.
_MACHINE_LIBRARIES = re.compile(r"ld-linux|lib(c|m|dl|rt|util|pthread|resolv|cups|wayland-\w+)\.so")


def dependencies() -> list[metadata.Distribution]:
    """The installed distributions that Lotwise needs at run time, directly or not."""
    waiting = loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    found: dict[str, metadata.Distribution] = {}
    while waiting:
        name = re.split(r"[^\w.-]", waiting.pop(), maxsplit=1)[0]
        for distribution in metadata.distributions(name=name):
            if distribution.name not in found:
                found[distribution.name] = distribution
                waiting += [line for line in distribution.requires or () if "extra ==" not in line]
    return list(found.values())


def hidden_modules() -> list[str]:
    """Models, tabs and commands are imported by name, where PyInstaller cannot follow."""
    paths = (path.relative_to(ROOT).with_suffix("") for path in (ROOT / "lotwise").rglob("*.py"))
    return [".".join(path.parts).removesuffix(".__init__") for path in paths]


def excluded_modules() -> list[str]:
    """Includes all else that is installed, so the bundle is the same whichever tasks were run before."""
    needed = {distribution.name for distribution in dependencies()} | {"lotwise", "pyinstaller"}
    owners = metadata.packages_distributions()
    others = [name for name in owners if name.isidentifier() and needed.isdisjoint(owners[name])]
    return [*_UNUSED_MODULES, *(name for name in others if not name.startswith("_pyi"))]


def version_resource(version: str, program: str) -> Any:
    """What Windows shows of a program, in its properties and in the Task Manager."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, version.split(".")), 0)
    texts = {"FileDescription": "Lotwise", "ProductName": "Lotwise", "OriginalFilename": f"{program}.exe"}
    texts |= {"FileVersion": version, "ProductVersion": version}
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    parts = [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])]
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), parts)


def data_folders() -> list[tuple[str, str]]:
    return [(str(ROOT / "lotwise/resources"), "lotwise/resources"), (str(ROOT / "docs"), "lotwise/resources/manual")]


def is_used(entry: Entry) -> bool:
    place = PurePath(entry[0]).as_posix()
    if place.startswith("PySide6/") and "/plugins/" in place:
        return bool(_USED_PLUGINS.search(place))
    return not _UNUSED_FILES.search(place)


def for_linux(entries: list[Entry]) -> list[Entry]:
    """`entries` with exactly the libraries that their modules and plugins load, and a font.

    PyInstaller keeps the libraries of plugins that were dropped, and leaves out libGL, libEGL and libxcb.
    """
    libraries = [entry for entry in entries if _is_library(entry)]
    kept = [entry for entry in entries if not _is_library(entry) or is_from_python(entry)]
    waiting = [source for _place, source, kind in kept if kind in ("BINARY", "EXTENSION")]
    loaded: set[str] = set()
    while waiting:
        for name in needed_by(waiting.pop()):
            if name not in loaded and not _MACHINE_LIBRARIES.match(name):
                loaded.add(name)
                # Two wheels may each bring their own copy.
                copies = [entry for entry in libraries if Path(entry[0]).name == name] or [_system_library(name)]
                kept += copies
                waiting += [source for _place, source, _kind in copies]
    kept += [(f"fonts/{name}", str(next(iter(font_files(name)))), "DATA") for name in FALLBACK_FONTS]
    return [entry for entry in kept if entry[2] != "SYMLINK" or Path(entry[0]).name in loaded]


def needed_by(binary: str | Path) -> list[str]:
    return re.findall(r"NEEDED\s+(\S+)", subprocess.check_output(["objdump", "-p", binary], text=True))


def is_from_python(entry: Entry) -> bool:
    """Part of the interpreter itself, rather than of a wheel or of the system."""
    name = Path(entry[0]).name
    return name.startswith("libpython") or (entry[2] == "EXTENSION" and "lib-dynload" in entry[0])


def _is_library(entry: Entry) -> bool:
    return entry[2] == "BINARY" and "/plugins/" not in entry[0]


def _system_library(name: str) -> Entry:
    from PyInstaller.depend.bindepend import resolve_library_path

    source = resolve_library_path(name) or sys.exit(f"The bundle needs {name}, which is not installed.")
    return name, source, "BINARY"
