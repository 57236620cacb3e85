"""A made-up catalogue of any size, with three resources and three groups whose goals conflict."""

import math
import random

# Each limit as a share of what the textbook quantities would take.
LIMIT_SHARES = {"Space": 0.6, "Budget": 0.5, "Weight": 0.62}


def inputs(count, seed=0):
    """The inputs of a many-items scenario, as a project file holds them."""
    draw = random.Random(seed)
    items = [_item(number, draw) for number in range(count)]
    lots = [math.sqrt(2 * item["order_cost"] * item["demand"] / item["holding_cost"]) for item in items]
    space, budget, weight = (
        {"name": name, "limit": share * sum(item["usage"][name] * lot for item, lot in zip(items, lots, strict=True))}
        for name, share in LIMIT_SHARES.items()
    )
    budget |= {"hard": False, "over": {"group": "C", "weight": 1}}
    return {"groups": ["A", "B", "C"], "items": items, "resources": [space, budget, weight]}


def in_packs(raw, sizes, seed=0):
    draw = random.Random(seed)
    return {**raw, "items": [{**row, "pack_size": draw.choice(sizes)} for row in raw["items"]]}


def with_terms(count, suppliers, seed=0, packs=(1, 6, 12, 24)):
    """Items in packs from suppliers who charge for an order. Half have price breaks, and two limits bind."""
    draw = random.Random(seed)
    items = [_supplied_item(number, suppliers, packs, draw) for number in range(count)]
    terms = [
        {"name": f"Supplier {at}", "order_cost": draw.uniform(1, 12) * count / suppliers} for at in range(suppliers)
    ]
    for supplier in terms[::3]:
        supplier["min_order_value"] = draw.uniform(100, 600) * count / suppliers
    lots = [item["demand"] * 10 / 52 + (item["pack_size"] or 0) for item in items]
    space = 0.72 * sum(item["usage"]["Space"] * lot for item, lot in zip(items, lots, strict=True))
    budget = 0.64 * sum(item["unit_price"] * lot for item, lot in zip(items, lots, strict=True))
    resources = [{"name": "Space", "limit": space}, {"name": "Budget", "limit": budget, "counts": "value"}]
    return {"items": items, "suppliers": terms, "resources": resources}


def _supplied_item(number, suppliers, packs, draw):
    demand, price = draw.lognormvariate(6, 0.8), draw.lognormvariate(2.3, 0.8)
    item = {
        "name": f"SKU-{number:06d}",
        "supplier": f"Supplier {draw.randrange(suppliers)}",
        "demand": demand,
        "unit_price": price,
        "order_cost": draw.uniform(1, 10),
        "holding_rate": 0.25,
        "pack_size": draw.choice(packs),
        "lead_time": draw.choice([1, 2, 3]) / 52,
        "demand_sd": demand * draw.uniform(0.03, 0.07),
        "service_level": 0.95,
        "usage": {"Space": draw.lognormvariate(-3, 0.8)},
    }
    if number % 2:
        first = math.ceil(demand * draw.uniform(0.08, 0.3))
        item["price_breaks"] = [[first, 0.97 * price], [3 * first, 0.94 * price]]
        item["discount"] = draw.choice(["all_units", "incremental"])
    return item


def _item(number, draw):
    demand = draw.lognormvariate(6.5, 1.0)
    price = draw.lognormvariate(3, 0.8)
    order_cost = draw.uniform(20, 200)
    volume = draw.lognormvariate(-3, 0.8)
    mass = draw.lognormvariate(0, 0.8)
    holding_cost = price / 4
    least_cost = math.sqrt(2 * order_cost * demand * holding_cost)
    return {
        "name": f"SKU-{number:06d}",
        "demand": demand,
        "order_cost": order_cost,
        "holding_cost": holding_cost,
        "cost_target": least_cost * draw.uniform(1.01, 1.15),
        "usage": {"Space": volume, "Budget": price, "Weight": mass},
        "over": {"group": "B" if number % 2 else "A", "weight": draw.randint(1, 3)},
    }
