"""Tables that could be read wrongly without a word."""

import zipfile
from datetime import date, timedelta

import pytest
import xlsxwriter

from lotwise.analysis.fitting import fit
from lotwise.editing.layout import lay_out
from lotwise.editing.targets import targets_of
from lotwise.exporting.writing import write_tables
from lotwise.solvers import load_model
from lotwise.tables.headers import match_headers, read_header
from lotwise.tables.number_formats import shown_by
from tests.importing.tables import history, imported, written
from tests.importing.test_scenarios import HEADER, items_of, notes_of

COSTS = {"demand": 100, "order_cost": 5, "holding_cost": 2}
SHOWN = ["SKU", "Demand", "Order cost", "Unit price", "Holding cost", "Supplier"]


def column(result, key):
    return [item.get(key) for item in items_of(result)]


@pytest.mark.parametrize(
    ("header", "model", "key", "unit"),
    [
        ("Demand (12 months)", "multi_item", "demand", "year"),
        ("Demand (last 52 weeks)", "multi_item", "demand", "year"),
        ("Monthly demand (last 12 months)", "multi_item", "demand", "month"),
        ("Demand (per week, last 6 months)", "multi_item", "demand", "week"),
        ("Demand (2025/26)", "multi_item", "demand", None),
        ("Pack size (units per case)", "multi_item", "pack_size", None),
        ("Holding rate ($/$/year)", "multi_item", "holding_rate", "year"),
        ("Delivery cost ($ per pallet)", "pallet_production", "delivery_cost", None),
    ],
)
def test_counts_and_packs_that_are_understood(header, model, key, unit):
    assert (match_headers(targets_of(load_model(model)), [header]), read_header(header).unit) == ({key: 0}, unit)


@pytest.mark.parametrize(
    "header",
    [
        *("Demand (90 days)", "Demand (last six months)", "Demand (6M)", "Demand (Q1)", "Demand (YTD)"),
        *("Average demand (12 months)", "Permintaan (3 bulan)", "Holding cost (per pallet per month)"),
        *("Unit price (per 100)", "Unit price ($/1000)", "MOQ (cases)", "Pack size (cases)", "Holding rate ($)"),
    ],
)
def test_another_scale_is_not_matched_and_the_cause_is_named(tmp_path, header):
    result = imported(written(tmp_path, f"SKU,Order cost,{header}\nA,5,7\n"))
    assert items_of(result) == [{"name": "A", "order_cost": 5}]
    told = (
        result.findings.gaps
        if header.startswith(("Demand", "Average", "Permintaan", "Holding cost"))
        else result.findings.notes
    )
    assert any(f"“{header}” is not matched, because" in note.text for note in told)


@pytest.mark.parametrize("cells", [("$0.10", "$0.20"), ("1%", "0.20 USD")])
def test_money_is_no_percentage(tmp_path, cells):
    rows = "".join(f"{at},1000,30,8%,8,{cell},1\n" for at, cell in enumerate(cells))
    path = written(tmp_path, f"Product,Demand,Order cost,Holding rate,Price,Price drop per month,Horizon\n{rows}")
    bad = imported(path, "falling_price").findings.bad_cells
    assert [cell.row for cell in bad if "money" in cell.reason] == ([3] if "%" in cells[0] else [2, 3])


def test_a_deviation_with_no_unit_takes_that_of_demand(tmp_path):
    result = imported(written(tmp_path, "SKU,Demand per month,Order cost,Holding cost,Demand std dev\nA,100,5,2,20\n"))
    assert column(result, "demand_sd") == [{"value": 20, "unit": "month"}]
    assert "names no unit, so it is read per month" in notes_of(result)


@pytest.mark.parametrize(
    "rows",
    [
        "Total,300,10,4\nA,100,5,2\nB,200,5,2",
        "Total stock,300,,\nA,100,5,2\nB,200,5,2",
        "A,100,5,2\nB,200,5,2\nAll items,300,10,4",
        "A,100,5,2\nB,200,5,2\nAverage,150,5,2",
        "A,100,5,2\nB,200,5,2\nTotal,300,10,4\nRata-rata,150,,\nMax,200,5,2",
    ],
)
def test_summaries_are_left_out_and_listed(tmp_path, rows):
    result = imported(written(tmp_path, HEADER + rows))
    assert (column(result, "name"), "left out" in notes_of(result)) == (["A", "B"], True)


@pytest.mark.parametrize("name", ["Max", "Total"])
def test_an_item_named_like_a_summary_is_kept_and_pointed_out(tmp_path, name):
    result = imported(written(tmp_path, f"{HEADER}A,100,5,2\nB,200,5,2\n{name},70,5,2"))
    assert (column(result, "name"), "Row 4 is named like a total" in notes_of(result)) == (["A", "B", name], True)


def as_xlsx(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        code, whole, exact = (book.add_format({"num_format": each}) for each in ("00000", 9, "0.000%"))
        sheet.write_row(0, 0, SHOWN)
        for row in (1, 2):
            sheet.write(row, 0, 122 + row, code)
            sheet.write_row(row, 1, [100, 5, 20])
        sheet.write(1, 4, 1.2, whole)
        sheet.write_formula(2, 4, "=0.12125", exact, 0.12125)
        sheet.merge_range(1, 5, 2, 5, "X")


def as_ods(path):
    def cell(kind, value, text, more=""):
        marks = f'office:value-type="{kind}"' + (f' office:value="{value}"' if value else "")
        return f"<table:table-cell {marks}{more}><text:p>{text}</text:p></table:table-cell>"

    costs = "".join(cell("float", each, each) for each in (100, 5, 20))
    merged = cell("string", None, "X", ' table:number-rows-spanned="2"')
    rows = (
        "".join(cell("string", None, each) for each in SHOWN),
        cell("float", 123, "00123") + costs + cell("percentage", 1.2, "120%") + merged,
        cell("float", 124, "00124") + costs + cell("percentage", 0.12125, "12%") + "<table:covered-table-cell/>",
    )
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(path, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr(
            "content.xml", f'<office:spreadsheet><table:table table:name="A">{body}</table:table></office:spreadsheet>'
        )


@pytest.mark.parametrize("save", [as_xlsx, as_ods])
def test_a_workbook_is_read_as_it_shows(tmp_path, save):
    save(tmp_path / "book")
    result = imported(tmp_path / "book")
    assert column(result, "name") == ["00123", "00124"]
    assert column(result, "holding_rate") == [1.2, 0.12125]
    assert (column(result, "supplier"), "merged" in notes_of(result)) == (["X", "X"], True)
    assert (result.findings.unsettled, result.findings.bad_cells) == ([], [])


@pytest.mark.parametrize("code", ['0"%"', r"0.0\%", "0_%", "0", "#,##0.00", "General"])
def test_other_formats_leave_the_number(code):
    assert shown_by(code) is None


def exported_again(inputs, path):
    write_tables(lay_out(load_model("multi_item"), inputs), path)
    return imported(path)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_odd_names_and_an_unused_resource_come_back(tmp_path, suffix):
    items = [{"name": "A", **COSTS}, {"name": "#N/A", **COSTS}, {"name": "Total", **COSTS, "demand": 200}]
    inputs = {"items": items, "resources": [{"name": "W", "limit": 4}]}
    result = exported_again(inputs, tmp_path / f"items{suffix}")
    assert (result.scenarios[0].inputs, result.findings.bad_cells) == (inputs, [])


def test_what_a_csv_file_cannot_carry_is_said(tmp_path):
    items = [{"name": "A", **COSTS, "cost_target": 50, "over": {"group": "Y"}, "usage": {"W": 1}}]
    resources = [{"name": "W", "limit": 4, "hard": False, "over": {"group": "Z"}}]
    notes = notes_of(exported_again({"groups": ["Z", "Y"], "items": items, "resources": resources}, tmp_path / "a.csv"))
    assert all(words in notes for words in ("not their goals", "“W” has a soft limit and no goal", "priority groups"))


@pytest.mark.parametrize(
    ("header", "step", "rate"),
    [("Sales per day", 31, 365.25), ("Daily sales", 7, 365.25), ("Monthly sales", 31, 12), ("Annual demand", 31, 1)],
)
def test_sales_are_in_the_unit_of_their_header(tmp_path, header, step, rate):
    rows = "".join(f"{date(2025, 1, 1) + timedelta(step * at)},12\n" for at in range(8))
    read = history(written(tmp_path, f"Date,{header}\n{rows}"))
    assert fit("demand_trend", read.history).inputs["demand_start"] == pytest.approx(rate)


def test_thousands_and_two_digit_years_in_a_history_are_pointed_out(tmp_path):
    notes = notes_of(history(written(tmp_path, "Date,Sales (000 units)\n25-01-15,1\n25-02-15,2\n25-03-15,3\n")))
    assert ("does not convert" in notes, "If the year comes first" in notes) == (True, True)
