"""Clean tables, and short ways to read one."""

from dataclasses import replace
from datetime import date, timedelta

from lotwise.importing.history import HistoryChoices, history_score, read_history
from lotwise.importing.mapping import header_score
from lotwise.importing.scenarios import convert, first_choices
from lotwise.solvers import load_model
from lotwise.tables.grid import find_grid
from lotwise.tables.sheets import read_sheets
from tests.importing.saving import Money, Share

ITEMS = [
    ["SKU", "Supplier", "Annual demand", "Biaya pesan", "Unit price", "Holding rate", "MOQ", "Lead time (days)"],
    ["00123", "Café Müller", 1250000, Money(1250000), Money(12.75), Share(0.17), 10, 14],
    ["1E5", "Sari, PT", 800, Money(75000), Money(1999.99), Share(0.2), None, 7],
    ["MAR1", 'The "Big"; Co', 15300.5, Money(120), Money(0.5), Share(0.125), 25, 30],
]
BATCH = [
    ["Product", "Demand", "order_cost", "Holding rate", "Price today", "Price drop per week", "Horizon", "Start date"],
    ["Chips é", 1000000, Money(300), Share(0.08), Money(8.5), Share(0.01), 1, date(2027, 1, 15)],
    ["00123", 25000, Money(1500.5), Share(0.2), Money(1250.75), Share(-0.005), 0.5, date(2027, 3, 4)],
]
SALES = [["Date", "Sales"], *([date(2025, 1, 1) + timedelta(9 * at), 1000.5 + 7 * at] for at in range(30))]
PRICES = [
    ["Tanggal", "Harga"],
    *([date(2025, 1, 3) + timedelta(23 * at), Money(round(1450 * 0.98**at, 2))] for at in range(9)),
]


def written(folder, text, name="table.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def imported(path, model="multi_item", answers=None):
    model, sheets = load_model(model), read_sheets(path)
    grid = find_grid(sheets, header_score(model))
    return convert(model, grid, replace(first_choices(model, sheets, grid), answers=answers or {}), "List")


def history(path, model="demand_trend", **choices):
    return read_history(model, find_grid(read_sheets(path), history_score(model)), HistoryChoices(**choices))
