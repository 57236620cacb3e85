import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from tests.solvers.schedules.solving import falling, judged, written

UNIT = {"demand": 1, "initial_price": 1, "horizon": 1}


def scaled(decline, holding_rate, order_cost):
    return falling(**UNIT, price_drop=-math.expm1(-decline), holding_rate=holding_rate, order_cost=order_cost)


def cycle_cost(decline, holding_rate, order_cost, start, end):
    return order_cost + np.exp(-decline * start) * (end - start) * (1 + holding_rate * (end - start) / 2)


def least_on_a_grid(*problem, steps=500):
    grid, least = np.linspace(0, 1, steps + 1), np.zeros(steps + 1)
    for end in range(1, steps + 1):
        least[end] = np.min(least[:end] + cycle_cost(*problem, grid[:end], grid[end]))
    return least[-1]


def random_problem(seed):
    random = np.random.default_rng(seed)
    decline = random.choice([0, random.uniform(0, 8), random.uniform(-6, 0), random.uniform(-1, 1)])
    holding_rate = random.choice(
        [0, random.uniform(0, 1), abs(decline) * 10 ** random.uniform(0, 2)], p=[0.1, 0.4, 0.5]
    )
    return float(decline), float(holding_rate), float((holding_rate + 1) * 10 ** random.uniform(-3, 0))


@pytest.mark.parametrize("seed", range(60))
def test_no_schedule_on_a_fine_grid_is_cheaper(seed):
    problem = random_problem(seed)
    best = scaled(*problem).output()["unequal"]
    times = np.append(best["order_times"], 1)
    assert best["total_cost"] == pytest.approx(cycle_cost(*problem, times[:-1], times[1:]).sum(), rel=1e-12)
    assert 1 - 1e-3 < best["total_cost"] / least_on_a_grid(*problem) < 1 + 1e-12


@pytest.mark.parametrize("seed", range(30))
def test_equal_cycles_match_trying_every_number(seed):
    problem = random_problem(seed)
    edges = [np.linspace(0, 1, orders + 1) for orders in range(1, 200)]
    costs = [cycle_cost(*problem, each[:-1], each[1:]).sum() for each in edges]
    equal = scaled(*problem).output()["equal"]
    assert (equal["orders"], equal["total_cost"]) == (np.argmin(costs) + 1, pytest.approx(min(costs), rel=1e-12))


def test_a_rising_price_can_make_one_long_first_cycle_best():
    problem = (-1.9356, 249.1, 20.24)
    answer = scaled(*problem)
    assert answer.best_plan()["order_times"] == pytest.approx([0, 0.785], abs=1e-3)
    assert answer.value <= least_on_a_grid(*problem)


@pytest.mark.parametrize(("decline", "holding_rate"), [(0, 0), (-0.5, 0), (-0.5, 0.5), (-3, 4), (-40, 400)])
def test_one_order_is_best_where_waiting_gains_nothing(decline, holding_rate):
    assert scaled(decline, holding_rate, 1e-9).best_plan() == {"order_times": [0]}


def test_a_steady_price_gives_the_textbook_quantity():
    result = falling(price_drop=0, demand=3000, order_cost=30).output()
    assert result["unequal"]["quantities"] == pytest.approx([300] * 10)
    assert [result["continuous_orders"], *result["taylor_orders"]] == pytest.approx([10] * 4)


@pytest.mark.parametrize("problem", [(0.5, 0.1, 1e-3), (6, 0, 1e-2), (-0.1, 0.4, 1e-3), (0.5, 0.1, 3)])
def test_continuous_orders_minimise_the_papers_formula(problem):
    b, r, order_cost = problem

    def cost(n):
        return n * order_cost + (1 + r / (2 * n)) / n * math.expm1(-b) / math.expm1(-b / n)

    found = minimize_scalar(cost, bounds=(0.1, 100), options={"xatol": 1e-9})
    assert scaled(*problem).output()["continuous_orders"] == pytest.approx(found.x, rel=1e-5)


def test_rules_that_have_no_meaning_are_left_out():
    assert "continuous_orders" not in scaled(0, 0, 1).output()
    assert scaled(-0.5, 0.1, 0.01).output()["taylor_orders"][1:] == [None, None]


def test_a_drop_that_compounds_to_everything_keeps_its_size():
    yearly = falling(price_drop=written(0.2, "day"))
    daily = falling(time_unit="day", price_drop=0.2, demand=1200 / 365, holding_rate=0.2 / 365, horizon=365)
    assert yearly.value == pytest.approx(daily.value, rel=1e-12)
    assert yearly.value <= least_on_a_grid(-365 * math.log(0.8), 0.2, 30 / 12_000, steps=2000) * 12_000


def test_the_rest_of_the_horizon_is_optimised_after_the_opening_stock():
    with_stock, rest = falling(opening_stock=300), falling(horizon=0.75, initial_price=10 * 0.7**0.25)
    assert with_stock.value == pytest.approx(rest.value, rel=1e-12)
    assert with_stock.best_plan()["order_times"] == pytest.approx(np.add(rest.best_plan()["order_times"], 0.25))


@given(st.integers(0, 10_000), st.sampled_from([0.3, 1e-3]))
def test_no_nearby_plan_is_better(seed, shift):
    answer = scaled(*random_problem(seed))
    times = np.array(answer.best_plan()["order_times"])
    room = np.minimum(np.diff(times, prepend=0), np.diff(times, append=1))
    moved = times + shift * room * np.random.default_rng(seed).uniform(-1, 1, len(times))
    assert judged(answer, order_times=moved.tolist()).value >= answer.value * (1 - 1e-14)
    assert sum(answer.output()["unequal"]["quantities"]) == pytest.approx(1)


@given(st.integers(0, 10_000), st.sampled_from([1e-2, 1e9]), st.sampled_from([3, 3e7]))
def test_the_scale_of_money_demand_and_time_changes_no_decision(seed, price, demand):
    decline, holding_rate, order_cost = problem = random_problem(seed)
    other = falling(
        time_unit="week",
        horizon=52,
        demand=demand / 52,
        initial_price=price,
        price_drop=-math.expm1(-decline / 52),
        holding_rate=holding_rate / 52,
        order_cost=order_cost * price * demand,
    )
    assert np.divide(other.best_plan()["order_times"], 52) == pytest.approx(
        scaled(*problem).best_plan()["order_times"], abs=1e-6
    )
