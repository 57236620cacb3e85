import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from lotwise.analysis import batch
from lotwise.bundled.examples import examples
from lotwise.solvers import MODEL_KEYS
from lotwise.solvers.answer import solve
from lotwise.storage.project import Project
from tests.analysis.studied import column, gears_cost
from tests.gui.driving import choose, click
from tests.gui.studies.looking import found, open_products


def open_row(view, row):
    grid = view.table.view
    grid.setCurrentIndex(grid.model().index(row, 0))
    QTest.keyClick(grid, Qt.Key.Key_Return)


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_every_scenario_is_listed_and_opens_in_its_tab(user, key):
    scenarios = examples(key)
    user.window.document.reset(Project(tuple(scenarios)))
    tab = user.go_to(key)
    view = user.view("batch")
    assert found(user, view).headline == f"All {len(scenarios)} scenarios are solved."
    open_row(view, len(scenarios) - 1)
    assert (tab.draft.scenario, tab.views.key) == (scenarios[-1], "items" if key == "multi_item" else "plan")


def test_a_sorted_row_opens_its_own_scenario(user):
    tab = open_products(user, 30)
    view = user.view("batch")
    found(user, view)
    header = view.table.view.header
    for _up_then_down in range(2):
        click(header.viewport(), QPoint(header.sectionViewportPosition(1) + 20, header.height() // 2))
    open_row(view, 0)
    assert tab.draft.scenario.name == "Product 30"


def test_an_edit_solves_one_scenario_again_and_a_bad_row_can_be_singled_out(user, monkeypatch):
    open_products(user, 300)
    view = user.view("batch")
    found(user, view)
    solved = []
    monkeypatch.setattr(batch, "solve", lambda *arguments: solved.append(1) or solve(*arguments))
    user.enter("demand", "-1")
    table = found(user, view).tables[0]
    assert len(solved) == 1
    assert column(table, "Remarks")[0] == "Demand: Enter a number, above 0, not -1."
    assert view.finding.warnings.text().startswith("“Product 1” has no answer")
    choose(view.table.filter, view.table.filter.findText("No answer"))
    assert view.table.view.model().rowCount() == 1


def test_a_row_whose_scenario_is_gone_opens_no_other(user):
    tab = open_products(user, 3)
    view = user.view("batch")
    found(user, view)
    tab.scenario_bar.delete()
    assert not view.export_button.isEnabled()
    open_row(view, 0)
    assert tab.views.key == "batch"


def test_the_table_is_exported(user, tmp_path):
    open_products(user, 3)
    view = user.view("batch")
    found(user, view)
    path = tmp_path / "all.xlsx"
    user.will_pick(path)
    click(view.export_button)
    user.wait(path.exists)
    rows = {row[0]: row[1] for row in openpyxl.load_workbook(path).worksheets[0].values}
    assert rows["Product 3"] == pytest.approx(gears_cost(14, 45, unit_cost=202))
