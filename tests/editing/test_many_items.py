import pytest

from lotwise.core.errors import UserError
from lotwise.editing.many_items import GroupsSheet, ItemsSheet, ResourcesSheet
from lotwise.editing.sheet import Change

INPUTS = {
    "items": [
        {"name": "Rice", "usage": {"Space": 2, "Cash": 3}, "over": {"group": "A", "weight": 2}},
        {"name": "Tea", "usage": {"Space": 1}, "under": {"group": "B"}, "pack_size": 12},
        "not an item",
    ],
    "resources": [{"name": "Space", "over": {"group": "A"}}, {"name": "Cash"}],
    "groups": ["A", "B"],
    "chosen_run": ["B", "A"],
    "own_plan": {"quantities": [10, 20, 30]},
}


def renamed(sheet, *names, inputs=INPUTS):
    return sheet.changed(inputs, [Change(sheet.name_column, range(len(names)), names)])


def usages(inputs):
    return [item.get("usage") for item in inputs["items"][:2]]


def test_a_renamed_group_keeps_its_goals_and_the_chosen_run():
    inputs = renamed(GroupsSheet(), "Staples")
    assert inputs["items"][0]["over"] == {"group": "Staples", "weight": 2}
    assert inputs["resources"][0]["over"] == {"group": "Staples"}
    assert inputs["chosen_run"] == ["B", "Staples"]


def test_a_deleted_group_takes_its_goals_along():
    inputs = GroupsSheet().without_rows(INPUTS, [0])
    assert "over" not in inputs["items"][0] | inputs["resources"][0]
    assert (inputs["items"][1], inputs["chosen_run"]) == (INPUTS["items"][1], ["B"])


def test_a_new_group_comes_last_in_the_chosen_run():
    assert GroupsSheet().with_new_row(INPUTS, 0)["chosen_run"] == ["B", "A", "Goal 3"]


def test_a_resource_carries_its_use_through_renaming_and_deleting():
    assert usages(renamed(ResourcesSheet(), "Room")) == [{"Room": 2, "Cash": 3}, {"Room": 1}]
    assert usages(ResourcesSheet().without_rows(INPUTS, [0])) == [{"Cash": 3}, None]


def test_a_duplicate_is_no_renaming():
    assert ResourcesSheet().with_duplicates(INPUTS, [0])["items"] == INPUTS["items"]


@pytest.mark.parametrize("names", [("Cash", "Space"), ("Cash", "Weight")])
def test_names_pasted_in_another_order_move_no_amounts(names):
    assert usages(renamed(ResourcesSheet(), *names)) == usages(INPUTS)


def test_renaming_writes_over_no_amount():
    inputs = {**INPUTS, "resources": [{"name": "Space"}]}
    assert usages(renamed(ResourcesSheet(), "Cash", inputs=inputs)) == [{"Space": 2, "Cash": 3}, {"Cash": 1}]


@pytest.mark.parametrize(("name", "message"), [("B", "there already"), (None, "needs a name")])
def test_a_name_cannot_be_repeated_or_emptied(name, message):
    with pytest.raises(UserError, match=message):
        renamed(GroupsSheet(), name)


def test_own_quantities_stay_with_their_items():
    sheet = ItemsSheet()
    edits = (
        sheet.without_rows(INPUTS, [1]),
        sheet.with_new_row(INPUTS, 1),
        sheet.with_duplicates(INPUTS, [0]),
        renamed(sheet, "a", "b", "c", "d"),
    )
    wanted = [[10, 30], [10, None, 20, 30], [10, 10, 20, 30], [10, 20, 30, None]]
    assert [inputs["own_plan"]["quantities"] for inputs in edits] == wanted


def test_whole_units_leave_packs_alone():
    inputs = ItemsSheet().in_whole_units({"items": INPUTS["items"][:2]})
    assert [item["pack_size"] for item in inputs["items"]] == [1, 12]
    assert ItemsSheet().in_whole_units(inputs) is None


def test_unknown_keys_and_resources_get_a_column_so_that_they_can_be_cleared():
    columns = ItemsSheet().columns({"items": [{"demnad": 3, "usage": {"Shelf": 1}}]})
    assert [column.path for column in columns[-2:]] == [("usage", "Shelf"), ("demnad",)]


def test_changes_to_todays_order_stay_with_their_items():
    inputs, sheet = {**INPUTS, "order_changes": {"Rice": 5, "Tea": 0}}, ItemsSheet()
    assert renamed(sheet, "Basmati", inputs=inputs)["order_changes"] == {"Basmati": 5, "Tea": 0}
    assert sheet.without_rows(inputs, [0])["order_changes"] == {"Tea": 0}
    assert "order_changes" not in sheet.without_rows(inputs, [0, 1])
