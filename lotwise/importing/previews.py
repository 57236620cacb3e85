"""The tables that a preview shows: the file as it is, its bad cells, and what it will become."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from lotwise.core.description import Column, Table
from lotwise.core.fields import Kind
from lotwise.core.formatting import number, time_label
from lotwise.core.text import _
from lotwise.core.units import Calendar, Timing
from lotwise.editing.layout import lay_out, lay_out_batch
from lotwise.editing.targets import tables_of
from lotwise.importing.mapping import Choices
from lotwise.solvers.model import Model, time_unit_of
from lotwise.solvers.multi_item.item_fields import PRICE_BREAKS
from lotwise.storage.project import Scenario
from lotwise.tables.findings import BadCell
from lotwise.tables.grid import Grid, cell_text, column_letter
from lotwise.tables.headers import words_of
from lotwise.tables.sheets import Sheet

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


def understood(model: Model[Any, Any], grid: Grid, choices: Choices) -> str:
    """The inputs that columns give, each with its header where that says something else."""
    parts = []
    for target in choices.targets(model):
        if (column := choices.columns.get(target.key)) is None or target.is_amount:
            continue
        title, unit = target.title, choices.sources[target.key].unit
        if target.path[0] == PRICE_BREAKS.key:
            parts.append(_(PRICE_BREAKS.label))
            continue
        if target.field.timing is Timing.RATE and not unit and "time_unit" not in choices.sources:
            title = f"{title} {time_label(Timing.RATE, Calendar().time_unit)}"
        same = grid.phrases[column].startswith(" ".join(words_of(target.title)))
        parts.append(title if same else f"{title} (“{grid.titles[column][:40]}”)")
    return ", ".join(dict.fromkeys(parts))


def bad_cell_table(cells: Sequence[BadCell]) -> Table:
    columns = (
        Column(_("Row"), [cell.row for cell in cells], Kind.COUNT),
        Column(_("Column"), [cell.column for cell in cells], Kind.TEXT),
        Column(_("What is wrong"), [cell.reason for cell in cells], Kind.TEXT),
    )
    return Table("bad_cells", _("Bad cells"), columns)


def imported_table(model: Model[Any, Any], scenarios: Sequence[Scenario], currency: str) -> Table:
    """An item's own cells: what holds for all stands beside the preview."""
    if tables := tables_of(model):
        inputs, key = scenarios[0].inputs, tables[0].key
        shown = {"time_unit": time_unit_of(inputs), key: inputs[key][:_ROWS_SHOWN]}
        count, table = len(inputs[key]), lay_out(model, shown, currency, whole=False)[0]
    else:
        named = [(each.name, each.inputs) for each in scenarios[:_ROWS_SHOWN]]
        count, table = len(scenarios), lay_out_batch(model, named, currency)
    return Table(table.key, table.title, table.columns, note=_shortened(count))


def _shortened(count: int) -> str:
    text = _("The first {shown} of {count} rows are shown.")
    return text.format(shown=number(_ROWS_SHOWN), count=number(count)) if count > _ROWS_SHOWN else ""
