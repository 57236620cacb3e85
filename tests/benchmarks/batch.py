"""A list of 5,000 products, solved in one go."""

import numpy as np

from lotwise.analysis.batch import Batch
from lotwise.solvers import load_model
from tests.benchmarks.measuring import Measurement, peak_megabytes, timed

COUNT = 5000


def products(count):
    random = np.random.default_rng(5)
    demands = np.round(10 ** random.uniform(2, 6, count)).tolist()
    return [
        (
            f"Product {at + 1}",
            {
                "demand": demand,
                "production_rate": {"value": demand * random.uniform(1.2, 8) / 365, "unit": "day"},
                "setup_cost": random.uniform(50, 2000),
                "delivery_cost": random.uniform(5, 200),
                "unit_cost": random.uniform(1, 300),
                "holding_rate": random.uniform(0.1, 0.3),
            },
        )
        for at, demand in enumerate(demands)
    ]


def measure():
    model, named = load_model("pallet_production"), products(COUNT)
    seconds, table = timed(lambda: Batch(model).describe(named, "").tables[0], repeats=3)
    [costs] = [column.values for column in table.columns if column.title.startswith("Total cost")]
    assert len(costs) == COUNT
    assert all(cost > raw["demand"] * raw["unit_cost"] for cost, (_name, raw) in zip(costs, named, strict=True))
    return [
        Measurement("5,000 pallet problems", seconds, "s", f"{seconds / COUNT * 1e6:,.0f} µs each", at_most=5),
        Measurement(
            "5,000 pallet problems, peak memory",
            peak_megabytes(lambda: Batch(model).describe(named, "").tables[0]),
            "MB",
        ),
    ]
