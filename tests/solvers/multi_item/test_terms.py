"""Cycles, price breaks and shelf life, against enumeration and a general integer solver."""

import numpy as np
import pytest

from lotwise.core.errors import InputError
from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from tests.benchmarks import catalogue
from tests.solvers.multi_item.problems import goal, solved
from tests.solvers.multi_item.terms import AtCycles, least_by_enumeration, paid, problem_with_terms
from tests.solvers.multi_item.whole_problem import WholeProblem


@pytest.mark.parametrize("packed", [1, 0.4])
@pytest.mark.parametrize("seed", range(25))
def test_no_cycles_and_quantities_cost_less_than_the_least_cost_plan(seed, packed):
    raw = problem_with_terms(seed, count=4 if packed == 1 else 3, packed=packed)
    result = solved(raw)
    cheapest, plain = result["least_cost"], AtCycles(raw, {"N": 1, "S": 1} | result["cycles"])
    plan = np.array(cheapest["quantities"])
    cost, least = plain.costs(plan).sum() + plain.overhead, least_by_enumeration(raw)
    assert plain.fits(plan, 1e-14)
    assert cheapest["total_cost"] + result["safety_stock_cost"] == pytest.approx(cost, rel=1e-12)
    assert cost == pytest.approx(least, rel=1e-9) if packed == 1 else cost <= least * (1 + 1e-9)
    assert cheapest["proven_gap"]["total_cost"] == 0
    bought = sum(row["demand"] * paid(row, each) / each for row, each in zip(raw["items"], plan, strict=True))
    assert cheapest["purchase_cost"] == pytest.approx(bought)


@pytest.mark.parametrize(("packed", "under"), [(1, 0), (1, 0.5), (0.4, 0), (0.4, 0.5)])
@pytest.mark.parametrize("seed", range(10))
def test_no_plan_at_the_same_cycles_beats_a_run(seed, packed, under):
    raw = problem_with_terms(seed, count=4 if packed == 1 else 3, groups=2, packed=packed, under=under)
    check_runs(raw, is_in_packs=packed == 1)


@pytest.mark.parametrize("seed", range(15))
def test_goals_hold_for_items_whose_lines_cost_nothing(seed):
    raw = problem_with_terms(seed, count=3, groups=2, packed=0, under=0.6)
    for row in raw["items"]:
        row.pop("price_breaks", None)
        row.update(order_cost=0, cost_target=row["cost_target"] / 2)
    check_runs(raw, is_in_packs=False)


def check_runs(raw, is_in_packs):
    result = solved(raw)
    plain = AtCycles(raw, {"N": 1, "S": 1} | result["cycles"])
    for run in result["runs"]:
        figures = plain.figures(run["quantities"], run["order"])
        assert plain.fits(run["quantities"], 1e-14)
        assert [*map(run["scores"].get, run["order"]), run["total_cost"] - plain.orders] == pytest.approx(
            figures, abs=1e-7
        )
        lead = plain.best_of(plain.plans(), run["order"]) - figures
        assert next(iter(lead[np.abs(lead) > 1e-6]), 0) >= 0
        assert not is_in_packs or np.abs(lead).max() < 1e-6


@pytest.mark.parametrize(("count", "suppliers", "seed"), [(30, 3, 0), (50, 5, 3), (50, 25, 2), (90, 3, 1), (120, 4, 2)])
def test_the_least_cost_and_its_gap_agree_with_one_integer_programme(count, suppliers, seed):
    raw = catalogue.with_terms(count, suppliers, seed, packs=(6, 12, 24))
    result, least = solved(raw), WholeProblem(raw).least(gap=1e-9)
    cost, gap = (
        result["least_cost"]["total_cost"] + result["safety_stock_cost"],
        result["least_cost"]["proven_gap"]["total_cost"],
    )
    assert cost - gap <= least * (1 + 1e-8)
    assert least <= cost * (1 + 1e-8)
    assert gap <= (5e-4 * least if count > 50 else 0)


def test_a_large_plan_keeps_its_limits_and_states_a_small_gap():
    raw = catalogue.with_terms(2000, 40)
    result = solve(MODEL, raw).result
    plan, budget = result.least_cost.plan, raw["resources"][1]
    assert result.least_cost.gaps[0] < 2e-4 * plan.total_cost
    assert np.all(plan.loads <= [resource["limit"] for resource in raw["resources"]])
    budget["limit"] += (more := 0.005 * budget["limit"])
    saved = plan.cost_with_safety_stock - solve(MODEL, raw).result.least_cost.plan.cost_with_safety_stock
    assert result.prices[1] == pytest.approx(saved / more, rel=0.3)


def bought(name, **more):
    return {"name": name, "supplier": "Dairy", "demand": 520, "unit_price": 2, "holding_rate": 0.25, **more}


def from_dairy(*items, **terms):
    return {"items": list(items), "suppliers": [{"name": "Dairy", "order_cost": 40, **terms}]}


def weeks(count):
    return {"value": count, "unit": "week"}


@pytest.mark.parametrize(
    ("yoghurt", "terms", "cycle", "quantity"),
    [
        ({}, {}, 20, 200),
        ({"shelf_life": weeks(2)}, {}, 2, 20),
        ({"max_quantity": 35}, {}, 3, 30),
        ({"shelf_life": weeks(2), "pack_size": 50}, {}, 5, 50),
        ({"shelf_life": weeks(2)}, {"min_order_value": 160}, 4, 40),
        ({"shelf_life": weeks(2)}, {"order_every": weeks(3)}, 3, 30),
        ({}, {"min_order_value": 1e6}, 52, 520),
    ],
)
def test_a_cycle_neither_causes_a_conflict_nor_deepens_one(yoghurt, terms, cycle, quantity):
    result = solved(from_dairy(bought("Yoghurt", **yoghurt), bought("Milk powder"), **terms))
    assert result["cycles"]["Dairy"] == pytest.approx(cycle / 52)
    assert result["least_cost"]["quantities"] == pytest.approx([quantity, 10 * cycle])


def test_the_baseline_pays_the_supplier_for_every_order_and_may_be_the_cheaper():
    varying = {"lead_time": weeks(1), "demand_sd": 150, "service_level": 0.99}
    together = solve(MODEL, from_dairy(bought("A"), bought("B", order_cost=10))).result
    lots = np.sqrt(2 * 520 * np.array([40, 50]) / 0.5)
    assert together.baseline.quantities == pytest.approx(lots)
    assert together.baseline.total_cost == pytest.approx(0.5 * lots.sum())
    assert together.saving == pytest.approx(0.5 * lots.sum() - together.least_cost.plan.total_cost)
    alone = solve(MODEL, from_dairy(bought("A", **varying))).result
    assert alone.advantage < alone.saving == 0


def test_of_twins_that_tie_a_lower_goal_decides_which_takes_the_break():
    twin = {"order_cost": 1, "pack_size": 50, "price_breaks": [[200, 1.8]], "cost_target": 60, "over": goal("Cost")}
    for light in range(2):
        items = [bought(f"I{at}", **twin, usage={"Space": 1, "Weight": 1 + (at != light)}) for at in range(2)]
        resources = [
            {"name": "Space", "limit": 250},
            {"name": "Weight", "limit": 1, "hard": False, "over": goal("Light")},
        ]
        runs = solved({"groups": ["Cost", "Light"], "items": items, "resources": resources})["runs"]
        assert next(run for run in runs if run["order"][0] == "Cost")["quantities"][light] == 200


def test_terms_without_demand_or_without_room_are_answered():
    assert solved(from_dairy(bought("A", demand=0)) | {"review_every": 0.1})["least_cost"]["total_cost"] == 0
    with pytest.raises(InputError, match="least that would do is 20"):
        solved(from_dairy(bought("A")) | {"resources": [{"name": "Budget", "limit": 19, "counts": "value"}]})


def test_progress_rises_under_terms():
    shares = []
    solve(MODEL, problem_with_terms(3, groups=2), shares.append)
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)
