import random

import numpy as np
import pytest

from lotwise.analysis.plan_facts import PlanFacts
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve


def facts_of(items):
    return PlanFacts(solve(load_model("multi_item"), {"items": items}))


def cost(item, quantity):
    tiers = [[0, item["unit_price"]], *item["price_breaks"]]
    if item["discount"] == "all_units":
        price = [price for start, price in tiers if quantity >= start][-1]
    else:
        ends = [start for start, _price in tiers[1:]] + [quantity]
        parts = (max(min(end, quantity) - start, 0) * price for (start, price), end in zip(tiers, ends, strict=True))
        price = sum(parts) / quantity
    demand = item["demand"]
    return item["order_cost"] * demand / quantity + 0.3 * price * quantity / 2 + demand * (price - tiers[-1][1])


def test_least_costs_are_those_of_trying_every_pack():
    draw = random.Random(4)
    items = [
        {
            "name": str(at),
            "demand": draw.randint(50, 3000),
            "order_cost": draw.randint(2, 80),
            "holding_rate": 0.3,
            "unit_price": 10,
            "pack_size": draw.choice([1, 6, 25]),
            "min_quantity": draw.choice([1, 90]),
            "max_quantity": draw.choice([150, 1500]),
            "price_breaks": [[draw.randint(20, 200), 9.9], [draw.randint(201, 900), 9.7]][: at % 3],
            "discount": draw.choice(["all_units", "incremental"]),
        }
        for at in range(40)
    ]
    wanted = [
        min(cost(item, q) for q in range(item["min_quantity"], item["max_quantity"] + 1) if q % item["pack_size"] == 0)
        for item in items
    ]
    assert facts_of(items).least_costs == pytest.approx(wanted, rel=1e-12)


def test_a_margin_is_told_only_where_all_targets_share_it():
    facts = facts_of([{"name": name, "demand": 100, "order_cost": 50, "holding_cost": 1} for name in "ab"])
    assert np.allclose(facts.targets_at([0, 1], 0.05), 105)
    assert [facts.margin([0, 1], targets) for targets in ([105, 105.01], [105, 106], [99, 99])] == [0.05, None, None]
