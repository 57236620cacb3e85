"""The order rule, run day by day, against what the formulas promise."""

import pytest

from tests.solvers.multi_item.simulation import shop, simulate


@pytest.mark.parametrize(("seed", "level"), [(0, 0.9), (1, 0.95), (2, 0.99)])
def test_the_rule_gives_the_promised_service_at_a_little_above_the_formulas_cost(seed, level):
    outcome = simulate(shop(seed, level), years=15)
    assert level <= outcome.service < (1 + level) / 2 + 0.005
    assert 0 < outcome.above_formula < 0.06
