"""The order rule on made-up shops whose demand is known:  python -m tests.buying.simulation

It keeps its own stock, with shortages waiting as the formula assumes, and shares only the rule with Lotwise.
"""

from typing import NamedTuple

import numpy as np

from lotwise.analysis.scenarios import solve_scenario
from lotwise.buying.rule import order_rule
from lotwise.buying.top_ups import top_ups
from lotwise.solvers.multi_item.result import shown_plan

SERVICE = 0.95


class Simulated(NamedTuple):
    """`service` is the share of deliveries that found no shortage, and `cost` a multiple of the formula's."""

    service: float
    worst_service: float
    cost: float


def shop(random, count=40):
    """Four suppliers, two of them with a minimum value. Time is in weeks."""
    items = [
        {
            "name": str(number),
            "supplier": f"S{number % 4}",
            "demand": (demand := random.lognormal(3, 1)),
            "demand_sd": demand * random.uniform(0.2, 0.6),
            "unit_price": random.lognormal(2, 0.7),
            "pack_size": int(random.choice([1, 6, 12])),
            "lead_time": 1 + number % 4 // 2,
        }
        for number in range(count)
    ]
    suppliers = [
        {"name": f"S{at}", "order_cost": random.uniform(20, 100), "min_order_value": 4000 * (at % 2)} for at in range(4)
    ]
    defaults = {"order_cost": 3, "holding_rate": 0.005, "service_level": SERVICE}
    return {"time_unit": "week", "review_every": 1, "items": items, "suppliers": suppliers, "defaults": defaults}


def simulate(seed, weeks):
    random = np.random.default_rng(seed)
    answer = solve_scenario("multi_item", shop(random))
    inputs, run = shown_plan(answer.inputs, answer.result)
    rule, terms, leads = order_rule(inputs, run.plan.quantities), inputs.terms, inputs.lead_times.astype(int)
    shape, items = (inputs.demand / inputs.outlook.deviations) ** 2, np.arange(len(leads))
    stock, coming, turns = np.ceil(rule.levels), np.zeros((weeks + 3, len(items))), np.zeros(len(terms.names))
    cost, deliveries, short = 0.0, np.zeros(len(items)), np.zeros(len(items))
    for week in range(weeks):
        positions = stock + coming[week : week + 3].sum(axis=0)
        quantities = rule.quantities(positions) * (turns <= week)[terms.of_item]
        quantities += top_ups(inputs, rule, positions, quantities)
        sent = terms.totals(quantities) > 0
        turns[sent] = week + np.round(inputs.supplier_cycles[sent])
        coming[week + leads, items] += quantities
        deliveries += coming[week] > 0
        short += (coming[week] > 0) & (stock < 0)
        before = stock + coming[week]
        stock = before - random.gamma(shape, inputs.demand / shape)
        held = (np.maximum(before, 0) + np.maximum(stock, 0)) / 2
        cost += terms.order_costs @ sent + inputs.order_costs @ (quantities > 0) + inputs.holding_costs @ held
    formula = run.plan.total_cost + inputs.safety_stock_cost
    return Simulated(1 - short.sum() / deliveries.sum(), 1 - (short / deliveries).max(), cost / weeks / formula)


if __name__ == "__main__":
    for seed in range(5):
        print("service {:.1%}, of the worst item {:.1%}; cost {:.3f} of the formula's".format(*simulate(seed, 2600)))
