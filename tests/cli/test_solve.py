import json
import subprocess
import sys
from pathlib import Path

import pytest

from lotwise.analysis.scenarios import solve_scenario
from lotwise.bundled.examples import example_path
from lotwise.cli import main
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.storage import project_file
from lotwise.storage.project import Project, Scenario

ROOT = Path(__file__).parents[2]
CASES = sorted(path for path in (ROOT / "tests" / "cases").glob("*.json") if ".expected" not in path.name)


def solved(capsys, *words):
    status = main(["solve", *map(str, words)])
    return status, json.loads(capsys.readouterr().out)["scenarios"]


def figure(result, path):
    """A run is addressed by its order of groups, as in runs/A>B/total_cost."""
    for step in path.split("/"):
        if isinstance(result, list):
            result = dict(enumerate(result)) | {">".join(run["order"]): run for run in result if isinstance(run, dict)}
        result = result[int(step) if step.isdigit() else step]
    return result


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_reference_cases(case, capsys):
    expected = json.loads(case.with_suffix(".expected.json").read_text("utf-8"))
    status, entries = solved(capsys, case)
    assert status == (1 if case.stem == "bad_input" else 0)
    assert [entry["name"] for entry in entries] == list(expected)
    for entry in entries:
        for path, wanted in expected[entry["name"]].items():
            if path == "error":
                assert wanted.lower() in entry["error"].lower()
            else:
                wanted = pytest.approx(wanted[0], abs=wanted[1], rel=0) if isinstance(wanted, list) else wanted
                assert figure(entry["result"], path) == wanted, (entry["name"], path)


def test_one_bad_scenario_leaves_the_others_solved(tmp_path, capsys):
    project = json.loads(example_path("pallet_production").read_text("utf-8"))
    project["scenarios"][0]["model"] = "pallet"
    project["scenarios"][1]["inputs"]["demand"] = float("nan")
    (tmp_path / "p").write_text(json.dumps(project))
    status, (unknown, wrong, good) = solved(capsys, tmp_path / "p", "--timing")
    assert status == 1
    assert "pallet_production" in unknown["error"]
    assert "Demand (demand)" in wrong["error"]
    assert good["result"]["pallets"] == 1
    assert good["seconds"] > 0


def test_a_bug_in_a_solver_is_that_scenarios_error(monkeypatch, capsys):
    monkeypatch.setattr(load_model("pallet_production"), "solve", lambda _inputs, _progress: {}["a bug"])
    status, entries = solved(capsys, example_path("pallet_production"))
    assert (status, "a bug" in entries[-1]["error"]) == (1, True)


@pytest.mark.parametrize("words", [["solve"], ["solve", "missing.lotwise"], ["solve", "."], ["--wrong"], ["slove"]])
def test_what_cannot_be_read_ends_with_one_line_and_status_2(words, capsys):
    assert main(words) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)


def test_solving_loads_no_qt():
    script = "import sys; from lotwise.cli import main; main(sys.argv[1:]); sys.exit('PySide6' in sys.modules)"
    command = [sys.executable, "-c", script, "solve", str(example_path("pallet_production"))]
    assert subprocess.run(command, cwd=ROOT, capture_output=True).returncode == 0


def test_one_scenario_is_solved_by_its_name(capsys):
    path = example_path("pallet_production")
    _status, (only,) = solved(capsys, path, "--scenario", "Fourteen pallets")
    assert only["result"]["pallets"] == 14
    assert main(["solve", str(path), "--scenario", "Fifteen"]) == 2
    assert "no scenario named “Fifteen”" in capsys.readouterr().err


@pytest.mark.parametrize("width", [50, 80])
@pytest.mark.parametrize("model", MODEL_KEYS)
def test_the_text_says_what_the_window_says_in_the_width_of_the_terminal(model, width, monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", str(width))
    project = project_file.load(example_path(model))
    first = project.scenarios[0]
    assert main(["solve", str(example_path(model)), "--text", "--scenario", first.name]) == 0
    text = capsys.readouterr().out
    description = solve_scenario(model, first.inputs).describe(project.currency)
    assert " ".join(description.headline.split()) in " ".join(text.split())
    assert max(map(len, text.splitlines())) <= width
    rows = text.rpartition("--\n")[2].partition("Shown: ")[0].splitlines()
    assert len(rows) == min(next(table.row_count for table in description.tables if table.row_count), 10)


def test_the_text_tells_of_an_error_and_a_name_cannot_steer_the_terminal(tmp_path, capsys):
    project_file.save(Project((Scenario("Tea\x1b[2J", "falling_price", {"demand": -1}),)), tmp_path / "p")
    assert main(["solve", str(tmp_path / "p"), "--text"]) == 1
    text = capsys.readouterr().out
    assert text.startswith("Tea [2J")
    assert "Demand" in text
