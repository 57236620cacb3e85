"""Deliveries due, safety stock, order days and the price's terms, against a search of every plan day by day."""

import random
from datetime import date, timedelta
from functools import cache

import numpy as np
import pytest

import lotwise
from lotwise.analysis.tornado import tornado
from lotwise.analysis.what_if import Fate, WhatIf
from lotwise.editing.moving_on import later, moved_on, planned_orders
from lotwise.solvers import load_model
from tests.faults import planning
from tests.solvers.schedules.enumeration import DAYS

START = date(2027, 1, 4)


class ByDay:
    """Time is in days from a Monday, and each day's demand is whole units."""

    def __init__(self, raw):
        self.raw, self.daily = raw, raw.get("forecast") or [raw["demand"]] * raw["horizon"]
        self.end, self.placed = len(self.daily), {}
        for day in (day for day in range(self.end + 1) if DAYS[day % 7] in raw.get("order_days", DAYS)):
            waits = range(raw["lead_time"], self.end + 1) if "delivery_days" in raw else [raw["lead_time"]]
            self.placed |= {
                day + wait: day for wait in waits if DAYS[(day + wait) % 7] in raw.get("delivery_days", DAYS)
            }
        self.first = min(self.placed)
        due = np.zeros(self.end)
        for row in raw["deliveries_due"]:
            due[(date.fromisoformat(row["date"]) - START).days] += row["quantity"]
        self.evening = raw["opening_stock"] + np.cumsum(due - self.daily)
        # When each bought unit is used, once the stock and the deliveries have given out.
        free, self.used = raw["opening_stock"] + due[: self.first + 1].sum(), []
        for day, units in enumerate(self.daily):
            free += due[day] * (day > self.first)
            self.used += [day + (unit + 0.5) / units for unit in range(units) if unit >= free]
            free = max(free - units, 0)

    def cost(self, bought, size, day):
        raw = self.raw
        held = sum(
            max((self.used[unit] if unit < len(self.used) else self.end) - day, 0)
            for unit in range(bought, bought + size)
        )
        if "forecast" in raw:
            return raw["order_cost"] + raw["holding_cost"] * held
        price = max(
            10 * (1 - raw["price_drop"]) ** (self.placed[day] if raw["priced_on_order"] else day), raw["price_floor"]
        )
        return raw["order_cost"] + price * (size + raw["holding_rate"] * held)

    def least(self):
        @cache
        def onward(day, bought):
            if day == self.end:
                return 0
            sizes = range(self.raw["pack_size"], 60 - bought, self.raw["pack_size"]) if day in self.placed else ()
            safe = [size for size in (0, *sizes) if self.evening[day] + bought + size >= self.raw["safety_stock"]]
            return min(
                (onward(day + 1, bought + size) + (size and self.cost(bought, size, day)) for size in safe),
                default=np.inf,
            )

        return onward(self.first, 0)


def small(rng, model):
    raw = {
        "time_unit": "day",
        "start_date": str(START),
        "pack_size": rng.choice([1, 2, 5]),
        "lead_time": rng.randint(0, 4),
    }
    raw |= {
        "order_cost": rng.uniform(1, 25),
        "opening_stock": rng.randint(0, 12),
        "safety_stock": rng.choice([0, 3, 8]),
    }
    raw |= {
        key: rng.sample(DAYS, rng.randint(1, 3))
        for key in rng.choice([["order_days"], ["delivery_days"], ["order_days", "delivery_days"]])
    }
    raw["deliveries_due"] = [
        {"date": str(START + timedelta(rng.randrange(18))), "quantity": rng.randint(1, 9)}
        for _each in range(rng.randint(0, 3))
    ]
    if model == "demand_trend":
        return raw | {"forecast": [rng.choice([0, 1, 2, 4]) for _day in range(19)] + [2], "holding_cost": 0.3}
    raw |= {
        "demand": 2,
        "horizon": 20,
        "initial_price": 10,
        "price_drop": rng.choice([0.05, 0.01, 0]),
        "holding_rate": 0.02,
    }
    return raw | {"priced_on_order": rng.random() < 0.5, "price_floor": rng.choice([0, 7, 9])}


@pytest.mark.parametrize("model", ["falling_price", "demand_trend"])
@pytest.mark.parametrize("seed", range(60))
def test_no_plan_that_keeps_the_safety_stock_is_cheaper(model, seed):
    raw = small(random.Random(seed), model)
    answer, problem = lotwise.solve(model, raw), ByDay(raw)
    found = answer.output()["orderable"]
    assert found["total_cost"] == pytest.approx(problem.least(), rel=1e-9)
    for placed, arrives, _units in planned_orders(answer):
        assert (placed - START).days == problem.placed[(arrives - START).days]
    assert lotwise.solve(model, raw | {"own_plan": answer.best_plan()}).own.violations == ()
    assert answer.describe().headline


def test_a_plan_that_eats_into_the_safety_stock_is_told_so():
    chairs = planning("Garden chairs") | {"opening_stock": 1500}
    bare = lotwise.solve("demand_trend", chairs).best_plan()
    assert (
        "safety stock"
        in lotwise.solve("demand_trend", chairs | {"safety_stock": 300, "own_plan": bare}).own.violations[0]
    )


def test_a_proposed_safety_stock_gives_its_service_level():
    raw = {"time_unit": "month", "forecast": [1000] * 12, "order_cost": 100, "holding_cost": 1, "lead_time": 2}
    raw |= {"opening_stock": 3000, "service_level": 0.9, "forecast_error": 0.15}
    safety = lotwise.solve("demand_trend", raw).inputs.supply.safety
    sold = np.random.default_rng(1).normal(1000, 150, (40_000, 2)).sum(axis=1)
    assert (sold <= 2000 + safety).mean() == pytest.approx(0.9, abs=0.005)


@pytest.mark.parametrize(("start", "left"), [("2026-11-15", 13_500), ("2027-01-01", 13_500), ("2027-02-15", 12_875)])
def test_the_forecast_keeps_its_months(start, left):
    answer = lotwise.solve(
        "demand_trend", planning("Garden chairs") | {"forecast_start": "2027-01-01", "start_date": start}
    )
    horizon, demand = answer.inputs.horizon, answer.inputs.demand
    june = horizon.pace.time(horizon.start_date, np.array([date(2027, month, 1).toordinal() for month in (6, 7)]))
    assert (demand.total, demand.between(june[:1], june[1:])[0]) == pytest.approx((left, 2600))
    assert horizon.last_day == date(2027, 12, 31).toordinal()


@pytest.mark.parametrize(("name", "model"), [("Garden chairs", "demand_trend"), ("Drives", "falling_price")])
def test_moving_on_every_four_weeks_buys_what_the_first_plan_would(name, model):
    first = answer = lotwise.solve(model, planning(name) | {"safety_stock": 100})
    morning, bought = first.inputs.horizon.start_date, 0
    for _month in range(12):
        morning += timedelta(28)
        bought += sum(units for placed, _arrives, units in planned_orders(answer) if placed < morning)
        answer = lotwise.solve(model, moved_on(answer, morning, later(answer, morning).stock))
        assert answer.inputs.horizon.last_day == first.inputs.horizon.last_day
    bought += sum(units for *_days, units in planned_orders(answer))
    waited = first.output()["orderable"]["unavoidable_shortage"]
    assert bought == pytest.approx(
        sum(units for *_days, units in planned_orders(first)), abs=waited + first.inputs.terms.pack
    )


def test_a_what_if_counts_the_stock_out_and_a_longer_lead_time_is_no_saving():
    study = WhatIf(load_model("demand_trend"), planning("Garden chairs"))
    by_key = {each.key[0]: each for each in study.variables}
    more, less, longer = study.points(
        [
            (by_key[key], by_key[key].moved(share))
            for key, share in (("forecast", 0.2), ("forecast", -0.2), ("lead_time", 0.2))
        ]
    )
    assert (more.fate, less.fate, longer.fate, longer.short > 100) == (Fate.RUNS_OUT, Fate.HOLDS, Fate.RUNS_OUT, True)
    assert any("The cost leaves their wait out" in text for text in tornado(study).warnings)
