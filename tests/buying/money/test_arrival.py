import numpy as np
import pytest
from scipy import stats

from lotwise.buying.money.arrival import arrival, positions_after_losses, way_to_arrival
from lotwise.buying.money.chances import Amount, count_chances
from lotwise.forecasting.distributions import gamma_quantile


def way(rate, dispersion, doubt, stock, coming, lead, cycle, **options):
    def mean(spans, _starts, at):
        return rate * spans + 0.0 * at

    def variance(spans, starts, at):
        return dispersion * mean(spans, starts, at) + doubt * mean(spans, starts, at) ** 2

    dated = np.array(list(coming), float), np.zeros(len(coming), int), np.array(list(coming.values()), float)
    stock, lead, cycle = np.array([[stock], [lead], [cycle]], float)
    return way_to_arrival(mean, variance, np.arange(1), stock, dated, lead, cycle, **options)


def drawn(rate, dispersion, doubt, stock, coming, lead, cycle, counts):
    """The stock on day L, and what the cycle then lacks, in many futures."""
    random, runs, now = np.random.default_rng(1), 100_000, 0
    factor = random.gamma(1 / doubt, doubt, runs) if doubt else np.ones(runs)

    def demand(span):
        extra = max(dispersion - counts, 1e-6)
        amounts = random.gamma(rate * span * factor / extra, extra)
        return random.poisson(amounts) if counts else amounts

    for time, amount in coming.items():
        stock, now = np.maximum(stock - demand(time - now), 0) + amount, time
    stock = np.maximum(stock - demand(lead - now), 0)
    return stock, demand(cycle) - stock


@pytest.mark.parametrize("level", [0.1, 0.6, 0.95])
@pytest.mark.parametrize(
    "case",
    [
        (100, 10, 0, 150, {1: 100, 2: 80}, 3, 1),
        (100, 10, 0.04, 150, {1: 100, 2: 80}, 3, 1),
        (100, 60, 0.1, 20, {1: 300}, 4, 1),
        (100, 20, 0.02, 430, {}, 4, 0.2),
        (100, 20, 0, 0, {3: 50, 4: 40}, 4, 2),
    ],
)
def test_the_order_covers_as_often_as_asked(case, level):
    stock, lacking = drawn(*case, counts=False)
    found = arrival(way(*case), np.array([level]))
    assert (lacking <= found.needed).mean() == pytest.approx(level, abs=0.025)
    assert found.stock[0] == pytest.approx(stock.mean(), rel=0.05)


@pytest.mark.parametrize("level", [0.1, 0.6, 0.95])
@pytest.mark.parametrize(
    "case", [(0.3, 1, 0, 1, {1: 1}, 3, 1), (5, 6, 0, 9, {1: 4}, 2, 1), (2, 2, 0.1, 0, {2: 9}, 2, 1)]
)
def test_small_counts_get_the_least_whole_order(case, level):
    stock, lacking = drawn(*case, counts=True)
    found = arrival(way(*case), np.array([level]), np.array([True]))
    assert found.needed[0] == np.quantile(lacking, level, method="inverted_cdf")
    assert found.stock[0] == pytest.approx(stock.mean(), rel=0.02)


@pytest.mark.parametrize(
    ("stock", "coming", "position"),
    [
        (500, {1: 30}, 530),
        (0, {}, 150),
        (20, {2: 70}, 170),
        (0, {3: 10, 3.5: 99}, 160),
        (-30, {}, 120),
        (-30, {2: 90}, 160),
    ],
)
def test_known_demand_is_not_bought_for_once_it_is_lost(stock, coming, position):
    positions, left = positions_after_losses(way(50, 0, 0, stock, coming, 3, 1), np.array([200.0]))
    assert (positions[0], left[0]) == pytest.approx((position, position - 150))


@pytest.mark.parametrize("cycle", [0, 1])
def test_safety_stock_is_only_for_what_is_still_uncertain(cycle):
    score = stats.norm.ppf(0.95)
    point = np.array([50 * (9 + cycle) + score * 10 * np.sqrt(9 + cycle)])
    empty, full = (
        positions_after_losses(way(50, 2, 0, stock, {}, 9, cycle, normal=True), point)[0] for stock in (0, 700)
    )
    assert point - empty == pytest.approx(cycle * (50 + score * 10), abs=0.05)
    assert empty <= point
    assert full == pytest.approx(700)


@pytest.mark.parametrize("skew", [-1.5, 0.3, 3])
def test_the_moments_of_a_tail_are_those_of_its_integral(skew):
    exact = stats.pearson3(skew, 10, 4)
    chance, rest = Amount(*np.array([[10], [16], [skew * 64]])).beyond(11.0)
    values = exact.isf(exact.sf(11) * (np.arange(200_000) + 0.5) / 200_000) - 11
    assert chance[0] == pytest.approx(exact.sf(11))
    assert np.ravel(rest) == pytest.approx([values.mean(), values.var(), stats.moment(values, 3)], rel=0.01)


def test_counts_are_negative_binomial():
    assert count_chances(np.array([4.0]), np.array([3.0]), 9)[:, 0] == pytest.approx(
        stats.nbinom(2, 1 / 3).pmf(range(9))
    )


@pytest.mark.parametrize("level", [1e-4, 0.01, 0.1])
def test_low_probabilities_have_their_own_quantiles(level):
    spread = np.array([0.01, 0.2, 0.6, 1.5])
    exact = stats.gamma(spread**-2, scale=spread**2).ppf(level)
    assert np.all(np.abs(gamma_quantile(spread, stats.norm.ppf(level)) - exact) < 0.005 * spread)
