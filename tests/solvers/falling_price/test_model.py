import numpy as np
import pytest

from lotwise.core.description import Style
from tests.solvers.schedules.solving import by_key, columns, falling, judged, refusal, written

PAPER = {"demand": 100_000, "order_cost": 300, "holding_rate": 0.08, "initial_price": 8}


def first_example(**changes):
    return falling(**PAPER, price_drop=written(0.01, "week"), **changes)


def test_the_papers_first_example_side_by_side():
    shown = columns(by_key(first_example().describe().tables)["plans"])
    assert shown["Orders"] == [25, 25, 9, 25, 25, 10]
    assert shown["Total cost"][:2] == pytest.approx([638_069.23, 638_111.79], abs=0.01)
    assert shown["Average order (units)"][1] == pytest.approx(4000)


def test_picking_equal_cycles_shows_their_schedule():
    answer = first_example(chosen_plan="equal")
    description = answer.describe()
    assert description.headline == "Order 4,000 units now, the first of 25 orders."
    assert description.saving.startswith("For a demand of 100,000 units the plan costs 638,112, goods included.")
    assert description.notes[-1].startswith("Order every 14.6 days.")
    assert [row["quantity"] for row in answer.output()["schedule"]] == [4000] * 25
    plans = by_key(description.tables)["plans"]
    assert [plans.pick.values[row] for row in plans.marked] == ["equal"]
    assert answer.value == first_example().value


def test_the_first_order_reads_the_same_everywhere():
    answer = falling(opening_stock=7)
    first, description = answer.output()["schedule"][0]["quantity"], answer.describe()
    assert by_key(answer.summary())["first_quantity"].value == first
    assert description.headline == f"Order {first} units in 2.1 days, the first of 10 orders."
    assert columns(description.tables[0])["Receive at (days)"][0] == pytest.approx(2.1, abs=0.05)


def test_equal_lots_that_do_not_divide_evenly_name_both_sizes():
    assert "from 3,999 to 4,000" in first_example(chosen_plan="equal", opening_stock=10).describe().notes[0]


def test_breakdowns_add_up_and_the_baseline_is_costed_alike():
    answer = falling(opening_stock=100)
    result = answer.output()
    for key in ("equal", "unequal"):
        assert sum(result[key]["breakdown"].values()) == pytest.approx(result[key]["total_cost"])
    for rule in (result["baseline"], *result["taylor_rules"]):
        assert judged(answer, orders=rule["orders"]).value == pytest.approx(rule["total_cost"], rel=1e-12)
    assert result["baseline"]["orders"] == round(1100 / (2 * 1200 * 30 / 2) ** 0.5)


def test_a_steady_price_leaves_the_simple_rule_best():
    assert "The simple rule is already best" in falling(price_drop=0).describe().saving


def test_without_a_holding_rate_the_textbook_orders_once():
    result = falling(holding_rate=0).output()
    assert result["baseline"]["orders"] == 1 < result["unequal"]["orders"]


def test_a_fast_rise_is_pointed_out():
    assert "buy all at once" in falling(price_drop=-0.5).warnings()[0]


@pytest.mark.parametrize("drop", [1, written(-0.5, "day")])
def test_the_price_cannot_drop_to_nothing_or_rise_without_bound(drop):
    assert refusal(falling, price_drop=drop, horizon=10).place == ("price_drop",)


@pytest.mark.parametrize("changes", [{}, {"order_cost": 1e-4}, {"price_drop": -0.5, "holding_rate": 0.6}])
def test_the_cost_curves_are_least_at_the_plans(changes):
    answer = falling(**changes)
    result = answer.output()
    for key, curve in zip(("unequal", "equal"), by_key(answer.describe().plots)["cost"].series, strict=False):
        assert curve.x[np.argmin(curve.y)] == result[key]["orders"]
        assert np.min(curve.y) == pytest.approx(result[key]["total_cost"], rel=1e-12)


def test_own_plan_is_costed_and_drawn():
    answer = falling(own_plan={"order_times": [0, written(6, "month")]})
    assert answer.own.value == pytest.approx(60 + 6000 * 1.05 * (1 + 0.7**0.5))
    assert answer.own.value == pytest.approx(judged(answer, orders=2).value)
    assert all(Style.OWN in {series.style for series in plot.series} for plot in answer.describe().plots)


def test_an_order_before_the_opening_stock_ends_is_held_longer_and_flagged():
    own = judged(falling(opening_stock=600), order_times=[0])
    assert own.value == pytest.approx(30 + 6000 * (1 + 0.2 * 0.75))
    assert "before the opening stock is used up, at 0.5 years" in own.violations[0]


@pytest.mark.parametrize(
    ("plan", "reason"),
    [
        ({}, "Give the number of orders"),
        ({"orders": 3, "order_times": [0]}, "not both"),
        ({"orders": 100_001}, "at most"),
        ({"order_times": [0.1, 0.5]}, "must arrive by 0 years"),
        ({"order_times": [0, 0.5, 0.5]}, "row 3: Each order must come after"),
        ({"order_times": [0, 1.5]}, "after the end of the plan"),
    ],
)
def test_an_impossible_plan_is_explained(plan, reason):
    own = judged(falling(), **plan)
    assert own.value is None
    assert reason in own.violations[0]
