"""Whose turn it is among the suppliers, in days of the calendar."""

from datetime import date

import numpy as np

from lotwise.core.names import name_key
from lotwise.core.units import Calendar
from lotwise.solvers.multi_item.inputs.building import Inputs


def calendar_days(spans: np.ndarray, calendar: Calendar) -> np.ndarray:
    """Also where a scenario counts working days. Whole weeks have 7 days, so that a Monday leads to a Monday."""
    weeks = spans * calendar.count("week")
    days = spans * calendar.count("year") * max(calendar.days_per_year, Calendar().days_per_year)
    return np.where(np.abs(weeks - np.round(weeks)) < 1e-9, 7 * np.round(weeks), days)


def days_to_turns(inputs: Inputs) -> np.ndarray:
    """From the stock count to each supplier's next turn: 0 where that has come."""
    counted_on = inputs.stock.counted_on
    if counted_on is None:
        return np.zeros(len(inputs.terms.names))
    since = np.array([(counted_on - last).days if last else np.inf for last in inputs.terms.last_orders])
    return np.maximum(np.round(calendar_days(inputs.supplier_cycles, inputs.calendar)) - since, 0.0)


def brought_forward(inputs: Inputs) -> np.ndarray:
    keys = set(map(name_key, inputs.stock.brought_forward))
    return np.array([name_key(name) in keys for name in inputs.terms.names], dtype=bool)


def days_after(start: date | None, days: float) -> date | None:
    """None where either is unknown, or the calendar ends before."""
    if start is None or not start.toordinal() + days <= date.max.toordinal():
        return None
    return date.fromordinal(start.toordinal() + int(days))
