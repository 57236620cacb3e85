"""Dated orders, the spending limit and the months ahead."""

import itertools
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lotwise
from lotwise.buying.ahead import look_ahead
from lotwise.buying.presenting.why import stock_plot, why
from lotwise.buying.spending import expected_losses
from lotwise.editing.orders import marked_as_ordered

DAY_0 = date(2027, 3, 8)


def on(days):
    return str(DAY_0 + timedelta(days))


def item(name="A", **more):
    return {
        "name": name,
        "demand": 10,
        "order_cost": 45,
        "holding_cost": 0.01,
        "unit_price": 2,
        "pack_size": 1,
        "lead_time": 10,
    } | more


def shop(*items, **more):
    return {"time_unit": "day", "stock_date": on(0), "review_every": 7, "items": list(items)} | more


def today(inputs):
    answer = lotwise.solve("multi_item", inputs)
    return answer.result.shown(answer.inputs).today


@st.composite
def shops(draw):
    items = [
        item(
            str(at),
            demand=draw(st.sampled_from([0, 0.3, 4, 25])),
            demand_sd=draw(st.sampled_from([0, 3])),
            selling_price=3,
            service_level=draw(st.sampled_from([None, 0.9])),
            lead_time=draw(st.sampled_from([0, 3, 10, 60])),
            pack_size=draw(st.sampled_from([1, 12])),
            shelf_life=draw(st.sampled_from([None, 40])),
            supplier=draw(st.sampled_from([None, "Mill"])),
            on_hand=draw(st.integers(-5, 400)),
            on_order=draw(st.sampled_from([0, 90])),
            reserved=draw(st.sampled_from([0, 8])),
        )
        for at in range(3)
    ]
    lines = draw(st.lists(st.tuples(st.sampled_from("012"), st.integers(1, 300), st.integers(-70, 90)), max_size=4))
    return shop(
        *items,
        order_book=[{"item": name, "quantity": units, "due": on(days)} for name, units, days in lines],
        suppliers=[
            {"name": "Mill", "min_order_value": 300, "payment_days": 20, "last_order": on(-draw(st.integers(0, 60)))}
        ],
        review_every=draw(st.sampled_from([0, 7])),
        unmet_demand=draw(st.sampled_from(["waits", "lost"])),
        stock_aim=draw(st.sampled_from(["service_level", "least_cost"])),
        spend_limit=draw(st.sampled_from([None, 500])),
        events=draw(st.sampled_from([[], [{"start": on(20), "end": on(30), "factor": 2}]])),
    )


@given(shops())
def test_ahead_conserves_units_and_begins_with_todays_orders(inputs):
    order = today(inputs)
    ahead, stock = look_ahead(order, DAY_0, 4), order.policy.items.stock
    opening, arrived, served, spoiled, closing = ahead.balance
    assert opening + arrived - served - spoiled == pytest.approx(closing, abs=1e-6)
    outstanding = ahead.orders.joined(order.policy.items.supply_ahead.coming).split(ahead.ends[-1] - 1)[1]
    assert arrived + outstanding.totals(3) == pytest.approx(stock.on_order + ahead.orders.totals(3))
    assert ahead.orders.of(ahead.ordered == 0).totals(3).tolist() == order.quantities.tolist()
    assert ahead.purchases.sum() == pytest.approx(2 * ahead.orders.amounts.sum())


@given(shops())
def test_each_sum_adds_up_and_the_limit_and_packs_hold(inputs):
    order = today(inputs)
    for at in range(3):
        assert sum(term.units for term in why(order, at)) == pytest.approx(order.quantities[at])
        assert all(np.isfinite(series.y).all() for series in stock_plot(order, at).series)
    assert order.value <= (inputs["spend_limit"] or np.inf) + 1e-6
    assert not (order.quantities % order.policy.items.packs).any()


def test_payments_follow_delivery_by_the_days_to_pay():
    line = {"item": "A", "quantity": 5000, "price": 1.5, "due": on(5)}
    inputs = shop(
        item(on_hand=50, supplier="Mill"), order_book=[line], suppliers=[{"name": "Mill", "payment_days": 30}]
    )
    ahead = look_ahead(today(inputs), DAY_0, 3)
    assert (ahead.payments.tolist(), ahead.stock_value[0]) == ([0, 7500, 0], 2 * (5050 - 240))


def test_ordering_does_not_hide_what_will_run_out():
    inputs = shop(item(on_hand=20), unmet_demand="lost")
    after = today(marked_as_ordered(inputs, today(inputs), DAY_0))
    assert (after.urgent[0], after.runs_out[0], after.quantities[0]) == (True, 2, 0)


@pytest.mark.parametrize("limit", [150, 400, 900])
def test_the_money_prevents_nearly_as_much_as_any_other_use_of_it(limit):
    terms = {"demand_sd": 5, "pack_size": 20, "service_level": 0.9}
    items = (
        item(name, on_hand=stock, lost_sale_cost=loss, **terms)
        for name, stock, loss in (("A", 100, 1), ("B", 150, 6), ("C", 60, 2))
    )
    order = today(shop(*items, spend_limit=limit))
    tried = np.array(list(itertools.product(*(range(0, int(most) + 1, 20) for most in order.needed))), dtype=float)

    def loss(quantities):
        return expected_losses(order.policy, order.placed.positions, quantities, np.arange(3)).sum(axis=-1)

    best, nothing = loss(tried[2 * tried.sum(axis=1) <= limit]).min(), loss(np.zeros(3))
    assert order.value <= limit
    assert nothing - loss(order.quantities) >= 0.97 * (nothing - best)


def test_a_supplier_whose_minimum_cannot_be_paid_is_left_out_whole():
    items = item("A", on_hand=0, supplier="Mill"), item("B", on_hand=0)
    order = today(shop(*items, suppliers=[{"name": "Mill", "min_order_value": 600}], spend_limit=500))
    assert order.quantities.tolist() == [0, 250]


def test_a_bad_line_is_named_and_stops_no_other():
    book = [
        {"item": "A", "quantity": "lots"},
        {"item": "Z", "quantity": 5},
        {"item": "A", "quantity": 70, "due": on(2)},
    ]
    answer = lotwise.solve("multi_item", shop(item(on_hand=50), order_book=book))
    assert answer.output()["on_order"] == [70]
    assert ["Line 1 of the order book" in answer.warnings()[0], ": Z." in answer.warnings()[1]] == [True, True]


def test_a_rhythm_is_kept_against_a_trifle_and_a_change_is_told():
    def solved(demand, **kept):
        return lotwise.solve(
            "multi_item",
            shop(
                item(demand=demand, order_cost=0, supplier="Mill"),
                suppliers=[{"name": "Mill", "order_cost": 40, **kept}],
            ),
        )

    assert [solved(15).output()["cycles"]["Mill"], solved(15, kept_every=28).output()["cycles"]["Mill"]] == [21, 28]
    assert (
        "Mill is now ordered from every 14 days. So far it was every 28 days." in solved(40, kept_every=28).warnings()
    )


def test_a_coming_promotion_does_what_past_ones_of_its_name_did():
    events = [{"name": "Sale", "start": on(-70), "end": on(-64)}, {"name": "sale", "start": on(7), "end": on(13)}]
    sold = item(demand=None, sales=[70] * 20 + [210] + [70] * 9, on_hand=0)
    policy = today(shop(sold, events=events, history_period="week", history_end=on(-1))).policy
    assert [policy.outlook.mean(7, start)[0] for start in (0, 7)] == pytest.approx([70, 210], rel=0.01)
