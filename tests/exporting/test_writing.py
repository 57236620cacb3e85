import errno
import io
import os
import tempfile
import zipfile

import pytest
from xlsxwriter.packager import Packager

from lotwise.core.errors import Cancelled, UserError
from lotwise.exporting import order_lists
from lotwise.exporting.contents import contents
from lotwise.exporting.writing import write_contents, write_item_table, write_order_lists
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve
from tests.exporting.exported import pallets, report_of, sheets, shop


def write_report(report, path, progress):
    write_contents(contents(report), path, progress)


EXPORTS = pytest.mark.parametrize(
    ("write", "suffix"),
    [
        (write_report, ".xlsx"),
        (write_report, ".csv"),
        (write_item_table, ".xlsx"),
        (write_item_table, ".csv"),
        (write_order_lists, ".xlsx"),
        (write_order_lists, ".zip"),
    ],
)


@pytest.fixture
def old(tmp_path, monkeypatch, suffix):
    """A file that the test must leave as it is, with nothing beside it, scratch files included."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    path = tmp_path / f"old{suffix}"
    path.write_text("old")
    yield path
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {path.name: "old"}


def disk_full(*_arguments):
    raise OSError(errno.ENOSPC, "No space left on device")


@EXPORTS
@pytest.mark.parametrize("when", [0.5, 1])
def test_cancelling_leaves_the_old_file(write, old, when):
    def progress(share):
        if share >= when:
            raise Cancelled

    with pytest.raises(Cancelled):
        write(report_of(shop([f"I{at}" for at in range(600)])), old, progress)


@EXPORTS
def test_a_full_disk_says_so_and_leaves_the_old_file(write, old, monkeypatch):
    monkeypatch.setattr(os, "fsync", disk_full)
    monkeypatch.setattr(Packager, "_write_styles_file", disk_full)
    with pytest.raises(UserError, match=f"Cannot write {old.name}: the disk is full"):
        write(report_of(shop("ABC")), old, lambda _share: None)


def test_each_supplier_gets_its_own_items_and_none_of_our_costs(tmp_path):
    scenario = shop("ABCDEF")
    scenario.inputs["items"][5]["demand"] = 0
    write_order_lists(report_of(scenario), tmp_path / "lists.xlsx")
    found = sheets(tmp_path / "lists.xlsx")
    assert {name: [row[0] for row in rows[4:]] for name, rows in found.items()} == {
        "North": ["A", "D"],
        "South": ["B", "E"],
        "No supplier": ["C"],
    }
    quantities = solve(load_model("multi_item"), scenario.inputs).best_plan()["quantities"]
    assert quantities[4] in found["South"][5]
    assert found["North"][3] == ["Item", "Order quantity (units)", "Time between orders (days)"]


def test_the_archive_has_a_workbook_for_each_supplier_under_a_harmless_name(tmp_path):
    suppliers = ("../a", "A", "=CON", "a")
    write_order_lists(report_of(shop("WXYZ", suppliers)), tmp_path / "lists.zip")
    with zipfile.ZipFile(tmp_path / "lists.zip") as archive:
        books = {name: sheets(io.BytesIO(archive.read(name))) for name in archive.namelist()}
    assert len({name.casefold() for name in books if "/" not in name}) == 4
    told = {rows[0][0]: [row[0] for row in rows[4:]] for book in books.values() for rows in book.values()}
    assert told == {supplier: [item] for supplier, item in zip(suppliers, "WXYZ", strict=True)}


@pytest.mark.parametrize(
    ("limit", "name", "message"),
    [("MOST_SUPPLIERS", "a.xlsx", "limit is 2 order lists"), ("MOST_PRINTED", "a.pdf", "up to 2 items")],
)
def test_order_lists_past_a_limit_are_refused_and_never_cut(limit, name, message, tmp_path, monkeypatch):
    monkeypatch.setattr(order_lists, limit, 2)
    with pytest.raises(UserError, match=message):
        write_order_lists(report_of(shop("ABC")), tmp_path / name)


@pytest.mark.parametrize(("write", "message"), [(write_order_lists, "many items"), (write_item_table, "no items")])
def test_a_model_without_items_says_so(write, message, tmp_path):
    with pytest.raises(UserError, match=message):
        write(report_of(pallets()), tmp_path / "a.xlsx")
