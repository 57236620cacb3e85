import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from lotwise.core.errors import UserError
from lotwise.gui import display
from lotwise.storage import project_file

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
needs_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="builds a plugin")


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY", "LOTWISE_COMMAND"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def whole_plugins(monkeypatch):
    monkeypatch.setattr(display, "_library_obstacle", lambda platform: "")


@pytest.fixture
def dead_display():
    """An X display number whose socket is ours and takes no calls."""
    number = 20_000 + os.getpid()
    with socket.socket(socket.AF_UNIX) as held:
        held.bind(f"\0/tmp/.X11-unix/X{number}")
        yield f"unix/:{number}"


def test_without_a_display_it_points_to_solve_and_an_example_that_opens():
    with pytest.raises(UserError, match=r"(?s)no display.*lotwise solve") as refusal:
        display.check_display()
    assert project_file.load(Path(str(refusal.value).split('"')[1])).scenarios


def test_the_advice_names_the_command_that_was_used(monkeypatch):
    monkeypatch.setenv("LOTWISE_COMMAND", "python3 run.py")
    with pytest.raises(UserError, match=r"python3 run\.py solve"):
        display.check_display()


def test_a_dead_x_display_is_named(monkeypatch, whole_plugins, dead_display):
    monkeypatch.setenv("DISPLAY", dead_display)
    with pytest.raises(UserError, match=f"{dead_display} does not answer"):
        display.check_display()


def test_wayland_is_accepted_only_while_its_socket_listens(monkeypatch, whole_plugins, tmp_path):
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    monkeypatch.setenv("WAYLAND_DISPLAY", "w")
    with socket.socket(socket.AF_UNIX) as compositor:
        compositor.bind(str(tmp_path / "w"))
        compositor.listen()
        display.check_display()
    with pytest.raises(UserError, match="w does not answer"):
        display.check_display()


def test_one_platform_that_starts_is_enough(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "nonesuch")
    with pytest.raises(UserError, match="no platform named nonesuch"):
        display.check_display()
    monkeypatch.setenv("QT_QPA_PLATFORM", "nonesuch;offscreen")
    display.check_display()


@needs_compiler
def test_every_missing_library_is_named(monkeypatch, tmp_path):
    def link(name, *libraries):
        command = ["cc", "-shared", "-xc", os.devnull, "-o", name, "-L.", "-Wl,--no-as-needed", *libraries]
        subprocess.run(command, cwd=tmp_path, check=True)

    link("libfirst.so")
    link("libsecond.so")
    link("plugin.so", "-lfirst", "-lsecond")
    monkeypatch.setattr(display, "_plugin", lambda platform: tmp_path / "plugin.so")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    with pytest.raises(UserError, match=r"not installed: libfirst\.so, libsecond\.so\."):
        display.check_display()


@pytest.mark.skipif(not shutil.which("Xvfb"), reason="needs an X server")
def test_qt_starts_on_a_display_that_passed_the_check():
    script = (
        "import sys; from lotwise.gui.display import check_display; check_display();"
        "assert 'PySide6' not in sys.modules;"
        "from PySide6.QtGui import QGuiApplication; print(QGuiApplication([]).platformName())"
    )
    with subprocess.Popen(["Xvfb", "-displayfd", "1"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            environment = os.environ | {"DISPLAY": f":{int(server.stdout.readline())}"}
            assert subprocess.check_output([sys.executable, "-c", script], env=environment, text=True) == "xcb\n"
        finally:
            server.terminate()


@pytest.mark.parametrize(("obstacle", "platform"), [("", "offscreen"), ("A library is missing.", "xcb")])
def test_only_a_display_that_is_not_there_is_given_up(monkeypatch, dead_display, obstacle, platform):
    monkeypatch.setattr(display, "_library_obstacle", lambda platform: obstacle)
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", dead_display)
    display.go_off_screen_without_display()
    assert os.environ["QT_QPA_PLATFORM"] == platform
