"""How soon the window is up, and how large the download is.

A start is timed from outside, as a user sees it: from launching the program until its pixels reach a virtual screen.
"""

import mmap
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from lotwise import __version__
from tests.benchmarks.measuring import Measurement

ROOT = Path(__file__).parents[2]
WIDTH, HEIGHT = 1280, 720
ROUNDS = 7
PATIENCE = 60
BARE_WINDOW = """
from PySide6.QtWidgets import QApplication, QMainWindow
import pyqtgraph

application = QApplication([])
window = QMainWindow()
plot = pyqtgraph.PlotWidget(background="w")
plot.plot([3, 1, 2])
window.setCentralWidget(plot)
window.resize(1280, 720)
window.show()
application.exec()
"""


def measure():
    if not shutil.which("Xvfb"):
        print("Start-up is not measured: it needs Xvfb.", file=sys.stderr)
        return []
    commands = {"bare": [sys.executable, "-c", BARE_WINDOW], "source": [sys.executable, ROOT / "main.py"]}
    if (bundle := ROOT / "dist/lotwise/lotwise").exists():
        commands["bundle"] = [bundle]
    with virtual_screen() as (display, is_lit):
        # In turns, so that a busy moment of the machine hits them all alike.
        rounds = [{name: start(each, display, is_lit) for name, each in commands.items()} for _round in range(ROUNDS)]
    best = {name: min(times[name] for times in rounds) for name in commands}
    found = [ratio("Window up, against a bare PySide6 and pyqtgraph window", best["source"], best["bare"], 1.5)]
    if "bundle" in best:
        found.append(ratio("Standalone window up, against the start from source", best["bundle"], best["source"], 1.3))
    return found + [
        Measurement("Standalone archive", archive.stat().st_size / 1e6, "MB", archive.name, at_most=70)
        for archive in ROOT.glob(f"dist/lotwise-{__version__}-*.tar.xz")
    ]


def ratio(name, ours, peer, at_most):
    return Measurement(
        name, ours / peer, "x as long", f"{ours * 1000:,.0f} ms against {peer * 1000:,.0f} ms", at_most=at_most
    )


@contextmanager
def virtual_screen():
    """Yield a display's name, and a function that tells whether anything covers its middle row."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-br", "-nocursor", "-noreset"]
        command = ["Xvfb", *options, "-fbdir", folder]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            try:
                display = f":{int(server.stdout.readline())}"
                with Path(folder, "Xvfb_screen0").open("rb") as file:
                    pixels = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
                row = len(pixels) - 4 * WIDTH * (HEIGHT // 2)
                yield display, lambda: pixels[row : row + 4 * WIDTH] != bytes(4 * WIDTH)
            finally:
                server.terminate()


def start(command, display, is_lit):
    wait_until(lambda: not is_lit())
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb", "LOTWISE_HOME": home}
        # Users' Pythons keep their compiled modules.
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        began = time.perf_counter()
        with subprocess.Popen(command, env=environment) as program:
            try:
                wait_until(lambda: is_lit() or program.poll() is not None)
                assert program.poll() is None, f"{command[0]} ended before it showed a window"
                return time.perf_counter() - began
            finally:
                program.kill()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "The screen did not change"
        time.sleep(0.002)
