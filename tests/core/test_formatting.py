from datetime import date

import pytest

from lotwise.bundled.translations import use_language
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, column_decimals, day, number, percent, shown
from lotwise.core.units import Calendar


@pytest.mark.parametrize(
    ("value", "text"), [(638111.79, "638,112"), (2.08, "2.08"), (25.0, "25"), (0.000123, "0.000123"), (-1e-12, "0")]
)
def test_numbers_keep_about_three_digits(value, text):
    assert number(value) == text


def test_indonesian_swaps_the_separators_and_names_the_months():
    use_language("id")
    assert (number(1250.5, 2), percent(0.125), day(date(2027, 8, 17))) == ("1.250,50", "12,5%", "17 Agu 2027")


def test_money_shows_cents_only_where_they_matter():
    assert [Words("$").money(value) for value in (41, 0.004, -638111.79)] == ["$41.00", "$0.00400", "-$638,112"]


@pytest.mark.parametrize(
    ("years", "text"), [(3, "3 years"), (0.04, "2.1 weeks"), (1 / 365, "1 day"), (0.5, "6 months")]
)
def test_a_length_of_time_takes_the_unit_that_reads_best(years, text):
    assert Words(calendar=Calendar("year")).span(years) == text


def test_a_column_of_whole_numbers_has_no_decimals_and_gaps_stay_empty():
    assert column_decimals([240.0, None, 96.0], Kind.QUANTITY) == 0
    assert shown(float("nan"), Kind.MONEY) == ""
