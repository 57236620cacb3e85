"""Item lists whose columns mean something else than their headers first suggest."""

import json
from datetime import date
from pathlib import Path

import pytest

from lotwise.cli import main
from lotwise.solvers import load_model
from lotwise.solvers.answer import solve
from tests.importing.tables import written

FAULTS = Path(__file__).parents[1] / "faults"
COSTS = ("--set", "order_cost=50", "--set", "holding_rate=20%")
DEMAND = ("--set", "demand=100")


def days(*counts):
    return [{"value": count, "unit": "day"} for count in counts]


@pytest.fixture
def run(capsys, tmp_path):
    def run(table, *flags, model="multi_item"):
        path = written(tmp_path, table) if "\n" in table else FAULTS / table
        status = main(["import", str(path), "--model", model, *flags])
        out, err = capsys.readouterr()
        assert bool(out) == (status != 2), err
        return json.loads(out)["scenarios"][0]["inputs"] if out else None, err

    return run


def columns(inputs, keys):
    return {key: [item.get(key) for item in inputs["items"]] for key in keys}


NONE = [None] * 3


@pytest.mark.parametrize(
    ("file", "flags", "right", "told"),
    [
        ("sales-is-money.csv", COSTS, {"demand": [120, 300, 250]}, "“Quantity” is read as the units sold"),
        ("min-order-rp.csv", COSTS, {"min_quantity": NONE}, "“Minimal order” holds money"),
        (
            "min-max-stock-levels.csv",
            COSTS,
            {"min_quantity": NONE, "max_quantity": NONE, "stock_min": [200, 5, 60], "stock_max": [300, 20, 90]},
            "--map 'min_quantity=Min Quantity'",
        ),
        ("years-across.csv", COSTS, {"demand": [120, 0, 250]}, "“Sales 2025”"),
        ("lead-time-no-unit.csv", COSTS, {"lead_time": days(7, 14, 21)}, "read in days. (--unit lead_time"),
        (
            "shop-export-name.csv",
            (*COSTS, *DEMAND),
            {"name": ["Kite", "Kite (2)", "Twine"], "supplier": ["Orrin"] * 3},
            "what you sell at",
        ),
        ("mixed-currency.csv", COSTS, {"unit_price": [5, 80000, 36]}, "mixes currencies (CNY, IDR, USD)"),
        ("filtered-rows.xlsx", (), {"name": ["A", "B", "C"]}, "Row 3 is hidden"),
        ("filtered-rows.xlsx", ("--skip-hidden-rows",), {"name": ["A", "C"]}, ""),
        (
            "purchase-uom.csv",
            COSTS,
            {"unit_price": [0.2, 10, 0.2], "pack_size": [250, 1, 100], "min_quantity": [500, 1, 100]},
            "by the pack",
        ),
        ("purchase-uom.csv", (*COSTS, "--unit", "min_quantity=piece"), {"min_quantity": [2, 1, 1]}, ""),
        ("other-columns-tell.csv", (), {"demand": [3600, 480]}, "as the other columns show"),
        (
            "zero-means-none.csv",
            COSTS,
            {"min_quantity": [None, None, 12], "max_quantity": NONE, "pack_size": [5, None, 6]},
            "0 is read as none",
        ),
        ("accounting-zero.csv", ("--skip-bad-rows",), {"demand": [1200, 0]}, "Row 4, column “Order cost”"),
        ("currency-code.csv", COSTS, {"unit_price": [88.5, 12, 140.25]}, ""),
        ("kemasan-text.csv", COSTS, {"pack_size": NONE, "unit": ["DUS", "ROL", "BOTOL"]}, ""),
        ("empty-sku-column.csv", COSTS, {"name": ["Anvil", "Twine", "Kite"]}, ""),
        (
            "code-and-name.csv",
            COSTS,
            {
                "name": ["00101", "00102", "00103"],
                "description": ["Wood screws", "Wall plugs", "Padlock"],
                "demand": [1450, 1900, 220],
            },
            "",
        ),
        (
            "unmatched-headers.csv",
            COSTS,
            {
                "demand": [120, 3000, 240],
                "unit_price": [150, 2, 12],
                "lead_time": days(7, 14, 21),
                "min_quantity": [50, 100, 6],
                "pack_size": [10, 100, 6],
            },
            "",
        ),
        (
            "price-breaks.csv",
            COSTS,
            {"unit_price": [0.3, 10], "min_quantity": [100, None], "price_breaks": [[[1000, 0.17]], [[500, 8]]]},
            "",
        ),
        (
            "price-breaks-across.csv",
            COSTS,
            {"price_breaks": [[[500, 8], [2000, 7.9]], [[500, 3.9], [2000, 3.8]], [[2000, 0.17]]]},
            "",
        ),
    ],
)
def test_the_known_faults(run, file, flags, right, told):
    inputs, err = run(file, *flags)
    assert (columns(inputs, right), told in err) == (right, True)


@pytest.mark.parametrize("file", ["price-breaks.csv", "price-breaks-across.csv"])
def test_the_imported_break_is_taken(run, file):
    inputs = run(file, *COSTS)[0]
    quantities = solve(load_model("multi_item"), inputs).output()["least_cost"]["quantities"]
    assert quantities[columns(inputs, ["name"])["name"].index("Hinge")] == pytest.approx(500)


SYSTEMS = {
    "Odoo": "ID,Name,Internal Reference,Sales Price,Cost,Quantity On Hand,"
    "Forecasted Quantity,Unit of Measure,Vendors/Vendor\n"
    "__export__.product_7,Anvil,A-1,9,4,12,30,Units,Orrin\n",
    "ERPNext": "ID,Item Code,Item Name,Item Group,Standard Selling Rate,Valuation Rate,Opening Stock,Actual Qty,"
    "Shelf Life In Days,Minimum Order Qty,Default Supplier (Item Defaults)\nA-1,A-1,Anvil,Tools,9,4,80,12,0,0,Orrin\n",
    "Shopify": "Handle,Title,Body (HTML),Vendor,Option1 Value,Variant SKU,"
    "Variant Inventory Qty,Variant Price,Image Src,Cost per item\n"
    "anvil,Anvil,<p>Heavy</p>,Orrin,Default Title,A-1,12,9,https://example.invalid/1.jpg,"
    "4\nanvil,,,,,,,,https://example.invalid/2.jpg,\n",
    "WooCommerce": "ID,Type,SKU,Name,Description,In stock?,Stock,Regular price,Cost of goods,Supplier\n"
    "6,variable,A,Anvils,<p>Heavy</p>,1,,,,\n7,variation,A-1,Anvil,<p>Heavy</p>,1,12,9,4,Orrin\n",
    "Zoho": "Item ID,Item Name,SKU,Description,Rate,Purchase Rate,Vendor,Opening Stock,"
    "Opening Stock Value,Stock On Hand\n"
    "4600000000027111,Anvil,A-1,,INR 9.00,INR 4.00,Orrin,80,320,12\n",
    "QuickBooks": "Product/Service Name,Sales Description,SKU,Type,Sales Price / Rate,"
    "Purchase Cost,Quantity On Hand,Preferred Vendor\n"
    "Anvil,,A-1,Inventory,9,4,12,Orrin\nFitting,,,Service,50,,,\n",
    "frePPLe": "item,description,location,supplier,cost,onhand,sizeminimum,leadtime\n"
    "A-1,Anvil,North,Orrin,4,5,1,7 00:00:00\nA-1,Anvil,South,Orrin,4,7,1,7 00:00:00\n",
    "Accurate": "No.;Kode Barang;Nama Barang;Harga Jual;Harga Beli;Stok;Satuan;"
    "Pemasok Utama\n1;A-1;Anvil;9;4;12;PCS;Orrin\n",
}


@pytest.mark.parametrize("system", SYSTEMS)
def test_standard_exports(run, system):
    right = {"name": ["A-1"], "description": ["Anvil"], "unit_price": [4], "on_hand": [12], "supplier": ["Orrin"]}
    assert columns(run(SYSTEMS[system], *COSTS, *DEMAND)[0], right) == right


@pytest.mark.parametrize(
    ("table", "right"),
    [
        ("SKU,Sales,Qty,Cost\nA,2400,12,150\n", {"demand": [12]}),
        ("SKU,Annual sales,Qty,Cost\nA,2400,12,150\n", {"demand": [12]}),
        ("SKU,Annual sales,Qty,Cost\nA,240,12,150\n", {"demand": [240]}),
        ("SKU,Sales,Units sold,Price,Cost price\nA,900,100,9,4\n", {"demand": [100], "unit_price": [4]}),
        ("SKU,Demand,Cost,Purchase price\nA,9,0,4\n", {"unit_price": [4]}),
        (f"SKU,{date.today().year - 1},{date.today().year},Cost\nA,90,7,4\n", {"demand": [90]}),
        ("SKU,Demand,Cost,Min,Max\nA,9,4,5,20\n", {"min_quantity": [5], "max_quantity": [20]}),
        ("SKU,Demand,Cost,Stock,Min,MOQ\nA,9,4,3,5,20\n", {"min_quantity": [20], "stock_min": [5]}),
        ("SKU,Demand,Cost,Available,Committed\nA,9,4,3,5\n", {"on_hand": [3], "reserved": [None]}),
        ("SKU,Demand,Case size,Price per case,MOQ (cases)\nA,9,12,30,2\n", {"unit_price": [2.5], "min_quantity": [24]}),
        ("SKU,Demand,Cost,Pack size,Discount\nA,9,4,big box,5%\n", {"pack_size": [None], "discount": [None]}),
        ("SKU,Name,Demand,Cost,Stock\nA,Bolt,9,4,3-\nB,Bolt,9,4,3\n", {"unit": [None, None], "on_hand": [-3, 3]}),
        ("SKU,Demand,Cost,Purchase qty\nA,9,4,50\n", {"pack_size": [None]}),
        ("SKU,Demand,Cost,Lead time,Lead time unit\nA,9,4,2,weeks\n", {"lead_time": [{"value": 2, "unit": "week"}]}),
        ("SKU,Demand,Cost,Lead time\nA,9,4,3 days\nB,9,4,7\n", {"lead_time": days(3, 7)}),
        ("SKU,Demand,Price 2024,Price 2025\nA,9,4,5\n", {"unit_price": [5]}),
        ("SKU,Demand,Min qty,Max qty,Price\nA,9,1,99,5\nA,9,100,,4\n", {"max_quantity": [None]}),
        ("SKU,Usage,Cost,Spend per year\nA,9,5,41000\nB,9,5,42000\n", {"demand": [9, 9]}),
        ("SKU,Demand,Price,500+\nA,9,5,4\n", {"price_breaks": [[[500, 4]]]}),
        ("Kode,Permintaan,Harga Beli,Satuan Beli,Isi\nA,9,50,Dus,25\n", {"unit_price": [2], "pack_size": [25]}),
        ("SKU,Demand,Cost,Lead time\nA,9,4,0.04\n", {"lead_time": [0.04]}),
        ("SKU,Demand,Cost,Stock,0-30,31-60,61+\nA,9,4,9,1,3,5\n", {"price_breaks": [None], "unit_price": [4]}),
        ("SKU,Demand,Cost,Price 1,Price 2\nA,9,4,9,8\n", {"price_breaks": [None], "unit_price": [4]}),
    ],
)
def test_a_column_is_judged_by_its_cells_and_its_neighbours(run, table, right):
    assert columns(run(table, *COSTS)[0], right) == right


@pytest.mark.parametrize(
    "table",
    [
        "SKU,1-99,100-999,1000+\nA,10,9,8\n",
        "SKU,Harga,Harga ≥ 100,Harga ≥ 1.000\nA,10,9,8\n",
        "SKU,Price 1000+,Price 100+,Price\nA,8,9,10\n",
        "SKU,Cost,Break 1 qty,Break 1 price,Break 2 qty,Break 2 price,Break 3 qty,Break 3 price\nA,10,100,9,1000,8,,\n",
        "SKU,Qty 1,Price 1,Qty 2,Price 2,Qty 3,Price 3\nA,1,10,100,9,1000,8\n",
        "ID,Product,Quantity,Price\n7,A,1000,8\n8,A,0,10\n9,A,100,9\n",
        "Vendor,Product,Quantity,Price,Start Date\nO,A,1,10,2026-01-01\nO,A,100,9,2026-01-01\nO,A,1000,8,2026-02-01\n",
        "SKU,From qty,Price\nA,1,10\n,100,9\n,1000,8\n",
        "SKU,From qty,Price\nA,1,10\na,100,9\nA,1000,8\n",
        "SKU,Cost,Break qty,Break price\nA,10,100,9\nA,10,1000,8\n",
        "SKU,Vendor,MOQ,Price\nA,Orrin,1,10\nA,Vale,50,7\nA,ORRIN,100,9\nA,Orrin,1000,8\n",
    ],
)
def test_the_shapes_of_a_price_list(run, table):
    right = {"name": ["A"], "unit_price": [10], "price_breaks": [[[100, 9], [1000, 8]]], "min_quantity": [None]}
    assert columns(run(table, *COSTS, *DEMAND)[0], right) == right


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,1,10\nA,100,11\nA,200,9", "Row 3, column “Price”: A price must not rise"),
        ("A,1,10\nA,100,9\nA,100,8", "Row 4, column “Price”: There are two prices from 100"),
        ("A,1,\nA,100,9\nA,200,8", "Row 2, column “Price”: The cell is empty"),
        ("A,1,ask\nA,100,9\nA,200,8", "Row 2, column “Price”: “ask” is not a number"),
    ],
)
def test_an_item_goes_with_any_bad_row_of_its_prices(run, rows, message):
    table = f"SKU,Min qty,Price\n{rows}\nB,1,5\nB,9,4\n"
    assert message in run(table, *COSTS, *DEMAND)[1]
    assert columns(run(table, *COSTS, *DEMAND, "--skip-bad-rows")[0], ["name"]) == {"name": ["B"]}


@pytest.mark.parametrize(
    ("prices", "price"),
    [("SKU,Min qty,Price\nA,1,9\nA,500,8\n", 9), ("SKU,Break qty,Price\nA,500,8\n", 10), ("SKU,Price 500+\nA,8\n", 10)],
)
def test_a_price_list_updates_a_scenario(tmp_path, prices, price):
    project, table = tmp_path / "shop.lotwise", written(tmp_path, "SKU,Demand,Cost\nA,600,10\nB,9,4\n")
    assert main(["import", str(table), "--model", "multi_item", *COSTS, "-o", str(project)]) == 0
    assert (
        main(["import", str(written(tmp_path, prices, "prices.csv")), "--into", str(project), "-o", str(project)]) == 0
    )
    right = {"unit_price": [price, 4], "price_breaks": [[[500, 8]], None], "min_quantity": [None, None]}
    assert columns(json.loads(project.read_text("utf-8"))["scenarios"][0]["inputs"], right) == right


def test_bad_rows_are_left_out_and_listed_however_many(run):
    rows = "".join(f"A{at},9,{at % 2},2\n" for at in range(1000))
    table = f"SKU,Demand,Order cost,Holding cost\n{rows}A1,9,5,2\nB,x,5,2\n"
    assert "(--skip-bad-rows)" in run(table)[1]
    inputs, err = run(table, "--skip-bad-rows")
    assert (len(inputs["items"]), "Left out for bad cells: 502 rows." in err, err.count("Row ")) == (500, True, 502)
    assert "nothing is left" in run("SKU,Demand,Order cost,Holding cost\nA,x,5,2\n", "--skip-bad-rows")[1]


def test_the_other_models_are_judged_alike(run):
    table = (
        "Product,Sales,Demand,Production,Setup cost,Freight,Holding cost,Lead time\nA,"
        "$9,x,500,20,3,2,7\nB,$9,100,500,20,3,2,7\n"
    )
    inputs = run(table, "--skip-bad-rows", model="pallet_production")[0]
    assert (inputs["demand"], [inputs["lead_time"]]) == (100, days(7))


def test_the_terms_go_to_the_suppliers(run):
    table = "SKU,Supplier,Demand,Cost,Minimal order\nA,Orrin,900,4,Rp 500\nB,orrin ,900,4,Rp 500\nC,Vale,90,4,\n"
    inputs = run(table, "--set", "supplier.order_cost=40", "--set", "holding_rate=20%")[0]
    assert inputs["suppliers"] == [
        {"name": "Orrin", "order_cost": 40, "min_order_value": 500},
        {"name": "Vale", "order_cost": 40},
    ]
    assert columns(inputs, ["order_cost", "min_quantity"]) == {"order_cost": NONE, "min_quantity": NONE}
    assert "Supplier is needed" in run("currency-code.csv", *COSTS, "--set", "supplier.order_cost=40")[1]


def test_a_price_list_s_later_rows_are_no_orders_of_their_own(run):
    table = "SKU,Vendor,Min qty,Price\nA,Orrin,1,10\n,,100,9\n"
    inputs = run(table, *DEMAND, "--set", "supplier.order_cost=40", "--set", "holding_rate=20%")[0]
    assert (columns(inputs, ["order_cost"]), len(inputs["suppliers"])) == ({"order_cost": [None]}, 1)


def test_a_budget_follows_the_prices(run):
    inputs = run("currency-code.csv", *COSTS, "--set", "limit.Budget=900")[0]
    assert inputs["resources"] == [{"name": "Budget", "limit": 900, "counts": "value"}]
    assert columns(inputs, ["usage"]) == {"usage": NONE}


@pytest.mark.parametrize(
    "table",
    ["As of 2 March 2026\nSKU,Stock,Cost\nA,3,4\n", "SKU,Stock,Cost,Count date\nA,3,4,2026-03-02\nB,3,4,2026-03-01\n"],
)
def test_the_day_of_the_count(run, table):
    assert run(table, *COSTS, *DEMAND)[0]["stock_date"] == "2026-03-02"
