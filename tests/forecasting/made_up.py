"""Sales of many kinds of item, from known laws. Each function gives a row for each item."""

import numpy as np

PER_YEAR = {"day": 364, "week": 52, "month": 12}


def sizes(random, count, low=3, high=200):
    return np.exp(random.uniform(np.log(low), np.log(high), (count, 1)))


def around(random, means, spread=0.3):
    return random.poisson(means * random.gamma(spread**-2, spread**2, means.shape)).astype(float)


def steady(random, count, years):
    return around(random, sizes(random, count) + 0 * years)


def slow(random, count, years):
    return random.poisson(sizes(random, count, 0.05, 1) + 0 * years).astype(float)


def lumpy(random, count, years):
    buying = random.random((count, len(years))) < sizes(random, count, 0.1, 0.6)
    return buying * np.ceil(sizes(random, count) * random.lognormal(0, 0.8, buying.shape))


def new(random, count, years):
    age = len(years) - np.arange(len(years))
    return np.where(age <= random.integers(15, 24, (count, 1)), steady(random, count, years), np.nan)


def fading(random, count, years):
    return around(random, sizes(random, count, 20, 500) * np.exp(-random.uniform(0.3, 1.5, (count, 1)) * years))


def growing(random, count, years):
    return around(random, sizes(random, count) * (1 + random.uniform(0.2, 1, (count, 1)) * years))


def wandering(random, count, years):
    steps = random.normal(0, 0.5 * np.sqrt(years[1]), (count, len(years)))
    return around(random, sizes(random, count) * np.exp(steps.cumsum(axis=1)))


def seasonal(random, count, years):
    swing = 0.7 * np.sin(2 * np.pi * (years + random.random((count, 1))))
    return around(random, sizes(random, count) * (1 + swing))


def peaked(random, count, years):
    peak = (years + random.integers(0, 12, (count, 1)) / 12 + 1e-9) % 1 < 1 / 6
    return around(random, sizes(random, count) * np.where(peak, 4, 0.4))


def fractional(random, count, years):
    return sizes(random, count, 0.01, 50) * random.gamma(6, 1 / 6, (count, len(years)))


KINDS = (steady, slow, lumpy, new, fading, growing, wandering, seasonal, peaked, fractional)


def sales_of(kind, count, periods, period="week", seed=1):
    return kind(np.random.default_rng(seed), count, np.arange(periods) / PER_YEAR[period])


def shop(count, periods=104, suppliers=0, seed=1):
    """The inputs of a many-items scenario with weekly sales of every kind. With `suppliers`, it has terms too."""
    random = np.random.default_rng(seed)
    kinds = [kind for kind in KINDS if kind is not fractional]
    sales = np.stack([sales_of(kind, count // len(kinds) + 1, periods, seed=seed) for kind in kinds], axis=1)
    items = [
        {
            "name": f"SKU-{number:05d}",
            "sales": row[~np.isnan(row)].astype(int).tolist(),
            "unit_price": round(random.lognormal(2, 0.7), 2),
            "lead_time": int(random.integers(1, 4)),
            "on_hand": int(np.nanmean(row) * random.uniform(0, 12)),
        }
        for number, row in enumerate(sales.reshape(-1, periods)[:count])
    ]
    raw = {"time_unit": "week", "history_period": "week", "history_end": "2025-12-28", "review_every": 1}
    raw |= {"items": items, "defaults": {"order_cost": 10, "holding_rate": 0.005, "service_level": 0.95}}
    if suppliers:
        for number, item in enumerate(items):
            item |= {"supplier": f"S{number % suppliers}", "order_cost": 2, "pack_size": int(random.choice([1, 6, 12]))}
            if number % 4 == 0:
                item["price_breaks"] = [[120, item["unit_price"] * 0.96]]
            if number % 7 == 0:
                item["shelf_life"] = 26
        terms = ({"order_cost": 40, "min_order_value": 100 * count // suppliers * (at % 2)} for at in range(suppliers))
        raw["suppliers"] = [{"name": f"S{at}", **each} for at, each in enumerate(terms)]
    return raw
