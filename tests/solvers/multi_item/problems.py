"""Random many-items problems, and the model written out plainly to judge plans by."""

import random

import numpy as np

from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL


def solved(raw):
    return solve(MODEL, raw).output()


def item(name, carrying, setup, **more):
    return {"name": name, "demand": setup, "order_cost": 1, "holding_cost": 2 * carrying, **more}


def goal(group, weight=1):
    return {"group": group, "weight": weight}


def rice(name="Rice", **more):
    """10 a day, ordered 100 at a time when 50 are left."""
    return {"name": name, "demand": 10, "order_cost": 5, "holding_cost": 0.01, "lead_time": 5, "unit_price": 2, **more}


def daily(*items, **more):
    return {"time_unit": "day", "items": list(items), **more}


def mill(*items, stock_date="2026-03-02", **terms):
    suppliers = [{"name": "Mill", "order_every": 7, **terms}]
    return daily(*({**item, "supplier": "Mill"} for item in items), suppliers=suppliers, stock_date=stock_date)


def by_key(parts):
    return {part.key: part for part in parts}


def column(table, title):
    return next(one.values for one in table.columns if one.title.startswith(title))


def random_problem(seed, *, count=None, groups=None, item_under=0.0, packed=0.0, largest=0.4):
    """Odd seeds draw from a few round numbers, which makes ties, twins and parallel resources common."""
    draw = random.Random(seed)

    def amount(low, high):
        return float(draw.choice([low, (low + high) / 2, high])) if seed % 2 else draw.uniform(low, high)

    names = list("ABCDEF"[: draw.randint(0, 3) if groups is None else groups])
    resources = [f"R{row}" for row in range(draw.randint(0, 4))]

    def goals(over, under):
        sides = [side for side, chance in (("over", over), ("under", under)) if names and draw.random() < chance]
        return {side: goal(draw.choice(names), amount(1, 3)) for side in sides}

    items = []
    for at in range(count or draw.randint(1, 9)):
        carrying, lot = amount(1, 3), amount(4, 12)
        row = item(f"I{at}", carrying, carrying * lot**2, min_quantity=amount(1, 5), **goals(0.7, item_under))
        row["cost_target"] = 2 * carrying * lot * amount(0.75, 1.25 + item_under)
        row["usage"] = {name: amount(1, 3) for name in resources if draw.random() < 0.7}
        if draw.random() < largest:
            row["max_quantity"] = row["min_quantity"] + amount(4, 20)
        if draw.random() < packed:
            row["pack_size"] = draw.choice([1, 2, 3, 4])
        items.append(row)
    if len(resources) > 1 and draw.random() < 0.25:
        for row in items:
            row["usage"]["R1"] = 2 * row["usage"].get("R0", 0)
    rows = []
    for name in resources:
        least = sum(row["usage"].get(name, 0) * _smallest(row) for row in items)
        rows.append({"name": name, "limit": least * amount(1, 4) or 5, "hard": draw.random() < 0.6, **goals(0.5, 0.4)})
    return {"groups": names, "items": items, "resources": rows}


def _smallest(row):
    pack = row.get("pack_size")
    return float(np.ceil(row["min_quantity"] / pack) * pack) if pack else row["min_quantity"]


class Plain:
    """Takes any number of plans at once, a row each."""

    def __init__(self, raw):
        self.items, self.resources = raw["items"], raw.get("resources", [])
        self.carrying = self.column("holding_cost") / 2
        self.setup = self.column("demand") * self.column("order_cost")
        self.lower, self.upper = self.column("min_quantity", 1), self.column("max_quantity", np.inf)
        self.targets = self.column("cost_target", 0)
        self.limits = np.array([row["limit"] for row in self.resources], dtype=float)
        self.hard = np.array([row.get("hard", True) for row in self.resources], dtype=bool)
        amounts = [[row.get("usage", {}).get(one["name"], 0) for one in self.resources] for row in self.items]
        self.usage = np.array(amounts, dtype=float).reshape(len(self.items), len(self.resources))

    def column(self, key, default=None):
        return np.array([row.get(key, default) for row in self.items], dtype=float)

    def weights(self, side, group):
        """Of the items, then of the resources."""
        goals = [row.get(side, {}) for row in (*self.items, *self.resources)]
        return np.array([one.get("weight", 1) * (one.get("group") == group) for one in goals], dtype=float)

    def costs(self, plans):
        return self.carrying * plans + self.setup / plans

    def excess(self, plans):
        return np.concatenate([self.costs(plans) - self.targets, plans @ self.usage - self.limits], axis=-1)

    def figures(self, plans, order):
        """Each group's score in this order, then the total cost."""
        plans = np.asarray(plans)
        over, under = np.maximum(self.excess(plans), 0), np.maximum(-self.excess(plans), 0)
        scores = [over @ self.weights("over", group) + under @ self.weights("under", group) for group in order]
        return np.stack([*scores, self.costs(plans).sum(axis=-1)], axis=-1)

    def fits(self, plans, slack=0.0):
        plans = np.asarray(plans)
        in_bounds = ((plans >= self.lower) & (plans <= self.upper)).all(axis=-1)
        return in_bounds & (plans @ self.usage <= self.limits * (1 + slack))[..., self.hard].all(axis=-1)

    def best_of(self, plans, order):
        """The lexicographically least figures among the plans that fit."""
        figures = self.figures(plans[self.fits(plans, 1e-13)], order)
        for level in range(figures.shape[1]):
            figures = figures[figures[:, level] <= figures[:, level].min() + 1e-9]
        return figures[0]


def every_plan(choices):
    return np.stack(np.meshgrid(*choices), axis=-1).reshape(-1, len(choices))
