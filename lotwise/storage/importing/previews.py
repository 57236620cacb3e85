"""The tables that a preview shows: the file as it is, its bad cells, and what it will become."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import number
from lotwise.core.text import _
from lotwise.solvers.model import Model
from lotwise.storage.importing.findings import BadCell
from lotwise.storage.importing.grid import cell_text, column_letter
from lotwise.storage.importing.layout import lay_out, lay_out_batch
from lotwise.storage.importing.sheets import Sheet
from lotwise.storage.importing.targets import tables_of
from lotwise.storage.project import Scenario

_ROWS_SHOWN = 200


def header_rows(sheet: Sheet, chosen: int) -> list[tuple[int, str]]:
    """The rows that could be the header, each with the start of what it says."""
    rows = enumerate(sheet.rows[: max(_ROWS_SHOWN, chosen)], 1)
    texts = ((at, " ".join(", ".join(filter(None, map(cell_text, row[:20]))).split())) for at, row in rows)
    return [(0, _("No header")), *((at, f"{at}: {text[:60]}") for at, text in texts if text)]


def sheet_table(sheet: Sheet, header_row: int) -> Table:
    rows = sheet.rows[:_ROWS_SHOWN]
    cells = enumerate(zip_longest(*rows, fillvalue=""))
    columns = (Column(column_letter(at), [cell_text(cell)[:200] for cell in column], Kind.TEXT) for at, column in cells)
    numbered = Column(_("Row"), range(1, len(rows) + 1), Kind.COUNT)
    marked = frozenset({header_row - 1} & set(range(len(rows))))
    return Table("file", _("The file"), (numbered, *columns), note=_shortened(len(sheet.rows)), marked=marked)


def bad_cell_table(cells: Sequence[BadCell]) -> Table:
    columns = (
        Column(_("Row"), [cell.row for cell in cells], Kind.COUNT),
        Column(_("Column"), [cell.column for cell in cells], Kind.TEXT),
        Column(_("What is wrong"), [cell.reason for cell in cells], Kind.TEXT),
    )
    return Table("bad_cells", _("Bad cells"), columns)


def imported_table(model: Model[Any, Any], scenarios: Sequence[Scenario], currency: str) -> Table:
    if tables := tables_of(model):
        inputs, key = scenarios[0].inputs, tables[0].key
        count, table = len(inputs[key]), lay_out(model, {**inputs, key: inputs[key][:_ROWS_SHOWN]}, currency)[0]
    else:
        named = [(each.name, each.inputs) for each in scenarios[:_ROWS_SHOWN]]
        count, table = len(scenarios), lay_out_batch(model, named, currency)
    return Table(table.key, table.title, table.columns, note=_shortened(count))


def _shortened(count: int) -> str:
    text = _("The first {shown} of {count} rows are shown.")
    return text.format(shown=number(_ROWS_SHOWN), count=number(count)) if count > _ROWS_SHOWN else ""
