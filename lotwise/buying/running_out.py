"""When each item's stock and deliveries stop meeting its expected demand."""

import numpy as np

from lotwise.buying.dated import Supply
from lotwise.buying.demand import Demand
from lotwise.core.rounding import tidy


def supply_until_short(outlook: Demand, supply: Supply) -> np.ndarray:
    """Each item's stock, with the deliveries that come before it first runs short."""
    today, later = supply.coming.split(0)
    stock = supply.stock + today.totals(len(supply.stock))
    days, items, amounts = later.of(np.lexsort((later.days, later.items)))
    sums = np.cumsum(amounts) - amounts
    before = stock[items] + sums - sums[np.searchsorted(items, items)]
    short = tidy(before - outlook.mean(days * supply.day, 0.0, items)) < 0
    units = stock + later.totals(len(stock))
    np.fmin.at(units, items[short], before[short])
    return tidy(units)


def days_lasting(outlook: Demand, supply: Supply) -> np.ndarray:
    """Infinite with no demand, and NaN with no count."""
    units = supply_until_short(outlook, supply)
    return np.where(units < 0, 0.0, tidy(outlook.lasting(np.maximum(units, 0)) / supply.day))
