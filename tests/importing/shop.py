"""A small shop's files, and short ways to read them."""

import os
from datetime import date, datetime, time, timedelta

from lotwise.importing.updating.combining import combine
from lotwise.importing.updating.memory import memory_of
from lotwise.importing.updating.tables import open_tables
from tests.importing.tables import written

MONDAY = date(2025, 3, 3)
DAILY = {"Rice": 10, "Tea": 2}


def on(days):
    return MONDAY + timedelta(days)


def log(first, last, daily=DAILY):
    """The same sales on every day but Sunday. Days count from `MONDAY`."""
    days = [on(at) for at in range(first, last + 1) if on(at).weekday() < 6]
    return "Date,SKU,Qty\n" + "".join(f"{day},{name},{sold}\n" for day in days for name, sold in daily.items())


def stock(**counts):
    rows = "".join(f"{name},North,5,10,7,{count}\n" for name, count in counts.items())
    return "SKU,Supplier,Unit cost,Pack size,Lead time (days),On hand\n" + rows


def saved(folder, text, name, day):
    """A file that was last changed on that day."""
    path, noon = written(folder, text, name), datetime.combine(on(day), time(12)).timestamp()
    os.utime(path, (noon, noon))
    return path


def read(*paths, into=None, answers=None, **options):
    tables = [table.answered(answers or {}) for path in paths for table in open_tables(path, memory_of(into))]
    return combine(tables, into, **options)


def sales_of(combined):
    assert combined.settled, said(combined)
    return {item["name"]: item.get("sales") for item in combined.scenario.inputs["items"]}


def said(combined):
    every = (*combined.findings, combined.overall)
    return " ".join(note.text for each in every for note in (*each.unsettled, *each.assumed, *each.notes))
