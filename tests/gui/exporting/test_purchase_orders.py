import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lotwise.exporting.buyer import Buyer
from lotwise.storage import project_file
from lotwise.storage.project import Project
from tests.exporting.exported import pdf_pages, sheets, shop, stocked
from tests.gui.driving import click, type_over


@pytest.fixture
def opened(user, tmp_path):
    def open_project(scenario):
        project_file.save(Project((scenario,)), tmp_path / "shop.lotwise")
        user.will_pick(tmp_path / "shop.lotwise")
        user.menu("open")
        user.go_to("multi_item")
        return user

    return open_project


def test_the_buyer_is_asked_once_and_kept(opened, tmp_path):
    def first(dialog):
        QTest.keyClicks(dialog.name, "Corner Shop")
        QTest.keyClicks(dialog.address, "1 High Street")
        QTest.keyClick(dialog.name, Qt.Key.Key_Return)

    user = opened(stocked())
    for name, answer in (("a.pdf", first), ("b.xlsx", lambda dialog: click(dialog.buttons[".xlsx"]))):
        user.will_pick(tmp_path / name)
        with user.answering(answer):
            user.menu("orders")
    assert ["CornerShop1HighStreet" in page for page in pdf_pages(tmp_path / "a.pdf")] == [True, True]
    assert "Corner Shop" in [row[0] for row in sheets(tmp_path / "b.xlsx")["South"]]
    assert (Buyer.of(user.project), user.window.document.history.count()) == (Buyer("Corner Shop", "1 High Street"), 1)


def test_one_order_takes_the_number_that_is_typed(opened, tmp_path):
    def number(dialog):
        type_over(dialog.number, "2027/41")
        click(dialog.buttons[".pdf"])

    user = opened(stocked(items=stocked().inputs["items"][:2]))
    user.will_pick(tmp_path / "a.pdf")
    with user.answering(number):
        user.menu("orders")
    assert pdf_pages(tmp_path / "a.pdf")[0].startswith("Purchaseorder2027/41")


def test_without_stock_it_says_what_is_missing(opened):
    user = opened(shop(["Tea"]))
    with user.answering("OK") as texts:
        user.menu("orders")
    assert "stock on hand" in texts[0]
