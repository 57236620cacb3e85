"""Demand from sales: each item's rate, and how much a span may bring. Time is in the history's periods."""

from lotwise.forecasting.fitting import as_table, fit, walk
from lotwise.forecasting.forecast import Forecast
from lotwise.forecasting.learnt import Learnt

__all__ = ["Forecast", "Learnt", "as_table", "fit", "walk"]
