import pytest

from lotwise.core.errors import UserError
from lotwise.editing.pasted_forecast import with_pasted_forecast
from lotwise.editing.schedules import ForecastSheet
from lotwise.solvers.demand_trend.fields import FORECAST

SHEET = ForecastSheet(("forecast",), FORECAST)
BEFORE = {"forecast": [9] * 6, "start_date": "2027-01-01"}


def pasted(text, top=0):
    return with_pasted_forecast(SHEET, BEFORE, text, top, lambda _question, _answers: None).inputs


def turned(text):
    return "\n".join(map("\t".join, zip(*(line.split("\t") for line in text.splitlines()), strict=True)))


@pytest.mark.parametrize("turn", [str, turned])
@pytest.mark.parametrize(
    "text",
    [
        "300\t1250\t0",
        "Chairs\t300\t1,250.0\t0",
        "\t\t\t\n300\t1250\t0\t",
        "1\t2\t3\n300\t1250\t0",
        "Month\t1\t2\t3\tTotal\nUnits\t300\t1250\t0\t1550",
        "Week 1\tWeek 2\tWeek 3\n300\t1250\t0",
        "SKU\tJan\tFeb\tMar\tTotal\n10023\t300\t1250\t0\t1550",
        "Januari 2027\tFebruari 2027\tMaret 2027\n300\t1250\t0",
        "2027-01\t2027-02\t2027-03\n300\t1250\t0",
        "31/01/2027\t28/02/2027\t31/03/2027\n300\t1250\t0",
        "Jan-27\tFeb-27\tMar-27\n300\t1250\t0",
    ],
)
def test_a_row_or_a_column_replaces_the_forecast(text, turn):
    inputs = pasted(turn(text))
    assert (inputs["forecast"], inputs["start_date"]) == ([300, 1250, 0], "2027-01-01")


@pytest.mark.parametrize("text", ["300, 1250, 0", "300;1250;0", "300 1250 0", "300,1250,0", "300\r\n1250\r\n0\r\n"])
def test_plain_lists_are_read(text):
    assert pasted(text)["forecast"] == [300, 1250, 0]


@pytest.mark.parametrize(
    ("names", "start", "period"),
    [
        ("Nov\tDec\tJan", "2027-11-01", "month"),
        ("5 Apr 2027\t12 Apr 2027\t19 Apr 2027", "2027-04-05", "week"),
        ("2027-W10\t2027-W11\t2027-W12", "2027-03-08", "week"),
    ],
)
def test_named_periods_set_the_start_date(names, start, period):
    assert pasted(f"{names}\n1\t5\t3", top=2) == {"forecast": [1, 5, 3], "start_date": start, "forecast_period": period}


def test_a_sum_at_the_end_is_no_period_and_a_gap_stays_one():
    assert pasted("1\t5\t3\t4\t2\t15")["forecast"] == [1, 5, 3, 4, 2]
    assert pasted("4\n\n7")["forecast"] == [4, None, 7]


def test_further_down_the_other_periods_stay():
    assert pasted("4\t7", top=2)["forecast"] == [9, 9, 4, 7, 9, 9]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no numbers"),
        ("Jan\tFeb", "no numbers"),
        ("4\t7\t9\n3\t8\t1", "2 rows or columns"),
        ("Jan 2027\tFeb 2027\tJun 2027\n3\t8\t1", "do not follow"),
        ("1\n" * 1001, "up to 1,000 rows"),
        ("1.250\t1.300", "Nothing was pasted"),
    ],
)
def test_what_cannot_be_one_forecast_is_refused(text, words):
    with pytest.raises(UserError, match=words):
        pasted(text)


@pytest.mark.parametrize(
    ("inputs", "title"),
    [
        ({}, "Month 3"),
        ({"start_date": "2027-11-01"}, "Jan 2028"),
        ({"start_date": "2027-11-15"}, "15 Jan 2028"),
        ({"start_date": "2027-01-04", "time_unit": "week"}, "18 Jan 2027"),
        ({"start_date": "9999-12-01"}, "Month 3"),
    ],
)
def test_periods_are_named_from_the_start_date(inputs, title):
    assert SHEET.row_title(inputs, 2) == title
