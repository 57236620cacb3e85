import pytest

from lotwise.core.errors import InputError
from lotwise.importing import scenarios
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve
from lotwise.storage.files import FileError
from lotwise.tables.findings import Topic
from tests.importing.tables import imported, written

HEADER = "SKU,Demand,Order cost,Holding cost\n"
PALLETS = "Product,Demand,Production rate,Setup cost,Delivery cost,Holding cost\n"


def items_of(result):
    return result.scenarios[0].inputs["items"]


def notes_of(result):
    return " ".join(note.text for note in result.findings.notes)


def test_every_bad_cell_is_reported_at_once_and_kept(tmp_path):
    result = imported(written(tmp_path, f"Stock\n{HEADER}A,n/a,5,2\n\nB,-1,5%,2\nC,10,,2\nD,10,5,2\n"))
    places = [(cell.row, cell.column) for cell in result.findings.bad_cells]
    assert places == [(3, "Demand"), (5, "Demand"), (5, "Order cost"), (6, "Order cost")]
    assert [item["demand"] for item in items_of(result)] == ["n/a", -1, 10, 10]


def test_there_is_no_cap_on_bad_cells(tmp_path):
    result = imported(written(tmp_path, HEADER + "".join(f"A{at},-{at},x,2\n" for at in range(1, 301))))
    assert len(result.findings.bad_cells) == 600


def test_a_name_used_twice_is_reported_by_row(tmp_path):
    result = imported(written(tmp_path, f"{HEADER}A,1,5,2\nB,1,5,2\nA,1,5,2\n"))
    assert [(cell.row, cell.column) for cell in result.findings.bad_cells] == [(4, "SKU")]


@pytest.mark.parametrize(
    ("header", "cells", "rates", "note"),
    [
        ("Holding cost percent", ("0.17", "0.2"), [0.17, 0.2], "holds fractions: 0.17 is 17%"),
        ("Holding cost percent", ("17", "0.8"), [0.17, 0.008], ""),
        ("Holding rate", ("17", "20"), [0.17, 0.2], "holds percentages: 17 is 17%"),
        ("Holding rate", ("0.17", "20%"), [0.17, 0.2], ""),
        ("Holding cost", ("17%", "0.5%"), [0.17, 0.005], ""),
    ],
)
def test_percentages_and_fractions(tmp_path, header, cells, rates, note):
    result = imported(
        written(tmp_path, f"SKU,Demand,Order cost,Price,{header}\nA,1,5,9,{cells[0]}\nB,1,5,9,{cells[1]}\n")
    )
    assert [item["holding_rate"] for item in items_of(result)] == rates
    assert (note in notes_of(result), bool(notes_of(result)), result.findings.unsettled) == (True, bool(note), [])


def test_an_unclear_scale_is_asked(tmp_path):
    path = written(tmp_path, "SKU,Demand,Order cost,Price,Holding rate\nA,1,5,9,0.5\nB,1,5,9,1.5\n")
    assert [note.topic for note in imported(path).findings.unsettled] == [Topic.PERCENT]
    answered = imported(path, answers={(Topic.PERCENT, "holding_rate"): "percent"})
    assert [item["holding_rate"] for item in items_of(answered)] == [0.005, 0.015]


def test_units_in_cells_and_in_a_row_of_their_own(tmp_path):
    text = f"{HEADER[:-1]},Lead time\n,units/month,$,-,days\nA,10 pcs,5,2,14\nB,3 per week,5,2,2 minggu\n"
    assert [(item["demand"], item["lead_time"]) for item in items_of(imported(written(tmp_path, text)))] == [
        ({"value": 10, "unit": "month"}, {"value": 14, "unit": "day"}),
        ({"value": 3, "unit": "week"}, {"value": 2, "unit": "week"}),
    ]


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ("A,10,5,2\nTotal,7,5,3\nB,20,5,2", ["A", "Total", "B"]),
        ("A,10,5,2\nB,20,5,2\nTotal Quartz oil,7,5,3", ["A", "B", "Total Quartz oil"]),
        ("A,10,5,2\nB,20,5,2\nTotal,30,,", ["A", "B"]),
        ("A,10,5,2\nB,20,5,2\nTea total,30,,\nC,1,5,2\nRice total,1,,\nGrand total,31,15,6", ["A", "B", "C"]),
        ("a,10,5,2\n\nb,20,5,2", ["a", "b"]),
    ],
)
def test_totals_are_told_from_items(tmp_path, rows, names):
    result = imported(written(tmp_path, HEADER + rows))
    assert [item["name"] for item in items_of(result)] == names
    assert ("left out" in notes_of(result)) == (len(names) < len(rows.replace("\n\n", "\n").splitlines()))


def test_a_row_of_bad_cells_is_never_taken_for_a_heading(tmp_path):
    result = imported(written(tmp_path, f"{HEADER}A,-,-,-\nB,1,5,2\n\nCocoa,ask,unknown,later\nD,1,5,2\n"))
    assert [item["name"] for item in items_of(result)] == ["A", "B", "Cocoa", "D"]


def test_holding_cost_given_both_ways_takes_the_amount(tmp_path):
    result = imported(written(tmp_path, "SKU,Demand,Order cost,Holding cost,Holding rate,Price\nA,10,5,2,0.2,10\n"))
    assert items_of(result) == [{"name": "A", "demand": 10, "order_cost": 5, "holding_cost": 2, "unit_price": 10}]
    assert notes_of(result) == "Not used: “Holding rate”."


def test_a_missing_column_is_a_gap(tmp_path):
    result = imported(written(tmp_path, "SKU,Demand,Price\nA,10,5\n"))
    assert [note.subject for note in result.findings.unsettled] == ["order_cost", "holding_rate"]


def test_a_bad_row_of_a_batch_stays_and_gives_its_reason(tmp_path):
    rows = "Good,100,500,20,3,2\nWordy,lots,500,20,3,2\nShifted,100,500,20,3,2,5\nShort,100,500,20\n"
    result = imported(written(tmp_path, PALLETS + rows), "pallet_production")
    assert sorted({cell.row for cell in result.findings.bad_cells}) == [3, 4, 5]
    model, (good, *bad) = load_model("pallet_production"), result.scenarios
    assert solve(model, good.inputs).value > 0
    for scenario, reason in zip(bad, ("“lots”", "“100\\?”", "needed"), strict=True):
        with pytest.raises(InputError, match=reason):
            solve(model, scenario.inputs)


def test_too_many_rows_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(scenarios, "MOST_SCENARIOS", 2)
    with pytest.raises(FileError, match="limit is 2 rows, and there are 3"):
        imported(written(tmp_path, PALLETS + "A,1,5,2,3,2\n" * 3), "pallet_production")


@pytest.mark.parametrize("bad", [[[5, 0]], [[5, True]], [[5]], [5], [[10**400, 1]], [[float("nan"), 1]], [[5, 1]] * 21])
def test_a_column_of_price_breaks_is_checked_like_a_single_one(bad):
    item = {"demand": 9, "order_cost": 5, "holding_cost": 2, "unit_price": 4}
    items = [{"name": "A", **item, "price_breaks": [[5, 3]]}, {"name": "B", **item, "price_breaks": bad}]
    with pytest.raises(InputError) as caught:
        solve(load_model("multi_item"), {"items": items})
    assert {problem.place[:3] for problem in caught.value.problems} == {("items", 1, "price_breaks")}
