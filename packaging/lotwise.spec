"""PyInstaller's recipe for Linux, Windows and macOS. `run.py build` runs it."""

import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE

_here = Path(globals()["SPECPATH"])
sys.path[:0] = [str(_here), str(_here.parent)]

import contents
import licences
from lotwise import __version__
from steps import PACKAGING, ROOT

LINUX = sys.platform == "linux"
ICON = None if LINUX else str(ROOT / "lotwise/resources/icon.png")
FILE_TYPE = "app.lotwise.project"

analysis = Analysis(
    [str(ROOT / "main.py")],
    datas=contents.data_folders() + ([(str(PACKAGING / "linux/fonts.conf"), "fonts")] if LINUX else []),
    hiddenimports=contents.hidden_modules(),
    excludes=contents.excluded_modules(),
    runtime_hooks=[str(PACKAGING / "linux/on_start.py")] if LINUX else [],
    # Loose modules pack far smaller than PyInstaller's own archive of them.
    noarchive=True,
)
files = [entry for entry in analysis.binaries + analysis.datas if contents.is_used(entry)]
if LINUX:
    files = contents.for_linux(files)
modules = PYZ(analysis.pure)


def program(name: str, console: bool) -> EXE:
    # UTF-8 mode, so that paths with accents work whatever the locale.
    options = [("X utf8", None, "OPTION")]
    version = contents.version_resource(__version__, name) if sys.platform == "win32" else None
    looks = {"name": name, "console": console, "icon": ICON, "version": version}
    return EXE(modules, analysis.scripts, options, exclude_binaries=True, **looks)


programs = [program("lotwise", console=LINUX)]
if sys.platform == "win32":
    # A windowed program cannot print there.
    programs.append(program("lotwise-cli", console=True))
folder = COLLECT(*programs, files, licences.entries(files), name="lotwise")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Lotwise.app",
        icon=ICON,
        version=__version__,
        bundle_identifier="app.lotwise",
        info_plist={
            # NumPy's and SciPy's wheels for Apple's processors need it.
            "LSMinimumSystemVersion": "14.0",
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "Lotwise project", "CFBundleTypeRole": "Editor", "LSItemContentTypes": [FILE_TYPE]}
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": FILE_TYPE,
                    "UTTypeDescription": "Lotwise project",
                    "UTTypeConformsTo": ["public.json"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["lotwise"]},
                }
            ],
        },
    )
