"""The closed forms against a simulation that knows only the rules of the two stores."""

import numpy as np
import pytest

from lotwise.solvers.answer import solve
from lotwise.solvers.two_warehouse import MODEL
from tests.solvers.two_warehouse.reference import BASE, Reference, early_inputs, random_inputs

STEPS = 400


def step_through(level, length, outflow, decay):
    """Midpoint steps of d(level)/dt = −outflow − decay·level: the final level, and the unit-time held."""
    held, step = 0.0, length / STEPS
    for _step in range(STEPS):
        middle = level - (outflow + decay * level) * step / 2
        level, held = level - (outflow + decay * middle) * step, held + middle * step
    return level, held


def simulate(raw, result, lead):
    """Run one cycle of the printed plan; every transfer tops the own store up."""
    price = raw["markup"] * raw["unit_cost"]
    demand = raw["demand_scale"] * price ** -raw["price_elasticity"]
    transfers, interval = result["transfers"], result.get("transfer_interval", 0)
    own = min(result["initial_stock"], raw["own_capacity"])
    rented, own_held, rented_held, moved = result["initial_stock"] - own, 0.0, 0.0, 0.0
    for length in [interval] * transfers + [result["stockout_time"] - transfers * interval]:
        load = raw["own_capacity"] - own if transfers else 0
        own, in_own = step_through(own + load, length, demand, raw["own_decay"])
        rented, in_rented = step_through(rented - load, length, 0, raw["rented_decay"])
        own_held, rented_held, moved = own_held + in_own, rented_held + in_rented, moved + load
    cycle = np.maximum(result["order_time"] + lead, result["stockout_time"])
    # Backwards in time: how much an early delivery must hold for the starting stock to be left of it.
    early = cycle - (result["order_time"] + lead)
    bought, held_early = step_through(result["initial_stock"], -early, 0, raw["rented_decay"])
    rented_held -= held_early
    backlog, waited = step_through(0.0, cycle - result["stockout_time"], -demand, raw["backlog_loss"])
    sold = demand * result["stockout_time"] + backlog
    lost, spoiled = demand * cycle - sold, bought + backlog - sold
    distance = result.get("distance", 1)
    cost = (
        raw["unit_cost"] * (bought + backlog)
        + raw["own_holding_cost"] * own_held
        + raw["rented_holding_scale"] * distance ** -raw["rented_holding_exponent"] * rented_held
        + raw["transport_scale"] * distance ** raw["transport_exponent"] * moved
        + raw["transfer_cost"] * transfers
        + raw["decay_cost"] * spoiled
        + raw["shortage_cost"] * waited
        + raw["lost_sale_cost"] * lost
        + raw["order_cost"]
        - raw["order_discount"] * lead ** raw["order_discount_exponent"]
    )
    counts = {"left": abs(own) + abs(rented), "moved": moved, "spoiled": spoiled, "backlog": backlog, "lost": lost}
    return (price * sold - cost) / cycle, counts


@pytest.mark.parametrize(
    "zeros", [(), ("own_decay",), ("rented_decay",), ("own_decay", "rented_decay", "backlog_loss")]
)
@pytest.mark.parametrize("seed", range(8))
def test_a_simulated_cycle_gives_the_printed_figures(seed, zeros):
    raw = {**random_inputs(seed), "profit_bounds": "exact", **dict.fromkeys(zeros, 0)}
    result = solve(MODEL, raw).output()
    profits, counts = simulate(raw, result, np.linspace(*result["lead_time_interval"], 201))
    close = {"abs": 1e-5 * result["initial_stock"]}
    assert counts["left"] == pytest.approx(0, **close)
    assert counts["moved"] == pytest.approx(result["transfers"] * result.get("transfer_quantity", 0), **close)
    assert counts["spoiled"][0] == pytest.approx(result["spoiled"], **close)
    assert counts["backlog"][[0, -1]] == pytest.approx(list(result["backlog"].values()), **close)
    assert counts["lost"][[0, -1]] == pytest.approx(list(result["lost_sales"].values()), **close)
    assert profits.min() == pytest.approx(result["profit"]["worst"], rel=1e-5)
    assert profits.max() == pytest.approx(result["profit"]["best"], rel=1e-5)
    assert simulate(raw, result, raw["lead_time"][3])[0] == pytest.approx(result["profit_at_latest"], rel=1e-5)


def test_the_stock_when_ordering_is_what_then_sells_or_spoils():
    result = solve(MODEL, {**BASE, "own_decay": 0.2, "rented_decay": 0.2}).output()
    left, _held = step_through(result["initial_stock"], result["order_time"], result["demand"], 0.2)
    assert result["transfers"] > 0
    assert result["stock_at_order"] == pytest.approx(left, rel=1e-6)


@pytest.mark.parametrize("rate", [1e-25, 1e-14, 1e-10])
def test_tiny_rates_give_the_plan_of_zero_rates(rate):
    rates = ("own_decay", "rented_decay", "backlog_loss")
    zero, tiny = (solve(MODEL, {**BASE, "transfer_cost": 8, **dict.fromkeys(rates, r)}).output() for r in (0, rate))
    assert tiny["profit"] == pytest.approx(zero["profit"], rel=1e-9)
    assert tiny["initial_stock"] == pytest.approx(zero["initial_stock"], rel=1e-6)


def test_a_discount_that_speeds_up_puts_the_worst_lead_time_inside_the_interval():
    raw = {**BASE, "lead_time": [0.1, 0.1, 1, 1], "order_discount": 900, "order_discount_exponent": 6}
    plan = {"transfers": 0, "initial_stock": 200, "order_time": 0.6}
    result = solve(MODEL, {**raw, "own_plan": plan}).output()["own_plan"]
    profits, _counts = simulate(raw, result, np.linspace(0.1, 1, 2001))
    assert profits.min() < min(profits[0], profits[-1]) - 10
    assert result["profit"]["worst"] == pytest.approx(profits.min(), rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_bounds_and_breakdown_agree_with_the_papers_formulas(seed):
    raw = random_inputs(seed)
    result, reference = solve(MODEL, raw).output(), Reference(raw, 20001)
    delay = result["order_time"] - max(result["stockout_time"] - reference.early, 0)
    interval = result.get("transfer_interval", result["stockout_time"])
    worst, best = (bound.item() for bound in reference.worst_and_best(result["transfers"], interval, delay))
    assert result["profit"] == pytest.approx({"worst": worst, "centre": (worst + best) / 2, "best": best}, rel=1e-9)
    assert sum(result["breakdown"].values()) == pytest.approx(result["total_cost"], rel=1e-12)
    assert result["sales"] - result["total_cost"] == pytest.approx((worst + best) / 2, rel=1e-9)


@pytest.mark.parametrize("change", [{}, {"always_in_time": True}, {"rented_decay": 0}])
@pytest.mark.parametrize("seed", range(8))
def test_a_simulated_early_delivery_gives_the_printed_figures(seed, change):
    raw = {**early_inputs(seed), **change}
    result = solve(MODEL, raw).output()
    just_in_time = np.clip(result["stockout_time"] - result["order_time"], *result["lead_time_interval"])
    profits, counts = simulate(raw, result, np.sort([*np.linspace(*result["lead_time_interval"], 2001), just_in_time]))
    assert result["early_time"]["most"] > 0
    assert profits.min() == pytest.approx(result["profit"]["worst"], rel=1e-5)
    assert profits.max() == pytest.approx(result["profit"]["best"], rel=1e-5)
    assert counts["backlog"][[0, -1]] == pytest.approx(list(result["backlog"].values()), abs=1e-3)
    assert simulate(raw, result, raw["lead_time"][3])[0] == pytest.approx(result["profit_at_latest"], rel=1e-5)
    assert result["sales"] - result["total_cost"] == pytest.approx(result["profit"]["centre"], rel=1e-9)
