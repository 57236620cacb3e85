"""A file to fill in: a model's example under headers that import as they are."""

from pathlib import Path
from typing import Any

from lotwise.bundled.examples import examples
from lotwise.core.fields import Kind
from lotwise.editing.layout import lay_out
from lotwise.exporting.cells import InputTable
from lotwise.exporting.writing import write_tables
from lotwise.solvers.model import Model
from lotwise.solvers.multi_item.fields import HISTORY_PERIOD
from lotwise.storage.project import Scenario


def template_example(model: Model[Any, Any]) -> Scenario:
    """The first that a row can hold, which a forecast's list of totals is not. Nobody types a history into a cell."""
    series = {field.key for field in model.inputs_field.parts if field.kind is Kind.SERIES} | {HISTORY_PERIOD.key}
    return next(each for each in examples(model.key) if not series & each.inputs.keys())


def write_template(model: Model[Any, Any], path: Path) -> None:
    """A workbook has a sheet for each table, and a CSV file the first table alone. Raises `UserError`."""
    example = template_example(model)
    tables = lay_out(model, example.inputs, "", example.name)
    write_tables([InputTable(each.key, each.title, each.columns) for each in tables], path)
