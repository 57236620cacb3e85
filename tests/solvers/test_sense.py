import numpy as np
import pytest

from lotwise.core.formatting import Words
from lotwise.core.units import Calendar
from lotwise.solvers import sense

YEARS, WEEKS = Words(), Words(calendar=Calendar("week"))


def test_the_longest_order_is_named_with_its_likely_cause():
    forced, free = sense.long_orders(YEARS, [4, 400, 3, np.nan, 9], "ABCDE", forced=[False, True, False, False, False])
    assert forced.startswith("B: One order lasts 400 years. Check the smallest order")
    assert free.startswith("E: One order lasts 9 years. 1 more item is like it. Check whether the demand")


@pytest.mark.parametrize(("weeks", "warned"), [(52, False), (53, True)])
def test_a_lead_time_is_judged_in_years_whatever_the_unit(weeks, warned):
    assert bool(sense.long_lead_times(WEEKS, weeks)) is warned


@pytest.mark.parametrize(("weekly", "said"), [(0.2, "1,040%"), (0.002 / 52, "0.2%")])
def test_a_holding_rate_in_the_wrong_unit_is_shown_as_a_yearly_one(weekly, said):
    [warning] = sense.odd_holding(WEEKS, weekly)
    assert said in warning


def test_usual_and_missing_holding_rates_pass():
    assert sense.odd_holding(YEARS, [0, 0.08, 0.6, np.nan]) == ()
