"""The Windows installer: made with NSIS, and tried on Windows by  python packaging/installer.py SETUP.exe"""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

from steps import PACKAGING, StepError, run, say, scratch_folder

_KEYS = (
    r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Lotwise",
    r"Software\Classes\.lotwise",
    r"Software\Classes\Lotwise.Project",
)


def build(application: Path, version: str, setup: Path) -> Path | None:
    """None without NSIS. Debian's Wine runs only 64-bit programs, which NSIS on Windows cannot make."""
    if not (compiler := shutil.which("makensis") or shutil.which("makensis", path=r"C:\Program Files (x86)\NSIS")):
        return None
    say("Making the installer, which takes a few minutes")
    target = "x86" if sys.platform == "win32" else "amd64"
    values = {"VERSION": version, "FILES": application / "*", "SETUP": setup, "TARGET": f"{target}-unicode"}
    run(compiler, "-V2", *(f"-D{name}={value}" for name, value in values.items()), PACKAGING / "windows/lotwise.nsi")
    return setup


def try_out(setup: Path) -> None:
    """Install, self-test, upgrade and uninstall. The user's files must stay, and nothing else."""
    if any(_traces()):
        raise StepError("Lotwise is installed here. Trying the installer would remove it.")
    with scratch_folder() as scratch:
        folder = scratch / "Закупки 采购" / "Lotwise"
        # NSIS takes the folder last and unquoted, spaces and all.
        install = f'"{setup}" /S /D={folder}'
        _expect(subprocess.call(install) == 0 and all(_traces()), "it installs, with a shortcut and a file type")
        _expect(subprocess.call([folder / "lotwise-cli.exe", "self-test"], cwd=scratch) == 0, "it passes its self-test")
        project, stale = folder / "Mine.lotwise", folder / "_internal/from an older version.dll"
        settings = Path(os.environ["APPDATA"], "Lotwise", "kept by the installer's trial.ini")
        settings.parent.mkdir(exist_ok=True)
        for path in (project, stale, settings):
            path.touch()
        with subprocess.Popen([folder / "lotwise.exe"], env={**os.environ, "LOTWISE_HOME": str(scratch)}) as running:
            refused = subprocess.call(install) != 0 and stale.exists()
            running.kill()
        _expect(refused, "it leaves a running Lotwise alone")
        time.sleep(2)
        upgraded = subprocess.call(f'"{setup}" /S') == 0
        _expect(upgraded and not stale.exists() and (folder / "_internal").exists(), "it upgrades in the same folder")
        subprocess.call([folder / "uninstall.exe", "/S"])
        # The uninstaller goes on as a copy of itself.
        deadline = time.monotonic() + 120
        while any(_traces()) and time.monotonic() < deadline:
            time.sleep(0.5)
        kept = settings.exists()
        settings.unlink(missing_ok=True)
        _expect(kept and list(folder.iterdir()) == [project] and not any(_traces()), "it leaves only the user's files")


def _traces() -> list[bool]:
    if sys.platform != "win32":
        raise StepError("The installer can be tried only on Windows, or under Wine.")
    import winreg

    found = [Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/Lotwise.lnk").exists()]
    for key in _KEYS:
        try:
            winreg.OpenKey(winreg.HKEY_CURRENT_USER, key).Close()
        except FileNotFoundError:
            found.append(False)
        else:
            found.append(True)
    return found


def _expect(holds: bool, what: str) -> None:
    if not holds:
        raise StepError(f"The installer failed this check: {what}.")
    say(f"Installer: {what}")


if __name__ == "__main__":
    try:
        try_out(Path(sys.argv[1]).resolve())
    except StepError as error:
        sys.exit(str(error))
