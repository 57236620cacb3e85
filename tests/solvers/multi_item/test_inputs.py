"""Reading the inputs: safety stock, the cost forms, bad input and the planner's own plan."""

import numpy as np
import pytest

from lotwise.core.errors import InputError
from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from tests.solvers.multi_item.problems import goal, item, solved

TEA = {
    "name": "Tea",
    "demand": {"value": 40, "unit": "day"},
    "order_cost": 50,
    "holding_cost": 2,
    "lead_time": {"value": 9, "unit": "day"},
    "demand_sd": {"value": 8, "unit": "day"},
    "service_level": 0.9,
    "usage": {"Space": 0.5},
}
SPACE = {"name": "Space", "limit": 1000, "unit": "m³"}


@pytest.mark.parametrize("service_level", [0.5, 0.9, 0.99])
def test_the_reorder_point_gives_the_service_level_in_a_simulation(service_level):
    result = solved({"items": [{**TEA, "service_level": service_level}], "resources": [SPACE]})
    while_waiting = np.random.default_rng(0).normal(40, 8, (100_000, 9)).sum(axis=1)
    assert np.mean(while_waiting <= result["reorder_points"][0]) == pytest.approx(service_level, abs=0.004)


def test_safety_stock_takes_its_room_first_and_is_costed_apart():
    result = solved({"items": [TEA], "resources": [{**SPACE, "limit": 100}]})
    safety = 1.2815516 * 8 * 3
    lot = 200 - safety
    assert result["safety_stocks"] == pytest.approx([safety])
    assert result["safety_stock_cost"] == pytest.approx(2 * safety)
    assert result["least_cost"]["quantities"] == pytest.approx([lot])
    assert result["least_cost"]["total_cost"] == pytest.approx(lot + 50 * 14_600 / lot)
    assert result["least_cost"]["cycle_times"] == pytest.approx([lot / 14_600])


def test_a_deviation_without_a_service_level_is_pointed_out():
    answer = solve(MODEL, {"items": [{**TEA, "service_level": None}], "resources": [SPACE]})
    assert answer.output()["reorder_points"] == pytest.approx([360])
    assert answer.warnings()[0].startswith("Tea has varying demand but no safety stock")


def test_all_cost_forms_give_the_same_plan():
    plain = {"name": "A", "demand": 100, "order_cost": 4}
    for raw in (
        {"items": [{**plain, "holding_cost": 2, "unit_price": 77}]},
        {"items": [{**plain, "holding_rate": 0.25, "unit_price": 8}]},
        {"items": [{"name": "A", "carrying": 1, "setup": 400}], "cost_form": "coefficients"},
    ):
        assert solved(raw)["least_cost"]["quantities"] == pytest.approx([20])


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        ({"name": "Tea"}, ("name",), "already used above"),
        ({"demand": None}, ("demand",), "Enter the demand"),
        ({"order_cost": None}, ("order_cost",), "order cost above 0"),
        ({"holding_cost": None}, ("holding_cost",), "or a holding rate"),
        ({"holding_rate": 0.2}, ("holding_rate",), "not both"),
        ({"holding_cost": None, "holding_rate": 0.2}, ("unit_price",), "Enter a price"),
        ({"min_quantity": 5, "max_quantity": 4}, ("max_quantity",), "at least the smallest"),
        ({"min_quantity": 5, "max_quantity": 7, "pack_size": 4}, ("pack_size",), "No whole number of packs"),
        ({"over": goal("G")}, ("cost_target",), "needs a cost target"),
        ({"under": goal("H"), "cost_target": 1}, ("under", "group"), "no priority group “H”"),
        ({"usage": {"Shelf": 1}}, ("usage", "Shelf"), "no resource “Shelf”"),
        ({"service_level": 1}, ("service_level",), "below 100%"),
    ],
)
def test_a_bad_item_is_named_at_its_cell(change, place, words):
    with pytest.raises(InputError, match=words) as caught:
        solved({"groups": ["G"], "items": [TEA, {**item("B", 1, 100), **change}], "resources": [SPACE]})
    assert [problem.place for problem in caught.value.problems] == [("items", 1, *place)]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"items": []}, "at least one item"),
        ({"groups": ["G", "G"]}, "already used"),
        ({"resources": [SPACE, SPACE]}, "already used"),
        ({"groups": list("ABCDEFG")}, "limit is 6"),
        ({"cost_form": "coefficients"}, "both coefficients"),
        ({"groups": list("ABCDEF"), "items": [item(str(at), 1, 1) for at in range(6945)]}, "720 runs.* 6,944 items"),
    ],
)
def test_a_bad_scenario_is_explained(change, words):
    with pytest.raises(InputError, match=words):
        solved({"items": [TEA], "resources": [SPACE], **change})


def test_the_least_limit_that_is_named_would_do():
    raw = {"items": [{**TEA, "pack_size": 12}], "resources": [{**SPACE, "limit": 20}]}
    with pytest.raises(InputError, match=r"more Space than this\. The least that would do is 21\.38\."):
        solved(raw)
    assert solved({**raw, "resources": [{**SPACE, "limit": 21.38}]})["least_cost"]["quantities"] == [12]


def own_plan(quantities):
    items = [
        item("A", 1, 100, min_quantity=4, max_quantity=30, pack_size=2, usage={"Space": 40}),
        {"name": "B", "demand": 0},
    ]
    return solved({"items": items, "resources": [SPACE], "own_plan": {"quantities": quantities}})["own_plan"]


@pytest.mark.parametrize(
    ("quantities", "cost", "violations"),
    [
        ([20, 0], 25, []),
        ([2, 0], 52, ["A: 2 is below the smallest order, 4."]),
        ([5, 0], 25, ["A: 5 is not a whole number of packs of 2."]),
        ([10, 3], 20, ["B has no demand, so its quantity should be 0."]),
        (
            [50, 0],
            52,
            [
                "Space: the plan needs 1,000 m³ more than the limit of 1,000 m³.",
                "A: 50 is above the largest order, 30.",
            ],
        ),
    ],
)
def test_my_own_plan_is_costed_with_what_it_breaks(quantities, cost, violations):
    own = own_plan(quantities)
    assert (own["total_cost"], own["saving"], own["violations"]) == (cost, cost - 20, violations)


@pytest.mark.parametrize(("quantities", "words"), [([0, 0], "A has demand"), ([10], "one quantity for each item")])
def test_an_impossible_plan_is_explained_and_not_costed(quantities, words):
    own = own_plan(quantities)
    assert own["total_cost"] is None
    assert words in own["violations"][0]


def test_a_half_filled_scenario_can_change_its_unit_of_time():
    raw = {"items": [None, {"over": goal("G")}], "resources": [3, {"over": {"group": "G"}, "under": goal("G", "x")}]}
    assert MODEL.in_time_unit(raw, "month")["resources"] == [
        3,
        {"over": goal("G", pytest.approx(1 / 12)), "under": goal("G", "x")},
    ]
