from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotwise.core.description import Axis
from lotwise.core.fields import Kind
from lotwise.gui.plots.scales import extent, tick_choices


def labels(kind, low, high, most=6):
    return [label for _value, label in next(tick_choices(Axis("", kind), low, high, most))]


@pytest.mark.parametrize(
    ("kind", "low", "high", "wanted"),
    [
        (Kind.COUNT, 0.9, 3.1, ["1", "2", "3"]),
        (Kind.NUMBER, 0, 0.25, ["0.00", "0.05", "0.10", "0.15", "0.20", "0.25"]),
        (Kind.FRACTION, 0, 0.02, ["0.0%", "0.5%", "1.0%", "1.5%", "2.0%"]),
        (Kind.MONEY, -1e9, 2.6e9, ["-1,000,000,000", "0", "1,000,000,000", "2,000,000,000"]),
    ],
)
def test_ticks_are_round_and_written_for_their_kind(kind, low, high, wanted):
    assert labels(kind, low, high) == wanted


@pytest.mark.parametrize(
    ("last", "wanted"),
    [
        (date(2027, 1, 20), ["4 Jan 2027", "11 Jan 2027", "18 Jan 2027"]),
        (date(2027, 12, 31), ["Jan 2027", "Apr 2027", "Jul 2027", "Oct 2027"]),
        (date(2029, 12, 31), ["2027", "2028", "2029"]),
    ],
)
def test_date_ticks_fall_on_mondays_months_or_years(last, wanted):
    assert labels(Kind.DATE, date(2027, 1, 1).toordinal(), last.toordinal(), 4) == wanted


sizes = st.floats(1e-30, 1e30) | st.floats(-1e30, -1e-30) | st.just(0.0)


@given(st.lists(sizes, min_size=1, max_size=3), st.sampled_from([Kind.NUMBER, Kind.MONEY, Kind.FRACTION]))
def test_any_values_get_a_range_that_holds_them_and_distinct_labels(values, kind):
    low, high = extent(Axis("", kind), np.array(values), 0.05)
    assert low <= min(values) <= max(values) <= high
    written = labels(kind, low, high)
    assert 2 <= len(set(written)) == len(written) <= 7
