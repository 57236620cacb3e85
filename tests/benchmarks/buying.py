"""The order book, the year ahead, stock by money and its dial, for 5,000 items and for ten times as many."""

from datetime import date, timedelta

import numpy as np

import lotwise
from lotwise.buying.ahead import look_ahead
from tests.benchmarks.measuring import Measurement, timed
from tests.forecasting.made_up import shop

COUNT, COUNTED = 5000, date(2025, 12, 29)


def by_money(count):
    raw = shop(count, suppliers=count // 50)
    for item in raw["items"]:
        item["selling_price"] = round(1.4 * item["unit_price"], 2)
    return raw | {"stock_date": COUNTED.isoformat(), "unmet_demand": "lost", "stock_aim": "least_cost"}


def lines(raw, count, closed=False):
    random, items = np.random.default_rng(3), raw["items"]
    return [
        {"item": items[at]["name"], "supplier": items[at]["supplier"], "number": f"PO-{number // 20}", "quantity": 6}
        | {"ordered": str(COUNTED - timedelta(7 + 400 * closed)), "due": str(COUNTED + timedelta(wait - 400 * closed))}
        | ({"received": 6} if closed else {})
        for number, (at, wait) in enumerate(random.integers((0, -3), (len(items), 40), (count, 2)).tolist())
    ]


def todays(raw, last=None):
    answer = lotwise.solve("multi_item", raw, last=last)
    order = answer.result.shown(answer.inputs).today
    assert order.value > 0
    return answer, order


def measure():
    found, times = [], {}
    for count in (COUNT, 10 * COUNT):
        raw, repeats = by_money(count), 3 if count == COUNT else 1
        booked = raw | {"order_book": lines(raw, 4 * count)}
        today, (_answer, order) = timed(lambda booked=booked: todays(booked), repeats)
        times[count] = today, timed(lambda order=order: look_ahead(order, COUNTED, 12), repeats)[0]
    for at, (name, most) in enumerate((("today's orders", 1), ("a year ahead", 3))):
        small, large = (times[count][at] for count in (COUNT, 10 * COUNT))
        found.append(Measurement(f"5,000 items, 20,000 open lines: {name}", small, "s", at_most=most))
        found.append(Measurement("Ten times as many", large / small, "x", f"{large:.1f} s", at_most=15))
    raw = by_money(COUNT)
    seconds, (answer, _order) = timed(lambda: todays(raw), 3)
    moved = raw | {"stock_aim": "fill_rate", "fill_rate": 0.95}
    old = raw | {"order_book": lines(raw, 20_000, closed=True)}
    return [
        *found,
        Measurement("5,000 items of 104 weeks: orders at least cost", seconds, "s", at_most=1),
        Measurement("A move of the dial", timed(lambda: todays(moved, answer), 3)[0], "s", at_most=0.3),
        Measurement("With 20,000 closed lines, against none", timed(lambda: todays(old), 3)[0] / seconds, "x"),
    ]
