"""100,000 rows from the file to checked scenarios, against reading the same file's cells and no more."""

import csv
import subprocess
import sys
import tempfile
import time
from collections import deque
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

import numpy as np
import xlsxwriter
from python_calamine import CalamineWorkbook

from lotwise.analysis.fitting import fit
from lotwise.core.progress import no_progress
from lotwise.importing.history import HistoryChoices, history_score, read_history
from lotwise.importing.mapping import header_score
from lotwise.importing.scenarios import convert, first_choices
from lotwise.solvers import load_model
from lotwise.tables.grid import find_grid
from lotwise.tables.sheets import read_sheets
from tests.benchmarks.measuring import Measurement, peak_megabytes, timed

ROWS, LOG_LINES = 100_000, 5_000_000
_IMPORT_LOG = """
import re, sys, time
from pathlib import Path
import numpy as np
from lotwise.importing.updating.combining import combine
from lotwise.importing.updating.memory import Memory
from lotwise.importing.updating.tables import open_tables
times = [time.perf_counter()]
def report(_share):
    times.append(time.perf_counter())
items = combine(open_tables(Path(sys.argv[1]), Memory(), progress=report), None, report).scenario.inputs["items"]
report(1)
peak = int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) / 1000
print(times[-1] - times[0], np.diff(times).max(), peak, sum(sum(item["sales"]) for item in items))
"""
ITEMS = ["SKU", "Supplier", "Annual demand", "Order cost", "Unit price", "Holding rate", "MOQ", "Lead time (days)"]
PALLETS = ["Product", "Note", "Demand", "Setup cost", "Unit cost", "Holding rate", "Delivery cost", "Production rate"]


def products(header):
    rng = np.random.default_rng(0)
    columns = (
        [f"SKU-{at:06}" for at in range(ROWS)],
        [f"Supplier {at % 50}" for at in range(ROWS)],
        rng.integers(10, 50_000, ROWS).tolist(),
        rng.uniform(20, 2000, ROWS).round(2).tolist(),
        rng.lognormal(4, 1, ROWS).round(2).tolist(),
        rng.uniform(0.1, 0.3, ROWS).round(2).tolist(),
        rng.integers(1, 50, ROWS).tolist(),
        rng.integers(*((1, 60) if header is ITEMS else (60_000, 90_000)), ROWS).tolist(),
    )
    return [header, *zip(*columns, strict=True)]


def in_rupiah():
    header, *rows = products(ITEMS)
    marks = str.maketrans(",.", ".,")
    return [
        header,
        *(
            [*row[:3], *(f"Rp {100 * cost:,.0f}".translate(marks) for cost in row[3:5]), f"{row[5]:.0%}", *row[6:]]
            for row in rows
        ),
    ]


def sales():
    days = (date(2023, 1, 1) + timedelta(at * 1096 // ROWS) for at in range(ROWS))
    return [
        ["Invoice no", "Date", "Qty"],
        *([f"INV-{at}", f"{day:%d/%m/%Y}", at % 9 + 1] for at, day in enumerate(days)),
    ]


def saved(rows, path):
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    else:
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return path


def bare(path):
    if path.suffix != ".csv":
        return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    with path.open(newline="") as file:
        return list(csv.reader(file))


def third_column(key, path, progress=no_progress):
    """Import the whole file, and give what became of its third column."""
    sheets = read_sheets(path, None, progress)
    if key == "demand_trend":
        read = read_history(key, find_grid(sheets, history_score(key), progress=progress), HistoryChoices(), progress)
        fit(key, read.history)
        return read.history.values.tolist()
    model = load_model(key)
    grid = find_grid(sheets, header_score(model), progress=progress)
    result = convert(model, grid, first_choices(model, sheets, grid), "List", progress)
    assert not result.findings.bad_cells
    assert not result.findings.unsettled
    return [
        row["demand"] for row in result.scenarios[0].inputs.get("items") or (each.inputs for each in result.scenarios)
    ]


def compared(name, key, path):
    repeats = 5 if path.suffix == ".csv" else 2
    expected = [float(row[2]) for row in bare(path)[1:]]
    peer = timed(lambda: len(bare(path)), repeats)[0]
    ours, values = timed(lambda: third_column(key, path), repeats)
    assert values == expected
    detail = f"{ours * 1000:,.0f} ms against {peer * 1000:,.0f} ms"
    return Measurement(f"Import {name}, against the bare reader", ours / peer, "x as long", detail, at_most=10)


def long_log(path):
    rng = np.random.default_rng(0)
    sold = rng.integers(1, 12, LOG_LINES)
    days = [f"{date(2024, 1, 1) + timedelta(at)}" for at in range(728)]
    with path.open("w") as file:
        file.write("Invoice,Date,SKU,Qty,Unit price\n")
        for at, (item, units) in enumerate(zip(rng.integers(0, 5000, LOG_LINES).tolist(), sold.tolist(), strict=True)):
            stamp = f"{days[at * 728 // LOG_LINES]} {8 + at // 60 % 12:02}:{at % 60:02}"
            file.write(f"INV-{at // 4},{stamp},SKU-{item:04},{units},{1 + item / 20}\n")
    return int(sold.sum())


def from_long_log(path):
    """The peer streams the rows and keeps none, which is the least that any reader can do."""
    total = long_log(path)

    def stream():
        with path.open(newline="") as file:
            deque(csv.reader(file), maxlen=0)

    peer = timed(stream, 2)[0]
    command = [sys.executable, "-c", _IMPORT_LOG, path]
    seconds, longest, megabytes, sold = map(float, subprocess.check_output(command, text=True).split())
    assert sold == total
    name, detail = "Import a log of 5 million lines", f"{seconds:,.1f} s against {peer:,.1f} s"
    return [
        Measurement(f"{name}, against the bare reader", seconds / peer, "x as long", detail, at_most=10),
        Measurement(f"{name}: the process's peak memory", megabytes, "MB", at_most=2000),
        Measurement(f"{name}: longest wait for a cancel", longest * 1000, "ms", at_most=500),
    ]


def measure():
    with tempfile.TemporaryDirectory() as scratch:
        files = {
            name: (key, saved(rows(), Path(scratch) / file))
            for name, key, rows, file in (
                ("100,000 items, CSV", "multi_item", lambda: products(ITEMS), "items.csv"),
                ("100,000 items, CSV in Rp", "multi_item", in_rupiah, "rupiah.csv"),
                ("100,000 items, XLSX", "multi_item", lambda: products(ITEMS), "items.xlsx"),
                ("100,000 scenarios, CSV", "pallet_production", lambda: products(PALLETS), "batch.csv"),
                ("100,000 sales, CSV", "demand_trend", sales, "sales.csv"),
            )
        }
        ratios = [compared(name, *file) for name, file in files.items()]
        items, reports = files["100,000 items, CSV"], []
        third_column(*items, lambda _share: reports.append(time.process_time()))
        longest = max(later - earlier for earlier, later in pairwise(reports))
        return [
            *ratios,
            *from_long_log(Path(scratch) / "log.csv"),
            Measurement("Import 100,000 items: longest wait for a cancel", longest * 1000, "ms", at_most=500),
            Measurement(
                "Import 100,000 items: peak memory", peak_megabytes(lambda: third_column(*items)), "MB", at_most=1000
            ),
        ]
