from lotwise.bundled.examples import examples
from tests.gui.driving import choose, click


def test_giving_up_is_asked_as_a_share_within_a_week(user):
    tab = user.go_to("two_warehouse")
    row = user.row("give_up_share")
    assert (row.edit.text(), row.unit.currentText()) == ("16.9%", "within a week")
    assert tab.draft.inputs["backlog_loss"] == 0.8
    user.enter("give_up_share", "75")
    assert "backlog_loss" not in tab.draft.inputs
    assert tab.draft.inputs["give_up_share"] == {"value": 0.75, "unit": "week"}
    assert row.understood.text() == "So half are gone after 3.5 days."
    choose(row.unit, row.unit.findData("day"))
    assert row.understood.text() == "So half are gone after 0.5 days."


def test_a_share_of_everything_is_refused_at_its_row(user):
    user.go_to("two_warehouse")
    user.enter("own_spoiled_share", "100")
    assert "below 100%" in user.row("own_spoiled_share").message.text()


def test_one_click_takes_the_plan_that_never_runs_out(user):
    tab = user.go_to("two_warehouse")
    assert "7.7 days out of stock" in tab.outlook.text()
    assert "That costs 281.98 a month" in tab.offer.text()
    click(tab.offer_button)
    user.settle()
    assert "it comes just as the stock ends" in tab.outlook.text()
    assert not tab.offer_button.isVisible()


def test_an_empty_scenario_allows_early_deliveries(user):
    tab = user.go_to("two_warehouse")
    tab.scenario_bar.add_empty()
    assert user.row("early_delivery").box.isChecked()


def test_my_own_plan_asks_for_a_distance_only_where_the_store_is_to_be_chosen(user):
    user.go_to("two_warehouse")
    user.view("own_plan")
    assert not user.row("own_plan.distance").isVisible()
    user.window.add_example(examples("two_warehouse")[1])
    user.settle()
    assert user.row("own_plan.distance").isVisible()
