import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from lotwise.core.errors import Cancelled
from lotwise.storage.files import FileError
from lotwise.tables import limits, sheets
from lotwise.tables.findings import Topic, Unsettled
from lotwise.tables.sheets import read_sheets
from tests.importing import saving
from tests.importing.tables import ITEMS, imported, written

HEADER = ["SKU", "Demand", "Order cost", "Holding cost", "MOQ"]


@pytest.fixture
def no_calamine(monkeypatch):
    """What is refused must be refused before the reader can allocate for it."""

    class Untouchable:
        @staticmethod
        def from_filelike(_file):
            raise KeyboardInterrupt

    monkeypatch.setattr(sheets, "CalamineWorkbook", Untouchable)


def edited(path, part, change):
    with zipfile.ZipFile(path) as packed:
        parts = {name: packed.read(name) for name in packed.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in parts.items():
            packed.writestr(name, change(content) if name.endswith(part) else content)
    return path


def reasons(path):
    return [(cell.row, cell.column, cell.reason.split(".")[0]) for cell in imported(path).findings.bad_cells]


def test_errors_and_formulas_with_no_value_are_bad_cells_in_an_optional_column(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "table.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for row, stored in enumerate(("#REF!", "", 0, 12), 1):
            sheet.write_row(row, 0, [f"A{row}", 100, 5, 2])
            sheet.write_formula(row, 4, "=X1", None, stored)
    assert reasons(tmp_path / "table.xlsx") == [
        (2, "MOQ", "The formula gives the error #REF!"),
        (3, "MOQ", "The formula has no stored value"),
        (4, "MOQ", "The formula has no stored value"),
    ]


def test_errors_and_formulas_with_no_value_in_ods(tmp_path):
    error = 'office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>#N/A</text:p>'
    ends = [
        "",
        f'<table:table-cell table:formula="of:=X1" {error}</table:table-cell>',
        '<table:table-cell table:formula="of:=X1"/>',
    ]
    rows = zip([HEADER, ["A", 100, 5, 2], ["B", 100, 5, 2]], ends, strict=True)
    content = "".join(
        f"<table:table-row>{''.join(map(saving.ods_cell, row))}{end}</table:table-row>" for row, end in rows
    )
    assert reasons(saving.ods_of(content, tmp_path)) == [
        (2, "MOQ", "The formula gives the error #N/A"),
        (3, "MOQ", "The formula has no stored value"),
    ]


@pytest.mark.parametrize("addresses", [True, False])
def test_a_far_away_cell_is_refused(tmp_path, no_calamine, addresses):
    book = openpyxl.Workbook()
    book.active.append(range(500))
    book.active["A900000"] = 1
    book.save(path := tmp_path / "table.xlsx")
    if not addresses:
        edited(path, "sheet1.xml", lambda content: re.sub(rb'<c r="\w+"', b"<c", content))
    with pytest.raises(FileError, match="reach row 900,000 and column 500"):
        read_sheets(path)


def test_a_far_away_format_is_harmless(tmp_path):
    book = openpyxl.load_workbook(path := saving.xlsx()(ITEMS, tmp_path))
    book.active["XFD1048576"].number_format = "0.00"
    book.save(path)
    assert len(read_sheets(path)[0].rows) == len(ITEMS)


def test_repeated_ods_rows_are_refused(tmp_path, no_calamine):
    cell = '<table:table-cell table:number-columns-repeated="900" office:value-type="float" office:value="1"/>'
    path = saving.ods_of(f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>', tmp_path)
    with pytest.raises(FileError, match="reach row 1,000,000 and column 900"):
        read_sheets(path)


def test_what_unpacks_past_the_limit_is_refused(tmp_path, no_calamine, monkeypatch):
    padded = edited(saving.xlsx()(ITEMS, tmp_path), "sheet1.xml", lambda content: content + b" " * 2_000_000)
    monkeypatch.setattr(limits, "PACKING_JUDGED_FROM", 1_000_000)
    with pytest.raises(FileError, match="150 times its own size"):
        read_sheets(padded)
    monkeypatch.setattr(limits, "LARGEST_UNPACKED", 1_000_000)
    with pytest.raises(FileError, match="unpacks to more than the limit of 1 MB"):
        read_sheets(padded)
    with xlsxwriter.Workbook(tmp_path / "copies.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["x" * 30_000] * 100)
    with pytest.raises(FileError, match="unpacks"):
        read_sheets(tmp_path / "copies.xlsx")
    spaces = (
        '<table:table-cell office:value-type="string"><text:p><text:s text:c="2000000"/></text:p></table:table-cell>'
    )
    with pytest.raises(FileError, match="unpacks"):
        read_sheets(saving.ods_of(f"<table:table-row>{spaces}</table:table-row>", tmp_path))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "It is empty"),
        (b"\r\n,,\r\n", "It is empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x81", "neither text nor a workbook"),
        (b"<html><body><table>", "web page"),
        (b'{"format": "lotwise-project"}', "JSON"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        (b'SKU,Demand\nA,1\n"B,2\nC,3\n', "Row 3 has a quotation mark that is never closed"),
        (b"a" + b",a" * 1500, "1,000 columns"),
        (b"a,1\n" * 1_100_000, "1,048,576 rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_table_is_refused_by_cause(tmp_path, content, cause):
    (tmp_path / "table.xls").write_bytes(content)
    with pytest.raises(FileError, match=f"Cannot open table.xls.*{cause}"):
        read_sheets(tmp_path / "table.xls")


def test_a_panic_in_the_reader_is_a_damaged_file(tmp_path, monkeypatch):
    class Panic(BaseException):
        pass

    class Panicking:
        @staticmethod
        def from_filelike(_file):
            raise Panic

    monkeypatch.setattr(sheets, "CalamineWorkbook", Panicking)
    with pytest.raises(FileError, match="damaged"):
        read_sheets(saving.xlsx()(ITEMS, tmp_path))


def test_a_code_page_is_a_guess_that_is_told_and_can_be_changed(tmp_path):
    (path := tmp_path / "table.csv").write_bytes("SKU,Demand\nЧай,5\n".encode("cp1251"))
    assert [note.topic for note in read_sheets(path)[0].notes] == [Topic.ENCODING]
    assert read_sheets(path, "cp1251") == [sheets.Sheet("", [["SKU", "Demand"], ["Чай", "5"]], notes=[])]
    for encoding in ("utf-8", "klingon"):
        with pytest.raises(Unsettled, match=encoding):
            read_sheets(path, encoding)


def test_guards_are_undone_and_stray_quotes_kept(tmp_path):
    path = written(tmp_path, 'Name,N\n\'=SUM(A1),1\n\'\'x,2\n\'tis,3\n="00123",4\n12" pipe,5\n"Big" box,6\n')
    assert [row[0] for row in read_sheets(path)[0].rows[1:]] == [
        "=SUM(A1)",
        "'x",
        "'tis",
        "00123",
        '12" pipe',
        "Big box",
    ]


@pytest.mark.parametrize("save", [saving.text(), saving.xlsx(), saving.ods])
def test_reading_can_be_cancelled(tmp_path, save):
    def cancel(_share):
        raise Cancelled

    with pytest.raises(Cancelled):
        read_sheets(save(ITEMS, tmp_path), progress=cancel)


@given(st.lists(st.sampled_from([*",;\t\n\n\"'%-", "SKU", "Demand", "Total", "1", "1.250", "2026-01", "1e999"])))
def test_any_text_is_read_or_refused(tmp_path_factory, pieces):
    path = written(tmp_path_factory.getbasetemp(), "SKU,Demand,Order cost,Holding cost\n" + "".join(pieces))
    try:
        assert len(imported(path).scenarios) == 1
    except FileError as error:
        assert str(error).endswith(".")  # noqa: PT017


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("Item;Demand (units, per year);Cost (Rp)\nA;1,5;2,5\nB;2,5;3\n", ["B", "2,5", "3"]),
        ("Stock, by item, 2026\nSKU\tQty\nTea, green\t1,5\nRice, red\t2,5\n", ["Rice, red", "2,5"]),
        ("2026-01;1,5\n2026-02;2,5\n2026-03;3,5\n", ["2026-03", "3,5"]),
        ("SKU,Note,Qty\nA,big; red; round,1\nB,small; red; round,2\n", ["B", "small; red; round", "2"]),
        ("Bulan;2026\nJan;1,5\nFeb;2,5\n", ["Feb", "2,5"]),
    ],
)
def test_the_delimiter_is_told_from_marks_inside_cells(tmp_path, text, last):
    assert read_sheets(written(tmp_path, text))[0].rows[-1] == last
