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
