import copy

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.core.errors import Problem
from lotwise.core.fields import Field, Kind
from lotwise.core.units import Timing
from lotwise.editing.many_items import GroupsSheet, ItemsSheet
from lotwise.gui.document import Document, Draft
from lotwise.gui.tables.input_table import InputTable
from lotwise.gui.widgets import labels
from lotwise.solvers import load_model
from lotwise.solvers.multi_item.fields import ITEMS, PLAN_FIELDS, RESOURCES
from lotwise.storage.project import Project, Scenario
from tests.gui.driving import click
from tests.gui.tables.hands import (
    centre,
    choose_in_menu,
    click_cell,
    click_header,
    paste,
    press,
    shown,
    start_typing,
    texts,
    titles,
    type_cell,
)

DEMAND = [part.key for part in ITEMS.parts].index("demand")
INPUTS = {
    "items": [
        {"name": "Rice", "demand": 300, "order_cost": 20, "holding_cost": 1.125, "usage": {"Space": 2}},
        {"name": "Tea", "demand": 100, "order_cost": 30, "holding_cost": 2, "over": {"group": "A", "weight": 2}},
        {"name": "Salt", "demand": 200, "order_cost": 40, "holding_rate": 0.2, "unit_price": 5},
    ],
    "resources": [{"name": "Space", "limit": 50}],
    "groups": ["A", "B"],
}
TIME = Field("time", "Time", Kind.NUMBER, timing=Timing.SPAN)
POINTS = Field("points", "Points", Kind.LIST, most=4, parts=(Field("point", "", Kind.ROW, parts=(TIME, TIME)),))


def draft_of(inputs):
    return Draft(Document(Project((Scenario("Test", "multi_item", inputs),))), load_model("multi_item"))


def column(table, key):
    return [row.get(key) for row in table.draft.inputs["items"]]


def steps(table):
    history = table.draft.document.history
    return [history.text(at) for at in range(history.count())]


@pytest.fixture
def items(qtbot):
    inputs = copy.deepcopy(INPUTS)
    yield shown(qtbot, InputTable(draft_of(inputs), ("items",), ITEMS, sheet=ItemsSheet()))
    assert inputs == INPUTS


@pytest.fixture
def answer(monkeypatch):
    """Answers each question with the given button, or with Cancel, and lists the questions."""

    def will(wanted):
        asked = []

        def ask(_parent, question, answers):
            asked.append(question)
            return wanted and answers.index(wanted)

        monkeypatch.setattr(labels, "ask", ask)
        return asked

    return will


@pytest.mark.parametrize(
    ("title", "key", "text", "value"),
    [
        ("Demand", "demand", "1,250.5", 1250.5),
        ("Demand", "demand", "1.250,5", 1250.5),
        ("Demand", "demand", "12 per week", {"value": 12, "unit": "week"}),
        ("Order cost", "order_cost", "Rp 1.250.000", 1_250_000),
        ("Holding rate", "holding_rate", "8", 0.08),
        ("Holding rate", "holding_rate", "0.5", 0.005),
        ("Holding rate", "holding_rate", "8%", 0.08),
        ("Item", "name", "00123", "00123"),
    ],
)
def test_cells_are_typed_as_people_do(items, title, key, text, value):
    type_cell(items.view, 0, title, text)
    assert column(items, key)[0] == value
    assert len(steps(items)) == 1
    assert items.view.currentIndex().row() == 1


@pytest.mark.parametrize("text", ["lots", "20%"])
def test_what_is_no_amount_is_kept_as_text_and_marked(items, text):
    type_cell(items.view, 2, "Demand", text)
    assert column(items, "demand")[2] == text
    assert items.message.text().startswith("Items, row 3 (Salt), Demand: Enter a number")
    assert items.view.currentIndex().data(Qt.ItemDataRole.BackgroundRole) is not None


@pytest.mark.parametrize(("wanted", "value"), [("1250", 1250), ("1.25", 1.25), (None, "1.250")])
def test_an_ambiguous_number_is_asked_about(items, answer, qtbot, wanted, value):
    asked = answer(wanted)
    type_cell(items.view, 0, "Demand", "1.250")
    qtbot.waitUntil(lambda: bool(asked))
    assert column(items, "demand")[0] == value
    assert steps(items) == ["change Items, row 1 (Rice), Demand"]


def test_opening_a_cell_or_escaping_from_it_changes_nothing(items):
    click_cell(items.view, 0, "Holding cost")
    press("Return")
    assert items.view.editing
    press("Return")
    QApplication.processEvents()
    start_typing(items.view, 0, "Demand", "7")
    press("Esc")
    assert steps(items) == []


def test_a_cell_is_committed_when_its_editor_loses_the_focus(items):
    start_typing(items.view, 0, "Demand", "77")
    items.paste_button.setFocus()
    assert column(items, "demand")[0] == 77


def test_typing_outlasts_the_arrival_of_problems_and_tab_goes_on(items):
    start_typing(items.view, 0, "Demand", "77")
    items.show_problems([Problem(("items", 2, "name"), "Wrong.")])
    for key in ("8", "Tab", "5", "Tab"):
        press(key)
    assert (column(items, "demand")[0], column(items, "order_cost")[0]) == (778, 5)


def test_the_unit_picker_says_what_the_numbers_mean(items):
    at = titles(items.view).index("Demand")
    click(items.view.header.viewport(), items.view.header.unit_rect(at).center())
    choose_in_menu(items, "units per month")
    type_cell(items.view, 0, "Demand", "5")
    assert column(items, "demand") == [{"value": value, "unit": "month"} for value in (5, 100, 200)]
    assert items.cells.headings[at].text == "Demand (units per month)"
    assert items.cells.sorted_by is None


def test_an_empty_column_keeps_the_unit_picked_by_keyboard(items):
    click_cell(items.view, 0, "Lead time")
    press("Ctrl+U")
    choose_in_menu(items, "days")
    items.activateWindow()
    QApplication.processEvents()
    type_cell(items.view, 1, "Lead time", "9")
    assert column(items, "lead_time") == [None, {"value": 9, "unit": "day"}, None]


def test_a_cell_in_another_unit_shows_it_and_sorts_by_its_meaning(items):
    items.draft.set(("items", 1, "demand"), {"value": 5, "unit": "week"})
    click_header(items.view, DEMAND)
    assert texts(items.view, DEMAND) == ["200", "5 per week", "300"]


def test_a_group_cell_offers_the_groups_and_none_removes_the_goal(items):
    click_cell(items.view, 1, "Goal: not over target")
    press("F2")
    press("Down")
    assert column(items, "over")[1] == {"group": "B", "weight": 2}
    press("Home")
    assert "over" not in items.draft.inputs["items"][1]


def test_a_flag_is_a_tick_box(qtbot):
    table = shown(qtbot, InputTable(draft_of(INPUTS), ("resources",), RESOURCES))
    point = centre(table.view, 0, "Never exceed")
    click(table.view.viewport(), QPoint(table.view.columnViewportPosition(2) + 10, point.y()))
    assert table.draft.inputs["resources"][0]["hard"] is False
    click_cell(table.view, 0, "Never exceed")
    press("Space")
    assert table.draft.inputs["resources"][0]["hard"] is True


def test_rows_are_added_duplicated_and_deleted_in_named_steps(items):
    click(items.add_row_button)
    click_cell(items.view, 0, 0)
    click(items.duplicate_button)
    click_cell(items.view, 2, 0)
    click_cell(items.view, 3, 0, extend=True)
    click(items.delete_button)
    assert column(items, "name") == ["Rice", "Rice 2", "Item 4"]
    assert steps(items) == ["add a row to Items", "duplicate 1 row of Items", "delete 2 rows of Items"]
    items.draft.document.history.setIndex(0)
    assert texts(items.view, 0) == ["Rice", "Tea", "Salt"]


def test_control_enter_ends_an_edit_and_then_adds_a_row(items):
    start_typing(items.view, 2, "Demand", "7")
    for _press in range(2):
        press("Ctrl+Return")
        QApplication.processEvents()
    assert column(items, "demand") == [300, 100, 7, None]


def test_sorting_is_the_views_alone_and_edits_reach_the_row_seen(items):
    click_header(items.view, DEMAND)
    assert steps(items) == []
    type_cell(items.view, 0, "Demand", "999")
    assert texts(items.view, 0) == ["Tea", "Salt", "Rice"]
    paste(items.view, 2, "Demand", "7\n8")
    assert column(items, "demand") == [7, 999, 200, 8]


def test_typing_on_past_the_last_row_starts_a_new_one(items):
    click_cell(items.view, 2, "Item")
    for text, key in (("Milk", "Tab"), ("Whole", "Return"), ("Eggs", "Tab"), ("Brown", "Return")):
        for letter in text:
            QTest.keyClick(QApplication.focusWidget(), letter)
        press(key)
        QApplication.processEvents()
    assert column(items, "name")[2:] == ["Milk", "Eggs"]
    assert column(items, "description")[2:] == ["Whole", "Brown"]


def type_on(text):
    for letter in text:
        QTest.keyClick(QApplication.focusWidget(), letter)
    press("Return")
    QApplication.processEvents()


def test_names_are_typed_down_past_the_last_row(items):
    click_cell(items.view, 2, "Item")
    type_on("Milk")
    type_on("Eggs")
    QApplication.clipboard().setText("Oil")
    press("Ctrl+V")
    assert column(items, "name")[2:] == ["Milk", "Eggs", "Oil"]


def test_typing_after_add_goes_into_the_added_row(qtbot):
    sheet = GroupsSheet()
    table = shown(qtbot, InputTable(draft_of({}), sheet.place, sheet.field, sheet=sheet))
    for name in ("Cash", "Staples"):
        click(table.add_row_button)
        type_on(name)
    assert table.draft.inputs["groups"] == ["Cash", "Staples"]


def test_typing_after_show_goes_into_the_faulty_cell(qtbot):
    table = shown(qtbot, InputTable(draft_of({"points": [[1, 5], [2, 6]]}), ("points",), POINTS))
    start_typing(table.view, 1, 1, "7")
    press("Tab")
    table.show_problems([Problem(("points", 0, 0), "Start at 0.")])
    click(table.problem_button)
    type_on("0")
    assert table.draft.inputs["points"] == [[0, 5], [2, 7]]


def test_a_column_fits_its_longest_cell_wherever_that_is(qtbot):
    rows = [{"name": "A", "demand": 1} for _row in range(3000)]
    rows[1234] = {"name": "Stainless steel hinge, 100 mm, box of 20", "demand": 123_456_789_012}
    view = shown(qtbot, table := InputTable(draft_of({"items": rows}), ("items",), ITEMS)).view
    for at in (0, titles(table.view).index("Demand")):
        assert view.columnWidth(at) > view.fontMetrics().horizontalAdvance(view.cells.look(1234, at).text)


def test_fill_down_and_clear(items):
    click_cell(items.view, 1, "Order cost")
    press("Ctrl+Space")
    press("Ctrl+D")
    assert column(items, "order_cost") == [20, 20, 20]
    click_cell(items.view, 0, "Space")
    press("Del")
    press("Del")
    assert "usage" not in items.draft.inputs["items"][0]
    assert steps(items) == ["fill down in Items", "clear cells of Items"]


def test_a_pasted_block_grows_the_table_in_one_step_with_separators_by_column(items):
    paste(items.view, 2, "Demand", "1.250\t1.250\r\n2.000,5\t0.5\r\nmany\t\r\n")
    assert column(items, "demand") == [300, 100, 1250, 2000.5, "many"]
    assert column(items, "order_cost") == [20, 30, 1.25, 0.5, None]
    assert steps(items) == ["paste into Items"]
    assert "1 cell could not be read" in items.notice.text()


def test_a_pasted_header_row_places_its_columns_and_names_those_left_out(items):
    paste(items.view, 2, "Order cost", "Permintaan per month\tColour\tSKU\tspace\n7\tred\t1E5\t3\n")
    wanted = {**INPUTS["items"][2], "name": "1E5", "demand": {"value": 7, "unit": "month"}, "usage": {"Space": 3}}
    assert items.draft.inputs["items"][2:] == [wanted]
    assert "Left out, with no column to go to: Colour." in items.notice.text()


def test_a_paste_with_a_question_unanswered_changes_nothing(items, answer):
    asked = answer(None)
    paste(items.view, 0, "Demand", "1.250\t2.500\n3.000\t4.000")
    assert (len(asked), steps(items), items.notice.text()) == (1, [], "Nothing was pasted.")


def test_pasted_fractions_are_asked_about(items, answer):
    answer("25%")
    paste(items.view, 0, "Holding rate", "0.25\n0.3\n18%")
    assert column(items, "holding_rate") == [0.25, 0.3, 0.18]


def test_one_pasted_value_fills_the_selection(items):
    QApplication.clipboard().setText("6\n")
    click_cell(items.view, 0, "Pack size")
    click_cell(items.view, 1, "Pack size", extend=True)
    press("Ctrl+V")
    assert column(items, "pack_size") == [6, 6, None]


def test_a_copied_table_pastes_back_unchanged(items, answer):
    asked = answer(None)
    items.draft.set(("items", 0, "name"), '-2+3 "big"')
    items.draft.set(("items", 0, "supplier"), "'=x\ty")
    items.draft.set(("items", 1, "demand"), {"value": 0.1 + 0.2, "unit": "week"})
    before = items.draft.inputs
    click_cell(items.view, 0, 0)
    for keys in ("Ctrl+A", "Ctrl+C", "Ctrl+Del"):
        press(keys)
    assert items.draft.inputs["items"] == []
    press("Ctrl+V")
    assert (items.draft.inputs, asked) == (before, [])


def test_a_list_of_rows_refuses_to_pass_its_limit_and_tells_of_spare_columns(qtbot):
    table = shown(qtbot, InputTable(draft_of({"points": [[0, 1]]}), ("points",), POINTS))
    paste(table.view, 0, 0, "1\n2\n3\n4\n5")
    assert "up to 4 rows" in table.notice.text()
    paste(table.view, 0, 1, "2\t9\n3\t9")
    assert table.draft.inputs["points"] == [[0, 2], [None, 3]]
    assert "column 2" in table.notice.text()


def test_named_rows_are_fixed(qtbot):
    table = shown(qtbot, InputTable(draft_of({}), ("own_plan", "quantities"), PLAN_FIELDS[0], lambda: ["a", "b", "c"]))
    type_cell(table.view, 1, 0, "40")
    paste(table.view, 2, 0, "1\n2")
    assert table.draft.inputs == {"own_plan": {"quantities": [None, 40, None]}}
    assert "room for 1" in table.notice.text()
    assert table.cells.headerData(2, Qt.Orientation.Vertical) == "c"


def test_problems_are_marked_told_and_visited(items):
    items.paste_button.setFocus()
    places = [("items", 1, "over"), ("resources", 0, "limit"), ("items", 2, "holding_cost")]
    items.show_problems([Problem(place, "<b>Wrong</b>.") for place in places])
    assert items.message.text() == "Items, row 2 (Tea), Goal: not over target, Goal: <b>Wrong</b>."
    click(items.problem_button)
    current = items.view.currentIndex()
    assert (current.row(), titles(items.view)[current.column()]) == (2, "Holding cost")
    assert "&lt;b&gt;" in current.data(Qt.ItemDataRole.ToolTipRole)
    items.show_problems([])
    assert items.message.isHidden()
    assert current.data(Qt.ItemDataRole.BackgroundRole) is None


KEYS = st.sampled_from(["name", "demand", "holding_rate", "over", "group", "usage", "value", "unit", "Space", "odd"])
ANYTHING = st.recursive(
    st.none() | st.booleans() | st.floats() | st.sampled_from([0, 7, -(10**400), "", "week", "1.250"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=4),
    max_leaves=8,
)


@settings(max_examples=25, suppress_health_check=list(HealthCheck))
@given(rows=st.lists(st.dictionaries(KEYS, ANYTHING, max_size=6) | ANYTHING, min_size=1, max_size=3), other=ANYTHING)
def test_wrongly_typed_inputs_can_be_shown_sorted_copied_and_mended(items, rows, other):
    items.draft.set_inputs("open", {"items": rows, "groups": other, "resources": other, "own_plan": other})
    for at in range(len(items.cells.columns)):
        items.cells.sort(at)
        assert all(isinstance(text, str) for text in texts(items.view, at))
    items.view.copy_all()
    type_cell(items.view, 0, "Demand", "4242")
    assert any(text.startswith("4,242") for text in texts(items.view, DEMAND))
