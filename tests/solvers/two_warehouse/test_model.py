"""What the planner types, and what comes back."""

import json
from pathlib import Path

import numpy as np
import pytest

from lotwise.bundled.examples import examples
from lotwise.core.description import Style
from lotwise.core.errors import InputError
from lotwise.core.fields import all_fields
from lotwise.core.places import value_at
from lotwise.solvers.answer import check, judge, solve
from lotwise.solvers.two_warehouse import MODEL
from tests.solvers.two_warehouse.reference import BASE, random_inputs

CASES = Path(__file__).parents[2] / "cases"
EXAMPLES = examples("two_warehouse")
PLAIN = EXAMPLES[0].inputs
PLAN = {"transfers": 3, "transfer_interval": 0.25, "distance": 4, "order_time": 0.9}


def read(name):
    return json.loads((CASES / name).read_text("utf-8"))


def by_key(parts):
    return {part.key: part for part in parts}


@pytest.mark.parametrize(
    "case", read("two_warehouse.json")["scenarios"] + read("early.json")["scenarios"], ids=lambda case: case["name"]
)
def test_reference_cases(case):
    result = solve(MODEL, case["inputs"]).output()
    for path, expected in (read("two_warehouse.expected.json") | read("early.expected.json"))[case["name"]].items():
        value, tolerance = expected if isinstance(expected, list) else (expected, 0)
        assert value_at(result, tuple(path.split("/"))) == pytest.approx(value, abs=tolerance)


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        ({"lead_time": [0.3, 0.6, 0.4, 0.8]}, ("lead_time", 2), "shortest to longest"),
        ({"order_discount": 1050}, ("order_discount",), "more than the order cost"),
        ({"order_discount": 900, "order_discount_exponent": 0, "lead_time": [0] * 4}, ("order_discount",), "free"),
        ({"min_distance": 5, "max_distance": 4}, ("max_distance",), "nearest distance"),
        ({"transport_scale": 0}, ("max_distance",), "farther is always better"),
        ({"transport_exponent": 0}, ("max_distance",), "farther is always better"),
        ({"rented_holding_scale": 0}, ("min_distance",), "nearer is always better"),
        ({"rented_holding_exponent": 0}, ("min_distance",), "nearer is always better"),
        ({"shortage_cost": 0, "backlog_loss": 0}, ("shortage_cost",), "for ever"),
        ({"markup": 1}, ("markup",), "No plan is sure of a profit"),
        ({"order_cost": 1e6}, (), "No plan is sure of a profit"),
        ({"profit_bounds": "interval_arithmetic", "lead_time": [0.1, 0.2, 4, 5]}, (), "exact profit range"),
        ({"profit_bounds": "interval_arithmetic", "lead_time": [0, 0, 0.6, 0.8]}, ("profit_bounds",), "no limit"),
        ({"price_elasticity": 400}, ("price_elasticity",), "too small"),
        ({"selling_price": 16}, ("markup",), "not both"),
        ({"early_delivery": True}, ("early_delivery",), "already rented"),
        ({"always_in_time": True, "profit_bounds": "interval_arithmetic"}, ("always_in_time",), "exact profit range"),
        ({"give_up_share": 0.5}, ("give_up_share",), "not both"),
        ({"own_decay": None, "own_spoiled_share": 1}, ("own_spoiled_share",), "below 100%"),
        ({"max_transfers": 10**9}, ("max_transfers",), "at most"),
        ({"criterion_power": 0}, ("criterion_power",), "at least 1"),
    ],
)
def test_bad_input_is_named(change, place, words):
    with pytest.raises(InputError, match=words) as caught:
        solve(MODEL, {**BASE, **change})
    assert [problem.place for problem in caught.value.problems] == [place]


@pytest.mark.parametrize(
    ("change", "distance"),
    [
        ({"transport_exponent": 0, "max_distance": 40}, 40),
        ({"rented_holding_scale": 0, "min_distance": 0}, 0),
        ({"rented_holding_exponent": 0, "min_distance": 2, "max_distance": 9}, 2),
        ({"min_distance": 20}, 20),
        ({"rented_holding_exponent": 0, "transport_exponent": 0}, None),
    ],
)
def test_the_distance_goes_to_its_bound(change, distance):
    assert solve(MODEL, {**BASE, **change}).output()["distance"] == distance


def test_the_plain_form_states_the_same_problem_as_the_papers():
    paper = solve(MODEL, BASE)
    same = MODEL.equivalents(paper.inputs)
    plain_keys = ("selling_price", "demand", "rented_holding_cost", "transport_cost")
    same = {key: value for key, value in same.items() if not key.endswith(("_decay", "_share"))}
    shared = {key: value for key, value in BASE.items() if key not in same}
    plain = solve(MODEL, {**shared, **{key: same[key] for key in plain_keys}})
    back = {
        key: value for key, value in MODEL.equivalents(plain.inputs).items() if key in same and key not in plain_keys
    }
    assert "distance" not in plain.output()
    assert plain.value == pytest.approx(paper.value, rel=1e-9)
    assert solve(MODEL, {**shared, **back}).value == pytest.approx(paper.value, rel=1e-9)
    assert same["demand_scale"] == pytest.approx(BASE["demand_scale"])


def test_a_cost_that_overflows_is_not_restated():
    inputs, _calendar = check(MODEL, {**BASE, "min_distance": 10, "rented_holding_scale": 0, "transport_exponent": 999})
    assert "transport_cost" not in MODEL.equivalents(inputs)


@pytest.mark.parametrize("discount", [None, "ten", -1, {"value": 1}])
def test_changing_the_time_unit_leaves_a_bad_discount_as_typed(discount):
    assert MODEL.in_time_unit({**BASE, "order_discount": discount}, "day")["order_discount"] == discount


def test_the_cap_on_transfers_warns():
    cheap_own = {**BASE, "own_holding_cost": 0.1, "own_decay": 0.01}
    free = solve(MODEL, cheap_own)
    assert free.output()["transfers"] == 50
    assert "cost per trip" in free.warnings()[0]
    assert "Most transfers" in solve(MODEL, {**cheap_own, "transfer_cost": 8, "max_transfers": 2}).warnings()[0]
    assert not solve(MODEL, {**cheap_own, "transfer_cost": 8}).warnings()
    assert not solve(MODEL, {**cheap_own, "max_transfers": 0}).warnings()


def test_the_baseline_is_the_own_store_alone():
    result, alone = solve(MODEL, PLAIN).output(), solve(MODEL, {**PLAIN, "max_transfers": 0})
    assert result["baseline"]["profit"]["centre"] == pytest.approx(alone.value, rel=1e-4)
    assert result["saving"] == pytest.approx(result["profit"]["centre"] - alone.value, rel=1e-3)
    assert "already best" in alone.describe().saving
    assert "no profit" in solve(MODEL, {**BASE, "own_capacity": 30, "order_cost": 4000}).describe().saving


@pytest.mark.parametrize("raw", [PLAIN, {**BASE, "own_capacity": 2000}, *map(random_inputs, range(9))])
def test_the_optimum_as_an_own_plan_earns_the_optimum(raw):
    answer = solve(MODEL, raw)
    again = solve(MODEL, {**raw, "own_plan": answer.best_plan()}, last=answer)
    assert again.output()["own_plan"]["profit"] == pytest.approx(answer.output()["profit"], rel=1e-11)
    assert again.output()["own_plan"]["violations"] == []
    assert "as good as the best plan" in again.describe().own_plan[0]


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        ({**PLAN, "transfer_interval": 0.3}, "A full one lasts 8.403 days"),
        ({**PLAN, "order_time": 0.1}, "Order after 2.931 weeks at the earliest"),
        ({**PLAN, "transfer_interval": None}, "time between transfers"),
        ({**PLAN, "distance": 0}, "distance above 0"),
        ({"initial_stock": 201, "order_time": 1}, "holds 200 units"),
        ({"order_time": 1}, "stock that a cycle starts with"),
        ({**PLAN, "transfers": 10**9, "order_time": 1e12}, "too far apart"),
    ],
)
def test_an_impossible_plan_is_explained(plan, words):
    own = solve(MODEL, {**BASE, "own_plan": plan}).output()["own_plan"]
    assert own["profit"] is None
    assert words in own["violations"][0]


def test_the_limits_that_are_told_can_be_typed_in():
    plan = {**PLAN, "transfer_interval": {"value": 8.403, "unit": "day"}}
    assert solve(MODEL, {**BASE, "own_plan": plan}).own.value
    assert solve(MODEL, {**BASE, "own_plan": {**PLAN, "order_time": {"value": 2.931, "unit": "week"}}}).own.value


@pytest.mark.parametrize(
    ("limit", "words"),
    [({"max_transfers": 2}, "most allowed"), ({"min_distance": 5}, "nearest"), ({"max_distance": 3}, "farthest")],
)
def test_a_plan_past_a_limit_is_costed_and_told(limit, words):
    own = solve(MODEL, {**BASE, **limit, "own_plan": PLAN}).own
    assert own.value == solve(MODEL, {**BASE, "own_plan": PLAN}).own.value
    assert [words in violation for violation in own.violations] == [True]


@pytest.mark.parametrize("raw", [PLAIN, {**PLAIN, "max_transfers": 0}])
@pytest.mark.parametrize("change", [{"demand": 900}, {"demand": 1800}, {"own_capacity": 240}, {"lead_time": [0] * 4}])
def test_a_kept_plan_stays_possible(raw, change):
    today, changed = solve(MODEL, raw), solve(MODEL, {**raw, **change})
    plan = today.best_plan()
    kept = judge(MODEL, changed.inputs, changed.calendar, MODEL.carried_over(changed.inputs, plan))
    assert kept.violations == ()
    assert kept.value <= changed.result.ideal.centre
    assert kept.plan["transfers"] == plan["transfers"]
    assert MODEL.carried_over(today.inputs, plan) == plan


def test_tiny_exponents_keep_the_distance_within_what_can_be_typed():
    raw = {**BASE, "rented_holding_exponent": 1e-9, "transport_exponent": 1e-9}
    assert solve(MODEL, {**raw, "own_plan": solve(MODEL, raw).best_plan()}).own.violations == ()


@pytest.mark.parametrize("plan", [PLAN, {"initial_stock": 0, "order_time": 0.2}])
def test_an_own_plan_is_on_every_plot_and_in_the_table(plan):
    answer = solve(MODEL, {**BASE, "own_plan": plan})
    description = answer.describe()
    assert all(plot.series[-1].style is Style.OWN for plot in description.plots)
    assert (
        by_key(by_key(description.tables)["plan"].columns[-1].values)["centre"].value == answer.own.value < answer.value
    )


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_describes_its_own_result(example):
    answer = solve(MODEL, example.inputs)
    result, description = answer.output(), answer.describe("$")
    plots, tables = by_key(description.plots), by_key(description.tables)
    assert not description.warnings
    assert result["saving"] > 0.1 * answer.value
    own, rented, backlog, _order = plots["stock"].series
    assert own.y.max() == pytest.approx(example.inputs["own_capacity"])
    assert own.y[0] + rented.y[0] == pytest.approx(result["initial_stock"])
    assert [own.y[-1], rented.y[-1], backlog.x[-1]] == pytest.approx([0, 0, plots["stock"].bands[0].end], abs=1e-9)
    assert -backlog.y[-1] > result["backlog"]["most"]
    assert plots["transfers"].series[1].y[result["transfers"]] == pytest.approx(answer.value)
    assert ("trade_off" in plots) is (result["criterion"] > 1e-6)
    front = answer.result.trade_off
    assert [front[0, 0], front[1, -1]] == pytest.approx(list(result["ideal"].values()))
    assert np.all(np.diff(front[0]) < 0)
    events = tables["schedule"]
    assert events.row_count == result["transfers"] + 5
    assert np.all(np.diff(events.columns[1].values) >= 0)
    assert tables["breakdown"].columns[1].values[-1] == pytest.approx(result["sales"] - answer.value)


def test_every_input_has_help_and_names_of_its_own():
    fields = [part for field in all_fields(MODEL.sections) for part in (field, *field.parts)]
    names = [name for field in fields for name in field.names]
    assert all(field.help and field.names for field in fields)
    assert len(names) == len(set(names))


@pytest.mark.parametrize("unit", ["year", "month", "day"])
def test_a_share_within_a_day_is_the_rate_that_leaves_the_rest(unit):
    raw = MODEL.in_time_unit({**PLAIN, "backlog_loss": None, "give_up_share": {"value": 0.8, "unit": "day"}}, unit)
    inputs, calendar = check(MODEL, raw)
    assert np.exp(-inputs.backlog_loss / calendar.count("day")) == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"backlog_loss": {"value": 0.8, "unit": "year"}}, "stay for 10.4 months"),
        ({"own_holding_cost": {"value": 0.5, "unit": "day"}}, "of its price a year"),
        ({"lead_time": [5, 7, 9, 13], "selling_price": 900}, "The lead time is 13 months"),
    ],
)
def test_a_unit_that_looks_wrong_is_warned_of(change, words):
    assert words in " ".join(solve(MODEL, {**PLAIN, **change}).warnings())
