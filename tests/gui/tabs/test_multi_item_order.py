import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.gui.tabs.multi_item.order_page import SupplierHeading
from tests.exporting.exported import sheets
from tests.gui.driving import click
from tests.gui.tables.hands import click_cell, press, start_typing, texts, titles, type_cell
from tests.gui.tabs.small_shop import open_shop, shop


@pytest.fixture
def page(user):
    tab = open_shop(user)
    assert tab.views.key == "order"
    return tab.views.page("order")


def row_of(page, item):
    return texts(page.view, 0).index(item)


def cell(page, item, title):
    return texts(page.view, titles(page.view).index(title))[row_of(page, item)]


def buttons(page, supplier):
    return next(each.buttons for each in page.view.headings.values() if each.name.text() == supplier)


def tick(page, item):
    box = page.view.visualRect(page.lines.index(row_of(page, item), 0))
    click(page.view.viewport(), QPoint(box.left() + 10, box.center().y()))


def ordered(page):
    output = page.live.answer.output()["order_now"]
    return {
        item["name"]: quantity for item, quantity in zip(page.draft.inputs["items"], output, strict=True) if quantity
    }


def test_lines_stand_under_their_suppliers_most_urgent_first(page):
    assert [each.name.text() for each in page.view.headings.values()] == ["North", "South", "West"]
    assert texts(page.view, 0) == ["", "Rice", "Oats", "", "Tea", "", "Soap", "Wax"]
    # 200 to cover two weeks, plus the plan's 140, less a week's 100 and the 20 in stock.
    wanted = {"In stock": "20", "Days of cover": "1", "Order": "220", "Packs": "22"}
    assert {title: cell(page, "Rice", title) for title in wanted} == wanted
    assert cell(page, "Rice", "Value").startswith("4,400")
    assert page.view.header.length() <= page.view.viewport().width()


def test_a_line_is_changed_left_out_and_put_back(user, page):
    before = page.draft.inputs
    type_cell(page.view, row_of(page, "Rice"), "Item", "300")
    tick(page, "Oats")
    user.settle()
    assert page.draft.inputs["order_changes"] == {"Rice": 300, "Oats": 0}
    assert (cell(page, "Rice", "Packs"), "Oats" in ordered(page)) == ("30", False)
    click_cell(page.view, row_of(page, "Oats"), "Reason")
    QTest.keyClicks(page.view, " ")
    assert page.draft.inputs["order_changes"] == {"Rice": 300}
    click(page.reset_button)
    assert page.draft.inputs == before


@pytest.mark.parametrize("text", ["-5", "many", "1e999"])
def test_a_quantity_that_is_none_is_refused_in_words(page, text):
    type_cell(page.view, row_of(page, "Rice"), "Order", text)
    QApplication.processEvents()
    assert "order_changes" not in page.draft.inputs
    assert (page.notice.isVisible(), "not changed" in page.notice.text()) == (True, True)


def test_top_ups_are_marked_and_can_be_removed(user, page):
    assert "top" in cell(page, "Wax", "Reason").lower()
    click(buttons(page, "West")["Remove top-ups"])
    user.settle()
    assert ("Soap" in ordered(page), "Wax" in ordered(page)) == (True, False)


def test_an_urgent_item_shows_out_of_turn_and_its_supplier_is_brought_forward(user, page):
    assert (list(buttons(page, "South")), "Tea" in ordered(page)) == (["Bring forward"], False)
    assert "25 Jan 2027" in list(page.view.headings.values())[1].sentence.text()
    click(buttons(page, "South")["Bring forward"])
    user.settle()
    assert ordered(page)["Tea"] == 450
    assert sum(each.isVisible() for each in page.findChildren(SupplierHeading)) == 3
    click(buttons(page, "South")["Wait for its turn"])
    user.settle()
    tick(page, "Tea")
    assert page.draft.inputs["order_changes"] == {"Tea": 450}


def test_marking_takes_what_is_still_being_typed_and_is_one_step(user, page):
    start_typing(page.view, row_of(page, "Rice"), "Order", "500")
    click(buttons(page, "North")["Mark as ordered"])
    user.wait(lambda: "on_order" in page.draft.inputs["items"][1])
    user.settle()
    inputs = page.draft.inputs
    assert (inputs["items"][1]["on_order"], inputs["suppliers"][2]) == (
        500,
        {"name": "North", "last_order": "2027-01-04"},
    )
    assert (set(ordered(page)), page.notice.text()) == ({"Soap", "Wax"}, "2 lines now count as on order.")
    user.menu("undo")
    assert page.draft.inputs == shop(order_changes={"Rice": 500})
    assert not page.notice.isVisible()


def test_with_nothing_due_the_page_shows_what_comes_next_and_a_line_can_be_added(user):
    inputs = shop()
    del inputs["items"][3]
    page = open_shop(user, inputs).views.page("order")
    click(page.mark_button)
    user.wait(lambda: page.draft.inputs is not inputs)
    user.settle()
    coming = page.tables["due_next"].view
    assert (page.send_button.isEnabled(), page.view.isVisible(), coming.isVisible()) == (False, False, True)
    first = texts(coming, titles(coming).index("Item"))[0]
    click_cell(coming, 0, 0)
    press("Return")
    user.settle()
    assert list(ordered(page)) == [first]
    click(page.drawers.buttons["excess"])
    assert texts(page.tables["excess"].view, 0)[0] == "Salt"


@pytest.mark.parametrize(("supplier", "wanted"), [("North", ["North"]), (None, ["North", "West"])])
def test_orders_are_sent_to_one_supplier_or_to_all(user, page, tmp_path, supplier, wanted):
    def send(dialog):
        QTest.keyClicks(dialog.name, "Corner Shop")
        click(dialog.buttons[".xlsx"])

    user.will_pick(path := tmp_path / "order.xlsx")
    with user.answering(send):
        click(buttons(page, supplier)["Send…"] if supplier else page.send_button)
    user.wait(path.exists)
    assert list(sheets(path)) == wanted
    user.wait(page.notice.isVisible)
    assert page.notice.text().startswith("Saved as order.xlsx.")


def test_no_order_can_be_sent_from_inputs_that_have_no_plan(user, page):
    page.view.setFocus()
    page.draft.set(("items", 0, "demand"), -1)
    user.settle()
    user.view("order")
    assert not any(each.isEnabled() for each in (page.send_button, page.mark_button, buttons(page, "North")["Send…"]))
