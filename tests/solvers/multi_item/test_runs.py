"""Fractional quantities: the published cases, a general solver, and the awkward corners."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog

from lotwise.core.errors import Cancelled
from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from tests.benchmarks import catalogue
from tests.solvers.multi_item.problems import Plain, goal, item, random_problem, solved

CASES = Path(__file__).parents[2] / "cases" / "multi_item.json"
PAPER, GROCER, TWO_LIMITS = (scenario["inputs"] for scenario in json.loads(CASES.read_text())["scenarios"])


def run_of(result, *order):
    return next(run for run in result["runs"] if tuple(run["order"]) == order)


def test_every_goal_of_the_papers_twelve_items_can_be_met():
    result = solved(PAPER)
    assert result["least_cost"]["total_cost"] == pytest.approx(283_648.7902, rel=1e-9)
    assert len(result["runs"]) == 6
    for run in result["runs"]:
        assert run["total_cost"] == pytest.approx(824_322.2024, rel=1e-7)
        assert run["scores"] == {"S1": 0, "S2": 0, "S3": 0}
        assert run["distance"] == 0


def test_the_grocer_gives_up_lower_goals_and_is_warned_of_the_squeeze():
    answer = solve(MODEL, {**GROCER, "chosen_run": ["Staples", "Cash", "Drinks"]})
    run = run_of(answer.output(), "Staples", "Cash", "Drinks")
    assert run["scores"] == pytest.approx({"Staples": 0, "Cash": 0, "Drinks": 13_102.048}, rel=1e-6)
    assert "Staples › Cash › Drinks squeezes" in answer.warnings()[0]


def linear_bounds(plain, order, plan):
    """A bound on each level from a linear programme, in which every cost curve is its tangents at and near `plan`.

    Tangents lie below a convex curve, so no plan beats these bounds, and only the best plan meets them. An item that
    cannot get below its target is strictly convex there, so all of that level's best plans agree on it.
    """
    items, rows = len(plan), len(plain.limits)
    goals = items + rows
    # The variables are the quantities, the costs, each goal's amount over, and each resource's amount under.
    quantity, cost, over, under = np.split(np.eye(2 * items + goals + rows), np.cumsum([items, items, goals]))
    load = plain.usage.T @ quantity
    left = [cost - over[:items], load - over[items:], -load - under, load[plain.hard]]
    right = [plain.targets, plain.limits, -plain.limits, plain.limits[plain.hard]]
    for point in np.outer([0.9, 1, 1.1], plan):
        left.append((plain.carrying - plain.setup / point**2)[:, None] * quantity - cost)
        right.append(-2 * plain.setup / point)
    ranges = np.array([*zip(plain.lower, plain.upper, strict=True), *[(0, np.inf)] * (items + goals + rows)])
    objectives = [plain.weights("over", name) @ over + plain.weights("under", name)[items:] @ under for name in order]
    for objective, reached in zip([*objectives, cost.sum(axis=0)], plain.figures(plan, order), strict=True):
        yield linprog(objective, np.vstack(left), np.concatenate(right), bounds=ranges).fun
        left.append(objective[None])
        right.append([reached + 1e-11])
        no_room = (plain.costs(plan) > plain.targets + 1e-9) | (plain.targets**2 <= 4 * plain.carrying * plain.setup)
        missing = np.flatnonzero((over[:items] @ objective > 0) & no_room)
        ranges[missing] = plan[missing, None]


@pytest.mark.parametrize("seed", range(60))
def test_no_plan_is_better_level_by_level(seed):
    raw = random_problem(seed, groups=seed % 3 + 1)
    plain, result = Plain(raw), solved(raw)
    for run in (result["runs"][0], result["runs"][-1], result["least_cost"]):
        plan = np.array(run["quantities"])
        figures = plain.figures(plan, run["order"])
        assert plain.fits(plan, 1e-15)
        assert [*map(run["scores"].get, run["order"]), run["total_cost"]] == pytest.approx(figures, abs=1e-7)
        assert list(linear_bounds(plain, run["order"], plan)) == pytest.approx(figures, abs=1e-6 * figures[-1])


@pytest.mark.parametrize("seed", range(10))
def test_runs_are_ranked_by_their_distance_from_the_ideal(seed):
    raw = catalogue.inputs(15, seed)
    result = solved(raw)
    plans = np.array([run["quantities"] for run in result["runs"]])
    ideal = plans[Plain(raw).costs(plans).argmin(axis=0), np.arange(15)]
    assert result["ideal"] == pytest.approx(ideal)
    assert [run["distance"] for run in result["runs"]] == pytest.approx(np.sort(np.abs(plans - ideal).sum(axis=1)))


def test_goals_on_two_resources_trade_freely_until_a_lower_level_decides():
    raw = {
        "groups": ["Fill"],
        "items": [item("A", 1, 100, usage={"Left": 1, "All": 1}), item("B", 1, 400, usage={"Right": 1, "All": 1})],
        "resources": [
            {"name": "Left", "limit": 50, "under": goal("Fill")},
            {"name": "Right", "limit": 50, "under": goal("Fill")},
            {"name": "All", "limit": 60},
        ],
    }
    (run,) = solved(raw)["runs"]
    assert run["scores"]["Fill"] == pytest.approx(40)
    assert run["quantities"] == pytest.approx([20, 40])


def test_a_goal_can_pull_a_quantity_a_million_times_past_its_cheapest():
    items = [item("A", 1, 100, usage={"Space": 1}), item("B", 2, 100, usage={"Space": 1})]
    (run,) = solved(
        {"groups": ["G"], "items": items, "resources": [{"name": "Space", "limit": 1e7, "under": goal("G")}]}
    )["runs"]
    assert run["quantities"] == pytest.approx([1e7 - 10, 10], rel=1e-9)


@pytest.mark.parametrize("seed", range(25))
def test_prices_match_a_finite_difference(seed):
    raw = random_problem(seed, groups=0)
    cheapest = solved(raw)["least_cost"]
    for row, resource in enumerate(raw["resources"]):
        step = 1e-6 * resource["limit"]
        looser = [{**one, "limit": one["limit"] + step * (at == row)} for at, one in enumerate(raw["resources"])]
        saved = cheapest["total_cost"] - solved({**raw, "resources": looser})["least_cost"]["total_cost"]
        assert cheapest["prices"].get(resource["name"], 0) == pytest.approx(saved / step, rel=1e-3, abs=1e-5)


def test_more_of_one_of_two_parallel_limits_is_worth_nothing():
    items = [item(name, 1, 100, usage={"Space": 1, "Weight": 3}) for name in "AB"]
    result = solved({"items": items, "resources": [{"name": "Space", "limit": 10}, {"name": "Weight", "limit": 30}]})
    assert result["least_cost"]["quantities"] == pytest.approx([5, 5])
    assert result["least_cost"]["prices"] == {"Space": 0, "Weight": 0}


def test_a_limit_may_be_met_exactly_by_the_smallest_orders():
    items = [item(name, 1, 100, usage={"Space": 0.1}) for name in "ABC"]
    cheapest = solved({"items": items, "resources": [{"name": "Space", "limit": 0.3}]})["least_cost"]
    assert cheapest["quantities"] == [1, 1, 1]
    assert cheapest["prices"]["Space"] == pytest.approx(990, rel=1e-6)


def test_hard_limits_hold_however_the_loads_are_added_up():
    raw = catalogue.inputs(2000)
    plain, result = Plain(raw), solved(raw)
    for run in (*result["runs"], result["least_cost"], result["baseline"]):
        terms = np.array(run["quantities"])[:, None] * plain.usage
        for loads in (terms.sum(axis=0), sum(terms[::-1]), run["quantities"] @ plain.usage):
            assert np.all((loads <= plain.limits)[plain.hard])


def test_the_baseline_shrinks_every_textbook_quantity_alike():
    plain, result = Plain(TWO_LIMITS), solved(TWO_LIMITS)
    textbook = np.sqrt(plain.setup / plain.carrying)
    shrunk = textbook * (plain.limits / (textbook @ plain.usage)).min()
    assert result["baseline"]["quantities"] == pytest.approx(shrunk)
    assert result["saving"] == pytest.approx(plain.costs(shrunk).sum() - 9223.387681)


def test_an_item_without_demand_is_not_ordered_and_takes_no_room():
    idle = {
        "name": "Idle",
        "demand": 0,
        "min_quantity": 99,
        "usage": {"Space": 1},
        "cost_target": 7,
        "under": goal("G", 2),
    }
    raw = {"groups": ["G", "Empty"], "items": [idle, item("A", 1, 100)], "resources": [{"name": "Space", "limit": 1}]}
    for run in solved(raw)["runs"]:
        assert (run["quantities"], run["total_cost"], run["scores"]) == ([0, 10], 20, {"G": 14, "Empty": 0})
        assert run["cycle_times"] == [None, 0.1]
    assert solved({**raw, "items": [idle]})["least_cost"]["total_cost"] == 0


def test_six_groups_give_every_order_the_plan_that_it_gets_alone():
    raw = random_problem(8, count=12, groups=6)
    plain, runs = Plain(raw), solved(raw)["runs"]
    assert len({tuple(run["order"]) for run in runs}) == 720
    plans = np.unique([run["quantities"] for run in runs], axis=0)
    assert len(plans) > 1
    for run in runs[::20]:
        assert plain.figures(run["quantities"], run["order"]) == pytest.approx(
            plain.best_of(plans, run["order"]), abs=1e-6
        )


@pytest.mark.parametrize("packs", [None, 6])
def test_progress_rises_and_can_cancel(packs):
    raw = catalogue.inputs(60)
    raw["items"] = [{**row, "pack_size": packs} for row in raw["items"]]
    shares = []
    solve(MODEL, raw, shares.append)
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)

    def cancel(share):
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve(MODEL, raw, cancel)
