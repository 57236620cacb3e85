"""Today's order against the rule worked by hand, and its top-ups against enumeration."""

import copy
import itertools
import random
from datetime import date

import numpy as np
import pytest

from lotwise.buying.covering import Ranges, cheapest_cover
from lotwise.buying.outlook import idle_stock
from lotwise.buying.rule import order_rule
from lotwise.buying.today import Reason
from lotwise.buying.top_ups import top_ups
from lotwise.editing.orders import marked_as_ordered
from lotwise.released.many_items import due_next
from lotwise.solvers.answer import check, solve
from lotwise.solvers.multi_item import MODEL
from lotwise.solvers.multi_item.result import todays_order
from tests.solvers.multi_item.problems import daily, mill, rice, solved


def order_of(raw):
    answer = solve(MODEL, raw)
    return todays_order(answer.inputs, answer.result)


@pytest.mark.parametrize(
    ("given", "quantity", "urgent"),
    [
        ({}, None, False),
        ({"on_hand": 51}, 0, False),
        ({"on_hand": 50}, 100, False),
        ({"on_hand": 49}, 101, True),
        ({"on_hand": -20}, 170, True),
        ({"on_hand": 30, "on_order": 40, "reserved": 25}, 105, True),
        ({"on_hand": 51, "lead_time": 5.01}, 100, False),
        ({"on_hand": 50.5, "lead_time": 5.01, "pack_size": 0.25}, 0, False),
        ({"on_hand": 38, "pack_size": 25}, 100, True),
        ({"on_hand": 37, "pack_size": 25}, 125, True),
        ({"on_hand": 0, "max_quantity": 140, "pack_size": 25}, 125, True),
        ({"on_hand": 0, "min_quantity": 0.2, "max_quantity": 0.5}, 0.5, True),
        ({"on_hand": 0, "demand": 0}, 0, False),
    ],
)
def test_the_rule(given, quantity, urgent):
    result = solved(daily(rice(**given)))
    assert (result["order_now"], result["urgent"]) == ([quantity], ["Rice"] * urgent)


@pytest.mark.parametrize(
    ("given", "planned", "position", "quantity"),
    [
        ({}, 100, 120, 30),
        ({}, 70, 120, 0),
        ({"pack_size": 35}, 70, 119, 35),
        ({"min_quantity": 45, "pack_size": 10}, 100, 120, 50),
        ({"price_breaks": [[90, 1.5], [500, 1]]}, 100, 120, 90),
        ({"price_breaks": [[90, 1.5]], "discount": "incremental"}, 100, 120, 30),
    ],
)
def test_the_rule_with_a_cycle(given, planned, position, quantity):
    inputs, _calendar = check(MODEL, daily(rice(**given), review_every=7))
    assert order_rule(inputs, np.array([planned])).quantities(np.array([position])).tolist() == [quantity]


@pytest.mark.parametrize(
    ("last", "counted", "come"),
    [
        (None, "2026-03-02", True),
        ("2026-03-01", None, True),
        ("2026-02-09", "2026-03-02", True),
        ("2026-02-10", "2026-03-02", False),
    ],
)
@pytest.mark.parametrize("days_per_year", [365, 250])
def test_a_turn_of_three_weeks_comes_after_21_days(last, counted, come, days_per_year):
    raw = mill(rice(on_hand=0), stock_date=counted, last_order=last, order_every={"value": 3, "unit": "week"})
    order = order_of({**raw, "days_per_year": days_per_year})
    assert (order.quantities[0] > 0, order.urgent[0]) == (come, True)
    assert order.suppliers[0].next_turn == (None if come else date(2026, 3, 3))
    assert order.reasons[0] == (Reason.URGENT if come else Reason.OUT_OF_TURN)
    assert order_of({**raw, "brought_forward": ["mill"]}).quantities[0] > 0


def test_lines_are_grouped_with_the_most_urgent_first():
    rows = [("A", "North", 45), ("B", "South", 50), ("C", "North", 20), ("D", "South", 5), ("E", None, 48)]
    order = order_of(daily(*(rice(name, supplier=of, on_hand=stock, pack_size=5) for name, of, stock in rows)))
    assert [(each.name, [line.name for line in each.lines]) for each in order.suppliers] == [
        ("South", ["D", "B"]),
        ("North", ["C", "A"]),
        ("", ["E"]),
    ]
    south = order.suppliers[0]
    assert south.lines[0][4:] == (5, 0, pytest.approx(0.5), 145, 29, 2, 290, 0, 5, Reason.URGENT)
    assert (south.value, south.expected_delivery(date(2026, 3, 2))) == (490, date(2026, 3, 7))


def test_a_change_moves_no_other_line():
    raw = mill(rice(on_hand=100), rice("Oats", on_hand=130), rice("Tea", on_hand=900), min_order_value=200)
    before = order_of(raw)
    assert (before.needed.tolist(), before.value, before.reasons[1]) == ([50, 0, 0], 200, Reason.TOP_UP)
    after = order_of({**raw, "order_changes": {"Oats": 0, "Gone": 4}})
    assert after.quantities.tolist() == [before.quantities[0], 0, 0]
    assert (after.reasons[1], after.top_ups[1]) == (Reason.LEFT_OUT, 0)
    assert after.suppliers[0].short_by == 2 * before.quantities[1]


def test_marking_puts_one_supplier_on_order_and_nothing_is_ordered_twice():
    items = rice(on_hand=20, on_order=5, supplier="Mill"), rice("Tea", on_hand=0, supplier="Hill")
    raw = daily(*items, order_changes={"Rice": 140, "Tea": 160}, brought_forward=["Mill"])
    untouched = copy.deepcopy(raw)
    first = marked_as_ordered(raw, order_of(raw), date(2026, 3, 2), ["Mill"])
    assert raw == untouched
    line = {"number": "PO-20260302-02", "supplier": "Mill", "item": "Rice", "quantity": 140, "price": 2}
    assert first == daily(
        {**items[0], "on_order": 145},
        items[1],
        order_changes={"Tea": 160},
        suppliers=[{"name": "Mill", "last_order": "2026-03-02"}],
        order_book=[line | {"ordered": "2026-03-02", "due": "2026-03-07"}],
    )
    assert solved(first)["order_now"] == [0, 160]
    assert solved(marked_as_ordered(first, order_of(first), date(2026, 3, 2)))["order_now"] == [0, 0]


def test_the_next_turn_is_counted_from_the_stock_count():
    raw = mill(rice(on_hand=20))
    marked = marked_as_ordered(raw, order_of(raw), date(2026, 3, 4))
    assert order_of(marked).next_turn(0) == date(2026, 3, 9)


def test_what_falls_due_next():
    raw = mill(rice(on_hand=20), rice("Oats", on_hand=200), rice("Tea", on_hand=121))
    raw["items"].append(rice("Salt", on_hand=75))
    coming = due_next(order_of(raw))
    assert [each.tolist() for each in coming] == [[3, 2, 1], [3, 7, 14], [105, 99, 90]]


def test_excess_and_dead_stock():
    stopped = rice("Old", on_hand=7, demand=None, sales=[9] * 10 + [0] * 12)
    items = rice(on_hand=150), rice("Oats", on_hand=400), rice("Tea", on_hand=30, demand=0), stopped
    idle = idle_stock(order_of(daily(*items, history_period="month")))
    assert (idle.items.tolist(), idle.units.tolist()) == ([1, 2, 3], [249, 30, 7])
    assert (idle.excess_value, idle.dead_value) == (498, 74)


def _value(item, quantity):
    tiers = [(0, item["unit_price"]), *item.get("price_breaks", [])]
    if item.get("discount") != "incremental":
        return quantity * [price for start, price in tiers if quantity >= start][-1]
    ends = [start for start, _price in tiers[1:]] + [np.inf]
    return sum(price * max(min(quantity, end) - start, 0) for (start, price), end in zip(tiers, ends, strict=True))


def _short_order(draw, supplier):
    items = []
    for at in range(draw.randint(1, 4)):
        pack, price = draw.choice([1, 4, 6, 10, 25]), draw.choice([2, 3, round(draw.uniform(1, 9), 2)])
        item = rice(f"{supplier}{at}", supplier=supplier, pack_size=pack, unit_price=price, lead_time=2)
        item.update(demand=draw.randint(1, 9), holding_cost=draw.uniform(0.01, 0.1), on_hand=draw.randint(0, 70))
        item.update(min_quantity=draw.choice([1, 1, 2.5 * pack]), max_quantity=pack * draw.randint(5, 12))
        if draw.random() < 0.4:
            item["price_breaks"] = [[3 * pack, price * 0.9], [5.5 * pack, price * 0.6]]
            item["discount"] = draw.choice(["all_units", "incremental"])
        if draw.random() < 0.3:
            item["shelf_life"] = draw.randint(10, 40)
        items.append(item)
    return items


@pytest.mark.parametrize("seed", range(12))
def test_top_ups_cost_the_least_of_every_choice(seed):
    draw = random.Random(seed)
    orders = {name: _short_order(draw, name) for name in "ABCDEFGHIJKLMNOPQRST"}
    terms = [{"name": name, "order_every": 3, "min_order_value": draw.randint(50, 500)} for name in orders]
    items = list(itertools.chain(*orders.values()))
    draw.shuffle(items)
    inputs, _calendar = check(MODEL, daily(*items, suppliers=terms))
    rule = order_rule(inputs, inputs.smallest)
    due = rule.quantities(inputs.stock.positions)
    added = top_ups(inputs, rule, inputs.stock.positions, due)
    assert added.any()
    for supplier in terms:
        values, costs, taken = np.zeros(()), np.zeros(()), []
        rows = [items.index(item) for item in orders[supplier["name"]]]
        for at in rows:
            item, rate = items[at], items[at]["demand"]
            fresh = rate * item.get("shelf_life", np.inf) - max(item["on_hand"] - 2 * rate, 0)
            more = [
                n
                for n in range(0, 301, item["pack_size"])
                if n == 0 or item["min_quantity"] <= due[at] + n <= min(item["max_quantity"], fresh)
            ]
            above = item["on_hand"] + due[at] - 5 * rate
            values = np.add.outer(values, [_value(item, due[at] + n) for n in more])
            costs = np.add.outer(costs, [item["holding_cost"] * n * (above + n / 2) / rate for n in more])
            taken.append(more.index(added[at]))
        enough = values >= supplier["min_order_value"] - 1e-7
        if due[rows].any() and enough.any():
            assert enough[tuple(taken)]
            assert costs[tuple(taken)] == pytest.approx(costs[enough].min(), rel=1e-9)
        else:
            assert not any(taken)


@pytest.mark.parametrize("seed", range(16))
def test_a_long_order_is_covered_as_cheaply_as_a_table_over_every_cent_shows(seed):
    rng, most = np.random.default_rng(seed), 20
    count, gap = rng.integers(5, 40), rng.integers(500, 9000)
    cents = rng.choice([1, 1, 6, 12], count) * rng.integers(30, 900, count)
    linear, square = cents * rng.uniform(0, 0.1, count), cents * rng.uniform(0.001, 0.05, count)
    least = np.append(0, np.full(gap, np.inf))
    for at in range(count):
        rests = (np.maximum(np.arange(gap + 1) - n * cents[at], 0) for n in range(most + 1))
        least = np.min([least[rest] + (linear[at] + square[at] * n) * n for n, rest in enumerate(rests)], axis=0)
    ones = np.ones(count)
    ranges = Ranges(np.arange(count), ones, most * ones, linear, square, 0 * ones, cents / 100)
    counts = cheapest_cover(ranges, np.zeros(count, dtype=int), np.array([(gap - 0.5) / 100]))
    assert counts @ cents >= gap
    assert (linear + square * counts) @ counts == pytest.approx(least[-1])


def test_one_item_that_covers_the_gap_alone_needs_no_second():
    ones = np.ones(2)
    for gap in np.linspace(20, 29, 40):
        ranges = Ranges(np.arange(2), ones, 40 * ones, np.array([8, 1.9]), ones, 0 * ones, np.array([9.92, 1.86]))
        counts = cheapest_cover(ranges, np.zeros(2, dtype=int), np.array([gap]))
        assert counts[0] < 3 or counts[1] == 0
