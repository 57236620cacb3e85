"""Each folder under `faults` holds the files and the steps of one kind of fault, and the right values."""

import json
import shutil
from pathlib import Path

import pytest

import lotwise
from lotwise.cli import main

CASES = sorted(path.parent for path in (Path(__file__).parents[1] / "faults").glob("*/*/case.json"))
NEW = ["--model", "multi_item", "--set", "order_cost=20", "--set", "holding_rate=20%", "-o", "shop.lotwise"]


def at(value, path):
    for step in path.split("/"):
        if step == "sum":
            return sum(filter(None, value))
        value = (
            dict(enumerate(value)).get(int(step) % len(value) if "-" in step else int(step))
            if isinstance(value, list)
            else value.get(step)
        )
    return value


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_a_buyers_files_give_the_right_values(folder, tmp_path, monkeypatch, capsys):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True, copy_function=shutil.copyfile)
    monkeypatch.chdir(tmp_path)
    case = json.loads((folder / "case.json").read_text("utf-8"))
    for step in case["steps"]:
        if main([*step.split(), *(NEW if step.startswith("import") and "--into" not in step else [])]):
            said = capsys.readouterr().err
            assert any(word in said for word in case.get("may_ask", ())), said
    scenario = lotwise.load("shop.lotwise").scenarios[0]
    found = {"inputs": scenario.inputs, "result": lotwise.solve(scenario).output()}
    for path, right in case["right"].items():
        value = at(found, path)
        assert right["from"] <= value <= right["to"] if isinstance(right, dict) else value == right, (path, value)
