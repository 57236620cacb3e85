"""The search against brute force, textbook cases and changes that must not matter."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotwise.core.errors import Cancelled
from lotwise.solvers.answer import judge, solve
from lotwise.solvers.two_warehouse import MODEL
from lotwise.solvers.two_warehouse.plan import Profit
from lotwise.solvers.two_warehouse.solver import criterion
from tests.solvers.two_warehouse.reference import BASE, MONEY, Reference, random_inputs

seeds = st.integers(0, 10_000)
TRIPS = {**BASE, "own_holding_cost": 0.1, "own_decay": 0.01, "transfer_cost": 8, "max_transfers": 9}
INTERVALS = {**BASE, "profit_bounds": "interval_arithmetic", "max_transfers": 3}
HARD = {
    "the order goes out at once": {**TRIPS, "lead_time": [2.4, 2.5, 2.7, 2.8], "max_transfers": 3},
    "a lead time that may be zero": {**BASE, "lead_time": [0, 0, 0.5, 0.9], "max_transfers": 3},
    "an almost certain lead time": {**BASE, "lead_time": [0.5, 0.5, 0.5001, 0.5001], "max_transfers": 3},
    "a very large power": {**INTERVALS, "criterion_power": 100},
    "a distance at its bound": {**BASE, "max_distance": 2, "max_transfers": 3},
    "fast spoilage in the rented store": {**BASE, "markup": 3, "rented_decay": 2, "max_transfers": 3},
    "two dips in the delay": {
        **INTERVALS,
        "markup": 2.6,
        "demand_scale": 24000,
        "price_elasticity": 0.3,
        "own_capacity": 1400,
        "backlog_loss": 1e-4,
        "shortage_cost": 0.5,
        "order_cost": 58000,
        "order_discount": 51000,
        "order_discount_exponent": 1,
        "lead_time": [0.14, 0.21, 0.56, 0.71],
    },
}


def zoom(function, grid, levels):
    """The least value along the last axis, by ever finer grids around the best point."""
    for _level in range(levels):
        values = function(grid)
        at = values.argmin(axis=-1)[..., None]
        low, high = (np.take_along_axis(grid, np.clip(at + side, 0, grid.shape[-1] - 1), -1) for side in (-1, 1))
        grid = low + (high - low) * np.linspace(0, 1, 9)
    return values.min(axis=-1)


def brute_force(reference, score):
    def least(transfers):
        def with_best_delay(intervals):
            def scores(delays):
                pair = reference.worst_and_centre(transfers, np.repeat(intervals, delays.shape[1]), delays.ravel())
                return score(*pair).reshape(delays.shape)

            return zoom(scores, np.tile(np.append(0, np.geomspace(0.01, 30, 16)), (len(intervals), 1)), 8)

        return zoom(with_best_delay, reference.full * np.linspace(1e-4, 1, 12), 5)

    return min(least(transfers) for transfers in range(reference.raw["max_transfers"] + 1))


@pytest.mark.parametrize("raw", [*map(random_inputs, range(12)), *HARD.values()], ids=[*map(str, range(12)), *HARD])
def test_brute_force_finds_the_same_optimum(raw):
    result, reference = solve(MODEL, raw).output(), Reference(raw, 161)
    ideal = result["ideal"]["worst"], result["ideal"]["centre"]
    assert -brute_force(reference, lambda worst, _centre: -worst) == pytest.approx(ideal[0], rel=1e-5)
    assert -brute_force(reference, lambda _worst, centre: -centre) == pytest.approx(ideal[1], rel=1e-5)
    least = brute_force(reference, lambda worst, centre: reference.criterion(worst, centre, ideal))
    assert result["criterion"] == pytest.approx(least, abs=1e-5)


def test_a_long_lead_time_sends_the_order_out_at_once():
    assert solve(MODEL, HARD["the order goes out at once"]).output()["order_time"] == pytest.approx(0, abs=1e-9)


def test_the_ideal_can_lie_where_the_stock_lasts_as_long_as_a_quick_order_takes():
    raw = {
        **INTERVALS,
        "markup": 9.7,
        "price_elasticity": 0,
        "own_capacity": 5.7e6,
        "own_holding_cost": 2.3,
        "own_decay": 0.0008,
        "backlog_loss": 0.12,
        "shortage_cost": 312,
        "order_cost": 43600,
        "lead_time": [0.66, 0.66, 1.18, 1.18],
    }
    _worst, centre = Reference(raw).worst_and_centre(0, 0.66, 0)
    assert solve(MODEL, raw).result.ideal.centre == pytest.approx(centre.item(), rel=1e-9)


def test_a_vast_power_evens_the_two_shortfalls():
    result = solve(MODEL, {**INTERVALS, "max_transfers": 50, "own_capacity": 5000, "criterion_power": 1e12}).output()
    shortfalls = [1 - result["profit"][key] / result["ideal"][key] for key in ("worst", "centre")]
    assert shortfalls == pytest.approx([result["criterion"]] * 2, rel=1e-8)


@pytest.mark.parametrize("lead", [0, 0.001])
@pytest.mark.parametrize(("demand", "money"), [(3, 1e9), (3e7, 0.01), (700, 1)])
def test_a_vast_own_store_gives_the_textbook_lot_with_backorders(demand, money, lead):
    order, holding, waiting = 9 * money, 0.4 * money, 3 * money
    raw = {
        **dict.fromkeys(("own_decay", "rented_decay", "lost_sale_cost", "transport_cost"), 0),
        "unit_cost": 10 * money,
        "selling_price": 16 * money,
        "demand": demand,
        "own_capacity": 1e15,
        "own_holding_cost": holding,
        "rented_holding_cost": holding,
        "order_cost": order,
        "shortage_cost": waiting,
        "lead_time": [lead] * 4,
    }
    result = solve(MODEL, raw).output()
    lot = math.sqrt(2 * order * demand * (holding + waiting) / (holding * waiting))
    assert result["transfers"] == 0
    assert result["order_quantity"]["most"] == pytest.approx(lot, rel=1e-5)
    assert result["initial_stock"] == pytest.approx(lot * waiting / (holding + waiting), rel=1e-5)
    assert result["profit"]["centre"] == pytest.approx(6 * money * demand - 2 * order * demand / lot, rel=1e-10)


def test_a_tiny_own_store_is_served_by_many_transfers():
    result = solve(MODEL, {**BASE, "own_capacity": 2, "max_transfers": 700}).output()
    fewer = solve(MODEL, {**BASE, "own_capacity": 2, "max_transfers": result["transfers"] - 1}).output()
    assert 500 < result["transfers"] < 700
    assert result["ideal"]["worst"] > fewer["ideal"]["worst"]


@given(seeds)
@settings(max_examples=15)
def test_no_nearby_plan_is_better(seed):
    answer = solve(MODEL, random_inputs(seed))
    rng, judged = np.random.default_rng(seed), 0
    for size in np.repeat([0.3, 1e-2, 1e-4], 12):
        plan = {key: value * math.exp(rng.normal() * size) for key, value in answer.best_plan().items()}
        plan["transfers"] = min(round(plan["transfers"]), answer.inputs.max_transfers)
        other = judge(MODEL, answer.inputs, answer.calendar, plan)
        if other.value is not None:
            judged += 1
            profit = Profit(**other.output["profit"])
            assert criterion(answer.inputs, answer.result.ideal, profit) >= answer.result.criterion - 1e-10
            assert profit.worst <= answer.result.ideal.worst * (1 + 1e-10)
            assert profit.centre <= answer.result.ideal.centre * (1 + 1e-10)
    assert judged


def decisions(result, time_scale=1):
    times = [result[key] * time_scale for key in ("order_time", "stockout_time")]
    return [result["transfers"], result["initial_stock"], result.get("distance", 0), *times]


@given(seeds, st.sampled_from([0.01, 16_000, 1e9]))
@settings(max_examples=15)
def test_the_currency_changes_no_decision(seed, rate):
    raw = random_inputs(seed)
    scaled = {**raw, **{key: raw[key] * rate for key in MONEY}}
    scaled["demand_scale"] *= rate ** raw["price_elasticity"]
    before, after = solve(MODEL, raw).output(), solve(MODEL, scaled).output()
    assert decisions(after) == pytest.approx(decisions(before), rel=1e-5, abs=1e-9)
    assert after["profit"]["centre"] == pytest.approx(before["profit"]["centre"] * rate, rel=1e-6)


@given(seeds, st.sampled_from([("year", 12), ("week", 12 / 52), ("day", 12 / 250)]))
@settings(max_examples=15)
def test_the_time_unit_changes_no_decision(seed, unit_and_months):
    raw, (unit, months) = {**random_inputs(seed), "days_per_year": 250}, unit_and_months
    before, after = solve(MODEL, raw).output(), solve(MODEL, MODEL.in_time_unit(raw, unit)).output()
    assert decisions(after, months) == pytest.approx(decisions(before), rel=1e-5, abs=1e-9)
    assert after["profit"]["centre"] == pytest.approx(before["profit"]["centre"] * months, rel=1e-6)


def test_a_long_search_reports_progress_and_can_be_cancelled():
    shares = []

    def watch(share):
        shares.append(share)
        if share > 0.1:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve(MODEL, {**BASE, "max_transfers": 2000}, watch)
    assert shares == sorted(shares)
    assert 0.1 < shares[-1] < 0.2
