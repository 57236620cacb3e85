import pytest
from PySide6.QtWidgets import QApplication

from lotwise.gui.tables.input_table import InputTable
from lotwise.solvers.multi_item.fields import ITEMS
from lotwise.storage import project_file
from tests.benchmarks import catalogue
from tests.gui.driving import choose, click, click_tab
from tests.gui.tables.hands import click_cell, paste, press, start_typing, texts, titles, type_cell


@pytest.fixture
def tab(user):
    tab = user.go_to("multi_item")
    tab.draft.set_inputs("start", catalogue.inputs(4))
    user.settle()
    return tab


def show_set(tab, key):
    choose(tab.items.column_sets, tab.items.column_sets.findData(key))
    tab.activateWindow()
    QApplication.processEvents()


def open_page(tab, table):
    at = next(at for at in range(tab.pages.count()) if tab.pages.widget(at).isAncestorOf(table))
    click_tab(tab.pages.tabBar(), at)
    return table.view


def test_an_edit_changes_the_answer_and_a_cell_still_being_typed_is_saved(user, tab, tmp_path):
    first = user.settle()
    type_cell(tab.items.view, 0, "Demand", "9,999.5")
    assert user.settle() != first
    start_typing(tab.items.view, 1, "Demand", "777")
    user.will_pick(tmp_path / "plan.lotwise")
    user.menu("save")
    second = user.settle()
    saved = project_file.load(tmp_path / "plan.lotwise").of_model("multi_item")[0]
    assert [item["demand"] for item in saved.inputs["items"][:2]] == [9999.5, 777]
    user.menu("new")
    user.menu("open")
    assert user.settle() == second


def test_the_first_columns_fit_the_window(user):
    view = user.go_to("multi_item").items.view
    assert view.header.length() <= view.viewport().width()


def test_every_column_is_in_a_named_set(tab):
    tab.draft.set(("items", 0), dict.fromkeys((part.key for part in ITEMS.parts), 1))
    seen = {}
    for key in map(tab.items.column_sets.itemData, range(tab.items.column_sets.count())):
        show_set(tab, key)
        seen[key] = {column.path[0] for column in tab.items.cells.columns}
    assert seen.pop("all") == set().union(*seen.values()) == {part.key for part in ITEMS.parts}


def test_the_cost_columns_follow_the_cost_form(user, tab):
    tab.draft.set_inputs("start", {"items": [{"name": "Tea"}]})
    assert "Carrying coefficient" not in titles(tab.items.view)
    click_tab(tab.pages.tabBar(), 3)
    choose(user.row("cost_form").choice, 1)
    assert titles(tab.items.view) == ["Item", "Carrying coefficient", "Ordering coefficient"]


def test_a_problem_in_a_hidden_column_comes_into_view(user, tab):
    open_page(tab, tab.groups)
    tab.scenario_bar.choice.setFocus()
    tab.draft.set(("items", 2, "service_level"), 2)
    user.settle()
    current = tab.items.view.currentIndex()
    assert (current.row(), titles(tab.items.view)[current.column()]) == (2, "Service level")
    assert (tab.pages.currentIndex(), tab.pages.tabText(0)) == (0, "Items (!)")
    user.menu("undo")
    user.settle()
    assert tab.pages.tabText(0) == "Items"


def test_the_cursor_stays_where_a_new_item_is_being_entered(user, tab):
    click(tab.items.add_row_button)
    user.settle()
    assert tab.live.problems
    assert (tab.items.view.currentIndex().row(), tab.items.view.currentIndex().column()) == (4, 0)
    paste(tab.items.view, 4, "Item", "Tea\t500\t20\t2")
    user.settle()
    assert texts(tab.exhibits.table_view.view, 0)[4] == "Tea"


def test_renaming_a_group_and_deleting_a_resource_leave_a_plan_and_undo_in_one_step_each(user, tab):
    before = tab.draft.inputs
    type_cell(open_page(tab, tab.groups), 0, 0, "Staples")
    click_cell(open_page(tab, tab.resources), 0, 0)
    click(tab.resources.delete_button)
    assert "Staples" in user.settle()
    assert list(tab.draft.inputs["items"][0]["usage"]) == ["Budget", "Weight"]
    press("Ctrl+Z")
    press("Ctrl+Z")
    assert tab.draft.inputs == before


def test_a_repeated_group_name_is_refused_in_words(tab):
    type_cell(open_page(tab, tab.groups), 0, 0, "B")
    assert tab.draft.inputs["groups"] == ["A", "B", "C"]
    assert "there already" in tab.groups.notice.text()


def test_whole_units_take_one_click(user, tab):
    click(tab.items.whole_units_button)
    user.settle()
    assert all(quantity % 1 == 0 for quantity in tab.live.answer.best_plan()["quantities"])


def test_a_first_lead_time_is_in_days(tab):
    show_set(tab, "timing")
    type_cell(tab.items.view, 0, "Lead time", "7")
    assert tab.draft.inputs["items"][0]["lead_time"] == {"value": 7, "unit": "day"}


def test_choosing_a_run_shows_its_plan(user, tab):
    chooser = tab.exhibits.table_chooser
    chooser.choose([table.key for table in tab.exhibits.tables].index("runs"))
    click_cell(tab.exhibits.table_view.view, 2, 1)
    user.settle()
    assert tab.exhibits.table_view.table.marked == {2}
    user.menu("undo")
    user.settle()
    assert tab.exhibits.table_view.view.currentIndex().row() == 0


def test_own_quantities_are_named_and_follow_a_deleted_item(user, tab):
    own = user.view("own_plan").findChild(InputTable)
    paste(own.view, 0, 0, "10\n20\n30\n40")
    click_cell(tab.items.view, 1, 0)
    click(tab.items.delete_button)
    user.settle()
    assert (own.cells.row_title(1), texts(own.view, 0)) == ("SKU-000002", ["10", "30", "40"])
    assert tab.live.answer.own.value > 0


def test_the_template_button_saves_a_file(user, tab, tmp_path):
    user.will_pick(tmp_path / "items.xlsx")
    click(tab.template_button)
    user.wait((tmp_path / "items.xlsx").exists)
    assert (tmp_path / "items.xlsx").read_bytes().startswith(b"PK")
