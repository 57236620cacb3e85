"""The aims, against a simulation of demand that is known."""

import numpy as np
import pytest

import lotwise
from lotwise.analysis.scenarios import solve_scenario
from lotwise.bundled.examples import examples
from lotwise.buying.dated import Dated, Supply
from lotwise.buying.placing import Buying, place
from lotwise.buying.replay.presenting import totals
from lotwise.solvers.multi_item.replaying import replay

COUNT, LEAD = 120, 14


def shop(order_cost=0.5, **more):
    random = np.random.default_rng(1)
    rates, prices = np.exp(random.uniform(-1.5, 3, COUNT)), np.exp(random.uniform(0, 2, COUNT))
    items = [
        {"name": str(at), "demand": rate, "demand_sd": (1.5 * rate + (0.2 * rate) ** 2) ** 0.5, "unit_price": price}
        | {"selling_price": price * random.uniform(1.1, 2), "holding_cost": price / 500, "order_cost": order_cost}
        | {"lead_time": LEAD, "pack_size": 1, "on_hand": round(25 * rate)}
        for at, (rate, price) in enumerate(zip(rates.tolist(), prices.tolist(), strict=True))
    ]
    return {"time_unit": "day", "review_every": 7, "items": items} | more


def simulated(answer, days=1800, warm_up=200):
    """Its own shelves and deliveries; only the orders are Lotwise's."""
    order, random = answer.result.shown(answer.inputs).today, np.random.default_rng(2)
    items, outlook, every = order.policy.items, order.policy.outlook, np.ones(COUNT, dtype=bool)
    chance = outlook.typed / outlook.deviations**2
    demand = random.negative_binomial(outlook.typed * chance / (1 - chance), chance, (days, COUNT))
    stock, arriving, short, held = items.stock.on_hand.copy(), np.zeros((days + LEAD, COUNT)), 0, 0
    for day in range(days):
        if day % 7 == 0:
            waits, rows = np.nonzero(coming := arriving[day : day + LEAD])
            supply = Supply(stock, Dated(waits * 1.0, rows, coming[waits, rows]), items.lead_days, 1)
            arriving[day + LEAD] = place(Buying(order.policy, order.rule), supply, every, every).quantities
        stock = stock + arriving[day]
        served = np.clip(stock, 0, demand[day])
        stock = stock - (served if items.lost else demand[day])
        if day >= warm_up:
            short, held = short + demand[day] - served, held + np.maximum(stock, 0) + served / 2
    return {
        "fill_rate": 1 - short @ items.selling_prices / (demand[warm_up:].sum(axis=0) @ items.selling_prices),
        "average_stock_value": held @ items.unit_prices / (days - warm_up),
        "lost_sales_cost": short @ (items.selling_prices - items.unit_prices) / (days - warm_up),
    }


@pytest.mark.parametrize("unmet", ["lost", "waits"])
@pytest.mark.parametrize(("order_cost", "aim"), [(0, 0.88), (0, 0.96), (0.5, 0.97), (5, 0.92)])
def test_a_fill_rate_is_met_within_a_point_and_what_is_expected_happens(unmet, order_cost, aim):
    answer = lotwise.solve("multi_item", shop(order_cost, unmet_demand=unmet, stock_aim="fill_rate", fill_rate=aim))
    happened = simulated(answer)
    assert happened["fill_rate"] == pytest.approx(aim, abs=0.01)
    assert answer.output()["expected"] == pytest.approx(happened, rel=0.1)


def test_the_least_cost_is_cheaper_than_more_stock_or_less():
    def cost(**aim):
        found = simulated(lotwise.solve("multi_item", shop(0, unmet_demand="lost", **aim)), 900)
        return found["lost_sales_cost"] + found["average_stock_value"] / 500, found["average_stock_value"]

    least, stock = cost(stock_aim="least_cost")
    assert all(least < cost(stock_aim="stock_value", stock_value=share * stock)[0] for share in (0.8, 1.25))


def test_a_hard_limit_lowers_the_stock_instead_of_leaving_no_plan():
    def solved(limit):
        resources = [{"name": "Cash", "limit": limit, "counts": "value"}]
        return lotwise.solve("multi_item", shop(stock_aim="least_cost", resources=resources)).output()

    free = solved(1e9)
    tight = solved(limit := 0.6 * free["least_cost"]["loads"]["Cash"])
    assert 0.9 * limit < tight["least_cost"]["loads"]["Cash"] <= limit
    assert tight["expected"]["fill_rate"] < free["expected"]["fill_rate"]


def test_an_own_service_level_is_a_floor_and_an_item_with_no_margin_is_named():
    inputs = shop(stock_aim="fill_rate", fill_rate=0.8, defaults={"service_level": 0.98})
    inputs["items"][0] |= {"service_level": 0.97}
    inputs["items"][1] |= {"selling_price": 0.1}
    answer = lotwise.solve("multi_item", inputs)
    levels = answer.output()["service_levels"]
    assert (levels[:2], max(levels[2:]) < 0.9) == ([0.97, 0.98], True)
    assert any(text.startswith("No margin is known") and ": 1." in text for text in answer.warnings())


def test_moving_the_dial_gives_what_solving_afresh_gives():
    inputs = examples("multi_item")[0].inputs
    moved = {**inputs, "stock_aim": "stock_value", "stock_value": 10_000}
    again = lotwise.solve("multi_item", moved, last=lotwise.solve("multi_item", inputs))
    assert again.output() == lotwise.solve("multi_item", moved).output()


def test_on_the_sample_shop_the_plan_costs_less_than_the_simple_rule_with_lost_sales_counted():
    found = replay(solve_scenario("multi_item", examples("multi_item")[0].inputs).inputs)
    plan, simple = (totals(found, key) for key in ("plan", "simple_rule"))
    assert plan.lost_sales_cost > 0
    assert plan.cost_with_lost_sales < 0.8 * simple.cost_with_lost_sales
