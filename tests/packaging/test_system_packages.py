import os
import shutil
import sys
from pathlib import Path

import PySide6
import pytest

import contents
import system_packages
from steps import StepError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks Qt's libraries")


@pytest.fixture
def tools(tmp_path, monkeypatch):
    """Makes a stand-in program, on a path where no real apt-get or sudo can be found."""
    (tmp_path / "sh").symlink_to("/bin/sh")
    monkeypatch.setenv("PATH", str(tmp_path))

    def make(name, then=""):
        (tmp_path / name).write_text(f'#!/bin/sh\necho {name} "$@"\n{then}\n')
        (tmp_path / name).chmod(0o755)

    return make


def test_only_what_is_absent_is_missing(tools, monkeypatch, tmp_path):
    monkeypatch.setattr(system_packages, "FONT_FOLDERS", [tmp_path])
    wanted = {"libc.so.6": "libc6", "libabsent.so.1": "libabsent1"}, {"sh": "dash", "absent": "absent-tools"}
    assert list(system_packages.missing(*wanted)) == ["libabsent.so.1", "absent", "a font"]
    (tmp_path / "Sans.ttf").touch()
    assert system_packages.missing(*wanted) == {"libabsent.so.1": "libabsent1", "absent": "absent-tools"}


@pytest.mark.parametrize("user", [0, 1000])
def test_packages_are_installed_through_sudo_only_where_it_is_needed(tools, monkeypatch, capfd, user):
    tools("apt-get")
    tools("sudo", 'exec "$@"')
    monkeypatch.setattr(os, "geteuid", lambda: user)
    system_packages.install({"libEGL.so.1": "libegl1"})
    printed = capfd.readouterr()
    assert printed.out == ""
    assert printed.err.endswith("install --no-install-recommends libegl1\n")
    assert ("sudo" in printed.err) == bool(user)


def test_without_sudo_the_command_for_an_administrator_is_given(tools, monkeypatch):
    tools("apt-get")
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    with pytest.raises(StepError, match=r"administrator run: apt-get install libegl1$"):
        system_packages.install({"libEGL.so.1": "libegl1"})


def test_elsewhere_the_libraries_are_named(tools):
    with pytest.raises(StepError, match=r"package manager: libEGL\.so\.1"):
        system_packages.install({"libEGL.so.1": "libegl1"})


@pytest.mark.skipif(not shutil.which("objdump"), reason="reads Qt's libraries")
@pytest.mark.parametrize(
    ("plugin", "listed"),
    [("offscreen", system_packages.DRAWING_LIBRARIES), ("xcb", system_packages.WINDOW_LIBRARIES)],
)
def test_the_lists_hold_all_that_the_installed_qt_asks_for(plugin, listed):
    qt = Path(PySide6.__file__).parent / "Qt"
    needed, waiting = set(), [qt / f"plugins/platforms/libq{plugin}.so"]
    while waiting:
        names = set(contents.needed_by(waiting.pop())) - needed
        needed |= names
        waiting += [qt / "lib" / name for name in names if (qt / "lib" / name).exists()]
    # apt itself needs these, so no Debian is without them.
    always = ("ld-linux", "libc.", "libm.", "libdl.", "libpthread.", "libgcc_s.", "libstdc++.", "libz.", "libzstd.")
    assert {name for name in needed if not name.startswith((*always, "libQt6", "libicu"))} <= listed.keys()
