"""A description's plots above its tables, one of each at a time, and only where they tell something."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from lotwise.core.description import Plot, Table
from lotwise.core.text import _
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.widgets.chooser import Chooser

if TYPE_CHECKING:
    from lotwise.gui.plots.view import PlotView


class Exhibits(QSplitter):
    def __init__(self, plots_share: float = 0.56) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.plots: Sequence[Plot] = ()
        self.tables: Sequence[Table] = ()
        self.plot_chooser, self.table_chooser = Chooser(_("Plot")), Chooser(_("Table"))
        self.table_view = ResultTable()
        self._plot_box = self._add_pane(self.plot_chooser)
        self._add_pane(self.table_chooser).addWidget(self.table_view, 1)
        self.setSizes([round(10_000 * share) for share in (plots_share, 1 - plots_share)])
        self.plot_chooser.chosen.connect(self._show_plot)
        self.table_chooser.chosen.connect(self._show_table)
        self.show_exhibits((), ())

    @cached_property
    def plot_view(self) -> "PlotView":
        """Made for the first plot, so that the window need not wait for pyqtgraph to load."""
        from lotwise.gui.plots.view import PlotView

        view = PlotView()
        self._plot_box.addWidget(view, 1)
        self.setTabOrder(self.plot_chooser.list, view)
        return view

    def show_exhibits(self, plots: Sequence[Plot], tables: Sequence[Table]) -> None:
        plots = [plot for plot in plots if not plot.is_one_bar]
        self.plots, self.tables = plots, tables
        self.plot_chooser.offer([(plot.key, plot.title) for plot in plots])
        self.table_chooser.offer([(table.key, table.title) for table in tables])
        for at, shown in enumerate((plots, tables)):
            if pane := self.widget(at):
                pane.setHidden(not shown)
        self._show_plot()
        self._show_table()

    def _add_pane(self, chooser: Chooser) -> QVBoxLayout:
        pane = QWidget()
        box = QVBoxLayout(pane)
        box.setContentsMargins(0, 0, 0, 0)
        box.setSpacing(2)
        box.addWidget(chooser)
        self.addWidget(pane)
        return box

    def _show_plot(self) -> None:
        if self.plots or "plot_view" in vars(self):
            self.plot_view.show_plot(self.plots[self.plot_chooser.index] if self.plots else None)

    def _show_table(self) -> None:
        table = self.tables[self.table_chooser.index].without_empty_columns() if self.tables else None
        self.table_view.show_table(table)
