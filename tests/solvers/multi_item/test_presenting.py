"""The sentences, tables and plots."""

import numpy as np
import pytest

from lotwise.bundled.examples import examples
from lotwise.core.description import Style
from lotwise.core.formatting import shown
from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from tests import sample_shop
from tests.benchmarks import catalogue
from tests.solvers.multi_item.problems import Plain, by_key, column, goal, item

EXAMPLES = [scenario.inputs for scenario in examples("multi_item")]
GROCER = next(raw for raw in EXAMPLES if "Staples" in raw.get("groups", ()))


@pytest.mark.parametrize("raw", [*EXAMPLES, {"items": [{"name": "Idle", "demand": 0}], "groups": ["G"]}])
def test_every_cell_and_point_can_be_shown(raw):
    description = solve(MODEL, raw).describe("$")
    assert [text for text in description.warnings if not text.startswith("Overdue")] == []
    for table in description.tables:
        for one in table.columns:
            cells = [shown(value, one.kind) for value in one.values]
            assert len(cells) == table.row_count
            assert not {"nan", "inf"} & set(cells)
    for plot in description.plots:
        assert all(len(series.x) == len(series.y) and np.isfinite(series.y).all() for series in plot.series)


def test_the_first_example_is_the_sample_files_with_terms(tmp_path):
    assert sample_shop.example(tmp_path).inputs == EXAMPLES[0]


def test_a_row_says_what_to_order_and_when():
    row = {"name": "Tea", "demand": 9600, "order_cost": 3, "holding_cost": 1, "lead_time": 94.2 / 9600}
    plan = solve(MODEL, {"items": [row, {"name": "Idle", "demand": 0}]}).describe().tables[0]
    assert list(column(plan, "What to do")) == [
        "Order 240 when stock falls to 95, about every 9 days",
        "Not ordered: it has no demand",
    ]


def test_a_full_resource_says_what_more_of_it_is_worth():
    raw = {
        "items": [item("A", 1, 4200, usage={"Space": 1})],
        "resources": [{"name": "Space", "limit": 10, "unit": "m³"}],
    }
    answer = solve(MODEL, raw)
    # The cost q + 4200/q falls at 41 a unit at 10, and by 37.18 from 10 to 11.
    assert answer.output()["least_cost"]["prices"]["Space"] == pytest.approx(41)
    assert answer.describe().notes[0] == "Space is full. One more m³ would save 37.18 a year."


def test_picking_a_row_shows_its_plan_without_solving_again():
    first = solve(MODEL, GROCER)
    pick = by_key(first.describe().tables)["runs"].pick
    runs = {tuple(run["order"]): run for run in (*first.output()["runs"], first.output()["least_cost"])}
    assert len(pick.values) == len({round(run["total_cost"], 4) for run in first.output()["runs"]}) + 1
    for row, run in enumerate(runs[tuple(order)] for order in pick.values):
        answer = solve(MODEL, {**GROCER, pick.key: pick.values[row]}, last=first)
        tables = by_key(answer.describe().tables)
        assert answer.result.runs is first.result.runs
        assert tables["runs"].marked == {row}
        assert column(tables["plan"], "Order quantity").tolist() == run["quantities"]
        assert (answer.value, by_key(answer.summary())["chosen_cost"].value) == (first.value, run["total_cost"])


def test_a_choice_that_no_longer_exists_falls_back_to_the_best():
    result = solve(MODEL, {**GROCER, "chosen_run": ["Gone"]}).output()
    assert result["chosen_run"] == result["runs"][0]["order"]


def test_a_run_names_its_price_and_only_the_least_cost_plan_claims_a_saving():
    description = solve(MODEL, GROCER).describe()
    assert description.saving == (
        "The plan meets 1 of your 3 goals. It costs 102.97 a year (1.15%) more than the least-cost plan."
    )
    assert any(note.startswith("Without the goals: Saves 222.05 a year") for note in description.notes)
    assert solve(MODEL, {**GROCER, "chosen_run": []}).describe().saving.startswith("Saves")


def test_suppliers_split_the_plan_and_their_subtotals_add_up():
    tables = by_key(solve(MODEL, GROCER).describe().tables)
    suppliers, costs = np.array(tables["plan"].columns[tables["plan"].split_by].values), column(tables["plan"], "Cost")
    *names, total = column(tables["suppliers"], "Supplier")
    assert total == "Total"
    expected = [*(costs[suppliers == name].sum() for name in names), costs.sum()]
    assert column(tables["suppliers"], "Cost") == pytest.approx(expected)


def test_a_catalogue_is_drawn_as_its_worst_misses_and_a_spread_with_my_own_plan():
    raw = {**catalogue.inputs(1000), "own_plan": {"quantities": [100] * 1000}}
    answer, plain = solve(MODEL, raw), Plain(raw)
    plots = by_key(answer.describe().plots)
    misses = plain.costs(np.array(answer.output()["runs"][0]["quantities"])) - plain.targets
    assert plots["items"].x.labels == tuple(raw["items"][at]["name"] for at in np.argsort(-misses)[:12])
    assert plots["spread"].series[0].y[-1] == pytest.approx((misses / plain.targets).max())
    for key in ("items", "loads", "spread"):
        assert Style.OWN in [series.style for series in plots[key].series]


def test_a_soft_limit_that_nothing_defends_is_pointed_out():
    resource = {"name": "Space", "limit": 5, "hard": False}
    raw = {"groups": ["G"], "items": [item("A", 1, 100, usage={"Space": 1})], "resources": [resource]}
    assert "goes over the limit of Space" in solve(MODEL, raw).warnings()[0]
    assert solve(MODEL, {**raw, "resources": [{**resource, "over": goal("G")}]}).warnings() == ()
