"""A scenario as tables whose headers and cells import again unchanged."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lotwise.core.description import Column, Table
from lotwise.core.fields import NUMERIC, Field, Kind
from lotwise.core.formatting import time_label, typed, unit_label
from lotwise.core.names import name_key
from lotwise.core.places import split_unit, with_units_pinned
from lotwise.core.text import _
from lotwise.editing.targets import (
    NAME,
    SALES_HISTORY,
    Target,
    amounts_of,
    break_keys,
    table_targets,
    tables_of,
    targets_of,
)
from lotwise.solvers.model import Model, Raw, time_unit_of
from lotwise.solvers.multi_item.fields import RESOURCES, SUPPLIERS
from lotwise.solvers.multi_item.item_fields import MOST_BREAKS
from lotwise.tables.resource_headers import limit_aside
from lotwise.tables.sales_cell import as_cell


def lay_out(
    model: Model[Any, Any], inputs: Raw, currency: str = "", name: str = "", *, whole: bool = True
) -> tuple[Table, ...]:
    """The items and then any resources; or, for a model with no table, one row under the scenario's `name`.

    Other columns with no value are left out, and so are lists: a demand curve, and the planner's own plan.
    The items' table is `whole` with their sales, their suppliers' terms and what holds for all, to stand alone.
    """
    unit, tables = time_unit_of(inputs), tables_of(model)
    if not tables:
        return (lay_out_batch(model, [(name, inputs)], currency),)
    items, *others = tables
    rows = _rows(inputs, items)
    resources = _rows(inputs, RESOURCES)
    asides = {row[NAME]: limit_aside(row) for row in resources if isinstance(row.get(NAME), str)}
    targets = targets_of(model, list(dict.fromkeys([*_amount_names(items, rows), *asides])), _most_breaks(rows))
    shared = [each for each in targets if each.shared and each.read(inputs) not in (None, each.field.default)]
    columns = _columns([each for each in targets if not each.shared and not each.apart], rows, currency, unit, asides)
    apart = [replace(each, path=(each.key,)) for each in targets if each.apart]
    columns += _columns(apart, _apart(rows, _rows(inputs, SUPPLIERS), whole=whole), currency, unit)
    columns += _columns(shared if whole else (), [dict(inputs)] * len(rows), currency, unit)
    more = (
        Table(other.key, _(other.label), _columns(table_targets(other), _rows(inputs, other), currency, unit))
        for other in others
    )
    return (Table(items.key, _(items.label), columns), *(table for table in more if table.columns))


def lay_out_batch(model: Model[Any, Any], named: Sequence[tuple[str, Raw]], currency: str = "") -> Table:
    """A row for each scenario of a model with no table."""
    unit = time_unit_of(named[0][1])
    rows = [
        {**with_units_pinned(model.inputs_field, dict(inputs), time_unit_of(inputs), unit), NAME: name or None}
        for name, inputs in named
    ]
    return Table("inputs", _("Inputs"), _columns(targets_of(model), rows, currency, unit))


def _rows(inputs: Raw, table: Field) -> list[dict[str, Any]]:
    rows = inputs.get(table.key)
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []


def _breaks(row: dict[str, Any]) -> list[Any]:
    return found[:MOST_BREAKS] if isinstance(found := row.get("price_breaks"), list) else []


def _most_breaks(rows: list[dict[str, Any]]) -> int:
    return max((len(_breaks(row)) for row in rows if "price_breaks" in row), default=0)


def _apart(rows: list[dict[str, Any]], suppliers: list[dict[str, Any]], *, whole: bool) -> list[dict[str, Any]]:
    """For each item, the cells that are no keys of its own, by target key."""
    terms = {
        name_key(str(row.get(NAME))): {f"supplier.{key}": value for key, value in row.items()}
        for row in (suppliers if whole else ())
    }
    found = []
    for row in rows:
        cells = dict(terms.get(name_key(str(row["supplier"])), ())) if terms and "supplier" in row else {}
        for number, pair in enumerate(_breaks(row), 1):
            cells.update(zip(break_keys(number), pair if isinstance(pair, list) else (), strict=False))
        if whole and "sales" in row:
            cells[SALES_HISTORY] = as_cell(row["sales"])
        found.append(cells)
    return found


def _amount_names(table: Field, rows: list[dict[str, Any]]) -> list[str]:
    names: dict[str, Any] = {}
    if amounts := amounts_of(table):
        for row in rows:
            if isinstance(row.get(amounts.key), dict):
                names.update(row[amounts.key])
    return list(names)


def _columns(
    targets: Sequence[Target], rows: Sequence[Any], currency: str, unit: str, asides: dict[str, str] | None = None
) -> tuple[Column, ...]:
    columns = []
    for target in targets:
        cells = [target.read(row) for row in rows] if isinstance(target.path[-1], int) else target.read_all(rows)
        # The header of a resource carries its limit, even while no item uses it.
        if cells.count(None) == len(cells) and not (target.is_amount and rows):
            continue
        field, own_unit = target.field, None
        if field.timing:
            cells, own_unit = _in_one_unit(field, cells, unit)
        aside = unit_label(field, currency, own_unit) if field.kind in NUMERIC else ""
        if target.is_amount:
            aside = (asides or {}).get(str(target.path[-1])) or _("per unit")
        elif field.kind is Kind.FRACTION and any(isinstance(cell, int | float) and abs(cell) >= 1 for cell in cells):
            # Left to itself, a bare 1.5 would be taken for 1.5%.
            aside = (_("fraction") + " " + aside).strip()
        aside = aside.translate(str.maketrans("", "", "()[]"))
        cells = [str(cell) if isinstance(cell, dict | list) else cell for cell in cells]
        columns.append(Column(f"{target.title} ({aside})" if aside else target.title, cells, field.kind))
    return tuple(columns)


def _in_one_unit(field: Field, cells: Sequence[Any], usual: str) -> tuple[Sequence[Any], str]:
    """The commonest unit goes in the header. A value in another one names it, as in "14 days"."""
    assert field.timing
    if dict not in set(map(type, cells)):
        return cells, usual
    pairs = [(value, unit or usual) for value, unit in map(split_unit, cells)]
    units = Counter(unit for value, unit in pairs if value is not None)
    common = max(units, key=units.__getitem__, default=usual)
    return [
        f"{typed(value, field.kind)} {time_label(field.timing, unit)}"
        if unit != common and isinstance(value, int | float)
        else value
        for value, unit in pairs
    ], common
