"""A list of suppliers: their terms, their lead time and their days to pay."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lotwise.core.progress import no_progress
from lotwise.core.text import _
from lotwise.editing.targets import NAME, Target, table_targets
from lotwise.importing.mapping import Choices, match_columns
from lotwise.importing.records import RecordReader
from lotwise.importing.words import PAID_AT_ONCE
from lotwise.solvers.multi_item.fields import ITEMS, SUPPLIERS
from lotwise.tables.findings import Findings, Note, quoted
from lotwise.tables.grid import Grid, cell_text, shown_rows
from lotwise.tables.headers import match_headers

_NAMES = ("supplier", "supplier name", "vendor", "vendor name", "pemasok", "nama pemasok", "nama supplier")
_OTHER_NAMES = ("display name", "company", "company name", "contact name", "name", "nama")
_OF_ITEMS = ("name", "description", "on_hand", "demand", "unit_price")


def _targets() -> list[Target]:
    name, *terms = table_targets(SUPPLIERS)
    lead_time = next(each for each in table_targets(ITEMS) if each.key == "lead_time")
    return [replace(name, names=(*name.names, *_NAMES, *_OTHER_NAMES)), *terms, lead_time]


def supplier_score(texts: Sequence[str]) -> int:
    return len(match_headers(_targets(), texts))


def is_supplier_list(grid: Grid) -> bool:
    columns = match_headers(_targets(), grid.headers)
    others = ["" if at in columns.values() else header for at, header in enumerate(grid.headers)]
    of_items = [each for each in table_targets(ITEMS) if each.key in _OF_ITEMS]
    named = {grid.phrases[at] for at in match_headers(of_items, others).values()} - {
        "id",
        "code",
        "kode",
        *_OTHER_NAMES,
    }
    if NAME not in columns or named:
        return False
    telling = columns.keys() & {"payment_days", "min_order_value", "address", "order_every"}
    alone = len(set(grid.columns[columns[NAME]])) == len(grid.rows) and not match_headers(of_items, others)
    return bool(telling) or (grid.phrases[columns[NAME]] in _NAMES and len(columns) > 1 and alone)


def read_suppliers(grid: Grid, time_unit: str, findings: Findings) -> list[dict[str, Any]]:
    """A row has the `lead_time` of the supplier's items beside its own keys."""
    grid, targets = shown_rows(grid, findings), _targets()
    if (paying := match_headers(targets, grid.headers).get("payment_days")) is not None:
        columns = [list(map(_days_to_pay, cells)) if at == paying else cells for at, cells in enumerate(grid.columns)]
        grid = replace(grid, columns=columns)
    sources = match_columns(targets, grid)
    if NAME not in sources:
        findings.gaps.append(Note(_("No column names the suppliers.")))
        return []
    findings.bad_cells += grid.bad_rows
    rows = RecordReader(grid, sources, findings).records(targets, [time_unit] * len(grid.rows), no_progress)
    if unused := Choices(sources).unused(grid):
        findings.notes.append(Note(_("Not used: {columns}.").format(columns=quoted(grid.titles[at] for at in unused))))
    bad = {cell.row for cell in findings.bad_cells}
    return [row for row, number in zip(rows, grid.rows, strict=True) if NAME in row and number not in bad]


def _days_to_pay(cell: Any) -> str:
    """ "2/10 net 30" is 30, and "Cash on delivery" 0."""
    text = cell_text(cell).casefold()
    numbers = [int(each) for each in re.findall(r"(?<![0-9.,])[0-9]{1,3}(?![0-9]|[.,]?[0-9]* ?%)", text)]
    return str(max(numbers)) if numbers else "0" if PAID_AT_ONCE.search(text) else text
