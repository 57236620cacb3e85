"""A Windows Python under Wine, on Debian: set up once, and kept in the user's cache."""

import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import system_packages
from steps import ROOT, StepError, run, say

HOME = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "lotwise-wine")
SOURCE, PYTHON = HOME / "source", HOME / "python/python.exe"
_PYTHON_VERSION = "3.13"
_PROGRAMS = {"wine": "wine", "Xvfb": "xvfb", "ld": "binutils", "makensis": "nsis", "micromamba": "micromamba"}
_FONTS = {
    "tahoma*.ttf": "fonts-wine",
    "DejaVuSans.ttf": "fonts-dejavu-core",
    "DejaVuSans-Bold.ttf": "fonts-dejavu-core",
}
_SYSTEM = HOME / "prefix/drive_c/windows/system32"


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


@contextmanager
def running() -> Iterator[None]:
    """Wine is up, on a screen of its own, and `SOURCE` is a copy of the checkout."""
    lacking = system_packages.missing({}, _PROGRAMS) | {
        name: package for name, package in _FONTS.items() if not _fonts(name)
    }
    system_packages.install(lacking | ({"wine64": "wine64"} if "wine" in lacking else {}))
    HOME.mkdir(parents=True, exist_ok=True)
    _fetch_wheels()
    _copy_checkout()
    screen = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1200x24", "-nolisten", "tcp", "-noreset"],
        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
    )  # fmt: skip
    assert screen.stdout
    os.environ.pop("QT_QPA_PLATFORM", None)
    os.environ.update(_variables(), DISPLAY=f":{screen.stdout.readline().strip()}")
    try:
        if not (HOME / "ready").exists():
            _set_up()
        _hold_the_desktop()
        yield
    finally:
        subprocess.call(["wineserver", "--kill"])
        screen.terminate()
        screen.wait()


def python(*arguments: str) -> int:
    """In `SOURCE`. Under Wine 8, Python starts only with pipes for its streams."""
    command = ["wine", str(PYTHON), *arguments]
    with subprocess.Popen(
        command, cwd=SOURCE, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as child:
        assert child.stdin
        assert child.stdout
        child.stdin.close()
        for line in child.stdout:
            say(line.decode(errors="replace").rstrip())
    return child.returncode


def _variables() -> dict[str, str]:
    # A debugger's dialog would wait for ever, and Python's WMI query ends in a function that Wine 8 lacks.
    overrides = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe,wbemprox=;ucrtbase,mscms=n,b"
    return {
        **{"WINEPREFIX": str(HOME / "prefix"), "WINEARCH": "win64", "WINEDEBUG": "-all", "WINEDLLOVERRIDES": overrides},
        **{"WINEPATH": windows_path(HOME / "python/Library/bin"), "LC_ALL": "C.UTF-8"},
        **{"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": windows_path(HOME / "wheels"), "PIP_CONFIG_FILE": "nul"},
    }


def _fetch_wheels() -> None:
    """pip reads markers for the system that it runs on, so what only Windows needs is named here."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    lines = (
        *project["dependencies"],
        *extras["build"],
        *extras["test"],
        "colorama",
        "pefile",
        "pywin32-ctypes",
        "tzdata",
    )
    wanted, record = [line.partition(";")[0] for line in lines], HOME / "wheels/fetched.txt"
    if not record.exists() or record.read_text("utf-8").splitlines() != wanted:
        say("Fetching the libraries for Windows")
        options = "--quiet", "--platform=win_amd64", f"--python-version={_PYTHON_VERSION}", "--only-binary=:all:"
        run(sys.executable, "-m", "pip", "download", *options, f"--dest={record.parent}", *wanted)
        record.write_text("\n".join(wanted), "utf-8")


def _copy_checkout() -> None:
    """Its Windows environment stays from one run to the next."""
    for old in SOURCE.glob("*"):
        if old.name != ".venv":
            shutil.rmtree(old) if old.is_dir() else old.unlink()
    left_out = shutil.ignore_patterns(".git", ".venv*", ".*_cache", ".hypothesis", "__pycache__", "build", "dist")
    shutil.copytree(ROOT, SOURCE, ignore=left_out, dirs_exist_ok=True)


def _set_up() -> None:
    say(f"Setting up Windows Python and Wine in {HOME}. This is done once, and takes 2 GB.")
    for folder, packages in (("python", [f"python={_PYTHON_VERSION}"]), ("icu", ["--no-deps", "icu"])):
        shutil.rmtree(HOME / folder, ignore_errors=True)
        options = "-qy", "--root-prefix", HOME / "conda", "--prefix", HOME / folder, "--platform=win-64"
        run("micromamba", "create", *options, "--channel=conda-forge", *packages)
    for command in (("wineboot", "--init"), ("winecfg", "-v", "win10")):
        run("wine", *command)
        run("wineserver", "--wait")
    _add_stand_ins()
    (HOME / "ready").touch()


def _add_stand_ins() -> None:
    """What Windows 10 has and Wine 8 lacks. These go into Wine's system folder, never into the application."""
    (icu,) = (HOME / "icu/Library/bin").glob("icuuc[0-9]*.dll")
    version = icu.stem.removeprefix("icuuc")
    for library in (HOME / "python/ucrtbase.dll", icu, icu.with_stem(f"icudt{version}")):
        (_SYSTEM / library.name).unlink(missing_ok=True)
        shutil.copy(library, _SYSTEM)
    # Qt calls ICU by names with no version, Rust wants random numbers, and Qt asks for a colour profile.
    names = re.findall(
        rf"\] ((?:ucnv|UCNV)_\w+)_{version}$", subprocess.check_output(["objdump", "-p", icu], text=True), re.M
    )
    _link("icuuc", {name: f"{icu.stem}.{name}_{version}" for name in names})
    _link("bcryptprimitives", {"ProcessPrng": "advapi32.SystemFunction036"})
    (HOME / "none.s").write_text(".globl none\nnone: xor %eax, %eax\nret\n")
    run("as", "-o", HOME / "none.o", HOME / "none.s")
    run("objcopy", "-O", "pe-x86-64", HOME / "none.o", HOME / "none.obj")
    profiles = "OpenColorProfileW", "CloseColorProfile", "GetColorProfileFromHandle", "WcsCreateIccProfile"
    _link("mscms", dict.fromkeys(profiles, "none"), HOME / "none.obj")
    (HOME / "python/Lib/sitecustomize.py").write_text("import _winapi\ndel _winapi.CopyFile2\n")
    for font in (font for pattern in _FONTS for font in _fonts(pattern)):
        shutil.copy(font, _SYSTEM.with_name("Fonts"))


def _link(name: str, exports: dict[str, str], *objects: Path) -> None:
    definition, library = HOME / f"{name}.def", _SYSTEM / f"{name}.dll"
    definition.write_text("\n".join([f"LIBRARY {library.name}", "EXPORTS", *map(" = ".join, exports.items()), ""]))
    library.unlink(missing_ok=True)
    run("ld", "-m", "i386pep", "--shared", "-e", "0", "-o", library, *objects, definition)


def _fonts(pattern: str) -> list[Path]:
    return [*Path("/usr/share/wine/fonts").glob(pattern), *system_packages.font_files(pattern)]


def _hold_the_desktop() -> None:
    """Started by a later program, Wine's desktop would hold that program's pipe open for ever."""
    (sign := HOME / "desktop").unlink(missing_ok=True)
    code = "import ctypes, time; ctypes.windll.user32.GetDesktopWindow(); open('desktop', 'w').close(); time.sleep(1e6)"
    nowhere = subprocess.DEVNULL
    subprocess.Popen(
        ["wine", PYTHON.with_stem("pythonw"), "-c", code], cwd=HOME, stdin=nowhere, stdout=nowhere, stderr=nowhere
    )
    for _wait in range(600):
        if sign.exists():
            return
        time.sleep(0.2)
    raise StepError(f"Wine did not start. Delete {HOME}, and run this again.")
