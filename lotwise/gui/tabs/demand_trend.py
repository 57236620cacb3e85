"""A demand curve is edited as a table of points, beside its plot."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from lotwise.core.checking import is_number
from lotwise.core.description import Axis, Plot, Series, Style
from lotwise.core.errors import Place, Problem
from lotwise.core.fields import Field, Kind
from lotwise.core.text import N_, _
from lotwise.gui.document import Draft
from lotwise.gui.plots.view import PlotView
from lotwise.gui.tables.input_table import InputTable
from lotwise.gui.tabs.base import ModelTab
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.solvers.demand_trend.cutting import cut_at_horizon

_HEIGHT = 230


class Tab(ModelTab):
    inputs_share = 0.42
    history_help = N_("Work out the demand line or its seasonal curve from a table of dated sales.")

    def editor(self, place: Place, field: Field) -> QWidget | None:
        if place != ("demand_points",):
            return super().editor(place, field)
        self.curve = CurveEditor(self.draft, place, field)
        return self.curve


class CurveEditor(QWidget):
    """The plot draws the points as they stand, even while they have no answer."""

    def __init__(self, draft: Draft, place: Place, field: Field) -> None:
        super().__init__()
        self._draft, self._field = draft, field
        self.table, self.plot_view = InputTable(draft, place, field), PlotView()
        self.table.view.setMinimumHeight(_HEIGHT)
        # In the table's own layout, so that its messages and buttons have the whole width.
        beside = QHBoxLayout()
        beside.addWidget(self.table.view, 4)
        beside.addWidget(self.plot_view, 5)
        self.table.box.insertWidget(0, Text(_(field.help), Tone.QUIET))
        self.table.box.insertLayout(1, beside, 1)
        self.cut_button = QPushButton(_("Cut the curve at the horizon"))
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
