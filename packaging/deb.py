"""The Debian package. It needs no scripts: dpkg's triggers refresh the menu, the icons and the file types."""

import re
import shutil
import subprocess
from pathlib import Path

from steps import PACKAGING, ROOT, run, scratch_folder

_DESKTOP_FILES = {
    "applications/lotwise.desktop": PACKAGING / "linux/lotwise.desktop",
    "mime/packages/lotwise.xml": PACKAGING / "linux/lotwise.xml",
    "icons/hicolor/256x256/apps/lotwise.png": ROOT / "lotwise/resources/icon.png",
    "icons/hicolor/scalable/apps/lotwise.svg": ROOT / "lotwise/resources/icon.svg",
    "doc/lotwise/copyright": PACKAGING / "licences/README.txt",
}


def build(application: Path, version: str, folder: Path) -> Path:
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    package = folder / f"lotwise_{version}_{architecture}.deb"
    with scratch_folder() as tree:
        _lay_out(application, tree)
        files = [path for path in tree.rglob("*") if path.is_file() and not path.is_symlink()]
        kilobytes = sum(path.stat().st_size for path in files) // 1024
        fields = (PACKAGING / "linux/control").read_text("utf-8")
        control = fields.format(version=version, architecture=architecture, kilobytes=kilobytes, glibc=_glibc(files))
        (tree / "DEBIAN").mkdir()
        (tree / "DEBIAN/control").write_text(control, "utf-8")
        # Whatever the builder's umask, everyone may read and only root may write.
        run("chmod", "-R", "u=rwX,go=rX", tree)
        run("dpkg-deb", "--root-owner-group", "-Zxz", "--build", tree, package)
    return package


def _lay_out(application: Path, tree: Path) -> None:
    shutil.copytree(application, tree / "usr/lib/lotwise", symlinks=True)
    (tree / "usr/bin").mkdir()
    (tree / "usr/bin/lotwise").symlink_to("../lib/lotwise/lotwise")
    for place, source in _DESKTOP_FILES.items():
        target = tree / "usr/share" / place
        target.parent.mkdir(parents=True)
        shutil.copyfile(source, target)


def _glibc(files: list[Path]) -> str:
    """The newest version of the C library that any of `files` asks for."""
    minors = (int(minor) for path in files for minor in re.findall(rb"\0GLIBC_2\.(\d+)", path.read_bytes()))
    return f"2.{max(minors)}"
