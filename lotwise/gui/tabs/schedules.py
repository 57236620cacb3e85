"""What the tabs over a horizon share: delivery days, the planner's own orders, and the calendar."""

from datetime import date
from typing import TypeVar

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QToolButton, QWidget

from lotwise.core.description import Description
from lotwise.core.errors import Place
from lotwise.core.fields import Field
from lotwise.core.formatting import day, number
from lotwise.core.places import value_at
from lotwise.core.text import _, ngettext
from lotwise.editing.moving_on import planned_orders
from lotwise.gui.document import Draft
from lotwise.gui.form.rows import Row
from lotwise.gui.tabs.base import ModelTab
from lotwise.gui.widgets.inputs import introduce
from lotwise.solvers.model import OWN_PLAN
from lotwise.solvers.schedules.fields import DELIVERIES, DELIVERY_DAYS, ORDER_DAYS, ORDER_TIMES, WEEKDAYS

_SomeRow = TypeVar("_SomeRow", bound=Row)
_ORDERS_HEIGHT = 260


class ScheduleTab(ModelTab):
    plots_share = 0.45

    def editor(self, place: Place, field: Field) -> QWidget | None:
        if field in (DELIVERY_DAYS, ORDER_DAYS):
            return self.following(WeekdaysRow(self.draft, place, field))
        if field is DELIVERIES:
            return self._own_orders(place)
        return super().editor(place, field)

    def applies(self, place: Place) -> bool:
        """Lists of times are only for a plan that has them."""
        if place in ((OWN_PLAN, ORDER_TIMES.key), (OWN_PLAN, "stockout_times")):
            return bool(value_at(self.draft.inputs, (OWN_PLAN, ORDER_TIMES.key)))
        return True

    def ignores(self, place: Place) -> bool:
        return place in (("service_level",), ("forecast_error",)) and self.draft.inputs.get("safety_stock") is not None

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
            self.move_button = QPushButton(_("Move on to a later day…"))
            help_text = _("Plan again from a later day's stock, without buying what is on its way.")
            introduce(self.move_button, self.move_button.text(), help_text)
            self.move_button.clicked.connect(self._move_on)
            line.addWidget(self.move_button)
            line.addWidget(self.calendar_button)
        return view

    def show_description(self, description: Description | None) -> None:
        super().show_description(description)
        has_orders = bool(description and description.tables[0].row_count)
        answer = self.live.answer if description and self.draft.inputs.get("start_date") else None
        self.calendar_button.setVisible(has_orders and answer is not None)
        self.move_button.setVisible(answer is not None)
        past = [placed for placed, *_rest in (planned_orders(answer) if answer else ()) if placed < date.today()]
        message = ngettext(
            "{count} order is dated in the past, on {date}. Move on to a later day to plan from today's stock.",
            "{count} orders are dated in the past, from {date}. Move on to a later day to plan from today's stock.",
            len(past),
        )
        self.panel.reminder.say(message.format(count=number(len(past)), date=day(past[0])) if past else "")

    def _move_on(self) -> None:
        from lotwise.gui.tabs.moving_on import ask_to_move_on

        if self.live.fresh and self.live.answer and (inputs := ask_to_move_on(self, self.live.answer)):
            self.draft.set_inputs(_("move on to a later day"), inputs)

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
