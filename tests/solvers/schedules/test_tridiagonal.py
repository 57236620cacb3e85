import numpy as np
import pytest

from lotwise.solvers.schedules.tridiagonal import solve_downhill

sizes = pytest.mark.parametrize("size", [1, 2, 96, 97, 98, 255, 400])


@sizes
def test_agrees_with_a_dense_solve(size):
    random = np.random.default_rng(size)
    diagonal, right = random.uniform(2, 3, size), random.normal(size=size)
    beside = random.uniform(-1, 1, size - 1)
    dense = np.diag(diagonal) + np.diag(beside, 1) + np.diag(beside, -1)
    assert solve_downhill(diagonal, np.append(beside, 0), right) == pytest.approx(np.linalg.solve(dense, right))


@sizes
def test_leads_downhill_where_the_matrix_is_not_positive_definite(size):
    random = np.random.default_rng(size)
    right = random.normal(size=size)
    step = solve_downhill(random.uniform(-3, -1, size), np.append(random.uniform(-1, 1, size - 1), 0), right)
    assert step @ right > 0
