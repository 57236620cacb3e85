"""Cycles, price breaks and shelf life, against enumeration and a general integer solver."""

import numpy as np
import pytest

from tests.solvers.multi_item.problems import solved
from tests.solvers.multi_item.terms import AtCycles, least_by_enumeration, paid, problem_with_terms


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
        assert packed < 1 or np.abs(lead).max() < 1e-6
