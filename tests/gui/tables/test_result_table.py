from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.core.description import Column, Figure, Pick, Table, figure_table
from lotwise.core.fields import Kind
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.tables.sorting import sorted_rows
from tests.gui.driving import choose
from tests.gui.tables.hands import centre, click_cell, click_header, press, shown, texts

PLAN = Table(
    "plan",
    "Plan",
    (
        Column("Item", ["Item 10", "=SUM(A1)", "item 2", "<b>Tea</b>"], Kind.TEXT),
        Column("Supplier", ["North", "South", "North", None], Kind.TEXT),
        Column("Cost", np.array([1200.5, 9.25, np.nan, 100.0]), Kind.MONEY),
        Column("Share", [0.5, 0.125, None, 0.07], Kind.FRACTION),
        Column("Order on", [date(2027, 4, 1), date(2027, 1, 9), None, date(2026, 12, 1)], Kind.DATE),
    ),
    note="A note.",
    split_by=1,
)
RUNS = replace(PLAN, key="runs", pick=Pick("run", ["a", "b", "c", "d"]), marked=frozenset({0}), split_by=None)


class Counted(Sequence):
    def __init__(self):
        self.reads = 0

    def __len__(self):
        return 100_000

    def __getitem__(self, row):
        self.reads += 1
        return float(row)


@pytest.fixture
def table(qtbot):
    table = shown(qtbot, ResultTable())
    table.show_table(PLAN)
    return table


def test_cells_are_formatted_and_numbers_stand_right(table):
    assert texts(table.view, 2) == ["1,200.50", "9.25", "", "100.00"]
    assert texts(table.view, 4)[0] == "1 Apr 2027"
    aligned = [table.view.model().index(0, at).data(Qt.ItemDataRole.TextAlignmentRole) for at in (0, 2)]
    assert [bool(each & Qt.AlignmentFlag.AlignRight) for each in aligned] == [False, True]
    assert table.note.text() == "A note."


def test_figures_keep_their_own_kind(table):
    figures = [Figure("a", "Cost", 12.5, Kind.MONEY), Figure("b", "Share", 0.25, Kind.FRACTION)]
    table.show_table(figure_table("figures", "Figures", "Figure", "Value", figures))
    assert texts(table.view, 1) == ["12.50", "25%"]


def test_clicks_on_a_header_sort_up_then_down_then_not(table):
    orders = []
    for _click in range(3):
        click_header(table.view, 2)
        orders.append(table.view.cells.rows.tolist())
    assert orders == [[1, 3, 0, 2], [0, 3, 1, 2], [0, 1, 2, 3]]


@pytest.mark.parametrize(
    ("cells", "order"),
    [
        (["Item 10", "", "item 2", "Apple"], [3, 2, 0, 1]),
        ([date(2027, 4, 1), None, date(2026, 12, 1)], [2, 0, 1]),
        (["n/a", 10, None, 9.5, 10**400], [3, 1, 0, 2, 4]),
        ([None, "b", "a"], [2, 1, 0]),
        (["Order 1,200", "Order 95", "Order 95"], [1, 2, 0]),
        ([], []),
    ],
)
def test_rows_sort_by_their_real_values(cells, order):
    assert sorted_rows(cells, descending=False).tolist() == order


def test_the_same_table_anew_keeps_its_order_and_place_and_another_does_not(table):
    def numbers(key, count):
        return Table(key, "", (Column("Number", np.arange(count)),))

    table.show_table(numbers("a", 500))
    table.view.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    table.view.verticalScrollBar().setValue(200)
    table.show_table(numbers("a", 600))
    assert (texts(table.view, 0)[0], table.view.rowAt(0)) == ("599", 200)
    table.show_table(numbers("b", 600))
    assert (texts(table.view, 0)[0], table.view.rowAt(0)) == ("0", 0)


def test_a_copy_has_headers_plain_numbers_and_no_formulas(table):
    click_cell(table.view, 0, 0)
    click_cell(table.view, 1, 4, extend=True)
    press("Ctrl+C")
    assert QApplication.clipboard().text().splitlines() == [
        "Item\tSupplier\tCost\tShare\tOrder on",
        "Item 10\tNorth\t1200.5\t50%\t2027-04-01",
        "'=SUM(A1)\tSouth\t9.25\t12.5%\t2027-01-09",
    ]


def test_the_filter_shows_one_supplier_and_outlasts_a_new_answer(table):
    assert [table.filter.itemText(at) for at in range(4)] == ["All", "North", "South", "(none)"]
    choose(table.filter, 1)
    table.show_table(replace(PLAN))
    assert texts(table.view, 0) == ["Item 10", "item 2"]
    table.show_table(RUNS)
    assert table.filter.isHidden()
    assert len(texts(table.view, 0)) == 4


def test_only_the_user_picks_and_by_source_row(table):
    picks = []
    table.picked.connect(lambda *pick: picks.append(pick))
    table.show_table(RUNS)
    click_header(table.view, 2)
    table.show_table(replace(RUNS, marked=frozenset({2})))
    assert picks == []
    click_cell(table.view, 0, 1)
    press("Down")
    assert picks == [("run", "b"), ("run", "d")]


def test_a_marked_row_is_bold(table):
    table.show_table(RUNS)
    fonts = [table.view.model().index(row, 1).data(Qt.ItemDataRole.FontRole) for row in (0, 1)]
    assert fonts[0].bold()
    assert fonts[1] is None


def test_enter_and_a_double_click_open_the_source_row(table):
    opened = []
    table.activated.connect(opened.append)
    click_header(table.view, 2)
    click_cell(table.view, 0, 0)
    press("Return")
    click_cell(table.view, 1, 0)
    QTest.mouseDClick(table.view.viewport(), Qt.MouseButton.LeftButton, pos=centre(table.view, 1, 0))
    assert opened == [1, 3]


def test_a_long_title_wraps_and_the_header_grows(table):
    low = table.view.header.height()
    title = "The total cost of ordering and holding in this run, in rupiah for each year of the plan"
    table.show_table(Table("long", "", (Column(title, [1.0]),)))
    assert table.view.columnWidth(0) < 260
    assert table.view.header.height() >= low + 2 * table.fontMetrics().height()


def test_a_huge_lazy_table_is_read_only_where_it_is_seen(table):
    columns = tuple(Column(f"Run {at}", Counted()) for at in range(720))
    table.show_table(Table("grid", "", columns))
    table.view.selectAll()
    table.grab()
    assert max(column.values.reads for column in columns) < 1000
    assert columns[100].values.reads == 0


def test_a_long_lazy_column_is_sorted_on_a_worker(table, qtbot):
    table.show_table(Table("long", "", (Column("Number", Counted()),)))
    table.view.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    assert table.view.cells.rows[0] == 0
    qtbot.waitUntil(lambda: bool(table.view.cells.rows[0] == 99_999))
    table.show_table(Table("long", "", (Column("Number", Counted()),)))
    assert table.view.cells.rows[0] == 99_999
