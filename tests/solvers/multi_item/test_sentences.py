"""What the answer says of today's order, suppliers, breaks, goals and unlikely numbers."""

from datetime import date

import numpy as np
import pytest
from lotwise.solvers.multi_item.presenting.item_view import cost_plot, item_sentences, sales_plot

from lotwise.analysis.what_if import WhatIf
from lotwise.buying.classes import abc_classes
from lotwise.buying.presenting.breaks import choices
from lotwise.buying.presenting.orders import reason_text, supplier_heading
from lotwise.core.description import Risk, Style
from lotwise.core.errors import InputError
from lotwise.core.formatting import Words
from lotwise.solvers.answer import check, solve
from lotwise.solvers.multi_item import MODEL
from lotwise.solvers.multi_item.presenting.goals import verdicts
from lotwise.solvers.multi_item.result import todays_order
from tests.solvers.multi_item.problems import by_key, column, daily, goal, item, mill, rice


def asked(function, raw, *arguments):
    answer = solve(MODEL, raw)
    return function(answer.inputs, answer.result, *arguments, Words("", answer.calendar))


@pytest.mark.parametrize(
    ("raw", "headline"),
    [
        (
            daily(rice(on_hand=50, supplier="Mill"), rice("Tea", on_hand=40, supplier="Hill")),
            "Order 2 items from 2 suppliers today, 420.00 in all. 1 will run out before an order can arrive.",
        ),
        (daily(rice(on_hand=50, supplier="Mill")), "Order 1 item from Mill today, 200.00 in all."),
        (daily(rice(on_hand=50, unit_price=None)), "Order 1 item today."),
        (
            daily(rice(on_hand=50), rice("Tea", on_hand=50, unit_price=None)),
            "Order 2 items today, 200.00 for those with a price.",
        ),
        (daily(rice(on_hand=80)), "Nothing to order today. Next is Rice, in 3 days."),
        (
            mill(rice(on_hand=9), last_order="2026-03-01"),
            "Nothing to order today. Next is Rice, on 8 Mar 2026. 1 item will run out before an order can arrive.",
        ),
    ],
)
def test_with_stock_the_answer_leads_with_todays_order(raw, headline):
    assert solve(MODEL, raw).describe().headline == headline


def test_a_suppliers_heading_and_reasons():
    raw = mill(rice(on_hand=100), rice("Oats", on_hand=130), min_order_value=200)
    answer = solve(MODEL, {**raw, "order_changes": {"Oats": 10}})
    order = todays_order(answer.inputs, answer.result)
    assert supplier_heading(order, order.suppliers[0], Words("", answer.calendar)) == (
        "Mill: 2 items, 150.00. Ordered every 7 days; next on 9 Mar 2026. 50.00 short of the minimum order of 200.00."
    )
    assert [reason_text(order, 0), reason_text(order, 1)] == [
        "At or below the reorder point, 120; 15 are a top-up",
        "Changed by you from 35",
    ]
    assert answer.warnings() == ("Today's order from Mill is 50.00 short of its minimum value.",)


def test_risks_and_idle_money_are_told():
    items = rice(on_hand=0, description="Basmati"), rice("Oats", on_hand=400), rice("Tea", on_hand=5, demand=0)
    description = solve(MODEL, daily(*items, rice("Salt"))).describe()
    assert [note for note in description.notes if isinstance(note, Risk)] == [
        "Running out before an order can arrive: Basmati (Rice).",
        "No stock is given, so today's order cannot include: Salt.",
    ]
    assert "498.00 is tied up in excess stock, and 10.00 in stock that does not sell." in description.notes


def test_a_reorder_point_is_never_a_fraction_of_a_unit():
    plan = solve(MODEL, daily(rice(lead_time=0.0575))).describe().tables[0]
    assert column(plan, "What to do")[0] == "Order 100 when stock falls to 1, about every 10 days"
    assert column(plan, "Reorder point").tolist() == [1]


def test_classes_follow_the_share_of_value():
    prices = [10, 70, 4, 10, 3, 3, None]
    inputs, _calendar = check(MODEL, daily(*(rice(str(at), unit_price=each) for at, each in enumerate(prices))))
    assert abc_classes(inputs).tolist() == ["A", "A", "B", "A", "B", "B", ""]
    inputs, _calendar = check(MODEL, daily(rice(unit_price=96), rice("Tea", unit_price=4)))
    assert abc_classes(inputs).tolist() == ["A", "C"]


@pytest.mark.parametrize("discount", ["all_units", "incremental"])
def test_what_a_break_saves_and_the_next_would_cost_is_found_by_trying_every_pack(discount):
    given = {"price_breaks": [[150, 1.9], [900, 1.8]], "discount": discount, "pack_size": 20, "max_quantity": 2000}
    inputs, _calendar = check(MODEL, daily(rice(holding_cost=None, holding_rate=0.005, **given)))
    lots = np.arange(20, 2001, 20.0)
    if discount == "all_units":
        prices = np.select([lots >= 900, lots >= 150], [1.8, 1.9], 2)
    else:
        prices = 2 - 0.1 * (np.maximum(lots - 150, 0) + np.maximum(lots - 900, 0)) / lots
    costs = 50 / lots + 0.005 * prices * lots / 2 + 10 * prices
    found = np.ravel(choices(inputs, np.array([160.0]), np.array([0])))
    assert found == pytest.approx([150, 1.9, costs[:7].min() - costs[7], 900, 1.8, costs[44:].min() - costs[7]])


def test_an_items_sales_forecast_and_reorder_point_are_drawn_by_date():
    sold = rice(demand=None, sales=[70, None, 70, 70], service_level=0.9)
    raw = daily(sold, rice("Tea"), history_period="week", history_end="2026-03-01")
    past, forecast, point = asked(sales_plot, raw, 0).series
    assert (past.x[-1], forecast.x[0]) == (date(2026, 2, 26).toordinal(), date(2026, 3, 5).toordinal())
    assert forecast.y == pytest.approx(70, rel=0.05)
    assert point.y[0] == np.ceil(solve(MODEL, raw).output()["reorder_points"][0])
    assert asked(sales_plot, raw, 1) is None
    left = asked(sales_plot, {**raw, "items": [{**sold, "on_hand": 100}]}, 0).series[-1]
    assert left.y[:3] == pytest.approx([100, 100 - forecast.y[0], 0])


@pytest.mark.parametrize(("stock", "late"), [(109, True), (110, False)])
def test_an_item_that_will_not_last_until_its_turn_and_the_delivery_is_shown(stock, late):
    answer = solve(MODEL, mill(rice(on_hand=stock), last_order="2026-03-01"))
    description = answer.describe()
    assert ("Running out unless their supplier is brought forward: Rice." in description.notes) == late
    assert ("order_now" in by_key(description.tables)) == late
    assert (answer.output()["order_now"], answer.output()["urgent"]) == ([0], [])


def two_goals(limit):
    rows = [item("A", 1, 100, cost_target=20, over=goal("Cheap"), usage={"Cash": 1}, min_quantity=4)]
    cash = {"name": "Cash", "limit": limit, "hard": False, "over": goal("Thrift")}
    return {"groups": ["Cheap", "Thrift", "Empty"], "items": rows, "resources": [cash]}


@pytest.mark.parametrize(
    ("limit", "first", "cheap", "thrift"),
    [
        (10, "Thrift", "Met.", "Met."),
        (5, "Cheap", "Met.", "Missed: Cash is 5 over. It would be met if it ranked first."),
        (5, "Thrift", "Missed: A costs 5.00 a year too much. It would be met if it ranked first.", "Met."),
        (3, "Cheap", "Met.", "Missed: Cash is 7 over. No plan can meet it. Even ranked first, Cash is 1 over."),
    ],
)
def test_each_goal_gets_a_verdict(limit, first, cheap, thrift):
    order = [first, *({"Cheap", "Thrift"} - {first}), "Empty"]
    found = asked(verdicts, {**two_goals(limit), "chosen_run": order})
    assert (found["Cheap"], found["Thrift"]) == ((cheap == "Met.", cheap), (thrift == "Met.", thrift))
    assert found["Empty"] == (False, "No item or limit belongs to this goal yet.")


def test_a_goal_that_asks_nothing_is_not_counted_as_met():
    assert solve(MODEL, two_goals(10)).describe().saving.startswith("The plan meets each of your 2 goals.")
    description = solve(MODEL, {"groups": ["Empty"], "items": [item("A", 1, 100)]}).describe()
    assert "goal" not in description.headline + description.saving


def test_own_plan_and_what_if_follow_the_plan_that_is_shown():
    raw = {**two_goals(5), "chosen_run": ["Thrift", "Cheap", "Empty"]}
    answer = solve(MODEL, {**raw, "own_plan": {"quantities": [4]}})
    assert answer.readable_plan()["quantities"] == pytest.approx([5])
    assert answer.describe().own_plan == (
        "Your plan costs 29.00 a year. The best plan saves 4.00 a year (13.8%). "
        "“Cheap” is missed, with a score of 9: A costs 9.00 a year too much. “Thrift” is met.",
    )
    assert (answer.value, answer.output()["own_plan"]["saving"]) == pytest.approx((20, 9))
    assert WhatIf(MODEL, raw).value == pytest.approx(25)


def test_only_what_applies_is_shown():
    description = solve(MODEL, daily(rice())).describe()
    assert list(by_key(description.tables)) == ["plan", "breakdown"]
    assert [series.style for plot in description.plots for series in plot.series] == [Style.LINE, Style.BEST]


@pytest.mark.parametrize(
    ("raw", "start"),
    [
        (
            daily(rice(min_quantity=20000, description="Basmati")),
            "Basmati (Rice): One order lasts 5.5 years. Check the s",
        ),
        (
            daily(rice(demand=0.0001, holding_cost=0.001, min_quantity=0.1)),
            "Rice: One order lasts 27.4 years. Check wh",
        ),
        ({"items": [rice(holding_cost=0.4)]}, "Rice: The lead time is 5 years. Check its unit"),
        (daily(rice(holding_cost=0.4)), "Rice: Keeping stock costs 7,300% of its price a year"),
        (
            daily(rice(shelf_life=14, pack_size=200)),
            "Rice keeps for 14 days, but its smallest possible order, with any",
        ),
        (mill(rice(max_quantity=60)), "Rice: ordered every 7 days, it needs 70, but its largest order is 60."),
        (mill(rice(), min_order_value=500), "Mill: ordered every 7 days, your demand comes to 140.00, below its min"),
        (daily(rice(), suppliers=[{"name": "Mil", "order_cost": 9}]), "No item names Mil as its supplier"),
        (
            daily(rice(demand=None, sales=[9] * 9, service_level=0.9), rice("Tea", demand=None), history_period="day"),
            "Not ordered, for lack of sales: Tea.",
        ),
        (
            daily(rice(demand=None, sales=[1, 0] * 9, service_level=0.9, pack_size=100), history_period="month"),
            "Rice: sales are so slow that the smallest order lasts over 3 years.",
        ),
    ],
)
def test_a_warning_names_the_item_or_supplier_and_the_cause(raw, start):
    assert [warning[: len(start)] for warning in solve(MODEL, raw).warnings()] == [start]


@pytest.mark.parametrize(
    ("raw", "place", "words"),
    [
        (daily(rice(price_breaks=[[50, 1.9], [50, 1.8]])), ("items", 0, "price_breaks", 1, 0), "must ascend"),
        (daily(rice(price_breaks=[[50, 1.9], [90, 1.95]])), ("items", 0, "price_breaks", 1, 1), "must not rise"),
        (daily(rice(price_breaks=[[50, 2.1]])), ("items", 0, "price_breaks", 0, 1), "must not rise"),
        (daily(rice(), suppliers=[{"name": "Mill"}, {"name": "mill "}]), ("suppliers", 1, "name"), "listed twice"),
    ],
)
def test_terms_that_cannot_be_meant_get_a_message_at_their_place(raw, place, words):
    with pytest.raises(InputError) as caught:
        solve(MODEL, raw)
    assert [(problem.place, words in problem.message) for problem in caught.value.problems] == [(place, True)]


def together(**terms):
    return mill(rice(order_cost=0), rice("Oats", order_cost=0), **{"order_every": None, "order_cost": 20, **terms})


def test_a_suppliers_rhythm_and_what_ordering_together_saves():
    description = solve(MODEL, {**together(), "days_per_year": 364}).describe()
    # Every 14 days: 20/14 + 2 × 0.7. Each item alone orders 200, at 2 a day.
    assert description.headline == "Order from Mill every 2 weeks. Ordering and holding cost 2.83 a day."
    assert description.saving == "Ordering together saves 1.17 a day (29.3%)."


def test_it_is_said_where_the_simple_rule_is_cheaper():
    raw = mill(rice(order_cost=0, demand_sd=10, service_level=0.99), order_every=None, order_cost=20)
    assert (
        solve(MODEL, raw).describe().saving.startswith("Ordering each item on its own, whenever it is due, would cost")
    )


def test_an_own_plan_of_smaller_orders_pays_for_more_turns():
    raw = {**together(), "days_per_year": 364}
    own = solve(MODEL, {**raw, "own_plan": {"quantities": [70, 140]}}).own
    assert (own.value, own.violations) == (pytest.approx(20 / 7 + 0.35 + 0.7), ())
    own = solve(MODEL, {**together(order_every=14), "own_plan": {"quantities": [70, 140]}}).own
    assert own.violations == ("Rice: 70 does not last until the next chance to order. That takes 140.",)
    own = solve(MODEL, daily(rice(shelf_life=12), own_plan={"quantities": [121]})).own
    assert own.violations == ("Rice: 121 outlasts the shelf life, which allows 120.",)


def test_an_item_tells_its_breaks_and_draws_them():
    raw = daily(rice(price_breaks=[[200, 1.9], [5000, 1.89]]))
    assert asked(item_sentences, raw, 0) == (
        "Order 200 when stock falls to 50, about every 20 days.",
        "It takes the break at 200, priced 1.90, which saves 0.750 a day.",
        "The break at 5,000, priced 1.89, would cost 23.66 a day more.",
    )
    curve, breaks, best = asked(cost_plot, raw, 0).series
    assert (breaks.x.tolist(), best.x[0], best.y[0]) == ([200, 5000], 200, pytest.approx(curve.y.min()))
    assert np.diff(curve.y).min() == pytest.approx(-1)
