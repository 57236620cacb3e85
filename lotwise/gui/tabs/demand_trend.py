"""A forecast or a demand curve is edited as a table, beside its plot."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
from PySide6.QtWidgets import QApplication, QHBoxLayout, QPushButton, QWidget

from lotwise.core.checking import is_number
from lotwise.core.description import Axis, Plot, Series, Style
from lotwise.core.errors import Place, Problem, UserError
from lotwise.core.fields import Field, Kind
from lotwise.core.formatting import Words, number
from lotwise.core.text import N_, _
from lotwise.core.units import UNIT_NAMES
from lotwise.editing.pasted_forecast import with_pasted_forecast
from lotwise.editing.schedules import ForecastSheet
from lotwise.gui.document import Draft
from lotwise.gui.form.rows import ChoiceRow
from lotwise.gui.plots.view import PlotView
from lotwise.gui.tables.input_table import InputTable
from lotwise.gui.tabs.paper_schedule import PaperSchedule
from lotwise.gui.tabs.schedules import ScheduleTab
from lotwise.gui.widgets import labels
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.demand_trend.cutting import cut_at_horizon
from lotwise.solvers.demand_trend.fields import DEMAND_FORMS, FORECAST, FORECAST_PERIOD
from lotwise.solvers.demand_trend.inputs import forecast_period
from lotwise.solvers.model import calendar_of

_CURVE_HEIGHT = 230


class Tab(ScheduleTab):
    inputs_share = 0.4
    history_help = N_("Work out the demand line or its seasonal curve from a table of dated sales.")

    def __init__(self, draft: Draft) -> None:
        super().__init__(draft)
        next_month = (date.today().replace(day=28) + timedelta(days=4)).replace(day=1)
        self.scenario_bar.fresh_inputs = {"start_date": next_month.isoformat(), FORECAST.key: [None]}

    def editor(self, place: Place, field: Field) -> QWidget | None:
        if field is FORECAST:
            self.forecast = ForecastTable(self.draft)
            return self.forecast
        if field is FORECAST_PERIOD:
            return self.following(PeriodRow(self.draft, place, field))
        if place == ("demand_points",):
            self.curve = CurveEditor(self.draft, place, field)
            return self.curve
        return super().editor(place, field)

    def paper_controls(self) -> QWidget:
        return PaperSchedule(self.live)

    def applies(self, place: Place) -> bool:
        inputs = self.draft.inputs
        if place == ("horizon",):
            return "horizon" not in DEMAND_FORMS.chosen(inputs).replaces
        if place == ("charge_closing_order",):
            return inputs.get("shortage_cost") is not None
        return super().applies(place)


class PeriodRow(ChoiceRow):
    def refresh(self) -> None:
        self.choice.offer([(key, _(label)) for key, label in self.field.choices], forecast_period(self.draft.inputs))


class ForecastTable(InputTable):
    """The total and the plot follow the numbers as they stand, even while they have no answer."""

    def __init__(self, draft: Draft) -> None:
        self._periods = ForecastSheet((FORECAST.key,), FORECAST)
        super().__init__(draft, self._periods.place, FORECAST, sheet=self._periods)
        self.total, self.plot_view = Text(wrap=False), PlotView()
        _put_beside(self, self.plot_view)
        self.view.setMinimumHeight(14 * self.view.verticalHeader().defaultSectionSize())  # a year, and the header
        self.duplicate_button.hide()
        self.paste_button.setText(_("Paste a row or a column"))
        self.buttons.addWidget(self.total)
        draft.changed.connect(self._draw)
        self._draw()

    def paste(self) -> None:
        self.view.commit()
        top = min((down.start for down, _across in self.view.blocks()), default=0)
        text = QApplication.clipboard().text()
        try:
            pasted = with_pasted_forecast(self._periods, self.draft.inputs, text, top, self._ask)
        except UserError as error:
            self.notice.say(str(error))
            return
        self.view.unsort()
        self.draft.set_inputs(_("paste into {table}").format(table=_(FORECAST.label)), pasted.inputs)
        self.notice.say(" ".join(pasted.remarks))

    def _ask(self, question: str, answers: Sequence[str]) -> int | None:
        return labels.ask(self, question, answers)

    def _draw(self) -> None:
        self.view.updateGeometries()  # the periods' names may have grown
        totals = np.array([total if is_number(total) else 0 for total in self.cells.values(0)], dtype=float)
        period = forecast_period(self.draft.inputs)
        length = Words(calendar=calendar_of(self.draft.inputs, period)).span(len(totals), period)
        self.total.say(
            _("{total} units in {time}").format(total=number(totals.sum()), time=length) * bool(totals.any())
        )
        bars = Series(_("Demand"), np.arange(1, len(totals) + 1), totals, Style.BARS)
        axes = Axis(_(UNIT_NAMES[period]).capitalize(), Kind.COUNT), Axis(self.cells.headings[0].text, Kind.QUANTITY)
        self.plot_view.show_plot(Plot("forecast", _(FORECAST.label), *axes, (bars,)) if totals.any() else None)
        self.plot_view.setVisible(bool(totals.any()))


def _put_beside(table: InputTable, plot: PlotView) -> None:
    """In the table's own layout, so that its messages and buttons have the whole width."""
    beside = QHBoxLayout()
    beside.addWidget(table.view, 4)
    beside.addWidget(plot, 5)
    table.box.insertLayout(0, beside, 1)


class CurveEditor(QWidget):
    """The plot draws the points as they stand, even while they have no answer."""

    def __init__(self, draft: Draft, place: Place, field: Field) -> None:
        super().__init__()
        self._draft, self._field = draft, field
        self.table, self.plot_view = InputTable(draft, place, field), PlotView()
        _put_beside(self.table, self.plot_view)
        self.table.view.setMinimumHeight(_CURVE_HEIGHT)
        self.table.box.insertWidget(0, Text(_(field.help), Tone.QUIET))
        self.cut_button = QPushButton(_("Cut the curve at the end of the plan"))
        self.cut_button.clicked.connect(self._cut)
        self.cut_button.hide()
        self.table.box.addWidget(self.cut_button)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        draft.changed.connect(self._draw)
        self._draw()

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.table.show_problems(problems)
        self.cut_button.setVisible(bool(problems) and cut_at_horizon(self._field, self._draft.inputs) is not None)

    def _cut(self) -> None:
        if points := cut_at_horizon(self._field, self._draft.inputs):
            self._draft.set((self._field.key,), points)

    def _draw(self) -> None:
        cells = self.table.cells
        points = [point for point in zip(cells.values(0), cells.values(1), strict=True) if all(map(is_number, point))]
        if not points:
            self.plot_view.show_plot(None)
            return
        times, rates = np.array(points, dtype=float).T
        series = Series(_("Demand"), times, rates, Style.AREA)
        time, rate = (heading.text for heading in cells.headings)
        self.plot_view.show_plot(Plot("points", _(self._field.label), Axis(time), Axis(rate, Kind.QUANTITY), (series,)))
