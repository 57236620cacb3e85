"""Whose turn it is among the suppliers, in days of the calendar."""

import numpy as np

from lotwise.buying.items import Items
from lotwise.core.names import name_key


def days_since_orders(items: Items) -> np.ndarray:
    """From each supplier's last order to the stock count; infinite where either has no date."""
    counted_on = items.stock.counted_on
    return np.array([(counted_on - last).days if last and counted_on else np.inf for last in items.terms.last_orders])


def days_until_turns(cycle_days: np.ndarray, since: np.ndarray) -> np.ndarray:
    """0 on the day of a turn, and negative once it has passed unused."""
    return np.round(cycle_days) - since


def has_come(waits: np.ndarray, review_days: float | np.ndarray) -> np.ndarray:
    """A turn is taken at the look at the stock that is nearest to it."""
    return waits <= review_days / 2


def brought_forward(items: Items) -> np.ndarray:
    keys = set(map(name_key, items.stock.brought_forward))
    return np.array([name_key(name) in keys for name in items.terms.names], dtype=bool)
