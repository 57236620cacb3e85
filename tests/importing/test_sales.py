"""Sales logs and tables of periods become histories."""

from datetime import date

import pytest

from lotwise.core.errors import Cancelled
from lotwise.importing.sales import long_text
from lotwise.importing.sales.shapes import open_sheets
from lotwise.storage.files import FileError
from lotwise.tables import limits
from lotwise.tables.findings import SKIP, Topic
from tests.importing.saving import WAYS, Money, text
from tests.importing.shop import log, on, read, said, sales_of, stock
from tests.importing.tables import written

LOG = [
    ["Invoice", "Date", "SKU", "Description", "Qty", "Unit price"],
    *(
        [f"INV-{at}", on(at), name, description, sold + at // 7, Money(price)]
        for at in range(35)
        for name, description, sold, price in (("00123", "Café", 1200, 1250.5), ("MAR1", "Tea; green", 2.5, 3))
    ),
]
WEEKLY = {"00123": [8400, 8407, 8414, 8421, 8428], "MAR1": [17.5, 24.5, 31.5, 38.5, 45.5]}
ACROSS = [["SKU", *(on(7 * at) for at in range(5))], *([name, *sales] for name, sales in WEEKLY.items())]


@pytest.mark.parametrize("save", [text(), *WAYS.values()], ids=["clean", *WAYS])
@pytest.mark.parametrize("table", [LOG, ACROSS], ids=["log", "across"])
def test_every_way_of_saving_gives_the_same_history(table, save, tmp_path):
    combined = read(save(table, tmp_path))
    assert sales_of(combined) == WEEKLY
    assert (combined.scenario.inputs["history_period"], combined.scenario.inputs["history_end"]) == (
        "week",
        "2025-04-06",
    )


@pytest.mark.parametrize(
    "headers",
    [
        "2025-01,2025-02,2025-03",
        "1/25,2/25,3/25",
        "Jan 2025,FEB 2025,mar 2025",
        "Jan-25,Feb-25,Mar-25",
        "Januari 2025,Februari 2025,Maret 2025",
        "01/01/2025,01/02/2025,01/03/2025",
        "2025-01-31,2025-02-28,2025-03-31",
    ],
)
def test_months_are_known_however_they_are_spelt(headers, tmp_path):
    combined = read(written(tmp_path, f"Item,{headers},Total\nRice,4,,6,10\nTea,1,n/a,3,4\n"))
    assert sales_of(combined) == {"Rice": [4, 0, 6], "Tea": [1, None, 3]}
    assert (combined.scenario.inputs["history_period"], combined.scenario.inputs["history_end"]) == (
        "month",
        "2025-03-31",
    )


def test_months_that_run_backwards_are_put_in_order(tmp_path):
    assert sales_of(read(written(tmp_path, "Item,2025-03,2025-02,2025-01\nRice,3,2,1\n"))) == {"Rice": [1, 2, 3]}


def test_part_weeks_are_left_out_and_returns_netted_each_with_a_note(tmp_path):
    more = f"{on(8)},Tea,-5\n{on(15)},Tea,-50\n{on(1)},Oil,3\n"
    combined = read(written(tmp_path, log(-3, 29) + more))
    assert sales_of(combined) == {"Rice": [60] * 4, "Tea": [12, 7, 0, 12], "Oil": [3, 0, 0, 0]}
    for words in ("up to 2 Mar 2025 cover only a part", "from 31 Mar 2025 cover only a part", "2 returns", "38 of the"):
        assert words in said(combined)
    assert "no sale counts as zero" in said(combined)


def test_money_is_not_sold_and_cancelled_lines_are_no_sales(tmp_path):
    lines = "".join(f"{on(at)},Rice,$50.00,2,Done\n{on(at)},Rice,$75.00,3,Cancelled\n" for at in range(28))
    combined = read(written(tmp_path, "Date,Product,Sales,Quantity,Status\n" + lines))
    assert (sales_of(combined), "28 rows are left out as cancelled" in said(combined)) == ({"Rice": [14] * 4}, True)


def test_the_stock_list_decides_which_items_are_planned(tmp_path):
    files = written(tmp_path, stock(Rice=5, Salt=1), "stock.csv"), written(tmp_path, log(0, 27))
    for combined in (read(*files), read(*reversed(files))):
        assert sales_of(combined) == {"Rice": [60] * 4, "Salt": None}
        assert combined.asides == [("Sold, but not among the items", ["Tea"]), ("No sales", ["Salt"])]


def test_bad_lines_are_listed_by_row_and_can_be_left_out(tmp_path):
    path = written(tmp_path, log(0, 27) + f"{on(3)},Rice,many\n2052-03-04,Rice,1\nsoon,Rice,1\n")
    (findings,) = read(path).findings
    assert [(cell.row, cell.column) for cell in findings.bad_cells] == [(50, "Qty"), (51, "Date"), (52, "Date")]
    assert sales_of(read(path, answers={(Topic.BAD_ROWS, ""): SKIP}))["Rice"] == [60] * 4


@pytest.fixture
def long_log(tmp_path):
    """Long enough to be streamed, and not held in memory."""
    days = [f"{date.fromordinal(on(0).toordinal() + at)},Rice,1,{'x' * 200}\n" for at in range(28)]
    path = written(tmp_path, "Date,SKU,Qty,Remark\n" + "".join(day * 2000 for day in days))
    assert isinstance(open_sheets(path)[0], long_text.LongSheet)
    return path


def test_a_long_log_is_streamed_with_progress_and_can_be_cancelled(long_log):
    shares = []
    assert sales_of(read(long_log, progress=shares.append)) == {"Rice": [14_000] * 4}
    assert len(set(shares)) > 5

    def cancel(share):
        if share > 0.2:
            raise Cancelled

    with pytest.raises(Cancelled):
        read(long_log, progress=cancel)


def test_a_log_past_the_limit_is_refused(long_log, monkeypatch):
    monkeypatch.setattr(limits, "MOST_LOG_LINES", 50_000)
    with pytest.raises(FileError, match="up to 50,000 lines"):
        read(long_log)
