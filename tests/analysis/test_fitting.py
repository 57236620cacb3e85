from datetime import date, timedelta

import numpy as np
import pytest
from scipy.optimize import least_squares

from lotwise.analysis.fitting import History, fit, with_fit
from lotwise.bundled.examples import examples
from lotwise.core.errors import UserError
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve

SEASON = np.array([6, 7, 9, 10, 11, 14, 15, 12, 10, 9, 8, 9]) / 10


def months(count, day=1, step=1):
    return [date(2024 + at // 12, at % 12 + 1, day) for at in range(0, count * step, step)]


def history(dates, values):
    return History(np.array([each.toordinal() for each in dates]), np.array(values, dtype=float))


def demand(dates, values, *arguments, **options):
    return fit("demand_trend", history(dates, values), *arguments, **options)


def line_of(fitted):
    return fitted.inputs["demand_start"], fitted.inputs["demand_end"]


def test_a_line_agrees_with_polyfit_and_starts_where_the_history_ends():
    sales = 500 + 8 * np.arange(20) + np.random.default_rng(1).normal(0, 9, 20)
    fitted, middles = demand(months(20), sales, 6), np.arange(20) + 0.5
    assert line_of(fitted) == pytest.approx(np.polyval(np.polyfit(middles, sales, 1), [20, 26]))
    assert fitted.r_squared == pytest.approx(np.corrcoef(middles, sales)[0, 1] ** 2)
    assert (fitted.start, fitted.warnings) == (date(2025, 9, 1), [])


def test_single_sales_in_any_order_give_what_their_monthly_totals_give():
    rng = np.random.default_rng(2)
    days = [day for at in range(366) if (day := date(2024, 1, 1) + timedelta(at)).weekday() < 5] * 2
    amounts = rng.integers(-2, 30, len(days))
    totals = np.bincount([day.month - 1 for day in days], amounts)
    order = rng.permutation(len(days))
    assert demand([days[at] for at in order], amounts[order]).inputs == demand(months(12), totals).inputs


def test_a_month_covered_in_part_is_no_slump():
    days = [date(2024, 1, 20) + timedelta(at) for at in range(330)]
    fitted = demand(days, [10] * 330)
    assert line_of(fitted) == pytest.approx((304, 304), rel=0.04)
    assert (fitted.start, len(fitted.notes)) == (days[-1] + timedelta(1), 1)


@pytest.mark.parametrize(
    ("dates", "total"),
    [
        ([date(2024, 1, 1) + timedelta(7 * at) for at in range(104)], 70),
        ([date(2024, 1, 1) + timedelta(at) for at in range(40)], 10),
        (months(8, step=3), 913),
        (months(4) + months(9)[6:], 304.4),
    ],
    ids=["weeks", "a few days", "quarters", "missing months"],
)
def test_totals_of_any_period_become_a_monthly_rate(dates, total):
    fitted = demand(dates, [total] * len(dates))
    assert line_of(fitted) == pytest.approx((304.4, 304.4), rel=0.02)
    assert (bool(fitted.notes), fitted.warnings) == (True, [])


def test_a_quarter_dated_at_its_end_is_the_same_quarter():
    ends = [each - timedelta(1) for each in months(6, step=3)[1:]]
    sales = [300, 330, 370, 380, 420]
    assert demand(ends, sales).inputs == demand(months(5, step=3), sales).inputs
    assert demand(ends, sales).start == date(2025, 4, 1)


def test_a_curve_recovers_trend_and_season():
    def true(at):
        return (200 + 3 * (at + 0.5)) * SEASON[at % 12]

    fitted = demand(months(27), true(np.arange(27)), 14, curve=True)
    steps = [[time, true(27 + at)] for at in range(14) for time in (at, at + 1)]
    assert np.array(fitted.inputs["demand_points"]) == pytest.approx(np.array(steps))
    assert fitted.r_squared == pytest.approx(1)


def test_a_curve_is_the_least_squares_one():
    at = np.arange(40)
    sales = (200 + 3 * at) * SEASON[at % 12] + np.random.default_rng(3).normal(0, 25, 40)
    peer = least_squares(lambda x: (1 + x[0] * at) * x[1:][at % 12] - sales, [0, *[200] * 12], xtol=1e-14, ftol=1e-14)
    expected = 1 - 2 * peer.cost / (sales.var() * 40)
    assert demand(months(40), sales, curve=True).r_squared == pytest.approx(expected, rel=1e-8)


def test_a_bad_fit_says_so_and_offers_the_curve_only_for_a_season():
    rng = np.random.default_rng(4)
    seasonal, noisy = demand(months(36), 100 * np.tile(SEASON, 3)), demand(months(36), rng.uniform(10, 190, 36))
    assert (seasonal.curve_is_better, "seasonal" in seasonal.warnings[0]) == (True, True)
    assert (noisy.curve_is_better, "badly" in noisy.warnings[0]) == (False, True)
    assert demand(months(36), rng.normal(100, 1, 36)).warnings == []


def test_demand_is_never_negative():
    falling = demand(months(6), [100, 90, 80, 70, 60, 50])
    assert (line_of(falling), "crosses zero after 4.5 months" in falling.warnings[0]) == ((45, 0), True)
    with pytest.raises(UserError, match="fallen to zero"):
        demand(months(4), [90, 60, 20, 0])


@pytest.mark.parametrize("drop", [0.03, 0, -0.01])
def test_a_price_drop_compounds_by_the_month(drop):
    prices = 80 * (1 - drop) ** np.arange(15)
    fitted = fit("falling_price", history(months(15, 5)[::-1], prices[::-1]))
    assert (fitted.inputs["price_drop"], fitted.inputs["initial_price"]) == pytest.approx((drop, prices[-1]))
    assert (fitted.r_squared, fitted.warnings) == (1, [])


def test_prices_that_left_the_line_are_fitted_by_a_recent_stretch():
    prices = np.concatenate([1000 * 0.85 ** np.arange(24), 20 * 0.99 ** np.arange(13)])
    whole, recent = (fit("falling_price", history(months(37), prices), recent=recent) for recent in (None, 12))
    assert (whole.left_the_line, whole.inputs["initial_price"]) == (True, prices[-1])
    assert (recent.left_the_line, recent.inputs["price_drop"]) == (False, pytest.approx(0.01))


@pytest.mark.parametrize(
    ("model", "count", "options", "cause"),
    [
        ("demand_trend", 0, {}, "no row"),
        ("demand_trend", 2, {}, "at least 3"),
        ("falling_price", 1, {}, "at least 3"),
        ("demand_trend", 23, {"curve": True}, "two years"),
        ("demand_trend", 30, {"curve": True, "recent": 12}, "two years"),
        ("falling_price", 5, {"horizon": float("nan")}, "horizon"),
    ],
)
def test_too_little_to_fit_is_refused(model, count, options, cause):
    with pytest.raises(UserError, match=cause):
        fit(model, history(months(count), [5] * count), **options)


@pytest.mark.parametrize("time_unit", ["year", "month", "week"])
def test_a_fit_replaces_the_demand_in_either_form(time_unit):
    model, sales = load_model("demand_trend"), 100 * np.tile(SEASON, 2)
    raw = model.in_time_unit(examples(model.key)[0].inputs, time_unit)
    for curve in (True, False):
        raw = with_fit(model, raw, demand(months(24), sales, curve=curve))
        assert ("forecast" in raw, "demand_start" in raw, raw["start_date"]) == (curve, not curve, "2026-01-01")
        expected = 1200 if curve else 6 * sum(line_of(demand(months(24), sales)))
        assert solve(model, raw).inputs.demand.total == pytest.approx(expected)


@pytest.mark.parametrize(
    ("today", "price"), [(date(2024, 3, 20), 81), (date(2024, 6, 1), 81 * 0.9**3), (date(2030, 1, 1), 81)]
)
def test_an_old_price_is_carried_on_to_today_unless_it_is_too_old(today, price):
    fitted = fit("falling_price", history(months(3), [100, 90, 81]), today=today)
    assert fitted.inputs["initial_price"] == pytest.approx(price, rel=0.005)
    assert ("1 Mar 2024" in fitted.headline, bool(fitted.warnings)) == (True, today.year == 2030)
