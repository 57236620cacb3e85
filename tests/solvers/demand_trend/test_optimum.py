import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.solvers.demand_trend.reference import on_a_grid, points_of, random_points, rate_of, simulated
from tests.solvers.schedules.solving import by_key, judged, trend, written


def random_problem(seed, *, curve):
    random = np.random.default_rng(seed)
    shortage = [None, 10 ** random.uniform(-1, 1), 10 ** random.uniform(-3, 3)][seed % 3]
    line = random.permutation([random.uniform(1, 500), random.choice([0, random.uniform(0, 500)])]).tolist()
    demand = {"demand_points": random_points(random)} if curve else {"demand_start": line[0], "demand_end": line[1]}
    total = float(rate_of(points_of({**demand, "horizon": 1})).integrate(0, 1))
    order_cost = total / (1 + 1 / (shortage or np.inf)) / (2 * random.uniform(0.5, 14) ** 2)
    costs = {"holding_cost": 1, "shortage_cost": shortage, "order_cost": order_cost}
    return {**demand, **costs, "charge_closing_order": bool(seed % 2)}


def policy_costs(answer):
    return {key: plan["total_cost"] for key, plan in answer.output()["policies"].items()}


def assert_beats_a_fine_grid(answer):
    found, reference = policy_costs(answer), on_a_grid(answer.raw, 600)
    assert found.keys() == reference.keys()
    for key, cost in found.items():
        assert 1 - 3e-3 < cost / reference[key] < 1 + 1e-10


@pytest.mark.parametrize("seed", range(18))
def test_lines_match_a_fine_grid(seed):
    assert_beats_a_fine_grid(trend(**random_problem(seed, curve=False)))


@pytest.mark.parametrize("seed", range(36))
def test_curves_reach_the_global_optimum_of_a_fine_grid(seed):
    assert_beats_a_fine_grid(trend(**random_problem(seed, curve=True)))


@pytest.mark.parametrize("shortage_cost", [None, 0.3, 40])
def test_a_narrow_peak_between_lulls_is_not_missed(shortage_cost):
    points = [[0, 50], [0.2, 0], [0.5, 0], [0.5, 1e5], [0.501, 1e5], [0.501, 0], [0.9, 0], [0.95, 800], [1, 0]]
    assert_beats_a_fine_grid(trend(demand_points=points, shortage_cost=shortage_cost, order_cost=0.5))


def test_without_shortages_orders_land_exactly_on_steps():
    points = [[0, 100], [0.1, 100], [0.1, 0], [0.437, 0], [0.437, 900], [0.5, 900], [0.5, 0], [1, 0]]
    assert trend(demand_points=points, shortage_cost=None).best_plan()["order_times"] == [0, 0.437]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("curve", [False, True])
def test_costs_match_a_simulation_of_the_quantities(seed, curve):
    answer = trend(**random_problem(seed, curve=curve), opening_stock=seed / 10)
    for plan in answer.output()["policies"].values():
        holding, shortage = simulated(answer.raw, plan["order_times"], plan["quantities"], answer.inputs.start)
        parts, within = plan["breakdown"], 2e-4 * plan["total_cost"]
        assert parts["holding"] == pytest.approx(holding, abs=within)
        assert parts["shortage"] == pytest.approx(shortage, abs=within)
        assert sum(parts.values()) == pytest.approx(plan["total_cost"])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("curve", [False, True])
def test_the_baseline_is_the_best_number_of_equal_cycles(seed, curve):
    answer = trend(**{**random_problem(3 * seed, curve=curve), "shortage_cost": 5})
    costs = [judged(answer, order_times=(np.arange(count) / count).tolist()).value for count in range(1, 45)]
    assert answer.output()["baseline"] == {"orders": np.argmin(costs) + 1, "total_cost": pytest.approx(min(costs))}


@pytest.mark.parametrize("curve", [False, True])
def test_the_plot_gives_the_least_cost_of_each_number_of_orders(curve):
    answer = trend(**{**random_problem(1, curve=curve), "order_cost": 3})
    curves = dict(zip(answer.result.policies, by_key(answer.describe().plots)["cost"].series, strict=False))
    for at in (0, 2, -1):
        for key, cost in on_a_grid(answer.raw, 200, int(curves["stock_stock"].x[at])).items():
            assert curves[key].y[at] == pytest.approx(cost, rel=3e-3)


def test_flat_demand_gives_the_textbook_cycle_with_backorders():
    answer = trend(demand_start=1000, demand_end=1000, holding_cost=3, shortage_cost=6, order_cost=10)
    plan = answer.result.policies["stock_short"]
    assert plan.order_times == pytest.approx(np.arange(10) / 10)
    assert plan.stockout_times - plan.order_times == pytest.approx(np.full(10, 1 / 15))
    assert plan.total_cost == pytest.approx(200 + 10)


@pytest.mark.parametrize("curve", [False, True])
@pytest.mark.parametrize("shortage_cost", [1e9, 1e17, 1e29])
def test_ruinous_shortages_cost_as_much_as_none(curve, shortage_cost):
    problem = random_problem(3, curve=curve)
    ruinous = trend(**{**problem, "shortage_cost": shortage_cost})
    assert policy_costs(ruinous)["stock_stock"] == pytest.approx(trend(**problem).value, rel=1e-8)


@pytest.mark.parametrize("ratio", [1e-25, 1e-6, 3])
def test_reversing_time_swaps_holding_and_shortage(ratio):
    problem = {**random_problem(3, curve=True), "holding_cost": 1 / ratio, "shortage_cost": 1}
    backwards = [[1 - time, rate] for time, rate in reversed(problem["demand_points"])]
    mirrored = trend(**{**problem, "demand_points": backwards, "holding_cost": 1, "shortage_cost": 1 / ratio})
    assert mirrored.value == pytest.approx(trend(**problem).value, rel=1e-9)


def test_a_line_written_as_points_is_the_same_problem():
    points = [[0, 400], [written(3, "month"), 800], [written(52, "week"), 2000]]
    assert policy_costs(trend(demand_points=points)) == pytest.approx(policy_costs(trend()), rel=1e-12)


def test_the_rest_of_the_horizon_is_optimised_after_the_opening_stock():
    with_stock, rest = trend(opening_stock=150), trend(demand_start=800, horizon=0.75)
    assert policy_costs(with_stock) == pytest.approx(policy_costs(rest), rel=1e-12)
    assert with_stock.output()["policies"]["stock_stock"]["order_times"][0] == pytest.approx(0.25)


@given(st.integers(0, 10_000), st.booleans(), st.sampled_from([0.3, 1e-3]))
def test_no_nearby_plan_is_better_and_quantities_meet_demand(seed, curve, shift):
    answer = trend(**random_problem(seed, curve=curve))
    assert judged(answer, **answer.best_plan()).value == pytest.approx(answer.value, rel=1e-12)
    best = answer.result.optimum
    assert best.quantities.sum() + best.closing_quantity == pytest.approx(
        rate_of(points_of(answer.raw)).integrate(0, 1)
    )
    times = best.order_times
    room = np.minimum(np.diff(times, prepend=0), np.diff(times, append=1))
    moved = times + shift * room * np.random.default_rng(seed).uniform(-1, 1, len(times))
    following = np.append(moved[1:], 1)
    stockouts = following if answer.raw["shortage_cost"] is None else np.clip(best.stockout_times, moved, following)
    own = judged(answer, order_times=moved.tolist(), stockout_times=stockouts.tolist())
    assert own.value >= answer.value * (1 - 1e-12)


@given(st.integers(0, 10_000), st.booleans(), st.sampled_from([1e-2, 1e9]), st.sampled_from([1e-2, 1e5]))
def test_the_scale_of_money_demand_and_time_changes_no_decision(seed, curve, money, units):
    answer = trend(**random_problem(seed, curve=curve))
    raw = answer.raw
    other = trend(
        time_unit="week",
        horizon=52,
        demand_points=[[time * 52, rate * units / 52] for time, rate in points_of(raw)],
        order_cost=raw["order_cost"] * money * units,
        holding_cost=money / 52,
        shortage_cost=raw["shortage_cost"] and raw["shortage_cost"] * money / 52,
        charge_closing_order=raw["charge_closing_order"],
    )
    assert other.result.best == answer.result.best
    assert other.result.optimum.order_times / 52 == pytest.approx(answer.result.optimum.order_times, abs=1e-6)
