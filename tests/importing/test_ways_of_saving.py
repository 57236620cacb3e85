"""However a table is saved, it gives what its values say."""

from pathlib import Path

import pytest

from lotwise.importing.history import HistoryChoices, history_score, read_history
from lotwise.importing.mapping import guess, header_score
from lotwise.importing.scenarios import convert
from lotwise.solvers import load_model
from lotwise.tables.grid import find_grid
from lotwise.tables.sheets import read_sheets
from tests.importing.saving import WAYS, text
from tests.importing.tables import BATCH, ITEMS, PRICES, SALES, history, imported

LEGACY = Path(__file__).with_name("legacy.xls")
"""The four tables and an error cell, each on a sheet, saved by LibreOffice."""

each_way = pytest.mark.parametrize("save", [text(), *WAYS.values()], ids=["clean", *WAYS])


def check_items(result):
    keys = ("name", "supplier", "demand", "order_cost", "unit_price", "holding_rate", "min_quantity")
    items = [
        {key: value for key, value in zip(keys, row, strict=False) if value is not None}
        | {"lead_time": {"value": row[-1], "unit": "day"}}
        for row in ITEMS[1:]
    ]
    assert (result.findings.unsettled, result.findings.bad_cells) == ([], [])
    assert [scenario.inputs for scenario in result.scenarios] == [{"items": items}]


def check_batch(result):
    keys = ("demand", "order_cost", "holding_rate", "initial_price", "price_drop", "horizon", "start_date")
    rows = [(row[0], [*row[1:5], {"value": row[5], "unit": "week"}, row[6], str(row[7])]) for row in BATCH[1:]]
    assert (result.findings.unsettled, result.findings.bad_cells) == ([], [])
    assert [(each.name, each.inputs) for each in result.scenarios] == [
        (name, dict(zip(keys, values, strict=True))) for name, values in rows
    ]


def check_history(read, table):
    assert (read.findings.unsettled, read.findings.bad_cells) == ([], [])
    assert read.history.days.tolist() == [row[0].toordinal() for row in table[1:]]
    assert read.history.values.tolist() == [row[1] for row in table[1:]]


@each_way
def test_an_item_list(save, tmp_path):
    check_items(imported(save(ITEMS, tmp_path)))


@each_way
def test_a_batch(save, tmp_path):
    check_batch(imported(save(BATCH, tmp_path), "falling_price"))


@each_way
def test_a_history(save, tmp_path):
    check_history(history(save(SALES, tmp_path)), SALES)
    check_history(history(save(PRICES, tmp_path), "falling_price"), PRICES)


def test_an_xls_workbook():
    sheets = read_sheets(LEGACY)

    def converted(key, sheet=None):
        model = load_model(key)
        grid = find_grid(sheets, header_score(model), sheet)
        return convert(model, grid, guess(model, grid), "List")

    check_items(converted("multi_item"))
    check_batch(converted("falling_price"))
    for model, table in (("demand_trend", SALES), ("falling_price", PRICES)):
        grid = find_grid(sheets, history_score(model), "sales" if table is SALES else "prices")
        check_history(read_history(model, grid, HistoryChoices()), table)
    assert list(map(str, converted("multi_item", "Errors").findings.bad_cells)) == [
        "Row 2, column “MOQ”: The formula gives the error #DIV/0!."
    ]
