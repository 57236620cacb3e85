import os
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import lotwise
from lotwise.bundled.examples import examples
from lotwise.cli.self_test import _use_highs
from lotwise.solvers import MODEL_KEYS
from lotwise.solvers.multi_item.search.terms import highs

ROOT = Path(lotwise.__file__).parent.parent


def self_test(checkout, home):
    """With no display, and a home that nothing may touch."""
    environment = {"HOME": str(home), "LOTWISE_HOME": str(home / "lotwise"), "OPENBLAS_NUM_THREADS": "1"}
    environment |= {name: os.environ[name] for name in ("SYSTEMROOT", "PATH", "LD_LIBRARY_PATH") if name in os.environ}
    command = [sys.executable, checkout / "main.py", "self-test"]
    return subprocess.run(command, cwd=home, env=environment, capture_output=True, encoding="utf-8")


def test_a_whole_installation_passes_and_leaves_the_users_files_alone(tmp_path):
    ended = self_test(ROOT, tmp_path)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    assert ended.stdout.count("ok      Solve and draw") == sum(len(examples(model)) for model in MODEL_KEYS)
    # Fontconfig keeps its cache there, for any program that draws text.
    assert {path.name for path in tmp_path.iterdir()} <= {".cache"}


def test_each_damage_to_an_installation_is_reported(tmp_path):
    package = shutil.copytree(ROOT / "lotwise", tmp_path / "lotwise")
    shutil.copy(ROOT / "main.py", tmp_path)
    (package / "resources/locale/id.po").write_text("")
    (package / "resources/icon.png").unlink()
    (tmp_path / "python_calamine.py").write_text("raise ImportError('damaged')")
    with (package / "gui/plots/view.py").open("a") as source:
        source.write("PlotView.show_plot = lambda self, plot: None\n")
    with (package / "gui/filing.py").open("a") as source:
        source.write("Filing.write = lambda self, path: tell(self._window, 'The disk is full.')\n")
    with (package / "gui/self_test.py").open("a") as source:
        source.write("MODEL_KEYS = MODEL_KEYS[:1]\n")  # one model shows it, in half the time
    ended = self_test(tmp_path, tmp_path)
    assert ended.returncode == 1
    for cause in ("icon is missing", "translation is missing", "page index is missing", "is blank", "disk is full"):
        assert cause in ended.stdout
    assert "FAILED  Import a table: items.xlsx" in ended.stdout


def test_the_check_of_highs_reaches_it(monkeypatch):
    monkeypatch.setattr(highs, "solve", spy := Mock(wraps=highs.solve))
    _use_highs()
    assert spy.called
