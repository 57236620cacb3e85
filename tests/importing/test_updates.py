"""Later files read into a scenario."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotwise.importing.orders.deliveries import ARRIVED, CLEAR
from lotwise.tables.findings import KEEP
from tests.importing.shop import log, on, read, said, sales_of, saved, stock
from tests.importing.tables import written


@pytest.fixture
def shop(tmp_path):
    return read(
        saved(tmp_path, stock(Rice=100, Tea=50), "s.csv", 0), saved(tmp_path, log(-28, -1), "l.csv", 0)
    ).scenario


def with_rice(scenario, **values):
    rice, *rest = scenario.inputs["items"]
    return replace(scenario, inputs={**scenario.inputs, "items": [rice | values, *rest]})


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(0, 20), st.integers(2, 16)), min_size=1, max_size=4))
def test_logs_that_overlap_or_meet_count_each_sale_once(tmp_path_factory, steps):
    folder, last = tmp_path_factory.mktemp("logs"), 30

    def logged(first, last):
        days = (at for at in range(first, last + 1))
        return written(folder, "Date,SKU,Qty\n" + "".join(f"{on(at)},Rice,{100 + at}\n" for at in days))

    combined = read(logged(0, last))
    for overlap, length in steps:
        combined, last = read(logged(last + 1 - overlap, last + length), into=combined.scenario), last + length
    weeks = [sum(range(100 + 7 * week, 107 + 7 * week)) for week in range((last + 1) // 7)]
    assert sales_of(combined) == {"Rice": weeks}


def test_the_same_files_again_change_nothing(shop, tmp_path):
    assert read(tmp_path / "s.csv", tmp_path / "l.csv", into=shop).scenario.inputs == shop.inputs


def test_only_the_columns_of_the_file_change(shop, tmp_path):
    typed = with_rice(shop, service_level=0.99, cost_target=5, over={"group": "Cost"})
    typed = replace(typed, inputs={**typed.inputs, "groups": ["Cost"], "resources": [{"name": "Cash", "limit": 9}]})
    combined = read(saved(tmp_path, "SKU,On hand\nRice,7\nSalt,3\n", "count.csv", 7), into=typed)
    rice, tea = typed.inputs["items"]
    items = [
        rice | {"on_hand": 7},
        tea | {"counted": "2025-03-03"},
        {"name": "Salt", "on_hand": 3, "lead_time": tea["lead_time"]},
    ]
    assert combined.scenario.inputs == {**typed.inputs, "items": items, "stock_date": "2025-03-10"}
    assert "has no count of “Tea”" in said(combined)


def test_a_gap_between_logs_is_not_taken_for_no_sales(shop, tmp_path):
    combined = read(written(tmp_path, log(14, 27)), into=shop)
    assert sales_of(combined)["Rice"] == [60, 60, 60, 60, None, None, 60, 60]
    assert "No file covers all of 3 Mar 2025 to 16 Mar 2025" in said(combined)


def test_a_period_emptied_by_hand_stays_empty(shop, tmp_path):
    combined = read(written(tmp_path, log(-28, 6)), into=with_rice(shop, sales=[60, None, 60, 60]))
    assert sales_of(combined)["Rice"] == [60, None, 60, 60, 60]


def test_totals_for_another_period_are_refused(shop, tmp_path):
    combined = read(written(tmp_path, "SKU,2025-01,2025-02,2025-03\nRice,1,2,3\n"), into=shop)
    assert (combined.settled, "Give a sales log" in said(combined)) == (False, True)


@pytest.mark.parametrize(
    ("answer", "count", "left"), [(ARRIVED, 40, 80), (ARRIVED, 70, 50), (KEEP, 120, 80), (CLEAR, 40, 0)]
)
def test_what_has_arrived_is_no_longer_on_order(shop, tmp_path, answer, count, left):
    files = saved(tmp_path, stock(Rice=count, Tea=38), "s.csv", 7), saved(tmp_path, log(0, 6), "l.csv", 7)
    combined = read(*files, into=with_rice(shop, on_order=80), on_order=answer)
    assert combined.scenario.inputs["items"][0]["on_order"] == left
