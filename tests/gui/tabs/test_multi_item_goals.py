import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lotwise.bundled.examples import examples
from tests.benchmarks import catalogue
from tests.gui.driving import choose, click, type_over
from tests.gui.tables.hands import click_cell, press, texts, type_cell
from tests.gui.tabs.small_shop import open_shop, shop

CASH, TOP = "Keep Stock value under 7,500", "Keep the 2 items of class A within 5% of their least cost"


def row_centre(page, row):
    return page.list.visualRect(page.list.model().index(row, 0)).center()


def sentences(page):
    return [goal.sentence for goal in page.list.goals]


@pytest.fixture
def page(user):
    """A cash limit above the cost of the top items, where there was no budget: three clicks and a number."""
    user.window.resize(1366, 768)
    open_shop(user)
    page = user.view("goals")
    type_over(page.form.limit.edit, "7500")
    click(page.form.add_button)
    click(page.form.add_button)
    user.wait(lambda: len(page.list.goals) == 2)
    user.settle()
    return page


def test_a_cash_limit_goes_above_the_cost_of_the_top_items(page):
    inputs = page.draft.inputs
    assert texts(page.list, 0) == [f"1. {CASH}", f"2. {TOP}"]
    budget = {"name": "Stock value", "limit": 7500, "counts": "value", "hard": False, "over": {"group": "Stock value"}}
    assert (inputs["resources"], inputs["chosen_run"]) == ([budget], ["Stock value", "Class A"])
    # Rice alone costs 52,000/q + 2.5·q, which is least in packs of ten at 140.
    assert inputs["items"][1]["cost_target"] == pytest.approx(1.05 * (52_000 / 140 + 350), rel=1e-4)
    assert page.facts().loads["Stock value"] > 0
    assert all(goal.verdict for goal in page.list.goals)


def test_dragging_a_goal_chooses_the_run_and_turns_the_verdicts(user, page):
    before = page.facts().plan.scores
    assert (before[0], before[1] > 0) == (0, True)
    viewport = page.list.viewport()
    QTest.mousePress(viewport, Qt.MouseButton.LeftButton, pos=row_centre(page, 1))
    QTest.mouseMove(viewport, row_centre(page, 0))
    QTest.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=row_centre(page, 0))
    user.settle()
    assert (sentences(page)[0], page.draft.inputs["chosen_run"]) == (TOP, ["Class A", "Stock value"])
    after = page.facts().plan.scores
    assert (after[0] > 0, after[1]) == (True, 0)
    page.list.setFocus()
    press("Ctrl+Down")
    assert sentences(page)[1] == TOP


def test_a_goal_is_changed_in_its_sentence_and_bad_numbers_are_refused(user, page):
    def change(dialog):
        edit = dialog.blanks[0][1].edit
        type_over(edit, "-3")
        QTest.keyClick(edit, Qt.Key.Key_Return)
        assert dialog.message.isVisible()
        type_over(edit, "12.5")
        QTest.keyClick(edit, Qt.Key.Key_Return)

    click(page.list.viewport(), row_centre(page, 1))
    with user.answering(change):
        click(page.change_button)
    user.settle()
    assert sentences(page) == [CASH, TOP.replace("5%", "12.5%")]


def test_removing_the_goals_leaves_nothing_behind(user, page):
    for _goal in range(2):
        click(page.remove_button)
    user.settle()
    inputs = page.draft.inputs
    assert not any(inputs.get(key) for key in ("groups", "resources", "chosen_run"))
    assert not page.draft.scenario.extra
    assert not any(item.keys() & {"over", "cost_target"} for item in inputs["items"])


def test_goals_for_a_supplier_and_for_selected_items(user):
    tab = open_shop(user)
    click_cell(user.view("items").table.view, 0, 0)
    click(tab.goal_button)
    page = tab.views.page("goals")
    press("Return")
    choose(page.form.subject, page.form.subject.findText("the 2 items from West"))
    click(page.form.add_button)
    user.wait(lambda: len(page.list.goals) == 2)
    user.settle()
    assert sentences(page) == [
        "Keep Oats within 5% of its least cost",
        "Keep the 2 items from West within 5% of their least cost",
    ]


def test_the_goals_of_a_saved_project_show_in_the_order_of_its_plan_and_change_nothing(user):
    paper = next(each for each in examples("multi_item") if each.inputs.get("cost_form") == "coefficients")
    tab = open_shop(user, paper.inputs)
    page = user.view("goals")
    assert tuple(goal.name for goal in page.list.goals) == tab.live.answer.result.runs[0].order
    assert sentences(page)[0].startswith("S1: Keep 4 items, such as Item 1, under their cost targets")
    assert sentences(page)[2] == "S3: Keep Warehouse at 368 or more, and Budget at 900,000 or more"
    assert tab.draft.inputs is paper.inputs


def test_any_order_of_priority_is_one_click_away_and_ranks_the_list(user):
    tab = open_shop(user, catalogue.inputs(4))
    page = user.view("goals")
    click(page.drawers.buttons["runs"])
    click_cell(page.runs.table_view.view, 2, 1)
    user.settle()
    assert tuple(goal.name for goal in page.list.goals) == tab.live.answer.result.runs[2].order
    assert not page.follow_button.isVisible()
    click_cell(page.runs.table_view.view, 6, 1)
    user.settle()
    click(page.follow_button)
    assert len(tab.draft.inputs["chosen_run"]) == 3


def test_a_budget_follows_the_prices(user):
    open_shop(user)
    page = user.view("goals")
    click(page.drawers.buttons["limits"])
    click(page.limits.budget_button)
    user.settle()
    type_cell(user.view("items").table.view, 1, "Unit price", "40")
    user.settle()
    assert page.live.answer.inputs.catalogue.usage[0].tolist() == [2, 40, 0.1, 12, 1, 3]


def test_targets_that_new_demand_has_outdated_are_renewed_by_one_click(user, page):
    assert not page.remedy_button.isVisible()
    page.draft.set(("items", 1, "demand"), 6000)
    user.settle()
    assert sentences(page)[1].endswith("under their cost targets")
    click(page.remedy_button)
    user.settle()
    assert (sentences(page)[1], page.remedy_button.isVisible()) == (TOP, False)


def test_a_budget_that_needs_shorter_cycles_is_kept_by_one_click(user):
    open_shop(user, shop(suppliers=[{"name": "North", "order_cost": 400}]))
    page = user.view("goals")
    type_over(page.form.limit.edit, "5000")
    click(page.form.add_button)
    user.settle()
    assert page.facts().loads["Stock value"] > 5000
    click(page.remedy_button)
    user.settle()
    assert (page.facts().loads["Stock value"] <= 5000, page.remedy_button.isVisible()) == (True, False)
