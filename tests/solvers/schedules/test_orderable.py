import random
from datetime import date

import numpy as np
import pytest

from lotwise.analysis.what_if import Fate, WhatIf
from lotwise.bundled.examples import names_in
from lotwise.core.formatting import Words
from lotwise.core.progress import no_progress
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve
from lotwise.solvers.schedules.orderable import search
from lotwise.solvers.schedules.orderable.shortest_path import shortest_path
from tests.solvers.schedules.enumeration import DAYS, Problem
from tests.solvers.schedules.solving import both_models, by_key, columns, falling, judged, refusal, trend, written

TERMS = {"start_date": "2027-01-04", "pack_size": 12, "min_quantity": 100, "delivery_days": ["tue", "fri"]}


def small_problem(rng, model):
    pack = rng.choice([1, 2, 3, 5])
    raw = {"time_unit": "week", "start_date": "2027-01-04", "pack_size": pack, "order_cost": rng.uniform(0.2, 12)}
    raw |= {"delivery_days": rng.sample(DAYS, rng.randint(1, 2)), "lead_time": rng.choice([0, 0, 0.5, 1.25])}
    raw |= rng.choice([{}, {"opening_stock": rng.randint(0, 4)}])
    raw |= rng.choice([{}, {"min_quantity": rng.randint(1, 9)}])
    raw |= rng.choice([{}, {"max_quantity": raw.get("min_quantity", 0) + pack + rng.randint(0, 4)}])
    if model == "falling_price":
        prices = {"initial_price": 10, "price_drop": rng.choice([0.2, 0.03, 0, -0.1, -0.25, -0.28, -0.5])}
        return {**raw, **prices, "demand": rng.randint(2, 5), "horizon": rng.randint(3, 6), "holding_rate": 0.3}
    forecast = [rng.choice([0, 2, 5, 9]) for _week in range(rng.randint(2, 4))]
    return {**raw, "forecast": [*forecast, 6], "holding_cost": 1, "shortage_cost": rng.choice([None, None, 0, 0.4, 3])}


@pytest.mark.parametrize("model", ["falling_price", "demand_trend"])
@pytest.mark.parametrize("seed", range(40))
def test_no_plan_within_the_terms_is_cheaper(model, seed):
    raw = small_problem(random.Random(seed), model)
    found, problem = solve(load_model(model), raw).output()["orderable"], Problem(raw)
    times, quantities = found["order_times"], np.array(found["quantities"])
    assert found["total_cost"] == pytest.approx(problem.least_cost(), rel=1e-9)
    assert found["total_cost"] == pytest.approx(problem.cost(times, quantities), rel=1e-9)
    assert found["total_cost"] <= found["baseline"]["total_cost"]
    assert times == sorted(times)
    assert all(np.isclose(time, problem.days).any() for time in times)
    assert not (quantities % raw["pack_size"]).any()
    assert raw.get("min_quantity", 0) <= quantities.min() <= quantities.max() <= raw.get("max_quantity", np.inf)


def season(rng, total):
    shares = np.array([rng.choice([0, 1, 2, 5, 9]) * rng.uniform(0.8, 1.2) for _month in range(11)] + [3])
    orders = rng.choice([4, 12, 40, 150])
    raw = {"forecast": (shares * total / shares.sum()).round().tolist(), "start_date": "2027-01-01", "pack_size": 1}
    raw |= {"holding_cost": 1, "order_cost": total / 2 / orders**2, "shortage_cost": rng.choice([None, None, 0.7, 6])}
    raw |= rng.choice([{}, {"delivery_days": rng.sample(DAYS, rng.randint(1, 5))}])
    least, most = sorted(round(total / orders * rng.uniform(0.3, 2)) for _bound in range(2))
    return raw | rng.choice([{}, {"min_quantity": least}]) | rng.choice([{}, {"max_quantity": most}])


@pytest.mark.parametrize("seed", range(8))
def test_searching_in_blocks_misses_no_link(seed):
    model = load_model("demand_trend")
    answer = solve(model, season(random.Random(seed), 900))
    buying = model.buying(answer.inputs)
    buying.regular = False
    every_link = shortest_path(buying, np.arange(buying.packs), no_progress)
    assert answer.value == pytest.approx(every_link.cost, rel=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_many_packs_come_within_a_hundredth_of_a_percent(seed, monkeypatch):
    model, raw = load_model("demand_trend"), season(random.Random(seed), 45_000)
    found = solve(model, raw).value
    monkeypatch.setattr(search, "EXACT_PACKS", 100_000)
    assert found == pytest.approx(solve(model, raw).value, rel=1e-4)


@both_models
@pytest.mark.parametrize("changes", [{}, {"opening_stock": 77}, {"order_cost": 3}])
def test_single_units_cost_what_the_free_plan_does(solved, changes):
    result = solved(pack_size=1, **changes).output()
    # Moving an order's end by half a unit costs about the square of that share of the order.
    rounding = (0.5 / min(result["orderable"]["quantities"])) ** 2
    assert -1e-12 <= result["orderable"]["total_cost"] / result["total_cost"] - 1 <= rounding


@both_models
def test_the_other_keys_stay_those_of_the_free_plan(solved):
    free, bound = solved(start_date="2027-01-04").output(), solved(**TERMS).output()
    assert bound.pop("orderable")["cost_of_terms"] > 0
    assert bound == free


@both_models
def test_the_orderable_plan_is_the_one_shown(solved):
    answer = solved(**TERMS, lead_time=written(10, "day"), opening_stock=60)
    found, description = answer.output()["orderable"], answer.describe()
    shown = columns(description.tables[0])
    assert answer.value == answer.shown_figures()[0].value == found["total_cost"]
    assert shown["Quantity (units)"] == found["quantities"] == [12 * packs for packs in shown["Packs"]]
    assert {day.weekday() for day in shown["Receive on"]} <= {1, 4}
    assert {(late - early).days for early, late in zip(shown["Place on"], shown["Receive on"], strict=True)} == {10}
    assert shown["Place on"][0] >= date(2027, 1, 4)
    assert f"Of that, {Words().money(found['cost_of_terms'])} is due to the supplier's terms" in description.saving
    assert by_key(description.plots)["cost"].series[-1].y == [found["total_cost"]]


@pytest.mark.parametrize(("start", "arrival"), [("2027-01-04", "2027-01-18"), ("2027-02-01", "2027-02-15")])
@pytest.mark.parametrize("days", [None, ["mon"]])
def test_a_lead_time_in_days_is_counted_on_the_calendar(start, arrival, days):
    answer = falling(demand=written(100, "month"), start_date=start, lead_time=written(14, "day"), delivery_days=days)
    first = answer.output()["orderable"]["schedule"][0]
    assert (first["place_date"], first["receive_date"]) == (start, arrival)


def test_demand_that_no_order_can_reach_is_told_in_units_and_days():
    answer = falling(
        time_unit="day", demand=10, horizon=90, holding_rate=1e-3, price_drop=1e-3, lead_time=12, opening_stock=50
    )
    found = answer.output()["orderable"]
    assert (found["unavoidable_shortage"], found["shortage_days"]) == pytest.approx((70, 7))
    assert answer.warnings() == (
        "No order can arrive before day 12, so you are out of stock for 7 days. "
        "Customers wait for 70 units until then.",
    )


@both_models
@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"pack_size": 50, "max_quantity": 40}, "pack_size", "pack of 50 is above the largest order, 40"),
        ({"min_quantity": 50, "max_quantity": 40}, "min_quantity", "smallest order, 50, is above"),
        ({"pack_size": 30, "min_quantity": 35, "max_quantity": 55}, "pack_size", "No whole packs of 30"),
        ({"delivery_days": ["mon"]}, "start_date", "delivery days need"),
        ({**TERMS, "delivery_days": ["sun"], "horizon": written(4, "day")}, "delivery_days", "No delivery day"),
        ({"pack_size": 5, "lead_time": 2}, "lead_time", "the lead time is 2 years"),
        ({"pack_size": 1e-3, "max_quantity": 1e-3}, "max_quantity", "limit of 100,000 orders"),
        ({"pack_size": 1e-20}, "pack_size", "too many packs"),
    ],
)
def test_terms_that_cannot_be_met_are_named(solved, changes, key, words):
    problem = refusal(solved, **changes)
    assert problem.place == (key,)
    assert words in problem.message


@both_models
def test_a_lead_time_past_the_end_leaves_the_free_plan_and_says_why(solved):
    answer = solved(lead_time=14)
    assert "orderable" not in answer.output()
    assert "days may have been meant" in answer.warnings()[0]
    assert "No order can arrive in time" in answer.warnings()[1]


@pytest.mark.parametrize(
    ("solved", "changes", "words"),
    [
        (falling, {"min_quantity": 50_000}, "Check the smallest order"),
        (trend, {"horizon": 12, "order_cost": 1e7}, "One order lasts"),
        (falling, {"holding_rate": written(0.2, "month")}, "240% of its price a year"),
        (trend, {"holding_cost": None, "holding_rate": 0.002, "unit_price": 9}, "0.2% of its price a year"),
        (falling, {"price_drop": written(0.04, "day")}, "Check the drop's unit"),
    ],
)
def test_unlikely_numbers_are_pointed_out(solved, changes, words):
    assert solved().warnings() == ()
    assert words in " ".join(solved(**changes).warnings())


@both_models
def test_fractional_packs_stay_as_they_are(solved):
    answer = solved(pack_size=2.5, max_quantity=52.5)
    assert 52.5 in [row["quantity"] for row in answer.output()["orderable"]["schedule"]]


@both_models
def test_opening_stock_that_covers_all_needs_no_order_under_any_terms(solved):
    answer = solved(**TERMS, opening_stock=1200, lead_time=written(400, "day"))
    assert (answer.value, answer.output()["orderable"]["schedule"]) == (0, [])
    assert judged(answer, **answer.best_plan()).value == 0


# The planner's own dates and quantities.


def orders(*pairs):
    return [{"date": day, "quantity": quantity} for day, quantity in pairs]


WEEKLY = {"time_unit": "week", "forecast": [70, 140], "order_cost": 5, "holding_cost": 1, "start_date": "2027-01-04"}


def weekly(**changes):
    return solve(load_model("demand_trend"), {**WEEKLY, **changes})


def test_own_dates_and_quantities_are_costed_in_any_order():
    own = judged(weekly(), deliveries=orders(("2027-01-11", 150), ("2027-01-04", 70)))
    assert (own.value, own.violations) == (pytest.approx(10 + 35 + 70 + 10), ())


@both_models
@pytest.mark.parametrize("changes", [TERMS, {"start_date": "2027-01-04", "pack_size": 7}, {"lead_time": 0.1}, {}])
def test_the_plan_to_edit_costs_what_the_best_does(solved, changes):
    answer = solved(**changes)
    plan = answer.readable_plan()
    own = judged(answer, **plan)
    assert set(plan["deliveries"][0]) == {"date" if "start_date" in changes else "time", "quantity"}
    assert "start_date" in changes or plan["deliveries"][-1]["time"]["unit"] == "day"
    assert (own.value, own.violations) == (pytest.approx(answer.value, rel=1e-9 if changes else 1e-4), ())


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (orders(("2027-01-04", 50), ("2027-01-11", 160)), "row 2: Stock runs out before this order arrives"),
        (orders(("2027-01-04", 200)), "10 short"),
        (orders(("2027-01-03", 210)), "before the start date"),
        (orders(("2027-01-04", 210), ("2027-02-01", 1)), "row 2: This order arrives after the end"),
        ([{"quantity": 210}], "Enter when"),
        ([{"date": "2027-01-04", "time": 0, "quantity": 210}], "not both"),
    ],
)
def test_impossible_own_orders_are_explained(rows, reason):
    own = judged(weekly(), deliveries=rows)
    assert own.value is None
    assert reason in own.violations[0]


def test_own_orders_that_break_terms_are_costed_and_told():
    terms = {"pack_size": 10, "min_quantity": 50, "max_quantity": 150, "delivery_days": ["tue"], "lead_time": 0.1}
    own = judged(weekly(**terms), deliveries=orders(("2027-01-04", 185), ("2027-01-06", 30)))
    told = ("lead time", "delivery day", "whole packs", "smallest order", "largest order")
    assert own.value > 0
    assert all(words in sentence for words, sentence in zip(told, own.violations, strict=True))


@both_models
def test_a_saved_plan_of_times_keeps_its_figures_where_an_order_is_late(solved):
    before, after = (solved(own_plan={"orders": 4}, lead_time=lead) for lead in (0, 0.2))
    assert after.output()["own_plan"] == before.output()["own_plan"]
    assert "lead time" in after.describe().own_plan[1]


@both_models
def test_a_number_of_orders_keeps_to_the_terms(solved):
    answer = solved(**TERMS)
    own = judged(answer, orders=4)
    assert own.violations == ()
    assert own.value > answer.value


@both_models
def test_a_what_if_keeps_the_orderable_plan(solved):
    answer = solved(**TERMS)
    study = WhatIf(answer.model, answer.raw)
    demand = next(each for each in study.variables if each.key[0].startswith("demand"))
    less, same, more = study.points([(demand, demand.today * factor) for factor in (0.5, 1, 1.5)])
    assert study.value == answer.value
    assert (less.fate, same.fate, more.fate) == (Fate.HOLDS, Fate.HOLDS, Fate.RUNS_OUT)
    assert same.loss == 0 < less.loss


def test_the_days_of_an_example_are_keys_and_not_names_to_translate():
    assert names_in(TERMS) == []
