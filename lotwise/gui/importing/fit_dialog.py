"""A history's points, their fit and its quality, to be seen before the fit is applied."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QVBoxLayout, QWidget

from lotwise.analysis.fitting import PRICE_MODEL, Fit, fit
from lotwise.core.errors import UserError
from lotwise.core.fields import Kind
from lotwise.core.formatting import day, number
from lotwise.core.progress import Progress
from lotwise.core.text import _, ngettext
from lotwise.gui.importing.reading_dialog import ReadingDialog
from lotwise.gui.plots.view import PlotView
from lotwise.gui.widgets.inputs import Choice, introduce
from lotwise.gui.widgets.labels import Text, Tone
from lotwise.gui.widgets.number_edit import NumberEdit
from lotwise.importing.history import HistoryChoices, ReadHistory, history_score, read_history
from lotwise.importing.sales.shapes import find_sales, open_sheets, saved_on
from lotwise.tables.grid import Grid
from lotwise.tables.sheets import Sheet

_LINE, _CURVE, _ANY_TREND = "line", "curve", "trend"
_STRETCHES = (6, 12, 18, 24, 36, 60, 120)
_MOST_ITEMS_OFFERED = 20_000


@dataclass(frozen=True)
class Fitted:
    """With no `fit`, either `error` or the findings say why."""

    read: ReadHistory
    fit: Fit | None = None
    error: str = ""


class FitDialog(ReadingDialog[Fitted]):
    reader = staticmethod(open_sheets)
    finder = staticmethod(find_sales)

    def __init__(self, parent: QWidget, path: Path, model: str) -> None:
        super().__init__(parent, _("Fit from history"), path, history_score(model), _no_guess)
        self._model, self._choices = model, HistoryChoices()
        self._labels: dict[QWidget, Text] = {}
        self.dates, self.values, self.items, self.stretch, self.shape = (Choice() for _each in range(5))
        self.horizon = NumberEdit(Kind.NUMBER)
        self.horizon.set_value(12)
        self.shape.offer(
            [(_LINE, _("A straight line")), (_CURVE, _("A seasonal curve")), (_ANY_TREND, _("Even a doubtful trend"))]
        )
        months = _("The last {count} months")
        self.stretch.offer(
            [(None, _("The whole history")), *((each, months.format(count=each)) for each in _STRETCHES)]
        )
        self.body.insertWidget(0, self._form())
        self.headline, self.quality, self.plot = Text(scale=1.15), Text(), PlotView()
        page = QWidget()
        layout = QVBoxLayout(page)
        for widget, stretch in ((self.headline, 0), (self.quality, 0), (self.plot, 1)):
            layout.addWidget(widget, stretch)
        self.pages.insertTab(0, page, _("The fit"))
        self.pages.setCurrentIndex(0)
        self.go_button.setText(_("Apply"))
        self.tab_through(self._labels)
        for choice in (self.dates, self.values, self.items):
            choice.activated.connect(self._choose_columns)
        self.stretch.activated.connect(self.refresh)
        self.shape.activated.connect(self.refresh)
        self.horizon.edited.connect(self.refresh_soon)

    def _form(self) -> QWidget:
        form = QWidget()
        form.setFixedWidth(230)
        layout = QVBoxLayout(form)
        layout.setContentsMargins(0, 0, 8, 0)
        for widget, title in (
            (self.dates, _("Dates")),
            (self.values, _("Prices") if self._model == PRICE_MODEL else _("Sales")),
            (self.items, _("Item")),
            (self.stretch, _("Stretch to fit")),
            (self.shape, _("Demand follows")),
            (self.horizon, _("Months to plan ahead")),
        ):
            introduce(widget, title)
            self._labels[widget] = Text(title)
            layout.addWidget(self._labels[widget])
            layout.addWidget(widget)
        layout.addStretch()
        self._show_field(self.items, False)
        self._show_field(self.shape, self._model != PRICE_MODEL)
        return form

    def adopt(self, grid: Grid, guessed: None) -> None:
        self._choices, self._advised = HistoryChoices(), set[Choice]()

    def _take_advice(self, outcome: Fitted) -> bool:
        """Once for each, so that the user can choose otherwise. Unlike items have no price in common."""
        if self._model == PRICE_MODEL and outcome.read.items[1:] and self.items not in self._advised:
            self._advised.add(self.items)
            self._choices = replace(self._choices, item=outcome.read.items[0])
            return True
        if outcome.fit and outcome.fit.curve_is_better and self.shape not in self._advised:
            self._advised.add(self.shape)
            self.shape.setCurrentIndex(self.shape.findData(_CURVE))
            return True
        return False

    def work(self, grid: Grid) -> Callable[[Progress], Fitted]:
        horizon = self.horizon.value()
        choices = replace(self._choices, answers=self.answers, saved_on=saved_on(self._path))
        chosen = (
            horizon if isinstance(horizon, int | float) else 0,
            self.shape.currentData(),
            self.stretch.currentData(),
        )
        return partial(_fitted, self._model, grid, choices, *chosen)

    def present(self, outcome: Fitted) -> None:
        if self._take_advice(outcome):
            self.refresh()
            return
        read, fitted = outcome.read, outcome.fit
        self._show_columns(read)
        self.headline.say(fitted.headline if fitted else "")
        self.quality.say(fitted.quality if fitted else "")
        self.plot.show_plot(fitted.plot if fitted else None)
        lines = [(outcome.error, Tone.ERROR)] if outcome.error else []
        if read.findings.bad_cells:
            lines.append((_("Rows with a bad cell are left out of the fit."), Tone.WARNING))
        self.show_findings(read.findings, [*lines, *(_remarks(fitted) if fitted else ())])
        count = read.history.days.size
        self.status.setText(
            ngettext("{count} row is read.", "{count} rows are read.", count).format(count=number(count))
            if count
            else ""
        )
        self.go_button.setEnabled(fitted is not None)

    def _show_columns(self, read: ReadHistory) -> None:
        columns = [(at, self.grid.titles[at]) for at in self.grid.filled] if self.grid else []
        for choice, chosen in ((self.dates, read.date_column), (self.values, read.value_column)):
            choice.offer([(None, _("Choose a column")), *columns] if chosen is None else columns, chosen)
            self._show_field(choice, not read.across)
        items = read.items[:_MOST_ITEMS_OFFERED]
        self.items.offer([(None, _("All together")), *((item, item[:60]) for item in items)], self._choices.item)
        self._show_field(self.items, len(items) > 1)

    def _show_field(self, widget: QWidget, shown: bool) -> None:
        widget.setVisible(shown)
        self._labels[widget].setVisible(shown)

    def _choose_columns(self) -> None:
        if self.sender() is not self.items:
            self.answers = {}
        self._choices = HistoryChoices(self.dates.currentData(), self.values.currentData(), self.items.currentData())
        self.refresh()


def _remarks(fitted: Fit) -> list[tuple[str, Tone]]:
    warnings, notes = list(fitted.warnings), list(fitted.notes)
    if fitted.curve_is_better:
        warnings.append(_("Choose the seasonal curve on the left."))
    if fitted.trend_left_out:
        warnings.append(_("To project the trend all the same, choose that on the left."))
    if fitted.left_the_line:
        warnings.append(_("Try a more recent stretch on the left."))
    if fitted.start:
        notes.append(_("The plan will start on {day}, where the history ends.").format(day=day(fitted.start)))
    return [*((text, Tone.WARNING) for text in warnings), *((text, Tone.QUIET) for text in notes)]


def _no_guess(_sheets: list[Sheet], _grid: Grid) -> None:
    """A history's columns are guessed as it is read."""


def _fitted(
    model: str, grid: Grid, choices: HistoryChoices, horizon: float, shape: str, recent: int | None, progress: Progress
) -> Fitted:
    read = read_history(model, grid, choices, progress)
    if read.findings.unsettled:
        return Fitted(read)
    try:
        return Fitted(
            read,
            fit(
                model,
                read.history,
                horizon,
                curve=shape == _CURVE,
                recent=recent,
                trend=shape == _ANY_TREND,
                today=date.today(),
            ),
        )
    except UserError as error:
        return Fitted(read, error=str(error))
