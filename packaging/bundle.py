"""Build the standalone application, test it as a user would get it, and leave its downloads in dist/."""

import hashlib
import lzma
import os
import platform
import re
import shutil
import sys
import tarfile
import zipfile
from pathlib import Path

import contents
import deb
import installer
import system_packages
from steps import DIST, PACKAGING, ROOT, StepError, run, say, scratch_folder

# Read, not run: the package is not installed where it is built.
VERSION: str = re.findall(r'__version__ = "(.+)"', (ROOT / "lotwise/__init__.py").read_text("utf-8"))[0]
_APPLICATION = DIST / "lotwise"
_NAME = f"lotwise-{VERSION}-{platform.system().replace('Darwin', 'macOS')}-{platform.machine() or 'amd64'}".lower()


def main() -> None:
    hand_over({"win32": _for_windows, "darwin": _for_macos}.get(sys.platform, _for_linux)())


def hand_over(downloads: list[Path]) -> None:
    for download in downloads:
        print(f"{download}  {download.stat().st_size / 1e6:.1f} MB")
        write_checksum(download)


def write_checksum(download: Path) -> None:
    """In the form that `sha256sum --check` reads."""
    line = f"{hashlib.sha256(download.read_bytes()).hexdigest()}  {download.name}\n"
    download.with_name(f"{download.name}.sha256").write_bytes(line.encode())


def write_tar(application: Path, archive: Path) -> None:
    # Each saves megabytes: the filter for machine code, and this order, which puts the two OpenBLAS side by side.
    paths = sorted(application.rglob("*"), key=_folders_first_then_like_with_like)
    filters = [{"id": lzma.FILTER_X86}, {"id": lzma.FILTER_LZMA2, "preset": 6, "dict_size": 48 << 20}]
    with lzma.open(archive, "wb", filters=filters) as packed, tarfile.open(fileobj=packed, mode="w") as tar:
        for path in (application, *paths):
            name = Path(f"lotwise-{VERSION}", path.relative_to(application))
            tar.add(path, name, recursive=False, filter=_for_anyone)


def _folders_first_then_like_with_like(path: Path) -> tuple[str, ...]:
    return ("", "", str(path)) if path.is_dir() else (path.suffix, path.name)


def _for_anyone(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.mode = 0o755 if member.mode & 0o100 else 0o644
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def _freeze() -> None:
    options = ("--noconfirm", "--clean", "--log-level=WARN", f"--distpath={DIST}", f"--workpath={ROOT / 'build'}")
    say("Freezing the application")
    run(sys.executable, "-I", "-m", "PyInstaller", *options, PACKAGING / "lotwise.spec")


def _self_test(application: Path, program: str) -> None:
    """Test a copy in an awkward folder, with nothing in the environment to lean on."""
    # Windows cannot start a program, or find a folder to write in, without these.
    kept = ("SYSTEMROOT", "TEMP", "USERPROFILE") if sys.platform == "win32" else ()
    with scratch_folder() as folder:
        copy = shutil.copytree(application, folder / application.name, symlinks=True)
        run(copy / program, "self-test", cwd=folder, env={name: os.environ[name] for name in kept})


def _install_linux_parts() -> None:
    libraries = dict(system_packages.WINDOW_LIBRARIES)
    if sys.base_prefix == "/usr":
        # Debian's Python runs without its shared library, and a frozen program does not.
        package = f"libpython3.{sys.version_info.minor}"
        libraries[f"{package}.so.1.0"] = package
    fonts = [name for name in contents.FALLBACK_FONTS if not any(system_packages.font_files(name))]
    lacking = system_packages.missing(libraries, {"objdump": "binutils", "strip": "binutils"})
    system_packages.install(lacking | dict.fromkeys(fonts, system_packages.FONT_PACKAGE))


def _for_linux() -> list[Path]:
    _install_linux_parts()
    _freeze()
    # Only Python's own files carry debugging data, and stripping the wheels' libraries can break them.
    inside = _APPLICATION / "_internal"
    run("strip", "--strip-unneeded", *inside.glob("libpython*"), *inside.glob("**/lib-dynload/*.so"))
    _self_test(_APPLICATION, "lotwise")
    say("Packing, which takes a few minutes")
    archive = DIST / f"{_NAME}.tar.xz"
    write_tar(_APPLICATION, archive)
    if shutil.which("dpkg-deb"):
        return [archive, deb.build(_APPLICATION, VERSION, DIST)]
    say("No .deb is built, since dpkg-deb is not installed.")
    return [archive]


def _check_version(program: Path) -> None:
    from PyInstaller.utils.win32.versioninfo import read_version_info_from_executable

    if f"'{VERSION}'" not in str(read_version_info_from_executable(str(program))):
        raise StepError(f"{program.name} does not say its version.")


def _for_windows() -> list[Path]:
    _freeze()
    _check_version(_APPLICATION / "lotwise.exe")
    _self_test(_APPLICATION, "lotwise-cli.exe")
    with zipfile.ZipFile(archive := DIST / f"{_NAME}.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=9) as packed:
        for path in sorted(path for path in _APPLICATION.rglob("*") if path.is_file()):
            packed.write(path, path.relative_to(DIST))
    if setup := installer.build(_APPLICATION, VERSION, DIST / f"{_NAME}-setup.exe"):
        return [archive, setup]
    say("This Windows has no NSIS, so it makes no installer.")
    return [archive]


def _for_macos() -> list[Path]:
    _freeze()
    application, archive = DIST / "Lotwise.app", DIST / f"{_NAME}.zip"
    _self_test(application, "Contents/MacOS/lotwise")
    run("ditto", "-c", "-k", "--keepParent", application, archive)
    return [archive]


if __name__ == "__main__":
    try:
        main()
    except StepError as error:
        sys.exit(f"run.py: {error}")
