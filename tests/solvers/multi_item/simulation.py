"""Made-up shops run day by day under the order rule. Run as a module, this prints the manual's figures.

Demand is gamma distributed and independent from day to day, and what cannot be served waits.
"""

import random
from typing import NamedTuple

import numpy as np

from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from lotwise.solvers.multi_item.ordering import todays_order, top_ups

DAYS_A_YEAR = 364


class Outcome(NamedTuple):
    """`service` is the share of turns that saw no shortage before the next turn's delivery."""

    service: float
    lowest_service: float
    above_formula: float


def shop(seed, service=0.95):
    """Three suppliers of eight items each, in a year of 52 whole weeks."""
    draw, items, suppliers = random.Random(seed), [], []
    for name in "ABC":
        lead_time = draw.choice([3, 7, 14])
        suppliers.append({"name": name, "order_cost": draw.uniform(20, 80), "min_order_value": draw.choice([0, 500])})
        for at in range(8):
            demand = draw.lognormvariate(1.2, 0.8)
            row = {"name": f"{name}{at}", "supplier": name, "demand": demand, "demand_sd": 1.3 * demand**0.5}
            row |= {"unit_price": draw.uniform(1, 20), "pack_size": draw.choice([1, 6, 12]), "lead_time": lead_time}
            items.append(row)
    defaults = {"order_cost": 2, "holding_rate": 0.25 / DAYS_A_YEAR, "service_level": service}
    return {
        "time_unit": "day",
        "days_per_year": DAYS_A_YEAR,
        "items": items,
        "suppliers": suppliers,
        "defaults": defaults,
    }


def simulate(raw, years, seed=0):
    answer = solve(MODEL, raw)
    order, plan = todays_order(answer.inputs, answer.result), answer.result.least_cost.plan
    inputs, rule, days = order.inputs, order.rule, years * DAYS_A_YEAR
    cycles, leads = np.round(inputs.cycles).astype(int), np.round(inputs.lead_times).astype(int)
    scales, items = inputs.outlook.deviations**2 / inputs.demand, np.arange(len(leads))
    sales = np.random.default_rng(seed).gamma(inputs.demand / scales, scales, (days, len(items)))
    sold, orders = np.vstack([np.zeros(len(items)), sales.cumsum(axis=0)]), np.zeros((days, len(items)))
    arrivals, bought = np.zeros((days + leads.max(), len(items))), rule.levels.copy()
    turns = np.arange(days)[:, None] % cycles == 0
    for day in np.flatnonzero(turns.any(axis=1)):
        positions = bought - sold[day]
        due = rule.quantities(positions) * turns[day]
        orders[day] = arrivals[day + leads, items] = due + top_ups(inputs, rule, positions, due)
        bought += orders[day]
    evenings = rule.levels + arrivals[:days].cumsum(axis=0) - sold[1:]
    before_delivery = (np.arange(days)[:, None] + 1 - leads) % cycles == 0
    service = ((evenings >= 0) & before_delivery).sum(axis=0) / before_delivery.sum(axis=0)
    cost = np.maximum(evenings + sales / 2, 0).mean(axis=0) @ inputs.holding_costs
    cost += (orders > 0).mean(axis=0) @ inputs.order_costs
    for at, order_cost in enumerate(inputs.terms.order_costs):
        cost += order_cost * orders[:, inputs.terms.of_item == at].any(axis=1).mean()
    return Outcome(service.mean(), service.min(), cost / plan.cost_with_safety_stock - 1)


if __name__ == "__main__":
    for level in (0.9, 0.95, 0.99):
        for number in range(5):
            print(level, number, *(f"{figure:.1%}" for figure in simulate(shop(number, level), 100)))
