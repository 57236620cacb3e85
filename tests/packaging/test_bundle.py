"""The parts of the build that need no PyInstaller. `run.py build` tests the real application."""

import re
import shutil
import subprocess
import sys
import tarfile

import pytest

import bundle
import contents
import deb
from lotwise import __version__
from steps import ROOT

on_debian = pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="these are Debian's downloads")


@pytest.fixture
def application(tmp_path):
    folder = tmp_path / "lotwise"
    folder.mkdir(mode=0o700)
    (folder / "lotwise").write_bytes(b"\0GLIBC_2.4\0GLIBC_2.34\0")
    (folder / "lotwise").chmod(0o700)
    (folder / "link").symlink_to("lotwise")
    return folder


@on_debian
def test_the_archive_is_versioned_usable_by_anyone_and_matches_its_checksum(application, tmp_path):
    archive = tmp_path / "download.tar.xz"
    bundle.write_tar(application, archive)
    bundle.write_checksum(archive)
    subprocess.run(["sha256sum", "--check", "download.tar.xz.sha256"], cwd=tmp_path, check=True)
    with tarfile.open(archive) as tar:
        assert tar.getmember(f"lotwise-{__version__}/lotwise").mode == 0o755
        assert tar.getmember(f"lotwise-{__version__}/link").issym()


@on_debian
def test_the_debian_package_adds_the_command_the_menu_entry_and_the_file_type(application, tmp_path):
    package = deb.build(application, "1.2.3", tmp_path)
    fields = subprocess.check_output(["dpkg-deb", "--field", package, "Version", "Depends"], text=True)
    assert fields == "Version: 1.2.3\nDepends: libc6 (>= 2.34)\n"
    subprocess.run(["dpkg-deb", "--extract", package, tmp_path / "root"], check=True)
    usr = tmp_path / "root/usr"
    assert (usr / "bin/lotwise").stat().st_mode & 0o777 == 0o755
    entry = dict(re.findall(r"(\w+)=(.*)", (usr / "share/applications/lotwise.desktop").read_text()))
    assert f'type="{entry["MimeType"].rstrip(";")}"' in (usr / "share/mime/packages/lotwise.xml").read_text()
    assert (usr / f"share/icons/hicolor/256x256/apps/{entry['Icon']}.png").exists()


def test_no_module_that_lotwise_imports_is_left_out():
    sources = "\n".join(path.read_text("utf-8") for path in (ROOT / "lotwise").rglob("*.py"))
    imported = set(re.findall(r"^\s*(?:from|import) ([\w.]+)", sources, re.MULTILINE))
    imported |= set(map(".".join, re.findall(r"from ([\w.]+) import (\w+)", sources)))
    left_out = tuple(f"{name}." for name in contents.excluded_modules())
    assert "pytest." in left_out
    assert [name for name in imported if f"{name}.".startswith(left_out)] == []


def test_scipy_loads_without_the_parts_that_are_left_out():
    """Which of its parts need which differs from one release to the next."""
    left_out = [name for name in contents.excluded_modules() if name.startswith("scipy.")]
    code = f"import sys; sys.modules.update(dict.fromkeys({left_out})); import scipy.fft, scipy.special"
    tried = subprocess.run([sys.executable, "-c", code], input="", capture_output=True, text=True)
    assert (tried.returncode, tried.stderr) == (0, "")


def test_exactly_the_libraries_that_are_loaded_are_kept_in_every_copy(monkeypatch):
    needs = {"module.so": ["libblas.so", "libc.so.6"], "libblas.so": ["libGL.so.1"]}
    monkeypatch.setattr(contents, "needed_by", lambda source: needs.get(source, []))
    monkeypatch.setattr(contents, "_system_library", lambda name: (name, name, "BINARY"))
    monkeypatch.setattr(contents, "FALLBACK_FONTS", ())
    used = [
        ("numpy/module.so", "module.so", "EXTENSION"),
        ("numpy.libs/libblas.so", "libblas.so", "BINARY"),
        ("scipy.libs/libblas.so", "libblas.so", "BINARY"),
        ("libblas.so", "numpy.libs/libblas.so", "SYMLINK"),
    ]
    unused = [("Qt/libQml.so", "libQml.so", "BINARY"), ("libQml.so", "Qt/libQml.so", "SYMLINK")]
    assert set(contents.for_linux(used + unused)) == {*used, ("libGL.so.1", "libGL.so.1", "BINARY")}
