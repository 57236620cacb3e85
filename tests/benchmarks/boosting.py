"""Lotwise's forecast beside one gradient-boosted model for all items, both behind the rule of least cost."""

import time
from dataclasses import replace
from datetime import date, timedelta
from unittest.mock import patch

import lightgbm
import numpy as np

import lotwise
from lotwise.buying import foreseeing
from lotwise.forecasting import as_table, fit
from lotwise.forecasting.periods import PERIODS
from tests.benchmarks.measuring import Measurement, speed_up
from tests.forecasting.made_up import shop

COUNT, START, ROUNDS, LEAD, HOLDING = 1000, 104, 12, 2, 0.1


def features(sales, now, span, year):
    """Means over several memories, and the item's and the shop's sales a year before, as shares of a usual level."""

    def mean(first, last, table=sales):
        window = table[:, max(first, 0) : max(last, 0)]
        return np.nansum(window, axis=1) / np.where((seen := (~np.isnan(window)).sum(axis=1)) > 0, seen, np.nan)

    scale, whole = np.nan_to_num(mean(now - year // 2, now)) + 0.2, np.nansum(sales, axis=0)[None]
    own = [mean(now - back, now) for back in (1, 2, 4, 8, 13, year // 2, year, now)]
    own += [mean(now - year, now - year + span), mean(now - year - 8, now - year)]
    season = mean(now - year, now - year + span, whole) / (mean(now - year - year // 2, now - year, whole) + 1)
    zeros = (sales[:, max(now - 13, 0) : now] == 0).mean(axis=1)
    return np.column_stack([*(each / scale for each in own), np.log(scale), zeros, season.repeat(len(sales))]), scale


def boosted(span):
    """In place of `fit`: the trees give the sales over `span` periods, and the spread stays Lotwise's."""

    def forecast(histories, period, *more, **named):
        ours, sales, year = fit(histories, period, *more, **named), as_table(histories), PERIODS[period].per_year
        now = sales.shape[1]
        past = [
            (*features(sales, at, span, year), sales[:, at : at + span].mean(axis=1))
            for at in range(max(4, now - 60), now - span + 1)
        ]
        known, scales, sold = (np.concatenate(each) for each in zip(*past, strict=True))
        seen = ~np.isnan(sold)
        rows = lightgbm.Dataset(known[seen], (sold / scales)[seen], weight=np.sqrt(scales[seen]))
        options = {
            "objective": "tweedie",
            "tweedie_variance_power": 1.2,
            "min_data_in_leaf": 200,
            "verbose": -1,
            "seed": 1,
        }
        today, scale = features(sales, now, span, year)
        expected = lightgbm.train(options, rows, 100).predict(today) * scale * span
        return replace(ours, levels=ours.levels * np.nan_to_num(expected / ours.mean(span), posinf=1.0))

    return forecast


def played(sales):
    """The cost of lost sales and of stock over some weeks of ordering, and the seconds for one week's orders."""
    stock, *coming = [sales[:, START - 13 : START].mean(axis=1).round()] * (1 + LEAD)
    cost, began = 0.0, time.perf_counter()
    for now in range(START, START + ROUNDS + LEAD):
        stock, monday = stock + coming.pop(0), date(2024, 1, 1) + timedelta(7 * now)
        items = [
            {"name": str(at), "sales": past[:now].tolist(), "on_hand": held, "pack_size": 1, "lead_time": LEAD}
            | {"holding_cost": HOLDING, "lost_sale_cost": 1, "order_cost": 0}
            for at, (past, held) in enumerate(zip(sales, stock.tolist(), strict=True))
        ]
        book = [
            {"item": str(at), "quantity": float(units[at]), "due": str(monday + timedelta(7 * weeks))}
            for weeks, units in enumerate(coming, 1)
            for at in np.flatnonzero(units)
        ]
        raw = {"time_unit": "week", "history_period": "week", "history_end": str(monday - timedelta(1)), "items": items}
        raw |= {"stock_date": str(monday), "review_every": 1, "unmet_demand": "lost", "stock_aim": "least_cost"}
        answer = lotwise.solve("multi_item", raw | {"order_book": book})
        coming.append(answer.result.shown(answer.inputs).today.quantities)
        short, stock = np.maximum(sales[:, now] - stock, 0), np.maximum(stock - sales[:, now], 0)
        cost += (now >= START + LEAD) * (short.sum() + HOLDING * stock.sum())
    return cost, (time.perf_counter() - began) / (ROUNDS + LEAD)


def measure():
    sales = np.nan_to_num(
        as_table([np.array(item["sales"], float) for item in shop(COUNT, START + ROUNDS + LEAD)["items"]])
    )
    cost, seconds = played(sales)
    with patch.object(foreseeing, "fit", boosted(LEAD + 1)):
        peer_cost, peer_seconds = played(sales)
    return [
        Measurement(
            "1,000 made-up items: cost, against LightGBM's",
            cost / peer_cost,
            "x",
            f"{cost:,.0f} against {peer_cost:,.0f}",
        ),
        speed_up("Their orders, against LightGBM's", seconds, peer_seconds, None),
    ]
