"""Importing as it was called before there was an order book, or lots."""

from typing import Any

from lotwise.importing.items import rows as item_rows
from lotwise.importing.orders.book import update_book
from lotwise.importing.updating.memory import Memory, with_memory
from lotwise.importing.updating.tables import entry_of


def with_arrivals(before: Any, inputs: Any, counted: Any, sold: Any, proposed: str, findings: Any) -> Any:
    return update_book(before, inputs, findings, counted=counted, sold=sold, proposed=proposed).inputs


def remembering(scenario: Any, table: Any, choices: Any) -> Any:
    return with_memory(scenario, Memory().with_file(entry_of(table, choices)))


def added_up(rows: Any, places: Any, title: str, reader: Any) -> Any:
    return item_rows.by_place(rows, reader.grid.titles.index(title), [], reader)
