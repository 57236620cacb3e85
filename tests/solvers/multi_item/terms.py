"""Random small problems under suppliers' terms, and that model written out plainly to judge plans by."""

import random
from itertools import product
from statistics import NormalDist

import numpy as np

from tests.solvers.multi_item.problems import Plain, every_plan, goal

REVIEW = 1 / 6


def problem_with_terms(seed, *, count=4, groups=0, packed=1.0, under=0.0):
    draw = random.Random(seed)
    names, resources = list("ABC"[:groups]), [f"R{row}" for row in range(draw.randint(0, 2))]

    def goals(over, under):
        sides = [side for side, chance in (("over", over), ("under", under)) if names and draw.random() < chance]
        return {side: goal(draw.choice(names), draw.uniform(1, 3)) for side in sides}

    items = []
    for at in range(count):
        demand, price, pack = draw.uniform(20, 40), draw.uniform(2, 9), draw.choice([3, 4, 5])
        row = {"name": f"I{at}", "supplier": draw.choice("NNSSX"), "demand": demand, "unit_price": price}
        row |= {"order_cost": draw.choice([0, 0.5, 2]), "max_quantity": 10 * pack, **goals(0.7, under)}
        row |= {"holding_rate": 0.3} if draw.random() < 0.7 else {"holding_cost": 0.3 * price}
        row |= {"lead_time": 0.1, "demand_sd": draw.uniform(0, 3), "service_level": 0.9}
        row |= {"cost_target": price * draw.uniform(2, 6), "usage": {name: draw.uniform(1, 3) for name in resources}}
        if draw.random() < packed:
            row["pack_size"] = pack
        if draw.random() < 0.7:
            first, cut = draw.randint(8, 20), draw.uniform(0.02, 0.12)
            row["price_breaks"] = [[first, price * (1 - cut)], [first + draw.randint(2, 15), price * (1 - 1.7 * cut)]]
            row["discount"] = draw.choice(["all_units", "incremental"])
        if draw.random() < 0.3:
            row["shelf_life"] = draw.uniform(0.9, 1.2)
        items.append(row)
    suppliers = [{"name": name, "order_cost": draw.uniform(1, 25)} for name in "NS"]
    suppliers[0]["min_order_value"] = draw.uniform(0, 0.3) * _spent(items, "N")
    rows = []
    for at, name in enumerate(resources):
        least = sum(row["usage"][name] * (row["demand"] / 3 + 8) for row in items)
        rows.append({"name": name, "limit": least * draw.uniform(1, 1.3), "hard": not at or draw.random() < 0.5})
        rows[-1] |= goals(0.5, under)
    return {"groups": names, "items": items, "resources": rows, "suppliers": suppliers, "review_every": REVIEW}


def _spent(items, supplier):
    return sum(row["demand"] * row["unit_price"] for row in items if row["supplier"] == supplier)


def paid(row, quantities):
    """For an order of each size."""
    total, before = quantities * row["unit_price"], row["unit_price"]
    for start, price in row.get("price_breaks", ()):
        cheaper = (
            np.maximum(quantities - start, 0)
            if row["discount"] == "incremental"
            else quantities * (quantities >= start)
        )
        total, before = total - cheaper * (before - price), price
    return total


def item_cost(row, quantities):
    price = paid(row, quantities) / quantities
    lowest = row["price_breaks"][-1][1] if "price_breaks" in row else row["unit_price"]
    holding = row.get("holding_cost") or row["holding_rate"] * price
    return row["order_cost"] * row["demand"] / quantities + holding * quantities / 2 + row["demand"] * (price - lowest)


def safety_stock(row, cycle):
    return NormalDist().inv_cdf(row["service_level"]) * row["demand_sd"] * np.sqrt(row["lead_time"] + cycle)


def cycles_of(raw, supplier, step):
    cycles = step * np.arange(1, round(1 / step) + 1)
    enough = cycles * _spent(raw["items"], supplier["name"]) >= supplier.get("min_order_value", 0)
    return cycles[enough] if enough.any() else cycles[-1:]


class AtCycles(Plain):
    """The limits are what safety stock leaves of them, and the last figure leaves out `overhead`."""

    def __init__(self, raw, cycles):
        super().__init__(raw)
        times = np.array([cycles.get(row["supplier"], REVIEW) for row in self.items])
        safety = np.array([safety_stock(row, time) for row, time in zip(self.items, times, strict=True)])
        demand = self.column("demand")
        self.lower = np.maximum(self.lower, demand * times) * (1 - 1e-12)
        self.upper = np.minimum(self.upper, demand * self.column("shelf_life", np.inf) - safety) * (1 + 1e-12)
        self.limits = self.limits - safety @ self.usage
        used = {row["supplier"] for row in self.items}
        self.orders = sum(one["order_cost"] / cycles[one["name"]] for one in raw["suppliers"] if one["name"] in used)
        self.overhead = self.orders + safety @ np.fmax(
            self.column("holding_cost"), self.column("holding_rate") * self.column("unit_price")
        )

    def costs(self, plans):
        return np.stack([item_cost(row, plans[..., at]) for at, row in enumerate(self.items)], axis=-1)

    def plans(self):
        """All of them in packs; else a grid that takes in the bounds and the breaks."""
        choices = []
        for row, lower, upper in zip(self.items, self.lower, self.upper, strict=True):
            grid = [*np.linspace(lower, upper, 15), *(start for start, _price in row.get("price_breaks", ()))]
            each = row["pack_size"] * np.arange(1.0, 11) if "pack_size" in row else np.array(grid)
            choices.append(each[(each >= lower) & (each <= upper)])
        return every_plan(choices)


def least_by_enumeration(raw):
    """The least total cost plus the cost of safety stock."""
    least = np.inf
    for cycles in product(*(cycles_of(raw, supplier, REVIEW) for supplier in raw["suppliers"])):
        plain = AtCycles(raw, dict(zip("NS", cycles, strict=True)))
        plans = plain.plans()
        least = min(least, plain.costs(plans[plain.fits(plans)]).sum(axis=1).min(initial=np.inf) + plain.overhead)
    return least
