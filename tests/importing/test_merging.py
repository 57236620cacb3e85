"""An update never damages what is known, whatever the files and their order."""

from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lotwise
from lotwise.cli import main, several_tables
from lotwise.importing.kinds import MOVEMENTS, ORDERS, SALES, SUPPLIERS
from lotwise.tables.findings import Topic
from tests.importing.saving import WAYS
from tests.importing.shop import log, on, read, said, sales_of, saved, stock
from tests.importing.tables import written
from tests.importing.test_updates import with_rice

OPEN = "PO number,SKU,Qty ordered,Qty received,Due date\n"


def start(folder):
    orders = saved(folder, f"{OPEN}P1,Rice,100,0,{on(3)}\n", "o.csv", 0)
    return read(
        saved(folder, stock(Rice=100, Tea=50), "s.csv", 0), saved(folder, log(-56, -1), "l.csv", 0), orders
    ).scenario


@pytest.fixture
def shop(tmp_path):
    return start(tmp_path)


@given(
    st.data(), st.integers(-20, 0), st.integers(7, 9), st.lists(st.integers(-50, 60), max_size=2), st.integers(0, 200)
)
def test_reading_files_twice_changes_nothing_and_their_order_does_not_matter(
    tmp_path_factory, data, first, day, strays, count
):
    folder = tmp_path_factory.mktemp("files")
    texts = {
        "s2.csv": stock(Rice=count, Tea=38, Salt=4),
        "back.csv": stock(Rice=7),
        "l2.csv": log(first, day - 1) + "".join(f"{on(at)},Tea,3\n" for at in strays),
        "till.csv": log(0, day - 1, {"Rice": 3, "Salt": 1}),
        "o2.csv": f"{OPEN}P1,Rice,100,40,{on(12)}\nP2,Tea,20,0,{on(14)}\n",
        "prices.csv": "SKU,Price\nRice,6\n",
    }
    names = data.draw(st.lists(st.sampled_from(sorted(texts)), min_size=1, unique=True))
    paths, before = [saved(folder, texts[name], name, day) for name in names], start(folder)
    once = read(*paths, into=before)
    assert once.settled, said(once)
    assert read(*data.draw(st.permutations(paths)), into=before).scenario.inputs == once.scenario.inputs
    assert read(*paths, into=once.scenario).scenario.inputs == once.scenario.inputs


def test_a_stray_line_is_added_once_also_when_a_longer_log_repeats_it(shop, tmp_path):
    stray = f"{on(-30)},Rice,3\n"
    for last in (6, 13):
        shop = read(written(tmp_path, log(0, last) + stray), into=shop).scenario
    for text in (log(-56, 20) + stray, log(-56, 27)):
        shop = (combined := read(written(tmp_path, text), into=shop)).scenario
        assert [sold for sold in sales_of(combined)["Rice"] if sold != 60] == [63]


def test_rewriting_the_past_stops_the_command_and_names_its_flag(shop, tmp_path, capsys):
    lotwise.save(shop, project := tmp_path / "shop.lotwise")
    words = ["import", str(written(tmp_path, log(-14, 6, {"Rice": 5, "Tea": 2}))), "--into", str(project)]
    assert (main(words), lotwise.load(project).scenarios[0] == shop) == (2, True)
    assert "--rewrite-history" in capsys.readouterr().err
    for flag, weeks in (("--keep-history", [60, 60, 30]), ("--rewrite-history", [30, 30, 30])):
        assert main([*words, flag, "-o", str(tmp_path / "copy.lotwise")]) == 0
        assert lotwise.load(tmp_path / "copy.lotwise").scenarios[0].inputs["items"][0]["sales"][-3:] == weeks


def test_what_was_typed_stands_until_the_file_changes_and_is_then_asked_about(shop, tmp_path):
    typed = with_rice(shop, unit_price=4.5)
    kept = read(saved(tmp_path, stock(Rice=1, Tea=1), "s2.csv", 7), into=typed).scenario
    assert kept.inputs["items"][0]["unit_price"] == 4.5
    dearer = saved(tmp_path, stock(Rice=1, Tea=1).replace("North,5", "North,6"), "s3.csv", 14)
    assert not read(dearer, into=kept).settled
    for answer, price in (("keep", 4.5), ("take", 6)):
        after = read(dearer, into=kept, answers={(Topic.TYPED, ""): answer}).scenario
        assert [item["unit_price"] for item in after.inputs["items"]] == [price, 6]
        assert read(dearer, into=after).settled


def test_a_save_made_during_an_import_is_not_overwritten(shop, tmp_path, monkeypatch, capsys):
    def meanwhile(*arguments):
        lotwise.save(replace(shop, name="Saved meanwhile"), project)
        return combined(*arguments)

    lotwise.save(shop, project := tmp_path / "shop.lotwise")
    combined = several_tables.combined
    monkeypatch.setattr(several_tables, "combined", meanwhile)
    assert main(["import", str(written(tmp_path, log(0, 6))), "--into", str(project)]) == 2
    assert ("meanwhile" in capsys.readouterr().err, lotwise.load(project).scenarios[0].name) == (
        True,
        "Saved meanwhile",
    )


def test_a_log_that_could_be_of_purchases_is_a_question(shop, tmp_path):
    path = written(
        tmp_path,
        f"Date,SKU,Supplier,Qty\n{on(0)},Rice,North,200\n{on(6)},Rice,North,50\n{on(6)},Tea,North,5\n",
        "week.csv",
    )
    with pytest.raises(lotwise.UserError, match="sales, or of what you bought"):
        lotwise.import_tables(path, into=shop)
    assert (
        lotwise.import_tables(path, into=shop, answers={"kind:week.csv": SALES})[0].inputs["items"][0]["sales"][-1]
        == 250
    )


def test_an_order_of_lotwises_that_comes_back_under_another_number_counts_once(shop, tmp_path):
    own = {"number": "PO-7", "item": "Tea", "quantity": 40, "ordered": str(on(0)), "due": str(on(7))}
    shop = replace(shop, inputs={**shop.inputs, "order_book": [*shop.inputs["order_book"], own]})
    after = read(
        saved(tmp_path, f"{OPEN}P1,Rice,100,0,{on(3)}\n4711,Tea,40,0,{on(9)}\n4712,Tea,x,0,{on(9)}\n", "o.csv", 0),
        into=shop,
    )
    assert [(line["number"], line["due"]) for line in after.scenario.inputs["order_book"]] == [
        ("P1", str(on(3))),
        ("PO-7", str(on(9))),
    ]
    assert "Row 4" in said(after)


TABLES = {
    ORDERS: [
        ["PO number", "SKU", "Qty ordered", "Qty received", "Due date", "Unit cost"],
        ["P8", "Rice", 1200, 200, date(2025, 3, 24), 4.75],
        ["P9", "Tea", 30, 0, date(2025, 3, 14), 5.5],
    ],
    SUPPLIERS: [
        ["Supplier", "Days to pay", "Minimum order value", "Order cost"],
        ["North", 30, 1500.5, 12.25],
        ["South", 14, 200, 8],
    ],
    MOVEMENTS: [
        ["Date", "SKU", "Entry type", "Qty"],
        *([on(at), "Rice", "Sale", -2.5] for at in range(14)),
        [on(12), "Rice", "Purchase", 90],
    ],
}


@pytest.mark.parametrize("save", WAYS.values(), ids=WAYS)
@pytest.mark.parametrize("kind", TABLES)
def test_the_new_kinds_are_read_however_they_are_saved(shop, tmp_path, kind, save):
    combined = read(save(TABLES[kind], tmp_path), into=shop)
    inputs = combined.scenario.inputs
    assert (combined.settled, combined.kinds) == (True, [kind]), said(combined)
    if kind == ORDERS:
        lines = [
            (line["quantity"], line.get("received", 0), line["due"], line["price"]) for line in inputs["order_book"][1:]
        ]
        assert lines == [(1200, 200, "2025-03-24", 4.75), (30, 0, "2025-03-14", 5.5)]
    elif kind == SUPPLIERS:
        assert inputs["suppliers"] == [
            {"name": "North", "payment_days": 30, "min_order_value": 1500.5, "order_cost": 12.25}
        ]
    else:
        assert inputs["items"][0]["sales"][-2:] == [17.5, 17.5]
