"""What counts as proof from HiGHS, and stopping it."""

import threading

import highspy
import numpy as np
import pytest

from lotwise.core.errors import Cancelled
from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from lotwise.solvers.multi_item.search.terms import highs
from lotwise.solvers.multi_item.search.terms.highs import Problem, Rows
from tests.benchmarks import catalogue


def picking(costs, *rows):
    """Each variable is 0 or 1."""
    ones = np.ones(len(costs))
    return Problem(np.array(costs, dtype=float), 0 * ones, ones, ones, rows)


def market_split():
    """Cornuéjols and Dawande's "A class of hard small 0-1 programs": at this size it takes hours."""
    weights = np.random.default_rng(0).integers(0, 100, (7, 60)).astype(float)
    halves = weights.sum(axis=1) // 2
    return picking(np.zeros(60), Rows.of_matrix(halves, halves, weights))


def test_rows_of_both_kinds_hold_together():
    room = Rows.of_matrix(-np.inf, 10, np.array([[5.0, 4, 6, 3]]))
    not_both = Rows.of_terms(-np.inf, 1, (np.array([0, 0]), np.array([1, 2]), 1))
    assert highs.solve(picking([-10, -40, -45, -20], room)).values.round().tolist() == [0, 1, 1, 0]
    found = highs.solve(picking([-10, -40, -45, -20], room, not_both))
    assert (found.values.round().tolist(), found.is_proven, found.bound) == ([0, 0, 1, 1], True, pytest.approx(-65))


@pytest.mark.parametrize(("factor", "is_proven"), [(2.0, True), (1e300, False), (np.inf, False)])
def test_only_a_problem_that_was_solved_is_proven_to_have_no_plan(factor, is_proven):
    found = highs.solve(picking([1, 1], Rows.of_matrix(1, 1, np.array([[factor, 2]]))))
    assert (found.values, found.is_proven) == (None, is_proven)


def test_a_limit_that_is_reached_proves_nothing():
    assert not highs.solve(market_split(), mip_max_nodes=1).is_proven


def test_a_plan_is_not_called_best_where_highs_refuses_its_problem(monkeypatch):
    def refusing(problem, given):
        return highspy.HighsStatus.kError if problem.whole.any() else passing(problem, given)

    raw, passing = catalogue.with_terms(20, 3), highs._pass
    assert solve(MODEL, raw).output()["least_cost"]["proven_gap"]["total_cost"] == 0
    monkeypatch.setattr(highs, "_pass", refusing)
    assert solve(MODEL, raw).output()["least_cost"]["proven_gap"]["total_cost"] > 0


def test_a_cancelled_call_ends_and_does_not_hold_up_the_exit():
    before = set(threading.enumerate())
    working = set()

    def cancel():
        working.update(set(threading.enumerate()) - before)
        raise Cancelled

    with pytest.raises(Cancelled):
        highs.solve_aside(market_split(), cancel, time_limit=120.0)
    [thread] = working
    thread.join(60)
    assert not thread.is_alive()


def test_a_program_can_use_highs_too_with_other_settings():
    def its_own():
        own = highspy.Highs()
        own.silent()
        own.setOptionValue("threads", 2)
        own.minimize(own.addIntegral(3, 5))
        return own.getObjectiveValue()

    assert its_own() == 3
    assert highs.solve(picking([1, 2], Rows.of_matrix(1, 1, np.ones((1, 2))))).is_proven
    assert its_own() == 3


def test_nothing_reaches_the_output(capfd):
    solve(MODEL, catalogue.with_terms(20, 3))
    assert capfd.readouterr() == ("", "")
