"""Falling price and demand trend against L-BFGS-B and the textbook recursion, and how their time grows."""

import math
import time
from functools import cache, partial

import numpy as np
from scipy.optimize import minimize

from lotwise.core.progress import no_progress
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve
from lotwise.solvers.schedules.orderable.search import best_path
from tests.benchmarks.measuring import Measurement, peak_megabytes, speed_up, timed

FALLING = {
    "demand": 250_000,
    "order_cost": 100,
    "holding_rate": 0.12,
    "initial_price": 10,
    "price_drop": {"value": 0.01, "unit": "week"},
    "horizon": 3,
}
COSTS = {"horizon": 1, "holding_cost": 7, "shortage_cost": 2, "order_cost": 0.0012}
TREND = {**COSTS, "demand_start": 20, "demand_end": 110}
MONTHS = (30, 28, 42, 70, 125, 190, 220, 180, 90, 45, 0, 52)
SEASON = {**COSTS, "demand_points": [[(at + end) / 12, rate] for at, rate in enumerate(MONTHS) for end in (0, 1)]}
MOST_ORDERS_TRIED = 512
WEEKS = np.round(1000 + 700 * np.sin(np.arange(52) / 8))
WORKING_DAYS = {"start_date": "2027-01-04", "delivery_days": ["mon", "tue", "wed", "thu", "fri"], "pack_size": 1}


def solved(model, raw):
    return solve(load_model(model), raw)


def least_by_bisection(cost_and_gradient, order_cost, *, first_is_free):
    """The peer: order times as shares of the horizon, from equal cycles, with the cost counted in orders."""

    def scaled(free):
        times = free / len(free) if first_is_free else np.append(0, free / len(free))
        cost, gradient = cost_and_gradient(times)
        return cost / order_cost, gradient[-len(free) :] / (order_cost * len(free))

    @cache
    def least(orders):
        count = orders - (not first_is_free)
        start = count * np.arange(1, count + 1) / (count + 1)
        options = {"ftol": 1e-13, "gtol": 1e-5}
        found = minimize(scaled, start, jac=True, method="L-BFGS-B", bounds=[(0, count)] * count, options=options)
        return order_cost * (orders + found.fun)

    low, high = 2, MOST_ORDERS_TRIED
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if least(middle) <= least(middle + 1) else (middle + 1, high)
    return least(low)


def falling_peer():
    horizon = FALLING["horizon"]
    decline, rate = -52 * math.log(0.99) * horizon, FALLING["holding_rate"] * horizon
    spend = FALLING["initial_price"] * FALLING["demand"] * horizon

    def cost_and_gradient(times):
        cycle, price = np.diff(times, append=1), spend * np.exp(-decline * times)
        costs, by_length = price * cycle * (1 + rate * cycle / 2), price * (1 + rate * cycle)
        gradient = -decline * costs - by_length
        gradient[1:] += by_length[:-1]
        return costs.sum(), gradient

    return [least_by_bisection(cost_and_gradient, FALLING["order_cost"], first_is_free=False)]


def trend_peer():
    first, slope = TREND["demand_start"], TREND["demand_end"] - TREND["demand_start"]
    holding, shortage, order_cost = TREND["holding_cost"], TREND["shortage_cost"], TREND["order_cost"]

    def cost_and_gradient(times, ends_short):
        arrivals = np.append(times, 1)
        stockouts = (holding * times + shortage * arrivals[1:]) / (holding + shortage)
        stockouts[-1] = stockouts[-1] if ends_short else 1
        lasting, waiting, rates = stockouts - times, arrivals - np.append(0, stockouts), first + slope * arrivals
        held = lasting**2 @ (rates[:-1] / 2 + slope * lasting / 3)
        waited = waiting**2 @ (rates / 2 - slope * waiting / 3)
        stock, backlog = lasting * (rates[:-1] + slope * lasting / 2), waiting * (rates - slope * waiting / 2)
        return holding * held + shortage * waited, shortage * backlog[:-1] - holding * stock

    return [
        least_by_bisection(partial(cost_and_gradient, ends_short=ends_short), order_cost, first_is_free=opens_short)
        + order_cost * ends_short
        for opens_short in (False, True)
        for ends_short in (False, True)
    ]


def against_peer(name, model, raw, peer, costs_of):
    ours, answer = timed(lambda: solved(model, raw), 20)
    theirs, expected = timed(peer, 2)
    # Within a thousandth of one order's cost, so that a wrong number of orders cannot hide behind the purchase cost.
    np.testing.assert_allclose(costs_of(answer.result), expected, rtol=0, atol=1e-3 * raw["order_cost"])
    return speed_up(f"{name}, {answer.summary()[1].value} orders, against L-BFGS-B", ours, theirs, 10)


def growth(name, model, raw):
    """A hundredth of the order cost makes ten times the orders."""
    problems = [{**raw, "order_cost": raw["order_cost"] / factor} for factor in (10, 1000, 100_000)]
    runs = [timed(partial(solved, model, problem), 3) for problem in problems]
    seconds, orders = np.array([run[0] for run in runs]), [run[1].summary()[1].value for run in runs]
    detail = ", ".join(f"{count:,} in {taken * 1000:,.0f} ms" for count, taken in zip(orders, seconds, strict=True))
    memory = peak_megabytes(partial(solved, model, problems[-1]))
    return [
        Measurement(f"{name}, ten times the orders", max(seconds[1:] / seconds[:-1]), "x the time", detail, at_most=15),
        Measurement(f"{name}, {orders[-1]:,} orders, peak memory", memory, "MB", at_most=1000),
    ]


def year_of(packs, **changes):
    """A season by week, met by about two dozen orders."""
    costs = {"time_unit": "week", "order_cost": packs / 25, "holding_cost": 1}
    return {**costs, **WORKING_DAYS, "forecast": (WEEKS * packs / WEEKS.sum()).tolist(), **changes}


def every_link(raw):
    """The peer: the textbook recursion over the packs delivered so far, a NumPy row at a time."""
    running = np.append(0, np.cumsum(raw["forecast"]))
    packs = np.arange(round(running[-1]) + 1.0)
    points = np.union1d(packs, running[:-1])
    times = np.interp(points, running, np.arange(53))
    moments = np.interp(packs, points, np.append(0, np.cumsum(np.diff(points) * (times[1:] + times[:-1]) / 2)))
    days = np.array([day / 7 for day in range(364) if day % 7 < 5])
    arrivals = days[np.searchsorted(days, np.interp(packs, running, np.arange(53)) + 1e-9) - 1]
    base = np.zeros(len(packs))
    for end in range(1, len(packs)):
        least = np.min(base[:end] - arrivals[:end] * end) + moments[end] + raw["order_cost"]
        base[end] = least - moments[end] + arrivals[end] * end
    return least


def processor_seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def orderable():
    """The peer finds neither the free plan nor the baseline, so it is set against the search alone."""
    raw = year_of(20_000)
    answer = solved("demand_trend", raw)
    ours, path = timed(partial(best_path, answer.model.buying(answer.inputs), answer.result.optimum, no_progress), 3)
    theirs, expected = timed(partial(every_link, raw), 2)
    np.testing.assert_allclose([path.cost, answer.value], expected, rtol=1e-9)
    found = [speed_up("Orderable search, 20,000 packs, against trying every link", ours, theirs, 2)]
    for packs, most in ((20_000, 0.5), (10_000_000, 2)):
        bounds = {"shortage_cost": 4, "min_quantity": round(packs / 31), "max_quantity": round(packs / 23)}
        problems = {
            "season": ("demand_trend", year_of(packs)),
            "season with waiting and bounds": ("demand_trend", year_of(packs, **bounds)),
            "falling price": ("falling_price", {**FALLING, **WORKING_DAYS, "demand": packs, "horizon": 1}),
        }
        for name, problem in problems.items():
            seconds = min(processor_seconds(partial(solved, *problem)) for _repeat in range(3))
            found.append(Measurement(f"Orderable {name}, {packs:,} packs, working days", seconds, "s", at_most=most))
    return found


def measure():
    return [
        against_peer("Falling price", "falling_price", FALLING, falling_peer, lambda found: [found.unequal.total_cost]),
        against_peer(
            "Linear trend, four policies",
            "demand_trend",
            TREND,
            trend_peer,
            lambda found: [plan.total_cost for plan in found.policies.values()],
        ),
        *growth("Falling price", "falling_price", FALLING),
        *growth("Linear trend", "demand_trend", TREND),
        *growth("Seasonal curve", "demand_trend", SEASON),
        *orderable(),
    ]
