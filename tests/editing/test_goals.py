import pytest

from lotwise.core.errors import UserError
from lotwise.editing import goals

INPUTS = {"items": [{"name": str(at)} for at in range(8)], "resources": [{"name": "Space", "limit": 9}]}


def with_goals(*row_lists):
    inputs = INPUTS
    for at, rows in enumerate(row_lists):
        inputs = goals.with_items_goal(inputs, f"G{at}", rows, [100 / 3] * len(rows))
    return inputs


def test_a_target_is_rounded_up_so_that_the_least_cost_meets_it():
    assert with_goals([0])["items"][0] == {"name": "0", "cost_target": 33.334, "over": {"group": "G0"}}


def test_a_goal_that_loses_all_its_items_gives_its_rank_to_the_new_one():
    inputs = with_goals([0, 1], [2, 3], [0, 1, 2])
    assert goals.ranking(inputs) == ["G2", "G1"]
    assert [aim.rows for aims in goals.aims_of(inputs).values() for aim in aims] == [[3], [0, 1, 2]]


def test_a_seventh_goal_is_refused():
    with pytest.raises(UserError, match="Up to 6 goals"):
        with_goals(*([at] for at in range(7)))


@pytest.mark.parametrize(("side", "hard"), [(goals.OVER, False), (goals.UNDER, None)])
def test_only_a_limit_that_must_give_way_ceases_to_be_hard(side, hard):
    assert goals.with_limit_goal(INPUTS, 0, side, 12)["resources"][0].get("hard") is hard


def test_a_limit_of_the_users_own_outlives_its_goal():
    inputs = goals.without_goal(goals.with_limit_goal(INPUTS, 0, goals.OVER, 9), "Space")
    assert inputs["resources"] == [{"name": "Space", "limit": 9, "hard": False}]
