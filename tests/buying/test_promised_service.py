import pytest

from tests.buying.simulation import SERVICE, simulate


@pytest.mark.parametrize("seed", range(2))
def test_the_order_rule_keeps_the_promised_service_at_about_the_formulas_cost(seed):
    found = simulate(seed, weeks=1040)
    assert found.service == pytest.approx(SERVICE, abs=0.02)
    assert found.cost == pytest.approx(1, abs=0.1)
