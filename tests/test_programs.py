"""What `import lotwise` offers."""

import subprocess
import sys

import pytest

import lotwise
from lotwise.bundled.samples import SAMPLES


def test_importing_loads_nothing_until_it_is_used():
    code = "import sys, lotwise; print('numpy' in sys.modules, all(hasattr(lotwise, name) for name in lotwise.__all__))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["False", "True"]


def test_files_become_a_project_an_answer_and_orders(tmp_path):
    scenario, notes = lotwise.import_tables(*SAMPLES, values={"order_cost": 5, "holding_rate": "25%"})
    assert any("5 open lines" in note for note in notes)
    lotwise.save(scenario, tmp_path / "shop.lotwise")
    project = lotwise.load(tmp_path / "shop.lotwise")
    ordered = sum(map(bool, lotwise.solve(project.scenarios[0]).output()["order_now"]))
    lotwise.export(project, tmp_path / "lines.csv", "order_lines")
    header, *rows = (tmp_path / "lines.csv").read_text("utf-8-sig").splitlines()
    assert (header.startswith("PO number"), len(rows)) == (True, ordered)
    again, _notes = lotwise.import_tables(tmp_path / "lines.csv", SAMPLES[2], into=scenario)
    assert not any(lotwise.solve(again).output()["order_now"])


def test_what_a_file_lacks_is_an_error_in_words():
    with pytest.raises(lotwise.UserError, match="is needed"):
        lotwise.import_tables(SAMPLES[0])
