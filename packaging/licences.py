"""Gather the licence of everything in the standalone application."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from itertools import product
from pathlib import Path

import contents
from contents import Entry
from steps import PACKAGING, say

PLACE = "lotwise/resources/licences"
_LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def entries(bundled: list[Entry]) -> list[Entry]:
    kept_here = PACKAGING / "licences"
    files = {path.relative_to(kept_here).as_posix(): path for path in kept_here.rglob("*.txt")}
    files["Python/LICENSE.txt"] = _python_licence()
    for distribution in (*contents.dependencies(), metadata.distribution("pyinstaller")):
        files |= _of_distribution(distribution)
    if sys.platform == "linux":
        files |= _of_system([Path(entry[1]) for entry in bundled if _is_from_system(entry)])
    return [(f"{PLACE}/{name}", str(path), "DATA") for name, path in files.items()]


def _python_licence() -> Path:
    """conda's Python for Windows has a name of its own for it."""
    for folder, name in product((sysconfig.get_path("stdlib"), sys.base_prefix), ("LICENSE.txt", "LICENSE_PYTHON.txt")):
        if Path(folder, name).exists():
            return Path(folder, name)
    raise SystemExit(f"Python's licence is not in {sys.base_prefix}, and the bundle must carry it.")


def _of_distribution(distribution: metadata.Distribution) -> dict[str, Path]:
    """Its licence files, and its metadata, which gives the version, the licence's name and where the source is."""
    return {
        f"{distribution.name}-{distribution.version}/{'/'.join(file.parts[1:])}": Path(str(file.locate()))
        for file in distribution.files or ()
        if file.parts[0].endswith(".dist-info") and (file.name == "METADATA" or _LICENCE_NAME.search(str(file)))
    }


def _is_from_system(entry: Entry) -> bool:
    source = Path(entry[1])
    is_borrowed = entry[2] == "BINARY" or source.name in contents.FALLBACK_FONTS
    return is_borrowed and not contents.is_from_python(entry) and "site-packages" not in source.parts


def _of_system(sources: list[Path]) -> dict[str, Path]:
    files: dict[str, Path] = {}
    for source in sources:
        if not (package := _debian_package(source)):
            say(f"No licence was found for {source}. Add it before you pass this bundle on.")
            continue
        terms = files[f"system/{package}.txt"] = Path("/usr/share/doc", package, "copyright")
        for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", terms.read_text("utf-8", "replace")):
            if (text := Path("/usr/share/common-licenses", name)).exists():
                files[f"system/common-licenses/{name}"] = text
    return files


def _debian_package(source: Path) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    # /lib and /usr/lib are one folder, and dpkg knows a file by only one of the two names.
    pattern = "*" + str(source.resolve()).removeprefix("/usr")
    return subprocess.run(["dpkg-query", "--search", pattern], capture_output=True, text=True).stdout.partition(":")[0]
