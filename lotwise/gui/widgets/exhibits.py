"""A description's plots above its tables, one of each at a time."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from lotwise.core.description import Plot, Table
from lotwise.core.text import _
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.widgets.chooser import Chooser
from lotwise.gui.widgets.plot import PlotView


class Exhibits(QSplitter):
    def __init__(self, plots_share: float = 0.56) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.plots: Sequence[Plot] = ()
        self.tables: Sequence[Table] = ()
        self.plot_chooser, self.plot_view = Chooser(_("Plots")), PlotView()
        self.table_chooser, self.table_view = Chooser(_("Tables")), ResultTable()
        for chooser, view in ((self.plot_chooser, self.plot_view), (self.table_chooser, self.table_view)):
            pane = QWidget()
            layout = QVBoxLayout(pane)
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(2)
            layout.addWidget(chooser)
            layout.addWidget(view, 1)
            self.addWidget(pane)
        self.setSizes([round(10_000 * share) for share in (plots_share, 1 - plots_share)])
        self.plot_chooser.chosen.connect(self._show_plot)
        self.table_chooser.chosen.connect(self._show_table)
        self.show_exhibits((), ())

    def show_exhibits(self, plots: Sequence[Plot], tables: Sequence[Table]) -> None:
        self.plots, self.tables = plots, tables
        self.plot_chooser.offer([(plot.key, plot.title) for plot in plots])
        self.table_chooser.offer([(table.key, table.title) for table in tables])
        for at, shown in enumerate((plots, tables)):
            if pane := self.widget(at):
                pane.setHidden(not shown)
        self._show_plot()
        self._show_table()

    def _show_plot(self) -> None:
        self.plot_view.show_plot(self.plots[self.plot_chooser.index] if self.plots else None)

    def _show_table(self) -> None:
        self.table_view.show_table(self.tables[self.table_chooser.index] if self.tables else None)
