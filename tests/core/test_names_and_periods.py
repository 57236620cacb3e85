from datetime import date

import pytest

from lotwise.core.names import Names
from lotwise.core.periods import period_bounds


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("AB-1", 0),
        (" ab-1", 0),
        ("ＡＢ-1", 0),
        ("42", 1),
        ("green  TEA", 2),
        ("x", 3),
        ("X", 4),
        (" x", None),
        ("AB1", None),
    ],
)
def test_a_name_is_found_by_its_spelling_or_by_the_only_one_like_it(name, found):
    assert Names(["AB-1", "0042", "Green tea", "x", "X", None]).find(name) == found


@pytest.mark.parametrize(
    ("unit", "ends"),
    [
        ("month", ["2027-12-31", "2028-01-31", "2028-02-29", "2028-03-31"]),
        ("week", ["2028-02-15", "2028-02-22", "2028-02-29", "2028-03-07"]),
        ("day", ["2028-02-27", "2028-02-28", "2028-02-29", "2028-03-01"]),
    ],
)
def test_periods_are_dated_back_and_forth_from_the_end_of_a_history(unit, ends):
    assert [str(date.fromordinal(day)) for day in period_bounds(unit, date(2028, 2, 29), 2, 1)] == ends


@pytest.mark.parametrize("unit", ["day", "week", "month"])
def test_periods_beyond_the_calendar_have_no_dates(unit):
    assert period_bounds(unit, date(1, 1, 31), 40) is None
    assert period_bounds(unit, date.max, 1, 1) is None
