"""What is laid out imports again unchanged."""

import json
from pathlib import Path

import pytest

from lotwise.bundled import translations
from lotwise.editing.layout import lay_out
from lotwise.exporting import writing
from lotwise.exporting.template import template_example, write_template
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve
from tests.importing.tables import imported

NAMES = ["=SUM(A1)", "-2+3", "00123", "<b>Tea</b>", "'quoted", "1E5", "MAR1", 'a;b,"c"', "Rabe 👨‍🔧", "Total"]
INPUTS = {
    "time_unit": "month",
    "groups": ["Cash", "Staples"],
    "items": [
        {
            "name": name,
            "supplier": "@Sari",
            "demand": 1.125 + at,
            "order_cost": 0.1 + 0.2 + at,
            "holding_rate": {"value": 1.5, "unit": "year"},
            "unit_price": 1250,
            "lead_time": {"value": 2, "unit": "week" if at == 3 else "day"},
            "cost_target": 900,
            "over" if at % 2 else "under": {"group": "Staples", **({"weight": 3} if at else {})},
            "usage": {"Space (m³)": 0.125, **({"Cold: store": 2} if at else {})},
        }
        for at, name in enumerate(NAMES)
    ],
    "resources": [{"name": "Space (m³)", "limit": 1250.125}, {"name": "Cold: store", "limit": 40, "hard": False}],
}


def round_trip(model, inputs, path, language="en"):
    """Written in that language, and read in English."""
    translations.use_language(language)
    writing.write_tables(lay_out(load_model(model), inputs, "Rp", "Mine"), path)
    translations.use_language("en")
    result = imported(path, model)
    assert (result.findings.unsettled, result.findings.bad_cells) == ([], [])
    return result.scenarios[0]


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_item_table(tmp_path, suffix, language):
    again = round_trip("multi_item", INPUTS, tmp_path / f"items{suffix}", language)
    assert again.inputs == INPUTS | {"groups": ["Staples"]}


SHOP = {
    "history_period": "week",
    "history_end": "2026-03-01",
    "stock_date": "2026-03-02",
    "review_every": {"value": 1, "unit": "week"},
    "defaults": {"holding_rate": 0.25, "service_level": 0.95, "lead_time": {"value": 5, "unit": "day"}},
    "items": [
        {
            "name": "A",
            "supplier": "Orrin",
            "unit": "kg",
            "unit_price": 4,
            "sales": [3, None, 1250.125, 0],
            "on_hand": -2,
        },
        {"name": "B", "supplier": "Vale", "unit_price": 9, "sales": [7], "on_order": 5, "reserved": 1, "stock_min": 4}
        | {
            "price_breaks": [[50, 9], [1000, 7.125]],
            "discount": "incremental",
            "shelf_life": {"value": 60, "unit": "day"},
        },
    ],
    "suppliers": [
        {"name": "Orrin", "order_cost": 40, "min_order_value": 300, "address": "1 Quay Road\nHull"},
        {"name": "Vale", "order_cost": 5, "order_every": {"value": 2, "unit": "week"}, "last_order": "2026-02-16"},
    ],
    "resources": [{"name": "Budget", "limit": 9000, "counts": "value"}],
}


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_shop_with_its_stock_sales_and_terms(tmp_path, suffix, language):
    assert round_trip("multi_item", SHOP, tmp_path / f"items{suffix}", language).inputs == SHOP


@pytest.mark.parametrize("model", MODEL_KEYS)
@pytest.mark.parametrize("language", ["en", "id"])
def test_the_reference_cases(tmp_path, model, language):
    for case in json.loads((Path(__file__).parents[1] / "cases" / f"{model}.json").read_text("utf-8"))["scenarios"]:
        inputs = {key: value for key, value in case["inputs"].items() if value is not None and key != "own_plan"}
        if "demand_points" not in inputs:
            again = round_trip(model, inputs, tmp_path / "case.csv", language)
            assert again.inputs.get("items", again.inputs) == inputs.get("items", inputs)


@pytest.mark.parametrize("model", MODEL_KEYS)
def test_a_template_imports_as_its_example(tmp_path, model):
    write_template(load_model(model), tmp_path / "template.xlsx")
    result = imported(tmp_path / "template.xlsx", model)
    assert (result.findings.unsettled, result.findings.bad_cells) == ([], [])
    ours, example = (
        solve(load_model(model), each.inputs) for each in (result.scenarios[0], template_example(load_model(model)))
    )
    assert ours.value == pytest.approx(example.value, rel=1e-9)
    assert ours.raw.get("resources") == example.raw.get("resources")
