"""The other four tabs and the goals, a month on, in the real window."""

from datetime import date

import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtTest import QTest

import lotwise
from lotwise.editing.moving_on import planned_orders
from lotwise.gui.importing.fit_dialog import FitDialog
from lotwise.storage.project import Project, Scenario
from tests.exporting.exported import sheets
from tests.faults import PLANNING, planning
from tests.gui.driving import click, type_over
from tests.gui.importing.test_dialogs import ready
from tests.gui.studies.looking import found


def opened(user, model, name, **more):
    user.window.document.reset(Project((Scenario(name, model, planning(name) | more),)))
    return user.go_to(model)


def test_garden_chairs_move_on_a_month_and_buy_nothing_twice(user):
    tab = opened(user, "demand_trend", "Garden chairs")
    before = planned_orders(tab.live.answer)

    def move_on(dialog):
        dialog.editors["Day"].setDate(QDate(2027, 2, 1))
        type_over(dialog.editors["Stock that morning"], "260")
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    with user.answering(move_on):
        click(tab.move_button)
    user.settle()
    placed = [(str(arrives), units) for day, arrives, units in before if day < date(2027, 2, 1)]
    assert placed == [(row["date"], row["quantity"]) for row in tab.draft.inputs["deliveries_due"]] != []
    bought = sum(units for _day, units in placed) + sum(units for *_days, units in planned_orders(tab.live.answer))
    assert 0 <= 260 + bought - 13_100 < 48
    assert tab.forecast.cells.row_title(5) == "Jun 2027"
    user.press("Ctrl+Z")
    assert tab.draft.inputs == planning("Garden chairs")


def test_orders_fall_on_the_chosen_days_and_a_past_one_is_pointed_out(user):
    tab = opened(user, "demand_trend", "Garden chairs", start_date="2021-01-01")
    click(user.row("order_days").buttons["thu"])
    assert " on Thu " in user.settle()
    assert {placed.weekday() for placed, *_rest in planned_orders(tab.live.answer)} == {3}
    assert "dated in the past" in tab.panel.reminder.text()


def test_a_cold_store_goes_from_its_inputs_to_a_dated_rota(user):
    tab = user.go_to("two_warehouse")
    user.enter("own_stock", "100")
    user.enter("rented_stock", "900")
    headline = user.enter("start_date", "2027-01-04")
    rota = tab.live.description.tables[0]
    events = dict(zip(rota.columns[1].values, rota.columns[0].values, strict=True))
    assert (rota.title, next(iter(events)), list(events)[-1]) == ("Rota", "Transfer", "Stock ends")
    assert events["Place the next order"].strftime("%a") in headline.split(".")[0]


def test_an_input_that_is_ignored_is_disabled(user):
    opened(user, "two_warehouse", "Fast spoilage")
    user.view("own_plan")
    assert (user.row("own_plan.initial_stock").isEnabled(), user.row("own_plan.transfer_interval").isEnabled()) == (
        False,
        True,
    )
    user.enter("own_plan.transfers", "0")
    assert (user.row("own_plan.initial_stock").isEnabled(), user.row("own_plan.transfer_interval").isEnabled()) == (
        True,
        False,
    )


@pytest.mark.parametrize(
    ("model", "name", "told"),
    [("demand_trend", "sales36.csv", "by its season"), ("falling_price", "prices3.csv", "10 Sep 2026")],
)
def test_a_fit_opens_on_the_choice_that_it_recommends(user, model, name, told):
    def look(dialog):
        assert isinstance(dialog, FitDialog)
        user.wait(lambda: told in dialog.headline.text())
        ready(user, dialog)
        assert dialog.items.currentData() == ("CPU-5" if model == "falling_price" else None)
        click(dialog.go_button)

    tab = user.go_to(model)
    user.will_pick(PLANNING / name)
    with user.answering(look):
        click(tab.fit_button)
    assert len(tab.draft.inputs.get("forecast", ())) == (12 if model == "demand_trend" else 0)
    assert user.settle().startswith("Order")


def cost(tab):
    answer = tab.live.answer
    return answer.result.shown(answer.inputs).run.plan.total_cost


def test_a_ruinous_goal_is_left_out_until_it_is_asked_for_or_eased(user):
    tab = opened(user, "multi_item", "A low goal")
    assert (round(cost(tab)), "“Class A”" in tab.costly.text.text()) == (22_792, True)
    click(tab.costly.ease_button)
    assert "each of your 3 goals" in (user.settle() and tab.panel.saving.text())
    assert (cost(tab) <= 1.05 * 22_792, tab.costly.isVisible()) == (True, False)
    user.press("Ctrl+Z")
    user.settle()
    click(tab.costly.show_button)
    user.settle()
    assert round(cost(tab)) == 871_189
    runs = next(table for table in tab.live.description.tables if table.key == "runs")
    assert runs.row_count == 3


def test_my_own_plan_shows_the_goals_and_blames_a_limit_only_where_it_is_the_cause():
    raw = planning("A low goal")
    quantities = lotwise.solve("multi_item", raw).best_plan()["quantities"]
    raw["items"][0] |= {"max_quantity": 1000}
    own = lotwise.solve("multi_item", raw | {"own_plan": {"quantities": [1001, *quantities[1:]]}}).describe().own_plan
    assert ("breaks a limit" in own[0], "“Budget” is missed" in own[0], "above the largest" in own[1]) == (
        False,
        True,
        True,
    )


def test_a_student_finds_the_paper_types_a_schedule_and_exports(user, tmp_path):
    menus = user.window.menuBar()
    menus.examples.aboutToShow.emit()
    papers = menus.examples.actions()[-1].menu()
    next(each for each in papers.actions() if "Rising demand" in each.text()).trigger()
    user.settle()
    page = user.tab.asides.page("paper")
    assert found(user, page).headline.startswith("Model 1: m* = 8, C = 14.5612.")
    typed = "0.1847 0.3598 0.5101 0.6456 0.7709 0.8885", "0.2236 0.3932 0.5402 0.6735 0.7970 0.9133"
    for edit, text in zip(page.controls.edits.values(), typed, strict=True):
        QTest.keyClicks(edit, text)
    QTest.keyClick(edit, Qt.Key.Key_Return)
    assert found(user, page).saving == "Your schedule: C = 12.9509."
    user.will_pick(tmp_path / "paper.xlsx")
    click(page.export_button)
    assert any("C(m)" in name for name in sheets(tmp_path / "paper.xlsx"))
