"""A file to fill in: a model's first example under headers that import as they are."""

from pathlib import Path
from typing import Any

from lotwise.solvers.model import Model
from lotwise.storage.examples import examples
from lotwise.storage.exporting.cells import InputTable
from lotwise.storage.exporting.writing import write_tables
from lotwise.storage.importing.layout import lay_out


def write_template(model: Model[Any, Any], path: Path) -> None:
    """A workbook has a sheet for each table, and a CSV file the first table alone. Raises `UserError`."""
    example = examples(model.key)[0]
    tables = lay_out(model, example.inputs, "", example.name)
    write_tables([InputTable(each.key, each.title, each.columns) for each in tables], path)
