import copy

import pytest

from lotwise.analysis.tornado import tornado
from lotwise.analysis.variables import variables
from lotwise.analysis.what_if import WhatIf
from lotwise.bundled.examples import examples
from lotwise.core.errors import UserError
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import check
from tests.analysis.studied import GEARS, PALLETS, SEASON, SHOP


def by_key(model, raw):
    return {variable.key: variable for variable in variables(model, raw, "Rp")}


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_every_number_typed_can_be_varied_and_the_scenario_is_left_alone(key):
    model = load_model(key)
    for scenario in examples(key):
        raw, before = scenario.inputs, copy.deepcopy(scenario.inputs)
        found = variables(model, raw)
        numbers = {name for name, value in raw.items() if type(value) in (int, float) or "'value'" in str(value)}
        assert numbers - {"own_plan"} <= {variable.key[0] for variable in found}
        assert len({each.key for each in found}) == len({each.label for each in found}) == len(found)
        assert all(each.changed(raw, each.moved(0.2)) != raw for each in found if each.today)
        assert raw == before


def test_a_value_keeps_the_unit_it_was_typed_in():
    raw = {**GEARS, "production_rate": {"value": 300, "unit": "day"}}
    rate = by_key(PALLETS, raw)["production_rate",]
    assert (rate.today, rate.title) == (300, "Production rate (units per day)")
    assert rate.changed(raw, 360)["production_rate"] == {"value": 360, "unit": "day"}


def test_an_empty_input_and_an_unused_form_are_not_offered():
    found = by_key(PALLETS, GEARS)
    assert ("holding_cost",) in found
    assert not {("holding_rate",), ("max_pallet_size",)} & found.keys()


def test_whole_numbers_stay_whole_and_move():
    size = by_key(PALLETS, {**GEARS, "max_pallet_size": 2})["max_pallet_size",]
    assert (size.moved(-0.2), size.moved(0.2)) == (1, 3)
    assert size.values(1.2, 4.4) == [2, 3, 4]


def test_a_range_holds_todays_value_and_may_be_typed_backwards():
    values = by_key(PALLETS, GEARS)["demand",].values(1330, 710)
    assert (values[0], values[-1], len(values), 1000 in values) == (710, 1330, 22, True)


@pytest.mark.parametrize(
    ("start", "end", "cause"), [(0, None, "zero today"), (5, 5, "fewer than two"), (0, 1e300, "within")]
)
def test_what_makes_no_range_is_explained(start, end, cause):
    with pytest.raises(UserError, match=cause):
        by_key(PALLETS, GEARS)["lead_time",].values(start, end)


def test_the_suggested_range_stays_valid():
    model, raw = load_model("falling_price"), examples("falling_price")[0].inputs
    assert by_key(model, {**raw, "price_drop": 0.8})["price_drop",].suggested_range() == (0.4, 0.9)
    assert by_key(model, {**raw, "price_drop": -0.1})["price_drop",].suggested_range() == (-0.15, -0.05)
    assert by_key(PALLETS, {**GEARS, "max_pallet_size": 1})["max_pallet_size",].suggested_range() == (1, 2)
    shop = {"items": [{**SHOP["items"][0], "lead_time": 0.1, "demand_sd": 9, "service_level": 0.8}]}
    assert by_key(load_model("multi_item"), shop)["items", "service_level"].suggested_range() == (0.63, 1.24)


def test_a_column_scales_together_with_its_units_and_defaults():
    found = by_key(load_model("multi_item"), SHOP)

    def doubled(*place):
        return found["items", *place].changed(SHOP, 2)["items"]

    assert [item["demand"] for item in doubled("demand")] == [2400, {"value": 100, "unit": "month"}]
    assert [item["min_quantity"] for item in doubled("min_quantity")] == [2, 20]
    assert [item["usage"] for item in doubled("usage", "Cash")] == [{"Space": 1, "Cash": 8}, {"Space": 2}]


def test_each_limit_varies_singly():
    cash = by_key(load_model("multi_item"), SHOP)["resources", "Cash", "limit"]
    assert [each["limit"] for each in cash.changed(SHOP, 4000)["resources"]] == [300, 4000]


def test_the_four_lead_times_scale_together():
    raw = {**examples("two_warehouse")[0].inputs, "lead_time": [0, 0.1, {"value": 7, "unit": "week"}, 0.3]}
    longer = by_key(load_model("two_warehouse"), raw)["lead_time",].changed(raw, 1.5)
    assert longer["lead_time"] == [0, 0.15, {"value": 10.5, "unit": "week"}, 0.45]


def test_a_curve_scales_in_height_and_stretches_with_the_horizon():
    model = load_model("demand_trend")
    found = by_key(model, SEASON)
    assert found["demand_points", 1].changed(SEASON, 2)["demand_points"] == [[0, 200], [0.3, 1800], [0.7, 400]]
    assert found["horizon",].changed(SEASON, 1.4)["demand_points"] == [[0, 100], [0.6, 900], [1.4, 200]]
    for horizon in found["horizon",].values(1 / 3, 11 / 7):
        check(model, found["horizon",].changed(SEASON, horizon))


def test_sales_breaks_and_the_values_for_all_items_move_with_their_columns():
    tea = {"name": "Tea", "unit_price": 10, "price_breaks": [[50, 9]], "sales": [1, None, 1, 0, 3]}
    rice = {"name": "Rice", "unit_price": 2, "order_cost": 8, "sales": [0.5, 1]}
    raw = {"items": [tea, rice], "history_period": "week", "defaults": {"order_cost": 4, "holding_rate": 0.2}}
    found = by_key(load_model("multi_item"), raw)
    cheaper = found["items", "unit_price"].changed(raw, 0.8)["items"][0]
    assert (cheaper["unit_price"], cheaper["price_breaks"]) == (8, [[50, 7.2]])
    busier = found["items", "demand"].changed(raw, 1.4)["items"]
    assert [item["sales"] for item in busier] == [[1, None, 2, 0, 4], [0.7, 1.4]]
    dearer = found["items", "order_cost"].changed(raw, 2)
    assert (dearer["defaults"], dearer["items"][1]["order_cost"]) == ({"order_cost": 8, "holding_rate": 0.2}, 16)
    assert found["items", "holding_rate"].changed(raw, 2)["defaults"]["holding_rate"] == 0.4


def test_the_shops_ranking_has_an_answer_throughout_and_weighs_its_demand():
    found = tornado(WhatIf(load_model("multi_item"), examples("multi_item")[0].inputs))
    assert {"Demand (all items)", "Holding rate (all items)"} <= set(found.plots[0].x.labels)
    assert not [warning for warning in found.warnings if "no answer" in warning]
