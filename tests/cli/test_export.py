import gettext
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from lotwise.bundled.examples import examples
from lotwise.cli import main
from lotwise.core import text
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve
from lotwise.storage import project_file
from lotwise.storage.project import Project
from tests.exporting.exported import AWKWARD, csv_rows, pallets, pdf_pages, sheets, shop, squeezed


@pytest.fixture
def saved(tmp_path):
    def save(*scenarios):
        project_file.save(Project(scenarios, currency="Rp"), tmp_path / "a.lotwise")
        return str(tmp_path / "a.lotwise")

    return save


@pytest.mark.parametrize(("suffix", "read"), [(".xlsx", sheets), (".CSV", csv_rows), (".pdf", pdf_pages)])
def test_a_bad_scenario_is_explained_and_the_others_are_written(suffix, read, saved, tmp_path):
    """In a process of its own with no display, where only a PDF may load Qt."""
    script = "import sys; from lotwise.cli import main; print(main(sys.argv[1:]), 'PySide6' in sys.modules)"
    path, project = tmp_path / f"out{suffix}", saved(pallets("Bad", demand=-1), pallets("Good"))
    bare = {key: value for key, value in os.environ.items() if key not in ("QT_QPA_PLATFORM", "DISPLAY")}
    command = [sys.executable, "-c", script, "export", project, "-o", path]
    done = subprocess.run(command, capture_output=True, text=True, env=bare, cwd=Path(__file__).parents[2])
    assert (done.returncode, done.stdout.split()) == (0, ["1", str(suffix == ".pdf")])
    assert done.stderr.splitlines()[-1].startswith("lotwise: Bad: Demand")
    for wanted in ("Enter a number, above 0, not -1", "Order 2,820 units"):
        assert squeezed(wanted) in squeezed(str(read(path)))


def test_one_scenario_can_be_chosen(saved, tmp_path):
    project = saved(pallets("Bad", demand=-1), pallets("Good"))
    assert main(["export", project, "--scenario", "Good", "-o", str(tmp_path / "a.xlsx")]) == 0
    assert sheets(tmp_path / "a.xlsx")["Summary"][0][0] == "Good"


def test_one_bad_row_among_many_sets_the_status(saved, tmp_path, capsys):
    project = saved(*(pallets(f"P{at}", demand=at) for at in range(30)))
    assert main(["export", project, "-o", str(tmp_path / "a.csv")]) == 1
    assert capsys.readouterr().err.startswith("lotwise: P0: Demand")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["-o", "a.doc"], "must end in one of .xlsx, .csv, .pdf"),
        (["-o", "gone/a.csv"], "no such file or folder"),
        (["-o", "a.lotwise"], "would replace the project"),
        (["-o", "a.csv", "--scenario", "Other"], "no scenario named"),
        (["-o", "a.csv", "--items"], "needs a scenario of many items"),
        ([], "--output"),
    ],
)
def test_what_cannot_be_done_is_said_in_one_line(words, message, saved, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["export", saved(pallets()), *words]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert message in line
    assert [path.name for path in tmp_path.iterdir()] == ["a.lotwise"]


def test_order_lists_come_from_the_scenario_that_has_items(saved, tmp_path):
    assert main(["export", saved(pallets(), shop("AB")), "--order-lists", "-o", str(tmp_path / "a.xlsx")]) == 0
    assert list(sheets(tmp_path / "a.xlsx")) == ["North", "South"]


def imported_again(project, path, flags, capsys):
    assert main(["export", project, *flags, "-o", str(path)]) == 0
    assert main(["import", str(path), "--model", "multi_item"]) == 0
    return json.loads(capsys.readouterr().out)["scenarios"][0]["inputs"]


WAYS = pytest.mark.parametrize(("name", "flags"), [("a.csv", ["--items"]), ("a.xlsx", ["--items"]), ("a.xlsx", [])])


@WAYS
@pytest.mark.parametrize("language", ["en", "id"])
def test_an_item_table_imports_again_unchanged(name, flags, language, saved, tmp_path, capsys):
    text.install(language, gettext.NullTranslations())
    scenario = shop(AWKWARD, suppliers=("=North", "007", None))
    scenario.inputs["items"][0] |= {"lead_time": {"value": 14, "unit": "day"}, "service_level": 0.975, "demand_sd": 9}
    again = imported_again(saved(scenario), tmp_path / name, flags, capsys)
    assert again["items"] == scenario.inputs["items"]
    assert [(each["name"], each["limit"]) for each in again["resources"]] == [("Space", 60 * len(AWKWARD))]


@pytest.mark.parametrize("flags", [["--items"], []])
def test_each_example_comes_back_from_a_workbook_with_the_same_answer(flags, saved, tmp_path, capsys):
    model = load_model("multi_item")
    for scenario in examples("multi_item"):
        inputs = {key: value for key, value in scenario.inputs.items() if key != "chosen_run"}
        again = imported_again(saved(replace(scenario, inputs=inputs)), tmp_path / "a.xlsx", flags, capsys)
        assert solve(model, again).value == pytest.approx(solve(model, inputs).value, rel=1e-9), scenario.name
