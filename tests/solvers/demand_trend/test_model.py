import numpy as np
import pytest

from lotwise.core.description import Style
from lotwise.solvers.demand_trend.inputs import MOST_POINTS
from tests.solvers.schedules.solving import by_key, columns, judged, refusal, trend, written

PAPER = {"demand_start": 20, "demand_end": 110, "holding_cost": 7, "shortage_cost": 2, "order_cost": 1}
LATE_SEASON = [[0, 0], [0.25, 0], [0.25, 800], [0.5, 800], [0.5, 0], [0.75, 0], [0.75, 400], [1, 400]]


def test_the_papers_example_leaves_its_backlog_unfilled():
    answer = trend(**PAPER, charge_closing_order=False)
    shown = columns(by_key(answer.describe().tables)["policies"])
    assert shown["Orders"][:4] == [8, 7, 7, 6]
    assert shown["Total cost"][:4] == pytest.approx([14.5612, 13.7633, 13.7383, 12.9509], abs=1e-4)
    assert "stays unfilled" in answer.warnings()[0]
    assert len(answer.output()["schedule"]) == 6


def test_the_closing_order_is_the_last_line_of_a_picked_policy():
    answer = trend(**PAPER, chosen_policy="short_short")
    result, description = answer.output(), answer.describe()
    policy, last = result["policies"]["short_short"], result["schedule"][-1]
    assert (result["best"], policy["orders"], last["order"], last["closing"]) == ("short_stock", 6, 7, True)
    assert (last["receive_time"], last["exact_quantity"]) == (1, policy["closing_quantity"])
    assert sum(row["quantity"] for row in result["schedule"]) == 65
    assert description.saving.endswith("That is 0.213 more than the best plan: Customers wait at the start.")
    policies = by_key(description.tables)["policies"]
    assert [policies.pick.values[row] for row in policies.marked] == ["short_short"]


def test_a_pick_that_is_not_solved_falls_back_to_the_best():
    result = trend(shortage_cost=None, chosen_policy="short_short").output()
    assert (list(result["policies"]), result["chosen_policy"]) == (["stock_stock"], "stock_stock")


def test_the_breakdown_has_no_row_for_shortages_where_none_are_allowed():
    breakdown = by_key(trend(shortage_cost=None).describe().tables)["breakdown"]
    assert columns(breakdown)["Cost of"] == ["Ordering", "Holding", "Total"]


def test_ties_go_to_the_policy_listed_first():
    assert trend(shortage_cost=1e25, charge_closing_order=False).result.best == "stock_stock"


def test_free_waiting_delivers_at_the_end_and_says_what_would_settle_it():
    answer = trend(shortage_cost=0)
    assert [plan.total_cost for plan in answer.result.policies.values()] == [60, 60, 30, 60]
    assert answer.best_plan()["order_times"] == [1]
    assert "Enter a shortage cost above 0" in answer.describe().warnings[0]


def test_holding_cost_may_be_a_rate():
    assert trend(holding_cost=None, holding_rate=0.25, unit_price=16).value == trend().value
    assert refusal(trend, holding_cost=None, holding_rate=0.25).place == ("unit_price",)


def test_an_order_before_any_demand_is_pointed_out_and_can_be_lifted():
    forced, lifted = (trend(demand_points=LATE_SEASON, shortage_cost=None, opening_stock=each) for each in (None, 0))
    assert forced.best_plan()["order_times"] == pytest.approx([0, *lifted.best_plan()["order_times"]])
    assert "opening stock of 0" in forced.warnings()[0]
    assert "opening stock of 0" in judged(forced, **lifted.best_plan()).violations[0]
    assert (lifted.value, lifted.warnings()) == (pytest.approx(forced.value - 30), ())


def test_opening_stock_lasts_through_a_lull():
    answer = trend(demand_points=LATE_SEASON, shortage_cost=None, opening_stock=200)
    assert answer.best_plan()["order_times"][0] == 0.75


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"demand_start": 0, "demand_end": 0}, ("demand_end",)),
        ({"demand_points": [[0, 5]]}, ("demand_points",)),
        ({"demand_points": [[0, 0], [0.5, 0], [0.5, 9], [0.5, 0], [1, 0]]}, ("demand_points",)),
        ({"demand_points": [[0.1, 5], [1, 5]]}, ("demand_points", 0, 0)),
        ({"demand_points": [[0, 5], [0.6, 5], [0.5, 5], [1, 5]]}, ("demand_points", 2, 0)),
        ({"demand_points": [[0, 5], [0.9, 5]]}, ("demand_points", 1, 0)),
        ({"demand_points": [[0, 5], [1.1, 5]]}, ("demand_points", 1, 0)),
        ({"demand_points": [[0, 5], [1, -5]]}, ("demand_points", 1, 1)),
        ({"demand_points": [[0, 5]] * (MOST_POINTS + 1)}, ("demand_points",)),
    ],
)
def test_bad_demand_is_named_by_its_place(changes, place):
    assert refusal(trend, **changes).place == place


def test_equivalents_restate_the_demand():
    line = trend()
    assert trend(demand_points=line.model.equivalents(line.inputs)["demand_points"]).value == line.value
    curve = trend(demand_points=[[0, 100], [0.5, 100], [0.5, 200], [1, 200]])
    found = curve.model.equivalents(curve.inputs)
    assert (found["demand_start"], found["demand_end"]) == pytest.approx((75, 225))


@pytest.mark.parametrize("order_cost", [30, 1e-4])
def test_the_stock_plot_peaks_at_the_deliveries(order_cost):
    answer = trend(order_cost=order_cost, opening_stock=1e-3)
    plots, best = by_key(answer.describe().plots), answer.result.optimum
    stock, backlog = plots["stock"].series
    assert (stock.y[0], stock.y[-1], backlog.y[-1]) == (1e-3, 0, 0)
    assert stock.y.max() == pytest.approx((best.quantities - best.backlogs).max(), rel=1e-2)
    assert -backlog.y.min() == pytest.approx(best.backlogs.max(), rel=1e-2)
    assert len(stock.x) < 3000
    assert np.all(np.diff(stock.x) >= 0)
    assert list(plots["demand"].series[0].y) == [400, 2000]


@pytest.mark.parametrize(("charged", "ordering"), [(True, 60), (False, 30)])
def test_own_plan_that_ends_short_pays_for_a_closing_order_if_asked(charged, ordering):
    plan = {"order_times": [0.25], "stockout_times": [written(6, "month")]}
    answer = trend(demand_start=64, demand_end=64, charge_closing_order=charged, own_plan=plan)
    assert answer.output()["own_plan"]["breakdown"] == pytest.approx(
        {"ordering": ordering, "holding": 8, "shortage": 90}
    )
    plots = by_key(answer.describe().plots)
    assert plots["stock"].series[-1].style is plots["cost"].series[-1].style is Style.OWN


def test_own_orders_that_come_before_the_opening_stock_ends_are_held_longer():
    answer = trend(demand_start=100, demand_end=100, opening_stock=50)
    assert judged(answer, order_times=[0]).value == pytest.approx(30 + 4 * 50 * 0.75)


@pytest.mark.parametrize(
    ("shortage_cost", "plan", "reason"),
    [
        (9, {"order_times": []}, "number of orders"),
        (9, {"order_times": [0, 0.5], "stockout_times": [1]}, "there are 1 for 2"),
        (9, {"order_times": [0, 0.5], "stockout_times": [0.6, 1]}, "from 0 years to 0.5 years"),
        (9, {"order_times": [0, 0.5], "stockout_times": [0.2, 0.4]}, "row 2"),
        (None, {"order_times": [0.1]}, "must arrive by 0 years"),
        (None, {"order_times": [0, 0.5], "stockout_times": [0.4, 1]}, "no shortages are allowed"),
    ],
)
def test_an_impossible_plan_is_explained(shortage_cost, plan, reason):
    own = judged(trend(shortage_cost=shortage_cost), **plan)
    assert own.value is None
    assert reason in own.violations[0]
