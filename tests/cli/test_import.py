import json

import pytest

from lotwise.cli import main
from lotwise.storage import project_file
from tests.importing import saving
from tests.importing.tables import ITEMS, written

LIST = "Code,Permintaan,Harga,Volume,Wait\nA,1200,10,0.5,14\nB,300,25,2,7\n"
COSTS = ("--set", "order_cost=Rp 50.000", "--set", "holding_rate=2% per month")
PALLETS = "Product,demand,production_rate,setup_cost,delivery_cost,holding_cost\n"


@pytest.fixture
def run(capsys, tmp_path):
    def run(table, *flags, model="multi_item"):
        path = written(tmp_path, table) if isinstance(table, str) else table
        status = main(["import", str(path), "--model", model, *flags])
        out, err = capsys.readouterr()
        return status, json.loads(out)["scenarios"] if out else None, err

    return run


def test_flags_supply_what_the_file_lacks(run):
    flags = ("--map", "lead_time=wait", "--unit", "lead_time=days", "--map", "usage.Budget=Harga")
    status, (scenario,), err = run(LIST, *COSTS, *flags, "--set", "limit.Budget=9e6", "--set", "limit.Volume=400")
    assert (status, err) == (0, "")
    assert scenario["inputs"]["resources"] == [{"name": "Budget", "limit": 9e6}, {"name": "Volume", "limit": 400}]
    assert scenario["inputs"]["items"][0] == {
        "name": "A",
        "demand": 1200,
        "order_cost": 50000,
        "holding_rate": {"value": 0.02, "unit": "month"},
        "unit_price": 10,
        "lead_time": {"value": 14, "unit": "day"},
        "usage": {"Budget": 10, "Volume": 0.5},
    }


def test_the_saved_project_solves_and_unused_columns_are_listed(run, tmp_path, capsys):
    assert run(LIST, *COSTS, "-o", str(tmp_path / "out.lotwise")) == (0, None, "lotwise: Not used: “Volume”, “Wait”.\n")
    assert len(project_file.load(tmp_path / "out.lotwise").scenarios[0].inputs["items"]) == 2
    assert main(["solve", str(tmp_path / "out.lotwise")]) == 0
    quantity = json.loads(capsys.readouterr().out)["scenarios"][0]["result"]["least_cost"]["quantities"][0]
    assert quantity == pytest.approx((2 * 50000 * 1200 / 2.4) ** 0.5)


def test_a_value_replaces_a_guessed_column_and_fills_a_mapped_one(run):
    table = "SKU,Demand,Order cost,Holding cost,Price\nA,10,5,2,8\nB,10,,2,8\n"
    for flags, costs in (((), [7, 7]), (("--map", "order_cost=C"), [5, 7])):
        items = run(table, *flags, "--set", "order_cost=7", "--set", "holding_rate=0.2")[1][0]["inputs"]["items"]
        assert [item["order_cost"] for item in items] == costs
        assert ("holding_cost" in items[0], items[0]["holding_rate"]) == (False, 0.2)


@pytest.mark.parametrize(
    ("table", "flags", "words"),
    [
        (LIST, (), ["Order cost is needed", "--set order_cost=VALUE", "--set holding_rate=VALUE"]),
        (LIST.replace("1200", "1.250").replace("0.5", "5"), COSTS, ["“Permintaan”, “1.250”", "--decimal"]),
        (LIST.replace("1200", "x").replace("25", "y"), COSTS, ["Row 2, column “Permintaan”", "Row 3, column “Harga”"]),
        (LIST, (*COSTS, "--map", "usage.Space=Volume"), ["--set limit.Space=VALUE"]),
        (LIST, (*COSTS, "--set", "limit.Volume=-1"), ["Limit of Volume", "above 0"]),
        (LIST, (*COSTS, "--set", "order_cost=lots"), ["“lots” is not a number"]),
        (LIST, (*COSTS, "--set", "time_unit=decade"), ["one of year"]),
        (LIST, ("--set", "ordercost=5"), ["Did you mean order_cost?"]),
        (LIST, ("--set", "order_cost"), ["has no ="]),
        (LIST, ("--map", "demand=Sales"), ["no column “Sales”", "“Permintaan”"]),
        (LIST, (*COSTS, "--unit", "unit_price=week"), ["not a unit"]),
        (LIST, ("--header-row", "9"), ["--header-row"]),
        (LIST, ("--encoding", "utf-32"), ["--encoding"]),
    ],
)
def test_a_refusal_is_one_line_with_its_cause_and_its_flag(run, table, flags, words):
    status, scenarios, err = run(table, *flags)
    assert (status, scenarios, err.count("\n")) == (2, None, 1)
    assert [word for word in words if word not in err] == []


@pytest.mark.parametrize(("mark", "demand"), [("point", 1.25), (",", 1250)])
def test_the_decimal_flag_settles_it(run, mark, demand):
    items = run(LIST.replace("1200", "1.250"), *COSTS, "--decimal", mark)[1][0]["inputs"]["items"]
    assert items[0]["demand"] == demand


def test_a_sheet_is_guessed_and_can_be_named(run, tmp_path):
    path = saving.xlsx(cover=True)(ITEMS, tmp_path)
    assert "from the sheet “Data”" in run(path)[2]
    assert run(path, "--sheet", "data") == (0, run(path)[1], "")
    assert "The sheets are “Sheet”, “Data”. (--sheet NAME)" in run(path, "--sheet", "Stock")[2]


def test_a_batch_keeps_its_bad_row_and_says_so(run):
    status, scenarios, err = run(f"{PALLETS}A,100,500,20,3,2\nB,lots,500,20,3,2\n", model="pallet_production")
    assert (status, [(each["name"], each["inputs"]["demand"]) for each in scenarios]) == (
        1,
        [("A", 100), ("B", "lots")],
    )
    assert err == "lotwise: Row 3, column “demand”: “lots” is not a number.\n"


def test_the_table_is_never_written_over(run, tmp_path):
    assert run(LIST, *COSTS, "-o", str(tmp_path / "table.csv"))[0] == 2
    assert (tmp_path / "table.csv").read_text() == LIST


def test_money_is_not_taken_for_demand_nor_the_selling_price_for_the_cost(run):
    table = "SKU,Sales ($),Units sold,Price,Cost,Order cost ($),Holding rate\nA,500,100,5,3,4,20%\n"
    item = run(table)[1][0]["inputs"]["items"][0]
    assert (item["demand"], item["unit_price"], item["order_cost"]) == (100, 3, 4)


def test_small_weekly_percentages_are_asked_about(run):
    table = "Demand,Order cost,Holding rate,initial_price,Horizon,Price drop (% per week)\n900,30,8%,8,1,0.5\n"
    status, _scenarios, err = run(table, model="falling_price")
    assert (status, "0.5 can be 50% or 0.5%" in err) == (2, True)
    inputs = run(table, "--unit", "price_drop=percent/week", model="falling_price")[1][0]["inputs"]
    assert inputs["price_drop"] == {"value": 0.005, "unit": "week"}


def test_rows_between_two_stray_quotation_marks_are_not_lost(run):
    status, _scenarios, err = run('SKU,Demand,Order cost,Holding cost\n"Pipe,200,5,2\nC,300,5,2\nD 2",300,5,2\n')
    assert (status, "Row 2 has a quotation mark" in err) == (2, True)


def test_two_currencies_in_a_column_are_named(run):
    assert "mixes currencies (Rp, $)" in run("SKU,Demand,Order cost,Holding cost\nA,9,$5,2\nB,9,Rp 5000,2\n")[2]
