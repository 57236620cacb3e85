"""The coming months' purchases, payments and stock; what runs out; and the stock that lies idle."""

from datetime import date
from functools import partial

import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QTreeWidget, QTreeWidgetItem

from lotwise.buying.ahead import USUAL_MONTHS, Ahead, look_ahead
from lotwise.buying.presenting import ahead as presenting
from lotwise.buying.presenting.wording import label, length
from lotwise.core.description import Description, Table
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words, day, number, shown, typed
from lotwise.core.periods import days_after
from lotwise.core.progress import Progress
from lotwise.core.text import _
from lotwise.gui.jobs import Runner
from lotwise.gui.live_answer import LiveAnswer
from lotwise.gui.plots.view import PlotView
from lotwise.gui.tables.result_table import ResultTable
from lotwise.gui.tabs.multi_item.drawers import Drawers
from lotwise.gui.tabs.multi_item.pages import LatestFacts, Page
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.job_bar import JobBar
from lotwise.gui.widgets.labels import OneLine, Text, Tone
from lotwise.gui.widgets.veil import Veil
from lotwise.solvers.answer import Answer

EXHIBITS = ("at_risk", "excess")
_MONTHS = (3, USUAL_MONTHS, 12)
_MOST_LISTED = 1000
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LINES = Qt.ItemDataRole.UserRole


class MonthTree(QTreeWidget):
    """A month opens into its suppliers, a supplier into its orders, and an order into its lines."""

    def __init__(self) -> None:
        super().__init__()
        self._ahead: Ahead | None = None
        self._lines: list[np.ndarray] = []
        self.setAccessibleName(_("The months ahead"))
        self.setAlternatingRowColors(True)
        self.setIndentation(14)
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(14 * self.fontMetrics().averageCharWidth())
        self.itemExpanded.connect(self._fill)

    def show_months(self, ahead: Ahead, months: Table) -> None:
        self.clear()
        self._ahead, self._lines = ahead, []
        self.setColumnCount(len(months.columns))
        self.setHeaderLabels([column.title.partition(" (")[0] for column in months.columns])
        of_month = ahead.month_of(ahead.ordered)
        for month, (name, *amounts) in enumerate(zip(*(column.values for column in months.columns), strict=True)):
            self._add(self.invisibleRootItem(), name, amounts, np.flatnonzero(of_month == month))
        for column in range(self.columnCount()):
            modes = QHeaderView.ResizeMode
            self.header().setSectionResizeMode(column, modes.ResizeToContents if column else modes.Stretch)
            if column:
                self.headerItem().setTextAlignment(column, _RIGHT)

    def _add(self, parent: QTreeWidgetItem, name: str, amounts: list[float], lines: np.ndarray | None) -> None:
        row = QTreeWidgetItem(parent, [name, *(shown(float(each), Kind.MONEY, 0) for each in amounts)])
        row.setSizeHint(0, QSize(0, self.fontMetrics().height() + 8))
        for column in range(1, len(amounts) + 1):
            row.setTextAlignment(column, _RIGHT)
        if lines is not None and lines.size:
            row.setData(0, _LINES, len(self._lines))
            row.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            self._lines.append(lines)

    def _fill(self, row: QTreeWidgetItem) -> None:
        if row.childCount() or not (ahead := self._ahead):
            return
        lines, items, above = self._lines[row.data(0, _LINES)], ahead.today.policy.items, row.parent()
        if above and above.parent():
            for at in lines[:_MOST_LISTED].tolist():
                name = (
                    f"{typed(float(ahead.orders.amounts[at]), grouped=True)} × {label(items, ahead.orders.items[at])}"
                )
                self._add(row, name, [ahead.values[at]], None)
            return
        keys = ahead.ordered[lines] if above else items.terms.of_item[ahead.orders.items[lines]]
        distinct, groups = np.unique(keys, return_inverse=True)
        values = np.bincount(groups, ahead.values[lines])
        for at in (np.arange(len(distinct)) if above else np.argsort(-values, kind="stable"))[:_MOST_LISTED].tolist():
            name = (
                day(days_after(ahead.start, distinct[at]) or date.max)
                if above
                else (*items.terms.names, _("No supplier"))[distinct[at]]
            )
            self._add(row, name, [values[at]], lines[groups == at])


class AheadPage(Page):
    def __init__(self, live: LiveAnswer, facts: LatestFacts) -> None:
        super().__init__(live, facts)
        self._asked: tuple[Answer | None, int] = None, 0
        self._beneath: dict[str, Table] = {}
        self.ahead: Ahead | None = None
        self.runner, self.months = Runner(self), Choice()
        self.headline, self.note, self.idle = Text(scale=1.05), OneLine(tone=Tone.QUIET), OneLine(tone=Tone.QUIET)
        self.plot_view, self.tree = PlotView(), MonthTree()
        self.tables = {key: ResultTable() for key in EXHIBITS}
        self.drawers, self.veil = Drawers(dict(self.tables)), Veil(self)
        self.months.offer([(count, length(count, "month")) for count in _MONTHS], USUAL_MONTHS)
        introduce(self.months, _("How far to look ahead"))
        self.plot_view.setMinimumHeight(130)
        self.drawers.row.insertWidget(len(EXHIBITS), self.idle, 100)
        top, body = QHBoxLayout(), QHBoxLayout()
        for widget, stretch in ((self.headline, 1), (JobBar(self.runner), 0), (self.months, 0)):
            top.addWidget(widget, stretch)
        body.addWidget(self.plot_view, 1)
        body.addWidget(self.tree, 1)
        self.box.addLayout(top)
        self.box.addWidget(self.note)
        self.box.addLayout(body, 100)
        self.box.addWidget(self.drawers)
        self.months.activated.connect(self.refresh)
        self.drawers.changed.connect(self._fill_drawer)
        self.runner.done.connect(self._take)
        self.runner.failed.connect(self._refuse)

    def refresh(self) -> None:
        live, months = self.live, self.months.currentData()
        self.veil.draw(not (live.fresh or live.pending))
        if live.answer and (live.answer is not self._asked[0] or months != self._asked[1]):
            self._asked = live.answer, months
            self.runner.start(partial(_work, live.answer, months, self.draft.currency))
            self._beneath = {
                table.key: table for table in (live.description or Description("")).tables if table.key in EXHIBITS
            }
            self.drawers.offer(
                {key: f"{table.title} ({number(table.row_count)})" for key, table in self._beneath.items()}
            )
            self._fill_drawer()

    def _take(self, found: tuple[Ahead, Description]) -> None:
        self.ahead, told = found
        self.headline.say(told.headline, Tone.PLAIN)
        self.note.say(" ".join(told.notes))
        self.plot_view.show_plot(next(iter(told.plots), None))
        self.plot_view.setVisible(bool(told.plots))
        self.tree.show_months(self.ahead, told.tables[0])

    def _refuse(self, error: UserError) -> None:
        self.headline.say(str(error), Tone.ERROR)
        self.plot_view.hide()
        self.tree.clear()

    def _fill_drawer(self) -> None:
        key, excess = self.drawers.key, self._beneath.get("excess")
        self.idle.say(excess.note.strip() if excess and key is None else "")
        self.note.setHidden(bool(key))
        self.box.setStretchFactor(self.drawers, 130 if key else 0)
        if key in self._beneath:
            self.tables[key].show_table(self._beneath[key].without_empty_columns())


def _work(answer: Answer, months: int, currency: str, progress: Progress) -> tuple[Ahead, Description]:
    ahead = look_ahead(answer.result.shown(answer.inputs).today, date.today(), months, progress)
    return ahead, presenting.describe(ahead, Words(currency, answer.calendar))
