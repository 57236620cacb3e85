import random

import pytest
from PySide6.QtWidgets import QLineEdit

from lotwise.bundled.examples import examples
from lotwise.core.description import Style
from lotwise.core.places import value_at
from lotwise.gui.form.rows import NumberRow
from lotwise.gui.form.scenario_bar import Notes
from lotwise.gui.widgets.labels import Text, Tone, tone_colour
from lotwise.solvers import MODEL_KEYS
from lotwise.storage import project_file
from lotwise.storage.project import Scenario
from tests.gui.driving import choose, click, every_tab, type_over


def renaming(name):
    def fill(dialog):
        type_over(dialog.findChild(QLineEdit), name)
        dialog.accept()

    return fill


@every_tab
def test_scenarios_are_duplicated_renamed_noted_and_deleted(user, model):
    tab = user.go_to(model)
    first = tab.live.answer.value
    user.press("Ctrl+Shift+D")
    with user.answering(renaming("<b>Tea</b> & more")):
        user.menu("rename")
    notes = tab.findChild(Notes)
    type_over(notes.edit, "Ask Sales")
    user.change_demand("777")
    assert tab.live.answer.value != first
    assert [(each.name, each.notes) for each in user.project.of_model(model)][1] == ("<b>Tea</b> & more", "Ask Sales")
    choose(tab.scenario_bar.choice, 0)
    user.settle()
    assert tab.live.answer.value == first
    choose(tab.scenario_bar.choice, 1)
    user.menu("delete")
    assert len(user.project.of_model(model)) == 1
    assert user.window.menus.named["undo"].text() == "&Undo delete <b>Tea</b> && more"
    user.press("Ctrl+Z")
    assert tab.scenario_bar.choice.currentText() == "<b>Tea</b> & more"


def test_typing_in_one_field_is_one_step_and_undo_leads_to_its_tab(user):
    user.go_to("falling_price")
    before = user.row("demand").edit.value()
    user.change_demand("12345")
    user.press("Ctrl+Z")
    assert user.row("demand").edit.value() == before
    assert not user.window.isWindowModified()
    user.go_to("two_warehouse")
    user.press("Ctrl+Y")
    assert user.window.tabs.key == "falling_price"
    assert user.row("demand").edit.value() == 12345


def test_random_edits_all_undo_to_the_first_project(user):
    rng, first = random.Random(7), project_file.dumps(user.project)

    def edit_a_row():
        rows = [row for row in user.tab.findChildren(NumberRow) if row.isVisible()]
        if not rows:
            user.change_demand(str(rng.randint(1, 999)))
        elif (row := rng.choice(rows)).field.timing and rng.random() < 0.4:
            choose(row.unit, rng.randrange(4))
        else:
            type_over(row.edit, rng.choice(["3", "12.5", "", "x", "-1"]))

    steps = [edit_a_row] * 5 + [lambda name=name: user.menu(name) for name in ("add", "duplicate", "delete", "undo")]
    for _edit in range(70):
        user.window.open_tab(rng.choice(MODEL_KEYS))
        rng.choice(steps)()
    while user.window.document.history.canRedo():
        user.menu("redo")
    last, count = project_file.dumps(user.project), user.window.document.history.count()
    assert count > 30
    for keys, expected in (("Ctrl+Z", first), ("Ctrl+Y", last)):
        for _step in range(count):
            user.press(keys)
        assert project_file.dumps(user.project) == expected


@every_tab
def test_an_empty_scenario_asks_for_its_inputs(user, model):
    tab = user.go_to(model)
    tab.scenario_bar.menu.actions()[1].trigger()
    assert user.settle().startswith("Type in your numbers")
    assert {"multi_item": "Item", "demand_trend": "Forecast"}.get(model, "Demand") in tab.panel.notes.text()
    red = tone_colour(Tone.ERROR)
    assert not [
        text for text in tab.findChildren(Text) if text.isVisible() and text.palette().windowText().color() == red
    ]


def test_a_new_scenario_marks_only_what_is_wrong(user):
    tab = user.go_to("pallet_production")
    tab.scenario_bar.add_empty()
    assert "No plan yet" in user.enter("demand", "-5")
    assert [problem.place for problem in tab.live.problems] == [("demand",)]


def test_notes_unfold_and_all_scenarios_needs_several(user):
    tab = user.go_to("two_warehouse")
    assert tab.panel.notes.isHidden()
    click(tab.panel.more_button)
    assert tab.panel.notes.text().splitlines() == list(tab.live.description.notes)
    batch = tab.views.keys.index("batch")
    assert not tab.views.isTabVisible(batch)
    user.menu("duplicate")
    assert tab.views.isTabVisible(batch)


def test_the_monthly_plan_of_today_can_be_given_as_a_number_of_orders(user):
    tab = user.go_to("demand_trend")
    user.view("own_plan")
    baseline = tab.live.answer.output()["baseline"]
    user.enter("own_plan.orders", str(baseline["orders"]))
    assert tab.live.answer.own.value == pytest.approx(baseline["total_cost"], rel=1e-12)


def test_an_example_joins_the_project_once(user):
    user.window.menus.examples.aboutToShow.emit()
    action = user.window.menus.examples.actions()[MODEL_KEYS.index("pallet_production")].menu().actions()[1]
    action.trigger()
    action.trigger()
    assert user.project.of_model("pallet_production") == examples("pallet_production")[:2]
    assert "14 pallets of 45" in user.settle()


@every_tab
def test_my_own_plan_is_costed_and_drawn(user, model):
    tab = user.go_to(model)
    view = user.view("own_plan")
    click(view.copy_button)
    user.settle()
    assert "as good as the best plan" in view.verdict.text()
    assert any(series.style is Style.OWN for series in view.exhibits.plot_view.plot.series)
    user.change_demand("777")
    assert tab.live.answer.own.value != pytest.approx(tab.live.answer.value, rel=1e-9)
    assert "as good as" not in view.verdict.text()
    click(view.clear_button)
    assert value_at(tab.draft.inputs, ("own_plan",)) is None


def test_an_impossible_own_plan_is_explained_at_its_field(user):
    user.go_to("pallet_production")
    view = user.view("own_plan")
    user.enter("own_plan.pallets", "2")
    assert view.verdict.text() == "Still to fill in: Pallet size"
    user.enter("own_plan.pallet_size", "0")
    assert "at least 1" in user.row("own_plan.pallet_size").message.text()
    assert "cannot be carried out" in view.verdict.text()
    user.enter("own_plan.pallet_size", "100")
    assert "The best plan saves" in view.verdict.text()


@every_tab
def test_every_example_can_follow_any_other(user, model):
    for example in [*examples(model), *reversed(examples(model))]:
        user.window.add_example(example)
        user.settle()
        assert user.tab.live.fresh
        assert user.tab.live.answer.raw == example.inputs


@pytest.mark.parametrize("given", [{}, {"lead_time": 0}])
def test_a_lead_time_opens_on_days_in_a_scenario_counted_in_years(user, given):
    tab = user.go_to("pallet_production")
    inputs = {key: value for key, value in tab.draft.inputs.items() if key != "lead_time"}
    tab.draft.add("add", [Scenario("Bolts", "pallet_production", inputs | given)])
    user.enter("lead_time", "14")
    assert (tab.draft.time_unit, tab.draft.inputs["lead_time"]) == ("year", {"value": 14, "unit": "day"})
