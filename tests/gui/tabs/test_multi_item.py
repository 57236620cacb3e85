import pytest
from PySide6.QtWidgets import QApplication, QToolButton

from lotwise.gui.tables.input_table import InputTable
from lotwise.solvers.multi_item.fields import ITEMS
from lotwise.storage import project_file
from tests.benchmarks import catalogue
from tests.gui.driving import choose, click, type_over
from tests.gui.tables.hands import (
    choose_in_menu,
    click_cell,
    click_header,
    paste,
    press,
    start_typing,
    texts,
    titles,
    type_cell,
)
from tests.gui.tabs.small_shop import open_shop, shop

BESIDE = {"sales", "price_breaks", "discount"}


@pytest.fixture
def tab(user):
    tab = user.go_to("multi_item")
    tab.draft.set_inputs("start", catalogue.inputs(4))
    user.settle()
    user.view("items")
    return tab


@pytest.fixture
def page(user):
    """The Items page of a shop with stock, sales and suppliers."""
    open_shop(user)
    return user.view("items")


def show_set(tab, key):
    choose(tab.items.column_sets, tab.items.column_sets.findData(key))
    tab.activateWindow()
    QApplication.processEvents()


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
    view = user.go_to("multi_item") and user.view("items").table.view
    user.settle()
    assert view.header.length() <= view.viewport().width()


def test_every_column_is_in_a_named_set(tab):
    tab.draft.set(("items", 0), {part.key: 1 for part in ITEMS.parts if part.key not in BESIDE})
    seen = {}
    for key in map(tab.items.column_sets.itemData, range(tab.items.column_sets.count())):
        show_set(tab, key)
        seen[key] = {column.path[0] for column in tab.items.cells.columns if not column.worked_out}
    assert seen.pop("all") == set().union(*seen.values()) == {part.key for part in ITEMS.parts} - BESIDE


def test_the_cost_columns_follow_the_cost_form(user, tab):
    tab.draft.set_inputs("start", {"items": [{"name": "Tea"}]})
    assert "Carrying coefficient" not in titles(tab.items.view)
    user.view("settings")
    choose(user.row("cost_form").choice, 1)
    assert titles(tab.items.view) == ["Item", "Carrying coefficient", "Ordering coefficient", "Order size"]


def test_a_problem_in_a_hidden_column_comes_into_view(user, tab):
    user.view("goals")
    tab.scenario_bar.choice.setFocus()
    tab.draft.set(("items", 2, "service_level"), 2)
    user.settle()
    current = tab.items.view.currentIndex()
    assert (current.row(), titles(tab.items.view)[current.column()]) == (2, "Service level")
    assert tab.views.tabText(tab.views.currentIndex()) == "Items (!)"
    user.menu("undo")
    user.settle()
    assert tab.views.tabText(tab.views.currentIndex()) == "Items"


def test_the_cursor_stays_where_a_new_item_is_being_entered(user, tab):
    click(tab.items.add_row_button)
    user.settle()
    assert tab.live.problems
    assert (tab.items.view.currentIndex().row(), tab.items.view.currentIndex().column()) == (4, 0)
    paste(tab.items.view, 4, "Item", "Tea\t500\t20\t2")
    user.settle()
    view = tab.items.view
    assert (texts(view, 0)[4], texts(view, titles(view).index("Order size"))[4]) == ("Tea", "100")


def test_whole_units_take_one_click(user, tab):
    click(tab.items.whole_units_button)
    user.settle()
    assert all(quantity % 1 == 0 for quantity in tab.live.answer.best_plan()["quantities"])


def test_a_first_lead_time_is_in_days(tab):
    show_set(tab, "timing")
    type_cell(tab.items.view, 0, "Lead time", "7")
    assert tab.draft.inputs["items"][0]["lead_time"] == {"value": 7, "unit": "day"}


def test_own_quantities_are_named_and_follow_a_deleted_item(user, tab):
    own = user.view("own_plan").findChild(InputTable)
    paste(own.view, 0, 0, "10\n20\n30\n40")
    user.view("items")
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


def shown_tabs(views):
    return [key for at, key in enumerate(views.keys) if views.isTabVisible(at)]


def test_only_the_pages_that_apply_have_a_tab_and_the_rest_wait_under_more(user):
    views = open_shop(user, catalogue.inputs(4)).views
    assert (views.key, shown_tabs(views)) == ("items", ["items", "goals"])
    open_shop(user)
    assert (views.key, shown_tabs(views)) == ("order", views.keys)
    views.asides.menu.popup(views.more_button.pos())
    choose_in_menu(user.tab, "What if")
    assert (views.key, views.asides.key, views.count() <= 6) == ("order", "what_if", True)


def test_undo_works_from_a_window_beside_the_tab_and_escape_closes_it(user, page):
    before = page.draft.inputs
    user.view("settings")
    user.wait(lambda: QApplication.activeWindow() is user.tab.asides)
    user.enter("days_per_year", "300")
    assert page.draft.inputs["days_per_year"] == 300
    press("Ctrl+Z")
    assert page.draft.inputs == before
    press("Esc")
    assert not user.tab.asides.isVisible()


def test_the_order_plan_is_a_set_of_columns_that_follows_the_answer(user, page):
    show_set(user.tab, "plan")
    view = page.table.view
    assert texts(view, titles(view).index("What to do"))[1].startswith("Order 140 when stock falls to 200")
    page.draft.set(("items", 1, "min_quantity"), 500)
    user.settle()
    assert texts(view, titles(view).index("Order quantity (units)"))[1] == "500"


def test_starting_empty_invites_typing_in_the_first_cell(user, tab):
    click(tab.empty_button)
    user.settle()
    assert (tab.views.key, tab.live.problems, QApplication.focusWidget()) == ("items", (), tab.items.view)


def test_only_the_columns_that_apply_are_shown_and_none_is_clipped(page):
    view = page.table.view
    assert "Holding rate" in titles(view)
    assert "Holding cost" not in titles(view)
    assert view.header.length() <= view.viewport().width()


def test_items_are_sorted_and_filtered_by_class_and_found_by_words(user, page):
    view = page.table.view
    click_header(view, titles(view).index("Class"))
    assert (texts(view, 0)[:2], texts(view, titles(view).index("Class"))[:2]) == (["Rice", "Tea"], ["A", "A"])
    choose(page.filter, page.filter.findText("Class A"))
    assert (texts(view, 0), page.count.text()) == (["Rice", "Tea"], "2 of 6")
    type_over(page.search, "BASM")
    user.wait(lambda: texts(view, 0) == ["Rice"])
    assert page.details.title.text() == "Rice · <b>Basmati</b>"
    click(page.table.add_row_button)
    assert (len(texts(view, 0)), page.search.text(), page.filter.currentIndex()) == (7, "", 0)


def test_an_item_with_sales_shows_their_forecast_and_they_can_be_corrected(user, page):
    view, details = page.table.view, page.details
    click_cell(view, 2, 0)
    assert [100] * 30 in [list(series.y) for series in details.plot.series]
    assert texts(view, titles(view).index("Demand"))[2] == "5,200"
    click(details.drawers.buttons["sales"])
    assert details.sales.cells.row_title(29) == "3 Jan 2027"
    type_cell(details.sales.view, 29, 0, "200")
    user.settle()
    assert page.draft.inputs["items"][2]["sales"] == [100] * 29 + [200]
    assert page.facts().forecast(2) > 5200


def test_price_breaks_are_typed_beside_the_cost_curve_and_the_plan_takes_one(user, page):
    details = page.details
    click_cell(page.table.view, 0, 0)
    click(details.drawers.buttons["price_breaks"])
    before = details.plot
    click(details.breaks.add_row_button)
    paste(details.breaks.view, 0, 0, "1000\t1.5")
    user.settle()
    assert page.draft.inputs["items"][0]["price_breaks"] == [[1000, 1.5]]
    assert page.facts().plan.quantities[0] == 1000
    assert (details.plot.key, details.plot is before) == (before.key, False)
    click_cell(page.table.view, 1, 0)
    assert texts(details.breaks.view, 0) == []


@pytest.mark.parametrize(
    ("breaks", "column", "words"), [([[50, 9], [40, 8]], 0, "ascend"), ([[50, 9], [60, 10]], 1, "rise")]
)
def test_a_wrong_price_break_is_told_at_its_cell(user, breaks, column, words):
    inputs = shop()
    inputs["items"][3]["price_breaks"] = breaks
    tab = open_shop(user, inputs)
    table = tab.views.page("items").details.breaks
    assert (tab.views.key, table.isVisible(), tab.items.view.currentIndex().row()) == ("items", True, 3)
    assert (table.view.currentIndex().row(), table.view.currentIndex().column()) == (1, column)
    assert words in table.message.text()


def test_one_order_cost_can_take_the_place_of_the_items_own(user, page):
    type_cell(page.table.view, 0, "Order cost", "99")
    click(page.details.drawers.buttons["defaults"])
    user.enter("defaults.order_cost", "25")
    assert page.live.answer.inputs.order_costs.tolist() == [99] + [25] * 5
    click(page.details.defaults.buttons["order_cost"])
    user.settle()
    assert page.live.answer.inputs.order_costs.tolist() == [25] * 6
    assert page.details.defaults.buttons["order_cost"].isHidden()


def test_suppliers_are_listed_from_the_items_and_take_terms_and_new_names(user, page):
    view = user.view("suppliers").table.view
    assert texts(view, 0) == ["South", "West", "North"]
    type_cell(view, 2, "Order cost", "500")
    type_cell(view, 2, "Supplier", "Far North")
    type_cell(view, 2, "Last order", "28 Dec 2026")
    user.settle()
    assert page.draft.inputs["suppliers"][2] == {"name": "Far North", "order_cost": 500, "last_order": "2026-12-28"}
    assert [item["supplier"] for item in page.draft.inputs["items"][:3]] == ["Far North"] * 3
    assert texts(view, titles(view).index("The plan orders"))[0] == "every 4 weeks"


def test_a_supplier_listed_twice_is_told_at_its_row(user):
    tab = open_shop(user, shop(suppliers=[{"name": "West"}, {"name": "west "}]))
    table = tab.views.page("suppliers").table
    assert (tab.views.key, table.view.currentIndex().row()) == ("suppliers", 1)
    assert "listed twice" in table.message.text()


def test_every_page_shows_whatever_a_file_holds(user):
    odd_item = {"name": 5, "supplier": [], "sales": "x", "price_breaks": [[1], 2], "discount": 3, "on_hand": "x"}
    goal = {"over": {"group": "A", "weight": []}, "under": 4, "cost_target": "x"}
    tab = open_shop(user)
    for changes in (
        {"items": "x", "suppliers": 3, "resources": {}, "groups": "A", "defaults": [1]},
        {"items": [odd_item | goal, None, 7], "suppliers": [None, {"name": {}}], "groups": ["A", "A", 2]},
        {"resources": [None, {"name": [], "limit": "x", **goal}], "groups": ["A"], "chosen_run": [[], "B"]},
        {"order_changes": {"Rice": "x"}, "brought_forward": 5, "history_end": 3, "stock_date": []},
    ):
        tab.draft.set_inputs("open", shop(**changes))
        assert user.settle().startswith("No plan yet")
        for key in ("order", "suppliers", "goals", "items"):
            page = tab.views.open(key)
            for drawer in getattr(getattr(page, "details", page), "drawers", page).findChildren(QToolButton):
                if drawer.autoRaise() and drawer.isVisible():
                    click(drawer)
                    page.grab()
