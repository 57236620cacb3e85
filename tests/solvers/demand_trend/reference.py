"""The demand-trend model worked out the slow way, sharing no code with the solver."""

from itertools import pairwise

import numpy as np
from scipy.interpolate import PPoly


def rate_of(points):
    times, rates = np.array(points, dtype=float).T
    piece = np.flatnonzero(np.diff(times) > 0)
    slopes = np.diff(rates)[piece] / np.diff(times)[piece]
    return PPoly(np.array([slopes, rates[piece]]), np.append(times[piece], times[-1]))


def points_of(raw):
    return raw.get("demand_points") or [[0, raw["demand_start"]], [raw["horizon"], raw["demand_end"]]]


def random_points(random, pieces=8):
    """Steps, ramps, peaks and stretches of zero, over a horizon of 1."""
    times = np.sort(np.append(random.random(pieces - 1), [0, 1])).tolist()
    points, rate = [], 100.0
    for start, end in pairwise(times):
        first = random.choice([rate, 0, random.uniform(0, 200), random.uniform(0, 1500)])
        rate = random.choice([first, first, random.uniform(0, 400)])
        points += [[start, float(first)], [end, float(rate)]]
    points[-1][1] += 1
    return points


def on_a_grid(raw, steps, orders=None):
    """Each policy's least cost with its orders on a grid, by trying every cycle; `orders` fixes their number."""
    rate, order, holding, shortage = (
        rate_of(points_of(raw)),
        raw["order_cost"],
        raw["holding_cost"],
        raw["shortage_cost"],
    )
    once, twice = rate.antiderivative(1), rate.antiderivative(2)
    grid = np.union1d(np.linspace(0, raw["horizon"], steps + 1), np.linspace(rate.x[:-1], rate.x[1:], 30))
    demanded, summed = once(grid), twice(grid)

    def held_until(end):
        return holding * (demanded[end] * (grid[end] - grid[: end + 1]) - summed[end] + summed[: end + 1])

    def cycles_until(end):
        if shortage is None:
            return held_until(end)
        stockouts = (holding * grid[: end + 1] + shortage * grid[end]) / (holding + shortage)
        return holding * summed[: end + 1] + shortage * summed[end] - (holding + shortage) * twice(stockouts)

    least = np.array([np.where(grid == 0, 0, np.inf), (shortage or 0) * summed]) + order
    for _round in range(1 if orders is None else orders - 1):
        before = least if orders is None else least.copy()
        for end in range(1, len(grid)):
            through = np.min(before[:, :end] + cycles_until(end)[:-1], axis=1) + order
            least[:, end] = np.minimum(least[:, end], through) if orders is None else through
        least[:, 0] += 0 if orders is None else np.inf
    stocked = np.min(least + held_until(len(grid) - 1), axis=1)
    if shortage is None:
        return {"stock_stock": stocked[0]}
    short = np.min(least + cycles_until(len(grid) - 1), axis=1) + order * raw.get("charge_closing_order", True)
    return {"stock_stock": stocked[0], "stock_short": short[0], "short_stock": stocked[1], "short_short": short[1]}


def simulated(raw, times, quantities, start):
    """The holding and the shortage cost from `start` on, by following the stock level in small steps."""
    edges = np.union1d(np.linspace(start, raw["horizon"], 40_000), times)
    middles = (edges[1:] + edges[:-1]) / 2
    received = raw.get("opening_stock", 0) + np.append(0, np.cumsum(quantities))[np.searchsorted(times, middles)]
    level = (received - rate_of(points_of(raw)).antiderivative()(middles)) * np.diff(edges)
    return raw["holding_cost"] * level[level > 0].sum(), -(raw["shortage_cost"] or 0) * level[level < 0].sum()
