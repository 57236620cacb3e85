from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotwise.tables.numbers import read_numbers


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1.250", "2.5", ""], [1.25, 2.5, None]),
        (["1.250", "2,5"], [1250, 2.5]),
        (["1.250", "1.250.000"], [1250, 1250000]),
        (["1,250", "$1,250.50"], [1250, 1250.5]),
        (["Rp 50.000", "Rp 75.000"], [50000, 75000]),
        (["$1,250", "1.250.000"], [1250, 1250000]),
        (["$1,250", "$900"], [1250, 900]),
        (["1\u00a0250,5", " 7 ", "(3)"], [1250.5, 7, -3]),
        (["12%", "0,5%"], [0.12, 0.005]),
        ([1.5, "2,5", None, 3.0], [1.5, 2.5, None, 3]),
        (["0,5", "0.25", "1E5"], [0.5, 0.25, 100000]),
    ],
)
def test_a_column_settles_its_own_separators(cells, values):
    column = read_numbers(cells)
    assert (column.values, column.bad, column.ambiguous) == (values, [], [])
    assert [type(value) for value in column.values] == [type(value) for value in values]


def test_what_stays_open_is_reported_until_a_mark_is_given():
    cells = ["800", "1.250"]
    assert (read_numbers(cells).values, read_numbers(cells).ambiguous) == ([800, None], [1])
    assert read_numbers(cells, ",").values == [800, 1250]
    assert read_numbers(cells, ".").values == [800, 1.25]
    assert read_numbers(["1.250", "2.5"], ",").values == [1.25, 2.5]
    assert read_numbers(["1.250", "2.5", "2,5"]).ambiguous == [0]


def test_bad_cells_are_all_named_and_never_zero():
    column = read_numbers(["n/a", "5", "-", "1.2.3", True, date(2026, 1, 1), "nan", float("inf"), "1\n2", " "])
    assert column.bad == [0, 2, 3, 4, 5, 6, 7, 8]
    assert column.values == [None, 5, *[None] * 8]
    assert read_numbers(["Rp 5", "Rp "]).bad == [1]


def test_percentages_scale_only_numbers_without_the_sign():
    assert read_numbers(["17.3", "5%", "", "0"]).as_percentages() == [0.173, 0.05, None, 0]


@given(st.lists(st.text("0125.,-%$", max_size=7), min_size=1, max_size=4))
def test_reading_a_column_whole_agrees_with_reading_each_cell(cells):
    whole, each = read_numbers(cells), read_numbers([*cells, None])
    assert (whole.values, whole.bad, whole.ambiguous) == (each.values[:-1], each.bad, each.ambiguous)
