"""Runs in the Linux bundle before Lotwise does."""

import os
import sys
from pathlib import Path

# The loader has read its path by now. Programs that Lotwise opens, such as a PDF viewer, must not get our libraries.
os.environ.pop("LD_LIBRARY_PATH", None)
if "LD_LIBRARY_PATH_ORIG" in os.environ:
    os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG")
# One of them may start Lotwise again, which then needs that path set anew.
os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"

if not Path("/etc/fonts/fonts.conf").exists():
    os.environ.setdefault("FONTCONFIG_FILE", str(Path(vars(sys)["_MEIPASS"], "fonts", "fonts.conf")))
