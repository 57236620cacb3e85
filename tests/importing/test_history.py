from datetime import date

import pytest

from lotwise.tables.findings import Topic, Unsettled
from tests.importing.tables import history, written

INVOICES = """Invoice no,Date,SKU,Qty,Unit price,Total price
1,2026-01-05,A,3,9,27
2,2026-02-05,B,4,8,32
3,2026-03-05,A,5,7,35
"""


def test_columns_are_chosen_for_the_model(tmp_path):
    path = written(tmp_path, INVOICES)
    assert history(path).history.values.tolist() == [3, 4, 5]
    assert history(path, "falling_price").history.values.tolist() == [9, 8, 7]


def test_several_items_are_pointed_out_and_one_can_be_chosen(tmp_path):
    path = written(tmp_path, INVOICES)
    assert [note.topic for note in history(path).findings.notes] == [Topic.ITEM]
    assert history(path, item="A").history.values.tolist() == [3, 5]
    with pytest.raises(Unsettled, match="“C”"):
        history(path, item="C")


@pytest.mark.parametrize(
    "text",
    [
        "Tahun;Bulan;Penjualan\n2025;Nov;40000\n;Des;41000\n2026;Jan;42000\n",
        "Year,Month,Units sold\n2025,11,40000\n2025,12,41000\n2026,1,42000\n",
        "2025-11,40000\n2025-12,41000\n2026-01,42000\n",
        "Sales by month\nMonthly sales,Period\n40000,202511\n41000,202512\n42000,202601\n",
        "When,Widgets\nNov-25,40000\nDec-25,41000\nJan-26,42000\n",
    ],
)
def test_ways_of_listing_months(tmp_path, text):
    read = history(written(tmp_path, text)).history
    assert list(map(date.fromordinal, read.days.tolist())) == [date(2025, 11, 1), date(2025, 12, 1), date(2026, 1, 1)]
    assert read.values.tolist() == [40000, 41000, 42000]


def test_bad_rows_are_all_reported_and_left_out(tmp_path):
    read = history(
        written(tmp_path, "Date,Price\n2026-01,9\nsoon,x\n2026-03,0\n2026-04,\n,5\n2026-06,4\n"), "falling_price"
    )
    places = [(cell.row, cell.column) for cell in read.findings.bad_cells]
    assert places == [(3, "Date"), (3, "Price"), (4, "Price"), (5, "Price"), (6, "Date")]
    assert read.history.values.tolist() == [9, 4]
