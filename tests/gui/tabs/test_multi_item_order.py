import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.gui.tabs.multi_item.order_page import SupplierHeading
from tests.exporting.exported import sheets
from tests.gui.driving import click, type_over
from tests.gui.tables.hands import click_cell, start_typing, texts, titles, type_cell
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


def test_lines_stand_under_their_suppliers_those_with_an_order_first(page):
    assert [each.name.text() for each in page.view.headings.values()] == ["North", "West", "South"]
    assert texts(page.view, 0) == ["", "Rice", "Oats", "", "Soap", "Wax", "", "Tea"]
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
    assert "25 Jan 2027" in list(page.view.headings.values())[2].sentence.text()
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


def test_with_nothing_due_the_answer_says_what_comes_next_and_a_line_can_be_added(user):
    inputs = shop()
    del inputs["items"][3]
    page = open_shop(user, inputs).views.page("order")
    click(page.mark_button)
    user.wait(lambda: page.draft.inputs is not inputs)
    user.settle()
    assert (page.send_button.isEnabled(), "Next is" in user.settle()) == (False, True)
    items = user.view("items").table
    click_cell(items.view, 1, 0)
    items.order_action.trigger()
    user.wait(lambda: "order_changes" in page.draft.inputs)
    user.settle()
    assert list(ordered(page)) == ["Rice"]
    ahead = user.view("ahead")
    click(ahead.drawers.buttons["excess"])
    assert texts(ahead.tables["excess"].view, 0)[0] == "Salt"


def test_lines_are_searched_sorted_and_folded(page):
    QTest.keyClicks(page.search, "wa")
    assert texts(page.view, 0) == ["", "Wax"]
    page.search.clear()
    click(page.view.header.viewport(), QPoint(20, 10))
    assert texts(page.view, 0)[:3] == ["", "Oats", "Rice"]
    click(page.view.headings[0].fold_button)
    assert texts(page.view, 0)[:3] == ["", "", "Soap"]


def test_a_selected_line_shows_a_sum_that_adds_up_and_every_button_stays_in_view(page):
    click_cell(page.view, row_of(page, "Rice"), "Item")
    QApplication.processEvents()
    *terms, total = (units.text() for _words, units in page.why.rows if units.isVisible())
    assert (sum(float(each.replace("−", "-").replace(" ", "")) for each in terms), total) == (220, "= 220")
    assert [each.name for each in page.why.plot_view.plot.series][:2] == ["With this order", "Without"]
    assert all(each.geometry().right() <= page.view.viewport().width() for each in page.view.headings.values())


def test_a_spending_limit_cuts_the_order_and_says_what_that_costs(user, page):
    type_over(page.limit, "3000")
    user.settle()
    assert 2500 < page.lines.order.value <= 3000
    assert "The limit cuts" in page.cuts.text()


def test_a_line_that_is_put_off_stays_away_until_its_day(user, page):
    click_cell(page.view, row_of(page, "Rice"), "Item")
    with user.answering(lambda dialog: QTest.keyClick(dialog, Qt.Key.Key_Return)):
        page.commands.actions[0].trigger()
    for day, back in (("2027-01-11", False), ("2027-02-01", True)):
        page.draft.set(("stock_date",), day)
        user.settle()
        assert ("Rice" in texts(page.view, 0)) == back


def test_a_quantity_that_breaks_a_pack_is_pointed_out(user, page):
    type_cell(page.view, row_of(page, "Rice"), "Order", "125")
    QApplication.processEvents()
    user.settle()
    assert cell(page, "Rice", "Reason") == "Not whole packs of 10"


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
