"""Cells that were typed over what a file gave show it, and can be handed back."""

from collections.abc import Callable
from typing import Any

from lotwise.core.text import _
from lotwise.editing.columns import InputColumn
from lotwise.gui.document import Draft
from lotwise.gui.tables.input_table import InputTable

Cell = tuple[int, str, int]
"""An item's row, a key, and for its sales the periods from their end."""


class TypedCells:
    """`cell_of` says which cell of the items a cell of the table is."""

    def __init__(self, table: InputTable, draft: Draft, cell_of: Callable[[int, InputColumn], Cell]) -> None:
        self._table, self._draft, self._cell_of = table, draft, cell_of
        self._inputs: object = None
        self._rows: dict[int, dict[Cell, Any]] = {}
        table.cells.filed = lambda row, column: getattr(self._typed(row, column), "filed", None)
        self.action = table.view.add_command(_("Back to the file's value"), self._hand_back)

    def _typed(self, row: int, column: InputColumn) -> Any:
        if "sources" not in self._draft.scenario.extra or column.worked_out:
            return None
        from lotwise.importing.updating.typed import typed_over

        if self._draft.inputs is not self._inputs:
            self._inputs, self._rows = self._draft.inputs, {}
        cell = self._cell_of(row, column)
        if cell[0] not in self._rows:
            self._rows[cell[0]] = {each[1:4]: each for each in typed_over(self._draft.scenario, cell[0])}
        return self._rows[cell[0]].get(cell)

    def _hand_back(self) -> None:
        from lotwise.importing.updating.typed import with_cells

        (rows, columns), declared = self._table.view.chosen(), self._table.cells.columns
        if cells := [cell for row in rows for at in columns if (cell := self._typed(row, declared[at]))]:
            self._draft.set_inputs(
                _("go back to the file's value"), with_cells(self._draft.inputs, cells, as_filed=True)
            )
