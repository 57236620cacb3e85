import json

import pytest

from lotwise.cli import main

NAME = "Kursi; kayu, ukiran \\ 椅子 " * 4 + "\nEND:VEVENT"
INPUTS = {"time_unit": "week", "forecast": [90, 120, 80, 70], "order_cost": 500, "holding_cost": 2, "pack_size": 10}
DATED = {**INPUTS, "start_date": "2027-01-01", "delivery_days": ["mon"], "lead_time": {"value": 3, "unit": "day"}}


def export(tmp_path, **scenarios):
    listed = [{"name": name, "model": "demand_trend", "inputs": inputs} for name, inputs in scenarios.items()]
    project, path = tmp_path / "plan.lotwise", tmp_path / "orders.ics"
    project.write_text(json.dumps({"format": "lotwise-project", "version": 1, "scenarios": listed}))
    return main(["export", str(project), "-o", str(path)]), path


def values(path, key):
    lines = path.read_bytes().decode().replace("\r\n ", "").split("\r\n")
    return [line.partition(":")[2] for line in lines if line.startswith(key)]


def test_each_order_is_an_event_on_the_day_to_place_it(tmp_path, capsys):
    status, path = export(tmp_path, **{NAME: DATED})
    main(["solve", str(tmp_path / "plan.lotwise")])
    rows = json.loads(capsys.readouterr().out)["scenarios"][0]["result"]["orderable"]["schedule"]
    assert (status, values(path, "DTSTART")[0]) == (0, "20270101")
    assert values(path, "DTSTART") == [row["place_date"].replace("-", "") for row in rows]
    assert values(path, "SUMMARY")[0].startswith(
        f"Order {rows[0]['quantity']} units: Kursi\\; kayu\\, ukiran \\\\ 椅子"
    )
    assert values(path, "END") == ["VEVENT"] * len(rows) + ["VCALENDAR"]
    assert max(map(len, path.read_bytes().split(b"\r\n"))) <= 75
    identities = values(path, "UID")
    assert len(set(identities)) == len(rows)
    assert values(export(tmp_path, **{NAME: DATED})[1], "UID") == identities


def test_a_scenario_with_no_dates_is_named_and_leaves_the_others(tmp_path, capsys):
    status, path = export(tmp_path, Dated=DATED, Undated=INPUTS)
    assert (status, path.exists()) == (1, True)
    assert "Undated: Enter a start date" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (INPUTS, "start date"),
        ({**DATED, "opening_stock": 999}, "nothing to order"),
        ({**DATED, "order_cost": 0}, "Order cost"),
    ],
)
def test_no_file_is_written_without_an_event(tmp_path, capsys, inputs, words):
    status, path = export(tmp_path, Only=inputs)
    assert status
    assert not path.exists()
    assert words in capsys.readouterr().err
