"""One quantity, the rota, the lease and customers who never wait, against a simulation in small steps."""

from datetime import date

import numpy as np
import pytest

import lotwise
from tests.faults import planning
from tests.solvers.two_warehouse.reference import Reference, early_inputs

FAST = {key: value for key, value in planning("Fast spoilage").items() if key != "own_plan"} | {"selling_price": 24}
STEP = 1 / 30_000


def solved(**more):
    return lotwise.solve("two_warehouse", FAST | more)


def run(answer, own, rented, lead, size, transfers=None):
    """One cycle from this stock. The order is placed at the plan's level. With `transfers`, those are all it makes."""
    given, plan, moves = answer.inputs, answer.result.best, []
    low = given.own_capacity - plan.transfer_quantity if plan.transfers else 0
    time, placed, early, owed, ended, cost, sold = (
        0.0,
        None,
        0.0,
        0.0,
        None,
        given.order_cost + given.unit_cost * size,
        0.0,
    )
    while True:
        if rented > 1e-6 and (transfers[len(moves)][0] <= time if transfers else own <= low + 1e-9):
            moved = min(given.own_capacity - own, rented)
            moves.append((time, moved))
            own, rented, cost = (
                own + moved,
                (rented - moved) * (rented - moved > 0.5),
                cost + given.transfer_cost + given.site.transport_scale * moved,
            )
        if placed is None and (own + rented <= plan.stock_at_order or time >= plan.order_time + 9):
            placed = time
        arrived = placed is not None and time >= placed + lead
        early = early or size * arrived
        if own <= 0 and rented <= 1e-6:
            ended = time if ended is None else ended
            if arrived:
                income = given.selling_price * (sold + owed) - cost
                return {
                    "stock": early - owed,
                    "placed": placed,
                    "ended": ended,
                    "moves": moves,
                    "profit": income / time - given.fixed_rent,
                }
        served = min(given.demand * STEP, own)
        leaving = (owed + given.demand * STEP - served) * -np.expm1(-given.backlog_loss * STEP)
        owed, sold = owed + given.demand * STEP - served - leaving, sold + served
        cost += (
            given.own_holding_cost * own + given.site.holding_scale * (rented + early) + given.shortage_cost * owed
        ) * STEP
        cost += given.lost_sale_cost * leaving
        own = (own - served) * np.exp(-given.own_decay * STEP)
        rented, early = (each * np.exp(-given.rented_decay * STEP) for each in (rented, early))
        time += STEP


def from_the_start(answer, lead, size):
    stock, capacity = answer.result.best.initial_stock, answer.inputs.own_capacity
    return run(answer, min(stock, capacity), max(stock - capacity, 0), lead, size)


@pytest.mark.parametrize("more", [{"shortage_cost": 60}, {"shortage_cost": 300, "order_cost": 1500}])
def test_the_one_quantity_brings_what_is_told_and_on_average_the_starting_stock(more):
    answer = solved(**more)
    told, leads = answer.output(), answer.inputs.lead_time
    for key, lead in (("earliest", leads[0]), ("latest", leads[-1])):
        brought = told["on_delivery"][key]
        assert from_the_start(answer, lead, told["order_size"])["stock"] == pytest.approx(
            brought["stock"] - brought["unserved"], abs=1.5
        )
    tried = np.linspace(leads[0], leads[-1], 23)
    stocks = [from_the_start(answer, lead, told["order_size"])["stock"] for lead in tried]
    assert np.average(stocks, weights=np.interp(tried, leads, [0, 1, 1, 0])) == pytest.approx(
        told["initial_stock"], rel=0.01
    )
    assert f"Order {told['order_size']:,.0f} units" in answer.describe().headline


@pytest.mark.parametrize(("own", "rented"), [(250, 900), (40, 1300), (100, 0)])
def test_the_rota_is_what_following_the_plan_from_todays_stock_gives(own, rented):
    answer = solved(shortage_cost=300, order_cost=1500, start_date="2027-01-04", own_stock=own, rented_stock=rented)
    found, rota = run(answer, own, rented, 0.2, 1), answer.result.rota
    moves = [(step.time, step.quantity) for step in rota if step.event == "transfer"]
    assert np.ravel(moves) == pytest.approx(np.ravel(found["moves"]), rel=0.005, abs=0.001)
    times = {step.event: step.time for step in rota}
    assert (times["order"], times["empty"]) == pytest.approx((found["placed"], found["ended"]), abs=0.003)
    assert [(step.day - date(2027, 1, 4)).days for step in rota] == [int(step.time * 365 / 12) for step in rota]


def test_where_all_give_up_nobody_waits_and_the_profit_is_the_simulations():
    answer = solved(backlog_loss=None, give_up_share=1, fixed_rent=200, order_cost=1000)
    told, given = answer.output(), answer.inputs
    assert (told["backlog"]["most"], told["breakdown"]["rent"]) == (0, 200)
    assert told["overdue"]["latest"] > 0
    found = from_the_start(answer, given.lead_time[-1], told["initial_stock"])
    assert found["profit"] == pytest.approx(told["profit_at_latest"], rel=0.005)


@pytest.mark.parametrize("seed", range(6))
def test_no_plan_that_fits_the_rented_store_earns_more(seed):
    raw = early_inputs(seed) | {"max_transfers": 4}
    room = 0.5 * (lotwise.solve("two_warehouse", raw).output()["initial_stock"] - raw["own_capacity"])
    told, reference, best = (
        lotwise.solve("two_warehouse", raw | {"rented_capacity": max(room, 20)}).output(),
        Reference(raw, 41),
        0,
    )
    for count in range(5):
        times = np.linspace(1e-3, 1, 400) * reference.full
        times = times[reference.before_stockout(count, times)[2] <= raw["own_capacity"] + max(room, 20)]
        for delay in np.linspace(0, 0.7, 140) if times.size else ():
            best = max(best, reference.worst_and_centre(count, times, delay)[1].max())
    assert told["initial_stock"] <= (raw["own_capacity"] + max(room, 20)) * (1 + 1e-9)
    assert best * (1 - 1e-5) <= told["ideal"]["centre"] <= best * 1.005


def test_a_fixed_rent_is_paid_only_while_the_store_pays_for_it():
    free, alone = solved(order_cost=1500), solved(order_cost=1500, max_transfers=0, early_delivery=False)
    gain = free.value - alone.value
    cheap, dear = (solved(order_cost=1500, fixed_rent=share * gain) for share in (0.3, 3))
    assert (cheap.value, dear.value) == pytest.approx((free.value - 0.3 * gain, alone.value), rel=1e-4)
    assert (cheap.result.best.transfers > 0, dear.result.best.transfers) == (True, 0)
