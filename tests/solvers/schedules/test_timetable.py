from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotwise.core.fields import Kind
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve
from lotwise.solvers.schedules.timetable import whole_quantities
from tests.solvers.schedules.solving import both_models, columns, falling, judged, refusal, trend, written


def steady(orders, length, **changes):
    """The schedule of a steady demand that is best met by this many orders, over `length` of the time unit."""
    line = {"demand_start": 2000, "demand_end": 2000, "holding_cost": 1, "shortage_cost": None, "horizon": length}
    return trend(**{**line, "order_cost": 1000 * (length / orders) ** 2, **changes}).output()["schedule"]


def dates(schedule, key):
    return [row[key] for row in schedule]


@given(st.lists(st.floats(0, 1e7), min_size=1, max_size=50))
def test_whole_quantities_never_fall_short_and_add_up(quantities):
    whole = whole_quantities(np.array(quantities))
    ahead = np.cumsum(whole) - np.cumsum(quantities)
    assert np.all(whole == np.round(whole))
    assert np.all(whole >= 0)
    assert np.all((ahead > -2e-3) & (ahead <= 1))


@both_models
@pytest.mark.parametrize("stock", [0, 137])
def test_the_schedule_adds_up_to_the_demand_less_the_opening_stock(solved, stock):
    answer = solved(opening_stock=stock)
    quantities = [row["quantity"] for row in answer.output()["schedule"]]
    table = answer.describe().tables[0]
    assert sum(quantities) == 1200 - stock
    assert {type(quantity) for quantity in quantities} == {int}
    assert (table.key, columns(table)["Quantity (units)"]) == ("schedule", quantities)


def test_a_month_is_a_calendar_month():
    schedule = steady(4, 4, time_unit="month", start_date="2028-01-31", lead_time=1)
    assert dates(schedule, "receive_date") == ["2028-01-31", "2028-02-29", "2028-03-31", "2028-04-30"]
    assert dates(schedule, "place_date") == ["2027-12-31", "2028-01-31", "2028-02-29", "2028-03-30"]
    assert dates(schedule, "late") == [True, False, False, False]


def test_a_week_is_seven_days_whatever_the_unit_of_the_results():
    schedule = steady(4, 4, horizon=written(208, "week"), start_date="2027-01-04", lead_time=written(26, "week"))
    received, placed = (np.array(dates(schedule, key), "datetime64[D]") for key in ("receive_date", "place_date"))
    assert np.diff(received).astype(int).tolist() == [364] * 3
    assert (received - placed).astype(int).tolist() == [182] * 4


def test_a_lead_time_keeps_its_own_unit():
    schedule = steady(2, 16, time_unit="week", start_date="2027-01-18", lead_time=written(1, "month"))
    assert (schedule[1]["place_date"], schedule[1]["receive_date"]) == ("2027-02-15", "2027-03-15")


def test_a_year_is_a_calendar_year_of_even_days():
    schedule = steady(4, 2, start_date="2027-01-01")
    assert dates(schedule, "receive_date") == ["2027-01-01", "2027-07-02", "2028-01-01", "2028-07-02"]


def test_working_days_are_spread_over_the_year():
    schedule = steady(2, 500, time_unit="day", days_per_year=250, start_date="2027-01-01")
    assert schedule[1]["receive_date"] == "2028-01-01"


def test_a_monthly_forecast_within_a_year_steps_on_the_first_of_the_month():
    points = [[written(month, "month"), rate] for month, rate in ((0, 0), (2, 0), (2, 900), (12, 900))]
    answer = trend(demand_points=points, shortage_cost=None, opening_stock=0, start_date="2027-01-01")
    assert answer.output()["schedule"][0]["receive_date"] == "2027-03-01"


@pytest.mark.parametrize("start", [None, "2027-05-01"])
def test_the_free_plan_marks_its_late_orders_and_the_plan_shown_has_none(start):
    answer = falling(lead_time=written(6, "week"), start_date=start)
    result = answer.output()
    late = dates(result["schedule"], "late")
    assert late == [True, True] + [False] * (len(late) - 2)
    assert not any(dates(result["orderable"]["schedule"], "late"))
    assert "out of stock for 42" in answer.warnings()[0]
    assert "Status" not in columns(answer.describe().tables[0])


@pytest.mark.parametrize("start", [None, "2027-02-01"])
def test_stock_that_just_covers_the_lead_time_makes_no_order_late(start):
    assert falling(lead_time=0.021, opening_stock=0.021 * 1200, start_date=start).warnings() == ()


@both_models
def test_dates_reach_the_table_and_the_plot(solved):
    answer = solved(start_date="2027-03-01", lead_time=written(5, "day"), opening_stock=100)
    description, schedule = answer.describe(), answer.output()["schedule"]
    shown = columns(description.tables[0])
    assert shown["Place on"] == [date.fromisoformat(text) for text in dates(schedule, "place_date")]
    assert {(late - early).days for early, late in zip(shown["Place on"], shown["Receive on"], strict=True)} == {5}
    assert description.plots[0].x.kind is Kind.DATE


@both_models
@pytest.mark.parametrize("changes", [{"horizon": 9000}, {"lead_time": 1e25}])
def test_dates_beyond_the_calendar_are_refused(solved, changes):
    assert refusal(solved, start_date="2027-01-01", **changes).place == ("start_date",)


@both_models
@pytest.mark.parametrize("stock", [1200, 5000])
def test_opening_stock_that_covers_the_horizon_needs_no_order(solved, stock):
    answer = solved(opening_stock=stock, start_date="2027-01-01", lead_time=0.1)
    assert (answer.value, answer.output()["schedule"], answer.warnings()) == (0, [], ())
    assert answer.describe().headline.startswith("Order nothing")
    assert judged(answer, **answer.best_plan()).value == 0


def test_orders_below_one_unit_are_pointed_out():
    answer = falling(demand=3, order_cost=0.05)
    assert sum(dates(answer.output()["schedule"], "quantity")) == 3
    assert "less than one unit" in answer.warnings()[0]
    assert sum(columns(answer.describe().tables[0])["Unrounded (units)"]) == pytest.approx(3)


@both_models
@pytest.mark.parametrize(
    "changes", [{"horizon": 0.6}, {"horizon": 1.4}, {"horizon": 0.01}, {"opening_stock": 500}, {"opening_stock": 2000}]
)
@pytest.mark.parametrize("backwards", [False, True])
def test_a_plan_carries_over_to_another_horizon_or_opening_stock(solved, changes, backwards):
    before, after = [solved(), solved(**changes)][:: -1 if backwards else 1]
    assert before.model.carried_over(before.inputs, before.best_plan()) == before.best_plan()
    kept = judged(after, **after.model.carried_over(after.inputs, before.best_plan()))
    assert kept.violations == ()
    assert kept.value >= after.value * (1 - 1e-12)


MONTH, DAILY = {"value": 1, "unit": "month"}, {"value": 10, "unit": "day"}


@pytest.mark.parametrize(
    ("changes", "placed", "received"),
    [
        ({"demand": 1200, "opening_stock": 100, "lead_time": MONTH}, "2027-02-01", "2027-03-01"),
        (
            {"demand": DAILY, "opening_stock": 300, "lead_time": {"value": 30, "unit": "day"}},
            "2027-02-01",
            "2027-03-03",
        ),
        ({"demand": DAILY, "opening_stock": 1800}, "2027-07-31", "2027-07-31"),
        ({"demand": 100, "opening_stock": 100, "time_unit": "month"}, "2027-03-01", "2027-03-01"),
    ],
)
@pytest.mark.parametrize("horizon", [{"value": 1, "unit": "year"}, {"value": 12, "unit": "month"}])
def test_stock_runs_down_by_the_unit_of_demand(changes, placed, received, horizon):
    raw = {"order_cost": 50, "holding_rate": 0.02, "initial_price": 8, "price_drop": 0.02, "start_date": "2027-02-01"}
    first = solve(load_model("falling_price"), raw | changes | {"horizon": horizon}).output()["schedule"][0]
    assert (first["place_date"], first["receive_date"], first["late"]) == (placed, received, False)


@pytest.mark.parametrize(
    ("solved", "choice"),
    [(falling, {"chosen_plan": "equal"}), (trend, {"chosen_policy": "stock_short"})],
)
def test_the_figures_shown_are_those_of_the_chosen_plan(solved, choice):
    answer = solved(**choice)
    cost = answer.shown_figures()[0].value
    assert cost > answer.value
    assert f"{cost:,.0f}" in answer.describe().saving
