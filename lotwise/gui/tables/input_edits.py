"""What each of the user's commands does to a table of inputs. Every one is a single named step of undo."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from lotwise.core.errors import UserError
from lotwise.core.formatting import number
from lotwise.core.places import join_unit, name_place, split_unit
from lotwise.core.text import _, ngettext
from lotwise.editing.cell_values import CellReader
from lotwise.editing.columns import InputColumn
from lotwise.editing.pasting import Block, laid_out
from lotwise.editing.sheet import Change
from lotwise.gui.jobs import waiting
from lotwise.gui.tables.input_grid import InputGrid
from lotwise.gui.tables.input_model import InputModel
from lotwise.gui.widgets import labels
from lotwise.solvers.model import Raw


class InputEdits(QObject):
    """`noticed` tells in words what a command refused or left out."""

    noticed = Signal(str)

    def __init__(self, cells: InputModel, view: InputGrid) -> None:
        super().__init__(view)
        self._cells, self._view, self._draft, self._sheet = cells, view, cells.draft, cells.sheet
        cells.entered.connect(self._enter)
        if not self._sheet.row_names:
            view.row_wanted.connect(self.add_row)

    def add_row(self) -> None:
        self._insert(self._cells.count)

    def insert_row(self) -> None:
        rows, _columns = self._chosen()
        self._insert(rows[0] if rows else 0)

    def duplicate_rows(self) -> None:
        rows, columns = self._chosen()
        label = ngettext("duplicate {count} row of {table}", "duplicate {count} rows of {table}", len(rows))
        if rows and self._apply(self._named(label, len(rows)), partial(self._sheet.with_duplicates, chosen=rows)):
            self._view.go_to(max(rows) + 1, columns[0])

    def delete_rows(self) -> None:
        rows, _columns = self._chosen()
        label = ngettext("delete {count} row of {table}", "delete {count} rows of {table}", len(rows))
        if rows:
            self._apply(self._named(label, len(rows)), partial(self._sheet.without_rows, chosen=rows))

    def clear_cells(self) -> None:
        changes = [Change(column, rows, [None] * len(rows)) for column, rows in self._selected()]
        self._change(self._named(_("clear cells of {table}")), changes)

    def fill_down(self) -> None:
        """The first selected cell of each column goes to those below it; a cell alone takes the one above."""
        changes = [
            Change(column, rows, [self._cells.raw(rows[0], column)] * len(rows))
            for column, rows in self._selected(with_above=True)
        ]
        self._change(self._named(_("fill down in {table}")), changes)

    def set_unit(self, column: InputColumn, unit: str) -> None:
        """The numbers stay as they are, and mean that unit from now on."""
        self._view.commit()
        cells = column.read_all(self._cells.records)
        rows = [row for row, cell in enumerate(cells) if cell is not None]
        time_unit = self._draft.time_unit
        values = [join_unit(split_unit(cells[row])[0], unit, time_unit) for row in rows]
        self._cells.choose_unit(column.path, unit)
        self._change(_("change the unit of {column}").format(column=column.title), [Change(column, rows, values)])

    def paste(self) -> None:
        self._view.commit()
        corners = [(down.start, across.start) for down, across in self._view.blocks()]
        top, left = min(corners, default=(0, 0))
        try:
            every = self._sheet.columns(self._draft.inputs)
            onward = [column for column in self._cells.columns[left:] if not column.worked_out]
            block = laid_out(QApplication.clipboard().text(), self._sheet.field, onward, every)
            self._paste(block, top, left)
        except UserError as error:
            self.noticed.emit(str(error))

    def _paste(self, block: Block, top: int, left: int) -> None:
        if not block.strips:
            raise UserError(_("There is nothing to paste. Copy some cells in your spreadsheet first."))
        cells, reader = self._cells, CellReader(self._draft.time_unit, self._ask, pasted=True)
        room = len(cells.rows) - top
        rows = [*cells.rows[top : top + block.height].tolist(), *range(cells.count, cells.count + block.height - room)]
        if block.height > room:
            if self._sheet.row_names or cells.only is not None:
                message = _("There is room for {room} rows from here, and {count} were copied. Nothing was changed.")
                raise UserError(message.format(room=number(room), count=number(block.height)))
            self._sheet.check_size(top + block.height)
        strips = [(strip.column, rows, strip.texts, strip.unit) for strip in block.strips]
        if (block.height, len(strips), block.headed) == (1, 1, False) and (selected := self._selected()):
            strips = [(column, rows, [block.strips[0].texts[0]] * len(rows), None) for column, rows in selected]
        changes = [
            Change(column, rows, reader.values(column, texts, [unit or cells.unit_of(column)] * len(rows)))
            for column, rows, texts, unit in strips
        ]
        if reader.doubted:
            raise UserError(_("Nothing was pasted."))
        if self._change(self._named(_("paste into {table}")), changes):
            self._view.go_to(rows[0], left)
            self.noticed.emit(_paste_report(block, reader.unread))

    def _enter(self, row: int, at: int, entry: str | bool) -> None:
        column = self._cells.columns[at]
        if isinstance(entry, bool):
            self._change(self._cell_label(row, column), [Change(column, [row], [entry])])
            return
        # No dialog may open while Qt closes the editor. The text is kept at once, and the question follows.
        reader, step = CellReader(self._draft.time_unit, lambda _question, _answers: None), object()
        if self._type(row, column, entry, reader, step) and reader.doubted:
            QTimer.singleShot(0, self, partial(self._settle, row, column, entry, step, self._draft.inputs))

    def _settle(self, row: int, column: InputColumn, text: str, step: Hashable, inputs: Raw) -> None:
        if inputs is self._draft.inputs:
            self._type(row, column, text, CellReader(self._draft.time_unit, self._ask), step)

    def _type(self, row: int, column: InputColumn, text: str, reader: CellReader, step: Hashable) -> bool:
        raw = self._cells.raw(row, column)
        unit = self._cells.unit_of(column) if raw is None else split_unit(raw)[1]
        change = Change(column, [row], reader.values(column, [text], [unit]))
        return self._change(self._cell_label(row, column), [change], step)

    def _insert(self, at: int) -> None:
        self._view.commit()
        if self._apply(self._named(_("add a row to {table}")), partial(self._sheet.with_new_row, at=at)):
            self._view.go_to(at, 0)
            self._view.setFocus()

    def _chosen(self) -> tuple[list[int], list[int]]:
        self._view.commit()
        return self._view.chosen()

    def _selected(self, *, with_above: bool = False) -> list[tuple[InputColumn, list[int]]]:
        self._view.commit()
        selected = []
        for down, across in self._view.blocks():
            alone = with_above and down.stop - down.start == 1
            rows = self._cells.rows[max(down.start - alone, 0) : down.stop].tolist()
            selected += [(self._cells.columns[at], rows) for at in across]
        return [(column, rows) for column, rows in selected if not column.worked_out]

    def _change(self, label: str, changes: Sequence[Change], merge: Hashable = None) -> bool:
        """A command that changes nothing leaves no step to undo."""
        if any(map(self._differs, changes)):
            return self._apply(label, partial(self._sheet.changed, changes=changes), merge)
        return True

    def _differs(self, change: Change) -> bool:
        for row, value in zip(change.rows, change.values, strict=True):
            old = self._cells.raw(row, change.column)
            if old != value or isinstance(old, bool) != isinstance(value, bool):
                return True
        return False

    def _apply(self, label: str, edit: Callable[[Raw], Raw], merge: Hashable = None) -> bool:
        try:
            with waiting():
                inputs = edit(self._draft.inputs)
        except UserError as error:
            self.noticed.emit(str(error))
            return False
        self._draft.set_inputs(label, inputs, merge)
        return True

    def _ask(self, question: str, answers: Sequence[str]) -> int | None:
        return labels.ask(self._view, question, answers)

    def _named(self, label: str, count: int = 0) -> str:
        return label.format(table=_(self._sheet.field.label), count=number(count))

    def _cell_label(self, row: int, column: InputColumn) -> str:
        place = (*self._sheet.place, row, *column.path)
        return _("change {input}").format(input=name_place(self._draft.model.inputs_field, self._draft.inputs, place))


def _paste_report(block: Block, unread: int) -> str:
    sentences = []
    if block.headed:
        columns = ", ".join(strip.column.title for strip in block.strips)
        sentences.append(_("The first row was read as headers, for: {columns}.").format(columns=columns))
    if block.left_out:
        sentences.append(
            _("Left out, with no column to go to: {columns}.").format(columns=", ".join(block.left_out[:20]))
        )
    if unread:
        sentences.append(
            ngettext(
                "{count} cell could not be read, and is kept as text.",
                "{count} cells could not be read, and are kept as text.",
                unread,
            ).format(count=number(unread))
        )
    return " ".join(sentences)
