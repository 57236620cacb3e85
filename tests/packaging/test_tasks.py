import subprocess
import sys

import pytest

import tasks
from steps import ROOT
from system_packages import DRAWING_LIBRARIES, WINDOW_LIBRARIES


@pytest.mark.parametrize(
    ("words", "without_display", "with_display"),
    [
        ("solve plan.lotwise", {}, {}),
        ("export plan.lotwise -o plan.xlsx", {}, {}),
        ("export plan.lotwise -o plan.PDF", DRAWING_LIBRARIES, DRAWING_LIBRARIES),
        ("self-test", DRAWING_LIBRARIES, WINDOW_LIBRARIES),
        ("self-test --help", {}, {}),
        ("", {}, WINDOW_LIBRARIES),
        ("plan.lotwise", {}, WINDOW_LIBRARIES),
    ],
)
def test_system_libraries_are_asked_for_only_where_they_are_used(monkeypatch, words, without_display, with_display):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert tasks.libraries_for(words.split()) == without_display
    monkeypatch.setenv("DISPLAY", "any")
    assert tasks.libraries_for(words.split()) == with_display


def test_run_py_needs_only_the_standard_library(tmp_path):
    usage = subprocess.check_output([sys.executable, "-S", ROOT / "run.py", "--help"], cwd=tmp_path, text=True)
    assert "python3 run.py test" in usage


def test_an_old_python_is_told_so():
    script = "import runpy, sys; sys.version_info = (3, 10); runpy.run_path('run.py')"
    ended = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert ended.returncode == 1
    assert ended.stderr.startswith("Lotwise needs Python 3.11 or later")


@pytest.mark.parametrize(("statuses", "expected"), [([0, 0, 0, 0], 0), ([1, 0, 0, 0], 1), ([0, 0, -9, 0], 9)])
def test_lint_runs_every_check_and_fails_if_any_does(monkeypatch, statuses, expected):
    waiting = list(statuses)
    monkeypatch.setattr(tasks.environment, "prepare", lambda extra: "python")
    monkeypatch.setattr(tasks.subprocess, "call", lambda command, cwd: waiting.pop(0))
    assert (tasks.main(["lint"], ""), waiting) == (expected, [])
