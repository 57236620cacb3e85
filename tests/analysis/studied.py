"""Scenarios for the studies' tests, and ways to read what a study found."""

from lotwise.core.formatting import shown
from lotwise.solvers import load_model

PALLETS = load_model("pallet_production")
GEARS = {
    "demand": 1000,
    "production_rate": 2000,
    "setup_cost": 2000,
    "delivery_cost": 10,
    "unit_cost": 200,
    "holding_cost": 20,
}
SHOP = {
    "items": [
        {"name": "Rice", "demand": 1200, "order_cost": 50, "holding_cost": 3, "usage": {"Space": 1, "Cash": 4}},
        {
            "name": "Tea",
            "demand": {"value": 50, "unit": "month"},
            "order_cost": 30,
            "holding_cost": 4,
            "min_quantity": 10,
            "usage": {"Space": 2},
        },
    ],
    "resources": [{"name": "Space", "limit": 300}, {"name": "Cash", "limit": 5000}],
}
SEASON = {"demand_points": [[0, 100], [0.3, 900], [0.7, 200]], "horizon": 0.7, "order_cost": 9, "holding_cost": 2}


def gears_cost(pallets, size, **changes):
    """The paper's formula, apart from the solver's."""
    demand, rate, setup, delivery, price, holding = {**GEARS, **changes}.values()
    lot = pallets * size
    return demand * (setup / lot + price + delivery / size) + holding / 2 * (lot - (lot - size) * demand / rate)


def column(table, title):
    return list(next(each for each in table.columns if each.title.startswith(title)).values)


def lines(table):
    """The texts of each row, by its first."""
    rows = zip(*([shown(cell, each.kind) for cell in each.values] for each in table.columns), strict=True)
    return {first: rest for first, *rest in rows}
