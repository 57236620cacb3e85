import json

import numpy as np
import pytest

from lotwise.analysis.scenarios import solve_scenario
from lotwise.buying.replay import presenting
from lotwise.buying.replay.shelves import Shelves
from lotwise.cli import main
from lotwise.core.errors import Cancelled, InputError
from lotwise.core.formatting import Words
from lotwise.solvers.multi_item import replaying
from lotwise.storage import project_file
from lotwise.storage.project import Project, Scenario
from tests.forecasting.made_up import shop

ITEM = {"name": "Tea", "unit_price": 2, "holding_cost": 0.1, "order_cost": 10, "lead_time": 1, "service_level": 0.95}


def replayed(raw):
    return replaying.replay(solve_scenario("multi_item", raw).inputs)


def one(sales, period="week", scenario=None, **item):
    items = [{**ITEM, "sales": sales, **item}]
    return {"time_unit": period, "history_period": period, "items": items, **(scenario or {})}


@pytest.fixture
def sent(monkeypatch):
    """Every order, as (day, items, quantities), by rule in the order of their first order."""
    orders, send = {}, Shelves._pay

    def noting(shelves, tally, at, quantities):
        orders.setdefault(shelves, []).append((shelves.day - 1, at.tolist(), quantities.tolist()))
        send(shelves, tally, at, quantities)

    monkeypatch.setattr(Shelves, "_pay", noting)
    return orders


@pytest.mark.parametrize(("periods", "changed_from"), [(40, 14), (40, 30), (112, 106)])
def test_the_replay_cannot_see_the_future(sent, periods, changed_from):
    raw = shop(27, periods, suppliers=3)
    raw["resources"] = [{"name": "Budget", "limit": 400_000, "counts": "value"}]
    raw["items"][0] |= {"stock_min": 20, "stock_max": 90}
    ahead = periods - changed_from

    def orders_until(day):
        found = sorted([order for order in orders if order[0] <= day] for orders in sent.values())
        sent.clear()
        return found

    first = replayed(raw)
    # The orders of that period's first morning are placed before any of its sales.
    known = changed_from - first.start
    before = orders_until(7 * known)
    items = [{**item, "sales": [*item["sales"][:-ahead], *[77] * ahead]} for item in raw["items"]]
    second = replayed({**raw, "items": items})
    assert any(before)
    assert [orders for orders in orders_until(7 * known) if orders] == [orders for orders in before if orders]
    for key, outcome in first.outcomes.items():
        assert outcome.periods[:known] == second.outcomes[key].periods[:known]
        assert outcome.periods[known] != second.outcomes[key].periods[known]


def test_the_own_rule_agrees_with_a_stock_card_kept_by_hand():
    sales = np.random.default_rng(1).poisson(6, 200).tolist()
    found = replayed(one(sales, "day", lead_time=3, stock_min=15, stock_max=55, shelf_life=7))
    # It opens with what was then expected to sell in half the shelf life.
    (expected,) = solve_scenario("multi_item", one(sales[: found.start], "day")).inputs.demand
    shelf, coming = [0] * int(np.ceil(3.5 * expected)), {}
    served = orders = held = spoiled = 0
    for day, demand in enumerate(sales[found.start :]):
        fresh = [came for came in shelf if day - came < 7]
        spoiled, shelf = spoiled + len(shelf) - len(fresh), fresh
        if (position := len(shelf) + sum(coming.values())) <= 15:
            coming[day + 3], orders = 55 - position, orders + 1
        shelf += [day] * coming.pop(day, 0)
        sold = min(demand, len(shelf))
        shelf, served, held = shelf[sold:], served + sold, held + len(shelf) - sold / 2
    own = presenting.output(found)["own_rule"]
    assert spoiled > 0
    assert own["fill_rate"] == pytest.approx(served / sum(sales[found.start :]))
    assert own["fill_rate"] < 1
    assert (own["orders"], own["spoiled"]) == (orders, spoiled)
    assert own["average_stock_value"] == pytest.approx(2 * held / len(found.demands))
    assert own["total_cost"] == pytest.approx(10 * orders + 0.1 * held + 2 * spoiled)


@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_steady_sales_are_all_served_at_about_the_plans_cost(period):
    raw = one([210] * 100, period, {"review_every": 1}, order_cost=590)
    found, answer = replayed(raw), solve_scenario("multi_item", raw)
    plan = presenting.output(found)["plan"]
    assert plan["fill_rate"] == 1
    assert plan["total_cost"] / len(found.demands) == pytest.approx(answer.value + answer.inputs.safety_stock_cost, 0.1)


def test_more_service_and_more_cover_cost_more_stock():
    raw = shop(27, 60)
    found = presenting.output(replayed(raw))
    longer = presenting.output(replayed({**raw, "simple_rule_cover": 10}))
    assert found["service_levels"][1] == {"service_level": 0.95, **found["plan"]}
    assert longer["plan"] == found["plan"]
    for key in ("fill_rate", "average_stock_value"):
        low, middle, high = (level[key] for level in found["service_levels"])
        assert low < middle < high
        assert found["simple_rule"][key] < longer["simple_rule"][key]


def test_every_order_keeps_the_suppliers_terms(sent):
    terms = {"suppliers": [{"name": "Mill", "order_cost": 40, "min_order_value": 500, "order_every": 3}]}
    found = replayed(one([30, 50] * 30, scenario=terms, supplier="Mill", pack_size=12, order_cost=1))
    for orders in sent.values():
        days, _items, quantities = zip(*orders, strict=True)
        assert np.diff(days).min() >= 21
        assert all(quantity % 12 == 0 and quantity * 2 >= 500 for [quantity] in quantities)
    total = found.outcomes["plan"].total
    assert total.supplier_cost == 40 * total.orders > 0


def test_the_plan_takes_a_price_break_that_the_simple_rule_pays_for_missing():
    found = presenting.output(replayed(one([20] * 60, holding_cost=0.01, price_breaks=[[300, 1]])))
    plan, simple = found["plan"], found["simple_rule"]
    assert plan["total_cost"] == pytest.approx(10 * plan["orders"] + 0.01 * plan["average_stock"] * found["periods"])
    assert simple["total_cost"] > 10 * simple["orders"] + 0.8 * 20 * found["periods"]


def test_a_limit_holds_as_demand_grows_and_one_that_could_not_be_kept_is_named(sent):
    space = {"resources": [{"name": "Space", "limit": 150}]}
    found = replayed(one(list(range(20, 60)), scenario=space, order_cost=200, usage={"Space": 1}, service_level=None))
    assert min(max(quantity for _day, _at, [quantity] in orders[-3:]) for orders in sent.values()) <= 150
    assert found.outcomes["plan"].total.stock[0] / 7 / len(found.demands) < 80
    assert not found.over_limits
    found = replayed(one([900, 10] * 7 + [10] * 150, scenario=space, usage={"Space": 1}))
    assert "hard limits could not be kept" in presenting.warnings(found)[-1]


def test_the_opening_stock_is_never_negative_and_can_be_sold_before_it_spoils():
    capped = replayed(one([900] * 8, scenario={"review_every": 4}, lead_time=0, service_level=0.5, max_quantity=20))
    assert min(capped.outcomes["plan"].over_time.stock) >= 0
    launched = replayed(one([0] * 5 + [50] * 5, lead_time=3, service_level=0.99, shelf_life=4))
    assert max(launched.outcomes["plan"].over_time.stock[:2]) <= 100


def test_an_item_joins_after_its_first_sale_and_empty_periods_ask_nothing():
    found = replayed(one([0] * 20 + [5, 6, None, 7]))
    assert found.demands.sum() == 13


@pytest.mark.parametrize(
    ("raw", "cause"),
    [(one(None, demand=5), "past sales"), (one([1, 2, 3]), "at least 4"), (one([0] * 9 + [4]), "No item sold")],
)
def test_with_nothing_to_replay_it_says_why(raw, cause):
    with pytest.raises(InputError, match=cause):
        replayed(raw)


def test_it_reports_progress_and_can_be_cancelled():
    shares = []

    def progress(share):
        shares.append(share)
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        replaying.replay(solve_scenario("multi_item", one([5] * 30)).inputs, progress)
    assert shares == sorted(shares)


def test_the_tables_add_up_to_the_sentences():
    raw = one([9, 4, 0, 20] * 6, "month", {"history_end": "2024-03-31"}, stock_max=30)
    found = replayed(raw)
    described, cost = (
        presenting.describe(found, Words("$", found.inputs.calendar)),
        presenting.output(found)["plan"]["total_cost"],
    )
    assert described.headline.startswith("Over the last 18 months, the plan would have served")
    assert described.headline.endswith(f"at a cost of ${cost:.2f}.")
    for table in described.tables[1:]:
        assert {column.title: column.values for column in table.columns}["Plan: Cost ($)"].sum() == pytest.approx(cost)
    assert [str(end) for end in described.tables[2].columns[0].values[-3:]] == [
        "2024-01-31",
        "2024-02-29",
        "2024-03-31",
    ]


def test_the_command_prints_each_scenario_or_its_error(tmp_path, capsys):
    scenarios = Scenario("Shop", "multi_item", shop(9, 30)), Scenario("Pallets", "pallet_production", {})
    project_file.save(Project(scenarios), tmp_path / "shop.lotwise")
    assert main(["replay", str(tmp_path / "shop.lotwise")]) == 1
    first, second = json.loads(capsys.readouterr().out)["scenarios"]
    for key in ("plan", "simple_rule"):
        assert all(
            first["result"][key][name] > 0 for name in ("fill_rate", "average_stock_value", "orders", "total_cost")
        )
    assert "multi_item" in second["error"]
    assert main(["replay", str(tmp_path / "shop.lotwise"), "--scenario", "Shop"]) == 0
