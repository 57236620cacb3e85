"""The made-up grocer whose three files ship as samples. `python -m tests.sample_shop` writes them and its example."""

import csv
import tempfile
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from lotwise.bundled.examples import example_path
from lotwise.cli import main
from lotwise.storage import project_file
from lotwise.storage.files import RESOURCES

FIRST_DAY, LAST_DAY = date(2024, 12, 16), date(2026, 12, 19)
COUNTED_ON = date(2026, 12, 21)
STOCK_HEADER = (
    "Item code,Description,Supplier,Unit,Pack size,Unit cost,Lead time (days),On hand,On "
    "order,Selling price,Category,Stock date"
)
ORDERS_HEADER = "PO number,Supplier,Order date,Due date,Item code,Qty ordered,Qty received,Unit cost,Status"

# Description, unit, pack, cost, units a week, how it sells, weeks of stock on hand, packs on order.
SUPPLIERS = {
    ("HM", "Harvest Mills", 7): (
        ("Plain flour 1.5 kg", "bag", 10, 1.35, 64, "steady", 1.8, 0),
        ("Bread flour 1.5 kg", "bag", 10, 1.6, 42, "steady", 5.5, 0),
        ("Rolled oats 1 kg", "bag", 12, 1.85, 36, "winter", 2.2, 0),
        ("Basmati rice 2 kg", "bag", 6, 4.9, 38, "steady", 0.6, 0),
        ("Red lentils 500 g", "bag", 12, 1.1, 22, "steady", 9, 0),
        ("Spaghetti 500 g", "pack", 24, 0.85, 75, "steady", 1.5, 12),
        ("Caster sugar 1 kg", "bag", 15, 1.05, 40, "festive", 3, 0),
        ("Couscous 500 g", "pack", 12, 1.2, 9, "summer", 16, 0),
        ("Buckwheat flour 1 kg", "bag", 6, 3.4, 1.2, "slow", 14, 0),
        ("Seeded granola 450 g", "box", 8, 2.95, 16, "new", 1.7, 0),
        ("Barley flakes 500 g", "bag", 12, 1.45, 4, "dead", 12, 0),
    ),
    ("OG", "Olive Grove Imports", 21): (
        ("Olive oil 1 l", "bottle", 12, 8.4, 34, "steady", 3.6, 0),
        ("Chopped tomatoes 400 g", "tin", 24, 0.55, 120, "steady", 2.5, 30),
        ("Chickpeas 400 g", "tin", 24, 0.48, 55, "steady", 9, 0),
        ("Green olives 340 g", "jar", 12, 1.9, 18, "summer", 8, 0),
        ("Balsamic vinegar 250 ml", "bottle", 6, 3.6, 8, "steady", 4.2, 0),
        ("Basil pesto 190 g", "jar", 12, 1.75, 21, "growing", 4, 0),
        ("Panettone 750 g", "box", 6, 6.8, 5, "festive", 22, 0),
        ("Truffle oil 100 ml", "bottle", 6, 9.5, 0.6, "slow", 15, 0),
        ("Saffron 1 g", "jar", 5, 5.2, 0.9, "slow", 3, 0),
        ("Artichoke paste 180 g", "jar", 12, 3.1, 3, "dead", 19, 0),
    ),
    ("BH", "Blue Hill Beverages", 10): (
        ("Coffee beans 1 kg", "bag", 6, 14.5, 27, "growing", 1.1, 0),
        ("Ground coffee 250 g", "pack", 12, 3.9, 48, "steady", 2.4, 0),
        ("Breakfast tea, 80 bags", "box", 12, 2.1, 39, "steady", 7, 0),
        ("Green tea, 40 bags", "box", 12, 1.7, 13, "steady", 2.6, 0),
        ("Drinking chocolate 400 g", "tin", 6, 3.2, 14, "winter", 3.5, 0),
        ("Lemonade 750 ml", "bottle", 12, 1.3, 45, "summer", 4, 0),
        ("Apple juice 1 l", "carton", 12, 1.15, 52, "steady", 1.9, 14),
        ("Oat drink 1 l", "carton", 12, 1.25, 44, "new", 5.5, 0),
        ("Chicory coffee 200 g", "jar", 6, 2.8, 6, "fading", 20, 0),
        ("Matcha 40 g", "tin", 6, 8.9, 1.1, "slow", 11, 0),
    ),
    ("CH", "Clearwater Household", 5): (
        ("Washing-up liquid 500 ml", "bottle", 12, 0.95, 33, "steady", 8, 0),
        ("Laundry powder 2 kg", "box", 4, 5.6, 17, "steady", 5, 0),
        ("Kitchen roll, 2 rolls", "pack", 12, 1.4, 46, "steady", 6, 0),
        ("Bin bags, 20", "roll", 20, 1.15, 19, "steady", 10, 0),
        ("Hand soap 300 ml", "bottle", 6, 1.3, 15, "steady", 7, 0),
        ("Dinner candles, 6", "box", 10, 2.4, 7, "winter", 15, 0),
        ("Charcoal 3 kg", "bag", 4, 4.3, 10, "summer", 9, 0),
        ("Preserving jars, 6", "box", 2, 7.2, 0.8, "slow", 12, 0),
        ("Baking paper 10 m", "roll", 24, 0.9, 12, "festive", 60, 0),
    ),
    ("PH", "Pacific Homeware", 84): (
        ("Stoneware mug", "piece", 36, 1.9, 24, "steady", 7, 10),
        ("Bamboo chopping board", "piece", 20, 4.2, 9, "steady", 1.5, 8),
        ("Cast-iron teapot", "piece", 8, 11.5, 4, "winter", 9, 0),
        ("Picnic basket", "piece", 6, 9.8, 5, "summer", 4, 0),
        ("Cotton tea towel", "piece", 50, 0.95, 30, "steady", 24, 0),
    ),
}
# Category, markup, and the number and the date of the open order, if there is one.
SHELVES = {
    "HM": ("Dry goods", 0.35, "PO-1187", "2026-12-17"),
    "OG": ("Delicatessen", 0.5, "PO-1174", "2026-11-26"),
    "BH": ("Drinks", 0.4, "PO-1185", "2026-12-14"),
    "CH": ("Household", 0.3, "", ""),
    "PH": ("Homeware", 1.1, "PO-1152", "2026-10-26"),
}

# Order cost, minimum order value, last order and address.
TERMS = {
    "Harvest Mills": (25, 500, "2026-11-23", "4 Granary Lane, Millbrook"),
    "Olive Grove Imports": (60, 800, "2026-11-16", "Unit 9, Harbour Quay, Southport Vale"),
    "Blue Hill Beverages": (20, 0, "2026-11-23", "27 Spring Road, Blue Hill"),
    "Clearwater Household": (15, 750, "2026-11-09", "112 Canal Street, Clearwater"),
    "Pacific Homeware": (140, 900, "2026-10-26", "18 Wharf Road, Port Pacific"),
}
PAYMENT_DAYS = {"Harvest Mills": 30, "Olive Grove Imports": 30, "Blue Hill Beverages": 14}
ITEM_TERMS = {
    "HM-110": {"shelf_life": {"value": 90, "unit": "day"}},
    "OG-101": {"price_breaks": [[240, 8.1], [1800, 7.95]]},
    "BH-101": {"price_breaks": [[120, 14.1], [960, 13.95]]},
}
EXAMPLE = "A corner shop's weekly order"
NOTES = "A made-up shop: its sample stock, sales and open orders, with suppliers' terms and two price breaks."


def example(folder):
    """What the files give, and what the shop's buyer would then type."""
    files = (str(RESOURCES / "samples" / name) for name in ("stock.csv", "sales.csv", "orders.csv"))
    main(["import", *files, "--model", "multi_item", "-o", str(folder / "shop.lotwise")])
    scenario = project_file.load(folder / "shop.lotwise").scenarios[0]
    return replace(scenario, name=EXAMPLE, notes=NOTES, inputs=_with_terms(scenario.inputs), extra={})


def _with_terms(imported):
    keys = ("name", "order_cost", "min_order_value", "last_order", "address", "payment_days")
    rows = (zip(keys, (name, *terms, PAYMENT_DAYS.get(name)), strict=True) for name, terms in TERMS.items())
    return {
        **{key: value for key, value in imported.items() if key != "items"},
        "stock_aim": "least_cost",
        "review_every": {"value": 1, "unit": "week"},
        "defaults": {"order_cost": 1, "holding_rate": 0.25},
        "suppliers": [{key: value for key, value in row if value} for row in rows],
        "resources": [{"name": "Stock value", "limit": 24_000, "counts": "value"}],
        "items": [{**item, **ITEM_TERMS.get(item["name"], {})} for item in imported["items"]],
    }


def _shape(habit, day):
    """The day's rate, as a multiple of the item's usual one."""
    age, turn = (day - FIRST_DAY) / (LAST_DAY - FIRST_DAY), 2 * np.pi * day.timetuple().tm_yday / 365
    return {
        "winter": 1 + 0.55 * np.cos(turn - 0.2),
        "summer": 1 - 0.7 * np.cos(turn - 0.3),
        "festive": 0.8 + 1.8 * np.exp(-(((turn - 6.0) / 0.35) ** 2)),
        "growing": 0.6 + 0.5 * age,
        "fading": 1.5 - 1.3 * age,
        "new": float(age > 0.82),
        "dead": float(age < 0.35),
    }.get(habit, 1)


def tables():
    rng, stock, habits = np.random.default_rng(7), [STOCK_HEADER.split(",")], []
    orders = [ORDERS_HEADER.split(",")]
    for (initials, supplier, lead_time), goods in SUPPLIERS.items():
        for at, (description, unit, pack, cost, weekly, habit, cover, coming) in enumerate(goods, 101):
            code, counts = f"{initials}-{at}", (round(weekly * cover), pack * coming)
            category, markup, number, ordered = SHELVES[initials]
            selling = f"{cost * (1 + markup * (0.6 + 0.2 * (at % 5))):.2f}", category, COUNTED_ON
            stock.append([code, description, supplier, unit, pack, f"{cost:.2f}", lead_time, *counts, *selling])
            if coming:
                due = date.fromisoformat(ordered) + timedelta(lead_time)
                orders.append([number, supplier, ordered, due, code, pack * coming, 0, f"{cost:.2f}", "Open"])
            habits.append((code, weekly, habit))
    sales = [["Date", "Item code", "Quantity"]]
    for day in (FIRST_DAY + timedelta(at) for at in range((LAST_DAY - FIRST_DAY).days + 1)):
        if day.weekday() == 6 or (day.month, day.day) in ((12, 25), (1, 1)):
            continue
        for code, weekly, habit in habits:
            if sold := rng.poisson(weekly / 6 * _shape(habit, day) * rng.gamma(8, 1 / 8)):
                sales.append([day, code, -1 if rng.random() < 0.002 else sold])
    return {"stock.csv": stock, "sales.csv": sales, "orders.csv": orders}


if __name__ == "__main__":
    for name, rows in tables().items():
        with (RESOURCES / "samples" / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
    project = project_file.load(example_path("multi_item"))
    with tempfile.TemporaryDirectory() as scratch:
        scenarios = example(Path(scratch)), *project.scenarios[1:]
    project_file.save(replace(project, scenarios=scenarios), example_path("multi_item"))
