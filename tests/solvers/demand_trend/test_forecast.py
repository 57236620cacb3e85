import pytest

from lotwise.analysis.comparison import compare
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve
from tests.solvers.schedules.solving import refusal, trend

MODEL = load_model("demand_trend")
MONTHS = [300, 280, 420, 700, 1250, 1900, 900, 600, 450, 330, 0, 340]
COSTS = {"order_cost": 350, "holding_cost": 9}


def forecast(**changes):
    return solve(MODEL, {"forecast": MONTHS, **COSTS, **changes})


def test_every_unit_of_the_forecast_is_planned_for_and_the_total_is_told():
    answer = forecast(start_date="2027-01-01")
    result = answer.output()
    assert sum(row["quantity"] for row in result["schedule"]) == 7470 == pytest.approx(result["total_demand"])
    assert "a demand of 7,470 units" in answer.describe().saving
    assert "2027-12-01" in [row["receive_date"] for row in result["schedule"]]


@pytest.mark.parametrize(
    ("changes", "length"),
    [({}, 1), ({"time_unit": "week"}, 12), ({"time_unit": "day"}, 12), ({"forecast_period": "week"}, 12 / 52)],
)
def test_a_forecast_is_the_curve_of_its_steps(changes, length):
    step = length / 12
    points = [[(at + end) * step, total / step] for at, total in enumerate(MONTHS) for end in (0, 1)]
    curve = solve(MODEL, {**COSTS, **changes, "demand_points": points, "horizon": length})
    assert forecast(**changes).value == pytest.approx(curve.value)


def test_another_unit_for_the_results_keeps_the_periods():
    answer = forecast()
    assert solve(MODEL, MODEL.in_time_unit(answer.raw, "week")).value == pytest.approx(answer.value)


def test_each_form_restates_the_same_total():
    line = trend()
    assert sum(MODEL.equivalents(line.inputs)["forecast"]) == pytest.approx(1200)
    restated = MODEL.equivalents(forecast().inputs)
    assert restated["forecast"] == MONTHS
    assert (restated["demand_start"] + restated["demand_end"]) / 2 * restated["horizon"] == pytest.approx(7470)


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"forecast": []}, ("forecast",)),
        ({"forecast": [0, 0]}, ("forecast",)),
        ({"forecast": [5, None, 5]}, ("forecast", 1)),
        ({"forecast": [5, -1]}, ("forecast", 1)),
        ({"forecast": [5] * 1001}, ("forecast",)),
        ({"horizon": 2}, ("horizon",)),
        ({"demand_start": 5}, ("demand_start",)),
        ({"forecast_period": "year"}, ("forecast_period",)),
    ],
)
def test_a_bad_forecast_is_named_by_its_place(changes, place):
    assert refusal(forecast, **changes).place == place


def test_forecasts_of_unlike_lengths_are_compared_by_their_average():
    scenarios = [("Year", {**COSTS, "forecast": [90] * 12}), ("Quarter", {**COSTS, "forecast": [900] * 3})]
    found = compare(MODEL, scenarios, "")
    assert found.headline.startswith("“Year”")
    assert "2,700 in all: 900; 900; 900" in found.tables[0].columns[2].values
