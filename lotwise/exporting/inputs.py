"""A scenario's inputs as tables, from their declarations. They need not be valid."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from lotwise.analysis.batch import Named
from lotwise.analysis.reading import fields_in_use, is_curve
from lotwise.core.description import Column, Figure, Table
from lotwise.core.errors import UserError
from lotwise.core.fields import NUMERIC, Field, Kind
from lotwise.core.formatting import unit_label
from lotwise.core.places import split_unit, value_at
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.editing.layout import lay_out
from lotwise.editing.targets import tables_of
from lotwise.exporting.cells import InputTable
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.model import OWN_PLAN, Model, Raw, time_unit_of
from lotwise.storage.project import Scenario

_LONGEST_CELL = 1000


def input_tables(model: Model[Any, Any], raw: Raw, currency: str, *, on_paper: bool = False) -> tuple[Table, ...]:
    """The single values in one table; then each table, curve and list of numbers.

    `on_paper`, the items go without what only an import needs: their sales, and their suppliers' terms once more.
    """
    lines = list(_lines(model, raw, currency))
    columns = (
        Column(_("Input"), [label for label, _value, _unit in lines], Kind.TEXT),
        Column(_("Value"), [value for _label, value, _unit in lines]),
        Column(_("Unit"), [unit for _label, _value, unit in lines], Kind.TEXT),
    )
    tables = [InputTable("inputs", _("Inputs"), columns)]
    for table in _item_tables(model, raw, currency, whole=not on_paper):
        # A table of results may have the same title.
        tables.append(replace(table, title=_("{table} (input)").format(table=table.title)))
    for field in filter(is_curve, fields_in_use(model, raw)):
        if rows := _rows(raw.get(field.key)):
            parts = enumerate(field.parts[0].parts)
            curve = (_column(part, [value_at(row, (at,)) for row in rows], raw, currency) for at, part in parts)
            tables.append(InputTable(field.key, _(field.label), tuple(curve)))
    for field in fields_in_use(model, raw):
        if _is_series(field) and (rows := _rows(raw.get(field.key))):
            numbered = Column(_("Row"), range(1, len(rows) + 1), Kind.COUNT)
            tables.append(
                InputTable(field.key, _(field.label), (numbered, _column(field.parts[0], rows, raw, currency)))
            )
    for field in model.plan_fields:
        if field.kind is Kind.TABLE and (rows := _rows(value_at(raw, (OWN_PLAN, field.key)))):
            cells = ((part, [value_at(row, (part.key,)) for row in rows]) for part in field.parts)
            given = (_column(part, each, raw, currency) for part, each in cells if each.count(None) < len(each))
            tables.append(InputTable(field.key, _(field.label), tuple(given)))
    own = {field: _rows(value_at(raw, (OWN_PLAN, field.key))) for field in model.plan_fields if _is_series(field)}
    if count := max(map(len, own.values()), default=0):
        lists = (
            _column(field.parts[0], rows + [None] * (count - len(rows)), raw, currency) for field, rows in own.items()
        )
        numbered = Column(_("Row"), range(1, count + 1), Kind.COUNT)
        tables.append(InputTable(OWN_PLAN, _(model.plan_field.label), (numbered, *lists)))
    return tuple(tables)


def inputs_by_scenario(model: Model[Any, Any], named: Named, currency: str, progress: Progress) -> Table:
    """A row for each scenario. A column's title holds its unit, so inputs in different units have different columns."""
    cells: dict[tuple[str, str], list[Any]] = {}
    kinds = {}
    for row, (_name, raw) in enumerate(named):
        progress(row / len(named))
        for label, value, unit in _lines(model, raw, currency):
            column = cells.get((label, unit)) or cells.setdefault((label, unit), [None] * len(named))
            column[row], kinds[label, unit] = value.value, value.kind
    columns = (Column(_titled(*key), values, kinds[key]) for key, values in cells.items())
    return InputTable(
        "inputs", _("Inputs"), (Column(_("Scenario"), [name for name, _raw in named], Kind.TEXT), *columns)
    )


def has_items(model: str) -> bool:
    return model in MODEL_KEYS and bool(tables_of(load_model(model)))


def item_tables(scenario: Scenario, currency: str) -> list[InputTable]:
    """The items and then any resources, as the import reads them back. Raises `UserError` where there are none."""
    tables = _item_tables(load_model(scenario.model), scenario.inputs, currency) if has_items(scenario.model) else []
    if not tables:
        raise UserError(_("This scenario has no items to export."))
    return tables


def _item_tables(model: Model[Any, Any], raw: Raw, currency: str, *, whole: bool = True) -> list[InputTable]:
    tables = lay_out(model, raw, currency, whole=whole) if tables_of(model) else ()
    return [InputTable(table.key, table.title, table.columns) for table in tables if table.columns]


def _lines(model: Model[Any, Any], raw: Raw, currency: str) -> Iterator[tuple[str, Figure, str]]:
    """Each single value that is given or has a default, with its label and its unit."""
    time_unit = time_unit_of(raw)

    def lines(label: str, field: Field, given: Any) -> Iterator[tuple[str, Figure, str]]:
        if field.kind in (Kind.ROW, Kind.RECORD):
            for step, part in field.placed_parts() if given else ():
                yield from lines(f"{label}, {_(part.label)}", part, value_at(given, (step,)))
        elif not (field.kind is Kind.TABLE or is_curve(field) or _is_series(field)):
            value, unit = split_unit(given)
            value = _cell(field, field.default if value is None else value)
            if value is not None:
                yield label, Figure(field.key, label, value, field.kind), unit_label(field, currency, unit or time_unit)

    for field in fields_in_use(model, raw):
        if not field.view_only:
            yield from lines(_(field.label), field, raw.get(field.key))
    yield from lines(_(model.plan_field.label), model.plan_field, raw.get(OWN_PLAN))


def _column(field: Field, cells: list[Any], raw: Raw, currency: str) -> Column:
    """In the scenario's unit of time; a cell in another says so."""
    title = _titled(_(field.label), unit_label(field, currency, time_unit_of(raw)))
    return Column(title, [_cell(field, cell) for cell in cells], field.kind)


def _cell(field: Field, value: Any) -> Any:
    """A number, a date or a flag where it is one; anything else as text."""
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, str):
        if field.kind is Kind.DATE:
            with suppress(ValueError):
                return date.fromisoformat(value)
        return _(dict(field.choices).get(value, "")) or value[:_LONGEST_CELL]
    if isinstance(value, list | tuple) and all(isinstance(name, str) for name in value):
        labels = dict(field.parts[0].choices) if field.parts else {}
        return ", ".join(_(labels.get(name, "")) or name for name in value)[:_LONGEST_CELL] or None
    amount, unit = split_unit(value)
    if unit and isinstance(amount, int | float):
        return f"{amount} {unit_label(field, '', unit)}"
    return json.dumps(value, ensure_ascii=False, default=str)[:_LONGEST_CELL]


def _is_series(field: Field) -> bool:
    return field.kind in (Kind.LIST, Kind.SERIES) and field.parts[0].kind in NUMERIC


def _rows(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _titled(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label
