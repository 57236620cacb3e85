"""The suppliers' terms that an item list gives, in its own columns or on a sheet beside it."""

from collections.abc import Mapping, Sequence
from typing import Any

from lotwise.core.names import name_key
from lotwise.core.text import _
from lotwise.editing.targets import NAME
from lotwise.tables.grid import Grid, cell_text

Item = dict[str, Any]


def same_for_each_supplier(grid: Grid, suppliers: int, column: int) -> bool:
    """Whether the column could hold a term of the supplier's."""
    pairs = set(zip(grid.columns[suppliers], grid.columns[column], strict=True))
    given = {(name_key(cell_text(name)), cell_text(cell)) for name, cell in pairs}
    named = [name for name, cell in given if name and cell]
    return len(named) == len(set(named)) > 0


def supplier_rows(
    items: Sequence[Item], terms: Mapping[str, Sequence[Any]], listed: Sequence[Mapping[str, Any]]
) -> tuple[list[Item], list[tuple[int, str, str]]]:
    """A row for each supplier, and the position, key and fault of each value that contradicts an earlier one.

    `terms` has a value for each item, by the supplier's key. What `listed` gives comes first. An item with no supplier
    is an order of its own, so it takes the order cost itself.
    """
    names = [item.get("supplier") for item in items]
    keys = {name: name_key(name) for name in dict.fromkeys(names) if name}
    rows: dict[str, Item] = {}
    for name, key in keys.items():
        rows.setdefault(key, {NAME: name})
    faults = []
    for term, values in terms.items():
        for at, (name, value) in enumerate(zip(names, values, strict=True)):
            if value is None:
                continue
            if not name:
                if term == "order_cost":
                    items[at].setdefault(term, value)
            elif rows[keys[name]].setdefault(term, value) != value:
                text = _("An earlier row gives “{supplier}” another value.")
                faults.append((at, term, text.format(supplier=name[:60])))
    first = {name_key(row[NAME]): row for row in listed}
    merged = [{**rows.get(key, {}), **row} for key, row in first.items()]
    return [*merged, *(row for key, row in rows.items() if key not in first)], faults
