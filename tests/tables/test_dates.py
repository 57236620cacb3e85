from datetime import date

import pytest

from lotwise.tables.dates import read_dates


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-08-01", "2026/8/1", "2026-08-01T23:59:59+07:00", "2026-08", "08/2026", "2026M08", "202608", 20260801.0),
        *("Aug 2026", "Aug-26", "Agustus 2026", "1 Ags 2026", "01-Agu-26", "Sat, August 1st, 2026", "2026 Aug"),
        *("Sabtu, 1 Agustus 2026 10.15.00 WIB", "1\u00a0Aug\u00a02026 3:04 PM", 46235.0, "46235,5"),
    ],
)
def test_spellings_of_one_day(cell):
    assert read_dates([cell]).values == [date(2026, 8, 1)]


def test_one_telling_cell_settles_the_column():
    assert read_dates(["03/04/2026", "13/04/2026"], "mdy").values == [date(2026, 4, 3), date(2026, 4, 13)]
    assert read_dates(["03/04/2026", "04/13/2026"]).values == [date(2026, 3, 4), date(2026, 4, 13)]


def test_an_open_order_is_never_guessed():
    cells = ["05/05/2026", "03/04/2026", ""]
    assert (read_dates(cells).values, read_dates(cells).ambiguous) == ([date(2026, 5, 5), None, None], [1])
    assert read_dates(cells, "mdy").values[1] == date(2026, 3, 4)
    assert read_dates(["03/04/2026", "13/04/2026", "04/13/2026"]).ambiguous == [0]


def test_more_than_a_year_of_firsts_are_months():
    firsts = [date(2025 + at // 12, at % 12 + 1, 1) for at in range(14)]
    for spelling in ("%d/%m/%Y", "%m/%d/%Y"):
        assert read_dates([each.strftime(spelling) for each in firsts]).values == firsts
        assert read_dates([each.strftime(spelling) for each in firsts[:12]]).ambiguous


def test_what_is_no_date_is_bad():
    cells = ["31/02/2026", "soon", "26-Jan", 12.0, 2026.1, "MAR1", "Mar", "2026-13", "1/2/3", True]
    assert read_dates(cells).bad == list(range(len(cells)))
