"""What holds for every problem."""

from copy import deepcopy

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from tests.solvers.multi_item.problems import Plain, random_problem, solved

SEEDS = st.integers(0, 10**6)


def plans_by_order(result):
    return np.array([run["quantities"] for run in sorted(result["runs"], key=lambda run: run["order"])])


@given(SEEDS, st.sampled_from([1e-4, 1e9]))
def test_the_currency_changes_no_decision(seed, rate):
    raw = random_problem(seed)
    converted = deepcopy(raw)
    for row in converted["items"]:
        for key in ("order_cost", "holding_cost", "cost_target"):
            row[key] *= rate
    for row in converted["resources"]:
        for side in {"over", "under"} & row.keys():
            row[side]["weight"] *= rate
    assert plans_by_order(solved(converted)) == pytest.approx(plans_by_order(solved(raw)), rel=1e-6)


@given(SEEDS, st.sampled_from(["month", "week", "day"]))
def test_the_unit_of_time_changes_no_decision(seed, unit):
    raw = {**random_problem(seed), "days_per_year": 250}
    assert plans_by_order(solved(MODEL.in_time_unit(raw, unit))) == pytest.approx(plans_by_order(solved(raw)), rel=1e-6)


@given(SEEDS)
def test_the_order_of_the_rows_changes_no_decision(seed):
    raw = random_problem(seed, count=20)
    mirrored = {**raw, "items": raw["items"][::-1], "resources": raw["resources"][::-1]}
    assert plans_by_order(solved(mirrored))[:, ::-1] == pytest.approx(plans_by_order(solved(raw)), rel=1e-6)


@given(SEEDS)
def test_no_nearby_plan_is_better(seed):
    raw = random_problem(seed, item_under=0.2)
    plain, random = Plain(raw), np.random.default_rng(seed)
    for run in solved(raw)["runs"]:
        plan = np.array(run["quantities"])
        moves = random.normal(0, 0.02, (300, len(plan))) * (random.random((300, len(plan))) < 0.4)
        nearby = np.clip(plan * (1 + moves), plain.lower, plain.upper)
        for change in plain.figures(nearby[plain.fits(nearby)], run["order"]) - plain.figures(plan, run["order"]):
            assert next(iter(change[(change > 1e-9) | (change < -1e-5)]), 0) >= 0


@settings(max_examples=20)
@given(SEEDS, st.sampled_from([0, 1]))
def test_the_optimum_as_my_own_plan_costs_the_optimum_and_no_other_costs_less(seed, packed):
    raw = random_problem(seed, groups=1, packed=packed)
    answer = solve(MODEL, raw)
    result = answer.output()

    def judged(quantities):
        return solve(MODEL, {**raw, "own_plan": {"quantities": quantities}}, last=answer).output()["own_plan"]

    own = judged(answer.best_plan()["quantities"])
    assert (own["total_cost"], own["violations"]) == (answer.value, [])
    assert sum(result["least_cost"]["breakdown"].values()) == pytest.approx(answer.value)
    for other in (result["baseline"], *result["runs"]):
        own = judged(other["quantities"])
        assert own["violations"] == []
        assert own["total_cost"] >= answer.value * (1 - 1e-9)
