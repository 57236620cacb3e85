"""What the tabs over a horizon share: delivery days, the planner's own orders, and the calendar."""

from typing import TypeVar

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QToolButton, QWidget

from lotwise.core.description import Description
from lotwise.core.errors import Place
from lotwise.core.fields import Field
from lotwise.core.places import value_at
from lotwise.core.text import _
from lotwise.gui.document import Draft
from lotwise.gui.form.rows import Row
from lotwise.gui.tabs.base import ModelTab
from lotwise.gui.widgets.inputs import introduce
from lotwise.solvers.model import OWN_PLAN
from lotwise.solvers.schedules.fields import DELIVERIES, DELIVERY_DAYS, ORDER_TIMES, WEEKDAYS

_SomeRow = TypeVar("_SomeRow", bound=Row)
_ORDERS_HEIGHT = 260


class ScheduleTab(ModelTab):
    plots_share = 0.45

    def editor(self, place: Place, field: Field) -> QWidget | None:
        if field is DELIVERY_DAYS:
            return self.following(WeekdaysRow(self.draft, place, field))
        if field is DELIVERIES:
            return self._own_orders(place)
        return super().editor(place, field)

    def applies(self, place: Place) -> bool:
        """Lists of times are only for a plan that has them."""
        if place in ((OWN_PLAN, ORDER_TIMES.key), (OWN_PLAN, "stockout_times")):
            return bool(value_at(self.draft.inputs, (OWN_PLAN, ORDER_TIMES.key)))
        return True

    def following(self, row: _SomeRow) -> _SomeRow:
        self.draft.changed.connect(row.refresh)
        row.refresh()
        return row

    def build_view(self, key: str) -> QWidget:
        view = super().build_view(key)
        if key == "plan" and (line := self.exhibits.table_chooser.layout()):
            self.calendar_button = QPushButton(_("Save to a calendar…"))
            help_text = _("Save the days to order as a file that Outlook and other calendars open.")
            introduce(self.calendar_button, self.calendar_button.text(), help_text)
            self.calendar_button.clicked.connect(self._export_calendar)
            line.addWidget(self.calendar_button)
        return view

    def show_description(self, description: Description | None) -> None:
        super().show_description(description)
        has_orders = bool(description and description.tables[0].row_count)
        self.calendar_button.setVisible(has_orders and bool(self.draft.inputs.get("start_date")))

    def _own_orders(self, place: Place) -> QWidget:
        from lotwise.editing.schedules import OrdersSheet
        from lotwise.gui.tables.input_table import InputTable  # most tabs open without a table

        self.own_orders = InputTable(self.draft, place, DELIVERIES, sheet=OrdersSheet(place, DELIVERIES))
        self.own_orders.setMinimumHeight(_ORDERS_HEIGHT)
        policy = self.own_orders.sizePolicy()
        policy.setVerticalStretch(100)
        self.own_orders.setSizePolicy(policy)
        return self.own_orders

    def _export_calendar(self) -> None:
        from lotwise.gui.exporting import export_calendar

        export_calendar(self, self.report())


class WeekdaysRow(Row):
    def __init__(self, draft: Draft, place: Place, field: Field) -> None:
        super().__init__(draft, place, field)
        self.buttons = {key: QToolButton() for key in WEEKDAYS}
        line = QHBoxLayout(days := QWidget())
        line.setContentsMargins(0, 0, 0, 0)
        line.setSpacing(1)
        for key, button in self.buttons.items():
            button.setText(_(WEEKDAYS[key]))
            button.setCheckable(True)
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            introduce(button, f"{_(field.label)}: {button.text()}", _(field.help))
            button.clicked.connect(self._tick)
            line.addWidget(button)
        self.put(days, 1, 2)

    def refresh(self) -> None:
        for key, button in self.buttons.items():
            button.setChecked(isinstance(self.raw, list) and key in self.raw)
            font = button.font()
            font.setBold(button.isChecked())
            button.setFont(font)

    def _tick(self) -> None:
        self.store([key for key, button in self.buttons.items() if button.isChecked()] or None)
