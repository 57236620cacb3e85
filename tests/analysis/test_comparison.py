import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotwise.analysis.comparison import compare
from lotwise.bundled.examples import examples
from lotwise.core.description import Style
from lotwise.core.errors import UserError
from lotwise.core.places import with_value
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve
from tests.analysis.studied import GEARS, PALLETS, SEASON, SHOP, gears_cost, lines


def compared(*raws, model=PALLETS):
    return compare(model, list(zip("ABCD", raws, strict=False)))


def differing(*raws, model=PALLETS):
    """The rows above the results."""
    rows = lines(compared(*raws, model=model).tables[0])
    results = [figure.label for figure in solve(model, raws[0]).summary()]
    return dict(list(rows.items())[: list(rows).index(results[0])])


def test_the_inputs_that_differ_the_results_and_the_best():
    found = compared(GEARS, {**GEARS, "unit_cost": 190})
    table, cost = found.tables[0], gears_cost(14, 45)
    rows = lines(table)
    assert found.headline == f"“B” costs least: {cost - 10_000:,.0f} a year, which is 10,000 (4.84%) less than “A”."
    assert [each.title for each in table.columns[1:]] == ["A", "B (best)"]
    assert list(rows.items())[:3] == [
        ("Unit cost (per unit)", ["200.00", "190.00"]),
        ("Total cost (per year)", [f"{cost:,.0f}", f"{cost - 10_000:,.0f}"]),
        ("Above the best (per year)", ["10,000", "0"]),
    ]
    assert table.marked == {1, 2}
    plot = found.plots[0]
    assert plot.x.labels == ("B", "A")
    assert [list(each.y) for each in plot.series if each.style is Style.BEST] == [[pytest.approx(cost - 10_000)]]


def test_the_same_problem_in_other_units_does_not_differ():
    monthly = {**GEARS, "time_unit": "month", "lead_time": 0}
    monthly |= {key: GEARS[key] / 12 for key in ("demand", "production_rate", "holding_cost")}
    found = compared(GEARS, monthly)
    assert differing(GEARS, monthly) == {}
    assert found.headline.startswith("These scenarios cost the same")
    assert found.tables[0].marked == set()
    assert "the same inputs" in found.notes[0]
    assert "per year" in found.notes[1]


def test_the_same_number_in_other_units_differs():
    assert differing(GEARS, {**GEARS, "production_rate": {"value": 2000, "unit": "week"}}) == {
        "Production rate (units)": ["2,000 per year", "2,000 per week"]
    }


@pytest.mark.parametrize(("demand", "texts"), [(1000.25, ["1,000", "1,000.25"]), (1000.0001, ["1,000", "1000.0001"])])
def test_a_small_difference_is_not_rounded_away(demand, texts):
    assert differing(GEARS, {**GEARS, "demand": demand}) == {"Demand (units per year)": texts}


@pytest.mark.parametrize("bad", [-1, "many", True, [1], {"value": 1, "unit": "eon"}, None, 1e300, 10**400])
def test_a_scenario_without_an_answer_is_still_compared(bad):
    found = compared({**GEARS, "demand": bad}, GEARS)
    assert found.headline.startswith("Only “B” has an answer")
    assert found.warnings[0].startswith("“A” has no answer. Demand:")
    assert next(iter(lines(found.tables[0]).values()))[1] == "1,000"


def test_no_answers_at_all():
    found = compared({}, {"demand": 1})
    assert (found.headline, found.plots) == ("None of these scenarios has an answer.", ())


def test_equals_are_all_best():
    found = compared(GEARS, {**GEARS, "lead_time": 0.1}, {**GEARS, "unit_cost": 201})
    assert [each.title for each in found.tables[0].columns[1:]] == ["A (best)", "B (best)", "C"]


@pytest.mark.parametrize("count", [0, 1, 13])
def test_too_few_or_too_many(count):
    with pytest.raises(UserError, match="from 2 to 12"):
        compare(PALLETS, [("A", GEARS)] * count)


def test_item_tables_are_matched_by_name():
    model, (rice, tea) = load_model("multi_item"), SHOP["items"]
    reordered = {**SHOP, "items": [{**tea, "demand": 600}, {**rice, "min_quantity": 1}]}
    assert differing(SHOP, reordered, model=model) == {}
    edited = with_value(
        {**SHOP, "items": [{**rice, "order_cost": 60}, {**tea, "name": "Salt"}]}, ("resources", 0, "limit"), 350
    )
    assert differing(SHOP, edited, model=model) == {
        "Items": ["2 rows", "with Salt; without Tea"],
        "Items, Rice, Order cost (per order)": ["50.00", "60.00"],
        "Limits, Space, Limit": ["300", "350"],
    }


def test_a_row_that_the_first_scenario_lacks_is_compared_among_the_others():
    fewer, dearer = {**SHOP, "items": SHOP["items"][:1]}, with_value(SHOP, ("items", 1, "min_quantity"), 20)
    rows = differing(fewer, SHOP, dearer, model=load_model("multi_item"))
    assert rows["Items, Tea, Smallest order (units)"] == ["–", "10", "20"]


def test_many_changed_rows_are_counted():
    def shop(demand):
        return {"items": [{"name": f"I{at}", "demand": demand, "order_cost": 5, "holding_cost": 1} for at in range(9)]}

    assert differing(shop(10), shop(20), shop(10), model=load_model("multi_item")) == {
        "Items, Demand": ["The basis", "Differs in 9 rows", "As in the first"]
    }


def test_breaks_sales_and_the_values_for_all_items_are_spelt_for_a_planner():
    def shop(price, sales, rate):
        tea = {"name": "Tea", "unit_price": 10, "price_breaks": [[50, price], [1000, 8]], "sales": sales}
        return {"items": [tea], "history_period": "week", "defaults": {"order_cost": 4, "holding_rate": rate}}

    rows = differing(shop(9, [3, None, 4], 0.2), shop(8.5, [3, 5, 4, 6], 0.3), model=load_model("multi_item"))
    assert list(rows["Items, Tea, Price breaks"]) == ["50: 9; 1,000: 8", "50: 8.5; 1,000: 8"]
    assert list(rows["Items, Tea, Sales history"]) == ["7 in all: 3; \N{EN DASH}; 4", "18 in all: 3; 5; 4; …"]
    assert [label for label in rows if label.startswith("For all")] == ["For all items, Holding rate (per year)"]


def test_a_point_of_a_curve_is_named():
    rows = differing(SEASON, with_value(SEASON, ("demand_points", 1, 1), 950), model=load_model("demand_trend"))
    assert [("row 2" in label, cells) for label, cells in rows.items()] == [(True, ["900", "950"])]


def test_a_shorter_horizon_does_not_win_by_being_short():
    model = load_model("demand_trend")
    year = {"demand_start": 1000, "demand_end": 1000, "horizon": 1, "order_cost": 20, "holding_cost": 1}
    found = compared(year, {**year, "horizon": {"value": 6, "unit": "month"}, "order_cost": 30}, model=model)
    assert found.headline.startswith("“A” costs least: 200.00 a year")
    assert "differ in length" in found.notes[0]


def test_more_profit_is_better():
    model, raw = load_model("two_warehouse"), examples("two_warehouse")[0].inputs
    found = compared({**raw, "order_cost": 2 * raw["order_cost"]}, raw, model=model)
    assert found.headline.startswith("“B” earns most")


@pytest.mark.parametrize("key", MODEL_KEYS)
def test_every_models_examples_compare(key):
    scenarios = examples(key)
    found = compare(load_model(key), [(each.name, each.inputs) for each in scenarios], "Rp")
    table = found.tables[0]
    assert len(lines(table)) == table.row_count
    assert [cell for column in table.columns for cell in column.values if set("{[") & set(str(cell))] == []
    assert sorted(found.plots[0].x.labels) == sorted(each.name for each in scenarios)
    assert found.headline.startswith(
        "These scenarios are of different" if key == "pallet_production" else f"“{found.plots[0].x.labels[0]}”"
    )


JUNK = [
    None,
    "x",
    "",
    True,
    -1,
    1e300,
    [],
    [[]],
    [None, 3],
    {},
    {"value": "x", "unit": "week"},
    {"unit": []},
    [{"name": 1}],
]


def places(raw, place=()):
    steps = raw.items() if isinstance(raw, dict) else enumerate(raw[:2]) if isinstance(raw, list) else ()
    for step, value in steps:
        yield (*place, step)
        yield from places(value, (*place, step))


@pytest.mark.parametrize("key", MODEL_KEYS)
@settings(max_examples=20)
@given(data=st.data())
def test_a_half_filled_scenario_in_another_unit_is_compared_all_the_same(key, data):
    raw = {"multi_item": SHOP, "demand_trend": SEASON}.get(key, examples(key)[0].inputs)
    place = data.draw(st.sampled_from([*places(raw), ("days_per_year",)]))
    spoilt = with_value({**raw, "time_unit": "week"}, place, data.draw(st.sampled_from(JUNK)))
    table = compared({}, spoilt, model=load_model(key)).tables[0]
    assert any(cells[1] not in ("", "–") for cells in lines(table).values())
