"""What a workbook shows beyond its values, and old workbooks written as bare records."""

import struct

import openpyxl
import pytest
import xlsxwriter

from lotwise.tables import limits
from lotwise.tables.number_formats import currency_of
from lotwise.tables.sheets import read_sheets
from tests.importing import saving
from tests.importing.tables import imported
from tests.importing.test_scenarios import items_of

ROWS = [["SKU", "Sales", "Qty", "Order cost", "Holding cost"], ["A", 900, 10, 5, 2], ["B", 700, 20, 5, 2]]


def record(code, data):
    return struct.pack("<HH", code, len(data)) + data


def bare_xls(version, blanks=()):
    """As web programs write it: a start, labels and numbers, an end, and no formats."""
    start, offset, style, size = (0x9, 0, bytes(3), "<B") if version == 2 else (0x809, 0x200, bytes(2), "<H")
    data = record(start, struct.pack("<HH", 2, 0x10) if version == 2 else struct.pack("<6H", 0, 0x10, 0, 0, 0, 0)[:8])
    for at, row in enumerate(ROWS):
        for column, cell in enumerate(row):
            text = isinstance(cell, str)
            value = struct.pack(size, len(cell)) + cell.encode() if text else struct.pack("<d", cell)
            data += record(offset + 3 + text, struct.pack("<HH", at, column) + style + value)
    data += b"".join(record(offset + 1, struct.pack("<HH", *place) + style) for place in blanks)
    return data + record(0xA, b"")


@pytest.mark.parametrize("version", [2, 5])
def test_an_xls_with_no_container(tmp_path, version):
    (tmp_path / "bare.xls").write_bytes(bare_xls(version))
    assert read_sheets(tmp_path / "bare.xls")[0].rows == ROWS


def test_formatted_empty_cells_do_not_count(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 100)
    (tmp_path / "bare.xls").write_bytes(bare_xls(2, [(1, 255), (9000, 255)]))
    assert read_sheets(tmp_path / "bare.xls")[0].rows == ROWS


def test_hidden_rows_and_money_belong_to_their_own_sheet(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "table.xlsx") as book:
        book.add_worksheet("Cover").write(0, 0, "Read me")
        sheet = book.add_worksheet("Data")
        sheet.set_column(1, 1, None, book.add_format({"num_format": '"Rp"#,##0'}))
        sheet.set_row(2, None, None, {"hidden": True})
        for at, row in enumerate(ROWS):
            sheet.write_row(at, 0, ["Demand" if cell == "Sales" else cell for cell in row])
    openpyxl.load_workbook(tmp_path / "table.xlsx").save(tmp_path / "again.xlsx")
    for name in ("table.xlsx", "again.xlsx"):
        looks = [(sheet.hidden_rows, sheet.signs) for sheet in read_sheets(tmp_path / name)]
        assert looks == [([], {}), ([3], {1: {"Rp": 2}})]
        assert any("“Demand” holds money" in gap.text for gap in imported(tmp_path / name).findings.gaps)


def test_hidden_rows_and_money_in_an_ods(tmp_path):
    rows = [f"<table:table-row>{''.join(map(saving.ods_cell, row))}</table:table-row>" for row in ROWS]
    rows[2] = rows[2].replace("<table:table-row>", '<table:table-row table:visibility="filter">')
    money = "".join(rows).replace('"float" office:value="900.0"', '"currency" office:currency="EUR" office:value="900"')
    (sheet,) = read_sheets(path := saving.ods_of(money, tmp_path))
    assert (sheet.hidden_rows, sheet.signs) == ([3], {1: {"€": 1}})
    assert [item["demand"] for item in items_of(imported(path))] == [10, 20]


@pytest.mark.parametrize(
    ("code", "sign"),
    [("[$€-407]0.00", "€"), (r"_-\R\p* #,##0_-", "Rp"), ("[$-409]0", None), ("[Red]0.00", None), ('0 "pcs"', None)],
)
def test_the_currency_of_a_format(code, sign):
    assert currency_of(code) == sign


def test_a_sheet_of_suppliers_gives_their_terms(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "table.xlsx") as book:
        for rows in (
            [["SKU", "Vendor", "Demand", "Holding cost"], ["A", "Orrin", 9, 2]],
            [["Vendor", "Delivery charge", "Phone"], ["Orrin", 40, "none"]],
        ):
            sheet = book.add_worksheet()
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    result = imported(tmp_path / "table.xlsx")
    assert (result.findings.unsettled, result.scenarios[0].inputs["suppliers"]) == (
        [],
        [{"name": "Orrin", "order_cost": 40}],
    )
