"""Whose turn it is among the suppliers, in days of the calendar."""

import numpy as np

from lotwise.buying.items import Items
from lotwise.core.names import name_key
from lotwise.core.units import Calendar


def calendar_days(spans: np.ndarray | float, calendar: Calendar) -> np.ndarray:
    """Also where a scenario counts working days. Whole weeks have 7 days, so that a Monday leads to a Monday."""
    weeks = spans * calendar.count("week")
    days = spans * calendar.count("year") * max(calendar.days_per_year, Calendar().days_per_year)
    return np.where(np.abs(weeks - np.round(weeks)) < 1e-9, 7 * np.round(weeks), days)


def days_since_orders(items: Items) -> np.ndarray:
    """From each supplier's last order to the stock count; infinite where either has no date."""
    counted_on = items.stock.counted_on
    return np.array([(counted_on - last).days if last and counted_on else np.inf for last in items.terms.last_orders])


def days_until_turns(cycle_days: np.ndarray, since: np.ndarray) -> np.ndarray:
    """0 on the day of a turn, and negative once it has passed unused."""
    return np.round(cycle_days) - since


def brought_forward(items: Items) -> np.ndarray:
    keys = set(map(name_key, items.stock.brought_forward))
    return np.array([name_key(name) in keys for name in items.terms.names], dtype=bool)
