"""The model written straight from the paper's formulas, sharing no code with the solver. Every rate must be above 0."""

import numpy as np

BASE = {
    "time_unit": "month",
    "unit_cost": 10,
    "markup": 1.6,
    "demand_scale": 20000,
    "price_elasticity": 1.2,
    "own_capacity": 200,
    "own_holding_cost": 0.9,
    "own_decay": 0.06,
    "rented_decay": 0.03,
    "backlog_loss": 0.5,
    "rented_holding_scale": 0.9,
    "rented_holding_exponent": 0.5,
    "transport_scale": 0.05,
    "transport_exponent": 0.7,
    "transfer_cost": 0,
    "shortage_cost": 3,
    "lost_sale_cost": 4,
    "decay_cost": 1,
    "order_cost": 900,
    "order_discount": 150,
    "order_discount_exponent": 0.5,
    "lead_time": [0.3, 0.4, 0.6, 0.8],
}
MONEY = (
    "unit_cost",
    "own_holding_cost",
    "rented_holding_scale",
    "transport_scale",
    "transfer_cost",
    "shortage_cost",
    "lost_sale_cost",
    "decay_cost",
    "order_cost",
    "order_discount",
)


def random_inputs(seed):
    """A profitable problem whose costs and rates are each within a factor of four of `BASE`."""
    rng = np.random.default_rng(seed)
    raw = {**BASE, "transfer_cost": 6, "markup": rng.uniform(2.2, 3), "demand_scale": 40000, "max_transfers": 4}
    for key in (*MONEY[1:], "own_capacity", "own_decay", "rented_decay", "backlog_loss"):
        raw[key] *= 4 ** rng.uniform(-1, 1)
    raw["lead_time"] = np.sort(rng.uniform(0.1, 1.2, 4)).tolist()
    raw["order_discount_exponent"] = (0.5, 1, 1.5, 3)[seed % 4]
    raw["order_discount"] = raw["order_cost"] * rng.uniform() / raw["lead_time"][3] ** raw["order_discount_exponent"]
    raw["profit_bounds"] = "interval_arithmetic" if seed % 3 == 2 else "exact"
    raw["criterion_power"] = (2, 1, 2, 8, 3)[seed % 5]
    return raw


def early_inputs(seed):
    """The same with a store already rented, stock that can outlast a delivery, and shortages worth ordering early."""
    raw = {**random_inputs(seed), "profit_bounds": "exact", "early_delivery": True, "max_transfers": 9}
    raw["lead_time"] = [time / 2 for time in raw["lead_time"]]
    return {**raw, "min_distance": 3, "max_distance": 3, "shortage_cost": raw["shortage_cost"] * 10 ** (1.3 + seed % 3)}


class Reference:
    """Works on one plan or on arrays of them. `lead_points` lead times stand for the whole interval."""

    def __init__(self, raw, lead_points=401):
        self.raw = raw
        self.price = raw["markup"] * raw["unit_cost"]
        self.demand = raw["demand_scale"] * self.price ** -raw["price_elasticity"]
        self.full = np.log(1 + raw["own_capacity"] * raw["own_decay"] / self.demand) / raw["own_decay"]
        self.early, self.late = np.mean(raw["lead_time"][:2]), np.mean(raw["lead_time"][2:])
        self.leads = np.linspace(self.early, self.late, lead_points)[:, None]

    def before_stockout(self, n, t1):
        """When the stock ends, and what has been earned by then. With n = 0, t1 is how long the stock lasts."""
        raw, demand, own, rented = self.raw, self.demand, self.raw["own_decay"], self.raw["rented_decay"]
        start, last = (raw["own_capacity"], self.full) if n else (demand * np.expm1(own * t1) / own, t1)
        load = -(start + demand / own) * np.expm1(-own * t1)
        stock = start + load * np.exp(rented * t1) * np.expm1(n * rented * t1) / np.expm1(rented * t1)
        in_rented = (stock - start - n * load) / rented
        in_own = (n * (load - demand * t1) + start - demand * last) / own
        cost = raw["unit_cost"] * stock + raw["own_holding_cost"] * in_own
        cost = cost + raw["decay_cost"] * (rented * in_rented + own * in_own)
        if n:
            rent, mu = raw["rented_holding_scale"], raw["rented_holding_exponent"]
            haul, psi = raw["transport_scale"], raw["transport_exponent"]
            x = (mu * rent * in_rented / (psi * haul * n * load)) ** (1 / (mu + psi))
            x = np.clip(x, raw.get("min_distance", 0), raw.get("max_distance", np.inf))
            cost = cost + rent * x**-mu * in_rented + n * (load * haul * x**psi + raw["transfer_cost"])
        return n * t1 + last, self.price * demand * (n * t1 + last) - cost, stock

    def worst_and_best(self, n, t1, delay):
        """The order is placed `delay` after the first moment allowed."""
        raw, leaving = self.raw, self.raw["backlog_loss"]
        stockout, earned, stock = self.before_stockout(n, t1)
        first = raw["lead_time"][3] if raw.get("early_delivery") else self.early
        arrival = np.maximum(stockout - first, 0) + delay + self.leads
        length, spoiling = np.maximum(arrival, stockout), raw["rented_decay"]
        if raw.get("early_delivery"):
            rent = raw["rented_holding_scale"] * raw["min_distance"] ** -raw["rented_holding_exponent"]
            held = stock * np.expm1(spoiling * (length - arrival)) / spoiling
            earned = earned - held * (rent + (raw["unit_cost"] + raw["decay_cost"]) * spoiling)
        backlog = -self.demand * np.expm1(-leaving * (length - stockout)) / leaving
        waited = (self.demand * (length - stockout) - backlog) / leaving
        terms = (
            self.price * backlog,
            -raw["unit_cost"] * backlog,
            -(raw["shortage_cost"] + leaving * raw["lost_sale_cost"]) * waited,
            raw["order_discount"] * self.leads ** raw["order_discount_exponent"] - raw["order_cost"],
        )
        if raw.get("profit_bounds") == "interval_arithmetic":
            low, high = (earned + sum(pick(term, axis=0) for term in terms) for pick in (np.min, np.max))
            return (low / length).min(axis=0), (high / length).max(axis=0)
        profit = (earned + sum(terms)) / length
        return profit.min(axis=0), profit.max(axis=0)

    def worst_and_centre(self, n, t1, delay):
        worst, best = self.worst_and_best(n, t1, delay)
        return worst, (worst + best) / 2

    def criterion(self, worst, centre, ideal):
        power = self.raw.get("criterion_power", 2)
        return (abs(worst / ideal[0] - 1) ** power + abs(centre / ideal[1] - 1) ** power) ** (1 / power)
