import numpy as np
import pytest
from scipy import stats

from lotwise.forecasting import as_table, fit, fitting, walk
from lotwise.forecasting.distributions import gamma_quantile
from tests.forecasting import made_up
from tests.forecasting.made_up import KINDS, PER_YEAR, sales_of

LEVELS = np.array([0.9, 0.95, 0.99])
SHORTFALL = 0.035
HARDER = {made_up.lumpy: 0.06, made_up.growing: 0.07}
"""The manual says that these two fall further short."""


def one(sales, period="week"):
    return fit([np.array(sales, dtype=float)], period)


@pytest.mark.parametrize(("period", "length", "span"), [("week", 104, 3), ("month", 36, 2), ("day", 200, 10)])
def test_a_mixed_catalogue_gets_the_promised_service_for_every_kind_of_item(period, length, span):
    count = 1000
    sales = np.vstack([sales_of(kind, count, length + span, period, seed=7) for kind in KINDS])
    points = fit(list(sales[:, :length]), period).quantile(span, LEVELS[:, None])
    covered = (sales[:, length:].sum(axis=1) <= points).reshape(3, len(KINDS), count).mean(axis=2)
    for kind, shares in zip(KINDS, covered.T, strict=True):
        # Half a year of days cannot show a yearly season.
        if period != "day" or kind not in (made_up.seasonal, made_up.peaked):
            assert np.all(shares >= LEVELS - HARDER.get(kind, SHORTFALL)), (kind.__name__, shares)
    assert covered.mean(axis=1) == pytest.approx(LEVELS, abs=SHORTFALL)


def test_the_service_is_not_bought_with_needless_stock():
    sales = np.random.default_rng(2).poisson(40, (300, 104)).astype(float)
    points = fit(list(sales), "week").quantile(3, 0.95)
    assert points.mean() == pytest.approx(stats.poisson(120).ppf(0.95), rel=0.04)


def test_the_table_of_quantiles_agrees_with_the_gamma_distribution():
    random = np.random.default_rng(3)
    spread, service = np.exp(random.uniform(-8, 1.5, 2000)), random.uniform(0.5, 0.9999, 2000)
    exact = stats.gamma(spread**-2, scale=spread**2).ppf(service)
    assert np.all(np.abs(gamma_quantile(spread, stats.norm.ppf(service)) - exact) < 0.005 * spread)


@pytest.mark.parametrize("period", PER_YEAR)
def test_two_years_show_the_season_and_one_does_not(period):
    year = PER_YEAR[period]
    means = 100 * (1 + 0.6 * np.sin(2 * np.pi * np.arange(3 * year) / year))
    sales = np.random.default_rng(4).poisson(means[: 2 * year], (20, 2 * year))
    forecast = fit(list(sales), period)
    assert np.abs([forecast.path(item, year) - means[2 * year :] for item in range(20)]).mean() < 8
    assert forecast.mean(year * 1.25)[0] == pytest.approx(forecast.path(0, year * 5 // 4).sum())
    assert np.ptp(one(sales[0, year:], period).seasons) == 0


def test_noise_is_not_taken_for_a_season():
    sales = sales_of(made_up.steady, 300, 104)
    unfiltered = (sales[:, :52] + sales[:, 52:]) / 2 / sales.mean(axis=1, keepdims=True)
    assert fit(list(sales), "week").seasons.var() < unfiltered.var() / 20


def test_a_shop_that_closes_at_weekends_needs_little_for_them():
    sales = np.random.default_rng(5).poisson(np.tile([20, 20, 20, 20, 20, 0, 0], 13)[:-2])
    forecast = one(sales, "day")
    assert forecast.mean(2) < 3
    assert forecast.mean(3.5) == pytest.approx(30, rel=0.15)
    assert forecast.rates == pytest.approx(100 / 7, rel=0.1)


def test_empty_periods_tell_nothing_and_zeros_do():
    assert one([10] * 20 + [np.nan] * 8).rates == pytest.approx(10)
    assert one([10] * 20 + [0] * 8).rates < 4
    forecast = fit([None, np.array([np.nan]), np.zeros(0), np.zeros(5)], "week")
    assert forecast.known.tolist() == [False, False, False, True]
    assert forecast.quantile(3, 0.99).tolist() == [0, 0, 0, 0]


def test_a_new_item_counts_from_its_first_sale_but_one_unit_is_no_launch():
    assert one([0] * 50 + [100] * 4).rates == pytest.approx(100, rel=0.02)
    assert one([0] * 300 + [1], "day").rates < 0.02


def test_an_item_that_stopped_a_year_ago_has_no_demand():
    assert one([30] * 40 + [0] * 60).rates == 0
    assert one([1, *[0] * 40, 1, *[0] * 60]).rates > 0


def test_fractional_sales_give_the_same_answer_in_any_unit():
    sales = sales_of(made_up.fractional, 1, 60)[0]
    assert one(sales / 1000).quantile(2, 0.95) * 1000 == pytest.approx(one(sales).quantile(2, 0.95))


def test_a_typed_rate_replaces_the_level_and_a_varying_lead_time_adds_stock():
    forecast = fit(list(sales_of(made_up.seasonal, 2, 104)), "week")
    typed = forecast.at_rates(np.array([500, np.nan]))
    assert typed.mean(4) == pytest.approx([2000, forecast.mean(4)[1]])
    assert np.all(typed.quantile(4, 0.95, 2.0) > typed.quantile(4, 0.95))


@pytest.mark.parametrize("period", PER_YEAR)
def test_odd_histories_give_finite_points_that_rise_with_the_service(period):
    random = np.random.default_rng(6)
    values = np.array([0, 0, 0, np.nan, 1, 1e-9, 0.5, 1e12])
    histories = [random.choice(random.choice(values, 3), random.integers(1, 800)) for _ in range(300)]
    forecast = fit(histories, period)
    for span in (0, 0.01, 3, 1000):
        points = forecast.quantile(span, np.array([0.5, 0.9, 1 - 1e-12])[:, None])
        assert np.isfinite(points).all()
        assert np.all(np.diff(points, axis=0, prepend=0) >= 0)


@pytest.mark.parametrize(("kind", "shared"), [(made_up.steady, False), (made_up.seasonal, True)])
def test_editing_one_item_refits_only_those_that_share_its_season(monkeypatch, kind, shared):
    histories = list(sales_of(kind, 100, 104, seed=8))
    known = fit(histories, "week").learnt
    histories[5] = histories[5][30:] + 1
    learn, refitted = fitting._learn, []
    monkeypatch.setattr(fitting, "_learn", lambda sales, *more: refitted.append(len(sales)) or learn(sales, *more))
    edited = fit(histories, "week", known=known)
    assert [count > 1 for count in refitted] == [shared]
    assert fit(histories, "week").mean(3) == pytest.approx(edited.mean(3), rel=1e-12)


def test_walking_gives_what_fitting_the_past_alone_gives():
    sales = as_table([*sales_of(made_up.lumpy, 30, 40), *sales_of(made_up.new, 30, 40)])
    for known, forecast in enumerate(walk(sales, "week", 8), start=8):
        assert forecast.quantile(3, 0.95) == pytest.approx(fit(list(sales[:, :known]), "week").quantile(3, 0.95))


def test_slow_and_young_items_get_the_peak_of_their_category_from_one_year():
    random, peak = np.random.default_rng(9), np.where(np.arange(56) % 52 // 4 == 2, 3.0, 1.0)
    sales = [*random.poisson(0.8 * peak, (150, 56)), *random.poisson(0.8, (150, 56)), random.poisson(5, 10)]
    forecast = fit(sales, "week", groups=np.array([0] * 150 + [1] * 150 + [0]))
    lifts = forecast.mean(4, 4) / forecast.mean(4, 20)
    assert (np.median(lifts[:150]) > 1.8, lifts[-1] > 1.8, np.median(lifts[150:300]) < 1.4) == (True, True, True)


def test_one_odd_week_moves_nothing_until_it_recurs():
    steady = [50, 46, 55, 49] * 8
    assert one([*steady, 600]).rates == pytest.approx(50, rel=0.03)
    assert one([*steady, 600, 580]).rates > 150
    assert fit([np.array([*steady, 600.0])], "week", real=[(0, 1)]).rates > 80


def test_weeks_with_no_stock_are_not_weeks_with_no_demand():
    sales = np.array([70, 66, 75, 69] * 4 + [0.0] * 5)
    assert fit([sales], "week", sold_out=np.array([True])).rates == pytest.approx(70, rel=0.03)
    assert one(sales).rates < 30


def test_a_figure_unheard_of_in_the_catalogue_is_not_bought_for_in_a_replay():
    sales = np.random.default_rng(10).poisson(60, (40, 30)).astype(float)
    sales[0] = [0] * 20 + [74_215] + [0] * 9
    assert max(each.rates[0] for each in walk(sales, "week", 15)) < 100
