"""The two tables of a schedule: the forecast, and the planner's own orders."""

from collections.abc import Iterable
from datetime import date

import numpy as np

from lotwise.core.formatting import day
from lotwise.core.text import N_, _
from lotwise.editing.columns import InputColumn
from lotwise.editing.sheet import Change, Sheet
from lotwise.solvers.demand_trend.inputs import forecast_period
from lotwise.solvers.model import Raw, calendar_of
from lotwise.solvers.schedules.dates import Pace

_NUMBERED = {"month": N_("Month {number}"), "week": N_("Week {number}"), "day": N_("Day {number}")}


def start_key(inputs: Raw) -> str:
    """Of the day on which the forecast begins."""
    return "forecast_start" if inputs.get("forecast_start") else "start_date"


def start_of(inputs: Raw, key: str = "start_date") -> date | None:
    try:
        return date.fromisoformat(inputs[key])
    except (KeyError, TypeError, ValueError):
        return None


class ForecastSheet(Sheet):
    def row_title(self, inputs: Raw, row: int) -> str:
        """ "Mar 2027" for a calendar month, and otherwise the period's first day."""
        period, start = forecast_period(inputs), start_of(inputs, start_key(inputs))
        calendar = calendar_of(inputs, period)
        first = int(Pace.of(period, calendar).day(start, np.array([row]))[0]) if start else 0
        if not start or first > date.max.toordinal():
            return _(_NUMBERED[period]).format(number=row + 1)
        name = day(date.fromordinal(first))
        return name.partition(" ")[2] if period == "month" and start.day == 1 else name

    def changed(self, inputs: Raw, changes: Iterable[Change]) -> Raw:
        """Emptying the last periods shortens the forecast."""
        changes = list(changes)
        inputs = super().changed(inputs, changes)
        emptied = {row for change in changes for row in change.rows}
        rows = self.rows(inputs)
        size = len(rows)
        while size > 1 and size - 1 in emptied and rows[size - 1] is None:
            size -= 1
        return self.without_rows(inputs, range(size, len(rows)))


class OrdersSheet(Sheet):
    def columns(self, inputs: Raw) -> list[InputColumn]:
        """Dates where the plan has a start date, and else times; and either where it is filled in."""
        unused = ("time",) if start_of(inputs) else ("date",)
        rows = self.rows(inputs)
        columns = super().columns(inputs)
        return [each for each in columns if each.path != unused or any(x is not None for x in each.read_all(rows))]
