"""A file to fill in: a model's first example under headers that import as they are."""

from pathlib import Path
from typing import Any

from lotwise.core.progress import no_progress
from lotwise.solvers.model import Model
from lotwise.storage.examples import examples
from lotwise.storage.exporting import csv_file, workbook, writing
from lotwise.storage.exporting.cells import InputTable
from lotwise.storage.importing.layout import lay_out


def write_template(model: Model[Any, Any], path: Path) -> None:
    """A workbook has a sheet for each table, and a CSV file the first table alone. Raises `UserError`."""
    example = examples(model.key)[0]
    tables = [
        InputTable(each.key, each.title, each.columns) for each in lay_out(model, example.inputs, "", example.name)
    ]
    if writing.suffix_of(path, writing.TABLE_SUFFIXES) == ".csv":
        csv_file.write_table(tables[0], path, no_progress)
        return
    with workbook.saved_book(path, example.name, no_progress) as book:
        for table in tables:
            book.table(book.add_sheet(table.title), table, no_progress)
