"""Deliveries that may come early, and the plan that never runs out."""

import numpy as np
import pytest

from lotwise.bundled.examples import examples
from lotwise.core.errors import InputError
from lotwise.solvers.answer import solve
from lotwise.solvers.two_warehouse import MODEL
from tests.solvers.two_warehouse.reference import Reference, early_inputs
from tests.solvers.two_warehouse.test_optimum import brute_force, zoom

APPLES = examples("two_warehouse")[0].inputs
DEAR = {**APPLES, "shortage_cost": 60, "lost_sale_cost": 15}


def days(*lengths):
    return [{"value": length, "unit": "day"} for length in lengths]


@pytest.mark.parametrize("seed", range(8))
def test_brute_force_finds_the_same_optimum(seed):
    raw = {**early_inputs(seed), "max_transfers": 3}
    result, reference = solve(MODEL, raw).output(), Reference(raw, 801)
    assert -brute_force(reference, lambda worst, _centre: -worst) == pytest.approx(result["ideal"]["worst"], rel=1e-5)
    assert -brute_force(reference, lambda _, centre: -centre) == pytest.approx(result["ideal"]["centre"], rel=1e-5)


@pytest.mark.parametrize("seed", range(8))
def test_no_plan_that_is_always_in_time_earns_more(seed):
    raw = {**early_inputs(seed), "always_in_time": True}
    result, reference, latest = solve(MODEL, raw).output(), Reference(raw, 2), raw["lead_time"][3]
    earned = [
        -zoom(lambda times, n=n: -reference.worst_and_centre(n, times, 0)[1], np.linspace(least, reference.full, 30), 8)
        for n in range(raw["max_transfers"] + 1)
        if (least := max((latest - reference.full) / n if n else latest, 1e-6)) <= reference.full
    ]
    assert result["ideal"]["centre"] == pytest.approx(max(earned), rel=1e-8)
    assert result["order_time"] + latest == pytest.approx(result["stockout_time"])


def test_early_deliveries_pay_where_running_out_is_dear():
    assert round(solve(MODEL, DEAR).value) == 9691
    assert round(solve(MODEL, {**DEAR, "early_delivery": None}).value) == 9369


@pytest.mark.parametrize("early", [True, False])
def test_the_sentences_hold_for_the_lead_times_that_were_typed(early):
    answer = solve(MODEL, {**DEAR, "early_delivery": early, "lead_time": days(4, 5, 6, 10)})
    result = answer.output()
    cover = (result["stockout_time"] - result["order_time"]) * 365 / 12
    first, last = (each["stock"] for each in result["on_delivery"].values())
    assert answer.describe().notes[0] == (
        f"At the earliest, 4 days, the delivery comes {cover - 4:.2g} days before the stock ends, "
        f"and you start again with {first:,.0f} units. "
        f"At the latest, 10 days, it leaves you {10 - cover:.2g} days out of stock, "
        f"and you start again with {last:,.0f} units."
    )


def test_the_offer_is_the_plan_that_taking_it_gives():
    answer, taken = solve(MODEL, DEAR), solve(MODEL, {**DEAR, "always_in_time": True})
    assert f"That costs {answer.value - taken.value:.2f} a month." in answer.describe().notes[1]
    assert taken.output()["overdue"]["latest"] == 0
    assert taken.output()["in_time"] is None
    late = solve(MODEL, {**taken.raw, "own_plan": answer.best_plan()}).own
    assert late.violations == ("The latest delivery leaves you 4.3 days out of stock.",)


def test_stock_that_cannot_outlast_the_latest_delivery_is_named():
    raw = {**APPLES, "max_transfers": 1}
    assert solve(MODEL, raw).result.in_time is None
    with pytest.raises(InputError, match="the latest delivery takes 13 days"):
        solve(MODEL, {**raw, "always_in_time": True})
