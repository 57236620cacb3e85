"""Find out whether Qt can open a window. Where it cannot it aborts, and often blames the wrong library."""

import ctypes
import os
import re
import socket
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from lotwise.core.errors import UserError
from lotwise.core.text import _
from lotwise.storage.files import RESOURCES


def check_display() -> None:
    """Raise `UserError` unless one of the platforms that Qt will try can start. Windows and macOS always can."""
    if sys.platform != "linux":
        return
    obstacles = []
    for platform in _platforms():
        if not (obstacle := _library_obstacle(platform) or _connection_obstacle(platform)):
            return
        obstacles.append(obstacle)
    cause = obstacles[-1] if obstacles else _("There is no display to open the window on.")
    advice = _('Solving needs no window. Try: {program} solve "{example}"')
    example = RESOURCES / "examples" / "pallet_production.lotwise"
    raise UserError(f"{cause}\n{advice.format(program=os.environ.get('LOTWISE_COMMAND', 'lotwise'), example=example)}")


def go_off_screen_without_display() -> None:
    """A display that only lacks libraries is kept, so that `check_display` still tells of them."""
    absent = (not _library_obstacle(platform) and _connection_obstacle(platform) for platform in _platforms())
    if sys.platform == "linux" and all(absent):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"


def _missing_libraries(platform: str) -> list[str]:
    """The system libraries that Qt's plugin for `platform` needs and this machine lacks."""
    try:
        listing = subprocess.run(["ldd", _plugin(platform)], capture_output=True, text=True, errors="replace").stdout
    except OSError:
        return []
    return sorted(set(re.findall(r"(\S+) => not found", listing)))


def _platforms() -> list[str]:
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return [entry.partition(":")[0].lower() for entry in chosen.split(";") if entry]
    displays = {"wayland": "WAYLAND_DISPLAY", "xcb": "DISPLAY"}
    return [platform for platform, variable in displays.items() if os.environ.get(variable)]


def _plugin(platform: str) -> Path:
    package = find_spec("PySide6")
    folder = Path(package.origin).parent if package and package.origin else Path()
    # One plugin answers to wayland, wayland-egl and their like.
    return folder / "Qt" / "plugins" / "platforms" / f"libq{platform.partition('-')[0]}.so"


def _library_obstacle(platform: str) -> str:
    plugin = _plugin(platform)
    if not plugin.exists():
        # A distribution's own PySide6 keeps its plugins elsewhere, and then only Qt can tell.
        return _("Qt has no platform named {name}.").format(name=platform) if plugin.parent.is_dir() else ""
    try:
        # Costs no time: these are the libraries that Qt loads next.
        ctypes.CDLL(str(plugin))
    except OSError as error:
        if missing := _missing_libraries(platform):
            message = _("The window needs system libraries that are not installed: {names}.")
            return message.format(names=", ".join(missing))
        return _("A library that the window needs cannot be loaded: {cause}.").format(cause=error)
    return ""


def _connection_obstacle(platform: str) -> str:
    if platform == "xcb":
        name, answers = os.environ.get("DISPLAY", ""), _x_server_answers
    elif platform.startswith("wayland"):
        name, answers = os.environ.get("WAYLAND_DISPLAY", "wayland-0"), _compositor_answers
    else:
        return ""
    if not name:
        return _("There is no display to open the window on.")
    return "" if answers(name) else _("The display {name} does not answer, or does not let us in.").format(name=name)


def _x_server_answers(name: str) -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # Left open: an X server resets when its last client goes, and would turn Qt away meanwhile.
    connection = ctypes.c_void_p(xcb.xcb_connect(os.fsencode(name), None))
    return not xcb.xcb_connection_has_error(connection)


def _compositor_answers(name: str) -> bool:
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(str(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))
        except OSError:
            return False
    return True
