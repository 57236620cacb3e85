import re
from dataclasses import replace
from datetime import date, timedelta

import pytest

from lotwise.cli import main
from lotwise.core.formatting import day
from lotwise.exporting.buyer import Buyer
from lotwise.exporting.purchase_orders import purchase_orders
from lotwise.solvers.answer import solve
from lotwise.solvers.multi_item import MODEL
from lotwise.storage import project_file
from lotwise.storage.project import Project
from tests.exporting.exported import AWKWARD, csv_rows, pdf_pages, sheets, squeezed, stocked

BUYER = Buyer("Corner <b>Shop</b>", "1 High Street\n=Hilltown")
TEXT = {
    ".pdf": lambda path: "".join(pdf_pages(path)),
    ".csv": lambda path: squeezed("".join(cell for row in csv_rows(path) for cell in row)),
    ".xlsx": lambda path: squeezed(
        "".join(str(cell) for rows in sheets(path).values() for row in rows for cell in row if cell is not None)
    ),
}


@pytest.fixture
def export(qapp, tmp_path):
    def run(suffix, *flags, scenario=None):
        project = BUYER.kept_in(Project((scenario or stocked(),), name="Secret plan", currency="$"))
        project_file.save(project, tmp_path / "a.lotwise")
        path = tmp_path / f"orders{suffix}"
        return main(["export", str(tmp_path / "a.lotwise"), "--orders", "-o", str(path), *flags]), path

    return run


def orders_of(scenario, **options):
    return purchase_orders(Project((scenario,)), solve(MODEL, scenario.inputs), **options)


def rows_of(order):
    return [list(row) for row in zip(*(column.values for column in order.table.columns), strict=True)]


@pytest.mark.parametrize("suffix", TEXT)
def test_an_order_has_all_that_a_supplier_needs_and_nothing_internal(suffix, export):
    status, path = export(suffix, "--supplier", " north ")
    text, today = TEXT[suffix](path), date.today()
    assert status == 0
    for wanted in (
        *(f"PO-{today:%Y%m%d}-01", f"Date: {day(today)}", f"Expected delivery: {day(today + timedelta(10))}"),
        *(BUYER.name, "1 High Street", "=Hilltown", "North", "2 Mill Lane", "00123", "Brass hinge", "Total"),
    ):
        assert squeezed(wanted) in text
    assert not re.search("Secret|Monday|Lotwise|South|Idle|(?i:stock|reorder|cover|demand|holding)", text)


def test_the_lines_are_todays_at_the_price_that_applies(export):
    scenario = stocked()
    due = solve(MODEL, scenario.inputs).output()["order_now"]
    rows = sheets(export(".xlsx")[1])
    assert list(rows) == ["North", "South"]
    assert due[0] >= 500
    assert [[row[at] for at in (0, 2, -2, -1)] for row in rows["North"][-3:]] == [
        ["00123", due[0], 8, 8 * due[0]],
        ["B-2", due[1], 0.125, pytest.approx(0.125 * due[1], abs=0.005)],
        ["Total", None, None, pytest.approx(8 * due[0] + 0.125 * due[1], abs=0.005)],
    ]


def test_each_order_counts_its_own_pages(export):
    pages = pdf_pages(export(".pdf")[1])
    assert [(page.endswith("Page1of1"), "North" in page, "South" in page) for page in pages] == [
        (True, True, False),
        (True, False, True),
    ]


def test_a_changed_line_counts_and_half_a_cent_goes_up():
    scenario = stocked(order_changes={"00123": 0, "B-2": 1})
    (order,) = orders_of(scenario, suppliers=["North"])
    assert (order.total, [row[0] for row in rows_of(order)]) == (0.13, ["B-2", "Total"])


def test_a_missing_price_is_not_taken_for_zero():
    scenario = stocked()
    items = [dict(item) for item in scenario.inputs["items"]]
    for item in items[1:3]:
        item |= {"unit_price": None, "holding_cost": 1}
    north, south = sorted(orders_of(stocked(items=items)), key=lambda order: order.supplier)
    assert [rows_of(north)[1][-1], rows_of(north)[2][0]] == [None, "Total of the lines with a price"]
    assert (south.total, [column.title for column in south.table.columns]) == (None, ["Item", "Quantity"])


def test_an_order_keeps_its_number_and_the_next_gets_another():
    monday = date(2030, 1, 7)
    together = {order.supplier: order.number for order in orders_of(stocked(), today=monday)}
    assert orders_of(stocked(), suppliers=["South"], today=monday)[0].number == together["South"] != together["North"]
    again = stocked(suppliers=[{"name": "South", "last_order": "2030-01-07"}])
    for scenario, today in ((again, monday), (stocked(), monday + timedelta(7))):
        assert orders_of(scenario, suppliers=["South"], today=today)[0].number not in together.values()


def test_awkward_names_stay_text(export):
    item = stocked().inputs["items"][2]
    scenario = stocked(items=[{**item, "name": name} for name in AWKWARD])
    assert {row[0] for row in sheets(export(".xlsx", scenario=scenario)[1])["South"]} >= set(AWKWARD) - {"_x0041_"}
    assert not [row for row in csv_rows(export(".csv", scenario=scenario)[1]) if row and row[0][0] in "=+-@"]


@pytest.mark.parametrize(
    ("change", "flags", "reason"),
    [
        ({"on_hand": 10**6}, (), "Nothing is due today"),
        ({"on_hand": None}, (), "stock on hand"),
        ({}, ("--supplier", "West"), "no supplier named “West”"),
    ],
)
def test_with_nothing_to_send_it_says_why(change, flags, reason, export, capsys):
    scenario = stocked(items=[item | change for item in stocked().inputs["items"]])
    status, path = export(".pdf", *flags, scenario=scenario)
    assert (status, path.exists(), reason in capsys.readouterr().err) == (2, False, True)


def test_the_buyer_is_saved_with_whatever_else_was_there():
    project = BUYER.kept_in(replace(Project(), extra={"buyer": {"phone": 5, "name": 7}}))
    opened = project_file.loads(project_file.dumps(project))
    assert (Buyer.of(opened), opened.extra["buyer"]["phone"]) == (BUYER, 5)
