import numpy as np
import pytest

from lotwise.core.checking import MOST_PROBLEMS, Checker
from lotwise.core.errors import InputError
from lotwise.core.fields import Field, Kind, Section
from lotwise.core.places import REMOVE, explain, with_units_pinned, with_value, without_unknown
from lotwise.core.units import Calendar, Timing

DEMAND = Field("demand", "Demand", Kind.QUANTITY, timing=Timing.RATE, above=0)
GOAL = Field("over", "Goal", Kind.RECORD, optional=True, parts=(Field("group", "Group", Kind.TEXT),))
USAGE = Field("usage", "Usage", Kind.AMOUNTS, optional=True, parts=(Field("amount", "Amount", Kind.NUMBER, least=0),))
COLUMNS = (Field("name", "Name", Kind.TEXT), DEMAND, Field("pack", "Pack", Kind.COUNT, default=1), GOAL, USAGE)
ITEMS = Field("items", "Items", Kind.TABLE, parts=COLUMNS, most=1000, optional=True)
INPUTS = Field("inputs", "", Kind.RECORD, parts=(DEMAND, ITEMS))


def checked(raw):
    checker = Checker(Calendar())
    values = checker.sections((Section("", INPUTS.parts),), raw)
    checker.finish()
    return values


def problems(raw):
    with pytest.raises(InputError) as caught:
        checked(raw)
    return caught.value.problems


@pytest.mark.parametrize(
    ("timing", "unit", "value", "expected"),
    [
        (Timing.RATE, "day", 8, 2000),
        (Timing.SPAN, "week", 13, 0.25),
        (Timing.COMPOUND, "week", 0.01, 1 - 0.99**52),
        (Timing.DEVIATION, "month", 3, 3 * 12**0.5),
    ],
)
def test_units_convert(timing, unit, value, expected):
    assert Calendar("year", 250).convert(value, unit, timing) == pytest.approx(expected)


@pytest.mark.parametrize("wrong", [True, "12", "NaN", float("nan"), float("inf"), -5, 0, [1], 10**400, {"value": 1}])
def test_a_wrong_number_is_refused_alike_alone_and_in_a_table(wrong):
    alone, in_table = problems({"demand": wrong, "items": [{"name": "A", "demand": 1}, {"name": "B", "demand": wrong}]})
    assert (alone.place, in_table.place) == (("demand",), ("items", 1, "demand"))
    assert alone.message == in_table.message


def test_a_table_becomes_columns():
    rows = [
        {"name": "A", "demand": {"value": 1, "unit": "month"}, "usage": {"Space": 2}},
        {"name": "B", "demand": 5, "pack": 6, "over": {"group": "G"}},
    ]
    items = checked({"demand": 1, "items": rows})["items"]
    assert (items["name"], items["over"]["group"]) == (["A", "B"], [None, "G"])
    np.testing.assert_array_equal([items["demand"], items["pack"], items["usage"]["Space"]], [[12, 5], [1, 6], [2, 0]])


def test_a_column_of_mixed_units_converts_each_cell_by_its_own():
    demands = [{"value": 1, "unit": "month"}, {"value": 2, "unit": "month"}, 7, {"value": 1, "unit": "week"}]
    items = checked({"demand": 1, "items": [{"name": "A", "demand": demand} for demand in demands]})["items"]
    assert items["demand"].tolist() == [12, 24, 7, 52]


def test_every_problem_is_named_by_row_and_column():
    raw = {"demand": -5, "items": [{"name": "Rice", "demand": 1, "pack": 1.5, "ovr": {}, "usage": {"Space": -1}}]}
    assert explain(INPUTS, raw, problems(raw)) == [
        "Demand: Enter a number, above 0, not -5.",
        "Items, row 1 (Rice), ovr: There is no such input. Did you mean over?",
        "Items, row 1 (Rice), Pack: Enter a whole number, not 1.5.",
        "Items, row 1 (Rice), Usage, Space: Enter a number, at least 0, not -1.",
    ]
    assert "ovr" not in without_unknown(INPUTS, raw, problems(raw))["items"][0]


def test_checking_stops_at_the_limits():
    assert "1000" in problems({"demand": 1, "items": [{}] * 1001})[0].message
    assert len(problems({"demand": 1, "items": [{}] * 1000})) == MOST_PROBLEMS


def test_an_edit_leaves_the_old_inputs_as_they_were():
    raw = {"items": [{"name": "A"}, {"name": "B"}]}
    edited = with_value(with_value(raw, ("items", 0, "usage", "Space"), 2), ("items", 1), REMOVE)
    assert edited == {"items": [{"name": "A", "usage": {"Space": 2}}]}
    assert raw == {"items": [{"name": "A"}, {"name": "B"}]}


def test_changing_the_unit_of_time_keeps_every_meaning():
    raw = {"demand": {"value": 3, "unit": "month"}, "items": [{"demand": 5, "pack": 2}]}
    pinned = with_units_pinned(INPUTS, raw, "year", "month")
    assert pinned == {"demand": 3, "items": [{"demand": {"value": 5, "unit": "year"}, "pack": 2}]}


SALES = Field(
    "sales",
    "Sales",
    Kind.SERIES,
    most=4,
    optional=True,
    parts=(Field("sold", "Sold", Kind.QUANTITY, least=0, optional=True),),
)


def checked_sales(*histories):
    checker = Checker(Calendar())
    table = checker.value(
        Field("items", "Items", Kind.TABLE, parts=(SALES,)), [{"sales": each} for each in histories], ()
    )
    checker.finish()
    return table["sales"]


def test_a_series_becomes_an_array_with_nan_for_null():
    first, none, empty, last = checked_sales([1, None, 2.5], None, [], [0])
    np.testing.assert_array_equal(first, [1, np.nan, 2.5])
    assert (none, empty.tolist(), last.tolist()) == (None, [], [0])


@pytest.mark.parametrize("bad", [-1, "3", True, float("nan"), 10**400, [1]])
def test_a_bad_value_in_a_series_is_named_by_its_place(bad):
    with pytest.raises(InputError) as error:
        checked_sales([1, 2], [None, bad])
    assert [problem.place for problem in error.value.problems] == [(1, "sales", 1)]


@pytest.mark.parametrize("bad", [3, [1] * 5])
def test_a_series_is_a_list_within_its_limit(bad):
    with pytest.raises(InputError) as error:
        checked_sales([1, 2], bad)
    assert [problem.place for problem in error.value.problems] == [(1, "sales")]
