"""The order book, the months ahead, the dial and odd sales, on the sample shop."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.exporting.exported import sheets
from tests.gui.driving import click, type_over
from tests.gui.tables.hands import click_cell, texts, titles


@pytest.fixture
def tab(user):
    return user.go_to("multi_item")


def accept(dialog):
    QTest.keyClick(dialog, Qt.Key.Key_Return)


def test_there_are_six_pages_and_a_warning_leads_to_its_order(tab):
    assert tab.views.keys == ["order", "book", "ahead", "items", "suppliers", "goals"]
    click(tab.warnings.button)
    click(next(iter(tab.warnings.buttons.values())))
    assert (tab.views.key, tab.views.page("book").order.number) == ("book", "PO-1174")


def test_an_order_by_telephone_needs_a_number_of_its_own_and_can_be_reprinted(user, tab, tmp_path):
    def enter(dialog):
        dialog.editors["Lines"].item(1, 2).setText("24")
        type_over(dialog.editors["Order number"], "po-1174")
        accept(dialog)
        assert "already has the number" in dialog.fault.text()
        type_over(dialog.editors["Order number"], "Call 7")
        accept(dialog)

    page, before = user.view("book"), tab.draft.inputs
    with user.answering(enter):
        click(page.add_button)
    line = tab.draft.inputs["order_book"][-1]
    assert (line["item"], line["quantity"], line["due"]) == ("BH-102", 24, "2026-12-31")
    click_cell(page.orders.view, texts(page.orders.view, 0).index("Call 7"), 0)
    user.will_pick(tmp_path / "again.xlsx")
    with user.answering(lambda dialog: click(dialog.buttons[".xlsx"])):
        click(page.reprint_button)
    user.wait((tmp_path / "again.xlsx").exists)
    assert any("BH-102" in row and 24 in row for row in sheets(tmp_path / "again.xlsx")["Blue Hill Beverages"])
    user.menu("undo")
    assert tab.draft.inputs == before


def test_a_suppliers_real_lead_time_is_shown_and_can_be_used(user, tab):
    past = {"item": "CH-101", "quantity": 12, "received": 12, "ordered": "2026-10-01"}
    lines = [past | {"received_on": f"2026-10-{day}"} for day in (10, 12, 14)]
    tab.draft.set(("order_book",), [*tab.draft.inputs["order_book"], *lines])
    page = user.view("book")
    click(page.drawers.buttons["lead_times"])
    click(page.use_button)
    item = next(item for item in tab.draft.inputs["items"] if item["name"] == "CH-105")
    assert (item["lead_time"]["value"], item["lead_time_sd"]["value"]) == (11, 2)


def test_a_month_opens_into_suppliers_orders_and_lines_that_add_up(user, tab):
    page = user.view("ahead")
    user.wait(lambda: page.ahead)
    row = page.tree.topLevelItem(0)
    for _depth in range(3):
        page.tree.setCurrentItem(row)
        QTest.keyClick(page.tree, Qt.Key.Key_Right)
        parts = [float(row.child(at).text(1).replace(",", "")) for at in range(row.childCount())]
        assert sum(parts) == pytest.approx(float(row.text(1).replace(",", "")), abs=len(parts))
        row = row.child(0)
    click(page.drawers.buttons["at_risk"])
    view = page.tables["at_risk"].view
    assert "Chase order PO-1152" in texts(view, titles(view).index("What to do"))


def test_dragging_the_dial_or_typing_a_figure_sets_the_aim(user, tab):
    def reached(key):
        user.settle()
        return tab.live.answer.output()["expected"][key]

    dial = user.view("goals").dial
    user.wait(lambda: dial.plot_view and dial.plot_view.canvas.chart)
    assert "Cutting the plan's stock by 15% loses" in dial.sentence.text()
    canvas = dial.plot_view.canvas
    start, end = (QPoint(round(canvas.chart.x_scale.pixel(value)), 150) for value in (12_000, 9_500))
    QTest.mousePress(canvas.viewport(), Qt.MouseButton.LeftButton, pos=start)
    QTest.mouseMove(canvas.viewport(), end)
    QTest.mouseRelease(canvas.viewport(), Qt.MouseButton.LeftButton, pos=end)
    assert (tab.draft.inputs["stock_aim"], reached("average_stock_value")) == (
        "stock_value",
        pytest.approx(9_500, rel=0.02),
    )
    type_over(dial.edits["fill_rate"], "96")
    assert (reached("fill_rate"), "stock_value" in tab.draft.inputs) == (pytest.approx(0.96, abs=0.003), False)


def test_an_odd_week_is_asked_about_and_moves_the_forecast_once_it_is_called_real(user, tab):
    def demand():
        user.settle()
        return tab.live.answer.output()["demands"][0]

    usual = demand()
    tab.draft.set(("items", 0, "sales"), [*tab.draft.inputs["items"][0]["sales"][:-1], 900])
    assert demand() == pytest.approx(usual, rel=0.05)
    assert any("Odd sales" in each for each in tab.warnings.warnings)
    page = user.view("odd")
    click_cell(page.odd.view, 0, 0)
    click(page.buttons["real"])
    assert demand() > 1.3 * usual


def test_a_promotion_from_an_items_line_raises_its_order_and_shows_in_its_picture(user, tab):
    def promote(dialog):
        type_over(dialog.editors["Times the usual sales"], "4")
        accept(dialog)

    page = user.view("order")
    click_cell(page.view, 1, 0)
    item = int(page.lines.items[1])
    before = page.lines.quantity(item)
    with user.answering(promote):
        page.commands.actions[2].trigger()
    user.settle()
    assert page.lines.quantity(item) > 1.3 * before
    assert [band.name for band in page.why.plot_view.plot.bands] == ["Promotion"]


def test_a_lines_reason_moves_to_the_panel_that_explains_it_and_back(user, tab):
    page = user.view("order")
    reasons = len(page.lines.headings) - 1
    click_cell(page.view, 1, 1)
    assert page.why.reason.text() == page.lines.index(1, reasons).data() == "Runs out before delivery"
    assert page.view.isColumnHidden(reasons)
    click(page.why.close_button)
    assert not page.view.isColumnHidden(reasons)
    user.window.resize(1920, 1080)
    click_cell(page.view, 2, 1)
    user.wait(lambda: page.why.isVisible() and not page.view.isColumnHidden(reasons))
