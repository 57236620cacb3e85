"""Packs and `under` goals on item cost, against enumeration and a general integer solver."""

import random

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from lotwise.solvers.multi_item.search import level
from tests.benchmarks import catalogue
from tests.benchmarks.catalogue import in_packs
from tests.solvers.multi_item.problems import Plain, every_plan, goal, item, random_problem, solved


def choices(row):
    if "pack_size" in row:
        return np.arange(1.0, row["max_quantity"] // row["pack_size"] + 1) * row["pack_size"]
    return np.linspace(row["min_quantity"], row["max_quantity"], 31)


def is_whole(raw, run):
    return not np.any(run["quantities"] % Plain(raw).column("pack_size"))


@pytest.mark.parametrize("item_under", [0, 0.5])
@pytest.mark.parametrize("seed", range(30))
def test_every_run_in_packs_is_the_best_of_all_plans(seed, item_under):
    raw = random_problem(seed, count=4, groups=2 + seed % 3 // 2, item_under=item_under, packed=1, largest=1)
    plain, result = Plain(raw), solved(raw)
    plans = every_plan([choices(row) for row in raw["items"]])
    for run in (*result["runs"], result["least_cost"]):
        assert is_whole(raw, run)
        assert plain.fits(run["quantities"], 1e-15)
        assert plain.figures(run["quantities"], run["order"]) == pytest.approx(
            plain.best_of(plans, run["order"]), abs=1e-7
        )


@pytest.mark.parametrize("packed", [0, 0.5])
@pytest.mark.parametrize("seed", range(25))
def test_no_plan_on_a_grid_beats_a_run_with_under_goals(seed, packed):
    raw = random_problem(seed, count=3, groups=2, item_under=0.6, packed=packed, largest=1)
    plain, plans = Plain(raw), every_plan([choices(row) for row in raw["items"]])
    for run in solved(raw)["runs"]:
        assert plain.fits(run["quantities"], 1e-15)
        lead = plain.best_of(plans, run["order"]) - plain.figures(run["quantities"], run["order"])
        assert next(iter(lead[np.abs(lead) > 1e-6]), 0) >= 0


def test_an_under_goal_picks_the_side_that_a_lower_goal_needs():
    # A costs its target of 25 at 5 and at 20.
    raw = {
        "groups": ["Spend", "Fill"],
        "items": [item("A", 1, 100, cost_target=25, under=goal("Spend"), usage={"Space": 1})],
        "resources": [{"name": "Space", "limit": 15, "hard": False, "under": goal("Fill")}],
    }
    assert [run["quantities"] for run in solved(raw)["runs"]] == [pytest.approx([20])] * 2
    raw["resources"][0]["hard"] = True
    assert {run["order"][0]: run["quantities"] for run in solved(raw)["runs"]} == {
        "Spend": pytest.approx([5]),
        "Fill": pytest.approx([15]),
    }


def test_a_search_cut_short_states_a_gap_that_holds(monkeypatch):
    draw = random.Random(1)
    lots = [draw.uniform(8, 12) for _item in range(14)]
    items = [
        item(f"I{at}", 1, lot**2, min_quantity=0.7 * lot, cost_target=2.5 * lot, under=goal("G"), usage={"Space": 1})
        for at, lot in enumerate(lots)
    ]
    raw = {"groups": ["G"], "items": items, "resources": [{"name": "Space", "limit": 1.3 * sum(lots)}]}
    monkeypatch.setattr(level, "SEARCH_STEPS", 0)
    answer = solve(MODEL, raw)
    (hasty,) = answer.output()["runs"]
    assert "stopped at its limit" in answer.warnings()[0]
    monkeypatch.setattr(level, "SEARCH_STEPS", 800)
    (longer,) = solved(raw)["runs"]
    assert (
        0 < hasty["scores"]["G"] - hasty["proven_gap"]["scores"]["G"] <= longer["scores"]["G"] <= hasty["scores"]["G"]
    )


def limits_only(count, seed):
    raw = catalogue.inputs(count, seed)
    space, budget, weight = raw["resources"]
    items = [{**row, "over": None} for row in raw["items"]]
    return {"items": items, "resources": [space, {"name": "Budget", "limit": 1.2 * budget["limit"]}, weight]}


def saving_nearby(raw, plan):
    """The most that an integer programme saves with each item within six packs of the plan."""
    plain = Plain(raw)
    options = plan + np.arange(-6, 7)[:, None] * plain.column("pack_size")
    step, owner = np.nonzero(options > 0)
    extra = (plain.costs(np.maximum(options, 1)) - plain.costs(options[6]))[step, owner]
    one_each = LinearConstraint(owner == np.arange(len(plan))[:, None], 1, 1)
    fits = LinearConstraint(plain.usage[owner].T * options[step, owner], ub=plain.limits)
    return -milp(extra, integrality=1, bounds=(0, 1), constraints=[one_each, fits]).fun


@pytest.mark.parametrize(("count", "seed", "sizes"), [(50, 1, [6, 12, 24]), (50, 7, [10, 25, 50]), (20, 6, [1, 5, 50])])
def test_the_least_cost_in_packs_matches_an_integer_programme(count, seed, sizes):
    raw = in_packs(limits_only(count, seed), sizes, seed)
    cheapest = solved(raw)["least_cost"]
    assert saving_nearby(raw, cheapest["quantities"]) == pytest.approx(0, abs=1e-6)
    assert cheapest["proven_gap"]["total_cost"] == 0


@pytest.mark.parametrize("count", [51, 3000])
def test_whole_units_of_many_items_stay_near_the_fractional_bound(count):
    loose = catalogue.inputs(count)
    raw = in_packs(loose, [1])
    result, bound = solved(raw), solved(loose)["least_cost"]["total_cost"]
    assert result["least_cost"]["fractional_gap"] == pytest.approx(result["least_cost"]["total_cost"] / bound - 1)
    assert 0 < result["least_cost"]["fractional_gap"] < 1e-3
    for run in result["runs"]:
        assert is_whole(raw, run)
        assert Plain(raw).fits(run["quantities"])
        assert run["scores"][run["order"][0]] == 0


@pytest.mark.parametrize("seed", range(3))
def test_the_gap_in_packs_is_small_and_holds(seed):
    raw = in_packs(limits_only(70, seed), [6, 12, 24, 50], seed)
    cheapest = solved(raw)["least_cost"]
    gap = cheapest["proven_gap"]["total_cost"]
    assert -1e-6 <= saving_nearby(raw, cheapest["quantities"]) <= gap + 1e-6
    assert gap <= 5e-4 * cheapest["total_cost"] < cheapest["total_cost"] - cheapest["fractional"]["total_cost"]


def test_filling_a_resource_in_packs_keeps_the_lower_goals_that_can_be_kept():
    raw = in_packs(catalogue.inputs(120), [1])
    raw["groups"] = ["A", "C"]
    raw["items"] = [{**row, "over": None} if row["over"]["group"] == "B" else row for row in raw["items"]]
    raw["resources"][0]["under"] = goal("C")
    del raw["resources"][1]["over"]
    for run in solved(raw)["runs"]:
        assert run["scores"]["A"] == 0
        assert run["scores"]["C"] < 1e-4 * raw["resources"][0]["limit"]


def test_packs_may_be_fractions_that_fill_a_limit_exactly():
    items = [
        item("A", 1, 100, min_quantity=0.1, max_quantity=0.3, pack_size=0.1),
        item("B", 1, 100, pack_size=1, usage={"Space": 0.1}),
    ]
    assert solved({"items": items, "resources": [{"name": "Space", "limit": 0.7}]})["runs"][0]["quantities"] == [0.3, 7]
