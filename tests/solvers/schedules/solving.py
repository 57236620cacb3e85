"""What the tests of both models over a horizon share."""

import pytest

from lotwise.core.errors import InputError
from lotwise.solvers import load_model
from lotwise.solvers.answer import judge, solve

FALLING = {
    "demand": 1200,
    "order_cost": 30,
    "holding_rate": 0.2,
    "initial_price": 10,
    "price_drop": 0.3,
    "horizon": 1,
}
TREND = {"demand_start": 400, "demand_end": 2000, "horizon": 1, "order_cost": 30, "holding_cost": 4, "shortage_cost": 9}


def falling(**changes):
    return solve(load_model("falling_price"), {**FALLING, **changes})


def trend(**changes):
    line = {"demand_start": None, "demand_end": None} if "demand_points" in changes else {}
    return solve(load_model("demand_trend"), {**TREND, **line, **changes})


both_models = pytest.mark.parametrize("solved", [falling, trend])


def judged(answer, **plan):
    return judge(answer.model, answer.inputs, answer.calendar, plan)


def refusal(solved, **changes):
    with pytest.raises(InputError) as caught:
        solved(**changes)
    (problem,) = caught.value.problems
    return problem


def written(value, unit):
    return {"value": value, "unit": unit}


def by_key(exhibits):
    return {each.key: each for each in exhibits}


def columns(table):
    return {column.title: list(column.values) for column in table.columns}
