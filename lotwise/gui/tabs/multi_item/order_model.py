"""Today's order as Qt reads it: each supplier's heading, then its lines."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from lotwise.buying.presenting.orders import reason_text
from lotwise.buying.today import Reason, SupplierOrder, TodaysOrder
from lotwise.core.checking import is_number
from lotwise.core.fields import NUMERIC, Kind
from lotwise.core.formatting import Words, column_decimals, shown, typed
from lotwise.core.text import _
from lotwise.editing.copying import copied_cells
from lotwise.gui.tables.grid_model import GridModel, Heading, Index, Look, longest_of
from lotwise.gui.tables.sorting import sorted_rows
from lotwise.gui.widgets.labels import Tone, tone_colour

HEADING = -1
_SAMPLE = 200
TONES = {
    Reason.URGENT: Tone.ERROR,
    Reason.OUT_OF_TURN: Tone.ERROR,
    Reason.AT_RISK: Tone.ERROR,
    Reason.TOP_UP: Tone.WARNING,
    Reason.NO_MONEY: Tone.WARNING,
    Reason.OLD_COUNT: Tone.WARNING,
}
_PLAIN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class _Column(NamedTuple):
    key: str
    heading: Heading
    kind: Kind
    value: Callable[[int], Any]


class OrderModel(GridModel):
    """`items` holds each row's item, or `HEADING`. `ticked` and `entered` carry the item that the user changed.

    Only the lines that have the `search` are shown, and none of the suppliers that are `folded`.
    """

    ticked = Signal(int, bool)
    entered = Signal(int, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.order: TodaysOrder | None = None
        self.items, self.heading_rows = np.arange(0), np.arange(0)
        self.quantity_column, self.search, self.folded = 0, "", set[str]()
        self._suppliers: list[SupplierOrder] = []
        self._columns: list[_Column] = []
        self._decimals: list[int | None] = []
        self._changes: Mapping[str, Any] = {}
        self._bold = QApplication.font()
        self._bold.setBold(True)

    def show_order(self, order: TodaysOrder | None, words: Words) -> None:
        self.order, self._changes = order, {}
        lines, self._columns = (order.items, self._columns_of(order, words)) if order else (np.arange(0), [])
        found = [(each, self._lines_of(each)) for each in order.suppliers] if order else []
        self._suppliers = [each for each, own in found if own.size]
        groups = [own[:0] if each.name in self.folded and not self.search else own for each, own in found if own.size]
        sizes = np.array(list(map(len, groups)), dtype=int)
        starts = sizes.cumsum() - sizes
        self.items = np.insert(np.concatenate([lines[:0], *groups]), starts, HEADING)
        self.heading_rows = starts + np.arange(len(starts))
        sample = lines[:: len(lines) // _SAMPLE + 1].tolist()
        self._decimals = [
            column_decimals(map(column.value, sample), column.kind) if column.kind is Kind.MONEY else None
            for column in self._columns
        ]
        self.quantity_column = next((at for at, column in enumerate(self._columns) if column.key == "quantity"), 0)
        self.show_rows([column.heading for column in self._columns], self.arranged())

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Within each supplier, once the order is shown again."""
        self.sorted_by = (column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None

    def _lines_of(self, supplier: SupplierOrder) -> np.ndarray:
        lines, items, wanted = supplier.items, supplier.order.policy.items, self.search.casefold()
        if wanted and wanted not in supplier.name.casefold():
            texts = (f"{items.names[at]} {items.descriptions[at] or ''}".casefold() for at in lines.tolist())
            lines = lines[np.array([wanted in text for text in texts], dtype=bool)]
        if self.sorted_by and self.sorted_by[0] < len(self._columns):
            value = self._columns[self.sorted_by[0]].value
            lines = lines[sorted_rows(list(map(value, lines.tolist())), self.sorted_by[1])]
        return lines

    def show_changes(self, changes: Mapping[str, object], earlier: Mapping[str, object]) -> None:
        """What was changed since the order was worked out shows at once."""
        self._changes = {
            name: changes.get(name) for name in {*changes, *earlier} if changes.get(name) != earlier.get(name)
        }
        self.show_rows(self.headings, self.rows)

    def supplier_at(self, row: int) -> SupplierOrder:
        return self._suppliers[int(np.searchsorted(self.heading_rows, row, side="right")) - 1]

    def quantity(self, item: int) -> float:
        assert self.order
        quantity = self._changes.get(self.order.policy.items.names[item], self.order.quantities.item(item))
        return float(quantity if is_number(quantity) else self.order.suggested[item])

    def look(self, row: int, column: int) -> Look:
        item, declared = int(self.items[row]), self._columns[column]
        if item == HEADING or not self.order:
            return Look()
        ordered = self.quantity(item) > 0
        text = shown(declared.value(item), declared.kind, self._decimals[column])
        look = Look(text, declared.kind in NUMERIC, ink=None if ordered else tone_colour(Tone.QUIET))
        if column == 0:
            return look._replace(ticked=Qt.CheckState.Checked if ordered else Qt.CheckState.Unchecked)
        if declared.key == "quantity":
            return look._replace(font=self._bold, tip=declared.heading.help)
        if declared.key in ("reason", "packs") and self.order.packs[item] % 1 > 0:
            return look._replace(ink=tone_colour(Tone.WARNING))
        if declared.key == "reason" and (tone := TONES.get(Reason(self.order.reasons[item]))):
            return look._replace(ink=tone_colour(tone))
        return look

    def copied(self, rows: list[int], column: int) -> list[str]:
        declared = self._columns[column]

        def cell(row: int) -> Any:
            if self.items[row] != HEADING:
                return declared.value(int(self.items[row]))
            return None if column else self.supplier_at(row).name

        return copied_cells(map(cell, rows), declared.kind)

    def arranged(self) -> np.ndarray:
        return np.arange(len(self.items))

    def longest(self, column: int) -> list[int]:
        rows = np.flatnonzero(self.items != HEADING)
        rows = rows[:: len(rows) // _SAMPLE + 1]
        return rows[longest_of([self._columns[column].value(item) for item in self.items[rows].tolist()])].tolist()

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or self.items[index.row()] == HEADING:
            return Qt.ItemFlag.NoItemFlags
        if index.column() == self.quantity_column:
            return _PLAIN | Qt.ItemFlag.ItemIsEditable
        return _PLAIN if index.column() else _PLAIN | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.EditRole and index.isValid():
            return typed(self.quantity(int(self.items[index.row()])))
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        item = int(self.items[index.row()])
        if role == Qt.ItemDataRole.CheckStateRole:
            self.ticked.emit(item, Qt.CheckState(value) == Qt.CheckState.Checked)
        elif value != self.data(index, role):
            self.entered.emit(item, value)
        return True

    def _columns_of(self, order: TodaysOrder, words: Words) -> list[_Column]:
        inputs, stock, lines = order.policy, order.policy.items.stock, order.items

        def numbers(key: str, heading: Heading, values: np.ndarray, kind: Kind = Kind.QUANTITY) -> list[_Column]:
            return [_Column(key, heading, kind, values.item)] if np.nan_to_num(values[lines]).any() else []

        def texts(key: str, title: str, values: list[str | None]) -> list[_Column]:
            return [_Column(key, Heading(title), Kind.TEXT, values.__getitem__)] if any(values) else []

        cover = Heading(_("Days of cover"), help=_("How long the stock lasts, with the deliveries that come in time."))
        quantity = Heading(_("Order"), help=_("Type over it to order another quantity. Untick a line to leave it out."))
        values = np.where(order.quantities > 0, order.quantities * order.prices, np.nan)
        return [
            _Column("name", Heading(_("Item")), Kind.TEXT, inputs.items.names.__getitem__),
            *texts("description", _("Description"), inputs.items.descriptions),
            _Column("stock", Heading(_("In stock")), Kind.QUANTITY, stock.on_hand.item),
            *numbers("coming", Heading(_("On order")), stock.on_order),
            *numbers("reserved", Heading(_("Reserved")), stock.reserved),
            _Column("cover", cover, Kind.COUNT, np.floor(order.cover_days + 1e-6).item),
            _Column("quantity", quantity, Kind.QUANTITY, self.quantity),
            *texts("unit", _("Unit"), inputs.items.units),
            *numbers("packs", Heading(_("Packs")), np.where(order.quantities > 0, order.packs, np.nan)),
            *numbers("value", Heading(words.money_title(_("Value"))), values, Kind.MONEY),
            _Column("reason", Heading(_("Reason")), Kind.TEXT, lambda item: reason_text(order, item)),
        ]
