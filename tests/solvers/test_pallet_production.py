import math
import random
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lotwise
from lotwise.analysis.batch import Batch
from lotwise.analysis.comparison import compare
from lotwise.cli import main
from lotwise.core.errors import InputError
from lotwise.solvers.answer import solve
from lotwise.solvers.pallet_production import MODEL
from tests.faults import PLANNING

PLAIN = {"demand": 1000, "production_rate": 2000, "setup_cost": 2000, "holding_cost": 20, "delivery_cost": 10}


def random_problem(seed):
    rng = random.Random(seed)
    demand = 10 ** rng.uniform(0.5, 3)
    return {
        "demand": demand,
        "production_rate": demand * (1 + 10 ** rng.uniform(-0.7, 1)),
        "setup_cost": 10 ** rng.uniform(-1, 2),
        "holding_cost": 10 ** rng.uniform(0.5, 2),
        "delivery_cost": rng.choice([0, 1, 1, 1]) * 10 ** rng.uniform(-2, 2),
        "unit_cost": rng.choice([0, 7]),
        "max_pallet_size": rng.choice([None, None, rng.randint(1, 40)]),
    }


def cost(raw, pallets, size):
    d, lot = raw["demand"], pallets * size
    holding = raw["holding_cost"] / 2 * (lot - (lot - size) * d / raw["production_rate"])
    return raw["setup_cost"] * d / lot + raw.get("unit_cost", 0) * d + holding + raw["delivery_cost"] * d / size


@pytest.mark.parametrize("seed", range(60))
def test_matches_brute_force(seed):
    raw = random_problem(seed)
    result = solve(MODEL, raw).output()
    pallets, sizes = np.arange(1, 701)[:, None], np.arange(1, (raw["max_pallet_size"] or 900) + 1)
    assert result["total_cost"] == pytest.approx(cost(raw, pallets, sizes).min(), rel=1e-12)
    assert sum(result["breakdown"].values()) == pytest.approx(result["total_cost"], rel=1e-12)
    assert result["baseline"]["pallet_size"] <= (raw["max_pallet_size"] or math.inf)
    assert result["saving"] == pytest.approx(result["baseline"]["total_cost"] - result["total_cost"], abs=1e-9)
    assert ("rounding_rule" in result) == (raw["delivery_cost"] > 0)


def test_holding_cost_matches_a_simulated_cycle():
    result = solve(MODEL, PLAIN).output()
    times = (np.arange(400_000) + 0.5) / 400_000 * result["cycle_time"]
    arrived = np.minimum(times * 2000 // result["pallet_size"] + 1, result["pallets"]) * result["pallet_size"]
    stock = arrived - 1000 * times
    assert stock.min() >= 0
    assert 20 * stock.mean() == pytest.approx(result["breakdown"]["holding"], rel=1e-4)


@given(st.integers(0, 10**6), st.sampled_from([1e-2, 1e9]), st.sampled_from(["month", "week", "day"]))
def test_currency_and_time_unit_change_no_decision(seed, scale, unit):
    raw = random_problem(seed)
    rescaled = raw | {key: raw[key] * scale for key in ("setup_cost", "holding_cost", "delivery_cost", "unit_cost")}
    assert solve(MODEL, MODEL.in_time_unit(rescaled, unit)).best_plan() == solve(MODEL, raw).best_plan()


@given(st.integers(0, 10**6), st.floats(0, 7.5), st.integers(-3, 3), st.integers(-30, 30))
def test_no_nearby_plan_is_cheaper_at_any_size(seed, power, more_pallets, more_units):
    raw = random_problem(seed) | {"max_pallet_size": None}
    raw |= {key: raw[key] * 10**power for key in ("demand", "production_rate")}
    best = solve(MODEL, raw).output()
    own = {"pallets": max(best["pallets"] + more_pallets, 1), "pallet_size": max(best["pallet_size"] + more_units, 1)}
    judged = solve(MODEL, raw | {"own_plan": own}).output()["own_plan"]
    assert judged["total_cost"] == pytest.approx(cost(raw, own["pallets"], own["pallet_size"]), rel=1e-12)
    assert judged["total_cost"] >= best["total_cost"] * (1 - 1e-14)
    assert best["lot_size"] == pytest.approx(raw["demand"] * best["cycle_time"])


def test_own_plan_past_the_largest_pallet_is_costed_and_flagged():
    own = solve(MODEL, PLAIN | {"max_pallet_size": 24, "own_plan": {"pallets": 14, "pallet_size": 45}}).own
    assert own.value == pytest.approx(cost(PLAIN, 14, 45))
    assert "24" in own.violations[0]


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"production_rate": 1000}, "production_rate"),
        ({"holding_cost": None, "holding_rate": 0.2}, "unit_cost"),
        ({"holding_rate": 0.2, "unit_cost": 5}, "holding_rate"),
        ({"demand": 1e28, "production_rate": 2e28}, "demand"),
    ],
)
def test_inputs_that_do_not_fit_together_name_the_field(change, place):
    with pytest.raises(InputError) as caught:
        solve(MODEL, PLAIN | change)
    assert [problem.place for problem in caught.value.problems] == [(place,)]


def test_numbers_that_are_unlikely_to_be_meant_get_a_warning():
    raw = {"demand": 2, "production_rate": 50, "setup_cost": 900, "delivery_cost": 1, "unit_cost": 10}
    warnings = solve(MODEL, {**raw, "holding_rate": 0.002, "lead_time": 7}).warnings()
    assert [warning.split(" ")[1] for warning in warnings] == ["order", "lead", "stock"]
    assert solve(MODEL, {**raw, "demand": 400, "production_rate": 900, "holding_rate": 0.25}).warnings() == ()


@pytest.mark.parametrize("production_rate", [1100, 3000, 10**6])
def test_the_sentence_and_its_table_count_time_alike(production_rate):
    raw = {"demand": 1000, "production_rate": production_rate, "setup_cost": 200, "delivery_cost": 1, "holding_cost": 5}
    told = solve(MODEL, raw).describe()
    unit = told.tables[0].columns[1].title.partition("(")[2].rstrip(")")
    assert f" {unit}, on " in told.headline


@pytest.mark.parametrize("seed", range(30))
def test_no_lot_of_at_least_the_smallest_is_cheaper(seed):
    rng = np.random.default_rng(seed)
    raw = {
        "demand": 900,
        "production_rate": rng.uniform(1000, 5000),
        "setup_cost": rng.uniform(1, 30),
        "holding_cost": 9,
    }
    raw |= {
        "delivery_cost": rng.uniform(0, 9),
        "min_lot": int(rng.integers(1, 400)),
        "max_pallet_size": int(rng.integers(3, 200)),
    }
    pallets, sizes = np.meshgrid(np.arange(1, 400), np.arange(1, raw["max_pallet_size"] + 1))
    lots = pallets * sizes
    costs = 900 * (raw["setup_cost"] / lots + raw["delivery_cost"] / sizes) + 4.5 * (
        lots - (lots - sizes) * 900 / raw["production_rate"]
    )
    told = solve(MODEL, raw).output()
    assert told["total_cost"] == pytest.approx(costs[lots >= raw["min_lot"]].min())
    assert told["baseline"]["pallets"] * told["baseline"]["pallet_size"] >= raw["min_lot"]


def test_dated_pallets_never_leave_a_day_without_stock():
    raw = {
        "time_unit": "day",
        "demand": 50,
        "production_rate": 120,
        "setup_cost": 600,
        "delivery_cost": 45,
        "holding_cost": 0.03,
    }
    told = solve(MODEL, raw | {"lead_time": 10, "start_date": "2027-01-04", "opening_stock": 800}).output()
    days = np.array(
        [
            [(date.fromisoformat(row[key]) - date(2027, 1, 4)).days for key in ("place_date", "receive_date")]
            for row in told["deliveries"]
        ]
    )
    evenings = 800 + np.cumsum(np.bincount(days[:, 1], minlength=365)[:365] * told["pallet_size"] - 50)
    assert (days[0].tolist(), evenings.min() >= 0, evenings.min() < 50) == ([6, 16], True, True)


def test_several_parts_add_up_and_none_of_them_is_the_best(tmp_path):
    project = tmp_path / "parts.lotwise"
    arguments = "--model", MODEL.key, "-o", str(project), "--set", "holding_cost=25%"
    assert main(["import", str(PLANNING / "parts.csv"), *arguments]) == 0
    parts = [(each.name, each.inputs) for each in lotwise.load(project).scenarios]
    assert [(raw["max_pallet_size"], raw["holding_rate"]) for _name, raw in parts[:2]] == [(200, 0.25), (480, 0.25)]
    variant = "Dearer set-ups", parts[0][1] | {"setup_cost": 900}
    told = Batch(MODEL).describe([*parts, variant], "")
    assert f"The 4 parts cost {sum(solve(MODEL, raw).value for _name, raw in parts):,.0f} a year" in told.saving
    assert "131.5%" in told.warnings[0]
    assert "none of them is the best" in compare(MODEL, parts).headline
    assert "costs least" in compare(MODEL, [parts[0], variant]).headline
