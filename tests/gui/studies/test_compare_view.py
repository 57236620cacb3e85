import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lotwise.solvers import MODEL_KEYS
from tests.analysis.studied import lines
from tests.gui.driving import click, type_over
from tests.gui.studies.looking import found, open_products


def toggle(view, name):
    names = view.ticks.list
    names.setCurrentItem(names.findItems(name, Qt.MatchFlag.MatchExactly)[0])
    QTest.keyClick(names, Qt.Key.Key_Space)


def compared(user, view):
    return [each.title.removesuffix(" (best)") for each in found(user, view).tables[0].columns[1:]]


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_one_scenario_is_duplicated_changed_and_compared(user, key):
    tab = user.go_to(key)
    view = user.view("compare")
    user.wait(lambda: "one scenario so far" in view.status.text())
    assert view.description is None
    click(view.duplicate_button)
    assert "the same inputs" in found(user, view).notes[0]
    assert not view.duplicate_button.isVisible()
    place = {"multi_item": ("items", 0, "order_cost"), "pallet_production": ("setup_cost",)}.get(key, ("order_cost",))
    tab.draft.set(place, 7)
    table = found(user, view).tables[0]
    assert next(iter(lines(table).values()))[1] == "7.00"
    assert view.finding.exhibits.table_view.table is table
    assert tab.report().studies == (view.description,)
    assert (user.window.width(), user.window.height()) == (1280, 720)


def test_ticks_survive_edits_and_undo(user):
    tab = open_products(user, 5)
    view = user.view("compare")
    assert compared(user, view) == ["Product 1", "Product 2", "Product 3"]
    toggle(view, "Product 2")
    toggle(view, "Product 5")
    user.enter("unit_cost", "900")
    assert compared(user, view) == ["Product 1", "Product 3", "Product 5"]
    assert view.description.headline.startswith("“Product 3” costs least")
    tab.scenario_bar.delete()
    assert compared(user, view) == ["Product 3", "Product 5"]
    user.window.document.history.undo()
    assert compared(user, view) == ["Product 1", "Product 3", "Product 5"]


def test_a_copy_is_compared_with_its_original(user):
    tab = open_products(user, 5)
    tab.draft.select(tab.draft.scenarios[3])
    user.menu("duplicate")
    assert compared(user, user.view("compare")) == ["Product 4", "Product 4 (copy)"]


def test_another_project_starts_with_its_own_ticks(user):
    open_products(user, 4)
    view = user.view("compare")
    found(user, view)
    toggle(view, "Product 1")
    open_products(user, 2)
    assert compared(user, view) == ["Product 1", "Product 2"]


def test_two_are_found_among_five_thousand(user):
    open_products(user, 5000)
    view = user.view("compare")
    found(user, view)
    click(view.ticks.clear_button)
    user.wait(lambda: "from 2 to 12" in view.status.text())
    assert view.description is None
    for name in ("Product 4321", "Product 777"):
        type_over(view.ticks.search, name.lower())
        toggle(view, name)
    assert compared(user, view) == ["Product 777", "Product 4321"]
