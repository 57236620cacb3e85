import tracemalloc

import numpy as np
import pytest

from lotwise.core.errors import Cancelled
from lotwise.core.progress import no_progress
from lotwise.solvers.answer import solve
from lotwise.solvers.demand_trend.costing import TrendCycles
from lotwise.solvers.schedules.counting import search_counts
from lotwise.solvers.schedules.cycles import BETWEEN, CLOSING, OPENING, Ends
from lotwise.solvers.schedules.global_search import search_globally
from tests.solvers.schedules.solving import both_models, refusal, trend

ALL_ENDS = [Ends(first, last) for first in (BETWEEN, OPENING) for last in (BETWEEN, CLOSING)]
SEASON = [[0, 100], [0.3, 100], [0.3, 900], [0.6, 0], [0.8, 0], [1, 700]]


@pytest.mark.parametrize("order_cost", [3000, 30, 0.2])
def test_the_two_searches_agree_on_a_straight_line(order_cost):
    cycles = TrendCycles(trend(order_cost=order_cost).inputs)
    counted, on_grid = (search(cycles, ALL_ENDS, no_progress) for search in (search_counts, search_globally))
    for one, other in zip(counted, on_grid, strict=True):
        assert one.times == pytest.approx(other.times, abs=1e-7)


@pytest.mark.parametrize("guess", [1, 5, 300])
def test_the_number_of_orders_is_found_from_a_poor_estimate(guess):
    cycles = TrendCycles(trend(order_cost=1).inputs)
    expected = [len(found.times) for found in search_counts(cycles, ALL_ENDS, no_progress)]
    cycles.ideal_count = guess
    assert [len(found.times) for found in search_counts(cycles, ALL_ENDS, no_progress)] == expected


@both_models
def test_too_many_orders_are_refused_before_allocating(solved):
    solved()
    tracemalloc.start()
    problem = refusal(solved, order_cost=1e-9)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert problem.place == ("order_cost",)
    assert "100,000 orders" in problem.message
    assert peak < 200_000


def test_the_limit_on_orders_is_exact():
    def flat(orders):
        return {"demand_start": 2, "demand_end": 2, "holding_cost": 1, "shortage_cost": None, "order_cost": orders**-2}

    assert trend(**flat(100_000)).result.optimum.orders == 100_000
    assert "100,000 orders" in refusal(trend, **flat(100_002)).message


def test_progress_rises_and_can_cancel():
    answer, shares = trend(demand_points=SEASON), []
    solve(answer.model, answer.raw, shares.append)
    assert np.all(np.diff([0, *shares, 1]) >= -1e-12)

    def cancel(share):
        if share > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve(answer.model, answer.raw, cancel)
