import pytest
from PySide6.QtWidgets import QApplication

from lotwise.gui.form.groups import EitherEditor
from tests.gui.driving import choose, click
from tests.gui.tables.hands import click_cell, paste, press, type_cell

LINE = {"horizon": 2, "demand_start": 100, "demand_end": 300, "order_cost": 20, "holding_cost": 2}


@pytest.fixture
def tab(user):
    tab = user.go_to("demand_trend")
    tab.draft.set_inputs("start", LINE)
    line = user.settle()
    assert not tab.curve.isVisible()
    choose(tab.findChild(EitherEditor).choice, 2)
    assert user.settle() == line
    user.activate()
    return tab


def drawn(tab):
    series = tab.curve.plot_view.plot.series[0]
    return list(zip(series.x.tolist(), series.y.tolist(), strict=True))


def test_the_line_becomes_points_beside_their_plot(tab):
    assert drawn(tab) == [(0, 100), (2, 300)]
    assert tab.curve.table.view.geometry().right() < tab.curve.plot_view.x()
    assert tab.curve.table.view.header.length() <= tab.curve.table.view.viewport().width()


def test_a_pasted_forecast_is_solved_saved_and_reopened(user, tab, tmp_path):
    first = user.settle()
    paste(tab.curve.table.view, 0, 0, "Time (months)\tDemand per month\n0\t10\n12\t10\n12\t90\n24\t90\n")
    second = user.settle()
    assert tab.live.fresh
    assert second != first
    assert drawn(tab) == [(0, 10), (12, 10), (12, 90), (24, 90)]
    assert tab.curve.plot_view.plot.x.title == "Time (months)"
    user.will_pick(tmp_path / "plan.lotwise")
    for name in ("save", "new", "open"):
        user.menu(name)
    assert user.settle() == second


def test_a_point_out_of_order_is_marked_and_still_drawn(user, tab):
    table = tab.curve.table
    click_cell(table.view, 1, 0)
    press("Ins")
    assert drawn(tab) == [(0, 100), (2, 300)]
    type_cell(table.view, 1, 0, "3")
    type_cell(table.view, 1, 1, "50")
    user.settle()
    assert drawn(tab) == [(0, 100), (3, 50), (2, 300)]
    assert table.message.text().startswith("Demand curve, row 3")


def test_points_in_mixed_units_are_drawn_in_the_unit_of_the_header(tab):
    type_cell(tab.curve.table.view, 1, 0, "18 months")
    assert drawn(tab) == [(0, 100), (1.5, 300)]


def test_with_every_point_deleted_the_curve_can_be_entered_anew(user, tab):
    table = tab.curve.table
    click_cell(table.view, 0, 0)
    press("Ctrl+A")
    click(table.delete_button)
    user.settle()
    assert "at least two points" in table.message.text()
    QApplication.clipboard().setText("0\t5\n2\t9")
    click(table.paste_button)
    user.settle()
    assert tab.live.fresh


@pytest.mark.parametrize(("horizon", "last"), [("6", [[6, 160]]), ("9", [[6, 160], [6, 40], [9, 70]])])
def test_a_curve_can_be_cut_to_a_shorter_horizon(user, horizon, last):
    tab = user.go_to("demand_trend")
    points = [[0, 100], [6, 160], [6, 40], [12, 100]]
    inputs = {"time_unit": "month", "horizon": 12, "demand_points": points, "order_cost": 9, "holding_cost": 1}
    tab.draft.set_inputs("open", inputs)
    assert "No plan yet" in user.enter("horizon", horizon)
    click(tab.curve.cut_button)
    user.settle()
    assert tab.draft.inputs["demand_points"] == [[0, 100], *last]
    assert tab.live.fresh
