import codecs
import gettext
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotwise.core import text
from lotwise.core.description import Column, Description, Figure, Table
from lotwise.core.fields import Kind
from lotwise.core.typing_numbers import read
from lotwise.exporting.contents import contents
from lotwise.exporting.csv_file import cell
from lotwise.exporting.writing import write_contents, write_tables
from tests.exporting.exported import csv_rows, pallets, report_of


@pytest.mark.parametrize(
    ("language", "line"),
    [("en", "Teh; é,-1234567.5,12.5%,2027-03-01,Yes,3,"), ("id", '"Teh; é";-1234567,5;12,5%;2027-03-01;Yes;3;')],
)
def test_it_is_written_as_excel_reads_it_in_that_language(language, line, tmp_path):
    text.install(language, gettext.NullTranslations())
    columns = (
        Column("A", ["Teh; é"], Kind.TEXT),
        Column("B", np.array([-1234567.5]), Kind.MONEY),
        Column("C", [0.125], Kind.FRACTION),
        Column("D", [date(2027, 3, 1)], Kind.DATE),
        Column("E", np.array([True]), Kind.FLAG),
        Column("F", [Figure("", "", np.int64(3), Kind.COUNT)]),
        Column("G", np.array([np.nan])),
    )
    write_tables([Table("", "", columns)], tmp_path / "a.csv")
    data = (tmp_path / "a.csv").read_bytes()
    assert data.startswith(codecs.BOM_UTF8)
    assert data.decode().split("\r\n")[1:] == [line, ""]


@pytest.mark.parametrize("name", ["=SUM(A1)", "-2+3", "+1", "@a", "\tx", "\rx", "'tis"])
def test_text_that_could_be_a_formula_is_guarded(name):
    assert (cell(name), cell("a" + name)) == ("'" + name, "a" + name)


@given(st.floats(-1e30, 1e30) | st.just(1.125), st.sampled_from([Kind.MONEY, Kind.FRACTION]))
def test_a_number_reads_back_the_same_and_in_one_way_only(value, kind):
    reading = read(cell(value, kind))
    assert (reading.point, reading.ambiguous) == (value, False)


def test_a_report_is_its_blocks_one_under_another(tmp_path):
    study = Description("-5% is safe", tables=(Table("", "Sweep", (Column("At", [-0.5]),)),))
    write_contents(contents(report_of(pallets("=A1"), studies=(study,))), tmp_path / "a.csv")
    rows = csv_rows(tmp_path / "a.csv")
    assert rows[0] == ["'=A1", "Pallet production"]
    assert rows[1][0].startswith("Order 2,820 units")
    assert rows[rows.index(["Deliveries"]) + 2] == ["1", "0", "940", "940"]
    assert ["Holding rate", "24%", "per year"] in rows
    assert rows[-6:] == [["'-5% is safe"], [], ["Sweep"], ["At"], ["-0.5"], []]
