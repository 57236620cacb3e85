"""A shop is run for half a year through `import --into` and `order`, with tidy files and with real ones."""

from collections import defaultdict
from datetime import date, timedelta

import numpy as np
import pytest

import lotwise
from lotwise.cli import main

START, WEEKS, ITEMS = date(2027, 1, 4), 26, 12
TERMS = [
    "--set",
    "order_cost=4",
    "--set",
    "holding_rate=25%",
    "--set",
    "service_level=95%",
    "--set",
    "review_every=7 days",
]


def play(folder, seed, untidy):
    """The share of demand served, the average stock, and the units that Lotwise and the suppliers have open."""
    world, mess = np.random.default_rng(seed), np.random.default_rng(seed + 1)
    rates, leads = world.uniform(2, 15, ITEMS), np.tile([4, 11, 25], ITEMS // 3)
    demand = world.poisson(rates, (7 * (WEEKS + 20), ITEMS))
    stock, coming, booked = np.round(rates * (leads + 21)), defaultdict(list), 0
    log = [(day, at, sold) for day in range(-140, 0) for at, sold in enumerate(demand[day]) if sold]
    project, served, held, exported = str(folder / "shop.lotwise"), 0, 0, -140

    def on(day):
        return START + timedelta(int(day))

    for day in range(7 * WEEKS):
        if day % 7 == 0:
            counts_on = day + (mess.integers(2) if untidy and day else 0)
        if day == counts_on:
            rows = [f"I{at},S{at % 3},5,{leads[at]},{stock[at]:.0f},{on(day)}{',0' * untidy}" for at in range(ITEMS)]
            header = "SKU,Supplier,Unit cost,Lead time (days),On hand,Stock date" + ",On order" * untidy
            (folder / "stock.csv").write_text("\n".join([header, *rows]))
            first = exported - (mess.integers(10) if untidy else 0)
            lines = [line for line in log if line[0] >= first]
            if untidy and day:
                lines += [
                    (day + ahead, mess.integers(ITEMS), 2)
                    for ahead in (-mess.integers(25, 90), 40)
                    if mess.random() < 0.5
                ]
            (folder / "log.csv").write_text(
                "Date,SKU,Quantity\n" + "".join(f"{on(d)},I{at},{sold}\n" for d, at, sold in lines)
            )
            files, exported = [str(folder / "stock.csv"), str(folder / "log.csv")], day
            assert (
                main(
                    [
                        "import",
                        *files,
                        *(["--into", project] if day else ["--model", "multi_item", *TERMS, "-o", project]),
                    ]
                )
                == 0
            )
            assert main(["order", project]) == 0
            book = lotwise.load(project).scenarios[0].inputs.get("order_book", [])
            for line in book[booked:]:
                at, due = int(line["item"][1:]), (date.fromisoformat(line["due"]) - START).days
                part = line["quantity"] // 2 if untidy and mess.random() < 0.2 else 0
                coming[due + (mess.integers(1, 5) if untidy and mess.random() < 0.3 else 0)].append(
                    (at, line["quantity"] - part)
                )
                coming[due + 8].append((at, part))
            booked, open_units = len(book), sum(units for each in coming.values() for _at, units in each)
        for at, units in coming.pop(day, ()):
            stock[at] += units
        sold = np.minimum(stock, demand[day])
        stock, served, held = stock - sold, served + sold.sum(), held + stock.sum()
        log += [(day, at, int(units)) for at, units in enumerate(sold) if units]
    believed = sum(lotwise.solve(lotwise.load(project).scenarios[0]).output()["on_order"])
    return served / demand[: 7 * WEEKS].sum(), held, believed, open_units


@pytest.mark.parametrize("seed", [1, 5])
def test_real_files_serve_as_well_as_tidy_ones_with_no_more_stock(tmp_path, seed):
    _served, tidy_stock, *_open = play(tmp_path, seed, untidy=False)
    served, stock, believed, open_units = play(tmp_path, seed, untidy=True)
    assert served >= 0.97
    assert stock <= 1.2 * tidy_stock
    assert believed == pytest.approx(open_units, rel=0.02)
