"""Two parts of the dialog that reads several files: the files, and what they leave to be asked."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from lotwise.core.checking import refusal
from lotwise.core.formatting import unit_label
from lotwise.core.text import _
from lotwise.core.units import Calendar
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.gui.widgets.number_edit import DoubtNote, NumberEdit
from lotwise.importing.kinds import KINDS, SUPPLIERS
from lotwise.importing.updating.combining import kind_of
from lotwise.importing.updating.lacking import Lack
from lotwise.importing.updating.previews import what_is_in
from lotwise.importing.updating.tables import Table
from lotwise.solvers.multi_item.aim_fields import UNMET_DEMAND
from lotwise.tables.findings import Topic


class FileRows(QWidget):
    """Both signals give the table's position. `kind_chosen` also tells what it is."""

    kind_chosen = Signal(int, str)
    columns_wanted = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[tuple[Text, Choice, QPushButton]] = []
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setColumnStretch(0, 1)

    def show_tables(self, tables: Sequence[Table], kinds: Sequence[str] = ()) -> None:
        for at, table in enumerate(tables):
            text, kind, button = self.rows[at] if at < len(self.rows) else self._add_row()
            text.setText(f"{table.title[:60]}\n{what_is_in(table) if table.sales or not table.is_sales else ''}")
            open_question = bool(table.sales and any(gap.topic is Topic.KIND for gap in table.sales.findings.gaps))
            offered = [("", _("Which is it?"))] * open_question + [(key, _(title)) for key, title in KINDS.items()]
            kind.offer(offered, "" if open_question else kinds[at] if kinds else kind_of(table))
            button.setEnabled(table.shape != SUPPLIERS)
            introduce(kind, _("What {file} holds").format(file=table.title))
            introduce(button, _("Columns of {file}").format(file=table.title))

    def _add_row(self) -> tuple[Text, Choice, QPushButton]:
        row = Text(), Choice(), QPushButton(_("Columns…"), autoDefault=False)
        for column, widget in enumerate(row):
            self._layout.addWidget(widget, len(self.rows), column)
        row[1].activated.connect(self._choose_kind)
        row[2].clicked.connect(self._want_columns)
        self.rows.append(row)
        return row

    def _choose_kind(self) -> None:
        if kind := self.rows[at := self._sender_row()][1].currentData():
            self.kind_chosen.emit(at, kind)

    def _want_columns(self) -> None:
        self.columns_wanted.emit(self._sender_row())

    def _sender_row(self) -> int:
        return next(at for at, row in enumerate(self.rows) if self.sender() in row)


class LackForm(QWidget):
    """A row keeps what was typed in it while other files come and go."""

    edited = Signal()

    def __init__(self, currency: str) -> None:
        super().__init__()
        self._currency = currency
        self._lacks: list[Lack] = []
        self.edits: dict[str, NumberEdit] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self.order_cost_per, self.fault = Choice(), Text(tone=Tone.ERROR)
        self.order_cost_per.offer([(True, _("Per supplier order")), (False, _("Per line"))])
        introduce(
            self.order_cost_per,
            _("Is the order cost paid once for a supplier's whole order, or for each of its lines?"),
        )
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 8, 0, 0)
        self._layout.setColumnStretch(2, 1)
        self._layout.addWidget(Text(_("Not in the files"), scale=1.01), 0, 0, 1, 3)
        self._layout.addWidget(Text(_("These hold for all items. You can change them later."), Tone.QUIET), 1, 0, 1, 3)
        self._layout.addWidget(self.fault, 20, 0, 1, 3)
        self.sold_out, self._aim = Choice(), Text(tone=Tone.QUIET)
        self.sold_out.offer([(key, _(title)) for key, title in UNMET_DEMAND.choices], "lost")
        introduce(self.sold_out, _(UNMET_DEMAND.label), _(UNMET_DEMAND.help))
        self._sold_out_label = Text(_(UNMET_DEMAND.label), wrap=False)
        self._layout.addWidget(self._sold_out_label, 18, 0)
        self._layout.addWidget(self.sold_out, 18, 1, 1, 2)
        self._layout.addWidget(self._aim, 19, 0, 1, 3)
        self.hide()

    @property
    def chosen(self) -> dict[str, str]:
        """What a new shop's stock is held for."""
        if self.sold_out.isHidden():
            return {}
        return {UNMET_DEMAND.key: self.sold_out.currentData()} | (
            {"stock_aim": "least_cost"} if self._aim.text() else {}
        )

    @property
    def given(self) -> dict[str, Any]:
        return {lack.field.key: self.edits[lack.field.key].value() for lack in self._lacks}

    @property
    def per_supplier(self) -> bool:
        return self.order_cost_per.isVisibleTo(self) and bool(self.order_cost_per.currentData())

    def show_lacks(
        self, lacks: list[Lack], *, by_supplier: bool, of_a_new_shop: bool = False, by_money: bool = False
    ) -> None:
        self.sold_out.setVisible(of_a_new_shop)
        self._sold_out_label.setVisible(of_a_new_shop)
        self._aim.say(
            _("Each item will hold the stock that its margin pays for.") if of_a_new_shop and by_money else ""
        )
        self._lacks = lacks
        for lack in [each for each in lacks if each.field.key not in self.edits]:
            self._add_row(lack)
        for key, widgets in self._rows.items():
            for widget in widgets:
                widget.setVisible(key in self.given)
        if "order_cost" in self.given:
            self.order_cost_per.setVisible(by_supplier)
            self._rows["order_cost"][2].setVisible(not by_supplier)
        else:
            self.order_cost_per.hide()
        self.setVisible(bool(lacks) or of_a_new_shop)

    def is_complete(self) -> bool:
        """Says what is wrong, if anything is."""
        faults = []
        for lack in self._lacks:
            value, label = self.given[lack.field.key], _(lack.field.label)
            if lack.needed and value in (None, 0):
                faults.append(_("{input}: enter a value above 0.").format(input=label))
            elif value is not None and (reason := refusal(lack.field, value, Calendar(lack.unit or "year"))):
                faults.append(f"{label}: {reason}")
        self.fault.say("\n".join(faults))
        return not faults

    def _add_row(self, lack: Lack) -> None:
        field, row = lack.field, 2 + 2 * len(self.edits)
        edit = self.edits[field.key] = NumberEdit(field.kind)
        edit.set_value(lack.proposed)
        edit.setFixedWidth(100)
        edit.edited.connect(self.edited)
        introduce(edit, _(field.label), _(field.help))
        unit = Text(unit_label(field, self._currency, lack.unit), Tone.QUIET)
        self._rows[field.key] = [Text(_(field.label), wrap=False), edit, unit]
        for column, widget in enumerate(self._rows[field.key]):
            self._layout.addWidget(widget, row, column)
        self._layout.addWidget(DoubtNote(edit), row + 1, 0, 1, 3)
        if field.key == "order_cost":
            self._layout.addWidget(self.order_cost_per, row, 2)
