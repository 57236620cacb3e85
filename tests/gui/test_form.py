import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractItemView, QApplication, QCalendarWidget, QComboBox, QHeaderView, QLineEdit

from lotwise.bundled.examples import examples
from lotwise.core.units import UNIT_NAMES
from lotwise.gui.form.groups import EitherEditor
from lotwise.gui.form.rows import Row
from tests.gui.driving import choose, click, every_tab


@pytest.fixture
def pallets(user):
    return user.go_to("pallet_production")


@pytest.mark.parametrize(
    ("place", "text", "value"),
    [
        ("demand", "1,250.5", 1250.5),
        ("demand", "1.250,5", 1250.5),
        ("holding_rate", "8%", 0.08),
        ("holding_rate", "8", 0.08),
    ],
)
def test_numbers_are_typed_as_people_do(user, pallets, place, text, value):
    user.enter(place, text)
    assert pallets.draft.inputs[place] == value
    assert pallets.live.fresh
    assert not user.row(place).doubt.isVisible()


@pytest.mark.parametrize(
    ("place", "text", "first", "other"),
    [("demand", "1.250", 1.25, 1250), ("demand", "35.000", 35_000, 35), ("holding_rate", "0.2", 0.002, 0.2)],
)
def test_a_number_that_reads_two_ways_is_asked_about(user, pallets, place, text, first, other):
    user.enter(place, text)
    doubt = user.row(place).doubt
    assert pallets.draft.inputs[place] == first
    assert doubt.isVisible()
    assert user.row(place).label.text() in pallets.panel.doubts.text()
    click(doubt.other_button)
    assert pallets.draft.inputs[place] == other
    assert not doubt.isVisible()


@pytest.mark.parametrize(("text", "said"), [("-5", "above 0, not -5"), ("lots", "“lots”"), ("", "needed")])
def test_a_bad_value_is_marked_at_its_field_and_the_old_plan_fades(user, pallets, text, said):
    assert "No plan yet" in user.enter("demand", text)
    assert said in user.row("demand").message.text()
    assert pallets.veil.isVisible()
    with user.answering("OK") as told:
        user.press("Ctrl+E")
    assert "no plan to send" in told[0]
    user.enter("demand", "500")
    assert not user.row("demand").message.isVisible()
    assert not pallets.veil.isVisible()


def test_a_field_that_is_left_groups_its_thousands_and_keeps_its_value(user, pallets):
    user.enter("demand", "12500")
    user.press("Tab")
    assert user.row("demand").edit.text() == "12,500"
    user.press("Shift+Backtab")
    QTest.keyClick(user.row("demand").edit, Qt.Key.Key_End)
    QTest.keyClicks(user.row("demand").edit, "0")
    assert pallets.draft.inputs["demand"] == 125_000


def test_a_problem_unfolds_its_section(user, pallets):
    row = pallets.findChild(Row, "days_per_year")
    assert not row.isVisible()
    pallets.draft.set(("days_per_year",), 0)
    user.settle()
    assert row.message.isVisible()


def test_a_folded_section_opens_for_a_scenario_that_uses_it(user):
    tab = user.go_to("falling_price")
    row = tab.findChild(Row, "pack_size")
    assert not row.isVisible()
    user.window.add_example(next(each for each in examples("falling_price") if "pack_size" in each.inputs))
    assert row.isVisible()


def test_the_unit_picker_says_what_the_number_means_and_ignores_the_wheel(user, pallets):
    user.enter("demand", "2000")
    unit = user.row("demand").unit
    wheel = QWheelEvent(
        QPointF(5, 5), QPointF(5, 5), QPoint(), QPoint(0, -120), Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False,
    )  # fmt: skip
    QApplication.sendEvent(unit, wheel)
    assert unit.currentData() == "year"
    choose(unit, 1)
    user.settle()
    assert pallets.draft.inputs["demand"] == {"value": 2000, "unit": "month"}
    assert pallets.live.answer.inputs.demand == 24_000


def test_showing_results_per_month_changes_no_decision(user, pallets):
    yearly = pallets.live.answer
    choose(user.row("time_unit").choice, 1)
    user.settle()
    assert "a month" in pallets.panel.saving.text()
    assert pallets.live.answer.best_plan() == yearly.best_plan()
    assert user.row("demand").unit.currentData() == "year"


def test_another_form_of_an_input_states_the_same_problem(user, pallets):
    before = user.settle()
    choose(pallets.findChild(EitherEditor).choice, 0)
    assert user.settle() == before
    assert user.row("holding_cost").edit.text() == "9.12"
    assert "holding_rate" not in pallets.draft.inputs


def test_a_misspelt_key_from_a_file_can_be_removed(user, pallets):
    pallets.draft.set(("lead_tme",), 3)
    user.settle()
    assert "lead_time" in pallets.panel.saving.text()
    click(pallets.panel.remove_button)
    user.settle()
    assert pallets.live.fresh


def test_an_empty_lead_time_is_in_days_and_a_unit_outlasts_retyping(user):
    tab = user.go_to("falling_price")
    user.enter("lead_time", "14")
    assert tab.draft.inputs["lead_time"] == {"value": 14, "unit": "day"}
    choose(user.row("lead_time").unit, list(UNIT_NAMES).index(tab.draft.time_unit))
    user.enter("lead_time", "")
    user.enter("lead_time", "0.1")
    assert tab.draft.inputs["lead_time"] == 0.1


def test_a_date_is_typed_or_picked(user):
    tab = user.go_to("falling_price")
    user.enter("start_date", "05/01/2027")
    assert "5 Jan 2027 or 1 May 2027" in user.row("start_date").message.text()
    user.enter("start_date", "25/01/2027")
    assert tab.draft.inputs["start_date"] == "2027-01-25"
    user.enter("start_date", "2027-03-01")
    click(user.row("start_date").button)
    days = tab.findChild(QCalendarWidget).findChild(QAbstractItemView)
    QTest.keyClick(days, Qt.Key.Key_Right)
    QTest.keyClick(days, Qt.Key.Key_Return)
    assert tab.draft.inputs["start_date"] == "2027-03-02"


@every_tab
def test_the_tab_key_reaches_every_input_and_each_has_a_name(user, model):
    tab = user.go_to(model)
    if model == "multi_item":
        user.view("items")
    controls = [each for kind in (QLineEdit, QComboBox, QAbstractItemView) for each in tab.findChildren(kind)]
    controls = [each for each in controls if each.isVisible() and not isinstance(each, QHeaderView)]
    controls[0].setFocus()
    reached = {controls[0]}
    for _press in range(120):
        user.press("Tab")
        reached.add(QApplication.focusWidget())
    assert len(controls) >= 3
    assert all(each.accessibleName() for each in controls)
    assert [each.accessibleName() for each in controls if each not in reached] == []


def test_the_focused_field_explains_itself_in_the_status_bar(user, pallets):
    user.enter("setup_cost", "5")
    assert "starting one production lot" in user.window.statusBar().currentMessage()
