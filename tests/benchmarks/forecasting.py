"""Forecasting 5,000 items of 104 weeks beside statsforecast's AutoETS, then their plan, orders and replay."""

import numpy as np
from statsforecast.models import AutoETS

from lotwise.analysis.scenarios import solve_scenario
from lotwise.buying.replay.presenting import output
from lotwise.forecasting import fit
from lotwise.solvers.multi_item.replaying import replay
from lotwise.solvers.multi_item.result import todays_order
from tests.benchmarks.measuring import Measurement, speed_up, timed
from tests.forecasting.made_up import shop

COUNT, SAMPLE = 5000, 100


def ordered(raw):
    answer = solve_scenario("multi_item", raw)
    assert todays_order(answer.inputs, answer.result).value > 0
    return answer.inputs


def measure():
    histories = [np.array(item["sales"], dtype=float) for item in shop(COUNT)["items"]]
    ours, _points = timed(lambda: fit(histories, "week").quantile(3, 0.95))
    # The peer fits one item at a time, so a sample tells its time. Without seasons it is at its quickest.
    peer, _fits = timed(lambda: [AutoETS().forecast(sales, 3, level=[90]) for sales in histories[:SAMPLE]], repeats=2)
    known = fit(histories, "week").learnt
    edited, _forecast = timed(lambda: fit([histories[0] + 1, *histories[1:]], "week", known=known))
    found = [
        speed_up(f"5,000 forecasts, against AutoETS timed on {SAMPLE}", ours, peer * COUNT / SAMPLE, at_least=20),
        Measurement("5,000 forecasts after editing one history", edited * 1000, "ms"),
    ]
    for name, raw in (("5,000 items", shop(COUNT)), ("5,000 items of 100 suppliers", shop(COUNT, suppliers=100))):
        planned, inputs = timed(lambda raw=raw: ordered(raw), repeats=2)
        replayed, outcome = timed(lambda inputs=inputs: output(replay(inputs)), repeats=1)
        assert outcome["plan"]["fill_rate"] > 0.9
        found.append(Measurement(f"{name}: forecast, plan and orders", planned, "s", at_most=1))
        found.append(Measurement(f"{name}: replay", replayed, "s", at_most=5))
    return found
