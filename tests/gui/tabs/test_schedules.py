import pytest
from PySide6.QtWidgets import QApplication

from lotwise.gui.form.groups import EitherEditor
from tests.gui.driving import choose, click
from tests.gui.tables.hands import click_cell, paste, press, titles, type_cell

ROW = "Mar 2027\tApr 2027\tMay 2027\tJun 2027\n300\t280\t420\t700\n"


def test_one_click_turns_a_copied_forecast_into_dated_orders_and_another_saves_them(user, tmp_path):
    user.window.resize(1366, 768)
    tab = user.go_to("demand_trend")
    QApplication.clipboard().setText(ROW)
    assert not tab.forecast.paste_button.visibleRegion().isEmpty()
    click(tab.forecast.paste_button)
    assert "on 1 Mar 2027" in user.settle()
    assert [tab.forecast.cells.row_title(row) for row in range(4)] == ROW.splitlines()[0].split("\t")
    assert tab.forecast.total.text() == "1,700 units in 4 months"
    assert "1,700 units" in tab.panel.saving.text()
    user.will_pick(tmp_path / "orders.ics")
    click(tab.calendar_button)
    assert "DTSTART;VALUE=DATE:20270301" in (tmp_path / "orders.ics").read_text("utf-8")
    user.menu("undo")
    assert tab.forecast.total.text() == "10,920 units in 12 months"


def test_a_forecast_is_typed_into_an_empty_scenario_and_shortened(user):
    tab = user.go_to("demand_trend")
    tab.scenario_bar.add_empty()
    user.activate()
    type_cell(tab.forecast.view, 0, 0, "5")
    for key in ("7", "Return", "9", "Return"):
        press(key)
        QApplication.processEvents()
    assert tab.draft.inputs["forecast"] == [5, 7, 9]
    user.enter("order_cost", "3")
    assert user.enter("holding_cost", "2").startswith("Order")
    click_cell(tab.forecast.view, 2, 0)
    press("Del")
    assert tab.draft.inputs["forecast"] == [5, 7]


def test_only_a_line_or_a_curve_asks_how_far_to_plan(user):
    tab = user.go_to("demand_trend")
    for form, asked in ((1, True), (2, True), (0, False)):
        choose(tab.findChild(EitherEditor).choice, form)
        user.settle()
        assert user.row("horizon").isVisible() is asked
        assert "10,920 units" in tab.panel.saving.text()


@pytest.mark.parametrize("model", ["falling_price", "demand_trend"])
def test_terms_are_entered_by_mouse_and_the_plan_follows(user, model):
    tab = user.go_to(model)
    assert user.row("lead_time").unit.currentData() == "day"
    user.enter("start_date", "2027-01-01")
    user.enter("pack_size", "48")
    click(user.row("delivery_days").buttons["tue"])
    assert "on Tue 5 Jan 2027" in user.settle()
    assert "out of stock for 4 days" in tab.panel.warnings.text()
    click(user.row("delivery_days").buttons["tue"])
    assert "delivery_days" not in tab.draft.inputs


def test_my_own_plan_takes_dates_as_they_are_written(user):
    tab = user.go_to("demand_trend")
    view = user.view("own_plan")
    user.activate()
    assert titles(tab.own_orders.view) == ["Arrives on", "Quantity"]
    assert not user.row("own_plan.orders").isHidden()
    click(tab.own_orders.add_row_button)
    paste(tab.own_orders.view, 0, 0, "01/01/2027\t4000\n15/05/2027\t6920\n")
    user.settle()
    assert [row["date"] for row in tab.draft.inputs["own_plan"]["deliveries"]] == ["2027-01-01", "2027-05-15"]
    assert view.verdict.text().startswith("Your plan costs")
    type_cell(tab.own_orders.view, 1, 0, "1 Aug 2027")
    user.settle()
    assert "Stock runs out before this order arrives" in tab.own_orders.message.text()


def test_a_calendar_without_dates_asks_for_the_start(user):
    tab = user.go_to("falling_price")
    assert not tab.calendar_button.isVisible()
    with user.answering("OK") as told:
        user.menu("calendar")
    assert "start date" in told[0]
