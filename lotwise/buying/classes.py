"""The few items that take most of the money, and the many that take little."""

import numpy as np

from lotwise.buying.policy import StockPolicy

SHARES = {"A": 0.8, "B": 0.95}
"""Most valuable first, a class ends with the item that brings the running total to this share."""


def abc_classes(policy: StockPolicy) -> np.ndarray:
    """A, B or C by the value bought in a year. An item with no price has none, and equal values share a class."""
    values = np.nan_to_num(policy.demand) * policy.items.unit_prices
    priced = ~np.isnan(values)
    ascending = np.sort(values[priced])
    totals = np.append(0.0, ascending.cumsum())
    ahead = totals[-1] - totals[np.searchsorted(ascending, values, side="right")]
    classes = np.select([ahead < (share - 1e-12) * totals[-1] for share in SHARES.values()], list(SHARES), "C")
    return np.where(priced & (totals[-1] > 0), classes, "")
