import json
from pathlib import Path

import pytest

from lotwise.cli import main
from lotwise.storage import project_file
from tests.importing.shop import log, saved, stock

FAULTS = Path(__file__).parents[1] / "faults"
COSTS = ("--set", "order_cost=5", "--set", "holding_rate=20%", "--set", "service_level=95%")


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main(list(map(str, words)))
        out, err = capsys.readouterr()
        return status, json.loads(out) if out else None, err

    return run


@pytest.fixture
def project(run, tmp_path):
    files = saved(tmp_path, stock(Rice=20, Tea=500), "s.csv", 0), saved(tmp_path, log(-140, -1), "l.csv", 0)
    assert run("import", *files, "--model", "multi_item", *COSTS, "-o", tmp_path / "shop.lotwise")[0] == 0
    return tmp_path / "shop.lotwise"


def test_two_files_give_an_order_and_a_replay(run, project):
    result = run("solve", project)[1]["scenarios"][0]["result"]
    assert result["demands"] == pytest.approx([60 * 365 / 7, 12 * 365 / 7], rel=0.01)
    assert (result["order_now"][0] > 0, result["order_now"][1], result["urgent"]) == (True, 0, ["Rice"])
    replayed = run("replay", project)[1]["scenarios"][0]["result"]
    for rule in ("plan", "simple_rule"):
        assert replayed[rule].keys() >= {"fill_rate", "average_stock_value", "orders", "total_cost"}
    assert replayed["plan"]["fill_rate"] == 1


def test_an_update_says_what_changes_and_a_dry_run_saves_nothing(run, project, tmp_path):
    files = saved(tmp_path, stock(Rice=9, Salt=4), "s.csv", 7), saved(tmp_path, log(-5, 6), "l.csv", 7)
    before = project.read_bytes()
    status, _out, err = run("import", *files, "--into", project, "--dry-run")
    assert (status, project.read_bytes()) == (0, before)
    for words in ("In stock (1)", "1 item is new: “Salt”", "no count of", "up to 9 Mar 2025"):
        assert words in err
    assert run("import", *files, "--into", project, "--scenario", "s")[0] == 0
    rice, tea, salt = project_file.load(project).scenarios[0].inputs["items"]
    assert (rice["on_hand"], rice["sales"], tea["on_hand"], salt["on_hand"]) == (9, [60] * 21, 500, 4)


def test_a_failed_update_leaves_the_project(run, project, tmp_path):
    before = project.read_bytes()
    for flags, cause in (((), "Row 2"), (("--scenario", "Other"), "Other")):
        status, _out, err = run(
            "import", saved(tmp_path, stock(Rice="lots", Tea=1), "s.csv", 7), "--into", project, *flags
        )
        assert (status, cause in err, project.read_bytes()) == (2, True, before)


def test_months_across_are_a_history(run):
    (scenario,) = run("import", FAULTS / "months-across.csv", "--model", "multi_item", *COSTS)[1]["scenarios"]
    assert [sum(item["sales"]) for item in scenario["inputs"]["items"]] == [120, 120, 100]


@pytest.mark.parametrize(
    ("file", "flags", "demand", "start", "warning"),
    [
        ("slow-mover-log.csv", ("--item", "Anvil"), (2, 2), "2026-01-01", "average is used"),
        ("stopped-selling.csv", ("--item", "Kite"), (0, 0), "2026-01-01", "from 1 Apr 2025 to 31 Dec 2025"),
        ("short-history.csv", (), (157.5, 157.5), "2025-06-01", "too short or too uneven to support a trend"),
        ("months-across.csv", ("--item", "Twine"), (10, 10), None, "average is used"),
        ("sales-is-money-fit.csv", (), (13.5, 25.5), "2025-05-01", ""),
        ("time-with-a-point.csv", (), (112.5, 124.5), "2026-01-01", ""),
    ],
)
def test_histories_that_were_misread(run, file, flags, demand, start, warning):
    status, fitted, _err = run("fit", FAULTS / file, "--model", "demand_trend", *flags)
    assert (status, fitted["inputs"]["demand_start"], fitted["inputs"]["demand_end"]) == (0, *demand)
    assert fitted["start_date"] == (start or fitted["start_date"][:4] + "-01-01")
    assert warning in " ".join(fitted["warnings"]) if warning else not fitted["warnings"]


def test_a_doubtful_trend_is_projected_when_asked_for(run):
    fitted = run("fit", FAULTS / "short-history.csv", "--model", "demand_trend", "--trend")[1]
    assert fitted["inputs"]["demand_end"] > 2 * fitted["inputs"]["demand_start"]
